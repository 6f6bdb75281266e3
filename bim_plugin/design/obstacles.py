"""What stands in a flue's way, seen in plan, and the nearest place that is free of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, pi

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.prisms import Prism
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import is_any, label
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.nearby.planned import CUT_CLASSES, may_be_cut

PLAY_M = 0.005
"""Kept beyond each distance, since meshes are not exact."""
_BY_THEIR_HULL = ("IfcWindow", "IfcDoor", "IfcFurnishingElement")
_MOST_FACES = 20_000
_OVERSHOOT_M = 0.01


@dataclass(frozen=True)
class Obstacle:
    element: Entity
    """None for the new appliance."""
    plan: shapely.Geometry
    may_burn: bool
    """What is not known not to burn is kept away from too, so that nobody has to be asked."""

    def room(self, distance_m: float) -> float:
        return (distance_m if self.may_burn else 0.0) + PLAY_M


@dataclass(frozen=True)
class Opening:
    """A square hole that is still to be made, around the chimney."""

    hosts: tuple[Entity, ...]
    side_m: float
    low: float
    high: float


class Obstacles:
    def __init__(self, materials: Materials) -> None:
        self.materials, self.scene = materials, materials.scene
        self._sheets: dict[str, bool] = {}
        self._plans: dict[tuple[str, float, float], shapely.Geometry] = {}

    def around(self, plan: shapely.Geometry, reach: float, low: float, high: float) -> list[Obstacle]:
        """Between these heights, all but what a chimney may be cut through."""
        found = []
        for element in self._near(plan, reach, low, high):
            key = element.GlobalId, low, high
            if key not in self._plans:
                self._plans[key] = self._plan(element, low, high)
            if not self._plans[key].is_empty:
                found.append(Obstacle(element, self._plans[key], self.may_burn(element)))
        return found

    def sheets(self, plan: shapely.Geometry, low: float, high: float) -> Iterator[tuple[Entity, Mesh]]:
        """The floors, ceilings and roofs there, with the holes that they have."""
        for element in self._near(plan, PLAY_M, low, high, CUT_CLASSES):
            if self._is_sheet(element) and (mesh := self.scene.mesh(element, openings=True)):
                yield element, mesh

    def openings(self, body: Prism, hole: shapely.Polygon, distance_m: float) -> list[Opening]:
        """For a chimney with this body, one for each floor or roof that has too small a hole."""
        spans = []
        for element, mesh in self.sheets(hole, body.start[2], body.start[2] + body.length):
            needed = distance_m + PLAY_M / 5 if self.may_burn(element) else PLAY_M / 5
            if body.gap(mesh) < needed and (heights := _heights_within(mesh, hole)):
                spans.append((min(heights) - _OVERSHOOT_M, max(heights) + _OVERSHOOT_M, element))
        found: list[Opening] = []
        for low, high, element in sorted(spans, key=lambda span: span[:2]):
            hosts: tuple[Entity, ...] = (element,)
            if found and low <= found[-1].high:
                last = found.pop()
                hosts, low, high = (*last.hosts, element), last.low, max(high, last.high)
            found.append(Opening(hosts, round(hole.length / 4, 3), low, high))
        return found

    def may_burn(self, element: Entity) -> bool:
        return self.materials.burning(element) != "non_combustible"

    def _near(
        self,
        plan: shapely.Geometry,
        reach: float,
        low: float,
        high: float,
        classes: Sequence[str] = ("IfcElement",),
    ) -> Iterator[Entity]:
        x0, y0, x1, y1 = plan.bounds
        region = Box(np.array((x0, y0, low)), np.array((x1, y1, high))).grown(reach, 0, 0)
        for element, _ in self.scene.near(region, *classes):
            is_marker = element.is_a("IfcVirtualElement") or (
                element.is_a("IfcBuildingElementProxy")
                and (
                    str(getattr(element, "PredefinedType", "")).startswith("PROVISION")
                    or words.VOID.search(label(element))
                )
            )
            if not is_marker and self.scene.has_body(element):
                yield element

    def _is_sheet(self, element: Entity) -> bool:
        if element.GlobalId not in self._sheets:
            mesh = self.scene.mesh(element) if is_any(element, CUT_CLASSES) else None
            self._sheets[element.GlobalId] = bool(mesh and may_be_cut(element, mesh))
        return self._sheets[element.GlobalId]

    def _plan(self, element: Entity, low: float, high: float) -> shapely.Geometry:
        if self._is_sheet(element):
            return shapely.Polygon()
        mesh = None if is_any(element, _BY_THEIR_HULL) else self.scene.mesh(element)
        if mesh is None:
            points = self.scene.points(element)
            return shapely.Polygon() if points is None else shapely.multipoints(points[:, :2]).convex_hull
        if low <= mesh.box.low[2] and mesh.box.high[2] <= high:
            return mesh.footprint
        if len(mesh.triangles) > _MOST_FACES:
            return mesh.hull
        heights = mesh.triangles[:, :, 2]
        within = mesh.triangles[(heights.max(axis=1) > low) & (heights.min(axis=1) < high)][:, :, :2]
        faces = shapely.convex_hull(shapely.linestrings(within)) if len(within) else []
        return shapely.GeometryCollection([*faces, mesh.section(low + 1e-4)])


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


def free(moves: Array, plan: shapely.Polygon, obstacles: Sequence[Obstacle], distance_m: float) -> Array:
    """Those of the moves after which nothing is too near."""
    moved = shapely.polygons(shapely.get_coordinates(plan)[None] + moves[:, None])
    for obstacle in obstacles:
        shapely.prepare(obstacle.plan)
        is_free = ~shapely.dwithin(obstacle.plan, moved, obstacle.room(distance_m) - 1e-4)
        moves, moved = moves[is_free], moved[is_free]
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
