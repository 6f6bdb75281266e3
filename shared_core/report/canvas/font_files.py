"""The typeface as files for a screen."""

import tempfile
from functools import cache
from pathlib import Path

from shared_core.report.canvas.fonts import VARIABLE_FONT

_EUROPEAN = (range(0x20, 0x250), range(0x370, 0x530), range(0x1E00, 0x1F00), range(0x2000, 0x2300))


def font_file(bold: bool = False) -> Path:
    """A TrueType file for the screen. Cutting the bold one takes about a second, once in a process."""
    return Path(_bold_folder().name) / "bold.ttf" if bold else VARIABLE_FONT


@cache
def _bold_folder() -> "tempfile.TemporaryDirectory[str]":
    from shared_core.report.canvas.font_cutting import cut_font

    folder = tempfile.TemporaryDirectory(prefix="fluecheck-font-", ignore_cleanup_errors=True)
    characters = {chr(code) for block in _EUROPEAN for code in block}
    cut_font(characters, bold=True).save(Path(folder.name) / "bold.ttf")
    return folder
