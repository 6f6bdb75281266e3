"""What a change to one installation means for a job's answers."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from shared_core.answers.answer import (
    ADDRESS,
    SITE_FILES,
    Anchor,
    Answer,
    Subject,
    entries_along,
    flat,
)
from shared_core.answers.entries import NewEntry, pinned, rearranged
from shared_core.answers.lost import is_given_again
from shared_core.answers.placement import CHIMNEY, anchors_along, path_in, place_answers
from shared_core.answers.recording import record_answers, with_outlet
from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.case.installation import Installation, Source
from shared_core.case.losses import listed
from shared_core.case.merge import described, displaced, merge
from shared_core.case.outlet import moves_with_outlet
from shared_core.case.paths import Data, is_within, join, keys_along, overlay_of, value_at
from shared_core.case.question import SAME_AS, SET_ASIDE
from shared_core.case.visits import INSPECTION, MEASURED, VISITS, visits_of
from shared_core.project.job import Job, View

Order = list[int | NewEntry]
_EDITED = "edited"
"""In place of a file, it marks the values of the answers that are being changed."""
_NOT_OF_THE_CASE = (*ADDRESS, SITE_FILES, SET_ASIDE, SAME_AS, MEASURED, INSPECTION, VISITS)
"""Answers at these paths stand as they were given. The others are told from the case that they make."""


class Editor:
    """Changes the answers that lie on top: on site those of one visit, else those since the last visit."""

    def __init__(self, view: View, position: int, visit: str | None = None) -> None:
        """On site there is a `visit`."""
        self.view, self.entry, self.is_on_site = view, view.entries[position], visit is not None
        self.visit, self.beneath = visit or _last_visit(self.entry.laid), self.entry.laid
        for layer, before in self.entry.trail[-1:]:
            if layer.overlay is view.said and layer.subject:
                since = layer.answers[0].visit
                if since == visit if visit else not layer.visit and _last_visit(before) in (None, since):
                    self.visit, self.beneath = since, before
        self.answers = list(filter(self._is_on_top, view.job.answers))

    @property
    def job(self) -> Job:
        """With the answers as they have been changed."""
        others = (answer for answer in self.view.job.answers if not self._is_on_top(answer))
        return replace(self.view.job, answers=[*others, *self.answers])

    def set(self, values: Mapping[str, Any]) -> None:
        for path, value in values.items():
            if not keys_along(path) or any(
                is_within(path, one) for one in ("format", *ADDRESS, SITE_FILES, VISITS)
            ):
                raise refuse("input.no_such_key", path[: limits.NAME_CHARACTERS])
            if is_within(path, INSPECTION):
                self.record = merge({INSPECTION: self.record}, overlay_of({path: value}))[0].get(
                    INSPECTION, {}
                )
            elif _stands_as_given(path):
                for place, item in flat(overlay_of({path: value})):
                    self._give(place, item)
        if not (plain := {path: value for path, value in values.items() if not _stands_as_given(path)}):
            return
        # A length that has settled an estimated rise must be able to settle it again.
        rises = {path: path.replace(".length_m", ".rise_m") for path in plain if path.endswith(".length_m")}
        lengths = [path for path, rise in rises.items() if rise not in plain and not self.has(rise)]
        self.answers = [answer for answer in self.answers if answer.path not in lengths]
        places = [place for path in plain for place in entries_along(path)]
        self._change(pinned(self._told(), places).overlaid(Installation(overlay_of(plain), file=_EDITED)))
        emptied = {path.partition(".")[0] for path, value in plain.items() if value is None}
        self.answers = [a for a in self.answers if not (a.path in emptied and a.value == {})]

    def correct(self, values: Mapping[str, Any]) -> None:
        """As `set`, for what is typed. A figure of the outlet that was typed too stays as it is."""
        is_of_height = any(is_within(path, CHIMNEY) and path.endswith(".rise_m") for path in values)
        typed = self.typed_outlet() if is_of_height else {}
        self.set(values)
        if typed:
            self.set(typed)

    def typed_outlet(self) -> Data:
        """Those of its figures that would follow the chimney."""
        figures = (a.path for a in self.answers if moves_with_outlet(a.path) and a.value is not None)
        return {path: value_at(self.entry.laid.plain, path) for path in figures}

    def take_back(self, path: str) -> Job:
        """The answer that is in use there, with any other way of saying it. Earlier ones count again."""
        wholes = (answer.path for answer in self.answers if answer.value and not answer.is_about_entry)
        if is_within(path, INSPECTION) or any(path.startswith(f"{whole}.") for whole in wholes):
            self.set({path: None})
            return self.job
        if not (self.is_on_site or any(_says(answer, path) for answer in self.answers)):
            self._turn_to_giver(path)
        if is_within(path, CHIMNEY) and path.endswith((".rise_m", ".length_m")) and self.has(path):
            # An outlet that was typed has followed, and follows back.
            planned, anchors = self.planned(path), anchors_along(self.entry.laid, path)
            path = path_in(self._told(), Answer(path, anchors=anchors)) or path
            self.set({path: planned})
        self.answers = [answer for answer in self.answers if not _says(answer, path)]
        return self.job

    def _turn_to_giver(self, path: str) -> None:
        """To the office's answers from before a visit, if one of them is in use at this path."""
        for layer, before in reversed(self.entry.trail):
            placed = (answer for overlay, answer in self.entry.placed if overlay is layer.overlay)
            group = [answer for answer in placed if layer.answers and answer.visit == layer.answers[0].visit]
            if any(_says(answer, path) and answer.is_finding == bool(layer.visit) for answer in group):
                if layer.visit:
                    raise refuse("project.found_on_site", path)
                if layer.overlay is self.view.said and layer.subject:
                    self.visit, self.beneath = layer.answers[0].visit, before
                    self.answers = list(filter(self._is_on_top, self.view.job.answers))
                return

    def add(self, path: str) -> None:
        self._rearrange(path, lambda order: [*order, _new_entry({})])

    def copy(self, path: str) -> None:
        """The copy is no part of the design or the model."""
        parent, position = self._entry(path)

        values = {
            name: value for name, value in value_at(self.entry.laid.plain, path).items() if name != "element"
        }
        self._rearrange(
            parent, lambda order: [*order[: position + 1], _new_entry(values), *order[position + 1 :]]
        )

    def move(self, path: str, by: int) -> None:
        parent, position = self._entry(path)

        def moved(order: Order) -> Order:
            order.insert(max(0, position + by), order.pop(position))
            return order

        self._rearrange(parent, moved)

    def remove(self, path: str) -> None:
        if keys_along(path)[-1][1] is None:
            self.set({path: None})
            return
        parent, position = self._entry(path)
        self._rearrange(parent, lambda order: [*order[:position], *order[position + 1 :]])
        if not self.planned(parent):  # A list that the user began, and has emptied, was never given.
            self.answers = [answer for answer in self.answers if (answer.path, answer.value) != (parent, [])]

    def removed(self, path: str) -> list[tuple[Answer, Any]]:
        """The answers that remove entries of this list, each with the entry."""
        return [
            (answer, value_at(self.beneath.plain, path_in(self.beneath, answer) or ""))
            for answer in self.answers
            if answer.is_about_entry and answer.value is None and answer.path.rpartition(".")[0] == path
        ]

    def restore(self, path: str, number: int) -> None:
        before = self._told()
        for removal, _ in self.removed(path)[number : number + 1]:
            self.answers.remove(removal)
        if path == CHIMNEY and any(moves_with_outlet(answer.path) for answer in self.answers):
            now = self._told()
            flue = {**before.data["flue"], "chimney": value_at(now.data, CHIMNEY)}
            self._change(
                replace(now, data={**now.data, "flue": flue}).overlaid(Installation({}), before.data)
            )

    def planned(self, path: str) -> Any:
        """What lies beneath the answers at this place, wherever its entry has moved since."""
        now, entries = self.entry.laid, list(entries_along(path))
        if any(value_at(now.data, place) is None for place in entries):
            return None
        place = path_in(self.beneath, Answer(path, anchors=anchors_along(now, path))) if entries else path
        return value_at(self.beneath.plain, place) if place else None

    def has(self, path: str) -> bool:
        return any(answer.path == path for answer in self.answers)

    def mark(self, guids: Sequence[str], role: str) -> Job | None:
        """None if the installation has such a thing already, so that these make one of their own."""
        subject, job = self.entry.subject, self.view.job
        if role == "wall" or subject.wall or {"appliance": subject.appliance, "flue": subject.flue}.get(role):
            return None
        flue = [guid for guid in subject.flue if guid not in guids]
        marks = (flue, guids[0]) if role == "appliance" else ([*flue, *guids], subject.appliance)
        others = (a for a in job.answers if not (a.installation == subject and a.path in ADDRESS))
        new = (Answer(path, value, subject) for path, value in zip(ADDRESS, marks, strict=True) if value)
        return replace(job, answers=[*others, *new])

    @property
    def record(self) -> Data:
        """Of the visit."""
        stored: Data = next((answer.value for answer in self.answers if answer.path == INSPECTION), {})
        return {**stored, "id": self.visit} if self.is_on_site else dict(stored)

    @record.setter
    def record(self, record: Data) -> None:
        self._give(INSPECTION, {**record, "id": self.visit} if self.is_on_site else record)

    def _told(self) -> Installation:
        """The case that the answers make, in which their values can be told from those beneath."""
        answers = [replace(a, file=_EDITED) for a in self.answers if not _stands_as_given(a.path)]
        return place_answers(self.beneath, answers).installation

    def _change(self, wanted: Installation) -> None:
        subject = self.entry.subject
        told = record_answers(self.beneath, wanted, subject, lambda source: source.file == _EDITED)
        told = with_outlet(self.beneath, [a for a in told if not _stands_as_given(a.path)], wanted, subject)
        self.answers = [*(a for a in self.answers if _stands_as_given(a.path)), *map(self._on_top, told)]

    def _rearrange(self, path: str, arrange: Callable[[Order], Order]) -> None:
        key, entry = keys_along(path)[-1]
        places = list(entries_along(path))
        now = (
            Installation({INSPECTION: self.record})
            if is_within(path, INSPECTION)
            else pinned(self._told(), places)
        )
        if (
            key.shape != "list"
            or not key.table
            or entry
            or any(value_at(now.data, one) is None for one in places)
        ):
            raise refuse("input.no_such_key", path)
        count = len(value_at(now.data, path) or ())
        order = arrange(list(range(count)))
        after = rearranged(now, path, order, Source("overlay", file=_EDITED))
        if is_within(path, INSPECTION):
            self.set({path: value_at(after.data, path) or None})
        elif path == CHIMNEY and len(order) != count:
            self._change(after.overlaid(Installation({}), earlier=now.data))
        else:
            self._change(after)

    def _entry(self, path: str) -> tuple[str, int]:
        parent, _, step = path.rpartition(".")
        if not step.isdecimal() or value_at(self.entry.laid.plain, path) is None:
            raise refuse("input.no_entry", path, count=len(value_at(self.entry.laid.plain, parent) or ()))
        return parent, int(step)

    def _give(self, path: str, value: Any) -> None:
        if path == SET_ASIDE and isinstance(value, list):
            earlier = (
                token for answer in self.answers for token in listed({answer.path: answer.value}, path)
            )
            value = list(dict.fromkeys([*earlier, *value]))
        ended = [path] if value is None else _ways_to_say(path)
        self.answers = [
            answer for answer in self.answers if not any(is_within(answer.path, one) for one in ended)
        ]
        if value is not None or value_at(self.beneath.data, path) is not None:
            self.answers.append(self._on_top(Answer(path, value, self.entry.subject)))

    def _on_top(self, answer: Answer) -> Answer:
        return replace(
            answer, visit=self.visit, origin="measured" if self.is_on_site else answer.origin, file=None
        )

    def _is_on_top(self, answer: Answer) -> bool:
        is_of_layer = answer.visit == self.visit and answer.is_finding == self.is_on_site
        return is_of_layer and answer.installation == self.entry.subject and answer.path != SITE_FILES


