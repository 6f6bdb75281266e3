"""Saving the open files of a building as copies, all of them or none."""

import zipfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from bim_plugin.ifc.model.building import Building, File
from shared_core import InputError
from shared_core.base.files import replacing, require_other_file
from shared_core.text import Message


def save(building: Building, target: Path) -> list[Path]:
    """Write one model to the file `target`, or several into that folder, and return what was written."""
    sources = building.paths
    if target.is_dir() or (len(sources) > 1 and target.suffix.lower() not in (".ifc", ".ifczip")):
        targets = targets_in(building, target)
    elif len(sources) > 1:
        raise InputError(Message("writeback.needs_folder", count=len(sources)), file=str(target))
    else:
        targets = [target]
        require_other_file(target, sources)
    with ExitStack() as drafts:
        for file, path in zip(building.files, targets, strict=True):
            _write(file, drafts.enter_context(replacing(path)), path)
    return targets


def write_model(file: File, target: Path) -> None:
    with replacing(target) as draft:
        _write(file, draft, target)


def targets_in(building: Building, folder: Path) -> list[Path]:
    """Where the building's files go in a folder."""
    targets = [folder / name for name in _distinct_names(building.paths)]
    for path in targets:
        require_other_file(path, building.paths)
    return targets


def _distinct_names(sources: Sequence[Path]) -> list[str]:
    names: dict[str, str] = {}
    for source in sources:
        options = (source.name, *(f"{source.stem}-{n + 2}{source.suffix}" for n in range(len(sources))))
        name = next(option for option in options if option.casefold() not in names)
        names[name.casefold()] = name
    return list(names.values())


def _write(file: File, draft: Path, target: Path) -> None:
    # Not `file.write`, which says nothing when the disk is full.
    content = file.to_string().encode(errors="surrogateescape")
    if target.suffix.lower() == ".ifczip":
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(f"{target.stem}.ifc", content)
    else:
        draft.write_bytes(content)
