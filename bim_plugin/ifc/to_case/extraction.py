"""Every installation of a building, as a case with the origin of each value."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from bim_plugin.ifc.geometry import scale
from bim_plugin.ifc.geometry.boxes import Box, bodies, order_of
from bim_plugin.ifc.geometry.index import Boxes, no_collection
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Building, Entity, Progress
from bim_plugin.ifc.roofs.roofscape import Roofscape, flue_parts
from bim_plugin.ifc.rooms.finding import Rooms
from bim_plugin.ifc.routing.finding import Found, find
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.routing.piping import Piping
from bim_plugin.ifc.routing.routes import Route, air_routes, flue_routes
from bim_plugin.ifc.to_case.appliance import note_appliance, note_size
from bim_plugin.ifc.to_case.approval.cleaning import note_cleaning_doors
from bim_plugin.ifc.to_case.approval.crossing import note_crossing, note_inlets
from bim_plugin.ifc.to_case.approval.floor import note_floor
from bim_plugin.ifc.to_case.approval.rating import note_ratings
from bim_plugin.ifc.to_case.approval.room import note_fans_around, note_room, room_of
from bim_plugin.ifc.to_case.approval.terminal import note_terminal
from bim_plugin.ifc.to_case.designations import note_designations
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.nearby.around_appliance import note_surroundings
from bim_plugin.ifc.to_case.nearby.combustibles import IsInstallation, note_combustibles
from bim_plugin.ifc.to_case.nearby.devices import ask_about_devices
from bim_plugin.ifc.to_case.nearby.left_out import note_demolished, offer_attached
from bim_plugin.ifc.to_case.nearby.loose_parts import note_stray_openings
from bim_plugin.ifc.to_case.nearby.outside import Outside
from bim_plugin.ifc.to_case.notes import Notes
from bim_plugin.ifc.to_case.roofs import LEVEL_RISE, cover_over, note_outlet
from bim_plugin.ifc.to_case.sections import SectionWriter
from bim_plugin.ifc.to_case.site import note_site
from bim_plugin.ifc.to_case.walls import note_wall
from bim_plugin.ifc.to_case.zones import Zoning
from shared_core import Installation
from shared_core.answers.element_match import subject_of
from shared_core.case.paths import leaves
from shared_core.text import Message

Point = tuple[float, float, float]
_JUDGED = 20
_CAP_REACH_M = 0.5
_STRAY_REACH_M = 0.3


@dataclass(frozen=True)
class Extracted:
    installation: Installation
    route: Sequence[Point] = ()
    """The flue's centre line as it was understood, in the model's coordinates in metres."""
    air_route: Sequence[Point] = ()
    attached: Installation | None = field(default=None, repr=False, compare=False)
    """The pick that would add the pipes and the appliance which touch its flue."""


@dataclass
class _Plan:
    """What belongs to one installation."""

    route: Route
    elements: dict[str, Entity]
    unread: list[Entity]
    """Elements of the flue whose shape gave no leg."""


@no_collection()
def extract(
    building: Building, picks: Sequence[Installation] = (), progress: Progress | None = None
) -> list[Extracted]:
    """`picks` are overlays whose elements are a flue or an appliance, whatever the model says, or a wall."""
    if progress:
        progress(Message("model.stage.find"), 0.0)
    scene = Scene(building)
    files = [(locator, str(path)) for locator, path in zip(scene.locators, building.paths, strict=False)]
    doubts: list[Message] = []
    for locator, path in files:
        scale.require_building_size(boxes := scale.sample(locator), path)
        doubts += [Message("model.tiny")] if scale.is_tiny(boxes) and not doubts else []
    walls = dict.fromkeys(filter(None, (subject_of(pick).wall for pick in picks)))
    found = find(scene, [pick for pick in picks if not walls.keys() >= set(pick.elements)])
    for locator, path in files:  # A model may hold nothing but proxies.
        in_file = (
            e for e in (*found.flues.values(), *found.appliances.values()) if scene.locator(e) is locator
        )
        scale.require_building_size(list(scale.boxes_of(locator, islice(in_file, _JUDGED))), path)
    piping = Piping(scene, found)
    plans = _plans(scene, found, piping)
    feet = [
        scene.box(p.route.appliance)
        if p.route.appliance
        else Box.around(np.array(p.route.points[:1]))
        if p.route.legs
        else None
        for p in plans
    ]
    supplies = air_routes(piping.air, found, feet)
    materials, extracted = Materials(scene), []
    roofscape = Roofscape(scene, flue_parts(found))
    rooms, routes = Rooms(scene), [plan.route for plan in plans]
    for position, plan in enumerate(plans):
        if progress:
            progress(Message("model.stage.read", name=_name(plan)), position / len(plans))
        air = supplies.get(position)
        notes, attached = _read(rooms, found, materials, roofscape, plan, air)
        note_inlets(plan.route, routes, notes)
        notes.warnings[:0] = doubts
        if doubts and plan.route.legs:
            notes.ask("flue.combustible_distance_mm", "model.ask.tiny", 50)
        line, air_line = (
            tuple((float(x), float(y), float(z)) for x, y, z in route.points) if route else ()
            for route in (plan.route, air)
        )
        installation = notes.installation(str(building.paths[0]))
        extracted.append(
            Extracted(replace(installation, centres=_centres(scene, installation)), line, air_line, attached)
        )
    picked = (e for guid in walls if guid not in found.flues for e in building.elements(guid)[:1])
    alone = sorted((e for e in picked if e.is_a("IfcWall")), key=lambda wall: (name_of(wall), order_of(wall)))
    return [*extracted, *(_wall_alone(materials, wall) for wall in alone)]


def _wall_alone(materials: Materials, wall: Entity) -> Extracted:
    """Of the site, it needs only the project's name."""
    scene, notes, site = materials.scene, Notes(), Notes()
    note_site(scene, site)
    notes.put("name", name_of(wall), wall, "name")
    notes.put("elements", [wall.GlobalId], None, "picked_wall")
    for path, value in leaves(site.data.get("project", {}), "project"):
        notes.put(path, value, None, "name")
    note_wall(materials, wall, None, "walls.0", notes)
    box = scene.box(wall)
    place = tuple(round(float(value), 3) for value in box.centre) if box else ()
    return Extracted(replace(notes.installation(str(scene.building.paths[0])), place=place))


