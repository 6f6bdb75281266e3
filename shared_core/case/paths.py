"""Dotted paths into a case, such as `flue.chimney.0.length_m`."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import Any

from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Key, Table, keys
from shared_core.text import Language, name_fields_by, say

Data = dict[str, Any]
"""A case or part of one, as plain dicts and lists."""


def join(path: str, step: str | int) -> str:
    return f"{path}.{step}" if path else str(step)


def is_within(path: str, parent: str) -> bool:
    return path == parent or path.startswith(parent + ".")


def with_parents(path: str) -> list[str]:
    """
    >>> with_parents("flue.chimney.0")
    ['flue', 'flue.chimney', 'flue.chimney.0']
    """
    return list(accumulate(path.split("."), join))


def leaves(data: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each value with its path. A list of numbers or names counts as one value.

    >>> list(leaves({"flue": {"chimney": [{"length_m": 4}], "connector": []}}))
    [('flue.chimney.0.length_m', 4), ('flue.connector', [])]
    """
    if isinstance(data, Mapping):
        for name, value in data.items():
            yield from leaves(value, join(path, name))
    elif isinstance(data, list) and any(isinstance(item, Mapping) for item in data):
        for position, item in enumerate(data):
            yield from leaves(item, join(path, position))
    elif data is not None:
        yield path, data


def value_at(data: Any, path: str) -> Any:
    """The value, or None if there is none."""
    for step in path.split("."):
        if isinstance(data, list):
            data = data[int(step)] if step.isdecimal() and int(step) < len(data) else None
        elif isinstance(data, Mapping):
            data = data.get(step)
        else:
            return None
    return data


def overlay_of(values: Mapping[str, Any]) -> Data:
    """The overlay that sets these paths.

    >>> overlay_of({"flue.chimney.0.rise_m": 5})
    {'flue': {'chimney': {'0': {'rise_m': 5}}}}
    """
    overlay: Data = {}
    for path, value in values.items():
        *parents, name = path.split(".")
        table = overlay
        for parent in parents:
            table = table.setdefault(parent, {})
        table[name] = value
    return overlay


def keys_along(path: str) -> list[tuple[Key, str | None]]:
    """The keys that a path passes, each with the position or name after it; empty if it is no path."""
    table: type[Table] | None = Case
    found = []
    steps = iter(path.split("."))
    for step in steps:
        if table is None or step not in keys(table):
            return []
        key = keys(table)[step]
        found.append((key, None if key.shape == "one" else next(steps, None)))
        table = key.table
    return found


def key_at(path: str) -> Key | None:
    along = keys_along(path)
    return along[-1][0] if along else None


def route_key(path: str) -> str | None:
    """The outermost key along a path that holds for one route of the flue only, if there is one.

    >>> route_key("flue.chimney.0.diameter_mm"), route_key("flue.designation")
    ('flue.chimney', None)
    """
    place = ""
    for key, entry in keys_along(path):
        place = join(place, key.name)
        if key.traits.scope == "route":
            return place
        place = place if entry is None else join(place, entry)
    return None


@lru_cache(maxsize=2048)
def describe(path: str, language: Language) -> str:
    """A path in words, counting from 1.

    >>> describe("flue.chimney.0.length_m", "en")
    'Flue › Chimney 1 › Length'
    """
    words = []
    for key, entry in keys_along(path):
        suffix = "" if entry is None else f" {int(entry) + 1 if entry.isdecimal() else entry}"
        words.append(key.label.text(language) + suffix)
    return " › ".join(words) or path


class _Fields:
    def label(self, path: str, language: Language) -> str:
        return say("result.field", language, label=describe(path, language)) if keys_along(path) else path

    def value(self, path: str, value: str, language: Language) -> str:
        key = key_at(path)
        return key.in_words(value, language) if key else value


name_fields_by(_Fields())
