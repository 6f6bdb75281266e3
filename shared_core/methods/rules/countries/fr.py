"""France: the arrêté of 22 October 1969, for flues with natural draught."""

from collections.abc import Sequence
from math import inf

from shared_core.methods.rules.place import (
    PATH,
    Obstacle,
    Place,
    above,
    demand_above,
    need_list,
    note_structures,
)
from shared_core.methods.rules.plant import Plant
from shared_core.methods.rules.requirements import Demand, Practice, Ruling, Source
from shared_core.results.exhibits import step

NEARBY = Source("Arrêté du 22 octobre 1969, art. 18", "quoted")
ABOVE_M = 0.4
RADIUS_M = 8.0

SHALLOW = Source("Arrêté du 22 octobre 1969, art. 18", "summary")
SHALLOW_BELOW_DEG = 15.0
ABOVE_SHALLOW_ROOF_M = 1.2
LOW_PARAPET_M, ABOVE_PARAPET_M = 0.2, 1.0

ZONE_2 = Source("Avis technique, zone 2", "summary")

PRACTICE = Practice(bare_pipe_diameters=3)
"""As the trade quotes NF DTU 24.1."""


def judge_outlet(place: Place, plant: Plant, ruling: Ruling) -> None:
    if plant.pressurised:
        ruling.leave("rules.outlet", "rules.fr.natural_draught_only")
        return
    _by_article_18(place, plant, ruling)
    if plant.is_sealed_pellet_stove and any(demand.status == "fail" for demand in ruling.demands):
        _in_zone_2(place, ruling)


def _by_article_18(place: Place, plant: Plant, ruling: Ruling) -> None:
    things = {
        "rules.outlet_above_structure": list(place.structures()),
        "rules.outlet_above_opening": list(place.openings()),
        "rules.outlet_above_neighbour": list(place.neighbours()),
    }
    is_level_enough = plant.has_cowl and _tops_all(place, [x for listed in things.values() for x in listed])
    least = 0.0 if is_level_enough else ABOVE_M
    ruling.demand(_over_ridge(place, least))
    if place.pitch is None or place.pitch < SHALLOW_BELOW_DEG or place.is_flat:
        _over_shallow_roof(place, ruling)
    for id, listed in things.items():
        demand_above(ruling, (above(id, NEARBY, x, least, RADIUS_M, edge_counts=False) for x in listed))
    need_list(ruling, place, "neighbours", "rules.outlet_above_neighbour", NEARBY)
    note_structures(ruling, place, RADIUS_M)
    if place.outlet.soft_roof:
        ruling.leave("rules.outlet_above_soft_roof", "rules.skip.not_covered")


def _tops_all(place: Place, things: Sequence[Obstacle]) -> bool:
    """Whether the roof is steep and nothing near is higher than its ridge, so that a cowl may end there."""
    ridge = place.above_ridge
    near = (thing for thing in things if (thing.distance_m or 0) < RADIUS_M)
    is_steep = (place.pitch or 0) > SHALLOW_BELOW_DEG and not place.is_flat
    return (
        is_steep
        and ridge is not None
        and all(thing.below_outlet_m is not None and thing.below_outlet_m >= ridge for thing in near)
    )


def _over_ridge(place: Place, least: float) -> Demand:
    """Of a ridge beyond the radius, only the slope within it counts."""
    beyond = max((place.ridge_distance or 0) - RADIUS_M, 0.0)
    limit = min(least, ABOVE_M - beyond * place.slope)
    ridge = place.over_ridge("rules.outlet_above_ridge", NEARBY, limit)
    if beyond and place.pitch is None:
        ridge.limit, ridge.at_worst = -inf, ABOVE_M
    elif limit < least:
        terms = {"a": place.ridge_distance or 0, "α": place.pitch or 0}
        formula = f"{ABOVE_M} − ({{a}} − {RADIUS_M:g}) · tan({{α}}°)"
        ridge.working = lambda: [*place.ridge_steps(), step("H_min", formula, terms, ridge.limit, "m", "")]
    return ridge


def _over_shallow_roof(place: Place, ruling: Ruling) -> None:
    parapet = place.outlet.parapet_m
    demands = [place.over_roof("rules.outlet_above_roof", SHALLOW, ABOVE_SHALLOW_ROOF_M)]
    if parapet is None and (place.is_flat or place.pitch is not None):
        ruling.skip("rules.outlet_above_parapet", "rules.fr.no_parapet", f"{PATH}.parapet_m")
    elif parapet is not None and parapet > LOW_PARAPET_M:
        demands.append(place.over_roof("rules.outlet_above_parapet", NEARBY, parapet + ABOVE_PARAPET_M))
    for demand in demands:
        if place.pitch is None:
            demand.value = place.above_ridge if demand.value is None else demand.value
            demand.limit, demand.at_worst = -inf, demand.limit
            demand.unknown = [*demand.unknown, *place.lacks("roof_pitch_deg")]
        ruling.demand(demand)


def _in_zone_2(place: Place, ruling: Ruling) -> None:
    """Only the product's approval says whether it may end lower, and how far from what."""
    is_approved = place.outlet.approved_for_zone_2
    if is_approved is False:
        return
    unknown = [f"{PATH}.approved_for_zone_2"]
    approval = Demand("rules.outlet_zone_2", ZONE_2, 0.0 if is_approved else None, 0.0, unknown, gain=0.0)
    approval.is_yes_or_no = True
    ruling.demands, ruling.unknown = [approval], [] if is_approved else unknown
    if is_approved:
        ruling.rise_m = 0.0
        ruling.leave("rules.fr.zone_2_distances", "rules.fr.by_the_approval")
