"""The round of the room."""

import io

from pypdf import PdfReader

from mobile.jobs import exchange
from mobile.screens.checklist import ItemRow
from shared_core.project.firm import Firm
from tests.mobile.driver import STOVE
from tests.mobile.jobs.stored import photo


def row_of(app, title):
    return next(row for row in app.widgets(ItemRow, app.screen.page) if row.title.text == title)


def test_items_are_answered_ticked_off_and_photographed(start):
    app = start(STOVE)
    assert app.shows("3 of 14 items checked")
    app.tap("Checklist")
    app.tap("Which country's rules hold?")
    app.answer("England")
    app.tap("Checklist")
    app.tap("Is there a carbon monoxide alarm")
    app.answer("yes")
    assert app.screen.page.question  # The next that is open follows by itself.
    app.tap("Checklist")
    assert row_of(app, "Carbon monoxide alarm").finding.text == "Pass"
    for title in ("Outlet", "Support", "Support"):
        app.tap("Seen", row_of(app, title))
    app.screen.page.device.pick_photo = lambda done: done(photo())
    app.tap("camera", row_of(app, "Floor and hearth"))
    assert "Photos: 1" in row_of(app, "Floor and hearth").finding.text
    (visit,) = app.editor.visits
    assert (visit["seen"], visit["photos"][0]["item"]) == (["hearth", "outlet"], "hearth")
    report = io.BytesIO()
    exchange.printed(app.editor.project.view, "report", "en", Firm()).write_to(report)
    text = " ".join(page.extract_text() for page in PdfReader(report).pages)
    assert "Seen on site: Floor and hearth; Outlet." in text
