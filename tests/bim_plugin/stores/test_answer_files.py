"""Answers beside the model: saved, shared, taken back, and kept with the files from the site."""

import shutil
import tomllib

import pytest

from sample_models.draft import rectangle
from shared_core import InputError, read_overlays
from shared_core.forms import findings
from shared_core.project.actions import Add, Attach, Detach, Enter, Mark, Redo, Remove, Undo
from shared_core.project.job import Stale
from tests.bim_plugin.jobs import (
    SHEET,
    analyser_file,
    answer,
    attach,
    bare_house,
    export,
    from_command_line,
    house,
    opened,
    solid_house,
    used,
)
from tests.cli import run
from tests.helpers import ROOT, warned
from tests.visits import inspection_file

GAS = "appliance.nominal.flue_gas_c"
pytestmark = pytest.mark.usefixtures("shared_work")


@pytest.fixture
def model(tmp_path):
    return house(tmp_path)


@pytest.fixture
def project(model):
    return opened(model, SHEET)


@pytest.fixture
def saved(model):
    return model.with_name("house.answers.toml")


def printed(model, *overlays):
    return from_command_line(model, *overlays)[0]


def test_an_answer_is_on_disk_at_once_and_the_command_line_reads_it(project, model, saved):
    answer(project, {GAS: 290, "appliance.nominal.draught_min_pa": "0,11 mbar"})
    assert tomllib.loads(saved.read_text())["appliance"]["nominal"] == {
        "flue_gas_c": 290,
        "draught_min_pa": "0,11 mbar",
    }
    assert printed(model, SHEET, saved)["checks"] == project.view.result().as_json()["checks"]
    assert used(opened(model, SHEET, saved), "appliance.nominal.draught_min_pa") == 11


def test_bad_input_changes_nothing(project, saved):
    answer(project, {GAS: 290})
    before = saved.read_bytes(), project.view, len(project.done)
    for values in (
        {GAS: 9000},
        {GAS: "warm"},
        {"flue.chimney.0.rise_m": 50},
        {"flue.chimney.9.rise_m": 1},
        {"x": 1},
    ):
        with pytest.raises(InputError):
            answer(project, values)
    assert (saved.read_bytes(), project.view, len(project.done)) == before


def test_undo_and_redo_reach_the_file(project, model, saved):
    answer(project, {GAS: 290})
    answer(project, {GAS: 280})
    project.apply(Undo())
    assert used(project, GAS) == used(opened(model, SHEET), GAS) == 290
    project.apply(Undo())
    assert (used(project, GAS), saved.exists()) == (320, False)
    project.apply(Redo())
    assert used(opened(model, SHEET), GAS) == 290


def test_two_projects_and_an_editor_do_not_overwrite_each_other(project, model, saved):
    other = opened(model, SHEET)
    answer(project, {GAS: 290})
    with pytest.raises(Stale):
        answer(other, {"site.altitude_m": 700})
    answer(other, {"site.altitude_m": 700})
    saved.write_text("# Mine\n" + saved.read_text().replace("= 700", "= 750"))
    project.reload()
    answer(project, {"appliance.nominal.co2_percent": 9})
    project.apply(Undo())
    project.apply(Undo())
    assert [used(project, path) for path in (GAS, "site.altitude_m")] == [290, 750]
    assert saved.read_text().startswith("# Mine\n")


def test_a_file_that_cannot_be_read_is_not_overwritten(project, saved):
    saved.write_text("coastal = True")
    with pytest.raises(InputError, match="answers"):
        answer(project, {GAS: 290})
    assert saved.read_text() == "coastal = True"


def test_a_damaged_comment_puts_no_answer_on_a_guessed_wall(project, model, saved):
    answer(project, {"walls.0.side": "rear"})
    saved.write_text(saved.read_text()[:-20])
    found = printed(model, SHEET, saved)
    assert (found["verdict"], "side" in found["case"]["walls"][0]) == ("incomplete", False)


def test_an_outlet_that_was_answered_moves_with_the_top_section(project, model, saved):
    answer(project, {"flue.outlet.above_ridge_m": 0.9})
    answer(project, {"flue.chimney.2.rise_m": 1.2 - 0.6})
    above = printed(model, SHEET, saved)["case"]["flue"]["outlet"]["above_ridge_m"]
    assert above == used(project, "flue.outlet.above_ridge_m") == pytest.approx(0.9 - 0.6)


