"""For each item, installations that a sweep turns down, and ones that a sweep accepts.

The figures are those of the rules and of their worked examples; see docs/methods/approval.md.
"""

import pytest

from shared_core import advise
from shared_core.engine.advice import check_changed
from tests.helpers import changed, find, sample, warned
from tests.shared_core.methods.approval.installations import (
    BOILER,
    IN_A_WALL,
    OPEN_FLUED,
    STOVE,
    item,
    piece,
    stack,
    under,
)

OK, NO, ASKS, OPEN, NONE = "pass", "fail", "incomplete", "not_checked", "not_applicable"
KW, BY_VOLUME = "appliance.nominal.output_kw", {"site.air_proof": "volume"}
DUCT = {"air_supply": {"kind": "duct", "sections": [piece(1, 0, diameter_mm=125, material="folded_sheet")]}}
SEALED = DUCT | {"appliance.room_sealed": True}
INSERT = {"appliance.kind": "fireplace_insert", "appliance.built_in": False, KW: 10}
WIDE = {"flue.section_defaults.diameter_mm": 200}
REGULATOR = {"flue.secondary_air": {"kind": "regulator", "group": 2}}
BLOCKS, BRICKS = ({"flue.section_defaults.construction": name} for name in ("ceramic_in_block", "masonry"))
UPSTAIRS = {"flue.bridges_storeys": True}
LEVEL = {
    "flue.connector": [piece(0.7, 0.7), piece(0.5, 0, "elbow_90")],
    "flue.chimney.0.fittings": ["tee_90"],
}
FLATS = UPSTAIRS | {"flue.crosses_dwellings": True}
SHAFT = {"width_mm": 300, "depth_mm": 300, "construction": "masonry", "gap": "closed"}
DIVERTER = {"appliance.draught_diverter": "type_b1"}
MAKERS = {"appliance.hearth_front_mm": 300, "appliance.hearth_side_mm": 100}
FIRE = sample("open-fireplace")


def room(**keys):
    return {f"room.{name}": value for name, value in keys.items()}


def plate(front, side, **keys):
    return {"room.floor_combustible": True, "hearth": {"front_mm": front, "side_mm": side, **keys}}


def offset(angle, rise):
    """Of 1 m, in a chimney of about 8 m."""
    bent = stack(1, "heated", f"elbow_{angle}", rise_m=rise)
    top = [stack(2, "unheated", f"elbow_{angle}"), stack(1.2, "outdoor")]
    return {"flue.chimney": [stack(4, "heated", "tee_45"), bent, *top]}


def near(distance, below=0, **keys):
    return {"flue.outlet.openings": [{"distance_m": distance, "below_outlet_m": below, **keys}]}


def beside(kind, distance, below=0):
    return {"flue.outlet.structures": [{"kind": kind, "distance_m": distance, "below_outlet_m": below}]}


def sharing(*inlets):
    return {
        "flue.shared_with": [f"Stove {n}" for n in range(len(inlets))],
        "flue.shared_inlets_m": list(inlets),
    }


def cleaning(**keys):
    return {"cleaning": {"lower": True, "lower_below_inlet_mm": 500, **keys}}


