"""The pick lists of keys, and values in words."""

from typing import Any, NamedTuple

from mobile.jobs.job import Job
from mobile.words import words
from shared_core.case.fill import generic_constructions
from shared_core.case.paths import Data
from shared_core.case.tables.section import Layer
from shared_core.case.tables.table import Key, keys, shown_value
from shared_core.materials import AIR_GAP, material_label
from shared_core.materials.table_b5 import MATERIALS
from shared_core.methods.wall import WALLS
from shared_core.text import Message, say

_MOST_IN_SUMMARY = 6


class Pick(NamedTuple):
    value: Any
    text: str


def picks(key: Key, job: Job) -> list[Pick] | None:
    """None for a key that is typed."""
    if key.kind == "flag" or key.choices:
        return [
            Pick(value, shown_value(key, value, words.language)) for value in key.choices or (True, False)
        ]
    if key.name == "construction":
        generic = [
            Pick(name, words.of(Message(f"keys.shared.construction.{name}")))
            for name in generic_constructions()
        ]
        return [*generic, *(Pick(name, name) for name in job.value("constructions") or ())]
    if key.name == "product":
        return [Pick(name, name) for name in job.value("products") or ()]
    if key.name == "catalogue":
        return [Pick(name, entry.label.text(words.language)) for name, entry in WALLS.items()]
    if key.name == "material" and key.owner is Layer:
        return [Pick(name, material_label(name).text(words.language)) for name in (*MATERIALS, AIR_GAP)]
    return None


def in_words(key: Key, value: Any, job: Job) -> str:
    """With its unit."""
    if isinstance(value, list):
        return "; ".join(in_words(key, item, job) for item in value) or say("result.none", words.language)
    if key.table and isinstance(value, str):
        value = key.table.from_shorthand(value)
    if isinstance(value, dict):
        return summary(key, value, job)
    if key.kind in ("number", "integer") and isinstance(value, str):
        return value
    if key.kind in ("number", "integer"):
        return f"{words.number(round(value, 4) if isinstance(value, float) else value)} {key.unit}".strip()
    return next(
        (pick.text for pick in picks(key, job) or () if pick.value == value),
        key.in_words(value, words.language),
    )


def summary(key: Key, table: Data, job: Job) -> str:
    """A table's first few values in one line."""
    assert key.table
    given = [
        (own, table[name])
        for name, own in keys(key.table).items()
        if table.get(name) is not None and own.level != "hidden" and name != "name" and own.kind != "flag"
    ]
    marks = {"rise_m": words("form.rise"), "diameter_mm": "Ø"}
    return " · ".join(
        f"{marks.get(own.name, '')} {in_words(own, value, job)}".strip()
        for own, value in given[:_MOST_IN_SUMMARY]
    )
