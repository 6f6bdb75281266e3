"""The room at a point."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, order_of
from bim_plugin.ifc.geometry.mesh import Mesh, joined, polygons
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import space_label

STOREY_M = 1.9
"""A floor this far above another is another storey's, and so much room above it can be lived in."""
_THICKEST_FLOOR_M, _LEAST_FLOOR_M2 = 0.7, 6.0
_SEARCHED_M = 15.0
_GAP_M = 0.04
"""Walls that are drawn this far apart still meet."""
THICKEST_WALL_M = 0.8
_LEAST_M2 = 2.0
_LOWEST_M, _HIGHEST_M = 1.5, 8.0
_SPOTS = [(u, v) for u in (1 / 6, 1 / 2, 5 / 6) for v in (1 / 6, 1 / 2, 5 / 6)]
_ENCLOSING = ("IfcWall", "IfcCurtainWall", "IfcColumn", "IfcChimney", "IfcWindow", "IfcDoor")


@dataclass(frozen=True, eq=False)
class Room:
    space: Entity | None
    """None for one that was found from its walls."""
    plan: shapely.Geometry
    floor: float
    top: float
    volume_m3: float

    @property
    def name(self) -> str | None:
        names = (self.space.LongName, self.space.Name) if self.space else ()
        return next((" ".join(name.split())[:200] for name in names if name and name.strip()), None)

    @cached_property
    def label(self) -> str:
        return space_label(self.space) if self.space else ""

    @property
    def use(self) -> str | None:
        """A choice of `room.use`, by its name."""
        return next((use for use, pattern in words.USES.items() if pattern.search(self.label)), None)

    @cached_property
    def box(self) -> Box:
        x0, y0, x1, y1 = self.plan.bounds
        return Box(np.array((x0, y0, self.floor)), np.array((x1, y1, self.top)))