EXAMPLES = {
    "room_air": [
        ("de", STOVE, {KW: 8} | room(volume_m3=30, window=True, linked_volume_m3=0, air_opening_cm2=0), NO),
        ("de", STOVE, {KW: 8} | BY_VOLUME | room(volume_m3=30, window=True, linked_volume_m3=20), OK),
        ("de", STOVE, room(volume_m3=90, window=False, linked_volume_m3=0, air_opening_cm2=0), NO),
        ("de", STOVE, room(volume_m3=40, window=True), OPEN),
        ("de", STOVE, room(volume_m3=40, other_output_kw=11), ASKS),
        ("de", STOVE, room(volume_m3=90, airtight=True), ASKS),
        ("de", STOVE, {"site.air_proof": "flow"} | room(air_opening_cm2=0, air_flow_m3_h=11.1), NO),
        ("de", STOVE, room(air_flow_m3_h=11.2), OK),
        ("de", STOVE, room(air_opening_cm2=150, other_output_kw=53), NO),
        ("de", STOVE, room(air_opening_cm2=170, other_output_kw=53), OK),
        ("de", STOVE, DUCT, OK),
        ("de", BOILER, {}, NONE),
        ("de", FIRE, {"air_supply": None} | room(air_opening_cm2=150), OPEN),
        ("de", OPEN_FLUED, DIVERTER | room(air_opening_cm2=150, volume_m3=12), ASKS),
        ("england", STOVE, room(airtight=False, air_opening_cm2=11), OK),
        ("england", STOVE, room(air_opening_cm2=10), NO),
        ("england", STOVE, room(air_opening_cm2=20), OPEN),
        ("england", STOVE, room(air_opening_cm2=38.5), OK),
        ("england", STOVE, {KW: 5} | room(airtight=False), OK),
        ("england", STOVE, {KW: 5} | room(airtight=True), ASKS),
        ("england", STOVE, REGULATOR | room(airtight=False, air_opening_cm2=31), NO),
        ("england", STOVE, REGULATOR | room(airtight=False, air_opening_cm2=32), OK),
        ("england", OPEN_FLUED, room(airtight=False, air_opening_cm2=65), OK),
        ("england", OPEN_FLUED, room(airtight=True, air_opening_cm2=99), NO),
        ("fr", STOVE, room(air_opening_cm2=50), OK),
        ("fr", STOVE, room(air_opening_cm2=50, window=False, high_vent_cm2=0), NO),
        ("fr", STOVE, INSERT | WIDE | room(air_opening_cm2=70), NO),
        ("fr", STOVE, INSERT | WIDE | room(air_opening_cm2=79), OK),
        ("fr", STOVE, INSERT | {"appliance.usable_open": True} | room(air_opening_cm2=150), NO),
        ("it", STOVE, room(air_opening_cm2=80), NO),
        ("at", STOVE, room(use="plant_room", air_opening_cm2=300), NO),
        ("ch", STOVE, {"confirmed.room_air": True}, OK),
    ],
    "extractors": [
        ("de", STOVE, room(extractor="unguarded"), NO),
        ("de", STOVE, DUCT | room(extractor="unguarded"), NO),
        ("de", OPEN_FLUED, room(extractor="unguarded"), NO),
        ("de", STOVE, room(extractor="guarded", fans=["Hood"]), OK),
        ("de", STOVE, room(extractor="none", fans=["Hood"]), OK),
        ("de", STOVE, room(fans=["Hood"]), ASKS),
        ("de", STOVE, SEALED | room(extractor="unguarded"), NONE),
        ("england", STOVE, room(extractor="guarded"), NO),
        ("england", OPEN_FLUED, room(extractor="unguarded", extract_l_s=20, spillage_test_passed=True), OK),
        ("england", OPEN_FLUED, room(extractor="unguarded", extract_l_s=60, spillage_test_passed=True), NO),
        ("england", OPEN_FLUED, room(extractor="unguarded"), ASKS),
        ("fr", STOVE, room(extractor="unguarded"), NO),
        ("fr", STOVE, DUCT | {"appliance.usable_open": False} | room(extractor="unguarded"), OK),
        ("ch", STOVE, room(extractor="unguarded"), OPEN),
    ],
    "room": [
        ("de", STOVE, room(use="garage"), NO),
        ("de", STOVE, room(use="garage", assumed=["use"]), ASKS),
        ("de", STOVE, SEALED | {"appliance.surface_c": 350} | room(use="garage"), NO),
        ("de", BOILER, room(use="garage"), OK),
        ("de", STOVE, room(use="stairwell"), ASKS),
        ("de", BOILER, room(use="stairwell", escape_route=True), NO),
        ("de", STOVE, room(use="corridor", escape_route=False), OK),
        ("de", STOVE, room(use="bedroom"), OK),
        ("de", STOVE, room(use="living", other_output_kw=44), NO),
        ("de", STOVE, room(use="plant_room", other_output_kw=44, built_as_boiler_room=True, volume_m3=7), NO),
        ("england", OPEN_FLUED, room(use="bedroom"), NO),
        ("england", OPEN_FLUED, {KW: 10, "appliance.atmosphere_sensor": True} | room(use="bedroom"), OK),
        ("england", OPEN_FLUED, {KW: 10} | room(use="bathroom"), NO),
        ("england", BOILER, room(use="bathroom"), OK),
        ("at", STOVE, room(use="loft"), NO),
        ("it", STOVE, room(use="bedroom"), NO),
        ("fr", STOVE, room(use="garage"), OPEN),
    ],
    "hearth": [
        ("de", STOVE, plate(500, 300), OK),
        ("de", STOVE, plate(500, 250), NO),
        ("de", STOVE, plate(0, None), NO),
        ("de", STOVE, plate(500, 300) | {"appliance.hearth_front_mm": 600}, NO),
        ("de", STOVE, room(floor_combustible=False), OK),
        ("de", STOVE, room(floor_combustible=True), ASKS),
        ("de", STOVE, {"hearth": {"front_mm": 300, "side_mm": 300}}, ASKS),
        ("de", STOVE, plate(500, 200, assumed=["side_mm"]), ASKS),
        ("de", FIRE, plate(500, 300, open_fire_clear_mm=500), NO),
        ("de", FIRE, plate(500, 300, open_fire_clear_mm=500, shielded=True), OK),
        ("england", STOVE, plate(250, 150), OK),
        ("england", STOVE, plate(250, 150) | {"appliance.usable_open": True}, NO),
        ("england", STOVE, plate(300, 150, thickness_mm=12) | {"appliance.cool_hearth": False}, NO),
        ("fr", STOVE, plate(300, 100) | MAKERS, OK),
        ("fr", STOVE, room(floor_combustible=True), OPEN),
    ],
    "route": [
        ("de", STOVE, LEVEL, OK),
        ("de", STOVE, {"flue.connector_reaches": "other_storey"}, NO),
        ("de", STOVE, {"flue.connector.1.zone": "unheated"}, ASKS),
        ("de", STOVE, BLOCKS | offset(45, 0.71), NO),
        ("de", STOVE, BLOCKS | offset(30, 0.87), OK),
        ("de", STOVE, offset(45, 0.71), OPEN),
        ("de", BOILER, {}, OK),
        ("de", BOILER, {"flue.connector.1.rise_m": 0.01}, NO),
        ("de", BOILER, {"flue.connector.1.rise_m": 0}, ASKS),
        ("england", STOVE, {}, OK),
        ("england", STOVE, LEVEL, NO),
        ("england", STOVE, LEVEL | {"flue.connector": [piece(0.15, 0)]}, OK),
        ("england", STOVE, LEVEL | {"flue.connector": [piece(0.3, 0)]}, NO),
        ("england", STOVE, LEVEL | {"flue.connector": [piece(1.2, 1, "elbow_90")]}, NO),
        ("england", STOVE, offset(60, 0.5), NO),
        ("england", STOVE, offset(45, 0.71), OPEN),
        ("england", STOVE, offset(45, 0.71) | {"cleaning.at_bends": True}, OK),
        ("england", STOVE, {"flue.section_defaults.diameter_mm": 130}, NO),
        ("fr", STOVE, BRICKS | offset(30, 0.87), NO),
        ("fr", STOVE, BRICKS | offset(20, 0.94), OK),
        ("fr", STOVE, offset(45, 0.71), ASKS),
        ("fr", STOVE, offset(45, 0.71) | {"confirmed.route": True}, OK),
        ("fr", STOVE, {"flue.connector": [piece(0.7, 0.7), *[piece(0.3, 0, "elbow_90")] * 3]}, NO),
        ("fr", STOVE, BRICKS | {"flue.section_defaults.diameter_mm": "120 x 250"}, NO),
    ],
    "fire_separation": [
        ("de", STOVE, UPSTAIRS, ASKS),
        ("de", STOVE, UPSTAIRS | BLOCKS, OPEN),
        ("de", STOVE, UPSTAIRS | {"site.building_class": 1, "flue.fire_resistance_min": 30}, NO),
        ("de", STOVE, {"flue.fire_resistance_min": 90}, OK),
        ("de", STOVE, {"flue.bridges_storeys": False, "flue.fire_resistance_min": 0}, NONE),
        ("de", STOVE, UPSTAIRS | {"flue.section_defaults.shaft": SHAFT | {"fire_resistance_min": 90}}, OK),
        ("de", BOILER, UPSTAIRS | {"site.building_class": 1, "flue.crosses_dwellings": False}, OK),
        ("de", BOILER, UPSTAIRS | {"site.building_class": 2, "flue.fire_resistance_min": 30}, OK),
        ("de", BOILER, FLATS | {"site.building_class": 2, "flue.fire_resistance_min": 0}, NO),
        ("de", BOILER, UPSTAIRS | {"site.building_class": 4, "flue.fire_resistance_min": 60}, NO),
        ("de", BOILER, UPSTAIRS, ASKS),
        ("fr", STOVE, UPSTAIRS | {"flue.crosses_dwellings": False, "flue.sleeved": True}, OK),
        ("fr", STOVE, UPSTAIRS | {"flue.crosses_dwellings": False, "flue.sleeved": False}, NO),
        ("ch", STOVE, {"flue.crosses_dwellings": True, "flue.fire_resistance_min": 30}, NO),
        ("england", STOVE, UPSTAIRS, OPEN),
    ],
    "cleaning": [
        ("de", STOVE, {"cleaning.lower": False}, NO),
        ("de", STOVE, cleaning(lower_below_inlet_mm=100, swept_from_above=True), NO),
        ("de", STOVE, cleaning(swept_from_above=False, upper_to_outlet_m=6), NO),
        ("de", STOVE, cleaning(swept_from_above=True, combustible_distance_mm=250), NO),
        ("de", STOVE, cleaning(swept_from_above=True, combustible_distance_mm=250, shielded=True), OK),
        ("de", STOVE, cleaning(upper_to_outlet_m=2, sill_m=0.9), OK),
        ("de", STOVE, cleaning(), OPEN),
        ("de", BOILER, {"cleaning.lower": True}, OK),
        ("england", STOVE, {"confirmed.cleaning": False}, NO),
    ],
    "support": [
        ("de", STOVE, {}, OK),
        ("de", STOVE, {"flue.free_height_m": 2, "flue.free_height_max_m": 1.5}, NO),
        ("de", STOVE, {"flue.outlet.above_ridge_m": 3.5, "flue.chimney.2": stack(4, "outdoor")}, OPEN),
        ("de", STOVE, {"flue.free_height_m": 3.5}, NO),
        ("fr", STOVE, {"flue.free_height_m": 3.5, "flue.free_height_max_m": 4}, OK),
        ("fr", STOVE, {"confirmed.support": False}, NO),
        # 150 mm and two walls of 115 mm make 380 mm, and 4.5 times that is 1.71 m.
        ("england", STOVE, BRICKS | {"flue.free_height_m": 1.7}, OK),
        ("england", STOVE, BRICKS | {"flue.free_height_m": 1.8}, NO),
        ("england", IN_A_WALL, {}, NONE),
    ],
    "outlet": [
        ("england", IN_A_WALL, near(0.25), NO),
        ("england", IN_A_WALL, near(0.3), OK),
        ("england", IN_A_WALL, near(0, 0.35), OK),
        ("england", IN_A_WALL, near(0.1, -1.5), ASKS),
        ("england", IN_A_WALL, near(0.1, -1.5, height_m=1.4), NO),
        ("england", IN_A_WALL, near(0.1, -1.5, height_m=1), OK),
        ("england", IN_A_WALL, beside("gutter", 0, -0.05), NO),
        ("england", IN_A_WALL, beside("gutter", 0, -0.1), OK),
        ("england", IN_A_WALL, beside("facing_surface", 0.5), NO),
        ("england", IN_A_WALL, beside("terminal", 0, 1), NO),
        ("england", IN_A_WALL, beside("corner", 0.1), ASKS),
        ("england", IN_A_WALL, {"flue.outlet.above_ground_m": 1.5, "flue.outlet.guarded": False}, NO),
        ("england", IN_A_WALL, {"flue.outlet.openings": None}, OPEN),
        ("fr", IN_A_WALL, near(0.45, kind="window"), OK),
        ("fr", IN_A_WALL, near(0, -0.5, kind="air_inlet"), NO),
        ("fr", IN_A_WALL, near(0.5), ASKS),
        ("de", IN_A_WALL, {KW: 20}, NO),
        ("de", IN_A_WALL, {"appliance.heating_output_kw": 11, "flue.outlet.above_ground_m": 1.8}, NO),
        ("de", IN_A_WALL, {"appliance.heating_output_kw": 11, "flue.outlet.above_ground_m": 2.5}, OPEN),
        ("england", BOILER, {"confirmed.outlet": True}, OK),
    ],
    "co_alarm": [
        ("england", STOVE, room(co_alarm=False), NO),
        ("england", BOILER, room(co_alarm=False), NO),
        ("england", STOVE, room(co_alarm=True, co_alarm_distance_m=4), NO),
        ("england", STOVE, room(co_alarm=True, co_alarm_distance_m=2), OK),
        ("england", BOILER, room(co_alarm=True), OK),
        ("england", STOVE, {}, OPEN),
        ("de", STOVE, room(co_alarm=False), NONE),
        ("it", STOVE, room(co_alarm=True), OK),
    ],
    "flow": [
        ("de", STOVE, sharing(7), NO),
        ("de", STOVE, sharing(0.2), NO),
        ("de", STOVE, sharing(1, 2.8, 5.6), NO),
        ("de", STOVE, sharing(2.8), ASKS),
        ("england", STOVE, sharing(2.8), NO),
        ("fr", STOVE, sharing(2.8) | {"site.levels": 2}, NO),
        ("fr", STOVE, sharing(2.8) | {"site.levels": 5}, ASKS),
        ("at", STOVE, sharing(2.8), NO),
        ("at", STOVE, sharing(0.4), ASKS),
    ],
}  # fmt: skip


