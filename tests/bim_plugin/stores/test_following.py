"""A model that is exported again."""

import re
import uuid

import ifcopenshell.guid
import pytest

from bim_plugin.session.desk import desk as module
from bim_plugin.session.desk import editing, exports
from sample_models.draft import Draft
from sample_models.write_houses import INNER_WALL, stove_house
from shared_core import InputError
from shared_core.forms.fields import Form
from tests.bim_plugin.jobs import (
    SHEET,
    answer,
    do,
    export,
    from_command_line,
    opened,
    result,
    solid_house,
    used,
)

GAS = "appliance.nominal.flue_gas_c"


@pytest.fixture(autouse=True)
def no_trial(monkeypatch):
    """The trial in another process has tests of its own, and takes a second."""
    monkeypatch.setattr(module.sys, "executable", None)


def draft(**changes):
    return stove_house(Draft("Sample house", "IFC4", "MILLI", 420), **changes)


@pytest.fixture
def desk(tmp_path):
    return opened(export(draft(), tmp_path / "house.ifc"), SHEET)


def test_it_checks_again_keeps_the_answers_and_says_what_changed(desk):
    answer(desk, {GAS: 290})
    export(draft(top=5.0), desk.models[0])
    assert not desk.is_current
    said = [change.text("en") for change in desk.refresh()]
    assert (used(desk, GAS), desk.is_current) == (290, True)
    assert re.fullmatch("Wood stove: Pass → (Fail|Incomplete)", said[0])
    assert "Gone: “Flue › Chimney 3”" in said
    assert any(line.endswith("Rise: 4.2 m → 2.4 m") for line in said), said
    export(draft(top=5.0), desk.models[0])
    assert [change.key for change in desk.refresh()] == ["desk.changed.nothing"]


@pytest.mark.parametrize("is_closed", [False, True])
def test_an_answer_that_the_model_has_overtaken_bars_the_pass(desk, is_closed):
    answer(desk, {"flue.outlet.above_ridge_m": 0.8})
    export(draft(top=7.6), desk.models[0])
    desk = opened(desk.models[0], SHEET) if is_closed else (desk.refresh() and desk)
    assert (result(desk).verdict, result(desk).questions[0].path) == (
        "incomplete",
        "flue.outlet.above_ridge_m",
    )
    answer(desk, {GAS: 310})
    with pytest.raises(InputError, match="which value holds"):
        exports.export(desk, "model", "en")
    answer(desk, {"flue.outlet.above_ridge_m": 0.8})
    assert result(opened(desk.models[0], SHEET)).verdict == "pass"


def wall_named(desk, name):
    return next(n for n, wall in enumerate(used(desk, "walls")) if wall["name"] == name)


def test_an_answer_stays_with_its_wall_or_is_given_up_aloud(desk):
    with_screen = draft()
    with_screen.wall("Screen", (3.9, 3.3), (3.9, 4.2), 0, 2.6, INNER_WALL[:1], external=False)
    before = wall_named(desk, "Inner wall")
    answer(desk, {f"walls.{before}.external": True})
    export(with_screen, desk.models[0])
    desk.refresh()
    inner, screen = wall_named(desk, "Inner wall"), wall_named(desk, "Screen")
    assert inner != before
    (read,) = from_command_line(desk.models[0], SHEET, desk.state.answers[0].path)
    assert (read.case.walls[inner].external, read.case.walls[screen].external) == (True, False)
    answer(desk, {f"walls.{screen}.distance_mm": 333})
    export(draft(), desk.models[0])
    desk.refresh()
    assert [note.key for note in desk.state.notes] == ["writeback.lost"]
    asked = Form.of(result(opened(desk.models[0], SHEET)), "en").questions()[0]
    assert (result(desk).verdict, asked.path, "_" in asked.example) == ("incomplete", "set_aside", False)
    answer(desk, {asked.path: asked.value_of(asked.example)})
    assert "set_aside" not in result(opened(desk.models[0], SHEET)).missing
    assert 333 not in [wall["distance_mm"] for wall in used(desk, "walls")]
    assert re.search(r"^# .*distance_mm.* = 333", desk.state.answers[0].path.read_text(), re.MULTILINE)


def test_answers_outlast_an_exporter_that_renews_every_global_id(tmp_path):
    house = solid_house()
    tube = house.pipe("Flue pipe", (8, 2, 1), (8, 2, 8))
    desk = opened(export(house, tmp_path / "house.ifc"))
    answer(desk, {"flue.chimney.0.zone": "plant_room"}, 0)
    answer(desk, {"site.altitude_m": 900}, 1)
    for entity in house.file.by_type("IfcRoot"):
        entity.GlobalId = ifcopenshell.guid.compress(uuid.uuid4().hex)
    export(house, desk.models[0])
    desk.refresh()
    assert (used(desk, "flue.chimney.0.zone", 0), used(desk, "site.altitude_m", 1)) == ("plant_room", 900)
    assert (result(desk, 1).elements, used(desk, "site.altitude_m", 0)) == ([tube.GlobalId], 300)


def test_the_answers_of_a_flue_that_is_gone_are_kept_and_given_to_no_other(tmp_path):
    house = solid_house()
    tube = house.pipe("Tube", (8, 2, 1), (8, 2, 8))
    desk = opened(export(house, tmp_path / "house.ifc"))
    do(desk, editing.marked, 0, tube.GlobalId, "flue")
    answer(desk, {"site.altitude_m": 900}, 1)
    export(solid_house(), desk.models[0])
    assert [change.text("en") for change in desk.refresh()] == ["Gone: Tube"]
    assert [note.key for note in desk.state.notes] == ["desk.orphaned"]
    answer(desk, {"site.coastal": True})
    desk.undo()
    assert used(desk, "site.altitude_m") == 300
    assert "900" in (tmp_path / "house.Tube.answers.toml").read_text()
