"""Judging a tiled stove or cooker: its sizes, and the flow through it by equations 41 and 42."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import log
from typing import Any

from shared_core.base.errors import refuse
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.root import Case
from shared_core.methods.tiled import design as designs
from shared_core.methods.tiled import equations, exhibits, figures, flow, sizes, stated
from shared_core.methods.tiled.design import Design
from shared_core.methods.tiled.flow import Firing, Row
from shared_core.methods.tiled.runs import Channel, check_exit, read_runs
from shared_core.physics.buildable import check_buildable
from shared_core.physics.ducts.lining import MASONRY_DOUBT
from shared_core.physics.ducts.pipes import Pipe, read_pipes, with_poorer_masonry
from shared_core.physics.equations.fuels import FUELS
from shared_core.physics.equations.gas import acid_rise, dew_point
from shared_core.physics.flow import march, weather
from shared_core.physics.flow.intake import Intake, read_intake
from shared_core.physics.flow.wind import INLAND_PA, in_adverse_zone
from shared_core.physics.readings import compare_draught, measured_co2
from shared_core.results.sheet import Details, Sheet

_FLOW_CHECKS = (("draught", "Pa", "41"), ("flue_velocity", "m/s", "33"), ("dew_point", "°C", "42"))
_BURNING_C = 30.0
"""Cooler gas comes from no fire, and says nothing of the runs."""


@dataclass(frozen=True)
class _Way:
    """The gas's way; a part is None where the case lacks input for it."""

    altitude_m: float
    firebox_height_m: float | None
    channels: Sequence[Channel]
    pipes: Sequence[Pipe] | None
    intake: Intake | None
    inlet: tuple[float, float] | None
    wet: bool
    acid: bool
    """Whether the case asks for the acid dew point, which the method itself does not."""


def run(case: Case, sheet: Sheet) -> None:
    appliance, flue = case.appliance or Appliance(), case.flue or Flue()
    _refuse_uncovered(case, appliance, flue)
    kind = figures.COOKER if appliance.kind == "tiled_cooker" else figures.STOVE
    sheet.cite(f"tiled.edition.{kind.name}")
    design = designs.read(case, sheet)
    sizes.check_emissions(appliance, sheet)
    stated.ask_of_the_uncovered(case, sheet)
    altitude_m = sheet.need("site.altitude_m", case.site.altitude_m if case.site else None)
    height_m = sizes.check_firebox(appliance, design, sheet) if design else None
    channels, pipes = read_runs(appliance.runs, sheet), read_pipes(case.flue, None, sheet)
    intake = read_intake(case.air_supply, sheet)
    length_m = sum(channel.length for channel in channels) if channels else None
    if design:
        sizes.check_runs(design, length_m, sheet)
    if pipes:
        _check_outlet(case, flue, sheet)
        check_buildable(case, pipes, sheet)
    if pipes and channels:
        check_exit(channels[-1], pipes[0], sheet)
    reference_m = design.reference_run_m if design else None
    if not (design and design.f_s and reference_m and channels and length_m) or altitude_m is None:
        for name, unit, equation in (("efficiency", "%", "24"), ("run_velocity", "m/s", "33"), *_FLOW_CHECKS):
            sheet.incomplete(f"tiled.{name}", unit, kind.clause(equation), load="nominal")
        return
    way = _Way(
        altitude_m,
        height_m,
        channels,
        pipes,
        intake,
        _inlet(case, appliance, design, sheet),
        flue.operation == "wet",
        flue.dew_point == "acid",
    )
    firing = Firing(design, design.f_s, design.burn_rate_kg_h, kind.air_ratio, kind.run_decay / reference_m)
    sheet.values["stove"] |= _check_flow(firing, way, "nominal", sheet)
    _warn_of_masonry(firing, way, sheet)
    if appliance.nominal:
        stated.check_data_sheet(appliance.nominal, kind, sheet.values["stove"], sheet)
    if measured := case.measured:
        found = _as_measured(firing, measured, length_m)
        if found != firing:
            sheet.values.setdefault("measured", {}).update(_check_flow(found, way, "measured", sheet))
        if pipes:
            compare_draught(_predicted_draught(found, way, pipes, measured), measured, sheet)


