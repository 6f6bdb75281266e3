"""Which keys of a table a form shows, folds away or leaves out, and in which order."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from shared_core.case.paths import Data, is_within, join, value_at
from shared_core.case.tables.table import Key


class Layout(NamedTuple):
    """Values come before tables, so that each stands under its own heading."""

    shown: list[Key]
    folded: list[Key]
    brought_out: list[str]
    """The paths of those that are shown only because they are given or marked."""


def lay_out(case: Data, path: str, keys: Iterable[Key], marked: Collection[str] = ()) -> Layout:
    """Of these keys of the table at `path`. Rare ones are folded, and those that cannot matter to the case.

    A key that is given is shown all the same, as is one that holds a `marked` path, such as a question's.
    """
    layout = Layout([], [], [])
    for key in sorted((key for key in keys if key.level != "hidden"), key=lambda key: bool(key.table)):
        place = join(path, key.name)
        is_given = value_at(case, place) is not None and not key.traits.stays_folded
        if key.level == "common" and applies(key, case):
            layout.shown.append(key)
        elif is_given or any(is_within(mark, place) for mark in marked):
            layout.shown.append(key)
            layout.brought_out.append(place)
        else:
            layout.folded.append(key)
    return layout


def applies(key: Key, case: Data) -> bool:
    when = key.traits.applies
    return when is None or value_at(case, when.path) in when.values
