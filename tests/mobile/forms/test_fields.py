import re

import pytest

from mobile.widgets.basics import Text
from shared_core.forms import steps
from shared_core.project.actions import Remove, Restore, Set, TakeBack
from tests.helpers import SAMPLES
from tests.mobile.driver import STOVE
from tests.mobile.jobs.stored import stored_value

RIDGE, DRAUGHT = "flue.outlet.above_ridge_m", "appliance.nominal.draught_min_pa"
PRINTED = "appliance.nominal.printed.draught_min_pa"


def field(app, path):
    app.screen.go_to(path)
    app.settle()
    return app.screen.page.rows[path]


def test_the_outlets_field_shows_the_figure_that_is_used(start):
    app = start(STOVE)
    planned = app.editor.value(RIDGE)
    field(app, "flue.chimney.2.rise_m")
    app.enter("flue.chimney.2.rise_m", "0.7")
    app.enter("flue.chimney.2.length_m", "0.7")
    row, verdict = field(app, RIDGE), app.screen.verdict.text
    assert float(row.entry.text) == pytest.approx(planned - 0.5) == app.result.case.flue.outlet.above_ridge_m
    assert "Follows the chimney" in row.note.text and row.way_back() is None
    app.enter(RIDGE, row.entry.text + "0")
    assert app.screen.verdict.text == verdict == "Fail"
    (label,) = (text for text in app.widgets(Text, app.screen.pad) if text.text == "As planned")
    assert label.disabled and label.parent.opacity == 1
    assert label.disabled_color[3] == 1 and max(label.disabled_color[:3]) < 0.5


def test_a_typed_outlet_follows_the_chimney_there_and_back(start):
    app, top = start(STOVE), "flue.chimney.2"
    app.editor.enter(RIDGE, 0.1)
    for there, back, moved in (
        (Set(values={f"{top}.rise_m": 3}), TakeBack(path=f"{top}.rise_m"), 1.9),
        (Remove(path=top), Restore(path="flue.chimney", number=0), -1.1),
    ):
        for action, ridge in ((there, moved), (back, 0.1)):
            app.editor.apply(action)
            assert app.editor.value(RIDGE) == pytest.approx(ridge)


def test_typing_and_deleting_leaves_nothing(start):
    app = start(STOVE)
    before = app.editor.project.job.answers
    for path in ("boiler.flow_c", "measured.air_c", "inspection.notes"):
        for text in ("5", ""):
            app.editor.type(path, text)
    assert app.editor.project.job.answers == before


def test_reordering_sections_leaves_the_outlet(start):
    app = start(STOVE)
    planned = app.editor.value(RIDGE)
    app.step("flue")
    app.tap("up", within=app.screen.page.rows["flue.chimney.2"])
    assert (app.editor.value("flue.chimney.1.rise_m"), app.editor.value(RIDGE)) == (1.2, planned)


def test_a_construction_replaces_the_layers_and_says_so(start):
    app = start(STOVE)
    section, wool = "flue.chimney.0", [{"material": "mineral_wool", "thickness_mm": 50}]
    app.editor.apply(Set(values={f"{section}.construction": "masonry", f"{section}.layers": wool}))
    field(app, f"{section}.length_m")
    for construction in ("Single-wall steel", "Single-wall steel"):
        app.editor.enter(f"{section}.layers", wool)
        app.pick(f"{section}.construction", construction)
        assert [layer.material for layer in app.result.filled.flue.chimney[0].layers] == ["steel"]
        assert any(re.match('"Single-wall steel.* takes the place of: Layer', text) for text in app.texts())
    surface = app.screen.page.rows[f"{section}.material"]
    assert "steel" in surface.value.text and "From the construction" in surface.note.text


def test_the_pad_types_units_and_ranges_as_a_data_sheet_prints_them(start):
    app = start(STOVE, "de")
    row = field(app, DRAUGHT)
    assert row.to_window(*row.pos)[1] >= app.screen.pad.top
    for key in ("0", ",", "1", "mbar"):
        app.tap(key, within=app.screen.pad)
    assert app.editor.value(DRAUGHT) == 10 and "0,1 mbar = 10 Pa" in row.note.text
    for key in ("bis", "0", ",", "1", "4", "Fertig"):
        app.tap(key, within=app.screen.pad)
    assert (row.entry.text, app.editor.value(DRAUGHT)) == ("10-14", 14)
    app.enter(DRAUGHT, "10-13 Pa")
    assert stored_value(app.app.store, app.editor.id, PRINTED) == "10-13 Pa"
    app.tap("Wie geplant")
    assert (app.editor.value(DRAUGHT), app.editor.value(PRINTED)) == (app.editor.today.planned(DRAUGHT), None)


@pytest.mark.parametrize(("case", "language"), [("oil-boiler", "de"), ("condensing-boiler", "en")])
def test_no_screen_names_a_key_or_a_raw_value(start, case, language):
    app = start(SAMPLES / "cases" / f"{case}.toml", language)
    app.editor.enter("appliance.heating_period_h", 12)
    for step in sorted(steps.STEPS, key=steps.RESULT.__eq__):
        app.screen.show_step(step)
        app.settle()
        assert [text for text in app.texts() if "_" in text] == []
    headings = {"en": ("Not checked", "Stated, but not"), "de": ("Nicht geprüft", "Angegeben, hier")}
    assert all(map(app.shows, headings[language]))
