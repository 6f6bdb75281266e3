"""The floor around an appliance: whether it burns, and how far what does not burn reaches."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, order_of
from bim_plugin.ifc.geometry.mesh import Mesh, centre_of, mitred, unit
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.finding import Room
from bim_plugin.ifc.to_case.approval.finishes import LARGEST_PLATE_M2, finish_burns, surface_of
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.nearby.loose_parts import note_proposed_hearth
from bim_plugin.ifc.to_case.notes import Notes

_CLASSES = (
    "IfcCovering",
    "IfcSlab",
    "IfcPlate",
    "IfcBuildingElementProxy",
    "IfcFurnishingElement",
    "IfcDiscreteAccessory",
)
_AROUND_M = 1.0
_BELOW_M, _ABOVE_M = 0.35, 0.25
"""An appliance may be drawn on the raw slab, under the floor's build-up."""
_LEVEL_M, _THICKEST_RUG_M, _NARROWEST_M = 0.04, 0.1, 0.2
_BACKED_M = 0.7
"""A face with a wall this near may be the rear."""
_ENOUGH_MM = {"front": 500, "side": 300}
"""For any rule at hand. A shorter reach may be right from the firing opening, which a model does not show."""
_FINISHES = ("FloorCovering", "Floor Finish", "FloorFinish", "Bodenbelag")
_FLUSH_M = 0.002


class Cover(NamedTuple):
    element: Entity
    plan: shapely.Geometry
    top: float
    burns: bool | None
    """None for one that may."""
    material: str


def note_floor(
    materials: Materials,
    body: Mesh | None,
    room: Room | None,
    ignores: Callable[[Entity], bool],
    notes: Notes,
) -> None:
    """`body` is the appliance's."""
    scene = materials.scene
    if body is None or not body.hull.area:
        return
    is_designed = note_proposed_hearth(scene, body, notes)
    zone = mitred(body.hull, _AROUND_M)
    zone = zone.intersection(room.plan) if room and room.plan.intersects(body.hull) else zone
    covers = [c for c in _covers(materials, body.box, ignores) if c.plan.intersection(zone).area > 0.01]
    soft = [cover for cover in covers if cover.burns]
    stated = room and room.space and scene.value(room.space, _FINISHES)
    if not soft and room and isinstance(stated, str) and (burns := finish_burns(stated)) is not None:
        covers = [c for c in covers if not (burns and c.plan.area >= LARGEST_PLATE_M2)]
        level = min((cover.top for cover in covers), default=room.floor)
        covers.append(Cover(room.space, zone, level - 2 * _FLUSH_M, burns, stated[:100]))
        soft = covers[-1:] * burns
    hard = [cover for cover in covers if cover.burns is False]
    doubtful = shapely.union_all([_lying_on(cover, hard) for cover in covers if cover.burns is None])
    if not soft:
        is_covered = hard and shapely.union_all([cover.plan for cover in hard]).buffer(0.4).covers(zone)
        if is_covered and doubtful.intersection(zone).area < 0.01:
            notes.put("room.floor_combustible", False, hard[0].element, "material")
        return
    notes.put("room.floor_combustible", True, soft[0].element, "material")
    notes.put("room.floor", soft[0].material, soft[0].element, "material")
    bare = shapely.union_all([doubtful, *(_uncovered(cover, hard) for cover in soft)]).intersection(zone)
    under = next((cover for cover in hard if cover.plan.intersects(body.hull.centroid)), None)
    if under and not is_designed and bare.intersection(body.hull).area < 1e-4:
        notes.put("hearth.element", under.element.GlobalId, under.element, "name")
        walls = [box.plan for _, box in scene.near(body.box.grown(_BACKED_M, -0.05, 0), "IfcWall")]
        for way, reach in _reach(body.hull, bare, walls).items():
            mm = round(1000 * reach)
            notes.put(f"hearth.{way}_mm", mm, under.element, "hearth", assumed=mm < _ENOUGH_MM[way])


