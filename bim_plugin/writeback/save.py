"""Saving the open files of a building as copies, all of them or none."""

import zipfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from bim_plugin.ifc.building import Building, File
from shared_core import InputError
from shared_core.files import replacing
from shared_core.text import Message


def save(building: Building, target: Path) -> list[Path]:
    """Write one model to the file `target`, or several into that folder, and return what was written."""
    target, sources = Path(target), [Path(path) for path in building.paths]
    if len(sources) == 1 and not target.is_dir():
        targets = [target]
    elif target.suffix.lower() in (".ifc", ".ifczip") and not target.is_dir():
        raise InputError(Message("writeback.needs_folder", count=len(sources)), file=str(target))
    else:
        targets = [target / name for name in _distinct_names(sources)]
    for path in targets:
        require_other_file(path, sources)
    with ExitStack() as drafts:
        for file, path in zip(building.files, targets, strict=True):
            _write(file, drafts.enter_context(replacing(path)), path)
    return targets


def require_other_file(target: Path, sources: Sequence[Path]) -> None:
    if target.is_dir():
        raise InputError(Message("input.no_file"), file=str(target))
    if target.exists() and any(source.exists() and target.samefile(source) for source in sources):
        raise InputError(Message("writeback.is_input"), file=str(target))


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
