"""Noting which values of a case are read, so that none that the user stated is dropped in silence.

This is the one module that reaches into pydantic, which has no hook for reading a field. Its metaclass would
take our properties for defaults and build each schema again, and `model_construct` is five times as slow as
filling the slots. `tests/shared_core/results/test_reader.py` fails when what this relies on changes.
"""

from abc import ABCMeta
from functools import cache
from typing import Any, TypeVar

from shared_core.case.paths import keys_along
from shared_core.case.tables.table import Table, keys, nested_keys

T = TypeVar("T", bound=Table)
_put = object.__setattr__
_SLOT = "__pydantic_private__"
"""The slot for what is no key. Tables do not use it, and a copy of a table takes it along."""


def is_note(path: str) -> bool:
    return any(key.traits.role == "note" for key, _ in keys_along(path))


class _Read(set[str]):
    """The keys of one table that were read. They make no table differ from another."""

    original: Any

    def __eq__(self, other: object) -> bool:
        return True


def watched(table: T) -> T:
    """A copy that notes each key as it is read, also in the tables within it and in their copies.

    >>> from shared_core.case.tables.site import Site
    >>> site = watched(Site(altitude_m=400, coastal=False))
    >>> site.altitude_m, sorted(read_keys(site))
    (400.0, ['altitude_m'])
    """
    kind = type(table)
    values = table.__dict__.copy()
    for name in nested_keys(kind):
        if value := values[name]:
            values[name] = [watched(entry) for entry in value] if type(value) is list else watched(value)
    copy: T = object.__new__(_watching(kind))
    _put(copy, "__dict__", values)
    _put(copy, "__pydantic_fields_set__", table.__pydantic_fields_set__)
    _put(copy, "__pydantic_extra__", None)
    _put(copy, _SLOT, {"read": (read := _Read())})
    read.original = table
    return copy


def unwatched(table: T) -> T:
    """What `watched` was given. For a method that looks at a value without answering for it."""
    slot = getattr(table, _SLOT)
    original: T = slot["read"].original if slot else table
    return original


def read_keys(table: Table) -> set[str]:
    """Of a table that `watched` made."""
    found: set[str] = getattr(table, _SLOT)["read"]
    return found


@cache
def _watching(table: type[Table]) -> Any:
    """The table's class with a property for each key."""
    members = {name: _noting(name) for name in keys(table)} | {
        "__module__": table.__module__,
        "__slots__": (),
    }
    return ABCMeta.__new__(type(table), table.__name__, (table,), members)


def _noting(name: str) -> property:
    def read(table: Any) -> Any:
        value = table.__dict__[name]
        if value is not None and (slot := table.__pydantic_private__):
            slot["read"].add(name)
        return value

    return property(read)
