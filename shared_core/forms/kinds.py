"""The kinds of job that one can start from."""

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from shared_core.case.paths import Data, describe, join, key_at, leaves, value_at
from shared_core.text import Language, say

FIRST = 6
"""So many are offered at once; the others are one step further."""
_OF_THE_CHIMNEY, _OF_THE_CONNECTOR = "flue.section_defaults", "flue.connector_defaults"


@cache
def kinds() -> dict[str, Data]:
    return tomllib.loads(files(__package__).joinpath("kinds.toml").read_text(encoding="utf-8"))


def title(kind: str, language: Language) -> str:
    return say(f"forms.kind.{kind}", language)


def what_it_sets(kind: str, language: Language) -> str:
    """Every value in words, so that none is taken unseen."""
    groups: dict[str, list[str]] = {}
    for path, value in leaves(kinds()[kind]):
        key, top = key_at(path), ".".join(path.replace(_OF_THE_CHIMNEY, "flue.chimney").split(".")[:2])
        assert key
        label = describe(top.removesuffix("_defaults"), language).rpartition(" › ")[2]
        groups.setdefault(label, []).extend([] if value is True else [key.in_words(value, language)])
    return " · ".join(f"{label}: {'; '.join(words)}" if words else label for label, words in groups.items())


def starting_values(kind: str, case: Data) -> Data | None:
    """What the kind adds to a case that is there already. None if it says something else than the case."""
    wanted = kinds()[kind]
    for path, value in leaves(wanted):
        if value_at(case, path) not in (None, value) and not any(map(str.isdecimal, path.split("."))):
            return None
    is_built = any(value_at(section, "element") for section in value_at(case, "flue.chimney") or ())
    if case.get("flue") and wanted.get("readings_only"):
        return None
    values = dict(_lacking(wanted, case, ""))
    if value_at(case, "flue.connector") is not None:
        values = {path: value for path, value in values.items() if not path.startswith(_OF_THE_CONNECTOR)}
    if is_built and any(path.startswith(_OF_THE_CHIMNEY) for path in values):
        return _for_a_modelled_chimney(kind, values, case)
    return values


def _for_a_modelled_chimney(kind: str, values: Data, case: Data) -> Data | None:
    """It stays as it is built, so the kind must suit it. An old one is relined by a variant or a cure."""
    sections, defaults = value_at(case, "flue.chimney"), value_at(kinds()[kind], _OF_THE_CHIMNEY)
    is_housed, is_masonry = (
        any("shaft" in section for section in sections),
        all(section.get("material") in ("masonry", "concrete") for section in sections),
    )
    suits = is_housed or is_masonry if "shaft" in defaults else is_masonry == ("material" in defaults)
    return {p: value for p, value in values.items() if not p.startswith(_OF_THE_CHIMNEY)} if suits else None


def _lacking(wanted: Mapping[str, Any], case: Data, path: str) -> Iterator[tuple[str, Any]]:
    for name, value in wanted.items():
        if isinstance(value, Mapping) and value:
            yield from _lacking(value, case, join(path, name))
        elif value_at(case, join(path, name)) is None:
            yield join(path, name), value
