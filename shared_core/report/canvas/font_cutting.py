"""Cutting a static font from the variable one. Taking only the characters in use keeps this quick."""

from collections.abc import Set
from typing import Any

from fontTools import subset
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from fontTools.varLib import instancer

from shared_core.report.canvas.fonts import LOOK_ALIKES, VARIABLE_FONT

REPLACEMENT = "\ufffd"

_SIGN_WIDTH = 600
_GREATER = (
    ((70, 240), (430, 400), (70, 560), (70, 636), (530, 425), (530, 375), (70, 164)),
    ((70, 20), (70, 88), (530, 88), (530, 20)),
)
_ROOT = ((30, 310), (30, 372), (170, 372), (285, 90), (520, 800), (590, 800), (300, 0), (240, 0), (122, 310))
_WAVE = ((60, 0), (60, 75), (190, 140), (410, 65), (540, 130), (540, 55), (410, -10), (190, 65))
_SIGNS = {
    "≥": _GREATER,
    "≤": tuple(tuple((_SIGN_WIDTH - x, y) for x, y in reversed(contour)) for contour in _GREATER),
    "√": (_ROOT,),
    "→": (((30, 320), (30, 388), (380, 388), (380, 500), (580, 354), (380, 208), (380, 320)),),
    "≈": tuple(tuple((x, y + lift) for x, y in _WAVE) for lift in (185, 385)),
}
"""Outlines of the signs that formulas need and Noto Sans lacks, in thousandths of the font size."""


def cut_font(characters: Set[str], bold: bool) -> Any:
    """A `TTFont` with these characters. One that the typeface lacks looks like U+FFFD but keeps its code."""
    font = TTFont(VARIABLE_FONT, lazy=True)
    # The subsetter would read these before it drops them.
    for unused in ("GDEF", "GPOS", "GSUB", "HVAR", "MVAR", "STAT"):
        if unused in font:
            del font[unused]
    cutter = subset.Subsetter(subset.Options(hinting=False, notdef_outline=True))
    cutter.populate(text="".join({*characters, *LOOK_ALIKES.values(), REPLACEMENT, " "}))
    cutter.subset(font)
    axes = {"wght": 600 if bold else 400, "wdth": 100}
    instancer.instantiateVariableFont(font, axes, inplace=True, optimize=False)
    style = "SemiBold" if bold else "Regular"
    for name_id, name in ((4, f"Noto Sans {style}"), (6, f"NotoSans-{style}")):
        font["name"].setName(name, name_id, 3, 1, 0x409)
    _add_lacking(font, characters)
    return font


def _add_lacking(font: Any, characters: Set[str]) -> None:
    names = dict(font.getBestCmap())
    glyphs, metrics = font["glyf"], font["hmtx"]
    for character in sorted(characters):
        if ord(character) in names:
            continue
        name = names[ord(character)] = f"added{ord(character):X}"
        pen = TTGlyphPen(glyphs)
        if character in _SIGNS:
            for first, *others in _SIGNS[character]:
                pen.moveTo(first)
                for point in others:
                    pen.lineTo(point)
                pen.closePath()
            metrics[name] = _SIGN_WIDTH, min(x for contour in _SIGNS[character] for x, _ in contour)
        else:
            model = names[ord(LOOK_ALIKES.get(character, REPLACEMENT))]
            pen.addComponent(model, (1, 0, 0, 1, 0, 0))
            metrics[name] = metrics[model]
        glyphs[name] = pen.glyph()
    font.setGlyphOrder(glyphs.glyphOrder)
    table = font["cmap"].tables[0].newSubtable(12)
    table.platformID, table.platEncID, table.language, table.cmap = 3, 10, 0, names
    font["cmap"].tables = [table]
