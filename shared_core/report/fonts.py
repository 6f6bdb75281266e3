"""The report's typeface, Noto Sans: its file and its widths."""

import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

import fontpkg_noto_sans

FAMILY = "Noto Sans"
VARIABLE_FONT: Path = fontpkg_noto_sans.ROOT / "files" / "NotoSans[wdth,wght].ttf"

_EUROPEAN = (range(0x20, 0x250), range(0x370, 0x530), range(0x1E00, 0x1F00), range(0x2000, 0x2300))
_BOLD_STRETCH = 1.07


def font_file(bold: bool = False) -> Path:
    """A TrueType file for the screen. Cutting the bold one takes about a second, once in a process."""
    return Path(_bold_folder().name) / "bold.ttf" if bold else VARIABLE_FONT


def text_width(text: str, size: float, bold: bool = False) -> float:
    """The width in the unit of `size`; of bold text, a slight overestimate.

    >>> round(text_width("00", 10), 2)
    11.44
    """
    return sum(map(_advances(), text)) * size * (_BOLD_STRETCH if bold else 1)


@cache
def _advances() -> Callable[[str], float]:
    from fontTools.ttLib import TTFont

    with TTFont(VARIABLE_FONT, lazy=True) as font:
        names, metrics, em = font.getBestCmap(), font["hmtx"].metrics, font["head"].unitsPerEm

    @cache
    def advance(character: str) -> float:
        return float(metrics[names[ord(character)]][0] / em) if ord(character) in names else 0.6

    return advance


@cache
def _bold_folder() -> "tempfile.TemporaryDirectory[str]":
    from shared_core.report.font_cutting import cut_font

    folder = tempfile.TemporaryDirectory(prefix="fluecheck-font-", ignore_cleanup_errors=True)
    characters = {chr(code) for block in _EUROPEAN for code in block}
    cut_font(characters, bold=True).save(Path(folder.name) / "bold.ttf")
    return folder
