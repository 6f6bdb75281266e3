"""The rows that a page of a form is made of."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from shared_core.forms.fields import Field


class Option(NamedTuple):
    text: str
    values: Mapping[str, Any]
    """What choosing it enters, by path."""
    is_chosen: bool = False


class Row(NamedTuple):
    kind: Literal["table", "entry", "field", "more", "add", "group", "options", "answer"]
    path: str
    """Of `more`, that of its table with a `+`. Of a group or options, a name that no other row has."""
    depth: int = 0
    label: str = ""
    field: Field | None = None
    is_open: bool = False
    number: int = 0
    """The values within a table, or the keys behind `more`."""
    has_gap: bool = False
    hint: str = ""
    options: Sequence[Option] = ()
