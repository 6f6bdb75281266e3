"""Where no appliance may stand, and what is offered instead."""

import math

import ifcopenshell.guid
import pytest
import shapely

from bim_plugin.design import Refused
from sample_models.draft import rectangle
from sample_models.write_houses import INNER_WALL, OUTER_WALL
from tests.bim_plugin.design.designs import (
    GERMAN,
    SHEET,
    designed,
    door,
    furnish,
    house,
    items,
    named,
    plan,
    read_back,
    said,
    two_storeys,
)
from tests.cli import run

pytestmark = pytest.mark.usefixtures("shared_work")


def with_sofa():
    furnish(draft := two_storeys(), "Sofa", rectangle(7, 4, 9, 5))
    return draft


def with_stair():
    """It rises towards the north, from y 3 to the upper floor at y 6."""
    draft = two_storeys()
    draft.made_of(
        draft.across("IfcStair", "Stair", [(3, 0), (3.3, 0), (6, 2.6), (6, 2.8), (3, 0.2)], 8.7, 9.65), "Oak"
    )
    draft.cut(named(draft, "Ceiling"), rectangle(8.7, 3, 9.65, 6), 2.5, 2.9)
    return draft


def with_gallery():
    draft = two_storeys()
    draft.cut(named(draft, "Ceiling"), rectangle(7, 0.35, 9.65, 4), 2.5, 2.9)
    draft.made_of(draft.prism("IfcRailing", "Railing", rectangle(7, 4, 9.65, 4.05), 2.8, 3.8), "Steel")
    return draft


def with_two_doors():
    draft = two_storeys()
    door(draft, named(draft, "East wall"), "Garden door", rectangle(9.65, 1, 10, 2))
    return draft


def with_a_narrow_pass():
    """Two screens leave a way of 1.2 m between the inner door and a doorless passage in the north."""
    draft = two_storeys()
    draft.wall("West screen", (4.15, 4), (7.5, 4), 0, 2.6, INNER_WALL, False)
    draft.wall("East screen", (8.7, 4), (9.65, 4), 0, 2.6, INNER_WALL, False)
    draft.cut(named(draft, "North wall"), rectangle(8, 7.65, 9, 8), 0, 2.1)
    return draft


@pytest.mark.parametrize(
    ("draft", "at", "words", "culprit"),
    [
        (with_sofa, (8, 4.5, 0), "would reach into “Sofa”", "Sofa"),
        (with_sofa, (6.6, 4.5, 0), "nearer to “Sofa” than its clearance", "Sofa"),
        (two_storeys, (2, 6, 0), "It is not proposed in “WC”", None),
        (two_storeys, (4.7, 1.5, 0), "where “Door at 0” opens", "Door at 0"),
        (with_stair, (9.2, 2.4, 0), "on the landing of “Stair”", "Stair"),
        (with_stair, (9.2, 6.6, 2.8), "on the landing of “Stair”", "Stair"),
        (with_gallery, (8, 4.02, 2.8), "would not stand wholly on the floor", "Railing"),
        (with_two_doors, (7, 1.5, 0), "in the way between", "Garden door"),
        (with_a_narrow_pass, (8.1, 4.07, 0), "in the way between", "Door at 0"),
    ],
)
def test_a_refusal_shows_what_is_in_the_way_and_offers_a_place_that_passes(draft, at, words, culprit):
    draft = draft()
    proposal = designed(draft, at, GERMAN)
    assert (proposal.verdict, proposal.ifc) == ("fail", None) and words in said(proposal)
    assert culprit is None or named(draft, culprit).GlobalId in proposal.in_the_way
    assert plan(proposal, "appliance").centroid.coords[0] == pytest.approx(at[:2])
    assert proposal.move_to[2] == pytest.approx(at[2]) and math.dist(proposal.move_to, at) < 3.5
    assert designed(draft, proposal.move_to, GERMAN).verdict == "pass"


def test_it_turns_its_front_away_from_a_table_or_is_refused():
    draft = two_storeys()
    furnish(draft, "Table", rectangle(7.5, 5.5, 8.5, 6.3), 0.45)
    proposal = designed(draft, (8, 7.1, 0), GERMAN)
    # 0.8 m before it stay free, and the table is 0.55 m from its side.
    assert proposal.verdict == "pass" and "faces 180°" in said(proposal)
    furnish(draft, "Chest", rectangle(6.6, 6.8, 7.2, 7.4))
    furnish(draft, "Shelf", rectangle(8.8, 6.8, 9.4, 7.4))
    assert "into which it radiates" in said(designed(draft, (8, 7.1, 0), GERMAN))


