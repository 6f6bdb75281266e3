"""The project, the altitude and the storeys."""

from collections.abc import Iterator
from typing import NamedTuple

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity, by_type
from bim_plugin.ifc.model.units import length_scale, si_factor
from bim_plugin.ifc.to_case.notes import Notes
from shared_core.case.paths import Data

_DISAGREEMENT_M = 10.0
_MOST_STOREYS = 200


class Altitude(NamedTuple):
    metres: float
    how: str
    element: Entity | None


def altitudes(scene: Scene) -> list[Altitude]:
    """What the files state, in order of precedence: site, building, map conversion; any 0 comes last."""
    order = ("site", "building", "map")
    return sorted(_stated(scene), key=lambda found: (found.metres == 0, order.index(found.how)))


def _stated(scene: Scene) -> Iterator[Altitude]:
    for file in scene.building.files:
        scale = length_scale(file)
        for name, attribute, how in (
            ("IfcSite", "RefElevation", "site"),
            ("IfcBuilding", "ElevationOfRefHeight", "building"),
        ):
            for entity in by_type(file, name):
                if (value := getattr(entity, attribute)) is not None:
                    yield Altitude(round(value * scale, 4) + 0.0, how, entity)
        for conversion in by_type(file, "IfcMapConversion"):
            unit = getattr(conversion.TargetCRS, "MapUnit", None)
            if conversion.OrthogonalHeight is not None:
                yield Altitude(
                    round(conversion.OrthogonalHeight * (si_factor(unit) if unit else scale), 4), "map", None
                )
        for pset in by_type(file, "IfcPropertySet") if file.schema == "IFC2X3" else ():
            if pset[2] in ("ePSet_MapConversion", "ePset_MapConversion"):
                for entry in pset.HasProperties or ():
                    value = getattr(getattr(entry, "NominalValue", None), "wrappedValue", None)
                    if entry.Name == "OrthogonalHeight" and isinstance(value, float):
                        yield Altitude(round(value * scale, 4), "map", None)


def storeys(scene: Scene) -> list[Data]:
    """From the lowest, in the model's coordinates."""
    found = {}
    for storey in scene.all("IfcBuildingStorey"):
        origin = scene.origin(storey)
        name, elevation = storey.Name, storey.Elevation
        stated = None if elevation is None else elevation * scene.locator(storey).scale
        # A storey left at the origin is not placed at all; its elements carry the height.
        level = stated if origin is None or (stated and not origin.any()) else float(origin[2])
        level = None if level is None else round(level, 4) + 0.0
        found[name, level] = {"name": name, "elevation_m": level}
    return sorted(found.values(), key=lambda storey: storey["elevation_m"] or 0)


def note_site(scene: Scene, notes: Notes) -> None:
    if stated := altitudes(scene):
        first, path = stated[0], "site.altitude_m"
        notes.put(path, first.metres, first.element, f"altitude_{first.how}", assumed=first.metres == 0)
        others = sorted(
            {
                other.metres
                for other in stated
                if other.metres and abs(other.metres - first.metres) > _DISAGREEMENT_M
            }
        )
        if first.metres == 0:
            notes.warn("model.altitude_zero", path)
        elif others:
            notes.warn("model.altitudes_disagree", path, value=first.metres, others=tuple(others))
    levels = [
        storey
        for storey in storeys(scene)
        if storey["elevation_m"] is not None and abs(storey["elevation_m"]) < 10_000
    ]
    if levels:
        rows = [
            {name: value for name, value in storey.items() if value is not None}
            for storey in levels[:_MOST_STOREYS]
        ]
        notes.put("site.storeys", rows, None, "storeys")
    for project in scene.building.by_type("IfcProject")[:1]:
        notes.put("project.name", project.LongName or project.Name or None, project, "name")
    for place in scene.building.by_type("IfcBuilding", "IfcSite"):
        address = getattr(place, "BuildingAddress", None) or getattr(place, "SiteAddress", None)
        town = " ".join(filter(None, (address.PostalCode, address.Town))) if address else ""
        if address and (text := ", ".join(filter(None, (*(address.AddressLines or ()), town)))):
            notes.put("project.address", text[:500], place, "name")
            break
