"""What releases promised to programs: names, members, options and JSON keys. Only ever add to this."""

import inspect
from importlib import import_module

import pytest
from typer.main import get_command

from bim_plugin.cli.commands import app
from shared_core import InputError, Installation, advise, check, size
from tests.cli import run
from tests.helpers import SAMPLES, changed, sample

FUNCTIONS = {
    "shared_core.read_cases": ["path"],
    "shared_core.read_overlays": ["path"],
    "shared_core.apply_overlays": ["installations", "overlays"],
    "shared_core.validate": ["data"],
    "shared_core.check": ["case"],
    "shared_core.advise": ["result"],
    "shared_core.size": ["result"],
    "shared_core.report.pdf.report_pdf": ["results", "language"],
    "bim_plugin.read_models": ["paths", "overlays"],
}
MEMBERS = {
    "Case": "as_data",
    "Installation": "data case",
    "Result": "name verdict checks values missing warnings case elements as_json",
    "Check": "id load subject status value limit margin unit clause relation title",
    "Advice": "check lines as_json",
    "Sizing": "passing_diameters_mm least_height_m greatest_length_m lines as_json",
    "InputError": "text",
}
SHARED_OPTIONS = "--with --lang --each"
OPTIONS = {
    "check": f"{SHARED_OPTIONS} --json --advice",
    "extract": f"{SHARED_OPTIONS} --json -o",
    "size": f"{SHARED_OPTIONS} --json --svg",
    "report": f"{SHARED_OPTIONS} -o",
    "annotate": f"{SHARED_OPTIONS} -o --bcf",
    "handover": f"{SHARED_OPTIONS} -o",
    "addon": "-o --platform --python",
}
LOAD = "m_dot P_H P_R P_L P_FV P_B w_m t_ob t_iob t_p t_g sections"
STOVE = "output_kw firebox_surface_cm2 firebox_base_cm2 firebox_height_cm air_inlet_cm2 run_length_min_m"
VALUES = [
    ("wood-stove", "nominal", f"{LOAD} P_Z P_Ze P_Zmax"),
    ("oil-boiler", "nominal", "m_dot_secondary"),
    ("condensing-boiler", "part_load", f"{LOAD} P_ZO P_ZOe t_air_at_appliance"),
    ("condensing-boiler", "nominal", "condensation_begins_m m_dot_condensate"),
    ("tiled-stove", "stove", f"{STOVE} sum_p_h sum_p_r sum_p_u t_exit efficiency runs"),
    ("tiled-stove", "air_supply", "required_area_cm2 t_surface t_dew_room"),
]
HOUSE = SAMPLES / "house.ifc", "--with", SAMPLES / "house.overlay.toml"
WINDY = {"site.wind_pressure_pa": 25}


def lacking(names, found):
    return [name for name in names.split() if name not in found]


def case_file(name):
    return SAMPLES / "cases" / f"{name}.toml"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_takes_its_arguments_and_needs_no_further_one(name):
    module, _, member = name.rpartition(".")
    parameters = list(inspect.signature(getattr(import_module(module), member)).parameters.values())
    count = len(FUNCTIONS[name])
    assert [parameter.name for parameter in parameters[:count]] == FUNCTIONS[name]
    assert all(parameter.default is not parameter.empty for parameter in parameters[count:])


def test_the_classes_keep_their_members():
    installation = Installation(changed(sample("wood-stove"), WINDY))
    result = check(installation)
    objects = installation.case, installation, result, result.checks[0], advise(result)[0], size(result)
    core = import_module("shared_core")
    for (name, members), found in zip(MEMBERS.items(), (*objects, InputError()), strict=True):
        assert isinstance(found, getattr(core, name))
        assert lacking(members, dir(found)) == [], name
    assert issubclass(InputError, ValueError) and isinstance(core.__version__, str)


@pytest.mark.parametrize("command", OPTIONS)
def test_a_command_keeps_its_options(command):
    options = [name for parameter in get_command(app).commands[command].params for name in parameter.opts]
    assert lacking(OPTIONS[command], options) == []


def test_check_keeps_its_keys(tmp_path):
    windy = tmp_path / "windy.toml"
    windy.write_text("site.wind_pressure_pa = 25")
    document = run("check", *HOUSE, "--with", windy, "--json", "--advice").json
    found = document["installations"][0]
    assert document["format"] == 1
    assert lacking("name elements verdict checks values case sources missing warnings advice", found) == []
    assert lacking(MEMBERS["Check"].removesuffix("title"), found["checks"][0]) == []
    assert lacking("origin element how", found["sources"]["flue.chimney.0.length_m"]) == []
    assert lacking("text overlay verdict", found["advice"][0]["cures"][0]) == []
    assert lacking("warm cold", found["values"]["nominal"]["sections"]) == []


@pytest.mark.parametrize(("name", "table", "names"), VALUES)
def test_values_keep_their_keys(name, table, names):
    assert lacking(names, run("check", case_file(name), "--json").first["values"][table]) == []


def test_walls_and_readings_keep_their_keys():
    (wall, *_) = run("check", case_file("wall-protection"), "--json").first["values"]["walls"]
    assert lacking("required_thickness_mm t_hot_face heat_flux_w_m2", wall) == []
    site = "--with", case_file("condensing-boiler.site.overlay")
    measured = run("check", case_file("condensing-boiler"), *site, "--json").first["values"]["measured"]
    assert lacking("flue_loss_percent draught_predicted_pa", measured) == []


def test_extract_keeps_its_keys():
    done = run("extract", SAMPLES / "house.ifc", "--json")
    assert lacking("name elements case sources missing", done.first) == []
    assert lacking("altitude_m roof_top_m storeys walls", done.json["model"]) == []
    assert lacking("layers thermal_resistance_m2k_w", done.json["model"]["walls"][0]) == []


def test_size_keeps_its_keys():
    names = "name verdict passing_diameters_mm least_height_m greatest_length_m missing dimensions"
    assert lacking(names, run("size", case_file("wood-stove"), "--json").first) == []


def test_the_keys_for_questions_and_what_was_left_out():
    found = run("check", SAMPLES / "house.ifc", "--json").first
    assert lacking("questions not_checked unused preliminary", found) == []
    assert lacking("path text example choices", found["questions"][0]) == []
    assert lacking("id reason input text", found["not_checked"][0]) == []
    assert (
        lacking("recommended_diameter_mm warnings", run("size", case_file("wood-stove"), "--json").first)
        == []
    )


def test_each_keeps_its_keys(tmp_path):
    done = run("extract", "--each", SAMPLES / "house.ifc", tmp_path / "absent.ifc", "--json")
    assert "file" in done.first and "models" in done.json
    assert lacking("file message", done.json["errors"][0]) == []