def _covers(materials: Materials, body: Box, ignores: Callable[[Entity], bool]) -> Iterator[Cover]:
    """What lies flat at the appliance's foot, the highest first."""
    scene, foot = materials.scene, float(body.low[2])
    region = Box(body.low, np.append(body.high[:2], foot)).grown(_AROUND_M, _BELOW_M, _ABOVE_M)
    flat = [(e, box) for e, box in scene.near(region, *_CLASSES) if box.high[2] <= foot + _ABOVE_M]
    for element, box in sorted(flat, key=lambda entry: (-round(entry[1].high[2], 4), order_of(entry[0]))):
        is_raised, is_built = (
            box.high[2] > foot + _LEVEL_M,
            element.is_a("IfcCovering") or element.is_a("IfcSlab"),
        )
        if (is_raised and not is_built and box.size[2] > _THICKEST_RUG_M) or ignores(element):
            continue
        burns, material = surface_of(materials, element, box)
        if burns is None and (len(flat) == 1 or materials.burning(element) == "non_combustible"):
            continue
        mesh = scene.mesh(element, openings=True)
        if mesh and not (is_raised and mitred(mesh.footprint, -_NARROWEST_M / 2).is_empty):  # A skirting.
            yield Cover(element, mesh.footprint, float(box.high[2]), burns, material)


def _lying_on(cover: Cover, hard: list[Cover]) -> shapely.Geometry:
    """The part of it that hides what does not burn."""
    under = shapely.union_all([c.plan for c in hard if c.top <= cover.top - _FLUSH_M])
    return _uncovered(cover, hard).intersection(under)


def _uncovered(cover: Cover, hard: list[Cover]) -> shapely.Geometry:
    return cover.plan.difference(shapely.union_all([c.plan for c in hard if c.top > cover.top - _FLUSH_M]))


def _reach(hull: shapely.Geometry, bare: shapely.Geometry, walls: list[shapely.Geometry]) -> dict[str, float]:
    """The least for any face that may be the front: each that has a wall behind it, or with none, all."""
    centre, corners = centre_of(hull), shapely.get_coordinates(shapely.oriented_envelope(hull))
    axes = [unit(corners[1] - corners[0])]
    towards = [shapely.get_coordinates(shapely.shortest_line(hull.centroid, wall)) for wall in walls]
    if hull.area < 0.9 * shapely.oriented_envelope(hull).area and towards:  # A round one has no faces.
        axes = [unit(min((b - a for a, b in towards), key=np.linalg.norm))]
    axes += [np.array((-axes[0][1], axes[0][0]))]
    ways = [sign * axis for axis in axes for sign in (1, -1)]
    near = [
        unit(b - a) for (a, b), wall in zip(towards, walls, strict=True) if wall.distance(hull) <= _BACKED_M
    ]
    fronts = [way for way in ways if any(way @ direction < -0.7 for direction in near)]
    fronts = [way for way in fronts if not any(way @ direction > 0.7 for direction in near)] or ways
    found = [_towards(front, centre, hull, bare) for front in fronts]
    return {"front": min(front for front, _ in found), "side": min(side for _, side in found)}


def _towards(
    front: Array, centre: Array, hull: shapely.Geometry, bare: shapely.Geometry
) -> tuple[float, float]:
    axes = np.array(((front[1], -front[0]), front))
    body, floor = (shapely.transform(one, lambda points: (points - centre) @ axes.T) for one in (hull, bare))
    x0, y0, x1, y1 = body.bounds

    def within(*bounds: float) -> shapely.Geometry:
        return floor.intersection(mitred(shapely.box(*bounds), -1e-4))

    ahead = within(x0, y1, x1, y1 + _AROUND_M)
    reach = _AROUND_M if ahead.is_empty else ahead.bounds[1] - y1
    beside = within(x0 - _AROUND_M, y0, x1 + _AROUND_M, y1 + min(reach, _ENOUGH_MM["front"] / 1000))
    return reach, _AROUND_M if beside.is_empty else float(
        beside.distance(shapely.box(x0, y0, x1, y1 + reach))
    )
