"""Describing an old chimney by its questions, and curing it."""

import pytest

from shared_core import advise
from shared_core.report.canvas.drawing import Text
from shared_core.report.figures.schematic import schematic
from tests.helpers import asked, changed, checked, sample
from tests.shared_core.methods.shaft.jobs import BARE, DEFAULTS, SPIGOT_150, boiler, built, lined

WIDE = changed(BARE, {f"{DEFAULTS}.width_mm": 200, f"{DEFAULTS}.depth_mm": 200})


def cures(data, id):
    return next(advice.cures for advice in advise(checked(data)) if advice.check.id == id)


def test_each_liner_that_is_offered_passes_as_an_overlay():
    offered = [c for c in cures(WIDE, "flue.wall_temperature") if c.change.message.key.startswith("shaft.")]
    assert "shaft.cure.insulated" in [cure.change.message.key for cure in offered]
    for cure in offered:
        result = checked(WIDE, cure.change.values)
        shaft = result.filled.flue.chimney[0].shaft
        assert (
            result.verdict == "pass" and not result.unused and (shaft.width_mm, shaft.depth_mm) == (200, 200)
        )


def test_a_liner_comes_after_a_regulator_and_before_a_taller_chimney():
    data = changed(sample("oil-boiler"), {"flue.secondary_air": None})
    keys = [cure.change.message.key for cure in cures(data, "flue.wall_temperature")]
    assert keys[:2] == ["flue.cure.regulator", "shaft.cure.closed"]
    weak = changed(WIDE, {"flue.operation": None, "appliance.nominal.draught_min_pa": 23})
    keys = [cure.change.message.key for cure in cures(weak, "flue.draught") if cure.verdict == "pass"]
    assert keys[0].startswith("shaft.cure")


def test_no_liner_is_offered_that_would_not_go_in_or_would_choke_the_stove():
    data = changed(BARE, {**SPIGOT_150, "appliance.nominal.flue_gas_c": 200})
    assert not [c for c in cures(data, "flue.wall_temperature") if c.change.message.key.startswith("shaft.")]


def test_a_cold_liner_has_its_gap_filled():
    cold = changed(lined(), {"appliance.nominal.flue_gas_c": 230})
    assert "shaft.cure.insulate" in [cure.change.message.key for cure in cures(cold, "flue.wall_temperature")]


def test_the_questions_describe_an_old_chimney():
    data = changed(BARE, {DEFAULTS: None, "flue.chimney": None})
    told = {
        f"{DEFAULTS}.construction": "masonry", f"{DEFAULTS}.width_mm": 140, f"{DEFAULTS}.depth_mm": 140,
        "flue.chimney.0.length_m": 7.5, "flue.chimney.0.rise_m": 7.5,
        "flue.chimney.0.unheated_m": 2, "flue.chimney.0.outdoor_m": 1,
    }  # fmt: skip
    while questions := checked(data).questions:
        data = changed(data, {questions[0].path: told.pop(questions[0].path)})
    assert not told and checked(data).verdict != "incomplete"


def test_a_chimney_that_passes_outdoors_is_not_asked_for_its_zones():
    whole = {"flue.chimney": [{"length_m": 6, "rise_m": 6}], "appliance.nominal.flue_gas_c": 350}
    result = checked(lined("insulated"), whole)
    assert result.verdict == "pass" and not asked(result)


@pytest.mark.parametrize("text", ["140x200", "14 × 20 cm", "0,14m * 200 mm"])
def test_both_sides_may_be_typed_for_a_diameter(text):
    section = checked(lined(side=300), {f"{DEFAULTS}.diameter_mm": text}).filled.flue.chimney[0]
    assert (section.diameter_mm, section.width_mm, section.depth_mm) == (None, 140, 200)


@pytest.mark.parametrize(
    ("data", "facts"),
    [
        (lined("insulated"), ["Ø 130 mm", "Insulated, 27.5 mm", "200 × 200 mm"]),
        (boiler("air_supply"), ["Rigid plastic DN 80", "22.5 mm", "140 × 140 mm"]),
        (lined("closed", 120), ["too wide"]),
    ],
)
def test_the_drawing_shows_the_shaft_in_plan(data, facts):
    text = " ".join(shape.text for shape in schematic(checked(data), "en").shapes if isinstance(shape, Text))
    assert text.count("Shaft in plan") == 1 and all(fact in text for fact in facts)


def test_a_condensing_boiler_on_bare_brick_is_offered_a_plastic_pipe():
    data = built(boiler(), construction="masonry", width_mm=140, depth_mm=140)
    unused = ("flue.condensation_heat", "appliance.nominal.return_c", "appliance.part_load.return_c")
    data = changed(data, dict.fromkeys(unused))
    first = next(c for c in cures(data, "flue.wall_temperature") if c.change.message.key.startswith("shaft."))
    assert (first.change.values["flue.chimney.0.construction"], first.verdict) == ("plastic_dn80", "pass")
