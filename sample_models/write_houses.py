"""Write the sample houses: `python -m sample_models.write_houses [FOLDER]`.

All their figures are invented.
"""

import sys
from pathlib import Path

from sample_models.draft import Draft, frame, rectangle

LENGTH, WIDTH, EAVES = 10.0, 8.0, 3.0
RIDGE = EAVES + WIDTH / 2
"""The underside of a roof of 45°, whose ridge runs along x."""
ROOF_DEPTH = 0.3
"""Measured vertically."""
OUTER_WALL = [
    ("Render", 0.02, 0.87),
    ("Mineral wool", 0.14, 0.035),
    ("Sand-lime brick", 0.175, 0.99),
    ("Lime plaster", 0.015, 0.7),
]
INNER_WALL = [("Gypsum plaster", 0.015, 0.51), ("Sand-lime brick", 0.12, 0.99), ("Lime plaster", 0.015, 0.7)]
ROOF = [("Roof tiles", 0.03, 1.0), ("Timber rafters with mineral wool", 0.182, 0.045)]
CHIMNEY = [("Ceramic liner", 0.015, 1.1), ("Mineral wool", 0.04, 0.065), ("Lightweight concrete", 0.05, 0.5)]
UP, EAST, NORTH = (0, 0, 1), (1, 0, 0), (0, 1, 0)


def shell(draft, flue_at=(0, 0), hole=0, south_room="Hall", north_room="Living room"):
    """A bungalow under an unheated loft. Ceiling and roof have a square `hole` around the flue."""
    x, y = flue_at
    around_flue = rectangle(x - hole / 2, y - hole / 2, x + hole / 2, y + hole / 2)
    plan = rectangle(0, 0, LENGTH, WIDTH)
    draft.building.BuildingAddress = draft.file.createIfcPostalAddress(
        AddressLines=["1 Example Road"], Town="Exampletown"
    )
    draft.made_of(draft.prism("IfcSlab", "Floor", plan, -0.25, 0, predefined="BASESLAB"), "Concrete")
    walls = {
        side: draft.wall(f"{side} wall", plan[n], plan[(n + 1) % 4], 0, 2.6, OUTER_WALL, external=True)
        for n, side in enumerate(("South", "East", "North", "West"))
    }
    draft.wall("Inner wall", (0.35, 3), (LENGTH - 0.35, 3), 0, 2.6, INNER_WALL, external=False)
    for side, y0 in (("South", 0), ("North", WIDTH - 0.35)):
        draft.cut(walls[side], rectangle(2, y0, 3.5, y0 + 0.35), 0.9, 2.2)
        draft.prism("IfcWindow", f"{side} window", rectangle(2, y0 + 0.1, 3.5, y0 + 0.2), 0.9, 2.2)
    for name, y0, y1 in ((south_room, 0.35, 3), (north_room, 3.15, WIDTH - 0.35)):
        _heat(draft, draft.prism("IfcSpace", name, rectangle(0.35, y0, LENGTH - 0.35, y1), 0, 2.6), 20)
    ceiling = draft.made_of(draft.prism("IfcSlab", "Ceiling", plan, 2.6, 2.8, predefined="FLOOR"), "Concrete")
    if hole:
        draft.cut(ceiling, around_flue, 2.5, 2.9)

    draft.storey("Loft", 2.8)
    gable = [(0, 2.8), (WIDTH, 2.8), (WIDTH, EAVES), (WIDTH / 2, RIDGE), (0, EAVES)]
    for name, x0 in (("West gable", 0), ("East gable", LENGTH - 0.35)):
        draft.made_of(draft.across("IfcWall", name, gable, x0, x0 + 0.35), "Sand-lime brick")
    _heat(draft, draft.across("IfcSpace", "Loft", gable, 0.35, LENGTH - 0.35), 0)
    for side, edge in (("South", -0.4), ("North", WIDTH + 0.4)):
        low, high = (edge, EAVES - 0.4), (WIDTH / 2, RIDGE)
        section = [low, high, (high[0], high[1] + ROOF_DEPTH), (low[0], low[1] + ROOF_DEPTH)]
        slope = draft.made_of(draft.across("IfcSlab", f"{side} roof", section, -0.3, 10.3, "ROOF"), ROOF)
        if hole and (y > WIDTH / 2) == (side == "North"):
            draft.cut(slope, around_flue, EAVES, RIDGE + 1)
    draft.level = min(draft.file.by_type("IfcBuildingStorey"), key=lambda storey: storey.Elevation)


def _heat(draft, space, celsius):
    name = "Pset_SpaceThermalRequirements" if draft.file.schema != "IFC4X3" else "Pset_SpaceHVACDesign"
    key = "SpaceTemperatureMin" if draft.file.schema != "IFC4X3" else "TemperatureMin"
    kelvin = draft.file.createIfcThermodynamicTemperatureMeasure(celsius + 273.15)
    draft.properties(space, name, **{key: kelvin})


