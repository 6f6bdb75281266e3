"""The altitude: what the files state, held against their units and against where the building is placed."""

from collections.abc import Iterator
from typing import NamedTuple

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity, File, by_type
from bim_plugin.ifc.model.country import is_lowland
from bim_plugin.ifc.model.places import places
from bim_plugin.ifc.model.units import length_scale, si_factor
from bim_plugin.ifc.roofs.ground import storey_level
from bim_plugin.ifc.to_case.notes import Notes

_PATH = "site.altitude_m"
_ORDER = ("site", "building", "map", "placement")
_DISAGREEMENT_M = 10.0
_MATTERS_M = 100.0
"""The air's pressure, and the draught with it, falls by more than 1 % over this height."""
_SLIPS = (50.0, 2500.0)
"""A figure in this range, in a unit that makes it next to nothing, may have been meant as metres."""
_LARGEST_GRID_M = 2e7
_NAMED_UNITS = {
    "MILLIMET": 0.001,
    "CENTIMET": 0.01,
    "MET": 1.0,
    "FOOT": 0.3048,
    "FEET": 0.3048,
    "INCH": 0.0254,
}


class Altitude(NamedTuple):
    metres: float
    how: str
    element: Entity | None
    or_else: float | None = None
    """What it is if its unit is not the one that was meant."""


def altitudes(scene: Scene) -> list[Altitude]:
    """In order of precedence: site, building, map conversion, placement; a doubtful one and a 0 come last."""
    placed = _placement(scene)
    stated = [
        found for file in scene.building.files for found in _stated(file, placed.metres if placed else 0)
    ]
    if any(found.or_else for found in stated) and is_lowland(scene.building):
        stated = [a._replace(or_else=None) if abs(a.metres) < _DISAGREEMENT_M else a for a in stated]
    highest = max((found.metres for found in stated if found.metres), default=None)
    # A model's z often counts from a datum of its own, so it says nothing against a higher altitude.
    if placed and (highest is None or placed.metres > highest + _MATTERS_M):
        stated.append(placed)
    return sorted(stated, key=lambda a: (a.metres == 0, a.or_else is not None, _ORDER.index(a.how)))


def note_altitude(scene: Scene, notes: Notes) -> None:
    stated = altitudes(scene)
    if not stated:
        return
    first = stated[0]
    is_estimate = first.metres == 0 or first.how == "placement" or first.or_else is not None
    notes.put(_PATH, first.metres, first.element, f"altitude_{first.how}", assumed=is_estimate)
    readings = [(other.metres, other.or_else or other.metres) for other in stated if other.metres]
    others = sorted(
        {both[0] for both in readings if all(abs(z - first.metres) > _DISAGREEMENT_M for z in both)}
    )
    if first.metres == 0:
        notes.warn("model.altitude_zero", _PATH)
    elif first.or_else is not None:
        low, high = sorted((first.metres, first.or_else))
        notes.ask(_PATH, "model.altitude_either", high if high <= 5000 else low, low=low, high=high)
    elif others:
        notes.warn("model.altitudes_disagree", _PATH, value=first.metres, others=tuple(others))
        if higher := [z for z in others if first.metres + _MATTERS_M < z <= 5000]:
            notes.ask(_PATH, "model.altitude_either", higher[-1], low=first.metres, high=higher[-1])


def _placement(scene: Scene) -> Altitude | None:
    """Where the building stands in the model's own coordinates, if that is well away from their zero."""
    for place in places(scene.building.files, "IfcBuilding", "IfcSite"):
        origin = scene.origin(place)
        if origin is not None and abs(origin[2]) > _DISAGREEMENT_M:
            return Altitude(round(float(origin[2]), 4), "placement", place)
    storeys = [
        (storey_level(scene, storey) or 0, storey) for storey in scene.all("IfcBuildingStorey", most=200)
    ]
    level, storey = min(storeys, key=lambda pair: pair[0], default=(0, None))
    return Altitude(round(level, 4), "placement", storey) if level >= _MATTERS_M else None


def _stated(file: File, placed: float) -> Iterator[Altitude]:
    scale = length_scale(file)
    for name, attribute, how in (
        ("IfcSite", "RefElevation", "site"),
        ("IfcBuilding", "ElevationOfRefHeight", "building"),
    ):
        for entity in places([file], name):
            if (value := getattr(entity, attribute)) is not None:
                yield Altitude(round(value * scale, 4) + 0.0, how, entity, _as_metres(value, scale))
    for height, furthest, unit in _conversions(file):
        factor = si_factor(unit) if unit else scale
        named = _by_name(unit)
        or_else = None if furthest > _LARGEST_GRID_M else _as_metres(height, factor)
        if named and abs(height * (named - factor)) > _DISAGREEMENT_M:
            or_else = round(height * named, 4)
        metres = height * factor
        # The conversion lifts the model's zero, unless the exporter has put the same height in both.
        lift = placed if metres and abs(placed - metres) > _DISAGREEMENT_M else 0
        yield Altitude(round(metres + lift, 4) + 0.0, "map", None, or_else and or_else + lift)


def _conversions(file: File) -> Iterator[tuple[float, float, Entity | None]]:
    """Each one's height, the greater of its grid coordinates, and its unit."""
    for conversion in by_type(file, "IfcMapConversion"):
        if conversion.OrthogonalHeight is not None:
            furthest = max(abs(conversion.Eastings or 0), abs(conversion.Northings or 0))
            yield conversion.OrthogonalHeight, furthest, getattr(conversion.TargetCRS, "MapUnit", None)
    for pset in by_type(file, "IfcPropertySet") if file.schema == "IFC2X3" else ():
        if pset[2] in ("ePSet_MapConversion", "ePset_MapConversion"):
            values = {
                entry.Name: getattr(getattr(entry, "NominalValue", None), "wrappedValue", None)
                for entry in pset.HasProperties or ()
            }
            numbers = {name: value for name, value in values.items() if isinstance(value, float)}
            if "OrthogonalHeight" in numbers:
                yield numbers["OrthogonalHeight"], abs(numbers.get("Northings", 0)), None


def _as_metres(value: float, scale: float) -> float | None:
    is_slip = _SLIPS[0] < value <= _SLIPS[1] and value * scale < _DISAGREEMENT_M
    return round(value, 4) if is_slip else None


def _by_name(unit: Entity | None) -> float | None:
    """Metres in a converted unit, going by its name and not by its factor."""
    name = (unit.Name or "").upper() if unit is not None and unit.is_a("IfcConversionBasedUnit") else ""
    return next((metres for start, metres in _NAMED_UNITS.items() if start in name), None)
