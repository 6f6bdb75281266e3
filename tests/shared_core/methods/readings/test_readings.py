import pytest

from tests.helpers import checked, find, sample, warned
from tests.shared_core.methods.en13384.cases import BOILER, STOVE

GAS = {"appliance": {"fuel": "natural_gas_l"}}
SIGN = "measured.draught_sign"


@pytest.mark.parametrize("rules", [None, "de", "ch"])
@pytest.mark.parametrize(
    ("changes", "id", "value", "limit"),
    [
        ({"measured.co_ppm": 600, "measured.o2_percent": 10.5}, "co", 1200, 1000),
        ({"measured.co_undiluted_ppm": 900}, "co", 900, 1000),
        ({"measured.co_ppm": 1500}, "co", 1500, 1000),
        ({"measured": {"co_ppm": 600, "co_undiluted_ppm": 700, "o2_percent": 10.5}}, "co", 1200, 1000),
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
def test_readings_against_their_limits_in_any_country(rules, changes, id, value, limit):
    check = find(checked(GAS, {"site.rules": rules, **changes}), f"rules.{id}")
    assert (check.value, check.limit, check.load) == (pytest.approx(value), limit, "measured")


def test_diluted_co_below_the_limit_proves_nothing():
    result = checked(BOILER, {"measured.co_ppm": 800})
    assert find(result, "rules.co").status == "incomplete" and "measured.o2_percent" in result.missing


def test_the_co_of_wood_is_shown_at_13_percent_and_not_judged():
    result = checked(
        STOVE, {"measured": {"co_ppm": 1000, "o2_percent": 13, "flue_gas_c": 300, "output_kw": 8}}
    )
    assert result.values["measured"]["co_at_13_percent_o2_g_m3"] == pytest.approx(1.25)
    assert result.verdict == "pass"
    assert any("1.25 g/m³" in entry.text() for entry in result.not_checked)


@pytest.mark.parametrize(
    "name", ["wood-stove", "open-fireplace", "oil-boiler", "tiled-stove", "tiled-cooker"]
)
def test_a_draught_alone_is_judged_for_every_kind_of_appliance(name):
    def status(reading):
        return find(checked(sample(name), {"measured.draught_pa": reading}), "rules.draught").status

    assert (status(0), status(25)) == ("fail", "pass")


@pytest.mark.parametrize(
    ("measured", "failing"),
    [
        ({"draught_pa": 12}, []),
        ({"draught_pa": 11}, ["rules.draught"]),
        ({"draught_pa": 31}, ["rules.draught_max"]),
        ({"draught_pa": 8, "output_kw": 3.5}, []),
        ({"draught_pa": 8, "output_kw": 7}, ["rules.draught"]),
        ({"draught_pa": -14, "draught_sign": "negative"}, []),
        ({"draught_pa": -14, "draught_sign": "positive"}, ["rules.draught"]),
        ({"draught_pa": -3}, ["rules.draught"]),
    ],
)
def test_a_draught_against_the_limits_of_its_load(measured, failing):
    limits = {
        "appliance.nominal.draught_max_pa": 30,
        "appliance.part_load": {"output_kw": 3, "draught_min_pa": 7},
    }
    result = checked(STOVE, {**limits, "measured": measured})
    assert [c.id for c in result.checks if c.id.startswith("rules.") and c.status != "pass"] == failing


@pytest.mark.parametrize("measured", [{"draught_pa": -14}, {"draught_pa": 14, "device": "An analyser"}])
def test_a_draught_of_open_sign_is_asked_about(measured):
    result = checked(STOVE, {"measured": measured})
    (question,) = result.questions
    assert (result.verdict, question.path) == ("incomplete", SIGN)
    assert checked(STOVE, {"measured": measured, SIGN: question.example}).verdict == "pass"


@pytest.mark.parametrize(
    ("measured", "status"),
    [
        ({"draught_pa": -60}, "pass"),
        ({"draught_pa": 60}, "pass"),
        ({"draught_pa": -130}, "incomplete"),
        ({"draught_pa": 130}, "incomplete"),
        ({"draught_pa": 130, "draught_sign": "negative"}, "fail"),
    ],
)
def test_under_a_fan_the_reading_is_held_against_its_100_pa(measured, status):
    result = checked(BOILER, {"measured": measured})
    assert find(result, "rules.overpressure").status == status
    assert (SIGN in result.missing) == (status == "incomplete")


def test_an_estimated_need_of_draught_fails_nothing():
    pellets = {"appliance.fuel": "wood_pellets", "appliance.nominal.draught_min_pa": None}
    result = checked(STOVE, {**pellets, "measured.draught_pa": 5})
    assert find(result, "rules.draught").status == "incomplete"
    assert "appliance.nominal.draught_min_pa" in result.missing


@pytest.mark.parametrize(
    ("measured", "path"),
    [
        ({"o2_percent": 20.9, "co_ppm": 0}, "measured.o2_percent"),
        ({"flue_gas_c": 24, "air_c": 23}, "measured.flue_gas_c"),
    ],
)
def test_readings_of_an_appliance_that_does_not_burn_are_asked_about(measured, path):
    assert path in [question.path for question in checked(GAS, {"measured": measured}).questions]


def test_a_failed_reading_says_what_to_do():
    assert "rules.remedy.underpressure" in warned(checked(STOVE, {"measured.room_underpressure_pa": 9}))
