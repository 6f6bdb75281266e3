"""What a model shows for the checklist. The sample house's living room is 9.3 by 4.5 by 2.6 m."""

from pathlib import Path

import ifcopenshell.api.root
import pytest

from bim_plugin import read_models
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import CHIMNEY, INNER_WALL, OUTER_WALL, shell, stove_house
from shared_core import Installation, advise, check, read_overlays
from shared_core.case.paths import overlay_of, value_at
from shared_core.engine.advice import check_changed
from tests.bim_plugin.ifc.variants import turned
from tests.helpers import SAMPLES, sample
from tests.shared_core.methods.approval.installations import item

STEEL = [("Stainless steel", 0.001, 17.0), ("Mineral wool", 0.025, 0.05), ("Stainless steel", 0.001, 17.0)]
LIVING_ROOM = rectangle(0.35, 3.15, 9.65, 7.65)


@pytest.fixture
def read(tmp_path):
    def result(draft, changes=None, degrees=0, overlay=True):
        path = Path(tmp_path, "house.ifc")
        draft.write(path)
        if degrees:
            turned(draft.file, degrees, 1000, -2000).write(str(path))
        overlays = [*(read_overlays(SAMPLES / "house.overlay.toml") if overlay else ())]
        (found,) = read_models([path], [*overlays, Installation(overlay_of(changes or {}))])
        return check(found)

    return result


def house():
    return stove_house(Draft("House", altitude=420))


def named(draft, name):
    return next(product for product in draft.file.by_type("IfcProduct") if product.Name == name)


def remove(draft, *products):
    for product in products:
        ifcopenshell.api.root.remove_product(draft.file, product)
    return draft


def value(result, path):
    return value_at(result.case.as_data(), path)


def lay(draft, name, material, plan, top=0.0, kind="IfcCovering"):
    return draft.made_of(draft.prism(kind, name, plan, top - 0.008, top), material)


@pytest.mark.parametrize("degrees", [0, 31])
@pytest.mark.parametrize("has_spaces", [True, False])
def test_the_room_is_its_space_or_what_its_walls_enclose(read, has_spaces, degrees):
    draft = house() if has_spaces else remove(bare := house(), *bare.file.by_type("IfcSpace"))
    room = value(read(draft, degrees=degrees), "room")
    chimney = 0 if has_spaces else 0.36**2  # The sample's space is not cut out around it.
    assert (room["volume_m3"], room["window"]) == (pytest.approx((9.3 * 4.5 - chimney) * 2.6, abs=0.06), True)
    assert room.get("use") == ("living" if has_spaces else None)


def test_a_room_whose_walls_do_not_close_is_asked_for(read):
    draft = remove(bare := house(), *bare.file.by_type("IfcSpace"), named(bare, "East wall"))
    result = read(draft, {"site.rules": "de"})
    assert "room.volume_m3" in [question.path for question in result.further_questions["room_air"]]


@pytest.mark.parametrize("name", ["Garage", "Doppelgarage", "Treppenhaus", "Flur OG"])
def test_a_name_that_may_be_a_barred_room_is_asked_about(read, name):
    draft = house()
    named(draft, "Living room").Name = name
    result = read(draft, {"site.rules": "de"})
    assert (result.verdict, item(result, "room").status) == ("incomplete", "incomplete")
    assert name in result.questions[0].text.text()
    assert item(read(draft, {"site.rules": "de", "room.use": "living"}), "room").status == "pass"


@pytest.mark.parametrize(
    ("name", "y", "status"),
    [
        ("Dunstabzugshaube", 7, "incomplete"),
        ("Range hood 900", 7, "incomplete"),
        ("Dunstabzugshaube Umluft", 7, "not_checked"),
        ("Ceiling fan", 7, "not_checked"),
        ("Cooker hood", 1, "not_checked"),
    ],
)
def test_a_hood_counts_if_it_extracts_from_this_room(read, name, y, status):
    draft = house()
    draft.made_of(
        draft.prism("IfcBuildingElementProxy", name, rectangle(8, y, 8.9, y + 0.5), 1.6, 2.2), "Steel"
    )
    assert item(read(draft, {"site.rules": "de"}), "extractors").status == status


def test_an_open_kitchen_is_linked_and_its_hood_counts(read):
    draft = remove(bare := house(), named(bare, "Living room"))
    draft.prism("IfcSpace", "Wohnen", rectangle(0.35, 3.15, 7, 7.65), 0, 2.6)
    draft.prism("IfcSpace", "Küche", rectangle(7, 3.15, 9.65, 7.65), 0, 2.6)
    draft.prism("IfcFan", "K-17", rectangle(8, 7, 8.3, 7.3), 2.2, 2.5)
    room = value(read(draft), "room")
    assert (room["linked_volume_m3"], room["fans"]) == (pytest.approx(2.65 * 4.5 * 2.6, abs=0.1), ["K-17"])


