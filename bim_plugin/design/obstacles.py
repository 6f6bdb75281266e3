"""What stands in a flue's way, seen in plan, and the nearest place that is free of it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import ceil, pi

import numpy as np
import shapely
from numpy.typing import NDArray

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import UP, Mesh, cross, distance, unit
from bim_plugin.ifc.geometry.prisms import Prism
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import is_any, label
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.nearby.planned import CUT_CLASSES, lies_flat, may_be_cut

PLAY_M = 0.005
"""Kept beyond each distance, since meshes are not exact."""
_BY_THEIR_HULL = ("IfcWindow", "IfcDoor", "IfcFurnishingElement")
FAR_M = 10_000.0
"""Beyond any level."""
_CELL_M = 8.0
_MOST_FACES = 20_000
_OVERSHOOT_M = 0.01


@dataclass(frozen=True)
class Obstacle:
    element: Entity
    """None for what is proposed."""
    plan: shapely.Geometry
    may_burn: bool
    """What is not known not to burn is kept away from too, so that nobody has to be asked."""

    def room(self, distance_m: float) -> float:
        return (distance_m if self.may_burn else 0.0) + PLAY_M


@dataclass(frozen=True)
class Opening:
    """A square hole that is still to be made, around a pipe from `start` to `end`."""

    hosts: tuple[Entity, ...]
    side_m: float
    start: Array
    end: Array

    @property
    def is_upright(self) -> bool:
        return bool(unit(self.end - self.start)[2] > 0.99)


class Band:
    """All that stands in a region between two heights, but what a chimney may be cut through.

    Each is meshed only when something comes near it.
    """

    def __init__(self, obstacles: "Obstacles", region: shapely.Geometry, low: float, high: float) -> None:
        self._obstacles, self._heights = obstacles, (low, high)
        self.boxes = dict(obstacles.near(region, low, high))
        self._elements, self._tree = list(self.boxes), shapely.STRtree([b.plan for b in self.boxes.values()])
        self._found: dict[int, Obstacle] = {}

    def near(self, plan: shapely.Geometry, reach: float = 0.0) -> list[Obstacle]:
        """The nearest first."""
        gaps = []
        for n in self._tree.query(plan, "dwithin", reach + 1e-9).tolist():
            if n not in self._found:
                self._found[n] = self._obstacles.between(self._elements[n], *self._heights)
            if not self._found[n].plan.is_empty and (gap := self._found[n].plan.distance(plan)) <= reach:
                gaps.append((round(gap, 4), n))
        return [self._found[n] for _, n in sorted(gaps)]


class Obstacles:
    def __init__(self, materials: Materials) -> None:
        self.materials, self.scene = materials, materials.scene
        self._sheets: dict[str, bool] = {}
        self._flat = cache(self._may_be_sheets)
        self._plans: dict[tuple[str, float, float], shapely.Geometry] = {}

    def between(self, element: Entity, low: float, high: float) -> Obstacle:
        if (key := (element.GlobalId, low, high)) not in self._plans:
            self._plans[key] = self._plan(element, low, high)
            shapely.prepare(self._plans[key])
        return Obstacle(element, self._plans[key], self.may_burn(element))

    def sheets(self, plan: shapely.Geometry, low: float, high: float) -> Iterator[tuple[Entity, Mesh]]:
        """The floors, ceilings and roofs there, with the holes that they have."""
        region = between(plan, low, high).grown(PLAY_M, 0, 0)
        cells = (*np.floor(region.low[:2] / _CELL_M).tolist(), *np.ceil(region.high[:2] / _CELL_M).tolist())
        elements, lows, highs = self._flat(cells)
        for n in np.flatnonzero(((lows <= region.high) & (highs >= region.low)).all(axis=1)).tolist():
            if self.is_sheet(elements[n]) and (mesh := self.scene.mesh(elements[n], openings=True)):
                yield elements[n], mesh

    def _may_be_sheets(self, cells: tuple[float, ...]) -> tuple[list[Entity], Array, Array]:
        """With their boxes. A search asks for the same few thousands of times."""
        found = dict(self.near(shapely.box(*np.array(cells) * _CELL_M), -FAR_M, FAR_M, CUT_CLASSES))
        lows, highs = (np.array([getattr(box, end) for box in found.values()]) for end in ("low", "high"))
        return list(found), lows.reshape(-1, 3), highs.reshape(-1, 3)

    def openings(self, body: Prism, hole: shapely.Polygon, distance_m: float) -> list[Opening]:
        """For a chimney with this body, one for each floor or roof that has too small a hole."""
        spans = []
        for element, mesh in self.sheets(hole, body.start[2], body.start[2] + body.length):
            needed = distance_m + PLAY_M / 5 if self.may_burn(element) else PLAY_M / 5
            if body.gap(mesh) < needed and (heights := _heights_within(mesh, hole)):
                spans.append((min(heights), max(heights), element))
        return _joined(spans, round(hole.length / 4, 3), lambda z: np.append(body.start[:2], z))

    def passages(self, a: Array, b: Array, side_m: float, hosts: Iterable[Entity]) -> list[Opening]:
        """Through those of the `hosts` that a pipe from `a` to `b` meets."""
        half = side_m / 2
        frame = square_to(b - a)
        body, spans = Prism(a, frame, distance(a, b), shapely.box(-half, -half, half, half)), []
        for element in hosts:
            mesh = self.scene.mesh(element, openings=True)
            if mesh and replace(body, outline=body.outline.buffer(-PLAY_M)).gap(mesh) == 0:
                along = _heights_within(Mesh(body.local(mesh.triangles)), body.outline)
                along = [min(max(z, -side_m), body.length + side_m) for z in along]
                spans.append((min(along, default=0), max(along, default=body.length), element))
        return _joined(spans, side_m, body.at)

    def may_burn(self, element: Entity) -> bool:
        return self.materials.burning(element) != "non_combustible"

    def near(
        self, plan: shapely.Geometry, low: float, high: float, classes: Sequence[str] = ("IfcElement",)
    ) -> Iterator[tuple[Entity, Box]]:
        """Those that have a body and are no mere markers, by their boxes."""
        for element, box in self.scene.near(between(plan, low, high).grown(PLAY_M, 0, 0), *classes):
            is_marker = element.is_a("IfcVirtualElement") or (
                element.is_a("IfcBuildingElementProxy")
                and (
                    str(getattr(element, "PredefinedType", "")).startswith("PROVISION")
                    or words.VOID.search(label(element))
                )
            )
            if not is_marker and self.scene.has_body(element):
                yield element, box

    def is_sheet(self, element: Entity) -> bool:
        if element.GlobalId not in self._sheets:
            box = self.scene.box(element) if is_any(element, CUT_CLASSES) else None
            is_upright = box is None or (element.is_a("IfcWall") and not lies_flat(element, box))
            mesh = None if is_upright else self.scene.mesh(element)
            self._sheets[element.GlobalId] = bool(mesh and may_be_cut(element, mesh))
        return self._sheets[element.GlobalId]

    def _plan(self, element: Entity, low: float, high: float) -> shapely.Geometry:
        if self.is_sheet(element):
            return shapely.Polygon()
        mesh = None if is_any(element, _BY_THEIR_HULL) else self.scene.mesh(element)
        if mesh is None:
            points = self.scene.points(element)
            return shapely.Polygon() if points is None else shapely.multipoints(points[:, :2]).convex_hull
        if low <= mesh.box.low[2] and mesh.box.high[2] <= high:
            return mesh.footprint
        if len(mesh.triangles) > _MOST_FACES:
            return mesh.hull
        faces = Prism(np.array((0.0, 0.0, low)), np.eye(3), high - low, shapely.Point(0, 0)).shadows(mesh)
        return shapely.GeometryCollection([*faces, mesh.section(low + 1e-4)])


def between(plan: shapely.Geometry, low: float, high: float) -> Box:
    x0, y0, x1, y1 = plan.bounds
    return Box(np.array((x0, y0, low)), np.array((x1, y1, high)))


def square_to(direction: Array) -> Array:
    """Three axes at right angles: a level one first, and this one last."""
    along = unit(direction)
    level = unit(cross(UP, along)) if abs(along[2]) < 0.999 else np.array((1.0, 0.0, 0.0))
    return np.array((level, cross(along, level), along))


def _joined(
    spans: list[tuple[float, float, Entity]], side_m: float, at: Callable[[float], Array]
) -> list[Opening]:
    """One opening for the layers that lie on each other."""
    groups: list[tuple[tuple[Entity, ...], float, float]] = []
    for low, high, element in sorted(spans, key=lambda span: span[:2]):
        hosts: tuple[Entity, ...] = (element,)
        if groups and low <= groups[-1][2] + 2 * _OVERSHOOT_M:
            earlier, low, end = groups.pop()
            hosts, high = (*earlier, element), max(high, end)
        groups.append((hosts, low, high))
    return [
        Opening(hosts, side_m, at(low - _OVERSHOOT_M), at(high + _OVERSHOOT_M)) for hosts, low, high in groups
    ]


def met(plan: shapely.Geometry, obstacles: Sequence[Obstacle], distance_m: float) -> list[Obstacle]:
    """Those that are too near, the nearest first."""
    gaps = [(float(plan.distance(obstacle.plan)), obstacle) for obstacle in obstacles]
    return [o for gap, o in sorted(gaps, key=lambda pair: pair[0]) if gap < o.room(distance_m) - 1e-4]


def shifts(angle: float, least: float, most: float, step: float) -> Array:
    """Moves in plan, the shortest first: along the building's axes, and failing that between them."""
    lengths = np.arange(ceil(least / step - 1e-9), int(most / step + 1e-9) + 1) * step
    angles = angle + np.array((0, 2, 4, 6, 1, 3, 5, 7)) * pi / 4
    directions = np.column_stack((np.cos(angles), np.sin(angles)))
    moves = lengths[:, None, None] * directions
    effort = lengths[:, None] * np.array((1, 1, 1, 1, 1.2, 1.2, 1.2, 1.2))
    ordered: Array = moves.reshape(-1, 2)[np.argsort(effort.ravel(), kind="stable")]
    return ordered


