"""The storeys and dwellings that a flue passes, and where its connector leads."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, order_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.rooms.adjoining import dwelling_of, in_its_walls
from bim_plugin.ifc.rooms.finding import STOREY_M, Room, Rooms
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.routing.routes import Route
from bim_plugin.ifc.to_case.notes import Notes
from bim_plugin.ifc.to_case.zones import is_heated
from shared_core.case.paths import value_at

_AROUND_M, _ON_ITS_FLOOR_M = 0.6, 4.0
_STEP_M = 0.25
_MOST_NAMES = 20
Sections = Sequence[tuple[str, Leg]]


def floor_under(own: Room | None, route: Route) -> float:
    """With no room, it is taken to lie a little below where the flue begins."""
    return own.floor if own else float(route.legs[0].a[2]) - 1


def note_crossing(
    rooms: Rooms, own: Room | None, route: Route, sections: Sections, notes: Notes
) -> list[Room]:
    """Returns the rooms of other storeys that the flue passes."""
    floor = floor_under(own, route)
    chimney = [(path, leg) for path, leg in sections if path.startswith("flue.chimney.")]
    if own:
        _note_connector(
            rooms, own, [leg for path, leg in sections if path.startswith("flue.connector.")], notes
        )
    points = [point for point in _indoors(rooms, chimney, notes) if point[2] > floor + STOREY_M]
    crossed, is_sure = crossed_rooms(rooms, own, floor, points)
    if crossed:
        notes.put("flue.bridges_storeys", True, crossed[0].space, "crossing")
        names = list(dict.fromkeys(filter(None, (room.name for room in crossed))))
        notes.put("flue.crossed_rooms", names[:_MOST_NAMES] or None, crossed[0].space, "name")
        home, homes = own and dwelling_of(own), {dwelling_of(room) for room in crossed}
        if home and (homes == {home} or homes - {home, None}):
            notes.put("flue.crosses_dwellings", homes != {home}, crossed[0].space, "dwelling")
    elif is_sure and chimney and not any(_may_be_a_room(path, notes) for path, _ in chimney):
        notes.put("flue.bridges_storeys", False, None, "crossing")
    return crossed


def note_inlets(route: Route, routes: Sequence[Route], notes: Notes) -> None:
    """Of the appliances that share its chimney, if each has a route of its own."""
    others = (
        [other for other in routes if other.legs and other.appliance in route.shared_with]
        if route.shared_with
        else []
    )
    if others and len(others) == len(route.shared_with):
        own, *heights = (float(one.legs[one.first_chimney_leg].a[2]) for one in (route, *others))
        notes.put("flue.shared_inlets_m", sorted(round(z - own, 2) + 0.0 for z in heights), None, "axis")


def along(leg: Leg, step: float = _STEP_M) -> Iterator[Array]:
    count = min(max(int(round(leg.span / step, 3)), 1), 400)
    return (leg.a + (n + 0.5) / count * (leg.b - leg.a) for n in range(count))


def _may_be_a_room(path: str, notes: Notes) -> bool:
    """Its zone is unknown, or outdoors only by the colder reading of a name."""
    zone, assumed = (value_at(notes.data, f"{path}.{name}") for name in ("zone", "assumed"))
    return zone is None or (zone == "outdoor" and "zone" in (assumed or ()))


def _indoors(rooms: Rooms, chimney: Sections, notes: Notes) -> Iterator[Array]:
    for path, leg in chimney:
        if value_at(notes.data, f"{path}.zone") != "outdoor":
            yield from along(leg)
        elif _may_be_a_room(path, notes):
            yield from (point for point in along(leg) if rooms.space_at(point))


def crossed_rooms(
    rooms: Rooms, own: Room | None, floor: float, points: list[Array]
) -> tuple[list[Room], bool]:
    """The rooms of other storeys at these points of a flue, and whether the model rules out any more."""
    if not points:
        return [], True
    region = Box.around(np.array(points)).grown(_ON_ITS_FLOOR_M, 0, 0)
    upstairs = sorted(
        (room for room in rooms.spaces(region) if room.floor > floor + STOREY_M),
        key=lambda room: (room.floor, order_of(room.space)),
    )
    above_its_room = [point for point in points if not _is_in(own, point)]
    gaps = {room: gap for room in upstairs if (gap := _gap(room, above_its_room)) <= _ON_ITS_FLOOR_M}
    lived_in, found = {room: _is_lived_in(rooms, room) for room in gaps}, []
    for room, gap in gaps.items():
        nearest = min(gaps[other] for other in gaps if abs(other.floor - room.floor) < 1)
        if lived_in[room] and gap <= max(nearest, _AROUND_M):
            found.append(room)

    def has_space(point: Array) -> bool:
        return any(room.floor <= point[2] <= room.top for room in gaps)

    untold = sum(not has_space(point) for point in above_its_room) * _STEP_M
    is_sure = untold < STOREY_M and all(answer is False for answer in lived_in.values())
    for point in _over_floors(rooms, floor, points, region):
        if has_space(point):
            continue
        is_sure = False
        walled = None if _is_in(own, point) else rooms.at(point, _AROUND_M)
        if walled and walled.floor > floor + STOREY_M and any(in_its_walls(rooms, walled, "IfcDoor")):
            found.append(walled)
    return list(dict.fromkeys(found)), is_sure


def _is_in(room: Room | None, point: Array) -> bool:
    return room is not None and point[2] < room.top and _gap(room, [point]) < _AROUND_M


def _gap(room: Room, points: list[Array]) -> float:
    """In plan, to those that are at its height."""
    level = [point[:2] for point in points if room.floor + _STEP_M <= point[2] <= room.top]
    return round(float(room.plan.distance(shapely.multipoints(level))), 4) if level else inf


def _is_lived_in(rooms: Rooms, room: Room) -> bool | None:
    """A loft or a void is empty only if its name says nothing more. None where it does, but not what."""
    name, is_void = words.plain(room.name), words.SHAFT.search(room.label)
    heated = is_heated(rooms.scene, room.space)
    if not (is_void or room.use == "loft"):
        return room.use is not None or room.top - room.floor >= STOREY_M or bool(heated)
    if heated is not None and not is_void:
        return heated
    if words.HEATED_SPACE.search(name) and not words.STORE.search(name):
        return True
    return False if words.says_only(name, words.EMPTY_SPACE) else None


def _over_floors(rooms: Rooms, floor: float, points: list[Array], region: Box) -> Iterator[Array]:
    """A point above each floor at or beside the flue that has a storey's height indoors over it."""
    top = max(point[2] for point in points)
    floors = (
        box for e, box in rooms.floors(region.grown(0, 1, 0)) if getattr(e, "PredefinedType", "") != "ROOF"
    )
    for level in sorted({round(float(box.high[2]), 1) for box in floors if box.high[2] > floor + STOREY_M}):
        if top - level > STOREY_M - _STEP_M:
            yield min(points, key=lambda point: abs(point[2] - level - 1))


def _note_connector(rooms: Rooms, own: Room, legs: list[Leg], notes: Notes) -> None:
    if not legs:
        return
    points = [point for leg in legs for point in along(leg)]
    outside = [point for point in points if not shapely.contains_xy(own.plan, *point[:2])]
    reaches = "own_room"
    if (
        max(point[2] for point in points) > own.top + _AROUND_M
        or min(p[2] for p in points) < own.floor - _STEP_M
    ):
        reaches = "other_storey"
    elif sum(rooms.space_at(point) not in (None, own) for point in outside) > 1:
        reaches = "other_room"
    notes.put("flue.connector_reaches", reaches, legs[-1].element, "geometry", assumed=reaches != "own_room")
