"""Laying all that was said over the installations as they are now. Every way in comes through here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import NamedTuple

from shared_core.answers.answer import (
    ADDRESS,
    APPLIANCE,
    MISSING,
    NOWHERE,
    SITE_FILES,
    Answer,
    Said,
    Subject,
    dump_answers,
    load_answers,
)
from shared_core.answers.case_codec import as_said, left_behind
from shared_core.answers.conflicts import REPEATS, UNSURE, is_chain, is_same
from shared_core.answers.element_match import about_of, match_installation, renew_ids, still_has, subjects_of
from shared_core.answers.layer import anchors_along, path_in, place_answers
from shared_core.base.errors import InputError
from shared_core.case.installation import Installation
from shared_core.case.losses import Loss, listed
from shared_core.case.paths import Data, key_at, value_at
from shared_core.case.question import SAME_AS, SET_ASIDE
from shared_core.case.tables.table import NOTES
from shared_core.case.visits import INSPECTION, MEASURED, VISITS, place_among, visits_of
from shared_core.text import Message


class Layer(NamedTuple):
    """Answers that were given together or, with none, an overlay that goes by position."""

    overlay: Installation
    answers: Sequence[Answer] | None
    visit: Data | None = None
    """The record, if they are what was found at a visit."""


@dataclass
class Rebased:
    installation: Installation
    subject: Subject
    laid: Installation
    """Without its losses, and with its model even if it is a case: what a further layer would lie on."""
    placed: list[tuple[Installation, Answer]] = field(default_factory=list)
    """Each answer as it stands now, with the overlay that it came in."""
    lost: list[tuple[Answer, Loss]] = field(default_factory=list)
    """Also those that the user has let go. What fits no installation is lost for all."""
    trail: list[tuple[Layer, Installation]] = field(default_factory=list)
    """Each layer, with the installation as it was before."""

    @property
    def site_files(self) -> tuple[str, ...]:
        """The files that have brought it visits or readings. A file of answers only names such files."""
        files = (
            overlay.file
            for (overlay, answers, visit), _ in self.trail
            if (visit or answers is None or overlay.modelled) and overlay.data.keys() & {INSPECTION, MEASURED}
        )
        return tuple(dict.fromkeys(filter(None, files)))


def apply_overlays(
    installations: Sequence[Installation], overlays: Sequence[Installation]
) -> list[Installation]:
    """Lay each overlay over the installations that it is for."""
    return (
        [entry.installation for entry in rebase(installations, overlays)] if overlays else list(installations)
    )


def rebase(installations: Sequence[Installation], overlays: Sequence[Installation]) -> list[Rebased]:
    """Later overlays win, but answers that were recorded before a visit never win over it."""
    run = _Run(installations, [as_said(overlay) for overlay in overlays])
    for layer in _in_order([layer for overlay in run.overlays for layer in _layers(overlay)]):
        if layer.answers is None:
            run.lay_by_position(layer)
        else:
            run.lay(layer, layer.answers)
    return run.finish()


def is_for_any(overlay: Installation, installations: Sequence[Installation]) -> bool:
    """Among several inputs, whether the overlay is meant for one of these."""
    subjects, now = (
        {answer.installation for answer in answers_in(as_said(overlay)) or ()},
        subjects_of(installations),
    )
    if not subjects:
        return not overlay.elements or any(not one.elements.isdisjoint(overlay.elements) for one in now)
    return any(not (one and one.elements) or match_installation(one, now) is not None for one in subjects)


class _Run:
    def __init__(self, installations: Sequence[Installation], overlays: Sequence[Installation]) -> None:
        self.now = subjects_of(installations)
        self.entries = [
            Rebased(one, subject, replace(one, modelled=one.modelled or one.plain, lost=()))
            for one, subject in zip(installations, self.now, strict=True)
        ]
        self.installations, self.overlays = installations, overlays
        said = [answer for overlay in overlays for answer in answers_in(overlay) or ()]
        self.rivals = {answer.installation for answer in said if answer.installation}
        self.matches: dict[Subject, int | None] = {}
        self.adopted: dict[str, int] = {}
        for overlay in overlays:
            for position, earlier in self._adoptions(overlay):
                self.adopted |= dict.fromkeys(earlier, position)
        for entry, installation in zip(self.entries, installations, strict=True):
            for loss in installation.lost:
                answers = load_answers(loss.answers, installation.file) or [Answer(loss.token, True, NOWHERE)]
                if loss.earlier in self.adopted:
                    self.overlays = [Said({}, answers=answers), *self.overlays]
                else:
                    entry.lost += [(answer, loss) for answer in answers]

    def lay_by_position(self, layer: Layer) -> None:
        overlay = layer.overlay
        targets = [self.entries[position] for position in self._addressed(overlay)]
        if overlay.elements and not targets:
            raise InputError(Message("input.no_element", path="elements"), file=overlay.file)
        for entry in targets:
            entry.lost = [pair for pair in entry.lost if not _is_given_again(pair[0], overlay.data)]
            self._advance(entry, layer, entry.laid.overlaid(overlay))

    def lay(self, layer: Layer, answers: Sequence[Answer]) -> None:
        by_position: dict[int, list[Answer]] = {}
        for answer in answers:
            subject = answer.installation
            position = None if subject is None else self._match(subject)
            if subject is None:
                for every in range(len(self.entries)):
                    by_position.setdefault(every, []).append(answer)
            elif position is None:
                for entry in self.entries:
                    entry.lost.append((answer, self._loss(answer, layer, entry, is_homeless=True)))
            elif self._holds(answer, layer, position):
                by_position.setdefault(position, []).append(answer)
            else:
                entry = self.entries[position]
                entry.lost.append((answer, self._loss(answer, layer, entry)))
        for position, group in by_position.items():
            self._place(self.entries[position], layer, group)

    def finish(self) -> list[Rebased]:
        states = ([*(before for _, before in entry.trail), entry.laid] for entry in self.entries)
        aside = [{token for state in group for token in listed(state.data, SET_ASIDE)} for group in states]
        replaced = {guid for installation in self.installations for guid in installation.replaces}
        for entry, tokens in zip(self.entries, aside, strict=True):
            final, stated = entry.laid, listed(entry.laid.data, SET_ASIDE)
            is_spoken_of = any(answer.path not in ADDRESS for _, answer in entry.placed)
            losses = [
                loss._replace(earlier="") if is_spoken_of and _is_homeless(loss) else loss
                for answer, loss in entry.lost
                if _matters(answer) and replaced.isdisjoint((answer.installation or NOWHERE).elements)
                if not (
                    loss.token in tokens or (_is_homeless(loss) and any(loss.token in one for one in aside))
                )
            ]
            # A token that has let something go must not let go of what is lost there next time.
            left = [token for token in stated if all(token != loss.token for _, loss in entry.lost)]
            if left != stated:
                final = final.overlaid(Installation({SET_ASIDE: left or None}))
            entry.installation = replace(final, modelled=entry.installation.modelled, lost=_merged(losses))
            entry.placed = [(overlay, _moved(answer, final)) for overlay, answer in entry.placed]
        return self.entries

    def _place(self, entry: Rebased, layer: Layer, answers: Sequence[Answer]) -> None:
        overlay = layer.overlay
        marks = [answer for answer in answers if answer.path in (*ADDRESS, SITE_FILES)]
        laid = place_answers(
            entry.laid, [answer for answer in answers if answer.path not in (*ADDRESS, SITE_FILES)]
        )
        entry.lost += [(answer, self._loss(answer, layer, entry, has_subject=True)) for answer in laid.lost]
        is_general = answers[0].installation is None and len(self.entries) > 1
        placed = [] if is_general else [*(_renewed(mark, entry.subject) for mark in marks), *laid.placed]
        entry.placed += [(overlay, replace(answer, installation=entry.subject)) for answer in placed]
        final = laid.installation
        warnings = [*overlay.warnings, *left_behind(overlay, final)]
        if overlay.attachments or warnings:
            new = [warning for warning in warnings if warning not in final.warnings]
            final = replace(
                final,
                attachments={**final.attachments, **overlay.attachments},
                warnings=(*final.warnings, *new),
            )
        self._advance(entry, layer, final)

    def _advance(self, entry: Rebased, layer: Layer, after: Installation) -> None:
        """What was found on site, or typed as a reading, does not give way in silence."""
        before = entry.laid
        warnings = [
            Message("visit.overruled_value", path, value=old, unit=key.unit)
            for path, source in before.sources.items()
            if source.origin == ("overlay" if path.startswith(f"{MEASURED}.") else "measured")
            if before.orders == {p: ids for p, ids in after.orders.items() if p in before.orders}
            if (key := key_at(path))
            and key.level != "hidden"
            and isinstance(old := value_at(before.data, path), int | float)
            if (new := after.sources.get(path))
            and new.origin != source.origin
            and not is_same(path, old, value_at(after.data, path))
        ]
        entry.trail.append((layer, before))
        entry.laid = replace(after, warnings=(*after.warnings, *warnings)) if warnings else after

    def _match(self, subject: Subject) -> int | None:
        if subject not in self.matches:
            self.matches[subject] = match_installation(subject, self.now, self.rivals)
        return self.adopted.get(subject.id, self.matches[subject])

    def _holds(self, answer: Answer, layer: Layer, position: int) -> bool:
        assert answer.installation
        if answer.replaced == MISSING:
            return False  # The file is missing.
        about = "visit" if layer.visit or answer.path == SITE_FILES else about_of(answer.path)
        return answer.installation.id in self.adopted or still_has(
            answer.installation, self.now[position], about
        )

    def _addressed(self, overlay: Installation) -> list[int]:
        wanted = set(overlay.elements)
        return [
            n for n, subject in enumerate(self.now) if not wanted or not wanted.isdisjoint(subject.elements)
        ]

    def _adoptions(self, overlay: Installation) -> Iterator[tuple[int, list[str]]]:
        answers = answers_in(overlay)
        if answers is None and len(targets := self._addressed(overlay)) == 1:
            yield targets[0], listed(overlay.data, SAME_AS)
        for answer in (answer for answer in answers or () if answer.path == SAME_AS):
            if (position := self._match(answer.installation or Subject())) is not None:
                yield position, listed({SAME_AS: answer.value}, SAME_AS)

    def _loss(
        self,
        answer: Answer,
        layer: Layer,
        entry: Rebased,
        is_homeless: bool = False,
        has_subject: bool = False,
    ) -> Loss:
        subject, file = answer.installation or NOWHERE, PurePath(answer.file or "").name
        earlier = "" if has_subject or not subject.elements or subject == NOWHERE else subject.id
        if answer.path == SITE_FILES:
            name = PurePath(answer.value).name
            token, text = (
                f"file:{name}",
                Message(
                    "answers.lost.file" if answer.replaced == MISSING else "answers.lost.visit", file=name
                ),
            )
            earlier = "" if answer.replaced else earlier
        elif layer.visit and not has_subject:
            name = file or str(layer.visit["id"])
            token, text = (
                f"file:{name}",
                Message("answers.lost.visit" if subject.elements else "answers.lost.whose", file=name),
            )
        elif is_homeless:
            token, text = (
                f"installation:{subject.id}",
                Message("answers.lost.installation", name=subject.name or file),
            )
        else:
            token, text = answer.path, Message("questions.place", answer.path)
        kept = answer if subject.elements or not is_homeless else replace(answer, installation=NOWHERE)
        return Loss(token, text, dump_answers([kept]), earlier)


def _layers(overlay: Installation) -> Iterator[Layer]:
    answers = answers_in(overlay)
    if answers is None:
        yield Layer(
            overlay, None, next(iter(visits_of(overlay.data)), None) if VISITS not in overlay.data else None
        )
        return
    for file in overlay.site if isinstance(overlay, Said) else ():
        yield from _layers(file)
    groups: dict[tuple[bool, str, bool], list[Answer]] = {}
    for answer in answers:
        is_found = answer.visit is not None and answer.origin == "measured"
        groups.setdefault((answer.installation is not None, answer.visit or "", is_found), []).append(answer)
    for (_, id, is_found), group in sorted(groups.items(), key=lambda item: (item[0][0], bool(item[0][1]))):
        records = {answer.path: answer.value for answer in group if answer.path in (INSPECTION, VISITS)}
        yield Layer(overlay, group, {**next(iter(visits_of(records)), {}), "id": id} if is_found else None)


def _in_order(layers: Sequence[Layer]) -> list[Layer]:
    """Visits by their dates, each once; recorded answers between the visits that they were given between."""
    visits: list[Layer] = []
    for layer in (layer for layer in layers if layer.visit):
        assert layer.visit
        if not _is_addressed(layer) and any(
            _is_same_visit(one, layer) and _is_addressed(one) for one in visits
        ):
            continue
        visits = [other for other in visits if not _is_same_visit(other, layer)]
        visits.insert(place_among([other.visit or {} for other in visits], layer.visit), layer)
    turns = iter(visits)
    ordered = [found for layer in layers if (found := next(turns, None) if layer.visit else layer)]
    for layer in [layer for layer in ordered if layer.answers and not layer.visit]:
        assert layer.answers
        position = next(n for n, other in enumerate(ordered) if other is layer)
        del ordered[position]
        after = (
            n + 1
            for n, other in enumerate(ordered)
            if other.visit and other.visit["id"] == layer.answers[0].visit
        )
        first = max(after, default=0)
        last = next((n for n, other in enumerate(ordered) if n >= first and other.visit), len(ordered))
        ordered.insert(min(max(position, first), last), layer)
    return ordered


def _is_same_visit(one: Layer, other: Layer) -> bool:
    """Equal records of two installations are two visits."""
    assert one.visit and other.visit
    if one.visit["id"] != other.visit["id"] or not (one.answers and other.answers):
        return False
    names = {(layer.answers[0].installation or NOWHERE).name for layer in (one, other) if layer.answers}
    return len(names) == 1 or not (_is_addressed(one) and _is_addressed(other))


def _is_addressed(layer: Layer) -> bool:
    return bool(layer.answers and layer.answers[0].installation and layer.answers[0].installation.elements)


def answers_in(overlay: Installation) -> Sequence[Answer] | None:
    """None for an overlay that was written by hand."""
    return overlay.answers if isinstance(overlay, Said) else None


def _matters(answer: Answer) -> bool:
    """Whether a pass would pass over it. A section that was removed is back, and a name counts for nothing."""
    key = key_at(answer.path)
    if answer.is_about_entry and key:
        return is_chain(key) and answer.value != {}
    is_remark = not {*NOTES, "name", SET_ASIDE, SAME_AS}.isdisjoint(answer.path.split("."))
    return (
        not (is_remark or answer.value in (None, {}) or answer.replaced in (REPEATS, UNSURE))
        or answer.path == INSPECTION
    )


def _is_given_again(answer: Answer, data: Data) -> bool:
    value = value_at(data, answer.path)
    if (
        value is None
        or answer.path in (*ADDRESS, INSPECTION)
        or (answer.visit and answer.origin == "measured" and not answer.anchors)
    ):
        return False
    return not answer.anchors or is_same(answer.path, value, answer.value)


def _is_homeless(loss: Loss) -> bool:
    return ":" in loss.token


def _merged(losses: Sequence[Loss]) -> tuple[Loss, ...]:
    """One for each token, with each answer once."""
    groups: dict[str, list[Loss]] = {}
    for loss in losses:
        groups.setdefault(loss.token, []).append(loss)
    merged = []
    for group in groups.values():
        answers = [answer for loss in group for answer in load_answers(loss.answers)]
        merged.append(
            group[0]._replace(answers=dump_answers(a for n, a in enumerate(answers) if a not in answers[:n]))
        )
    return tuple(merged)


def _renewed(mark: Answer, now: Subject) -> Answer:
    """A marked element under the GlobalId that it has now."""
    if mark.path == SITE_FILES:
        return replace(mark, origin="measured")
    if mark.path == APPLIANCE:
        return replace(mark, value=now.appliance or mark.value)
    successors = renew_ids(mark.installation or now, now)
    guids = [successors.get(guid, guid) for guid in listed({mark.path: mark.value}, mark.path)]
    return replace(mark, value=[guid for guid in guids if guid in now.flue] or list(now.flue))


def _moved(answer: Answer, final: Installation) -> Answer:
    path = path_in(final, answer) if answer.anchors and answer.value is not None else None
    return (
        answer
        if path in (None, answer.path) or not path
        else replace(answer, path=path, anchors=anchors_along(final, path))
    )
