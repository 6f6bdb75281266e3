"""What a proposed flue counts on: openings that are still to be made, and elements that it replaces."""

from collections.abc import Collection, Sequence
from math import inf

import numpy as np

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.prisms import Joint, Prism
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import is_any
from bim_plugin.ifc.to_case.notes import Notes

_SHEETS = ("IfcSlab", "IfcRoof", "IfcCovering", "IfcPlate")
_ANYTHING = ("IfcBuildingElementPart", "IfcBuildingElementProxy")
_BARS = ("IfcMember", "IfcBeam", *_ANYTHING)
CUT_CLASSES = (*_SHEETS, *_BARS, "IfcWall")
"""Only of these may an element be cut."""
_NARROWEST_SHEET_M = 0.5
_FLATTEST_WALL_M = 1.5
_LEAST_FLOOR_M2 = 6.0
_THICKEST_BATTEN_M = 0.065
_FLUSH_M = 0.002
_FAR_M = 100.0
_UPRIGHT = 0.9


def may_be_cut(element: Entity, mesh: Mesh) -> bool:
    """A floor, a ceiling, a roof's skin or a batten. Nothing that bears, such as a rafter, is."""
    if is_any(element, _BARS) and _is_batten(mesh):
        return True
    if not (is_any(element, _SHEETS + _ANYTHING) or lies_flat(element, mesh.box)):
        return False
    is_broad = not mesh.footprint.buffer(-_NARROWEST_SHEET_M / 2).is_empty
    return is_broad and (is_any(element, _SHEETS) or mesh.footprint.area >= _LEAST_FLOOR_M2)


def lies_flat(element: Entity, box: Box) -> bool:
    """Some exporters write a roof's lining as a wall."""
    return bool(element.is_a("IfcWall") and box.size[2] < _FLATTEST_WALL_M < box.sides[1])


def is_wall(element: Entity) -> bool:
    """Or one of a wall's layers."""
    wholes = (link.RelatingObject for link in element.Decomposes or ())
    return any(one is not None and one.is_a("IfcWall") for one in (element, *wholes))


def once_opened(
    scene: Scene, element: Entity, distance_m: float, bodies: Sequence[Prism | Joint], notes: Notes
) -> float:
    """The element's distance from these bodies when its planned opening is made, which is then noted.

    Only a pipe that goes across a wall may count on an opening in it.
    """
    guids = [guid for guid, hosts in scene.proposals.openings.items() if element.GlobalId in hosts]
    mesh = scene.mesh(element, openings=True) if guids else None
    if mesh is None:
        return distance_m
    voids = [void for guid in guids if (void := scene.mesh(scene.proposals.parts[guid].element))]

    def gap(body: Prism | Joint) -> float:
        if isinstance(body, Prism):
            is_upright = abs(body.at(1)[2] - body.start[2]) > _UPRIGHT
            if may_be_cut(element, mesh) if is_upright else is_wall(element):
                return max([body.gap(mesh), *(_room(void, mesh, body) for void in voids)])
        return body.gap(mesh)

    room = min(map(gap, bodies))
    if room <= distance_m + _FLUSH_M / 10:
        return distance_m
    listed = notes.data["flue"].get("planned_openings", [])
    part = {"name": name_of(element), "element": element.GlobalId, "distance_mm": round(1000 * distance_m, 1)}
    if all(other["element"] != element.GlobalId for other in listed):
        notes.put("flue.planned_openings", [*listed, part], None, "planned_openings")
    return room


def note_replaced(scene: Scene, flue_guids: Collection[str], notes: Notes) -> None:
    guids = dict.fromkeys(other for guid in flue_guids for other in scene.proposals.replaced.get(guid, ()))
    names = dict.fromkeys(name_of(e) for guid in guids for e in scene.building.elements(guid)[:1])
    if names:
        notes.warn("model.replaced", names=", ".join(names)[:500])
    hosts = (guid for guids in scene.proposals.openings.values() for guid in guids)
    is_proposed = not scene.proposals.replaced.keys().isdisjoint(flue_guids)
    if is_proposed and len(scene.building.files) > 1 and not all(map(scene.building.elements, hosts)):
        notes.warn("model.other_export")


def _room(void: Mesh, host: Mesh, body: Prism) -> float:
    """From the flue to the opening's edge; none unless the opening goes right through its host."""
    void, host, plan = Mesh(body.local(void.triangles)), Mesh(body.local(host.triangles)), body.outline
    if not void.hull.contains(plan):
        return 0.0
    inside, (x, y, _) = void.hull.buffer(-_FLUSH_M), void.box.centre
    low, high = void.box.low[2] - _FLUSH_M, void.box.high[2] + _FLUSH_M
    beyond = (np.array(((x, y, low - _FAR_M), (x, y, low))), np.array(((x, y, high), (x, y, high + _FAR_M))))
    left = min((Prism.upright(a, b, inside).gap(host) for a, b in beyond), default=inf)
    return float(void.hull.exterior.distance(plan)) if left > 0 else 0.0


def _is_batten(mesh: Mesh) -> bool:
    points = mesh.points - mesh.points.mean(axis=0)
    along = np.linalg.svd(points, full_matrices=False)[2][0]
    across = points - np.outer(points @ along, along)
    return bool(np.linalg.norm(across, axis=1).max() <= _THICKEST_BATTEN_M * 0.71)
