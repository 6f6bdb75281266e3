"""A model on disk that is never written to, with the project whose answers lie beside it.

One thread acts at a time, and any may read the `state`.
"""

import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from bim_plugin import exports
from bim_plugin.ifc.model.building import Building, Progress, by_type, open_building
from bim_plugin.installations import AsRead, Checked, check_loaded, read_building
from bim_plugin.stores.answer_files import AnswerFiles
from bim_plugin.stores.output_folder import Basis, OutputFolder
from shared_core import InputError, Installation
from shared_core.answers.answer import READING, SITE_FILES, Answer, Said
from shared_core.answers.conflicts import is_same
from shared_core.answers.element_match import match_installation
from shared_core.base import limits
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import (
    backup_path,
    locked,
    name_parts,
    on_disk,
    read_bytes,
    real_path,
    stamp_of,
    write_bytes,
)
from shared_core.base.outputs import Outputs
from shared_core.case.paths import leaves, value_at
from shared_core.project.actions import Action, Edit, Set
from shared_core.project.job import View
from shared_core.project.model_changes import changes
from shared_core.project.project import Project
from shared_core.text import Language, Message

if TYPE_CHECKING:
    from bim_plugin.design import Proposal

Stamps = dict[Path, tuple[int, int] | None]


@dataclass(frozen=True, eq=False)
class State:
    building: Building
    as_read: AsRead
    view: View
    checked: Sequence[Checked]
    """An entry stays the same object for as long as nothing changes for it."""

    @property
    def overlays(self) -> list[Installation]:
        """What gives these results when it is laid over the building, which has its stored inputs itself."""
        return [overlay for overlay in self.view.overlays if overlay is not self.as_read.stored]