def test_a_room_behind_a_door_is_offered_as_a_cure_and_not_counted(read):
    draft = house()
    draft.prism("IfcDoor", "Door", rectangle(7, 3.05, 7.9, 3.1), 0, 2)
    said = {"other_output_kw": 22, "air_opening_cm2": 0, "linked_volume_m3": 0}
    result = read(draft, {"site.rules": "de", "room": said})
    (advice,) = advise(result)
    assert [cure.change.message.text() for cure in advice.cures][1].endswith("to: Hall.")
    assert advice.cures[1].change.values == {
        "room.linked_volume_m3": pytest.approx(9.3 * 2.65 * 2.6, abs=0.1)
    }


@pytest.mark.parametrize(
    ("material", "burns"),
    [("Eichenparkett", True), ("Carpet tiles", True), ("Fliesen", False), ("Screed", None)],
)
def test_only_a_covering_tells_whether_the_floor_burns(read, material, burns):
    draft = house()
    lay(draft, "Floor finish", material, LIVING_ROOM)
    result = read(draft, {"site.rules": "de"})
    assert value(result, "room.floor_combustible") is burns
    assert item(result, "hearth").status == {True: "incomplete", False: "pass", None: "not_checked"}[burns]


@pytest.mark.parametrize("degrees", [0, 31])
@pytest.mark.parametrize(
    ("front", "side", "status"), [(0.5, 0.3, "pass"), (0.35, 0.3, "incomplete"), (0.6, 0.1, "incomplete")]
)
def test_a_plate_is_measured_from_the_stove_whose_back_is_to_the_wall(read, front, side, status, degrees):
    draft = house()
    lay(draft, "Floor finish", "Oak parquet", LIVING_ROOM, -0.008)
    lay(draft, "Plate", "Glass", rectangle(3.95 - side, 3.15, 4.45 + side, 3.9 + front), kind="IfcPlate")
    result = read(draft, {"site.rules": "de"}, degrees)
    assert [value(result, f"hearth.{way}_mm") for way in ("front", "side")] == [1000 * front, 1000 * side]
    assert item(result, "hearth").status == status


def test_a_rug_on_tiles_burns(read):
    draft = house()
    lay(draft, "Tiles", "Ceramic tiles", LIVING_ROOM)
    lay(draft, "Rug", "Wool carpet", rectangle(3, 4.1, 4.7, 6), 0.01, "IfcFurnishingElement")
    assert value(read(draft), "hearth.front_mm") == 200


def two_storeys(layers=STEEL, spaces=("Living room", "Bedroom")):
    """A stove under a flue that goes straight through the upper storey and a flat roof."""
    draft, plan = Draft("Two storeys", altitude=100), rectangle(0, 0, 8, 6)
    for number, level in enumerate((0, 2.8)):
        draft.storey(f"Level {number}", level)
        draft.made_of(draft.prism("IfcSlab", f"Floor {number}", plan, level - 0.2, level), "Concrete")
        for n in range(4):
            draft.wall("Wall", plan[n], plan[(n + 1) % 4], level, level + 2.6, OUTER_WALL, external=True)
        draft.wall("Partition", (6, 0.35), (6, 5.65), level, level + 2.6, INNER_WALL, external=False)
        draft.prism("IfcDoor", "Door", rectangle(5.9, 1, 5.95, 1.9), level, level + 2)
        if spaces:
            draft.prism("IfcSpace", spaces[number], rectangle(0.35, 0.35, 5.85, 5.65), level, level + 2.6)
    draft.made_of(draft.prism("IfcSlab", "Roof", plan, 5.4, 5.6, predefined="ROOF"), "Concrete")
    draft.prism("IfcSpaceHeater", "Wood stove", rectangle(2.75, 2.75, 3.25, 3.25), 0, 1.1)
    draft.made_of(draft.pipe("Flue", (3, 3, 1.1), (3, 3, 7.5), wall=sum(one[1] for one in layers)), layers)
    return draft


GERMAN = {"site.rules": "de", "flue.section_defaults.material": None}


@pytest.mark.parametrize(
    ("spaces", "status"),
    [
        (("Living room", "Bedroom"), "incomplete"),
        ((), "incomplete"),
        (("Living room", "Attic"), "not_applicable"),
    ],
)
def test_bare_steel_through_a_storey_that_is_lived_in_bars_a_pass(read, spaces, status):
    assert item(read(two_storeys(spaces=spaces), GERMAN), "fire_separation").status == status


