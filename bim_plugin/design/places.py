"""Searching a house for places: the best of all, those beside its chimney, and the nearest to a point.

A place is only a point on a floor. What is designed there is what a user gets who gives that point.
"""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from math import ceil, dist, sqrt
from typing import Any, NamedTuple

import numpy as np
import shapely

from bim_plugin.design import ranking
from bim_plugin.design.appliance_position import Stand
from bim_plugin.design.designer import Designer, Sketch, Wanted
from bim_plugin.design.house import ON_THE_FLOOR_M, FloorPlan, House, heading_of
from bim_plugin.design.obstacles import PLAY_M, shifts
from bim_plugin.design.proposal import Place, Proposal
from bim_plugin.design.ranking import NO_WALL_BEHIND
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import centre_of, mitred, unit
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.rooms.finding import STOREY_M, Room
from shared_core.base.errors import refuse
from shared_core.engine.design.search import outlets_for
from shared_core.text import Message

_OFFERED, _MOST_FAILURES, _MOST_SKETCHES = 3, 4, 300
_APART_M = 1.5
"""Between two places that are offered."""
_ALONG_M, _STEP_M, _RINGS_M = 0.25, 0.05, 3.0
_TO_SPARE_M = 0.015
_GRID_M, _MOST_IN_THE_OPEN, _OFF_THE_WALL_M = 0.5, 300, 1.0
_BESIDE_CHIMNEY_M, _AT_A_SHAFT = 1.9, 60
_LEAST_M2 = 3.0


class _Waiting(NamedTuple):
    """A room, a spot in it, how the appliance stands there, and at last its way."""

    cost: float
    order: int
    room: FloorPlan
    spot: Array | None = None
    paid: float = 0.0
    """Of the cost of how it stands, what the spot already shows."""
    stands: Sequence[Stand] = ()
    sketch: Sketch | None = None


def rooms_of(house: House, name: str | None = None) -> list[FloorPlan]:
    """All under or beside its roofs, or those of this name or number."""
    roofs, found = house.roofscape.roofs(), list[FloorPlan]()
    if not roofs:
        raise refuse("design.no_roof")
    whole = shapely.union_all([roof.outline for roof in roofs]).envelope.buffer(_RINGS_M)
    levels = house.storey_levels() or [roof.ground for roof in roofs]
    rooms = dict.fromkeys(room for level in levels for room in house.rooms.on_level(whole, level))
    for room in (room for room in rooms if room.plan.area >= _LEAST_M2 and not _holds_others(room, rooms)):
        x, y = room.plan.representative_point().coords[0]
        near = [z for z in house.floors(x, y) if abs(z - room.floor) <= ON_THE_FLOOR_M]
        found.append(house.plan_of(room, max(near, default=room.floor)))
    if not found:
        points = (roof.outline.representative_point().coords[0] for roof in roofs)
        plans = (house.plan_at(x, y, z) for x, y in points for z in house.floors(x, y)[:1])
        found = list(dict.fromkeys(filter(None, plans)))
    return found if name is None else _named(found, name)


def best_places(
    designer: Designer, rooms: list[FloorPlan], most: int = _OFFERED
) -> tuple[list[Place], Proposal | None]:
    """With the proposal for the first. If none works, that is the first which failed."""
    found: list[tuple[Sketch, Proposal]] = []
    tried: list[Array] = []
    failures: list[Proposal] = []
    routes: list[Wanted] = [designer.route] if designer.route else ["inside", "outside"]
    for route in routes:
        for sketch in _ranked(designer, rooms, route, tried) if len(found) < most else ():
            designer.tell(Message("design.stage.search"), len(found) / most)
            proposal = designer.at(sketch.stand.room, sketch.stand.centre, route)
            tried.append(sketch.stand.place)
            if proposal.file or proposal.verdict == "incomplete":
                found.append((sketch, proposal))
            else:
                failures.append(proposal)
            if len(found) == most or len(failures) >= _MOST_FAILURES * (routes.index(route) + 1):
                break
    found.sort(key=lambda pair: (not pair[1].file, pair[1].verdict != "pass"))
    places = [ranking.place_of(sketch, proposal, designer.brief.is_for_boiler) for sketch, proposal in found]
    return places, found[0][1] if found else next(iter(failures), None)


