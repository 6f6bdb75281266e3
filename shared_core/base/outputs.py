"""The one way in which an action writes its files: all of them or none, and never over a user's work."""

import os
import re
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from shared_core.base import limits
from shared_core.base.errors import InputError
from shared_core.base.files import (
    backup_path,
    files_in,
    is_same_file,
    locked,
    move_file,
    on_disk,
    real_path,
    remove_file,
    spelling,
    unwritable,
)
from shared_core.base.kinds import Kind, classify_existing_file, sealed
from shared_core.text import Message

HANDOVER_TOPICS = "fluecheck.bcf"
REVISION = re.compile(
    r"(?P<stem>.+)-r(?P<number>\d{1,6})\.(pdf|toml|(inspection|readings)\.\w+)", re.IGNORECASE
)
"""The name of a document in a handover folder."""
_DRAFT = ".fluecheck-draft-"

Replaces = Literal["output", "design", "same_kind", "source"]
"""What may give way: our own earlier output, any file of the kind, or even the input that it was made from.

Whatever is not exactly as fluecheck wrote it is kept as a backup, and so is an earlier `design`.
"""


@dataclass(frozen=True)
class _Output:
    target: Path
    content: bytes
    kind: Kind | None
    """None for a document that is issued, which replaces nothing."""
    replaces: Replaces = "output"

    @property
    def place(self) -> Path:
        """Where symbolic links lead."""
        return real_path(self.target)


class Outputs:
    """Collects an action's files and writes them with `write`. A refusal is an `InputError`.

    `inputs` are the files that the action reads. `others` are what the rest of the command reads or writes.
    """

    def __init__(self, inputs: Iterable[Path] = (), others: Iterable[Path] = ()) -> None:
        self.inputs, self.others = list(inputs), list(others)
        self.notes: list[Message] = []
        """About the backups that `write` made."""
        self._planned: list[_Output] = []

    def add(self, target: Path, content: bytes, kind: Kind, replaces: Replaces = "output") -> Path:
        return self._plan(_Output(target, sealed(content, kind), kind, replaces))

    def issue(self, target: Path, content: bytes) -> Path:
        """A file that is written byte for byte, where there is none yet."""
        return self._plan(_Output(target, content, None))

    def require(self, target: Path, kind: Kind) -> None:
        """Refuse before long work what `write` would refuse after it."""
        self._needs_backup(_Output(target, b"", kind))

    def is_taken(self, target: Path) -> bool:
        """By another output, under any spelling."""
        name = spelling(target)
        return any(name == spelling(path) for path in (*self.others, *(o.target for o in self._planned)))

    def write(self) -> list[Path]:
        """In the order in which they were added. Other processes that write to these folders wait."""
        planned, self._planned = self._planned, []
        with ExitStack() as stack:
            for folder, output in sorted({output.place.parent: output for output in planned}.items()):
                with _naming(output.target):
                    if stack.enter_context(locked(folder)):
                        _remove_drafts(folder)
            backed_up = [self._needs_backup(output) for output in planned]
            drafts = [stack.enter_context(_draft(output)) for output in planned]
            notes = []
            with ExitStack() as undo:
                for output, draft, needs_backup in zip(planned, drafts, backed_up, strict=True):
                    with _naming(output.target):
                        if needs_backup:
                            backup = _back_up(output.place, undo)
                            key = "files.earlier" if output.replaces == "design" else "files.backup"
                            notes.append(Message(key, file=output.target.name, backup=str(backup)))
                        _put(draft, output.place, undo)
                undo.pop_all()
        self.notes += notes
        return [output.target for output in planned]

    def _plan(self, output: _Output) -> Path:
        self._require_no_input(output)
        if self.is_taken(output.target):
            raise _refusal("files.twice", output)
        self._planned.append(output)
        return output.target

    def _require_no_input(self, output: _Output) -> None:
        inputs = self.others if output.replaces == "source" else [*self.inputs, *self.others]
        if any(is_same_file(output.target, path) for path in inputs):
            raise _refusal("input.is_input", output)

    def _needs_backup(self, output: _Output) -> bool:
        """Raises if the file in the way may not be replaced at all."""
        self._require_no_input(output)
        place = output.place
        with _naming(output.target):
            if not on_disk(output.target).exists():
                return False
            if not on_disk(output.target).is_file():
                raise _refusal("input.no_file", output)
            if output.kind is None or (REVISION.fullmatch(place.name) and _is_handover(place.parent)):
                raise _refusal("files.issued", output)
            status = on_disk(place).stat()
            if not status.st_mode & 0o222:
                raise _refusal("files.read_only", output)
            if status.st_size > limits.MODEL_BYTES:
                raise _refusal("files.foreign", output)
            present = on_disk(place).read_bytes()
        if present == output.content:
            return False
        found = classify_existing_file(present, output.kind, place.suffix)
        if found == "other_kind":
            raise _refusal("files.other_kind", output)
        if found == "foreign" and output.replaces in ("output", "design"):
            raise _refusal("files.foreign", output)
        return found != "unchanged" or (output.replaces == "design" and bool(status.st_size))


def _is_handover(folder: Path) -> bool:
    return on_disk(folder / HANDOVER_TOPICS).exists()


def _refusal(key: str, output: _Output) -> InputError:
    return InputError(Message(key), file=str(output.target))


@contextmanager
def _naming(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unwritable(target, error) from error


def _remove_drafts(folder: Path) -> None:
    """Drafts exist only under the folder's lock, so these were left by a crash."""
    for path in files_in(folder, f"{_DRAFT}*"):
        with suppress(OSError):
            on_disk(path).unlink()


@contextmanager
def _draft(output: _Output) -> Iterator[Path]:
    draft = output.place.with_name(_DRAFT + os.urandom(8).hex())
    try:
        with _naming(output.target), on_disk(draft).open("xb") as stream:
            stream.write(output.content)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(on_disk(output.place), on_disk(draft))
        yield draft
    finally:
        for path in (draft, _former(draft)):
            with suppress(OSError):
                remove_file(path)


def _former(draft: Path) -> Path:
    return draft.with_name(draft.name + "-former")


def _back_up(place: Path, undo: ExitStack) -> Path:
    backup = backup_path(place)
    undo.callback(remove_file, backup)
    shutil.copyfile(on_disk(place), on_disk(backup))
    return backup


def _put(draft: Path, place: Path, undo: ExitStack) -> None:
    """In one step, so that there is always a whole file under the name."""
    if not on_disk(place).exists():
        move_file(draft, place)
        undo.callback(remove_file, place)
        return
    former = _former(draft)
    try:
        os.link(on_disk(place), on_disk(former))
    except OSError:
        shutil.copyfile(on_disk(place), on_disk(former))
    move_file(draft, place)
    undo.callback(move_file, former, place)
