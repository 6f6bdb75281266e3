import datetime
import threading

import pytest

from mobile.jobs import exchange
from mobile.jobs.store import FILE_NAME
from shared_core import read_cases
from tests.helpers import ROOT
from tests.mobile.analyser import write_analyser_file
from tests.mobile.driver import LANDSCAPE, STOVE

RELEASED = ROOT / "tests" / "fixtures" / "format_1" / FILE_NAME


@pytest.fixture
def exports(tmp_path):
    return tmp_path / "data" / "exports"


def test_an_export_during_the_report_loses_neither(start, exports, monkeypatch):
    go_on = threading.Event()

    def slow_report(*_, language):
        assert go_on.wait(60)
        return exchange.Document("report", ".pdf", "application/pdf", b"%PDF")

    monkeypatch.setattr(exchange, "report", slow_report)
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
    job = store.load(store.jobs()[0].id)
    app.tap(job.name)
    for step in app.screen.tabs:
        app.screen.show_step(step)
    app.back()
    assert store.load(job.id) == job and store.photos(job) and job.value("inspection.signature")
    app.tap("copy")
    copy = store.load(store.jobs()[0].id)
    assert (copy.value("measured"), copy.value("inspection"), store.photos(copy)) == (None, None, {})
    assert copy.value("flue") == job.value("flue") and store.load(job.id) == job


def test_a_new_signature_has_todays_date_and_the_signers_role(start):
    app = start(STOVE)
    app.tap("Record")
    app.enter("inspection.date", "2020-02-02")
    app.sign("Chimney sweep")
    record = app.job.value("inspection")
    assert (record["date"], record["role"]) == (datetime.date.today().isoformat(), "sweep")
    app.enter("inspection.notes", "x")
    assert not app.job.value("inspection.signature")


def test_an_analysers_file_is_shown_and_its_sign_confirmed_anew(start, exports):
    write_analyser_file(exports / "first.tjf", T_Flue=250, O2=12, CO_Dil=300, P_Draft=-0.15)
    write_analyser_file(exports / "second.json", P_Draft=0.04)
    app = start(STOVE)
    app.tap("Readings")
    app.tap("Read an analyser's file")
    app.tap("first.tjf")
    assert all(map(app.shows, ("testo 300", "10:15", "250 °C"))) and not app.job.value("measured")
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
    assert (app.screen.step, app.job.value("measured.o2_percent")) == ("measured", 12)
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
    assert app.result.case == read_cases(STOVE)[0].case
