"""Judging a flue at every load, and saying what the verdict rests on."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.load import Load
from shared_core.case.tables.root import Case
from shared_core.methods.en13384.judging import readings
from shared_core.methods.en13384.judging.conditions import (
    Condition,
    pressure_conditions,
    temperature_conditions,
)
from shared_core.methods.en13384.judging.exhibits import exhibits
from shared_core.methods.en13384.judging.robustness import doubt_masonry, doubt_segments
from shared_core.methods.en13384.judging.unsaid import list_the_unsaid
from shared_core.methods.en13384.judging.values import load_values
from shared_core.methods.en13384.judging.working import working
from shared_core.methods.en13384.reading.loads import Slot, read_slots
from shared_core.methods.en13384.reading.system import System, read_mode, read_system
from shared_core.methods.en13384.solving.outcome import Outcome, calculate, smallest_group, with_secondary_air
from shared_core.physics.buildable import check_buildable
from shared_core.physics.equations.flue_loss import FLUE_LOSS, flue_loss_by_co2
from shared_core.physics.equations.friction import friction_factor
from shared_core.physics.equations.gas import acid_rise
from shared_core.physics.equations.heat import GREATEST_FRICTION_RATIO
from shared_core.physics.flow.weather import INDOORS_C
from shared_core.results.sheet import Details, Sheet
from shared_core.text import Message

_MODEST_REYNOLDS = 20_000.0
_SMOOTH_AT_MODEST = friction_factor(_MODEST_REYNOLDS, 0)
_EXEMPT_BELOW_KW = 30.0
_EXEMPT_LOSS_PERCENT = 8.0


def run(case: Case, sheet: Sheet) -> None:
    sheet.cite("flue.edition")
    mode = read_mode(case, sheet)
    device = case.flue.secondary_air if case.flue else None
    diverter = device is not None and device.kind == "diverter"
    slots = read_slots(case.appliance or Appliance(), case.measured, mode.positive, sheet, diverter)
    system = read_system(case, mode, sheet)
    outcomes = _outcomes(system, slots, sheet) if system else {}
    pressures = {n: list(pressure_conditions(system, outcome)) for n, outcome in outcomes.items() if system}
    p_l, p_l_most = (
        _wind(system, [c for listed in pressures.values() for c in listed], sheet) if system else (0, 0)
    )
    for position, slot in enumerate(slots):
        details = Details(load=slot.load, subject=slot.subject)
        if slot.subject and slot.duty:
            details["subject_label"] = Message(f"keys.shared.fuel.{slot.duty.fuel.name}")
        if system is None or position not in outcomes:
            id, equation = ("flue.fan_pressure", "3") if mode.positive else ("flue.draught", "1")
            sheet.incomplete(id, "Pa", f"EN 13384-1 ({equation})", **details)
            sheet.incomplete("flue.wall_temperature", "°C", "EN 13384-1 (6)", **details)
            continue
        outcome = outcomes[position]
        for condition in (*pressures[position], *_temperature_conditions(system, outcome, details, sheet)):
            details["working"] = partial(working, system, outcome, condition, p_l)
            _judge(condition, p_l, p_l_most, details, sheet)
        _values_of(slot, sheet).update(load_values(system, outcome, p_l))
        _warn(system, outcome, sheet)
        sheet.show(partial(exhibits, system, outcome, slot, p_l))
    if system is None:
        return
    check_buildable(case, system.pipes, sheet)
    list_the_unsaid(system, sheet)
    if system.device and not system.device.is_diverter and system.appliance.room_sealed:
        sheet.holds("flue.stays_sealed", False, "EN 13384-1, 3.27")
    if outcomes:
        _say_what_it_rests_on(system, list(outcomes.values()), p_l, sheet)
    if case.measured and outcomes:
        on_site = next((n for n in outcomes if slots[n].load == "measured"), min(outcomes))
        readings.predict_draught(system, outcomes[on_site], case.measured, sheet)


def _say_what_it_rests_on(system: System, outcomes: Sequence[Outcome], p_l: float, sheet: Sheet) -> None:
    if all(outcome.duty.draught_max is None and outcome.duty.pressure_min is None for outcome in outcomes):
        if system.mode.positive:
            sheet.skip("flue.pressure_min", "flue.skipped.no_limit", "appliance.nominal.fan_pressure_min_pa")
        elif system.appliance.kind != "open_fireplace":
            most = max(o.cold.p_h - o.cold.p_r - o.cold.p_fv - (o.cold.p_b or 0) for o in outcomes)
            reason = "flue.skipped.no_limit" if system.device else "flue.skipped.no_cap"
            sheet.skip("flue.draught_max", reason, "appliance.nominal.draught_max_pa", draught=round(most))
    if system.mode.balanced and system.appliance.air_max_c is None:
        sheet.skip("flue.air_temperature", "flue.skipped.no_limit", "appliance.air_max_c")
    if all(entry.status == "pass" for entry in sheet.checks):
        judged = any(entry.id == "flue.wall_temperature" for entry in sheet.checks)
        doubt_masonry(system, outcomes, p_l, judged, sheet)


def _outcomes(system: System, slots: Sequence[Slot], sheet: Sheet) -> dict[int, Outcome]:
    outcomes = {n: calculate(system, slot.duty, sheet) for n, slot in enumerate(slots) if slot.duty}
    if (device := system.device) is None:
        return outcomes
    sheet.depart("flue.departure.clause_6")
    if not device.is_diverter and len(outcomes) == len(slots):
        sheet.values["secondary_air"] = {
            "smallest_group": smallest_group(system, device, list(outcomes.values()))
        }
    return {n: with_secondary_air(system, device, outcome) for n, outcome in outcomes.items()}


def _wind(system: System, conditions: Sequence[Condition], sheet: Sheet) -> tuple[float, float]:
    """P_L as used, and the most that it may be. An unknown wind is assumed only if the worst does no harm."""
    wind = system.wind
    if wind.low == wind.high:
        return wind.low, wind.high
    if conditions and all(condition.holds(wind.high) for condition in conditions if condition.wind):
        if wind.is_understated:
            return wind.low, wind.low
        sheet.assume("site.wind_pressure_pa", wind.high, "flue.assumed.wind", keys=tuple(wind.unknown))
        return wind.high, wind.high
    if wind.is_understated:
        sheet.ask("site.wind_pressure_pa", "flue.ask.wind", wind.high, value=wind.low, due=wind.high)
        return wind.low, wind.high
    sheet.missing += wind.unknown
    sheet.warn("flue.wind_unknown", low=wind.low, high=wind.high)
    return wind.low, wind.high


def _judge(condition: Condition, p_l: float, p_l_most: float, details: Details, sheet: Sheet) -> None:
    clause = f"EN 13384-1 ({condition.equation})"
    if (
        condition.value is None
        or condition.limit is None
        or condition.holds(p_l) != condition.holds(p_l_most)
    ):
        details["working"] = None
        sheet.incomplete(condition.id, condition.unit, clause, **details)
    else:
        judge = sheet.at_least if condition.at_least else sheet.at_most
        judge(
            condition.id,
            condition.value + condition.wind * p_l,
            condition.limit,
            condition.unit,
            clause,
            **details,
        )


def _temperature_conditions(
    system: System, outcome: Outcome, details: Details, sheet: Sheet
) -> list[Condition]:
    """Those that are to be judged; the checks that take their place or join them go on the sheet."""
    conditions = list(temperature_conditions(system, outcome))
    if system.mode.balanced and system.appliance.air_max_c is not None:
        t_air = outcome.warm.air[-1].t_out if outcome.warm.air else system.warm.t_outdoor
        sheet.at_most(
            "flue.air_temperature", t_air, system.appliance.air_max_c, "°C", "EN 13384-1, 7.8.2.2", **details
        )
    if not system.flue.replacement_exemption or not _is_exempt(system, sheet):
        return conditions
    sheet.holds("flue.replacement_exemption", True, "EN 13384-1, 5.4", **details)
    sheet.warn("flue.exempt", "flue.replacement_exemption")
    sheet.skip("flue.wall_temperature", "flue.skipped.exempt")
    sheet.waive("condensation", "flue.skipped.exempt")
    return []


def _is_exempt(system: System, sheet: Sheet) -> bool:
    """5.4: a small appliance with a draught diverter and a high flue loss replaces an old one."""
    appliance = system.appliance
    nominal = appliance.nominal or Load()
    output = nominal.output_kw
    efficiency = nominal.efficiency_percent
    loss = None if efficiency is None else 100 - efficiency
    if appliance.fuel in FLUE_LOSS and nominal.flue_gas_c and nominal.co2_percent:
        loss = flue_loss_by_co2(appliance.fuel, nominal.flue_gas_c, INDOORS_C["heated"], nominal.co2_percent)
    diverter = appliance.draught_diverter in ("type_b1", "other") or bool(
        system.device and system.device.is_diverter
    )
    if (
        diverter
        and output
        and output < _EXEMPT_BELOW_KW
        and loss is not None
        and loss >= _EXEMPT_LOSS_PERCENT
    ):
        return True
    sheet.warn(
        "flue.not_exempt", "flue.replacement_exemption", output=_EXEMPT_BELOW_KW, loss=_EXEMPT_LOSS_PERCENT
    )
    return False


def _values_of(slot: Slot, sheet: Sheet) -> dict[str, Any]:
    values = sheet.values
    if slot.other_fuel is not None:
        others = values.setdefault("other_fuels", [])
        others += [{} for _ in range(slot.other_fuel + 1 - len(others))]
        values = others[slot.other_fuel]
    found: dict[str, Any] = values.setdefault(slot.load, {})
    return found


def _warn(system: System, outcome: Outcome, sheet: Sheet) -> None:
    fuel, temperatures = outcome.duty.fuel, outcome.temperatures
    t_wall, t_p, t_g = temperatures.outlet.t, outcome.t_p, outcome.t_g
    if fuel.name == "wood_pellets":
        sheet.depart("flue.departure.pellets")
    if outcome.duty.flow_is_derived:
        sheet.depart("flue.departure.table_b1")
    if fuel.family == "wood" and not system.mode.wet and t_p <= t_wall < t_p + acid_rise(fuel, 1):
        sheet.warn("flue.dew_point_decides." + ("acid" if outcome.acid_rise else "water"), "flue.dew_point")
    if t_wall >= t_g and (temperatures.dilution or any(p.t_wall < t_g for p in temperatures.passages)):
        chimney = (p for p in temperatures.passages if p.pipe.in_chimney)
        coldest = min(chimney, key=lambda p: p.t_wall - outcome.limit_in(p))
        if coldest.t_wall < outcome.limit_in(coldest):
            sheet.warn("flue.cold_inside", coldest.pipe.path)
    if t_wall < t_g and system.mode.wet and system.appliance.condensing and not system.flue.condensation_heat:
        sheet.warn("flue.condensation_not_counted", "flue.condensation_heat")
    if outcome.condensing:
        doubt_segments(system, outcome, sheet)
    for passage in outcome.warm.passages:
        smooth = _SMOOTH_AT_MODEST if passage.reynolds <= _MODEST_REYNOLDS else 0.0
        if passage.psi <= GREATEST_FRICTION_RATIO * smooth:
            continue  # Slower gas has more friction on a smooth wall, so the ratio is less still.
        if passage.psi > GREATEST_FRICTION_RATIO * friction_factor(passage.reynolds, 0):
            sheet.warn("flue.friction_ratio", passage.pipe.path, limit=GREATEST_FRICTION_RATIO)
