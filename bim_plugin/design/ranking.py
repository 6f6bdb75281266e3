"""How good a place is, and why. The costs are our own; 1 is about a metre of chimney above the roof."""

from collections.abc import Iterator
from math import dist
from typing import NamedTuple

import numpy as np
import shapely

from bim_plugin.design.appliance_position import Stand, Standing
from bim_plugin.design.designer import Sketch
from bim_plugin.design.house import SKIRTING_M, FloorPlan
from bim_plugin.design.proposal import Place, Proposal
from bim_plugin.design.sentences import room_words, seems_another_dwelling
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.model import words
from bim_plugin.ifc.rooms.finding import STOREY_M
from bim_plugin.ifc.routing.finding import is_any
from shared_core.engine.design.outlet import Outlets
from shared_core.text import Message

_FOR_A_STOVE = {"living": 0.0, None: 2.0, "kitchen": 3.0, "corridor": 6.0, "bedroom": 7.0, "plant_room": 9.0}
_FOR_A_BOILER = {"plant_room": 0.0, None: 3.0, "kitchen": 4.0, "garage": 5.0, "loft": 5.0, "bathroom": 6.0}
_OTHER_USE, _COLD_FOR_A_BOILER = 12.0, 1.0
_LARGE_M2, _PER_SMALLER_M2 = 25.0, 0.2
"""A stove's room is the better the larger it is, up to the first."""
_OTHER_STOREY, _CELLAR, _FUEL_UPSTAIRS = 2.5, 9.0, 30.0
_FREE_M, _PER_M_STAYED, _PER_M_FROM_THE_RIDGE, _NO_ROOF = 3.0, 2.0, 0.1, 12.0
_UPSTAIRS, _OTHER_DWELLING = (5.5, 0.3, 0.0), 4.0
"""For a chimney that stands free in a room upstairs, along a wall, or in a corner."""
_GLASS = ("IfcWindow", "IfcCurtainWall")
_AT_A_WINDOW, NO_WALL_BEHIND, _PER_BEND, _PER_M_OF_CONNECTOR = 4.0, 4.0, 0.3, 0.8
_IN_A_CORNER, _NO_VIEW, _NO_BLOCKS = 0.3, 1.5, 1.0
_AT_A_WALL_M, _BACKED_M, _VIEW_M, _SHORT_M = 0.2, 0.7, 1.8, 0.6


class _Upstairs(NamedTuple):
    plan: FloorPlan
    walls: int
    """At how many of its four sides the chimney has one."""


def of_room(plan: FloorPlan, standing: Standing) -> float:
    use, spot = (
        plan.room.use if plan.room else None,
        plan.house.roofscape.at(*plan.outline.representative_point().coords[0]),
    )
    above = plan.level - spot.roof.ground if spot else 0.0
    is_cold = plan.room is not None and use is None and words.UNHEATED_SPACE.search(plan.room.label)
    if standing.is_boiler:
        carried = _FUEL_UPSTAIRS * (above > 1.5 and not standing.is_fluid_boiler)
        return carried + (_COLD_FOR_A_BOILER if is_cold else _FOR_A_BOILER.get(use, _OTHER_USE))
    storey = _CELLAR if above < -1.5 or is_cold else _OTHER_STOREY if above > 1.5 else 0.0
    return (
        _FOR_A_STOVE.get(use, _OTHER_USE) + storey + _PER_SMALLER_M2 * max(0.0, _LARGE_M2 - plan.outline.area)
    )


def of_spot(plan: FloorPlan, point: Array, outlets: Outlets) -> float:
    """By how high the law and the wind make a chimney stand above the roof there."""
    spot = plan.house.roofscape.at(*point)
    if spot is None:
        return _NO_ROOF
    lawful = outlets.lawful_m(spot.outlet, spot.height) or spot.crest.top + _FREE_M
    free = (lawful if outlets.rules else outlets.windless_m(spot.outlet, lawful) or lawful) - spot.height
    away = float(spot.crest.ridge.distance(shapely.Point(point)))
    stayed = _PER_M_STAYED * max(0.0, free - _FREE_M)
    return round(free + stayed + _PER_M_FROM_THE_RIDGE * away + _NO_ROOF * (not spot.is_on_roof), 3)


