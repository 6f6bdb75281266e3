"""What the appliance gives off at each load that must be checked: EN 13384-1, 5.5."""

from collections.abc import Iterator
from dataclasses import dataclass

from shared_core.base.errors import refuse
from shared_core.case.printed import printed_figure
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
_ROUNDED = 0.95
_BEST_EFFICIENCY = 110.0
_LEAN_PART_LOAD = 0.5
"""The CO₂ at part load may be this share of that at nominal load."""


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
    draught_max: float | None
    """P_Wmax."""
    pressure_min: float | None
    """P_WOmin."""


@dataclass(slots=True)
class Slot:
    """A load that must be checked, with its duty if the case says enough about it."""

    load: str
    duty: Duty | None
    other_fuel: int | None = None

    @property
    def subject(self) -> str | None:
        return None if self.other_fuel is None else f"appliance.other_fuels.{self.other_fuel}"


def read_slots(
    appliance: Appliance, measured: Measured | None, positive: bool, sheet: Sheet, diverter: bool = False
) -> list[Slot]:
    """Nominal, part and measured load of the first fuel, then the loads of each further one.

    `diverter` says that the flue's secondary air is that of a draught diverter.
    """
    others = appliance.other_fuels or ()
    modulates = bool(appliance.modulating or appliance.part_load) or (
        appliance.modulating is None and any(other.part_load for other in others)
    )
    kind = appliance.draught_diverter or ("other" if diverter else None)
    setup = _Setup(appliance, positive, modulates, kind if kind in typical.DIVERTER_DRAUGHT_PA else None)
    reader = _Reader(setup, appliance.fuel, "appliance", sheet)
    slots = list(reader.slots(appliance.nominal, appliance.part_load, measured))
    for position, other in enumerate(others):
        reader = _Reader(setup, other.fuel, f"appliance.other_fuels.{position}", sheet)
        slots += [
            Slot(slot.load, slot.duty, position)
            for slot in reader.slots(other.nominal, other.part_load, None)
        ]
    if not modulates and appliance.modulating is None and appliance.kind != "open_fireplace":
        sheet.skip("flue.part_load", "flue.skipped.part_load", "appliance.modulating")
    return slots


@dataclass(slots=True)
class _Setup:
    """What holds for every fuel of the appliance."""

    appliance: Appliance
    positive: bool
    modulates: bool
    diverter: str | None


