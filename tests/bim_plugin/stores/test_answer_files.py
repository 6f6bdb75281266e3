"""Answers beside the model: saved, shared, taken back, and written out."""

import zipfile

import pytest

from bim_plugin.session.desk import editing, exports
from sample_models.draft import rectangle
from shared_core import InputError, read_cases
from shared_core.case.files.bundle import pack_inspection
from shared_core.forms import findings
from tests.bim_plugin.jobs import (
    SHEET,
    analyser_file,
    answer,
    bare_house,
    do,
    export,
    from_command_line,
    house,
    opened,
    result,
    solid_house,
    used,
)
from tests.helpers import changed

GAS = "appliance.nominal.flue_gas_c"


@pytest.fixture
def desk(tmp_path):
    return opened(house(tmp_path), SHEET)


def saved(desk):
    return desk.models[0].with_name("house.answers.toml")


def test_an_answer_is_on_disk_at_once_and_the_command_line_reads_it(desk):
    answer(desk, {GAS: 290, "appliance.nominal.draught_min_pa": "0,11 mbar"})
    (read,) = from_command_line(desk.models[0], SHEET, saved(desk))
    assert (read.case.appliance.nominal.flue_gas_c, read.case.appliance.nominal.draught_min_pa) == (290, 11)
    assert read.as_json()["checks"] == result(desk).as_json()["checks"]
    assert used(opened(desk.models[0], SHEET, saved(desk)), GAS) == 290


def test_bad_input_changes_nothing(desk):
    answer(desk, {GAS: 290})
    before = saved(desk).read_bytes(), desk.state, len(desk.done)
    for values in ({GAS: 9000}, {GAS: "warm"}, {"flue.chimney.0.rise_m": 50}, {"flue.chimney.9.rise_m": 1}):
        with pytest.raises(InputError):
            answer(desk, values)
    assert (saved(desk).read_bytes(), desk.state, len(desk.done)) == before


def test_undo_and_redo_reach_the_file(desk):
    answer(desk, {GAS: 290})
    answer(desk, {GAS: 280})
    desk.undo()
    assert used(desk, GAS) == used(opened(desk.models[0], SHEET), GAS) == 290
    desk.undo()
    assert (used(desk, GAS), saved(desk).exists(), desk.is_current) == (320, False, True)
    desk.redo()
    assert used(opened(desk.models[0], SHEET), GAS) == 290


def test_two_desks_and_an_editor_do_not_overwrite_each_other(desk):
    other = opened(desk.models[0], SHEET)
    answer(desk, {GAS: 290})
    answer(other, {"site.altitude_m": 700})
    saved(desk).write_text("# Mine\n" + saved(desk).read_text().replace("700", "750"))
    answer(desk, {"appliance.nominal.co2_percent": 9})
    desk.undo()
    desk.undo()
    assert [used(desk, path) for path in (GAS, "site.altitude_m")] == [290, 750]
    assert saved(desk).read_text().startswith("# Mine\n")


def test_an_outlet_that_was_answered_moves_with_the_top_section(desk):
    answer(desk, {"flue.outlet.above_ridge_m": 0.9})
    top = len(used(desk, "flue.chimney")) - 1
    answer(desk, {f"flue.chimney.{top}.rise_m": used(desk, f"flue.chimney.{top}.rise_m") - 0.6})
    (read,) = from_command_line(desk.models[0], SHEET, saved(desk))
    assert (
        read.case.flue.outlet.above_ridge_m == used(desk, "flue.outlet.above_ridge_m") == pytest.approx(0.3)
    )


@pytest.mark.parametrize(
    "fault", [{"appliance.nominal.draught_min_pa": 27}, {"site.rules": "de", "site.existing_plant": False}]
)
def test_every_cure_cures_also_after_the_file_is_read_again(tmp_path, fault):
    model = house(tmp_path, "house.ifc" if len(fault) == 1 else "house-ifc4x3.ifc")
    desk = opened(model, SHEET)
    answer(desk, fault)
    cures = [cure for cure in findings.advice(result(desk)).cures if cure.values]
    assert cures
    for cure in cures[:4]:
        do(desk, editing.cured, 0, cure.values)
        (read,) = from_command_line(model, SHEET, saved(desk))
        assert {check.identity: check.status for check in read.checks}[cure.check.identity] == "pass"
        desk.undo()


def test_a_cure_lifts_the_outlet_of_a_chimney_whose_only_section_says_where_it_is_entered(tmp_path):
    draft = bare_house()
    draft.made_of(draft.prism("IfcChimney", "Chimney", rectangle(4.75, 4.25, 5.25, 4.75), 3, 6.5), "Brick")
    desk = opened(export(draft, tmp_path / "house.ifc"))
    answer(desk, {"flue.chimney.0.length_m": 3})
    (section,), before = used(desk, "flue.chimney"), used(desk, "flue.outlet.above_ridge_m")
    do(
        desk,
        editing.cured,
        0,
        {f"flue.chimney.0.{name}": section[name] + 1 for name in ("length_m", "rise_m")},
    )
    (read,) = from_command_line(desk.models[0], saved(desk))
    assert read.case.flue.outlet.above_ridge_m == pytest.approx(before + 1)


