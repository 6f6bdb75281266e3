"""What the tests of a design share. The sample's ridge is at y 4 and z 7.3, and its roof falls by 45°."""

from collections import Counter
from functools import cache

import ifcopenshell
import numpy as np
import shapely

from bim_plugin.design import propose
from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import check_building
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import INNER_WALL, OUTER_WALL, bare_house
from shared_core import Installation
from shared_core.case.paths import overlay_of

RIDGE = 7.3
BETWEEN_RAFTERS = (5.0, 4.6, 0.0)
GERMAN = {"site.rules": "de"}
SHEET = {
    "appliance.fuel": "wood",
    "appliance.modulating": False,
    "appliance.nominal.output_kw": 7,
    "appliance.nominal.mass_flow_g_s": "25 kg/h",
    "appliance.nominal.flue_gas_c": 290,
    "appliance.nominal.draught_min_pa": "10-12 Pa",
}


def house(*arguments, **options):
    return bare_house(Draft("House", *arguments, **{"altitude": 300, **options}))


plain_house = cache(house)
"""For tests that do not change it."""


def building(*files):
    return Building(files, [f"file-{n}.ifc" for n in range(len(files))])


def overlays(values):
    return [Installation(overlay_of(values))] if values else []


def designed(draft=None, at=BETWEEN_RAFTERS, values=None, **options):
    return propose(building((draft or plain_house()).file), overlays(values), at=at, **options)


def read_back(draft, proposal, values=None):
    """The one installation of the model with the flue's file, as that is written."""
    (checked,) = check_building(building(draft.file, written(proposal)), overlays(values))
    return checked.result


def figures(result):
    return [(check.identity, check.status, check.value, check.limit) for check in result.checks]


def said(proposal):
    return " ".join(sentence.text() for sentence in proposal.sentences)


def failed(result):
    return {check.id for check in result.checks if check.status == "fail"}


def points(proposal, kind):
    """The corners of its solids of one kind."""
    return np.vstack([solid.triangles.reshape(-1, 3) for solid in proposal.solids if solid.kind == kind])


def plan(proposal, kind):
    return shapely.multipoints(points(proposal, kind)[:, :2]).convex_hull


def height_m(proposal):
    return np.ptp(points(proposal, "chimney")[:, 2])


def items(result):
    return {item.id: item.status for item in result.checklist}


def named(draft, name):
    return next(element for element in draft.file.by_type("IfcElement") if element.Name == name)


def names(proposal):
    return Counter(element.Name for element in proposal.file.by_type("IfcElement"))


def written(proposal):
    return ifcopenshell.file.from_string(proposal.ifc.decode())


def door(draft, wall, name, plan, floor=0):
    draft.cut(wall, plan, floor, floor + 2.0)
    leaf = draft.prism("IfcDoor", name, plan, floor, floor + 2.0)
    hole = draft.file.by_type("IfcOpeningElement")[-1]
    draft.relate("IfcRelFillsElement", RelatingOpeningElement=hole, RelatedBuildingElement=leaf)
    return leaf


def furnish(draft, name, plan, height=0.8, floor=0):
    return draft.made_of(draft.prism("IfcFurniture", name, plan, floor, floor + height), "Oak")


def two_storeys(upstairs="Bedroom", spaces=True, schema="IFC4", world=None):
    """10 × 8 m under a flat roof at 5.7 m, with outer walls of 0.35 m and the upper floor at 2.8 m.

    On both floors a wall from x 4 to 4.15 parts a small room from a large one, with a door from y 1 to 2.
    """
    draft, outline = Draft("Two storeys", schema, altitude=300, world=world), rectangle(0, 0, 10, 8)
    draft.made_of(draft.prism("IfcSlab", "Floor", outline, -0.25, 0, predefined="BASESLAB"), "Concrete")
    for floor, rooms in ((0, ("WC", "Living room")), (2.8, ("Bath", upstairs))):
        if floor:
            draft.storey("Upper floor", floor)
            draft.made_of(
                draft.prism("IfcSlab", "Ceiling", outline, 2.6, 2.8, predefined="FLOOR"), "Concrete"
            )
        for n, side in enumerate(("South", "East", "North", "West")):
            wall = draft.wall(
                f"{side} wall", outline[n], outline[(n + 1) % 4], floor, floor + 2.6, OUTER_WALL, True
            )
            if side == "North":
                draft.cut(wall, rectangle(5, 7.65, 6.5, 8), floor + 0.9, floor + 2.2)
                draft.prism(
                    "IfcWindow", f"Window at {floor}", rectangle(5, 7.8, 6.5, 7.9), floor + 0.9, floor + 2.2
                )
        inner = draft.wall("Inner wall", (4.15, 0.35), (4.15, 7.65), floor, floor + 2.6, INNER_WALL, False)
        door(draft, inner, f"Door at {floor}", rectangle(4, 1, 4.15, 2), floor)
        for name, x0, x1 in zip(rooms, (0.35, 4.15), (4, 9.65), strict=True) if spaces else ():
            draft.prism("IfcSpace", name, rectangle(x0, 0.35, x1, 7.65), floor, floor + 2.6)
    draft.made_of(draft.prism("IfcSlab", "Roof", outline, 5.4, 5.7, predefined="ROOF"), "Concrete")
    draft.level = min(draft.file.by_type("IfcBuildingStorey"), key=lambda storey: storey.Elevation)
    return draft
