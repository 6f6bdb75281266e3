"""The order in which things that were said lie over each other."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from shared_core.answers.answer import Answer, Said, Subject
from shared_core.case.installation import Installation
from shared_core.case.paths import Data
from shared_core.case.visits import INSPECTION, VISITS, place_among, visits_of


class Layer(NamedTuple):
    """Answers that were given together or, with none, an overlay that was written by hand."""

    overlay: Installation
    answers: Sequence[Answer] = ()
    visit: Data | None = None
    """The record, if they are what was found at a visit."""

    @property
    def subject(self) -> Subject | None:
        return self.answers[0].installation if self.answers else None


def layers_of(overlays: Sequence[Installation], match: Callable[[Subject], int | None]) -> list[Layer]:
    """As the overlays stand, but for two things.

    Visits change places so as to follow their dates, and each counts once. Recorded answers lie after the
    visit that they came after, and before the next.
    """
    layers = [layer for overlay in overlays for layer in _split(overlay)]
    visits = iter(_visits_by_date(layers, match))
    ordered = [found for layer in layers if (found := next(visits, None) if layer.visit else layer)]
    for layer in [layer for layer in ordered if layer.answers and not layer.visit]:
        position = next(n for n, other in enumerate(ordered) if other is layer)
        del ordered[position]
        ids = {n: other.visit["id"] for n, other in enumerate(ordered) if other.visit}
        first = max((n + 1 for n, id in ids.items() if id == layer.answers[0].visit), default=0)
        last = min((n for n in ids if n >= first), default=len(ordered))
        ordered.insert(min(max(position, first), last), layer)
    return ordered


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
        records = visits_of({a.path: a.value for a in group if a.path in (INSPECTION, VISITS)})
        yield Layer(overlay, group, {**next(iter(records), {}), "id": id} if is_finding else None)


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
