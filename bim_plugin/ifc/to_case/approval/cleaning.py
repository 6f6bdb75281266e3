"""The cleaning doors that a model draws at its chimney."""

from collections.abc import Sequence

import numpy as np

from bim_plugin.ifc.geometry.boxes import Box, order_of
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model import words
from bim_plugin.ifc.routing.finding import label
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.to_case.notes import Notes

_BESIDE_M = 0.35
_BELOW_M = 4.0
"""The lower door may be in the cellar."""
_CLASSES = (
    "IfcDoor",
    "IfcBuildingElementProxy",
    "IfcDiscreteAccessory",
    "IfcDistributionElement",
    "IfcPlate",
)


def note_cleaning_doors(scene: Scene, chimney: Sequence[Leg], notes: Notes) -> None:
    """A model that draws none says nothing of them."""
    if not chimney:
        return
    inlet, outlet = chimney[0].a, chimney[-1].b
    reach = _BESIDE_M + max((leg.jacket or leg).width for leg in chimney) / 2
    region = Box.around(np.array([end for leg in chimney for end in (leg.a, leg.b)])).grown(
        reach, _BELOW_M, 0
    )
    doors = []
    for element in sorted(scene.roughly_near(region, *_CLASSES), key=order_of):
        box = scene.box(element) if words.CLEANING_DOOR.search(label(element)) else None
        if box and box.gap(region) == 0:
            axis = min((leg.nearest(box.centre) for leg in chimney), key=box.gap_to)
            doors += [(float(box.centre[2]), element)] if np.hypot(*(axis - box.centre)[:2]) <= reach else []
    if not doors:
        return
    (low, lowest), (high, highest) = (pick(doors, key=lambda door: door[0]) for pick in (min, max))
    if low < inlet[2] + _BESIDE_M:
        notes.put("cleaning.lower", True, lowest, "name")
        notes.put("cleaning.lower_below_inlet_mm", round(1000 * (inlet[2] - low)), lowest, "geometry")
    if high >= inlet[2] + _BESIDE_M:
        notes.put("cleaning.upper_to_outlet_m", max(outlet[2] - high, 0), highest, "geometry")
