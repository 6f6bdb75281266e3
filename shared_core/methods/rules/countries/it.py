"""Italy: UNI 10683, for solid fuel on a pitched roof."""

from math import inf

from shared_core.methods.rules.countries.it_approval import UNI
from shared_core.methods.rules.place import Place
from shared_core.methods.rules.plant import Plant
from shared_core.methods.rules.requirements import Ruling

PITCHED_ABOVE_DEG = 10.0
FROM_ROOF_M = 1.3
ABOVE_RIDGE_M = 0.5
NEAR_M = 10.0
"""Makers ask for 1 m above what is this near."""
ABOVE_NEAR_M = 1.0


def judge_outlet(place: Place, plant: Plant, ruling: Ruling) -> None:
    is_flat = place.is_flat or (place.pitch is not None and place.pitch <= PITCHED_ABOVE_DEG)
    if not plant.burns_solid or (is_flat and not place.outlet.wall_terminal):
        ruling.leave("rules.outlet", "rules.it.pitched_only")
        return
    ridge = place.over_ridge("rules.outlet_height", UNI, ABOVE_RIDGE_M)
    if place.pitch is None:
        ridge.limit, ridge.at_worst, ridge.unknown = -inf, inf, place.lacks("above_ridge_m", "roof_pitch_deg")
    ruling.either([ridge], [place.from_roof(ridge.id, UNI, FROM_ROOF_M)])
    things = (*place.openings(), *place.structures(), *place.neighbours())
    if any((x.distance_m or 0) < NEAR_M and (x.below_outlet_m or 0) < ABOVE_NEAR_M for x in things):
        ruling.leave("rules.outlet_above_structure", "rules.skip.not_covered")
