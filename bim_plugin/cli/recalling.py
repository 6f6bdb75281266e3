"""Files of answers that recall what the model said, as the workspace and `check --ask` write them."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shared_core import Installation, read_overlays
from shared_core.base import limits
from shared_core.base.files import read_bytes, write_bytes
from shared_core.case.files.read import decoded

if TYPE_CHECKING:
    from bim_plugin.project import Loaded


def read_recalling(path: Path) -> list[Installation]:
    """The overlays in any file. One of answers follows its elements, and asks where the model has changed."""
    overlays = read_overlays(path)
    if path.suffix != ".toml" or not path.is_file() or "# fluecheck open: " not in (text := _text(path)):
        return overlays
    from bim_plugin.records.entered import Entered, Recalling
    from bim_plugin.session.desk.answers import Answers

    own = Answers.of(path, text)
    entered = Entered(own.values, own.memory.anchors, replaced=own.memory.replaced)
    return [Recalling(overlays[0].data, file=overlays[0].file, entered=entered, known_by=own.memory.elements)]


def save_recalling(path: Path, answers: Mapping[str, Any], loaded: "Loaded") -> None:
    """Earlier answers move to where their elements are now."""
    from bim_plugin.records.entered import model_data
    from bim_plugin.session.desk.answers import Answers
    from bim_plugin.session.desk.following import moved

    own = Answers.of(path, _text(path) if path.exists() and path.stat().st_size else "")
    own = moved(own, loaded)[0].edited(answers).against(loaded.modelled, model_data(loaded.modelled))
    write_bytes(path, own.text.encode())


def _text(path: Path) -> str:
    return decoded(read_bytes(path, limits.CASE_BYTES))[0]
