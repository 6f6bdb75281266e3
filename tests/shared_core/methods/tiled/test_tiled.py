"""The worked figures of the design basis for tiled cookers, and the checks of what was built."""

from math import exp, sqrt

import pytest

from shared_core.methods.tiled import equations
from tests.helpers import changed, checked, find, refusal, sample, warned

COOKER, STOVE = sample("tiled-cooker"), sample("tiled-stove")
EXAMPLE = {
    "site": {"altitude_m": 250},
    "appliance": {
        "kind": "tiled_cooker",
        "max_fuel_kg": 4 / 3,
        "firebox": {"width_mm": 270, "depth_mm": 440},
    },
}


@pytest.mark.parametrize(
    ("name", "printed", "last_digit"),
    [
        ("burn_rate_kg_h", 4, 0.01), ("min_fuel_kg", 0.67, 0.01), ("output_kw", 13.3, 0.1),
        ("firebox_surface_cm2", 6400, 1), ("firebox_base_cm2", 1187, 1), ("firebox_height_cm", 28.4, 0.1),
        ("air_inlet_cm2", 52, 1), ("air_inlet_least_load_cm2", 10.4, 0.1), ("run_length_min_m", 2.51, 0.01),
    ],
)  # fmt: skip
def test_equations_1_to_12(name, printed, last_digit):
    assert checked(EXAMPLE).values["stove"][name] == pytest.approx(printed, abs=last_digit)


def test_equations_15_to_20():
    air, gas = equations.air_flow(4, 3.5), equations.gas_flow(4, 3.5)
    assert (air, gas, air * 0.75, gas * 0.75) == pytest.approx((0.01556, 0.01644, 0.01167, 0.01233), abs=5e-6)
    assert (air * 1.07 * 1.028, gas * 1.07 * 1.028) == pytest.approx((0.01711, 0.01807), abs=2e-5)
    assert equations.temperature_factor(20) == pytest.approx(1.07, abs=0.005)


def test_table_3_lies_within_two_and_a_half_percent_of_the_formula_that_replaces_it():
    printed = (1.00, 1.02, 1.05, 1.08, 1.10, 1.13, 1.16, 1.18, 1.21, 1.24, 1.28, 1.30, 1.33, 1.36, 1.39, 1.42)
    assert [equations.altitude_factor(200 * n) for n in range(16)] == pytest.approx(printed, rel=0.025)


def test_table_5():
    assert [equations.turn_zeta(angle) for angle in (10, 30, 45, 60, 90)] == pytest.approx(
        [0.1, 0.2, 0.4, 0.8, 1.2]
    )
    rounded = {"appliance.runs.1.turn_deg": 60, "appliance.runs.1.rounded": True}
    assert [row["zeta"] for row in checked(COOKER, rounded).values["stove"]["runs"] if row["part"] == "runs"][
        1
    ] == 0.7


def test_at_the_least_run_length_the_gas_leaves_at_269_degrees_with_70_percent():
    run = {"length_m": 2.17 * sqrt(4 / 3), "rise_m": 0, "width_mm": 150, "depth_mm": 150, "roughness_mm": 3}
    values = checked(EXAMPLE, {"appliance.runs": [run]}).values["stove"]
    assert (values["t_exit"], values["efficiency"]) == pytest.approx((269, 70), abs=0.3)


def test_a_run_worked_by_hand():
    row = next(row for row in checked(COOKER).values["stove"]["runs"] if row["path"] == "appliance.runs.1")
    t = 570 * exp(-0.75 * (0.9 + 0.275) / (2.17 * sqrt(1.5)))
    f_s = exp(9.81 * 450 / 78624)
    f = (273 + t) / 273 * f_s
    velocity = 0.012333 * 1.5 * f / (0.2 * 0.11)
    p_d = 1.287 / f * velocity**2 / 2
    assert (row["t"], row["velocity"], row["p_u"]) == pytest.approx((t, velocity, 1.2 * p_d), rel=1e-3)
    assert row["p_h"] == pytest.approx(-9.81 * 0.55 * (1.293 / f_s - 1.287 / f))


@pytest.mark.parametrize("data", [COOKER, STOVE])
def test_the_samples_pass_in_place_of_the_flues_own_conditions(data):
    result = checked(data)
    assert result.verdict == "pass"
    assert not any(check.id.startswith("flue.") for check in result.checks)


def test_the_fuel_load_follows_from_the_wanted_output():
    design = {"kind": "tiled_stove", "heating_period_h": 12, "air_gap": True, "nominal": {"output_kw": 5}}
    values = checked({"appliance": design}).values["stove"]
    assert values["max_fuel_kg"] == pytest.approx(5 * 12 / (0.78 * 4.16))
    assert values["run_length_min_m"] == pytest.approx(1.5 * sqrt(values["max_fuel_kg"]))


@pytest.mark.parametrize(
    ("data", "changes", "id"),
    [
        (STOVE, {"appliance.firebox.width_mm": 280}, "firebox_base"),
        (STOVE, {"appliance.firebox.height_mm": 700}, "firebox_surface"),
        (STOVE, {"appliance.firebox.height_mm": 360}, "firebox_height"),
        (STOVE, {"appliance.runs.2.length_m": 1}, "run_length"),
        (STOVE, {"appliance.runs.2.length_m": 1}, "efficiency"),
        (STOVE, {"appliance.runs.4.width_mm": 500}, "run_velocity"),
        (STOVE, {"flue.section_defaults.diameter_mm": 300}, "flue_velocity"),
        (STOVE, {"air_supply.sections.0.diameter_mm": 100}, "draught"),
        (STOVE, {"site.wind_pressure_pa": 25}, "outlet"),
        (COOKER, {"flue.section_defaults.construction": "single_wall_steel"}, "dew_point"),
        (COOKER, {"appliance.air_inlet_cm2": 50}, "air_inlet"),
        (COOKER, {"appliance.type_test.co_mg_mj": 1101}, "co"),
        (COOKER, {"appliance.type_test.organic_carbon_mg_mj": 81}, "organic_carbon"),
        (COOKER, {"appliance.type_test.nox_mg_mj": 151}, "nox"),
    ],
)
def test_each_condition_can_fail(data, changes, id):
    assert find(checked(data, changes), f"tiled.{id}").status == "fail"


def test_the_test_cooker_of_table_2_meets_the_limits():
    tests = {
        "appliance.type_test": {"co_mg_mj": 655, "organic_carbon_mg_mj": 53},
        "appliance.type_test_part_load": {"co_mg_mj": 485, "organic_carbon_mg_mj": 39},
    }
    assert [c.margin for c in checked(EXAMPLE, tests).checks if c.unit == "mg/MJ"] == [445, 27, 615, 41]


def test_readings_give_a_second_set_of_checks_but_no_emission_check():
    result = checked(
        changed(COOKER, {"appliance.type_test": None}), {"measured": {"flue_gas_c": 300, "co_ppm": 4000}}
    )
    assert [find(result, "tiled.efficiency", load).status for load in ("nominal", "measured")] == [
        "pass",
        "fail",
    ]
    assert not any(check.unit == "mg/MJ" for check in result.checks)


def test_input_outside_the_method():
    assert "tiled.fuel_range" in warned(checked(COOKER, {"appliance.max_fuel_kg": 3}))
    assert refusal(STOVE, {"appliance.fuel": "coke"}) == ("tiled.uncovered", "appliance.fuel")
    assert "appliance.runs.1.turn_deg" in checked(STOVE, {"appliance.runs.1.turn_deg": None}).missing
