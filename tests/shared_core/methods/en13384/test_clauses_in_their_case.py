"""A clause grants its favour only in its own case, and no further loss improves a margin."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from shared_core.case.paths import value_at
from tests.helpers import changed, checked, find, sample, section, warned
from tests.shared_core.methods.en13384.cases import AIR_DUCT, BALANCED, BOILER, STOVE

NOMINAL = "appliance.nominal."
RING = AIR_DUCT | {"diameter_mm": 300}
WINDY = {
    "site": {"wind_pressure_pa": None, "coastal": False},
    "flue.outlet": {"above_ridge_m": -0.6, "ridge_distance_m": 1.4, "roof_pitch_deg": 48, "neighbours": []},
}
SEALED = {"air_supply": {"kind": "balanced", "arrangement": "concentric"}}
LINER, BRICK = (
    {"material": "stainless_steel", "thickness_mm": 1},
    {"material": "brick_1800", "thickness_mm": 115},
)
GAP = {"material": "air_gap", "thickness_mm": 25}


def nominal(data, changes=None):
    return checked(data, changes).values["nominal"]


def test_wind_is_dropped_only_where_the_air_enters_beside_the_outlet():
    lower = changed(STOVE, WINDY | SEALED | {"flue.chimney.0.air_duct": RING})
    assert nominal(lower)["P_L"] == 25
    assert nominal(lower, {"flue.chimney.1.air_duct": RING})["P_L"] == 0
    apart = changed(STOVE, WINDY | {"air_supply": {"kind": "balanced", "arrangement": "side_by_side"}})
    duct = {"diameter_mm": 150, "roughness_mm": 1, "zeta": 2}
    assert [nominal(apart, {"air_supply.sections": [duct | {"length_m": n}]})["P_L"] for n in (2, 6.5)] == [
        25,
        0,
    ]


def test_the_aerodynamic_terminal_is_for_a_sealed_appliance():
    case = changed(STOVE, WINDY | {"flue.chimney.1.fittings": ["terminal_outlet"]})
    sealed = {"appliance.room_sealed": True, "air_supply": {"kind": "fixed", "pressure_pa": 2}}
    assert (nominal(case)["P_L"], nominal(case, sealed)["P_L"]) == (25, 0)


def test_a_chimney_without_an_air_duct_keeps_s_h():
    stub = section(0.01)
    plain = nominal(STOVE, {"flue.connector": [stub]})
    ringed = nominal(STOVE, SEALED | {"flue.connector": [stub | {"air_duct": RING}]})
    assert ringed["P_H"] == pytest.approx(plain["P_H"], rel=0.01)


def test_a_duct_of_its_own_lowers_the_rated_pressure_by_equation_60():
    air = {"kind": "balanced", "arrangement": "side_by_side"}
    duct = {"length_m": 10, "diameter_mm": 60, "roughness_mm": 1, "zeta": 2}
    result = checked(BOILER, {"air_supply": air | {"sections": [duct]}})
    assert find(result, "flue.rated_pressure").limit == pytest.approx(200 - result.values["nominal"]["P_B"])


@pytest.mark.parametrize(("output", "share"), [(6, 1 / 3), (1.6, 1 / 5)])
def test_a_part_load_without_a_flow_has_at_most_a_third(output, share):
    result = checked(STOVE, {"appliance.part_load.output_kw": output})
    assert result.values["part_load"]["m_dot"] == pytest.approx(7.5 * share)


@pytest.mark.parametrize(
    ("layers", "shaft", "like"),
    [
        ([LINER, GAP, BRICK], True, [LINER]),
        ([LINER, BRICK], True, [LINER]),
        ([LINER, GAP | {"material": "Hinterlüftung"}, BRICK], False, [LINER]),
        (
            [LINER, GAP | {"material": "Still air", "conductivity_w_mk": 0.026}, BRICK],
            False,
            [LINER, GAP, BRICK],
        ),
    ],
)
def test_air_insulates_only_as_a_closed_gap_of_table_b6(layers, shaft, like):
    def outlet(layers):
        return nominal(STOVE, {"flue.chimney.1": {"layers": layers, "ventilated_shaft": shaft}})["t_iob"]

    assert outlet(layers) == outlet(like)


@pytest.mark.parametrize(("foot", "around"), [(True, 15), (False, 0)])
def test_a_shaft_is_warm_only_if_it_runs_from_the_foot(foot, around):
    shafts = {"flue.chimney.0.ventilated_shaft": foot, "flue.chimney.1.ventilated_shaft": True}
    assert nominal(STOVE, shafts)["sections"]["cold"][1]["t_u"] == around


def test_a_hand_fired_stove_keeps_its_safety_factor():
    assert nominal(STOVE, {"flue.safety_factor": 1.2})["P_R"] == nominal(STOVE)["P_R"]
    pellets = changed(STOVE, {"appliance.fuel": "wood_pellets"})
    assert nominal(pellets, {"flue.safety_factor": 1.2})["P_R"] < nominal(pellets)["P_R"]


def test_small_steps_of_insulation_add_up_to_condition_7():
    steps = [section(2, "outdoor", resistance=0.1 + 0.08 * n) for n in range(3)]
    assert find(checked(STOVE, {"flue.chimney": steps}), "flue.wall_below_insulation")


def test_below_a_regulator_the_gas_is_undiluted():
    oil = sample("oil-boiler")
    high = checked(oil, {"flue.secondary_air.distance_m": 2})
    shut = nominal(oil, {"flue.secondary_air": None})["t_p"]
    assert find(high, "flue.wall_below_regulator").limit == pytest.approx(shut, abs=0.1)
    assert find(high, "flue.wall_temperature").limit < shut - 1


def test_a_regulator_is_judged_as_it_is_set():
    def with_setting(pa):
        return checked(
            STOVE, {NOMINAL + "draught_max_pa": 22, "flue.secondary_air": {"group": 5, "setting_pa": pa}}
        )

    assert [find(with_setting(pa), "flue.regulator_holds").status for pa in (13, 30)] == ["pass", "fail"]
    assert with_setting(4).values["nominal"]["t_iob"] == with_setting(10).values["nominal"]["t_iob"]
    sealed = checked(STOVE, {"appliance.room_sealed": True, "flue.secondary_air.group": 3})
    assert find(sealed, "flue.stays_sealed").status == "fail"


def test_it_says_when_the_length_of_the_segments_decides():
    def wall(length):
        pipe = {"diameter_mm": 80, "resistance": 0.01, "wall_thickness_mm": 2}
        chimney = [section(16, **pipe), section(0.5, "outdoor", **pipe)]
        changes = {"condensation_heat": True, "chimney": chimney, "segment_length_m": length}
        return checked(BOILER, {"flue": changes, NOMINAL + "flue_gas_c": 50, "site.outdoor_cold_c": -50})

    coarse, fine = wall(0.5), wall(0.125)
    assert [find(result, "flue.wall_temperature").status for result in (coarse, fine)] == ["pass", "fail"]
    assert "flue.segments_decide" in warned(coarse) & warned(fine)
    assert "flue.segments_decide" not in warned(checked(sample("condensing-boiler")))


SUPPLIED = changed(
    STOVE,
    {
        "appliance.outlet_diameter_mm": 150,
        "air_supply": {
            "kind": "duct",
            "sections": [{"length_m": 2, "diameter_mm": size, "roughness_mm": 1} for size in (100, 70)],
        },
        "flue.connector": [section(1, rise_m=0, diameter_mm=130)],
        "flue.chimney.0.fittings": ["tee_90"],
    },
)
PIPE = {"diameter_mm": 80, "resistance": 0.01, "wall_thickness_mm": 2, "air_duct": AIR_DUCT | {"zeta": None}}
CONCENTRIC = changed(
    changed(BOILER, BALANCED),
    {
        "flue.chimney": [
            section(1, fittings=["bend_90"], **PIPE),
            section(1, "outdoor", fittings=["terminal_outlet"], **PIPE),
        ]
    },
)
PLACES = [
    *((SUPPLIED, path) for path in ("air_supply.sections.0", "air_supply.sections.1", "flue.connector.0")),
    *((SUPPLIED, f"flue.chimney.{n}") for n in (0, 1)),
    *((CONCENTRIC, f"flue.chimney.{n}{duct}") for n in (0, 1) for duct in ("", ".air_duct")),
]


def pressure_margin(data, changes):
    return checked(data, changes).checks[0].margin


@settings(max_examples=60)
@given(st.sampled_from(PLACES), st.none() | st.floats(0, 4), st.floats(0, 2))
def test_no_further_loss_improves_the_pressure(place, zeta, more):
    data, key = place[0], f"{place[1]}.zeta"
    assert pressure_margin(data, {key: (zeta or 0) + more}) <= pressure_margin(data, {key: zeta}) + 1e-9


@pytest.mark.parametrize("place", PLACES, ids=[path for _, path in PLACES])
def test_no_further_fitting_improves_the_pressure(place):
    data, path = place
    present = value_at(data, f"{path}.fittings") or []
    for fitting in ("elbow_10", "tee_straight", "tee_30", "bend_45", "rain_cap", "widening", "wye"):
        assert (
            pressure_margin(data, {f"{path}.fittings": [*present, fitting]})
            <= pressure_margin(data, {}) + 1e-9
        )


@settings(max_examples=40)
@given(st.floats(0.6, 1), st.none() | st.floats(0, 3))
def test_no_narrower_air_duct_improves_the_pressure(scale, zeta):
    data = changed(SUPPLIED, {"air_supply.sections.0.zeta": zeta})
    narrower = {"air_supply.sections.1.diameter_mm": 70 * scale}
    assert pressure_margin(data, narrower) <= pressure_margin(data, {}) + 1e-9
    ring = {"flue.chimney.0.air_duct.diameter_mm": 90 + 40 * scale}
    assert pressure_margin(CONCENTRIC, ring) <= pressure_margin(CONCENTRIC, {}) + 1e-9


@settings(max_examples=30)
@given(st.floats(50, 80), st.floats(0.6, 0.99))
def test_no_narrower_flue_eases_a_fan(diameter, scale):
    data = changed(BOILER, {"appliance.outlet_diameter_mm": 80})
    wide, narrow = ({"flue.chimney.0.diameter_mm": size} for size in (diameter, scale * diameter))
    assert pressure_margin(data, narrow) <= pressure_margin(data, wide)


@settings(max_examples=40)
@given(st.integers(0, 1), st.floats(5, 60), st.floats(0.1, 0.9), st.booleans())
def test_no_thinner_insulation_improves_draught_or_wall(position, thickness, scale, in_shaft):
    def margins(thickness):
        layers = [LINER, {"material": "mineral_wool", "thickness_mm": thickness}, GAP, BRICK]
        result = checked(
            STOVE, {f"flue.chimney.{position}": {"layers": layers, "ventilated_shaft": in_shaft}}
        )
        assume(result.values["nominal"]["t_ob"] > 20)
        return [find(result, id).margin for id in ("flue.draught", "flue.wall_temperature")]

    assert all(
        thin <= thick for thin, thick in zip(margins(scale * thickness), margins(thickness), strict=True)
    )
