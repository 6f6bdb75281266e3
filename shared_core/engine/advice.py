"""The smallest changes that cure a failed check, each proved by checking the changed case."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from shared_core.base.errors import InputError
from shared_core.base.ladder import first_rung
from shared_core.case.installation import Installation
from shared_core.case.paths import Data, overlay_of
from shared_core.engine.checking import check
from shared_core.engine.registry import methods_for
from shared_core.results.protocol import Change, Options
from shared_core.results.result import Check, Result, Status
from shared_core.text import Language, Message, say

_NOT_TO_BE_BUILT = {"flue.narrower_than_spigot", "flue.beyond_ventilation", "flue.segments_decide"}
"""A change that brings one of these warnings is no cure."""


@dataclass(frozen=True)
class Cure:
    change: Change
    verdict: Status
    """Of the whole installation after the change."""


@dataclass(frozen=True)
class Advice:
    """The cures for one failed check; none if no single change helps."""

    check: Check
    cures: tuple[Cure, ...]

    def lines(self, language: Language) -> list[str]:
        lines = [
            say("result.cure_partly", language, change=cure.change.message)
            if cure.verdict == "fail"
            else cure.change.message.text(language)
            for cure in self.cures
        ]
        return lines or [say("result.no_cure", language)]

    def as_json(self) -> Data:
        cures = [
            {
                "text": cure.change.message.text(),
                "overlay": overlay_of(cure.change.values),
                "verdict": cure.verdict,
            }
            for cure in self.cures
        ]
        return {"id": self.check.id, "load": self.check.load, "subject": self.check.subject, "cures": cures}


def advise(result: Result) -> list[Advice]:
    """Advice for each failed check. It checks the case many times over, so call it only to show it."""
    case, trials, advice = result.filled, _Trials(result), []
    for failed in (entry for entry in result.checks if entry.status == "fail"):
        ladders = [ladder for method in methods_for(case) for ladder in method.cures(case, result, failed)]
        firsts = (trials.least_cure(one if isinstance(one, list) else list(one), failed) for one in ladders)
        distinct = {repr(cure.change.values): cure for cure in firsts if cure}
        cures = sorted(distinct.values(), key=lambda cure: cure.verdict == "fail")
        advice.append(Advice(failed, tuple(cures)))
    return advice


def check_changed(result: Result, values: Mapping[str, Any]) -> Result | None:
    """The result with these paths laid over its case, or None if that makes the case impossible.

    A doubt about the case stays open unless the change gives its very key.
    """
    before = result.installation
    try:
        after = before.overlaid(Installation(overlay_of(values)))
        questions = [question for question in before.questions if question.path not in values]
        return check(replace(after, questions=questions))
    except InputError:
        return None


def _kind(change: Change) -> tuple[str, ...]:
    """What is done, without how much. A ladder may hold several kinds, or pairs of them."""
    parts = (part for part in change.message.args.values() if isinstance(part, Message))
    return change.message.key, *(part.key for part in parts)


class _Trials:
    """Changed copies of one case. Each is checked once."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.unsound = {entry.identity for entry in result.checks if entry.status != "pass"}
        self.warned = {warning.key for warning in result.warnings}
        self._known: dict[str, Result | None] = {}

    def least_cure(self, ladder: Sequence[Change], failed: Check) -> Cure | None:
        """One that serves every load at which this check fails, else one that serves this load."""
        alike = [
            entry
            for entry in self.result.checks
            if entry.id == failed.id and entry.status == "fail" and (entry.load or entry is failed)
        ]
        found = self._climb(ladder, alike)
        return found if found or len(alike) == 1 else self._climb(ladder, [failed])

    def _climb(self, ladder: Sequence[Change], failures: Sequence[Check]) -> Cure | None:
        def margin(rung: int) -> float:
            return self._margin(ladder[rung], failures)

        is_graded = failures[0].relation != "yes" and not isinstance(ladder, Options)
        start = min(entry.margin or 0.0 for entry in failures)
        first = first_rung(margin, len(ladder), start) if is_graded else 0
        harms: dict[tuple[str, ...], float] = {}
        for change in ladder[first:] if first is not None else ():
            kind = _kind(change)
            if harms.get(kind) == -inf or self._margin(change, failures) < 0:
                continue
            trial = self._trial(change)
            assert trial
            if (harm := self._harm(trial)) is None:
                return Cure(change, trial.verdict)
            # Where more of a change does more harm, no more of it is tried.
            if not isinstance(ladder, Options):
                harms[kind] = -inf if harm < harms.get(kind, harm) else harm
        return None

    def _trial(self, change: Change) -> Result | None:
        name = repr(change.values)
        if name not in self._known:
            self._known[name] = check_changed(self.result, change.values)
        return self._known[name]

    def _margin(self, change: Change, failures: Sequence[Check]) -> float:
        """The least of these checks after the change. One that no longer applies is cured."""
        if (trial := self._trial(change)) is None:
            return -inf
        wanted = {entry.identity for entry in failures}
        margins = (entry.margin for entry in trial.checks if entry.identity in wanted)
        return min((-inf if margin is None else margin for margin in margins), default=inf)

    def _harm(self, trial: Result) -> float | None:
        """None if the change does none; else the worst margin that it breaks, or 0 for other harm."""
        broken = [
            entry.margin or 0.0
            for entry in trial.checks
            if entry.status != "pass" and entry.identity not in self.unsound
        ]
        if broken:
            return min(broken)
        new_warnings = {warning.key for warning in trial.warnings} - self.warned
        has_gaps = not set(trial.missing) <= set(self.result.missing)
        return 0.0 if has_gaps or new_warnings & _NOT_TO_BE_BUILT or self._sinks_outlet(trial) else None

    def _sinks_outlet(self, trial: Result) -> bool:
        """Whether it lowers an outlet that is not known to be lawful there."""
        before, after = self.result.filled.flue, trial.filled.flue
        is_lower = bool(before and after and after.chimney_rise_m < before.chimney_rise_m - 1e-6)
        return is_lower and any(c.id.startswith("rules.outlet") and c.status != "pass" for c in trial.checks)
