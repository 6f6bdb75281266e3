"""The storeys and dwellings that a flue passes, its fire rating, and where its connector leads."""

import re
from collections.abc import Iterator, Sequence
from math import inf

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, order_of
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.adjoining import dwelling_of, in_its_walls
from bim_plugin.ifc.rooms.finding import Room, Rooms
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.routing.routes import Route
from bim_plugin.ifc.to_case.notes import Notes
from bim_plugin.ifc.to_case.zones import is_heated
from shared_core.case.paths import value_at

_STOREY_M = 1.9
"""A floor this far above the appliance's is another storey's, and so much room above it can be lived in."""
_AROUND_M, _ON_ITS_FLOOR_M = 0.6, 4.0
_STEP_M = 0.25
_RATINGS = ("FireRating", "Fire Rating", "Feuerwiderstandsklasse", "Feuerwiderstand")
_MINUTES = re.compile(r"(?<![\d.,])(?<!t)(15|20|30|45|60|90|120|180|240)(?![\d.,])")
_HOURS = re.compile(r"(?<![\d/])(\d(?:[.,]5)?)[ -]?(?:h|hrs?|hours?|std)\b")
_MOST_NAMES = 20
Sections = Sequence[tuple[str, Leg]]


def rating_of(scene: Scene, element: Entity | None) -> int | None:
    stated = scene.value(element, _RATINGS) if element is not None else None
    return minutes_in(f"{stated:g}" if isinstance(stated, float) else str(stated or ""))


def minutes_in(text: str) -> int | None:
    """Of several, the least.

    >>> [minutes_in(text) for text in ("F90-A", "LA 30", "EI 60/90", "1.5 HR", "1/2 hr", "Fire Rating")]
    [90, 30, 60, 90, None, None]
    """
    hours = [round(60 * float(found.replace(",", "."))) for found in _HOURS.findall(text.lower())]
    return min((*hours, *map(int, _MINUTES.findall(text.lower()))), default=None)


def note_crossing(rooms: Rooms, own: Room | None, route: Route, sections: Sections, notes: Notes) -> None:
    """With no room, the floor is taken to lie a little below where the flue begins."""
    floor = own.floor if own else float(route.legs[0].a[2]) - 1
    chimney = [(path, leg) for path, leg in sections if path.startswith("flue.chimney.")]
    indoors = [(path, leg) for path, leg in chimney if value_at(notes.data, f"{path}.zone") != "outdoor"]
    ratings = [rating_of(rooms.scene, leg.element) for _, leg in indoors]
    if ratings and None not in ratings:
        notes.put(
            "flue.fire_resistance_min",
            min(filter(None, ratings), default=0),
            indoors[0][1].element,
            "property",
        )
    if own:
        _note_connector(
            rooms, own, [leg for path, leg in sections if path.startswith("flue.connector.")], notes
        )
    points = [point for _, leg in indoors for point in _along(leg) if point[2] > floor + _STOREY_M]
    crossed, is_sure = _crossed(rooms, own, floor, points)
    if crossed:
        notes.put("flue.bridges_storeys", True, crossed[0].space, "crossing")
        names = list(dict.fromkeys(filter(None, (room.name for room in crossed))))
        notes.put("flue.crossed_rooms", names[:_MOST_NAMES] or None, crossed[0].space, "name")
        home, homes = own and dwelling_of(own), {dwelling_of(room) for room in crossed}
        if home and (homes == {home} or homes - {home, None}):
            notes.put("flue.crosses_dwellings", homes != {home}, crossed[0].space, "dwelling")
    elif is_sure and chimney and all(value_at(notes.data, f"{path}.zone") for path, _ in chimney):
        notes.put("flue.bridges_storeys", False, None, "crossing")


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


def _along(leg: Leg) -> Iterator[Array]:
    count = min(max(int(leg.span / _STEP_M), 1), 400)
    return (leg.a + (n + 0.5) / count * (leg.b - leg.a) for n in range(count))


def _crossed(rooms: Rooms, own: Room | None, floor: float, points: list[Array]) -> tuple[list[Room], bool]:
    """The rooms of other storeys at the flue, and whether the model rules out any more."""
    if not points:
        return [], True
    region, found, is_sure = Box.around(np.array(points)), [], True
    upstairs = [r for r in rooms.spaces(region.grown(_ON_ITS_FLOOR_M, 0, 0)) if r.floor > floor + _STOREY_M]
    above_its_room = [p for p in points if not (own and p[2] < own.top and _gap(own, [p]) < _AROUND_M)]
    gaps = {
        room: _gap(room, above_its_room)
        for room in sorted(upstairs, key=lambda r: (r.floor, order_of(r.space)))
    }
    for room, gap in gaps.items():
        level = (other for other in gaps if abs(other.floor - room.floor) < 1)
        if gap <= min(max(min(gaps[other] for other in level), _AROUND_M), _ON_ITS_FLOOR_M) and _is_lived_in(
            rooms, room
        ):
            found.append(room)
    for point in _over_floors(rooms.scene, floor, above_its_room, region):
        if any(room.floor <= point[2] <= room.top for room, gap in gaps.items() if gap <= _ON_ITS_FLOOR_M):
            continue
        walled = rooms.at(point, _AROUND_M)
        if walled and any(in_its_walls(rooms, walled, "IfcDoor")):
            found.append(walled)
        else:
            is_sure = False
    return list(dict.fromkeys(found)), is_sure


def _gap(room: Room, points: list[Array]) -> float:
    """In plan, to those that are at its height."""
    level = [point[:2] for point in points if room.floor + _STEP_M <= point[2] <= room.top]
    return round(float(room.plan.distance(shapely.multipoints(level))), 4) if level else inf


def _is_lived_in(rooms: Rooms, room: Room) -> bool:
    is_loft = room.use == "loft" or (room.use is None and room.top - room.floor < _STOREY_M)
    is_void = words.SHAFT.search(room.label)
    return not is_void and (not is_loft or bool(room.space and is_heated(rooms.scene, room.space)))


def _over_floors(scene: Scene, floor: float, points: list[Array], region: Box) -> Iterator[Array]:
    """A point above each floor that the flue passes and that has a storey's height indoors over it."""
    top = max((point[2] for point in points), default=floor)
    slabs = [box for _, box in scene.near(region.grown(0, 1, 0), "IfcSlab") if box.size[2] < 1]
    for level in sorted({round(float(box.high[2]), 1) for box in slabs if box.high[2] > floor + _STOREY_M}):
        if top - level > _STOREY_M - _STEP_M:
            yield min(points, key=lambda point: abs(point[2] - level - 1))


def _note_connector(rooms: Rooms, own: Room, legs: list[Leg], notes: Notes) -> None:
    if not legs:
        return
    points = [point for leg in legs for point in _along(leg)]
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