def test_the_makers_clearance_to_furniture_takes_the_place_of_ours():
    assert designed(with_sofa(), (6.6, 4.5, 0), SHEET | {"appliance.clearance_mm": 100}).verdict == "pass"


def test_its_front_is_known_so_that_no_side_is_asked_for():
    sides = {
        "appliance.clearance_rear_mm": 100,
        "appliance.clearance_side_mm": 300,
        "appliance.clearance_front_mm": 1000,
    }
    draft = two_storeys()
    furnish(draft, "Chest", rectangle(8.7, 7, 9.3, 7.6))
    result = read_back(draft, designed(draft, (8, 7.25, 0), SHEET | sides))
    assert (result.verdict, result.questions) == ("pass", [])
    assert (result.case.near_parts[0].name, result.case.near_parts[0].side) == ("Chest", "side")
    assert (result.case.walls[0].name, result.case.walls[0].side) == ("North wall", "rear")


def test_upstairs_the_chimney_keeps_clear_of_a_door():
    draft = two_storeys()
    wall = next(w for w in draft.file.by_type("IfcWall")[5:] if w.Name == "Inner wall")
    door(draft, wall, "Second door", rectangle(4, 5, 4.15, 6), 2.8)
    proposal = designed(draft, (4.87, 5.7, 0), GERMAN)
    assert proposal.verdict == "pass" and not plan(proposal, "chimney").intersects(
        shapely.box(4.15, 5.02, 5.1, 5.98)
    )
    assert "it crosses “Bedroom”" in said(proposal)


def test_it_names_another_dwelling_that_it_crosses():
    draft = two_storeys()
    for flat, room in (("Flat 1", "Living room"), ("Flat 2", "Bedroom")):
        zone = draft.file.createIfcZone(ifcopenshell.guid.new(), None, flat)
        space = next(space for space in draft.file.by_type("IfcSpace") if space.Name == room)
        draft.relate("IfcRelAssignsToGroup", RelatedObjects=[space], RelatingGroup=zone)
    proposal = designed(draft, (8, 6.9, 0), GERMAN)
    assert "“Bedroom” belongs to another dwelling, “Flat 2”" in said(proposal)
    assert items(proposal.result)["fire_separation"] == "pass"


def test_a_room_under_a_terrace_is_indoors():
    draft = house()
    annex = rectangle(10, 0, 17, 5)
    draft.made_of(draft.prism("IfcSlab", "Annex floor", annex, -0.25, 0), "Concrete")
    draft.made_of(draft.prism("IfcSlab", "Terrace", annex, 2.4, 2.6, predefined="FLOOR"), "Concrete")
    for n in range(3):
        draft.wall("Annex wall", annex[n], annex[n + 1], 0, 2.4, OUTER_WALL, True)
    for at in ((11.5, 2.5, 0), (15.5, 2.5, 0)):
        proposal = designed(draft, at)
        assert "outside the building" not in said(proposal) and (proposal.file or proposal.move_to)


def test_a_stove_that_touches_a_wall_gets_its_flue_and_a_question():
    draft = house()
    stove = draft.prism("IfcSpaceHeater", "Wood stove", rectangle(4.75, 3.15, 5.25, 3.6), 0, 1.1)
    proposal = designed(draft, at=None)
    assert proposal.file and read_back(draft, proposal).case.appliance.element == stove.GlobalId
    assert all("insulation" not in question.path for question in proposal.questions)


def test_without_the_altitude_nothing_is_said_of_what_would_work(tmp_path):
    house(altitude=None).write(model := tmp_path / "house.ifc")
    done = run("design", model, "--at", "5,4.6,0", "-o", tmp_path / "flue.ifc")
    assert done.status == 3 and "sea level" in done.out and "No appliance" not in done.out


def test_on_a_storey_without_a_floor_there_it_does_not_drop_to_the_next():
    with pytest.raises(Refused, match="not on a floor") as refused:
        designed(two_storeys(spaces=False), (8, 6, 1.6), on_storey=True)
    assert refused.value.proposal.at[:2] == (8, 6)