def each(*statuses):
    listed = ((id, n, example) for id, examples in EXAMPLES.items() for n, example in enumerate(examples))
    chosen = [pytest.param(id, *e, id=f"{id}-{n}") for id, n, e in listed if not statuses or e[3] in statuses]
    return pytest.mark.parametrize(("id", "rules", "data", "changes", "status"), chosen)


@each()
def test_an_item_is_judged_as_its_rule_says(id, rules, data, changes, status):
    result = under(rules, data, changes)
    assert item(result, id).status == status
    assert status not in (NO, ASKS) or result.verdict in (status, NO)
    for language in ("en", "de"):
        texts = [check.title(language) for check in result.checks]
        texts += (question.text.text(language) for question in result.all_questions)
        assert all((*texts, *(entry.text(language) for entry in (*result.not_checked, *result.warnings))))


@each(NO)
def test_each_failure_has_a_cure_that_holds(id, rules, data, changes, status):
    result = under(rules, data, changes)
    own = [advice for advice in advise(result) if advice.check in item(result, id).checks]
    assert own and all(advice.cures for advice in own)
    for advice, cure in ((one, cure) for one in own for cure in one.cures):
        after = check_changed(result, cure.change.values)
        assert {check.status for check in after.checks if check.identity == advice.check.identity} <= {OK}
        assert cure.change.message.text("de")


