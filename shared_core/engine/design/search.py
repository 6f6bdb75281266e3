"""The plainest build that works at a place, at its least height in whole lengths."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from math import ceil, floor, inf
from typing import Any, Protocol

from shared_core.case.paths import Data, value_at
from shared_core.engine.design.builds import Build, Manner, Market, tried, with_values
from shared_core.engine.design.outlet import HIGHEST_M, LEAST_OVER_ROOF_M, Outlets
from shared_core.engine.typical import MAKERS_CAPS_PA
from shared_core.results.result import Check, Result, worst

_WORTH_A_SIZE_M = 0.5
"""A wider chimney is taken only if it may be this much lower."""
CURED_BY_HEIGHT = ("flue.draught", "flue.air_supply", "tiled.draught")
CURED_BY_WET = ("flue.wall_", "tiled.dew_point")
REGULATOR, _GROUPS = "flue.secondary_air.group", range(1, 7)
_MOST_DRAUGHT = "appliance.nominal.draught_max_pa"


class Way(Protocol):
    """Where one build would go. Heights are in the model's coordinates."""

    @property
    def build(self) -> Build:
        """As it can be built there."""

    @property
    def foot_m(self) -> float:
        """Where the chimney's first length begins."""

    @property
    def roof_m(self) -> float: ...

    @property
    def tops_m(self) -> tuple[float, float]:
        """The lowest and the highest at which it can end."""

    def outlet(self, top_m: float) -> Data: ...

    def sections(self, top_m: float) -> tuple[list[Data], list[Data]]:
        """Of the connector and of the chimney."""


@dataclass(frozen=True)
class Design:
    build: Build
    way: Way
    lengths: int
    result: Result
    works: bool
    """If not, this is the trial that came nearest."""
    is_windy: bool = False
    """No rule set says what is lawful, and no height takes the outlet out of the wind."""

    @property
    def top_m(self) -> float:
        return self.way.foot_m + self.lengths * self.build.chimney.length_m

    @property
    def in_the_way(self) -> list[Check]:
        return [check for check in _of_the_flue(self.result) if check.status == "fail"]


def _of_the_flue(result: Result) -> list[Check]:
    """The checks that another build or height could change. No flue mends the room or the hearth."""
    return [
        c for c in result.checks if not c.id.startswith("approval.") or c.id.startswith("approval.route.")
    ]


def _works(result: Result) -> bool:
    return worst(check.status for check in _of_the_flue(result)) == "pass"


Suiting = Callable[[Result], Mapping[str, Any]]
"""What of the appliance follows its flue, by path."""


def outlets_for(market: Market) -> Outlets:
    brief = market.brief
    return Outlets(market.probe, value_at(brief, "site.rules"), value_at(brief, "flue.outlet") or {})


def design(
    market: Market,
    way_of: Callable[[Build], Way | None],
    manner: Manner = "on_top",
    suit: Suiting | None = None,
) -> Design | None:
    """None if no build has a way."""
    brief, failures = market.brief, list[Design]()
    outlets = outlets_for(market)
    seen: set[Build] = set()
    # A narrower one may draw better, but is no way past a rafter.
    narrower = (row for row in market.rows(manner, is_narrower=True) if failures)
    for row in chain(market.rows(manner), narrower):
        is_too_cold = any(c.id.startswith(CURED_BY_WET) for found in failures for c in found.in_the_way)
        if row[0].wet and any(not found.build.wet for found in failures) and not is_too_cold:
            continue
        best: Design | None = None
        earlier = len(failures)
        for way in filter(None, map(way_of, row)):
            if way.build in seen:
                continue
            seen.add(way.build)
            if (least := _least(brief, way, outlets, suit)) is None:
                break
            found, is_lowest = _with_condensation_heat(market, least[0]), least[1]
            if not (found.works or found.in_the_way):
                return best or found  # Something is not known, which no other build would mend.
            if not found.works:
                failures.append(found)
            elif best is None or found.top_m <= best.top_m - _WORTH_A_SIZE_M + 1e-6:
                best = found
            if best and (is_lowest or not found.works):
                break
        if best:
            return _within_usual_caps(market, best)
        strong = (f for f in failures[earlier:] if {c.id for c in f.in_the_way} == {"flue.draught_max"})
        if (first := next(strong, None)) and (best := _regulated(market, brief, first)):
            return best
    return min(failures, key=_badness, default=None)


