"""What is said of one result besides its checks: its caveats at once, and its advice when that is found."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from shared_core.case import analysers
from shared_core.case.paths import key_at
from shared_core.engine.advice import advise
from shared_core.engine.buying import what_to_buy
from shared_core.engine.proposing import lacks_stove, propose
from shared_core.results.result import Check, Result
from shared_core.text import Language, Message, say


class Note(NamedTuple):
    text: str
    path: str | None = None
    """The input that it is about, if a form has a field for it."""


class Notes(NamedTuple):
    kind: Literal["figures", "readings", "warnings", "not_checked", "unused"]
    heading: str
    entries: list[Note]


class Cure(NamedTuple):
    installation: int
    check: Check | None
    """None for a proposal."""
    text: Message
    values: Mapping[str, Any]
    """What to enter, by path. Empty where the text says that no single change helps."""


class Advice(NamedTuple):
    cures: list[Cure]
    to_buy: list[Message]
    proposal: Cure | None = None
    """All that a tiled appliance lacks."""
    about_the_proposal: Sequence[Message] = ()
    """What it is, or why there is none."""

    def on(self, check: Check) -> list[Cure]:
        return [cure for cure in self.cures if cure.check and cure.check.identity == check.identity]


def headline(result: Result, language: Language) -> str:
    """The verdict in words, with how much was checked."""
    status = say(f"result.status.{result.verdict}", language)
    status += f" ({say('result.preliminary', language).lower()})" if result.preliminary else ""
    return f"{status}, {result.extent().text(language)}"


def notes(result: Result, language: Language) -> list[Notes]:
    """Those groups that have entries."""
    readings = analysers.describe_case(result.case)
    warnings = [_note(warning.text(language), warning.path) for warning in result.warnings]
    skipped = [_note(entry.text(language), entry.reason.path) for entry in result.details_left]
    groups = (
        Notes(
            "figures", say("result.figures", language), [Note(line.text(language)) for line in result.figures]
        ),
        Notes("readings", say("visit.readings", language), [Note(line.text(language)) for line in readings]),
        Notes("warnings", say("report.warnings", language), warnings),
        Notes("not_checked", say("result.not_checked", language), skipped),
        Notes("unused", say("result.unused", language), list(map(Note, result.unused_labels(language)))),
    )
    return [group._replace(heading=group.heading.removesuffix(":")) for group in groups if group.entries]


def _note(text: str, path: str | None) -> Note:
    key = key_at(path) if path else None
    return Note(text, path if key and key.level != "hidden" else None)


def has_advice(result: Result) -> bool:
    return result.verdict == "fail" or result.preliminary or lacks_stove(result)


def advice(result: Result, installation: int = 0) -> Advice:
    """It checks the case many times over, so show the verdict first."""
    cures = []
    for entry in advise(result):
        for cure in entry.cures:
            text = cure.change.message
            text = Message("result.cure_partly", change=text) if cure.verdict == "fail" else text
            cures.append(Cure(installation, entry.check, text, cure.change.values))
        if not entry.cures:
            cures.append(Cure(installation, entry.check, Message("result.no_cure"), {}))
    found = propose(result) if lacks_stove(result) else None
    taken = (
        Cure(installation, None, Message("tiled.proposal.taken"), found.values)
        if found and found.values
        else None
    )
    return Advice(cures, what_to_buy(result), taken, found.sentences if found else ())
