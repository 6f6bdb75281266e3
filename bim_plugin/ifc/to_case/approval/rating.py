"""The fire resistance of a chimney, and of what encloses it all the way above the appliance's room."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, order_of
from bim_plugin.ifc.geometry.mesh import joined, polygons
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model import ratings
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.finding import Room, Rooms
from bim_plugin.ifc.routing.routes import Route
from bim_plugin.ifc.to_case.approval.crossing import Sections, along, floor_under
from bim_plugin.ifc.to_case.notes import Notes, place
from shared_core.case.paths import value_at

_PATH = "flue.fire_resistance_min"
_STEP_M, _PLAY_M = 0.1, 0.05
_DEPTH_M = 0.6
"""Of a ceiling or a roof, where no shaft is drawn."""
_USUAL_ROOM_M = 2.5
_WIDEST_SHAFT_M, _LARGEST_SHAFT_M2 = 1.5, 3.0


def note_ratings(
    rooms: Rooms, own: Room | None, route: Route, sections: Sections, crossed: Sequence[Room], notes: Notes
) -> None:
    scene = rooms.scene
    indoors = [
        (path, leg)
        for path, leg in sections
        if path.startswith("flue.chimney.") and value_at(notes.data, f"{path}.zone") != "outdoor"
    ]
    stated = [_rating_of(scene, leg.element) for _, leg in indoors]
    ceiling = own.top if own else floor_under(own, route) + _USUAL_ROOM_M
    exposed = _exposed(rooms, ceiling, indoors, crossed)
    for (path, _), rating in zip(indoors, stated, strict=True):
        for shaft in scene.building.elements(value_at(notes.data, f"{path}.shaft.element") or "")[:1]:
            _note_shaft(scene, shaft, path, exposed[path], () if rating else crossed, notes)
    if stated and None not in stated:
        notes.put(_PATH, min(filter(None, stated)), indoors[0][1].element, "property")
    elif crossed and (walls := _weakest_wall(scene, [p for points in exposed.values() for p in points])):
        notes.put(_PATH, *walls, "shaft_walls")


def _rating_of(scene: Scene, element: Entity | None) -> int | None:
    stated = scene.value(element, ratings.PROPERTIES) if element is not None else None
    return ratings.minutes_in(f"{stated:g}" if isinstance(stated, float) else str(stated or ""))


def _exposed(
    rooms: Rooms, ceiling: float, indoors: Sections, crossed: Sequence[Room]
) -> dict[str, list[Array]]:
    """Each section's points above the ceiling that lie in no floor and not in the roof."""
    if not indoors:
        return {}
    region = Box.around(np.array([end for _, leg in indoors for end in (leg.a, leg.b)]))
    floors = [(box.low[2] - _PLAY_M, box.high[2] + _PLAY_M) for _, box in rooms.floors(region)]
    spans = [(ceiling + _DEPTH_M, region.high[2] - _DEPTH_M), *((room.floor, room.top) for room in crossed)]

    def is_exposed(z: float) -> bool:
        return any(low < z < high for low, high in spans) and not any(
            low <= z <= high for low, high in floors
        )

    return {path: [point for point in along(leg, _STEP_M) if is_exposed(point[2])] for path, leg in indoors}


def _note_shaft(
    scene: Scene, shaft: Entity, path: str, points: list[Array], crossed: Sequence[Room], notes: Notes
) -> None:
    """A section is not cut where its shaft begins or ends, so the shaft may hold only a part of it."""
    box, key = scene.box(shaft), f"{path}.shaft.fire_resistance_min"
    bare = [p for p in points if box and not box.low[2] - _PLAY_M <= p[2] <= box.high[2] + _PLAY_M]
    if not bare:
        notes.put(key, _rating_of(scene, shaft), shaft, "property")
    elif lived_in := [point for point in bare if any(room.floor < point[2] < room.top for room in crossed)]:
        notes.ask(key, "model.ask.short_shaft", 0, name=name_of(shaft), place=place(lived_in[0]))


def _weakest_wall(scene: Scene, points: list[Array]) -> tuple[int, Entity] | None:
    """If walls close a shaft around each point, and each of them and of their doors is rated."""
    found: list[tuple[int, Entity]] = []
    rating_of = cache(lambda element: _rating_of(scene, element))
    for point in points:
        region, spot = Box(point, point).grown(_WIDEST_SHAFT_M, 0, 0), shapely.Point(point[:2])
        near = list(scene.near(region, "IfcWall", "IfcDoor", "IfcWindow"))
        if not any(rating_of(element) for element, _ in near):
            return None
        meshes = (scene.mesh(element) for element, _ in near if element.is_a("IfcWall"))
        walls = joined((mesh.footprint for mesh in meshes if mesh), _PLAY_M / 2)
        holes = (shapely.Polygon(ring) for part in polygons(walls) for ring in part.interiors)
        hole = next((one for one in holes if one.contains(spot) and one.area <= _LARGEST_SHAFT_M2), None)
        if hole is None:
            return None
        edge = hole.buffer(_PLAY_M / 2)
        sides = [(e, box) for e, box in near if e.is_a("IfcWall") and box.plan.intersects(edge)]
        depth = max(float(box.sides[1]) for _, box in sides)
        doors = [
            (e, box) for e, box in near if not e.is_a("IfcWall") and box.plan.centroid.distance(hole) <= depth
        ]
        found += [(rating_of(element) or 0, element) for element, _ in (*sides, *doors)]
    weakest = min(found, key=lambda entry: (entry[0], order_of(entry[1])), default=None)
    return weakest if weakest and weakest[0] else None
