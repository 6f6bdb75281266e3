import re

import pytest

from shared_core.case.paths import key_at, leaves
from shared_core.forms.kinds import kinds, what_it_sets
from tests.mobile.driver import STOVE

ANSWERS = {
    "typical": "Log stove", "diameter_mm": "15 cm", "construction": "Twin-wall steel", "length_m": "6",
    "rise_m": "6", "above_ridge_m": "0,6", "ridge_distance_m": "0.3", "roof_pitch_deg": "35",
    "altitude_m": "200", "output_kw": "8", "flue_gas_c": "300", "draught_min_pa": "10",
    "mass_flow_g_s": "7", "unheated_m": "2", "outdoor_m": "1",
}  # fmt: skip


def new_wood_stove(start):
    app = start()
    app.new_job("wood_stove")
    return app


def answer_all(app, answers):
    asked = []
    while question := app.screen.page.question:
        assert question.path not in asked
        asked.append(question.path)
        if question.path.startswith("flue.connector.0"):
            app.tap("There is none")
        else:
            app.answer(answers[question.path.rpartition(".")[2]])
    return asked


def test_a_new_wood_stove_is_asked_through_to_a_preliminary_verdict(start):
    app = new_wood_stove(start)
    assert app.shows("Which kind of appliance")
    asked = answer_all(app, ANSWERS)
    assert "site.wind_pressure_pa" not in asked
    assert app.editor.value("flue.section_defaults.diameter_mm") == 150
    assert app.screen.verdict.text == "Pass (preliminary)"
    app.tap("Show the result")
    assert app.shows("What to buy") and app.shows("a flue gas mass flow of")
    app.back()
    assert app.shows("Pass (preliminary), 2 of 14 items checked · ")


def test_a_job_is_completed_from_its_data_sheet_by_tapping_what_is_open(start):
    app = new_wood_stove(start)
    assert "wind" not in " ".join([*app.texts(), *app.editor.gaps]).lower()
    app.answer(key_at("appliance.typical").in_words("other", "en"))
    app.tap("Result")
    app.tap("above sea level")
    assert app.screen.page.question.path == "site.altitude_m"
    app.answer("9000")
    assert app.shows("at most 5000") and app.editor.value("site") is None
    answer_all(app, ANSWERS)
    assert app.screen.verdict.text == "Pass"


def test_a_job_opens_on_its_question_and_else_on_its_first_step(start, tmp_path):
    assert start(STOVE).screen.step == "site"
    (tmp_path / "open.toml").write_text(re.sub(r"altitude_m = .*", "", STOVE.read_text()))
    app = start(tmp_path / "open.toml", "de")
    assert app.screen.step == "questions" and app.shows("Wie hoch über dem Meer")
    app.tap("Im Formular zeigen")
    assert app.screen.field.path == "site.altitude_m"


@pytest.mark.parametrize("name", kinds())
def test_a_template_holds_no_figure_and_shows_all_that_it_sets(name):
    for path, value in leaves(kinds()[name]):
        assert key_at(path).kind in ("choice", "flag") or key_at(path).name == "construction"
        words = key_at(path).label.text("de") if value is True else key_at(path).in_words(value, "de")
        assert words in what_it_sets(name, "de")
