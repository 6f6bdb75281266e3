"""The pick lists of keys, and values as text: to read, and to edit."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from shared_core.case.fill import generic_constructions
from shared_core.case.paths import Data, key_at
from shared_core.case.tables.section import Layer
from shared_core.case.tables.table import Key, keys
from shared_core.engine import typical
from shared_core.materials import AIR_GAP
from shared_core.materials.table_b5 import MATERIALS
from shared_core.methods.wall import WALLS
from shared_core.text import Language, say

Choices = Mapping[str, Any]
"""Values by their wording."""

_MOST_IN_SUMMARY = 6


def choices(key: Key, language: Language, case: Data | None = None) -> Choices:
    """With the constructions and products that `case` brings. Empty for a key that is typed."""
    brought = (case or {}).get(f"{key.name}s") if key.name in ("construction", "product") else None
    return {**{name: name for name in brought or ()}, **_program_choices(key, language)}


@lru_cache(maxsize=1024)
def _program_choices(key: Key, language: Language) -> Choices:
    values: tuple[Any, ...] = key.choices
    if key.shape != "one":
        values = ()
    elif key.kind == "flag":
        values = (True, False)
    elif key.name == "construction":
        values = tuple(generic_constructions())
    elif key.name == "catalogue":
        values = tuple(WALLS)
    elif key.name == "material" and key.owner is Layer:
        values = (*MATERIALS, AIR_GAP)
    return {in_words(key, value, language): value for value in values}


def design_choices(path: str, language: Language) -> dict[str, str]:
    """What a flue can be designed with. Of appliances, only the classes that have typical figures."""
    key = key_at(path)
    names = typical.classes() if path == typical.PATH else key.choices if key else ()
    names = ("ceramic_in_block", "twin_wall_steel") if key and key.name == "construction" else names
    return {in_words(key, name, language): name for name in names if key}


def in_words(key: Key, value: Any, language: Language) -> str:
    """To read, without the key's unit. A wrong entry stays as it was typed."""
    if isinstance(value, list | tuple) and value:
        return "; ".join(in_words(key, item, language) for item in value)
    if key.table and isinstance(table := key.table.from_shorthand(value), Mapping):
        return ", ".join(
            f"{part.label.text(language)} {with_unit(part, item, language)}"
            for part, item in _parts(key, table)
        )
    if key.name == "catalogue" and isinstance(value, str) and value in WALLS:
        return WALLS[value].label.text(language)
    return key.in_words(_short(value) if isinstance(value, float) else value, language)


def with_unit(key: Key, value: Any, language: Language) -> str:
    """
    >>> with_unit(key_at("flue.chimney.0.length_m"), 4.20004, "de")
    '4,2 m'
    """
    unit = "" if isinstance(value, str) or value == [] else key.unit
    return f"{in_words(key, value, language)} {unit}".strip()


def summary(key: Key, value: Any, language: Language) -> str:
    """The first few values of a table, or of each in a list, in one line and without their labels."""
    if key.table and isinstance(value, list) and value:
        return "; ".join(summary(key, entry, language) for entry in value)
    if not (key.table and isinstance(table := key.table.from_shorthand(value), Mapping)):
        return with_unit(key, value, language)
    given = [(part, item) for part, item in _parts(key, table) if part.name != "name" and part.kind != "flag"]
    marks = {"rise_m": say("forms.rise", language), "diameter_mm": "Ø"}
    return " · ".join(
        f"{marks.get(part.name, '')} {summary(part, item, language)}".strip()
        for part, item in given[:_MOST_IN_SUMMARY]
    )


def to_edit(key: Key, value: Any, language: Language, printed: str | None = None) -> str:
    """With all its digits, in the key's unit. `printed` is the text that a number was taken from.

    >>> to_edit(key_at("appliance.nominal.draught_min_pa"), 14.0, "de", "0,105-0,14 mbar")
    '10,5-14'
    """
    if value is None:
        return ""
    figure = key.figure_behind(value, printed)
    if figure and printed and figure.otherwise and not figure.unit:
        return printed
    if figure and figure.low != figure.high:
        link = "-" if figure.low >= 0 else " - "
        return link.join(to_edit(key, end, language) for end in (figure.low, figure.high))
    if isinstance(value, list) and value:
        return "; ".join(to_edit(key, item, language) for item in value)
    if isinstance(value, float | int) and not isinstance(value, bool):
        return say("forms.all_digits", language, value=value)
    return in_words(key, value, language)


def _parts(key: Key, table: Mapping[str, Any]) -> list[tuple[Key, Any]]:
    assert key.table
    visible = (part for part in keys(key.table).values() if part.level != "hidden")
    return [(part, table[part.name]) for part in visible if table.get(part.name) is not None]


def _short(value: float) -> float:
    """A model's figures come with more digits than it was drawn to."""
    return float(f"{value:.4g}") if abs(value) < 100 else round(value, 1)