@each(ASKS)
def test_the_example_of_a_question_never_clears_a_hazard(id, rules, data, changes, status):
    result = under(rules, data, changes)
    for _ in range(4):
        asked = [question for question in result.questions if question.text.key == "approval.ask"]
        result = check_changed(result, {question.path: question.example for question in asked})
    assert item(result, id).status == (ASKS if id == "flow" else NO)


@pytest.mark.parametrize(
    ("id", "changes", "word"),
    [
        ("room_air", room(volume_m3=15), "15 m³"),
        ("extractors", room(fans=["Island hood"]), "Island hood"),
        ("room", room(use="garage"), "Garage"),
        ("hearth", room(floor_combustible=True, floor="Oak parquet"), "Oak parquet"),
        ("fire_separation", UPSTAIRS | {"flue.crossed_rooms": ["Nursery"]}, "Nursery"),
        ("support", {"flue.free_height_m": 4}, "4.0 m"),
    ],
)
def test_a_hazard_that_no_rule_judges_is_named_in_a_warning(id, changes, word):
    result = under(None, STOVE, changes)
    assert (result.verdict, item(result, id).status) == (OK, OPEN)
    assert [word in warning.text() for warning in result.warnings] == [True]


@pytest.mark.parametrize("rules", [None, "de", "england", "fr", "at", "it", "ch"])
def test_a_sound_stove_is_warned_of_nothing(rules):
    said = room(use="living", volume_m3=90, window=True, extractor="none") | plate(500, 300)
    result = under(rules, STOVE, said)
    assert (result.verdict, result.warnings) == (OK, [])