def _least(brief: Data, way: Way, outlets: Outlets, suit: Suiting | None) -> tuple[Design, bool] | None:
    """With whether law and wind decide its height, so that no other build could be lower.

    None if it cannot be built as high as they ask.
    """
    build, length = way.build, way.build.chimney.length_m

    def lengths_to(height: float) -> int:
        return ceil((height - way.foot_m) / length - 1e-6)

    @cache
    def trial(lengths: int) -> Design:
        top = way.foot_m + lengths * length
        suited, result = build, tried(brief, build, *way.sections(top), way.outlet(top))
        if suit and (values := suit(result)):
            suited = replace(build, extras={**build.extras, **values})
            result = tried(brief, suited, *way.sections(top), way.outlet(top))
        works = _works(result)
        return Design(suited, way, lengths, result, works, windless is None and not outlets.rules)

    lawful = outlets.lawful_m(way.outlet, way.roof_m) or way.roof_m + LEAST_OVER_ROOF_M
    windless = outlets.windless_m(way.outlet, lawful)
    fewest, most = lengths_to(way.tops_m[0]), floor((way.tops_m[1] - way.foot_m) / length + 1e-6)
    if lengths_to(lawful if outlets.rules or windless is None else windless) > most:
        return None
    first = max(fewest, min(most, lengths_to(lawful if windless is None else windless)))
    ridge = lawful - way.outlet(lawful)["above_ridge_m"]
    last = max(first, min(most, lengths_to(ridge + HIGHEST_M)))
    lengths = first
    if _is_too_low(trial(first)):
        taller = range(first + 1, last)
        is_hopeless = _is_too_low(trial(last))
        lengths = (
            last
            if is_hopeless
            else first + 1 + bisect_left(taller, True, key=lambda n: not _is_too_low(trial(n)))
        )
    # With no rule to go by, only an outlet out of the wind is sound.
    lowest = max(fewest, lengths_to(lawful)) if outlets.rules else first
    while lengths > lowest and trial(lengths).works and trial(lengths - 1).works:
        lengths -= 1
    return trial(lengths), lengths <= first


def _is_too_low(found: Design) -> bool:
    is_doubted = any(check.id == "approval.route.height" for check in found.result.checks)
    return is_doubted or any(
        c.id in CURED_BY_HEIGHT or c.id.startswith("rules.outlet") for c in found.in_the_way
    )


def _again(brief: Data, found: Design, build: Build) -> Design:
    result = tried(brief, build, *found.way.sections(found.top_m), found.way.outlet(found.top_m))
    return replace(found, build=build, result=result, works=_works(result))


def _with_condensation_heat(market: Market, found: Design) -> Design:
    """Where the boiler's return is given for it, or only that keeps the outlet free of ice (clause 8)."""
    is_open = found.build.wet and market.appliance.condensing and market.flue.condensation_heat is None
    is_wanted = value_at(market.brief, "appliance.nominal.return_c") is not None
    if not (is_open and (is_wanted or any(check.id.startswith(CURED_BY_WET) for check in found.in_the_way))):
        return found
    extras = {**found.build.extras, "flue.condensation_heat": True}
    trial = _again(market.brief, found, replace(found.build, extras=extras))
    return trial if trial.works else found


def _regulated(market: Market, brief: Data, found: Design) -> Design | None:
    """With the smallest draught regulator that makes it work, in the connector's first length."""
    first = found.way.sections(found.top_m)[0][0]["length_m"]
    extras = {**found.build.extras, "flue.secondary_air.distance_m": round(first / 2, 3)}
    for group in _GROUPS if market.may_be_regulated else ():
        trial = _again(brief, found, replace(found.build, extras=extras | {REGULATOR: group}))
        if trial.works:
            return trial
    return None


def _within_usual_caps(market: Market, found: Design) -> Design:
    """A class has no greatest draught, so it is held to the most that any maker allows."""
    if not found.result.rests_on_class or value_at(market.brief, _MOST_DRAUGHT) is not None:
        return found
    capped = with_values(
        market.brief | {"flue": market.brief.get("flue") or {}}, {_MOST_DRAUGHT: MAKERS_CAPS_PA[1]}
    )
    regulated = None if _again(capped, found, found.build).works else _regulated(market, capped, found)
    return _again(market.brief, found, regulated.build) if regulated else found


def _badness(found: Design) -> tuple[int, float]:
    """Few checks fail, and those by little."""
    shares = (-(c.margin or 0) / (abs(c.limit or 0) + 1) for c in found.in_the_way)
    return len(found.in_the_way), round(max(shares, default=inf), 1)