def without_those_given_again(job: Job, values: Mapping[str, Any], subject: Subject) -> Job:
    """A lost answer that the user has entered anew need not be asked about."""
    data, elements = overlay_of(values), subject.elements

    def is_given(answer: Answer) -> bool:
        return bool(answer.installation and answer.installation.elements & elements) and is_given_again(
            answer, data
        )

    return replace(job, lost=[answer for answer in job.lost if not is_given(answer)])


def _says(answer: Answer, path: str) -> bool:
    """Whether it gives this key in any way, or drops data that a value of this key describes."""
    table, _, name = path.rpartition(".")
    dropped = [join(table, other) for other in described(keys_along(path)[-1][0].owner).get(name, ())]
    is_there = any(is_within(answer.path, one) for one in _ways_to_say(path))
    return is_there or (answer.path in dropped and answer.value is None)


def _ways_to_say(path: str) -> list[str]:
    """The key, and those that say the same in another way."""
    table, _, name = path.rpartition(".")
    owners = [key.owner for key, _ in keys_along(path)[-1:]]
    return [path, *(join(table, other) for owner in owners for other in displaced(owner, [name]))]


def _stands_as_given(path: str) -> bool:
    return any(is_within(path, other) for other in _NOT_OF_THE_CASE)


def _new_entry(values: Data) -> NewEntry:
    return NewEntry(Anchor("+" + secrets.token_hex(3)).id, values)


def _last_visit(installation: Installation) -> str | None:
    return next((visit.get("id") for visit in reversed(visits_of(installation.data))), None)
