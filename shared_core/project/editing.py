"""What a change to one installation means for a job's answers."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from shared_core.answers.answer import (
    ADDRESS,
    APPLIANCE,
    FLUE,
    SITE_FILES,
    Anchor,
    Answer,
    Subject,
    entries_along,
    flat,
)
from shared_core.answers.conflicts import is_same
from shared_core.answers.entries import NewEntry, pinned, rearranged
from shared_core.answers.layer import CHIMNEY, anchors_along, path_in, place_answers
from shared_core.answers.recording import record_answers, with_outlet
from shared_core.base.errors import refuse
from shared_core.case.installation import Installation, Source
from shared_core.case.losses import listed
from shared_core.case.merge import described, displaced, merge
from shared_core.case.paths import Data, is_within, join, keys_along, overlay_of, value_at
from shared_core.case.question import SAME_AS, SET_ASIDE
from shared_core.case.visits import INSPECTION, MEASURED, VISITS
from shared_core.project.job import Job, View

Order = list[int | NewEntry]
_EDITED = "edited"
"""In place of a file, it marks the values of the answers that are being changed."""
_NOT_OF_THE_CASE = (*ADDRESS, SITE_FILES, SET_ASIDE, SAME_AS, MEASURED, INSPECTION, VISITS)
"""Answers at these paths stand as they were given. The others are told from the case that they make."""


class Editor:
    """Changes the answers that lie on top: on site those of one visit, else those since the last visit."""

    def __init__(self, view: View, position: int, visit: str | None = None) -> None:
        self.view, self.entry, self.is_on_site = view, view.entries[position], visit is not None
        layer, before = self.entry.trail[-1] if self.entry.trail else (None, None)
        is_ours = bool(
            layer and layer.overlay is view.said and layer.answers and layer.answers[0].installation
        )
        last = layer.answers[0] if layer and layer.answers else Answer("")
        if is_ours and layer and before and (last.visit == visit if visit else not layer.visit):
            self.visit, self.beneath = last.visit, before
        else:
            visits = (layer.visit["id"] for layer, _ in reversed(self.entry.trail) if layer.visit)
            self.visit, self.beneath = visit or next(visits, None), self.entry.laid
        self.answers = [answer for answer in view.answers_of(self.entry) if self._is_on_top(answer)]

    @property
    def job(self) -> Job:
        """With the answers as they have been changed."""
        job, subject = self.view.job, self.entry.subject
        others = (a for a in job.answers if not (a.installation == subject and self._is_on_top(a)))
        return replace(job, answers=[*others, *self.answers])

    def set(self, values: Mapping[str, Any]) -> None:
        plain = {path: value for path, value in values.items() if not _stands_as_given(path)}
        for path in values:
            if not keys_along(path) or path.partition(".")[0] in ("format", *ADDRESS, SITE_FILES, VISITS):
                raise refuse("input.no_such_key", path[:200])
        for path, value in flat(
            overlay_of({p: v for p, v in values.items() if p not in plain and not is_within(p, INSPECTION)})
        ):
            self._give(path, value)
        for path in (path for path in values if is_within(path, INSPECTION)):
            self.record = merge({INSPECTION: self.record}, overlay_of({path: values[path]}))[0].get(
                INSPECTION, {}
            )
        if not plain:
            return
        # A length that has settled an estimated rise must be able to settle it again.
        rises = {
            path: path.removesuffix("length_m") + "rise_m" for path in plain if path.endswith(".length_m")
        }
        lengths = [path for path, rise in rises.items() if rise not in plain and not self.has(rise)]
        self.answers = [answer for answer in self.answers if answer.path not in lengths]
        places = [place for path in plain for place in entries_along(path)]
        self._change(lambda now: pinned(now, places).overlaid(Installation(overlay_of(plain), file=_EDITED)))

    def take_back(self, path: str) -> Job:
        """Also what has taken the key's place by saying it in another way, and earlier answers of the office."""
        table, _, name = path.rpartition(".")
        key = keys_along(path)[-1][0]
        paths = [path, *(join(table, other) for other in displaced(key.owner, [name]))]
        dropped = [join(table, other) for other in described(key.owner).get(name, ())]
        if is_within(path, INSPECTION) or any(
            p != a.path and is_within(p, a.path) and a.value
            for p in paths[:1]
            for a in self.answers
            if not a.is_about_entry
        ):
            self.set({path: None})  # It lies within something that was given whole.
            return self.job

        def stays(answer: Answer) -> bool:
            is_ours = answer.installation == self.entry.subject and (
                self._is_on_top(answer) or not _is_found(answer)
            )
            is_ended = answer.path in dropped and answer.value is None
            is_hit = is_ended or any(is_within(answer.path, one) for one in paths)
            return not (
                is_ours
                and is_hit
                and not (
                    answer.is_about_entry
                    and answer.path != path
                    and not is_within(answer.path.rpartition(".")[0], path)
                )
            )

        return replace(self.job, answers=list(filter(stays, self.job.answers)))

    def add(self, path: str) -> None:
        self._rearrange(path, lambda order, _: [*order, _new_entry({})])

    def copy(self, path: str) -> None:
        """The copy is no part of the design or the model."""
        parent, position = self._entry(path)

        def with_copy(order: Order, entries: list[Any]) -> Order:
            values = (
                entries[position] if isinstance(entries[position], dict) else value_at(self.now.plain, path)
            )
            copy = _new_entry({name: value for name, value in values.items() if name != "element"})
            return [*order[: position + 1], copy, *order[position + 1 :]]

        self._rearrange(parent, with_copy)

    def move(self, path: str, by: int) -> None:
        parent, position = self._entry(path)

        def moved(order: Order, _: object) -> Order:
            order.insert(max(0, position + by), order.pop(position))
            return order

        self._rearrange(parent, moved)

    def remove(self, path: str) -> None:
        if keys_along(path)[-1][1] is None:
            self.set({path: None})
            return
        parent, position = self._entry(path)
        self._rearrange(parent, lambda order, _: [*order[:position], *order[position + 1 :]])
        if value_at(self.now.data, parent) == [] and not self.planned(parent):
            self.answers = [answer for answer in self.answers if answer.path != parent]

    def removed(self, path: str) -> list[tuple[Answer, Any]]:
        """The answers that remove entries of this list, each with the entry."""
        removals = (
            a
            for a in self.answers
            if a.is_about_entry and a.value is None and a.path.rpartition(".")[0] == path
        )
        return [(a, value_at(self.beneath.plain, path_in(self.beneath, a) or "")) for a in removals]

    def restore(self, path: str, number: int) -> None:
        gone = [answer for answer, _ in self.removed(path)[number : number + 1]]
        self.answers = [answer for answer in self.answers if all(answer is not other for other in gone)]

    def planned(self, path: str) -> Any:
        """What lies beneath the answers at this place, wherever its entry has moved since."""
        now = self.entry.laid
        if any(value_at(now.data, place) is None for place in entries_along(path)):
            return None
        place = path_in(self.beneath, Answer(path, anchors=anchors_along(now, path)))
        return value_at(self.beneath.plain, place) if place else None

    def has(self, path: str) -> bool:
        return any(answer.path == path for answer in self.answers)

    def mark(self, guids: Sequence[str], role: str) -> Job | None:
        """None if the elements are an installation of their own."""
        subject = self.entry.subject
        if subject.appliance if role == "appliance" else role == "flue" and subject.flue:
            return None
        flue = [guid for guid in subject.flue if guid not in guids] + (
            [] if role == "appliance" else list(guids)
        )
        marks = {FLUE: flue, APPLIANCE: guids[0] if role == "appliance" else subject.appliance}
        others = (a for a in self.view.job.answers if not (a.installation == subject and a.path in ADDRESS))
        new = (Answer(path, value, subject) for path, value in marks.items() if value)
        return replace(self.view.job, answers=[*others, *new])

    @property
    def record(self) -> Data:
        """Of the visit."""
        return next(
            (dict(a.value) for a in self.answers if a.path == INSPECTION),
            {"id": self.visit} if self.is_on_site else {},
        )

    @record.setter
    def record(self, record: Data) -> None:
        self._give(INSPECTION, record | ({"id": self.visit} if self.is_on_site else {}))

    @property
    def now(self) -> Installation:
        told = (replace(a, file=_EDITED) for a in self.answers if not _stands_as_given(a.path))
        return place_answers(self.beneath, list(told)).installation

    def _change(self, change: Callable[[Installation], Installation]) -> None:
        wanted, subject = change(self.now), self.entry.subject
        told = record_answers(self.beneath, wanted, subject, lambda source: source.file == _EDITED)
        told = with_outlet(self.beneath, [a for a in told if not _stands_as_given(a.path)], wanted, subject)
        self.answers = [*(a for a in self.answers if _stands_as_given(a.path)), *map(self._on_top, told)]

    def _rearrange(self, path: str, arrange: Callable[[Order, list[Any]], Order]) -> None:
        along = keys_along(path)
        if not along or along[-1][0].shape != "list" or not along[-1][0].table or along[-1][1] is not None:
            raise refuse("input.no_such_key", path[:200])
        if is_within(path, INSPECTION):
            entries = value_at({INSPECTION: self.record}, path) or []
            order = arrange(list(range(len(entries))), entries)
            self.set({path: [entries[e] if isinstance(e, int) else e.values for e in order] or None})
            return

        def change(now: Installation) -> Installation:
            if any(value_at(now.data, place) is None for place in entries_along(path)):
                raise refuse("input.no_such_key", path)
            entries, now = value_at(now.data, path) or [], pinned(now, list(entries_along(path)))
            order = arrange(list(range(len(entries))), entries)
            after = rearranged(now, path, order, Source("overlay", file=_EDITED))
            return (
                after.overlaid(Installation({}), now.data)
                if path == CHIMNEY and len(order) != len(entries)
                else after
            )

        self._change(change)

    def _entry(self, path: str) -> tuple[str, int]:
        parent, _, step = path.rpartition(".")
        data = {INSPECTION: self.record} if is_within(path, INSPECTION) else self.entry.laid.data
        if not step.isdecimal() or value_at(data, path) is None:
            raise refuse("input.no_entry", path[:200], count=len(value_at(data, parent) or ()))
        return parent, int(step)

    def _give(self, path: str, value: Any) -> None:
        table, _, name = path.rpartition(".")
        ended = [path, *(join(table, other) for other in displaced(keys_along(path)[-1][0].owner, [name]))]
        if path == SET_ASIDE and isinstance(value, list):
            earlier = (
                token for a in self.answers if a.path == path for token in listed({path: a.value}, path)
            )
            value = list(dict.fromkeys([*earlier, *value]))
        self.answers = [
            a
            for a in self.answers
            if not any(is_within(a.path, one) for one in (ended if value is not None else [path]))
        ]
        is_void = value is None and value_at(self.beneath.data, path) is None
        self.answers += [] if is_void else [self._on_top(Answer(path, value, self.entry.subject))]

    def _on_top(self, answer: Answer) -> Answer:
        return replace(
            answer, visit=self.visit, origin="measured" if self.is_on_site else answer.origin, file=None
        )

    def _is_on_top(self, answer: Answer) -> bool:
        return (
            answer.visit == self.visit and _is_found(answer) == self.is_on_site and answer.path != SITE_FILES
        )


def without_those_given_again(job: Job, values: Mapping[str, Any], subject: Subject) -> Job:
    """A lost answer that the user has entered anew need not be asked about."""

    def is_given(answer: Answer) -> bool:
        is_its = bool(answer.installation and not answer.installation.elements.isdisjoint(subject.elements))
        return (
            is_its
            and not _is_found(answer)
            and values.get(answer.path) is not None
            and (not answer.anchors or is_same(answer.path, values[answer.path], answer.value))
        )

    return replace(job, lost=[answer for answer in job.lost if not is_given(answer)])


def _is_found(answer: Answer) -> bool:
    return answer.visit is not None and answer.origin == "measured"


def _stands_as_given(path: str) -> bool:
    return any(is_within(path, other) for other in _NOT_OF_THE_CASE)


def _new_entry(values: Data) -> NewEntry:
    return NewEntry(Anchor("+" + secrets.token_hex(3)).id, values)
