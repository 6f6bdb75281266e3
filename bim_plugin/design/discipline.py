"""An empty discipline model in the schema, length unit and coordinates of the architect's, and its parts.

All lengths given to it are in metres, and all places in the model's coordinates.
"""

from collections.abc import Sequence
from typing import Any

import ifcopenshell
import numpy as np

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import UP, axes_of, unit
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity, by_type
from bim_plugin.ifc.model.units import length_scale, project_unit
from bim_plugin.ifc.roofs.ground import storey_level
from bim_plugin.records.psets import new_guid, owner_history
from shared_core.base.version import __version__

_GENERAL_IN_IFC2X3 = {
    "IfcBoiler": "IfcEnergyConversionDevice",
    "IfcSpaceHeater": "IfcEnergyConversionDevice",
    "IfcDuctSegment": "IfcFlowSegment",
    "IfcDuctFitting": "IfcFlowFitting",
}
"""Classes that IFC2X3 has only as types, with the class of their occurrences."""
_LEVELS = ("RefElevation", "ElevationOfRefHeight", "ElevationOfTerrain", "Elevation")
_DEEPEST = 8


class Discipline:
    """Its project, site, building and storey are the architect's, by GlobalId, so that viewers join them."""

    def __init__(self, scene: Scene, floor: Array, seed: str) -> None:
        self._scene, self._seed, self._count = scene, seed, 0
        storey = _storey_at(scene, floor)
        self._source = source = scene.locator(storey).file if storey else scene.building.files[0]
        schema = "IFC4X3_ADD2" if source.schema == "IFC4X3" else source.schema
        self.file = file = ifcopenshell.file(schema=schema)
        file.header.file_name.originating_system = f"fluecheck {__version__}"
        self.is_old, self.scale = file.schema == "IFC2X3", length_scale(source)
        self._history = owner_history(file)
        self._materials: dict[str, Entity] = {}
        whole = self._project()
        line = {entity.is_a(): entity for entity in _with_wholes(storey)}
        for kind in ("IfcSite", "IfcBuilding", "IfcBuildingStorey"):
            part = self._spatial(kind, line.get(kind) or next(iter(by_type(source, kind)), None))
            self.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
            whole = part
        self.storey = whole

    def root(self, kind: str, **attributes: Any) -> Entity:
        """With a GlobalId that is the same whenever the same flue is proposed."""
        self._count += 1
        attributes.setdefault("GlobalId", new_guid(self.file, f"{self._seed}/{self._count}"))
        return self.file.create_entity(kind, OwnerHistory=self._history, **attributes)

    def element(
        self, kind: str, predefined: str, name: str, what: str, place: Entity, items: Sequence[Entity]
    ) -> Entity:
        """`what` is its object type, in English."""
        file = self.file
        body = file.createIfcShapeRepresentation(self._body, "Body", "SweptSolid", items)
        general = _GENERAL_IN_IFC2X3.get(kind, "IfcBuildingElementProxy") if self.is_old else kind
        shape = file.createIfcProductDefinitionShape(Representations=[body])
        element = self.root(general, Name=name, ObjectType=what, ObjectPlacement=place, Representation=shape)
        if not self.is_old:
            element.PredefinedType = predefined
        elif kind in _GENERAL_IN_IFC2X3:
            typed = self.root(f"{kind}Type", Name=name, ElementType=what, PredefinedType=predefined)
            self.root("IfcRelDefinesByType", RelatedObjects=[element], RelatingType=typed)
        return element

    def placed(self, origin: Array, z: Array = UP, x: Array | None = None) -> Entity:
        """`x` need only lie on the right side of `z`."""
        across = axes_of(z)[0] if x is None else unit(x - z * (x @ z))
        axes = self.file.createIfcAxis2Placement3D(self.point(*origin), self.way(*z), self.way(*across))
        return self.file.createIfcLocalPlacement(None, axes)

    def point(self, *coordinates: float) -> Entity:
        return self.file.createIfcCartesianPoint([self.length(value) for value in coordinates])

    def way(self, *ratios: float) -> Entity:
        return self.file.createIfcDirection([round(float(ratio), 12) + 0.0 for ratio in ratios])

    def length(self, metres: float) -> float:
        return round(float(metres) / self.scale, 9) + 0.0

    def origin(self, dimensions: int = 3) -> Entity:
        return self.file.create_entity(f"IfcAxis2Placement{dimensions}D", self.point(*[0.0] * dimensions))

    def extruded(self, profile: Entity, depth: float) -> Entity:
        return self.file.createIfcExtrudedAreaSolid(profile, self.origin(), self.way(*UP), self.length(depth))

    def made_of(self, elements: Sequence[Entity], layers: Sequence[tuple[str, float]]) -> None:
        """Each layer is a name and a thickness, from the inside out."""
        file = self.file
        for name, _ in layers:
            if name not in self._materials:
                self._materials[name] = file.createIfcMaterial(name)
        made = [file.createIfcMaterialLayer(self._materials[n], self.length(t)) for n, t in layers]
        material = file.createIfcMaterialLayerSet(made)
        self.root("IfcRelAssociatesMaterial", RelatedObjects=elements, RelatingMaterial=material)

    def properties(self, owner: Entity, name: str, **values: str | float | Sequence[str]) -> None:
        """A number is a length."""
        file, entries = self.file, []
        for key, value in values.items():
            if isinstance(value, float):
                measure = file.createIfcPositiveLengthMeasure(self.length(value))
                entries.append(file.createIfcPropertySingleValue(key, None, measure))
            elif isinstance(value, str):
                entries.append(file.createIfcPropertySingleValue(key, None, file.createIfcLabel(value)))
            elif value:
                listed = [file.createIfcIdentifier(item) for item in value]
                entries.append(file.createIfcPropertyListValue(key, None, listed))
        if entries:
            pset = self.root("IfcPropertySet", Name=name, HasProperties=entries)
            self.root("IfcRelDefinesByProperties", RelatedObjects=[owner], RelatingPropertyDefinition=pset)

    def port(self, element: Entity, point: Array, heading: Array, is_outlet: bool) -> Entity:
        place = self.placed(point, heading)
        flow = "SOURCE" if is_outlet else "SINK"
        port = self.root("IfcDistributionPort", ObjectPlacement=place, FlowDirection=flow)
        if self.is_old:
            self.root("IfcRelConnectsPortToElement", RelatingPort=port, RelatedElement=element)
        else:
            port.PredefinedType, port.SystemType = "DUCT", "EXHAUST"
            if links := element.IsNestedBy:
                links[0].RelatedObjects = [*links[0].RelatedObjects, port]
            else:
                self.root("IfcRelNests", RelatingObject=element, RelatedObjects=[port])
        return port

    def _project(self) -> Entity:
        file, source = self.file, self._source
        source_project = next(iter(by_type(source, "IfcProject")), None)
        contexts = by_type(source, "IfcGeometricRepresentationContext", False)
        model = min(contexts, key=lambda context: context.ContextType != "Model", default=None)
        north = model.TrueNorth if model else None
        world = model.WorldCoordinateSystem if model else None
        context = file.createIfcGeometricRepresentationContext(
            None,
            "Model",
            3,
            self.length(1e-5),
            self._copy(world) if world and world.is_a("IfcAxis2Placement3D") else self.origin(),
            self.way(*north.DirectionRatios[:2]) if north and any(north.DirectionRatios[:2]) else None,
        )
        self._body = file.createIfcGeometricRepresentationSubContext(
            "Body", "Model", ParentContext=context, TargetView="MODEL_VIEW"
        )
        for conversion in by_type(source, "IfcMapConversion")[:1]:
            self._copy(conversion, SourceCRS=context)
        units = [self._length_unit(), file.createIfcSIUnit(None, "PLANEANGLEUNIT", None, "RADIAN")]
        return self.root(
            "IfcProject",
            **_identity(source_project, "Project"),
            RepresentationContexts=[context],
            UnitsInContext=file.createIfcUnitAssignment(units),
        )

    def _length_unit(self) -> Entity:
        file, source_unit = self.file, project_unit(self._source, "LENGTHUNIT")
        is_metric = source_unit is None or source_unit.is_a("IfcSIUnit")
        metre = file.createIfcSIUnit(
            None, "LENGTHUNIT", source_unit.Prefix if source_unit and is_metric else None, "METRE"
        )
        if source_unit is None or is_metric:
            return metre
        factor = file.createIfcMeasureWithUnit(file.createIfcRatioMeasure(self.scale), metre)
        exponents = file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0)
        return file.createIfcConversionBasedUnit(exponents, "LENGTHUNIT", source_unit.Name, factor)

    def _spatial(self, kind: str, original: Entity | None) -> Entity:
        origin = self._scene.origin(original) if original else None
        if origin is None:
            place = self.placed(np.zeros(3))
        else:
            matrix = self._scene.locator(original).matrix(original)
            place = self.placed(origin, unit(matrix[:3, 2]), matrix[:3, 0])
        levels = {name: value for name in _LEVELS if (value := getattr(original, name, None)) is not None}
        identity = _identity(original, kind.removeprefix("Ifc"))
        return self.root(kind, **identity, **levels, ObjectPlacement=place, CompositionType="ELEMENT")

    def _copy(self, entity: Any, **changes: Entity) -> Any:
        """Attribute by attribute: `file.add` would convert the lengths."""
        if isinstance(entity, tuple):
            return [self._copy(item) for item in entity]
        if not isinstance(entity, ifcopenshell.entity_instance):
            return entity
        if not entity.id():
            return self.file.create_entity(entity.is_a(), entity.wrappedValue)
        given = {n: v for n, v in entity.get_info().items() if n not in ("id", "type", *changes)}
        if entity.is_a("IfcSIUnit"):
            given.pop("Dimensions", None)
        copies = {name: self._copy(value) for name, value in given.items() if value is not None}
        return self.file.create_entity(entity.is_a(), **copies, **changes)


