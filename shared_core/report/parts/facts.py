"""Rows of a label and a fact, in which a guess never looks like a fact."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from shared_core.case.paths import key_at, value_at
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import Table
from shared_core.report.canvas.drawing import AMBER, INK, MUTED
from shared_core.report.canvas.pages import Cell
from shared_core.report.parts.values import value_text
from shared_core.results.result import Result
from shared_core.text import Language, say

_DEFAULTS = {"chimney": "flue.section_defaults", "connector": "flue.connector_defaults"}


class Fact(NamedTuple):
    path: str
    value: Any
    guess: str | None = None
    """`typical`, `assumed` or `standard`, unless a person or a model gave it."""

    def text(self, language: Language, words: str | None = None) -> str:
        if self.value is None:
            return ""
        words = words or value_text(self.path, self.value, language)
        return say(f"report.guess.{self.guess}", language, value=words) if self.guess else words


def fact_of(result: Result, table: Table | None, place: str, name: str) -> Fact:
    """A key of the filled case's table at `place`, or what a method put in for it."""
    path = f"{place}.{name}"
    origin = path if path in result.sources else _in_defaults(path)
    source, value = result.sources.get(origin), getattr(table, name, None)
    # A stated default takes the place of a value that a section only assumes.
    is_in_use = source and (source.value is not None or value == value_at(result.installation.plain, origin))
    if source and is_in_use and source.origin in ("assumed", "standard"):
        is_typical = result.rests_on_class and source.origin == "assumed" and place.startswith("appliance")
        value = value if source.value is None else source.value
        return Fact(path, value, "typical" if is_typical else source.origin)
    return Fact(path, value, "assumed" if table and name in (table.assumed or ()) else None)


def _in_defaults(path: str) -> str:
    """
    >>> _in_defaults("flue.chimney.2.shaft.gap"), _in_defaults("flue.connector.0.zone")
    ('flue.section_defaults.shaft.gap', 'flue.connector_defaults.zone')
    """
    return re.sub(r"^flue\.(chimney|connector)\.\d+", lambda match: _DEFAULTS[match[1]], path)


def sections_of(result: Result, part: str) -> list[tuple[str, Section]]:
    """Of `chimney` or `connector`, each with its path."""
    sections = getattr(result.filled.flue, part, None) or ()
    return [(f"flue.{part}.{position}", section) for position, section in enumerate(sections)]


def label_of(path: str, language: Language) -> str:
    key = key_at(path)
    assert key
    return key.label.text(language)


def listed(texts: Iterable[str | None], between: str = ", ") -> str:
    """Each once."""
    return between.join(dict.fromkeys(filter(None, texts)))


def row(label: str, text: str | None, language: Language, is_guess: bool = False) -> list[Cell]:
    """One that has no text says so."""
    is_given = bool(text and text.strip())
    words = text if text and is_given else say("report.not_given", language)
    return [Cell(label, colour=MUTED), Cell(words, colour=INK if is_given and not is_guess else AMBER)]
