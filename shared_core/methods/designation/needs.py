"""The classes of EN 1443 that an appliance asks of its flue."""

from dataclasses import dataclass, replace
from typing import Any

from shared_core.case.tables.root import Case
from shared_core.physics.designation import PRESSURES_PA, TEMPERATURES_C, Designation

CLAUSE = "EN 1443"
COLUMNS = ("temperature", "pressure", "condensate", "corrosion", "soot_fire")
SOLID_FUEL_C = 400
"""The usual class for logs. An open fire's 80 °C in EN 13384-1 is a low figure for the draught, no peak."""
_GASES = ("natural_gas_h", "natural_gas_l", "lpg")
_LIGHT_OILS = ("heating_oil_el", "kerosene")


@dataclass(frozen=True)
class Need:
    """None where the flue's own checks lack input."""

    temperature_c: float | None = None
    pressure_pa: float | None = None
    positive: bool = False
    wet: bool = False
    corrosion: int | None = None
    soot_fire: bool | None = None

    def classes(self) -> dict[str, Any]:
        t, pressure = self.temperature_c, self.pressure_pa
        hot = None if t is None else next((limit for limit in TEMPERATURES_C if limit >= t), None)
        tight = "N" if not self.positive else None
        if self.positive and pressure is not None:
            tight = next((name for name, limit in PRESSURES_PA.items() if limit >= max(pressure, 1)), None)
        soot = None if self.soot_fire is None else "G" if self.soot_fire else "O"
        found = (hot and f"T{hot:03}", tight, "W" if self.wet else "D", self.corrosion, soot)
        return dict(zip(COLUMNS, found, strict=True))

    def usual(self, distance_mm: int) -> str:
        """A designation that meets the need, as products are commonly made.

        >>> Need(310, corrosion=3, soot_fire=True).usual(50), Need().usual(50)
        ('T400 N1 D 3 G50', 'T400 N1 W 3 G50')
        """
        is_solid = self.soot_fire is not False
        least = max(self.temperature_c or 0, SOLID_FUEL_C if is_solid else 120)
        hot = next((limit for limit in TEMPERATURES_C if limit >= least), TEMPERATURES_C[-1])
        tight, wet = self.classes()["pressure"] or "P", self.wet or self.soot_fire is None
        return str(Designation(hot, tight, "1", wet, self.corrosion or 3, is_solid, distance_mm))


def need_of(case: Case, values: dict[str, Any]) -> Need:
    """`values` are those of the flue's own method."""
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
    if "typical" in values:
        temperatures.append(values["typical"]["hottest_c"])
    if temperatures and case.measured and case.measured.flue_gas_c:
        temperatures.append(case.measured.flue_gas_c)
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
    wet = flue.operation == "wet" or bool(appliance.condensing)
    return Need(
        max(temperatures, default=None), max(pressures, default=None), positive, wet, corrosion, soot_fire
    )


def joined(given: Designation, needed: Designation) -> Designation:
    """The better of both in each class."""
    return replace(
        given,
        temperature_c=max(given.temperature_c, needed.temperature_c),
        pressure=max(given.pressure, needed.pressure, key=PRESSURES_PA.__getitem__),
        wet=given.wet or needed.wet,
        corrosion=max(given.corrosion or 0, needed.corrosion or 0),
        soot_fire=given.soot_fire or needed.soot_fire,
    )