@pytest.mark.parametrize(
    "fault", [{"appliance.nominal.draught_min_pa": 27}, {"site.rules": "de", "site.existing_plant": False}]
)
def test_every_cure_cures_also_after_the_file_is_read_again(tmp_path, fault):
    model = house(tmp_path, "house.ifc" if len(fault) == 1 else "house-ifc4x3.ifc")
    project = opened(model, SHEET)
    answer(project, fault)
    cures = [cure for cure in findings.advice(project.view.result()).cures if cure.values]
    assert cures
    for cure in cures[:4]:
        answer(project, cure.values)
        checks = printed(model, SHEET, tmp_path / "house.answers.toml")["checks"]
        assert {(c["id"], c["load"], c["subject"]): c["status"] for c in checks}[
            cure.check.identity
        ] == "pass"
        project.apply(Undo())


@pytest.fixture
def stack(tmp_path):
    """A solid chimney from 3 m to 6.5 m, of which nobody knows where it is entered."""
    draft = bare_house()
    draft.made_of(draft.prism("IfcChimney", "Chimney", rectangle(4.75, 4.25, 5.25, 4.75), 3, 6.5), "Brick")
    return export(draft, tmp_path / "house.ifc")


def test_a_cure_lifts_the_outlet_of_a_chimney_whose_only_section_says_where_it_is_entered(stack):
    project = opened(stack)
    answer(project, {"flue.chimney.0.length_m": 3})
    before = used(project, "flue.outlet.above_ridge_m")
    answer(project, {"flue.chimney.0.length_m": 4, "flue.chimney.0.rise_m": 4})
    outlet = printed(stack, stack.with_name("house.answers.toml"))["case"]["flue"]["outlet"]
    assert outlet["above_ridge_m"] == pytest.approx(before + 1)


def test_a_corrected_length_settles_the_estimated_rise_again(stack):
    project = opened(stack)
    for length in (2, 3):
        answer(project, {"flue.chimney.0.length_m": length})
        assert used(project, "flue.chimney.0.rise_m") == length


def test_entries_are_added_and_removed_and_the_others_stay_the_models(project, model):
    path = "flue.outlet.neighbours"
    for position, distance in enumerate((30, 40)):
        project.apply(Add(path=path))
        answer(project, {f"{path}.{position}.distance_m": distance})
    project.apply(Remove(path=f"{path}.0"))
    project.apply(Remove(path="flue.chimney.1"))
    result = opened(model, SHEET).view.result()
    assert [entry.distance_m for entry in result.case.flue.outlet.neighbours] == [40]
    assert [section.rise_m for section in result.case.flue.chimney] == [0.8, 1.2]
    assert [result.sources[f"flue.chimney.{n}.rise_m"].origin for n in (0, 1)] == ["model", "model"]


def test_an_emptied_field_brings_the_models_value_back(project, saved):
    for text, bore in (("16 cm", 160), ("", 150)):
        project.apply(Enter(path="flue.chimney.1.diameter_mm", text=text))
        assert used(project, "flue.chimney.1.diameter_mm") == bore
    assert not saved.exists()


@pytest.mark.parametrize("new_ids", [False, True])
def test_marked_elements_become_installations_with_answers_of_their_own(tmp_path, new_ids):
    draft = solid_house("Pier")
    box = draft.prism("IfcBuildingElementProxy", "Box", rectangle(4.2, 4.2, 4.7, 4.7), 0, 1.1)
    tube, pier = draft.pipe("Tube", (8, 2, 1), (8, 2, 8)), draft.file.by_type("IfcColumn")[0]
    project = opened(model := export(draft, tmp_path / "house.ifc"))
    assert not project.view.entries
    project.apply(Mark(installation=None, elements=[pier.GlobalId], role="flue"))
    answer(project, {"site.altitude_m": 700})
    project.apply(Mark(elements=[box.GlobalId], role="appliance"))
    project.apply(Mark(elements=[tube.GlobalId], role="flue"))
    answer(project, {"site.altitude_m": 900}, 1)
    files = sorted(tmp_path.glob("*.answers.toml"), key=str)
    assert [path.name for path in files] == ["house.Tube.answers.toml", "house.answers.toml"]
    export(draft, model, new_ids)
    for found in (from_command_line(model, *files), [one.as_json() for one in project.reload().results]):
        assert [(one["name"], one["case"]["site"]["altitude_m"]) for one in found] == [
            ("Box", 700),
            ("Tube", 900),
        ]
    project.apply(Undo())
    project.apply(Undo())
    assert [result.name for result in project.view.results] == ["Box"]


