"""Where a view's dimensions, names, levels and scale bar stand, for the report and for CAD alike.

Lengths are millimetres on paper from the view's origin, with y upwards.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import cos, hypot, inf, sin, tau
from typing import NamedTuple

from shared_core.report.canvas.fonts import text_width
from shared_core.report.canvas.lettering import printable, shorten
from shared_core.report.figures.board import Board
from shared_core.results.views import Chain, Layer, Level, Path, Point, Stroke, Tag, View, Window
from shared_core.text import Language, number, say

SIZE = 2.5
"""Of all letters."""
_HALF_HEIGHT = 1.4
_FLUE: tuple[Layer, ...] = ("appliance", "flue", "shaft", "fittings", "openings")
_THIN, _SOLID, _LINE, _PART, _WORDS = 1.0, 2.0, 8.0, 12.0, 2000.0
"""What it costs to cover a square millimetre of each."""
_OFFSETS = range(4, 32, 2)
_LEVEL_WIDTH, _LEVELS_APART = 33.0, 3.6
_BARS_M = (1, 2, 5, 10, 20, 50, 100)


class Words(NamedTuple):
    layer: Layer
    centre: Point
    text: str

    @property
    def box(self) -> Window:
        (x, y), half = self.centre, text_width(self.text, SIZE) / 2 + 0.4
        return Window(x - half, y - _HALF_HEIGHT, x + half, y + _HALF_HEIGHT)


class Dimension(NamedTuple):
    axis: int
    measured: tuple[Point, Point]
    ends: tuple[Point, Point]
    """Of its line."""
    figure: Words


@dataclass
class Annotation:
    window: Window
    """The view's. Levels stand to its right, and the scale bar beneath it."""
    dimensions: list[Dimension] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)

    @property
    def bottom(self) -> float:
        return self.window.bottom - 10


def on_paper(view: View, points: Path) -> list[Point]:
    return [(x * 1000 / view.scale, y * 1000 / view.scale) for x, y in points]


def annotation(view: View, language: Language) -> Annotation:
    """Each thing takes the clearest place that the earlier ones have left."""
    writer = _Writer(view, language)
    for level, y in zip(
        view.levels, _spread([1000 * one.z / view.scale for one in view.levels]), strict=True
    ):
        writer.level(level, y)
    writer.axes()
    if view.kind == "plan":
        writer.section_marks()
    for chain in view.chains:
        writer.chain(chain)
    for tag in sorted(view.tags, key=lambda tag: tag.kind == "room"):
        if tag.kind == "room":
            writer.room(tag)
        else:
            writer.callout(tag)
    writer.scale_bar()
    return writer.made


