"""The order in which things that were said lie over each other."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from shared_core.answers.answer import Answer, Said, Subject
from shared_core.answers.conflicts import REPEATS, in_words, is_same
from shared_core.answers.placement import path_in
from shared_core.case.installation import Installation
from shared_core.case.paths import Data, is_within, key_at, value_at
from shared_core.case.visits import (
    DRAUGHT,
    INSPECTION,
    MEASURED,
    SIGN,
    VISITS,
    giver_of,
    has_record,
    is_later,
    place_among,
    visits_of,
)
from shared_core.text import Message


class Layer(NamedTuple):
    """Answers that were given together or, with none, an overlay that was written by hand."""

    overlay: Installation
    answers: Sequence[Answer] = ()
    visit: Data | None = None
    """The record, if they are what was found at a visit."""

    @property
    def subject(self) -> Subject | None:
        return self.answers[0].installation if self.answers else None


def layers_of(
    overlays: Sequence[Installation], match: Callable[[Subject], int | None], models: Sequence[Installation]
) -> list[Layer]:
    """As the overlays stand, but for two things.

    Visits change places so as to follow their dates, and each counts once. Recorded answers lie after the
    visit that they came after, and before the next.
    """
    layers = [layer for overlay in overlays for layer in _split(overlay)]
    visits = iter(_visits_by_date(layers, match))
    ordered = [found for layer in layers if (found := next(visits, None) if layer.visit else layer)]
    stored = [visit for one in (*models, *overlays) for visit in visits_of(one.data)]
    stored += (visit for layer in layers if not layer.visit for visit in _visits_in(layer.answers))
    for layer in [layer for layer in ordered if layer.answers and not layer.visit]:
        position = next(n for n, other in enumerate(ordered) if other is layer)
        del ordered[position]
        id, laid = layer.answers[0].visit, {n: one.visit for n, one in enumerate(ordered) if one.visit}
        before = [n for n, visit in laid.items() if visit["id"] == id]
        if not before and (known := next((visit for visit in stored if id and visit.get("id") == id), None)):
            before = [n for n, visit in laid.items() if not is_later(visit, known)]
        first = max(before, default=-1) + 1
        last = min((n for n in laid if n >= first), default=len(ordered))
        ordered.insert(min(max(position, first), last), layer)
    return ordered


def beneath_later_visits(
    installation: Installation, layer: Layer, answers: Sequence[Answer]
) -> tuple[list[Answer], list[Message]]:
    """Those that still count where a stored case holds later visits, and a warning of each that does not.

    Such a case cannot be taken apart, so the answers cannot be laid beneath its visits.
    """
    visits = visits_of(installation.data)
    ids = [visit.get("id") for visit in visits]
    known = [layer.visit] if layer.visit else _visits_in(answers)
    places = [ids.index(v["id"]) + 1 if v.get("id", 0) in ids else place_among(visits, v) for v in known]
    places += (n + 1 for n, id in enumerate(ids) if id and id == layer.answers[0].visit)
    if not (later := visits[max(places, default=0) :]):
        return list(answers), []
    differing = [str(row.get("key")) for visit in later for row in visit.get("differences") or ()]
    has_draught = any(answer.path == f"{MEASURED}.{DRAUGHT}" for answer in answers)

    def was_found(path: str) -> bool:
        table, _, name = path.partition(".")
        if table in (INSPECTION, VISITS) or (table == MEASURED and layer.visit):
            return False  # The visits keep these apart themselves.
        if table != MEASURED:
            return installation.source_of(path).origin == "measured" and any(map(has_record, later))
        name = DRAUGHT if name == SIGN and (places or has_draught) else name
        giver = giver_of(visits, installation.data.get(MEASURED, {}), name)
        return giver is not None and giver.visit in later

    kept, warnings = [], []
    for answer in answers:
        if answer.is_about_entry:
            is_disputed = any(is_within(key, answer.path.rpartition(".")[0]) for key in differing)
            kept.append(replace(answer, replaced={}) if is_disputed else answer)
        elif not ((path := path_in(installation, answer)) and was_found(path)):
            kept.append(answer)
        elif _says_otherwise(answer, path, value_at(installation.data, path)):
            warnings.append(Message("visit.overruled_answer", path, was=in_words(path, answer.value)))
    return kept, warnings


def _says_otherwise(answer: Answer, path: str, found: Any) -> bool:
    key, is_typed = key_at(path), answer.origin == "overlay" and answer.replaced != REPEATS
    return bool(
        is_typed
        and key
        and not key.table
        and answer.value is not None
        and not is_same(path, answer.value, found)
    )


def _split(overlay: Installation) -> Iterator[Layer]:
    if not isinstance(overlay, Said):
        visits = [] if VISITS in overlay.data else visits_of(overlay.data)
        yield Layer(overlay, visit=next(iter(visits), None))
        return
    for file in overlay.site:
        yield from _split(file)
    groups: dict[tuple[bool, bool, str | None, bool], list[Answer]] = {}
    for answer in overlay.answers:
        rank = answer.installation is not None, answer.visit is not None
        groups.setdefault((*rank, answer.visit, answer.is_finding), []).append(answer)
    for (*_, id, is_finding), group in sorted(groups.items(), key=lambda item: item[0][:2]):
        yield Layer(overlay, group, {**next(iter(_visits_in(group)), {}), "id": id} if is_finding else None)


def _visits_in(answers: Sequence[Answer]) -> list[Data]:
    return [
        visit for a in answers if a.path in (INSPECTION, VISITS) for visit in visits_of({a.path: a.value})
    ]


def _visits_by_date(layers: Sequence[Layer], match: Callable[[Subject], int | None]) -> list[Layer]:
    """Of one visit to one installation, the last copy. One that says whose it is outdoes one that cannot."""
    found = [
        (layer, layer.visit["id"], match(layer.subject) if layer.subject else None)
        for layer in layers
        if layer.visit
    ]
    visits: list[Layer] = []
    for n, (layer, id, position) in enumerate(found):
        copies = [(m, other) for m, (_, other_id, other) in enumerate(found) if other_id == id]
        is_anyones = layer.subject and position is None and not layer.subject.elements
        if is_anyones and any(other is not None for _, other in copies):
            continue
        if position is None or not any(m > n and other == position for m, other in copies):
            visits.insert(place_among([one.visit or {} for one in visits], layer.visit or {}), layer)
    return visits
