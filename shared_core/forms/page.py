"""A page that shows a few chosen keys in the trade's order."""

from collections.abc import Collection, Iterator

from shared_core.case.paths import describe, is_within, key_at, keys_along, leaves, value_at
from shared_core.case.tables.table import keys
from shared_core.forms.fields import Field, Form
from shared_core.forms.rows import Option, Row
from shared_core.text import is_known, say


class Page:
    def __init__(self, form: Form, asked: Collection[str]) -> None:
        self.form, self.asked, self.language = form, asked, form.language
        self.rows: list[Row] = []
        self._covered: set[str] = set()

    def group(self, name: str) -> None:
        self.rows.append(Row("group", name, label=say(f"forms.group.{name}", self.language)))

    def field(
        self,
        path: str,
        label: str = "",
        hint: str = "",
        field: Field | None = None,
        also: Collection[str] = (),
    ) -> None:
        """`label` and `hint` name entries of the catalogue. It answers the questions on `also` too."""
        key, hint = key_at(path), f"forms.named.{hint}"
        assert key
        self._covered |= {path, *also}
        self.rows.append(
            Row(
                "field",
                path,
                label=say(f"forms.label.{label}", self.language) if label else key.label.text(self.language),
                field=field or self.form.field(path),
                has_gap=any(one in self.asked for one in (path, *also)),
                hint=say(hint, self.language) if is_known(hint) else "",
            )
        )

    def options(self, name: str, options: list[Option], settles: Collection[str] = ()) -> None:
        self._covered.update(settles)
        label, has_gap = say(f"forms.label.{name}", self.language), any(p in self.asked for p in settles)
        self.rows.append(Row("options", name, label=label, has_gap=has_gap, options=options))

    def ended(self, table: str, in_view: Collection[str]) -> list[Row]:
        """With what else is asked within this table or stated in it, or is still `in_view`."""
        if rest := list(self._rest(table, in_view)):
            self.rows += [Row("group", "also_asked", label=say("forms.also_asked", self.language)), *rest]
        return self.rows

    def _rest(self, table: str, in_view: Collection[str]) -> Iterator[Row]:
        values = leaves(value_at(self.form.stated, table), table)
        stated = (path for path, _ in values if not any(map(str.isdecimal, path.split("."))))
        for path in sorted({*in_view, *self.asked, *stated}, key=_in_order):
            key = key_at(path)
            is_a_field = key and not key.table and key.level != "hidden" and not key.traits.stays_folded
            if is_a_field and is_within(path, table) and path not in self._covered:
                label = describe(path, self.language).partition(" › ")[2]
                yield Row("field", path, label=label, field=self.form.field(path), has_gap=path in self.asked)


def _in_order(path: str) -> list[tuple[int, str]]:
    """Of the case file, so that a field keeps its place once it is answered."""
    return [(list(keys(key.owner)).index(key.name), entry or "") for key, entry in keys_along(path)]
