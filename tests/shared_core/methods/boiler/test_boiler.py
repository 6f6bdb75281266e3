import pytest

from shared_core import advise
from tests.helpers import changed, checked, find, refusal, warned
from tests.shared_core.methods.en13384.cases import BOILER, STOVE

READINGS = {
    "appliance": {"fuel": "natural_gas_l"},
    "measured": {"flue_gas_c": 160, "air_c": 20, "co2_percent": 10.5},
}
CURVE = {
    "flow_c": 75,
    "return_c": 60,
    "design_outdoor_c": -14,
    "radiator_exponent": 1.3,
    "flue_gas_excess_k": 10,
    "dew_point_c": 58,
}


INDOORS = changed(BOILER, {"flue.chimney.0.zone": "unheated"})


def test_the_articles_flue_loss():
    values = checked(READINGS).values["measured"]
    assert (values["flue_loss_percent"], values["firing_efficiency_percent"]) == pytest.approx(
        (6.2, 93.8), abs=0.05
    )


@pytest.mark.parametrize(
    ("fuel", "a", "b"),
    [("heating_oil_el", 0.68, 0.007), ("natural_gas_h", 0.66, 0.009), ("lpg", 0.63, 0.008)],
)
def test_flue_loss_from_oxygen(fuel, a, b):
    values = checked(READINGS, {"appliance.fuel": fuel, "measured.o2_percent": 5}).values["measured"]
    assert values["flue_loss_percent"] == pytest.approx(140 * (a / 16 + b))


def test_condensation_takes_the_efficiency_above_100_percent():
    boiler = {
        "condensate_ratio": 0.5,
        "net_calorific_kwh_m3": 9,
        "gross_calorific_kwh_m3": 10,
        "radiation_loss_percent": 0.5,
    }
    values = checked(READINGS, {"boiler": boiler, "measured.flue_gas_c": 50}).values["measured"]
    assert values["boiler_efficiency_percent"] == pytest.approx(
        100 - 30 * (0.37 / 10.5 + 0.009) - 0.5 + 100 / 9 * 0.5
    )


def test_the_gross_calorific_value_of_natural_gas_is_a_tenth_above_the_net():
    values = checked(READINGS, {"boiler.condensate_ratio": 1}).values["measured"]
    assert values["condensation_gain_percent"] == pytest.approx(10.5, abs=0.6)


def test_the_articles_two_limits_of_condensation():
    season = [
        {"outdoor_c": -13, "duration_h": 100},
        {"outdoor_c": -5, "duration_h": 400},
        {"outdoor_c": 5, "duration_h": 2000},
    ]
    values = checked({"boiler": CURVE | {"season": season}}).values["boiler"]
    assert (values["t_limit_surfaces"], values["t_limit_gas"]) == pytest.approx((-11.5, -4), abs=0.25)
    shares = values["heat_share_surfaces_percent"], values["heat_share_gas_percent"]
    assert shares == pytest.approx((100 * 40_000 / 43_300, 100 * 30_000 / 43_300))


def test_a_cool_circuit_always_condenses():
    assert checked({"boiler": CURVE | {"flow_c": 40, "return_c": 30}}).values["boiler"]["t_limit_gas"] is None


def test_hydraulics_give_advice_and_never_a_failure():
    parts = (
        "four_way_mixer",
        "bypass_valve",
        "overflow_valve",
        "three_way_thermostats",
        "buffer_tank",
        "low_loss_header",
    )
    result = checked(
        BOILER,
        {"boiler.hydraulics": dict.fromkeys(parts, True), "flue.chimney.0.thermal_resistance_m2k_w": 0.3},
    )
    assert result.verdict == "pass"
    assert warned(result) == {f"boiler.hydraulics.{part}" for part in parts}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"boiler": {"room": "other", "air_opening_cm2": 140}, "flue.chimney.0.ventilated_shaft": True},
            {"air_opening": "fail", "ventilated_shaft": "pass"},
        ),
        (
            {"boiler": {"room": "living", "concentric_connector": False}},
            {
                "concentric_connector": "fail",
                "interconnected_rooms": "incomplete",
                "ventilated_shaft": "incomplete",
            },
        ),
        (
            {
                "boiler": {"air_opening_cm2": 150, "pressure_tight_connector": True},
                "flue": {"pressure": "negative", "operation": "dry"},
            },
            {"wet_chimney": "fail", "air_opening": "pass", "tight_connector": "pass"},
        ),
        ({"boiler.room": "living", "air_supply.kind": "balanced"}, {}),
    ],
)
def test_which_flue_suits_which_room(changes, expected):
    checks = checked(INDOORS, changes).checks
    assert {c.id.removeprefix("boiler."): c.status for c in checks if c.id.startswith("boiler.")} == expected


def test_the_boiler_table_is_not_for_solid_fuel():
    assert refusal(STOVE, {"boiler.room": "other"})[0] == "boiler.solid_fuel"


@pytest.mark.parametrize(("output_kw", "least"), [(50, 150), (85, 220)])
def test_the_air_opening_grows_above_50_kw(output_kw, least):
    room = {"boiler": {"room": "other", "air_opening_cm2": 140}, "appliance.nominal.output_kw": output_kw}
    result = checked(BOILER, room)
    assert find(result, "boiler.air_opening").limit == least
    (advice,) = (entry for entry in advise(result) if entry.check.id == "boiler.air_opening")
    assert advice.cures[0].change.values == {"boiler.air_opening_cm2": least}


@pytest.mark.parametrize(("flow", "status"), [(9, "pass"), (35, "incomplete")])
def test_without_the_output_only_a_small_flow_shows_a_small_boiler(flow, status):
    load = {"output_kw": None, "mass_flow_g_s": flow}
    result = checked(BOILER, {"boiler.air_opening_cm2": 150, "appliance.nominal": load})
    assert find(result, "boiler.air_opening").status == status


@pytest.mark.parametrize(
    ("changes", "id"),
    [
        ({"flue.chimney.0.ventilated_shaft": False}, "boiler.ventilated_shaft"),
        ({"boiler.pressure_tight_connector": False}, "boiler.tight_connector"),
    ],
)
def test_what_is_stated_against_the_rules_fails_whatever_the_room(changes, id):
    assert find(checked(INDOORS, changes), id).status == "fail"


def test_an_undescribed_room_is_listed_and_a_half_described_one_asked_about():
    assert {"boiler.air_opening", "boiler.ventilated_shaft"} <= {
        entry.id for entry in checked(INDOORS).not_checked
    }
    assert "boiler.room" in checked(BOILER, {"boiler.interconnected_rooms": False}).missing


def test_a_boiler_that_does_not_condense_needs_no_wet_chimney():
    dry = {"appliance.condensing": False, "flue": {"pressure": "negative", "operation": "dry"}}
    checks = checked(BOILER, dry | {"boiler": {"room": "other", "air_opening_cm2": 150}}).checks
    assert [check.id for check in checks if check.id.startswith("boiler.")] == ["boiler.air_opening"]
