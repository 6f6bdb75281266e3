"""The projects that this user has opened, the latest first, and their own copy of the sample house."""

import glob
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError

from shared_core import InputError
from shared_core.base import limits
from shared_core.base.files import files_in, locked, name_parts, on_disk, read_bytes, stamp_of, write_bytes
from shared_core.project.firm import own_folder

_FILE, _MOST = "recent.json", 12
_SAMPLE = ("house.ifc", "house.overlay.toml")


class Files(NamedTuple):
    models: tuple[Path, ...]
    overlays: tuple[Path, ...] = ()


_LIST = TypeAdapter(list[Files])


def recent() -> list[Files]:
    try:
        found = _LIST.validate_json(read_bytes(own_folder() / _FILE, limits.CASE_BYTES))
    except (InputError, ValidationError):
        return []
    return [files for files in found if files.models]


def as_before(models: Sequence[Path]) -> Files:
    """Answers lie beside the first model, so the order must not turn on how the files were picked."""
    paths = {path.absolute() for path in models}
    if known := next((one for one in recent() if set(one.models) == paths), None):
        return known._replace(overlays=tuple(filter(stamp_of, known.overlays)))

    def rank(model: Path) -> tuple[bool, int, Path]:
        beside = files_in(model.parent, f"{glob.escape(name_parts(model)[0])}.*")
        is_begun = any(path.name.endswith(("answers.toml", ".flue.ifc")) for path in beside)
        return not is_begun, -(stamp_of(model) or (0, 0))[1], model

    return Files(tuple(sorted(paths, key=rank)))


def note(files: Files, is_kept: bool = True) -> None:
    """A list that cannot be written stops no work."""
    with suppress(InputError, ValueError), locked(own_folder()):
        others = (one for one in recent() if one.models != files.models)
        write_bytes(own_folder() / _FILE, _LIST.dump_json([*[files] * is_kept, *others][:_MOST], indent=1))


def sample() -> Files:
    """A copy, since answers lie beside their model. The wheel carries the originals in this package."""
    package = Path(__file__).resolve().parent
    source = packed if (packed := package / "samples").is_dir() else package.parents[1] / "sample_models"
    model, overlay = (own_folder() / "sample" / name for name in _SAMPLE)
    for copy in (model, overlay):
        if not on_disk(copy).exists():
            write_bytes(copy, read_bytes(source / copy.name, limits.MODEL_BYTES))
    return Files((model,), (overlay,))
