"""Triangles in the model's coordinates, and the few questions that are asked of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import acos, degrees, hypot
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from bim_plugin.ifc.geometry.boxes import Array, Box, moved

UP = np.array((0.0, 0.0, 1.0))
_GRID_M = 1e-5
_SLIVER_M = 1e-3
_CRACK_M = 2e-5
"""Half the widest crack that rounded coordinates leave between the triangles of one face."""
NOISE_M = 1e-6
"""Lengths that differ by less are equal. At map coordinates, a float resolves a hundredth of this."""
_NEXT, _LAST = np.array((1, 2, 0)), np.array((2, 0, 1))


def unit(vector: Array) -> Array:
    return vector / (hypot(*vector.tolist()) or 1.0)


def distance(a: Array, b: Array) -> float:
    return hypot(*(a - b).tolist())


def angle_deg(a: Array, b: Array) -> float:
    return degrees(acos(max(-1.0, min(1.0, float(unit(a) @ unit(b))))))


def cross(a: Array, b: Array) -> Array:
    """Of two vectors, in a twentieth of the time of numpy's."""
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array((ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx))


def axes_of(normal: Array) -> Array:
    """Three axes at right angles, of which this is the last."""
    first = unit(cross(normal, np.array((1.0, 0.0, 0.0) if abs(normal[0]) < 0.9 else (0.0, 1.0, 0.0))))
    return np.array((first, cross(normal, first), normal))


def centre_of(geometry: shapely.Geometry) -> Array:
    centre: Array = shapely.get_coordinates(geometry.centroid)[0]
    return centre


def polygons(geometry: shapely.Geometry) -> Iterator[shapely.Polygon]:
    return (part for part in shapely.get_parts(geometry) if part.geom_type == "Polygon" and not part.is_empty)


def covered(triangles: Array) -> shapely.Geometry:
    """The area that triangles in a plane cover, given by triangle, corner and two axes.

    They are not snapped to a grid: that bends the edge of one sliver and not its neighbour's, and the crack
    between them cuts a ring open.
    """
    origin = triangles[0, 0]
    union = shapely.union_all(shapely.polygons(triangles - origin))
    whole = mitred(mitred(union, _CRACK_M), -_CRACK_M)
    return shapely.transform(whole, lambda points: points + origin)


def mitred(geometry: shapely.Geometry, by: float) -> shapely.Geometry:
    """Grown or shrunk with sharp corners. At a straight one GEOS divides by zero, and gets it right."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return shapely.buffer(geometry, by, join_style="mitre")


def joined(parts: Iterable[shapely.Geometry], by: float = _SLIVER_M) -> shapely.Geometry:
    """The union, with cracks of up to twice `by` between neighbours closed."""
    return mitred(shapely.union_all(mitred(list(parts), by)), -by)


class Copy(NamedTuple):
    of: "Mesh"
    matrix: Array


@dataclass(frozen=True, eq=False)
class Mesh:
    triangles: Array
    """By triangle, corner and axis."""
    copy: Copy | None = None
    """If it is another mesh moved, so that what was found on that one need not be looked for again."""

    def moved(self, matrix: Array) -> "Mesh":
        return Mesh(moved(matrix, self.triangles), Copy(self, matrix))

    @classmethod
    def of(cls, meshes: Iterable["Mesh"]) -> "Mesh":
        return cls(np.concatenate([mesh.triangles for mesh in meshes]))

    @property
    def points(self) -> Array:
        return self.triangles.reshape(-1, 3)

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points)

    @cached_property
    def normals(self) -> Array:
        """Twice as long as each triangle's area."""
        a, b = self.triangles[:, 1] - self.triangles[:, 0], self.triangles[:, 2] - self.triangles[:, 0]
        normals: Array = a[:, _NEXT] * b[:, _LAST] - a[:, _LAST] * b[:, _NEXT]
        return normals

    @cached_property
    def hull(self) -> shapely.Geometry:
        """Convex, in plan."""
        return shapely.convex_hull(shapely.linestrings(self.points[:, :2]))

    @cached_property
    def footprint(self) -> shapely.Geometry:
        flat = self.triangles[self._shows_in_plan][:, :, :2]
        return covered(flat) if len(flat) else self.hull

    @cached_property
    def _edges_in_plan(self) -> Array:
        """Their lengths, by triangle and first corner."""
        lengths: Array = np.linalg.norm((self.triangles[:, _NEXT] - self.triangles)[:, :, :2], axis=2)
        return lengths

    @cached_property
    def _shows_in_plan(self) -> NDArray[np.bool_]:
        shows: NDArray[np.bool_] = np.abs(self.normals[:, 2]) > NOISE_M * self._edges_in_plan.max(axis=1)
        return shows

    def crossings(self, x: float, y: float) -> tuple[Array, Array]:
        """The heights at which a plumb line meets the mesh, and the normals there."""
        corners = self.triangles[:, :, :2] - (x, y)
        following = corners[:, _NEXT]
        weights = corners[:, :, 0] * following[:, :, 1] - corners[:, :, 1] * following[:, :, 0]
        area = weights.sum(axis=1)
        is_inside = weights * np.sign(area)[:, None] >= -NOISE_M * self._edges_in_plan
        hit = self._shows_in_plan & is_inside.all(axis=1)
        heights = (weights[hit] * self.triangles[hit][:, _LAST, 2]).sum(axis=1) / area[hit]
        return heights, self.normals[hit]

    def cut(self, z: float) -> shapely.Geometry:
        """The lines in which a level plane meets the surface."""
        start, end = self.triangles, self.triangles[:, _NEXT]
        crossed = (start[:, :, 2] < z) != (end[:, :, 2] < z)
        a, b = start[crossed], end[crossed]
        # From the lower end in each case, so that both triangles of an edge get the very same point.
        swap = (a[:, 2] > b[:, 2])[:, None]
        a, b = np.where(swap, b, a), np.where(swap, a, b)
        points = a[:, :2] + (b - a)[:, :2] * ((z - a[:, 2]) / (b - a)[:, 2])[:, None]
        return (
            shapely.multilinestrings(points.reshape(-1, 2, 2)) if len(points) else shapely.MultiLineString()
        )

    def section(self, z: float) -> shapely.Geometry:
        """The material at this level: the faces that an odd number of surfaces enclose."""
        lines = self.cut(z)
        if lines.is_empty:
            return shapely.Polygon()
        ends = shapely.get_coordinates(lines).reshape(-1, 2, 2)
        faces = polygons(shapely.polygonize(shapely.get_parts(shapely.union_all([lines], grid_size=_GRID_M))))
        return shapely.union_all([face for face in faces if _is_enclosed(face.representative_point(), ends)])


def _is_enclosed(point: shapely.Point, lines: Array) -> bool:
    x, y = point.x, point.y + 1.2345e-7
    a, b = lines[:, 0], lines[:, 1]
    crossing = (a[:, 1] < y) != (b[:, 1] < y)
    a, b = a[crossing], b[crossing]
    return bool((a[:, 0] + (y - a[:, 1]) / (b - a)[:, 1] * (b - a)[:, 0] > x).sum() % 2)
