"""The roof map. Lightness, lines between the classes and figures repeat what its colours say."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby, pairwise
from math import ceil, floor, hypot

from shared_core.report.canvas.drawing import BLUE, INK, MUTED, PAPER, RULE, TEXT_SIZE, Drawing, Point
from shared_core.report.canvas.lettering import shorten, width_of, wrap
from shared_core.report.figures.axes import LINE_HEIGHT, Swatch, add_legend
from shared_core.results.exhibits import MapCell, Plan, RoofMap
from shared_core.text import Language, number, say

_BOUNDS_M = (1.0, 1.5, 2.0, 3.0, 4.0)
_FILLS = ("#fffbe0", "#fdeaa8", "#fbcf7c", "#f5a862", "#e8805a", "#cc5c5c", "#d3d8de")
"""From the lowest chimney to the highest, each darker; last, where none works."""
_NONE = len(_FILLS) - 1
_LEFT, _TOP, _TALLEST = 13.0, 6.0, 140.0
_SMALL, _FIGURES_APART, _DROPS_APART = 2.4, 17.0, 4.0
_WIDER = 1.15
"""A viewer that lacks the report's font may take one that is this much wider."""
_ROUND_M = (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_RIDGE_DASH = (3.0, 1.0)
_Squares = Mapping[tuple[int, int], MapCell]


def colour_of(needed_m: float | None) -> str:
    """
    >>> colour_of(1.0) == colour_of(0.4) != colour_of(1.01)
    True
    """
    return _FILLS[_class_of(needed_m)]


def legend(language: Language) -> list[tuple[str, str]]:
    """Each colour with what it means."""
    texts = [say("design.map.up_to", language, height=bound) for bound in _BOUNDS_M]
    texts += [say("design.map.over", language, height=_BOUNDS_M[-1]), say("design.map.none", language)]
    return list(zip(_FILLS, texts, strict=True))


def note(exhibit: RoofMap, language: Language) -> str:
    """What it holds for, with what a reader must know of this one."""
    remarks = {
        "no_windows": exhibit.rules and not exhibit.windows,
        "why_wet": any(cell.turns_wet for cell in exhibit.cells),
        "why_none": any(cell.needed_m is None for cell in exhibit.cells),
    }
    more = (say(f"design.map.{name}", language) for name, applies in remarks.items() if applies)
    return " ".join((exhibit.note.text(language), *more))


def roof_map(exhibit: RoofMap, language: Language, width: float = 175.0) -> Drawing:
    drawing = Drawing(exhibit.title.text(language), width, 0)
    draw_roof_map(drawing, exhibit, language)
    return drawing


def draw_roof_map(drawing: Drawing, exhibit: RoofMap, language: Language) -> None:
    plan = _Plan(drawing, exhibit, language)
    squares = {(floor(c.x / exhibit.step_m), floor(c.y / exhibit.step_m)): c for c in exhibit.cells}
    plan.fill(squares)
    plan.contours(squares)
    plan.building()
    plan.figures(squares)
    plan.drops(squares)
    plan.axes()
    used = {_class_of(cell.needed_m) for cell in exhibit.cells}
    entries: list[tuple[Swatch, str]] = [
        (partial(_patch, drawing, n), text)
        for n, (_, text) in enumerate(legend(language))
        if n < _NONE or n in used
    ]
    add_legend(drawing, entries, 0)
    signs = (
        ("ridge", exhibit.ridges, lambda at: drawing.line(*_across(at), width=0.6, dash=_RIDGE_DASH)),
        ("room", exhibit.rooms, lambda at: drawing.line(*_across(at), width=0.35)),
        ("window", exhibit.windows, lambda at: drawing.line(*_across(at), colour=BLUE, width=1.0)),
        ("wet", any(cell.turns_wet for cell in exhibit.cells), partial(_drop, drawing)),
        ("chimney", exhibit.chimney, partial(_chimney, drawing)),
    )
    add_legend(drawing, [(sign, say(f"design.map.{n}", language)) for n, shown, sign in signs if shown], 0)
    drawing.height += 1.5
    for line in wrap(note(exhibit, language), drawing.width / _WIDER, lambda text: width_of(text, _SMALL)):
        drawing.height += LINE_HEIGHT
        drawing.label((0, drawing.height - LINE_HEIGHT / 2), line, colour=MUTED, size=_SMALL)


class _Plan:
    def __init__(self, drawing: Drawing, exhibit: RoofMap, language: Language) -> None:
        self.drawing, self.map, self.language, self.step = drawing, exhibit, language, exhibit.step_m
        lines = (*exhibit.eaves, *exhibit.windows, [(cell.x, cell.y) for cell in exhibit.cells])
        xs, ys = zip(*(point for line in lines for point in line), strict=True)
        self.x0, self.x1, self.y0, self.y1 = (
            min(xs) - self.step, max(xs) + self.step, min(ys) - self.step, max(ys) + self.step
        )  # fmt: skip
        self.left = max(_LEFT, 3 + max(width_of(f"{y:.0f}", _SMALL) for y in (self.y0, self.y1)))
        self.scale = min(
            (drawing.width - self.left - 3) / (self.x1 - self.x0), _TALLEST / (self.y1 - self.y0)
        )
        self.taken: list[tuple[Point, float]] = []
        """The middle and half the width of each label."""

    def at(self, x: float, y: float) -> Point:
        return self.left + (x - self.x0) * self.scale, _TOP + (self.y1 - y) * self.scale

    def corner(self, column: float, row: float) -> Point:
        return self.at(column * self.step, row * self.step)

    def fill(self, squares: _Squares) -> None:
        """Neighbours in a row are one box. Each laps over the next row, so that no hairline shows."""
        ordered = sorted(squares, key=lambda key: key[::-1])
        runs = groupby(
            enumerate(ordered), lambda e: (e[1][1], e[1][0] - e[0], _class_of(squares[e[1]].needed_m))
        )
        for (row, _, kind), run in runs:
            columns = [column for _, (column, _) in run]
            (left, bottom), (right, top) = self.corner(columns[0], row), self.corner(columns[-1] + 1, row + 1)
            self.drawing.box((left, bottom + 0.08), (right + 0.08, top - 0.08), _FILLS[kind])
        for (column, row), cell in squares.items():
            if cell.needed_m is None and (column - row) % max(1, round(2 / (self.step * self.scale))) == 0:
                self.drawing.line(
                    self.corner(column, row), self.corner(column + 1, row + 1), colour=MUTED, width=0.12
                )

    def drops(self, squares: _Squares) -> None:
        every = max(1, round(_DROPS_APART / (self.step * self.scale)))
        for (column, row), cell in squares.items():
            point = self.at(cell.x, cell.y)
            if cell.turns_wet and column % every == row % every == 0 and self._is_free(point, 0.5, 1.9):
                _drop(self.drawing, point)

    def contours(self, squares: _Squares) -> None:
        kinds = {key: _class_of(cell.needed_m) for key, cell in squares.items()}
        for (column, row), kind in kinds.items():
            far = self.corner(column + 1, row + 1)
            if kinds.get((column + 1, row), kind) != kind:
                self.drawing.line(self.corner(column + 1, row), far, colour="#8a6a4a", width=0.1)
            if kinds.get((column, row + 1), kind) != kind:
                self.drawing.line(self.corner(column, row + 1), far, colour="#8a6a4a", width=0.1)

    def building(self) -> None:
        drawing, exhibit = self.drawing, self.map
        for line in exhibit.eaves:
            drawing.line(*self._points(line), colour=MUTED, width=0.3)
        for room in exhibit.rooms:
            drawing.line(*self._points(room.outline), width=0.35)
        for line in exhibit.windows:
            drawing.line(*self._points(line), colour=BLUE, width=0.7)
        for line in exhibit.ridges:
            drawing.line(*self._points(line), width=0.6, dash=_RIDGE_DASH)
        if exhibit.chimney:
            self.taken.append((self.at(*exhibit.chimney), 2.5))
        for room in exhibit.rooms:
            xs = [x for x, _ in self._points(room.outline)]
            name = shorten(room.name, max(xs, default=0) - min(xs, default=0) - 2, TEXT_SIZE)
            (x, y), half = self.at(*room.centre), width_of(name, TEXT_SIZE) / 2 + 0.7
            y = next((y + dy for dy in (0, 5, -5) if self._is_free((x, y + dy), half)), y)
            if len(name) > 1 or (name and name == room.name):
                drawing.box((x - half, y - 1.9), (x + half * (2 * _WIDER - 1.05), y + 1.9), PAPER, RULE)
                drawing.label((x, y), name, "middle", symbols=False)
                self.taken.append(((x, y), half * _WIDER + 1))
        if exhibit.chimney:
            _chimney(drawing, self.at(*exhibit.chimney))

    def figures(self, squares: _Squares) -> None:
        every = max(1, round(_FIGURES_APART / (self.step * self.scale)))
        lines = [self._points(line) for line in (*self.map.ridges, *self.map.windows, *self.map.eaves)]
        lines += [self._points(room.outline) for room in self.map.rooms]
        for column, row in (key for key in squares if key[0] % every == key[1] % every == 0):
            for nudge in ((0, 0), (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1)):
                cell = squares.get((column + nudge[0], row + nudge[1]))
                if cell is None or cell.needed_m is None:
                    continue
                point = self.at(cell.x, cell.y)
                if self._is_free(point, 2.5) and all(
                    gap > 2.2 for line in lines for gap in _gaps(point, line)
                ):
                    text = number(ceil(10 * cell.needed_m - 1e-6) / 10, self.language, 1)
                    self.drawing.label(point, text, "middle", size=_SMALL)
                    self.taken.append((point, 2.0))
                    break

    def axes(self) -> None:
        """With the model's coordinates, which a place is given in, and a scale."""
        drawing, language = self.drawing, self.language
        (left, bottom), (right, top) = self.at(self.x0, self.y0), self.at(self.x1, self.y1)
        widest = max(width_of(f"{x:.0f}", _SMALL) for x in (self.x0, self.x1))
        step = next((s for s in _ROUND_M[1:] if s * self.scale > widest + 5), _ROUND_M[-1])
        drawing.line((left, top), (left, bottom), (right, bottom), colour=MUTED)
        for tick in _multiples(self.x0, self.x1, step):
            x = self.at(tick, 0)[0]
            drawing.line((x, bottom), (x, bottom + 1), colour=MUTED)
            drawing.label((x, bottom + 3), number(tick, language, 0), "middle", MUTED, _SMALL)
        for tick in _multiples(self.y0, self.y1, step):
            y = self.at(0, tick)[1]
            drawing.line((left - 1, y), (left, y), colour=MUTED)
            drawing.label((left - 1.8, y), number(tick, language, 0), "end", MUTED, _SMALL)
        drawing.label((0, 2), "y [m]", colour=MUTED)
        drawing.label((right, bottom + 7.5), "x [m]", "end", MUTED)
        length = max((s for s in _ROUND_M if s * self.scale < 30), default=_ROUND_M[0])
        half = length * self.scale / 2
        for n, fill in enumerate((INK, PAPER)):
            drawing.box((left + n * half, bottom + 6.9), (left + (n + 1) * half, bottom + 8.1), fill, INK)
        drawing.label((left + 2 * half + 1.5, bottom + 7.5), f"{number(length, language)} m")
        drawing.height = bottom + 11

    def _points(self, line: Plan) -> list[Point]:
        return [self.at(x, y) for x, y in line]

    def _is_free(self, point: Point, half: float, apart: float = 3.8) -> bool:
        return all(
            abs(point[0] - x) > half + other or abs(point[1] - y) > apart for (x, y), other in self.taken
        )


def _class_of(needed_m: float | None) -> int:
    return _NONE if needed_m is None else bisect_left(_BOUNDS_M, needed_m)


def _multiples(low: float, high: float, step: float) -> list[float]:
    first = ceil(low / step)
    return [n * step for n in range(first, min(first + 100, floor(high / step) + 1))]


def _gaps(point: Point, line: list[Point]) -> Iterator[float]:
    x, y = point
    for (ax, ay), (bx, by) in pairwise(line):
        dx, dy = bx - ax, by - ay
        share = max(0.0, min(1.0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy or 1.0)))
        yield hypot(x - ax - share * dx, y - ay - share * dy)


def _across(at: Point) -> tuple[Point, Point]:
    return (at[0] - 3, at[1]), (at[0] + 3, at[1])


def _patch(drawing: Drawing, kind: int, at: Point) -> None:
    x, y = at
    drawing.box((x - 3, y - 1.4), (x + 3, y + 1.4), _FILLS[kind], MUTED)
    for left in (x - 3, x - 1.4, x + 0.2) if kind == _NONE else ():
        drawing.line((left, y + 1.4), (left + 2.8, y - 1.4), colour=MUTED, width=0.12)


def _drop(drawing: Drawing, at: Point) -> None:
    drawing.circle(at, 0.3, BLUE)


def _chimney(drawing: Drawing, at: Point) -> None:
    for radius, fill in ((1.9, INK), (1.3, PAPER), (0.6, INK)):
        drawing.circle(at, radius, fill)
