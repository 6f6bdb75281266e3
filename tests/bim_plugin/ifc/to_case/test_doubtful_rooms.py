"""What a model leaves in doubt about rooms, floors, storeys and terminals is never read as safe."""

import pytest

from bim_plugin.ifc.model.ratings import minutes_in
from sample_models.draft import rectangle
from sample_models.write_houses import INNER_WALL
from tests.bim_plugin.ifc.to_case import test_approval
from tests.bim_plugin.ifc.to_case.test_approval import (
    GERMAN,
    LIVING_ROOM,
    house,
    lay,
    named,
    remove,
    two_storeys,
    value,
    wall_terminal,
)
from tests.helpers import sample
from tests.shared_core.methods.approval.installations import item

read = test_approval.read
BRIDGES, BURNS = "flue.bridges_storeys", "room.floor_combustible"
TILED = [("Porcelain tiles", 0.02, 1.0), ("Concrete", 0.23, 2.1)]


@pytest.mark.parametrize(
    ("name", "bridges"),
    [
        ("Loft room", True),
        ("Büro mit Dachterrasse", True),
        ("Terrace bedroom", True),
        ("Küche mit Luftraum", True),
        ("Attic gym", None),
        ("Slaapzolder", None),
        ("Balcony suite", None),
        ("Cold loft space 2", False),
        ("Installationsschacht", False),
    ],
)
def test_only_a_name_that_says_nothing_more_rules_out_a_storey(read, name, bridges):
    assert value(read(two_storeys(spaces=("Lounge", name))), BRIDGES) is bridges


def test_a_proxy_is_a_floor(read):
    draft = remove(bare := two_storeys(spaces=()), named(bare, "Floor 1"))
    draft.prism("IfcBuildingElementProxy", "P-1", rectangle(0, 0, 8, 6), 2.6, 2.8)
    result = read(draft)
    assert (value(result, BRIDGES), value(result, "room.volume_m3")) == (True, 75.8)


def test_a_floor_beside_the_flue_leaves_the_storeys_unknown(read):
    draft = remove(bare := two_storeys(spaces=()), named(bare, "Floor 1"))
    assert value(read(draft), BRIDGES) is False
    draft.prism("IfcSlab", "Landing", rectangle(3.6, 0.35, 5.8, 2), 2.6, 2.8)
    assert value(read(draft), BRIDGES) is None


def test_a_space_ends_under_the_floor_that_it_is_drawn_through(read):
    draft = remove(bare := two_storeys(), named(bare, "Living room"))
    draft.prism("IfcSpace", "Lounge", rectangle(0.35, 0.35, 5.85, 5.65), 0, 4.8)
    result = read(draft)
    assert (value(result, "flue.crossed_rooms"), value(result, "room.volume_m3")) == (["Bedroom"], 75.8)


def shafted(low, high, kind="IfcChimney"):
    draft, outer, inner = two_storeys(), rectangle(2.7, 2.7, 3.3, 3.3), rectangle(2.76, 2.76, 3.24, 3.24)
    shaft = draft.made_of(draft.prism(kind, "Shaft", outer, low, high, [inner]), "Calcium silicate")
    draft.properties(shaft, "Pset_ChimneyCommon", FireRating="EI 90")
    return draft


@pytest.mark.parametrize("kind", ["IfcChimney", "IfcWall"])
@pytest.mark.parametrize(
    ("low", "high", "status"),
    [(2.6, 5.6, "pass"), (2.8, 5.4, "pass"), (3.3, 5.6, "incomplete"), (2.6, 5, "incomplete")],
)
def test_a_shaft_is_rated_only_if_it_encloses_the_whole_storey(read, low, high, status, kind):
    draft = shafted(low, high, kind)
    result = read(draft, GERMAN)
    assert item(result, "fire_separation").status == status
    answers = {question.path: 0 for question in result.questions if "resistance" in question.path}
    assert item(read(draft, GERMAN | answers), "fire_separation").status == ("fail" if answers else "pass")