def _check_flow(firing: Firing, way: _Way, load: str, sheet: Sheet) -> dict[str, Any]:
    design, kind = firing.design, firing.design.figures
    length_m = sum(channel.length for channel in way.channels)
    t_exit = firing.temperature(length_m)
    efficiency = (equations.cooker_efficiency if design.is_cooker else equations.stove_efficiency)(t_exit)
    if design.is_cooker:
        sheet.depart("tiled.departure.cooker")
    working = partial(exhibits.efficiency_working, firing, length_m, t_exit, efficiency)
    sheet.at_least(
        "tiled.efficiency",
        efficiency,
        design.efficiency_percent,
        "%",
        kind.clause("24"),
        load=load,
        working=working,
    )
    runs = flow.run_rows(firing, way.channels)
    _check_velocity("tiled.run_velocity", runs, kind, load, sheet)
    values: dict[str, Any] = {"t_exit": t_exit, "efficiency": efficiency, "m_dot": 1000 * firing.gas.flow}
    rows = runs
    if way.pipes is None:
        for name, unit, equation in _FLOW_CHECKS:
            sheet.incomplete(f"tiled.{name}", unit, kind.clause(equation), load=load)
    else:
        air = flow.surroundings(firing, way.altitude_m, way.pipes, weather.UNSTEADY)
        flue_rows = flow.flue_rows(firing, flow.cool(firing, way.pipes, t_exit, air), flow.OUTDOOR_C)
        rows = [*runs, *flue_rows]
        if way.intake is None or way.firebox_height_m is None:
            sheet.incomplete("tiled.draught", "Pa", kind.clause("41"), load=load)
        else:
            rows = [
                *flow.air_rows(firing, way.intake, way.inlet, air),
                flow.firebox_row(firing, way.firebox_height_m),
                *rows,
            ]
            values |= _check_balance(rows, kind, load, sheet)
            values["draught_needed_pa"] = _needed_draught(rows, way.intake)
        _check_velocity("tiled.flue_velocity", flue_rows, kind, load, sheet)
        values |= _check_dew_point(firing, way, way.pipes, t_exit, load, sheet)
    sheet.show(partial(exhibits.of_flow, rows, load, "sum_p_h" in values, values.get("t_p")))
    return values | {"runs": [row.as_values() for row in rows]}


def _warn_of_masonry(firing: Firing, way: _Way, sheet: Sheet) -> None:
    """Of a pass that holds only by this edition's Table B.5."""
    poorer = with_poorer_masonry(way.pipes) if way.pipes else None
    if poorer is None or any(check.status != "pass" for check in sheet.checks):
        return
    again = Sheet()
    _check_flow(firing, replace(way, pipes=poorer), "nominal", again)
    if any(check.status == "fail" for check in again.checks):
        sheet.warn("flue.masonry_decides", factor=MASONRY_DOUBT)


def _check_balance(rows: Sequence[Row], kind: figures.Figures, load: str, sheet: Sheet) -> dict[str, float]:
    p_h, p_r, p_u = flow.totals(rows)
    clause, details = kind.clause("41"), Details(load=load, working=partial(exhibits.balance_working, rows))
    sheet.at_least("tiled.draught", p_h, p_r + p_u, "Pa", clause, **details)
    details["working"] = partial(exhibits.window_working, rows)
    sheet.at_most("tiled.draught_max", p_h, figures.PRESSURE_WINDOW * (p_r + p_u), "Pa", clause, **details)
    return {"sum_p_h": p_h, "sum_p_r": p_r, "sum_p_u": p_u}


def _needed_draught(rows: Sequence[Row], intake: Intake) -> float:
    """At the appliance's outlet against its room: what the way up to there loses, less its buoyancy."""
    parts = ("inlet", "firebox", "runs", *(["supply"] if intake.pipes else []))
    p_h, p_r, p_u = flow.totals([row for row in rows if row.part in parts])
    return p_r + p_u - p_h


def _check_velocity(id: str, rows: Sequence[Row], kind: figures.Figures, load: str, sheet: Sheet) -> None:
    slowest = min(rows, key=lambda row: row.velocity or 0)
    details = Details(load=load, subject_label=exhibits.row_label(slowest))
    details["working"] = partial(exhibits.velocity_working, slowest)
    sheet.at_least(id, slowest.velocity or 0, figures.LEAST_VELOCITY_M_S, "m/s", kind.clause("33"), **details)


