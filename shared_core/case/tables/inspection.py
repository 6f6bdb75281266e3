"""The record of a visit to the site."""

from typing import Literal

from shared_core.case.tables.table import Table, hidden, key


class Photo(Table):
    """`file` names an attachment of the inspection file or the report."""

    file: str | None = hidden()
    caption: str | None = key()


class Stroke(Table):
    """One line of a signature: x, y, x, y, … in widths of the pad, from its lower left corner."""

    points: list[float] | None = hidden(most=20_000)


class Difference(Table):
    """A key whose value on site differs from the design; a side that has none is left out."""

    key: str | None = hidden()
    planned: bool | float | str | None = hidden()
    found: bool | float | str | None = hidden()


class Visit(Table):
    inspector: str | None = key()
    role: Literal["installer", "sweep", "owner"] | None = key()
    date: str | None = key()
    notes: str | None = key()
    photos: list[Photo] | None = hidden()
    signature: list[Stroke] | None = hidden()
    differences: list[Difference] | None = hidden(most=20_000)
