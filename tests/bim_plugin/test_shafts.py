"""A liner in a model's stack: how it is read, judged and reported, and that stored answers still land."""

import shutil

import pytest

from shared_core import advise
from tests.bim_plugin.ifc.models import column, only
from tests.bim_plugin.jobs import SHEET, answer, export, from_command_line, opened
from tests.bim_plugin.shafts import lined_house
from tests.cli import run
from tests.helpers import ROOT, asked, checked, find

STORED = ROOT / "tests" / "fixtures" / "release_1_1" / "shafts"
GAP = "flue.section_defaults.shaft.gap"
BOILER = {
    "appliance.fuel": "natural_gas_h", "appliance.condensing": True, "appliance.modulating": False,
    "appliance.nominal": {"mass_flow_g_s": 11, "flue_gas_c": 70, "co2_percent": 9.2, "fan_pressure_pa": 100},
    "site.coastal": False, "flue.operation": "wet", "flue.pressure": "positive",
    "flue.designation": "T120 P1 W 2 O20", "flue.connector_defaults.construction": "plastic_dn80",
    "flue.section_defaults.construction": "plastic_dn80",
}  # fmt: skip


def project_of(draft, folder, *overlays):
    return opened(export(draft, folder / "house.ifc"), *overlays)


def test_the_stack_is_the_liners_shaft():
    found = only(lined_house())
    assert {len(layers) for layers in column(found, "layers")} == {1}
    for shaft in column(found, "shaft"):
        assert (shaft["width_mm"], shaft["depth_mm"], shaft["layers"][0]["thickness_mm"]) == (200, 200, 115)
        assert shaft["gap"] == "closed" and "gap" in shaft["assumed"]


@pytest.mark.parametrize(
    ("name", "gap"),
    [("Schacht, hinterlüftet", "ventilated"), ("Ventilated chimney", "ventilated"),
     ("Unventilated chimney", "closed"), ("Chimney, no ventilated gap", "closed"),
     ("Schornstein, nicht hinterlüftet", "closed")],
)  # fmt: skip
def test_a_name_may_tell_of_ventilation(name, gap):
    assert {shaft["gap"] for shaft in column(only(lined_house(name=name)), "shaft")} == {gap}


@pytest.mark.parametrize(("clear", "status"), [(0.2, "pass"), (0.14, "incomplete"), (0.13, "fail")])
def test_its_fit_is_judged(tmp_path, clear, status):
    result = project_of(lined_house(clear=clear), tmp_path, SHEET).view.result(0)
    assert find(result, "flue.shaft.fit").status == status


@pytest.mark.parametrize("bore", [None, 0.13])
def test_a_cure_of_the_cold_chimney_holds_after_a_restart_and_gives_a_report(tmp_path, bore):
    project = project_of(lined_house(bore), tmp_path, SHEET)
    cures = [c for c in advise(project.view.result(0))[0].cures if c.change.message.key.startswith("shaft.")]
    answer(project, cures[0].change.values)
    model, answers = tmp_path / "house.ifc", tmp_path / "house.answers.toml"
    assert opened(model, SHEET).view.result(0).verdict == "pass"
    done = run("report", model, "--with", SHEET, "--with", answers, "-o", tmp_path / "report.pdf")
    assert done.status == 0 and (tmp_path / "report.pdf").stat().st_size


@pytest.mark.parametrize(("gap", "verdict"), [("ventilated", "pass"), ("closed", "fail")])
def test_a_boiler_is_asked_once_what_the_gap_is_for(tmp_path, gap, verdict):
    project = project_of(lined_house(0.076, 0.14, "Polypropylene"), tmp_path)
    answer(project, BOILER)
    assert list(asked(project.view.result(0))) == [GAP]
    answer(project, {GAP: gap})
    assert project.view.result(0).verdict == verdict


