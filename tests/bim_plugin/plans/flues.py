"""Two flues in the sample house, whose figures are known from how they were made.

The house is 10 m by 8 m, with outer walls of 0.35 m and an inner one from y 3.0 to 3.15. Its ceiling lies
between 2.6 m and 2.8 m, and its roof is 7.3 m high at y 4 and falls by 45°.
"""

import json
from functools import cache
from itertools import pairwise

import ifcopenshell

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import check_building
from bim_plugin.plans.drawings import plans_of
from bim_plugin.plans.flue import flue_of
from sample_models.draft import Draft, frame, rectangle
from sample_models.write_houses import bare_house
from shared_core import Installation
from tests.helpers import ROOT

RELEASED = [ROOT / "tests/fixtures/release_1_1" / name for name in ("house-no-flue.ifc", "flue.ifc")]
"""A stove of 500 by 450 mm at x 5, y 4.6, a chimney from 2.1 m to 7.85 m, and two openings of 310 mm."""
PROPOSED = Installation({"flue": {"proposed": True}, "appliance": {"typical": "wood_stove"}})
HOSTILE = '=HYPERLINK("x"); 100%%c ^J'


def released():
    return [ifcopenshell.open(path) for path in RELEASED]


def on_the_facade():
    """A stove 0.3 m from the east wall, and a chimney at x 10.5, y 5 on a bracket, entered at 1.8 m."""
    house = bare_house(Draft("House", altitude=300))
    house.prism("IfcFurniture", "Table", rectangle(5, 5, 6.2, 5.8), 0, 0.75)
    house.prism("IfcDoor", "Door", rectangle(7, 3.05, 7.9, 3.1), 0, 2)
    walls = {wall.Name: wall for wall in house.file.by_type("IfcWall")}
    house.cut(walls["Inner wall"], rectangle(7, 2.9, 7.9, 3.2), 0, 2)
    for step in range(4):
        house.prism(
            "IfcStair", "Step", rectangle(1 + step / 4, 0.4, 1.25 + step / 4, 1.4), 0, 0.2 * step + 0.2
        )
    draft, steel = Draft("Flue"), [("Steel", 0.002, 50.0)]

    def part(kind, element, supplies=(), **values):
        draft.properties(element, "FlueCheck_Proposal", Flue="one", Part=kind, **values)
        listed = {"Supplies": [json.dumps(supply) for supply in supplies]}
        for name, texts in (listed | {"Through": hosts.get(kind)}).items():
            if texts:
                pset = element.IsDefinedBy[-1].RelatingPropertyDefinition
                entry = draft.file.createIfcPropertyListValue(
                    name, None, list(map(draft.file.createIfcText, texts))
                )
                pset.HasProperties = [*pset.HasProperties, entry]
        return element

    def box(kind, name, width, depth, height, place):
        outline = rectangle(-width / 2, -depth / 2, width / 2, depth / 2)
        return draft.element(kind, name, [draft.extrusion(draft.profile(outline), height)], place)

    def pipe(metres):
        return [["tube", "Ø 150 mm", "single_wall_steel", metres, "m"]]

    hosts = {"opening": [walls["East wall"].GlobalId]}
    stove = box("IfcSpaceHeater", "Wood stove", 0.5, 0.4, 1.1, frame((9.15, 5, 0), x=(0, -1, 0)))
    rising = draft.pipe("Connector", (9.15, 5, 1.1), (9.15, 5, 1.65), ports=True)
    bend = draft.bend("Bend", (9.15, 5, 1.65), (0, 0, 1), (1, 0, 0), 0.15, ports=True)
    level = draft.pipe("Connector", (9.3, 5, 1.8), (10.425, 5, 1.8), ports=True)
    chimney = draft.pipe("Chimney", (10.5, 5, 1.4), (10.5, 5, 8.4), wall=0.026, kind="IfcChimney")
    for element in (rising, bend, level, chimney):
        draft.made_of(element, steel)
    proxy = "IfcBuildingElementProxy"
    members = [
        part("appliance", stove, Weight=150.0, RestsOn="floor"),
        part("connector", rising, pipe(0.55), Weight=4.0, RestsOn="appliance"),
        part("bend", bend, [["knee", "90°", "", 1, "piece"]]),
        part("connector", level, pipe(1.125), Weight=6.0, RestsOn="appliance"),
        part("chimney", chimney, [["tube", "Ø 150 mm", HOSTILE, 7, "m"]], Weight=70.0, RestsOn="wall"),
    ]
    part(
        "hearth",
        draft.prism(proxy, "Plate", rectangle(8.45, 4.45, 9.35, 5.55), 0, 0.002),
        Weight=20.0,
        RestsOn="floor",
    )
    part("bracket", draft.prism(proxy, "Console", rectangle(10, 4.85, 10.65, 5.15), 1.35, 1.4))
    part("opening", box(proxy, "Void", 0.5, 0.6, 0.37, frame((9.64, 5, 1.8), (1, 0, 0), (0, 1, 0))))
    draft.system("Flue", members).ObjectType = "Proposed flue"
    return [house.file, draft.file]


def read(files):
    building = Building(files, [f"file-{n}.ifc" for n in range(len(files))])
    (checked,) = check_building(building, [PROPOSED])
    return flue_of(Scene(building), checked)


@cache
def drawn(files):
    return plans_of(read(files()))


def lengths(view):
    """Each chain's axis and its figures, in mm."""
    places = [(chain.axis, sorted(point[chain.axis] for point in chain.points)) for chain in view.chains]
    return [(axis, [round(1000 * (b - a)) for a, b in pairwise(at)]) for axis, at in places]
