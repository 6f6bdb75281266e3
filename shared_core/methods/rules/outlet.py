"""The outlet's place on the roof and above windows, against a country's limits."""

from collections.abc import Mapping
from math import cos, radians, tan
from typing import Any

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import Outlet
from shared_core.methods.rules.plant import Plant, Rules
from shared_core.physics.outlet import above_roof, outlet_now
from shared_core.results.sheet import Details, Sheet

Rule = Mapping[str, Any]
_DIGITS = 6


def check(flue: Flue, plant: Plant, rules: Rules, sheet: Sheet) -> None:
    outlet = outlet_now(flue)
    if outlet is None:
        sheet.warn("rules.no_outlet", "flue.outlet")
    elif plant.fuel is None:
        sheet.incomplete("rules.outlet_height", "m", rules["outlet_other"]["clause"])
        sheet.missing.append("appliance.fuel")
    elif not plant.burns_solid:
        rule = rules["outlet_other"]
        small = plant.room_sealed and plant.fanned and (plant.output_kw or 1e9) <= rule["fanned_up_to_kw"]
        _ridge_or_roof(
            outlet, rule, _from_roof(outlet), rule["from_roof_fanned_m" if small else "from_roof_m"], sheet
        )
    else:
        if not plant.existing:
            _near_ridge(outlet, rules["outlet_solid"], sheet)
        elif (outlet.roof_pitch_deg or 0) > (rule := rules["outlet_solid_existing"])["steep_deg"]:
            _ridge_or_roof(outlet, rule, _beside_roof(outlet), rule["beside_steep_roof_m"], sheet)
        else:
            _ridge_or_roof(outlet, rule, _from_roof(outlet), rule["from_roof_m"], sheet)
        _above_openings(outlet, plant, rules["openings"], sheet)


def _from_roof(outlet: Outlet) -> float | None:
    """At a right angle to it."""
    above, pitch = above_roof(outlet), outlet.roof_pitch_deg
    return None if above is None or pitch is None else above * cos(radians(pitch))


def _beside_roof(outlet: Outlet) -> float | None:
    above = above_roof(outlet)
    if outlet.roof_distance_m is not None or above is None:
        return outlet.roof_distance_m
    return above / tan(radians(outlet.roof_pitch_deg or 90))


def _ridge_or_roof(outlet: Outlet, rule: Rule, from_roof: float | None, least: float, sheet: Sheet) -> None:
    """Either distance will do; the check shows the one with the greater margin."""
    ways = [(outlet.above_ridge_m, rule["above_ridge_m"]), (from_roof, least)]
    known = [(round(value, _DIGITS), limit) for value, limit in ways if value is not None]
    best = max(known, key=lambda way: way[0] - way[1], default=None)
    if best and (best[0] >= best[1] or len(known) == len(ways)):
        sheet.at_least("rules.outlet_height", *best, "m", rule["clause"])
    else:
        _need(outlet, ("above_ridge_m", "ridge_distance_m", "roof_pitch_deg"), sheet)
        sheet.incomplete("rules.outlet_height", "m", rule["clause"])


def _near_ridge(outlet: Outlet, rule: Rule, sheet: Sheet) -> None:
    """A flatter roof counts as if it rose from its eaves at the least pitch."""
    clause = rule["clause"]
    above, beside, pitch, eaves = _need(
        outlet, ("above_ridge_m", "ridge_distance_m", "roof_pitch_deg", "eaves_distance_m"), sheet
    )
    if above is not None and (pitch is None or pitch < rule["least_pitch_deg"]):
        if beside is not None and eaves is not None and pitch is not None:
            above -= (beside + eaves) * (tan(radians(rule["least_pitch_deg"])) - tan(radians(pitch)))
        elif above >= rule["above_ridge_m"]:
            above = None
    comparisons = {
        "rules.outlet_above_ridge": (above, rule["above_ridge_m"]),
        "rules.outlet_over_ridge": (above, beside),
        "rules.ridge_side": (eaves, beside),
    }
    for id, (value, limit) in comparisons.items():
        if value is None or limit is None:
            sheet.incomplete(id, "m", clause)
        else:
            sheet.at_least(id, round(value, _DIGITS), limit, "m", clause)


def _above_openings(outlet: Outlet, plant: Plant, rule: Rule, sheet: Sheet) -> None:
    id, clause = "rules.outlet_above_opening", rule["clause"]
    if outlet.openings is None:
        sheet.warn("rules.no_openings", "flue.outlet.openings")
    if not outlet.openings:
        return
    output = sheet.need("appliance.nominal.output_kw", plant.output_kw)
    row = next((row for row in rule["limits"] if output is not None and output <= row[0]), None)
    if row is None:
        if output is not None:
            sheet.warn("rules.large_plant", "appliance.nominal.output_kw", limit=rule["limits"][-1][0])
        sheet.incomplete(id, "m", clause)
        return
    _, height, radius = row
    near = {n: opening for n, opening in enumerate(outlet.openings) if (opening.distance_m or 0) <= radius}
    unknown = [
        f"flue.outlet.openings.{n}.{'below_outlet_m' if opening.below_outlet_m is None else 'distance_m'}"
        for n, opening in near.items()
        if opening.below_outlet_m is None or (opening.distance_m is None and opening.below_outlet_m < height)
    ]
    if unknown:
        sheet.missing += unknown
        sheet.incomplete(id, "m", clause)
    elif near:
        highest = min(near.values(), key=lambda opening: opening.below_outlet_m or 0)
        details = Details(subject_label=highest.name)
        sheet.at_least(id, round(highest.below_outlet_m or 0, _DIGITS), height, "m", clause, **details)


def _need(outlet: Outlet, names: tuple[str, ...], sheet: Sheet) -> list[float | None]:
    return [sheet.need(f"flue.outlet.{name}", getattr(outlet, name)) for name in names]
