"""The building as a design meets it: its floors, and on each the rooms with what stands in them."""

from collections.abc import Iterator
from functools import cache, cached_property
from itertools import pairwise
from math import atan2, cos, pi, sin

import numpy as np
import shapely

from bim_plugin.design import keep_clear
from bim_plugin.design.keep_clear import Zone
from bim_plugin.design.obstacles import FAR_M, Band, Obstacles, between
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import joined, mitred, polygons, unit
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.ground import storey_level
from bim_plugin.ifc.roofs.roofscape import Roofscape
from bim_plugin.ifc.rooms.finding import STOREY_M, Room, Rooms
from bim_plugin.ifc.routing.finding import is_any
from bim_plugin.ifc.to_case.approval.crossing import crossed_rooms
from bim_plugin.ifc.to_case.layers import Materials

ON_THE_FLOOR_M, SKIRTING_M = 0.3, 0.15
WALLS = ("IfcWall", "IfcCurtainWall")
_UNDER_THE_ROOF_M, _OVER_THE_RIDGE_M = 0.5, 2.0
_AROUND_M, _UNWALLED_M, _LOOKED_M = 3.0, 8.0, 25.0
_STEP_M, _EVEN_M = 0.25, 0.06
_DOORWAY_M = 1.3
_IN_THE_WAY = ("IfcFurnishingElement", "IfcStair", "IfcStairFlight", "IfcFlowTerminal", "IfcColumn")


