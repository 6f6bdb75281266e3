"""A proposal as triangles, for hosts and the workspace to show."""

import itertools
from typing import Literal, NamedTuple

import numpy as np
import shapely

from bim_plugin.design.layout import Piece
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import axes_of, cross, unit

_SIDES = 24


class Solid(NamedTuple):
    kind: Literal["appliance", "connector", "chimney", "fitting", "opening", "zone"]
    name: str
    triangles: Array
    """By triangle, corner and axis, in the model's coordinates in metres."""


def upright(plan: shapely.Polygon, low: float, high: float) -> Array:
    """The outside of a convex plan between two heights."""
    ring = shapely.get_coordinates(plan.exterior)[:-1][:: 1 if plan.exterior.is_ccw else -1]
    return _lofted([np.column_stack((ring, np.full(len(ring), z))) for z in (low, high)])


def piped(piece: Piece, width: float) -> Array:
    points, turns = piece.points(6), np.arange(_SIDES) * 2 * np.pi / _SIDES
    normal = unit(cross(piece.into, piece.out)) if piece.radius else axes_of(piece.into)[0]
    headings = [piece.into, *(unit(b - a) for a, b in zip(points, points[2:], strict=False)), piece.out]
    return _lofted(
        [
            point
            + width / 2 * (np.outer(np.cos(turns), normal) + np.outer(np.sin(turns), cross(way, normal)))
            for point, way in zip(points, headings, strict=True)
        ]
    )


def _lofted(rings: list[Array]) -> Array:
    faces = []
    for low, high in itertools.pairwise(rings):
        low_next, high_next = np.roll(low, -1, axis=0), np.roll(high, -1, axis=0)
        faces += [np.stack((low, low_next, high_next), axis=1), np.stack((low, high_next, high), axis=1)]
    for ring in (rings[0][::-1], rings[-1]):
        faces.append(np.stack((np.repeat(ring[:1], len(ring) - 2, axis=0), ring[1:-1], ring[2:]), axis=1))
    return np.concatenate(faces)
