from math import exp, log, log10, pi, sqrt

import pytest

from shared_core.physics.equations.fuels import FUELS
from shared_core.physics.flow import march
from tests.helpers import changed, checked, find, refusal, section, warned
from tests.shared_core.methods.en13384.cases import BOILER, STOVE

NOMINAL = "appliance.nominal."


def colebrook(reynolds, roughness):
    psi = 0.03
    for _ in range(50):
        psi = (-2 * log10(2.51 / (reynolds * sqrt(psi)) + roughness / 3.71)) ** -2
    return psi


def test_one_section_agrees_with_the_equations_worked_apart():
    d, length, flow, co2, t_in = 0.15, 6, 0.0075, 8.5, 300
    p_l = 97000 * exp(-9.81 * 300 / (288 * 288.15))
    constant, t = 288 * (1 + 0.0001 * co2), t_in
    for _ in range(50):
        c_p = (1011 + 0.05 * t + 0.0003 * t**2 + (15.4 + 0.016 * t - 0.000011 * t**2) * co2) / (
            1 + 0.0111 * co2
        )
        lam, eta = 0.0223 + 0.000065 * t, 15e-6 + 47e-9 * t - 20e-12 * t**2
        rho = p_l / (constant * (t + 273.15))
        w = flow / (pi / 4 * d**2 * rho)
        re = max(2300, w * d * rho / eta)
        psi = colebrook(re, 0.001 / d)
        nu = (
            (psi / colebrook(re, 0)) ** 0.67
            * 0.0214
            * (re**0.8 - 100)
            * (eta * c_p / lam) ** 0.4
            * (1 + (d / length) ** 0.67)
        )
        k = 1 / (d / (lam * nu) + 0.5 * (0.4 + d / (0.2 * 8)))
        cooling = pi * d * k * length / (flow * c_p)
        t = 15 + (t_in - 15) / cooling * (1 - exp(-cooling))
    slowing = rho / 2 * w**2 * (1 - (t_in + 273.15) / (t + 273.15))
    values = checked(STOVE, {"flue.chimney": [section(length, zeta=1.2)]}).values["nominal"]
    assert values["P_H"] == pytest.approx(length * 9.81 * (p_l / (288 * 288.15) - rho), rel=1e-4)
    assert values["P_R"] == pytest.approx(1.5 * (psi * length / d + 1.2) * rho / 2 * w**2 + slowing, rel=1e-3)
    assert values["P_Ze"] == 12 + 4


def test_negative_pressure_has_conditions_1_2_and_2a():
    result = checked(STOVE, {NOMINAL + "draught_max_pa": 20})
    values = result.values["nominal"]
    assert find(result, "flue.draught").margin == pytest.approx(values["P_H"] - values["P_R"] - 16)
    assert find(result, "flue.air_supply").limit == 4
    greatest = find(result, "flue.draught_max")
    assert (greatest.status, greatest.limit) == ("fail", 24)
    assert greatest.value > values["P_Z"]


def test_positive_pressure_has_conditions_3_to_5a():
    changes = {
        "flue.connector": [section(2, diameter_mm=60, rise_m=0)],
        "flue.connector_rated_pressure_pa": 5,
        NOMINAL + "fan_pressure_min_pa": -50,
    }
    result = checked(BOILER, changes)
    values = result.values["nominal"]
    assert values["P_ZO"] == pytest.approx(values["P_R"] - values["P_H"])
    assert find(result, "flue.fan_pressure").limit == pytest.approx(100 - 4 - values["P_FV"])
    assert find(result, "flue.rated_pressure").limit == 200
    assert find(result, "flue.connector_pressure").value == pytest.approx(values["P_ZO"] + values["P_FV"])
    assert find(result, "flue.pressure_min").value < values["P_ZO"]
    assert result.sources["flue.safety_factor"].value == 1.2


def test_a_missing_key_makes_only_its_own_checks_incomplete():
    result = checked(BOILER, {"flue.rated_pressure_pa": None, "flue.chimney.0.thermal_resistance_m2k_w": 0.3})
    assert (result.verdict, result.missing) == ("incomplete", ["flue.rated_pressure_pa"])
    assert [check.id for check in result.checks if check.status == "incomplete"] == ["flue.rated_pressure"]


def test_a_failure_outranks_a_gap():
    assert checked(BOILER, {"flue.rated_pressure_pa": None, NOMINAL + "fan_pressure_pa": 0}).verdict == "fail"