class FloorPlan:
    """One room's floor. `room` is None where neither a space nor closed walls tell it."""

    def __init__(self, house: "House", room: Room | None, level: float, outline: shapely.Geometry) -> None:
        self.house, self.room, self.level, self.outline = house, room, level, outline
        self._region = outline.envelope.buffer(_AROUND_M, join_style="mitre")
        self.band = cache(self._band)
        self.undersides = cache(self._undersides)

    @property
    def is_lived_in(self) -> bool:
        return self.room is not None and self.room.use != "loft" and self.room.top - self.level > STOREY_M

    @cached_property
    def top(self) -> float:
        """Above this, nothing is in a chimney's way."""
        spot = self.house.roofscape.at(*self.outline.representative_point().coords[0])
        return spot.crest.top + _OVER_THE_RIDGE_M if spot else self.level + _LOOKED_M

    @cached_property
    def walls(self) -> shapely.Geometry:
        """With their doors shut."""
        walls = self.house.walls_at(self._region, self.level)
        shapely.prepare(walls)
        return walls

    @cached_property
    def indoors(self) -> shapely.Geometry:
        """The room, and those that no wall parts from it."""
        own, level = self.outline, self.level + 1
        others = self.house.rooms.spaces(between(own, level, level).grown(0.05, 0, 0)) if self.room else ()
        touching = [
            r.plan for r in others if r.plan.distance(own) < 0.05 and r.plan.intersection(own).area < 1
        ]
        parts = polygons(joined([own, *touching], 0.03).difference(self.walls))
        whole = shapely.union_all([part for part in parts if part.intersection(own).area > 0.5])
        shapely.prepare(whole := own if whole.is_empty else whole)
        return whole

    @cached_property
    def floor(self) -> shapely.Geometry:
        """Without stairwells and voids. Where none is drawn, the lowest one is taken to be there."""
        slabs = joined([plan for plan, _ in self._slabs], 0.05)
        is_drawn = slabs.intersection(self.outline).area > 0.2 * self.outline.area or self._is_void()
        floor = mitred(slabs.intersection(self.indoors) if is_drawn else self.indoors, 0.03)
        shapely.prepare(floor)
        return floor

    @cached_property
    def even(self) -> shapely.Geometry:
        """The floor, without what lies a step higher or lower."""
        level = joined([plan for plan, top in self._slabs if abs(top - self.level) <= _EVEN_M], 0.05)
        steps = [plan if top > self.level else plan - level for plan, top in self._slabs]
        steps = [
            plan for plan, (_, top) in zip(steps, self._slabs, strict=True) if abs(top - self.level) > _EVEN_M
        ]
        even = self.floor if level.is_empty else self.floor - mitred(shapely.union_all(steps), -0.03)
        shapely.prepare(even)
        return even

    @cached_property
    def _slabs(self) -> list[tuple[shapely.Geometry, float]]:
        """Each with its top."""
        low, high = self.level - ON_THE_FLOOR_M - 0.05, self.level + ON_THE_FLOOR_M
        meshes = (mesh for _, mesh in self.house.obstacles.sheets(self.indoors, low, high))
        return [(mesh.footprint, float(mesh.box.high[2])) for mesh in meshes if mesh.box.high[2] <= high]

    def _is_void(self) -> bool:
        """Upstairs, only a space makes a floor, and only in a model that draws no slab beside it."""
        x, y = self.outline.representative_point().coords[0]
        if not any(z < self.level - STOREY_M for z in self.house.floors(x, y)):
            return False
        beside = self.house.obstacles.sheets(self._region, self.level - ON_THE_FLOOR_M, self.level + 0.05)
        is_floor = any(abs(z - self.level) <= ON_THE_FLOOR_M for z in self.house.floors(x, y))
        return not is_floor or any(mesh.box.high[2] <= self.level + ON_THE_FLOOR_M for _, mesh in beside)

    @cached_property
    def walkable(self) -> shapely.Geometry:
        boxes = self.band(self.level + SKIRTING_M, self.level + STOREY_M).boxes.items()
        things = shapely.union_all([box.plan for element, box in boxes if is_any(element, _IN_THE_WAY)])
        return self.floor.intersection(self.indoors).difference(things)

    @cached_property
    def entrances(self) -> list[Zone]:
        return keep_clear.entrances(self.house.scene, self.indoors, self.level)

    @cached_property
    def zones(self) -> list[Zone]:
        """All that nothing may stand in."""
        zones = [*self.entrances, *keep_clear.ways(self.entrances, self.walkable)]
        zones = [zone._replace(plan=mitred(zone.plan, -0.01)) for zone in zones]
        shapely.prepare([zone.plan for zone in zones])
        return zones

    @cached_property
    def edges(self) -> list[tuple[Array, Array]]:
        """Of its outline at its walls' faces, each with the room at its left."""
        parts = polygons(self.outline.intersection(mitred(self.indoors, 1e-4)).simplify(0.002))
        rings = (ring for part in parts for ring in shapely.get_rings(shapely.geometry.polygon.orient(part)))
        lines = (shapely.get_coordinates(ring) for ring in rings)
        return [(a, b) for line in lines for a, b in pairwise(line) if np.hypot(*(b - a)) > 0.5]

    def angle_at(self, point: Array) -> float:
        """Of the nearest edge, within 45° of the model's x axis."""
        spot = shapely.Point(point[:2])
        edge = min(
            self.edges, key=lambda ends: round(shapely.LineString(ends).distance(spot), 3), default=None
        )
        x, y = (1.0, 0.0) if edge is None else edge[1] - edge[0]
        return round((atan2(y, x) + pi / 4 - 1e-4) % (pi / 2) - pi / 4 + 1e-4, 6)

    def _band(self, low: float, high: float) -> Band:
        return Band(self.house.obstacles, self._region, low, high)

    def _undersides(self, x: float, y: float) -> list[tuple[float, bool]]:
        """Each with whether it may burn. Beside the point too: it may lie under a hole for the chimney."""
        ring = [(x + dx, y + dy) for dx, dy in ((0, 0), (0.3, 0), (-0.3, 0), (0, 0.3), (0, -0.3))]
        low, obstacles = self.level + 0.5, self.house.obstacles
        return [
            (z, obstacles.may_burn(element))
            for element, mesh in obstacles.sheets(shapely.Point(x, y), low, self.top)
            for spot in ring
            for z in mesh.crossings(*spot)[0].tolist()
            if z > low
        ]


