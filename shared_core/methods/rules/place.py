"""The outlet's place in the terms that rules use, and the demands that several countries share."""

from collections.abc import Iterable, Iterator
from functools import partial
from math import cos, inf, radians, tan
from typing import NamedTuple

from shared_core.case.tables.outlet import Outlet
from shared_core.methods.rules.requirements import Demand, Ruling, Source
from shared_core.physics.outlet import above_ridge, above_roof, roof_pitch
from shared_core.results.exhibits import Label, Step, step
from shared_core.text import Message

PATH = "flue.outlet"
_FLAT_DEG = 5.0
"""A roof with less fall than this is flat whatever its form. Our own figure."""


class Obstacle(NamedTuple):
    """An opening, structure or neighbour. `height_key` names its own key for `below_outlet_m`."""

    path: str
    height_key: str
    name: str | None
    distance_m: float | None
    below_outlet_m: float | None

    @property
    def label(self) -> Label:
        _, _, kind, position = self.path.split(".")
        return self.name or Message(f"rules.numbered.{kind}", number=int(position) + 1)


class Place:
    """Lengths are in metres. What the outlet's table leaves out is worked out from the rest if it can be."""

    def __init__(self, outlet: Outlet) -> None:
        self.outlet = outlet
        self.form = outlet.roof_form
        self.is_irregular = self.form == "other" or bool(outlet.irregular_roof)
        """The roof does not fall in one plane from the ridge to the eaves, whatever form it counts as."""
        self.pitch = roof_pitch(outlet)
        self.above_ridge = above_ridge(outlet)
        self.above_roof = above_roof(outlet)
        self.slope = tan(radians(self.pitch or 0))
        self.is_flat = self.form == "flat" or (self.pitch is not None and self.pitch < _FLAT_DEG)
        beside = outlet.ridge_distance_m
        self.ridge_distance = 0.0 if beside is None and (self.form == "flat" or self.pitch == 0) else beside

    @property
    def eaves_distance(self) -> float | None:
        if (given := self.outlet.eaves_distance_m) is not None:
            return given
        height = self.outlet.roof_height_m
        is_plane = self.form not in ("mansard", "flat") and not self.is_irregular
        if not (height and self.slope and is_plane) or self.ridge_distance is None:
            return None
        return max(height / self.slope - self.ridge_distance, 0.0)

    @property
    def run(self) -> float | None:
        """From the ridge to the eaves on the outlet's side, horizontally."""
        eaves = self.eaves_distance
        return None if eaves is None or self.ridge_distance is None else self.ridge_distance + eaves

    @property
    def fall(self) -> float:
        """From the ridge down to the roof under the outlet."""
        if self.above_roof is None or self.above_ridge is None:
            return (self.ridge_distance or 0) * self.slope
        return max(self.above_roof - self.above_ridge, 0.0)

    def lacks(self, *keys: str) -> list[str]:
        """The paths of those keys that are neither given nor worked out."""
        known = {
            "above_ridge_m": self.above_ridge,
            "ridge_distance_m": self.ridge_distance,
            "roof_pitch_deg": self.pitch,
        }
        return [f"{PATH}.{key}" for key in keys if (known[key] if key in known else self._other(key)) is None]

    def _other(self, key: str) -> object:
        return self.eaves_distance if key == "eaves_distance_m" else getattr(self.outlet, key)

    def ridge_steps(self) -> list[Step]:
        """The working of H_F, the height above the ridge."""
        return self._height_steps("H_F", self.above_ridge, self.outlet.above_ridge_m, "{H_D} − ")

    def roof_steps(self) -> list[Step]:
        """The working of H_D, the height above the roof."""
        return self._height_steps("H_D", self.above_roof, self.outlet.above_roof_m, "{H_F} + ")

    def _height_steps(self, symbol: str, value: float | None, given: float | None, other: str) -> list[Step]:
        if value is None:
            return []
        outlet, beside = self.outlet, self.ridge_distance or 0.0
        terms = {"H_F": self.above_ridge or 0.0, "H_D": self.above_roof or 0.0, "a": beside}
        terms["α"], fall = self.pitch or 0.0, "{a} · tan({α}°)"
        if self.form == "mansard" and outlet.upper_pitch_deg is not None and outlet.upper_width_m:
            terms |= {"a_o": min(beside, outlet.upper_width_m / 2), "α_o": outlet.upper_pitch_deg}
            terms["α_u"] = outlet.lower_pitch_deg or terms["α"]
            fall = "({a_o} · tan({α_o}°) + ({a} − {a_o}) · tan({α_u}°))"
        return [step(symbol, other + fall if given is None else "", terms, value, "m", "")]

    def _across_steps(self, symbol: str, formula: str, value: float | None) -> list[Step]:
        terms = {"H_D": self.above_roof or 0.0, "α": self.pitch or 0.0}
        return [*(self.roof_steps() if formula else ()), step(symbol, formula, terms, value or 0.0, "m", "")]

    def over_ridge(self, id: str, source: Source, least: float) -> Demand:
        return Demand(
            id, source, self.above_ridge, least, self.lacks("above_ridge_m"), working=self.ridge_steps
        )

    def over_roof(self, id: str, source: Source, least: float) -> Demand:
        """Straight down to the roof."""
        return Demand(
            id, source, self.above_roof, least, self._for_roof(self.above_roof), working=self.roof_steps
        )

    def from_roof(self, id: str, source: Source, least: float) -> Demand:
        """At a right angle to the roof."""
        share = cos(radians(self.pitch or 0))
        value = None if self.above_roof is None or self.pitch is None else self.above_roof * share
        working = partial(self._across_steps, "d_D", "{H_D} · cos({α}°)", value)
        return Demand(id, source, value, least, self._for_roof(value), gain=share, working=working)

    def beside_roof(self, id: str, source: Source, least: float) -> Demand:
        """Horizontally to the roof's plane, which must have a slope."""
        value = self.outlet.roof_distance_m
        if not value and self.above_roof is not None and self.slope:
            derived = self.above_roof / self.slope
            value = derived if value is None else min(derived, 0.0)
        gain = 1 / self.slope if self.slope else 0.0
        formula = "" if value == self.outlet.roof_distance_m else "{H_D} / tan({α}°)"
        working = partial(self._across_steps, "a_D", formula, value)
        return Demand(id, source, value, least, self._for_roof(value), gain=gain, working=working)

    def _for_roof(self, value: float | None) -> list[str]:
        if value is not None:
            return []
        if self.above_roof is not None:
            return self.lacks("roof_pitch_deg")
        return self.lacks("above_ridge_m", "ridge_distance_m", "roof_pitch_deg")

    def openings(self) -> Iterator[Obstacle]:
        for n, entry in enumerate(self.outlet.openings or ()):
            path = f"{PATH}.openings.{n}"
            yield Obstacle(path, "below_outlet_m", entry.name, entry.distance_m, entry.below_outlet_m)

    def structures(self) -> Iterator[Obstacle]:
        for n, entry in enumerate(self.outlet.structures or ()):
            path = f"{PATH}.structures.{n}"
            yield Obstacle(path, "below_outlet_m", entry.name, entry.distance_m, entry.below_outlet_m)

    def neighbours(self) -> Iterator[Obstacle]:
        for n, entry in enumerate(self.outlet.neighbours or ()):
            below = None if entry.above_outlet_m is None else 0.0 - entry.above_outlet_m
            yield Obstacle(f"{PATH}.neighbours.{n}", "above_outlet_m", entry.name, entry.distance_m, below)


