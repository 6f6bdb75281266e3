"""Advice and sizes are ones that a builder can follow."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared_core import Installation, advise, check, size
from shared_core.base.ladder import first_rung
from shared_core.case.question import Question
from shared_core.engine import advice
from shared_core.engine.searching import Search
from shared_core.text import Message
from tests.helpers import changed, checked, find, sample, section
from tests.shared_core.methods.en13384.cases import BALANCED, BOILER, STOVE

ROOF = {
    "above_ridge_m": 0.6, "ridge_distance_m": 1, "eaves_distance_m": 4, "roof_pitch_deg": 24,
    "neighbours": [], "openings": [],
}  # fmt: skip
SPIGOT = {"appliance.outlet_diameter_mm": 150}


def cured(result, id):
    """The result after each cure of the first such check, by the kind of cure."""
    entry = next(entry for entry in advise(result) if entry.check.id == id)
    overlays = (Installation(cure["overlay"]) for cure in entry.as_json()["cures"])
    return {
        cure.change.message.key.rpartition(".")[2]: check(result.installation.overlaid(overlay))
        for cure, overlay in zip(entry.cures, overlays, strict=True)
    }


def test_no_cure_cuts_a_chimney_into_its_roof():
    greatest = find(checked(STOVE, {"appliance.nominal.draught_max_pa": 99}), "flue.draught_max").value - 4

    def kinds(excess):
        return cured(
            checked(STOVE, {"appliance.nominal.draught_max_pa": greatest - excess}), "flue.draught_max"
        )

    assert kinds(2)["shorter"].filled.flue.chimney[-1].zone == "outdoor"
    assert "shorter" not in kinds(12)


def test_no_cure_lowers_an_outlet_below_the_law():
    case = changed(STOVE, {"flue.outlet": ROOF | {"above_ridge_m": 0.4}})
    cap = find(checked(case, {"appliance.nominal.draught_max_pa": 99}), "flue.draught_max").value - 5
    case = changed(case, {"appliance.nominal.draught_max_pa": cap})
    assert "shorter" in cured(checked(case), "flue.draught_max")
    assert "shorter" not in cured(checked(case, {"site.rules": "de"}), "flue.draught_max")


def test_a_chimney_under_the_roof_is_led_through_it():
    case = {"flue.chimney.1.zone": "unheated", "flue.outlet": {"above_roof_m": -1}}
    after = cured(checked(STOVE, case), "flue.through_roof")["taller"]
    assert after.verdict == "pass"
    assert [(entry.zone, entry.rise_m) for entry in after.filled.flue.chimney[1:]] == [
        ("unheated", 2.5),
        ("outdoor", 0.4),
    ]


def test_too_narrow_a_connector_is_widened():
    after = cured(
        checked(STOVE, SPIGOT | {"flue.connector": [section(1, diameter_mm=100)]}), "flue.least_diameter"
    )
    assert after["nowhere_narrower"].filled.flue.connector[0].diameter_mm == 150


@pytest.mark.parametrize(
    ("name", "changes", "id", "kind"),
    [
        ("wood-stove", {"flue.section_defaults.diameter_mm": 90}, "flue.least_diameter", "nowhere_narrower"),
        ("oil-boiler", {"flue.secondary_air": None}, "flue.wall_temperature", "narrower"),
    ],
)
def test_a_new_diameter_leaves_no_old_default_behind(name, changes, id, kind):
    assert cured(checked(sample(name), changes), id)[kind].verdict == "pass"


def test_a_modelled_chimney_that_is_widened_comes_nearer_to_the_timber():
    modelled = {f"flue.chimney.{n}.element": f"guid{n}" for n in range(3)}
    narrow = {"flue.section_defaults.diameter_mm": 90, "flue.combustible_distance_mm": 100}
    after = cured(checked(sample("wood-stove"), modelled | narrow), "flue.least_diameter")["nowhere_narrower"]
    flue = after.filled.flue
    assert flue.combustible_distance_mm == 100 - (flue.chimney[0].diameter_mm - 90) / 2 < 100


def test_insulation_is_advised_in_millimetres_and_keeps_its_distance():
    bare = changed(STOVE, {f"flue.chimney.{n}.thermal_resistance_m2k_w": 0.02 for n in (0, 1)})
    marked = {"flue.designation": "T400 N1 D 3 G50", "flue.combustible_distance_mm": 150}
    result = checked(bare, marked)
    assert "Wrap the whole chimney in 20 mm of mineral wool." in advise(result)[0].lines("en")
    assert cured(result, "flue.wall_temperature")["insulate_chimney"].case.flue.combustible_distance_mm == 130
    tight = checked(bare, marked | {"flue.combustible_distance_mm": 60})
    assert "insulate_chimney" not in cured(tight, "flue.wall_temperature")


def test_a_cure_serves_every_load_if_it_can():
    result = checked(
        STOVE, {"appliance.part_load": {"mass_flow_g_s": 6, "flue_gas_c": 280}, "site.wind_pressure_pa": 20}
    )
    assert [
        entry.load for entry in result.checks if entry.id == "flue.draught" and entry.status == "fail"
    ] == ["nominal", "part_load"]
    assert cured(result, "flue.draught")["taller"].verdict == "pass"


def test_a_cure_does_not_answer_an_open_question():
    doubt = Question("flue.chimney.0.length_m", Message("flue.ask.ends_indoors"), 5)
    windy = Installation(changed(STOVE, {"site.wind_pressure_pa": 20}))
    (entry,) = advise(check(replace(windy, questions=[doubt])))
    assert {cure.verdict for cure in entry.cures} == {"incomplete"}


def test_advice_on_a_long_flue_takes_few_trials(monkeypatch):
    trials = []
    monkeypatch.setattr(advice, "check", lambda case: trials.append(case) or check(case))
    (entry,) = advise(checked(STOVE, {"site.wind_pressure_pa": 25}))[:1]
    assert entry.cures
    assert len(trials) < 40


@given(st.integers(1, 60), st.integers(-5, 65), st.floats(-3, 20), st.integers(0, 10))
def test_the_search_finds_the_first_rung_of_any_single_peak(count, peak, height, impossible):
    def margin(rung):
        return height - abs(rung - peak) if rung >= impossible else float("-inf")

    start = height - abs(-1 - peak)
    if start < 0:
        assert first_rung(margin, count, start) == next((n for n in range(count) if margin(n) >= 0), None)


@pytest.mark.parametrize(
    ("changes", "expected"), [(SPIGOT, 150), ({"appliance.outlet_diameter_mm": 175}, 180), ({}, 150)]
)
def test_the_recommended_diameter_takes_the_spigot(changes, expected):
    search = Search(checked(STOVE, changes))
    assert (search.recommended_diameter(), search.passing_diameters()[0]) == (expected, 120)


def test_no_height_ends_indoors_and_size_warns_as_check_does():
    result = checked(sample("oil-boiler"))
    found = size(result).as_json()
    assert found["least_height_m"] == 7.5 + 0.4
    assert found["warnings"] == result.as_json()["warnings"] != []


def test_a_flue_that_is_too_long_is_told_its_greatest_length():
    pipe = changed(BOILER, BALANCED)["flue"]["chimney"][0]
    low, top = pipe | {"zone": "heated"}, pipe | {"length_m": 0.5, "rise_m": 0.5}
    case = changed(
        changed(BOILER, BALANCED), {"flue.chimney": [low, top], "appliance.nominal.fan_pressure_pa": 7}
    )
    longest = Search(checked(case)).greatest_length(None)
    at = [
        checked(case, {"flue.chimney.0": dict.fromkeys(("length_m", "rise_m"), n - 0.5)})
        for n in (longest, longest + 0.1)
    ]
    assert [result.verdict for result in at] == ["pass", "fail"]


def test_the_least_height_at_which_every_check_passes():
    case = changed(STOVE, {"flue.outlet": ROOF, "site.rules": "de"})
    # The outlet must be as far above the ridge as it is beside it.
    assert Search(checked(case), every_check=True).least_height(150) == pytest.approx(6.5 + 1 - 0.6)
    too_hot = checked(STOVE, {"flue.designation": "T200 N1 D 3 G50"})
    assert Search(too_hot, every_check=True).obstacles(150, 65) == ["designation.temperature"]
