"""The walls near an appliance, and whatever else may burn within reach of its heat."""

from collections.abc import Callable, Iterator

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.geometry.sides import TOP, Sides
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.to_case.appliance import is_boiler
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.nearby.combustibles import IsInstallation, NearPart, as_entry, may_burn
from bim_plugin.ifc.to_case.notes import Notes
from bim_plugin.ifc.to_case.walls import NEAR_M, heated_side_of, note_wall
from shared_core.base import limits
from shared_core.case.paths import Data, value_at
from shared_core.case.tables.nearby import AROUND_APPLIANCE_MM
from shared_core.materials.burning import FIREWALL_MM
from shared_core.physics.equations.fuels import FUELS

_REACH_M = AROUND_APPLIANCE_MM / 1000
_SIDES = ("side", "rear", "side", "front")
"""Of each face of a proposed appliance, whose front is its own −y."""


def note_surroundings(materials: Materials, appliance: Entity, ignores: IsInstallation, notes: Notes) -> None:
    """After the appliance's own figures. A boiler gets no walls, and one for gas or oil nothing at all."""
    scene, fuel = materials.scene, FUELS.get(value_at(notes.data, "appliance.fuel") or "wood")
    body = scene.mesh(appliance)
    if body is None or not body.hull.area or (is_boiler(appliance) and fuel and not fuel.is_solid):
        return
    region = body.box.grown(_REACH_M, -0.05, _REACH_M)
    walls = _meshed(scene, scene.near(region, "IfcWall"), lambda wall: wall.GlobalId in ignores.flue_guids)
    sides = Sides(body, scene.locator(appliance).matrix(appliance)[:3, 0], _towards(body, walls))
    listed: dict[Entity, int] = {}
    if not is_boiler(appliance) and scene.building.by_type("IfcWall"):
        listed = _note_walls(materials, appliance, body, sides, walls, notes)
    parts = list(may_burn(materials, region, ignores))
    if parts:
        floors = _meshed(scene, scene.near(body.box.grown(0, -0.05, _REACH_M), "IfcSlab"), ignores)
        sides.shield(list(walls.values()), list(floors.values()), FIREWALL_MM / 1000)
    entries = []
    for element, kinds in parts:
        kind = heated_side_of(materials, element, body) if element in walls else min(kinds)
        for face, gap, is_rough in _gaps(scene, element, sides, body) if kind != "non_combustible" else ():
            if element not in listed or face != listed[element]:
                where: Data = {"side": "above"} if face == TOP else {} if face is None else {"face": face}
                entries.append(as_entry(materials, NearPart(element, kind, gap, is_rough)) | where)
    entries.sort(key=lambda entry: (entry["distance_mm"], entry["name"], entry["element"]))
    if scene.proposals.is_a(appliance, "appliance"):
        entries = [e | {"side": _SIDES[e["face"]]} if "face" in e else e for e in entries]
        for position, face in enumerate(listed.values()):
            notes.put(f"walls.{position}.side", _SIDES[face], appliance, "geometry")
    notes.put("near_parts", entries[: limits.LIST_ENTRIES] or None, appliance, "near_parts")


def _meshed(
    scene: Scene, near: Iterator[tuple[Entity, object]], ignores: Callable[[Entity], bool]
) -> dict[Entity, Mesh]:
    return {e: mesh for e, _ in near if not ignores(e) and (mesh := scene.mesh(e, openings=True))}


def _towards(body: Mesh, walls: dict[Entity, Mesh]) -> Array | None:
    """From the appliance to the nearest wall."""
    centre = body.hull.centroid
    plans = (mesh.hull for mesh in walls.values() if not mesh.hull.intersects(centre))
    nearest = min(plans, key=lambda plan: round(plan.distance(centre), 4), default=None)
    ends = None if nearest is None else shapely.get_coordinates(shapely.shortest_line(centre, nearest))
    return None if ends is None else np.diff(ends, axis=0)[0]


def _note_walls(
    materials: Materials, appliance: Entity, body: Mesh, sides: Sides, walls: dict[Entity, Mesh], notes: Notes
) -> dict[Entity, int]:
    """Returns, in their order, the face at which each is nearest."""
    near = []
    for wall, mesh in walls.items():
        beside = [entry for entry in sides.gaps(mesh, above=False).items() if entry[1] <= NEAR_M]
        near += [(round(gap, 4), wall.GlobalId, wall, face) for face, gap in beside[:1]]
    notes.put("walls", [], appliance, "near_walls")
    near.sort(key=lambda entry: entry[:2])
    for position, (gap, _, wall, face) in enumerate(near):
        note_wall(materials, wall, body, f"walls.{position}", notes)
        notes.put(f"walls.{position}.distance_mm", 1000 * gap, wall, "geometry")
        notes.put(f"walls.{position}.face", face, wall, "geometry")
    return {wall: face for _, _, wall, face in near}


def _gaps(
    scene: Scene, element: Entity, sides: Sides, body: Mesh
) -> Iterator[tuple[int | None, float, bool]]:
    """At each face that it is near, with whether that is only rough."""
    rough = scene.sketch(element)
    box = rough.box if rough else scene.box(element)
    if box is None or box.gap(body.box) > _REACH_M or box.high[2] <= sides.low:
        return
    mesh = rough or scene.mesh(element, openings=True)
    if mesh is None:  # Its shape is broken, so it may be as near as its box.
        yield None, box.gap(body.box), True
    elif not sides.is_under(mesh):
        yield from ((face, gap, bool(rough)) for face, gap in sides.gaps(mesh).items() if gap <= _REACH_M)