def above(
    id: str, source: Source, obstacle: Obstacle, least: float, radius: float, *, edge_counts: bool = True
) -> Demand | None:
    """The height over its top; None if it lies beyond the radius."""
    distance = obstacle.distance_m
    if distance is not None and (distance > radius or (distance == radius and not edge_counts)):
        return None
    demand = Demand(id, source, obstacle.below_outlet_m, least, subject=obstacle.label)
    demand.working = partial(_obstacle_steps, obstacle, radius)
    if obstacle.below_outlet_m is None:
        demand.unknown = [f"{obstacle.path}.{obstacle.height_key}"]
    if distance is None:
        demand.limit, demand.at_worst = -inf, least
        demand.unknown = [*demand.unknown, f"{obstacle.path}.distance_m"]
    return demand


def _obstacle_steps(obstacle: Obstacle, radius: float) -> list[Step]:
    """A radius of 0 stands for any distance."""
    reach = {"e": obstacle.distance_m, "e_max": radius} if radius else {}
    figures = reach | {"ΔH": obstacle.below_outlet_m}
    return [step(symbol, "", {}, value, "m", "") for symbol, value in figures.items() if value is not None]


def demand_above(ruling: Ruling, demands: Iterable[Demand | None]) -> None:
    """Of many obstacles, one check shows the one that decides."""
    found = [demand for demand in demands if demand]
    if not found:
        return
    order = ("pass", "incomplete", "fail")
    worst = max(found, key=lambda demand: (order.index(demand.status), demand.rise_to(demand.sure_limit)))
    ruling.demand(worst)
    ruling.rise_m = max(ruling.rise_m, *(demand.rise_to(demand.sure_limit) for demand in found))
    ruling.unknown += [path for demand in found if demand.status == "incomplete" for path in demand.unknown]


def need_list(ruling: Ruling, place: Place, key: str, id: str, source: Source) -> None:
    """There is no pass until the case lists these things, or says that there are none."""
    if getattr(place.outlet, key) is None:
        ruling.demands.append(Demand(id, source, None, 0.0))
        ruling.unknown.append(f"{PATH}.{key}")


def note_structures(ruling: Ruling, place: Place, radius: float) -> None:
    """Most roofs have none, so their absence from the case is noted and not asked about."""
    if place.outlet.structures is None:
        ruling.skip(
            "rules.outlet_above_structure", "rules.skip.none_listed", f"{PATH}.structures", radius=radius
        )


def if_surely_soft(place: Place, demands: Iterable[Demand]) -> None:
    """Where a model only hints at a soft roof, they fail nothing before that is confirmed."""
    for demand in demands if "soft_roof" in (place.outlet.assumed or ()) else ():
        demand.limit, demand.at_worst = -inf, demand.limit
        demand.unknown = [*demand.unknown, f"{PATH}.soft_roof"]