def moved(plan: shapely.Polygon, moves: Array) -> NDArray[np.object_]:
    copies: NDArray[np.object_] = shapely.polygons(shapely.get_coordinates(plan)[None] + moves[:, None])
    return copies


def free(moves: Array, plan: shapely.Polygon, obstacles: Sequence[Obstacle], distance_m: float) -> Array:
    """Those of the moves after which nothing is too near."""
    copies = moved(plan, moves)
    for obstacle in obstacles:
        is_free = ~shapely.dwithin(obstacle.plan, copies, obstacle.room(distance_m) - 1e-4)
        moves, copies = moves[is_free], copies[is_free]
    return moves


def _heights_within(mesh: Mesh, plan: shapely.Polygon) -> list[float]:
    """Of the corners of what is left of its faces when they are cut down to this plan."""
    sloping = np.abs(mesh.normals[:, 2]) > 1e-6 * np.linalg.norm(mesh.normals, axis=1) + 1e-12
    triangles, normals = mesh.triangles[sloping], mesh.normals[sloping]
    parts = shapely.intersection(shapely.polygons(triangles[:, :, :2]), plan) if len(triangles) else []
    corners, face = shapely.get_coordinates(parts, return_index=True)
    first, normal = triangles[face, 0], normals[face]
    heights = first[:, 2] - ((corners - first[:, :2]) * normal[:, :2]).sum(axis=1) / normal[:, 2]
    return list(heights.clip(triangles[face, :, 2].min(axis=1), triangles[face, :, 2].max(axis=1)).tolist())
