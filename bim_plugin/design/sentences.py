"""What a proposal says, in the order in which an architect needs it."""

import re
from collections.abc import Iterator, Sequence
from math import degrees, hypot

import numpy as np

from bim_plugin.design.appliance_position import Hindrance, Stand
from bim_plugin.design.brief import Brief
from bim_plugin.design.layout import Layout
from bim_plugin.design.proposal import Proposal
from bim_plugin.design.routes.base import Routing
from bim_plugin.design.writing import Flue
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.adjoining import dwelling_of
from bim_plugin.ifc.rooms.finding import STOREY_M, Room
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.ifc.to_case.notes import place
from bim_plugin.records import subjects
from shared_core import Result
from shared_core.case.paths import value_at
from shared_core.engine import proposing
from shared_core.engine.design.builds import BARE, RATING_MIN, Pipe
from shared_core.engine.design.outlet import Outlets
from shared_core.engine.design.search import Design
from shared_core.text import Message

_NAMED = 4
_UNIT_AND_NUMBER = re.compile(r"([A-Z])[-. ]?\d{2,3}")


def names(elements: Sequence[Entity]) -> list[Message]:
    distinct = list(dict.fromkeys(name_of(element).replace("_", " ") for element in elements))
    shown = [Message("design.named", name=name) for name in distinct[:_NAMED]]
    return shown + [Message("design.more", count=len(distinct) - _NAMED)] * (len(distinct) > _NAMED)


def room_words(room: Room | None, level: float) -> Message:
    if not (room and room.space and room.name):
        return Message("design.unnamed_room", level=level)
    number = name_of(room.space)
    is_numbered = _UNIT_AND_NUMBER.fullmatch(number) and number != room.name
    return Message("design.named", name=f"{room.name} {number}" if is_numbered else room.name)


def seems_another_dwelling(own: Room | None, other: Room | None) -> bool:
    """By their zones, or else by the letters of their numbers, as in A102 and B203. That passes nothing."""
    if not (own and other and own.space and other.space):
        return False
    if homes := (dwelling_of(own) and dwelling_of(other)):
        return homes != dwelling_of(own)
    one, two = (_UNIT_AND_NUMBER.fullmatch(name_of(room.space)) for room in (own, other))
    return bool(one and two and one[1] != two[1])


def move(start: Point, to: Point | None) -> Message:
    if to is None:
        return Message("design.nowhere_near")
    return Message("design.move", by=_by(to[0] - start[0], to[1] - start[1]), place=place(np.array(to)))


def hindered(hindrances: Sequence[Hindrance], stand: Stand) -> list[Message]:
    by_kind: dict[str, list[Entity]] = {}
    for hindrance in hindrances:
        by_kind.setdefault(hindrance.kind, []).extend(hindrance.elements)
    room = room_words(stand.room.room, stand.floor)
    return [
        Message(f"design.hindered.{kind}", names=names(elements), room=room)
        for kind, elements in by_kind.items()
    ]


def no_liner(routing: Routing, proposal: Proposal | None) -> Message:
    """Why the model's own chimney is replaced."""
    if proposal and proposal.result:
        failed = {check.id: check.name for check in proposal.result.checks if check.status == "fail"}
        return Message("design.liner_fails", names=names(routing.kept), checks=list(failed.values()))
    if not routing.blocked or routing.first_way():
        return Message(
            "design.no_liner", why=Message("design.blocked.shaft_too_low", names=names(routing.kept))
        )
    blocked = routing.blocked[0]
    why = Message(
        f"design.blocked.{blocked.why}",
        names=names(blocked.elements),
        distance=1000 * blocked.build.distance_m,
    )
    return Message("design.no_liner", why=why)


def proposed(flue: Flue, found: Design, result: Result) -> Iterator[Message]:
    brief, stand, layout, build = flue.brief, flue.stand, flue.layout, found.build
    scene, floor = layout.scene, place(stand.place)
    if stand.element:
        yield Message("design.modelled_appliance", name=name_of(stand.element), place=floor)
    else:
        key = "design.tiled_appliance" if brief.is_tiled else "design.appliance"
        yield Message(
            key,
            place=floor,
            room=room_words(stand.room.room, stand.floor),
            angle=round(degrees(stand.facing)) % 360,
        )
    gone = [
        e for g in flue.replaces if g not in scene.proposals.parts for e in scene.building.elements(g)[:1]
    ]
    if gone:
        yield Message("design.replaces", names=names(gone))
    if brief.is_tiled:
        yield from proposing.sentences(found.result)
    yield from _pipes(flue, found)
    yield from _crossed(flue)
    if layout.avoided:
        avoided = names([obstacle.element for obstacle in layout.avoided])
        key = "design.avoided_standing" if layout.is_entered_from_the_side or brief.axis else "design.avoided"
        yield Message(key, names=avoided, distance=1000 * build.distance_m, by=_by(*layout.shift))
    for opening in flue.openings:
        is_air = flue.duct is not None and any(opening is one for one in flue.duct.openings)
        key = "air" if is_air else "chimney" if opening.is_upright else "connector"
        yield Message(f"design.opening.{key}", names=names(opening.hosts), side=round(1000 * opening.side_m))
    if build.wet:
        yield Message("design.wet")
    if build.connector.construction == BARE and not build.connector_designation:
        yield Message("design.bare", distance=1000 * build.connector_distance_m)
    yield from flue.kit.sentences
    if flue.duct:
        key = "design.air_duct.in_the_floor" if flue.duct.is_in_the_floor else "design.air_duct.level"
        yield Message(key, bore=flue.duct.pipe.bore_mm, length=flue.duct.length_m)
    if any(layout.hazards.lists.values()):
        yield Message("design.hazards_carried")
    if not value_at(brief.data, "site.rules"):
        yield _without_rules(brief, layout, found)


