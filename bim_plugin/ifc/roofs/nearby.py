"""The openings and possible covers around a roof. The houses of an estate share them, so each is kept."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import floor, hypot
from operator import attrgetter
from typing import Literal

import numpy as np

from bim_plugin.ifc.geometry.boxes import Box, at, order_of
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs import names
from bim_plugin.ifc.roofs.covers import USUAL
from bim_plugin.ifc.routing.finding import is_any, kind_of, label
from shared_core.case.paths import Data

Role = Literal["window", "door", "air_inlet", "rooflight", "cover"]
_TILE_M, _MOST_TILES, _SKY_M = 20.0, 200, 1e5


def named(element: Entity) -> Data:
    return {"name": name_of(element), "element": at(element, 0)}


@dataclass(eq=False)
class Thing:
    element: Entity
    role: Role
    box: Box

    def __post_init__(self) -> None:
        self.x0, self.y0, _ = self.box.low.tolist()
        self.x1, self.y1, self.top = self.box.high.tolist()
        self.order = order_of(self.element)
        self.diagonal = hypot(self.x1 - self.x0, self.y1 - self.y0)
        """Of its box, which is longer than its own where it stands askew."""

    def gap(self, bounds: tuple[float, ...]) -> float:
        """In plan, from its box to a rectangle."""
        x0, y0, x1, y1 = bounds
        return hypot(max(0, self.x0 - x1, x0 - self.x1), max(0, self.y0 - y1, y0 - self.y1))

    @cached_property
    def named(self) -> Data:
        return named(self.element)


class Nearby:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._known: dict[tuple[str, int], Thing | None] = {}
        self._tiles: dict[tuple[int, int, int], list[Thing]] = {}

    def things(self, region: Box) -> list[Thing]:
        """Those that reach into the region or over it, and some more. Each tile is searched once."""
        (x0, y0), (x1, y1) = ((end[:2] // _TILE_M).astype(int).tolist() for end in (region.low, region.high))
        if (x1 - x0 + 1) * (y1 - y0 + 1) > _MOST_TILES:
            return list(self._search(region))
        level, found = floor(region.low[2]), set()
        for x, y in product(range(x0, x1 + 1), range(y0, y1 + 1)):
            if (x, y, level) not in self._tiles:
                low = np.array((x * _TILE_M, y * _TILE_M, level), float)
                tile = Box(low, np.append(low[:2] + _TILE_M, _SKY_M))
                self._tiles[x, y, level] = list(self._search(tile))
            found.update(self._tiles[x, y, level])
        return sorted(found, key=attrgetter("order"))

    def _search(self, region: Box) -> Iterator[Thing]:
        for element in self.scene.roughly_near(region, "IfcElement"):
            key = at(element, 0), element.id()
            if key not in self._known:
                role = role_of(element)
                box = self.scene.box(element) if role else None
                self._known[key] = Thing(element, role, box) if role and box else None
            if thing := self._known[key]:
                yield thing


def role_of(element: Entity) -> Role | None:
    if element.is_a("IfcWindow"):
        return "window"
    if element.is_a("IfcDoor"):
        return "door"
    if element.is_a("IfcFlowTerminal"):
        is_inlet = kind_of(element) == "IfcAirTerminal" and names.AIR_INLET.search(label(element))
        return "air_inlet" if is_inlet else None
    if is_any(element, ("IfcBuildingElementProxy", "IfcPlate")) and names.ROOFLIGHT.search(label(element)):
        return "rooflight"
    return "cover" if is_any(element, USUAL) else None
