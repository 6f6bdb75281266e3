"""What survives a design, and what does not."""

import pytest

from bim_plugin.design import propose
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.installations import check_building
from bim_plugin.plans.flue import flue_of
from bim_plugin.plans.lists import as_json
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import shell, stove_house
from shared_core import read_overlays
from shared_core.case.files.write import case_toml
from tests.bim_plugin.design.designs import (
    GERMAN,
    SHEET,
    building,
    designed,
    house,
    items,
    named,
    overlays,
    plain_house,
    read_back,
    said,
    two_storeys,
    written,
)
from tests.helpers import warned

pytestmark = pytest.mark.usefixtures("shared_work")

WINDOW = {"name": "Neighbour's attic", "distance_m": 12, "below_outlet_m": 0.2}


def redesigned(draft, first, values=None, **options):
    return propose(building(draft.file, written(first)), overlays(values), **options)


def typed_windows(result):
    return [one for one in result.case.flue.outlet.openings if one.element is None]


def test_a_window_that_was_typed_keeps_its_height_and_the_next_chimney_clears_it():
    draft = plain_house()
    first = designed(draft, values=GERMAN)
    top = first.route[-1][2] - 0.2
    count = len(first.result.case.flue.outlet.openings)
    values = {f"flue.outlet.openings.{count}": WINDOW}
    assert read_back(draft, first, values).verdict == "fail"
    second = redesigned(draft, first, values, at=(7.4, 4.6, 0))
    third = redesigned(draft, second, at=(7.4, 4.6, 0))
    for proposal in (second, third):
        (window,) = typed_windows(back := read_back(draft, proposal))
        assert back.verdict == "pass" and proposal.route[-1][2] >= top + 1
        assert window.below_outlet_m == pytest.approx(proposal.route[-1][2] - top, abs=0.002)
        assert window.distance_m == pytest.approx(12 - 2.4, abs=0.01)
        assert len(back.case.flue.outlet.openings) > 1


def test_one_that_is_typed_before_any_flue_is_measured_from_the_outlet_without_it():
    plain, raised = (designed(values=GERMAN | more) for more in ({}, {"flue.outlet.openings": [WINDOW]}))
    assert raised.verdict == "pass" and raised.route[-1][2] >= plain.route[-1][2] - 0.2 + 1


def test_that_no_windows_are_near_is_asked_once():
    draft = house()
    for window in draft.file.by_type("IfcWindow"):
        draft.file.remove(window)
    assert [question.path for question in designed(draft, values=GERMAN).questions] == [
        "flue.outlet.openings"
    ]
    first = designed(draft, values=GERMAN | {"flue.outlet.openings": []})
    assert read_back(draft, redesigned(draft, first, at=(7.4, 4.6, 0))).verdict == "pass"


def solid_chimney():
    draft = Draft("Solid", altitude=300)
    shell(draft, (5, 4.5), 0.5)
    draft.prism("IfcChimney", "Chimney", rectangle(4.8, 4.3, 5.2, 4.7), 0, 9)
    return draft


@pytest.mark.parametrize("as_answers", [False, True])
def test_the_old_chimneys_masonry_is_not_taken_on(as_answers, tmp_path):
    draft, old = solid_chimney(), {"flue.section_defaults.construction": "masonry", "flue.safety_factor": 1.6}
    given = overlays(old | {"flue.designation": "T200 N2 D 1 O50"} if as_answers else old)
    if as_answers:
        (checked,) = check_building(building(draft.file), given)
        (path := tmp_path / "case.toml").write_text(case_toml(checked.result.installation, "en"))
        given = read_overlays(path)
    flue = read_back(draft, proposal := propose(building(draft.file), given)).case.flue
    assert (flue.section_defaults.construction, flue.operation, flue.safety_factor) == (
        "ceramic_in_block",
        "dry",
        1.6,
    )
    assert flue.designation.startswith("T400") and "leaves them out" in said(proposal)


def test_bare_masonry_that_is_asked_for_never_runs_wet():
    proposal = designed(values={"flue.section_defaults.construction": "masonry"}, typical="pellet_stove")
    assert proposal.result.case.flue.operation == "dry"


def test_another_class_asks_whether_the_data_sheet_holds():
    draft, sheet = plain_house(), {path: value for path, value in SHEET.items() if path != "appliance.fuel"}
    first = designed(draft, values=sheet, typical="wood_stove")
    asking = redesigned(draft, first, typical="pellet_stove")
    (question,) = asking.questions
    assert (asking.verdict, asking.ifc, question.path) == ("incomplete", None, "appliance.keeps_data_sheet")
    kept, dropped = (
        read_back(draft, redesigned(draft, first, {question.path: answer}, typical="pellet_stove"))
        for answer in (True, False)
    )
    assert (kept.case.appliance.nominal.flue_gas_c, dropped.case.appliance.nominal) == (290, None)
    assert (dropped.verdict, dropped.filled.appliance.fuel) == ("pass", "wood_pellets")
    assert redesigned(draft, first, typical="wood_stove").verdict == "pass"


