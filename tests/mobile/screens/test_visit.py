import datetime
import threading
import zipfile
from contextlib import closing

import pytest

from mobile.jobs import exchange
from mobile.jobs.store import FILE_NAME, Store, StoredJob
from shared_core import check, read_cases
from shared_core.forms import steps
from shared_core.project import site_work
from shared_core.project.actions import AddPhoto, Set, TakeReadings
from shared_core.project.project import Project
from tests.helpers import ROOT
from tests.mobile.analyser import write_analyser_file
from tests.mobile.driver import LANDSCAPE, STOVE
from tests.mobile.jobs.stored import photo, stored_value
from tests.visits import SIGNED

pytestmark = pytest.mark.usefixtures("shared_work")

RELEASED = ROOT / "tests" / "fixtures" / "format_1" / FILE_NAME


@pytest.fixture
def exports(tmp_path):
    return tmp_path / "data" / "exports"


def test_an_export_during_the_report_loses_neither(start, exports, monkeypatch):
    go_on = threading.Event()

    def slow_report(*_, **__):
        assert go_on.wait(60)
        return exchange.Document("report", ".pdf", "application/pdf", b"%PDF")

    monkeypatch.setattr(exchange, "printed", slow_report)
    app = start(STOVE, size=LANDSCAPE)
    app.tap("Record")
    for row in ("Make the report", "Make the report", "Export the inspection"):
        app.tap(row, wait=False)
    notices = app.screen.notices
    assert app.texts(notices) == ["Making the report…", "Packing the inspection…"]
    assert notices.top <= app.screen.page.parent.y
    go_on.set()
    app.back()
    assert sorted(path.name for path in exports.iterdir()) == ["Wood-stove-7-kW.inspection.zip", "report.pdf"]
    assert sum("Saved as" in text for text in app.texts()) == 2


def test_the_job_of_release_1_opens_whole_and_its_copy_starts_without_the_visit(start, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / FILE_NAME).write_bytes(RELEASED.read_bytes())
    app = start()
    store = app.app.store
    (job,) = store.jobs()
    before = store.read(job.id)
    app.tap(job.name)
    for step in steps.STEPS:
        app.screen.show_step(step)
    app.back()
    assert store.photos(job.id) and stored_value(store, job.id, "inspection.signature")
    app.tap("copy")
    assert app.shows("The copy starts without")
    copy = store.jobs()[0].id
    assert (stored_value(store, copy, "measured"), store.photos(copy)) == (None, {})
    assert stored_value(store, copy, "inspection").keys() == {"id", "differences"}
    assert stored_value(store, copy, "flue") == stored_value(store, job.id, "flue")
    assert store.read(job.id) == before


def test_each_signer_signs_for_the_state_that_they_saw(start):
    app = start(STOVE)
    app.tap("Record")
    app.enter("inspection.inspector", "Example sweep")
    app.sign("Chimney sweep")
    app.sign("Owner", "Example owner")
    today = datetime.date.today().isoformat()
    assert signers(app) == [("Example sweep", "sweep", today), ("Example owner", "owner", today)]
    assert app.texts().count("Given for the job as it stands: Pass") == 2
    app.editor.enter("flue.outlet.above_ridge_m", -1)
    app.settle()
    assert app.screen.verdict.text == "Fail" and app.shows("changed since it was signed")
    assert app.texts().count("Given for an earlier state: Pass") == 2
    app.sign("Chimney sweep")
    assert app.shows("as it stands: Fail") and len(signers(app)) == 2
    app.tap("remove")
    assert signers(app) == [("Example sweep", "sweep", today)]
    for _ in range(3):
        app.tap("undo")
    assert app.texts().count("Given for the job as it stands: Pass") == 2


def signers(app):
    return [(one["name"], one["role"], one["date"]) for one in app.editor.value("inspection.signatures")]


def test_a_finding_on_a_later_day_begins_a_visit_and_leaves_the_last_one(start, monkeypatch, exports):
    gas = "measured.flue_gas_c"
    monkeypatch.setattr(site_work, "_today", lambda: "2026-01-05")
    app = start(STOVE)
    app.tap("Readings")
    app.enter(gas, "250")
    app.tap("Record")
    app.enter("inspection.inspector", "Example sweep")
    app.sign("Chimney sweep")
    monkeypatch.setattr(site_work, "_today", lambda: "2026-03-02")
    app = start()
    app.tap("Wood stove")
    app.tap("Readings")
    row = app.screen.page.rows[gas]
    assert (row.entry.text, row.entry.hint_text) == ("", "250")
    assert "From an earlier visit: Example sweep, 2026-01-05" in row.note.text
    app.enter(gas, "280")
    assert app.shows("begins a new visit") and "Source: the inspector, 2026-03-02" in row.note.text
    app.tap("Undo")
    assert (len(app.editor.visits), app.editor.value(gas)) == (1, 250)
    for text in ("2", "", "280"):
        app.enter(gas, text)
        assert app.editor.value(gas) == float(text or 250)
    app.tap("Record")
    assert app.shows("Visit 1 · Example sweep") and app.shows("Given for an earlier state")
    assert app.screen.page.rows["inspection.inspector"].entry.text == ""
    app.tap("Export the inspection")
    first, second = read_cases(next(exports.iterdir()))[0].case.visits
    assert [(one.date, one.readings[0].flue_gas_c) for one in (first, second)] == [
        ("2026-01-05", 250),
        ("2026-03-02", 280),
    ]
    assert first.signatures and not second.signatures


