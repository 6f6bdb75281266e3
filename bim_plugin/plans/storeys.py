"""The storeys of the building in which a flue stands."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import ifcopenshell.util.element
import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.nearness import ranked
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.ground import storey_level
from bim_plugin.ifc.rooms.finding import Rooms
from bim_plugin.plans.flue import FINISH_M, Flue

_THICKEST_M = 1.0
_LOWEST_M = 1.5
"""Storeys that are closer together are one, such as a slab's top and its finish."""


class Storey(NamedTuple):
    name: str
    floor: float
    top: float
    """The next one's floor."""


def storeys_of(flue: Flue) -> list[Storey]:
    """From the lowest up. The appliance's floor always has one."""
    scene, floor = flue.scene, flue.floor_m
    levels = [
        (_floor_over(flue, z), storey)
        for storey in _in_its_building(flue)
        if (z := storey_level(scene, storey)) is not None
    ]
    levels.sort(key=lambda pair: (abs(pair[0] - floor) > FINISH_M, -_contents(scene, pair[1]), pair[0]))
    kept: dict[float, str] = {}
    if not levels or abs(levels[0][0] - floor) > FINISH_M:
        below = max(levels, key=lambda pair: (pair[0] < floor, -abs(pair[0] - floor)), default=None)
        kept[floor] = name_of_storey(below[1]) if below else ""
    for z, storey in levels:
        if all(abs(z - other) >= _LOWEST_M for other in kept):
            kept[z] = name_of_storey(storey)
    floors = sorted(kept)
    return [Storey(kept[z], z, top) for z, top in zip(floors, [*floors[1:], inf], strict=True)]


def storey_at(storeys: Sequence[Storey], z: float) -> Storey:
    return next(storey for storey in storeys if z < storey.top)


def _floor_over(flue: Flue, level: float) -> float:
    """Some models put a storey's level under its slab."""
    point = np.array((*flue.axis, level))
    slabs = Rooms(flue.scene).floors(Box(point, point).grown(0, 0, _THICKEST_M))
    tops = (float(box.high[2]) for _, box in slabs if box.plan.intersects(shapely.Point(flue.axis)))
    return max((top for top in tops if FINISH_M < top - level < _THICKEST_M), default=level)


def _in_its_building(flue: Flue) -> list[Entity]:
    """Of several buildings, that of the nearest floor or wall."""
    scene, foot = flue.scene, np.array((*flue.checked.extracted.route[0][:2], flue.floor_m))
    storeys = scene.all("IfcBuildingStorey")
    if len(scene.all("IfcBuilding")) < 2:
        return storeys
    near = scene.near(Box(foot, foot).grown(1), "IfcSlab", "IfcWall")
    nearest = ranked(near, lambda pair: pair[1].distance_to(foot))
    held = (ifcopenshell.util.element.get_container(element) for element, _ in nearest)
    home = next((_whole(storey) for storey in held if storey), None)
    return [storey for storey in storeys if _whole(storey) == home] or storeys


def _whole(storey: Entity) -> str | None:
    whole = ifcopenshell.util.element.get_aggregate(storey)
    return str(whole.GlobalId) if whole else None


def _contents(scene: Scene, storey: Entity) -> int:
    links = (link for twin in scene.twins(storey) for link in twin.ContainsElements or ())
    return sum(len(link.RelatedElements or ()) for link in links)


def name_of_storey(storey: Entity | None) -> str:
    return " ".join((storey.Name or storey.LongName or "").split())[:200] if storey else ""
