"""The classes of EN 1443 that a chimney needs, and the check of a given designation against them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from shared_core.case.tables.root import Case
from shared_core.physics.designation import PRESSURES_PA, TEMPERATURES_C, Designation, parse
from shared_core.results.exhibits import Column, Exhibit, TableExhibit
from shared_core.results.protocol import Change, Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_CLAUSE = "EN 1443"
_GASES = ("natural_gas_h", "natural_gas_l", "lpg")
_LIGHT_OILS = ("heating_oil_el", "kerosene")
_COLUMNS = ("temperature", "pressure", "condensate", "corrosion", "soot_fire")
SOLID_FUEL_C = 400
"""The usual class for logs. An open fire's 80 °C in EN 13384-1 is a low figure for the draught, no peak."""


@dataclass(frozen=True)
class _Need:
    """None where the flue's own checks lack input."""

    temperature_c: float | None
    pressure_pa: float | None
    positive: bool
    wet: bool
    corrosion: int | None
    soot_fire: bool | None

    def classes(self) -> dict[str, Any]:
        t, pressure = self.temperature_c, self.pressure_pa
        hot = None if t is None else next((limit for limit in TEMPERATURES_C if limit >= t), None)
        tight = "N" if not self.positive else None
        if self.positive and pressure is not None:
            tight = next((name for name, limit in PRESSURES_PA.items() if limit >= max(pressure, 1)), None)
        soot = None if self.soot_fire is None else "G" if self.soot_fire else "O"
        found = (hot and f"T{hot:03}", tight, "W" if self.wet else "D", self.corrosion, soot)
        return dict(zip(_COLUMNS, found, strict=True))


def run(case: Case, sheet: Sheet) -> None:
    """After the flue's own method, whose temperatures and pressures it takes from the sheet."""
    assert case.flue
    need = _need(case, sheet.values)
    classes = need.classes()
    text = " ".join(map(str, classes.values())) if all(classes.values()) else None
    sheet.values["designation"] = {**classes, "needed": text}
    if text:
        sheet.show(partial(_exhibits, classes))
    if not case.flue.designation:
        return
    sheet.cite("designation.edition")
    given = parse(case.flue.designation)
    if need.temperature_c is None:
        sheet.incomplete("designation.temperature", "°C", _CLAUSE)
    else:
        sheet.at_most("designation.temperature", need.temperature_c, given.temperature_c, "°C", _CLAUSE)
    if case.appliance and case.appliance.kind == "open_fireplace":
        sheet.warn("designation.open_fire", "flue.designation", usual=SOLID_FUEL_C)
    elif need.soot_fire and (need.temperature_c or SOLID_FUEL_C) <= given.temperature_c < SOLID_FUEL_C:
        sheet.warn("designation.peaks", "flue.designation", usual=SOLID_FUEL_C)
    if need.positive and need.pressure_pa is None:
        sheet.incomplete("designation.pressure", "", _CLAUSE)
    else:
        tight = not need.positive or given.pressure_pa >= max(need.pressure_pa or 0, 1)
        sheet.holds("designation.pressure", tight, _CLAUSE)
    sheet.holds("designation.condensate", given.wet or not need.wet, _CLAUSE)
    if given.corrosion is None:
        sheet.warn("designation.material_only", "flue.designation")
    if need.corrosion is None or given.corrosion is None:
        sheet.incomplete("designation.corrosion", "", _CLAUSE)
    else:
        sheet.holds("designation.corrosion", given.corrosion >= need.corrosion, _CLAUSE)
    if need.soot_fire is None:
        sheet.incomplete("designation.soot_fire", "", _CLAUSE)
    else:
        sheet.holds("designation.soot_fire", given.soot_fire or not need.soot_fire, _CLAUSE)
    distance = case.flue.combustible_distance_mm
    if distance is not None and given.distance_mm is not None:
        sheet.at_least("designation.distance", distance, given.distance_mm, "mm", _CLAUSE)
    elif given.distance_mm != 0:
        sheet.warn("designation.distance_unchecked", "flue.combustible_distance_mm")


def cures(case: Case, result: Result, failed: Check) -> Iterator[Ladder]:
    if not (failed.id.startswith("designation.") and case.flue and case.flue.designation):
        return
    if failed.id == "designation.distance":
        message = Message("designation.cure.distance", distance=failed.limit)
        yield [Change(message, {"flue.combustible_distance_mm": failed.limit})]
    elif result.values["designation"]["needed"]:
        better = _joined(parse(case.flue.designation), parse(result.values["designation"]["needed"]))
        yield [
            Change(Message("designation.cure.product", name=str(better)), {"flue.designation": str(better)})
        ]


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    return ()


def _joined(given: Designation, needed: Designation) -> Designation:
    return replace(
        given,
        temperature_c=max(given.temperature_c, needed.temperature_c),
        pressure=max(given.pressure, needed.pressure, key=PRESSURES_PA.__getitem__),
        wet=given.wet or needed.wet,
        corrosion=max(given.corrosion or 0, needed.corrosion or 0),
        soot_fire=given.soot_fire or needed.soot_fire,
    )


def _need(case: Case, values: dict[str, Any]) -> _Need:
    appliance, flue = case.appliance, case.flue
    assert appliance and flue
    groups = (values, *values.get("other_fuels", ()))
    loads = [
        group[name] for group in groups for name in ("nominal", "part_load", "measured") if name in group
    ]
    temperatures = [
        load[key] for load in (*loads, values.get("stove", {})) for key in ("t_W", "t_exit") if load.get(key)
    ]
    temperatures += [load.flue_gas_c for load in (appliance.nominal,) if load and load.flue_gas_c]
    if temperatures and appliance.kind == "open_fireplace":
        temperatures.append(SOLID_FUEL_C)
    pressures = [load["P_ZO"] + max(0, load["P_FV"]) for load in loads if "P_ZO" in load]
    fuels = [
        appliance.fuel or ("wood" if appliance.is_tiled else None),
        *(o.fuel for o in appliance.other_fuels or ()),
    ]
    corrosion = soot_fire = None
    if all(fuels):
        is_open = appliance.kind == "open_fireplace"
        corrosion = max(
            1 if f in _GASES else 2 if f in _LIGHT_OILS or (is_open and f == "wood") else 3 for f in fuels
        )
        soot_fire = any(fuel not in _GASES + _LIGHT_OILS and "oil" not in str(fuel) for fuel in fuels)
    positive = flue.pressure == "positive" or bool(pressures)
    hottest, greatest = max(temperatures, default=None), max(pressures, default=None)
    return _Need(hottest, greatest, positive, flue.operation == "wet", corrosion, soot_fire)


def _exhibits(classes: dict[str, Any]) -> Iterator[Exhibit]:
    columns = [Column(Message(f"designation.{name}")) for name in _COLUMNS]
    yield TableExhibit(Message("designation.needed"), columns, [[str(value) for value in classes.values()]])
