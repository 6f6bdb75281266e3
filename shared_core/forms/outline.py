"""The full form, from the case's tables: one row for each table, entry and value that is unfolded."""

from collections.abc import Collection, Iterator, Set
from typing import Literal

from shared_core.case.paths import is_within, join, leaves, value_at, with_parents
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Key, Table, keys
from shared_core.forms.fields import Form
from shared_core.forms.layout import lay_out
from shared_core.forms.rows import Row

_ON_SITE = "inspection"
"""The record of a visit is made on the tablet, and signed there."""


def rows(form: Form, opened: Set[str], only: Collection[str] | None = None) -> list[Row]:
    """Of the whole case, or `only` of these keys of it. `opened` holds the paths that are unfolded."""
    return list(_Outline(form, opened).table(Case, "", 0, only))


def way_to(path: str) -> set[str]:
    """What must be unfolded to see a key."""
    tables = with_parents(path)
    return {*tables, *(f"{table}+" for table in ("", *tables[:-1]))}


class _Outline:
    def __init__(self, form: Form, opened: Set[str]) -> None:
        self.form, self.opened = form, opened
        self.gaps = [question.path for question in (form.result or form.installation).questions]

    def table(
        self, table: type[Table], path: str, depth: int, only: Collection[str] | None = None
    ) -> Iterator[Row]:
        offered = [
            key for key in keys(table).values() if key.name != _ON_SITE and key.name in (only or [key.name])
        ]
        marked = [*self.gaps, *(key.name for key in offered if len(offered) == 1)]
        shown, folded, _ = lay_out(self.form.stated, path, offered, marked)
        for key in shown:
            yield from self._key(key, join(path, key.name), depth)
        if folded:
            is_open = f"{path}+" in self.opened
            yield Row("more", f"{path}+", depth, is_open=is_open, number=len(folded))
            for key in folded if is_open else ():
                yield from self._key(key, join(path, key.name), depth)

    def _has_gap(self, path: str) -> bool:
        return any(is_within(gap, path) for gap in self.gaps)

    def _key(self, key: Key, path: str, depth: int) -> Iterator[Row]:
        label = key.label.text(self.form.language)
        if key.table is None:
            yield Row("field", path, depth, label, self.form.field(path), has_gap=path in self.gaps)
            return
        yield self._heading("table", path, depth, label)
        if path not in self.opened:
            return
        if key.shape == "one":
            yield from self.table(key.table, path, depth + 1)
            return
        for position, entry in enumerate(value_at(self.form.stated, path) or ()):
            title = ": ".join(filter(None, (f"{label} {position + 1}", entry.get("name"))))
            yield self._heading("entry", place := join(path, position), depth + 1, title)
            if place in self.opened:
                yield from self.table(key.table, place, depth + 2)
        yield Row("add", path, depth + 1, label)

    def _heading(self, kind: Literal["table", "entry"], path: str, depth: int, label: str) -> Row:
        number = sum(1 for _ in leaves(value_at(self.form.stated, path)))
        return Row(kind, path, depth, label, None, path in self.opened, number, self._has_gap(path))
