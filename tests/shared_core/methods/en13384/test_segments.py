"""Clauses 7 and 8 have no published case, so they are proved by physics."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from shared_core import validate
from shared_core.methods.en13384.equations.condensation import Vapour
from shared_core.methods.en13384.reading.loads import read_slots
from shared_core.methods.en13384.reading.system import read_mode, read_system
from shared_core.methods.en13384.solving import segments
from shared_core.physics.equations.gas import Gas, dew_point
from shared_core.results.sheet import Sheet
from tests.helpers import changed, checked, find, refusal, section, warned
from tests.shared_core.methods.en13384.cases import AIR_DUCT, BALANCED, BOILER

CONCENTRIC = changed(BOILER, BALANCED)
AT_ZERO = {"flue.chimney.0.zone": "unheated"}
HOT = {
    "appliance.nominal.flue_gas_c": 180,
    "appliance.nominal.mass_flow_g_s": 16,
    "flue.chimney.0": {"length_m": 4, "rise_m": 4},
}
CONDENSING = {"flue.condensation_heat": True, "appliance.nominal.flue_gas_c": 55}


def solved(data, condensing=False):
    """The segments of the cold pass, with the flow of air."""
    case, sheet = validate(data), Sheet()
    system = read_system(case, read_mode(case, sheet), sheet)
    duty = read_slots(case.appliance, None, True, sheet)[0].duty
    gas, weather = Gas.of(duty.fuel, duty.flow, duty.co2, True), system.cold
    vapour = Vapour(gas, weather.pressure, dew_point(gas.vapour, weather.pressure)) if condensing else None
    return segments.solve(
        system.pipes, system.ducts, 0.5, gas, duty.t, duty.air_flow, weather, vapour
    ), duty.air_flow


def nominal(data, changes=None):
    return checked(data, changes).values["nominal"]


@pytest.mark.parametrize("condensing", [False, True])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        BALANCED,
        BALANCED | {"air_supply.radiation": "explicit"},
        BALANCED | {"air_supply.arrangement": "side_by_side"},
    ],
    ids=["plain", "factor", "explicit", "side by side"],
)
def test_heat_and_mass_of_each_segment_balance(changes, condensing):
    parts, air_flow = solved(changed(BOILER, changes), condensing)
    flow = 0.009
    for part in parts:
        given = part.flow * part.c_p * (part.t_in - part.t_out) + part.condensate * 2.4e6
        to_air = air_flow * part.air_c_p * (part.air_out - part.air_in)
        latent_to_room = part.condensate * 2.4e6 * part.gas_room / (part.alpha_i * part.surface)
        to_room = (
            part.gas_room * (part.t_m - part.t_u) + part.air_room * (part.air_m - part.t_u) + latent_to_room
        )
        assert given == pytest.approx(to_air + to_room, abs=1e-6)
        assert part.flow == pytest.approx(flow)
        flow -= part.condensate
    assert (flow < 0.009) == condensing
    assert parts[-1].air_in == -15


def test_the_radiant_network_meets_equations_111_to_117():
    parts, _ = solved(changed(CONCENTRIC, {"air_supply.radiation": "explicit"}))
    for part in parts:
        through_flue = part.surface / (1 / part.alpha_i + 0.01) * (part.t_m - part.t_skin)
        through_duct = np.pi * 0.13 * 0.5 / (0.13 / (0.132 * 8)) * (part.t_duct - part.t_u)
        assert through_flue == pytest.approx(part.flow * part.c_p * (part.t_in - part.t_out), rel=0.01)
        assert through_duct == pytest.approx(
            through_flue - 0.0081 * part.air_c_p * (part.air_out - part.air_in), abs=0.05
        )
        radiated = np.pi * 0.084 * 0.5 * 5.67e-8 / (1 / 0.9 + 84 / 130 * (1 / 0.9 - 1))
        assert 0 < radiated * ((part.t_skin + 273.15) ** 4 - (part.t_duct + 273.15) ** 4) < through_flue


def test_integrating_the_counterflow_agrees():
    parts, air_flow = solved(changed(CONCENTRIC, AT_ZERO))
    middles = [part.pipe.start + 0.25 for part in parts]

    def along(values):
        return lambda x: np.interp(x, middles, values)

    exchange, loss = along([p.gas_air / 0.5 for p in parts]), along([p.air_room / 0.5 for p in parts])
    gas, air = along([0.009 * p.c_p for p in parts]), along([air_flow * p.air_c_p for p in parts])

    def slopes(x, t):
        passed = exchange(x) * (t[0] - t[1])
        return np.array([-passed / gas(x), -(passed - loss(x) * t[1]) / air(x)])

    x = np.linspace(0, 10, 50)
    exact = solve_bvp(
        slopes, lambda foot, top: np.array([foot[0] - 70, top[1] + 15]), x, np.zeros((2, 50)), tol=1e-4
    )
    assert exact.success
    assert (parts[-1].t_out, parts[0].air_out) == pytest.approx((exact.sol(10)[0], exact.sol(0)[1]), abs=0.1)


def test_with_a_very_well_insulated_flue_clause_7_nears_clause_5():
    wrapped = {"flue.chimney.0.thermal_resistance_m2k_w": 5, "flue.chimney.0.zone": "outdoor"}
    balanced, plain = nominal(CONCENTRIC, wrapped), nominal(BOILER, wrapped)
    assert (balanced["t_ob"], balanced["t_iob"]) == pytest.approx((plain["t_ob"], plain["t_iob"]), abs=0.2)


def test_radiation_by_factor_and_calculated_agree_in_a_dry_flue():
    factor, explicit = (
        nominal(CONCENTRIC, HOT | {"air_supply.radiation": way}) for way in ("factor", "explicit")
    )
    assert explicit["t_ob"] == pytest.approx(factor["t_ob"], abs=0.05 * 195)
    assert explicit["P_ZO"] == pytest.approx(factor["P_ZO"], abs=1)


@pytest.mark.parametrize(
    "changes", [BALANCED, BALANCED | {"air_supply.radiation": "explicit"}, CONDENSING, BALANCED | CONDENSING]
)
def test_halving_the_segments_hardly_moves_the_result(changes):
    coarse, fine = (nominal(BOILER, changes | {"flue.segment_length_m": length}) for length in (0.5, 0.25))
    for name in ("t_ob", "t_iob", "P_ZO"):
        assert fine[name] == pytest.approx(coarse[name], abs=0.3)


def test_a_long_flue_with_a_tiny_flow_stays_between_its_temperatures():
    parts, _ = solved(
        changed(
            CONCENTRIC,
            {
                "flue.chimney.0": {"length_m": 80, "rise_m": 80, "zone": "unheated"},
                "appliance.nominal.mass_flow_g_s": 0.2,
            },
        )
    )
    assert all(-15 <= t <= 70 for part in parts for t in (part.t_out, part.air_out))


def test_the_air_duct_enters_conditions_60_to_62():
    connector = section(1, diameter_mm=80, wall_thickness_mm=2, rise_m=0, air_duct=AIR_DUCT)
    result = checked(CONCENTRIC, {"flue.connector": [connector], "appliance.air_max_c": 20})
    values = result.values["nominal"]
    assert 0 < values["P_HB"] < values["P_H"]
    assert values["P_B"] > values["P_RB"] + values["P_HB"]
    assert find(result, "flue.rated_pressure").limit == pytest.approx(200 - values["P_RB"] - values["P_HB"])
    assert find(result, "flue.connector_pressure").limit == pytest.approx(200 - values["P_B"])
    assert find(result, "flue.air_temperature").status == "fail"


def test_negative_pressure_has_condition_59():
    result = checked(CONCENTRIC, {"flue.pressure": "negative", "appliance.nominal.draught_min_pa": 0})
    check, values = find(result, "flue.air_supply"), result.values["nominal"]
    assert (check.clause, check.limit) == ("EN 13384-1 (59)", pytest.approx(values["P_RB"] + values["P_HB"]))


def test_ducts_behind_a_thick_partition_exchange_no_heat():
    beside = {"air_supply.arrangement": "side_by_side"}
    thick, thin = (
        nominal(CONCENTRIC, beside | {"air_supply.partition_resistance_m2k_w": r}) for r in (0.7, 0.05)
    )
    assert (thick["t_air_at_appliance"], thick["P_HB"]) == pytest.approx((-15, 0))
    assert thick["t_iob"] == nominal(BOILER)["t_iob"]
    assert thin["t_air_at_appliance"] > -15


def test_an_air_duct_that_is_missing_or_too_small():
    assert "flue.chimney.0.air_duct.diameter_mm" in checked(BOILER, {"air_supply.kind": "balanced"}).missing
    assert refusal(CONCENTRIC, {"flue.chimney.0.air_duct.diameter_mm": 84})[0] == "flue.air_duct_too_small"


@pytest.mark.parametrize("changes", [{}, BALANCED])
def test_above_the_dew_point_clause_8_changes_nothing(changes):
    dry = changed(changed(BOILER, changes), HOT), {"flue.chimney.0.thermal_resistance_m2k_w": 0.6}
    with_heat, without = nominal(dry[0], dry[1] | {"flue.condensation_heat": True}), nominal(*dry)
    assert (with_heat["m_dot_condensate"], with_heat["condensation_begins_m"]) == (0, None)
    assert without.items() <= with_heat.items()


def test_condensation_warms_the_wall_and_leaves_the_pressures():
    with_heat, without = (
        nominal(BOILER, CONDENSING),
        nominal(BOILER, CONDENSING | {"flue.condensation_heat": False}),
    )
    assert with_heat["t_iob"] > without["t_iob"]
    assert (with_heat["P_ZO"], with_heat["condensation_begins_m"]) == (without["P_ZO"], 0)


def test_the_condensate_is_what_equation_159_gives_between_the_walls():
    parts, _ = solved(changed(BOILER, CONDENSING | AT_ZERO), condensing=True)
    first, last, p_l = parts[0], parts[-1], 97000 * np.exp(-9.81 * 100 / (288 * 258.15))
    entry = first.t_in * (1 - first.k / first.alpha_i)
    exit_ = (last.t_out + last.condensate * 2.4e6 / (last.surface * last.alpha_i)) * (
        1 - last.k / last.alpha_i
    )
    held = [p / (p_l - p) for p in np.exp(23.6448 - 4077.9 / (np.array([entry, exit_]) + 273.15 - 36.48))]
    vapour = 100 / (1 + 57 / 9) + 1.1
    factor = (132.7 - 2.6 * 55 + 0.0133 * 55**2) / 100
    expected = 0.009 * 288 * (1 + 0.0032 * 9) / 496 * (1 - vapour / 100) * (held[0] - held[1]) * factor
    assert sum(part.condensate for part in parts) == pytest.approx(expected, rel=0.005)


def test_annex_e_lies_between_the_wet_and_the_dry_gas_constant():
    reported = nominal(BOILER, CONDENSING | {"flue.condensing_gas_constant": True})
    assert 288 * (1 + 0.0002 * 9) * 0.98 < reported["R_condensing"] < 288 * (1 + 0.0032 * 9)
    assert reported["R"] == reported["R_condensing"]


def test_a_condensing_appliance_must_say_how_much_water_is_left():
    case = changed(BOILER, CONDENSING | {"appliance.condensing": True})
    assert checked(case).missing == ["appliance.nominal.return_c"]
    assert (
        nominal(case, {"appliance.nominal.return_c": 8})["m_dot_condensate"]
        < nominal(BOILER, CONDENSING)["m_dot_condensate"]
    )


def test_no_heat_is_credited_beyond_the_range_of_equation_162():
    result = checked(BOILER, CONDENSING | {"appliance.nominal.flue_gas_c": 90})
    assert result.values["nominal"]["m_dot_condensate"] == 0
    assert "flue.no_condensation_heat" in warned(result)