def test_entries_are_added_and_removed(desk):
    path, own = "flue.outlet.neighbours", len(used(desk, "flue.connector"))
    for position, distance in enumerate((30, 40)):
        do(desk, editing.with_entry, 0, path)
        answer(desk, {f"{path}.{position}.distance_m": distance})
    do(desk, editing.without_entry, 0, f"{path}.0")
    assert [entry["distance_m"] for entry in used(desk, path)] == [40]
    do(desk, editing.without_entry, 0, "flue.connector.0")
    assert len(used(opened(desk.models[0], SHEET), "flue.connector")) == own - 1


def test_marked_elements_become_installations_with_answers_of_their_own(tmp_path):
    draft = solid_house("Pier")
    box = draft.prism("IfcBuildingElementProxy", "Box", rectangle(4.2, 4.2, 4.7, 4.7), 0, 1.1)
    tube = draft.pipe("Tube", (8, 2, 1), (8, 2, 8))
    pier = draft.file.by_type("IfcColumn")[0]
    desk = opened(export(draft, tmp_path / "house.ifc"))
    assert not desk.state.checked
    do(desk, editing.marked, None, pier.GlobalId, "flue")
    answer(desk, {"site.altitude_m": 700})
    do(desk, editing.marked, 0, box.GlobalId, "appliance")
    do(desk, editing.marked, 0, tube.GlobalId, "flue")
    answer(desk, {"site.altitude_m": 900}, 1)
    files = sorted(tmp_path.glob("*.answers.toml"))
    assert [path.name for path in files] == ["house.Tube.answers.toml", "house.answers.toml"]
    for results in (
        from_command_line(desk.models[0], *files),
        [own for _, own in opened(desk.models[0]).state.checked],
    ):
        assert [(own.name, own.case.site.altitude_m) for own in results] == [("Box", 700), ("Tube", 900)]
    desk.undo()
    desk.undo()
    assert [own.name for _, own in desk.state.checked] == ["Box"]


def test_answers_to_the_only_installation_stay_its_own_when_another_comes(tmp_path):
    draft = solid_house()
    tube = draft.pipe("Tube", (8, 2, 1), (8, 2, 8))
    desk = opened(export(draft, tmp_path / "house.ifc"))
    answer(desk, {"site.altitude_m": 700})
    do(desk, editing.marked, 0, tube.GlobalId, "flue")
    assert [used(desk, "site.altitude_m", position) for position in (0, 1)] == [700, 300]


def test_another_models_answers_are_left_alone(desk, tmp_path):
    answer(desk, {GAS: 290})
    desk.models[0].with_name("house.v2.ifc").write_bytes(desk.models[0].read_bytes())
    answer(opened(tmp_path / "house.v2.ifc", SHEET), {GAS: 250})
    assert used(opened(desk.models[0], SHEET), GAS) == 290


def test_an_analysers_file_is_kept_and_can_be_undone(desk, tmp_path):
    answer(desk, {"measured.co_ppm": 5})
    desk.drop(0, "../../reading.tjf", analyser_file(tmp_path / "upload", 640))
    (kept,) = (desk.folder / "site").iterdir()
    assert kept.name.startswith("reading-")
    assert used(opened(desk.models[0], SHEET), "measured.co_ppm") == 640
    desk.undo()
    assert used(desk, "measured.co_ppm") == 5


def test_what_was_found_on_site_wins_over_the_answers(desk, tmp_path):
    answer(desk, {"flue.outlet.above_ridge_m": 0.9, GAS: 290})
    planned = result(desk).case.as_data()
    found = changed(planned, {GAS: 200, "inspection.notes": "Another stove"})
    (upload := tmp_path / "upload").write_bytes(pack_inspection(planned, found, {}))
    desk.drop(0, "visit.zip", upload)
    assert used(desk, GAS) == 200
    with pytest.raises(InputError, match="recorded on site"):
        answer(desk, {GAS: 300})
    assert any(".inspection" in path.name for path in exports.export(desk, "handover", "en").files)
    do(desk, editing.without_dropped, desk.state.answers[0].memory.dropped[0])
    assert used(desk, GAS) == 290


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\0\1\2",
        b"PK\3\4",
        b"[site]\naltitude_m = 1e9",
        b"ISO-10303-21;",
        b'elements = ["x"]\n[inspection]',
    ],
)
def test_a_bad_dropped_file_leaves_the_work_as_it_was(desk, tmp_path, content):
    (upload := tmp_path / "upload").write_bytes(content)
    before = desk.state
    with pytest.raises(InputError) as caught:
        desk.drop(0, "bad.toml", upload)
    assert caught.value.in_words("de").startswith("bad.toml: ")
    assert (desk.state, list(tmp_path.glob("*/site/*")), saved(desk).exists()) == (before, [], False)


def test_every_output_holds_the_answers_and_the_model_stays(desk):
    answer(desk, {GAS: 290})
    model, file = desk.models[0].read_bytes(), sorted(map(str, desk.state.building.files[0]))
    made = {kind: exports.export(desk, kind, "de").files for kind in exports.KINDS}
    cases = [read_cases(made[kind][0])[0].case for kind in ("report", "job")]
    cases += [from_command_line(path)[0].case for path in (made["model"][0], made["handover"][-1])]
    assert [case.appliance.nominal.flue_gas_c for case in cases] == [290] * 4
    assert "bcf.version" in zipfile.ZipFile(made["topics"][0]).namelist()
    assert (desk.models[0].read_bytes(), sorted(map(str, desk.state.building.files[0]))) == (model, file)
    again = opened(made["model"][0])
    exports.export(again, "model", "en")
    answer(again, {GAS: 280})
    assert used(again, GAS) == 280
