"""A whole case as a job of one visit: for a kind of job, a copy, and a job of the database's format 1."""

from dataclasses import replace
from typing import Any

from shared_core import Case, Installation
from shared_core.answers.answer import Anchor
from shared_core.answers.inspection_codec import Findings, findings_over, sealed
from shared_core.case.comparing import digest
from shared_core.case.merge import merge
from shared_core.case.origins import entry_ids
from shared_core.case.paths import Data, join, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.case.tables.root import ORIGINS
from shared_core.case.tables.table import Table, keys
from shared_core.case.visits import INSPECTION, MEASURED, VISITS, valid_readings, visits_of
from shared_core.forms.kinds import kinds, title
from shared_core.project.site_work import new_record
from shared_core.text import Language

_PLANNED = "_planned"
"""In a list's entry of format 1, its position in the planned list."""


def unvisited(design: Data, found: Installation, name: str) -> Findings:
    """With all in which `found` differs from the design, but with no readings and an empty record."""
    found = replace(found, data={**_without_visits(found.data), "name": name})
    return _one_visit(design, found, new_record())


def of_kind(kind: str, language: Language, rules: str | None = None) -> Findings:
    """A job that starts without a design, under the firm's usual rules."""
    case = merge(kinds()[kind], {"site": {"rules": rules}} if rules else {})[0]
    return unvisited({}, Installation(case), title(kind, language))


def from_format_1(planned: Data, entries: Data) -> Findings:
    """The same row always gives the same answers, so that a backup finds its jobs again."""
    if not (has_shape(Case, planned) and has_shape(Case, entries)):
        raise ValueError("no case")
    orders: dict[str, list[str]] = {}
    found = sealed(Installation(_unmarked(entries, planned, "", orders)))
    (record,) = visits_of({INSPECTION: found.plain.get(INSPECTION, {})})
    typed = dict(found.plain.get(MEASURED, {}))
    typed |= typed.pop("printed", {})
    # Only a device's readings go into the record. What was typed stays so, and can be corrected.
    read = valid_readings(typed) if "device" in typed else {}
    record |= new_record() | {"id": digest(entries)[:12], "readings": [read] if read else None}
    findings = _one_visit(planned, replace(found, orders=orders), record)
    findings.answers.extend(
        replace(findings.answers[0], path=join(MEASURED, name), value=value)
        for name, value in typed.items()
        if name not in read
    )
    return findings


def has_shape(table: type[Table], data: Any) -> bool:
    """Whether tables and lists stand where forms expect them. A value may be wrong, as it was typed."""
    data = table.from_shorthand(data)
    if not isinstance(data, dict):
        return False
    for name, key in keys(table).items():
        value = data.get(name)
        if value is None or key.table is None:
            continue
        if not isinstance(value, list if key.shape == "list" else dict):
            return False
        parts = [value] if key.shape == "one" else value.values() if isinstance(value, dict) else value
        if not all(has_shape(key.table, part) for part in parts):
            return False
    return True


def _one_visit(design: Data, found: Installation, record: Data) -> Findings:
    design = _without_visits(design)
    answers = findings_over(Installation(design), found, [record])
    if (aside := found.data.get(SET_ASIDE)) != design.get(SET_ASIDE):
        answers.append(replace(answers[0], path=SET_ASIDE, value=aside))
    return Findings(design, answers)


def _without_visits(case: Data) -> Data:
    return {name: table for name, table in case.items() if name not in (INSPECTION, VISITS, MEASURED)}


def _unmarked(found: Any, planned: Any, path: str, orders: dict[str, list[str]]) -> Any:
    """What the marks say goes into `orders`."""
    if isinstance(found, dict) and path != ORIGINS:
        values = (pair for pair in found.items() if pair[0] != _PLANNED)
        return {name: _unmarked(v, value_at(planned, name), join(path, name), orders) for name, v in values}
    if not (isinstance(found, list) and found and isinstance(found[0], dict)):
        return found
    marks = [str(value_at(entry, _PLANNED)) for entry in found]
    if ids := entry_ids(planned):
        added = (Anchor("+" + digest([path, position])[:6]).id for position in range(len(found)))
        orders[path] = [value_at(ids, mark) or new for mark, new in zip(marks, added, strict=True)]
    return [_unmarked(e, value_at(planned, marks[n]), join(path, n), orders) for n, e in enumerate(found)]
