"""A model, report or case that holds a visit behaves as the visit's own file does."""

import shutil

import pytest

from bim_plugin import read_models
from shared_core import InputError, apply_overlays, check, read_overlays
from shared_core.forms.short_form import short_form
from shared_core.project.actions import Add, Detach, Remove, TakeBack
from tests.bim_plugin.jobs import SHEET, answer, attach, from_command_line, house, opened, used
from tests.cli import run
from tests.visits import SIGNED, inspection_file

pytestmark = pytest.mark.usefixtures("shared_work")
WRITTEN = {"annotate": "held.ifc", "report": "held.pdf", "extract": "held/Wood-stove.toml"}


def top(rise_m):
    return {"flue.chimney.2.length_m": rise_m, "flue.chimney.2.rise_m": rise_m}


def rises(entry):
    return [section["rise_m"] for section in entry["case"]["flue"]["chimney"]]


def visit(project, date, *actions):
    path = project.store.model.with_name(f"{date}.inspection.zip")
    return inspection_file(path, project.view.installations[0], {"inspection.date": date}, *actions)


def written(command, model, *overlays, folder="."):
    target = model.parent / folder / WRITTEN[command]
    target.parent.mkdir(parents=True, exist_ok=True)
    output = target.parent if command == "extract" else target
    assert run(command, model, *(f"--with={one}" for one in (SHEET, *overlays)), "-o", output).status != 2
    return target


@pytest.mark.parametrize("command", WRITTEN)
def test_answers_from_before_the_visit_do_not_win_over_it(command, tmp_path):
    project = opened(model := house(tmp_path), SHEET)
    answer(project, {**top(1.5), "measured.co_ppm": 50, "appliance.nominal.flue_gas_c": 305})
    held = written(
        command,
        model,
        answers := tmp_path / "house.answers.toml",
        visit(project, "2026-03-10", {**top(0.25), "measured.co_ppm": 700}),
    )
    answer(project, {"appliance.nominal.flue_gas_c": 315})
    for (entry,) in (from_command_line(held, answers), from_command_line(model, held, answers)):
        assert (entry["verdict"], rises(entry), entry["case"]["measured"]) == (
            "fail",
            [0.8, 4.2, 0.25],
            {"co_ppm": 700},
        )
        assert entry["case"]["appliance"]["nominal"]["flue_gas_c"] == 315
        assert any("was entered as 1.5 m" in warning for warning in entry["warnings"])


def test_nor_do_they_in_a_second_step_in_python(tmp_path):
    project = opened(model := house(tmp_path), SHEET)
    found = read_models(
        [model], [*read_overlays(SHEET), *read_overlays(visit(project, "2026-03-10", top(0.25)))]
    )
    answer(project, top(1.5))
    assert check(apply_overlays(found, read_overlays(tmp_path / "house.answers.toml"))[0]).verdict == "fail"


def test_an_answer_after_the_visit_wins_and_lasts(tmp_path):
    project = opened(model := house(tmp_path), SHEET)
    held = written("annotate", model, visit(project, "2026-03-10", top(0.25)))
    answer(project, top(1.5))
    shutil.copyfile(held, model)
    project = opened(model)
    assert used(project, "flue.chimney.2.rise_m") == 0.25
    answer(project, top(1.4))
    (entry,) = from_command_line(
        model, tmp_path / "house.answers.toml", visit(project, "2026-01-10", top(0.9))
    )
    assert (used(opened(model), "flue.chimney.2.rise_m"), rises(entry)[2]) == (1.4, 1.4)


@pytest.mark.parametrize("command", WRITTEN)
def test_the_later_visit_holds_in_either_order(command, tmp_path):
    project = opened(model := house(tmp_path), SHEET)
    january, march = (
        written(command, model, visit(project, date, {**top(rise_m), "measured.co_ppm": ppm}), folder=date)
        for date, rise_m, ppm in (("2026-01-10", 1.4, 50), ("2026-03-10", 0.25, 700))
    )
    for order in ((january, march), (march, january)):
        # Annotated models that follow each other are one building.
        (entry,) = from_command_line(model, order[0], SHEET, order[1])
        assert (rises(entry)[2], entry["case"]["measured"], len(entry["case"]["visits"])) == (
            0.25,
            {"co_ppm": 700},
            2,
        )


def test_sections_are_added_and_removed_once_and_what_a_visit_removed_is_asked_about(tmp_path):
    project = opened(model := house(tmp_path), SHEET)
    project.apply(Remove(path="flue.connector.2"))
    project.apply(Add(path="flue.chimney"))
    answer(project, {"flue.chimney.3.length_m": 0.5, "flue.chimney.3.rise_m": 0.5})
    answers = tmp_path / "house.answers.toml"
    (once,), (twice,) = (
        from_command_line(model, SHEET, answers),
        from_command_line(written("annotate", model, answers), answers),
    )
    assert (twice["case"], twice["questions"]) == (once["case"], once["questions"])
    held = written("annotate", model, answers, visit(project, "2026-03-10", Remove(path="flue.chimney.3")))
    assert "flue.chimney" in [
        question["path"] for question in from_command_line(held, answers)[0]["questions"]
    ]


def test_with_each_a_visit_that_is_of_no_input_is_told(tmp_path):
    failing = visit(opened(model := house(tmp_path), SHEET), "2026-03-10", top(0.25))
    other = tmp_path / "other.toml"
    other.write_text('name = "Other"\nelements = ["0000000000000000000000"]\n')
    done = run("check", other, "--each", "--with", failing, "--json")
    assert (done.status, [error["file"] for error in done.json["errors"]]) == (2, [str(failing)])
    assert run("check", other, model, "--each", "--with", SHEET, "--with", failing).status == 1


def outlet_and_top(project):
    return tuple(
        round(used(project, f"flue.{path}"), 3) for path in ("outlet.above_ridge_m", "chimney.2.rise_m")
    )


def test_emptying_a_field_takes_back_only_the_answer_in_use(tmp_path):
    project = opened(house(tmp_path), SHEET)
    answer(project, {**top(2), "flue.outlet.above_ridge_m": 0.6})
    attach(project, visit(project, "2026-03-10", top(1.7)))
    with pytest.raises(InputError, match="found on site"):
        project.apply(TakeBack(path="flue.chimney.2.rise_m"))
    answer(project, {"flue.chimney.2.rise_m": 1.6})
    project.apply(TakeBack(path="flue.chimney.2.rise_m"))
    assert outlet_and_top(project) == (0.3, 1.7)
    project.apply(Detach(name=project.view.site_files[0]))
    assert outlet_and_top(project) == (0.6, 2)


def test_an_outlet_follows_a_rise_that_is_taken_back_from_before_a_visit(tmp_path):
    project = opened(house(tmp_path), SHEET)
    answer(project, {**top(2), "flue.outlet.above_ridge_m": 0.6})
    attach(project, visit(project, "2026-03-10", {"measured.co_ppm": 40}))
    project.apply(TakeBack(path="flue.chimney.2.rise_m"))
    assert outlet_and_top(project) == (-0.2, 1.2)


def test_the_add_ons_form_does_not_offer_the_record_of_a_visit(tmp_path):
    project = opened(model := house(tmp_path), SHEET)
    held = written("annotate", model, visit(project, "2026-03-10", {"inspection.inspector": "A"}, SIGNED))
    paths = [field.path for field in short_form(opened(held).view.results, "en")]
    assert paths and not [path for path in paths if path.startswith(("inspection", "visits"))]
