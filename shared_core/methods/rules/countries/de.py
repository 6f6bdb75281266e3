"""Germany: § 19 of the 1. BImSchV for solid fuel, and Lower Saxony's FeuVO for every fuel."""

from functools import partial
from math import ceil, inf

from shared_core.methods.rules.countries import de_eddy
from shared_core.methods.rules.countries.de_readings import judge_readings
from shared_core.methods.rules.place import (
    PATH,
    Place,
    above,
    demand_above,
    if_surely_soft,
    need_list,
    note_structures,
)
from shared_core.methods.rules.plant import OUTPUT, Plant
from shared_core.methods.rules.requirements import Demand, Practice, Ruling, Source, StoveDistances, Way
from shared_core.methods.rules.vdi import LEAST_PITCH_DEG, LEAST_SLOPE
from shared_core.results.exhibits import Step, step
from shared_core.text import Message

__all__ = ["judge_outlet", "judge_readings"]

NEW = Source("1. BImSchV § 19 (1)", "summary")
EXISTING = Source("1. BImSchV § 19 (2)", "summary")
FIRE_SAFETY = Source("FeuVO Niedersachsen § 9", "summary")
UP_TO_INPUT_KW = 1000

ABOVE_RIDGE_M = 0.4
FROM_ROOF_M = 1.0
BESIDE_STEEP_ROOF_M = 2.3
FROM_ROOF_FANNED_M = 0.4
FANNED_UP_TO_KW = 50

OPENINGS_STEP_KW = 50
OPENINGS_RADIUS_M = 15.0
OPENINGS_RADIUS_STEP_M = 2.0
OPENINGS_NEW = ((50, 1.0), (100, 2.0), (200, 3.0), (400, 4.0), (inf, 5.0))
"""The greatest output in kW, and the height above an opening up to it."""
OPENINGS_NEW_RADIUS_M = 50.0
OPENINGS_EXISTING_M = 1.0
OPENINGS_EXISTING_RADIUS_M = 40.0
OPENINGS_IN_LAW_KW = 200

NEARBY_RADIUS_M = 1.5
ABOVE_NEARBY_M = 1.0
ABOVE_SOFT_ROOF_M = 0.8
AT_RIDGE_M = 0.5
"""Our own figure: a stack whose axis is this near stands at the ridge."""
_NARROWEST_RUN_M = 2.0
"""No house is narrower than twice this. Our own figure."""

PRACTICE = Practice(
    takes_v2_for_dry_solid_fuel=True,  # As the trade quotes DIN V 18160-1.
    stove_distances=StoveDistances(Source("SächsFeuVO § 4 (7)", "text"), ((inf, 400.0),)),
)


def judge_outlet(place: Place, plant: Plant, ruling: Ruling) -> None:
    by_vdi = de_eddy.above_own_roof(place, plant, ruling)
    if not plant.burns_solid:
        is_small = plant.room_sealed and plant.fanned and (plant.output_kw or inf) <= FANNED_UP_TO_KW
        least = FROM_ROOF_FANNED_M if is_small else FROM_ROOF_M
        _ridge_or_roof(place, place.from_roof("rules.outlet_height", FIRE_SAFETY, least), ruling)
    elif not plant.existing:
        _new_plant(place, plant, by_vdi, ruling)
    elif (place.pitch or 0) > LEAST_PITCH_DEG:
        _ridge_or_roof(place, place.beside_roof("rules.outlet_height", EXISTING, BESIDE_STEEP_ROOF_M), ruling)
    else:
        _ridge_or_roof(place, place.from_roof("rules.outlet_height", EXISTING, FROM_ROOF_M), ruling)
    if plant.burns_solid:
        _above_openings(place, plant, ruling)
        _on_soft_roof(place, ruling)
    else:
        id = "rules.outlet_above_opening"
        demand_above(
            ruling, (above(id, FIRE_SAFETY, x, ABOVE_NEARBY_M, NEARBY_RADIUS_M) for x in place.openings())
        )
        if place.outlet.openings is None:
            ruling.skip(id, "rules.skip.none_listed", f"{PATH}.openings", radius=NEARBY_RADIUS_M)
    id = "rules.outlet_above_structure"
    demand_above(
        ruling, (above(id, FIRE_SAFETY, x, ABOVE_NEARBY_M, NEARBY_RADIUS_M) for x in place.structures())
    )
    note_structures(ruling, place, NEARBY_RADIUS_M)
    if (plant.greatest_input_kw or 0) >= UP_TO_INPUT_KW:
        ruling.leave("rules.de.large_plant", "rules.de.from_one_megawatt")


def _ridge_or_roof(place: Place, roof: Demand, ruling: Ruling) -> None:
    """Either distance will do; the check shows the one with the greater margin."""
    ways = [place.over_ridge(roof.id, roof.source, ABOVE_RIDGE_M), roof]
    ways.sort(key=lambda way: inf if way.value is None else way.limit - way.value)
    ruling.either(*([way] for way in ways))


def _new_plant(place: Place, plant: Plant, by_vdi: Demand, ruling: Ruling) -> None:
    near_ridge = _near_ridge(place, ruling)
    status = ruling.either(near_ridge, [by_vdi]) if near_ridge else ruling.either([by_vdi])
    if status == "fail":
        ruling.warnings.append(Message("rules.de.hardship"))
    elif by_vdi in ruling.demands:
        de_eddy.doubt_roof(place, ruling)
    de_eddy.warn_of_neighbours(place, plant, ruling)


