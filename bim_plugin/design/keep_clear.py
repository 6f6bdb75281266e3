"""The floor that people need: before doors, at the ends of stairs, and on the way between them.

The sizes are our own, from the usual widths of doors and landings.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np
import shapely

from bim_plugin.design.obstacles import between
from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import centre_of, mitred, polygons, unit
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.adjoining import holes_in

_SWING_M = (0.9, 1.0)
"""The least and greatest depth of a door's zone. Models seldom tell where it opens, so it has both sides."""
_LANDING_M, _WAY_M = 0.9, 0.6
_STEP_M, _HEADROOM_M, _NARROWEST_M = 0.3, 1.7, 0.55


class Zone(NamedTuple):
    kind: Literal["door", "passage", "landing", "way"]
    elements: tuple[Entity, ...]
    plan: shapely.Geometry


def entrances(scene: Scene, region: shapely.Geometry, level: float) -> list[Zone]:
    """The zones of the doors, doorless passages and stairs that reach into the region on this floor."""
    around = between(region, level + 1, level + 1).grown(_SWING_M[1], 0, 0)
    found = [*_in_walls(scene, around, level)]
    hung = {zone.elements[0].GlobalId for zone in found}
    for door, box in scene.near(around, "IfcDoor"):
        if door.GlobalId not in hung and _is_passable(box, level):
            found.append(Zone("door", (door,), _before(box, box)))
    found += _landings(
        scene, between(region, level - _STEP_M, level + _STEP_M).grown(_LANDING_M, 0, 0), level
    )
    return [zone for zone in found if zone.plan.intersection(region).area > 0.05]


def ways(zones: Sequence[Zone], walkable: shapely.Geometry) -> Iterator[Zone]:
    """The straight ones between doors and stairs, where nothing stands in them yet."""
    ends = [(zone, _spot(zone, walkable)) for zone in zones if zone.kind != "passage"]
    for (one, a), (other, b) in combinations([(zone, spot) for zone, spot in ends if spot], 2):
        line = shapely.LineString((a, b))
        if line.length > _WAY_M and walkable.covers(line):
            yield Zone("way", (*one.elements, *other.elements), line.buffer(_WAY_M / 2, cap_style="flat"))


def parted(zones: Sequence[Zone], walkable: shapely.Geometry, new: shapely.Geometry) -> tuple[Entity, ...]:
    """Two entrances between which `new` would leave no way, if there is one now."""
    before = mitred(walkable, -_WAY_M / 2)
    after = list(polygons(before.difference(new.buffer(_WAY_M / 2))))
    for part in polygons(before) if len(after) > len(list(polygons(before))) else ():
        reached = [
            (
                zone,
                {
                    n
                    for n, piece in enumerate(after)
                    if piece.intersects(zone.plan) and piece.intersects(part)
                },
            )
            for zone in zones
            if part.intersects(zone.plan)
        ]
        for (one, pieces), (other, others) in combinations(reached, 2):
            if pieces.isdisjoint(others):
                return *one.elements, *other.elements
    return ()


def _spot(zone: Zone, walkable: shapely.Geometry) -> shapely.Point | None:
    part = max(polygons(zone.plan.intersection(walkable)), key=lambda one: one.area, default=None)
    return part and part.centroid


def _is_passable(box: Box, level: float) -> bool:
    is_high = abs(box.low[2] - level) <= _STEP_M and box.high[2] >= level + _HEADROOM_M
    return bool(is_high and box.sides[0] >= _NARROWEST_M)


def _in_walls(scene: Scene, around: Box, level: float) -> Iterator[Zone]:
    """By the hole, since a door's own shape may stand open."""
    for wall, wall_box in scene.near(around, "IfcWall"):
        for hole, box in holes_in(scene, wall):
            filling = next((link.RelatedBuildingElement for link in getattr(hole, "HasFillings", ())), None)
            if _is_passable(box, level) and not (
                filling and (filling.is_a("IfcWindow") or scene.is_hidden(filling))
            ):
                is_door = filling is not None and filling.is_a("IfcDoor")
                yield Zone("door" if is_door else "passage", (filling or wall,), _before(box, wall_box))


def _before(hole: Box, wall: Box) -> shapely.Geometry:
    """On both sides of the wall."""
    host = wall if wall.sides[1] < _SWING_M[0] else hole
    corners = shapely.get_coordinates(shapely.oriented_envelope(host.plan))
    along = unit(max(np.diff(corners[:3], axis=0), key=np.linalg.norm))
    axes: Array = np.array((along, (-along[1], along[0])))
    middle = centre_of(hole.plan)
    width, depth = (
        (shapely.get_coordinates(box.plan) - middle) @ axis
        for box, axis in zip((hole, host), axes, strict=True)
    )
    swing = float(np.clip(np.ptp(width), *_SWING_M))
    zone = shapely.box(width.min(), depth.min() - swing, width.max(), depth.max() + swing)
    return shapely.transform(zone, lambda points: points @ axes + middle)


def _landings(scene: Scene, around: Box, level: float) -> Iterator[Zone]:
    """Around the first or the last step."""
    for stair, _ in scene.near(around, "IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"):
        mesh = scene.mesh(stair) if scene.has_body(stair) else None
        steps = mesh.points[np.abs(mesh.points[:, 2] - level) <= _STEP_M] if mesh else np.empty((0, 3))
        if len(steps):
            yield Zone(
                "landing", (stair,), shapely.multipoints(steps[:, :2]).convex_hull.buffer(_LANDING_M, 4)
            )
