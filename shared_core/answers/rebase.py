"""Laying all that was said over the installations as they are now. Every way in comes through here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from shared_core.answers.answer import (
    ADDRESS,
    APPLIANCE,
    MISSING,
    NOWHERE,
    SITE_FILES,
    Answer,
    Said,
    Subject,
    flat,
)
from shared_core.answers.carried import without_carried
from shared_core.answers.case_codec import as_said, left_behind
from shared_core.answers.conflicts import in_words, is_same
from shared_core.answers.element_match import (
    about_of,
    by_name_alone,
    match_installation,
    renew_ids,
    still_has,
    subjects_of,
)
from shared_core.answers.layers import Layer, beneath_later_visits, layers_of
from shared_core.answers.lost import Lost, as_losses, as_lost, file_token, is_given_again, lost_in
from shared_core.answers.old_shafts import as_they_knew_it, name_the_old_wall
from shared_core.answers.picked_walls import share_of
from shared_core.answers.placement import anchors_along, path_in, place_answers
from shared_core.base.errors import InputError
from shared_core.case.installation import Installation, Source
from shared_core.case.losses import listed
from shared_core.case.paths import is_within, key_at, overlay_of, value_at
from shared_core.case.question import SAME_AS, SET_ASIDE
from shared_core.case.tables.flue import SHARED_WITH
from shared_core.case.visits import INSPECTION, MEASURED
from shared_core.text import Message

_MARKS = (*ADDRESS, SITE_FILES)
"""These say which elements and files make an installation, and are no values of its case."""


@dataclass
class Rebased:
    installation: Installation
    """With a question for each answer that is lost, or that the model has overtaken."""
    subject: Subject
    laid: Installation
    """What a further layer would lie on: without its losses, and with a model even if it is a case."""
    placed: list[tuple[Installation, Answer]] = field(default_factory=list)
    """Each answer as it stands now, with the overlay that it came in."""
    lost: list[Lost] = field(default_factory=list)
    """Also those that the user has let go. What fits no installation is lost for all."""
    trail: list[tuple[Layer, Installation]] = field(default_factory=list)
    """Each layer, with the installation as it was before."""

    @property
    def site_files(self) -> tuple[str, ...]:
        """The files that have brought it visits or readings. A file of answers only names such files."""
        records = (one for (one, answers, visit), _ in self.trail if visit or not answers or one.modelled)
        files = (one.file for one in records if one.file and one.data.keys() & {INSPECTION, MEASURED})
        return tuple(dict.fromkeys(files))


def apply_overlays(
    installations: Sequence[Installation], overlays: Sequence[Installation]
) -> list[Installation]:
    """Lay each overlay over the installations that it is for."""
    if not overlays:
        return list(installations)
    return [entry.installation for entry in rebase(installations, overlays)]


def rebase(installations: Sequence[Installation], overlays: Sequence[Installation]) -> list[Rebased]:
    """Later overlays win, but answers that were recorded before a visit never win over it."""
    run = _Run(installations, list(map(as_said, overlays)))
    for layer in layers_of(run.overlays, run.match, installations):
        if layer.answers:
            run.lay_answers(layer)
        else:
            run.lay_by_position(layer)
    return run.finish()


def is_for_any(overlay: Installation, installations: Sequence[Installation]) -> bool:
    """Among several inputs, whether the overlay is meant for one of these."""
    now, said = subjects_of(installations), as_said(overlay)
    if not isinstance(said, Said):
        return bool(_addressed(overlay, now)) or not overlay.elements
    subjects = {answer.installation for answer in said.answers}
    return any(not (one and one.elements) or match_installation(one, now) is not None for one in subjects)


class _Run:
    def __init__(self, installations: Sequence[Installation], overlays: list[Installation]) -> None:
        self.now, self.overlays = subjects_of(installations), overlays
        said = (answer for overlay in overlays if isinstance(overlay, Said) for answer in overlay.answers)
        self._rivals = {answer.installation for answer in said if answer.installation}
        self._matches: dict[Subject, int | None] = {}
        self._adopted: dict[str, int] = {}
        self._adopted = {id: position for overlay in overlays for position, id in self._adoptions(overlay)}
        self.entries = []
        for installation, subject in zip(installations, self.now, strict=True):
            laid = replace(installation, modelled=installation.modelled or installation.plain, lost=())
            lost = lost_in(installation)
            self.entries.append(
                Rebased(
                    installation,
                    subject,
                    laid,
                    lost=[one for one in lost if one.earlier not in self._adopted],
                )
            )
            if found_again := [one.answer for one in lost if one.earlier in self._adopted]:
                overlays.insert(0, Said({}, answers=found_again))

    def match(self, subject: Subject) -> int | None:
        if subject not in self._matches:
            self._matches[subject] = match_installation(subject, self.now, self._rivals)
        return self._adopted.get(subject.id, self._matches[subject])

    def lay_by_position(self, layer: Layer) -> None:
        overlay, positions = layer.overlay, _addressed(layer.overlay, self.now)
        if overlay.elements and not positions:
            raise InputError(Message("input.no_element", path="elements"), file=overlay.file)
        for entry in (self.entries[position] for position in positions):
            data = share_of(overlay.data, entry.subject, [self.now[n] for n in positions])
            entry.lost = [one for one in entry.lost if not is_given_again(one.answer, data)]
            share = overlay if data is overlay.data else replace(overlay, data=data)
            share = without_carried(share, entry.laid.data)
            is_old = name_the_old_wall(entry.laid, (path for path, _ in flat(data)))
            _advance(entry, layer, (as_they_knew_it(entry.laid) if is_old else entry.laid).overlaid(share))

    def lay_answers(self, layer: Layer) -> None:
        groups: dict[int, list[Answer]] = {}
        for answer in layer.answers:
            if answer.installation is None:
                for position, subject in enumerate(self.now):
                    groups.setdefault(position, []).extend(self._share(answer, subject))
            elif (match := self.match(answer.installation)) is None:
                for entry in self.entries:
                    entry.lost.append(as_lost(answer, "installation"))
            elif self._holds(answer, answer.installation, self.now[match]):
                groups.setdefault(match, []).append(answer)
            else:
                self.entries[match].lost.append(as_lost(answer, "element"))
        for position, answers in groups.items():
            if answers:
                self._place(self.entries[position], layer, answers)

    def finish(self) -> list[Rebased]:
        """What was said of elements that a proposed flue replaces is kept, but bars nothing."""
        aside = [_set_aside(entry) for entry in self.entries]
        anywhere = set[str]().union(*aside)
        replaced = {guid for entry in self.entries for guid in entry.installation.replaces}
        _share_chimneys(self.entries)
        for entry, tokens in zip(self.entries, aside, strict=True):
            given = {file_token(layer.overlay.file) for layer, _ in entry.trail if layer.visit}
            lost = [
                one
                for one in entry.lost
                if one.token not in (anywhere if one.is_whole else tokens)
                and not (one.answer.replaced == MISSING and one.token in given)
                and replaced.isdisjoint((one.answer.installation or NOWHERE).elements)
            ]
            # A token that has let something go must not let go of what is lost there next time.
            final, stated = entry.laid, listed(entry.laid.data, SET_ASIDE)
            if (
                left := [token for token in stated if all(token != one.token for one in entry.lost)]
            ) != stated:
                final = final.overlaid(Installation({SET_ASIDE: left or None}))
            is_spoken_of = any(answer.path not in ADDRESS for _, answer in entry.placed)
            losses = as_losses(lost, entry.subject, is_spoken_of)
            entry.installation = replace(final, modelled=entry.installation.modelled, lost=losses)
            entry.placed = [(overlay, _as_it_stands(answer, final)) for overlay, answer in entry.placed]
        return self.entries

    def _share(self, answer: Answer, subject: Subject) -> list[Answer]:
        """Of an answer that was written by hand for every installation."""
        data = overlay_of({answer.path: answer.value})
        if (share := share_of(data, subject, self.now)) == data:
            return [answer]
        return [replace(answer, path=path, value=value) for path, value in flat(share)]

    def _holds(self, answer: Answer, earlier: Subject, now: Subject) -> bool:
        about = "visit" if answer.is_finding or answer.path == SITE_FILES else about_of(answer.path)
        return answer.replaced != MISSING and (earlier.id in self._adopted or still_has(earlier, now, about))

    def _place(self, entry: Rebased, layer: Layer, answers: Sequence[Answer]) -> None:
        values = [answer for answer in answers if answer.path not in _MARKS]
        final, placed, lost = place_answers(entry.laid, values)
        counting, overruled = beneath_later_visits(entry.laid, layer, values)
        if counting != values:
            final = place_answers(entry.laid, counting).installation
        entry.lost += (as_lost(answer, "entry") for answer in lost)
        if layer.subject or len(self.entries) == 1:
            marks = (_renewed(answer, entry.subject) for answer in answers if answer.path in _MARKS)
            entry.placed += (
                (layer.overlay, replace(a, installation=entry.subject)) for a in (*marks, *placed)
            )
        said = (
            *layer.overlay.warnings,
            *left_behind(layer.overlay, final),
            *overruled,
            *by_name_alone(answers, entry.subject),
        )
        warnings = (*final.warnings, *(warning for warning in said if warning not in final.warnings))
        attachments = {**final.attachments, **layer.overlay.attachments}
        _advance(entry, layer, replace(final, warnings=warnings, attachments=attachments))

    def _adoptions(self, overlay: Installation) -> Iterator[tuple[int, str]]:
        """Each earlier installation that the user says is the one at this position."""
        if not isinstance(overlay, Said):
            positions = _addressed(overlay, self.now)
            yield from ((positions[0], id) for id in listed(overlay.data, SAME_AS) if len(positions) == 1)
            return
        for answer in (answer for answer in overlay.answers if answer.path == SAME_AS):
            if (position := self.match(answer.installation or Subject())) is not None:
                yield from ((position, id) for id in listed({SAME_AS: answer.value}, SAME_AS))


def _addressed(overlay: Installation, now: Sequence[Subject]) -> list[int]:
    wanted = set(overlay.elements)
    return [n for n, subject in enumerate(now) if not wanted or not wanted.isdisjoint(subject.elements)]


def _advance(entry: Rebased, layer: Layer, after: Installation) -> None:
    entry.trail.append((layer, entry.laid))
    warnings = list(_overruled(entry.laid, after))
    entry.laid = replace(after, warnings=(*after.warnings, *warnings)) if warnings else after


def _overruled(before: Installation, after: Installation) -> Iterator[Message]:
    """Findings that the office has changed, and typed readings that a visit has. A visit keeps its own."""
    if MEASURED not in before.data and all(source.origin != "measured" for source in before.sources.values()):
        return
    for path, source in after.sources.items():
        gives_way = "overlay" if is_within(path, MEASURED) else "measured"
        if source.origin in ("model", gives_way) or source is before.sources.get(path):
            continue
        key = key_at(path)
        if not key or key.table or key.traits.role == "note" or value_at(after.data, path) is None:
            continue
        there = path_in(before, Answer(path, anchors=anchors_along(after, path)))
        old = value_at(before.data, there or "")
        was_said = there and old is not None and before.source_of(there).origin == gives_way
        if was_said and not is_same(path, old, value_at(after.data, path)):
            yield Message("visit.overruled_value", path, was=in_words(path, old))


def _share_chimneys(entries: Sequence[Rebased]) -> None:
    """Where a user says that one installation shares its chimney with another, so does that other."""
    for one in (entry for entry in entries if entry.laid.source_of(SHARED_WITH).origin != "model"):
        for name in dict.fromkeys(listed(one.laid.data, SHARED_WITH)):
            for other in (entry for entry in entries if entry.subject.name == name and entry is not one):
                other.laid = _shared_with(other.laid, one.subject.name)


def _shared_with(installation: Installation, name: str) -> Installation:
    if name in (names := listed(installation.data, SHARED_WITH)):
        return installation
    laid = installation.overlaid(Installation(overlay_of({SHARED_WITH: [*names, name]})))
    said = Message("answers.shared_by", name=name)
    sources = {**laid.sources, SHARED_WITH: Source("model", how=said)}
    return replace(laid, sources=sources, warnings=(*laid.warnings, said))


def _set_aside(entry: Rebased) -> set[str]:
    """A later overlay's list takes the place of an earlier one's, but does not undo it."""
    states = (*(before for _, before in entry.trail), entry.laid)
    return {token for state in states for token in listed(state.data, SET_ASIDE)}


def _renewed(mark: Answer, now: Subject) -> Answer:
    """A marked element under the GlobalId that it has now, or a file as noted to be this installation's."""
    if mark.path == SITE_FILES:
        return replace(mark, origin="measured")
    if mark.path == APPLIANCE:
        return replace(mark, value=now.appliance or mark.value)
    successors = renew_ids(mark.installation or now, now)
    guids = [successors.get(guid, guid) for guid in listed({mark.path: mark.value}, mark.path)]
    return replace(mark, value=[guid for guid in guids if guid in now.flue] or list(now.flue))


def _as_it_stands(answer: Answer, final: Installation) -> Answer:
    """A later layer may have moved its entry."""
    path = path_in(final, answer) if answer.anchors and answer.value is not None else None
    if path is None or path == answer.path:
        return answer
    return replace(answer, path=path, anchors=anchors_along(final, path))
