"""Every row of Merkblatt 5, Tables 1 to 6."""

from math import log

import pytest

from shared_core.methods.tiled.equations import altitude_factor
from tests.helpers import changed, checked, find, warned

# By fuel load: the area, the pipe, and the widths of ducts 40, 60, 80 and 100 mm high.
STOVES = {
    5: (70, 100, 210, 130, 90, 80), 6: (84, 100, 260, 150, 110, 90), 7: (98, 125, 310, 180, 130, 110),
    8: (112, 125, 360, 210, 150, 120), 9: (127, 140, 420, 240, 170, 140), 10: (141, 140, 470, 270, 190, 150),
    11: (155, 150, 530, 300, 210, 170), 12: (169, 150, 590, 340, 230, 180), 13: (183, 160, 0, 370, 260, 200),
    14: (197, 160, 0, 400, 280, 210), 15: (211, 180, 0, 440, 300, 230), 16: (225, 180, 0, 470, 320, 250),
    17: (239, 180, 0, 510, 340, 260), 18: (253, 190, 0, 540, 370, 280), 19: (267, 190, 0, 580, 390, 300),
    20: (281, 190, 0, 0, 420, 310), 21: (295, 200, 0, 0, 440, 330), 22: (309, 200, 0, 0, 460, 350),
    23: (323, 224, 0, 0, 490, 370), 24: (337, 224, 0, 0, 510, 390), 25: (352, 224, 0, 0, 540, 410),
    26: (366, 224, 0, 0, 570, 420),
}  # fmt: skip
COOKERS = {
    1.33: (52, 90, 120), 1.35: (53, 90, 120), 1.4: (55, 90, 120), 1.5: (59, 90, 130), 1.6: (62, 90, 140),
    1.7: (66, 100, 150), 1.8: (70, 100, 160), 1.9: (74, 100, 170), 2.0: (78, 100, 180),
}  # fmt: skip
SURFACES = {
    0: (1.70, -2.92, -7.55), 10: (15.53, 13.91, 12.29), 20: (18.47, 17.49, 16.50), 30: (19.75, 19.05, 18.34),
    40: (20.47, 19.92, 19.37), 50: (20.92, 20.47, 20.02),
}  # fmt: skip
EQUIVALENTS_CM = {
    0.17: (4.3, 8.5, 12.8, 17.0, 21.3), 0.70: (17.5, 35.0, 52.5, 70.0, 87.5),
    0.93: (23.3, 46.5, 69.8, 93.0, 116.3), 2.10: (52.5, 105.0, 157.5, 210.0, 262.5),
    0.20: (5.0, 10.0, 15.0, 20.0, 25.0), 0.06: (1.5, 3.0, 4.5, 6.0, 7.5), 0.14: (3.5, 7.0, 10.5, 14.0, 17.5),
}  # fmt: skip
ALUMINIUM = {"thickness_mm": 1, "conductivity_w_mk": 220}


def case(kind="tiled_stove", fuel_kg=12, **duct):
    return {
        "site": {"altitude_m": 800},
        "appliance": {"kind": kind, "max_fuel_kg": fuel_kg},
        "air_supply": {
            "kind": "duct",
            "damper": True,
            "sections": [{"length_m": 3, "roughness_mm": 1, **duct}],
        },
    }


def area_check(*args, **duct):
    """At the altitude whose f_s is the tables' rounded 1.10."""
    return find(
        checked(case(*args, **duct), {"site.altitude_m": 78624 / 9.81 * log(1.1)}), "air_supply.area"
    ).status


def cold_duct(air_c, *layers):
    climate = {"coldest_air_c": air_c, "room_c": 23, "room_humidity_percent": 50}
    return checked(case(diameter_mm=150, layers=list(layers)), {"air_supply": climate})


@pytest.mark.parametrize("fuel_kg", STOVES)
def test_tables_1_and_2(fuel_kg):
    area, pipe, *widths = STOVES[fuel_kg]
    values = checked(case(fuel_kg=fuel_kg)).values["air_supply"]
    # The table rounds f_s from 1.105 to 1.10.
    assert values["required_area_cm2"] * 1.10 / altitude_factor(800) == pytest.approx(area, abs=0.5)
    assert values["table_diameter_mm"] == pipe
    # Its pipe for 6 kg has 79 cm², less than the 84 cm² that the same row asks for.
    assert area_check("tiled_stove", fuel_kg, diameter_mm=pipe) == ("fail" if fuel_kg == 6 else "pass")
    for height, width in zip((40, 60, 80, 100), widths, strict=True):
        assert not width or area_check("tiled_stove", fuel_kg, width_mm=width, depth_mm=height) == "pass"


