"""The roofs near a flue, and the outlet's place among them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import acos, degrees

import ifcopenshell.util.element
import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import Mesh, joined, polygons, unit
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import label
from bim_plugin.ifc.routing.stacks import clusters
from bim_plugin.ifc.to_case.notes import Notes

_REACH_M = 21.0
"""The widest radius that any rule asks about."""
_NEIGHBOUR_M = 15.0
_OWN_ROOF_M = 3.0
_OPENING_BELOW_M = 3.0
_MOST_OPENINGS = 20
_FLAT_DEG = 1.0
_OVERHANG_M = 1.0


def is_roof(element: Entity) -> bool:
    if element.is_a("IfcRoof"):
        return True
    predefined = ifcopenshell.util.element.get_predefined_type(element)
    if predefined in ("ROOF", "ROOFING"):
        return True
    whole = ifcopenshell.util.element.get_aggregate(element)
    named = (
        element.is_a("IfcSlab")
        and predefined not in ("BASESLAB", "LANDING")
        and words.ROOF.search(label(element))
    )
    return bool(named or (whole and whole.is_a("IfcRoof")))


def roof_top(scene: Scene) -> float | None:
    """Only roofs whose box could beat the highest so far are meshed."""
    boxed = [
        (box, e)
        for e in scene.all("IfcRoof", "IfcSlab", "IfcCovering")
        if is_roof(e) and (box := scene.box(e))
    ]
    top = None
    for box, element in sorted(boxed, key=lambda pair: -pair[0].high[2]):
        if top is not None and box.high[2] <= top + 1e-6:
            break
        if mesh := scene.mesh(element):
            top = max(float(mesh.box.high[2]), -np.inf if top is None else top)
    return top


@dataclass(frozen=True)
class Roof:
    """Roof elements that touch each other."""

    element: Entity
    mesh: Mesh

    @cached_property
    def plan(self) -> shapely.Geometry:
        return shapely.union_all(
            [shapely.Polygon(part.exterior) for part in polygons(joined([self.mesh.footprint]))]
        )

    def surface(self, point: Array) -> tuple[float, Array] | None:
        """The height of its top at this point, and its upward normal.

        Over a hole or beside it, of the plane nearest.
        """
        heights, normals = self.mesh.crossings(point[0], point[1])
        if len(heights):
            normal = unit(normals[heights.argmax()])
            return float(heights.max()), normal * np.sign(normal[2])
        for radius in (0.3, 0.6, 1.0, 1.5, _OWN_ROOF_M):
            for offset in ring(radius):
                heights, normals = self.mesh.crossings(*(point[:2] + offset))
                if len(heights) and abs((normal := unit(normals[heights.argmax()]))[2]) > 0.1:
                    normal = normal * np.sign(normal[2])
                    return min(
                        float(heights.max() + normal[:2] @ offset / normal[2]), float(self.mesh.box.high[2])
                    ), normal
        return None


def ring(radius: float) -> Array:
    angles = (np.arange(8) + 0.013) * np.pi / 4
    spots: Array = radius * np.column_stack((np.cos(angles), np.sin(angles)))
    return spots


def roofs_near(scene: Scene, outlet: Array, foot_z: float) -> list[Roof]:
    """Nearest first. Without a roof over the flue, the highest slab that it passes is taken for one."""
    region = Box(outlet, outlet).grown(_NEIGHBOUR_M, outlet[2] - foot_z, 500)
    near = [(element, box) for element, box in scene.near(region, "IfcRoof", "IfcSlab", "IfcCovering")]
    elements = [element for element, _ in near if is_roof(element)]
    if not elements:
        over = [
            (box.high[2], e)
            for e, box in near
            if e.is_a("IfcSlab") and box.grown(0.5, 500, 500).gap_to(outlet) == 0
        ]
        over = [entry for entry in over if entry[0] > foot_z + 1]
        elements = [max(over, key=lambda entry: entry[0])[1]] if over else []
    meshed = [(element, mesh) for element in elements if (mesh := scene.mesh(element))]
    groups = clusters(
        meshed, lambda a, b: a[1].box.gap(b[1].box) < 0.05 and a[1].hull.distance(b[1].hull) < 0.05
    )
    spot = shapely.Point(outlet[:2])
    roofs = [
        Roof(min(group, key=lambda pair: pair[1].hull.distance(spot))[0], Mesh.of(mesh for _, mesh in group))
        for group in groups
    ]
    return sorted(roofs, key=lambda roof: (round(roof.plan.distance(spot), 2), -roof.mesh.box.high[2]))


def own_roof(roofs: Sequence[Roof], outlet: Array) -> Roof | None:
    return roofs[0] if roofs and roofs[0].plan.distance(shapely.Point(outlet[:2])) < _OWN_ROOF_M else None


def covers(roof: Roof | None, outlet: Array) -> bool:
    """Whether the flue ends indoors: under the roof, and further in than any eaves overhang."""
    surface = roof.surface(outlet) if roof else None
    if roof is None or surface is None or outlet[2] > surface[0] - 0.01:
        return False
    return bool(roof.plan.buffer(-_OVERHANG_M).contains(shapely.Point(outlet[:2])))


def note_outlet(scene: Scene, outlet: Array, roofs: Sequence[Roof], own: set[str], notes: Notes) -> None:
    roof = own_roof(roofs, outlet)
    if roof is None:
        return
    spot, top, path = shapely.Point(outlet[:2]), float(roof.mesh.box.high[2]), "flue.outlet"
    guessed = not is_roof(roof.element)
    notes.put(f"{path}.above_ridge_m", outlet[2] - top, roof.element, "roof", assumed=guessed)
    ridge = roof.mesh.points[roof.mesh.points[:, 2] > top - 0.01][:, :2]
    notes.put(
        f"{path}.ridge_distance_m",
        shapely.convex_hull(shapely.multipoints(ridge)).distance(spot),
        roof.element,
        "roof",
    )
    if outlet[2] < top - 1e-3 and not (level := roof.mesh.cut(float(outlet[2]) + 1e-7)).is_empty:
        notes.put(f"{path}.roof_distance_m", level.distance(spot), roof.element, "roof")
    if surface := roof.surface(outlet):
        height, normal = surface
        pitch = degrees(acos(min(1.0, normal[2])))
        notes.put(f"{path}.roof_pitch_deg", pitch, roof.element, "roof")
        notes.put(f"{path}.above_roof_m", outlet[2] - height, roof.element, "roof")
        notes.put(
            f"{path}.eaves_distance_m",
            _to_eaves(roof, outlet, normal if pitch > _FLAT_DEG else None),
            roof.element,
            "roof",
        )
    others = [(other.element, other.mesh) for other in roofs[1:]]
    neighbours = [
        entry for entry in (*others, *_masses(scene, outlet, own)) if entry[1].box.high[2] > outlet[2]
    ]
    notes.put(f"{path}.neighbours", [], None, "neighbours")
    for position, (element, mesh) in enumerate(
        n for n in neighbours if n[1].hull.distance(spot) < _NEIGHBOUR_M
    ):
        bearings = np.arctan2(*(mesh.points[:, :2] - outlet[:2]).T)
        turned = np.sort(bearings)
        width = 360 - degrees(np.diff(turned, append=turned[0] + 2 * np.pi).max())
        values = {
            "distance_m": mesh.hull.distance(spot),
            "above_outlet_m": mesh.box.high[2] - outlet[2],
            "width_deg": width,
        }
        for name, value in {"name": name_of(element), "element": element.GlobalId, **values}.items():
            notes.put(f"{path}.neighbours.{position}.{name}", value, element, "geometry")
    _note_openings(scene, outlet, notes)


def _to_eaves(roof: Roof, outlet: Array, normal: Array | None) -> float:
    spot = shapely.Point(outlet[:2])
    if not roof.plan.buffer(0.6).contains(spot):
        return 0.0
    if normal is None:
        return float(roof.plan.boundary.distance(spot))
    downhill = shapely.LineString([outlet[:2], outlet[:2] + 200 * unit(normal[:2])])
    ends = shapely.get_coordinates(downhill.intersection(roof.plan))
    return float(np.linalg.norm(ends - outlet[:2], axis=1).max()) if len(ends) else 0.0


def _masses(scene: Scene, outlet: Array, own: set[str]) -> Iterator[tuple[Entity, Mesh]]:
    """Neighbours are often drawn as plain blocks."""
    for element, box in scene.near(
        Box(outlet, outlet).grown(_NEIGHBOUR_M, 0, 500), "IfcBuildingElementProxy"
    ):
        is_block = (
            box.size.min() > 2.5 and element.GlobalId not in own and not words.TREE.search(label(element))
        )
        if is_block and (mesh := scene.mesh(element)) and not mesh.hull.contains(shapely.Point(outlet[:2])):
            yield element, mesh


def _note_openings(scene: Scene, outlet: Array, notes: Notes) -> None:
    """Those that any rule could object to, else only the highest."""
    near = sorted(
        scene.near(Box(outlet, outlet).grown(_REACH_M, 500, 500), "IfcWindow", "IfcDoor"),
        key=lambda pair: -pair[1].high[2],
    )
    high = [pair for pair in near if pair[1].high[2] > outlet[2] - _OPENING_BELOW_M] or near[:1]
    high.sort(key=lambda pair: round(pair[1].grown(0, 500, 500).gap_to(outlet), 3))
    if near:
        notes.put("flue.outlet.openings", [], None, "geometry")
    for position, (element, box) in enumerate(high[:_MOST_OPENINGS]):
        values = {
            "distance_m": box.grown(0, 500, 500).gap_to(outlet),
            "below_outlet_m": outlet[2] - box.high[2],
        }
        for name, value in {"name": name_of(element), "element": element.GlobalId, **values}.items():
            notes.put(f"flue.outlet.openings.{position}.{name}", value, element, "geometry")
