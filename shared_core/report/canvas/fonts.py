"""The report's typeface, Noto Sans: where it lies and how wide its letters are."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import fontpkg_noto_sans

FAMILY = "Noto Sans"
VARIABLE_FONT: Path = fontpkg_noto_sans.ROOT / "files" / "NotoSans[wdth,wght].ttf"

_BOLD_STRETCH = 1.07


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
