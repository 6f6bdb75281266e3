"""Small models for the tests to read."""

from bim_plugin.ifc.model.building import Building
from bim_plugin.ifc.to_case.extraction import extract
from sample_models.draft import Draft, rectangle
from shared_core import Installation, check, read_overlays
from tests.helpers import SAMPLES

UP, EAST = (0, 0, 1), (1, 0, 0)


def building_of(*drafts):
    return Building([draft.file for draft in drafts], [f"model-{n}.ifc" for n in range(len(drafts))])


def installations(draft, *picked):
    picks = [Installation({"elements": [element.GlobalId for element in picked]})] if picked else []
    return [entry.installation for entry in extract(building_of(draft), picks)]


def only(draft, *picked):
    (installation,) = installations(draft, *picked)
    return installation


def new(schema="IFC4", unit="MILLI", altitude=300):
    return Draft("Test", schema, unit, altitude)


def stove(draft, x=0.0, y=0.0, name="Stove", kind="IfcBuildingElementProxy"):
    """Half a metre square and 1 m high."""
    return draft.prism(kind, name, rectangle(x - 0.25, y - 0.25, x + 0.25, y + 0.25), 0, 1)


def stack(draft, *holes, name="Stack", kind="IfcChimney", plan=(1, -0.25, 1.5, 0.25), top=7):
    return draft.prism(kind, name, rectangle(*plan), 0, top, holes)


def column(installation, key, part="chimney"):
    return [section.get(key) for section in installation.data["flue"].get(part, ())]


def with_data_sheet(installation):
    """The result with a data sheet, walls for the flue and no wind, which no model gives."""
    (sheet,) = read_overlays(SAMPLES / "house.overlay.toml")
    wall = {"construction": "twin_wall_steel"}
    rest = {
        "site": {"wind_pressure_pa": 0},
        "flue": {"connector_defaults": wall, "section_defaults": wall},
    }
    return check(installation.overlaid(sheet).overlaid(Installation(rest)))


def doubts(installation):
    return {warning.key.removeprefix("model.") for warning in installation.warnings}