def test_the_limit_is_the_acid_dew_point_when_dry_and_freezing_when_wet():
    acid, water, wet = (
        checked(STOVE, changes).values["nominal"]
        for changes in ({}, {"flue.dew_point": "water"}, {"flue.operation": "wet"})
    )
    assert (acid["t_g"] - acid["t_p"], water["t_g"] - water["t_p"], wet["t_g"]) == pytest.approx((15, 0, 0))


def test_coal_keeps_its_acid_dew_point():
    values = checked(STOVE, {"appliance.fuel": "anthracite", "flue.dew_point": "water"}).values["nominal"]
    assert values["t_g"] - values["t_p"] == pytest.approx(93 + 7 * log(2))


@pytest.mark.parametrize(("choice", "status"), [("acid", "fail"), ("water", "pass")])
def test_it_says_when_the_choice_of_dew_point_decides(choice, status):
    result = checked(STOVE, {"flue.dew_point": choice, NOMINAL + "flue_gas_c": 135})
    assert find(result, "flue.wall_temperature").status == status
    assert f"flue.dew_point_decides.{choice}" in warned(result)


def test_extra_insulation_above_the_roof_adds_condition_7():
    bare = {"flue.chimney.0.thermal_resistance_m2k_w": 0.02, "flue.chimney.1.thermal_resistance_m2k_w": 0.02}
    result = checked(
        STOVE, bare | {"flue.chimney.1.extra_insulation_m2k_w": 0.8, "flue.chimney.0.zone": "unheated"}
    )
    assert find(result, "flue.wall_below_insulation").value < find(result, "flue.wall_temperature").value
    assert (
        "t_irb" not in checked(STOVE, bare | {"flue.chimney.1.extra_insulation_m2k_w": 0.1}).values["nominal"]
    )


def test_part_load_takes_a_third_of_the_flow_and_two_thirds_of_the_temperature():
    result = checked(STOVE, {"appliance.modulating": True})
    assert (result.values["part_load"]["m_dot"], result.values["part_load"]["t_W"]) == pytest.approx(
        (2.5, 200)
    )
    assert result.sources["appliance.part_load.mass_flow_g_s"].origin == "standard"
    assert "flue.part_load" in {
        entry.id for entry in checked(STOVE, {"appliance.modulating": None}).not_checked
    }


def test_every_further_fuel_is_checked():
    coal = {"fuel": "lignite", "nominal": {"output_kw": 8, "flue_gas_c": 180, "draught_min_pa": 10}}
    result = checked(STOVE, {"appliance.other_fuels": [coal]})
    statuses = {check.subject: check.status for check in result.checks if check.id == "flue.wall_temperature"}
    assert statuses == {None: "pass", "appliance.other_fuels.0": "fail"}


@pytest.mark.parametrize(("height", "factor"), [(500, 0.139), (700, 0.167)])
def test_an_open_fireplace_follows_from_its_opening(height, factor):
    fire = {
        "kind": "open_fireplace",
        "fuel": "wood",
        "outlet_diameter_mm": 250,
        "opening": {"width_mm": 600, "height_mm": height},
    }
    values = checked({**STOVE, "appliance": fire}).values["nominal"]
    flow, density = factor * 0.6 * height / 1000, values["p_L"] / (288.0288 * 353.15)
    assert (values["m_dot"], values["t_W"], values["co2_percent"]) == pytest.approx((1000 * flow, 80, 1))
    assert values["P_W"] == pytest.approx(1.5 * flow**2 / (2 * density * (pi / 4 * 0.25**2) ** 2))


@pytest.mark.parametrize(
    ("fuel", "others", "co2", "efficiency", "draught"),
    [
        ("wood", {}, 6 + 2 * log10(20), 51.6 + 8.4 * log10(20), 27 + 13 * log10(20)),
        ("coke", {}, 9.5, 68.65 + 4.35 * log10(20), 15 * log10(20)),
        ("heating_oil_el", {}, 11.2 / (1 - 0.076 * log10(20)), 85 + log10(20), 15 * log10(20)),
        ("natural_gas_h", {"draught_diverter": "type_b1"}, 5.1 / (1 - 0.075 * log10(20)), 85 + log10(20), 3),
        (
            "lpg",
            {"draught_diverter": "other", "burner": "forced_draught"},
            10 / (1 - 0.08 * log10(20)),
            85 + log10(20),
            10,
        ),
    ],
)
def test_tables_b2_and_b3_stand_in_for_the_maker(fuel, others, co2, efficiency, draught):
    appliance = {"fuel": fuel, "nominal": {"output_kw": 20, "flue_gas_c": 200}, **others}
    values = checked({**STOVE, "appliance": appliance}).values["nominal"]
    flow = (FUELS[fuel].f_m1 / co2 + FUELS[fuel].f_m2) * 2000 / efficiency
    assert (values["co2_percent"], values["m_dot"], values["P_W"]) == pytest.approx((co2, flow, draught))


