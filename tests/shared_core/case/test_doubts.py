"""A figure that is implausible as typed is a question, and a real data sheet raises none."""

import json

import pytest

from shared_core import Installation, check
from shared_core.case.files.read import parse
from shared_core.case.files.write import case_toml
from tests.helpers import SAMPLES, changed, checked, sample

STOVE = sample("wood-stove")
NOMINAL = "appliance.nominal."
PELLETS = {"appliance.fuel": "wood_pellets"}


def doubts(result):
    return {asked.path: asked.example for asked in result.questions if asked.text.key.startswith("doubt.")}


SLIPS = [
    (NOMINAL + "draught_min_pa", 0.12, 12, {}),
    (NOMINAL + "draught_min_pa", 1.2, 11.8, {}),
    (NOMINAL + "draught_min_pa", 1, 9.8, {}),
    (NOMINAL + "draught_min_pa", 0.04, 10, {}),
    (NOMINAL + "draught_min_pa", 0.08, 8, PELLETS),
    (NOMINAL + "mass_flow_g_s", 23.4, 6.5, {}),
    (NOMINAL + "mass_flow_g_s", 23.4, 6.5, {NOMINAL + "co2_percent": None}),
    (NOMINAL + "mass_flow_g_s", 23.4, 6.5, {NOMINAL + "output_kw": None, "appliance.typical": "wood_stove"}),
    (NOMINAL + "mass_flow_g_s", 0.15, 150, {NOMINAL + "output_kw": 200}),
    (NOMINAL + "output_kw", 4900, 4.9, {NOMINAL + "mass_flow_g_s": 4.5}),
    (NOMINAL + "flue_gas_c", 433, 160, PELLETS),
    ("appliance.clearance_rear_mm", 15, 150, {}),
    ("appliance.clearance_mm", 0.2, 200, {}),
    (NOMINAL + "co2_percent", 0.35, pytest.approx(10, abs=3), {}),
]


@pytest.mark.parametrize(("path", "typed", "meant", "others"), SLIPS)
def test_the_example_is_the_likely_meaning_and_a_unit_confirms(path, typed, meant, others):
    result = checked(STOVE, others | {path: typed})
    assert result.verdict != "pass"
    assert doubts(result) == {path: meant}
    (question,) = (asked for asked in result.questions if asked.path == path)
    assert "_" not in question.text.text("en") + question.text.text("de")
    assert doubts(checked(STOVE, others | {path: question.example})) == {}
    assert path not in doubts(checked(STOVE, others | {path: f"{typed} {question.key.unit}"}))


@pytest.mark.parametrize(("typed", "meant"), [(-12, 12), (-0.12, 12)])
def test_a_minus_sign_is_asked_about_and_with_a_unit_turned(typed, meant):
    path = NOMINAL + "draught_min_pa"
    assert doubts(checked(STOVE, {path: typed})) == {path: meant}
    assert checked(STOVE, {path: "-12 Pa"}).case.appliance.nominal.draught_min_pa == 12


@pytest.mark.parametrize("typed", ["1,800", "1.800", "1,800 m"])
def test_a_separator_that_may_be_either_is_asked_about_in_every_file(typed):
    result = checked(STOVE, {"site.altitude_m": typed})
    for text in (case_toml(result.installation), json.dumps(result.as_json()["case"])):
        assert doubts(check(parse(text.encode()))) == doubts(result) == {"site.altitude_m": 1800}
    assert doubts(checked(result.case.as_data(), {"site.altitude_m": 1.8})) == {}


def test_a_confirmation_lasts_through_files_but_not_through_another_value():
    path = NOMINAL + "draught_min_pa"
    result = checked(STOVE, {path: "1.5 Pa"})
    for text in (case_toml(result.installation), json.dumps(result.as_json()["case"])):
        assert check(parse(text.encode())).verdict == "pass"
    assert path in doubts(checked(result.case.as_data(), {path: 1.5}))


def load(output, flow, t, draught):
    return {"output_kw": output, "mass_flow_g_s": flow, "flue_gas_c": t, "draught_min_pa": draught}


@pytest.mark.parametrize(
    ("fuel", "nominal", "part"),
    [
        ("wood", load(7.8, 7.0, 304, 12), None),
        ("wood", load(4, 5.4, 256, 12), None),
        ("wood", load(40, 30, 170, 8), load(20, 15, 130, 8)),
        ("wood_pellets", load(9, 5.7, 169, 0), load(2.5, 1.9, 113, 0)),
        ("wood_pellets", load(7.9, 5, 165, 2), load(2.4, 3, 115, 1)),
        ("natural_gas_h", load(45, 20, 70, 0), None),
        ("natural_gas_h", load(24, 21, 120, 2), load(9, 18, 85, 2)),
    ],
)
def test_real_sheets_raise_no_doubt(fuel, nominal, part):
    appliance = {"fuel": fuel, "nominal": nominal, "part_load": part}
    assert doubts(checked({**STOVE, "appliance": appliance})) == {}


def test_no_sample_raises_a_doubt():
    names = [path.stem for path in (SAMPLES / "cases").iterdir() if ".overlay" not in path.name]
    cases = (changed(sample(name), {"walls": None}) for name in names)
    assert [doubts(check(Installation(data))) for data in cases] == [{}] * len(names)
