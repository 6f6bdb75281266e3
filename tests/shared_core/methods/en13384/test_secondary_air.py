"""Clause 6 has no published case, so it is proved by its balances and its limits."""

import pytest

from shared_core.methods.en13384.equations.secondary_air import mix
from shared_core.physics.equations.fuels import FUELS
from shared_core.physics.equations.gas import Gas, air_heat_capacity, heat_capacity
from tests.helpers import changed, checked, find, refusal, sample
from tests.shared_core.methods.en13384.cases import BALANCED, BOILER, STOVE

OIL = sample("oil-boiler")
DEVICE = "flue.secondary_air."


def test_mixing_keeps_mass_heat_water_and_co2():
    gas = Gas.of(FUELS["heating_oil_el"], 0.01, 13, wet=False)
    mixed, t = mix(gas, 180, 0.02, 15)
    moles, air_moles, mixed_moles = gas.flow * gas.constant, 0.02 * 288, mixed.flow * mixed.constant
    assert (mixed.flow, mixed_moles) == pytest.approx((0.03, moles + air_moles))
    assert 0.01 * heat_capacity(gas.fuel, 13, 180) * (180 - t) == pytest.approx(
        0.02 * air_heat_capacity(15) * (t - 15)
    )
    assert mixed_moles * mixed.vapour == pytest.approx(moles * gas.vapour + air_moles * 1.1)
    assert mixed_moles * (100 - mixed.vapour) * mixed.co2 == pytest.approx(moles * (100 - gas.vapour) * 13)


def test_a_regulator_that_stays_shut_gives_clause_5():
    shut, without = checked(OIL, {DEVICE + "setting_pa": 200}), checked(OIL, {"flue.secondary_air": None})
    assert shut.values["nominal"]["m_dot_secondary"] == 0
    assert without.values["nominal"].items() <= shut.values["nominal"].items()


def test_a_regulator_dries_the_sample_chimney():
    assert find(checked(OIL, {"flue.secondary_air": None}), "flue.wall_temperature").status == "fail"
    assert checked(OIL).verdict == "pass"


def test_larger_groups_admit_more_air_and_lower_the_dew_point():
    loads = [checked(OIL, {DEVICE + "group": group}).values["nominal"] for group in range(1, 7)]
    flows, dew_points = [load["m_dot_secondary"] for load in loads], [load["t_p"] for load in loads]
    assert flows == sorted(set(flows))
    assert dew_points == sorted(set(dew_points), reverse=True)


def test_the_makers_coefficients_stand_for_a_group():
    def nominal(changes):
        return checked(changed(OIL, {DEVICE + "group": None}), changes).values["nominal"]

    by_coefficients = nominal({DEVICE + "a1_pa_s_kg": 97, DEVICE + "a2_pa_s2_kg2": 5000})
    assert by_coefficients == nominal({DEVICE + "group": 4}) != nominal({DEVICE + "group": 3})


def test_the_flow_uses_up_the_surplus_draught_by_equation_58():
    values = checked(OIL).values["nominal"]
    connector, *chimney = values["sections"]["cold"]
    air, gas = values["m_dot_secondary"] / 1000, values["m_dot"] / 1000
    setting = max(10, 5 + connector["P_R"] - connector["P_H"])
    need = 4 * (1 + air / (0.9 * gas)) ** 1.5 + setting + 97 * air + 5000 * air**2
    # What is left is the junction's term of (54), which is less than twice 1.5 velocity pressures.
    rest = sum(row["P_H"] - row["P_R"] for row in chimney) - need
    assert 0 < rest < 3 * chimney[0]["rho_m"] / 2 * (chimney[0]["w_m"] * 0.14**2 / 0.01327) ** 2


def test_the_smallest_group_is_the_first_that_passes():
    case = changed(OIL, {"appliance.nominal.flue_gas_c": 184})
    passing = [group for group in range(1, 7) if checked(case, {DEVICE + "group": group}).verdict == "pass"]
    undecided = checked(case, {DEVICE + "group": None})
    assert undecided.values["secondary_air"]["smallest_group"] == passing[0]
    assert (undecided.verdict, undecided.missing) == ("incomplete", [DEVICE + "group"])


def test_a_regulator_limits_the_draught():
    case = changed(STOVE, {"appliance.nominal.draught_max_pa": 18})
    assert find(checked(case), "flue.draught_max").status == "fail"
    result = checked(case, {DEVICE + "group": 4})
    assert (find(result, "flue.draught_max").status, find(result, "flue.draught_max").clause) == (
        "pass",
        "EN 13384-1 (58a)",
    )
    assert 12 < result.values["nominal"]["P_W_held"] < 18
    small = checked(case, {DEVICE + "group": 1, "appliance.nominal.draught_max_pa": 13})
    assert find(small, "flue.regulator_holds").status == "fail"


def test_a_regulator_high_in_the_chimney_admits_less():
    low, high = (
        checked(STOVE, {"flue.secondary_air": {"group": 3, "position": "chimney", "distance_m": m}})
        for m in (0, 3)
    )
    assert 0 < high.values["nominal"]["m_dot_secondary"] < low.values["nominal"]["m_dot_secondary"]
    assert refusal(OIL, {DEVICE + "distance_m": 30})[0] == "flue.regulator_outside"


def test_a_setting_below_the_appliances_need_fails():
    assert (
        find(
            checked(STOVE, {"flue.secondary_air": {"group": 3, "setting_pa": 10}}), "flue.regulator_setting"
        ).margin
        == -2
    )


def test_a_diverter_follows_equation_55():
    gas = {
        "fuel": "natural_gas_h",
        "draught_diverter": "type_b1",
        "nominal": {"output_kw": 15, "flue_gas_c": 130},
    }
    changes = {DEVICE + "kind": "diverter", "air_supply.kind": "fixed", "air_supply.pressure_pa": 0}
    values = checked({**STOVE, "appliance": gas}, changes).values["nominal"]
    draught = sum(row["P_H"] - row["P_R"] for row in values["sections"]["cold"])
    assert draught == pytest.approx(3 * (1 + values["m_dot_secondary"] / values["m_dot"]) ** 2, rel=1e-3)


@pytest.mark.parametrize(
    ("case", "changes", "name"),
    [
        (BOILER, {DEVICE + "group": 1}, "secondary_positive"),
        (STOVE, {DEVICE + "group": 1, **BALANCED}, "secondary_balanced"),
        (OIL, {"flue.operation": "wet", "flue.condensation_heat": True}, "secondary_condensation"),
        (STOVE, {"flue.condensation_heat": True}, "condensation_dry"),
        (BOILER, {"flue.condensing_gas_constant": True}, "annex_e"),
        (BOILER, {"appliance.kind": "open_fireplace"}, "open_fire"),
    ],
)
def test_what_the_standard_does_not_combine_is_refused_by_name(case, changes, name):
    assert refusal(case, changes)[0] == f"flue.uncovered.{name}"
