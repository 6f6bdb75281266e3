"""What keeps a host, and the files that it has open, from harm."""

import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

from bim_plugin.ifc.model.building import Building
from bim_plugin.writeback.save import targets_in
from shared_core import InputError
from shared_core.base.files import is_same_file
from shared_core.text import Message


@cache
def python() -> Path:
    """An interpreter of the host's own version, in which a foreign file is tried first.

    Blender names its own in `sys.executable`. FreeCAD names itself there, and has one beside it, or the
    system's. If there is none, the trial refuses the file and names the one that it wanted.
    """
    program = Path(sys.executable)
    if program.name.lower().startswith("python") and program.is_file():
        return program
    versioned = f"python{sys.version_info.major}.{sys.version_info.minor}"
    folders = (Path(sys.base_prefix, "bin"), Path(sys.base_prefix), program.parent, program.resolve().parent)
    places = (folder / name for name in (versioned, "python.exe", "python") for folder in folders)
    found = next((place for place in places if place.is_file()), None)
    return found or Path(shutil.which(versioned) or versioned)


def unsaved(name: str) -> Path:
    """Stands for the file of a model that has none: it gives a handover its name, and is no real file."""
    stem = "".join(letter if letter.isalnum() or letter in " -_" else "_" for letter in name).strip()
    return Path(tempfile.gettempdir(), "fluecheck-unsaved", f"{stem or 'model'}.ifc")


def require_closed_target(building: Building, folder: Path) -> None:
    """A handover brings its folder's own model up to date, but must not while a host has that open."""
    for target in targets_in(building, folder):
        if any(is_same_file(target, path) for path in building.paths):
            raise InputError(Message("hosts.is_open"), file=str(target))
