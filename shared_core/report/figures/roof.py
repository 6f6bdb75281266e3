"""The outlet on its roof, to scale, with the lines that it must clear."""

from collections.abc import Callable
from functools import partial
from itertools import cycle, pairwise

from shared_core.report.canvas.drawing import (
    AMBER,
    BLUE,
    DASHED,
    GREEN,
    INK,
    MUTED,
    RED,
    RULE,
    TEXT_SIZE,
    TINT,
    Drawing,
    Point,
)
from shared_core.report.canvas.lettering import width_of
from shared_core.report.figures.axes import LINE_HEIGHT, Swatch, add_legend
from shared_core.results.exhibits import RoofSection, label_text
from shared_core.text import Language, number, say

Placing = Callable[[Point], Point]

_TALLEST = 62.0
_MARGIN = 3.0
_WALL_M = 0.8
_CHIMNEY_M = 0.35
"""Only a symbol's width."""
_SMALL = 2.4
_LIMITS = ((BLUE, None), (AMBER, DASHED), ("#7a4a9e", (3.0, 1.0)), (MUTED, (2.0, 2.0)))


def draw_roof(drawing: Drawing, section: RoofSection, language: Language) -> None:
    """The figures stand in a column of their own on the right, so that no line runs through them."""
    x, top = section.outlet
    notes = [(top, say("rules.section.outlet", language, height=_signed(top, language)), _verdict(section))]
    if section.least_m is not None:
        least = say("rules.section.least", language, height=_signed(section.least_m, language))
        notes.append((section.least_m, least, INK))
    column = drawing.width - max(width_of(text, TEXT_SIZE, True) for _, text, _ in notes) - 1
    base = min(z for _, z in section.roof) - _WALL_M
    points = [*section.roof, *(point for curve in section.limits for point in curve.points)]
    points += [(x - _CHIMNEY_M, top), (x + _CHIMNEY_M, base), (x, section.least_m or 0)]
    xs, zs = zip(*points, strict=True)
    room = column - 3 * _MARGIN
    scale = min(room / (max(xs) - min(xs)), _TALLEST / (max(zs) - min(zs)))
    left = _MARGIN + (room - scale * (max(xs) - min(xs))) / 2
    column = min(column, left + scale * (max(xs) - min(xs)) + 2 * _MARGIN)

    def place(point: Point) -> Point:
        return left + scale * (point[0] - min(xs)), _MARGIN + scale * (max(zs) - point[1])

    _building(drawing, section, base, place)
    _chimney(drawing, section, base, place, scale)
    legend: list[tuple[Swatch, str]] = []
    for curve, (colour, dash) in zip(section.limits, cycle(_LIMITS)):
        drawing.line(*map(place, curve.points), colour=colour, width=0.35, dash=dash)
        legend.append((partial(_swatch, drawing, colour, dash), label_text(curve.label, language)))
    if section.has_ridge:
        _ridge(drawing, section, base, place, language)
    lowest = 0.0
    for height, text, colour in sorted(notes, reverse=True):
        start = place((x, height))
        lowest = max(start[1], lowest + LINE_HEIGHT if lowest else 0)
        drawing.line(start, (column - 3, start[1]), (column - 1, lowest), colour=MUTED, width=0.1)
        drawing.label((column, lowest), text, colour=colour, bold=colour != INK)
    drawing.height = max(place((x, min(zs)))[1], lowest) + 9
    _scale_bar(drawing, section, scale, language)
    add_legend(drawing, legend, _MARGIN)


def _signed(height: float, language: Language) -> str:
    return ("+" if round(height, 2) > 0 else "") + number(height, language, 2)


def _verdict(section: RoofSection) -> str:
    if section.least_m is None:
        return AMBER
    return GREEN if section.outlet[1] >= section.least_m - 1e-6 else RED


def _building(drawing: Drawing, section: RoofSection, base: float, place: Placing) -> None:
    roof = section.roof
    for a, b in pairwise(roof):
        drawing.polygon(map(place, (a, b, (b[0], base), (a[0], base))), TINT)
    drawing.line(*map(place, roof), width=0.5)
    for end in (roof[0], roof[-1]) if section.is_whole else ():
        drawing.line(place(end), place((end[0], base)), colour=MUTED)


def _chimney(drawing: Drawing, section: RoofSection, base: float, place: Placing, scale: float) -> None:
    (x, top), half = section.outlet, max(_CHIMNEY_M / 2, 0.6 / scale)
    drawing.box(place((x - half, top)), place((x + half, min(base, top - 0.3))), RULE, MUTED)
    drawing.line(
        place((x - 1.5 * half, top)), place((x + 1.5 * half, top)), colour=_verdict(section), width=0.7
    )


def _ridge(drawing: Drawing, section: RoofSection, base: float, place: Placing, language: Language) -> None:
    """Its axis, and beneath the building the outlet's distance from it."""
    x = section.outlet[0]
    (start, bottom), (end, _) = place((0, base)), place((x, base))
    y = bottom + 2.5
    drawing.line(place((0, 0)), (start, y + 1), colour=MUTED, width=0.1, dash=(2.0, 0.8))
    name = say("rules.section.ridge", language)
    fits_left = start > width_of(name, _SMALL) + 2
    distance = f"{number(x, language, 2)} m"
    if fits_left:
        drawing.label((start - 1, y), name, "end", MUTED, _SMALL)
    if x > 0:
        drawing.line((start, y), (end, y), colour=MUTED)
        drawing.line((end, bottom), (end, y + 1), colour=MUTED, width=0.1)
        drawing.label((end + 1, y), distance, "start", INK, _SMALL)


def _scale_bar(drawing: Drawing, section: RoofSection, scale: float, language: Language) -> None:
    metres = next((length for length in (1, 2, 5, 10, 20, 50, 100) if length * scale >= 8), 200)
    y, end = drawing.height - 2, _MARGIN + metres * scale
    drawing.line((_MARGIN, y - 0.8), (_MARGIN, y), (end, y), (end, y - 0.8), width=0.3)
    note = say("rules.section.from_ridge" if section.has_ridge else "rules.section.from_roof", language)
    drawing.label((end + 1.5, y - 0.3), f"{metres} m · {note}", colour=MUTED, size=_SMALL)


def _swatch(drawing: Drawing, colour: str, dash: Point | None, at: Point) -> None:
    drawing.line((at[0] - 3, at[1]), (at[0] + 3, at[1]), colour=colour, width=0.35, dash=dash)
