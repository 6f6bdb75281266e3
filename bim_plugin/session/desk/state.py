"""A building with all that was said about it, checked. A change gives a new state."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from bim_plugin.ifc.model.building import Building, Progress
from bim_plugin.installations import Checked, Loaded, check_loaded, load, with_overlay
from bim_plugin.records import carried, orphans, overrides
from bim_plugin.records.entered import model_data
from bim_plugin.session.desk import following
from bim_plugin.session.desk.answers import Answers, pick_of
from shared_core import Installation, read_overlays
from shared_core.case.paths import overlay_of
from shared_core.case.question import Question
from shared_core.text import Message


@dataclass(frozen=True)
class State:
    """Overlays lie in this order: the given ones, analysers' files, answers, and what was found on site."""

    building: Building
    given: Sequence[Installation]
    site_folder: Path
    """Where dropped files are kept."""
    answers: Sequence[Answers] = ()
    early: Sequence[Installation] = ()
    """The overlays that `loaded` holds."""
    late: Sequence[Installation] = ()
    loaded: Sequence[Loaded] = ()
    checked: Sequence[Checked] = ()
    doubts: Mapping[Path, Sequence[Question]] = field(default_factory=dict)
    """For each file, which holds where the model has changed beneath an answer."""
    notes: Sequence[Message] = ()
    """About answers that have lost their place."""

    def read(self, answers: Sequence[Answers], progress: Progress | None = None) -> "State":
        """Read the building anew, and bring the answers in line with it."""
        files = [following.pruned(own, self.building) for own in answers]
        given = [own for own in self.given if not _is_visit(own)]
        early = [*given, *filter(None, (pick_of(own.overlay) for own in files))]
        loaded = load(self.building, early, progress)
        kept, notes = [], []
        for old, own in zip(answers, files, strict=True):
            homed = following.homed(own, loaded, bool(old.address))
            if homed is None:
                notes.append(Message("desk.orphaned", file=own.path.name))
                continue
            if len(owners := [entry for entry in loaded if homed.is_for(entry.modelled)]) == 1:
                homed, lost = following.moved(homed, owners[0])
                notes += [Message("writeback.lost", keys=tuple(lost))] if lost else []
            kept.append(homed)
        dropped = [overlay for own in kept for overlay in self._dropped(own, notes)]
        late = list(filter(_is_visit, (*self.given, *dropped)))
        if further := [*(own for own in dropped if not _is_visit(own)), *filter(None, map(pick_of, late))]:
            early += further
            loaded = load(self.building, early, progress)
        kept.sort(key=lambda own: -sum(own.is_for(entry.modelled) for entry in loaded))
        return replace(self, early=early, late=late, loaded=loaded, checked=(), notes=notes).with_answers(
            kept
        )

    def with_answers(self, answers: Sequence[Answers]) -> "State":
        """These name the same elements and dropped files as before, so the building is not read again."""
        checked, doubts = [], dict(self.doubts) if self.checked else {}
        for position, entry in enumerate(self.loaded):
            own = [file for file in answers if file.is_for(entry.modelled)]
            if self.checked and own == self.answers_for(position):
                checked.append(self.checked[position])
                continue
            for file in own:
                doubts[file.path] = list(_doubts(file, entry))
                entry = with_overlay(entry, replace(file.overlay, questions=doubts[file.path]))
            for visit in self.late:
                if not visit.elements or not set(visit.elements).isdisjoint(entry.modelled.elements):
                    entry = with_overlay(entry, visit)
            checked.append(check_loaded(entry))
        return replace(self, answers=answers, checked=checked, doubts=doubts)

    def answers_for(self, position: int) -> list[Answers]:
        return [own for own in self.answers if own.is_for(self.loaded[position].modelled)]

    def overlays(self) -> list[Installation]:
        """What gives these results when it is laid over the building."""
        answers = (replace(own.overlay, questions=self.doubts.get(own.path, ())) for own in self.answers)
        return [*self.early, *answers, *self.late]

    def _dropped(self, answers: Answers, notes: list[Message]) -> Iterator[Installation]:
        for name in answers.memory.dropped:
            if not (path := self.site_folder / Path(name).name).exists():
                notes.append(Message("desk.deleted", name=path.name))
                continue
            for overlay in read_overlays(path):
                if overlay.elements or carried.is_carried(overlay):
                    yield overlay
                else:
                    address = overlay_of(answers.address)
                    appliance = {**overlay.data.get("appliance", {}), **address.get("appliance", {})}
                    address |= {"appliance": appliance} if appliance else {}
                    yield replace(overlay, data={**overlay.data, **address})


def _is_visit(overlay: Installation) -> bool:
    return "inspection" in overlay.data and not carried.is_carried(overlay)


def _doubts(answers: Answers, entry: Loaded) -> Iterator[Question]:
    yield from orphans.asked_about(Installation({}), answers.memory.lost, answers.overlay).questions
    if answers.memory.replaced:
        model = model_data(entry.modelled)
        if changed := overrides.overtaken(model, answers.values, answers.memory.replaced):
            yield from overrides.questions(model, entry.installation.overlaid(answers.overlay), changed)
