"""What the app keeps beside a job's figures: the firm's shelves, variants, the bin, dates."""

import datetime
import time

import pytest

from mobile.widgets.entry import Entry
from tests.mobile.driver import STOVE
from tests.mobile.screens import three_jobs

pytestmark = pytest.mark.usefixtures("shared_work")


def test_an_appliance_is_kept_and_picked_by_search_in_another_job(start):
    app = start(STOVE)
    sheet = app.editor.value("appliance.nominal")
    app.step("appliance")
    app.tap("Keep for other jobs")
    app.widgets(Entry)[0].text = "Öfchen 7"
    app.tap("Keep")
    app = start()
    app.new_job("old_chimney")
    app.editor.enter("appliance.nominal.draught_max_pa", 25)
    app.step("appliance")
    app.tap("Pick from the firm's")
    app.widgets(Entry)[0].text = "boiler"
    app.settle()
    assert app.shows("None matches")
    app.widgets(Entry)[0].text = "7 ofch"
    app.settle()
    app.tap("Öfchen 7")
    assert (app.editor.value("appliance.name"), app.editor.value("appliance.nominal")) == ("Öfchen 7", sheet)


def test_variants_stand_side_by_side_and_one_is_adopted(start):
    app = start()
    three_jobs.enter(app, "relining")
    app.step("result")
    app.tap("Compare variants")
    app.tap("Ø 130 mm")
    app.tap("not insulated")
    assert app.shows("B  Ø 130 mm") and app.shows("C  not insulated") and app.shows("Margin")
    assert app.result.filled.flue.chimney[0].diameter_mm == 150
    app.tap("Adopt")
    assert app.result.filled.flue.chimney[0].diameter_mm == 130
    assert app.shows("B  Ø 150 mm") and app.shows("C  Ø 150 mm, not insulated")
    app.tap("remove")
    assert app.editor.value("variants") == [{"diameter_mm": 150, "insulated": False}]


def test_an_answer_is_changed_and_taken_back_in_the_list(start):
    app = start(STOVE)
    app.enter("site.altitude_m", "800")
    app.step("answers")
    assert [path for path in app.screen.page.rows if "." in path] == ["site.altitude_m"]
    app.enter("site.altitude_m", "900")
    assert app.editor.value("site.altitude_m") == 900
    app.tap("close", within=app.screen.page)
    assert app.editor.value("site.altitude_m") == 350 and app.shows("Nothing has been entered")


def test_a_date_is_picked(start):
    app = start(STOVE)
    app.editor.enter("inspection.date", "2031-01-20")
    app.step("record")
    app.tap(app.screen.page.rows["inspection.date"].button)
    app.tap("previous")
    app.tap("31")
    assert app.editor.value("inspection.date") == "2030-12-31"
    app.pick("inspection.date", "Today")
    assert app.editor.value("inspection.date") == datetime.date.today().isoformat()


def test_a_deleted_job_stays_in_the_bin_until_the_user_empties_it(start):
    app = start(STOVE)
    app.back()
    app.tap("remove")
    app = start()
    app.tap("Bin (1)")
    app.tap("Wood stove 7 kW")
    assert len(app.app.store.jobs()) == 1 and not app.shows("Bin")
    app.tap("remove")
    for answer, left in (("Cancel", 1), ("Delete", 0)):
        app.tap("Bin (1)")
        app.tap("Empty the bin")
        app.tap(answer)
        assert len(app.app.store.jobs(in_the_bin=True)) == left


def test_a_double_tap_bins_one_job(start):
    app = start(STOVE)
    app.back()
    app.tap("copy")
    app.tap("remove")
    app.tap("remove", is_second=True)
    assert len(app.app.store.jobs()) == 1


def test_a_file_that_comes_twice_makes_a_second_job_only_on_request_and_with_a_number(start):
    start(STOVE).enter("site.altitude_m", "800")
    app = start(STOVE)
    app.tap("Open the one that is here")
    assert (len(app.app.store.jobs()), app.editor.value("site.altitude_m")) == (1, 800)
    app = start(STOVE)
    app.tap("Add it as a further job")
    app.back()
    assert [text for text in app.texts() if "stove" in text] == ["(2) Wood stove 7 kW", "(1) Wood stove 7 kW"]


def test_a_clock_that_is_behind_is_named_before_anyone_signs(start):
    app = start(STOVE)
    app.app.store.connection.execute("UPDATE jobs SET changed = ?", (time.time() + 3 * 86400,))
    app.enter("site.altitude_m", "400")
    app.step("record")
    app.tap("Sign")
    assert app.shows("set the device's clock first")
    app.tap("Sign")
    assert app.shows("Signature, ")