@pytest.mark.parametrize(
    ("name", "layers"),
    [
        ("brick", [("Stainless steel", 2, None), ("air_gap", 33, None), ("Brick", 115, 0.3)]),
        ("wool", [("Stainless steel", 2, None), ("mineral_wool", 33, None), ("Brick", 115, None)]),
        ("construction", [("stainless_steel", 0.6, None), ("air_gap", 20, None), ("brick_1800", 115, None)]),
    ],
)
def test_answers_that_know_the_shaft_as_layers_count_once_and_where_they_were_meant(tmp_path, name, layers):
    """The top section must have the resistance that these layers have with no shaft around them."""
    model = export(lined_house(), tmp_path / "house.ifc")
    (found,) = from_command_line(model, SHEET, STORED / f"{name}.answers.toml")
    names = ("material", "thickness_mm", "conductivity_w_mk")
    spelt = [{n: v for n, v in zip(names, layer, strict=True) if v} for layer in layers]
    case = found["case"]
    for section in case["flue"]["chimney"][2:] if name == "wool" else case["flue"]["chimney"]:
        del section["shaft"]
        section |= {"layers": spelt, "assumed": ["material"]}
    expected = checked(case).values["nominal"]["t_iob"]
    assert found["values"]["nominal"]["t_iob"] == pytest.approx(expected)
    assert found["verdict"] == "pass" and "flue.shaft.fit" in {check["id"] for check in found["checks"]}


def test_a_stored_lagging_stays_around_the_stack(tmp_path):
    model = export(lined_house(), tmp_path / "house.ifc")
    (found,) = from_command_line(model, SHEET, STORED / "lagging.answers.toml")
    assert found["verdict"] == "pass", "50 mm of wool would not go into the gap"


def test_a_stored_air_duct_is_still_the_shaft(tmp_path):
    project = project_of(
        lined_house(0.076, 0.14, "Polypropylene", "Zuluftschacht"), tmp_path, STORED / "air.answers.toml"
    )
    answer(project, BOILER | {"flue.connector_defaults.construction": "plastic_80_125"})
    result = project.view.result(0)
    first, second = (section.air_duct for section in result.filled.flue.chimney[:2])
    assert (first.zeta, second.width_mm, second.depth_mm, result.missing) == (2, 130, 140, [])


def test_stored_answers_and_new_ones_live_in_one_file(tmp_path):
    shutil.copyfile(STORED / "brick.answers.toml", tmp_path / "house.answers.toml")
    project = project_of(lined_house(), tmp_path, SHEET)
    before = project.view.result(0).values["nominal"]["t_iob"]
    answer(project, {"flue.section_defaults.socket_mm": 140})
    answer(project, {"flue.chimney.0.layers.2.thickness_mm": 240})
    result = opened(tmp_path / "house.ifc", SHEET).view.result(0)
    assert (result.verdict, find(result, "flue.shaft.fit").value) == ("pass", 30)
    assert result.values["nominal"]["t_iob"] > before
    assert [section.layers[2].conductivity_w_mk for section in result.filled.flue.chimney] == [0.3] * 3
    assert result.installation.source_of("flue.chimney.1.layers.0.thickness_mm").origin == "model"


def test_lagging_may_be_given_and_taken_back(tmp_path):
    project, lagging = project_of(lined_house(), tmp_path, SHEET), "flue.section_defaults.lagging"
    answer(project, {GAP: "insulated"})
    before = project.view.result(0).values["nominal"]["t_iob"]
    for value in ({"material": "mineral_wool", "thickness_mm": 25}, None):
        answer(project, {lagging: value})
        assert project.view.result(0).verdict == "pass"
    assert project.view.result(0).values["nominal"]["t_iob"] == before


def test_a_typed_gap_that_a_name_contradicts_is_not_passed_over(tmp_path):
    project = project_of(lined_house(0.076, 0.14, "Polypropylene", "Zuluftschacht"), tmp_path)
    answer(project, BOILER | {"flue.connector_defaults.construction": "plastic_80_125"})
    assert project.view.result(0).verdict == "pass"
    answer(project, {GAP: "closed"})
    assert project.view.result(0).verdict == "incomplete"
