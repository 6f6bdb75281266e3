"""Openings, loads and parts. `flues` gives the figures that the expected values are worked out from."""

import pytest

from bim_plugin.ifc.geometry.meshing import Mesher
from bim_plugin.plans.lists import as_json, schedules_of
from tests.bim_plugin.ifc.variants import turned
from tests.bim_plugin.plans.flues import HOSTILE, on_the_facade, read, released


@pytest.fixture(scope="module")
def facade():
    return as_json(read(on_the_facade()))


def test_the_file_of_an_earlier_release_gives_openings_and_nothing_else():
    found = schedules_of(read(released()))
    rows = [(o.number, o.hosts[0].name, o.storey, o.size, o.slope_deg) for o in found.openings]
    assert rows == [
        (1, "Ceiling", "Ground floor", "310 × 310", 90),
        (2, "North roof", "Loft", "310 × 310", 90),
    ]
    assert (found.openings[0].centre, found.openings[0].depth_mm) == ((5, 4.6, 2.7), 220)
    assert [table.title.text() for table in found.tables()] == ["Openings"]


def test_an_opening_in_a_wall_has_its_own_size_however_the_house_is_turned(facade):
    (plain,), (other,) = (
        facade["openings"],
        schedules_of(read([turned(f, 31) for f in on_the_facade()])).openings,
    )
    assert (plain["hosts"][0]["name"], plain["storey"], plain["slope_deg"]) == (
        "East wall",
        "Ground floor",
        0,
    )
    assert (plain["centre"], plain["above_floor_m"]) == ((9.825, 5, 1.8), 1.8)
    assert (other.width_mm, other.height_mm, other.depth_mm) == (500, 600, 370)


def test_the_floor_bears_the_appliance_with_what_rests_on_it(facade):
    loads = {load["part"]: load for load in facade["loads"]}
    stove = loads["appliance"]
    assert (stove["host"]["name"], stove["storey"], stove["carried_kg"]) == ("Floor", "Ground floor", 4 + 6)
    # 160 kg × 9.81 m/s² on 0.5 m × 0.4 m
    assert (stove["force_kn"], stove["area_m2"], stove["pressure_kn_m2"]) == (1.57, 0.2, 7.8)
    assert (loads["hearth"]["area_m2"], loads["hearth"]["pressure_kn_m2"]) == (0.99, 0.2)
    assert (loads["connector"]["rests_on"], loads["connector"]["weight_kg"]) == ("appliance", 10)
    chimney = loads["chimney"]
    assert (chimney["host"]["name"], chimney["force_kn"], chimney["area_m2"]) == ("East wall", 0.69, None)


def test_parts_are_summed_by_article_size_and_product(facade):
    assert [(p["article"], p["product"], p["quantity"], p["unit"]) for p in facade["parts"]] == [
        ("tube", "single_wall_steel", 0.55 + 1.125, "m"),
        ("knee", "", 1, "piece"),
        ("tube", HOSTILE, 7, "m"),
    ]


@pytest.mark.parametrize("text", ["", "7", "[1,2,3,4,5]", '["a","","",NaN,"m"]', '["a","","",1,"ells"]'])
def test_a_supply_that_is_not_as_it_was_written_is_left_out(text):
    files = on_the_facade()
    entry = next(e for e in files[1].by_type("IfcPropertyListValue") if "knee" in e.ListValues[0][0])
    entry.ListValues = [files[1].createIfcText(text)]
    assert [part.article for part in schedules_of(read(files)).parts] == ["tube", "tube"]


def test_the_house_is_not_meshed(monkeypatch):
    flue, solids, meshed = read(on_the_facade()), Mesher.solids, []
    monkeypatch.setattr(
        Mesher, "solids", lambda self, e, *more: meshed.append(e.Name) or solids(self, e, *more)
    )
    schedules_of(flue)
    assert set(meshed) <= {"Wood stove", "Plate", "Bend"}
