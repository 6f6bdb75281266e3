"""Austria: guideline 3 of the OIB on windows. Its heights above the roof are not at hand."""

from collections.abc import Iterator
from math import inf

from shared_core.methods.rules.place import Place, above, demand_above, need_list
from shared_core.methods.rules.plant import Plant
from shared_core.methods.rules.requirements import Demand, Ruling, Source

SOURCE = Source("OIB 3, 5.1.3", "summary")
ABOVE_LINTEL_M = 3.0
RADIUS_M = 10.0


def judge_outlet(place: Place, plant: Plant, ruling: Ruling) -> None:
    demand_above(ruling, _above_windows(place))
    need_list(ruling, place, "openings", "rules.outlet_above_opening", SOURCE)
    ruling.leave("rules.outlet", "rules.at.no_heights")


def _above_windows(place: Place) -> Iterator[Demand | None]:
    """Those in front of which the outlet stands."""
    for obstacle, opening in zip(place.openings(), place.outlet.openings or (), strict=True):
        if opening.faces_outlet is False or opening.kind == "air_inlet":
            continue
        demand = above("rules.outlet_above_opening", SOURCE, obstacle, ABOVE_LINTEL_M, RADIUS_M)
        if demand and opening.faces_outlet is None:
            demand.limit, demand.at_worst = -inf, ABOVE_LINTEL_M
            demand.unknown = [*demand.unknown, f"{obstacle.path}.faces_outlet"]
        yield demand
