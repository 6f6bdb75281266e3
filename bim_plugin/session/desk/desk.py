"""A model that lies on disk and is never written to. What the user says is kept in overlays beside it.

Each action succeeds and is saved, or raises `InputError` and changes nothing. One thread acts at a time.
"""

import glob
import hashlib
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from bim_plugin.ifc.model.building import Building, Progress, open_building
from bim_plugin.installations import read_typed
from bim_plugin.session.desk import editing, following
from bim_plugin.session.desk.answers import Answers, flat
from bim_plugin.session.desk.state import State
from shared_core import InputError, Installation, read_overlays
from shared_core.base import limits
from shared_core.base.errors import as_input_error
from shared_core.base.files import (
    answers_path,
    file_stems,
    is_model,
    locked,
    name_parts,
    read_bytes,
    write_bytes,
)
from shared_core.base.outputs import Outputs
from shared_core.case.files.read import decoded
from shared_core.text import Message

Stamps = dict[Path, tuple[int, int] | None]
_MOST_STEPS = 200


class Step(NamedTuple):
    """The answers on the other side of a change."""

    answers: Sequence[Answers]
    what: Message


class Desk:
    def __init__(self, models: Sequence[Path], overlays: Sequence[Path] = ()) -> None:
        self.models = [path.absolute() for path in models]
        self._overlays = [path.absolute() for path in overlays]
        first = self.models[0]
        self.stem = name_parts(first)[0]
        self.folder = first.with_name(f"{self.stem}-fluecheck")
        """For outputs and dropped files."""
        self.designed = first.with_name(f"{self.stem}.flue.ifc")
        """The saved proposal, which is part of the building for as long as it is there."""
        self.state: State | None = None
        self.done: list[Step] = []
        self.undone: list[Step] = []
        self._read: Stamps = {}

    def stamps(self) -> Stamps:
        """Of every file that the state rests on."""
        paths = (*self.models, self.designed, *self._overlays, *self._answer_files())
        return {path: _stamp(path) for path in paths}

    @property
    def is_current(self) -> bool:
        return self._read == self.stamps()

    def refresh(self, progress: Progress | None = None) -> list[Message]:
        """Read the files that have changed. Returns what is different, if the model was exported again."""
        stamps, old = self.stamps(), self.state
        is_new = old is None or any(
            stamps[path] != self._read[path] for path in (*self.models, self.designed)
        )
        with as_input_error(str(self.models[0])):
            answers, given = self._answers_on_disk(), list(self._given())
            building = self._opened(progress) if is_new or old is None else old.building
            state = State(building, given, self.folder / "site").read(answers, progress)
            if self.stamps() != stamps:
                raise InputError(Message("desk.still_changing"), file=str(self.models[0]))
            on_disk = {own.path: own for own in answers}
            self._write([own for own in state.answers if own.body != on_disk[own.path].body])
        self.state, self._read = state, stamps | {own.path: _stamp(own.path) for own in state.answers}
        if old and [own.body for own in old.answers] != [own.body for own in state.answers]:
            self.done, self.undone = [], []
        return following.changes(old.checked, state.checked) if old and is_new else []

    def change(self, what: Message, edit: Callable[[State], State]) -> None:
        """As one step of the undo. It starts from the files as they are, whoever wrote them last."""
        with locked(self.models[0].parent), as_input_error():
            before = self._latest()
            after = edit(before)
            if [own.text for own in after.answers] != [own.text for own in before.answers]:
                self._adopt(after)
                self.done, self.undone = [*self.done[-_MOST_STEPS:], Step(before.answers, what)], []

    def undo(self) -> None:
        self._travel(lambda: (self.done, self.undone))

    def redo(self) -> None:
        self._travel(lambda: (self.undone, self.done))

    def drop(self, position: int, name: str, upload: Path) -> None:
        """Keep a copy of an inspection or analyser file, and lay it over this installation."""
        name = name.replace("\\", "/").rpartition("/")[2][: limits.NAME_CHARACTERS]
        try:
            if is_model(upload):
                raise InputError(Message("desk.no_models"))
            paths = [path for overlay in read_overlays(upload) for path, _ in flat(overlay.data)]
        except InputError as error:
            raise InputError(*error.problems, file=name or None) from None
        content, (stem, suffix) = read_bytes(upload, limits.BUNDLE_BYTES), name_parts(Path(name or "_"))
        suffix = suffix if suffix[1:].isalnum() else ""
        digest = hashlib.sha256(content).hexdigest()[:8]
        kept = self.folder / "site" / f"{file_stems([stem])[0]}-{digest}{suffix[:12]}"
        is_new, outputs = not kept.exists(), Outputs()
        if is_new:
            outputs.issue(kept, content)
            outputs.write()
        try:
            what = Message("desk.step.file", file=name)
            self.change(what, lambda state: editing.with_dropped(state, position, kept.name, paths))
        except InputError as error:
            if is_new:
                kept.unlink(missing_ok=True)
            raise InputError(*error.problems, file=name if error.file == str(kept) else error.file) from None

    def _latest(self) -> State:
        """With what another program has written into the answers, while a new export may still be awaited."""
        assert self.state
        own = {path: _stamp(path) for path in self._answer_files()}
        if any(
            self._read.get(path) != _stamp(path) for path in (*own, *(a.path for a in self.state.answers))
        ):
            self.state = self.state.read(self._answers_on_disk())
            self._read = {path: stamp for path, stamp in self._read.items() if not _is_answers(path)} | own
            self.done, self.undone = [], []
        return self.state

    def _travel(self, stacks: Callable[[], tuple[list[Step], list[Step]]]) -> None:
        with locked(self.models[0].parent), as_input_error():
            before = self._latest()
            source, target = stacks()
            if not source:
                return
            step = source[-1]
            is_alike = _frame(step.answers) == _frame(before.answers)
            self._adopt(before.with_answers(step.answers) if is_alike else before.read(step.answers))
            target.append(Step(before.answers, source.pop().what))

    def _adopt(self, state: State) -> None:
        assert self.state
        before = {own.path: own.text for own in self.state.answers}
        self._write([own for own in state.answers if own.text != before.get(own.path)])
        for path in before.keys() - {own.path for own in state.answers}:
            if not any(note.args.get("file") == path.name for note in state.notes):
                path.unlink(missing_ok=True)
                self._read.pop(path, None)
        self._read |= {own.path: _stamp(own.path) for own in state.answers}
        self.state = state

    def _write(self, answers: Sequence[Answers]) -> None:
        for own in answers:
            with locked(own.path.parent):
                write_bytes(own.path, own.text.encode())

    def _opened(self, progress: Progress | None) -> Building:
        """A new export is tried in another process first, so that it cannot end this one."""
        paths = [*self.models, *([self.designed] if self.designed.is_file() else [])]
        return open_building(paths, progress, sys.executable if self.state else None)

    def _given(self) -> Iterator[Installation]:
        own = {path.resolve() for path in self._answer_files()}
        for path in self._overlays:
            if path.resolve() not in own:
                yield from read_typed([path]) if is_model(path) else read_overlays(path)

    def _answer_files(self) -> list[Path]:
        """`house.v2.answers.toml` is not this model's if there is a `house.v2.ifc`."""
        model = self.models[0]
        found = sorted(model.parent.glob(f"{glob.escape(self.stem)}.*.answers.toml"))
        stems = {path: glob.escape(path.name.removesuffix(".answers.toml")) for path in found}
        own = [path for path in found if not any(model.parent.glob(f"{stems[path]}.[iI][fF][cC]*"))]
        return [path for path in (answers_path(model), *own) if path.is_file()]

    def _answers_on_disk(self) -> list[Answers]:
        found = [Answers.of(path, _text(path)) for path in self._answer_files()]
        return [
            own for own in found if own.address or own.path == answers_path(self.models[0]) or own.memory.name
        ]


def _text(path: Path) -> str:
    return decoded(read_bytes(path, limits.CASE_BYTES))[0] if path.stat().st_size else ""


def _is_answers(path: Path) -> bool:
    return path.name.endswith(".answers.toml")


def _frame(answers: Sequence[Answers]) -> list[tuple[Mapping[str, object], list[str], list[str]]]:
    """What cannot change without reading the building again."""
    return [(own.address, own.memory.dropped, own.memory.elements) for own in answers]


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None
