"""The record of a visit to the site."""

from typing import Literal

from shared_core.case.tables.approval import ItemId
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.table import Table, hidden, key

Role = Literal["installer", "sweep", "owner"]


class Photo(Table):
    """`file` names an attachment of the inspection file or the report."""

    file: str | None = hidden()
    caption: str | None = key()
    item: ItemId | None = hidden()


class Stroke(Table):
    """One line of a signature: x, y, x, y, … in widths of the pad, from its lower left corner."""

    points: list[float] | None = hidden(most=20_000)


class Difference(Table):
    """A key whose value on site differs from the design; a side that has none is left out."""

    key: str | None = hidden()
    planned: bool | float | str | None = hidden()
    found: bool | float | str | None = hidden()


class Signature(Table):
    """It holds for the case and the verdict that its signer saw."""

    name: str | None = key()
    role: Role | None = key()
    date: str | None = key()
    strokes: list[Stroke] | None = hidden()
    checksum: str | None = hidden()
    verdict: Literal["pass", "fail", "incomplete"] | None = hidden()


class Visit(Table):
    """One visit to the site. An analyser's file that comes by itself is one with nothing but its readings."""

    id: str | None = hidden()
    inspector: str | None = key()
    role: Role | None = key()
    date: str | None = key()
    notes: str | None = key()
    seen: list[ItemId] | None = hidden()
    """The items of the checklist that were ticked off."""
    photos: list[Photo] | None = hidden()
    readings: list[Measured] | None = hidden()
    signatures: list[Signature] | None = hidden()
    signature: list[Stroke] | None = hidden()
    differences: list[Difference] | None = hidden(most=20_000)
