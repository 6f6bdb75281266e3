"""Files in and out, on a desktop. `android` does the same through the platform."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from mobile.jobs.exchange import Document
from mobile.widgets.shell import Option, Shell
from mobile.words import words
from shared_core.base import limits
from shared_core.base.files import drives, free_path, on_disk, read_bytes, replacing

_JOB_SUFFIXES = (".toml", ".json", ".tjf", ".pdf", ".zip", ".sqlite", ".csv")
_PHOTO_SUFFIXES = (".jpg", ".jpeg", ".png", ".webp")


class Device:
    has_camera = False

    def __init__(self, shell: Shell, folder: Path) -> None:
        """Files are written to `folder`, and looked for there first."""
        self.shell, self.folder = shell, folder
        self._last = folder

    def pick_file(self, done: Callable[[Path], None]) -> None:
        self._browse(self._last, _JOB_SUFFIXES, done)

    def pick_photo(self, done: Callable[[bytes], object]) -> None:
        self._browse(self._last, _PHOTO_SUFFIXES, lambda path: done(read_bytes(path, limits.BUNDLE_BYTES)))

    def take_photo(self, done: Callable[[bytes], bool], job: int | None = None) -> None:
        """`done` says whether it has saved the photo."""
        self.pick_photo(done)

    def recover_photo(self, done: Callable[[int, bytes], bool]) -> None:
        """Hand over, with its job, a photo that was taken while the system ended the app."""

    def share(self, document: Document) -> None:
        """An earlier file of the same name stays."""
        target = free_path(self.folder, document.stem, document.suffix)
        try:
            with replacing(target) as draft, draft.open("wb") as stream:
                document.write_to(stream)
        finally:
            document.discard()
        self.shell.tell(words("device.saved", file=str(target)))

    def _browse(self, folder: Path, suffixes: tuple[str, ...], done: Callable[[Path], object]) -> None:
        """A drive's root offers the other drives. A folder that cannot be listed gives way to its parent."""
        browse = partial(self._browse, suffixes=suffixes, done=done)
        while (entries := _entries(folder)) is None and folder != folder.parent:
            folder = folder.parent
        self._last = folder
        if folder == folder.parent:
            options = [
                Option(str(root), partial(browse, root), icon="up") for root in drives() if root != folder
            ]
        else:
            options = [Option(words("device.up"), partial(browse, folder.parent), icon="up")]
        for entry in sorted(entries or [], key=lambda entry: (entry.is_dir(), entry.name.casefold())):
            if entry.is_dir():
                options.append(Option(entry.name, partial(browse, folder / entry.name), icon="folder"))
            elif entry.name.lower().endswith(suffixes):
                options.append(Option(entry.name, partial(done, folder / entry.name), icon="file"))
        self.shell.choose(str(folder), options)


def _entries(folder: Path) -> list[os.DirEntry[str]] | None:
    try:
        return [entry for entry in os.scandir(on_disk(folder)) if not entry.name.startswith(".")]
    except OSError:
        return None
