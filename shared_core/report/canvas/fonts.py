"""The report's typeface, Noto Sans: where it lies and how wide its letters are."""

from functools import cache, lru_cache
from pathlib import Path

import fontpkg_noto_sans

FAMILY = "Noto Sans"
VARIABLE_FONT: Path = fontpkg_noto_sans.ROOT / "files" / "NotoSans[wdth,wght].ttf"

LOOK_ALIKES = {"∑": "Σ", "∆": "Δ", "⋅": "·", "∙": "·", "⌀": "Ø"}
DRAWN = "≥≤√→≈"
"""Signs that the typeface lacks and `font_cutting` adds, as it does the look-alikes."""

_BOLD_STRETCH = 1.07
_LACKING_EM = 1.0
"""The width of the sign that stands in for a letter."""
_DRAWN_EM = 0.6


def text_width(text: str, size: float, bold: bool = False) -> float:
    """The width in the unit of `size`; of bold text, a slight overestimate.

    >>> round(text_width("00", 10), 2)
    11.44
    """
    return _ems(text) * size * (_BOLD_STRETCH if bold else 1)


def lacking(text: str) -> set[str]:
    """The letters that are printed as U+FFFD.

    >>> sorted(lacking("Печь 炉 ≥ ⌀"))
    ['炉']
    """
    return set() if text.isascii() else {c for c in text if c not in _advances() and c != "\n"}


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    advances = _advances()
    return sum(advances.get(character, _LACKING_EM) for character in text)


@cache
def _advances() -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(VARIABLE_FONT, lazy=True) as font:
        names, metrics, em = font.getBestCmap(), font["hmtx"].metrics, font["head"].unitsPerEm
    advances = {chr(code): metrics[name][0] / em for code, name in names.items()}
    return (
        dict.fromkeys(DRAWN, _DRAWN_EM)
        | {sign: advances[like] for sign, like in LOOK_ALIKES.items()}
        | advances
    )
