"""The plainest build that works at a place, at its least height in whole lengths."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from math import ceil, inf
from typing import Any, Protocol

from shared_core.case.paths import Data, value_at
from shared_core.engine.advice import advise
from shared_core.engine.design.builds import Build, Market, tried
from shared_core.engine.design.outlet import HIGHEST_M, LEAST_OVER_ROOF_M, Outlets
from shared_core.results.result import Check, Result, worst

_WORTH_A_SIZE_M = 0.5
"""A wider chimney is taken only if it may be this much lower."""
_CURED_BY_HEIGHT = ("flue.draught", "flue.air_supply", "tiled.draught")
_CURED_BY_WET = ("flue.wall_", "tiled.dew_point")
REGULATOR = "flue.secondary_air"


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


def design(
    market: Market, way_of: Callable[[Build], Way | None], standing: bool = False, suit: Suiting | None = None
) -> Design | None:
    """None if no build has a way. `standing` prefers a chimney that stands on the floor."""
    brief, failures = market.brief, list[Design]()
    outlets = Outlets(market.probe, value_at(brief, "site.rules"), value_at(brief, "flue.outlet") or {})
    seen: set[Build] = set()
    for row in market.rows(standing):
        is_too_cold = any(c.id.startswith(_CURED_BY_WET) for found in failures for c in found.in_the_way)
        if row[0].wet and any(not found.build.wet for found in failures) and not is_too_cold:
            continue
        best: Design | None = None
        earlier = len(failures)
        for way in filter(None, map(way_of, row)):
            if way.build in seen:
                continue
            seen.add(way.build)
            found, is_lowest = _least(brief, way, outlets, suit)
            if not (found.works or found.in_the_way):
                return best or found  # Something is not known, which no other build would mend.
            if not found.works:
                failures.append(found)
            elif best is None or found.top_m <= best.top_m - _WORTH_A_SIZE_M + 1e-6:
                best = found
            if best and (is_lowest or not found.works):
                break
        if best := best or _regulated(brief, failures[earlier:]):
            return best
    return min(failures, key=_badness, default=None)


def _least(brief: Data, way: Way, outlets: Outlets, suit: Suiting | None) -> tuple[Design, bool]:
    """With whether law and wind decide its height, so that no other build could be lower."""
    build, length = way.build, way.build.chimney.length_m

    def lengths_to(height: float) -> int:
        return ceil((height - way.foot_m) / length - 1e-6)

    @cache
    def trial(lengths: int) -> Design:
        top = way.foot_m + lengths * length
        suited, result = build, tried(brief, build, *way.sections(top), way.outlet(top))
        if suit and (values := suit(result)):
            suited = replace(build, extras=values)
            result = tried(brief, suited, *way.sections(top), way.outlet(top))
        works = _works(result)
        return Design(suited, way, lengths, result, works, windless is None and not outlets.rules)

    lawful = outlets.lawful_m(way.outlet, way.roof_m) or way.roof_m + LEAST_OVER_ROOF_M
    windless = outlets.windless_m(way.outlet, lawful)
    first = lengths_to(lawful if windless is None else windless)
    ridge = lawful - way.outlet(lawful)["above_ridge_m"]
    last = max(first, lengths_to(ridge + HIGHEST_M))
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
    lowest = lengths_to(lawful) if outlets.rules else first
    while lengths > lowest and trial(lengths).works and trial(lengths - 1).works:
        lengths -= 1
    return trial(lengths), lengths <= first


def _is_too_low(found: Design) -> bool:
    is_doubted = any(check.id == "approval.route.height" for check in found.result.checks)
    return is_doubted or any(
        c.id in _CURED_BY_HEIGHT or c.id.startswith("rules.outlet") for c in found.in_the_way
    )


def _regulated(brief: Data, failures: list[Design]) -> Design | None:
    """The first trial with a draught regulator, if too much draught is all that stood in its way."""
    found = next((f for f in failures if {c.id for c in f.in_the_way} == {"flue.draught_max"}), None)
    if found is None or value_at(brief, REGULATOR):
        return None
    for cure in (cure for advice in advise(found.result) for cure in advice.cures):
        if cure.verdict != "fail" and all(path.startswith(REGULATOR) for path in cure.change.values):
            build, way = replace(found.build, extras=cure.change.values), found.way
            result = tried(brief, build, *way.sections(found.top_m), way.outlet(found.top_m))
            if _works(result):
                return replace(found, build=build, result=result, works=True)
    return None


def _badness(found: Design) -> tuple[int, float]:
    """Few checks fail, and those by little."""
    shares = (-(c.margin or 0) / (abs(c.limit or 0) + 1) for c in found.in_the_way)
    return len(found.in_the_way), round(max(shares, default=inf), 1)
