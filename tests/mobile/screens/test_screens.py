import re

import pytest

from mobile.forms.fields import Field
from mobile.jobs.first_visit import unvisited
from mobile.jobs.store import NewJob
from mobile.widgets.basics import Box
from mobile.widgets.drawing import Picture
from mobile.widgets.entry import Entry
from mobile.widgets.table import TableView
from shared_core import Case, Installation
from shared_core.case.paths import join, overlay_of
from shared_core.case.tables.table import keys
from shared_core.forms import steps
from shared_core.forms.kinds import kinds
from shared_core.results.exhibits import RoofSection
from tests.helpers import SAMPLES
from tests.mobile.driver import LANDSCAPE, PORTRAIT, STOVE
from tests.mobile.jobs.stored import stored_value

pytestmark = pytest.mark.usefixtures("shared_work")


def names(app):
    return [job.name for job in app.app.store.jobs()]


def test_jobs_are_listed_searched_duplicated_and_deleted_with_undo(start):
    app = start(STOVE)
    app.back()
    assert app.shows("Pass, 3 of 14 items checked · ")
    app.tap("copy")
    assert names(app) == ["Wood stove 7 kW (copy)", "Wood stove 7 kW"]
    app.screen.search.text = "COPY example"
    app.settle()
    assert [text for text in app.texts() if "stove" in text] == ["Wood stove 7 kW (copy)"]
    app.tap("remove")
    assert names(app) == ["Wood stove 7 kW"]
    app.tap("Undo")
    assert len(names(app)) == 2


def test_each_template_opens_and_says_what_is_missing(start):
    app = start()
    for name in kinds():
        app.new_job(name)
        assert (app.screen.verdict.text, bool(app.result.missing)) == ("Incomplete", True)
        app.back()


def test_a_wrong_value_is_marked_in_place_kept_and_undone(start):
    app = start(STOVE, "de")
    app.enter("site.altitude_m", "9000")
    assert "höchstens 5000" in app.screen.page.rows["site.altitude_m"].note.text
    assert app.screen.verdict.text == "Unvollständig"
    app.enter("site.altitude_m", "3x")
    app = start(language="de")
    app.tap("Wood stove")
    assert "keine Zahl" in app.screen.page.rows["site.altitude_m"].note.text
    app.tap(app.screen.page.rows["site.altitude_m"].entry)
    app.tap("Wie geplant")
    assert (app.editor.value("site.altitude_m"), app.screen.verdict.text) == (350, "Erfüllt")
    app.tap("undo")
    assert app.editor.value("site.altitude_m") == "3x"


def test_sections_are_added_reordered_removed_and_put_back(start):
    def lengths():
        return [section.get("length_m") for section in app.editor.value("flue.chimney")]

    app = start(STOVE)
    app.step("flue")
    rows = app.screen.page
    app.tap("down", within=rows.rows["flue.chimney.0"])
    assert (lengths(), app.editor.today.planned("flue.chimney.0.length_m")) == ([1.6, 3.4, 1.2], 1.6)
    app.tap("remove", within=rows.rows["flue.chimney.2"])
    app.tap("Put back")
    app.tap("Add: Chimney")
    assert (lengths(), app.screen.trail) == ([1.6, 3.4, 1.2, None], ["flue.chimney.3"])


def test_the_back_button_leaves_field_dialog_page_and_job_in_turn(start):
    app = start(STOVE)
    app.step("flue")
    app.tap("Chimney 1")
    app.tap(app.screen.page.rows["flue.chimney.0.zone"].button)
    app.back()
    assert not app.shell.dialogs
    app.tap(app.screen.page.rows["flue.chimney.0.rise_m"].entry)
    app.back()
    assert (app.screen.field, app.screen.trail) == (None, ["flue.chimney.0"])
    app.back()
    app.back()
    assert app.shows("New job")


def leaves_of(table, path=""):
    for key in keys(table).values():
        place = join(path, key.name)
        if key.level != "hidden" and key.table:
            yield from leaves_of(key.table, join(place, 0) if key.shape == "list" else place)
        elif key.level != "hidden":
            yield place


