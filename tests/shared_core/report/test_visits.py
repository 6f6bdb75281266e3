"""Visits, their readings and their signatures, from the files that the app and analysers write."""

import io

import pytest
from PIL import Image

from bim_plugin import read_models
from sample_models.draft import Draft
from sample_models.write_houses import stove_house
from shared_core import check, read_cases, read_overlays
from shared_core.forms.findings import notes
from shared_core.project.actions import AddPhoto, Sign
from shared_core.report.canvas.drawing import BLUE, Line, Text
from shared_core.report.canvas.pages import Pages
from shared_core.report.parts.summary import first_pages
from shared_core.report.parts.visit import write_visits
from shared_core.report.pdf import report_pdf
from tests.cli import run
from tests.helpers import ROOT, SAMPLES, checked
from tests.shared_core.report.cases import STOVE, text_of
from tests.shared_core.report.test_first_page import has
from tests.visits import SIGNED, inspection_file

RELEASED = ROOT / "tests/fixtures/release_1_1"
ANALYSER = RELEASED / "workspace/house-fluecheck/site/stove-e98fe701.tjf"
SHEET = SAMPLES / "house.overlay.toml"


def over_house(*files, model=SAMPLES / "house.ifc"):
    (found,) = read_models([model], [overlay for file in (SHEET, *files) for overlay in read_overlays(file)])
    return check(found)


def record(result):
    """The text of the visits, and for each signature on a line the texts that stand below it."""
    write_visits(pages := Pages(), result, "en")
    signed = set()
    for shapes in (page.drawing.shapes for page in pages.pages):
        texts = [shape for shape in shapes if isinstance(shape, Text) and not shape.text[0].isdigit()]
        for stroke in (s for s in shapes if isinstance(s, Line) and (s.colour, s.width) == (BLUE, 0.35)):
            x, y = min(stroke.points, key=lambda point: -point[1])
            signed.add(tuple(t.text for t in texts if 0 <= x - t.x < 52 and 0 < t.y - y < 22)[:2])
    return " ".join(map(text_of, pages.pages)), signed


def summary(result):
    return " ".join(map(text_of, first_pages(result, "en").pages[:2]))


def visit(path, day, inspector, *actions):
    design = over_house().installation
    return inspection_file(
        path, design, {"inspection.date": day, "inspection.inspector": inspector}, *actions
    )


def photo(name, colour):
    Image.new("RGB", (40, 30), colour).save(stream := io.BytesIO(), "JPEG")
    return AddPhoto(name=name, content=stream.getvalue())


def test_a_released_signature_stands_on_its_line_over_the_model_that_was_signed(tmp_path):
    result = over_house(RELEASED / "signed.inspection.zip")
    (tmp_path / "r.pdf").write_bytes(report_pdf([result]))
    for same in (result, check(read_cases(tmp_path / "r.pdf")[0])):
        text, signed = record(same)
        assert signed == {("Date, chimney sweep", "Example sweep")}
        assert "this report: Fail" in text and "earlier state" not in text


def test_a_signature_on_a_fail_does_not_stand_under_a_pass(tmp_path):
    stove_house(Draft("Sample house", "IFC4", "MILLI", 420), top=9).write(tmp_path / "taller.ifc")
    (tmp_path / "rebuilt.toml").write_text("[flue.chimney.2]\nlength_m = 2.2\nrise_m = 2.2")
    result = over_house(
        RELEASED / "signed.inspection.zip", tmp_path / "rebuilt.toml", model=tmp_path / "taller.ifc"
    )
    text, signed = record(result)
    assert (result.verdict, signed) == ("pass", set())
    has(
        text,
        "Example sweep (Chimney sweep), 2026-12-25. Given for an earlier state, whose verdict was: Fail.",
    )
    has(text, "this report: Pass Date, installer Date, owner Date, chimney sweep")


def test_a_signature_with_no_checksum_says_so():
    text, signed = record(checked(STOVE, {"inspection": {"signature": [{"points": [0, 0, 0.5, 0.2]}]}}))
    assert not signed and "The state that was signed is not recorded." in text