def _pipes(flue: Flue, found: Design) -> Iterator[Message]:
    layout, build, outlet = flue.layout, found.build, flue.layout.outlet(found.top_m)
    way = "side" if layout.is_entered_from_the_side else "offset" if layout.pieces[1:] else "straight"
    way = "rear" if flue.stand.body.is_rear else way
    yield Message(
        f"design.connector.{way}", made=_made(build.connector), length=sum(p.length for p in layout.pieces)
    )
    yield Message(
        f"design.chimney.{layout.route}",
        made=_made(build.chimney),
        width=round(1000 * build.chimney.width_m),
        designation=build.designation,
        count=found.lengths,
        length=build.chimney.length_m,
        height=found.top_m - layout.foot_m,
        names=names([layout.shaft.element] if layout.shaft and layout.shaft.element else []),
    )
    if layout.shaft and build.gap != "closed":
        yield Message(f"design.gap.{build.gap}")
    if build.is_cased:
        yield Message("design.cased", side=round(1000 * build.width_m), minutes=RATING_MIN)
    elif build.rating_min and value_at(flue.brief.data, "flue.fire_resistance_min") is None:
        yield Message("design.rated", minutes=build.rating_min)
    above = outlet["above_ridge_m"]
    key = (
        "flat"
        if layout.spot.crest.form.is_level
        and layout.spot.is_on_roof
        and layout.spot.crest is layout.spot.roof
        else "above"
        if above >= 0
        else "below"
    )
    key = key if layout.spot.is_on_roof else f"beside_{key}"
    yield Message(
        f"design.outlet.{key}",
        place=place(layout.at(found.top_m)),
        roof=outlet["above_roof_m"],
        ridge=abs(above),
    )
    if 0 < (lift := found.result.values.get("outlet", {}).get("notional_ridge_m", 0)) <= above:
        yield Message("design.outlet.notional", by=lift, ridge=above - lift)


def _crossed(flue: Flue) -> Iterator[Message]:
    layout, own, house = flue.layout, flue.stand.room, flue.stand.room.house
    if layout.route == "outside":
        return
    plans = [plan for plan in house.above(layout.entry, own.level) if plan.level < layout.held_m - 0.5]
    rooms = {plan.room or plan: (plan.room, plan.level) for plan in plans}
    for z in np.arange(own.level + STOREY_M, layout.held_m, 0.5):
        room = house.rooms.space_at(layout.at(z), layout.build.width_m / 2)
        rooms |= (
            {room: (room, room.floor)}
            if room and own.level + STOREY_M < room.floor < layout.held_m - 0.5
            else {}
        )
    if rooms:
        yield Message(
            "design.crosses",
            rooms=[room_words(*pair) for pair in sorted(rooms.values(), key=lambda pair: pair[1])],
        )
    for room, level in rooms.values():
        if room and seems_another_dwelling(own.room, room):
            zone = next(iter(layout.scene.building.elements(dwelling_of(room) or "")), None)
            key = "design.other_dwelling" if zone else "design.seems_other_dwelling"
            yield Message(key, room=room_words(room, level), name=zone and name_of(zone))


def culprits(result: Result) -> list[str]:
    """The walls and parts at which checks fail."""
    failed = (check for check in result.checks if check.status == "fail" and check.subject)
    guids = (guid for check in failed for guid in subjects.elements_of(result, check))
    return [guid for guid in dict.fromkeys(guids) if guid not in result.installation.elements]


def in_the_way(result: Result) -> Iterator[Message]:
    for check in result.checks:
        if check.status == "fail":
            key = "design.fails" if check.relation == "yes" else "design.fails_by"
            unit = "K" if check.unit == "°C" else check.unit
            yield Message(key, check=check.name, margin=abs(check.margin or 0), unit=unit)


def _without_rules(brief: Brief, layout: Layout, found: Design) -> Message:
    suggested = value_at(brief.data, "site.suggested_rules")
    if suggested is None:
        return Message("design.rules.none", path="site.rules")
    country = Message(f"keys.site.Site.rules.choices.{suggested}")
    stated = value_at(brief.data, "flue.outlet") or {}
    lawful = Outlets(found.result, suggested, stated).lawful_m(layout.outlet, layout.roof_m)
    lacking = None if lawful is None else lawful - found.top_m
    key = "unknown" if lacking is None else "higher" if lacking > 0.005 else "kept"
    return Message(f"design.rules.{key}", path="site.rules", country=country, by=lacking)


def _made(pipe: Pipe) -> Message:
    key = "design.made" if pipe.construction else "design.made_as_stated"
    return Message(key, "flue.section_defaults.construction", value=pipe.construction, bore=pipe.bore_mm)


def _by(dx: float, dy: float) -> Message:
    dx, dy = round(dx, 2) + 0.0, round(dy, 2) + 0.0
    return Message("design.by", length=hypot(dx, dy), dx=dx, dy=dy)
