"""Saving the open files of a building as copies."""

import io
import zipfile
from collections.abc import Sequence
from pathlib import Path

from bim_plugin.ifc.model.building import Building, File
from shared_core import InputError
from shared_core.base.files import name_parts, on_disk, zip_entry
from shared_core.base.outputs import Outputs
from shared_core.text import Message

_PACKED = (".ifczip", ".zip")


def save(building: Building, target: Path, outputs: Outputs) -> None:
    """Add one model as the file `target`, or several in that folder."""
    sources = building.paths
    if on_disk(target).is_dir() or (len(sources) > 1 and target.suffix.lower() not in (".ifc", *_PACKED)):
        targets = targets_in(building, target)
    elif len(sources) > 1:
        raise InputError(Message("writeback.needs_folder", count=len(sources)), file=str(target))
    else:
        targets = [target]
    for file, path in zip(building.files, targets, strict=True):
        outputs.add(path, model_bytes(file, path), "model")


def write_model(file: File, target: Path) -> None:
    """Write a working copy, which may be the file that was opened."""
    outputs = Outputs()
    outputs.add(target, model_bytes(file, target), "model", "same_kind")
    outputs.write()


def targets_in(building: Building, folder: Path) -> list[Path]:
    """Where the building's files go in a folder."""
    return [folder / name for name in _distinct_names(building.paths)]


def model_bytes(file: File, target: Path) -> bytes:
    """Packed if the name says so."""
    # Not `file.write`, which says nothing when the disk is full.
    content: bytes = file.to_string().encode(errors="surrogateescape")
    if target.suffix.lower() not in _PACKED:
        return content
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zip_entry(f"{name_parts(target)[0]}.ifc", True), content)
    return stream.getvalue()


def _distinct_names(sources: Sequence[Path]) -> list[str]:
    names: dict[str, str] = {}
    for source in sources:
        stem, suffix = name_parts(source)
        options = (source.name, *(f"{stem}-{n + 2}{suffix}" for n in range(len(sources))))
        name = next(option for option in options if option.casefold() not in names)
        names[name.casefold()] = name
    return list(names.values())
