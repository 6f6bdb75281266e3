"""Nothing that is said about a flue is dropped, and what contradicts itself bars a pass."""

import pytest

from tests.helpers import changed, checked, find, sample, section, warned
from tests.shared_core.methods.en13384.cases import AIR_DUCT, BALANCED, BOILER, STOVE

NOMINAL = "appliance.nominal."
LEVEL = section(1, rise_m=0)
IN_THE_WIND = {"above_ridge_m": -0.6, "ridge_distance_m": 1.4, "roof_pitch_deg": 48, "neighbours": []}
GAS_FIRE = STOVE | {
    "appliance": {"fuel": "lpg", "modulating": False, "nominal": {"output_kw": 14, "flue_gas_c": 150}}
}


def asked(result):
    return {question.text.key.removeprefix("flue.ask."): question for question in result.questions}


def skipped(result):
    return {entry.id: entry.reason.path for entry in result.not_checked}


@pytest.mark.parametrize(
    ("data", "changes", "name"),
    [
        (STOVE, {"flue.connector": [LEVEL]}, "turn"),
        (STOVE, {"flue.connector": [LEVEL | {"zeta": 0.05}]}, "turn"),
        (STOVE, {"flue.connector": [LEVEL], "flue.chimney.0.fittings": ["elbow_45"]}, "turn"),
        (STOVE, {"flue.connector": [LEVEL], "flue.chimney.1.zeta": 1.5}, "turn"),
        (STOVE, {"flue.chimney.1.rise_m": 1.2}, "turn"),
        (STOVE, {"flue.chimney.1.zone": "unheated"}, "ends_indoors"),
        (STOVE, {"flue.chimney": [section(2.5)]}, "ends_indoors"),
        (STOVE, {"flue.chimney": [section(5, diameter_mm=110), section(2, "outdoor", 110)]}, "spigot"),
        (STOVE, {"site.outdoor_warm_c": -12}, "warm_day"),
        (STOVE, {"flue.safety_factor": 1.1}, "safety_factor"),
        (STOVE, {"appliance.opening": {"width_mm": 500, "height_mm": 400}}, "opening"),
        (STOVE, {"appliance.draught_diverter": "type_b1"}, "no_place_for_diverter"),
        (STOVE, {"flue.secondary_air.kind": "diverter"}, "no_place_for_diverter"),
        (STOVE, {"air_supply": None, "appliance.room_sealed": True}, "air_unknown"),
        (STOVE, {"flue.outlet": IN_THE_WIND, "site.coastal": False}, "wind"),
        (
            GAS_FIRE,
            {"appliance": {"draught_diverter": "other", "burner": "forced_draught"}},
            "after_diverter",
        ),
        (
            GAS_FIRE,
            {"appliance.draught_diverter": "none", "flue.secondary_air.kind": "diverter"},
            "diverter_denied",
        ),
        (BOILER, {"flue.chimney.0.air_duct": AIR_DUCT}, "air_duct_unused"),
        (BOILER, BALANCED | {"appliance.room_sealed": False}, "not_sealed"),
        (BOILER, BALANCED | {"air_supply.safety_factor": 1}, "safety_factor"),
        (BOILER, {NOMINAL + "draught_min_pa": 5}, "needs_draught"),
        (BOILER, {"flue.designation": "T120 P1 W 2 O00", "flue.rated_pressure_pa": 1500}, "rating"),
    ],
)
def test_a_contradiction_is_asked_about_and_its_example_settles_it(data, changes, name):
    result = checked(data, changes)
    question = asked(result)[name]
    assert result.verdict != "pass"
    assert all("_" not in question.text.text(language) for language in ("en", "de"))
    assert name not in asked(checked(changed(data, changes), {question.path: question.example}))


@pytest.mark.parametrize(
    "changes",
    [
        {"flue.connector": [LEVEL], "flue.chimney.0.fittings": ["tee_90"]},
        {"flue.connector": [LEVEL | {"zeta": 1.2}]},
        {NOMINAL + "fan_pressure_pa": 10},
        {"flue.connector": [section(1, rise_m=0.97)]},
        {
            "flue.chimney": [section(7)],
            "flue.outlet": IN_THE_WIND | {"above_ridge_m": 0.5, "ridge_distance_m": 0},
        },
        {"flue.outlet": IN_THE_WIND, "flue.chimney.0": section(14, resistance=1)},
    ],
)
def test_its_sound_twin_passes_without_a_word(changes):
    result = checked(STOVE, changes)
    assert (result.verdict, result.warnings) == ("pass", [])


def test_an_outlet_under_the_roof_fails_whatever_the_wind():
    under = {"above_ridge_m": -2, "ridge_distance_m": 1, "roof_pitch_deg": 45}
    assert find(checked(STOVE, {"flue.outlet": under}), "flue.through_roof").margin == pytest.approx(-1)
    beside = checked(STOVE, {"flue.outlet": under | {"roof_distance_m": 3}})
    assert "flue.through_roof" not in {entry.id for entry in beside.checks}


def test_a_wall_terminal_may_end_where_the_room_does():
    level = section(1.5, diameter_mm=80, wall_thickness_mm=2, rise_m=0.05, air_duct=AIR_DUCT)
    assert checked(changed(BOILER, BALANCED), {"flue.chimney": [level]}).verdict == "pass"