def test_the_tee_is_warned_about_only_where_it_decides():
    two_bends = LEVEL | {"flue.connector": [piece(0.7, 0.7), *[piece(0.3, 0, "elbow_90")] * 2]}
    assert ["approval.tee_decides" in warned(under("fr", STOVE, way)) for way in (LEVEL, two_bends)] == [
        False,
        True,
    ]


def test_a_tiled_stove_needs_air_for_its_fire_and_not_for_its_mean_output():
    """12 kg burn at 9.36 kg/h, which at 4.16 kWh/kg and 80 % are 31.15 kW."""
    data = changed(sample("tiled-stove"), {"air_supply": None, "appliance.max_fuel_kg": 12})
    result = under("de", data, BY_VOLUME | room(volume_m3=130, window=True))
    assert find(result, "approval.room_air.volume").limit == pytest.approx(4 * 31.15, abs=0.01)


@pytest.mark.parametrize("rules", [None, "de", "england", "fr"])
@pytest.mark.parametrize("area", [40, 150])
def test_the_boilers_opening_is_the_rooms(rules, area):
    results = [under(rules, OPEN_FLUED, {f"{table}.air_opening_cm2": area}) for table in ("boiler", "room")]
    assert [result.verdict == OK for result in results] == [
        area == 150 or (rules, n) == ("de", 1) for n in (0, 1)
    ]
    assert (item(results[1], "room_air").status == OK) == (area == 150)


def test_two_figures_for_one_opening_are_asked_about():
    result = under("de", OPEN_FLUED, {"boiler.air_opening_cm2": 150, "room.air_opening_cm2": 200})
    assert (result.verdict, [question.path for question in result.questions]) == (
        ASKS,
        ["boiler.air_opening_cm2"],
    )


@pytest.mark.parametrize(("area", "status"), [(50, NO), (75, OK)])
def test_a_ventilated_shaft_has_an_inlet_of_75_cm2(area, status):
    result = under(
        None, STOVE, {"flue.section_defaults.shaft": SHAFT | {"gap": "ventilated", "inlet_cm2": area}}
    )
    assert find(result, "flue.shaft.inlet").status == status
    assert [advice.cures[0].verdict for advice in advise(result)] == [OK] * (status == NO)
