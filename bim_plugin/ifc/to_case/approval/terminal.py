"""What is near a flue that ends in a wall. It takes the place of what the roof would list."""

from collections.abc import Collection, Iterator

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, order_of
from bim_plugin.ifc.geometry.mesh import unit
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.ground import Grounds
from bim_plugin.ifc.roofs.nearby import named, role_of
from bim_plugin.ifc.rooms.adjoining import holes_in
from bim_plugin.ifc.rooms.finding import Rooms
from bim_plugin.ifc.routing.finding import is_any, label
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.to_case.notes import Notes
from shared_core.case.paths import Data

_PATH = "flue.outlet"
_NEAR_M = 2.0
_OFF_THE_FACE_M = 0.02
_IN_THE_FACE_M, _INDOORS_M = 0.15, 0.5
_TOO_CLOSE_M, _CLOSE_M = 0.3, 0.6
"""The least and the most that a rule at hand keeps from an opening."""
_LOOSE = ("IfcBuildingElementProxy", "IfcFlowTerminal", "IfcDiscreteAccessory", "IfcPlate", "IfcCurtainWall")


def note_terminal(rooms: Rooms, last: Leg, flue_guids: Collection[str], notes: Notes) -> None:
    scene, end = rooms.scene, last.b
    region, spot = Box(end, end).grown(_NEAR_M), shapely.Point(end[:2])
    near = [(e, box) for e, box in scene.near(region, "IfcElement") if e.GlobalId not in flue_guids]
    near.sort(key=lambda entry: (round(entry[1].distance_to(end), 4), order_of(entry[0])))
    outwards = unit(last.direction[:2])
    face, corners = _on_the_facade(rooms, end, outwards)
    outside = [(e, box) for e, box in near if _depths(box, face, outwards).max() >= -_INDOORS_M]
    openings = [(e, box, kind) for e, box in outside if (kind := _opening_kind(e, box, last))]
    openings += _bare_holes(scene, outside, [box for _, box, _ in openings], last)
    strangers = [
        name_of(element)
        for element, box in outside
        if box.distance_to(end) < _CLOSE_M and all(element != other for other, *_ in openings)
        if _is_stranger(element, _depths(box, face, outwards))
    ]
    structures = list(corners)
    for element, box in near:
        beside, text = round(float(box.plan.distance(spot)), 4), label(element)
        if kind := next((kind for pattern, kind in words.AT_A_WALL if pattern.search(text)), None):
            below = float(end[2] - np.clip(end[2], box.low[2], box.high[2]))
            structures.append(
                {**named(element), "kind": kind, "distance_m": beside, "below_outlet_m": round(below, 4)}
            )
    ground = Grounds(scene).under(last.element, Box(end, end))[1] if last.element is not None else None
    for element, height in _over_and_under(scene, near, end):
        if height > end[2]:
            above = {"distance_m": 0.0, "below_outlet_m": round(float(end[2]) - height, 4)}
            structures.append({**named(element), "kind": "eaves", **above})
        else:
            ground = height if ground is None else max(ground, height)
    for path in [
        path for path in notes.sources if path.startswith((f"{_PATH}.openings", f"{_PATH}.structures"))
    ]:
        del notes.sources[path]
    is_whole = scene.building.by_type("IfcWindow") and not strangers
    if is_whole or any(box.distance_to(end) < _TOO_CLOSE_M for _, box, _ in openings):
        notes.put(f"{_PATH}.openings", [_as_opening(*one, end) for one in openings], None, "geometry")
    else:
        notes.data["flue"].get("outlet", {}).pop("openings", None)
    if strangers:
        notes.warn("model.at_terminal", f"{_PATH}.openings", names=tuple(dict.fromkeys(strangers)))
    notes.put(f"{_PATH}.structures", structures, None, "geometry")
    if ground is not None and ground < end[2]:
        notes.put(f"{_PATH}.above_ground_m", end[2] - ground, None, "terminal_ground")


def _depths(box: Box, face: Array, outwards: Array) -> Array:
    """How far its corners stand out of the facade."""
    depths: Array = (shapely.get_coordinates(box.plan) - face) @ outwards
    return depths