@pytest.mark.parametrize(
    ("fuel", "spigot", "bore", "verdict", "warns"),
    [
        ("wood", 150, 110, "fail", False),
        ("wood", 150, 130, "pass", True),
        ("wood", 100, 100, "pass", False),
        ("wood", 153, 150, "pass", False),
        ("wood_pellets", 150, 110, "pass", False),
    ],
)
def test_the_floor_under_the_diameter(fuel, spigot, bore, verdict, warns):
    sections = [section(6, diameter_mm=bore), section(1, "outdoor", bore)]
    result = checked(
        STOVE, {"appliance": {"fuel": fuel, "outlet_diameter_mm": spigot}, "flue.chimney": sections}
    )
    assert (result.verdict, "flue.narrower_than_spigot" in warned(result)) == (verdict, warns)


def test_an_air_duct_along_the_flue_counts_without_a_kind():
    stated = checked(BOILER, BALANCED)
    assert checked(BOILER, BALANCED | {"air_supply.kind": None}).values == stated.values


@pytest.mark.parametrize("kind", [{"kind": "room"}, {"kind": "fixed", "pressure_pa": 4}])
def test_the_larger_of_a_duct_and_a_fixed_loss_counts(kind):
    def loss(diameter, kind):
        duct = {"length_m": 6, "diameter_mm": diameter, "roughness_mm": 1, "zeta": 2}
        return checked(STOVE, {"air_supply": kind | {"sections": [duct]}}).values["nominal"]["P_B"]

    assert loss(55, kind) == loss(55, {"kind": "duct"}) > 4
    assert loss(200, kind) == 4


def test_an_open_fire_draws_what_its_opening_asks_for():
    fire = {"kind": "open_fireplace", "opening": {"width_mm": 600, "height_mm": 500}}
    assert checked(STOVE, {"appliance": fire}).values["nominal"]["m_dot"] == pytest.approx(139 * 0.3)


def test_a_part_load_and_the_makers_limits_hold_for_every_fuel():
    other = {"fuel": "wood_pellets", "nominal": {"output_kw": 8, "flue_gas_c": 250, "draught_min_pa": 10}}
    changes = {"other_fuels": [other], "part_load": {"mass_flow_g_s": 4}, "nominal": {"draught_max_pa": 25}}
    result = checked(STOVE, {"appliance": changes})
    assert len([entry for entry in result.checks if entry.id == "flue.draught_max"]) == 4


def test_a_limit_is_judged_under_either_pressure():
    assert (
        find(
            checked(BOILER, {NOMINAL + "draught_max_pa": 0.1, "flue.chimney.0.diameter_mm": 200}),
            "flue.draught_max",
        ).status
        == "fail"
    )
    assert find(checked(STOVE, {NOMINAL + "fan_pressure_min_pa": -15}), "flue.pressure_min").status == "fail"


def test_what_is_not_looked_at_is_listed_with_its_input():
    assert skipped(checked(STOVE))["flue.draught_max"] == NOMINAL + "draught_max_pa"
    assert "flue.draught_max" not in skipped(checked(STOVE, {NOMINAL + "draught_max_pa": 60}))
    assert skipped(checked(BOILER, BALANCED))["flue.air_temperature"] == "appliance.air_max_c"


def test_a_makers_flow_is_not_doubted_on_our_own_guesses():
    lean = {"output_kw": 12, "mass_flow_g_s": 6, "co2_percent": None}
    assert "flue.flow_small" not in warned(checked(STOVE, {"appliance.nominal": lean}))
    assert "flue.flow_small" in warned(checked(STOVE, {"appliance.nominal": lean | {"mass_flow_g_s": 1}}))


def test_a_pass_that_rests_on_the_masonry_of_this_edition_says_so():
    def walled(**stated):
        layer = {"material": "brick_1600", "thickness_mm": 240, **stated}
        return checked(sample("oil-boiler"), {"flue.section_defaults.layers": [layer]})

    assert (walled().verdict, walled(conductivity_w_mk=1.5 * 0.47).verdict) == ("pass", "fail")
    assert "flue.masonry_decides" in warned(walled())
    assert "flue.masonry_decides" not in warned(walled(conductivity_w_mk=0.47))
    block = [
        section(
            6,
            "outdoor",
            construction="ceramic_in_block",
            thermal_resistance_m2k_w=None,
            wall_thickness_mm=None,
        )
    ]
    assert not checked(STOVE, {"flue.chimney": block}).warnings


def test_a_construction_alone_settles_the_wall_of_a_part():
    bare = {"length_m": 3, "rise_m": 3, "diameter_mm": 150, "zone": "outdoor"}
    guessed = bare | {
        "wall_thickness_mm": 90,
        "material": "masonry",
        "assumed": ["wall_thickness_mm", "material"],
    }
    case = changed(STOVE, {"flue.connector": [bare | {"zone": "heated"}], "flue.chimney": [guessed, bare]})
    walls = {f"flue.{part}_defaults.construction": "twin_wall_steel" for part in ("connector", "section")}
    assert checked(case).missing
    assert checked(case, walls).missing == []
