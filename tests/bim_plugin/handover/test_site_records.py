import shutil
import zipfile

import ifcopenshell
import pytest

from bim_plugin.handover import folder as handover_folder
from bim_plugin.handover.site_records import Part
from tests.bim_plugin import jobs
from tests.bim_plugin.handover.test_handover import hand_over, visit
from tests.bim_plugin.writeback.test_bcf import viewpoints
from tests.cli import run
from tests.test_stored_formats import LATER

pytestmark = pytest.mark.usefixtures("shared_work", "plain_reports")


def issued(folder):
    """The purpose and title of each document but reports and cases, by its file."""
    documents = ifcopenshell.open(str(folder / "house.ifc")).by_type("IfcDocumentInformation")
    return {
        one.Location: (one.Purpose, one.Name) for one in documents if one.Purpose not in ("report", "case")
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_analysers_file_is_issued_once_as_readings(encoding, tmp_path):
    path = jobs.analyser_file(tmp_path / "stove.tjf", 300)
    path.write_text(path.read_text(), encoding=encoding)
    for _ in range(2):
        hand_over("house.ifc", tmp_path / "out", path)
    name = "Wood-stove-r1.readings.json"
    assert issued(tmp_path / "out") == {name: ("readings", "Flue gas analyser's readings: Wood stove")}
    assert (tmp_path / "out" / name).read_bytes() == path.read_bytes()


def test_a_visit_is_issued_but_not_the_case_that_repeats_it(tmp_path):
    hand_over("house.ifc", tmp_path / "a", visit(tmp_path / "visit.toml", 70))
    assert issued(tmp_path / "a") == {
        "Wood-stove-r1.inspection.toml": ("inspection", "Inspection record: Wood stove")
    }
    hand_over("house.ifc", tmp_path / "b", tmp_path / "a" / "Wood-stove-r1.toml")
    assert issued(tmp_path / "b") == {}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("house.answers.toml", "[inspection]\ndate = 2026-02-01\n"),
        ("typed.toml", "[measured]\nflue_gas_c = 250\n"),
    ],
)
def test_typed_values_are_no_record(name, text, tmp_path):
    (tmp_path / name).write_text(text)
    hand_over("house.ifc", tmp_path / "out", tmp_path / name)
    assert issued(tmp_path / "out") == {}


def test_an_answers_file_that_was_added_to_another_job_is_no_record(tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
    first, second = (jobs.opened(jobs.house(tmp_path / name), jobs.SHEET) for name in "ab")
    jobs.answer(first, {"measured.flue_gas_c": 250, "inspection.date": "2026-02-01"})
    jobs.attach(second, tmp_path / "a" / "house.answers.toml")
    hand_over("house.ifc", tmp_path / "out", tmp_path / "b" / "house.answers.toml")
    assert "2026-02-01" in (tmp_path / "out" / "Wood-stove-r1.toml").read_text(encoding="utf-8")
    assert issued(tmp_path / "out") == {}


def test_readings_that_were_once_issued_as_an_inspection_stay_as_they_are(tmp_path, monkeypatch):
    path = jobs.analyser_file(tmp_path / "stove.json", 300)
    with monkeypatch.context() as earlier:
        record = Part("inspection", ".inspection.json", path.read_bytes())
        earlier.setattr(handover_folder, "records_among", lambda files: [record])
        hand_over("house.ifc", tmp_path / "out", path)
    hand_over("house.ifc", tmp_path / "out", path)
    assert list(issued(tmp_path / "out")) == ["Wood-stove-r1.inspection.json"]


def test_a_released_folder_goes_on_with_readings(tmp_path):
    folder = shutil.copytree(LATER / "handover", tmp_path / "out")
    run(
        "handover",
        folder / "house.ifc",
        "--with",
        jobs.analyser_file(tmp_path / "stove.json", 300),
        "-o",
        folder,
    )
    assert issued(folder).keys() == {"Wood-stove-r2.inspection.zip", "Wood-stove-r3.readings.json"}


def test_an_empty_bcf_is_told_and_a_new_figure_gets_a_new_viewpoint(tmp_path):
    bcf, sheet, views = tmp_path / "out" / "fluecheck.bcf", tmp_path / "sheet.toml", []
    assert "The BCF file is empty" in hand_over("house.ifc", tmp_path / "out").out
    assert zipfile.ZipFile(bcf).namelist() == ["bcf.version", "project.bcfp"]
    for draught in (40, 45):
        sheet.write_text(f"[appliance.nominal]\ndraught_min_pa = {draught}\n")
        assert "is empty" not in hand_over("house.ifc", tmp_path / "out", sheet).out
        views.append(viewpoints(bcf.read_bytes()))
    pairs = [(views[0][topic], views[1][topic]) for topic in views[0]]
    assert any(old != new for old, new in pairs)
    assert all((old[0] == new[0]) == (old[1] == new[1]) for old, new in pairs)
