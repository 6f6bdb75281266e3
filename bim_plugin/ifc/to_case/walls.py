"""The walls near an appliance, and the combustible parts near a chimney."""

from collections.abc import Sequence
from math import inf

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.to_case.layers import BuildUp, Materials
from bim_plugin.ifc.to_case.notes import Notes

NEAR_M = 1.0
_CONTRADICTION = 0.25
_STRUCTURE = ("IfcBeam", "IfcMember", "IfcColumn", "IfcSlab", "IfcRoof", "IfcWall", "IfcCovering", "IfcPlate")
_COMBUSTIBLE_REACH_M = 0.5


def note_walls(scene: Scene, materials: Materials, appliance: Entity, own: set[str], notes: Notes) -> None:
    body = scene.mesh(appliance)
    if body is None or not scene.building.by_type("IfcWall"):
        return
    near = []
    for wall, _ in scene.near(body.box.grown(NEAR_M, -0.05, -0.05), "IfcWall"):
        mesh = scene.mesh(wall) if wall.GlobalId not in own else None
        if mesh and (gap := mesh.footprint.distance(body.hull)) <= NEAR_M:
            near.append((round(gap, 4), wall.GlobalId, wall))
    notes.put("walls", [], appliance, "near_walls")
    for position, (gap, guid, wall) in enumerate(sorted(near, key=lambda entry: entry[:2])):
        path, external = f"walls.{position}", scene.value(wall, ("IsExternal",))
        notes.put(f"{path}.name", name_of(wall), wall, "name")
        notes.put(f"{path}.element", guid, wall, "name")
        notes.put(f"{path}.distance_mm", 1000 * gap, wall, "geometry")
        notes.put(f"{path}.external", external if isinstance(external, bool) else None, wall, "property")
        _note_build_up(materials, wall, body, path, external is True, notes)


def _note_build_up(
    materials: Materials, wall: Entity, body: Mesh, path: str, external: bool, notes: Notes
) -> None:
    build_up, name = materials.build_up(wall), name_of(wall)
    u_value, by_u = materials.u_resistance(wall)
    resistance, key = build_up.resistance, f"{path}.thermal_resistance_m2k_w"
    if u_value and by_u is None:
        notes.warn("model.absurd_u_value", key, name=name, value=u_value)
    if any(layer.has_placeholder for layer in build_up.layers):
        notes.warn("model.placeholder", f"{path}.layers", name=name)
    if resistance and by_u and abs(resistance - by_u) > _CONTRADICTION * max(resistance, by_u):
        notes.warn("model.contradiction", f"{path}.layers", name=name, layers=resistance, stated=by_u)
    if resistance is None and by_u:
        notes.put(key, by_u, wall, "u_value")
    elif build_up.is_layered and build_up.layers:
        layers = list(build_up.layers)
        if build_up.rising is not None:
            layers = materials.seen_from(wall, build_up, body.box.centre)
        elif not _is_symmetric(build_up):
            layers = (
                layers[::-1] if external else layers
            )  # Authoring programs list an outer wall from outside.
            notes.warn("model.layer_order", f"{path}.layers", name=name)
        notes.put(f"{path}.layers", [layer.as_data() for layer in layers], wall, "layers")


def _is_symmetric(build_up: BuildUp) -> bool:
    return build_up.layers == build_up.layers[::-1]


def note_combustibles(
    scene: Scene, materials: Materials, chimney: Sequence[Leg], own: set[str], notes: Notes
) -> None:
    """The least distance in plan from the chimney's outside to a part that holds timber or foam."""
    candidates = []
    for leg in chimney:
        outer = leg.jacket or leg
        axis = shapely.LineString([leg.a[:2], leg.b[:2] + 1e-9])
        outline = outer.outline or axis.buffer(
            outer.width / 2 * (1 if outer.outside and outer.outside.is_round else 1.42)
        )
        region = Box.around(np.array((leg.a, leg.b))).grown(
            outer.width + _COMBUSTIBLE_REACH_M, *[0 if leg.is_upright else outer.width / 2] * 2
        )
        for element, box in scene.near(region, *_STRUCTURE):
            least = outline.distance(shapely.box(*box.low[:2], *box.high[:2]))
            candidates.append((least, element, outline, region))
    gap, nearest = inf, None
    # Nearest box first, so that few parts need meshing.
    for least, element, outline, region in sorted(candidates, key=lambda candidate: candidate[0]):
        if least >= gap:
            break
        if element.GlobalId in own or not _is_combustible(materials.build_up(element)):
            continue
        if (mesh := scene.mesh(element, openings=True)) and (found := _gap(mesh, outline, region)) < gap:
            gap, nearest = found, element
    if nearest is not None:
        notes.put("flue.combustible_distance_mm", 1000 * gap, nearest, "combustible")


def _is_combustible(build_up: BuildUp) -> bool:
    return any(words.TIMBER.search(words.plain(layer.material)) for layer in build_up.layers)


def _gap(mesh: Mesh, outline: shapely.Geometry, region: Box) -> float:
    """In plan, to what lies at the region's heights."""
    heights = mesh.triangles[:, :, 2]
    beside = mesh.triangles[(heights.max(axis=1) > region.low[2]) & (heights.min(axis=1) < region.high[2])]
    if not len(beside):
        return inf
    return float(shapely.distance(shapely.convex_hull(shapely.multipoints(beside[:, :, :2])), outline).min())
