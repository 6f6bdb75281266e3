"""Writing small IFC models in any schema and length unit. All lengths given to it are in metres."""

import math
import uuid
from pathlib import Path

import ifcopenshell
import ifcopenshell.api.aggregate
import ifcopenshell.api.context
import ifcopenshell.api.feature
import ifcopenshell.api.geometry
import ifcopenshell.api.material
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.api.spatial
import ifcopenshell.api.system
import ifcopenshell.api.type
import ifcopenshell.api.unit
import ifcopenshell.guid
import ifcopenshell.util.unit
import numpy as np
from ifcopenshell import api

_GENERAL_IN_IFC2X3 = {
    "IfcBoiler": "IfcEnergyConversionDevice",
    "IfcSpaceHeater": "IfcEnergyConversionDevice",
    "IfcDuctSegment": "IfcFlowSegment",
    "IfcPipeSegment": "IfcFlowSegment",
    "IfcDuctFitting": "IfcFlowFitting",
    "IfcPipeFitting": "IfcFlowFitting",
    "IfcStackTerminal": "IfcFlowTerminal",
    "IfcAirTerminal": "IfcFlowTerminal",
}
"""Classes that IFC2X3 has only as types, with the class of their occurrences."""


def frame(origin=(0, 0, 0), z=(0, 0, 1), x=None):
    """The 4 × 4 matrix of a right-handed frame."""
    z = np.array(z, float) / np.linalg.norm(z)
    x = np.array(x if x is not None else (1, 0, 0) if abs(z[0]) < 0.9 else (0, 1, 0), float)
    x -= z * (x @ z)
    x /= np.linalg.norm(x)
    matrix = np.eye(4)
    matrix[:3] = np.column_stack([x, np.cross(z, x), z, origin])
    return matrix


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