def test_answers_to_the_only_installation_stay_its_own_when_another_comes(tmp_path):
    draft = solid_house()
    tube = draft.pipe("Tube", (8, 2, 1), (8, 2, 8))
    project = opened(export(draft, tmp_path / "house.ifc"))
    answer(project, {"site.altitude_m": 700})
    project.apply(Mark(elements=[tube.GlobalId], role="flue"))
    assert [used(project, "site.altitude_m", position) for position in (0, 1)] == [700, 300]


def test_a_file_written_by_hand_holds_for_all_and_stays_as_it_is(tmp_path):
    draft = solid_house()
    draft.pipe("Flue pipe", (8, 2, 1), (8, 2, 8))
    (general := tmp_path / "house.answers.toml").write_text("site.altitude_m = 555\n")
    project = opened(export(draft, tmp_path / "house.ifc"))
    answer(project, {"site.altitude_m": 900}, 1)
    assert [used(opened(tmp_path / "house.ifc"), "site.altitude_m", n) for n in (0, 1)] == [555, 900]
    assert general.read_text() == "site.altitude_m = 555\n"


def test_another_models_answers_are_left_alone(project, model):
    answer(project, {GAS: 290})
    answer(opened(shutil.copyfile(model, model.with_name("house.v2.ifc")), SHEET), {GAS: 250})
    assert used(opened(model, SHEET), GAS) == 290


def test_an_analysers_file_is_kept_with_the_answers_and_can_be_undone(project, model, saved, tmp_path):
    answer(project, {"measured.co_ppm": 5})
    content = analyser_file(tmp_path / "upload", 640).read_bytes()
    for _ in range(2):
        project.apply(Attach(name="../../reading.tjf", content=content))
    (kept,) = (tmp_path / "house.site").iterdir()
    assert kept.name.startswith("reading-")
    assert used(opened(model, SHEET), "measured.co_ppm") == 640
    assert "visit.overruled_value" in warned(project.view.result())
    assert len(printed(model, SHEET, saved, kept)["case"]["visits"]) == 1
    while project.view.site_files:
        project.apply(Undo())
    assert used(project, "measured.co_ppm") == 5


def test_what_was_found_on_site_wins_over_earlier_answers_and_gives_way_aloud(
    project, model, saved, tmp_path
):
    answer(project, {GAS: 290})
    visit = inspection_file(tmp_path / "visit.zip", project.view.installations[0], {GAS: 200})
    assert printed(model, SHEET, visit, saved)["case"]["appliance"]["nominal"]["flue_gas_c"] == 200
    attach(project, visit)
    assert used(project, GAS) == 200
    answer(project, {GAS: 300})
    found = printed(model, SHEET, saved)
    assert found["case"]["appliance"]["nominal"]["flue_gas_c"] == 300
    assert any("200 °C on site" in warning for warning in found["warnings"])
    project.apply(Undo())
    project.apply(Detach(name=project.view.site_files[0]))
    assert used(project, GAS) == 290


def test_a_file_from_the_site_that_is_missing_bars_the_pass_until_it_is_removed(
    project, model, saved, tmp_path
):
    short = {"flue.chimney.2.length_m": 0.3, "flue.chimney.2.rise_m": 0.3}
    attach(project, inspection_file(tmp_path / "visit.zip", project.view.installations[0], short))
    assert project.view.result().verdict == "fail"
    (tmp_path / "house.site").rename(tmp_path / "elsewhere")
    project.reload()
    answer(project, {GAS: 310})
    (question,) = project.view.result().questions
    assert (printed(model, SHEET, saved)["verdict"], "visit-" in question.text.text()) == ("incomplete", True)
    (tmp_path / "elsewhere").rename(tmp_path / "house.site")
    assert printed(model, SHEET, saved)["verdict"] == project.reload().result().verdict == "fail"
    shutil.rmtree(tmp_path / "house.site")
    project.reload()
    answer(project, {question.path: question.example})
    assert (printed(model, SHEET, saved)["verdict"], project.view.site_files) == ("pass", [])


