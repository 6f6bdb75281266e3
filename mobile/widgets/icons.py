"""Icons as lines on a grid of 24, since the typeface has no symbols. A single point is a dot."""

import math

from kivy.graphics import Color, Ellipse, InstructionGroup, PopMatrix, PushMatrix, SmoothLine, Translate
from kivy.metrics import dp
from kivy.uix.widget import Widget

from mobile.widgets.theme import rgba


def _arc(x: float, y: float, radius: float, start: float = 0, end: float = 360) -> tuple[float, ...]:
    angles = (math.radians(start + (end - start) * n / 20) for n in range(21))
    return tuple(value for a in angles for value in (x + radius * math.cos(a), y + radius * math.sin(a)))


_CROSS = ((6, 6, 18, 18), (6, 18, 18, 6))
_STROKES: dict[str, tuple[tuple[float, ...], ...]] = {
    "back": ((20, 12, 5, 12), (11, 19, 4, 12, 11, 5)),
    "previous": ((15, 18, 9, 12, 15, 6),),
    "forward": ((9, 18, 15, 12, 9, 6),),
    "open": ((6, 15, 12, 9, 18, 15),),
    "fold": ((6, 9, 12, 15, 18, 9),),
    "up": ((12, 4, 12, 19), (6, 14, 12, 20, 18, 14)),
    "down": ((12, 20, 12, 5), (6, 10, 12, 4, 18, 10)),
    "add": ((12, 5, 12, 19), (5, 12, 19, 12)),
    "close": _CROSS,
    "remove": ((4, 18, 20, 18), (6, 18, 7, 3, 17, 3, 18, 18), (9, 18, 9, 21, 15, 21, 15, 18)),
    "copy": ((9, 3, 20, 3, 20, 16, 9, 16, 9, 3), (4, 8, 4, 21, 15, 21)),
    "undo": ((9, 21, 4, 16, 9, 11), (5, 16, *_arc(14, 10, 6, 90, -90), 8, 4)),
    "search": (_arc(10, 14, 6.5), (15, 9, 21, 3)),
    "erase": ((2, 12, 8, 19, 22, 19, 22, 5, 8, 5, 2, 12), (12, 9, 18, 15), (12, 15, 18, 9)),
    "folder": ((3, 5, 3, 19, 9, 19, 11, 16, 21, 16, 21, 5, 3, 5),),
    "file": ((5, 3, 5, 21, 14, 21, 19, 16, 19, 3, 5, 3), (9, 12, 15, 12), (9, 8, 15, 8)),
    "share": ((12, 9, 12, 21), (7, 16, 12, 21, 17, 16), (4, 11, 4, 3, 20, 3, 20, 11)),
    "camera": ((2, 4, 2, 17, 7, 17, 9, 20, 15, 20, 17, 17, 22, 17, 22, 4, 2, 4), _arc(12, 11, 3.5)),
    "pen": ((4, 4, 5, 9, 17, 21, 21, 17, 9, 5, 4, 4),),
    "size": ((2, 12, 22, 12), (6, 16, 2, 12, 6, 8), (18, 16, 22, 12, 18, 8)),
    "pass": ((4, 12, 10, 6, 20, 18),),
    "fail": _CROSS,
    "incomplete": ((*_arc(12, 16, 4.5, 180, -60), 12, 10.5, 12, 8.5), (12, 4)),
    "not_checked": (_arc(12, 12, 7),),
    "not_applicable": ((6, 12, 18, 12),),
    "warning": ((12, 21, 2, 4, 22, 4, 12, 21), (12, 15, 12, 11), (12, 7.5)),
    "more": ((12, 5), (12, 12), (12, 19)),
    "calendar": ((4, 3, 4, 19, 20, 19, 20, 3, 4, 3), (4, 14, 20, 14), (8, 21, 8, 18), (16, 21, 16, 18)),
    "pending": ((5, 12), (12, 12), (19, 12)),
}


class Icon(Widget):
    """Centred in whatever room it gets."""

    def __init__(self, name: str | None, colour: str, side: float = 24) -> None:
        super().__init__(size_hint_x=None, width=dp(side))
        self._look: tuple[str | None, str] | None = None
        self._unit = dp(side) / 24
        with self.canvas.before:
            PushMatrix()
            self._shift = Translate()
        self._strokes = InstructionGroup()
        self.canvas.add(self._strokes)
        with self.canvas.after:
            PopMatrix()
        self.bind(pos=self._place, size=self._place)
        self.show(name, colour)

    def show(self, name: str | None, colour: str) -> None:
        if (name, colour) == self._look:
            return
        self._look = name, colour
        self._strokes.clear()
        self._strokes.add(Color(*rgba(colour)))
        for stroke in _STROKES[name] if name else ():
            points = [(value - 12) * self._unit for value in stroke]
            if len(points) == 2:
                corner = [value - 1.5 * self._unit for value in points]
                self._strokes.add(Ellipse(pos=corner, size=(3 * self._unit,) * 2, segments=12))
            # One segment at a time: a smooth line's corners would grow spikes.
            for start in range(0, len(points) - 2, 2):
                self._strokes.add(SmoothLine(points=points[start : start + 4], width=1.1 * self._unit))

    def _place(self, *_: object) -> None:
        # Not `center`, which Kivy updates only after it has announced the new position.
        self._shift.xy = self.x + self.width / 2, self.y + self.height / 2