@pytest.mark.parametrize("fuel", FUELS.values(), ids=FUELS)
def test_table_b1_agrees_with_a_mass_balance_on_its_own_volumes(fuel):
    """With air alone, the dry gas at CO₂max plus the vapour must weigh what (B.1) says."""
    dry = fuel.dry_gas_m3 * (fuel.co2_max * 1.977 + (100 - fuel.co2_max) * 1.257) / 100
    grams_per_kj = 1000 * (dry + 0.804 * fuel.vapour_m3) / (3600 * fuel.heating_value_kwh)
    assert fuel.f_m1 / fuel.co2_max + fuel.f_m2 == pytest.approx(grams_per_kj, rel=0.06)
    assert checked(STOVE, {"appliance.fuel": fuel.name}).missing == []


def test_there_are_fourteen_fuels():
    assert len(FUELS) == 14


def test_the_exemption_is_named_and_needs_all_its_terms():
    nominal = {"output_kw": 20, "flue_gas_c": 110, "co2_percent": 4}
    old = changed(
        {**STOVE, "appliance": {"fuel": "natural_gas_h", "draught_diverter": "type_b1", "nominal": nominal}},
        {"flue.replacement_exemption": True},
    )
    result = checked(old)
    assert find(result, "flue.replacement_exemption").status == "pass"
    assert "flue.exempt" in warned(result)
    for change in (
        {NOMINAL + "output_kw": 30},
        {NOMINAL + "co2_percent": 8},
        {"appliance.draught_diverter": "none"},
    ):
        assert "flue.not_exempt" in warned(other := checked(old, change))
        assert find(other, "flue.wall_temperature")


@pytest.mark.parametrize(("shape", "factor"), [({}, 1), ({"width_mm": 150, "depth_mm": 150}, 1.1)])
def test_layers_give_their_resistance_by_annex_a(shape, factor):
    layers = [
        {"thickness_mm": 25, "conductivity_w_mk": 0.05},
        {"material": "brick_1800", "thickness_mm": 100},
    ]
    changes = {f"flue.chimney.0.{name}": value for name, value in {"layers": layers, **shape}.items()}
    row = checked(STOVE, changes).values["nominal"]["sections"]["warm"][0]
    assert row["thermal_resistance_m2k_w"] == pytest.approx(
        factor * 0.075 * (log(200 / 150) / 0.05 + log(400 / 200) / 0.55)
    )


@pytest.mark.parametrize(
    ("fittings", "zeta"),
    [
        (["elbow_90"], 1.2),
        (["elbow_45", "elbow_45"], 0.8),
        ([{"kind": "bend", "angle_deg": 90, "radius_mm": 150}], 0.25),
        ([{"kind": "rain_cap", "gap_mm": 75}], 1.5),
        (["wind_cap"], 1.6),
    ],
)
def test_named_fittings_take_their_coefficients_from_table_b8(fittings, zeta):
    result = checked(STOVE, {"flue.chimney.0.fittings": fittings})
    assert result.values["nominal"]["sections"]["warm"][0]["zeta"] == pytest.approx(zeta)


def test_an_air_duct_costs_what_equation_42_says():
    duct = {"length_m": 4, "diameter_mm": 80, "roughness_mm": 1, "zeta": 2}
    values = checked(STOVE, {"air_supply.kind": "duct", "air_supply.sections": [duct]}).values["nominal"]
    rho = values["rho_L"]
    w = 0.9 * 0.0075 / (pi / 4 * 0.08**2 * rho)
    psi = colebrook(w * 0.08 * rho / (15e-6 + 47e-9 * 15 - 20e-12 * 225), 1 / 80)
    assert values["P_B"] == pytest.approx(1.2 * (psi * 4 / 0.08 + 2) * rho / 2 * w**2, rel=1e-4)