def test_a_stove_that_was_replaced_stays_replaced_when_the_appliance_changes():
    draft = stove_house(Draft("Stove", altitude=300))
    first = designed(draft, at=(8, 6, 0))
    second = redesigned(draft, first, typical="pellet_stove")
    back = read_back(draft, second)
    assert (back.verdict, back.case.appliance.name, second.at) == (
        "pass",
        "Pellet stove",
        pytest.approx((8, 6, 0)),
    )
    assert named(draft, "Wood stove").GlobalId in second.replaces and "It takes the place of" in said(second)


def test_a_stove_in_another_room_leaves_the_models_chimney_in_the_check():
    draft = stove_house(Draft("Stove", altitude=300))
    proposal = designed(draft, at=(8, 2.4, 0))
    assert not proposal.replaces and "another installation" in said(proposal)
    assert len(check_building(building(draft.file, written(proposal)))) == 2


def test_what_was_said_of_a_room_holds_in_that_room_only():
    draft = plain_house()
    first = designed(draft, values=GERMAN | {"room.extractor": "none", "room.use": "living"})
    same, other = (redesigned(draft, first, at=at) for at in ((7.4, 4.6, 0), (7.4, 2.2, 0)))
    assert [one.result.case.room.extractor for one in (same, other)] == ["none", None]
    assert "said of another room" in said(other)


def test_a_question_on_a_wall_is_settled_by_an_overlay():
    draft = house()
    draft.prism("IfcWall", "Screen", rectangle(4, 3.9, 6, 4.0), 0, 1.2)
    values, asked = SHEET | {"appliance.clearance_mm": 500}, []
    while (proposal := designed(draft, values=values)).questions and len(asked) < 4:
        asked += proposal.questions
        values |= {question.path: question.example for question in proposal.questions}
    assert asked and proposal.verdict in ("pass", "fail")


def test_a_further_stove_takes_only_the_site_and_the_windows_from_the_answers_for_the_first(tmp_path):
    draft = stove_house(Draft("Stove", altitude=300))
    theirs = SHEET | GERMAN | {"flue.designation": "T400 N1 D 3 G20", "room.extractor": "none"}
    (checked,) = check_building(building(draft.file), overlays(theirs | {"flue.outlet.openings": [WINDOW]}))
    (path := tmp_path / "case.toml").write_text(case_toml(checked.result.installation, "en"))
    result = propose(building(draft.file), read_overlays(path), at=(8, 2.4, 0)).result
    case, (window,) = result.case, typed_windows(result)
    assert (case.site.rules, case.appliance.nominal, case.room.extractor) == ("de", None, None)
    assert case.flue.designation.endswith("G50") and window.distance_m < 9


def test_moving_back_brings_a_window_back():
    draft, there, back = plain_house(), (7.4, 4.6, 0), (5, 4.6, 0)
    first = designed(draft, back, GERMAN | {"flue.outlet.openings": [WINDOW | {"distance_m": 17}]})
    last = redesigned(draft, redesigned(draft, first, at=there), at=back)
    assert [typed_windows(one.result)[0].distance_m for one in (first, last)] == [17, 17]
    assert last.route[-1] == pytest.approx(first.route[-1])


def test_the_overlay_that_a_design_was_made_with_does_not_fail_it():
    draft, values = plain_house(), GERMAN | {"flue.outlet.openings": [WINDOW]}
    first = designed(draft, values=values)
    back = read_back(draft, first, values)
    assert (back.verdict, "answers.carried" in warned(back)) == ("pass", True)
    assert redesigned(draft, first, values).route[-1] == pytest.approx(first.route[-1])
    assert read_back(draft, first, {"flue.outlet.openings": [WINDOW | {"distance_m": 11}]}).verdict == "fail"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            {"appliance.typical": "wood_stove", "appliance.name": "Fjord 5"},
            {"appliance.typical": "pellet_stove"},
        ),
        (SHEET, {"appliance.fuel": "wood_pellets"}),
    ],
)
def test_a_name_or_another_fuel_is_enough_to_ask(before, after):
    asking = redesigned(plain_house(), designed(values=before), after)
    assert [question.path for question in asking.questions] == ["appliance.keeps_data_sheet"]


def test_the_models_stove_keeps_its_name_and_output_when_it_is_moved():
    draft = stove_house(Draft("Stove", altitude=300))
    (before,) = check_building(building(draft.file))
    was, now = before.result.case.appliance, designed(draft, (8, 6, 0)).result.case.appliance
    assert (now.name, now.nominal.output_kw) == (was.name, was.nominal.output_kw) == ("Wood stove", 8)


def test_a_flue_on_the_facade_stays_there():
    draft = two_storeys()
    second = redesigned(draft, designed(draft, (9.2, 5, 0), route="outside"), typical="wood_stove")
    assert second.route[-1][0] > 10


def test_parts_that_a_host_leaves_behind_no_longer_count():
    draft = two_storeys()
    file = written(designed(draft, (8, 6.9, 0), GERMAN | {"room.floor_combustible": True}))
    for element in file.by_type("IfcElement"):
        if element.Name in ("Hearth plate", "Provision for void"):
            point = element.ObjectPlacement.RelativePlacement.Location
            point.Coordinates = (point.Coordinates[0] - 300, *point.Coordinates[1:])
    both = building(draft.file, file)
    (checked,) = check_building(both)
    assert items(checked.result)["hearth"] != "pass" and "model.stray_openings" in warned(checked.result)
    assert as_json(flue_of(Scene(both), checked))["openings"] == []