def test_an_analysers_file_is_of_one_installation(tmp_path):
    draft = solid_house()
    draft.pipe("Flue pipe", (8, 2, 1), (8, 2, 8))
    model, reading = export(draft, tmp_path / "house.ifc"), analyser_file(tmp_path / "reading.json", 640)
    for found in from_command_line(model, reading):
        assert "measured" not in found["case"]
        assert any("reading.json" in question["text"] for question in found["questions"])
    (overlay := tmp_path / "whose.toml").write_text(
        f'elements = {found["elements"]}\nsite_files = ["reading.json"]'
    )
    assert ["measured" in one["case"] for one in from_command_line(model, reading, overlay)] == [False, True]
    attach(project := opened(model), reading, 1)
    assert [used(project, "measured.co_ppm", position) for position in (0, 1)] == [None, 640]


def test_an_overlay_names_no_file_outside_its_folder(model, tmp_path):
    reading = analyser_file(tmp_path / "reading.json", 640)
    (overlay := tmp_path / "inner" / "named.toml").parent.mkdir()
    for name in ("../reading.json", reading.as_posix()):
        overlay.write_text(f'site_files = ["{name}"]')
        found = printed(model, SHEET, overlay)
        assert (found["verdict"], "measured" in found["case"]) == ("incomplete", False)


@pytest.mark.parametrize(
    "content", [b"", b"\0\1\2", b"PK\3\4", b"[site]\naltitude_m = 1e9", b"ISO-10303-21;"]
)
def test_a_bad_file_leaves_the_work_as_it_was(project, saved, tmp_path, content):
    before = project.view
    with pytest.raises(InputError) as caught:
        project.apply(Attach(name="bad.toml", content=content))
    assert caught.value.in_words("de").startswith("bad")
    assert (project.view, (tmp_path / "house.site").exists(), saved.exists()) == (before, False, False)


def test_the_workspace_of_release_1_1_opens_whole_and_no_longer_needs_its_outputs(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "fixtures" / "release_1_1" / "workspace", tmp_path / "folder")
    model, saved = folder / "house.ifc", folder / "house.answers.toml"
    released = printed(model, saved)
    opened(model).save()
    shutil.rmtree(folder / "house-fluecheck")
    for found in (released, printed(model, saved), opened(model).view.result().as_json()):
        case, measured = found["case"], found["case"]["measured"]
        assert (found["verdict"], found["questions"], case["inspection"]["notes"]) == (
            "pass",
            [],
            "Top section is longer",
        )
        assert (case["walls"][0]["side"], case["walls"][0]["distance_mm"]) == ("rear", 250)
        assert [(one["diameter_mm"], one["rise_m"]) for one in case["flue"]["chimney"][1:]] == [
            (160, 4.2),
            (150, 1.4),
        ]
        assert [one["name"] for one in case["flue"]["outlet"]["neighbours"]] == ["Barn"]
        assert (measured["co_ppm"], measured["draught_pa"], measured["draught_sign"]) == (
            640,
            -14,
            "negative",
        )


def test_a_file_that_was_missing_when_the_model_was_annotated_counts_again(tmp_path):
    attach(opened(model := house(tmp_path), SHEET), analyser_file(tmp_path / "visit.json", 40))
    answers, site = tmp_path / "house.answers.toml", (tmp_path / "house.site").rename(tmp_path / "away")
    assert run("annotate", model, "--with", SHEET, "--with", answers, "-o", tmp_path / "copy.ifc").status == 3
    site.rename(tmp_path / "house.site")
    assert from_command_line(tmp_path / "copy.ifc", answers)[0]["verdict"] == "pass"


@pytest.mark.parametrize("start", ["  # fluecheck", "#fluecheck"])
def test_the_comment_is_found_after_an_editor_has_tidied_it(start, tmp_path):
    answer(opened(house(tmp_path), SHEET), {"walls.0.side": "rear"})
    path = tmp_path / "house.answers.toml"
    path.write_text(path.read_text().replace("# fluecheck", start))
    assert [one.anchors["walls.0"].name for one in read_overlays(path)[0].answers] == ["Inner wall"]
