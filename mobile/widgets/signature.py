"""A signature, shown or being written."""

from itertools import pairwise
from typing import Any

from kivy.graphics import Color, Rectangle, SmoothLine
from kivy.metrics import dp
from kivy.uix.widget import Widget

from mobile.widgets.theme import BAND, BAR, BORDER, rgba

_MOST_POINTS, _MOST_STROKES = 2000, 200
_LEAST_STEP = 0.002


class Signature(Widget):
    """Strokes are x, y, x, y, … in widths of the pad, from its lower left corner."""

    def __init__(self, writable: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.strokes: list[list[float]] = []
        self._writable = writable
        self.bind(pos=self._paint, size=self._paint)

    def show(self, strokes: list[list[float]]) -> None:
        self.strokes = strokes
        self._paint()

    def on_touch_down(self, touch: Any) -> bool:
        if not self._writable or not self.collide_point(*touch.pos) or touch.is_mouse_scrolling:
            return False
        if len(self.strokes) < _MOST_STROKES:
            touch.grab(self)
            x, y = self._point(touch)
            # Two points, so that a dot shows too.
            touch.ud[self] = [x, y, round(x + _LEAST_STEP, 4), y]
            self.show([*self.strokes, touch.ud[self]])
        return True

    def on_touch_move(self, touch: Any) -> bool:
        if touch.grab_current is not self:
            return False
        stroke, (x, y) = touch.ud[self], self._point(touch)
        if len(stroke) < 2 * _MOST_POINTS and abs(x - stroke[-2]) + abs(y - stroke[-1]) > _LEAST_STEP:
            stroke += x, y
            self._trace(stroke[-4:])
        return True

    def on_touch_up(self, touch: Any) -> bool:
        if touch.grab_current is not self:
            return False
        touch.ungrab(self)
        return True

    def _point(self, touch: Any) -> tuple[float, float]:
        x, y = min(max(touch.x - self.x, 0), self.width), min(max(touch.y - self.y, 0), self.height)
        return round(x / self.width, 4), round(y / self.width, 4)

    def _paint(self, *_: object) -> None:
        self.canvas.clear()
        with self.canvas:
            if self._writable:
                Color(*rgba(BAND))
                Rectangle(pos=self.pos, size=self.size)
                Color(*rgba(BORDER))
                Rectangle(
                    pos=(self.x + 0.06 * self.width, self.y + self.height / 4),
                    size=(0.88 * self.width, dp(1)),
                )
            Color(*rgba(BAR))
        for stroke in self.strokes:
            self._trace(stroke)

    def _trace(self, stroke: list[float]) -> None:
        pairs = zip(stroke[::2], stroke[1::2], strict=False)
        points = [(self.x + x * self.width, self.y + y * self.width) for x, y in pairs]
        with self.canvas:
            for a, b in pairwise(points):
                SmoothLine(points=(*a, *b), width=dp(1.1))