def test_a_key_of_every_table_has_its_field(start):
    """So every method can be reached. One key stands for each kind of table."""
    app = start()
    by_table = {path.replace(".0.", ".").split(".")[-2:][0]: path for path in reversed(list(leaves_of(Case)))}
    data = with_lists(overlay_of(dict.fromkeys(by_table.values(), "?")))
    app.app.open_job(app.app.store.add([NewJob(unvisited({}, Installation(data), "All"))])[0])
    app.settle()
    for path in by_table.values():
        app.screen.go_to(path)
        assert isinstance(app.screen.page.rows[path], Field), path


def with_lists(data):
    if not isinstance(data, dict):
        return data
    return (
        [with_lists(data["0"])] if "0" in data else {name: with_lists(value) for name, value in data.items()}
    )


@pytest.mark.parametrize(("size", "language"), [(LANDSCAPE, "en"), (PORTRAIT, "de")])
def test_every_step_fits_with_targets_of_48_dp(start, size, language):
    app = start(SAMPLES / "cases" / "tiled-stove.toml", language, size)
    for step in steps.STEPS:
        app.screen.show_step(step)
        app.settle()
        targets = [box for box in app.widgets(Box) if box.action] + [
            entry.frame for entry in app.widgets(Entry)
        ]
        assert all(min(target.size) >= 48 for target in targets), step
        assert all(target.to_window(target.x + target.width, 0)[0] <= size[0] + 1 for target in targets), step


def test_sizing_and_charts_open_from_the_result(start):
    app = start(STOVE)
    app.tap("Result")
    app.tap("Sizes that pass")
    assert app.shows("Diameters that pass: 120")
    app.back()
    app.editor.enter("site.rules", "de")
    app.settle()
    app.tap("Charts and tables")
    assert app.shows("Pressure balance")
    (roof,) = (exhibit for exhibit in app.result.exhibits() if isinstance(exhibit, RoofSection))
    assert roof.title.text() in [picture.drawing.title for picture in app.widgets(Picture)]


def test_a_table_has_one_heading_subscripts_and_units_beside_values(start):
    app = start(SAMPLES / "cases" / "condensing-boiler.toml")
    app.tap("Result")
    app.tap("Charts and tables")
    texts = app.texts()
    assert re.fullmatch(r"[\d.]+ g/s", texts[texts.index("Condensate flow") + 1])
    first = app.texts(app.widgets(TableView)[0])
    assert sum("Section" in text for text in first) == 1
    assert any(re.fullmatch(r"P\[sub\]\[size=\d+\]H\[/size\]\[/sub\]\nPa", text) for text in first)


def test_a_damaged_import_gives_a_message_and_leaves_the_jobs(start, tmp_path):
    start(STOVE)
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.7 and no more")
    app = start(tmp_path / "cut.pdf")
    assert app.shows("damaged")
    assert names(app) == ["Wood stove 7 kW"]


def test_a_full_disk_gives_a_message_and_leaves_the_job(start):
    app = start(STOVE)
    app.app.store.connection.execute("PRAGMA max_page_count = 1")
    assert not app.editor.enter("inspection.notes", "long " * 3000)
    app.settle()
    assert app.shows("The device is full")
    assert stored_value(app.app.store, app.editor.id, "inspection.notes") is None
    assert app.editor.value("inspection.notes") is None


def test_the_language_is_switched_and_remembered(start):
    start().tap("Deutsch")
    assert start(language=None).shows("Aufträge")


def test_a_tiled_stove_is_proposed_and_taken(start):
    app = start(SAMPLES / "tiled-stove-wanted.toml")
    app.tap("Propose firebox and runs")
    assert app.shows("Firebox: ") and app.widgets(Picture) and app.result.verdict == "incomplete"
    app.tap("Take it")
    assert app.result.verdict == "pass" and not app.shows("Propose firebox and runs")
    app.tap("Undo")
    assert app.result.case.appliance.runs is None
