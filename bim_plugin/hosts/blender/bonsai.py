"""Bonsai's open project, and holding its IFC to what is on screen.

Bonsai writes moved and edited objects into the IFC only when it saves, and never learns of what was deleted
or copied with Blender's own commands.
"""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from ifcopenshell.util.geolocation import local2global
from ifcopenshell.util.unit import calculate_unit_scale

from bim_plugin.hosts import guards
from bim_plugin.hosts.wording import names
from bim_plugin.ifc.geometry.boxes import Array, moved
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Building, Entity, File
from shared_core.base.errors import refuse

GUID = "fluecheck_guid"
"""The custom property by which our own objects name their element."""
_TOLERANCE_M = 0.03
"""Above what two meshings of one curved shape differ by."""
_READ = ("IfcElement", "IfcSpatialStructureElement", "IfcPort", "IfcElementType")
_PARAMETRIC = (
    "Wall", "Roof", "Door", "Window", "Stair", "Railing", "Array", "PipeSegment", "DuctSegment",
    "ExternalParametricGeometry",
)  # fmt: skip
"""What Bonsai keeps a draft of, each in an object's `BIM…Properties`. A slab's flag only shows handles."""
_seen: list[tuple[File, set[int]]] = []
"""The open file, and those of its elements that have had an object. An undo makes Bonsai forget them."""


def project() -> Any:
    """Its `tool.Ifc`, while it is running and has a model open."""
    tools = sys.modules.get("bonsai.tool")
    with suppress(AttributeError):  # Once it is switched off, its modules stay but its properties are gone.
        if tools and tools.Ifc.get() is not None:
            return tools.Ifc
    return None


def path(ifc: Any) -> Path:
    """For a project that was never saved, Bonsai gives nothing or a folder."""
    given = Path(bpy.data.filepath).parent / bpy.path.abspath(str(ifc.get_path() or ""))
    return guards.unsaved(Path(bpy.data.filepath).stem) if given.is_dir() else given.absolute()


def to_model(context: Any) -> Array:
    """From Blender's coordinates. Bonsai shifts and turns a model that lies far from the origin."""
    ifc, origin = project(), getattr(context.scene, "BIMGeoreferenceProperties", None)
    if not (ifc and origin and origin.has_blender_offset):
        return np.eye(4)
    scale = calculate_unit_scale(ifc.get())
    shift = (float(getattr(origin, f"blender_offset_{axis}")) * scale for axis in "xyz")
    turn = float(origin.blender_x_axis_abscissa), float(origin.blender_x_axis_ordinate)
    return np.array(local2global(np.eye(4), *shift, *turn))


def pending(context: Any) -> list[Any]:
    """The objects that `write_pending` has to write. What it could not write is refused."""
    ifc, geometry = project(), getattr(context.scene, "BIMGeometryProperties", None)
    if context.mode != "OBJECT" or getattr(geometry, "representation_obj", None):
        raise refuse("hosts.editing")
    context.view_layer.update()
    objects = list(_objects(context))
    if drafts := [obj.name for obj, _ in objects if _is_draft(obj)]:
        raise refuse("hosts.unfinished", names=names(drafts))
    by_element: dict[int, list[Any]] = {}
    for obj, element in objects:
        by_element.setdefault(element.id(), []).append(obj)
    if copies := [obj.name for group in by_element.values() if group[1:] for obj in group]:
        raise refuse("hosts.copied", names=names(copies))
    if gone := list(_deleted(ifc, set(by_element))):
        raise refuse("hosts.deleted", names=names(map(name_of, gone)))
    return [obj for obj, _ in objects if ifc.is_edited(obj) or ifc.is_moved(obj)]


def write_pending(context: Any) -> None:
    """With Bonsai's own commands, as its saving does."""
    ifc, put_back = project(), []
    for obj in pending(context):
        size = np.array(obj.dimensions)
        with suppress(AttributeError, RuntimeError):  # What is still pending afterwards is refused.
            if ifc.is_edited(obj):
                bpy.ops.bim.update_representation(obj=obj.name)
            if not ifc.is_edited(obj) and ifc.is_moved(obj):
                bpy.ops.bim.edit_object_placement(obj=obj.name)
        context.view_layer.update()
        if not np.allclose(obj.dimensions, size, atol=_TOLERANCE_M):
            put_back.append(obj.name)
    if put_back:
        raise refuse("hosts.put_back", names=names(put_back))
    if left := pending(context):
        raise refuse("hosts.not_in_ifc", names=names(obj.name for obj in left))


def require_same_height(context: Any, building: Building, guids: set[str]) -> None:
    """Bonsai notices neither a modifier nor a mesh that was changed behind its back."""
    scene, graph, differing = Scene(building), context.evaluated_depsgraph_get(), []
    for obj, element in _objects(context):
        if element.GlobalId in guids and obj.type == "MESH" and (mesh := scene.mesh(element, openings=True)):
            shown = obj.evaluated_get(graph).data
            if not shown.polygons:
                continue
            points = np.array([vertex.co for vertex in shown.vertices])
            height = np.ptp(moved(np.array(obj.matrix_world), points)[:, 2])
            # A flat one is the element's plan, shown in place of its body.
            if height > _TOLERANCE_M < abs(height - np.ptp(mesh.triangles[..., 2])):
                differing.append(obj.name)
    if differing:
        raise refuse("hosts.not_in_ifc", names=names(differing))


def left_out(context: Any) -> list[str]:
    """What is seen in the scene and is no part of the open IFC: plain meshes, and linked models."""
    ifc = project()
    plain = (
        obj.name
        for obj in context.view_layer.objects
        if obj.type == "MESH" and obj.data.polygons and obj.visible_get()
        if GUID not in obj and ifc.get_entity(obj) is None
    )
    links = getattr(getattr(context.scene, "BIMProjectProperties", None), "links", ())
    return [*plain, *(Path(link.name).name for link in links)]


def _objects(context: Any) -> Iterator[tuple[Any, Entity]]:
    ifc = project()
    for obj in context.scene.objects:
        element = None if obj.library else ifc.get_entity(obj)
        if element is not None and any(map(element.is_a, _READ)):
            yield obj, element


def _is_draft(obj: Any) -> bool:
    """Whether an edit of its parameters, path, profile or axis is open. The IFC knows nothing yet."""
    groups = (getattr(obj, f"BIM{kind}Properties", None) for kind in _PARAMETRIC)
    flags = (getattr(group, name, False) for group in groups for name in ("is_editing", "is_editing_path"))
    # In earlier releases an array's flag is the index of the array that is being edited, or -1.
    if any(flag if isinstance(flag, bool) else flag >= 0 for flag in flags):
        return True
    return getattr(getattr(obj.data, "BIMMeshProperties", None), "subshape_type", "") in ("PROFILE", "AXIS")


def _deleted(ifc: Any, shown: set[int]) -> Iterator[Entity]:
    """Elements that have lost their object. Those that never had one were not loaded, and still count."""
    file = ifc.get()
    if not _seen or _seen[0][0] is not file:
        _seen[:] = [(file, set())]
    store = getattr(sys.modules.get("bonsai.bim.ifc"), "IfcStore", None)
    seen = _seen[0][1]
    seen.update(shown, getattr(store, "id_map", ()))
    for number in seen - shown:
        with suppress(RuntimeError):
            element = file.by_id(number)
            if (
                element.is_a("IfcElement")
                and not element.is_a("IfcFeatureElement")
                and element.Representation
            ):
                yield element
