import io
import re

import pytest
from PIL import Image
from pypdf import PdfReader

from shared_core import Installation, check, read_cases
from shared_core.report.canvas.drawing import Text
from shared_core.report.canvas.fonts import text_width
from shared_core.report.canvas.pages import PAGE_HEIGHT, PAGE_WIDTH
from shared_core.report.pdf import _pages, report_pdf
from shared_core.text import LANGUAGES
from tests.helpers import changed, checked, sample, section
from tests.shared_core.report.cases import SAMPLES as CASES
from tests.shared_core.report.cases import STOVE


def pages_of(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


@pytest.mark.parametrize(("name", "language"), [(name, LANGUAGES[n % 2]) for n, name in enumerate(CASES)])
def test_the_first_pages_have_every_figure_and_the_embedded_case_gives_them_again(name, language, tmp_path):
    result = checked(CASES[name])
    (tmp_path / "report.pdf").write_bytes(content := report_pdf([result], language))
    first = " ".join(pages_of(content)[:2])
    for entry in result.checks:
        assert all(figure in first for figure in entry.figures(language))
    (again,) = map(check, read_cases(tmp_path / "report.pdf"))
    assert (again.as_json()["checks"], again.values) == (result.as_json()["checks"], result.values)


@pytest.mark.parametrize(
    ("name", "label", "key"),
    [
        ("oil-boiler", "Secondary air in the temperature condition", "m_dot_secondary"),
        ("condensing-boiler", "Condensate flow", "m_dot_condensate"),
    ],
)
def test_secondary_air_and_condensate_are_printed(name, label, key):
    result = checked(sample(name))
    flow = result.values["nominal"][key]
    assert flow > 0
    assert f"{label} {flow:.2f} g/s" in " ".join(pages_of(report_pdf([result])))


def test_it_is_pdf_a_3_on_a4_with_its_fonts():
    reader = PdfReader(io.BytesIO(report_pdf([checked(STOVE)])))
    root = reader.trailer["/Root"]
    assert re.search(rb"pdfaid:part(>|=\")3", root["/Metadata"].get_data())
    assert root["/OutputIntents"] and root["/AF"][0].get_object()["/AFRelationship"] == "/Source"
    assert [round(side) for side in reader.pages[0].mediabox.upper_right] == [595, 842]
    for font in reader.pages[0]["/Resources"]["/Font"].values():
        assert "/FontFile2" in font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]


def test_a_failure_comes_with_advice_and_each_input_with_its_origin():
    result = checked(STOVE, {"flue.outlet.above_ridge_m": -0.2, "flue.chimney.1.zone": None})
    text = " ".join(pages_of(report_pdf([result])))
    for part in (
        "Wood stove 7 kW Fail",
        "Raise the outlet by 0.6 m, to 0.4 m above the ridge",
        "1 Example Road",
        "Altitude above sea level 350 m entered",
        "Wind pressure 25 Pa default of the standard",
        "Zone Outdoors assumed",
        "2002+A2:2008",
        "Table B.8",
    ):
        assert part in text


def test_an_incomplete_result_is_marked_on_every_page():
    pages = pages_of(report_pdf([checked(STOVE, {"site.altitude_m": None})], "de"))
    assert len(pages) > 1
    assert all("Unvollständig" in page for page in pages)


def test_users_text_stays_text_in_any_european_script():
    name = "Печь Καμινάδα Łódź <b>{x}</b> **T_a**"
    assert name in pages_of(report_pdf([checked(STOVE, {"name": name})]))[0]


def test_long_names_wrap_and_long_tables_break_within_the_page():
    chimney = [section(0.1, name="Abschnitt" * 30) for _ in range(80)]
    result = checked(
        STOVE, {"name": "Sehr langer Name " * 40, "flue.chimney": chimney, "inspection.notes": "Wort " * 3000}
    )
    texts = [
        shape for page in _pages(result, "de") for shape in page.drawing.shapes if isinstance(shape, Text)
    ]
    assert all(
        0 < text.y < PAGE_HEIGHT - 15 and text.x + text_width(text.text, text.size) < PAGE_WIDTH - 10
        for text in texts
    )


def test_an_inspection_shows_design_against_readings_with_notes_and_photos(tmp_path):
    photo = io.BytesIO()
    Image.new("RGB", (40, 30), "red").save(photo, "JPEG")
    record = {
        "notes": "Soot door loose",
        "photos": [{"file": "a.jpg", "caption": "The outlet"}],
        "signature": [{"points": [0, 0, 0.5, 0.2]}],
    }
    data = changed(STOVE, {"measured": {"flue_gas_c": 288, "co2_percent": 8}, "inspection": record})
    (tmp_path / "r.pdf").write_bytes(
        content := report_pdf([check(Installation(data, attachments={"a.jpg": photo.getvalue()}))])
    )
    text = " ".join(pages_of(content))
    for part in ("310 °C 288 °C", "Soot door loose", "The outlet", "chimney sweep"):
        assert part in text
    assert sum(len(page.images) > 0 for page in PdfReader(io.BytesIO(content)).pages) >= 1
    assert read_cases(tmp_path / "r.pdf")[0].attachments == {"a.jpg": photo.getvalue()}


def test_the_report_has_the_questions_what_was_not_checked_and_the_analyser():
    result = checked(STOVE, {"measured": {"draught_pa": -14, "device": "Gauge 330"}})
    text = " ".join(pages_of(report_pdf([result])))
    for part in (
        "may be suction or gas that is pushed back. Not settled:",
        "No country is chosen.",
        "Gauge 330",
    ):
        assert part in text