CLEAR = {"above_ridge_m": 0.4, "ridge_distance_m": 1, "roof_pitch_deg": 45, "neighbours": []}
LOW = CLEAR | {"above_ridge_m": -1, "ridge_distance_m": 2.8}
TALL_NEIGHBOUR = {"distance_m": 10, "above_outlet_m": 3, "width_deg": 40}


@pytest.mark.parametrize(
    ("outlet", "coastal", "wind"),
    [
        (CLEAR, False, 0),
        (LOW, False, 25),
        (LOW, True, 40),
        (LOW | {"ridge_distance_m": 3.4}, False, 0),
        (LOW | {"roof_pitch_deg": 25, "roof_distance_m": 1}, False, 0),
        (LOW | {"roof_pitch_deg": 30, "air_inlet_across_ridge": True}, False, 25),
        (CLEAR | {"neighbours": [TALL_NEIGHBOUR]}, False, 25),
        (CLEAR | {"neighbours": [TALL_NEIGHBOUR | {"above_outlet_m": 1.5}]}, False, 0),
        (CLEAR | {"neighbours": [TALL_NEIGHBOUR | {"width_deg": 25}]}, False, 0),
    ],
)
def test_wind_pressure_follows_from_the_outlets_place(outlet, coastal, wind):
    result = checked(STOVE, {"site.wind_pressure_pa": None, "site.coastal": coastal, "flue.outlet": outlet})
    assert (result.values["nominal"]["P_L"], result.missing) == (wind, [])


@pytest.mark.parametrize(("height", "status"), [(1, "fail"), (5, "incomplete"), (16, "pass")])
def test_an_unknown_wind_never_gives_an_unearned_pass(height, status):
    result = checked(STOVE, {"site.wind_pressure_pa": None, "flue.chimney.0": section(height, resistance=1)})
    assert find(result, "flue.draught").status == status
    assert result.missing[:1] == ([] if status == "pass" else ["flue.outlet.above_ridge_m"])


def test_an_iteration_that_does_not_settle_is_reported(monkeypatch):
    monkeypatch.setattr(march, "_ROUNDS", 1)
    result = checked(STOVE)
    assert result.verdict == "incomplete"
    assert "nominal" not in result.values
    assert "result.no_convergence" in warned(result)


def test_impossible_or_doubtful_figures():
    assert refusal(STOVE, {NOMINAL + "co2_percent": 20.8}) == (
        "flue.co2_above_maximum",
        NOMINAL + "co2_percent",
    )
    assert refusal(STOVE, {NOMINAL + "draught_max_pa": 5})[0] == "flue.maximum_below_minimum"
    assert "flue.flow_in_kg_h" in warned(checked(STOVE, {NOMINAL + "mass_flow_g_s": 27}))
    assert "flue.too_hot" in warned(checked(STOVE, {NOMINAL + "flue_gas_c": 450}))


def test_readings_are_checked_as_a_load_of_their_own():
    readings = {"flue_gas_c": 120, "o2_percent": 10.5, "output_kw": 6}
    result = checked(STOVE, {"measured": readings, NOMINAL + "efficiency_percent": 80})
    assert result.values["measured"]["m_dot"] == pytest.approx((6.89 / 10.25 + 0.076) * 6 / 0.8)
    assert [find(result, "flue.wall_temperature", load).status for load in ("nominal", "measured")] == [
        "pass",
        "fail",
    ]
    assert result.sources["measured.flue_gas_c"].origin == "measured"


def test_a_draught_far_from_the_predicted_one_is_a_warning():
    def on_a_day(outdoor_c, draught_pa):
        return checked(STOVE, {"measured": {"outdoor_c": outdoor_c, "draught_pa": draught_pa}})

    mild, frosty = (on_a_day(t, 30).values["measured"]["draught_predicted_pa"] for t in (15, -10))
    assert frosty - mild == pytest.approx(6.5 * 9.81 * 93_600 / 288 * (1 / 263.15 - 1 / 288.15), abs=1)
    assert not warned(on_a_day(15, mild + 1))
    assert warned(on_a_day(15, mild / 3)) == {"flue.draught_low", "rules.remedy.draught_weak"}
    assert warned(on_a_day(15, mild * 2)) == {"flue.draught_high"}