@pytest.mark.parametrize("fuel_kg", COOKERS)
def test_table_3(fuel_kg):
    area, pipe, width = COOKERS[fuel_kg]
    values = checked(case("tiled_cooker", fuel_kg)).values["air_supply"]
    assert values["required_area_cm2"] == pytest.approx(area, abs=0.5)
    assert values["velocity_m_s"] == pytest.approx(3.3, abs=0.05)
    assert area_check("tiled_cooker", fuel_kg, diameter_mm=pipe) == "pass"
    assert area_check("tiled_cooker", fuel_kg, width_mm=width, depth_mm=50) == "pass"


@pytest.mark.parametrize("insulation_mm", SURFACES)
def test_table_4(insulation_mm):
    layers = [
        ALUMINIUM,
        *([{"thickness_mm": insulation_mm, "conductivity_w_mk": 0.04}] if insulation_mm else []),
    ]
    results = [cold_duct(air_c, *layers) for air_c in (0, -5, -10)]
    assert [r.values["air_supply"]["t_surface"] for r in results] == pytest.approx(
        SURFACES[insulation_mm], abs=0.006
    )
    assert results[-1].values["air_supply"]["t_dew_room"] == pytest.approx(12, abs=0.05)
    assert find(results[-1], "air_supply.condensation").status == ("pass" if insulation_mm else "fail")


@pytest.mark.parametrize("conductivity", EQUIVALENTS_CM)
def test_table_5(conductivity):
    for insulation_mm, cm in zip((10, 20, 30, 40, 50), EQUIVALENTS_CM[conductivity], strict=True):
        values = cold_duct(-10, {"thickness_mm": 10 * cm, "conductivity_w_mk": conductivity}).values[
            "air_supply"
        ]
        assert values["t_surface"] == pytest.approx(SURFACES[insulation_mm][2], abs=0.1)
    per_mm = [t / values["least_insulation_mm"] for t in values["equivalent_thickness_mm"].values()]
    assert any(ratio == pytest.approx(EQUIVALENTS_CM[conductivity][3] / 4) for ratio in per_mm)


def test_table_6_but_for_its_misprint_at_3000_m():
    printed = (1.00, 1.03, 1.05, 1.08, 1.10, 1.13, 1.16, 1.19, 1.22, 1.25, 1.28, 1.32, 1.35, 1.38, 1.42)
    assert [altitude_factor(200 * n) for n in range(15)] == pytest.approx(printed, abs=0.005)
    assert altitude_factor(3000) == pytest.approx(1.454, abs=0.001)


def test_at_a_true_800_m_five_of_the_tables_rectangles_fall_just_short():
    sizes = [
        (kg, h, w) for kg, row in STOVES.items() for h, w in zip((40, 60, 80, 100), row[2:], strict=True) if w
    ]
    short = [
        s
        for s in sizes
        if find(checked(case(fuel_kg=s[0], depth_mm=s[1], width_mm=s[2])), "air_supply.area").margin < 0
    ]
    assert short == [(6, 60, 150), (17, 80, 340), (20, 100, 310), (22, 80, 460), (24, 80, 510)]


def test_a_flat_duct_is_judged_by_its_friction_not_its_area():
    assert area_check(width_mm=430, depth_mm=40) == "fail"


def test_warm_intake_air_needs_more_area():
    cold, warm = (
        checked(case(), {"air_supply.intake_c": t}).values["air_supply"]["required_area_cm2"] for t in (0, 20)
    )
    assert warm / cold == pytest.approx(293 / 273)


def test_an_insert_is_not_sized():
    result = checked(changed(case(diameter_mm=150), {"appliance.kind": "fireplace_insert"}))
    assert "air_supply.insert" in warned(result)
    assert "required_area_cm2" not in result.values.get("air_supply", {})


@pytest.mark.parametrize(("kind", "fuel_kg"), [("tiled_stove", 12), ("tiled_cooker", 1.5)])
def test_without_the_climate_two_centimetres_pass_and_less_is_asked_about(kind, fuel_kg):
    def duct(mm, **others):
        return case(
            kind, fuel_kg, diameter_mm=160, layers=[{"thickness_mm": mm, "conductivity_w_mk": 0.04}], **others
        )

    assert find(checked(duct(20)), "air_supply.insulation").status == "pass"
    thin = checked(duct(5))
    assert find(thin, "air_supply.condensation").status == "incomplete"
    answers = {entry.path: entry.example for entry in thin.questions if entry.path.startswith("air_supply.")}
    assert find(checked(duct(5), answers), "air_supply.condensation").status == "fail"
    assert "air_supply.room_c" not in checked(duct(5, zone="outdoor")).missing


def test_a_missing_damper_fails_also_where_the_duct_is_only_a_figure():
    figure = {"air_supply": {"kind": "fixed", "pressure_pa": 4, "damper": False, "sections": None}}
    assert find(checked(case(), figure), "air_supply.damper").status == "fail"


def test_what_is_not_looked_at_for_other_appliances_is_listed():
    result = checked(case(diameter_mm=100), {"appliance.kind": "generic", "air_supply.damper": None})
    listed = {entry.id for entry in result.not_checked}
    assert listed >= {"air_supply.area", "air_supply.damper", "air_supply.condensation"}