class _Reader:
    def __init__(self, setup: _Setup, fuel: FuelName | None, path: str, sheet: Sheet) -> None:
        self.setup, self.appliance, self.positive = setup, setup.appliance, setup.positive
        self.path, self.sheet = path, sheet
        self.fuel = FUELS[fuel] if fuel else sheet.need(f"{path}.fuel", None)
        self.is_open = self.appliance.kind == "open_fireplace"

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
        else:
            self.sheet.leave(
                "flow", "flue.nominal_load", "flue.skipped.nominal", f"{self.path}.nominal.flue_gas_c"
            )
        found = self._measured(design, full, measured) if measured and on_site else None
        if part or self.setup.modulates:
            yield Slot("part_load", self._part(part or Load(), full or found))
        if on_site:
            yield Slot("measured", found)

    def _nominal(self, load: Load) -> Duty | None:
        path, sheet, fuel = f"{self.path}.nominal", self.sheet, self.fuel
        t, co2, flow, output = load.flue_gas_c, load.co2_percent, load.mass_flow_g_s, load.output_kw
        if self.is_open:
            t = sheet.standard(f"{path}.flue_gas_c", t, typical.OPEN_FIRE_C, "EN 13384-1, 5.5.3.1")
            co2 = sheet.standard(f"{path}.co2_percent", co2, typical.OPEN_FIRE_CO2, "EN 13384-1, 5.5.2.1")
            flow = self._open_fire_flow(flow, path)
        elif output is None and (flow is None or co2 is None):
            sheet.missing.append(f"{path}.{'output_kw' if flow is None else 'co2_percent'}")
        elif fuel and output:
            co2 = co2 or self._typical_co2(fuel, output, path, decides_flow=flow is None)
            if flow is None:
                flow = self._flow(fuel, co2, output, load.efficiency_percent, path)
                self._note_guessed_flow(fuel, output, load, path)
        sheet.need(f"{path}.flue_gas_c", t)
        pressure = self._pressure(load, path, output)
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
        if flow is None:
            flow = sheet.standard(
                f"{path}.mass_flow_g_s", None, self._part_flow(load, full, co2), "EN 13384-1, 5.5.2.2"
            )
        if "modulating" not in (self.appliance.assumed or ()):
            is_derived = load.output_kw and load.co2_percent and load.efficiency_percent
            guessed = {"flue_gas_c": load.flue_gas_c, "mass_flow_g_s": load.mass_flow_g_s or is_derived}
            sheet.guesses |= {f"{path}.{name}": None for name, value in guessed.items() if not value}
        pressure = load.fan_pressure_pa if self.positive else load.draught_min_pa
        if pressure is None and full.pressure is not None:
            if self.positive:
                by_fan_law = full.pressure * min(1.0, flow / 1000 / full.flow) ** 2
                pressure = sheet.assume(f"{path}.fan_pressure_pa", by_fan_law, "flue.assumed.fan_law")
            else:
                pressure = sheet.assume(f"{path}.draught_min_pa", full.pressure, "flue.assumed.as_nominal")
        return self._duty(path, load, fuel, flow, t, co2, pressure, full)

    def _note_guessed_flow(self, fuel: Fuel, output: float, load: Load, path: str) -> None:
        """A flow that follows from a stated output, efficiency and CO₂ is no guess."""
        if load.co2_percent and load.efficiency_percent:
            return
        usual = self._spread(fuel)
        co2s = [load.co2_percent] if load.co2_percent else usual.co2_percent
        efficiencies = [load.efficiency_percent] if load.efficiency_percent else usual.efficiency_percent
        flows = [gas.mass_flow(fuel, co2, output, eta) for co2 in co2s for eta in efficiencies]
        self.sheet.guesses[f"{path}.mass_flow_g_s"] = min(flows), max(flows)

    def _spread(self, fuel: Fuel) -> typical.Spread:
        return typical.spread(fuel, bool(self.setup.diverter) or self.appliance.burner == "atmospheric")

    def _part_flow(self, load: Load, full: Duty, co2: float) -> float:
        """In g/s: a third of the nominal flow, or less for an appliance that turns down further."""
        third, fuel = PART_FLOW * full.flow * 1000, full.fuel
        if not load.output_kw:
            return third
        efficiency = full.given.efficiency_percent or typical.efficiency(
            fuel, full.output_kw or load.output_kw
        )
        flow = gas.mass_flow(fuel, co2, load.output_kw, load.efficiency_percent or efficiency)
        if full.output_kw:
            flow *= 1000 * full.flow / gas.mass_flow(fuel, full.co2, full.output_kw, efficiency)
        return min(third, flow)

    def _measured(self, design: Load, full: Duty | None, measured: Measured) -> Duty | None:
        sheet, fuel, path = self.sheet, self.fuel, f"{self.path}.nominal"
        t = sheet.need("measured.flue_gas_c", measured.flue_gas_c)
        co2 = fuel and measured_co2(fuel, measured)
        if fuel and not measured.shows_air:  # A probe that drew air is asked about with the readings.
            sheet.need("measured.co2_percent", co2)
        output = measured.output_kw
        if output is None and design.output_kw:
            output = sheet.assume("measured.output_kw", design.output_kw, "flue.assumed.at_nominal")
        if output is None and full is None:
            sheet.missing.append("measured.output_kw")
        pressure = full.pressure if full else self._pressure(design, path, output)
        if fuel is None or t is None or co2 is None:
            return None
        if output:
            flow = self._flow(fuel, co2, output, design.efficiency_percent, path, "measured")
        elif full:
            flow = full.flow * 1000 * gas.mass_flow(fuel, co2, 1, 1) / gas.mass_flow(fuel, full.co2, 1, 1)
            sheet.warn("flue.measured_at_nominal", "measured.output_kw")
        else:
            return None
        duty = self._duty("measured", design, fuel, flow, t, co2, pressure)
        duty.output_kw = output
        return duty

    def _duty(
        self,
        path: str,
        load: Load,
        fuel: Fuel,
        flow_g_s: float,
        t: float,
        co2: float,
        pressure: float | None,
        full: Duty | None = None,
    ) -> Duty:
        sheet, is_stated = self.sheet, path != "measured"
        possible_co2(fuel, co2, f"{path}.co2_percent")
        if load.draught_max_pa is not None and load.draught_max_pa < (load.draught_min_pa or 0):
            raise refuse("flue.maximum_below_minimum", f"{path}.draught_max_pa", least=load.draught_min_pa)
        if t > gas.HIGHEST_C:
            sheet.warn("flue.too_hot", f"{path}.flue_gas_c", limit=gas.HIGHEST_C)
        if not self.positive and load.fan_pressure_pa:
            sheet.skip("flue.fan_pressure", "flue.skipped.fan")
        air = AIR_SHARE * flow_g_s
        if is_stated:
            self._doubt_flow(path, load, fuel, co2, is_part=full is not None)
            air = sheet.standard(
                f"{path}.air_mass_flow_g_s", load.air_mass_flow_g_s, air, "EN 13384-1, 5.11.4"
            )
        if pressure is not None and not self.positive:
            pressure = max(0.0, pressure)  # 5.5.4
        # The appliance's limits hold at every load and with every fuel that has none of its own, 5.4.
        greatest, least, first = load.draught_max_pa, load.fan_pressure_min_pa, self.appliance.nominal or load
        if greatest is None and (cap := full.draught_max if full else first.draught_max_pa) is not None:
            greatest = sheet.standard(f"{path}.draught_max_pa", None, cap, "EN 13384-1, 5.4")
        if least is None and (floor := full.pressure_min if full else first.fan_pressure_min_pa) is not None:
            least = sheet.standard(f"{path}.fan_pressure_min_pa", None, floor, "EN 13384-1, 5.4")
        return Duty(
            path, load, fuel, flow_g_s / 1000, t, co2, air / 1000, load.output_kw, pressure,
            flow_is_derived=not is_stated or load.mass_flow_g_s is None, draught_max=greatest,
            pressure_min=least,
        )  # fmt: skip

    def _doubt_flow(self, path: str, load: Load, fuel: Fuel, co2: float, is_part: bool) -> None:
        """What the maker does not state is taken from the end of its range that speaks for the maker."""
        flow, output, efficiency = load.mass_flow_g_s, load.output_kw, load.efficiency_percent
        if not (flow and output) or self.is_open:
            return
        if (printed := printed_figure(load, "mass_flow_g_s")) and printed.unit:
            return
        lean = load.co2_percent or co2 * (_LEAN_PART_LOAD if is_part else 1)
        most = gas.mass_flow(fuel, lean, output, efficiency or typical.efficiency(fuel, output))
        least = gas.mass_flow(fuel, load.co2_percent or fuel.co2_max, output, efficiency or _BEST_EFFICIENCY)
        key = f"{path}.mass_flow_g_s"
        if flow >= _LIKELY_FLOW_RATIO * most:
            self.sheet.warn("flue.flow_in_kg_h", key, value=flow, expected=most, meant=flow / 3.6)
        elif flow <= least / _LIKELY_FLOW_RATIO:
            self.sheet.warn("flue.flow_small", key, value=flow, expected=least)

    def _pressure(self, load: Load, path: str, output: float | None) -> float | None:
        """None also for an open fire, whose draught by (9) depends on the air pressure."""
        sheet, fuel, key = self.sheet, self.fuel, f"{path}.draught_min_pa"
        if self.positive:
            return sheet.need(f"{path}.fan_pressure_pa", load.fan_pressure_pa)
        if load.draught_min_pa is not None or self.is_open:
            return load.draught_min_pa
        if diverter := typical.DIVERTER_DRAUGHT_PA.get(self.setup.diverter or ""):
            sheet.guesses[key] = None
            return sheet.standard(key, None, diverter, "EN 13384-1, 5.5.4")
        if fuel is None or output is None:
            return sheet.need(key, load.draught_min_pa)
        low, high = typical.WOOD_OVERLAP_KW
        if fuel.family == "wood" and low < output <= high:
            sheet.warn("flue.wood_overlap", key, low=low, high=high)
        sheet.guesses[key] = self._spread(fuel).draught_pa
        return self._typical(key, typical.draught(fuel, output), fuel, output, "B.2")

    def _typical_co2(self, fuel: Fuel, output: float, path: str, decides_flow: bool) -> float:
        burner = self.appliance.burner if fuel.family == "gas" else "forced_draught"
        if burner is None:
            burner = "atmospheric" if self.setup.diverter else "forced_draught"
            self.sheet.assume("appliance.burner", burner, "flue.assumed.burner")
        elif burner == "forced_draught" and fuel.family == "gas" and self.setup.diverter and decides_flow:
            diluted = round(typical.co2(fuel, output, forced_draught=False), 1)
            self.sheet.ask(f"{path}.co2_percent", "flue.ask.after_diverter", diluted)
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

    def _open_fire_flow(self, stated: float | None, path: str) -> float | None:
        """The opening decides by (8); a smaller flow is that of the fire with its door shut."""
        if stated and not self.appliance.opening:
            return stated
        opening, key = self.appliance.opening or FireOpening(), f"{path}.mass_flow_g_s"
        width = self.sheet.need("appliance.opening.width_mm", opening.width_mm)
        height = self.sheet.need("appliance.opening.height_mm", opening.height_mm)
        if width is None or height is None:
            return None
        flow = 1000 * typical.open_fire_flow(width / 1000, height / 1000)
        if stated and stated >= _ROUNDED * flow:
            return stated
        if stated:
            self.sheet.warn("flue.opening_decides", key, value=stated, flow=flow)
        return self.sheet.standard(key, None, flow, "EN 13384-1 (8)")
