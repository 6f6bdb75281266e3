"""Judging a tiled stove or cooker, as designed and as measured."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import log
from typing import Any

from shared_core.base.errors import refuse
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.root import Case
from shared_core.methods.tiled import design as designs
from shared_core.methods.tiled import equations, figures, flow, sizes, stated
from shared_core.methods.tiled.conditions import FLOW_CHECKS, check_flow
from shared_core.methods.tiled.flow import Firing
from shared_core.methods.tiled.laying import fit
from shared_core.methods.tiled.leaflet import leaflet
from shared_core.methods.tiled.runs import read_runs
from shared_core.methods.tiled.way import Way, firing_of, way_of
from shared_core.physics.buildable import check_buildable
from shared_core.physics.ducts.lining import MASONRY_DOUBT
from shared_core.physics.ducts.pipes import Pipe, read_pipes, with_poorer_masonry
from shared_core.physics.equations.fuels import FUELS
from shared_core.physics.flow import march, weather
from shared_core.physics.flow.intake import read_intake
from shared_core.physics.flow.wind import INLAND_PA, in_adverse_zone
from shared_core.physics.readings import compare_draught, measured_co2
from shared_core.results.sheet import Sheet

_UNPLATED = 0.8
"""The efficiency at which a fire with no type plate is rated by its fuel: SächsFeuVO § 2 (1)."""
_SAME_LEVEL_M = 0.02
_BURNING_C = 30.0
"""Cooler gas comes from no fire, and says nothing of the runs."""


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
    if channels and kind is figures.STOVE:
        sizes.check_run_shapes(channels, sheet)
    twice_m = (
        fit.check(appliance, channels, pipes[0] if pipes else None, sheet) if channels and height_m else 0.0
    )
    firing = firing_of(design) if design else None
    if not (design and firing and channels and length_m) or altitude_m is None:
        for name, unit, equation in (("efficiency", "%", "24"), ("run_velocity", "m/s", "33"), *FLOW_CHECKS):
            sheet.incomplete(f"tiled.{name}", unit, kind.clause(equation), load="nominal")
        return
    way = way_of(case, design, height_m, channels, pipes, intake, sheet)
    values = sheet.values["stove"]
    if not design.is_cooker:
        values["firing_kw"] = equations.output_kw(design.fuel_kg, _UNPLATED, 1 / kind.burn_rate_per_h)
    values |= check_flow(firing, way, "nominal", sheet)
    if design.is_cooker:  # (6) takes 80 %, which only long runs reach.
        values["output_kw"] = equations.output_kw(
            design.fuel_kg, values["efficiency"] / 100, figures.COOKER_PERIOD_H
        )
    if design.period_h:
        sheet.hand_out(partial(leaflet, design, values))
    _ask_if_drawn_twice(appliance, twice_m, values, sheet)
    _warn_of_masonry(firing, way, sheet)
    if appliance.nominal:
        stated.check_data_sheet(appliance.nominal, kind, sheet.values["stove"], sheet)
    if measured := case.measured:
        found = _as_measured(firing, measured, length_m)
        if found != firing:
            sheet.values.setdefault("measured", {}).update(check_flow(found, way, "measured", sheet))
        if way.pipes:
            compare_draught(_predicted_draught(found, way, way.pipes, measured), measured, sheet)


def _ask_if_drawn_twice(appliance: Appliance, twice_m: float, values: dict[str, Any], sheet: Sheet) -> None:
    """Runs that end a little above the spigot pass only if the draught holds without that height."""
    if twice_m < _SAME_LEVEL_M or "sum_p_h" not in values:
        return
    rising = (row for row in values["runs"] if row["part"] in ("connector", "chimney") and row["rise"])
    per_metre = next((row["p_h"] / row["rise"] for row in rising), 0.0)
    if 0 <= values["sum_p_h"] - values["sum_p_r"] - values["sum_p_u"] < twice_m * per_metre:
        example = round((appliance.outlet_height_m or 0) + twice_m, 2)
        sheet.ask("appliance.outlet_height_m", "tiled.ends_above_spigot", example, excess=twice_m)


def _warn_of_masonry(firing: Firing, way: Way, sheet: Sheet) -> None:
    """Of a pass that holds only by this edition's Table B.5."""
    poorer = with_poorer_masonry(way.pipes) if way.pipes else None
    if poorer is None or any(check.status != "pass" for check in sheet.checks):
        return
    again = Sheet()
    check_flow(firing, replace(way, pipes=poorer), "nominal", again)
    if any(check.status == "fail" for check in again.checks):
        sheet.warn("flue.masonry_decides", factor=MASONRY_DOUBT)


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


def _predicted_draught(firing: Firing, way: Way, pipes: Sequence[Pipe], measured: Measured) -> float | None:
    if measured.outdoor_c is None:
        return None
    t_exit = firing.temperature(way.run_length_m)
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
