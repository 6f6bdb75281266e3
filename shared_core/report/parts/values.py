"""A value of the case as the report prints it: in words, with its unit."""

from typing import Any

from shared_core.case.paths import describe, key_at, keys_along
from shared_core.case.question import SET_ASIDE
from shared_core.case.tables.table import shown_value
from shared_core.materials import named
from shared_core.results.exhibits import label_text
from shared_core.text import Language, number


def value_text(path: str, value: Any, language: Language) -> str:
    """
    >>> value_text("flue.chimney.0.zone", "plant_room", "de"), value_text("site.altitude_m", 1.5, "de")
    ('Aufstellraum', '1,5 m')
    """
    key = key_at(path)
    if path == SET_ASIDE and isinstance(value, list):
        value = [describe(token, language) for token in value]
    if key and key.kind == "text" and key.name == "material" and isinstance(value, str):
        value = label_text(named(value), language)
    is_long = isinstance(value, float) and value != round(value, 4)
    text = number(value, language) if is_long else shown_value(key, value, language)
    return f"{text} {key.unit if key else ''}".strip()


def is_for_programs(path: str) -> bool:
    return any(key.level == "hidden" and key.traits.role == "note" for key, _ in keys_along(path))