def test_each_signer_has_a_line_of_their_role(tmp_path):
    signers = [("Installer A", "installer"), ("Owner A", "owner"), ("Owner B", "owner")]
    signatures = [Sign(name=name, role=role, strokes=[[0.1, 0.05, 0.4, 0.3]]) for name, role in signers]
    text, signed = record(over_house(visit(tmp_path / "a.zip", "2026-01-12", "Installer A", *signatures)))
    assert signed == {(f"Date, {role}", name) for name, role in signers}
    assert text.count("Date, chimney sweep") == 1


@pytest.mark.parametrize("is_changed", [False, True])
def test_january_is_signed_and_march_is_not(tmp_path, is_changed):
    found = {"flue.chimney.2.length_m": 1.1, "flue.chimney.2.rise_m": 1.1, "inspection.notes": "Door loose"}
    signature = SIGNED.model_copy(update={"strokes": [[0.1, 0.05, 0.4, 0.3]]})
    readings = {"measured.draught_pa": 9, "measured.co_ppm": 800}
    january = visit(
        tmp_path / "a.zip", "2026-01-12", "Jan", found, readings, photo("a.jpg", "red"), signature
    )
    readings = [{"measured.draught_pa": 15}] * is_changed
    march = visit(tmp_path / "b.zip", "2026-03-09", "Mar", *readings, photo("b.jpg", "blue"))
    result = over_house(march, january)
    text, signed = record(result)
    first, _, second = text.partition("Inspection on site, 2026-03-09")
    has(first, "2026-01-12", "Readings: Jan", "Door loose", "Example sweep")
    has(second, "Inspected by: Mar", "Date, installer Date, owner Date, chimney sweep")
    assert not [part for part in ("Jan", "Door loose", "Example sweep", "800") if part in second]
    assert (not signed, "earlier state" in first, "9 Pa, overruled" in first) == (is_changed,) * 3
    has(summary(result), "Inspected by Mar", "Readings by Jan, 2026-01-12", "On site: 1.1 m. Design: 1.2 m")
    (tmp_path / "r.pdf").write_bytes(report_pdf([result]))
    assert set(read_cases(tmp_path / "r.pdf")[0].attachments) == {"a.jpg", "b.jpg"}


def test_an_inspections_readings_are_not_credited_to_the_analyser_before_it():
    files = (ANALYSER, RELEASED / "signed.inspection.zip")
    result = over_house(*files)
    analyser, _, inspection = record(result)[0].partition("Inspection on site")
    has(analyser, "Readings: testo 300, serial number 4711", "280 °C, overruled", "640 ppm")
    has(inspection, "Readings: Example sweep", "265 °C")
    assert "265" not in analyser and "testo" not in inspection
    has(summary(result), "Readings by testo 300", "Flue gas temperature (Example sweep, 2026-12-25)")
    assert "Analyser testo" not in summary(result)
    lines = [note.text for group in notes(result, "en") if group.kind == "readings" for note in group.entries]
    assert "Flue gas temperature: 280 °C (testo 300 4711, 2026-03-04), overruled" in lines
    has(run("check", SAMPLES / "house.ifc", *(f"--with={file}" for file in (SHEET, *files))).out, *lines)


def test_a_reading_that_was_typed_later_is_not_the_analysers(tmp_path):
    (tmp_path / "typed.toml").write_text("[measured]\nroom_underpressure_pa = 2")
    result = over_house(ANALYSER, tmp_path / "typed.toml")
    has(record(result)[0], "Readings: entered apart from a visit Room underpressure")
    assert "Analyser testo" not in summary(result)


def test_page_one_has_only_the_signatures_that_hold(tmp_path):
    signers = [("Owner A", "owner"), ("Owner B", "owner")]
    signatures = [Sign(name=name, role=role, strokes=[[0.1, 0.05, 0.4, 0.9]]) for name, role in signers]
    signed = visit(tmp_path / "a.zip", "2026-01-12", "Installer A", *signatures)
    has(text_of(first_pages(over_house(signed), "en").pages[0]), "Date, owner Owner B", "Further ones: 1.")
    later = visit(tmp_path / "b.zip", "2026-03-09", "Mar", {"measured.draught_pa": 15})
    text = text_of(first_pages(over_house(signed, later), "en").pages[0])
    assert "Owner B" not in text and "no longer hold: 2." in text