def _is_pierced(box: Box, last: Leg) -> bool:
    line = shapely.LineString([last.a[:2], last.b[:2]])
    return bool(box.low[2] <= last.b[2] <= box.high[2] and box.plan.intersects(line))


def _opening_kind(element: Entity, box: Box, last: Leg) -> str | None:
    """Glazing is taken to open, unless it is the wall that the flue goes through."""
    if (role := role_of(element)) in ("window", "door", "air_inlet"):
        return role
    if not is_any(element, _LOOSE) or _is_pierced(box, last):
        return None
    by_name = (kind for pattern, kind in words.IN_A_WALL if pattern.search(label(element)))
    return next(by_name, "window" if element.is_a("IfcCurtainWall") else None)


def _bare_holes(
    scene: Scene, near: list[tuple[Entity, Box]], filled: list[Box], last: Leg
) -> Iterator[tuple[Entity, Box, str]]:
    """Those in the wall that the flue goes through, or in line with it, but for the flue's own."""
    outwards = unit(last.direction[:2])
    walls = [(e, box) for e, box in near if e.is_a("IfcWall")]
    for wall, body in walls:
        if np.ptp(_depths(body, last.b[:2], outwards)) > body.sides[1] + _IN_THE_FACE_M:
            continue
        for hole, box in holes_in(scene, wall):
            is_listed = any(box.distance_to(other.centre) < _IN_THE_FACE_M for other in filled)
            if box.distance_to(last.b) <= _NEAR_M and not (is_listed or _is_pierced(box, last)):
                yield hole, box, "air_inlet" if box.size[2] < _CLOSE_M else "window"


def _is_stranger(element: Entity, depths: Array) -> bool:
    """It is set into the facade, and nothing tells what it is."""
    known = (words.APPLIANCE, words.FLUE, *(pattern for pattern, _ in words.AT_A_WALL))
    is_set_in = depths.max() > -_IN_THE_FACE_M and depths.min() < _OFF_THE_FACE_M
    return bool(
        is_set_in and is_any(element, _LOOSE) and not any(one.search(label(element)) for one in known)
    )


def _as_opening(element: Entity, box: Box, kind: str, end: Array) -> Data:
    figures = {
        "distance_m": box.plan.distance(shapely.Point(end[:2])),
        "below_outlet_m": end[2] - box.high[2],
        "height_m": box.size[2],
    }
    return {**named(element), "kind": kind, **{name: round(float(m), 4) for name, m in figures.items()}}


def _over_and_under(
    scene: Scene, near: list[tuple[Entity, Box]], end: Array
) -> Iterator[tuple[Entity, float]]:
    """Eaves, balconies and roofs, each with its face that is nearest."""
    for element, _ in near:
        mesh = scene.mesh(element) if element.is_a("IfcSlab") or element.is_a("IfcRoof") else None
        if mesh and len(heights := mesh.crossings(end[0], end[1])[0]):
            yield element, float(heights[np.abs(heights - end[2]).argmin()])


def _on_the_facade(rooms: Rooms, end: Array, outwards: Array) -> tuple[Array, list[Data]]:
    """Where the pipe leaves its wall, and the corners of that wall and what faces it."""
    walls, point = rooms.walls_at(Box(end, end).grown(_NEAR_M + 1, 0, 0), "IfcWall"), end[:2]

    def first(start: Array, way: Array, solid: bool = True) -> float | None:
        line = shapely.LineString([start, start + _NEAR_M * way])
        met = line.intersection(walls) if solid else line.difference(walls)
        return None if met.is_empty else round(float(met.distance(shapely.Point(start))), 4)

    if (back := first(point, -outwards)) is None:
        return point, []
    face, along, off = (
        point - back * outwards,
        np.array((-outwards[1], outwards[0])),
        _OFF_THE_FACE_M * outwards,
    )
    ends = [first(face + side * off, sign * along, side > 0) for sign in (1, -1) for side in (1, -1)]
    found = {"corner": min((one for one in ends if one is not None), default=None)}
    found["facing_surface"] = first(point + off, outwards) if back else None
    return face, [
        {"kind": kind, "distance_m": far, "below_outlet_m": 0.0}
        for kind, far in found.items()
        if far is not None
    ]
