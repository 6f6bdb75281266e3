import io
import re

import pytest
from pypdf import PdfReader

from shared_core.engine.buying import what_to_buy
from shared_core.report.canvas.drawing import Text
from shared_core.report.canvas.font_cutting import _SIGNS
from shared_core.report.canvas.fonts import DRAWN
from shared_core.report.canvas.pages import BOTTOM
from shared_core.report.parts.air_proof import air_proof_pages
from shared_core.report.parts.summary import first_pages
from shared_core.report.pdf import Letterhead, letter_warnings, report_pdf
from shared_core.text import LANGUAGES, Message, say
from tests.helpers import checked, section
from tests.shared_core.methods.approval.installations import STOVE as SOUND_STOVE
from tests.shared_core.methods.approval.installations import under
from tests.shared_core.report.cases import ALL, READINGS, STOVE, pages_of, picture, result_of, text_of
from tests.shared_core.report.test_pdf import pages_of as printed


def has(text, *parts):
    assert [part for part in parts if part not in text] == []


def two_pages(result, language="en", firm=None):
    first, second = first_pages(result, language, firm, short=True).pages
    return text_of(first), text_of(second)


def test_it_says_who_and_what_is_missing():
    first, second = two_pages(result_of("tiled-stove"))
    has(first, "Owner not given", "Address not given", "Calculated by not given", "Outlet not given")
    has(first, "Load of fuel 12.0 kg, heating period 12 h", "Calculated figures", "Given not given")
    has(second, "No inspection on site", "last word")


def test_page_one_has_what_a_sweep_files():
    firm = Letterhead(
        "Ofenbau Müller", "Kaminstraße 12\n01067 Dresden", "0351 123456", picture("RGBA", "PNG")
    )
    result = checked(STOVE, {"project.owner": "Erika Schmidt"})
    has(
        two_pages(result, "de", firm)[0],
        "Ofenbau Müller Kaminstraße 12 01067 Dresden 0351 123456",
        "Eigentümer Erika Schmidt",
        "Wärmeleistung 7 kW Abgasmassenstrom 6,5 g/s Abgastemperatur 310 °C",
        "Lichte Weite Ø\u00a0150\u00a0mm",
        "3,40\u00a0m in beheizten Räumen, 1,60\u00a0m im Kaltbereich, 1,20\u00a0m im Freien",
        "Wirksame Höhe 6,20\u00a0m",
        "Länge 1,20\u00a0m",
        "1\u00a0×\u00a0Bogen, rund, 90°",
        "0,50 m über dem First",
        "Angegeben T400 N1 D 3 G50 Mindestens nötig T400 N D 3 G",
        "Maßstab 1:",
        "Datum, Fachbetrieb Datum, Eigentümer Datum, Schornsteinfeger",
    )
    first, second = PdfReader(io.BytesIO(report_pdf([result], firm=firm, short=True))).pages
    assert [image.image.mode for image in first.images] == ["RGB"] and "Margin" in second.extract_text()


def test_a_relining_names_its_shaft_and_splits_one_section_into_zones():
    shaft = {"construction": "masonry", "width_mm": 200, "depth_mm": 260, "gap": "insulated"}
    changes = {
        "flue.chimney": [{"length_m": 7, "rise_m": 7, "unheated_m": 2, "outdoor_m": 1}],
        "flue.section_defaults": {"construction": "steel_liner", "shaft": shaft},
    }
    text = two_pages(checked(STOVE, changes))[0].replace("\u00a0", " ")
    has(text, "Shaft 200×260 mm", "shaft Insulated", "4.00 m in heated rooms, 2.00 m in the loft")


def test_a_figure_that_is_not_the_data_sheets_says_so():
    has(two_pages(result_of("preliminary"))[0], "g/s (typical)", "°C (typical)", "% (standard's default)")
    assert "(typical)" not in two_pages(result_of("wood-stove"))[0]


def test_walls_alone_are_listed():
    has(two_pages(result_of("wall-protection"))[0], "Wall 1 Rear wall", "Wall 3 Side wall")


@pytest.mark.parametrize("name", ALL)
def test_the_short_form_has_two_pages_and_nothing_runs_into_the_checklist(name):
    assert_fits(first_pages(result_of(name), "de", short=True))


def assert_fits(pages):
    first, _ = pages.pages
    texts = [shape for shape in first.drawing.shapes if isinstance(shape, Text)]
    (title,) = [n for n, text in enumerate(texts) if text.text in ("Checklist", "Prüfliste")]
    assert max(text.y for text in texts[:title]) < texts[title].y - 2
    assert max(text.y for text in texts) < BOTTOM + 1