def _centres(scene: Scene, installation: Installation) -> dict[str, list[float]]:
    """Many programs name an element after its type, so only its place tells it from its namesakes."""
    entries = (guid for path, guid in leaves(installation.data) if path.endswith(".element"))
    elements = (
        e for guid in entries if guid not in installation.elements for e in scene.building.elements(guid)
    )
    return {e.GlobalId: [round(float(n), 2) for n in box.centre] for e in elements if (box := scene.box(e))}


def _plans(scene: Scene, found: Found, piping: Piping) -> list[_Plan]:
    plans = []
    for route in flue_routes(scene, found, piping.legs):
        legs = [
            part
            for leg in (*route.legs, *route.spare)
            for part in (leg, leg.jacket, leg.stack)
            if part and part.element
        ]
        elements = [
            other
            for leg in legs
            if leg.element
            for other in (leg.element, *piping.companions.get(leg.element.GlobalId, ()))
        ]
        plans.append(_Plan(route, {element.GlobalId: element for element in elements}, []))
    placed = {guid for plan in plans for guid in plan.elements}
    lines = [(n, leg) for n, plan in enumerate(plans) for leg in plan.route.legs]
    boxes = Boxes([leg.box for _, leg in lines])
    for guid, element in (*found.flues.items(), *found.caps.items()):
        if guid in placed:
            continue
        box = scene.box(element)
        near = [lines[n] for n in boxes.within(_CAP_REACH_M, box)] if box else []
        plan = _owner(scene, found, plans, near, element)
        if plan is None and guid in found.flues:
            plans.append(plan := _Plan(Route([]), {}, []))
        if plan:
            plan.elements[guid] = element
            if guid in found.flues and (bodies(element) or not plan.route.legs):
                plan.unread.append(element)
    fired = {plan.route.appliance.GlobalId for plan in plans if plan.route.appliance}
    for guid, appliance in found.appliances.items():
        if guid not in fired:
            mates = [
                plan
                for plan in plans
                if not plan.route.appliance and any(found.pairs.get(part) == guid for part in plan.elements)
            ]
            if not mates:
                plans.append(_Plan(Route([]), {}, []))
            (mates or plans)[-1].route.appliance = appliance
    return sorted(plans, key=lambda plan: (not plan.elements, _name(plan), sorted(plan.elements)))


