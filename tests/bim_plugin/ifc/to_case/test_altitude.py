"""The altitude against its unit and the building's placement."""

import pytest

from sample_models.draft import Draft, frame
from shared_core import Installation
from tests.bim_plugin.ifc.models import doubts, only, stove


def read(site=None, z=0, unit="MILLI", mapped=None, map_unit=None, north=5_400_000.0):
    """`site` and `mapped` are the figures as the file has them."""
    draft = Draft("Test", unit=unit, world=frame((0, 0, z)))
    draft.site.RefElevation, file = site, draft.file
    stove(draft)
    metre = file.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE")
    if isinstance(map_unit, tuple):
        factor = file.createIfcMeasureWithUnit(file.createIfcRatioMeasure(map_unit[1]), metre)
        exponents = file.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0)
        map_unit = file.createIfcConversionBasedUnit(exponents, "LENGTHUNIT", map_unit[0], factor)
    if mapped is not None:
        crs = file.createIfcProjectedCRS("Grid", MapUnit=metre if map_unit == "m" else map_unit)
        file.createIfcMapConversion(
            file.by_type("IfcGeometricRepresentationContext")[0], crs, 0.0, north, mapped
        )
    return only(draft)


@pytest.mark.parametrize(
    ("model", "example"),
    [
        ({"site": 640.0}, 640),
        ({"site": 640.0, "unit": "CENTI"}, 640),
        ({"mapped": 640.0}, 640),
        ({"mapped": 640.0, "map_unit": ("Metre", 0.3048)}, 640),
        ({"mapped": 640.0, "map_unit": ("US survey foot", 1.0)}, 640),
        ({"site": 120_000.0, "z": 640}, 640),
    ],
)
def test_an_altitude_with_two_readings_is_asked_for(model, example):
    found = read(**model)
    assert [(question.path, question.example) for question in found.questions] == [
        ("site.altitude_m", example)
    ]
    assert not found.overlaid(Installation({"site": {"altitude_m": example}})).questions


@pytest.mark.parametrize(
    ("model", "altitude"),
    [
        ({"site": 3500.0}, 3.5),
        ({"site": 640.0, "mapped": 640.0, "map_unit": "m"}, 640),
        ({"mapped": 1500.0, "north": 5.4e9}, 1.5),
        ({"mapped": 1000.0, "map_unit": ("foot", 0.3048)}, 304.8),
        ({"site": 640_000.0, "z": 640}, 640),
        ({"site": 640_000.0, "z": 100}, 640),
        ({"mapped": 600.0, "map_unit": "m", "z": 40}, 640),
        ({"mapped": 640.0, "map_unit": "m", "z": 640}, 640),
    ],
)
def test_a_sound_altitude_raises_no_doubt(model, altitude):
    found = read(**model)
    assert (found.data["site"]["altitude_m"], found.questions, doubts(found)) == (altitude, (), set())
    assert "assumed" not in found.data["site"]


@pytest.mark.parametrize("site", [None, 0.0])
def test_without_an_altitude_the_placement_is_an_estimate_of_it(site):
    found = read(site, z=640).data["site"]
    assert (found["altitude_m"], found["assumed"]) == (640, ["altitude_m"])


@pytest.mark.parametrize(
    ("country", "place", "is_asked"),
    [
        ("Nederland", None, False),
        (None, (53, 9), False),
        ("Germany", (48, 11), True),
        ("Austria", (53, 9), True),
    ],
)
def test_a_metre_above_the_sea_is_believed_in_the_lowlands(country, place, is_asked):
    stove(draft := Draft("Test", altitude=1.4))
    draft.building.BuildingAddress = draft.file.createIfcPostalAddress(Country=country)
    if place:
        draft.site.RefLatitude, draft.site.RefLongitude = ((degrees, 30, 0) for degrees in place)
    assert bool(only(draft).questions) == is_asked
