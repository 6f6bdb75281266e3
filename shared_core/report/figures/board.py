"""How crowded each square millimetre of a drawing is, to find the clearest place for what is added."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, floor, hypot

from shared_core.results.views import Path, Point, Window

_OUTSIDE = 5000.0


class Board:
    """Lengths are millimetres on paper."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self._cells: dict[tuple[int, int], float] = {}

    def mark_line(self, points: Path, weight: float) -> None:
        for cell in _along(points):
            self._mark(cell, weight)

    def mark_box(self, box: Window, weight: float) -> None:
        for cell in _within(box):
            self._mark(cell, weight)

    def mark_face(self, rings: Sequence[Path], weight: float) -> None:
        crossings: dict[int, list[float]] = {}
        for (ax, ay), (bx, by) in (edge for ring in rings for edge in pairwise(ring)):
            for row in range(ceil(min(ay, by) - 0.5), ceil(max(ay, by) - 0.5)):
                crossings.setdefault(row, []).append(ax + (row + 0.5 - ay) / (by - ay) * (bx - ax))
        for row, xs in crossings.items():
            xs.sort()
            for start, end in zip(xs[::2], xs[1::2], strict=False):
                self.mark_box(Window(start, row, end, row + 1), weight)

    def line_cost(self, *points: Point) -> float:
        return sum(self._cells.get(cell, 0.0) for cell in _along(points)) + self._beyond(*points)

    def box_cost(self, box: Window) -> float:
        corners = (box.left, box.bottom), (box.right, box.top)
        return sum(self._cells.get(cell, 0.0) for cell in _within(box)) + self._beyond(*corners)

    def _mark(self, cell: tuple[int, int], weight: float) -> None:
        self._cells[cell] = max(weight, self._cells.get(cell, 0.0))

    def _beyond(self, *points: Point) -> float:
        left, bottom, right, top = self.window
        return _OUTSIDE * sum(max(0, left - x, x - right, bottom - y, y - top) for x, y in points)


def _along(points: Path) -> set[tuple[int, int]]:
    cells = set()
    for (ax, ay), (bx, by) in pairwise(points):
        steps = ceil(hypot(bx - ax, by - ay)) or 1
        cells |= {
            (floor(ax + (bx - ax) * n / steps), floor(ay + (by - ay) * n / steps)) for n in range(steps + 1)
        }
    return cells


def _within(box: Window) -> Iterator[tuple[int, int]]:
    rows = range(floor(box.bottom), ceil(box.top))
    return ((column, row) for column in range(floor(box.left), ceil(box.right)) for row in rows)
