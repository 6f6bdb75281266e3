"""All the passes that one load needs."""

from dataclasses import dataclass, replace

from shared_core.base.errors import refuse
from shared_core.methods.en13384.equations import typical
from shared_core.methods.en13384.equations.condensation import HOTTEST_C, Vapour
from shared_core.methods.en13384.equations.secondary_air import GROUPS, LEAST_SETTING_PA
from shared_core.methods.en13384.reading.loads import Duty
from shared_core.methods.en13384.reading.secondary import Device
from shared_core.methods.en13384.reading.system import System
from shared_core.methods.en13384.solving.passes import (
    Condensing,
    Pass,
    condensing_pass,
    diluted_pass,
    plain_pass,
)
from shared_core.physics.equations.gas import Gas, acid_rise, dew_point, water_vapour
from shared_core.physics.flow.march import Passage, entry_pressure
from shared_core.physics.flow.weather import outdoors
from shared_core.results.sheet import Sheet

_CONVERSION_PERCENT = 2.0
_FREEZING_C = 0.0


@dataclass(slots=True)
class Outcome:
    duty: Duty
    gas: Gas
    p_w: float | None
    """P_W, or P_WO under positive pressure."""
    warm: Pass
    """For the least draught."""
    cold: Pass
    """For the greatest draught."""
    temperatures: Pass
    """For the wall; `cold` unless secondary air, condensation or the maker's figures make a difference."""
    acid_rise: float
    wet: bool
    wall_is_known: bool = True
    """False while secondary air or condensation is asked for but lacks input."""
    vapour: Vapour | None = None
    condensing: Condensing | None = None
    annex_e_constant: float | None = None
    held_draught: float | None = None
    """The greatest draught at the appliance behind a regulator as it is really set."""

    @property
    def t_p(self) -> float:
        return dew_point(self.temperatures.passages[-1].gas.vapour, self.temperatures.weather.pressure)

    @property
    def t_g(self) -> float:
        """5.3."""
        return self.limit_in(self.temperatures.passages[-1])

    def limit_in(self, passage: Passage) -> float:
        """T_g for the gas as it is here: before secondary air has joined it, it is wetter (6.2)."""
        if self.wet:
            return _FREEZING_C
        return dew_point(passage.gas.vapour, self.temperatures.weather.pressure) + self.acid_rise


def calculate(system: System, duty: Duty, sheet: Sheet) -> Outcome:
    flue, given = system.flue, duty.given
    gas = raw = Gas.of(duty.fuel, duty.flow, duty.co2, system.mode.wet)
    vapour = _read_vapour(system, duty, raw, sheet) if flue.condensation_heat else None
    warm_gas, constant = gas, None
    if vapour:
        sheet.depart("flue.departure.clause_8")
        if duty.flow_is_derived:
            gas = warm_gas = replace(raw, flow=raw.flow - vapour.lost_in_appliance)  # (142)
        if flue.condensing_gas_constant:
            whole = replace(vapour, pressure=system.warm.pressure, factor=1.0)
            constant = condensing_pass(system, duty, gas, whole, replace(system.warm, s_h=1.0)).gas_constant
            warm_gas = replace(gas, constant=constant)
    warm = plain_pass(system, duty, warm_gas, duty.t, system.warm)
    cold = temperatures = plain_pass(system, duty, gas, duty.t, system.cold)
    has_limit = duty.draught_max is not None or duty.pressure_min is not None
    if has_limit and (given.mass_flow_at_limit_g_s or given.flue_gas_at_limit_c):
        cold = plain_pass(system, duty, *_at_limit(duty, gas), system.cold)
    p_w = duty.pressure
    if p_w is None and system.appliance.kind == "open_fireplace":
        by_flow = typical.OPEN_FIRE_SAFETY * entry_pressure(gas, duty.t, system.outlet_area, system.warm)
        p_w = sheet.standard(f"{duty.path}.draught_min_pa", None, by_flow, "EN 13384-1 (9)")
    rise = 0.0 if system.mode.wet else _acid_rise(system, duty, sheet)
    outcome = Outcome(
        duty,
        gas,
        p_w,
        warm,
        cold,
        temperatures,
        rise,
        system.mode.wet,
        vapour=vapour,
        annex_e_constant=constant,
    )
    if vapour:
        outcome.condensing = condensing_pass(system, duty, gas, vapour, system.cold)
        outcome.temperatures = outcome.condensing.temperatures or temperatures
        entry = next(passage for passage in outcome.temperatures.passages if passage.pipe.in_chimney)
        if entry.t_in > HOTTEST_C:
            sheet.warn("flue.no_condensation_heat", "flue.condensation_heat", limit=HOTTEST_C)
    elif flue.condensation_heat:
        outcome.wall_is_known = False
    return outcome


