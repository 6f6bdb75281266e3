"""From "New job" to a verdict by taps, and what a phone's screen makes of it."""

import io

import pypdf
import pytest

from mobile.widgets.basics import Box, Text
from mobile.widgets.drawing import Picture
from shared_core.forms import steps
from shared_core.project.firm import FirmFile
from shared_core.report.canvas.fonts import text_width
from tests.helpers import SAMPLES
from tests.mobile.driver import LANDSCAPE, PHONE, PORTRAIT
from tests.mobile.screens import three_jobs

pytestmark = pytest.mark.usefixtures("shared_work")


@pytest.mark.parametrize("size", [LANDSCAPE, PORTRAIT, PHONE])
@pytest.mark.parametrize("kind", three_jobs.JOBS)
def test_a_job_takes_at_most_35_taps_and_entries(start, kind, size, tmp_path):
    FirmFile(tmp_path / "data").change(lambda firm: firm.changed(rules="de"))
    app = start(language="de", size=size)
    three_jobs.enter(app, kind)
    result = app.result
    assert app.taps <= 35
    assert result.verdict in ("pass", "fail") and not (result.missing or result.preliminary)
    (section,) = result.filled.flue.chimney
    assert (section.rise_m, section.length_m, section.unheated_m, section.outdoor_m) == (7.5, 7.5, 2, 1)
    assert result.case.site.rules == "de"
    states = app.editor.states("flue")
    assert [states[step] for step in ("site", "appliance", "flue", "air")] == ["done"] * 3 + ["optional"]
    assert not {"boiler", "walls"} & states.keys()
    assert app.widgets(Picture)


def test_each_form_of_the_report_bears_the_firm(start, tmp_path):
    app = start(language="de", size=PHONE)
    app.tap("more")
    app.tap("Betrieb")
    app.screen.entries["name"].text = "Ofenbau am Markt"
    app.settle()
    app.back()
    three_jobs.enter(app, "relining")
    app.step("record")
    for label in ("Bericht erstellen", "Kurzbericht", "Anlagenschild"):
        app.tap(label)
    files = sorted((tmp_path / "data" / "exports").iterdir())
    plate, short, full = (pypdf.PdfReader(io.BytesIO(file.read_bytes())).pages for file in files)
    assert (len(plate), len(short)) == (1, 2) and len(full) > 2
    assert all("Ofenbau am Markt" in pages[0].extract_text() for pages in (plate, short, full))


def test_an_inspection_gets_a_verdict_on_its_readings_alone(start):
    app = start()
    app.new_job("inspection")
    assert "flue" not in app.editor.states(steps.QUESTIONS)
    app.answer("Natural gas H")
    app.step("measured")
    for name, text in {"draught_pa": "9", "o2_percent": "5", "co_ppm": "40"}.items():
        app.figure(f"measured.{name}", text)
    assert [question.path for question in app.editor.questions] == ["appliance.nominal.draught_min_pa"]
    app.editor.enter("appliance.nominal.draught_min_pa", 5)
    app.settle()
    assert (app.result.verdict, app.result.checklist[0].status) == ("pass", "not_checked")


def assert_fits(app, where):
    for text in (
        text for text in app.widgets(Text) if text.text.strip() and text.opacity and not text.markup
    ):
        longest = max(text.text.split(), key=len)
        assert text.shorten or text_width(longest, text.font_size) <= text.width + 2, (where, longest)
    for box in (box for box in app.widgets(Box) if box.action):
        left = box.to_window(box.x, 0)[0]
        assert min(box.size) >= 48 and left >= -1 and left + box.width <= PHONE[0] + 1, (
            where,
            app.texts(box),
        )


@pytest.mark.parametrize("name", ["wood-stove", "condensing-boiler", "tiled-stove"])
def test_on_a_phone_no_german_word_breaks_and_nothing_is_cut_off(start, name):
    app = start(SAMPLES / "cases" / f"{name}.toml", "de", PHONE)
    for step in steps.STEPS:
        app.screen.show_step(step)
        app.settle()
        assert_fits(app, step)
    for verdict in ("Unvollständig", "Nicht erfüllt (vorläufig)", "14 von 14 Punkten geprüft"):
        label = app.screen.reason if "von" in verdict else app.screen.verdict
        assert text_width(verdict, label.font_size) <= label.width
    app.step("record")
    for opener in (app.screen.page.rows["inspection.date"].button, "Unterschreiben"):
        app.tap(opener)
        assert_fits(app, opener)
        app.back()
    app.back()
    assert_fits(app, "jobs")
    assert app.screen.search.frame.width > 300
    app.app.show_firm()
    app.settle()
    assert_fits(app, "firm")