@pytest.mark.parametrize(("rating", "status"), [(None, "not_checked"), ("F90", "pass"), ("EI 30", "fail")])
def test_the_rating_is_the_chimneys_property(read, rating, status):
    draft = two_storeys(CHIMNEY)
    draft.properties(named(draft, "Flue"), "Pset_ChimneyCommon", **{"FireRating": rating or "Fire Rating"})
    assert item(read(draft, GERMAN), "fire_separation").status == status


@pytest.mark.parametrize("flats", [("Flat 1", "Flat 1"), ("Wohnung A", "Wohnung B")])
def test_zones_tell_the_dwellings(read, flats):
    draft = two_storeys()
    for flat in set(flats):
        rooms = [
            named(draft, name)
            for name, own in zip(("Living room", "Bedroom"), flats, strict=True)
            if own == flat
        ]
        zone = draft.file.createIfcZone(ifcopenshell.guid.new(), Name=flat)
        draft.file.createIfcRelAssignsToGroup(
            ifcopenshell.guid.new(), RelatedObjects=rooms, RelatingGroup=zone
        )
    flue = value(read(draft), "flue")
    assert (flue["crosses_dwellings"], flue["crossed_rooms"]) == (flats[0] != flats[1], ["Bedroom"])


def test_cleaning_doors_and_an_alarm_are_measured(read):
    draft = house()
    for name, z in (("Putztür unten", 0.4), ("Cleaning door", 4.0)):
        draft.made_of(
            draft.prism("IfcDiscreteAccessory", name, rectangle(4.9, 4.68, 5.1, 4.7), z, z + 0.2), "Steel"
        )
    draft.prism("IfcSensor", "S1", rectangle(6.45, 3.5, 6.55, 3.6), 2.5, 2.6, predefined="COSENSOR")
    result = read(draft, {"site.rules": "de"})
    assert value(result, "cleaning") == {
        "lower": True,
        "lower_below_inlet_mm": 1300,
        "upper_to_outlet_m": 3.9,
    }
    assert (item(result, "cleaning").status, value(result, "room.co_alarm_distance_m")) == ("pass", 2)


def wall_terminal(x):
    """Through the south wall, whose window spans x 2 to 3.5 m and z 0.9 to 2.2 m."""
    draft = Draft("Terminal", altitude=100)
    shell(draft, south_room="Utility room")
    draft.prism("IfcBoiler", "Gas boiler", rectangle(x - 0.2, 0.35, x + 0.2, 0.7), 1, 1.8)
    ways = (((x, 0.55, 1.8), (x, 0.55, 2.1)), ((x, 0.55, 2.1), (x, -0.1, 2.12)))
    draft.system("Flue", [draft.made_of(draft.pipe("Flue", *way, 0.076), "Polypropylene") for way in ways])
    return draft


@pytest.mark.parametrize(("x", "status"), [(3.6, "fail"), (4.5, "pass"), (9.8, "incomplete")])
def test_a_wall_terminal_is_measured_to_windows_and_corners(read, x, status):
    said = {
        "site.rules": "england",
        "appliance": sample("condensing-boiler")["appliance"],
        "flue.pressure": "positive",
    }
    result = read(wall_terminal(x), said, overlay=False)
    checks = [check for check in result.checks if check.id.startswith("approval.outlet.")]
    assert min((check.status for check in checks), key=["fail", "incomplete", "pass"].index) == status
    assert value(result, "flue.outlet.above_ground_m") == 2.12


SOUND = {
    "site.air_proof": "volume", "room.air_opening_cm2": 60, "room.extractor": "none", "room.airtight": False,
    "room.floor_combustible": False, "room.co_alarm": True, "cleaning.lower": True, "cleaning.at_bends": True,
    "cleaning.lower_below_inlet_mm": 1400, "cleaning.swept_from_above": True, "flue.free_height_max_m": 1.5,
}  # fmt: skip


@pytest.mark.parametrize("rules", ["de", "england", "fr"])
def test_the_sample_house_is_answered_to_a_complete_list(read, rules):
    """England allows no level connector, so there it takes a cure too."""
    result = read(house(), {"site.rules": rules})
    while questions := result.all_questions:
        answers = {q.path: q.path.startswith("confirmed.") or SOUND[q.path] for q in questions}
        result = check_changed(result, answers)
    assert (result.complete, result.verdict) == (True, "fail" if rules == "england" else "pass")
    for advice in advise(result)[:1]:
        cured = check_changed(result, advice.cures[0].change.values)
        assert (cured.verdict, cured.case.flue.outlet.above_ridge_m) == (
            "pass",
            result.case.flue.outlet.above_ridge_m,
        )