class _Writer:
    def __init__(self, view: View, language: Language) -> None:
        self.view, self.language = view, language
        self.window, self.flue = (
            Window(*(1000 * value / view.scale for value in box)) for box in (view.window, view.flue)
        )
        self.made, self.board = Annotation(self.window), Board(self.window)
        for layer, rings in view.faces:
            self.board.mark_face([on_paper(view, r) for r in rings], _PART if layer in _FLUE else _SOLID)
        for layer, points in view.strokes:
            self.board.mark_line(on_paper(view, points), _PART if layer in _FLUE else _THIN)

    def axes(self) -> None:
        flue = self.flue
        lines = [((0, flue.bottom - 2), (0, flue.top + 3))]
        for line in lines if self.view.kind == "section" else [((-4, 0), (4, 0)), ((0, -4), (0, 4))]:
            self._stroke("axes", *line)

    def chain(self, chain: Chain) -> None:
        axis, points = chain.axis, on_paper(self.view, sorted(chain.points, key=lambda p: p[chain.axis]))
        low, high = self.flue[1 - axis], self.flue[3 - axis]
        places = [place for offset in _OFFSETS for place in (low - offset, high + offset)]
        place = min(places, key=lambda place: self._chain_cost(axis, points, place))
        ends = [_point(axis, point[axis], place) for point in points]
        self.board.mark_line(ends, 4 * _LINE)
        for point, end in zip(points, ends, strict=True):
            self.board.mark_line((point, end), _LINE)
        for measured, line in zip(pairwise(points), pairwise(ends), strict=True):
            figure = self._figure(axis, *line)[1]
            self.board.mark_box(figure.box, _WORDS)
            self.made.dimensions.append(Dimension(axis, measured, line, figure))

    def section_marks(self) -> None:
        """Near the window's edge, with arrows in the direction of view."""
        dx, dy = self.view.section_way
        for sign in (-1, 1):
            reach = _reach(self.window, sign * dx, sign * dy) - 0.5
            outer, inner = ((sign * dx * r, sign * dy * r) for r in (reach, reach - 5))
            x, y = (outer[0] + inner[0]) / 2, (outer[1] + inner[1]) / 2
            head = [(x - dy * 2 + dx * s, y + dx * 2 + dy * s) for s in (-0.8, 0.8)]
            tip = x - dy * 3.5, y + dx * 3.5
            self._stroke("notes", outer, inner)
            self._stroke("notes", (x, y), tip, head[0], head[1], tip)
            spots = [(x - dy * r, y + dx * r) for r in (5.8, -2.4, 8.5, -5)]
            self._write(min((Words("notes", spot, "A") for spot in spots), key=self._words_cost))

    def callout(self, tag: Tag) -> None:
        (at,) = on_paper(self.view, [tag.at])
        text = _one_line(f"{say(f'plans.kind.{tag.kind}', self.language)} {tag.text}")
        half = text_width(text, SIZE) / 2 + 0.6

        def choices() -> Iterator[tuple[float, Point, Words]]:
            for reach in (7, 10, 14, 19, 25, 32, 40):
                for turn in (tau * (n + 0.5) / 16 for n in range(16)):
                    end = at[0] + reach * cos(turn), at[1] + reach * sin(turn)
                    words = Words("notes", (end[0] + (half if cos(turn) > 0 else -half), end[1]), text)
                    yield self._words_cost(words) + self.board.line_cost(at, end) + 2 * reach, end, words

        _, end, words = min(choices())
        self._stroke("notes", at, end)
        self._write(words)

    def room(self, tag: Tag) -> None:
        """Left out where it would cover other words."""
        ((x, y),), text = on_paper(self.view, [tag.at]), shorten(_one_line(tag.text), 34, SIZE)
        choices = (
            (self._words_cost(words := Words("rooms", (x + dx, y + dy), text)) + 2 * hypot(dx, dy), words)
            for dx in (0, -4, 4, -8, 8)
            for dy in (0, -3, 3, -6, 6, -9, 9)
        )
        cost, words = min(choices)
        if text and cost < _WORDS:
            self._write(words)

    def level(self, level: Level, y: float) -> None:
        """`y` is that of its words, which give way to their neighbours."""
        z, right = 1000 * level.z / self.view.scale, self.window.right
        name = _one_line(level.name) or say(f"plans.height.{level.kind}", self.language)
        figure = ("+" if level.z > -0.005 else "") + number(level.z, self.language, 2)
        text = f"{figure}  {shorten(name, _LEVEL_WIDTH - text_width(figure + '  ', SIZE), SIZE)}"
        if level.kind != "floor":
            self._stroke("axes", (0, z), (right, z))
        self._stroke("notes", (right, z), (right + 4.5, z), (right + 6.5, y))
        self._stroke(
            "notes", (right + 2.5, z), (right + 1.5, z + 1.4), (right + 3.5, z + 1.4), (right + 2.5, z)
        )
        self._write(Words("notes", (right + 7.2 + text_width(text, SIZE) / 2, y), text))

    def scale_bar(self) -> None:
        metre, left, y = 1000 / self.view.scale, self.window.left + 1, self.window.bottom - 4.5
        step = next((step for step in _BARS_M if step * metre >= 10), _BARS_M[-1])
        self._stroke("notes", (left, y), (left + 3 * step * metre, y))
        for n in range(4):
            x = left + n * step * metre
            self._stroke("notes", (x, y - 0.9), (x, y + 0.9))
            self._write(Words("notes", (x, y - 2.8), f"{n * step}" + " m" * (n == 3)))

    def _chain_cost(self, axis: int, points: Path, place: float) -> float:
        ends = [_point(axis, point[axis], place) for point in points]
        beside = ([_point(axis, end[axis], place + off) for end in ends] for off in (-2, -1, 0, 1, 2))
        return (
            sum(self.board.line_cost(*line) for line in beside) / 2
            + sum(self.board.line_cost(*line) for line in zip(points, ends, strict=True)) / 4
            + sum(self._figure(axis, a, b)[0] for a, b in pairwise(ends))
            + 2 * min(abs(place - point[1 - axis]) for point in points)
        )

    def _figure(self, axis: int, a: Point, b: Point) -> tuple[float, Words]:
        """Beside the middle of its line and away from the flue, or where that is crowded further along it."""
        length, middle = b[axis] - a[axis], (a[axis] + b[axis]) / 2
        text = f"{length * self.view.scale:.0f}"
        halves = text_width(text, SIZE) / 2 + 0.4, _HALF_HEIGHT
        beyond, aside = length / 2 + halves[axis] + 1, halves[1 - axis] + 1
        spare = max(0.0, length / 2 - halves[axis] - 1)
        shifts = ((0.0, 0), (spare / 2, 15), (spare, 30), (beyond, 60))
        outwards = aside if a[1 - axis] > self.flue[1 - axis] else -aside
        choices = (
            (extra + more, Words("dimensions", _point(axis, middle + sign * shift, a[1 - axis] + side), text))
            for shift, extra in shifts
            for sign in (1, -1)
            for side, more in ((outwards, 0), (-outwards, 35))
        )
        return min((extra + self._words_cost(words), words) for extra, words in choices)

    def _words_cost(self, words: Words) -> float:
        return self.board.box_cost(words.box)

    def _write(self, words: Words) -> None:
        self.board.mark_box(words.box, _WORDS)
        self.made.words.append(words)

    def _stroke(self, layer: Layer, *points: Point) -> None:
        self.board.mark_line(points, _LINE)
        self.made.strokes.append(Stroke(layer, points))


def _point(axis: int, along: float, across: float) -> Point:
    return (across, along) if axis else (along, across)


def _reach(window: Window, dx: float, dy: float) -> float:
    """From the origin to the window's edge."""
    return min(
        (high if way > 0 else low) / way if abs(way) > 1e-6 else inf
        for way, low, high in ((dx, window.left, window.right), (dy, window.bottom, window.top))
    )


def _spread(heights: list[float]) -> list[float]:
    """Rising heights, moved down until there is room for a line of text at each.

    >>> _spread([0.0, 20.0, 20.6])
    [0.0, 17.0, 20.6]
    """
    spread: list[float] = []
    for height in reversed(heights):
        spread.append(min(height, spread[-1] - _LEVELS_APART) if spread else height)
    return spread[::-1]


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())
