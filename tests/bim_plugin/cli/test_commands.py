import json
import re
import tomllib
import xml.etree.ElementTree as ET

import pytest

from sample_models.write_houses import stove_house
from tests.bim_plugin.ifc.models import new, stove
from tests.cli import run, run_process
from tests.helpers import SAMPLES

pytestmark = pytest.mark.usefixtures("shared_work")

STOVE = SAMPLES / "cases" / "wood-stove.toml"
HOUSE, OVERLAY = SAMPLES / "house.ifc", SAMPLES / "house.overlay.toml"
FAILING = SAMPLES / "house-ifc4x3.ifc", "--with", SAMPLES / "house-ifc4x3.overlay.toml"


@pytest.mark.parametrize(
    "case",
    [p for p in sorted((SAMPLES / "cases").iterdir()) if ".overlay" not in p.name],
    ids=lambda path: path.stem,
)
def test_each_sample_case_passes(case):
    assert run("check", case).status == 0


def test_the_exit_status_follows_the_verdict(tmp_path):
    new().write(tmp_path / "empty.ifc")
    assert run("check", HOUSE, "--with", OVERLAY).status == 0
    assert run("check", *FAILING).status == 1
    assert run("check", tmp_path / "absent.toml").status == 2
    assert [run("check", model).status for model in (HOUSE, tmp_path / "empty.ifc")] == [3, 3]
    assert [run("extract", model).status for model in (HOUSE, tmp_path / "empty.ifc")] == [0, 0]
    assert run("report", tmp_path / "empty.ifc", "-o", tmp_path / "none.pdf").status == 3


def test_the_output_leads_with_the_verdict_and_gives_the_cures():
    lines = run("check", *FAILING).out.splitlines()
    assert lines[0] == "FAIL, 5 of 14 items checked  Wood stove"
    assert re.match(r"  Fail +Draught, pressure and velocities", lines[1])
    assert re.match(
        r" +Fail +Draught \(nominal load\) +-\d+\.\d Pa +≥ \d+\.\d Pa +-\d+\.\d Pa +EN 13384-1 \(1\)",
        lines[2],
    )
    assert any("above the ridge" in line for line in lines)


def test_what_is_missing_can_be_pasted_into_an_overlay(tmp_path):
    text, questions = run("check", HOUSE).out, run("check", HOUSE, "--json").first["questions"]
    answers = {entry["path"].rpartition(".")[2]: json.dumps(entry["example"]) for entry in questions}
    filled, count = re.subn(
        r"(\w+) = \?", lambda match: f"{match[1]} = {answers[match[1]]}", text[text.index("# Missing") :]
    )
    assert count == len(questions) <= 4
    assert all(f"{entry['text']} For example: " in text for entry in questions)
    (tmp_path / "overlay.toml").write_text(filled)
    left = run("check", HOUSE, "--with", tmp_path / "overlay.toml", "--json").first["questions"]
    assert {entry["path"] for entry in left}.isdisjoint(entry["path"] for entry in questions)
    assert run("extract", HOUSE, "--json").first["questions"] == questions


def test_the_json_has_the_promised_keys_in_every_language():
    english, german = (
        run("check", HOUSE, "--with", OVERLAY, "--json", "--lang", language) for language in ("en", "DE")
    )
    assert english.out == german.out
    assert set(english.first) - {"checklist", "complete"} == {
        "name",
        "elements",
        "verdict",
        "checks",
        "values",
        "case",
        "sources",
        "missing",
        "warnings",
        "questions",
        "not_checked",
        "unused",
        "preliminary",
        "what_to_buy",
    }
    assert {"id", "load", "status", "value", "limit", "margin", "unit", "clause"} <= set(
        english.first["checks"][0]
    )
    origins = {
        path: english.first["sources"][path]["origin"]
        for path in ("flue.chimney.0.rise_m", "appliance.fuel", "air_supply.pressure_pa")
    }
    assert list(origins.values()) == ["model", "overlay", "standard"]


def test_cures_are_in_the_json_only_when_asked_for():
    assert run("check", *FAILING, "--json", "--advice").first["advice"][0]["cures"][0]["verdict"] == "pass"


def test_the_language_follows_the_option_or_the_locale():
    for done in (
        run("check", STOVE, "--lang", "de"),
        run("--lang", "de", "check", STOVE),
        run_process("check", STOVE, LC_ALL="de_AT.UTF-8"),
    ):
        assert re.match(r"ERFÜLLT.*\n.*\n.*\d,\d Pa", done.out)


def test_the_case_in_the_json_and_the_extracted_file_give_the_same_result(tmp_path):
    first = run("check", HOUSE, "--with", OVERLAY, "--json").first
    (tmp_path / "case.json").write_text(json.dumps(first["case"]))
    run("extract", HOUSE, "--with", OVERLAY, "-o", tmp_path)
    again = run("check", tmp_path / "case.json", tmp_path / "Wood-stove.toml", "--json").json["installations"]
    assert [entry["checks"] for entry in again] == [first["checks"]] * 2
    assert tomllib.loads(run("extract", HOUSE).out)["site"]["altitude_m"] == 420


def test_size_prints_and_draws_its_chart(tmp_path):
    done = run("size", STOVE, "--svg", tmp_path / "chart.svg")
    assert "OK" in done.out
    assert ": Draught" in done.out
    assert "Draught" in "".join(ET.parse(tmp_path / "chart.svg").getroot().itertext())
    assert 150 in run("size", STOVE, "--json").first["passing_diameters_mm"]


def test_with_each_one_bad_file_does_not_stop_the_rest(tmp_path, in_this_process):
    (tmp_path / "cut.ifc").write_bytes(HOUSE.read_bytes()[:9000])
    inputs = HOUSE, tmp_path / "cut.ifc", FAILING[0], "--with", OVERLAY, "--each"
    done = run("check", *inputs, "--json")
    assert (done.status, [entry["verdict"] for entry in done.json["installations"]]) == (2, ["pass", "fail"])
    assert "cut off" in done.json["errors"][0]["message"]
    in_this_process()
    table = run("report", *inputs, "-o", tmp_path / "reports").out
    assert re.search(r"cut\.ifc +Bad input", table)
    assert sorted(path.name for path in (tmp_path / "reports").iterdir()) == ["house-ifc4x3.pdf", "house.pdf"]


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_a_windows_console_gets_letters_that_it_has(encoding):
    done = run_process("check", STOVE, "--lang", "de", PYTHONIOENCODING=encoding)
    assert (done.status, done.err) == (0, "")
    assert ">= " in done.out


def test_checking_a_case_imports_no_heavy_library():
    imported = set(re.findall(r"\| +(\w+)", run_process("check", STOVE, python=("-X", "importtime")).err))
    assert "pydantic" in imported
    assert imported.isdisjoint({"ifcopenshell", "scipy", "numpy", "fpdf", "kivy", "shapely"})


def test_no_name_from_a_model_becomes_a_path_or_markup(tmp_path):
    name = "Stove ../../[red]<b>&\x1b[2J"
    draft = stove_house(new())
    draft.file.by_type("IfcSpaceHeater")[0].Name = name
    stove(draft, x=30, name=name)
    draft.write(tmp_path / "odd.ifc")
    for command in ("extract", "handover"):
        done = run(command, tmp_path / "odd.ifc", "-o", tmp_path / "a" / "b")
    assert "[red]<b>& [2J" in done.out
    assert {path.parent for path in tmp_path.rglob("*.*") if path.name != "odd.ifc"} == {tmp_path / "a" / "b"}
    assert len(list(tmp_path.rglob("*.pdf"))) == 2