def test_a_wrong_reading_is_corrected_by_an_analyser_or_at_the_next_visit(start):
    app = start(STOVE)
    app.tap("Readings")
    app.enter("measured.flue_gas_c", "warm")
    app.enter("measured.outdoor_c", "500")
    assert len(app.editor.assessment.faults) == 2
    app.editor.apply(TakeReadings(readings={"device": "testo 300", "flue_gas_c": 250}))
    app.tap("Record")
    app.tap("New visit")
    app.tap("Readings")
    app.enter("measured.outdoor_c", "5")
    assert (app.result.case.measured.flue_gas_c, app.result.case.measured.outdoor_c) == (250, 5)


def test_an_export_opens_as_the_same_job_and_holds_no_removed_photo(start, exports, monkeypatch):
    app = start(STOVE)
    app.editor.enter("site.altitude_m", 400)
    for colour in ("red", "blue"):
        app.editor.add_photo(photo(colour))
    app.tap("Record")
    app.tap("remove")
    app.tap("New visit")
    app.sign()
    monkeypatch.setattr(site_work, "_today", lambda: "2099-01-01")
    app.tap("Export the inspection")
    (file,), photos, checks = (
        exports.iterdir(),
        app.app.store.photos(app.editor.id),
        app.result.as_json()["checks"],
    )
    assert len(photos) == 1 and [n for n in zipfile.ZipFile(file).namelist() if ".jpg" in n] == [*photos]
    app = start(file)
    app.tap("Add it as a further job")
    app.tap("Record")
    assert app.shows("Visit 2") and app.shows("as it stands: Pass")
    assert (app.app.store.photos(app.editor.id), app.result.as_json()["checks"]) == (photos, checks)


def test_a_second_copy_of_the_app_destroys_nothing(start, tmp_path):
    app = start(STOVE)
    id = app.editor.id
    with closing(Store(tmp_path / "data")) as store:
        other = Project(StoredJob(store, id), on_site=True)
        for action in (
            AddPhoto(name="a.jpg", content=photo("red")),
            Set(values={"inspection.notes": "x"}),
            SIGNED,
        ):
            other.apply(action)
        app.enter("site.altitude_m", "4")
        assert app.shows("changed elsewhere") and app.editor.value("site.altitude_m") == 350
        app.tap("OK")
        other.apply(AddPhoto(name="b.jpg", content=photo("blue")))
        app.back()
        assert store.photos(id).keys() == {"a.jpg", "b.jpg"}
        record = stored_value(store, id, "inspection")
        assert record["notes"] == "x" and record["signatures"]


def test_an_analysers_file_is_shown_and_its_sign_confirmed_anew(start, exports):
    write_analyser_file(exports / "first.tjf", T_Flue=250, O2=12, CO_Dil=300, P_Draft=-0.15)
    write_analyser_file(exports / "second.json", P_Draft=0.04)
    app = start(STOVE)
    app.tap("Readings")
    app.tap("Read an analyser's file")
    app.tap("first.tjf")
    assert all(map(app.shows, ("testo 300", "10:15", "250 °C"))) and not app.editor.value("measured")
    app.tap("suction of 15 Pa")
    assert app.result.case.measured.suction_pa == 15
    app.tap("Read an analyser's file")
    app.tap("second.json")
    app.tap("overpressure of 4 Pa")
    assert (app.result.case.measured.suction_pa, app.screen.verdict.text) == (-4, "Fail")
    assert app.shows("Kept from before: Flue gas temperature")
    app.tap("Undo")
    assert app.result.case.measured.suction_pa == 15


def test_open_file_asks_which_job_the_readings_are_for(start, exports):
    start(STOVE)
    app = start(write_analyser_file(exports / "impossible.tjf", O2=133))
    assert app.shows("133") and len(app.app.store.jobs()) == 1
    app = start(write_analyser_file(exports / "reading.tjf", T_Flue=250, O2=12))
    app.tap("Keep")
    app.tap("Wood stove 7 kW")
    assert (app.screen.step, app.editor.value("measured.o2_percent")) == ("measured", 12)
    assert len(app.app.store.jobs()) == 1


def test_a_damaged_store_is_set_aside_and_the_jobs_are_restored(start, tmp_path, exports):
    app = start(STOVE)
    app.back()
    for _ in range(2):
        app.tap("Backup")
        app.tap("Export all jobs")
    assert len(list(exports.iterdir())) == 2
    (tmp_path / "data" / FILE_NAME).write_bytes(b"damaged" * 100)
    app = start()
    app.tap("Set it aside")
    assert (tmp_path / "data" / "jobs-damaged-1.sqlite").read_bytes() == b"damaged" * 100
    app.tap("Backup")
    app.tap("Restore jobs")
    app.tap(".jobs.zip")
    assert app.shows("Jobs restored: 1")
    app.tap("Wood stove 7 kW")
    assert app.result.as_json()["checks"] == check(read_cases(STOVE)[0]).as_json()["checks"]
