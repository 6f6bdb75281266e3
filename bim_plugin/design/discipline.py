"""An empty discipline model in the schema, length unit and coordinates of the architect's, and its parts.

All lengths given to it are in metres, and all places in the model's coordinates.
"""

from collections.abc import Sequence
from typing import Any

import ifcopenshell
import numpy as np

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import UP, axes_of, cross, unit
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
    "IfcSensor": "IfcDistributionControlElement",
}
"""Classes that IFC2X3 has only as types, with the class of their occurrences."""
_LEVELS = ("RefElevation", "ElevationOfRefHeight", "ElevationOfTerrain", "Elevation")
_ON_THE_GLOBE = ("RefLatitude", "RefLongitude")
_DEPRECATED_IN_IFC4X3 = ("ElevationOfRefHeight", "ElevationOfTerrain", "Elevation")
_MAP_SETS = ("epset_mapconversion", "epset_projectedcrs")
"""In which IFC2X3 keeps its map conversion."""
_GUID_CHARACTERS = 22
_ON_A_STOREY_M = 0.3
_DEEPEST = 8


class Discipline:
    """Its project, site, building and storeys are the architect's, by GlobalId, so that viewers join them."""

    def __init__(self, scene: Scene, floor: Array, seed: str) -> None:
        self._scene, self._seed, self._count = scene, seed, 0
        self._storeys = _storeys_at(scene, floor)
        storey = _storey_under(self._storeys, float(floor[2]))
        self._source = source = scene.locator(storey).file if storey else scene.building.files[0]
        schema = "IFC4X3_ADD2" if source.schema == "IFC4X3" else source.schema
        self.file = file = ifcopenshell.file(schema=schema)
        file.header.file_name.originating_system = f"fluecheck {__version__}"
        self.is_old, self.scale = file.schema == "IFC2X3", length_scale(source)
        self._length = "IfcLengthMeasure" if self.is_old else "IfcPositiveLengthMeasure"
        self._history = owner_history(file)
        self._materials: dict[str, Entity] = {}
        self._frames: dict[int, Array] = {}
        self._made: dict[Entity | None, Entity] = {}
        self._contents: dict[Entity, list[Entity]] = {}
        line = {entity.is_a(): entity for entity in _with_wholes(storey)}
        self._building = self._project()
        for kind in ("IfcSite", "IfcBuilding"):
            original = line.get(kind) or next(iter(by_type(source, kind)), None)
            self._building = self._spatial(kind, original, self._building)

    def root(self, kind: str, **attributes: Any) -> Entity:
        """With a GlobalId that is the same whenever the same flue is proposed."""
        self._count += 1
        attributes.setdefault("GlobalId", new_guid(self.file, f"{self._seed}/{self._count}"))
        return self.file.create_entity(kind, OwnerHistory=self._history, **attributes)

    def element(
        self,
        kind: str,
        predefined: str,
        name: str,
        what: str,
        place: Array,
        items: Sequence[Entity],
        level: float | None = None,
    ) -> Entity:
        """`what` is its object type, in English. Its storey is that at `level`, or else at its place."""
        file, storey = self.file, self._storey(float(place[2, 3]) if level is None else level)
        body = file.createIfcShapeRepresentation(self._body, "Body", "SweptSolid", items)
        is_known = not self.is_old or kind == "IfcDiscreteAccessory"
        general = kind if is_known else _GENERAL_IN_IFC2X3.get(kind, "IfcBuildingElementProxy")
        shape = file.createIfcProductDefinitionShape(Representations=[body])
        placement = self._placed(place, storey)
        element = self.root(
            general, Name=name, ObjectType=what, ObjectPlacement=placement, Representation=shape
        )
        if not self.is_old:
            element.PredefinedType = predefined
        elif kind in _GENERAL_IN_IFC2X3:
            typed = self.root(f"{kind}Type", Name=name, ElementType=what, PredefinedType=predefined)
            self.root("IfcRelDefinesByType", RelatedObjects=[element], RelatingType=typed)
        self._contents.setdefault(storey, []).append(element)
        return element

    def level_of(self, host: Entity, otherwise: float) -> float:
        """Of the storey that an element of the model is in."""
        guids = {whole.GlobalId for whole in _with_wholes(host)}
        return next((level for level, storey in self._storeys if storey.GlobalId in guids), otherwise)

    def close(self) -> None:
        """Once it has all its elements."""
        self.root("IfcRelAggregates", RelatingObject=self._building, RelatedObjects=list(self._contents))
        for storey, elements in self._contents.items():
            self.root("IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey)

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

    def material(self, name: str) -> Entity:
        if name not in self._materials:
            self._materials[name] = self.file.createIfcMaterial(name)
        return self._materials[name]

    def made_of(self, elements: Sequence[Entity], layers: Sequence[tuple[str, float]]) -> None:
        """Each layer is a name and a thickness, from the inside out."""
        file = self.file
        made = [file.createIfcMaterialLayer(self.material(name), self.length(size)) for name, size in layers]
        material = file.createIfcMaterialLayerSet(made)
        self.root("IfcRelAssociatesMaterial", RelatedObjects=elements, RelatingMaterial=material)

    def properties(self, owner: Entity, name: str, **values: str | float | Sequence[str] | None) -> None:
        """A float is a length, and a whole number has no unit."""
        file, entries = self.file, []
        for key, value in values.items():
            if isinstance(value, float):
                measure = file.create_entity(self._length, self.length(value))
                entries.append(file.createIfcPropertySingleValue(key, None, measure))
            elif isinstance(value, int):
                entries.append(file.createIfcPropertySingleValue(key, None, file.createIfcReal(value)))
            elif isinstance(value, str):
                entries.append(file.createIfcPropertySingleValue(key, None, file.createIfcLabel(value)))
            elif value:
                is_short = all(len(item) <= _GUID_CHARACTERS for item in value)
                listed = [
                    file.create_entity("IfcIdentifier" if is_short else "IfcText", item) for item in value
                ]
                entries.append(file.createIfcPropertyListValue(key, None, listed))
        if entries:
            pset = self.root("IfcPropertySet", Name=name, HasProperties=entries)
            self.root("IfcRelDefinesByProperties", RelatedObjects=[owner], RelatingPropertyDefinition=pset)

    def port(self, element: Entity, point: Array, heading: Array, is_outlet: bool) -> Entity:
        place = self._placed(frame(point, heading), element)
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
        project = self.root(
            "IfcProject",
            **_identity(source_project, "Project"),
            RepresentationContexts=[context],
            UnitsInContext=file.createIfcUnitAssignment(units),
        )
        self._copy_map_sets(source_project, project)
        return project

    def _copy_map_sets(self, original: Entity | None, copy: Entity) -> None:
        for link in original.IsDefinedBy or () if original else ():
            pset = getattr(link, "RelatingPropertyDefinition", None)
            if pset is not None and str(getattr(pset, "Name", "")).lower() in _MAP_SETS:
                made = self.root(
                    "IfcPropertySet", Name=pset.Name, HasProperties=self._copy(pset.HasProperties)
                )
                self.root("IfcRelDefinesByProperties", RelatedObjects=[copy], RelatingPropertyDefinition=made)

    def _placed(self, place: Array, within: Entity | None) -> Entity:
        """Relative to the placement of `within`, so that it moves with that."""
        outer = getattr(within, "ObjectPlacement", None)
        axes = np.eye(4) if outer is None else self._frames[outer.id()]
        turned, origin = axes[:3, :3].T @ place[:3, :3], axes[:3, :3].T @ (place[:3, 3] - axes[:3, 3])
        own = self.file.createIfcAxis2Placement3D(
            self.point(*origin), self.way(*turned[:, 2]), self.way(*turned[:, 0])
        )
        placement = self.file.createIfcLocalPlacement(outer, own)
        self._frames[placement.id()] = place
        return placement

    def _storey(self, level: float) -> Entity:
        if (original := _storey_under(self._storeys, level)) not in self._made:
            self._made[original] = self._spatial("IfcBuildingStorey", original, self._building)
        return self._made[original]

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

    def _spatial(self, kind: str, original: Entity | None, whole: Entity) -> Entity:
        origin = self._scene.origin(original) if original else None
        place = frame(np.zeros(3))
        if origin is not None:
            matrix = self._scene.locator(original).matrix(original)
            place = frame(origin, unit(matrix[:3, 2]), matrix[:3, 0])
        gone = _DEPRECATED_IN_IFC4X3 if self.file.schema == "IFC4X3" else ()
        if gone and original and kind == "IfcBuildingStorey":  # Only its place can tell its level.
            place[2, 3] = storey_level(self._scene, original) or 0.0
        names = (name for name in (*_LEVELS, *_ON_THE_GLOBE) if name not in gone)
        figures = {name: value for name in names if (value := getattr(original, name, None)) is not None}
        identity, placement = _identity(original, kind.removeprefix("Ifc")), self._placed(place, whole)
        part = self.root(kind, **identity, **figures, ObjectPlacement=placement, CompositionType="ELEMENT")
        self._copy_map_sets(original, part)
        if kind != "IfcBuildingStorey":
            self.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
        return part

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


def frame(origin: Array, z: Array = UP, x: Array | None = None) -> Array:
    """A place as a matrix. `x` need only lie on the right side of `z`."""
    across = axes_of(z)[0] if x is None else unit(x - z * (x @ z))
    matrix = np.eye(4)
    matrix[:3] = np.column_stack((across, cross(z, across), z, origin))
    return matrix


def _identity(original: Entity | None, otherwise: str) -> dict[str, Any]:
    if original is None:
        return {"Name": otherwise}
    names = {
        "Name": original.Name if original.Name or not original.is_a("IfcProject") else otherwise,
        "LongName": original.LongName,
    }
    return names | ({"GlobalId": original.GlobalId} if len(original.GlobalId or "") == 22 else {})


def _storey_under(storeys: Sequence[tuple[float, Entity]], level: float) -> Entity | None:
    """The highest that is not above this level."""
    return min(
        storeys, key=lambda one: (one[0] - level > _ON_A_STOREY_M, abs(one[0] - level)), default=(0, None)
    )[1]


def _storeys_at(scene: Scene, floor: Array) -> list[tuple[float, Entity]]:
    """With their levels, those of the building of what stands nearest."""
    storeys = scene.all("IfcBuildingStorey")
    if len(scene.building.by_type("IfcBuilding")) > 1:
        near = (e for e, _ in scene.near(Box(floor, floor).grown(1), "IfcSlab", "IfcWall", "IfcSpace"))
        line = next((found for e in near if len(found := _with_wholes(e)) > 1), [])
        houses = {whole.GlobalId for whole in line if whole.is_a("IfcBuilding")}
        storeys = [s for s in storeys if any(w.GlobalId in houses for w in _with_wholes(s))] or storeys
    return [(z, storey) for storey in storeys if (z := storey_level(scene, storey)) is not None]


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