def test_it_has_the_visit_the_analyser_and_the_differences_in_words():
    has(
        " ".join(map(text_of, pages_of("inspected", "de")[:3])),
        "Anschrift 1 Example Road",
        "Geprüft von A. Signer (Schornsteinfeger) Geprüft am 02.03.2026",
        "Messgerät Gauge 330, Seriennummer 0815 Messung vom 01.03.2026 09:30",
        "Vor Ort: Stahlrohr, einwandig",
        "2002+A2:2008",
        "2015+A1:2019",
        "örtliche Behörde",
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_longest_result_still_answers_on_page_one_and_loses_nothing(language):
    long = "Sehr langer Name " * 25
    differences = [{"key": f"flue.chimney.{n}.length_m", "planned": 1, "found": 100 + n} for n in range(40)]
    changes = {
        "name": long + "炉",
        "project": {"name": long, "owner": long, "address": long + "Lastword", "author": long},
        "appliance.name": long,
        "site.rules": "de",
        "flue.proposed": True,
        "flue.chimney": [section(0.2, None) for _ in range(40)],
        "walls": [{"name": f"{n} {long}", "distance_mm": 10} for n in range(40)],
        "measured": {**READINGS, "device": long, "draught_sign": None},
        "inspection": {"inspector": long, "differences": differences},
    }
    result = checked(STOVE, changes)
    firm = Letterhead(long, long, long, picture("RGB", "JPEG"))
    assert_fits(first_pages(result, language, firm, short=True))
    first, second = two_pages(result, language, firm)
    has(first, say("result.preliminary", language), say("report.proposed", language), "09:30")
    headings = ("result.questions", "result.not_checked", "report.differences", "report.letters")
    has(second, *(say(key, language) for key in (*headings, "report.warnings", "flue.edition")))
    has(second, say("rules.last_word", language), say("report.short.names", language))
    assert re.search(r"(holds|enthält) [34]\d (more|weitere)", second)
    whole = " ".join(map(text_of, first_pages(result, language, firm).pages))
    has(whole, "Lastword", "139 m", *(check.figures(language)[0] for check in result.checks))


def test_the_short_form_counts_the_failures_that_have_no_room():
    walls = [{"name": f"W{n}", "distance_mm": 10, "combustible": True, "side": "rear"} for n in range(60)]
    second = two_pages(checked(STOVE, {"appliance.clearance_mm": 200, "walls": walls}))[1]
    (counted,) = re.findall(r"in the full report: (\d+) that fail", second)
    assert second.count(" Fail") + int(counted) == 60


def test_a_preliminary_result_says_so_on_every_page_and_what_to_buy():
    result = result_of("preliminary")
    pages = printed(report_pdf([result], "de"))
    assert len(pages) > 3 and all("Vorläufig" in page for page in pages)
    lines = [line.text("de") for line in what_to_buy(result)]
    assert lines
    has(pages[0], "Eine typische Feuerstätte")
    has(pages[1], *lines)


def test_letters_that_the_font_lacks_bring_a_warning():
    result = checked(STOVE, {"project.author": "李 Łukasz", "inspection.notes": "Печь ≥ 🔥"})
    (warning,) = letter_warnings([result, result_of("wood-stove")])
    codes, keys = ["U+674E", "U+1F525"], ["project.author", "inspection.notes"]
    assert warning == Message("report.lacking.in_case", codes=codes, keys=keys)
    has(two_pages(result)[1], warning.text())
    assert set(DRAWN) == set(_SIGNS)


def test_the_checklist_leads_and_says_that_it_is_not_complete():
    result = under("de", SOUND_STOVE, {"room.extractor": "unguarded"})
    text = " ".join(two_pages(result))
    has(text, f"Fail, {result.items_checked} of 14 items checked", "The checklist is not complete")
    places = [text.index(item.name.text(), text.index("Checklist")) for item in result.checklist]
    assert max(places) < text.index("SächsFeuVO § 4 (2)")


def test_the_proof_of_combustion_air_is_a_sheet_with_its_working():
    said = {"site.air_proof": "volume", "room": {"volume_m3": 20, "linked_volume_m3": 12, "window": True}}
    (sheet,) = air_proof_pages(under("de", SOUND_STOVE, said), "en")
    has(text_of(sheet), "Proof of combustion air", "= 4 · 7", "= 20 + 12", "32.0 m³ ≥ 28.0 m³: Pass")
    assert air_proof_pages(under("de", SOUND_STOVE), "en") == []