def _identity(original: Entity | None, otherwise: str) -> dict[str, Any]:
    if original is None:
        return {"Name": otherwise}
    names = {
        "Name": original.Name if original.Name or not original.is_a("IfcProject") else otherwise,
        "LongName": original.LongName,
    }
    return names | ({"GlobalId": original.GlobalId} if len(original.GlobalId or "") == 22 else {})


def _storey_at(scene: Scene, floor: Array) -> Entity | None:
    """The highest that is not above this floor, in the building of what stands nearest."""
    storeys = scene.all("IfcBuildingStorey")
    if len(scene.building.by_type("IfcBuilding")) > 1:
        near = (e for e, _ in scene.near(Box(floor, floor).grown(1), "IfcSlab", "IfcWall", "IfcSpace"))
        line = next((found for e in near if len(found := _with_wholes(e)) > 1), [])
        houses = {whole.GlobalId for whole in line if whole.is_a("IfcBuilding")}
        storeys = [s for s in storeys if any(w.GlobalId in houses for w in _with_wholes(s))] or storeys
    levels = [(z - floor[2], s) for s in storeys if (z := storey_level(scene, s)) is not None]
    return min(levels, key=lambda pair: (pair[0] > 0.3, abs(pair[0])), default=(0, None))[1]


def _with_wholes(part: Entity | None) -> list[Entity]:
    line: list[Entity] = []
    while part is not None and len(line) < _DEEPEST:
        line.append(part)
        held = getattr(part, "ContainedInStructure", None)
        part = (
            held[0].RelatingStructure
            if held
            else part.Decomposes[0].RelatingObject
            if part.Decomposes
            else None
        )
    return line
