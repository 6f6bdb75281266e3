"""What the appliance gives off at each load that must be checked: EN 13384-1, 5.5."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared_core.base.errors import refuse
from shared_core.case.tables.appliance import Appliance, FireOpening
from shared_core.case.tables.load import FuelName, Load
from shared_core.case.tables.measured import Measured
from shared_core.methods.en13384.equations import typical
from shared_core.physics.equations import gas
from shared_core.physics.equations.fuels import FUELS, Fuel
from shared_core.physics.flow.intake import AIR_SHARE
from shared_core.physics.readings import measured_co2, possible_co2
from shared_core.results.sheet import Sheet

PART_FLOW = 1 / 3
PART_TEMPERATURE = 2 / 3
_LIKELY_FLOW_RATIO = 2.0
"""A mass flow further than this from that of (B.1) is doubted. One in kg/h is 3.6 times too large."""


@dataclass(slots=True)
class Duty:
    """One load with one fuel. Flows are in kg/s; a pressure that is not known is None."""

    path: str
    given: Load
    fuel: Fuel
    flow: float
    t: float
    co2: float
    air_flow: float
    output_kw: float | None
    pressure: float | None
    """P_W of a flue under negative pressure, P_WO of one under positive pressure."""
    flow_is_derived: bool


@dataclass(slots=True)
class Slot:
    """A load that must be checked, with its duty if the case says enough about it."""

    load: str
    duty: Duty | None
    other_fuel: int | None = None

    @property
    def subject(self) -> str | None:
        return None if self.other_fuel is None else f"appliance.other_fuels.{self.other_fuel}"


def read_slots(appliance: Appliance, measured: Measured | None, positive: bool, sheet: Sheet) -> list[Slot]:
    """Nominal, part and measured load of the first fuel, then the loads of each further one."""
    slots = list(
        _Reader(appliance, appliance.fuel, "appliance", positive, sheet).slots(
            appliance.nominal, appliance.part_load, measured
        )
    )
    for position, other in enumerate(appliance.other_fuels or ()):
        reader = _Reader(appliance, other.fuel, f"appliance.other_fuels.{position}", positive, sheet)
        slots += [
            Slot(slot.load, slot.duty, position)
            for slot in reader.slots(other.nominal, other.part_load, None)
        ]
    if appliance.modulating is None and not appliance.part_load and appliance.kind != "open_fireplace":
        sheet.warn("flue.part_load_unknown", "appliance.modulating")
    return slots


class _Reader:
    def __init__(
        self, appliance: Appliance, fuel: FuelName | None, path: str, positive: bool, sheet: Sheet
    ) -> None:
        self.appliance, self.path, self.positive, self.sheet = appliance, path, positive, sheet
        self.fuel = FUELS[fuel] if fuel else sheet.need(f"{path}.fuel", None)
        self.is_open = appliance.kind == "open_fireplace"

    def slots(self, nominal: Load | None, part: Load | None, measured: Measured | None) -> Iterator[Slot]:
        design = nominal or Load()
        on_site = measured and (measured.flue_gas_c, measured.co2_percent, measured.o2_percent) != (
            None,
            None,
            None,
        )
        full = None
        if not on_site or design.flue_gas_c is not None or self.is_open:
            full = self._nominal(design)
            yield Slot("nominal", full)
        found = self._measured(design, full, measured) if measured and on_site else None
        if part or self.appliance.modulating:
            yield Slot("part_load", self._part(part or Load(), full or found))
        if on_site:
            yield Slot("measured", found)

    def _nominal(self, load: Load) -> Duty | None:
        path, sheet, fuel = f"{self.path}.nominal", self.sheet, self.fuel
        t, co2, flow, output = load.flue_gas_c, load.co2_percent, load.mass_flow_g_s, load.output_kw
        if self.is_open:
            t = sheet.standard(f"{path}.flue_gas_c", t, typical.OPEN_FIRE_C, "EN 13384-1, 5.5.3.1")
            co2 = sheet.standard(f"{path}.co2_percent", co2, typical.OPEN_FIRE_CO2, "EN 13384-1, 5.5.2.1")
            flow = flow or self._open_fire_flow(path)
        elif output is None and (flow is None or co2 is None):
            sheet.missing.append(f"{path}.{'output_kw' if flow is None else 'co2_percent'}")
        elif fuel and output:
            co2 = co2 or self._typical_co2(fuel, output, path)
            flow = flow or self._flow(fuel, co2, output, load.efficiency_percent, path)
        sheet.need(f"{path}.flue_gas_c", t)
        pressure = self._pressure(load, path)
        if fuel is None or t is None or co2 is None or flow is None:
            return None
        return self._duty(path, load, fuel, flow, t, co2, pressure)

    def _part(self, load: Load, full: Duty | None) -> Duty | None:
        if full is None:
            return None
        path, sheet, fuel = f"{self.path}.part_load", self.sheet, full.fuel
        t = sheet.standard(
            f"{path}.flue_gas_c", load.flue_gas_c, PART_TEMPERATURE * full.t, "EN 13384-1, 5.5.3.2"
        )
        co2 = load.co2_percent or sheet.assume(f"{path}.co2_percent", full.co2, "flue.assumed.as_nominal")
        flow = load.mass_flow_g_s
        if flow is None and load.output_kw:
            flow = self._flow(
                fuel, co2, load.output_kw, load.efficiency_percent or full.given.efficiency_percent, path
            )
        flow = sheet.standard(
            f"{path}.mass_flow_g_s", flow, PART_FLOW * full.flow * 1000, "EN 13384-1, 5.5.2.2"
        )
        pressure = load.fan_pressure_pa if self.positive else load.draught_min_pa
        if pressure is None and full.pressure is not None:
            if self.positive:
                by_fan_law = full.pressure * min(1.0, flow / 1000 / full.flow) ** 2
                pressure = sheet.assume(f"{path}.fan_pressure_pa", by_fan_law, "flue.assumed.fan_law")
            else:
                pressure = sheet.assume(f"{path}.draught_min_pa", full.pressure, "flue.assumed.as_nominal")
        return self._duty(path, load, fuel, flow, t, co2, pressure)

    def _measured(self, design: Load, full: Duty | None, measured: Measured) -> Duty | None:
        sheet, fuel, path = self.sheet, self.fuel, f"{self.path}.nominal"
        t = sheet.need("measured.flue_gas_c", measured.flue_gas_c)
        co2 = fuel and sheet.need("measured.co2_percent", measured_co2(fuel, measured))
        output = measured.output_kw
        if output is None and design.output_kw:
            output = sheet.assume("measured.output_kw", design.output_kw, "flue.assumed.at_nominal")
        if output is None and full is None:
            sheet.missing.append("measured.output_kw")
        load = design.model_copy(
            update={"output_kw": output, "mass_flow_g_s": None, "air_mass_flow_g_s": None}
        )
        pressure = full.pressure if full else self._pressure(load, path)
        if fuel is None or t is None or co2 is None:
            return None
        if output:
            flow = self._flow(fuel, co2, output, design.efficiency_percent, path, "measured")
        elif full:
            flow = full.flow * 1000 * gas.mass_flow(fuel, co2, 1, 1) / gas.mass_flow(fuel, full.co2, 1, 1)
            sheet.warn("flue.measured_at_nominal", "measured.output_kw")
        else:
            return None
        return self._duty("measured", load, fuel, flow, t, co2, pressure)

    def _duty(
        self, path: str, load: Load, fuel: Fuel, flow_g_s: float, t: float, co2: float, pressure: float | None
    ) -> Duty:
        sheet = self.sheet
        possible_co2(fuel, co2, f"{path}.co2_percent")
        if load.draught_max_pa is not None and load.draught_max_pa < (load.draught_min_pa or 0):
            raise refuse("flue.maximum_below_minimum", f"{path}.draught_max_pa", least=load.draught_min_pa)
        if t > gas.HIGHEST_C:
            sheet.warn("flue.too_hot", f"{path}.flue_gas_c", limit=gas.HIGHEST_C)
        if load.mass_flow_g_s and load.output_kw and not self.is_open:
            efficiency = load.efficiency_percent or typical.efficiency(fuel, load.output_kw)
            expected = gas.mass_flow(fuel, co2, load.output_kw, efficiency)
            if not 1 / _LIKELY_FLOW_RATIO < flow_g_s / expected < _LIKELY_FLOW_RATIO:
                key = "flue.flow_in_kg_h" if flow_g_s > expected else "flue.flow_small"
                sheet.warn(
                    key, f"{path}.mass_flow_g_s", value=flow_g_s, expected=expected, meant=flow_g_s / 3.6
                )
        air = load.air_mass_flow_g_s or AIR_SHARE * flow_g_s
        if path != "measured":
            sheet.standard(f"{path}.air_mass_flow_g_s", load.air_mass_flow_g_s, air, "EN 13384-1, 5.11.4")
        if pressure is not None and not self.positive:
            pressure = max(0.0, pressure)  # 5.5.4
        derived = load.mass_flow_g_s is None
        return Duty(path, load, fuel, flow_g_s / 1000, t, co2, air / 1000, load.output_kw, pressure, derived)

    def _pressure(self, load: Load, path: str) -> float | None:
        """None also for an open fire, whose draught by (9) depends on the air pressure."""
        sheet, fuel, key = self.sheet, self.fuel, f"{path}.draught_min_pa"
        if self.positive:
            return sheet.need(f"{path}.fan_pressure_pa", load.fan_pressure_pa)
        if load.draught_min_pa is not None or self.is_open:
            return load.draught_min_pa
        if diverter := typical.DIVERTER_DRAUGHT_PA.get(self.appliance.draught_diverter or ""):
            return sheet.standard(key, None, diverter, "EN 13384-1, 5.5.4")
        if fuel is None or load.output_kw is None:
            return sheet.need(key, load.draught_min_pa)
        low, high = typical.WOOD_OVERLAP_KW
        if fuel.family == "wood" and low < load.output_kw <= high:
            sheet.warn("flue.wood_overlap", key, low=low, high=high)
        return self._typical(key, typical.draught(fuel, load.output_kw), fuel, load.output_kw, "B.2")

    def _typical_co2(self, fuel: Fuel, output: float, path: str) -> float:
        burner = self.appliance.burner
        if burner is None and fuel.family == "gas":
            has_diverter = self.appliance.draught_diverter in typical.DIVERTER_DRAUGHT_PA
            burner = "atmospheric" if has_diverter else "forced_draught"
            self.sheet.assume("appliance.burner", burner, "flue.assumed.burner")
        value = typical.co2(fuel, output, burner != "atmospheric")
        return self._typical(f"{path}.co2_percent", value, fuel, output, "B.2" if fuel.is_solid else "B.3")

    def _flow(
        self, fuel: Fuel, co2: float, output: float, efficiency: float | None, path: str, owner: str = ""
    ) -> float:
        if efficiency is None:
            key = f"{path}.efficiency_percent"
            efficiency = self._typical(key, typical.efficiency(fuel, output), fuel, output, "B.2")
        flow = gas.mass_flow(fuel, co2, output, efficiency)
        return flow if owner else self.sheet.standard(f"{path}.mass_flow_g_s", None, flow, "EN 13384-1 (B.1)")

    def _typical(self, key: str, value: float, fuel: Fuel, output: float, table: str) -> float:
        limit = typical.GREATEST_KW.get(fuel.family)
        if limit and output > limit:
            return self.sheet.assume(key, value, "flue.assumed.beyond_table", table=table, limit=limit)
        if fuel.family == "wood" and fuel.name != "wood":
            return self.sheet.assume(key, value, "flue.assumed.as_wood", table=table)
        return self.sheet.standard(key, None, value, f"EN 13384-1, {table}")

    def _open_fire_flow(self, path: str) -> float | None:
        opening = self.appliance.opening or FireOpening()
        width = self.sheet.need("appliance.opening.width_mm", opening.width_mm)
        height = self.sheet.need("appliance.opening.height_mm", opening.height_mm)
        if width is None or height is None:
            return None
        flow = 1000 * typical.open_fire_flow(width / 1000, height / 1000)
        return self.sheet.standard(f"{path}.mass_flow_g_s", None, flow, "EN 13384-1 (8)")
