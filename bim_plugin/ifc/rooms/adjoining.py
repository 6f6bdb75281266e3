"""What a room opens to: the outside, rooms with no wall between, and rooms behind its doors."""

from collections.abc import Iterator

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Box, order_of
from bim_plugin.ifc.geometry.mesh import centre_of, joined, mitred, polygons, unit
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.finding import THICKEST_WALL_M, Room, Rooms

_IN_ITS_WALL_M = 0.5
_BEYOND_M = 0.6
_TOUCH_M = 0.03
_PASSAGE_M = 0.5
_ARCH_M = 1.3
"""A narrower hole in a wall may be for a door that is not drawn."""
_SHUTTING = ("IfcDoor", "IfcWindow", "IfcCurtainWall", "IfcPlate", "IfcBuildingElementProxy")
_MOST_ROOMS = 12


def in_its_walls(rooms: Rooms, room: Room, *classes: str) -> Iterator[tuple[Entity, Box]]:
    """Rooflights too."""
    near = rooms.scene.near(room.box.grown(_IN_ITS_WALL_M, -0.2, 0.0), *classes)
    for element, box in sorted(near, key=lambda entry: order_of(entry[0])):
        if room.plan.distance(box.plan.centroid) <= _IN_ITS_WALL_M and box.low[2] < room.top - 0.1:
            yield element, box


def has_window(rooms: Rooms, room: Room) -> bool | None:
    """Or an outer door. None where the model draws no windows, or glazing that may open."""
    scene = rooms.scene
    for element, box in in_its_walls(rooms, room, "IfcWindow", "IfcDoor"):
        is_external = scene.value(element, ("IsExternal",))
        is_plain_window = is_external is None and element.is_a("IfcWindow")
        if is_external is True or (is_plain_window and not _beyond(rooms, room, box, walled=False)):
            return True
    if any(in_its_walls(rooms, room, "IfcCurtainWall", "IfcPlate", "IfcWindow")):
        return None
    doors = in_its_walls(rooms, room, "IfcDoor")
    may_lead_out = any(
        scene.value(door, ("IsExternal",)) is None and not _beyond(rooms, room, box) for door, box in doors
    )
    return None if may_lead_out or not scene.building.by_type("IfcWindow") else False


def open_to(rooms: Rooms, room: Room, in_doubt: bool = False) -> list[Room]:
    """The rooms that are one with it, as an open kitchen is. `in_doubt` adds those that may be."""
    found = [room]
    for known in found:
        spaces = rooms.spaces(known.box.grown(THICKEST_WALL_M, -0.5, -0.5))
        for other in (*spaces,) if known.space else (*spaces, *_beyond_holes(rooms, known)):
            if other not in found and len(found) < _MOST_ROOMS and _is_open(rooms, known, other, in_doubt):
                found.append(other)
    return sorted(found[1:], key=lambda other: (other.name or "", round(other.volume_m3, 3)))


def holes_in(scene: Scene, wall: Entity) -> Iterator[tuple[Entity, Box]]:
    """Its openings, with or without something in them."""
    for link in (link for twin in scene.twins(wall) for link in getattr(twin, "HasOpenings", None) or ()):
        hole = link.RelatedOpeningElement
        if hole and getattr(hole, "PredefinedType", None) != "RECESS" and (box := scene.box(hole)):
            yield hole, box


def behind_doors(rooms: Rooms, room: Room) -> list[Room]:
    beyond = (_beyond(rooms, room, box) for _, box in in_its_walls(rooms, room, "IfcDoor"))
    return list(dict.fromkeys(other for other in beyond if other))


def dwelling_of(room: Room) -> str | None:
    """The GlobalId of the zone that is named as its flat or unit."""
    links = getattr(room.space, "HasAssignments", None) or ()
    zones = (link.RelatingGroup for link in links if link.is_a("IfcRelAssignsToGroup"))
    named = (
        z for z in zones if z and words.DWELLING.search(words.plain(f"{z.Name or ''} {z.ObjectType or ''}"))
    )
    return min((zone.GlobalId for zone in named), default=None)


def _beyond(rooms: Rooms, room: Room, box: Box, walled: bool = True) -> Room | None:
    """The room on the other side of a door or window."""
    centre = box.plan.centroid
    if room.plan.contains(centre):
        inner, outer = shapely.get_coordinates(shapely.shortest_line(centre, room.plan.boundary))
    else:
        inner, outer = shapely.get_coordinates(shapely.shortest_line(room.plan, centre))
    way = unit(outer - inner if np.any(outer != inner) else outer - centre_of(room.plan))
    point = np.append(outer + _BEYOND_M * way, room.floor + 1)
    other = rooms.at(point) if walled and room.space is None else rooms.space_at(point)
    is_around = other is not None and other.plan.contains(room.plan.representative_point())
    return None if is_around else other


def _beyond_holes(rooms: Rooms, room: Room) -> Iterator[Room]:
    for wall, _ in rooms.scene.near(room.box.grown(_IN_ITS_WALL_M, -0.5, -0.5), "IfcWall"):
        for hole, box in holes_in(rooms.scene, wall):
            is_passage = box.low[2] < room.floor + 1 < box.high[2] and not getattr(hole, "HasFillings", None)
            is_its_own = is_passage and room.plan.distance(box.plan.centroid) <= _IN_ITS_WALL_M
            if is_its_own and (other := _beyond(rooms, room, box)):
                yield other


def _is_open(rooms: Rooms, room: Room, other: Room, in_doubt: bool) -> bool:
    """Spaces end at the faces or the middles of their walls, also where there is an arch or no wall."""
    gap = float(room.plan.distance(other.plan))
    if abs(room.floor - other.floor) > 1 or gap > THICKEST_WALL_M:
        return False
    if room.plan.intersection(other.plan).area > 0.2 * min(room.plan.area, other.plan.area):
        return False
    both = joined((room.plan, other.plan), gap / 2 + _TOUCH_M)
    seam = mitred(room.plan, gap + 2 * _TOUCH_M).intersection(mitred(other.plan, gap + 2 * _TOUCH_M))
    if seam.is_empty or both.geom_type != "Polygon":
        return False
    (x0, y0, x1, y1), level = seam.bounds, max(room.floor, other.floor) + 1.2
    region = Box(np.array((x0, y0, level)), np.array((x1, y1, level)))
    is_apart = gap > _TOUCH_M and not in_doubt
    if is_apart and not any(rooms.scene.near(region.grown(_TOUCH_M, 0, 0), "IfcWall")):
        return False  # The model may have no walls at all.
    free = both.difference(joined(_in_the_way(rooms.scene, region), _TOUCH_M))
    ways = polygons(mitred(free, -(_ARCH_M if is_apart else _PASSAGE_M) / 2))
    return any(all(way.intersection(one.plan).area > 0.01 for one in (room, other)) for way in ways)


def _in_the_way(scene: Scene, level: Box) -> Iterator[shapely.Geometry]:
    """In plan. Only a wall that is no plain slab, or has a hole with nothing in it, is meshed."""
    z = float(level.low[2])
    for wall, box in scene.near(level, "IfcWall"):
        holes = [(hole, one) for hole, one in holes_in(scene, wall) if one.low[2] < z < one.high[2]]
        filled = [one.plan for hole, one in holes if getattr(hole, "HasFillings", None)]
        is_plain = box.sides[1] < THICKEST_WALL_M and len(filled) == len(holes)
        mesh = None if is_plain else scene.mesh(wall, openings=True)
        yield from (mesh.section(z), *filled) if mesh else (box.plan,)
    yield from (box.plan for _, box in scene.near(level, *_SHUTTING))
