"""England: Approved Document J (2010), diagrams 17 and 18, for solid fuel."""

from collections.abc import Iterator
from math import inf

from shared_core.methods.rules.countries.england_readings import judge_readings
from shared_core.methods.rules.place import (
    PATH,
    Place,
    above,
    demand_above,
    if_surely_soft,
    need_list,
    note_structures,
)
from shared_core.methods.rules.plant import Plant
from shared_core.methods.rules.requirements import Demand, Practice, Ruling, Source
from shared_core.text import Message

__all__ = ["PRACTICE", "judge_outlet", "judge_readings"]

SOURCE = Source("Approved Document J, diagram 17", "summary")
UP_TO_KW = 50
NEAR_RIDGE_M = 0.6
ABOVE_RIDGE_M = 0.6
BESIDE_ROOF_M = 2.3
ABOVE_ROOF_M = 1.0
RADIUS_M = 2.3
ABOVE_OPENING_M = 1.0
ABOVE_BUILDING_M = 0.6
THATCH = Source("Approved Document J, diagram 18", "summary")
ABOVE_THATCH_M = 1.8
_JUST_ABOVE_M = 0.01

PRACTICE = Practice(bare_pipe_diameters=3, flexible_only_in_masonry="Approved Document J, 1.40")
"""The three diameters are as British installers' guides give them."""


def judge_outlet(place: Place, plant: Plant, ruling: Ruling) -> None:
    if not plant.burns_solid:
        ruling.leave("rules.outlet", "rules.england.solid_fuel_only")
        return
    if (plant.output_kw or 0) > UP_TO_KW:
        ruling.leave("rules.england.large_plant", "rules.england.small_only", limit=UP_TO_KW)
    _clear_of_roof(place, ruling)
    demand_above(ruling, _above_openings(place))
    need_list(ruling, place, "openings", "rules.outlet_above_opening", SOURCE)
    id, demands = "rules.outlet_above_structure", []
    for obstacle, structure in zip(place.structures(), place.outlet.structures or (), strict=True):
        least = ABOVE_OPENING_M if structure.kind in ("dormer", None) else ABOVE_BUILDING_M
        demands.append(above(id, SOURCE, obstacle, least, RADIUS_M))
    demand_above(ruling, demands)
    note_structures(ruling, place, RADIUS_M)
    id = "rules.outlet_above_neighbour"
    demand_above(ruling, (above(id, SOURCE, x, ABOVE_BUILDING_M, RADIUS_M) for x in place.neighbours()))
    need_list(ruling, place, "neighbours", id, SOURCE)
    _over_thatch(place, ruling)


def _over_thatch(place: Place, ruling: Ruling) -> None:
    id, path = "rules.outlet_above_soft_roof", f"{PATH}.soft_roof"
    if place.outlet.soft_roof is None:
        ruling.skip(id, "rules.taken_as_hard", path)
    if not place.outlet.soft_roof:
        return
    ruling.warnings.append(Message("rules.england.thatch", path=path))
    roof = place.over_roof(id, THATCH, ABOVE_THATCH_M)
    ridge = place.over_ridge("rules.outlet_above_thatched_ridge", THATCH, ABOVE_RIDGE_M)
    beside = place.beside_roof(ridge.id, THATCH, BESIDE_ROOF_M)
    if_surely_soft(place, (roof, ridge, beside))
    ruling.demand(roof)
    ruling.either([ridge], *([] if place.is_flat or (place.above_ridge or 0) >= 0 else [[beside]]))


def _clear_of_roof(place: Place, ruling: Ruling) -> None:
    over_roof = place.over_roof("rules.outlet_above_roof", SOURCE, ABOVE_ROOF_M)
    if place.is_flat:
        ruling.demand(over_roof)
        return
    beside = place.ridge_distance
    ridge = place.over_ridge("rules.outlet_above_ridge", SOURCE, ABOVE_RIDGE_M)
    if beside is None or place.pitch is None:
        # So high an outlet is lawful anywhere on any roof.
        ridge.limit = ABOVE_RIDGE_M if beside is not None and beside <= NEAR_RIDGE_M else -inf
        ridge.at_worst = ABOVE_ROOF_M if place.pitch is None and place.form is None else ABOVE_RIDGE_M
        ridge.unknown = place.lacks("above_ridge_m", "ridge_distance_m", "roof_pitch_deg")
        ruling.demand(ridge)
    elif beside <= NEAR_RIDGE_M:
        ruling.demand(ridge)
    else:
        # Above the ridge no roof is beside the outlet.
        ridge.limit = 0.0 if beside >= BESIDE_ROOF_M else _JUST_ABOVE_M
        ruling.either(
            [place.beside_roof("rules.outlet_beside_roof", SOURCE, BESIDE_ROOF_M), over_roof], [ridge]
        )


def _above_openings(place: Place) -> Iterator[Demand | None]:
    """Those within the radius, and those up the slope from the chimney at any distance."""
    id = "rules.outlet_above_opening"
    for obstacle, opening in zip(place.openings(), place.outlet.openings or (), strict=True):
        if near := above(id, SOURCE, obstacle, ABOVE_OPENING_M, RADIUS_M):
            yield near
        if opening.up_the_slope is False or place.is_flat or (near and obstacle.distance_m is not None):
            continue
        demand = above(id, SOURCE, obstacle._replace(distance_m=0), ABOVE_OPENING_M, 0)
        if opening.up_the_slope:
            yield demand
        elif (
            demand
            and opening.kind not in ("window", "door")
            and _may_be_uphill(place, opening.below_outlet_m)
        ):
            demand.limit, demand.at_worst = -inf, ABOVE_OPENING_M
            demand.unknown = [*demand.unknown, f"{obstacle.path}.up_the_slope"]
            yield demand


def _may_be_uphill(place: Place, below_outlet: float | None) -> bool:
    """Whether an opening's top lies between the chimney's foot on the roof and the ridge."""
    if below_outlet is None or place.above_roof is None or place.above_ridge is None:
        return True
    return place.above_ridge <= below_outlet < place.above_roof
