"""What a room opens to: the outside, rooms with no wall between, and rooms behind its doors."""

from collections.abc import Iterator

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Box, order_of
from bim_plugin.ifc.geometry.mesh import centre_of, unit
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.finding import Room, Rooms

_IN_ITS_WALL_M = 0.5
_BEYOND_M = 0.6
_TOUCH_M = 0.03
_PASSAGE_M = 0.5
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


def open_to(rooms: Rooms, room: Room) -> list[Room]:
    """The spaces that are one room with it, as an open kitchen is."""
    found = [room]
    for known in found:
        for other in rooms.spaces(known.box.grown(_TOUCH_M, -0.5, -0.5)) if known.space else ():
            if other not in found and len(found) < _MOST_ROOMS and _is_open(rooms, known, other):
                found.append(other)
    return sorted(found[1:], key=lambda other: order_of(other.space))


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


def _is_open(rooms: Rooms, room: Room, other: Room) -> bool:
    """Some programs draw spaces to the middles of their walls, so the walls are looked for."""
    if abs(room.floor - other.floor) > 1 or room.plan.distance(other.plan) > _TOUCH_M:
        return False
    if room.plan.intersection(other.plan).area > 0.2 * min(room.plan.area, other.plan.area):
        return False
    edge = room.plan.boundary.intersection(other.plan.buffer(_TOUCH_M))
    if edge.length < _PASSAGE_M:
        return False
    (x0, y0, x1, y1), level = edge.bounds, room.floor + 1
    walls = rooms.walls_at(
        Box(np.array((x0, y0, level)), np.array((x1, y1, level))).grown(0.1, 0, 0), "IfcWall"
    )
    return bool(edge.difference(walls.buffer(2 * _TOUCH_M)).length > _PASSAGE_M)
