"""Where a host's model lives, and how a change to it is kept."""

from itertools import count
from pathlib import Path
from typing import Protocol

from bim_plugin.ifc.model.building import Building, File, open_building
from bim_plugin.writeback.annotate import Written
from bim_plugin.writeback.save import write_model

COPY_MARK = ".fluecheck"


class Model(Protocol):
    def building(self) -> Building:
        """The model as it is now."""

    def keep(self, building: Building, written: Written) -> Path | None:
        """Make what was written into `building` last. Returns the file, if one was saved."""


class OpenFile:
    """An IFC file that the host holds in memory, saves, and can undo."""

    def __init__(self, file: File, path: Path, python: Path | None = None) -> None:
        self._building = Building([file], [path], python)

    def building(self) -> Building:
        return self._building

    def keep(self, building: Building, written: Written) -> None:
        return None


class ChosenFile:
    """An IFC file on disk. It stays as it is; changes go into a copy beside it, which is edited in place.

    With a host's `python`, the file is tried in another process first.
    """

    def __init__(self, path: Path, python: Path | None = None) -> None:
        self.path, self._stamp = path, _stamp(path)
        self._building = open_building([path], python=python)
        names = (f"{path.stem}{f'-{n}' if n > 1 else ''}{COPY_MARK}{path.suffix}" for n in count(1))
        is_copy = path.stem.endswith(COPY_MARK)
        self.copy = (
            path if is_copy else next(copy for name in names if not (copy := path.with_name(name)).exists())
        )

    @property
    def is_current(self) -> bool:
        """False once another program has saved the file again."""
        return self._stamp == _stamp(self.path)

    @property
    def can_undo(self) -> bool:
        return bool(self._building.files[0].history)

    def building(self) -> Building:
        return self._building

    def keep(self, building: Building, written: Written) -> Path:
        write_model(building.files[0], self.copy)
        self._stamp = _stamp(self.path) if self.copy == self.path else self._stamp
        return self.copy

    def undo(self) -> None:
        self._building.files[0].undo()
        self.keep(self._building, {})


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
