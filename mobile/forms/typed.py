"""Between a key's value and the text in its field."""

from contextlib import suppress
from typing import Any

from mobile.words import words
from shared_core import InputError
from shared_core.case.tables.table import Key


def typed_value(key: Key, text: str) -> Any:
    """A wrong entry is kept as it was typed, and the check says why it is wrong."""
    value: Any = text if text.strip() else None
    if value and key.shape == "list":
        value = [part.strip() for part in text.split(";") if part.strip()]
    with suppress(InputError):
        value = key.tidy(value)
    return value


def text_of(key: Key, value: Any, printed: str | None = None) -> str:
    """In the key's own unit. `printed` is what was typed for it, which may be a range."""
    if value is None:
        return ""
    if (figure := key.figure_behind(value, printed)) and figure.low != figure.high:
        return ("-" if figure.low >= 0 else " - ").join(map(words.number, (figure.low, figure.high)))
    return "; ".join(map(words.number, value if isinstance(value, list) else [value]))


def takes_range(key: Key) -> bool:
    if key.kind != "number" or not key.high:
        return False
    return not isinstance(typed_value(key, f"{key.high / 2:.2f}-{key.high:.2f}"), str | list)
