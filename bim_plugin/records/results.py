"""`FlueCheck_Result`: the verdict and the margins, and whether a stored one still holds."""

import datetime
from collections.abc import Iterator, Sequence
from math import isclose

from bim_plugin.records import subjects
from bim_plugin.records.psets import FORMAT, Found, Property, Record
from shared_core import Check, Result, __version__
from shared_core.case.comparing import fingerprint
from shared_core.case.paths import describe
from shared_core.results.result import Item
from shared_core.text import Language, Message, is_known, say

STALE = "writeback.stale"
_READER = 3
"""Raise it whenever a release reads more of a model, since that changes every fingerprint."""


def records(name: str, result: Result, language: Language) -> dict[str, Record]:
    """The record for each element. Flue and appliance hold every check; other elements hold their own."""

    def described(key: str, value: object) -> Property:
        return Property(key, value, "", say(f"writeback.result.{key}", language))

    head = (
        described("Verdict", result.verdict),
        described("Preliminary", result.preliminary),
        described("ItemsChecked", result.extent().text(language)),
        described("Complete", result.complete),
        described("InstallationName", result.name),
        Property("Installation", name),
        described("Date", datetime.date.today().isoformat()),
        described("ProgramVersion", __version__),
        Property("Format", FORMAT),
        Property("Reader", _READER),
        described("Fingerprint", fingerprint(result.case.as_data())),
    )
    notes = {
        "Missing": [describe(path, language) for path in result.missing],
        "Questions": [question.text.text(language) for question in result.questions],
        "NotChecked": [entry.text(language) for entry in result.not_checked],
        "Unused": result.unused_labels(language),
        "Warnings": [warning.text(language) for warning in result.warnings if warning.key != STALE],
    }
    whole = (
        *head,
        *(
            Property(f"checklist.{item.id}", item.status, "", _about(item, language))
            for item in result.checklist
        ),
        *(entry for check in result.checks for entry in _figures(check, language)),
        *(described(key, "\n".join(lines)) for key, lines in notes.items() if lines),
    )
    found: dict[str, Record] = dict.fromkeys(subjects.walls(result.installation), head)
    for guid, verdict in subjects.verdicts(result).items():
        checks = [check for check in result.checks if guid in subjects.elements_of(result, check)]
        figures = (entry for check in checks for entry in _figures(check, language))
        found[guid] = (*head, described("ElementVerdict", verdict), *figures)
    found |= dict.fromkeys(result.installation.elements, whole)
    return {guid: tuple({entry.name: entry for entry in record}.values()) for guid, record in found.items()}


def staleness(found: Sequence[Found], result: Result) -> Message | None:
    """The warning, if a stored result rests on other inputs or has another verdict."""
    now = (fingerprint(result.case.as_data()), result.verdict) if found else None
    for record in found:
        verdict = str(record.plain("Verdict"))
        if (record.plain("Fingerprint"), verdict) != now and not _agrees(record, result):
            known = f"result.status.{verdict}"
            return Message(STALE, verdict=Message(known) if is_known(known) else verdict)
    return None


def _agrees(record: Found, result: Result) -> bool:
    """An earlier release read less of a model, so its verdict and figures count, not its fingerprint."""
    if record.plain("Reader") == _READER or record.plain("Verdict") != result.verdict:
        return False
    now = {entry.name: entry.value for check in result.checks for entry in _figures(check, "en")}
    stored = {
        name: record.plain(name) for name in record.properties if name.endswith(".value") and name in now
    }
    return all(
        isinstance(old, float | int) and isclose(old, now[name], rel_tol=0.01, abs_tol=0.01)
        for name, old in stored.items()
    )


def _about(item: Item, language: Language) -> str:
    return ": ".join(filter(None, (item.name.text(language), item.remark(language))))


def _figures(check: Check, language: Language) -> Iterator[Property]:
    name, title = ".".join(filter(None, check.identity)), f"{check.title(language)}, {check.source(language)}"
    yield Property(f"{name}.status", check.status, "", title)
    if check.compared:
        for kind, words in zip(("found", "needed"), check.figures(language), strict=False):
            yield Property(f"{name}.{kind}", words, "", title)
    if check.relation == "yes":
        return
    figures = {"value": check.value, "limit": check.limit, "margin": check.margin}
    for kind, figure in figures.items():
        if figure is not None:
            unit = "K" if (kind, check.unit) == ("margin", "°C") else check.unit
            label = say(f"writeback.result.{kind}", language, title=check.title(language), unit=unit or "1")
            yield Property(f"{name}.{kind}", figure, unit, label)
