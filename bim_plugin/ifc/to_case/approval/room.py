"""The appliance's room: its use, its air, and the hoods and alarms in it."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from bim_plugin.ifc.geometry.boxes import Box, order_of
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.adjoining import behind_doors, has_window, open_to
from bim_plugin.ifc.rooms.finding import Room, Rooms
from bim_plugin.ifc.routing.finding import kind_of, label
from bim_plugin.ifc.to_case.notes import Notes

_CUT_OUT_M = 0.6
_CEILING_VOID_M = 1.0
_WITHOUT_ROOM_M, _USUAL_HEIGHT_M = 8.0, 2.5
_USUAL_ALARM_M = 2.0
_MOST_NAMES = 10
_HARMLESS = ("living", "kitchen", "plant_room")
"""Any other use may be barred somewhere, so a name is only a hint at it."""
_CLASSES = (
    "IfcDistributionElement",
    "IfcBuildingElementProxy",
    "IfcFurnishingElement",
    "IfcDiscreteAccessory",
)
_TERMINALS = ("IfcAirTerminal", "IfcFlowTerminal", "IfcBuildingElementProxy")
_NO_AIR = ("garage", "stairwell")


def room_of(rooms: Rooms, appliance: Entity) -> Room | None:
    box = rooms.scene.box(appliance)
    if box is None:
        return None
    x, y = box.plan.centroid.coords[0]
    return rooms.at(np.array((x, y, box.low[2] + min(box.size[2] / 2, 0.6))), _CUT_OUT_M)


def note_room(
    rooms: Rooms, room: Room, appliance: Entity, ignores: Callable[[Entity], bool], notes: Notes
) -> None:
    space, how = room.space, "room_space" if room.space else "room_walls"
    notes.put("room.name", room.name, space, "name")
    notes.put("room.element", space and space.GlobalId, space, "name")
    notes.put("room.use", room.use, space, "name", assumed=room.use not in _HARMLESS)
    notes.put("room.volume_m3", round(room.volume_m3, 1), space, how)
    joined = open_to(rooms, room)
    windows = [has_window(rooms, one) for one in (room, *joined)]
    notes.put("room.window", True if any(windows) else None if None in windows else False, space, how)
    linked = sum(one.volume_m3 for one in joined if one.use not in _NO_AIR) if any(windows) else 0
    notes.put("room.linked_volume_m3", round(linked, 1) or None, space, "room_open")
    others = dict.fromkeys(other for one in (room, *joined) for other in behind_doors(rooms, one))
    airy = [o for o in others if o not in (room, *joined) and o.use not in _NO_AIR and has_window(rooms, o)]
    if airy:
        names = sorted(other.name or f"{other.plan.area:.0f} m²" for other in airy)
        notes.put("room.behind_doors", names[:_MOST_NAMES], space, how)
        notes.put("room.behind_doors_m3", round(sum(other.volume_m3 for other in airy), 1), space, how)
    things = [(e, box) for e, box in _things_in(rooms, (room, *joined)) if not ignores(e)]
    further = [one for one in open_to(rooms, room, in_doubt=True) if one not in joined]
    _note_fans([e for e, _ in (*things, *_things_in(rooms, further)) if not ignores(e)], notes)
    _note_alarm([(e, box) for e, box in things if _is_alarm(e)], rooms.scene.box(appliance), notes)


def note_fans_around(
    rooms: Rooms, appliance: Entity, ignores: Callable[[Entity], bool], notes: Notes
) -> None:
    """Where its room is not found, any on its floor nearby may be in it."""
    if body := rooms.scene.box(appliance):
        floor = float(body.low[2])
        around = Room(None, body.plan.buffer(_WITHOUT_ROOM_M), floor, floor + _USUAL_HEIGHT_M, 0)
        _note_fans([e for e, _ in _things_in(rooms, [around]) if not ignores(e)], notes)


def _note_fans(things: list[Entity], notes: Notes) -> None:
    if fans := list(filter(_extracts, things)):
        notes.put("room.fans", list(dict.fromkeys(map(name_of, fans)))[:_MOST_NAMES], fans[0], "name")


def _things_in(rooms: Rooms, around: Sequence[Room]) -> Iterator[tuple[Entity, Box]]:
    """Hoods and alarms, also those that are let into its walls or hang between it and the floor above."""
    scene = rooms.scene
    for room in around:
        void = room.box.grown(0, room.floor - room.top, _CEILING_VOID_M)
        up = min(
            (box.high[2] - room.top - 0.05 for _, box in rooms.floors(void)), default=_CEILING_VOID_M / 2
        )
        region = room.box.grown(0.1, -0.1, max(up, 0.1))
        named = (e for e in scene.roughly_near(region, *_CLASSES) if _extracts(e) or _is_alarm(e))
        for element in sorted(named, key=order_of):
            if (box := scene.box(element)) and box.gap(region) == 0 and room.plan.distance(box.plan) < 0.05:
                yield element, box


def _extracts(element: Entity) -> bool:
    text = label(element)
    if kind_of(element) in _TERMINALS and any(map(_is_exhaust, _systems_of(element))):
        return True
    is_named = kind_of(element) == "IfcFan" or words.EXTRACTOR.search(text)
    return bool(is_named and (not words.NO_EXTRACTOR.search(text) or words.EXTRACTED_AIR.search(text)))


def _systems_of(element: Entity) -> Iterator[Entity]:
    links = (link for link in element.HasAssignments or () if link.is_a("IfcRelAssignsToGroup"))
    return (link.RelatingGroup for link in links if link.RelatingGroup)


def _is_exhaust(system: Entity) -> bool:
    names = [words.plain(name) for name in (system.Name, system.ObjectType)]
    is_typed = getattr(system, "PredefinedType", None) == "EXHAUST"
    return (is_typed or any(map(words.EXTRACTED_AIR.search, names))) and not any(
        map(words.FLUE.search, names)
    )


def _is_alarm(element: Entity) -> bool:
    return getattr(element, "PredefinedType", None) == "COSENSOR" or bool(
        words.CO_ALARM.search(label(element))
    )


def _note_alarm(alarms: list[tuple[Entity, Box]], body: Box | None, notes: Notes) -> None:
    """Of several, the one whose distance is nearest to the usual."""
    if alarms and body:
        away = [(float(box.plan.distance(body.plan)), element) for element, box in alarms]
        distance, element = min(away, key=lambda entry: round(abs(entry[0] - _USUAL_ALARM_M), 4))
        notes.put("room.co_alarm", True, element, "name")
        notes.put("room.co_alarm_distance_m", distance, element, "geometry")