class House:
    def __init__(self, scene: Scene) -> None:
        """What a design replaces must be hidden in the scene by now."""
        self.scene, self.materials, self.rooms = scene, Materials(scene), Rooms(scene)
        self.obstacles, self.roofscape = Obstacles(self.materials), Roofscape(scene)
        self._plans: list[FloorPlan] = []
        self.floors, self.crossed = cache(self._floors), cache(self._crossed)
        self._above = cache(self._plans_above)

    def walls_at(self, region: shapely.Geometry, level: float) -> shapely.Geometry:
        return self.rooms.walls_at(between(region, level + 1, level + 1), *WALLS)

    def plan_at(self, x: float, y: float, level: float, reach: float = 0.0) -> FloorPlan | None:
        """None outdoors. `reach` is for a point in a wall, or where a space is cut out."""
        point, spot = np.array((x, y, level + 1)), shapely.Point(x, y)
        room = self.rooms.space_at(point, reach)
        for plan in self._plans:
            is_its = (
                plan.room is room
                if room
                else not (plan.room and plan.room.space) and plan.outline.contains(spot)
            )
            if is_its and abs(plan.level - level) < 0.01:
                return plan
        if room := room or self.rooms.at(point, reach):
            return self.plan_of(room, level)
        outline = self._unwalled(spot, level)
        if outline is None:
            return None
        self._plans.append(FloorPlan(self, None, level, outline))
        return self._plans[-1]

    def plan_of(self, room: Room, level: float) -> FloorPlan:
        known = next((p for p in self._plans if p.room is room and abs(p.level - level) < 0.01), None)
        self._plans += [] if known else [FloorPlan(self, room, level, room.plan)]
        return known or self._plans[-1]

    def has_floor(self, x: float, y: float, level: float) -> bool:
        is_there = any(abs(z - level) <= ON_THE_FLOOR_M for z in self.floors(x, y))
        return is_there and self.plan_at(x, y, level) is not None

    def ground_at(self, point: Array) -> float:
        spot = self.roofscape.at(*point[:2])
        return spot.roof.ground if spot else -FAR_M

    def terraces(self, axis: Array, level: float) -> list[float]:
        """The floors out of doors that a chimney passes here."""
        x, y = axis[:2].round(2).tolist()
        spot = self.roofscape.at(x, y)
        flat = [spot.height] if spot and spot.is_on_roof and spot.crest is not spot.roof else []
        levels = (z for z in (*self.floors(x, y), *flat) if z > level + STOREY_M)
        return [z for z in levels if self.plan_at(x, y, z) is None]

    def above(self, axis: Array, level: float) -> list[FloorPlan]:
        """The floors that a chimney passes here."""
        return self._above(*axis[:2].round(2).tolist(), level)

    def _plans_above(self, x: float, y: float, level: float) -> list[FloorPlan]:
        levels = (z for z in self.floors(x, y) if z > level + STOREY_M)
        return [plan for z in levels if (plan := self.plan_at(x, y, z, ON_THE_FLOOR_M))]

    def _crossed(self, plan: FloorPlan, x: float, y: float, top: float) -> tuple[list[Room], bool]:
        """As a check finds them: the rooms that are lived in, and whether the model rules out any more."""
        points = [np.array((x, y, z)) for z in np.arange(plan.level + STOREY_M + _STEP_M / 2, top, _STEP_M)]
        return crossed_rooms(self.rooms, plan.room, plan.level, points)

    def ways_out(
        self, start: Array, heading: Array, level: float, most: float
    ) -> Iterator[tuple[float, float, bool]]:
        """How far along each wall begins and ends, and whether it is outdoors beyond."""
        ray = shapely.LineString((start[:2], start[:2] + most * heading[:2]))
        pieces = shapely.get_parts(ray.intersection(self.walls_at(ray, level)))
        spans = (sorted((shapely.get_coordinates(piece) - start[:2]) @ heading[:2]) for piece in pieces)
        for span in sorted(span for span in spans if span and span[-1] < most - 1e-6):
            x, y = (start[:2] + (span[-1] + 0.4) * heading[:2]).tolist()
            yield float(span[0]), float(span[-1]), self.plan_at(x, y, level) is None

    def _floors(self, x: float, y: float) -> list[float]:
        """Their heights there, from the lowest. A roof is none."""
        spot = self.roofscape.at(x, y)
        roof = spot.roof if spot and spot.is_on_roof else None
        top = spot.height - _UNDER_THE_ROOF_M if spot and roof else FAR_M
        roofing = {face.element.GlobalId for face in roof.faces} if roof else set()
        point, heights = shapely.Point(x, y), list[float]()
        for element, mesh in self.obstacles.sheets(point, -FAR_M, top):
            if element.GlobalId not in roofing and getattr(element, "PredefinedType", None) != "CEILING":
                heights += sorted(mesh.crossings(x, y)[0].tolist())[-1:]
        for space, _ in self.scene.near(between(point, -FAR_M, top), "IfcSpace"):
            crossed = body.crossings(x, y)[0].tolist() if (body := self.scene.mesh(space)) else []
            is_known = any(abs(z - min(crossed)) <= ON_THE_FLOOR_M for z in heights) if crossed else True
            heights += [] if is_known else [min(crossed)]
        if (
            not heights
            and roof
            and not any(self.obstacles.sheets(roof.outline, roof.ground - 1, roof.ground + 1))
        ):
            heights = self.storey_levels() or [roof.ground]
        heights = sorted(z for z in heights if z < top)
        return [z for z, above in zip(heights, [*heights[1:], top + 1], strict=False) if above - z > 0.4]

    def storey_levels(self) -> list[float]:
        levels = (storey_level(self.scene, storey) for storey in self.scene.all("IfcBuildingStorey"))
        return sorted({z for z in levels if z is not None})

    def _unwalled(self, point: shapely.Point, level: float) -> shapely.Geometry | None:
        """The floor around a point that is under cover, and has walls nearly all round or none at all."""
        spot, around = self.roofscape.at(point.x, point.y), point.buffer(_UNWALLED_M, cap_style="square")
        if self._is_named_outdoors(point, level):
            return None
        is_roofed = bool(spot and spot.is_on_roof and spot.height > level + 1)
        if not (is_roofed or any(self.obstacles.sheets(point, level + STOREY_M, level + _LOOKED_M))):
            return None
        walls = self.walls_at(point.buffer(_LOOKED_M), level)
        if walls.is_empty:
            return around.intersection(spot.roof.outline) if spot and is_roofed else None
        if not (spot and is_roofed and spot.roof.eaves < level + 1):  # A loft has no walls along its eaves.
            rooms = _nearly_enclosed(walls)
            if own := next((room for room in rooms if room.contains(point)), None):
                return own
            spaces = (room.plan for room in self.rooms.spaces(between(walls, level + 1, level + 1)))
            is_recess = shapely.union_all([*rooms, *spaces]).area > walls.convex_hull.area / 2
            turns = np.arange(16) * pi / 8 + 0.05
            ends = ((point.x + _LOOKED_M * cos(a), point.y + _LOOKED_M * sin(a)) for a in turns)
            if (
                is_recess
                or sum(not walls.intersects(shapely.LineString((point.coords[0], e))) for e in ends) > 3
            ):
                return None
        parts = polygons(around.intersection(walls.convex_hull).difference(walls))
        return next((part for part in parts if part.contains(point)), None)

    def _is_named_outdoors(self, point: shapely.Point, level: float) -> bool:
        """`Rooms` has left its space out."""
        spaces = self.scene.near(between(point, level + 1, level + 1), "IfcSpace")
        return any((mesh := self.scene.mesh(space)) and mesh.footprint.contains(point) for space, _ in spaces)


def _nearly_enclosed(walls: shapely.Geometry) -> list[shapely.Polygon]:
    """The floors around which they leave no gap that is wider than a doorway."""
    holes = (ring for part in polygons(mitred(walls, _DOORWAY_M / 2)) for ring in part.interiors)
    floors = (mitred(shapely.Polygon(hole), _DOORWAY_M / 2).difference(walls) for hole in holes)
    return [max(parts, key=shapely.area) for floor in floors if (parts := list(polygons(floor)))]


def heading_of(angle: float) -> Array:
    return unit(np.array((cos(angle), sin(angle), 0.0)))


def is_built(element: Entity) -> bool:
    """A part of the fabric, as against what stands in a room."""
    loose = (
        "IfcBuildingElementProxy",
        "IfcStair",
        "IfcStairFlight",
        "IfcRailing",
        "IfcRamp",
        "IfcRampFlight",
    )
    fabric = (
        "IfcBuildingElement",
        "IfcBuiltElement",
        "IfcBuildingElementPart",
        "IfcFlowSegment",
        "IfcFlowFitting",
    )
    return is_any(element, fabric) and not is_any(element, loose)
