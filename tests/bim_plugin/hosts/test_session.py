"""The host-neutral layer, with no host."""

from unittest.mock import Mock

import ifcopenshell
import ifcopenshell.api.root
import pytest

from bim_plugin import installations
from bim_plugin.hosts import session as module
from bim_plugin.hosts.session import Session
from bim_plugin.stores.open_model import OpenFile
from sample_models.draft import Draft
from sample_models.write_houses import INNER_WALL, stove_house
from shared_core import InputError
from shared_core.forms.findings import Cure
from shared_core.project.job import Stale
from tests.bim_plugin.ifc.models import new, stove
from tests.bim_plugin.jobs import bare_house
from tests.helpers import SAMPLES

pytestmark = pytest.mark.usefixtures("shared_work")

OUTPUT, HEAT = "appliance.nominal.output_kw", "appliance.nominal.flue_gas_c"


@pytest.fixture
def house():
    return OpenFile(ifcopenshell.open(str(SAMPLES / "house.ifc")), SAMPLES / "house.ifc")


def state(model):
    return sorted(map(str, model.building().files[0]))


def checked_session(model):
    session = Session("en", defers_advice=True)
    session.check(model)
    return session


def enter(session, model, values):
    paths = [field.path for field in session.fields]
    session.enter(model, {paths.index(path): text for path, text in values.items()})


def test_entries_are_stored_corrected_and_dropped(house):
    session = Session("de")
    session.check(house)
    for text, value in (("320,5", 320.5), ("280", 280), ("", None)):
        enter(session, house, {"appliance.nominal.flue_gas_c": text, "appliance.fuel": "Holzpellets"})
        later = Session("en")
        later.check(house)
        appliance = later.checked[0].result.case.appliance
        assert (appliance.nominal.flue_gas_c, appliance.fuel) == (value, "wood_pellets")


def test_several_fields_are_one_step_and_an_emptied_one_gives_the_models_value_back(house):
    session = checked_session(house)
    modelled = session.checked[0].result.case.appliance.nominal.output_kw
    enter(session, house, {OUTPUT: "9", HEAT: "300"})
    before = state(house)
    enter(session, house, {OUTPUT: "", HEAT: "280"})
    nominal = session.checked[0].result.case.appliance.nominal
    assert modelled and (nominal.output_kw, nominal.flue_gas_c) == (modelled, 280)
    house.building().files[0].undo()
    assert state(house) == before


def test_inputs_that_were_changed_meanwhile_are_not_overwritten(house):
    first, second = checked_session(house), checked_session(house)
    enter(first, house, {OUTPUT: "9"})
    with pytest.raises(Stale):
        enter(second, house, {HEAT: "300"})
    enter(second, house, {HEAT: "300"})
    nominal = second.checked[0].result.case.appliance.nominal
    assert (nominal.output_kw, nominal.flue_gas_c) == (9, 300)


@pytest.fixture
def two_walls():
    draft = Draft("House", "IFC4", "MILLI", 300)
    stove_house(draft)
    draft.wall("Side wall", (3.73, 3.3), (3.73, 4.2), 0, 2.6, INNER_WALL, external=False)
    return OpenFile(draft.file, "house.ifc")


def walls(session):
    return session.checked[0].result.case.walls


def remove(model, wall):
    (file,) = model.building().files
    ifcopenshell.api.root.remove_product(file, file.by_guid(wall.element))


def test_an_entry_follows_its_wall_when_the_model_has_changed(two_walls):
    session = checked_session(two_walls)
    first, second = walls(session)
    remove(two_walls, first)
    session.apply(two_walls, Cure(0, None, None, {"walls.1.distance_mm": 777}))
    assert [(wall.element, wall.distance_mm) for wall in walls(session)] == [(second.element, 777)]


def test_an_entry_for_a_wall_that_is_gone_is_refused(two_walls):
    session = checked_session(two_walls)
    remove(two_walls, walls(session)[0])
    before = state(two_walls)
    with pytest.raises(InputError, match="has changed"):
        session.apply(two_walls, Cure(0, None, None, {"walls.0.distance_mm": 777}))
    assert state(two_walls) == before


def test_a_field_has_the_place_of_its_element_and_not_of_its_position(two_walls):
    session = checked_session(two_walls)
    session.apply(two_walls, Cure(0, None, None, {"walls.0.distance_mm": 666, "walls.1.distance_mm": 777}))
    before = dict(zip(session.places, session.fields, strict=True))
    remove(two_walls, walls(session)[0])
    session.check(two_walls)
    place = session.places[[field.path for field in session.fields].index("walls.0.distance_mm")]
    assert (before[place].path, before[place].text) == ("walls.1.distance_mm", "777")