def _check_dew_point(
    firing: Firing, way: _Way, pipes: Sequence[Pipe], t_exit: float, load: str, sheet: Sheet
) -> dict[str, float]:
    """(31) and (42), with the gas at the outlet at two thirds of its temperature at full load."""
    air = flow.surroundings(firing, way.altitude_m, pipes, 1.0)
    last = flow.cool(firing, pipes, t_exit, air)[-1]
    full_c = last.t_out
    last.t_out *= figures.LEAST_LOAD_TEMPERATURE
    wall = march.outlet_wall(last, air)
    t_p = (
        figures.COOKER_DEW_POINT_C if firing.design.is_cooker else dew_point(firing.gas.vapour, air.pressure)
    )
    t_p += acid_rise(FUELS["wood"], 1) if way.acid else 0.0
    working = partial(exhibits.dew_point_working, full_c, last.t_out, air.t_outlet, wall)
    clause = firing.design.figures.clause("42")
    sheet.at_least(
        "tiled.dew_point", wall.t, 0.0 if way.wet else t_p, "°C", clause, load=load, working=working
    )
    return {"t_outlet": full_c, "t_wall_least_load": wall.t, "t_p": t_p}


def _check_outlet(case: Case, flue: Flue, sheet: Sheet) -> None:
    """(41) has no term for wind, so there must be none."""
    wind, clause = case.site.wind_pressure_pa if case.site else None, "EN 13384-1, 5.10.4"
    if wind is not None:
        sheet.holds("tiled.outlet", wind == 0, clause)
        if wind == 0 and flue.outlet and in_adverse_zone(flue, Sheet()).holds:
            sheet.ask("site.wind_pressure_pa", "tiled.wind_contradicted", INLAND_PA)
    elif (adverse := in_adverse_zone(flue, sheet)).holds is None:
        sheet.missing += adverse.unknown
        sheet.incomplete("tiled.outlet", "", clause)
    else:
        sheet.holds("tiled.outlet", not adverse.holds, clause)


def _inlet(case: Case, appliance: Appliance, design: Design, sheet: Sheet) -> tuple[float, float] | None:
    """Its area and ζ; None if a fixed pressure of the air supply stands for it."""
    air, kind = case.air_supply, design.figures
    fixed = air is not None and air.pressure_pa is not None and air.kind in (None, "fixed")
    if fixed and appliance.air_inlet_cm2 is None and appliance.air_inlet_zeta is None:
        return None
    asked = design.air_area_cm2(flow.OUTDOOR_C) or 0
    area = sheet.standard("appliance.air_inlet_cm2", appliance.air_inlet_cm2, asked, kind.clause("10"))
    return area / 1e4, sheet.standard(
        "appliance.air_inlet_zeta", appliance.air_inlet_zeta, figures.INLET_ZETA, "EN 15544"
    )


def _as_measured(firing: Firing, measured: Measured, length_m: float) -> Firing:
    """The gas was read at the end of the runs; its CO₂ gives the air ratio, and the output the burn rate."""
    design, kind = firing.design, firing.design.figures
    co2, t = measured_co2(FUELS["wood"], measured), measured.flue_gas_c
    if t is not None and t < _BURNING_C:
        co2 = t = None
    if t is not None and t >= kind.first_run_c:
        raise refuse("input.too_big", "measured.flue_gas_c", value=t, limit=kind.first_run_c - 1)
    scale = measured.output_kw / design.output_kw if measured.output_kw and design.output_kw else 1.0
    air_ratio = max(1.0, kind.air_ratio * kind.co2_percent / co2) if co2 else firing.air_ratio
    decay = firing.decay_per_m if t is None else log(kind.first_run_c / t) / length_m
    return Firing(design, firing.f_s, scale * firing.burn_rate_kg_h, air_ratio, decay)


def _predicted_draught(firing: Firing, way: _Way, pipes: Sequence[Pipe], measured: Measured) -> float | None:
    if measured.outdoor_c is None:
        return None
    t_exit = firing.temperature(sum(channel.length for channel in way.channels))
    passages = march.cool(pipes, firing.gas, t_exit, weather.on_the_day(way.altitude_m, measured.outdoor_c))
    p_h, p_r, p_u = flow.totals(flow.flue_rows(firing, passages, measured.outdoor_c))
    return p_h - p_r - p_u - (measured.room_underpressure_pa or 0)


def _refuse_uncovered(case: Case, appliance: Appliance, flue: Flue) -> None:
    uncovered = {
        "appliance.fuel": appliance.fuel not in (None, "wood"),
        "appliance.other_fuels": appliance.other_fuels,
        "flue.pressure": flue.pressure == "positive",
        "flue.secondary_air": flue.secondary_air,
        "flue.condensation_heat": flue.condensation_heat,
        "air_supply.kind": case.air_supply and case.air_supply.kind == "balanced",
    }
    for path, applies in uncovered.items():
        if applies:
            raise refuse("tiled.uncovered", path)
