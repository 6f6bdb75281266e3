"""A plan or a section on paper, at its stated scale."""

from itertools import pairwise
from typing import NamedTuple

from shared_core.report.canvas.drawing import (
    BLUE,
    DASHED,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    RED,
    TINT,
    Drawing,
)
from shared_core.report.figures.annotation import SIZE, Dimension, Words, annotation, on_paper
from shared_core.results.views import Layer, Path, View
from shared_core.text import Language


class Pen(NamedTuple):
    colour: str
    width: float
    fill: str | None = None
    dash: tuple[float, float] | None = None


PENS: dict[Layer, Pen] = {
    "structure": Pen(INK, 0.25, "#dde0e5"),
    "walls": Pen(INK, 0.35, "#b4bac3"),
    "doors": Pen(MUTED, 0.13),
    "windows": Pen(BLUE, 0.13),
    "stairs": Pen(MUTED, 0.13, TINT),
    "furniture": Pen("#8b939f", 0.13),
    "edges": Pen(MUTED, 0.18),
    "below": Pen(MUTED, 0.18, dash=(0.3, 0.6)),
    "rooms": Pen(MUTED, 0.13),
    "hearth": Pen(ORANGE, 0.18, "#fbeadb"),
    "shaft": Pen(INK, 0.18, "#f3e6a8"),
    "appliance": Pen(ORANGE, 0.35, "#f5cfae"),
    "flue": Pen(ORANGE, 0.25, ORANGE),
    "fittings": Pen(ORANGE, 0.18, "#f5cfae"),
    "openings": Pen(RED, 0.25, dash=DASHED),
    "axes": Pen(MUTED, 0.13, dash=(3.0, 0.8)),
    "dimensions": Pen(INK, 0.13),
    "notes": Pen(INK, 0.18),
}
"""In the order in which they are drawn."""
_TICK, _OVERSHOOT = 0.7, 1.0


def view_drawing(view: View, language: Language, width: float = 175.0) -> Drawing:
    notes = annotation(view, language)
    drawing = Drawing(view.title.text(language), width, notes.window.top - notes.bottom + 2)
    painter = _Painter(drawing, notes.window.left - 1, notes.window.top + 2)
    faces = [(layer, [on_paper(view, ring) for ring in rings]) for layer, rings in view.faces]
    fills = [
        (ring, PAPER if n else PENS[layer].fill) for layer, rings in faces for n, ring in enumerate(rings)
    ]
    for ring, fill in sorted(fills, key=lambda entry: -_area(entry[0])):
        drawing.polygon(painter.placed(ring), fill)
    lines = [(layer, ring) for layer, rings in faces for ring in rings]
    lines += [(layer, on_paper(view, points)) for layer, points in view.strokes]
    for layer, points in sorted(lines, key=lambda line: list(PENS).index(line[0])):
        painter.line(layer, points)
    for stroke in notes.strokes:
        painter.line(*stroke)
    for dimension in notes.dimensions:
        painter.dimension(dimension)
    for words in (*notes.words, *(dimension.figure for dimension in notes.dimensions)):
        painter.words(words)
    return drawing


class _Painter(NamedTuple):
    drawing: Drawing
    left: float
    top: float

    def placed(self, points: Path) -> Path:
        return [(x - self.left, self.top - y) for x, y in points]

    def line(self, layer: Layer, points: Path) -> None:
        pen = PENS[layer]
        self.drawing.line(*self.placed(points), colour=pen.colour, width=pen.width, dash=pen.dash)

    def dimension(self, dimension: Dimension) -> None:
        self.line("dimensions", dimension.ends)
        for start, (x, y) in zip(dimension.measured, dimension.ends, strict=True):
            dx, dy = (_OVERSHOOT * ((b > a) - (b < a)) for a, b in zip(start, (x, y), strict=True))
            self.line("dimensions", (start, (x + dx, y + dy)))
            self.drawing.line(*self.placed(((x - _TICK, y - _TICK), (x + _TICK, y + _TICK))), width=0.35)

    def words(self, words: Words) -> None:
        box = words.box
        centre, *corners = self.placed((words.centre, (box.left, box.bottom), (box.right, box.top)))
        self.drawing.box(corners[0], corners[1], PAPER)
        self.drawing.label(centre, words.text, "middle", PENS[words.layer].colour, SIZE, symbols=False)


def _area(ring: Path) -> float:
    return abs(sum(ax * by - ay * bx for (ax, ay), (bx, by) in pairwise(ring))) / 2