def beside_the_chimney(designer: Designer) -> Iterator[Sketch]:
    """On the ground floor if the model's chimney passes it: under its foot, or else as near as may be."""
    house, brief = designer.house, designer.brief
    assert brief.axis
    axis, boxes = np.array(brief.axis[:2]), [box for e in brief.chimney if (box := house.scene.box(e))]
    foot = min((float(box.low[2]) for box in boxes), default=brief.axis[2])
    spot = house.roofscape.at(*axis)
    around = [axis + move for move in shifts(0, 0.7, 0.7, 0.7)]
    levels = {round(z, 3) for x, y in (axis, *around) for z in house.floors(x, y)}
    under = [z for z in levels if z < foot - 1]
    passed = sorted(
        (z for z in levels if z > foot - 1), key=lambda z: abs(z - spot.roof.ground) if spot else z
    )
    for level in (*sorted(under)[-1:] * (not passed or min(passed) > foot + 1), *passed[:1]):
        rooms = list(dict.fromkeys(filter(None, (house.plan_at(x, y, level) for x, y in (axis, *around)))))
        rooms.sort(key=lambda room: ranking.of_room(room, designer.standing))
        spots = [pair for room in rooms for pair in _around(room, axis, _BESIDE_CHIMNEY_M, designer)]
        low = (box.plan for box in boxes if box.low[2] < level + 1 and box.size[2] > STOREY_M)
        stack, body = shapely.union_all(list(low)), designer.body(rooms[0]) if rooms else None
        least = designer.standing.masonry + body.depth / 2 if body else 0.0
        spots = [pair for pair in spots if not stack.dwithin(shapely.Point(pair[1]), least)]
        if designer.hollow:
            yield from islice(
                (s for s in _sketches(designer, spots[:_AT_A_SHAFT]) if s.layout.route == "liner"), 1
            )
        yield from islice(_sketches(designer, spots, keeps_axis=True), 0, None, 8)
        yield from islice(_sketches(designer, spots), 0, None, 8)


def nearest(
    designer: Designer, x: float, y: float, level: float, is_straight: bool = False
) -> Iterator[Sketch]:
    """On this storey, the nearest first. With `is_straight`, only near ones whose chimney needs no offset."""
    house, point = designer.house, np.array((x, y))
    own = house.plan_at(x, y, level, ON_THE_FLOOR_M)
    rooms = [own] if own else []
    if not is_straight and house.roofscape.roofs():
        rooms += [room for room in rooms_of(house) if abs(room.level - level) < 1 and room is not own]
    rooms = [room for room in rooms if not designer.standing.bars(room)]
    near = (_around(room, point, 1.0 if is_straight else _RINGS_M, designer) for room in rooms)
    far = ((room, spot) for room in rooms if not is_straight for spot in _along_walls(designer, room, None))
    spots = sorted(
        (*(pair for pairs in near for pair in pairs), *far), key=lambda pair: round(dist(pair[1], point), 3)
    )
    return (s for s in _sketches(designer, spots) if not (is_straight and s.layout.avoided))


def nearest_passing(designer: Designer, x: float, y: float, level: float) -> Proposal | None:
    """Its design is proved, as far as the questions that are open allow."""
    failed: list[Array] = []
    for sketch in nearest(designer, x, y, level):
        centre = sketch.stand.centre
        if all(dist(centre, other) > _APART_M / 3 * len(failed) for other in failed):
            proposal = designer.at(sketch.stand.room, centre)
            if proposal.verdict != "fail":
                return proposal
            failed.append(centre)
            if len(failed) == _MOST_FAILURES:  # It may well be far, where the roof suits.
                rooms = [room for room in rooms_of(designer.house) if abs(room.level - level) < 1]
                found, best = best_places(designer, rooms, 1)
                return best if found else None
    return None


def _sketches(
    designer: Designer, spots: Iterable[tuple[FloorPlan, Array]], keeps_axis: bool = False
) -> Iterator[Sketch]:
    stands = filter(None, (_stands(designer, room, spot) for room, spot in spots))
    return filter(
        None, (designer.sketch(ways[:2], None, keeps_axis) for ways in islice(stands, _MOST_SKETCHES))
    )


def _stands(designer: Designer, room: FloorPlan, spot: Array) -> list[Stand]:
    """None where the point would be refused if a user gave it."""
    stands = designer.stands(room, spot)
    return stands if stands and designer.house.has_floor(float(spot[0]), float(spot[1]), room.level) else []


def _around(room: FloorPlan, point: Array, reach: float, designer: Designer) -> list[tuple[FloorPlan, Array]]:
    if room.outline.distance(shapely.Point(point)) > reach:
        return []
    angle = room.angle_at(point)
    rings = shifts(angle, _STEP_M, min(reach, 1.0), _STEP_M), shifts(angle, 1.0 + _STEP_M, reach, 4 * _STEP_M)
    spots = point + np.vstack(((0, 0), *rings))
    return [(room, spot) for spot in _on_free_floor(designer, room, spots)]


def _on_free_floor(designer: Designer, room: FloorPlan, spots: Array) -> Array:
    """Rounded to what a user can type, and without those that cannot be right."""
    body, spots = designer.body(room), spots.round(2)
    taken = shapely.union_all([zone.plan for zone in room.zones])
    free = (
        room.walkable.intersection(room.outline)
        .difference(taken)
        .buffer(0.01 - min(body.width, body.depth) / 2)
    )
    kept: Array = spots[shapely.contains_xy(free, *spots.T)]
    return kept