def of_stand(stand: Stand, standing: Standing) -> float:
    gap, room = standing.gap_to_wall(stand), stand.room
    return (
        _AT_A_WINDOW * _is_at_a_window(room, stand.grown(0, 0.3, _BACKED_M))
        + (NO_WALL_BEHIND if gap > _BACKED_M else gap)
        + _IN_A_CORNER * bool(room.walls.intersects(stand.grown(0, 0.5, -0.1)))
        + _NO_VIEW * (not room.walkable.covers(stand.before(_VIEW_M)))
    )


def of_sketch(sketch: Sketch) -> float:
    (stand, layout), upstairs = sketch, _upstairs(sketch)
    stands_inside = layout.route == "inside" and layout.door is not None
    views = shapely.multilinestrings(layout.at(0)[:2] + np.stack((stand.axes, -stand.axes), 1) * _BACKED_M)
    return (
        sum(_UPSTAIRS[min(one.walls, 2)] for one in upstairs)
        + _OTHER_DWELLING * any(seems_another_dwelling(stand.room.room, one.plan.room) for one in upstairs)
        + _AT_A_WINDOW * (stands_inside and _is_at_a_window(stand.room, layout.plan.buffer(0.25)))
        + _AT_A_WINDOW * sum(_is_at_a_window(one.plan, views) for one in upstairs)
        + _PER_BEND * max(0, sum(bool(piece.radius) for piece in layout.pieces) - stands_inside)
        + _PER_M_OF_CONNECTOR * max(0.0, dist(layout.entry[:2], stand.spigot[:2]) - _SHORT_M)
        + _NO_BLOCKS * (stands_inside and not layout.build.chimney.is_block)
    )


def place_of(sketch: Sketch, proposal: Proposal, is_boiler: bool) -> Place:
    room, (x, y, z) = sketch.stand.room.room, sketch.stand.place.tolist()
    return Place(
        (x, y, round(z, 3) + 0.0),
        room.name if room else None,
        sketch.layout.route,
        list(_reasons(sketch, proposal, is_boiler)),
    )


def _reasons(sketch: Sketch, proposal: Proposal, is_boiler: bool) -> Iterator[Message]:
    (stand, layout), room = sketch, sketch.stand.room.room
    use = room.use if room and room.use == ("plant_room" if is_boiler else "living") else "other"
    yield Message(f"design.reason.room.{use}", area=stand.room.outline.area)
    if stand.room.walls.intersects(stand.grown(0, -0.1, _BACKED_M)):
        yield Message("design.reason.back_to_a_wall")
    if layout.route == "outside":
        yield Message("design.reason.outside")
    away = layout.spot.crest.ridge.distance(shapely.Point(layout.at(0)[:2]))
    if not layout.spot.crest.form.is_level:
        yield Message(
            "design.reason.near_the_ridge" if away < 2 else "design.reason.from_the_ridge", distance=away
        )
    if proposal.file and proposal.route:
        top = proposal.route[-1][2]
        yield Message("design.reason.height", height=top - layout.foot_m, free=top - layout.held_m)
    bends = sum(bool(piece.radius) for piece in layout.pieces)
    yield Message(f"design.reason.bends.{min(bends, 2)}")
    for plan, walls in _upstairs(sketch):
        yield Message(f"design.reason.upstairs.{min(walls, 2)}", room=room_words(plan.room, plan.level))


def _is_at_a_window(room: FloorPlan, plan: shapely.Geometry) -> bool:
    band = room.band(room.level + SKIRTING_M, room.level + STOREY_M)
    return any(is_any(e, _GLASS) and box.plan.intersects(plan) for e, box in band.boxes.items())


def _upstairs(sketch: Sketch) -> list[_Upstairs]:
    """The rooms that are lived in."""
    stand, layout = sketch
    if layout.route != "inside":
        return []
    x, y = layout.at(0)[:2]
    reach, found = layout.build.width_m / 2 + _AT_A_WALL_M, []
    for plan in stand.room.house.above(layout.entry, stand.floor):
        if (
            plan.is_lived_in
            and layout.held_m - plan.level > STOREY_M
            and plan.floor.contains(shapely.Point(x, y))
        ):
            rays = (
                shapely.LineString(((x, y), (x, y) + sign * reach * axis))
                for axis in stand.axes
                for sign in (1, -1)
            )
            found.append(_Upstairs(plan, sum(map(plan.walls.intersects, rays))))
    return found
