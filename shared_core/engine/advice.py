"""The smallest changes that cure a failed check, each proved by checking the changed case."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from shared_core.base.errors import InputError
from shared_core.case.fill import filled
from shared_core.case.installation import Installation
from shared_core.case.merge import merge
from shared_core.case.paths import Data, overlay_of
from shared_core.engine.checking import check
from shared_core.engine.registry import methods_for
from shared_core.results.protocol import Change
from shared_core.results.result import Check, Result, Status
from shared_core.text import Language, say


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
    case = filled(result.case)
    sound = {entry.identity for entry in result.checks if entry.status == "pass"}
    known = {entry.identity for entry in result.checks}
    trials: dict[str, Result | None] = {}

    def cure_by(change: Change, failed: Check) -> Cure | None:
        name = repr(change.values)
        if name not in trials:
            trials[name] = check_changed(result, change.values)
        trial = trials[name]
        if trial is None or not set(trial.missing) <= set(result.missing):
            return None
        unsound = {entry.identity for entry in trial.checks if entry.status != "pass"}
        if failed.identity in unsound or unsound & sound or unsound - known:
            return None
        return Cure(change, trial.verdict)

    advice = []
    for failed in (entry for entry in result.checks if entry.status == "fail"):
        ladders = [ladder for method in methods_for(case) for ladder in method.cures(case, result, failed)]
        firsts = (
            next(filter(None, (cure_by(change, failed) for change in ladder)), None) for ladder in ladders
        )
        distinct = {repr(cure.change.values): cure for cure in firsts if cure}
        cures = sorted(distinct.values(), key=lambda cure: cure.verdict == "fail")
        advice.append(Advice(failed, tuple(cures)))
    return advice


def check_changed(result: Result, values: Mapping[str, Any]) -> Result | None:
    """The result with these paths changed, or None if that makes the case impossible."""
    try:
        return check(Installation(merge(result.installation.data, overlay_of(values))[0]))
    except InputError:
        return None