def _near_ridge(place: Place, ruling: Ruling) -> Way:
    """Empty on a flat roof, where VDI 3781-4 asks no more than a ridge in its middle would."""
    beside, eaves, run, pitch = place.ridge_distance, place.eaves_distance, place.run, place.pitch
    if place.form == "flat" or (
        pitch == 0 and (place.outlet.gable_width_m or (run or inf) < _NARROWEST_RUN_M)
    ):
        return []
    unknown = place.lacks("above_ridge_m", "ridge_distance_m", "roof_pitch_deg", "eaves_distance_m")
    height, at_worst, note = place.above_ridge, None, None
    terms = {"H_F": height or 0.0, "a": beside or 0.0, "a_T": eaves or 0.0}
    if height is not None and (pitch is None or pitch < LEAST_PITCH_DEG):
        # A flatter roof counts as if it rose from its eaves at the least pitch.
        if run is None or pitch is None:
            at_worst = inf
        else:
            run, terms["H_Dach"] = _side(place, run)
            terms["a_T"] = run - terms["a"]
            lift = max(run * LEAST_SLOPE - terms["H_Dach"], 0.0)
            height -= lift
            if round(lift, 2):
                ruling.values["notional_ridge_m"] = round(lift, 4)
                note = Message("rules.de.notional_ridge", by=lift)
    further = inf if beside is None else None

    def heights() -> list[Step]:
        formula = "{H_F} − max(({a} + {a_T}) · tan(20°) − {H_Dach}; 0)"
        raised = [step("H_F20", formula, terms, height or 0.0, "m", "")] if "H_Dach" in terms else []
        return [*place.ridge_steps(), *raised]

    over = partial(Demand, source=NEW, value=height, unknown=unknown, working=heights, note=note)
    return [
        over("rules.outlet_above_ridge", limit=ABOVE_RIDGE_M, at_worst=at_worst),
        over(
            "rules.outlet_over_ridge", limit=-inf if beside is None else beside, at_worst=at_worst or further
        ),
        Demand("rules.outlet_ridge_side", NEW, eaves, beside or 0.0, unknown, further, gain=0.0),
    ]


def _side(place: Place, run: float) -> tuple[float, float]:
    """How far the outlet's side of the roof reaches from the ridge, and by how much it falls."""
    height = place.outlet.roof_height_m or 0.0
    if place.form == "mansard" and height:
        return run, height
    if not place.is_irregular:
        return run, run * place.slope
    if place.is_flat and not place.ridge_distance:
        # All of a level roof is its top, so its ridge is taken to lie in the middle.
        run = max(run, (place.outlet.gable_width_m or 0) / 2)
    return run, max(height, run * place.slope)


def _above_openings(place: Place, plant: Plant, ruling: Ruling) -> None:
    id, source = "rules.outlet_above_opening", EXISTING if plant.existing else NEW
    need_list(ruling, place, "openings", id, source)
    output = plant.output_kw
    if output and output > OPENINGS_IN_LAW_KW and not plant.existing:
        source = de_eddy.SOURCE
    least, radius = _openings_limits(output or OPENINGS_STEP_KW, plant.existing)
    if output:
        demand_above(ruling, (above(id, source, x, least, radius) for x in place.openings()))
        return
    most, widest = _openings_limits(1e6, plant.existing)
    demands = []
    for opening in place.openings():
        if demand := above(id, source, opening, most, widest):
            is_near = opening.distance_m is not None and opening.distance_m <= radius
            demand.limit, demand.at_worst = least if is_near else -inf, most
            demand.unknown = [*demand.unknown, OUTPUT]
            demands.append(demand)
    demand_above(ruling, demands)


def _openings_limits(output_kw: float, existing: bool) -> tuple[float, float]:
    """The height above an opening, and the radius within which it holds."""
    radius = OPENINGS_RADIUS_M + OPENINGS_RADIUS_STEP_M * (ceil(output_kw / OPENINGS_STEP_KW) - 1)
    if existing:
        return OPENINGS_EXISTING_M, min(radius, OPENINGS_EXISTING_RADIUS_M)
    height = next(height for greatest, height in OPENINGS_NEW if output_kw <= greatest)
    return height, min(radius, OPENINGS_NEW_RADIUS_M)


def _on_soft_roof(place: Place, ruling: Ruling) -> None:
    id, is_soft = "rules.outlet_above_soft_roof", place.outlet.soft_roof
    if is_soft is None:
        ruling.skip(id, "rules.taken_as_hard", f"{PATH}.soft_roof")
    elif is_soft:
        beside = place.ridge_distance
        within = None if beside is None else AT_RIDGE_M - beside
        at_ridge = Demand(
            "rules.outlet_at_ridge", FIRE_SAFETY, within, 0.0, place.lacks("ridge_distance_m"), gain=0.0
        )
        at_ridge.is_yes_or_no = True
        demands = [place.over_ridge(id, FIRE_SAFETY, ABOVE_SOFT_ROOF_M), at_ridge]
        if_surely_soft(place, demands)
        ruling.demand(*demands)
