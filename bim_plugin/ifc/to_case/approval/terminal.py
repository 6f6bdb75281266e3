"""What is near a flue that ends in a wall. It takes the place of what the roof would list."""

from collections.abc import Collection, Iterator

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, order_of
from bim_plugin.ifc.geometry.mesh import unit
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.ground import Grounds
from bim_plugin.ifc.roofs.nearby import named, role_of
from bim_plugin.ifc.rooms.finding import Rooms
from bim_plugin.ifc.routing.finding import label
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.to_case.notes import Notes
from shared_core.case.paths import Data

_PATH = "flue.outlet"
_NEAR_M = 2.0
_OFF_THE_FACE_M = 0.02


def note_terminal(rooms: Rooms, last: Leg, flue_guids: Collection[str], notes: Notes) -> None:
    scene, end = rooms.scene, last.b
    region, spot = Box(end, end).grown(_NEAR_M), shapely.Point(end[:2])
    near = [(e, box) for e, box in scene.near(region, "IfcElement") if e.GlobalId not in flue_guids]
    near.sort(key=lambda entry: (round(entry[1].distance_to(end), 4), order_of(entry[0])))
    outwards = unit(last.direction[:2])
    face, corners = _on_the_facade(rooms, end, outwards)
    openings, structures = [], list(corners)
    for element, box in near:
        beside, text = round(float(box.plan.distance(spot)), 4), label(element)
        is_indoors = max((shapely.get_coordinates(box.plan) - face) @ outwards) < -0.5
        if (role := role_of(element)) in ("window", "door", "air_inlet") and not is_indoors:
            heights = {
                "below_outlet_m": round(float(end[2] - box.high[2]), 4),
                "height_m": round(float(box.size[2]), 4),
            }
            openings.append({**named(element), "kind": role, "distance_m": beside, **heights})
        elif kind := next((kind for pattern, kind in words.AT_A_WALL if pattern.search(text)), None):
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
    notes.put(
        f"{_PATH}.openings", openings if scene.building.by_type("IfcWindow") else None, None, "geometry"
    )
    notes.put(f"{_PATH}.structures", structures, None, "geometry")
    if ground is not None and ground < end[2]:
        notes.put(f"{_PATH}.above_ground_m", end[2] - ground, None, "terminal_ground")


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
