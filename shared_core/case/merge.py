"""Laying an overlay over a case."""

from collections.abc import Iterable, Mapping
from typing import Any

from shared_core.base.errors import refuse
from shared_core.case.paths import Data, join
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import Table, keys


def merge(base: Data, overlay: Data) -> tuple[Data, list[str]]:
    """The merged data, and the paths that the overlay set or dropped. Neither argument is changed.

    Tables merge by key, a list replaces a list, a table named by position or GlobalId changes entries
    of a list, and None drops a key.

    >>> merge({"flue": {"chimney": [{"diameter_mm": 150, "rise_m": 4}]}},
    ...       {"flue": {"chimney": {"0": {"width_mm": 140}}}})[0]
    {'flue': {'chimney': [{'rise_m': 4, 'width_mm': 140}]}}
    """
    changed: list[str] = []
    return _merge_table(Case, base, overlay, "", changed), changed


def displaced(table: type[Table], given: Iterable[str]) -> set[str]:
    """The keys that say the same thing in another way than the `given` ones."""
    names = set(given)
    return {
        name
        for ways in table.ALTERNATIVES
        if any(names.intersection(way) for way in ways)
        for way in ways
        if not names.intersection(way)
        for name in way
    }


def _merge_table(
    table: type[Table], base: Any, overlay: Mapping[str, Any], path: str, changed: list[str]
) -> Data:
    merged = dict(base) if isinstance(base, Mapping) else {}
    dropped = displaced(table, (name for name, value in overlay.items() if value is not None)) & set(merged)
    estimates = [name for name in merged.pop("assumed", None) or () if name not in {*overlay, *dropped}]
    for name, value in (dict.fromkeys(dropped) | dict(overlay)).items():
        key, place = keys(table).get(name), join(path, name)
        if key and key.table and isinstance(value, Mapping):
            merger = {"one": _merge_table, "list": _merge_entries, "named": _merge_named}[key.shape]
            merged[name] = merger(key.table, merged.get(name), value, place, changed)
            continue
        changed.append(place)
        if value is None:
            merged.pop(name, None)
        else:
            merged[name] = value
    if estimates and isinstance(added := merged.get("assumed", []), list):
        merged["assumed"] = [*estimates, *added]
    return merged


def _merge_named(
    table: type[Table], base: Any, overlay: Mapping[str, Any], path: str, changed: list[str]
) -> Data:
    changed.extend(join(path, name) for name in overlay)
    return {**(base or {}), **overlay}


def _merge_entries(
    table: type[Table], base: Any, overlay: Mapping[str, Any], path: str, changed: list[str]
) -> list[Any]:
    entries = [table.from_shorthand(entry) for entry in base or ()]
    for name, change in overlay.items():
        if not isinstance(change, Mapping):
            raise refuse("input.expected.list", path)
        positions = _positions(entries, name, path)
        if len(positions) > 1 and {"length_m", "rise_m"} & set(change):
            raise refuse("input.split_element", join(path, name), positions=positions)
        for position in positions:
            if position == len(entries):
                entries.append({})
            entries[position] = _merge_table(table, entries[position], change, join(path, position), changed)
    return entries


def _positions(entries: list[Any], name: str, path: str) -> list[int]:
    by_element = [n for n, entry in enumerate(entries) if entry.get("element") == name]
    if by_element:
        return by_element
    if name.isdecimal() and int(name) <= len(entries):
        return [int(name)]
    raise refuse("input.no_entry", join(path, name), count=len(entries))
