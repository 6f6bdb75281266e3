"""What was typed into fields and not taken. It stays there, bars a pass, and is tried again."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from shared_core import InputError
from shared_core.answers.answer import Subject, entries_along
from shared_core.answers.element_match import match_installation
from shared_core.answers.placement import anchors_along
from shared_core.case.paths import value_at
from shared_core.project.job import View


class Refusal(NamedTuple):
    path: str
    text: str
    error: InputError
    revision: int
    """Of the view for which `error` holds."""
    subject: Subject | None = None
    """None in the pane of a design."""
    standing: tuple[list[str], Any] | None = None
    """The section or wall at its path, and the value that it was to replace."""


class Refusals:
    def __init__(self) -> None:
        self._all: list[Refusal] = []

    def add(self, view: View, position: int | None, path: str, text: str, error: InputError) -> None:
        self.drop(view, position, path)
        whose = () if position is None else (view.entries[position].subject, _standing(view, position, path))
        self._all = [*self._all, Refusal(path, text, error, view.revision, *whose)]

    def drop(self, view: View, position: int | None, path: str) -> None:
        gone = self.of(view, position).get(path)
        self._all = [one for _, one in self._live(view) if one is not gone]

    def of(self, view: View, position: int | None) -> dict[str, Refusal]:
        """By path, the latest last. None stands for the design."""
        return {one.path: one for whose, one in self._live(view) if whose == position}

    def _live(self, view: View) -> Iterator[tuple[int | None, Refusal]]:
        """One ends when its field has got another value, or belongs to another section."""
        subjects = [entry.subject for entry in view.entries]
        for one in self._all:
            position = match_installation(one.subject, subjects) if one.subject else None
            if one.subject is None or (position is not None and _still(one, view, position)):
                yield position, one


def place_of(view: View, position: int | None, path: str) -> list[str]:
    """The installation that a path belongs to, and its section or wall if that exists.

    Layers are known by their material, which may be the very thing that is typed, so they are only counted.
    """
    if position is None or position >= len(view.entries):
        return []
    entry = view.entries[position]
    places = [place for place in entries_along(path) if value_at(entry.laid.data, place) is not None]
    anchors = (anchors_along(entry.laid, place)[place].id for place in places[:1])
    counts = (str(len(value_at(entry.laid.data, place.rpartition(".")[0]))) for place in places[1:])
    return [entry.subject.id, *anchors, *counts]


def _standing(view: View, position: int, path: str) -> tuple[list[str], Any]:
    laid = view.entries[position].laid
    entered = value_at(laid.data, path) if laid.source_of(path).origin != "model" else None
    return place_of(view, position, path)[1:], entered


def _still(one: Refusal, view: View, position: int) -> bool:
    assert one.standing
    (was, before), (place, value) = one.standing, _standing(view, position, one.path)
    return place[: len(was)] == was and value == before
