"""What the charts share: axes with round figures, and a legend."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from shared_core.report.canvas.drawing import MUTED, TEXT_SIZE, Drawing, Point
from shared_core.report.canvas.lettering import shorten, width_of
from shared_core.results.exhibits import Column, label_text
from shared_core.text import Language, number

LINE_HEIGHT = 4.2

Swatch = Callable[[Point], None]
"""Paints a legend's sample, 6 mm wide, around this centre."""


@dataclass(frozen=True)
class Axis:
    """Values from `low` to `high`, which lie at `start` and `end` on the paper."""

    low: float
    high: float
    step: float
    start: float
    end: float

    @classmethod
    def around(cls, values: Iterable[float], start: float, end: float, *, tight: bool = False) -> "Axis":
        """An axis that holds the values and, unless it is `tight`, ends on round figures.

        >>> Axis.around([3, 47], 0, 60).ticks
        [0, 10, 20, 30, 40, 50]
        """
        known = list(values) or [0.0]
        low, high = min(known), max(known)
        if high - low < 1e-6 * max(1, abs(high)):
            low, high = low - 1, high + 1
        rough = (high - low) / max(2, min(10, abs(end - start) / 9))
        power = 10 ** math.floor(math.log10(rough))
        step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= rough)
        if not tight:
            low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
        return cls(low, high, step, start, end)

    @property
    def ticks(self) -> list[float]:
        first, last = math.ceil(self.low / self.step - 1e-9), math.floor(self.high / self.step + 1e-9)
        return [n * self.step for n in range(first, last + 1)]

    def place(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def figure(self, tick: float, language: Language) -> str:
        return number(tick, language, max(0, -math.floor(math.log10(self.step) + 1e-9)))


def column_title(column: Column, language: Language) -> str:
    name = label_text(column.label, language)
    return f"{name} [{column.unit}]" if column.unit else name


def add_axis_titles(drawing: Drawing, x: Column, y: Column, corner: Point, language: Language) -> None:
    """The y axis is named at the top left, the x axis beneath the plot's lower right `corner`."""
    drawing.label((0, 2), column_title(y, language), colour=MUTED)
    drawing.label((corner[0], corner[1] + 7), column_title(x, language), "end", MUTED)


def add_legend(drawing: Drawing, entries: Sequence[tuple[Swatch, str]], left: float) -> None:
    """Let the entries flow beneath the drawing, which grows by their rows."""
    x = drawing.width
    for swatch, name in entries:
        text = shorten(name, drawing.width - left - 8, TEXT_SIZE)
        needed = 7.5 + width_of(text, TEXT_SIZE)
        if x + needed > drawing.width:
            x = left
            drawing.height += LINE_HEIGHT + 0.4
        y = drawing.height - LINE_HEIGHT / 2
        swatch((x + 3, y))
        drawing.label((x + 7.5, y), text)
        x += needed + 5