def with_secondary_air(system: System, device: Device, outcome: Outcome) -> Outcome:
    """Clause 6. The least draught is judged with the device shut, 6.1."""
    duty, gas, p_w, cold = outcome.duty, outcome.gas, outcome.p_w, system.cold
    if p_w is None or system.intake is None or not (device.is_diverter or device.coefficients):
        return replace(outcome, wall_is_known=False)
    weather = outdoors(system.altitude_m, cold.t_outlet, cold.zones, cold.t_outlet)  # 6.3.1
    weather.s_e, weather.s_eb, weather.warm_shaft = system.warm.s_e, system.warm.s_eb, cold.warm_shaft
    at_least_ten = None if device.setting is None else max(device.setting, LEAST_SETTING_PA)  # (56)
    drying = diluted_pass(
        system,
        device,
        duty,
        gas,
        duty.t,
        weather,
        system.wind.high,
        p_w,
        setting=at_least_ten,
        least_setting=LEAST_SETTING_PA,
    )
    outcome = replace(outcome, temperatures=drying or outcome.temperatures)
    if (greatest := duty.draught_max) is not None:
        stream, t = _at_limit(duty, gas)
        shut = outcome.cold
        outcome.cold = diluted_pass(system, device, duty, stream, t, cold, 0.0, greatest) or shut
        real = diluted_pass(
            system,
            device,
            duty,
            stream,
            t,
            cold,
            0.0,
            p_w,
            setting=device.setting,
            least_setting=LEAST_SETTING_PA,
        )
        if real and real.dilution:
            outcome.held_draught = p_w if device.is_diverter else real.dilution.p_nl - real.dilution.p_fv1
        else:
            outcome.held_draught = shut.p_h - shut.p_r - shut.p_fv - (shut.p_b or 0)
    return outcome


def smallest_group(system: System, device: Device, outcomes: list[Outcome]) -> int | None:
    """The first regulator of Table B.7 that keeps the outlet dry and the draught in bounds at every load."""

    def works(outcome: Outcome) -> bool:
        greatest = outcome.duty.draught_max
        bounded = greatest is None or (outcome.held_draught or 0) <= greatest
        return outcome.wall_is_known and outcome.temperatures.outlet.t >= outcome.t_g and bounded

    for group, coefficients in GROUPS.items():
        trial = replace(device, coefficients=coefficients)
        if all(works(with_secondary_air(system, trial, outcome)) for outcome in outcomes):
            return group
    return None


def _at_limit(duty: Duty, gas: Gas) -> tuple[Gas, float]:
    """5.5.2.3 and 5.5.3.3."""
    flow = duty.given.mass_flow_at_limit_g_s
    return replace(gas, flow=flow / 1000) if flow else gas, duty.given.flue_gas_at_limit_c or duty.t


def _acid_rise(system: System, duty: Duty, sheet: Sheet) -> float:
    flue, fuel = system.flue, duty.fuel
    if not fuel.f_s1:
        return 0.0
    if sheet.standard("flue.dew_point", flue.dew_point, "acid", "EN 13384-1, 5.7.6") == "water":
        if fuel.family == "wood":
            return 0.0
        sheet.warn("flue.acid_all_the_same", "flue.dew_point")
    conversion = _CONVERSION_PERCENT
    if fuel.f_s2:
        stated = flue.so3_conversion_percent
        conversion = sheet.standard("flue.so3_conversion_percent", stated, conversion, "EN 13384-1, 5.7.6")
    return acid_rise(fuel, conversion)


def _read_vapour(system: System, duty: Duty, gas: Gas, sheet: Sheet) -> Vapour | None:
    """The water that leaves the appliance, 8.2."""
    given, pressure = duty.given, system.cold.pressure
    burnt = water_vapour(duty.fuel, duty.co2)
    dew = dew_point(given.water_vapour_percent or burnt, pressure)
    if given.water_vapour_percent is None:
        if given.return_c is not None:
            dew = min(dew, given.return_c)
        elif system.appliance.condensing:
            path = "appliance.nominal" if duty.path == "measured" else duty.path
            return sheet.need(f"{path}.return_c", None)
    elif given.water_vapour_percent > burnt + 1 and duty.path != "measured":
        raise refuse("flue.too_much_vapour", f"{duty.path}.water_vapour_percent", limit=burnt)
    return Vapour(gas, pressure, min(dew, duty.t, dew_point(burnt, pressure)))
