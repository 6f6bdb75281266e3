import pytest

from shared_core.engine.buying import what_to_buy
from shared_core.report.canvas.font_cutting import _SIGNS
from shared_core.report.canvas.fonts import DRAWN
from shared_core.report.parts.air_proof import air_proof_pages
from shared_core.report.parts.summary import first_pages
from shared_core.report.pdf import letter_warnings, report_pdf
from shared_core.text import LANGUAGES, Message, say
from tests.helpers import checked, section
from tests.shared_core.methods.approval.installations import STOVE as SOUND_STOVE
from tests.shared_core.methods.approval.installations import under
from tests.shared_core.report.cases import READINGS, STOVE, pages_of, result_of, text_of
from tests.shared_core.report.test_pdf import pages_of as printed


def has(text, *parts):
    assert [part for part in parts if part not in text] == []


def test_it_says_who_and_what_is_missing():
    text = text_of(pages_of("tiled-stove", "en")[0])
    has(text, "Address not given", "Calculated by not given", "No inspection on site", "last word")


def test_it_has_the_visit_the_analyser_and_the_differences_in_words():
    has(
        text_of(pages_of("inspected", "de")[0]),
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
        "project": {"name": long, "address": long + "Lastword", "author": long},
        "site.rules": "de",
        "flue.proposed": True,
        "flue.chimney": [section(0.2, None) for _ in range(40)],
        "walls": [{"name": f"{n} {long}", "distance_mm": 10} for n in range(40)],
        "measured": {**READINGS, "device": long, "draught_sign": None},
        "inspection": {"inspector": long, "differences": differences},
    }
    result = checked(STOVE, changes)
    first, *others = map(text_of, first_pages(result, language).pages)
    headings = ("result.questions", "result.not_checked", "report.differences", "report.letters")
    has(first, *(say(key, language) for key in (*headings, "result.preliminary", "flue.edition")))
    has(first, say("rules.last_word", language), say(result.details_left[0].id, language), "09:30")
    has(" ".join([first, *others]), "Lastword", "139 m", *(q.text.text(language) for q in result.questions))


def test_a_preliminary_result_says_so_on_every_page_and_what_to_buy():
    result = result_of("preliminary")
    pages = printed(report_pdf([result], "de"))
    assert len(pages) > 3 and all("Vorläufig" in page for page in pages)
    lines = [line.text("de") for line in what_to_buy(result)]
    assert lines
    has(pages[0], *lines)


def test_letters_that_the_font_lacks_bring_a_warning():
    result = checked(STOVE, {"project.author": "李 Łukasz", "inspection.notes": "Печь ≥ 🔥"})
    (warning,) = letter_warnings([result, result_of("wood-stove")])
    codes, keys = ["U+674E", "U+1F525"], ["project.author", "inspection.notes"]
    assert warning == Message("report.lacking.in_case", codes=codes, keys=keys)
    has(text_of(first_pages(result, "en").pages[0]), warning.text())
    assert set(DRAWN) == set(_SIGNS)


def test_the_checklist_leads_and_says_that_it_is_not_complete():
    result = under("de", SOUND_STOVE, {"room.extractor": "unguarded"})
    text = text_of(first_pages(result, "en").pages[0])
    has(text, f"Fail, {result.items_checked} of 14 items checked", "The checklist is not complete")
    places = [text.index(item.name.text()) for item in result.checklist]
    assert places == sorted(places) and places[-1] < text.index("SächsFeuVO § 4 (2)")


def test_the_proof_of_combustion_air_is_a_sheet_with_its_working():
    said = {"site.air_proof": "volume", "room": {"volume_m3": 20, "linked_volume_m3": 12, "window": True}}
    (sheet,) = air_proof_pages(under("de", SOUND_STOVE, said), "en")
    has(text_of(sheet), "Proof of combustion air", "= 4 · 7", "= 20 + 12", "32.0 m³ ≥ 28.0 m³: Pass")
    assert air_proof_pages(under("de", SOUND_STOVE), "en") == []
