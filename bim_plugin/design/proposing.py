"""Proposing a flue: at a point, for the model's own appliance or chimney, or at the best place."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice
from math import isfinite

import numpy as np
import shapely

from bim_plugin.design import places, sentences
from bim_plugin.design.appliance_position import Stand
from bim_plugin.design.brief import Brief, Briefing
from bim_plugin.design.designer import Designer, Wanted
from bim_plugin.design.house import ON_THE_FLOOR_M, SKIRTING_M, FloorPlan, House
from bim_plugin.design.obstacles import Band
from bim_plugin.design.proposal import Proposal, Refused
from bim_plugin.design.solids import Solid
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Building, Progress
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.ifc.to_case.nearby.planned import is_wall
from bim_plugin.ifc.to_case.notes import place
from shared_core import Installation, check
from shared_core.base.errors import refuse
from shared_core.case.question import Question
from shared_core.text import Language, Message

_MOST_BESIDE = 3
_BUILD_UP_M = 1.0


def propose(
    building: Building,
    overlays: Sequence[Installation] = (),
    *,
    at: Point | None = None,
    typical: str | None = None,
    room: str | None = None,
    route: Wanted = None,
    search: bool = False,
    leaving: Collection[str] = (),
    language: Language = "en",
    progress: Progress | None = None,
    drop: bool = False,
    on_storey: bool = False,
) -> Proposal:
    """`at` is on the floor under the appliance, or with `drop` anywhere above it.
    With `on_storey`, it is at a storey's level.

    Without it, the best place is searched for if the model has no appliance or chimney, or if `search` or a
    `room` is given. An earlier proposal with an element of `leaving` gives way wherever it stands.
    The building is not changed. A point at which no appliance can stand raises `Refused`.
    """
    if at and not all(isfinite(value) and abs(value) < 1e9 for value in at):
        raise refuse("design.bad_point")
    tell = progress or (lambda stage, share: None)
    tell(Message("design.stage.place"), 0.0)
    scene, is_anew = Scene(building), at is None and (search or room is not None)
    if at and on_storey:  # A finished floor may lie above its storey's level.
        floors = (z for z in House(scene).floors(*at[:2]) if at[2] < z < at[2] + _BUILD_UP_M)
        at = at[0], at[1], max(floors, default=at[2])
    brief = Briefing(scene, overlays, typical).brief(at, leaving, is_anew)
    if brief.question:
        return _asking(brief.question, at)
    designer = Designer(house_for(scene, brief), brief, route, language, tell)
    if brief.appliance:
        if proposal := designer.for_the_models(brief.appliance):
            return proposal
        brief.replace_appliance(scene)
        designer, at = Designer(house_for(scene, brief), brief, route, language, tell), None
    if at or (brief.stood and not is_anew):
        return _at(designer, at or brief.stood or (0, 0, 0), drop)
    if brief.axis:
        return _beside_the_chimney(designer)
    return _at_the_best_place(designer, room)


def house_for(scene: Scene, brief: Brief) -> House:
    """Without what the design replaces."""
    scene.hidden |= set(brief.replaces)
    return House(scene)


def _asking(question: Question, at: Point | None) -> Proposal:
    changes = {
        "checks": [],
        "missing": [question.path],
        "warnings": [],
        "not_checked": [],
        "ask": lambda: [question],
    }
    return Proposal(
        "incomplete", [Message("design.open")], check(Installation({})).model_copy(update=changes), at=at
    )


def _at(designer: Designer, at: Point, drop: bool) -> Proposal:
    room = _floor_at(designer, at, drop)
    proposal = designer.at(room, np.array(at[:2]))
    if proposal.verdict == "fail" and (proposal.solids or proposal.result):
        return _with_the_nearest(designer, proposal, (at[0], at[1], room.level))
    if proposal.file and proposal.in_the_way and not designer.brief.axis:
        straight = next(places.nearest(designer, at[0], at[1], room.level, is_straight=True), None)
        return replace(proposal, move_to=straight and _point(straight.stand))
    return proposal


def _floor_at(designer: Designer, at: Point, drop: bool) -> FloorPlan:
    house, (x, y, z) = designer.house, at
    floors, point = house.floors(x, y), shapely.Point(x, y)
    below = [floor for floor in floors if floor <= z + ON_THE_FLOOR_M]
    if drop:  # The top of a flat roof or a terrace is no floor to stand on.
        below = [floor for floor in below if house.plan_at(x, y, floor)] or below
    level = below[-1] if below and (drop or z - below[-1] <= ON_THE_FLOOR_M) else None
    if not house.roofscape.at(x, y) and not house.roofscape.roofs():
        raise refuse("design.no_roof")
    storey = min(house.storey_levels(), key=lambda one: (one > z + ON_THE_FLOOR_M, abs(one - z)), default=z)
    nearby = (x, y, storey if level is None else level)
    solid = Band(house.obstacles, point, nearby[2] + SKIRTING_M, nearby[2] + 1).near(point)
    if wall := next((o.element for o in solid if is_wall(o.element) or o.element.is_a("IfcColumn")), None):
        raise _refused(
            designer,
            nearby,
            Message("design.in_a_wall", place=place(np.array(at)), name=name_of(wall)),
            wall.GlobalId,
        )
    indoors = [floor for floor in floors if house.plan_at(x, y, floor)]
    if level is None and indoors:
        heights = [Message("design.metres", length=floor) for floor in indoors]
        raise _refused(
            designer, nearby, Message("design.not_on_a_floor", place=place(np.array(at)), floors=heights)
        )
    if level is None or (room := house.plan_at(x, y, level)) is None:
        spot = house.roofscape.at(x, y)
        is_covered = spot is not None and spot.is_on_roof and spot.height > z + 1
        raise _refused(
            designer, nearby, Message("design.under_the_eaves" if is_covered else "design.outside", x=x, y=y)
        )
    return room


def _refused(designer: Designer, at: Point, why: Message, *guids: str) -> Refused:
    room = FloorPlan(designer.house, None, at[2], shapely.Point(at[:2]).buffer(1))
    mark = Solid("appliance", "", Stand(room, np.array(at[:2]), 0.0, designer.body(room)).mesh.triangles)
    return Refused(
        _with_the_nearest(designer, Proposal("fail", [why], solids=[mark], in_the_way=guids, at=at), at)
    )


def _with_the_nearest(designer: Designer, refusal: Proposal, at: Point) -> Proposal:
    designer.tell(Message("design.stage.search"), 0.8)
    found = places.nearest_passing(designer, *at)
    to = found.at if found else None
    return replace(refusal, sentences=[*refusal.sentences, sentences.move(at, to)], move_to=to)


def _beside_the_chimney(designer: Designer) -> Proposal:
    proposals = []
    for sketch in islice(places.beside_the_chimney(designer), _MOST_BESIDE):
        proposals.append(designer.at(sketch.stand.room, sketch.stand.centre))
        if proposals[-1].verdict != "fail":
            return proposals[-1]
    if not proposals:
        raise refuse("design.no_room_beside", name=name_of(designer.brief.chimney[0]))
    return proposals[0]


def _at_the_best_place(designer: Designer, name: str | None) -> Proposal:
    rooms = places.rooms_of(designer.house, name)
    found, proposal = places.best_places(designer, rooms)
    if proposal is None:
        is_barred = bool(rooms) and all(map(designer.standing.bars, rooms))
        return Proposal(
            "fail", [Message("design.only_barred_rooms" if is_barred else "design.no_place_found")]
        )
    return replace(proposal, places=found)


def _point(stand: Stand) -> Point:
    x, y, z = stand.place.tolist()
    return x, y, z
