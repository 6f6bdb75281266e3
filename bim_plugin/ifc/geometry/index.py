"""Finding what is near a place without looking at everything."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from bim_plugin.ifc.geometry.balls import Balls
from bim_plugin.ifc.geometry.boxes import FAULTS, Ball, Box, at
from bim_plugin.ifc.model.building import Entity, File, by_type

T = TypeVar("T")
_ROUNDING_M = 1e-6
_TOWN = 20
_HOUSE_ELEMENTS, _HOUSE_M = 500, 250.0
"""Among more than `_TOWN` buildings, one of so few elements is taken to reach no further from any of them."""


class Entry(NamedTuple):
    order: int
    element: Entity
    balls: Balls


class Index:
    """Elements by their balls, in an R-tree. The houses of a town enter it once a search comes near them."""

    def __init__(self, files: Sequence[Balls], classes: Sequence[str], without: str | None = None) -> None:
        self._entries: list[Entry] = []
        self._found: list[Ball] = []
        self._houses: list[list[Entry]] = []
        reaches: list[Ball] = []
        order = 0
        with _no_collection():
            for balls in files:
                file = balls.locator.file
                left_out = {element.id() for element in by_type(file, without)} if without else set()
                house_of, houses = _houses(file), dict[int | None, list[Entry]]()
                for element in (element for name in classes for element in by_type(file, name)):
                    if (number := element.id()) not in left_out:
                        houses.setdefault(house_of(number), []).append(Entry(order, element, balls))
                        order += 1
                for house, entries in houses.items():
                    ball = _ball(entries[0]) if house and len(entries) <= _HOUSE_ELEMENTS else None
                    if ball:
                        self._houses.append(entries)
                        reaches.append((*ball[:3], ball[3] + _HOUSE_M))
                    else:
                        self._add(entries)
        self._reaches = _Tree(reaches)
        self._tree = _Tree(self._found)

    def near(self, region: Box) -> list[Entry]:
        """Those whose balls reach into the region, in the files' order."""
        if waiting := [self._houses[n] for n in self._reaches.reaching(region) if self._houses[n]]:
            with _no_collection():
                for entries in waiting:
                    self._add(entries)
                    entries.clear()
            self._tree = _Tree(self._found)
        return sorted((self._entries[n] for n in self._tree.reaching(region)), key=lambda entry: entry.order)

    def _add(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if ball := _ball(entry):
                self._entries.append(entry)
                self._found.append(ball)


class _Tree:
    def __init__(self, balls: Sequence[Ball]) -> None:
        self._balls = np.array(balls, float).reshape(-1, 4)
        x, y, _, radius = self._balls.T
        self._tree = shapely.STRtree(shapely.box(x - radius, y - radius, x + radius, y + radius))

    def reaching(self, region: Box) -> list[int]:
        if not len(self._balls):
            return []
        hits = self._tree.query(_plan(region, _ROUNDING_M))
        centres, radii = self._balls[hits, :3], self._balls[hits, 3]
        gaps = np.linalg.norm(centres - centres.clip(region.low, region.high), axis=1)
        found: list[int] = hits[gaps <= radii + _ROUNDING_M].tolist()
        return found


class Boxes:
    """An R-tree over things that the caller has located."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        self.boxes = boxes
        self._tree = shapely.STRtree([_plan(box, 0) for box in boxes])

    def within(self, reach: float, box: Box) -> list[int]:
        hits = sorted(self._tree.query(_plan(box, reach)).tolist())
        return [n for n in hits if self.boxes[n].gap(box) <= reach]


def neighbourhoods(
    items: Sequence[T],
    box_of: Callable[[T], Box],
    reach: float,
    join: Callable[[T, T, float], bool] | None = None,
) -> list[list[T]]:
    """The items in groups that are further than `reach` apart, or that `join` refuses at their gap."""
    boxes = Boxes([box_of(item) for item in items])
    groups, seen = [], set()
    for first in range(len(items)):
        if first not in seen:
            seen.add(first)
            group = [first]
            for m in group:
                for n in boxes.within(reach, boxes.boxes[m]):
                    if n not in seen and (
                        not join or join(items[m], items[n], boxes.boxes[m].gap(boxes.boxes[n]))
                    ):
                        seen.add(n)
                        group.append(n)
            groups.append([items[n] for n in sorted(group)])
    return groups


def _plan(box: Box, margin: float) -> shapely.Geometry:
    """A diagonal, which has the same bounds and is quicker to make."""
    return shapely.linestrings(np.array((box.low[:2] - margin, box.high[:2] + margin)))


def _ball(entry: Entry) -> Ball | None:
    try:
        ball = entry.balls.of(entry.element)
    except FAULTS:
        try:  # Its shape is broken, but it is somewhere.
            return (*entry.balls.locator.origin(at(entry.element, 5)), _HOUSE_M)
        except FAULTS:
            return None
    return ball if ball and np.isfinite(sum(ball)) else None


def _houses(file: File) -> Callable[[int], int | None]:
    """The building that holds an element, by their numbers; None unless the file is a town."""
    buildings = {building.id() for building in by_type(file, "IfcBuilding")}
    wholes: dict[int, int] = {}
    if len(buildings) > _TOWN:
        for name, whole, parts in (("IfcRelContainedInSpatialStructure", 5, 4), ("IfcRelAggregates", 4, 5)):
            for link in by_type(file, name):
                if holder := at(link, whole):
                    wholes |= dict.fromkeys([part.id() for part in at(link, parts) or ()], holder.id())

    def house_of(number: int) -> int | None:
        for _ in range(8):
            number = wholes.get(number, 0)
            if not number or number in buildings:
                return number or None
        return None

    return house_of


@contextmanager
def _no_collection() -> Iterator[None]:
    """Python would search the many new entities for cycles again and again, which adds a third."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