class ModelFiles:
    project: Project
    """Once there is a `state`."""

    def __init__(self, models: Sequence[Path], overlays: Sequence[Path] = ()) -> None:
        self.models = [path.absolute() for path in models]
        first = self.models[0]
        self.outputs = OutputFolder(first)
        self.designed = first.with_name(f"{name_parts(first)[0]}.flue.ifc")
        """The saved proposal, which is part of the building for as long as it is there."""
        self.answers = AnswerFiles(first, [], self._read)
        # A file of answers is removed once it is empty, which a given overlay must not be.
        ours = {real_path(path) for path in self.answers.paths()}
        self.answers.overlays = [path.absolute() for path in overlays if real_path(path) not in ours]
        self.state: State | None = None
        self._stamps: Stamps = {}
        self._reader: _Reader | None = None

    def stamps(self) -> Stamps:
        """Of every file that the state rests on."""
        store = self.answers
        paths = (*self.models, self.designed, *store.overlays, *store.paths(), *store.site_files)
        return {path: stamp_of(path) for path in paths}

    @property
    def is_current(self) -> bool:
        return self._stamps == self.stamps()

    def refresh(self, progress: Progress | None = None) -> list[Message]:
        """Read the files that have changed. Returns what is different, if the model was exported again."""
        stamps, before, reader = self.stamps(), self.state, self._reader
        is_new = any(stamps[path] != self._stamps.get(path, ()) for path in (*self.models, self.designed))
        try:
            with as_input_error(str(self.models[0])):
                if is_new:
                    self._reader = _Reader(self._open(stamps, progress), progress)
                if before:
                    self.project.reload()
                else:
                    self.project = Project(self.answers)
        except InputError:
            self._reader = reader
            raise
        finally:
            if self._reader:
                self._reader.progress = None
        self._stamps = {path: stamps.get(path, stamp) for path, stamp in self.stamps().items()}
        with suppress(InputError), as_input_error():  # A read-only folder still gets its verdict.
            self.project.save()
            self._note_saved()
        after = self._settle()
        return changes(before.view, after.view) if before and is_new else []

    def apply(self, action: Action, *further: Edit, what: Message | None = None) -> None:
        """As `Project.apply`."""
        before = self.project.view
        try:
            if self.project.apply(action, *further, what=what) is not before:
                self._note_saved()
                if action.do in ("attach", "detach"):
                    with suppress(InputError):  # The file may name a flue that is found only if it is named.
                        self.project.reload()
        finally:
            self._settle()

    def export(
        self, kind: exports.Kind, language: Language, progress: Progress | None = None
    ) -> exports.Made:
        state = self.state
        if not (state and state.checked):
            raise refuse("hosts.nothing_found")
        basis = Basis.of(state.checked, state.building.paths)
        try:
            made = exports.export(
                state.building,
                kind,
                self.outputs.target(kind),
                language,
                state.overlays,
                state.checked,
                progress,
            )
            self.outputs.note(kind, made, basis)
            return made
        finally:
            if kind in ("model", "handover") and any(state.as_read.stored_results):
                self._reader = _Reader(state.building)  # Its property sets have been made anew.
                self.project.reload()
                self._settle()

    def saved_flue(self) -> list[str]:
        """The GlobalIds of the saved proposal's elements."""
        building = self._settle().building
        files = (
            file for file, path in zip(building.files, building.paths, strict=True) if path == self.designed
        )
        return [element.GlobalId for file in files for element in by_type(file, "IfcElement")]

    def save_proposal(self, proposal: "Proposal") -> exports.Made:
        """The file holds what lasts of the answers for the flue that it replaces. They become a backup,
        and so does an earlier design.
        """
        if not (proposal.result and (content := proposal.ifc)):
            raise refuse("design.no_proposal")
        view, job = self.project.view, self.project.job
        taken = {*self.saved_flue(), *proposal.replaces, *proposal.result.installation.elements}
        gone = [n for n, entry in enumerate(view.entries) if not taken.isdisjoint(entry.subject.elements)]

        def stays(answer: Answer) -> bool:
            return not _is_of(answer, view, gone) if answer.installation else len(gone) < len(view.entries)

        retired = [answer for answer in (*job.answers, *job.lost) if not stays(answer)]
        outputs = Outputs(self.models)
        outputs.add(self.designed, content, "model", "design")
        with locked(self.designed.parent):
            if not self.is_current:
                raise refuse("project.overtaken")
            made = exports.Made(outputs.write(), outputs.notes)
            for path in sorted({Path(answer.file) for answer in retired if answer.file}):
                write_bytes(backup := backup_path(path), read_bytes(path, limits.CASE_BYTES))
                made.notes.append(Message("project.retired", backup=backup.name))
            if site_files := [answer.value for answer in retired if answer.path == SITE_FILES]:
                made.notes.append(Message("project.retired_site_files", files=site_files))
            answers, lost = (list(filter(stays, group)) for group in (job.answers, job.lost))
            self.answers.save(replace(job, answers=answers, lost=lost))
        self.refresh()
        self._keep_above_overlays(proposal.result.installation)
        return made

    def _keep_above_overlays(self, proposed: Installation) -> None:
        """Given overlays win over what the proposal's file holds, so an answer that overruled one stays."""
        from bim_plugin.design.lasting import lasting_answers

        wanted = dict(leaves(lasting_answers(proposed).data))
        for position, saved in enumerate(self.project.view.installations):
            values = {p: v for p, v in wanted.items() if not is_same(p, v, value_at(saved.data, p))}
            values = {path: value for path, value in values.items() if saved.source_of(path).file}
            if values and set(saved.elements) == set(proposed.elements):
                self.apply(Set(installation=position, values=values))

    def _open(self, stamps: Stamps, progress: Progress | None) -> Building:
        """A new export is tried in another process first, so that it cannot end this one."""
        paths = [*self.models, *([self.designed] if on_disk(self.designed).is_file() else [])]
        building = open_building(paths, progress, sys.executable if self.state else None)
        if any(stamp_of(path) != stamps[path] for path in paths):
            raise InputError(Message("project.still_changing"), file=str(self.models[0]))
        return building

    def _read(self, overlays: Sequence[Installation]) -> tuple[list[Installation], list[Installation]]:
        assert self._reader
        self._reader.read(overlays)
        return self._reader.models, [self._reader.as_read.stored]

    def _note_saved(self) -> None:
        """A save shows that nobody else had changed the answers. Of other files it shows nothing."""
        answers = self.answers.paths()
        self._stamps = {
            path: stamp if path in answers else self._stamps.get(path, stamp)
            for path, stamp in self.stamps().items()
        }

    def _settle(self) -> State:
        view, before, reader = self.project.view, self.state, self._reader
        if before and before.view is view:
            return before
        assert reader
        # An action that was refused may have had the building read with other marks.
        as_read = before.as_read if before and before.view.job.models is view.job.models else reader.as_read
        known = {}
        if before and before.as_read is as_read:
            known = {
                id(result): entry for result, entry in zip(before.view.results, before.checked, strict=True)
            }
        checked = [
            known.get(id(result)) or check_loaded(loaded, result)
            for loaded, result in zip(as_read.loaded(view.entries), view.results, strict=True)
        ]
        self.state = State(reader.building, as_read, view, checked)
        return self.state


class _Reader:
    """Finds a building's installations again only if the overlays could make it find others."""

    as_read: AsRead

    def __init__(self, building: Building, progress: Progress | None = None) -> None:
        self.building, self.progress = building, progress
        self.models: list[Installation] = []
        self._overlays: Sequence[Installation] | None = None

    def read(self, overlays: Sequence[Installation]) -> None:
        if self._overlays is None or self._named_in(overlays) != self._named_in(self._overlays):
            self.as_read = read_building(self.building, overlays, self.progress)
            self.models, self._overlays = self.as_read.models, overlays

    def _named_in(self, overlays: Sequence[Installation]) -> object:
        """The given overlays, the marks, and what was spoken of but is not found without being named."""
        *given, said = overlays
        assert isinstance(said, Said)
        answers = [answer for overlay in (said, *said.site) for answer in overlay.answers]
        found = {guid for model in self.models for guid in model.elements} - set(self.as_read.picked)
        return (
            given,
            [repr(answer.value) for answer in answers if answer.path in READING],
            {guid for answer in answers if answer.installation for guid in answer.installation.elements}
            - found,
        )


def _is_of(answer: Answer, view: View, positions: Sequence[int]) -> bool:
    subjects = [entry.subject for entry in view.entries]
    return answer.installation is not None and match_installation(answer.installation, subjects) in positions
