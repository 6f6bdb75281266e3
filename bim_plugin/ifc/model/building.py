"""One building, from one IFC file or from several discipline files."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from bim_plugin.ifc.model.opening import open_model
from shared_core.base.files import real_path
from shared_core.text import Message

Entity: TypeAlias = Any
"""An `ifcopenshell.entity_instance`, whose attributes depend on the schema."""
File: TypeAlias = Any
"""An `ifcopenshell.file`."""
Progress = Callable[[Message, float], None]
"""Told the stage of long work and the share of it that is done, from 0 to 1."""


class Building:
    """Open IFC files whose elements are joined by GlobalId.

    It keeps nothing that was read from them, so the files may change. Inside a host, `python` is the
    interpreter in which any further file is tried before it is opened.
    """

    def __init__(
        self, files: Iterable[File], paths: Iterable[Path | str], python: Path | str | None = None
    ) -> None:
        self.python = python
        self.files = list(files)
        self.paths = [Path(path) for path in paths]

    def elements(self, guid: str) -> list[Entity]:
        """The entity with this GlobalId in each file that has one."""
        found = []
        for file in self.files:
            with suppress(RuntimeError):
                found.append(file.by_guid(guid))
        return found

    def by_type(self, *classes: str) -> list[Entity]:
        """The entities of these classes in all files."""
        return [entity for file in self.files for name in classes for entity in by_type(file, name)]


def by_type(file: File, name: str, subtypes: bool = True) -> list[Entity]:
    """The entities of a class; none if the file's schema lacks it."""
    try:
        return list(file.by_type(name, subtypes))
    except RuntimeError:
        return []


def open_building(
    paths: Iterable[Path | str], progress: Progress | None = None, python: Path | str | None = None
) -> Building:
    """Open .ifc or .ifczip files as one building. A file that is not whole raises `InputError`.

    A host passes its `python`, to have each file tried in another process first.
    """
    distinct = list({real_path(Path(path)): Path(path) for path in paths}.values())
    files = []
    for done, path in enumerate(distinct):
        if progress:
            progress(Message("model.stage.open", file=path.name), done / len(distinct))
        files.append(open_model(path, python))
    return Building(files, distinct, python)
