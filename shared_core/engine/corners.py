"""A case that stands for several: each corner of a typical appliance, and each end of a range.

A check holds only if it holds at every corner, so the result shows each check where it fares worst.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, TypeVar

from shared_core.case.paths import keys_along
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Table, keys
from shared_core.engine.typical import Values, draught_in
from shared_core.results.exhibits import Column, Exhibit, Label, TableExhibit
from shared_core.results.result import Check, NotChecked
from shared_core.results.sheet import Sheet
from shared_core.text import Message

T = TypeVar("T", bound=Table)
_MOST_RANGES = 6
_COLUMNS = 4
_RANK = {"fail": 0, "incomplete": 1, "pass": 2}


@dataclass(frozen=True)
class Corner:
    """One of the cases, worked out."""

    ends: Values
    stand_in: Values
    case: Case
    """With those ends of its ranges, that corner of its class, and its defaults and catalogue entries."""
    sheet: Sheet

    @property
    def values(self) -> Values:
        return self.ends | self.stand_in


def range_ends(ranges: Mapping[str, tuple[float, float]], sheet: Sheet) -> list[Values]:
    """Each way to take the ends. A quantity is at the same end at every load, as loads do not interact."""
    if not ranges:
        return [{}]
    names = list(dict.fromkeys(path.rpartition(".")[2] for path in ranges))
    ways: list[Values] = []
    for ends in product((0, 1), repeat=min(len(names), _MOST_RANGES)):
        chosen = dict(zip(names, ends, strict=False))
        ways.append({path: span[chosen.get(path.rpartition(".")[2], 0)] for path, span in ranges.items()})
    for path, (low, high) in ranges.items():
        if path.rpartition(".")[2] in names[_MOST_RANGES:]:
            sheet.ask(path, "typical.too_many_ranges", (low + high) / 2, most=_MOST_RANGES)
    return ways


def with_values(case: Case, values: Values, assumed: bool = False) -> Case:
    """The case with these values, which must be valid, put in."""
    for path, value in values.items():
        case = _with_value(case, path.split("."), value, assumed)
    return case


def _with_value(table: T, steps: Sequence[str], value: Any, assumed: bool) -> T:
    name, *rest = steps
    inner, key = getattr(table, name), keys(type(table))[name]
    if key.table is None:
        marks = {"assumed": [*(table.assumed or ()), name]} if assumed else {}
        return table.model_copy(update={name: float(value) if key.kind == "number" else value, **marks})
    if key.shape == "one":
        return table.model_copy(update={name: _with_value(inner or key.table(), rest, value, assumed)})
    entries, place = inner.copy(), int(rest[0]) if key.shape == "list" else rest[0]
    entries[place] = _with_value(entries[place], rest[1:], value, assumed)
    return table.model_copy(update={name: entries})


def worst_of(corners: Sequence[Corner]) -> Corner:
    """The corner that governs, with each check on its sheet as it fares at its own worst corner."""
    if len(corners) == 1:
        return corners[0]
    governing = min(corners, key=lambda corner: _standing(corner.sheet.checks))
    sheet = governing.sheet
    checks = {check.identity: check for check in sheet.checks}
    table = partial(_exhibits, corners, [list(corner.sheet.checks) for corner in corners], governing)
    for other in (corner.sheet for corner in corners if corner is not governing):
        for check in other.checks:
            checks[check.identity] = min(checks.get(check.identity, check), check, key=_fares)
        told = {(warning.key, warning.path) for warning in sheet.warnings}
        sheet.warnings += [warning for warning in other.warnings if (warning.key, warning.path) not in told]
        sheet.missing += other.missing
        sheet.questions += other.questions
        sheet.not_checked = _gathered(sheet.not_checked, other.not_checked)
    sheet.checks = list(checks.values())
    sheet.exhibit_makers.insert(0, table)
    return governing


def _gathered(first: list[NotChecked], others: list[NotChecked]) -> list[NotChecked]:
    """Each entry once. Of those that give the draught, the greatest stands."""
    found = list(first)
    for entry in others:
        alike = [n for n, old in enumerate(found) if _subject(old) == _subject(entry)]
        if not alike:
            found.append(entry)
        elif draught_in(entry) > draught_in(found[alike[0]]):
            found[alike[0]] = entry
    return found


def _subject(entry: NotChecked) -> tuple[str, str, str | None]:
    return entry.id, entry.reason.key, entry.reason.path


def _fares(check: Check) -> tuple[int, float]:
    return _RANK[check.status], check.margin or 0.0


def _standing(checks: Sequence[Check]) -> tuple[int, float]:
    """The verdict, then the margin of the pressures, which is what corners differ in most."""
    pressures = [check.margin for check in checks if check.unit == "Pa" and check.margin is not None]
    return min((_RANK[check.status] for check in checks), default=1), min(pressures, default=0.0)


def _exhibits(corners: Sequence[Corner], checks: list[list[Check]], governing: Corner) -> Iterator[Exhibit]:
    """What differs from corner to corner: first the figures, then the margins."""
    rows: list[list[Label | float | None]] = []
    for path in dict.fromkeys(path for corner in corners for path in corner.values):
        *_, table, key = (key for key, _ in keys_along(path))
        if key.kind == "number":
            label = Message("result.qualified", name=key.label, details=table.label)
            rows.append([label, key.unit, *(corner.values.get(path) for corner in corners)])
    for check in checks[0]:
        margins = [
            next((c.margin for c in corner_checks if c.identity == check.identity), None)
            for corner_checks in checks
        ]
        if len(set(margins)) > 1:
            name = Message("typical.margin", check=check.name)
            rounded = [margin and round(margin, 1) for margin in margins]
            rows.append([name, "K" if check.unit == "°C" else check.unit, *rounded])
    columns = [Column(Message("typical.corner", number=n + 1)) for n in range(len(corners))]
    note = Message("typical.governing", number=[corner is governing for corner in corners].index(True) + 1)
    for start in range(0, len(corners), _COLUMNS):
        shown = [[*row[:2], *row[2 + start : 2 + start + _COLUMNS]] for row in rows]
        heads = [Column(Message("typical.quantity")), Column(""), *columns[start : start + _COLUMNS]]
        yield TableExhibit(Message("typical.corners"), heads, shown, note)