@pytest.mark.parametrize("degrees", [0, 31])
@pytest.mark.parametrize(
    ("ratings", "minutes"),
    [
        (("F90",) * 4, 90),
        (("F90", "F30", "F90", "F90"), 30),
        (("F90",) * 3, None),
        (("F90",) * 3 + ("-",), None),
    ],
)
def test_walls_that_close_a_shaft_give_their_least_rating(read, ratings, minutes, degrees):
    draft, plan = two_storeys(), rectangle(2.6, 2.6, 3.4, 3.4)
    for n, rating in enumerate(ratings):
        wall = draft.wall("Casing", plan[n], plan[(n + 1) % 4], 2.8, 5.4, [("Brick", 0.1, 0.8)])
        draft.properties(wall, "Pset_WallCommon", FireRating=rating)
    assert value(read(draft, degrees=degrees), "flue.fire_resistance_min") == minutes


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("F 90-AB nach DIN 4102", 90), ("EI₂ 30-C", 30), ("REI-M 120", 120), ("60 minutes", 60),
        ("R 90, EI 30", 30), ("hochfeuerhemmend", 60), ("120/90/60", 60), ("A1, 240 mm", None),
        ("not EI 60", None), ("F90?", None),
        ("E 60 min", None), ("T120 H1 W2 O20", None), ("60/60/-", None),
    ],
)  # fmt: skip
def test_a_number_is_minutes_only_with_a_class_or_a_unit(text, minutes):
    assert minutes_in(text) == minutes


@pytest.mark.parametrize(
    ("material", "burns"),
    [
        ("Bamboo tiles", True),
        ("Marble white maple", True),
        ("Marmoleum tiles", None),
        ("Bodenfliesen", False),
    ],
)
def test_a_word_for_tiles_or_stone_does_not_outweigh_the_others(read, material, burns):
    draft = house()
    lay(draft, "Tiles", material, LIVING_ROOM)
    assert value(read(draft), BURNS) is burns


def floored(layers):
    draft = remove(bare := house(), named(bare, "Floor"))
    draft.made_of(draft.prism("IfcSlab", "Floor", rectangle(0, 0, 10, 8), -0.25, 0), layers)
    return draft


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("top", "bottom", "burns"),
    [
        ("Beech", "Concrete", True),
        ("Larch", "Ceiling tiles", True),
        ("Walnut", "Limestone gravel", True),
        ("Slate", "PVC membrane", False),
        ("Ceramic tiles", "XPS", False),
        ("Product 7", "Stone", None),
        ("Screed", "EPS insulation", None),
    ],
)
def test_a_slab_is_judged_by_the_layer_that_can_be_its_top(read, top, bottom, burns, order):
    layers = [(top, 0.02, 1.0), ("Concrete", 0.21, 2.1), (bottom, 0.02, 1.0)]
    assert value(read(floored(layers[::order])), BURNS) is burns


@pytest.mark.parametrize(
    ("material", "plan", "top", "burns"),
    [
        ("Ash parquet", LIVING_ROOM, 0.12, True),
        ("Product 7", LIVING_ROOM, 0.02, None),
        ("Pine", rectangle(0.35, 3.15, 9.65, 3.17), 0.08, False),
    ],
)
def test_what_lies_on_tiles_is_the_floor_but_a_skirting_is_not(read, material, plan, top, burns):
    draft = floored(TILED)
    draft.made_of(draft.prism("IfcCovering", "Finish", plan, 0, top), material)
    assert value(read(draft), BURNS) is burns


def test_a_spaces_finish_of_wood_burns_whatever_the_slab_says(read):
    draft = floored(TILED)
    draft.properties(named(draft, "Living room"), "Pset_SpaceCoveringRequirements", FloorCovering="Buche")
    assert item(read(draft, {"site.rules": "de"}), "hearth").status == "incomplete"


@pytest.mark.parametrize(
    ("kind", "name", "status"),
    [
        ("IfcBuildingElementProxy", "Kellerfenster", "fail"),
        ("IfcAirTerminal", "Wall vent", "fail"),
        ("IfcCurtainWall", "CW-2", "fail"),
        (None, None, "fail"),
        ("IfcBuildingElementProxy", "Object 12", "not_checked"),
    ],
)
def test_whatever_may_let_air_in_beside_a_terminal_bars_its_pass(read, kind, name, status):
    draft = wall_terminal(5)
    if kind:
        draft.prism(kind, name, rectangle(5.15, 0, 5.9, 0.1), 1.5, 2.3)
    else:
        draft.cut(named(draft, "South wall"), rectangle(5.15, -0.1, 5.9, 0.4), 1.5, 2.3)
    said = {
        "site.rules": "england",
        "appliance": sample("condensing-boiler")["appliance"],
        "flue.pressure": "positive",
    }
    assert item(read(draft, said, overlay=False), "outlet").status == status


