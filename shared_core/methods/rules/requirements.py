"""What a rule set demands of one outlet. Checks, cures, the drawing and a design all read this."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from shared_core.results.exhibits import Label, Step
from shared_core.results.result import Basis, Status
from shared_core.text import Message

BARE_PIPE_MM = 400
"""As German chimney sweeps ask."""
_DIGITS = 6


class Source(NamedTuple):
    """A paragraph, and how well it is known: as text, as quoted, in summaries, or from formulas."""

    clause: str
    basis: Basis


class StoveDistances(NamedTuple):
    """From an appliance that has no maker's clearance to what burns."""

    source: Source
    by_surface: Sequence[tuple[float, float]]
    """The hottest surface in °C, and the distance in mm up to it."""
    glass_mm: float | None = None

    def least_mm(self, surface_c: float | None) -> float | None:
        """The greatest while the surface is unknown, and None for one that is hotter than the rule covers."""
        if surface_c is None:
            return self.by_surface[-1][1]
        return next((distance for hottest, distance in self.by_surface if surface_c <= hottest), None)


class Practice(NamedTuple):
    """A country's module may have one as `PRACTICE`."""

    bare_pipe_diameters: int | None = None
    """From a solid-fuel appliance's bare pipe to what burns. Without it, the German figure holds."""
    takes_v2_for_dry_solid_fuel: bool = False
    stove_distances: StoveDistances | None = None
    flexible_only_in_masonry: str | None = None
    """The clause that allows a flexible liner nowhere else."""

    def bare_pipe_mm(self, bore_mm: float | None) -> float:
        return self.bare_pipe_diameters * bore_mm if self.bare_pipe_diameters and bore_mm else BARE_PIPE_MM


@dataclass(slots=True, eq=False)
class Demand:
    """A length that must reach `limit`. While keys are `unknown`, the limit may be as much as `at_worst`."""

    id: str
    source: Source
    value: float | None
    limit: float
    unknown: Sequence[str] = ()
    at_worst: float | None = None
    gain: float = 1.0
    """By how much the value grows as the outlet rises by 1 m."""
    subject: Label | None = None
    """The opening, structure or building that it is about; None for the roof itself."""
    working: Callable[[], Sequence[Step]] | None = None
    is_yes_or_no: bool = False
    note: Message | None = None
    """How the roof was taken, where that is not as it stands. The check's name shows it."""

    @property
    def sure_limit(self) -> float:
        return self.limit if self.at_worst is None else self.at_worst

    @property
    def status(self) -> Status:
        if self.value is None:
            return "incomplete"
        value = round(self.value, _DIGITS)
        if value >= round(self.sure_limit, _DIGITS):
            return "pass"
        return "fail" if value < round(self.limit, _DIGITS) else "incomplete"

    def rise_to(self, limit: float) -> float:
        if self.value is None:
            return inf
        lacking = round(limit - self.value, _DIGITS)
        return lacking / self.gain if self.gain else inf if lacking > 0 else -inf


Way = Sequence[Demand]
"""Demands that together make one lawful way."""


@dataclass(slots=True)
class Ruling:
    demands: list[Demand] = field(default_factory=list)
    """Those to show as checks: of several lawful ways, the one that decides."""
    unknown: list[str] = field(default_factory=list)
    not_checked: list[tuple[str, Message]] = field(default_factory=list)
    unruled: list[tuple[str, Message]] = field(default_factory=list)
    """What the rule set does not cover, although it decides whether the outlet is lawful."""
    warnings: list[Message] = field(default_factory=list)
    doubts: list[tuple[Message, object]] = field(default_factory=list)
    """Figures that contradict each other, each with an answer that would settle it."""
    values: dict[str, float] = field(default_factory=dict)
    rise_m: float = -inf

    @property
    def shortfall_m(self) -> float | None:
        return None if self.rise_m == inf else round(self.rise_m, _DIGITS)

    def demand(self, *demands: Demand) -> None:
        """All of these must hold."""
        if demands:
            self.either(demands)

    def either(self, *ways: Way) -> Status:
        """One of these ways must hold. The first that does is shown, else the one that is nearest to it."""
        rises = [max(demand.rise_to(demand.sure_limit) for demand in way) for way in ways]
        self.rise_m = max(self.rise_m, min(rises))
        statuses = [{demand.status for demand in way} for way in ways]
        if {"pass"} in statuses:
            self.demands += ways[statuses.index({"pass"})]
            return "pass"
        if undecided := [way for way, found in zip(ways, statuses, strict=True) if "fail" not in found]:
            shown = undecided[0]
            # With no height given it is too early to tell which way will serve, so ask for all at once.
            asked = undecided if all(demand.value is None for demand in shown[:1]) else [shown]
        else:
            shown = ways[rises.index(min(rises))]
            asked = [way for way in ways if way is shown or _least_rise(way) < min(rises)]
        self.demands += shown
        self.unknown += [path for way in asked for d in way if d.status != "pass" for path in d.unknown]
        return "incomplete" if undecided else "fail"

    def skip(self, id: str, reason: str, path: str | None = None, /, **args: object) -> None:
        self.not_checked.append((id, Message(reason, path=path, **args)))

    def leave(self, id: str, reason: str, /, **args: object) -> None:
        self.unruled.append((id, Message(reason, None, **args)))


def _least_rise(way: Way) -> float:
    """If all that is unknown turns out well."""
    return max((demand.rise_to(demand.limit) for demand in way if demand.value is not None), default=-inf)
