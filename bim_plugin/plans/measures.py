"""A plan's dimensions: from the chimney's axis and from the appliance to the nearest faces of walls."""

from collections.abc import Iterator
from typing import Literal

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import polygons
from bim_plugin.plans.canvas import rounded
from shared_core.results.views import Chain, Point, Window

_AXES: tuple[Literal[0, 1], ...] = (0, 1)
_SQUARE, _SHORTEST_M, _TOUCHING_M = 0.01, 0.05, 0.002


class Walls:
    """The faces of a storey's walls within a window, and of those below it for where it has none."""

    def __init__(self, own: shapely.Geometry, below: shapely.Geometry, window: Window) -> None:
        self._searches = [
            (find, _edges(shape(area), window), area is below)
            for find, shape in ((_met, _rings), (_corners, _outsides))
            for area in (own, below)
        ]
        self.uses_those_below = False

    def from_the_axis(self) -> Iterator[Chain]:
        for axis in _AXES:
            if (face := self._nearest(np.zeros(2), axis, 0.0)) and abs(face[axis]) > _TOUCHING_M:
                yield Chain(axis, [(0.0, 0.0), face])

    def from_the_appliance(self, plan: shapely.Geometry) -> Iterator[Chain]:
        """Its size, and the gap on the side that is nearer to a wall."""
        corners, bounds = shapely.get_coordinates(plan), np.reshape(plan.bounds, (2, 2))
        for axis in _AXES:
            sides = [_middle(corners, axis, side) for side in bounds[:, axis]]
            face = self._nearest(bounds.mean(axis=0), axis, float(np.ptp(bounds[:, axis])) / 2 - _TOUCHING_M)
            gaps = [face] if face and all(abs(face[axis] - s[axis]) > _TOUCHING_M for s in sides) else []
            yield Chain(axis, [*sides, *gaps])

    def _nearest(self, start: Array, axis: int, least: float) -> Point | None:
        """Straight along the axis; where that meets no wall, as outdoors, to an outer corner."""
        for find, edges, is_below in self._searches:
            points = find(edges - start, axis)
            if len(points := points[np.abs(points[:, axis]) >= least]):
                self.uses_those_below |= is_below
                return rounded(start + points[np.hypot(*points.T).round(3).argmin()])
        return None


def _rings(area: shapely.Geometry) -> list[shapely.Geometry]:
    return [ring for part in polygons(area.simplify(0.001)) for ring in shapely.get_rings(part)]


def _outsides(area: shapely.Geometry) -> list[shapely.Geometry]:
    return _rings(area.convex_hull)


def _edges(rings: list[shapely.Geometry], window: Window) -> Array:
    """By edge, end and axis."""
    lines = map(shapely.get_coordinates, shapely.get_parts(shapely.intersection(rings, shapely.box(*window))))
    return np.concatenate([np.empty((0, 2, 2)), *(np.stack((p[:-1], p[1:]), axis=1) for p in lines)])


def _met(edges: Array, axis: int) -> Array:
    """Where they cross the axis."""
    a, b = edges[(edges[:, 0, 1 - axis] < 0) != (edges[:, 1, 1 - axis] < 0)].transpose(1, 0, 2)
    points: Array = a + (b - a) * (a[:, 1 - axis] / (a - b)[:, 1 - axis])[:, None]
    return points


def _corners(edges: Array, axis: int) -> Array:
    """The ends of those that are square to the axis."""
    spans = np.ptp(edges, axis=1)
    is_square = (spans[:, axis] < _SQUARE * spans[:, 1 - axis]) & (spans[:, 1 - axis] > _SHORTEST_M)
    points: Array = edges[is_square].reshape(-1, 2)
    return points


def _middle(corners: Array, axis: int, side: float) -> Point:
    """Of the outline's part that lies on this side of its bounds."""
    on_it = corners[np.abs(corners[:, axis] - side) < 1e-4]
    return rounded((on_it.min(axis=0) + on_it.max(axis=0)) / 2)