class Rooms:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._spaces: dict[Hashable, Room | None] = {}
        self._walled: list[Room] = []

    def at(self, point: Array, reach: float = 0.0) -> Room | None:
        """Spaces are often cut out around a stove or a chimney, so one within `reach` will do."""
        return self.space_at(point, reach) or self._within_walls(point, reach)

    def space_at(self, point: Array, reach: float = 0.0) -> Room | None:
        """The nearest. Of several that hold the point, the smallest: the others are zones or gross areas."""
        spot = shapely.Point(point[:2])
        near = (
            (round(room.plan.distance(spot), 4), room)
            for room in self.spaces(Box(point, point).grown(reach, 0, 0))
        )
        found = [
            (gap, round(room.volume_m3, 3), order_of(room.space), room) for gap, room in near if gap <= reach
        ]
        return min(found, key=lambda entry: entry[:3])[3] if found else None

    def spaces(self, region: Box) -> Iterator[Room]:
        """Those indoors that reach into the region."""
        for space, _ in self.scene.near(region, "IfcSpace"):
            if (key := self.scene.key(space)) not in self._spaces:
                mesh = None if self._is_outdoors(space) else self.scene.mesh(space)
                room = _of_space(space, mesh) if mesh else None
                self._spaces[key] = room and self._under_its_ceiling(room)
            if (room := self._spaces[key]) and room.top >= region.low[2]:
                yield room

    def on_level(self, plan: shapely.Geometry, level: float) -> list[Room]:
        """Those over this floor that reach into the plan: its spaces, or else what its walls enclose."""
        x0, y0, x1, y1 = plan.bounds
        region = Box(np.array((x0, y0, level + 1)), np.array((x1, y1, level + 1)))
        found = list(self.spaces(region))
        if not found:
            spots = (shapely.get_coordinates(one.representative_point())[0] for one in self._holes(region))
            found = [room for spot in spots if (room := self._within_walls(np.append(spot, level + 1), 0))]
        return [room for room in dict.fromkeys(found) if room.plan.intersects(plan)]

    def floors(self, region: Box) -> Iterator[tuple[Entity, Box]]:
        """Level slabs, and proxies of their shape."""
        for element, box in self.scene.near(region, "IfcSlab", "IfcBuildingElementProxy"):
            if box.size[2] < 1 if element.is_a("IfcSlab") else _is_like_a_floor(box):
                yield element, box

    def walls_at(self, region: Box, *classes: str) -> shapely.Geometry:
        """In plan, with their doors shut. Only a wall that is no plain slab is meshed."""
        plans = []
        for element, box in self.scene.near(region, *classes):
            is_plain = box.sides[1] < THICKEST_WALL_M
            mesh = None if is_plain else self.scene.mesh(element)
            plans.append(mesh.footprint if mesh else box.plan)
        return joined(plans, _GAP_M / 2)

    def _is_outdoors(self, space: Entity) -> bool:
        """A name that also speaks of a room may be that room's."""
        stated = (getattr(space, name, None) for name in ("PredefinedType", "InteriorOrExteriorSpace"))
        if "EXTERNAL" in stated:
            return True
        if not words.OUTDOOR_SPACE.search(text := words.main_part(space_label(space))):
            return False
        return not words.HEATED_SPACE.search(text) or self.scene.value(space, ("IsExternal",)) is True

    def _under_its_ceiling(self, room: Room) -> Room:
        """A space that is drawn through a floor ends under it. A gallery covers less than half of it."""
        region = room.box.grown(0, -STOREY_M, -_GAP_M)
        over = [
            (e, box) for e, box in self.floors(region) if room.floor + STOREY_M < box.low[2] < region.high[2]
        ]
        covered = shapely.Polygon()
        for element, box in sorted(over, key=lambda entry: entry[1].low[2]):
            if box.plan.intersects(room.plan) and (mesh := self.scene.mesh(element, openings=True)):
                covered = covered.union(mesh.footprint.intersection(room.plan))
            if covered.area > room.plan.area / 2:
                top = float(box.low[2])
                return replace(
                    room, top=top, volume_m3=min(room.volume_m3, room.plan.area * (top - room.floor))
                )
        return room

    def _within_walls(self, point: Array, reach: float) -> Room | None:
        spot = shapely.Point(point[:2])
        for room in self._walled:
            if room.floor <= point[2] <= room.top and room.plan.contains(spot):
                return room
        holes = self._holes(Box(point, point).grown(_SEARCHED_M, 0, 0))
        plans = [plan for plan in holes if shapely.Polygon(plan.exterior).distance(spot) <= reach]
        if not plans:
            return None
        plan = min(plans, key=lambda plan: (round(plan.distance(spot), 4), plan.area))
        if (span := self._floor_and_ceiling(plan, float(point[2]))) is None:
            return None
        floor, ceilings = span
        height = sum(ceilings) / len(ceilings) - floor
        self._walled.append(Room(None, plan, floor, max(ceilings), plan.area * height))
        return self._walled[-1]

    def _holes(self, level: Box) -> list[shapely.Polygon]:
        """The plans that walls enclose, without what stands in them."""
        walls = self.walls_at(level, *_ENCLOSING)
        holes = (shapely.Polygon(ring) for part in polygons(walls) for ring in part.interiors)
        return [part for hole in holes for part in polygons(hole.difference(walls)) if part.area > _LEAST_M2]

    def _floor_and_ceiling(self, plan: shapely.Geometry, z: float) -> tuple[float, list[float]] | None:
        """The ceiling at several spots, since it may slope."""
        corners = shapely.get_coordinates(shapely.oriented_envelope(plan))[:4]
        grid = [corners[0] + u * (corners[1] - corners[0]) + v * (corners[3] - corners[0]) for u, v in _SPOTS]
        spots = [spot for spot in grid if shapely.contains_xy(plan, *spot)] or [
            shapely.get_coordinates(plan.representative_point())[0]
        ]
        x0, y0, x1, y1 = plan.bounds
        region = Box(np.array((x0, y0, z - _HIGHEST_M / 2)), np.array((x1, y1, z + _HIGHEST_M)))
        near = self.scene.near(region, "IfcSlab", "IfcRoof", "IfcCovering", "IfcBuildingElementProxy")
        level = (e for e, box in near if not e.is_a("IfcBuildingElementProxy") or _is_like_a_floor(box))
        meshes = [mesh for element in level if (mesh := self.scene.mesh(element))]
        columns = [[h for mesh in meshes for h in mesh.crossings(*spot)[0].tolist()] for spot in spots]
        floors = [max(below) for column in columns if (below := [h for h in column if h <= z])]
        ceilings = [min(above) for column in columns if (above := [h for h in column if h > z])]
        if not (floors and ceilings) or max(ceilings) - (floor := float(np.median(floors))) < _LOWEST_M:
            return None
        return floor, ceilings


def _is_like_a_floor(box: Box) -> bool:
    return bool(box.size[2] < _THICKEST_FLOOR_M and box.plan.area > _LEAST_FLOOR_M2)


def _of_space(space: Entity, mesh: Mesh) -> Room | None:
    """Where its faces do not close, it is taken for a prism."""
    plan, low, high = mesh.footprint, float(mesh.box.low[2]), float(mesh.box.high[2])
    prism = plan.area * (high - low)
    volume = abs(float(((mesh.triangles[:, 0] - mesh.box.centre) * mesh.normals).sum())) / 6
    return (
        Room(space, plan, low, high, volume if prism / 4 < volume < prism else prism) if prism > 0 else None
    )
