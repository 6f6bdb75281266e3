import pytest

from tests.helpers import changed, checked, find
from tests.shared_core.methods.en13384.cases import BOILER, STOVE

READINGS = {
    "appliance": {"fuel": "natural_gas_l"},
    "measured": {"flue_gas_c": 160, "air_c": 20, "co2_percent": 10.5},
}
GERMAN = changed(READINGS, {"site.rules": "de", "appliance.nominal.output_kw": 20})


@pytest.mark.parametrize(("output", "limit"), [(4, 11), (25, 11), (26, 10), (50, 10), (51, 9)])
def test_the_limit_of_flue_loss_falls_with_output(output, limit):
    assert find(checked(GERMAN, {"appliance.nominal.output_kw": output}), "rules.flue_loss").limit == limit


@pytest.mark.parametrize(
    "changes", [{"site.rules": None}, {"appliance.condensing": True}, {"appliance.nominal.output_kw": 3}]
)
def test_where_the_limit_of_flue_loss_does_not_apply(changes):
    assert not any(check.id == "rules.flue_loss" for check in checked(GERMAN, changes).checks)


@pytest.mark.parametrize(
    ("changes", "id", "value", "limit"),
    [
        ({"measured.co_ppm": 600, "measured.o2_percent": 10.5}, "co", 1200, 1000),
        ({"measured.co_undiluted_ppm": 900}, "co", 900, 1000),
        ({"measured.annular_gap_o2_percent": 20}, "annular_gap", 20, 20.6),
        (
            {"measured.annular_gap_o2_percent": 20, "air_supply.wind_shielded_terminal": True},
            "annular_gap",
            20,
            19,
        ),
        ({"measured.room_underpressure_pa": 6}, "underpressure", 6, 4),
        ({"measured.room_underpressure_pa": -6, "appliance.room_sealed": True}, "underpressure", 6, 8),
    ],
)
def test_readings_against_their_limits(changes, id, value, limit):
    check = find(checked(GERMAN, changes), f"rules.{id}")
    assert (check.value, check.limit, check.load) == (pytest.approx(value), limit, "measured")


def outlet(above, beside, pitch, eaves=4, **others):
    return {
        "above_ridge_m": above,
        "ridge_distance_m": beside,
        "roof_pitch_deg": pitch,
        "eaves_distance_m": eaves,
        **others,
    }


WINDOW = [{"distance_m": 16, "below_outlet_m": 1.5}]
EXISTING, SEALED = {"site.existing_plant": True}, {"appliance.room_sealed": True}


@pytest.mark.parametrize(
    ("data", "place", "changes", "failing"),
    [
        (STOVE, outlet(0.6, 0.5, 40), {}, set()),
        (STOVE, outlet(0.3, 0.2, 40), {}, {"outlet_above_ridge"}),
        (STOVE, outlet(0.6, 1, 40), {}, {"outlet_over_ridge"}),
        (STOVE, outlet(3, 2.5, 40, eaves=2), {}, {"ridge_side"}),
        (STOVE, outlet(1.5, 0, 0), {}, {"outlet_above_ridge"}),  # 4 m at 20° make a ridge of 1.46 m.
        (STOVE, outlet(1.9, 0, 0), {}, set()),
        (STOVE, outlet(-1, 3.4, 45), EXISTING, set()),
        (STOVE, outlet(-1, 3.2, 45), EXISTING, {"outlet_height"}),
        (STOVE, outlet(0, 4, 15), EXISTING, set()),
        (STOVE, outlet(0.6, 0.5, 40, openings=WINDOW), {}, set()),
        (
            STOVE,
            outlet(0.6, 0.5, 40, openings=WINDOW),
            {"appliance.nominal.output_kw": 60},
            {"outlet_above_opening"},
        ),
        (BOILER, outlet(-2, 2.7, 45), {}, {"outlet_height"}),
        (BOILER, outlet(-2, 2.7, 45), SEALED, set()),
    ],
)
def test_the_outlets_place(data, place, changes, failing):
    checks = [
        c
        for c in checked(data, {"site.rules": "de", "flue.outlet": place, **changes}).checks
        if c.id.startswith("rules.")
    ]
    assert checks
    assert {c.id.removeprefix("rules.") for c in checks if c.status != "pass"} == failing