def _along_walls(designer: Designer, room: FloorPlan, route: Wanted) -> Array:
    """With the back as near to each wall as its clearance allows, and with room for a chimney behind."""
    body, standing, spots = designer.body(room), designer.standing, []
    build = next(designer.market.rows("standing"))[0]
    gaps = {standing.masonry, standing.rear}
    if route != "outside":
        gaps |= {
            build.width_m + standing.masonry + gap for gap in (2 * PLAY_M, build.distance_m + 2 * PLAY_M)
        }
    for a, b in room.edges:
        along, first = unit(b - a), body.width / 2 + min(standing.side, standing.masonry) + _TO_SPARE_M
        last = max(first, dist(a, b) - first)
        inwards = np.array((-along[1], along[0]))
        line = a + np.outer(np.linspace(first, last, ceil((last - first) / _ALONG_M) + 1), along)
        line = line[shapely.intersects_xy(mitred(room.walls, 0.1), *line.T)]
        spots += [line + inwards * (gap + body.depth / 2 + _TO_SPARE_M) for gap in sorted(gaps)]
    return _on_free_floor(designer, room, np.vstack([np.empty((0, 2)), *spots]))


def _in_the_open(designer: Designer, room: FloorPlan) -> Array:
    """A grid over the floor that is far from any wall, for a place at the ridge or under a wall upstairs."""
    middle = centre_of(room.outline)
    right = heading_of(room.angle_at(middle))[:2]
    step = max(_GRID_M, sqrt(room.outline.area / _MOST_IN_THE_OPEN))
    most = ceil(shapely.minimum_bounding_radius(room.outline) * 2 / step)
    steps = np.arange(-most, most + 1) * step
    spots = middle + np.array(np.meshgrid(steps, steps)).reshape(2, -1).T @ np.array(
        (right, (-right[1], right[0]))
    )
    spots = _on_free_floor(designer, room, spots)
    apart: Array = spots[~shapely.dwithin(room.walls, shapely.points(spots), _OFF_THE_WALL_M)]
    return apart


def _ranked(
    designer: Designer, rooms: list[FloorPlan], route: Wanted, taken: list[Array]
) -> Iterator[Sketch]:
    """Best first. Each step towards a sketch only adds to a place's cost, so few are worked out."""
    order, budget = count(), _MOST_SKETCHES
    outlets = outlets_for(designer.market)
    usable = [room for room in rooms if not designer.standing.bars(room)]
    waiting = [_Waiting(ranking.of_room(room, designer.standing), next(order), room) for room in usable]
    heapq.heapify(waiting)

    def wait(entry: _Waiting, further: float, **found: Any) -> None:
        heapq.heappush(
            waiting, entry._replace(cost=round(entry.cost + further, 3), order=next(order), **found)
        )

    while waiting:
        entry = heapq.heappop(waiting)
        if entry.spot is None:
            for spot in _along_walls(designer, entry.room, route):
                wait(entry, ranking.of_spot(entry.room, spot, outlets), spot=spot)
            for spot in _in_the_open(designer, entry.room) if route != "outside" else ():
                wait(
                    entry,
                    ranking.of_spot(entry.room, spot, outlets) + NO_WALL_BEHIND,
                    spot=spot,
                    paid=NO_WALL_BEHIND,
                )
        elif any(dist((*entry.spot, entry.room.level), other) < _APART_M for other in taken):
            continue
        elif entry.sketch:
            yield entry.sketch
        elif not entry.stands:
            if stands := _stands(designer, entry.room, entry.spot)[:1]:
                wait(
                    entry,
                    max(0.0, ranking.of_stand(stands[0], designer.standing) - entry.paid),
                    stands=stands,
                )
        elif (budget := budget - 1) >= 0 and (sketch := designer.sketch(entry.stands, route)):
            wait(entry, ranking.of_sketch(sketch), sketch=sketch)


def _holds_others(room: Room, rooms: Iterable[Room]) -> bool:
    """It is a flat's or a storey's whole area."""
    inner = (
        o
        for o in rooms
        if o is not room and abs(o.floor - room.floor) < 1 and o.plan.area < room.plan.area - 1
    )
    return bool(sum(room.plan.intersection(other.plan).area for other in inner) > room.plan.area / 2)


def _named(plans: list[FloorPlan], name: str) -> list[FloorPlan]:
    """A whole name or number comes before a part of one."""

    def names(plan: FloorPlan) -> list[str]:
        space = plan.room and plan.room.space
        return (
            [words.plain(text).strip() for text in (space.LongName, name_of(space), space.GlobalId) if text]
            if space
            else []
        )

    wanted = " ".join(words.plain(name).split())
    found = [plan for plan in plans if wanted in names(plan)]
    found = found or [plan for plan in plans if wanted and any(wanted in text for text in names(plan)[:2])]
    if not found:
        known = sorted({plan.room.name for plan in plans if plan.room and plan.room.name})
        raise refuse("design.no_such_room" if known else "design.no_room_names", name=name, known=known[:30])
    return found
