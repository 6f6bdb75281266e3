"""A drawing as plain primitives, which PDF, SVG and the app's screen each paint in order.

Lengths are millimetres on paper, from the top left corner, with y downwards. Colours are `#rrggbb`.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from shared_core.report.canvas.fonts import text_width
from shared_core.report.canvas.lettering import SUBSCRIPT_DROP, SUBSCRIPT_SIZE, Span, printable, spans

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

INK, MUTED, RULE, TINT, PAPER = "#1c2430", "#5a6472", "#c5cad1", "#f1f3f5", "#ffffff"
BLUE, ORANGE, GREEN, RED, AMBER = "#1f5f99", "#c75b12", "#1b6e45", "#b3261e", "#875a00"

TEXT_SIZE = 2.7
DASHED = (1.4, 0.9)


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    colour: str = INK
    width: float = 0.2
    dash: tuple[float, float] | None = None
    """The length of a dash and of the gap after it."""


@dataclass(frozen=True)
class Polygon:
    """A filled shape. An outline is a `Line` of its own.

    What the app shows must be convex, since it paints a fan of triangles.
    """

    points: Sequence[Point]
    fill: str


@dataclass(frozen=True)
class Text:
    """One line of plain text, never markup. It starts at `x`, and `y` is its baseline."""

    x: float
    y: float
    text: str
    size: float = TEXT_SIZE
    """The font size (the em)."""
    colour: str = INK
    bold: bool = False


Shape = Line | Polygon | Text


@dataclass
class Drawing:
    """`title` is not painted: whoever shows the drawing puts it above."""

    title: str
    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)

    def insert(self, other: "Drawing", x: float, y: float) -> None:
        """Paint another drawing with its top left corner here."""
        for shape in other.shapes:
            if isinstance(shape, Text):
                self.shapes.append(replace(shape, x=shape.x + x, y=shape.y + y))
            else:
                self.shapes.append(replace(shape, points=[(a + x, b + y) for a, b in shape.points]))

    def line(
        self, *points: Point, colour: str = INK, width: float = 0.2, dash: tuple[float, float] | None = None
    ) -> None:
        self.shapes.append(Line(points, colour, width, dash))

    def polygon(self, points: Iterable[Point], fill: str | None, outline: str | None = None) -> None:
        corners = tuple(points)
        if fill:
            self.shapes.append(Polygon(corners, fill))
        if outline:
            self.line(*corners, corners[0], colour=outline)

    def box(self, a: Point, b: Point, fill: str | None, outline: str | None = None) -> None:
        self.polygon((a, (b[0], a[1]), b, (a[0], b[1])), fill, outline)

    def circle(self, centre: Point, radius: float, fill: str | None, outline: str | None = None) -> None:
        angles = (math.tau * n / 24 for n in range(24))
        x, y = centre
        self.polygon(((x + radius * math.cos(a), y + radius * math.sin(a)) for a in angles), fill, outline)

    def label(
        self,
        at: Point,
        text: str,
        anchor: Anchor = "start",
        colour: str = INK,
        size: float = TEXT_SIZE,
        *,
        symbols: bool = True,
        bold: bool = False,
    ) -> None:
        """Text whose letters are centred on the height of `at`. With `symbols`, `P_Z` gets its subscript."""
        text = printable(text).replace("\n", " ")
        parts = [
            (span, size * SUBSCRIPT_SIZE if span.lowered else size)
            for span in (spans(text) if symbols else [Span(text)])
        ]
        widths = [text_width(span.text, span_size, bold) for span, span_size in parts]
        x = at[0] - sum(widths) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        for (span, span_size), width in zip(parts, widths, strict=True):
            baseline = at[1] + size * (0.36 + SUBSCRIPT_DROP * span.lowered)
            if span.text.strip():
                indent = text_width(span.text.removesuffix(span.text.lstrip()), span_size)
                self.shapes.append(Text(x + indent, baseline, span.text.strip(), span_size, colour, bold))
            x += width
