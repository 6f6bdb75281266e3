"""The report's drawings on the screen."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from kivy.clock import Clock
from kivy.core.text import Label as Lettering
from kivy.graphics import (
    Color,
    InstructionGroup,
    Mesh,
    PopMatrix,
    PushMatrix,
    Rectangle,
    SmoothLine,
    Translate,
)
from kivy.metrics import sp
from kivy.uix.widget import Widget

from mobile.widgets.theme import FONT, rgba
from shared_core.report.canvas.drawing import Drawing, Line, Point, Polygon, Text

Draw = Callable[[float], Drawing | None]
"""Makes the drawing for a width in millimetres on paper."""

_PIXELS_PER_MM = sp(4.8)
"""Makes the drawings' smallest text 12 sp."""
_LEAST_MM = 70
_REST_S = 0.4


class Picture(Widget):
    """A drawing that is made anew for the widget's width, so that its text keeps its size."""

    def __init__(self) -> None:
        super().__init__(size_hint_y=None, height=0)
        self.drawing: Drawing | None = None
        self._draw: Draw | None = None
        self._shapes = InstructionGroup()
        with self.canvas:
            PushMatrix()
            self._shift = Translate()
        self.canvas.add(self._shapes)
        self.canvas.add(PopMatrix())
        self._repaint = Clock.create_trigger(self._paint, -1)
        self._repaint_later = Clock.create_trigger(self._paint, _REST_S)
        self.bind(width=self._repaint, pos=self._place, height=self._place)

    def show(self, draw: Draw, at_rest: bool = False) -> None:
        """With `at_rest`, an earlier drawing stays until the typing pauses, so the verdict comes first."""
        self._draw = draw
        self._repaint_later.cancel()
        (self._repaint_later if at_rest and self.drawing else self._repaint)()

    def _place(self, *_: object) -> None:
        self._shift.xy = round(self.x), round(self.y + self.height)

    def _paint(self, *_: object) -> None:
        if not self._draw or self.width < sp(150):
            return
        drawing = self._draw(max(self.width / _PIXELS_PER_MM, _LEAST_MM))
        if drawing == self.drawing and self._painted_width == self.width:
            return
        self.drawing, self._painted_width = drawing, self.width
        self._shapes.clear()
        scale = self.width / drawing.width if drawing else 0
        self.height = drawing.height * scale if drawing else 0
        for shape in drawing.shapes if drawing else ():
            self._shapes.add(Color(*rgba(shape.fill if isinstance(shape, Polygon) else shape.colour)))
            for instruction in _instructions(shape, scale):
                self._shapes.add(instruction)

    _painted_width = 0.0


def _instructions(shape: Line | Polygon | Text, scale: float) -> Iterator[Any]:
    if isinstance(shape, Text):
        texture, descent = _lettering(shape.text, round(shape.size * scale))
        place = round(shape.x * scale), round(-shape.y * scale + descent)
        yield Rectangle(texture=texture, pos=place, size=texture.size)
        return
    points = [(x * scale, -y * scale) for x, y in shape.points]
    if isinstance(shape, Polygon):
        corners = [value for x, y in points for value in (x, y, 0, 0)]
        yield Mesh(vertices=corners, indices=list(range(len(points))), mode="triangle_fan")
        return
    width = max(shape.width * scale, 1)
    dash = (shape.dash[0] * scale, shape.dash[1] * scale) if shape.dash else None
    for (x0, y0), (x1, y1) in _dashes(points, *dash) if dash else pairwise(points):
        if abs(x0 - x1) < 0.01 or abs(y0 - y1) < 0.01:
            corner = round(min(x0, x1) - width / 2), round(min(y0, y1) - width / 2)
            yield Rectangle(pos=corner, size=(round(abs(x1 - x0) + width), round(abs(y1 - y0) + width)))
        else:
            yield SmoothLine(points=(x0, y0, x1, y1), width=width / 2, overdraw_width=1)


def _dashes(points: Sequence[Point], dash: float, gap: float) -> Iterator[tuple[Point, Point]]:
    start = 0.0
    """Where the next dash begins, measured from the present segment's first point."""
    for a, b in pairwise(points):
        length = math.dist(a, b)
        while length and start < length:
            shares = max(start, 0) / length, min(start + dash, length) / length
            first, last = ((a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share) for share in shares)
            yield first, last
            if start + dash > length:
                break
            start += dash + gap
        start -= length


@lru_cache(maxsize=512)
def _lettering(text: str, size: int) -> tuple[Any, float]:
    label = Lettering(text=text, font_name=FONT, font_size=size)
    label.refresh()
    return label.texture, -abs(label.get_descent())
