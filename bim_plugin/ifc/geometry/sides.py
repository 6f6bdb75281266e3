"""An appliance as an upright prism with four faces and a top, and how far a mesh is from each of them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import Mesh, centre_of, mitred, polygons, unit
from bim_plugin.ifc.geometry.prisms import Prism

TOP = 4
"""After the faces 0 to 3, which are counted anticlockwise."""
_SKIRTING_M = 0.05
_FLUSH_M = 0.001
_FAR_M = 20.0
_SQUARE = 0.9
"""A plan that fills less of its envelope is round or cut off, and shows no direction."""
_NEXT = np.array((1, 2, 0))


class Sides:
    def __init__(self, body: Mesh, along: Array, towards: Array | None = None) -> None:
        """Face 0 is the one nearest to the direction `along`. A round one is turned `towards` a wall."""
        self.low, self.top = float(body.box.low[2]), float(body.box.high[2])
        self.centre = centre_of(body.hull)
        self.plan = shapely.transform(body.hull, lambda points: points - self.centre)
        bottom = self.low + min(_SKIRTING_M, (self.top - self.low) / 10)
        self._prism = Prism(np.append(self.centre, bottom), np.eye(3), self.top - bottom, self.plan)
        envelope = shapely.oriented_envelope(self.plan)
        corners = shapely.get_coordinates(envelope)
        is_square = self.plan.area > _SQUARE * envelope.area
        x, y = unit(corners[1] - corners[0] if is_square else along[:2] if towards is None else towards)
        normals = np.array(((x, y), (-y, x), (-x, -y), (y, -x)))
        self._normals = np.roll(normals, -int(np.round(normals @ along[:2], 6).argmax()), axis=0)
        self._extents = (shapely.get_coordinates(self.plan) @ self._normals.T).max(axis=0)
        self._hidden: shapely.Geometry = shapely.Polygon()
        self._ceiling = inf

    def shield(self, walls: Sequence[Mesh], floors: Sequence[Mesh], depth: float) -> None:
        """From now on, what lies more than `depth` behind the face of one of these is out of reach."""
        levels = [self.low + share * (self.top - self.low) for share in (0.1, 0.5, 0.99)]
        shadows = [shapely.union_all([self._shadow(wall, z, depth) for wall in walls]) for z in levels]
        self._hidden = mitred(shapely.intersection_all(shadows), -depth)
        for floor in floors:
            over = [z for z in floor.crossings(*self.centre)[0].tolist() if z > self.top]
            if over and max(over) - min(over) >= depth:
                self._ceiling = min(self._ceiling, min(over) + depth)

    def gaps(self, mesh: Mesh, above: bool = True) -> dict[int, float]:
        """By face, the nearest first. What is off a corner counts for the face that it is more before."""
        found: dict[int, float] = {}
        for face, gap in (*self._beside(mesh), *(self._over(mesh) if above else ())):
            found[face] = min(found.get(face, inf), round(gap, 6))
        return dict(sorted(found.items(), key=lambda entry: entry[::-1]))

    def is_under(self, mesh: Mesh) -> bool:
        """Whether it is a floor, a rug or a plinth. Models often stand a stove on the raw slab, in these."""
        height = float(mesh.box.high[2]) - self.low
        lies_on = mesh.hull.contains(shapely.Point(self.centre))
        return height < (min(0.35, (self.top - self.low) / 2) if lies_on else 2 * _SKIRTING_M)

    def _beside(self, mesh: Mesh) -> Iterator[tuple[int, float]]:
        shadows = self._prism.shadows(mesh)
        shadows = shadows[shapely.distance(shadows, self.plan) < _FAR_M] if len(shadows) else shadows
        if len(shadows) and not self._hidden.is_empty:
            shadows = shapely.difference(shadows, self._hidden)
            shadows = shadows[~shapely.is_empty(shadows)]
        if not len(shadows):
            return
        gaps = shapely.distance(shadows, self.plan)
        nearest = shapely.get_coordinates(shapely.shortest_line(shadows[gaps.argmin()], self.plan))[0]
        yield self._face_of(nearest), 0.0 if self._is_within(mesh) else float(gaps.min())
        for face in range(4):
            before = shapely.intersection(shadows, self._strip(face))
            if len(before := before[~shapely.is_empty(before)]):
                yield face, float(shapely.distance(before, self.plan).min())

    def _over(self, mesh: Mesh) -> Iterator[tuple[int, float]]:
        triangles = mesh.triangles - np.append(self.centre, self.top)
        triangles = triangles[triangles[:, :, 2].max(axis=1) > _FLUSH_M]
        if not len(triangles):
            return
        ring = shapely.get_coordinates(self.plan.simplify(0.005))
        ring = np.column_stack((ring, np.zeros(len(ring))))
        lid = np.array([(np.zeros(3), a, b) for a, b in pairwise(ring)])
        is_straight_over = shapely.intersects(
            shapely.convex_hull(shapely.linestrings(triangles[:, :, :2])), self.plan
        )
        for subset in (triangles, triangles[is_straight_over]):
            if len(subset):
                there, here = _nearest(subset, lid)
                way = there - here
                is_seen = there[2] + self.top < self._ceiling and not self._hidden.contains(
                    shapely.Point(there[:2])
                )
                if is_seen and way[2] > _FLUSH_M:
                    is_above = way[2] >= np.hypot(*way[:2]) - _FLUSH_M
                    yield TOP if is_above else self._face_of(there[:2]), float(np.linalg.norm(way))
        # A steep roof is nearest at the side, and is above all the same.
        plumb = [z for x, y in (self.centre + 0.99 * ring[:, :2]).tolist() for z in mesh.crossings(x, y)[0]]
        if over := [z - self.top for z in plumb if self.top - _FLUSH_M <= z < self._ceiling]:
            yield TOP, max(0.0, float(min(over)))

    def _is_within(self, mesh: Mesh) -> bool:
        """Whether it stands in the solid, as an insert does in a wall that has no opening for it."""
        middle = (self.low + self.top) / 2
        is_around = mesh.hull.contains(shapely.Point(self.centre))
        return bool(is_around and mesh.section(middle).contains(shapely.Point(self.centre)))

    def _face_of(self, point: Array) -> int:
        return int(np.round(self._normals @ point - self._extents, 6).argmax())

    def _strip(self, face: int) -> shapely.Geometry:
        """The floor straight before this face."""
        out, left = self._normals[face], self._normals[(face + 1) % 4]
        near, widths = (
            self._extents[face] + _FLUSH_M,
            (self._extents[(face + 1) % 4], -self._extents[face - 1]),
        )
        ends = (widths[0] - _FLUSH_M, widths[1] + _FLUSH_M)
        return shapely.Polygon(
            [
                d * out + w * left
                for d, w in zip((near, _FAR_M, _FAR_M, near), np.repeat(ends, 2), strict=True)
            ]
        )

    def _shadow(self, wall: Mesh, z: float, depth: float) -> shapely.Geometry:
        """What the wall hides at this level, itself included, where it is thick enough."""
        section = shapely.transform(wall.section(z), lambda points: points - self.centre)
        half = depth / 2 - _FLUSH_M
        thick = section.buffer(-half, join_style="mitre").buffer(half, join_style="mitre")
        if thick.intersects(shapely.Point(0, 0)):
            return shapely.Polygon()
        edges = (
            edge
            for part in polygons(thick)
            for ring in shapely.get_rings(part)
            for edge in pairwise(shapely.get_coordinates(ring))
        )
        behind = (
            shapely.multipoints([a, b, *(_FAR_M * unit(p) for p in (a, b, unit(a) + unit(b)))])
            for a, b in edges
        )
        return shapely.union_all(shapely.convex_hull(list(behind)))


def _nearest(some: Array, others: Array) -> tuple[Array, Array]:
    """The nearest pair of points on two sets of triangles that do not pierce each other."""
    low, high = others.min(axis=(0, 1)), others.max(axis=(0, 1))
    at_least = np.linalg.norm(
        np.maximum(0, np.maximum(some.min(axis=1) - high, low - some.max(axis=1))), axis=1
    )
    some = some[at_least <= np.linalg.norm(some - others[0, 0], axis=2).min() + _FLUSH_M]
    pairs = [_on_edges(some, others), _on_faces(some, others), _on_faces(others, some)[::-1]]
    there, here = (np.vstack([pair[n] for pair in pairs]) for n in (0, 1))
    best = np.linalg.norm(there - here, axis=1).argmin()
    return there[best], here[best]


def _on_edges(some: Array, others: Array) -> tuple[Array, Array]:
    """For each edge of the one and each of the other, their nearest points."""
    a, u = some.reshape(-1, 1, 3), (some[:, _NEXT] - some).reshape(-1, 1, 3)
    b, v = others.reshape(1, -1, 3), (others[:, _NEXT] - others).reshape(1, -1, 3)
    uu, vv, uv, uw, vw = ((p * q).sum(axis=2) for p, q in ((u, u), (v, v), (u, v), (u, a - b), (v, a - b)))
    s = ((uv * vw - vv * uw) / np.maximum(uu * vv - uv**2, 1e-18)).clip(0, 1)
    t = ((uv * s + vw) / np.maximum(vv, 1e-18)).clip(0, 1)
    s = ((uv * t - uw) / np.maximum(uu, 1e-18)).clip(0, 1)
    return (a + s[:, :, None] * u).reshape(-1, 3), (b + t[:, :, None] * v).reshape(-1, 3)


def _on_faces(some: Array, others: Array) -> tuple[Array, Array]:
    """Each corner of the one that is square over a triangle of the other, with its foot there."""
    edges = others[:, _NEXT] - others
    normals = np.cross(edges[:, 0], edges[:, 1])
    squares = (normals**2).sum(axis=1)
    points = some.reshape(-1, 1, 3)
    is_over = ((np.cross(edges, points[:, :, None] - others) * normals[:, None]).sum(axis=3) >= 0).all(axis=2)
    corner, face = np.nonzero(is_over & (squares > 1e-18))
    heights = ((points[corner, 0] - others[face, 0]) * normals[face]).sum(axis=1) / squares[face]
    return points[corner, 0], points[corner, 0] - heights[:, None] * normals[face]