def _owner(
    scene: Scene, found: Found, plans: Sequence[_Plan], near: Sequence[tuple[int, Leg]], element: Entity
) -> _Plan | None:
    """The installation that a cap or an element without legs touches, else the one of its system."""
    box, group = scene.box(element), found.groups.get(element.GlobalId)
    reach = _CAP_REACH_M if element.GlobalId in found.caps else _STRAY_REACH_M
    gaps = [(box.distance_to(leg.nearest(box.centre)), n) for n, leg in near if box]
    if gaps and min(gaps)[0] < reach:
        return plans[min(gaps)[1]]
    flues = [plan for plan in plans if plan.route.legs]
    if box is None and group is None and len(flues) == 1 and element.is_a("IfcChimney"):
        return flues[0]  # Its shape is in another discipline's file.
    return next(
        (plan for plan in plans if group is not None and group in map(found.groups.get, plan.elements)), None
    )


def _name(plan: _Plan) -> str:
    stacks = [element for element in plan.elements.values() if not element.is_a("IfcDistributionElement")]
    longest = max(plan.route.legs, key=lambda leg: leg.span if leg.element else 0, default=None)
    return name_of(
        plan.route.appliance
        or next(iter(stacks), None)
        or (longest and longest.element)
        or next(iter(plan.elements.values()))
    )


def _read(
    rooms: Rooms, found: Found, materials: Materials, roofscape: Roofscape, plan: _Plan, air: Route | None
) -> tuple[Notes, Installation | None]:
    scene, notes, route, flue_ids = rooms.scene, Notes(), plan.route, set(plan.elements)
    room = room_of(rooms, route.appliance) if route.appliance is not None else None
    notes.put("name", _name(plan), route.appliance, "name")
    if flue_ids:
        notes.put("elements", list(plan.elements), None, "flue")
    note_site(scene, notes)
    writer = SectionWriter(found, materials, notes)
    if route.appliance is not None:
        note_appliance(scene, route.appliance, notes)
        note_size(scene, route.appliance, float(route.legs[0].a[2]) if route.legs else None, notes)
        ducts = {leg.element.GlobalId for leg in (air.legs if air else ()) if leg.element}
        ignores = IsInstallation(materials, route, found, flue_ids | ducts)
        note_surroundings(materials, route.appliance, ignores, notes)
        if room:
            note_room(rooms, room, route.appliance, ignores, notes)
        else:
            note_fans_around(rooms, route.appliance, ignores, notes)
        note_floor(materials, scene.mesh(route.appliance), room, ignores, notes)
    if route.legs:
        outlet = route.legs[-1].b
        spot = roofscape.at(*outlet[:2])
        caps = (
            cap
            for guid, cap in plan.elements.items()
            if guid in found.caps and (box := scene.box(cap)) and box.distance_to(outlet) < _CAP_REACH_M
        )
        cap = next(caps, None) or cover_over(scene, route.legs[-1])
        outside = Outside(materials, route.legs)
        writer.write_flue(route, Zoning(scene, route.legs, spot.roof if spot else None), outside, cap)
        notes.put("appliance.outlet_level_m", route.legs[0].a[2], route.legs[0].element, "axis")
        note_outlet(materials, spot, route.legs[-1], flue_ids, notes)
        if abs(route.legs[-1].direction[2]) < LEVEL_RISE and (
            not spot or "wall_terminal" in notes.data["flue"]["outlet"]
        ):
            note_terminal(rooms, route.legs[-1], flue_ids, notes)
        crossed = note_crossing(rooms, room, route, writer.written, notes)
        note_ratings(rooms, room, route, writer.written, crossed, notes)
        note_cleaning_doors(scene, route.legs[route.first_chimney_leg :], notes)
        devices = ask_about_devices(scene, found, writer.written, notes)
        note_designations(scene, writer.written, notes)
        ignores = IsInstallation(materials, route, found, flue_ids | devices)
        note_combustibles(outside, route, ignores, writer.written, notes)
        points = [route.legs[0].a, *(leg.b for leg in route.legs)]
        note_stray_openings(scene, list(plan.elements), points, notes)
    elif flue_ids:
        notes.data.setdefault("flue", {})
    if air:
        count = len(writer.written)
        writer.write_air(air, Outside(materials, air.legs))
        ask_about_devices(scene, found, writer.written[count:], notes)
    attached = offer_attached(scene, found, route, list(plan.elements.values()), notes)
    note_demolished(materials, found, route, list(plan.elements.values()), notes)
    for element in plan.unread:
        notes.warn("model.unread", name=name_of(element), guid=element.GlobalId)
    notes.warnings += scene.warnings.values()
    return notes, attached
