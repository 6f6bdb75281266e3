"""Which elements an installation or a check is about, and a name for each that stays from run to run."""

from collections.abc import Iterable, Sequence
from typing import Any

from bim_plugin.records.psets import Found
from shared_core import Check, Installation, Result
from shared_core.answers.answer import Subject
from shared_core.answers.element_match import subjects_of
from shared_core.case.paths import value_at
from shared_core.results.result import Status, worst

_APPLIANCE_CHECKS = (
    "tiled.",
    "boiler.",
    "appliance.",
    *(f"approval.{item}." for item in ("room_air", "extractors", "room", "hearth", "co_alarm")),
)


def identity(subject: Subject) -> str:
    """The appliance's GlobalId, else the flue's first; numbered where flues share one stack."""
    return f"{subject.id}-{subject.rank + 1}" if subject.rank else subject.id


def appliance(installation: Installation) -> list[str]:
    return _named_by([installation.data.get("appliance")])


def flue(installation: Installation) -> list[str]:
    return list(installation.data.get("elements") or ())


def walls(installation: Installation) -> list[str]:
    return _named_by(installation.data.get("walls"))


def elements_of(result: Result, check: Check) -> list[str]:
    """The wall or section that the check names, else the part of the installation that it is about."""
    installation, path = result.installation, check.subject or ""
    while path:
        if named := _named_by([value_at(installation.data, path)]):
            return named
        path = path.rpartition(".")[0]
    if check.id.startswith("air_supply."):
        guids = _named_by(value_at(installation.data, "air_supply.sections")) or appliance(installation)
    elif check.id.startswith(_APPLIANCE_CHECKS) or (check.subject or "").startswith("walls."):
        guids = appliance(installation)
    else:
        guids = flue(installation)
    return guids or installation.elements


def subject_name(result: Result, check: Check) -> str:
    """The check's subject, with a wall named by its GlobalId: its position changes as walls come and go."""
    table, _, position = (check.subject or "").partition(".")
    if table == "walls" and position.isdecimal():
        named = [wall.element for wall in result.case.walls or ()]
        if (guid := named[int(position)]) and named.count(guid) == 1:
            return guid
    return check.subject or ""


def verdicts(result: Result) -> dict[str, Status]:
    """
    For each element: the installation's verdict on flue and appliance, that of its own checks elsewhere.
    """
    statuses: dict[str, list[Status]] = {}
    for check in result.checks:
        for guid in elements_of(result, check):
            statuses.setdefault(guid, []).append(check.status)
    by_checks = {guid: worst(found) for guid, found in statuses.items()}
    return by_checks | dict.fromkeys(result.installation.elements, result.verdict)


def assigned(records: Sequence[Found], installations: Sequence[Installation]) -> list[list[Found]]:
    """For each installation, the stored records that are its own.

    A record belongs to the installation whose flue, appliance or wall holds it. Where an element is part
    of several, the record's `Installation` tells them apart.
    """
    names = [identity(subject) for subject in subjects_of(installations)]
    parts = [{*installation.elements, *walls(installation)} for installation in installations]
    held: list[list[Found]] = [[] for _ in installations]
    for record in records:
        name, positions = record.plain("Installation"), set()
        for holder in record.holders:
            holding = [n for n, elements in enumerate(parts) if holder in elements]
            takes_any = record.alone and (not name or len(holding) == 1)
            positions |= {n for n in holding if takes_any or names[n] == name}
        for position in positions:
            held[position].append(record)
    return held


def _named_by(tables: Iterable[Any] | None) -> list[str]:
    names = (table.get("element") for table in tables or () if isinstance(table, dict))
    return list(dict.fromkeys(filter(None, names)))
