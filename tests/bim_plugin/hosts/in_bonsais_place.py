"""A fake of Bonsai, which is in no registry. It behaves as Bonsai 0.8 does wherever the add-on relies on it:

- Moving or editing an object leaves the IFC alone, until one of two operators writes it.
- An edited element with layers gets its old mesh back.
- Blender's own deleting and copying never reach the IFC.
- An unfinished parametric edit is a flag in a property group of the object. Walls, slabs, pipes, ducts and
  node geometry have theirs only in later releases. A mesh that stands for a profile or an axis says so.
- A project that was never saved gives a folder as its path.
- An operator is one transaction, of which those that it calls are part, and always says that it finished.
"""

import sys
import types
from pathlib import Path

import bpy
import ifcopenshell.api.geometry
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
from mathutils import Matrix

store = types.SimpleNamespace(file=None, path="", id_map={}, edited=set(), written={}, depth=0)


class Ifc:
    @staticmethod
    def get():
        return store.file

    @staticmethod
    def get_path():
        return store.path

    @staticmethod
    def get_entity(obj):
        return store.file.by_id(obj["step"]) if "step" in obj else None

    @staticmethod
    def is_moved(obj):
        return not np.allclose(obj.matrix_world.normalized(), store.written[obj["step"]], atol=1e-4)

    @staticmethod
    def is_edited(obj):
        return obj.name in store.edited or not np.allclose(obj.scale, 1)

    class Operator:
        def execute(self, context):
            if not store.depth:
                store.file.begin_transaction()
            store.depth += 1
            try:
                self._execute(context)
            finally:
                store.depth -= 1
                if not store.depth:
                    store.file.end_transaction()
            return {"FINISHED"}


class Place(Ifc.Operator, bpy.types.Operator):
    bl_idname, bl_label = "bim.edit_object_placement", "Place"
    obj: bpy.props.StringProperty()

    def _execute(self, context):
        obj = bpy.data.objects[self.obj]
        matrix = store.written[obj["step"]] = np.array(obj.matrix_world)
        ifcopenshell.api.geometry.edit_object_placement(store.file, Ifc.get_entity(obj), matrix.copy())


class Reshape(Ifc.Operator, bpy.types.Operator):
    bl_idname, bl_label = "bim.update_representation", "Reshape"
    obj: bpy.props.StringProperty()

    def _execute(self, context):
        obj = bpy.data.objects[self.obj]
        element = Ifc.get_entity(obj)
        material = ifcopenshell.util.element.get_material(element, should_skip_usage=True)
        if not (material and material.is_a("IfcMaterialLayerSet")):
            (old, *_) = element.Representation.Representations
            points = (np.array([vertex.co for vertex in obj.data.vertices]) * obj.scale).tolist()
            faces = [list(face.vertices) for face in obj.data.polygons]
            body = ifcopenshell.api.geometry.add_mesh_representation(
                store.file, old.ContextOfItems, [points], faces=[faces]
            )
            element.Representation.Representations = [body]
        obj.data, obj.scale = mesh_of(element), (1, 1, 1)
        store.edited.discard(obj.name)


FLAGGED = (
    "Wall", "Slab", "Roof", "Door", "Window", "Stair", "Railing", "PipeSegment", "DuctSegment",
    "ExternalParametricGeometry",
)  # fmt: skip


def add_group(owner, kind, **properties):
    name = f"BIM{kind}Properties"
    group = type(name, (bpy.types.PropertyGroup,), {"__annotations__": properties})
    bpy.utils.register_class(group)
    setattr(owner, name, bpy.props.PointerProperty(type=group))


def add_groups():
    for kind in FLAGGED:
        path = {"is_editing_path": bpy.props.BoolProperty()} if kind in ("Roof", "Railing") else {}
        add_group(bpy.types.Object, kind, is_editing=bpy.props.BoolProperty(), **path)
    add_group(bpy.types.Object, "Array", is_editing=bpy.props.IntProperty(default=-1))
    add_group(bpy.types.Mesh, "Mesh", subshape_type=bpy.props.StringProperty(default="-"))


def mesh_of(element):
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
    mesh, geometry = bpy.data.meshes.new(element.Name), shape.geometry
    mesh.from_pydata(
        np.reshape(geometry.verts, (-1, 3)).tolist(), [], np.reshape(geometry.faces, (-1, 3)).tolist()
    )
    return mesh


def load(file, path=None):
    if "bonsai.tool" not in sys.modules:
        sys.modules["bonsai.tool"] = types.SimpleNamespace(Ifc=Ifc)
        sys.modules["bonsai.bim.ifc"] = types.SimpleNamespace(IfcStore=store)
        for operator in (Place, Reshape):
            bpy.utils.register_class(operator)
        add_groups()
    bpy.data.batch_remove(list(bpy.data.objects))
    store.file, store.path, store.id_map = file, str(path or Path.cwd()), {}
    for element in file.by_type("IfcElement"):
        if element.Representation and not element.is_a("IfcOpeningElement"):
            matrix = ifcopenshell.util.placement.get_local_placement(element.ObjectPlacement)
            matrix[:3, 3] *= ifcopenshell.util.unit.calculate_unit_scale(file)
            obj = store.id_map[element.id()] = bpy.data.objects.new(element.Name, mesh_of(element))
            obj["step"], obj.matrix_world = element.id(), Matrix(matrix.tolist())
            store.written[element.id()] = matrix
            bpy.context.scene.collection.objects.link(obj)