class Draft:
    """A project with one site and one building; `world` moves and turns all that is added."""

    def __init__(self, name, schema="IFC4", unit="MILLI", altitude=None, world=None):
        self.name, self.world = name, np.eye(4) if world is None else world
        self.file = file = ifcopenshell.file(schema=schema)
        self.old = file.schema == "IFC2X3"
        if self.old:
            office = file.createIfcOrganization(Name="Example office")
            file.createIfcPersonAndOrganization(file.createIfcPerson(FamilyName="Architect"), office)
            file.createIfcApplication(office, "1", "fluecheck samples", "fluecheck")
        self.project = api.root.create_entity(file, "IfcProject", name=name)
        if unit in ("foot", "inch"):
            length = api.unit.add_conversion_based_unit(file, unit)
        else:
            length = api.unit.add_si_unit(file, "LENGTHUNIT", unit)
        api.unit.assign_unit(file, [length, api.unit.add_si_unit(file, "PLANEANGLEUNIT")])
        self.scale = ifcopenshell.util.unit.calculate_unit_scale(file)
        model = api.context.add_context(file, "Model")
        self.body = api.context.add_context(file, "Model", "Body", "MODEL_VIEW", parent=model)
        self.site = self._part("IfcSite", "Plot", self.project)
        self.site.RefElevation = None if altitude is None else altitude / self.scale
        self.building = self._part("IfcBuilding", name, self.site)
        self.level, self.materials = None, {}
        self.storey("Ground floor", 0)

    def storey(self, name, elevation):
        """Add a storey, which holds the elements that follow."""
        self.level = self._part("IfcBuildingStorey", name, self.building, frame((0, 0, elevation)))
        self.level.Elevation = elevation / self.scale
        return self.level

    def _part(self, kind, name, whole, place=None):
        part = api.root.create_entity(self.file, kind, name=name)
        if part.is_a("IfcSpatialStructureElement"):
            part.CompositionType = "ELEMENT"
        api.aggregate.assign_object(self.file, [part], whole)
        self.place(part, place)
        return part

    def place(self, product, place=None):
        matrix = self.world @ (frame() if place is None else place)
        api.geometry.edit_object_placement(self.file, product, matrix)

    # Shapes, in the coordinates of their element.

    def point(self, *coordinates):
        return self.file.createIfcCartesianPoint([float(value) / self.scale for value in coordinates])

    def direction(self, *ratios):
        return self.file.createIfcDirection([float(ratio) for ratio in ratios])

    def axes(self, place=None):
        x, _, z, origin = (frame() if place is None else place)[:3].T
        return self.file.createIfcAxis2Placement3D(
            self.point(*origin), self.direction(*z), self.direction(*x)
        )

    def outline(self, shape):
        """A closed curve from a list of corners, or a circle from (x, y, diameter)."""
        if isinstance(shape, tuple):
            centre = self.file.createIfcAxis2Placement2D(self.point(*shape[:2]))
            return self.file.createIfcCircle(centre, shape[2] / 2 / self.scale)
        points = [self.point(*corner) for corner in shape]
        return self.file.createIfcPolyline([*points, points[0]])

    def profile(self, shape, *holes):
        if not holes:
            return self.file.createIfcArbitraryClosedProfileDef("AREA", None, self.outline(shape))
        inner = [self.outline(hole) for hole in holes]
        return self.file.createIfcArbitraryProfileDefWithVoids("AREA", None, self.outline(shape), inner)

    def ring(self, bore, wall):
        """A pipe's profile; solid if it has no wall."""
        centre = self.file.createIfcAxis2Placement2D(self.point(0, 0))
        radius = (bore / 2 + wall) / self.scale
        if not wall:
            return self.file.createIfcCircleProfileDef("AREA", None, centre, radius)
        return self.file.createIfcCircleHollowProfileDef("AREA", None, centre, radius, wall / self.scale)

    def extrusion(self, profile, depth, place=None):
        up = self.direction(0, 0, 1)
        return self.file.createIfcExtrudedAreaSolid(profile, self.axes(place), up, float(depth) / self.scale)

    def shape(self, product, items, kind="SweptSolid"):
        body = self.file.createIfcShapeRepresentation(self.body, "Body", kind, items)
        product.Representation = self.file.createIfcProductDefinitionShape(Representations=[body])

    # Elements.

    def element(self, kind, name, items=(), place=None, predefined=None, shape="SweptSolid"):
        general = _GENERAL_IN_IFC2X3.get(kind) if self.old else None
        element = api.root.create_entity(self.file, general or kind, None if general else predefined, name)
        if general:
            typed = api.root.create_entity(self.file, kind + "Type", predefined or "NOTDEFINED", name)
            api.type.assign_type(self.file, [element], typed)
        if element.is_a("IfcSpace"):
            element.CompositionType = "ELEMENT"
            if self.old:
                element.InteriorOrExteriorSpace = "INTERNAL"
            api.aggregate.assign_object(self.file, [element], self.level)
        elif not element.is_a("IfcOpeningElement"):
            api.spatial.assign_container(self.file, [element], self.level)
        self.place(element, place)
        if items:
            self.shape(element, list(items), shape)
        return element

    def prism(self, kind, name, plan, bottom, top, holes=(), predefined=None):
        solid = self.extrusion(self.profile(plan, *holes), top - bottom)
        return self.element(kind, name, [solid], frame((0, 0, bottom)), predefined)

    def across(self, kind, name, section, x0, x1, predefined=None):
        """An element with a section in (y, z) that runs from `x0` to `x1`."""
        solid = self.extrusion(self.profile(section), x1 - x0, frame(z=(1, 0, 0), x=(0, 1, 0)))
        return self.element(kind, name, [solid], frame((x0, 0, 0)), predefined)

    def cut(self, host, plan, bottom, top):
        opening = self.prism("IfcOpeningElement", "Opening", plan, bottom, top)
        api.feature.add_feature(self.file, opening, host)
        return opening

    def wall(self, name, start, end, bottom, top, layers, external=None):
        """Its layers, each (material, thickness, conductivity), stack to the left of the line."""
        along = np.subtract(end, start)
        plan = rectangle(0, 0, np.linalg.norm(along), sum(layer[1] for layer in layers))
        place = frame((*start, bottom), x=(*along, 0))
        wall = self.element("IfcWall", name, [self.extrusion(self.profile(plan), top - bottom)], place)
        usage = self.file.createIfcMaterialLayerSetUsage(self.layer_set(layers), "AXIS2", "POSITIVE", 0.0)
        self.made_of(wall, usage)
        if external is not None:
            self.properties(wall, "Pset_WallCommon", IsExternal=external)
        return wall

    def pipe(self, name, start, end, bore=0.15, wall=0.002, kind="IfcDuctSegment", ports=False):
        along = np.subtract(end, start)
        solid = self.extrusion(self.ring(bore, wall), np.linalg.norm(along))
        pipe = self.element(kind, name, [solid], frame(start, along))
        if ports:
            self.ports(pipe, frame(start, along), frame(end, along))
        return pipe

    def bend(self, name, start, before, after, radius, bore=0.15, wall=0.002, ports=False):
        """A round bend that turns the direction `before` into `after`."""
        place = frame(start, before, after)
        angle = math.acos(place[:3, 2] @ after / np.linalg.norm(after))
        axis = self.file.createIfcAxis1Placement(self.point(radius, 0, 0), self.direction(0, 1, 0))
        solid = self.file.createIfcRevolvedAreaSolid(self.ring(bore, wall), self.axes(), axis, angle)
        bend = self.element("IfcDuctFitting", name, [solid], place, "BEND")
        if ports:
            end = place @ (radius * (1 - math.cos(angle)), 0, radius * math.sin(angle), 1)
            self.ports(bend, place, frame(end[:3], after))
        return bend

    def ports(self, element, *places):
        for number, place in enumerate(places):
            port = api.system.add_port(self.file, element)
            port.FlowDirection = "SOURCE" if number else "SINK"
            self.place(port, place)

    def system(self, name, elements, predefined="EXHAUST"):
        system = api.system.add_system(self.file, "IfcSystem" if self.old else "IfcDistributionSystem")
        system.Name = name
        if not self.old:
            system.PredefinedType = predefined
        self.relate("IfcRelAssignsToGroup", RelatedObjects=elements, RelatingGroup=system)
        return system

    # Materials and properties.

    def relate(self, kind, **attributes):
        relation = api.root.create_entity(self.file, kind)
        for name, value in attributes.items():
            setattr(relation, name, value)

    def material(self, name, conductivity=None):
        if (name, conductivity) not in self.materials:
            material = self.materials[name, conductivity] = api.material.add_material(self.file, name)
            if conductivity is not None and self.old:
                self.file.createIfcThermalMaterialProperties(material, ThermalConductivity=conductivity)
            elif conductivity is not None:
                self.properties(material, "Pset_MaterialThermal", ThermalConductivity=float(conductivity))
        return self.materials[name, conductivity]

    def layer_set(self, layers):
        return self.file.createIfcMaterialLayerSet(
            [
                self.file.createIfcMaterialLayer(self.material(name, conductivity), thickness / self.scale)
                for name, thickness, conductivity in layers
            ]
        )

    def made_of(self, element, material):
        """`material` is an entity, a name or a list of layers."""
        if isinstance(material, str | list):
            material = self.material(material) if isinstance(material, str) else self.layer_set(material)
        self.relate("IfcRelAssociatesMaterial", RelatedObjects=[element], RelatingMaterial=material)
        return element

    def properties(self, owner, name, /, **values):
        api.pset.edit_pset(self.file, api.pset.add_pset(self.file, owner, name), properties=values)

    def write(self, path):
        """Save the model with GlobalIds and dates that are the same in every run."""
        seen = {}
        for entity in sorted(self.file.by_type("IfcRoot"), key=lambda entity: entity.id()):
            label = f"{self.name}/{entity.is_a()}/{entity.Name}"
            seen[label] = seen.get(label, 0) + 1
            digest = uuid.uuid5(uuid.NAMESPACE_OID, f"{label}/{seen[label]}")
            entity.GlobalId = ifcopenshell.guid.compress(digest.hex)
            for name in ("RelatedObjects", "RelatedElements"):
                if members := getattr(entity, name, None):
                    setattr(entity, name, sorted(members, key=lambda member: member.id()))
        for history in self.file.by_type("IfcOwnerHistory"):
            history.CreationDate = history.LastModifiedDate = 0
        units = self.project.UnitsInContext
        units.Units = sorted(units.Units, key=lambda unit: unit.id())
        self.file.header.file_name.name = Path(path).name
        self.file.header.file_name.time_stamp = "1970-01-01T00:00:00"
        self.file.write(str(path))