def test_a_click_exports_and_extracts_the_model_once(house, monkeypatch):
    spies = [Mock(wraps=house.building), Mock(wraps=installations.extract)]
    monkeypatch.setattr(house, "building", spies[0])
    monkeypatch.setattr(installations, "extract", spies[1])
    session = checked_session(house)
    enter(session, house, {OUTPUT: "9"})
    session.write_results(house)
    assert [spy.call_count for spy in spies] == [3, 3]


def test_marked_elements_stay_a_flue_and_its_appliance():
    draft = new()
    box, pipe = stove(draft, name="Box"), draft.pipe("Tube", (0, 0, 1), (0, 0, 6))
    model, session = OpenFile(draft.file, "a.ifc"), Session("en")
    session.mark(model, [pipe.GlobalId], "flue")
    session.mark(model, [box.GlobalId], "appliance")
    session.check(model)
    assert session.lines[0].elements == (pipe.GlobalId, box.GlobalId)


def test_writing_is_one_step_of_the_files_undo(house):
    before = state(house)
    Session("en").write_results(house)
    assert state(house) != before
    house.building().files[0].undo()
    assert state(house) == before


def test_a_fault_halfway_leaves_the_model_as_it_was(house, monkeypatch):
    def annotate_and_fail(*arguments):
        annotate(*arguments)
        raise KeyError("halfway")

    annotate, before = module.annotate, state(house)
    monkeypatch.setattr(module, "annotate", annotate_and_fail)
    monkeypatch.delenv("FLUECHECK_DEBUG")
    with pytest.raises(InputError, match="halfway"):
        Session("en").write_results(house)
    assert state(house) == before


def test_the_handover_leaves_the_open_model_as_it_was(house, tmp_path):
    before = state(house)
    Session("en").export(house, "handover", tmp_path)
    assert state(house) == before
    assert "FlueCheck_Result" in (tmp_path / "house.ifc").read_text()


def answer_all(session, model):
    for _ in range(2):
        session.enter(model, {n: field.example for n, field in enumerate(session.fields) if field.question})


def test_questions_come_first_and_their_examples_lead_to_a_preliminary_verdict(house):
    session = Session("de", defers_advice=True)
    session.check(house)
    first = session.fields[0]
    assert (first.path, first.choices[first.example]) == ("appliance.typical", "wood_stove")
    assert first.question == session.checked[0].result.questions[0].text.text("de")
    answer_all(session, house)
    assert {field.may_be_left for field in session.fields if field.question} == {True}
    assert "(vorläufig)" in session.lines[0].text
    assert "Nicht geprüft" in [line.text for line in session.lines]
    assert session.needs_advice
    session.advise()
    assert "Anforderungen an die Feuerstätte" in [line.text for line in session.lines]
    flow = next(field for field in session.fields if field.path == "appliance.nominal.mass_flow_g_s")
    assert (flow.text, flow.origin, bool(flow.used)) == ("", "assumed", True)


def test_a_cure_is_found_after_the_verdict_and_can_be_applied(house):
    session = Session("en", defers_advice=True)
    session.check(house)
    sheet = {"mass_flow_g_s": "6", "flue_gas_c": "280", "draught_min_pa": "0,24 mbar", "co2_percent": "8.5"}
    enter(session, house, {f"appliance.nominal.{name}": text for name, text in sheet.items()})
    answer_all(session, house)
    assert session.lines[0].status == "fail"
    assert not any(line.cure for line in session.lines)
    session.advise()
    cure = next(line.cure for line in session.lines if line.cure)
    session.apply(house, cure)
    statuses = {check.identity: check.status for check in session.checked[0].result.checks}
    assert statuses[cure.check.identity] == "pass"


def test_design_here_writes_a_flue_of_its_own_and_shows_it(tmp_path):
    model, session = OpenFile(bare_house().file, tmp_path / "house.ifc"), Session("en", defers_advice=True)
    before, target = state(model), tmp_path / "flue.ifc"
    with pytest.raises(InputError, match="outside the building"):
        session.design(model, (40, 4, 1), None, target)
    session.design(model, (7, 4.5, 1.2), "wood_stove", target)
    assert [line.text.partition(",")[0] for line in session.lines[:2]] == ["Pass (preliminary)", "Proposal"]
    assert (state(model), session.designed.paths[-1], target.exists()) == (before, target, True)
    session.check(model)
    assert (session.designed, session.checked) == (None, [])