def stove_house(draft, flue_at=(5.0, 4.5), top=8.0):
    """A wood stove whose connector turns twice and enters a three-layer chimney 1.8 m above the floor."""
    x, y = flue_at
    shell(draft, flue_at, hole=0.5)
    stove = draft.prism("IfcSpaceHeater", "Wood stove", rectangle(3.95, 3.4, 4.45, 3.9), 0, 1.1)
    stove.PredefinedType, stove.ObjectType = "USERDEFINED", "Stove"
    draft.properties(stove, "Pset_SpaceHeaterTypeCommon", OutputCapacity=8000.0)
    connector = [
        draft.pipe("Connector, rising", (4.2, 3.65, 1.1), (4.2, 3.65, 1.65), ports=True),
        draft.bend("Connector, first bend", (4.2, 3.65, 1.65), UP, EAST, 0.15, ports=True),
        draft.pipe("Connector, along the wall", (4.35, 3.65, 1.8), (x - 0.15, 3.65, 1.8), ports=True),
        draft.bend("Connector, second bend", (x - 0.15, 3.65, 1.8), EAST, NORTH, 0.15, ports=True),
        draft.pipe("Connector, into the chimney", (x, 3.8, 1.8), (x, y - 0.075, 1.8), ports=True),
    ]
    for part in connector:
        draft.made_of(part, [("Steel", 0.002, 50.0)])
    block = draft.profile(rectangle(-0.18, -0.18, 0.18, 0.18), (0, 0, 0.15))
    chimney = draft.element("IfcChimney", "Chimney", [draft.extrusion(block, top)], frame((x, y, 0)))
    draft.made_of(chimney, CHIMNEY)
    draft.system("Flue of the wood stove", [*connector, chimney])
    return draft


def boiler_house(draft):
    """A wall-hung condensing boiler with a concentric 80/125 flue straight up through the roof."""
    x, y = 8.0, 2.8
    shell(draft, (x, y), hole=0.25, south_room="Utility room")
    boiler = draft.prism(
        "IfcBoiler", "Gas condensing boiler", rectangle(7.78, 2.62, 8.22, 3), 1.2, 2, (), "WATER"
    )
    draft.properties(boiler, "Pset_BoilerTypeCommon", EnergySource="NATURALGAS")
    ducts = []
    for name, bore, layer in (
        ("Flue pipe", 0.076, ("Polypropylene", 0.002, 0.22)),
        ("Combustion air pipe", 0.123, ("Steel", 0.001, 50.0)),
    ):
        ducts.append(draft.made_of(draft.pipe(name, (x, y, 2), (x, y, 7.8), bore, layer[1]), [layer]))
    draft.system("Concentric flue 80/125", ducts)
    return draft


def bare_house(draft):
    """No flue yet. Its rafters, of 80 mm, are 0.8 m apart from x 0.6 m on, and it has a rooflight."""
    shell(draft)
    draft.building.BuildingAddress.Country = "Germany"
    ground, draft.level = draft.level, max(draft.file.by_type("IfcBuildingStorey"), key=lambda s: s.Elevation)
    for side, edge in (("South", 0.0), ("North", WIDTH)):
        section = [(edge, EAVES - 0.2), (WIDTH / 2, RIDGE - 0.2), (WIDTH / 2, RIDGE), (edge, EAVES)]
        for number in range(12):
            x = 0.6 + 0.8 * number
            rafter = draft.across(
                "IfcMember", f"{side} rafter {number + 1}", section, x - 0.04, x + 0.04, "RAFTER"
            )
            draft.made_of(rafter, "Spruce")
    pane = [
        (y, EAVES + ROOF_DEPTH + y + dz) for y, dz in ((1.6, -0.1), (2.4, -0.1), (2.4, 0.08), (1.6, 0.08))
    ]
    draft.across("IfcWindow", "Rooflight", pane, 7.06, 7.74, "SKYLIGHT")
    draft.level = ground
    return draft


HOUSES = {
    "house.ifc": lambda: stove_house(Draft("Sample house", "IFC4", "MILLI", 420)),
    "house-ifc2x3.ifc": lambda: boiler_house(Draft("Sample house with a boiler", "IFC2X3", "MILLI", 150)),
    # The chimney stands far down the slope and ends below the ridge, where the wind presses on it.
    "house-ifc4x3.ifc": lambda: stove_house(
        Draft("Sample house with a short chimney", "IFC4X3", None, 900), flue_at=(5.0, 6.2), top=6.0
    ),
}


def write_houses(folder):
    for name, house in HOUSES.items():
        house().write(Path(folder, name))
    bare_house(Draft("Sample house with no flue", "IFC4", "MILLI", 420)).write(
        Path(folder, "house-no-flue.ifc")
    )


if __name__ == "__main__":
    write_houses(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parent)