def test_the_terminals_own_hole_is_no_opening(read):
    draft = wall_terminal(5)
    draft.cut(named(draft, "South wall"), rectangle(4.9, -0.1, 5.1, 0.4), 2, 2.2)
    assert len(value(read(draft, overlay=False), "flue.outlet.openings")) == 1


@pytest.mark.parametrize(
    ("name", "use"), [("Wohnung 2 Diele", "corridor"), ("Wohnung 2", None), ("Stiege OG", "stairwell")]
)
def test_a_use_that_may_be_barred_outweighs_a_harmless_one(read, name, use):
    draft = house()
    named(draft, "Living room").Name = name
    room = value(read(draft), "room")
    assert (room.get("use"), "use" in room.get("assumed", ())) == (use, use is not None)


def with_hood(name="Hood 60", y=1.0, low=1.6):
    draft = house()
    draft.made_of(draft.prism("IfcFurniture", name, rectangle(8, y, 8.6, y + 0.5), low, low + 0.1), "Steel")
    return draft


@pytest.mark.parametrize("degrees", [0, 31])
@pytest.mark.parametrize("has_spaces", [True, False])
@pytest.mark.parametrize(
    ("width", "has_door", "has_fan", "is_linked"),
    [(2, False, True, True), (0.9, False, True, False), (0.9, True, False, False)],
)
def test_an_arch_links_rooms_and_a_bare_doorway_only_shows_the_hood(
    read, width, has_door, has_fan, is_linked, has_spaces, degrees
):
    draft = with_hood()
    remove(draft, *(() if has_spaces else draft.file.by_type("IfcSpace")))
    draft.cut(named(draft, "Inner wall"), rectangle(6.5, 2.9, 6.5 + width, 3.3), 0, 2.1)
    if has_door:
        draft.prism("IfcDoor", "Door", rectangle(6.5, 3.05, 6.5 + width, 3.1), 0, 2.1)
    room = value(read(draft, degrees=degrees), "room")
    assert ("fans" in room, "linked_volume_m3" in room) == (has_fan, is_linked)


def test_a_wall_that_ends_between_two_spaces_links_them(read):
    draft = remove(bare := with_hood(), named(bare, "Inner wall"))
    draft.wall("Inner wall", (0.35, 3), (7, 3), 0, 2.6, INNER_WALL, external=False)
    assert {"fans", "linked_volume_m3"} <= value(read(draft), "room").keys()


def test_a_hood_counts_where_no_room_is_found(read):
    draft = remove(bare := with_hood(y=6), *bare.file.by_type("IfcSpace"), named(bare, "West wall"))
    assert value(read(draft), "room") == {"fans": ["Hood 60"]}


@pytest.mark.parametrize(("low", "fans"), [(2.45, ["Fan"]), (2.9, None)])
def test_a_fan_counts_up_to_the_floor_above(read, low, fans):
    draft = remove(bare := with_hood("Fan", 6, low), named(bare, "Living room"))
    draft.prism("IfcSpace", "Lounge", LIVING_ROOM, 0, 2.2)
    assert value(read(draft), "room.fans") == fans


@pytest.mark.parametrize(
    ("name", "extracts"),
    [
        ("Kopffreihaube", True), ("Angled hood", True), ("WC-Lüfter", True), ("Haube Umluft/Abluft", True),
        ("Heizlüfter", False), ("Heat pump dryer", False), ("Händetrockner", False), ("Fan coil", False),
    ],
)  # fmt: skip
def test_an_extractor_is_known_by_its_name(read, name, extracts):
    assert value(read(with_hood(name, 6)), "room.fans") == ([name] if extracts else None)


@pytest.mark.parametrize(("system", "fans"), [("EXHAUST", ["AT-3"]), ("VENTILATION", None)])
def test_an_air_terminal_is_known_by_its_system(read, system, fans):
    draft = house()
    draft.system("L1", [draft.prism("IfcAirTerminal", "AT-3", rectangle(8, 6, 8.2, 6.2), 2.5, 2.6)], system)
    assert value(read(draft), "room.fans") == fans
