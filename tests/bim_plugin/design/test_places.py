"""Beams, openings, bad points, and what a design takes over."""

import ifcopenshell
import pytest

from bim_plugin.design import propose
from bim_plugin.installations import check_building
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import boiler_house, shell, stove_house
from shared_core import InputError, read_overlays
from tests.bim_plugin.design.designs import (
    building,
    designed,
    failed,
    figures,
    house,
    named,
    plain_house,
    read_back,
    said,
)
from tests.helpers import SAMPLES, find, warned


def test_a_rafter_is_avoided_by_the_least_offset():
    # The rafter reaches to x 4.64; the chimney's radius is 0.101 m and its distance 0.05 m.
    proposal = designed(at=(4.62, 5, 0))
    assert proposal.route[0][:2] == pytest.approx((4.62, 5))
    assert proposal.route[-1][:2] == pytest.approx((4.80, 5))
    assert proposal.move_to == pytest.approx((4.82, 5, 0))
    assert "“North rafter 6”" in said(proposal) and "+0.18 m in x" in said(proposal)
    assert list(proposal.in_the_way) == [named(plain_house(), "North rafter 6").GlobalId]
    back = read_back(plain_house(), proposal)
    assert (back.verdict, figures(back)) == ("pass", figures(proposal.result))


def test_where_no_offset_helps_it_says_how_far_to_move_and_there_it_works():
    draft = house()
    draft.made_of(draft.prism("IfcFurniture", "Cupboard", rectangle(3, 4, 6.4, 7), 2.8, 3.8), "Oak")
    proposal = designed(draft, at=(5, 5.5, 0))
    assert (proposal.verdict, proposal.ifc) == ("fail", None)
    assert "“Cupboard”" in said(proposal) and "The nearest place that passes" in said(proposal)
    x, y, _ = designed(draft, at=proposal.move_to).route[-1]
    assert not (3 - 0.15 < x < 6.4 + 0.15 and 4 - 0.15 < y < 7 + 0.15)


def test_near_timber_the_connector_is_insulated():
    draft = house()
    draft.made_of(draft.prism("IfcColumn", "Post", rectangle(5.35, 4.5, 5.5, 4.7), 0, 2.6), "Spruce")
    back = read_back(draft, designed(draft))
    assert (back.verdict, back.case.flue.connector_defaults.construction) == ("pass", "twin_wall_steel")
    assert find(back, "designation.connector_distance").value == pytest.approx(350 - 101, abs=1)


@pytest.fixture(scope="module")
def proposal():
    return designed()


class TestOpenings:
    def test_they_leave_the_designations_distance(self, proposal):
        back = read_back(plain_house(), proposal)
        assert "310 × 310 mm around it in “North roof”" in said(proposal)
        assert find(back, "designation.distance").value == pytest.approx((310 - 202) / 2, abs=0.5)
        assert "designation.planned" in warned(back)

    def test_they_count_only_for_a_proposal(self, proposal):
        back = read_back(plain_house(), proposal, {"flue.proposed": False})
        assert (failed(back), find(back, "designation.distance").value) == ({"designation.distance"}, 0)

    def test_once_they_are_cut_the_flue_needs_them_no_more(self):
        draft = house()
        proposal = designed(draft)
        draft.cut(named(draft, "North roof"), rectangle(4.845, 4.445, 5.155, 4.755), 5, 8)
        back = read_back(draft, proposal, {"flue.proposed": False})
        assert back.verdict == "pass" and "designation.planned" not in warned(back)

    def test_they_cut_no_beam_even_if_they_name_it(self):
        draft = house()
        proposal = designed(draft)
        beam = draft.made_of(
            draft.prism("IfcBeam", "Purlin", rectangle(0, 4.55, 10, 4.65), 6.45, 6.6), "Spruce"
        )
        for entry in proposal.file.by_type("IfcPropertyListValue"):
            if entry.Name == "Through":
                entry.ListValues = [*entry.ListValues, proposal.file.createIfcIdentifier(beam.GlobalId)]
        assert failed(read_back(draft, proposal)) == {"designation.distance"}

    def test_they_do_not_follow_a_roof_that_was_lowered(self):
        draft = house()
        proposal = designed(draft)
        location = named(draft, "North roof").ObjectPlacement.RelativePlacement.Location
        x, y, z = location.Coordinates
        location.Coordinates = (x, y, z - 300)
        assert "designation.distance" in failed(read_back(draft, proposal))

    def test_battens_are_cut_with_the_roof(self):
        draft = house()
        for y in (4.3, 4.55, 4.8):
            plan = rectangle(0, y, 10, y + 0.05)
            draft.made_of(draft.prism("IfcMember", "Batten", plan, 11.1 - y, 11.13 - y), "Spruce")
        proposal = designed(draft)
        assert proposal.route[-1][:2] == pytest.approx((5, 4.6))
        assert read_back(draft, proposal).verdict == "pass"


@pytest.mark.parametrize(
    ("at", "words"),
    [
        ((20, 3, 0), "outside the building"),
        ((5, -0.2, 0), "under the roof, but not on a floor within the walls"),
        ((5, 3.1, 0), "inside “Inner wall”"),
        ((5, 4.6, 1.5), "not on a floor. Give z as one of the floors there: 0.00 m, 2.80 m"),
    ],
)
def test_a_point_where_nothing_can_stand_is_refused(at, words):
    with pytest.raises(InputError, match=words) as refused:
        designed(at=at)
    marked = refused.value.proposal
    assert marked.at[:2] == at[:2] and [solid.kind for solid in marked.solids] == ["appliance"]
    assert designed(at=marked.move_to).verdict == "pass" and marked.move_to[2] == 0


def test_a_point_in_the_air_may_be_dropped_to_its_floor():
    assert designed(at=(5, 4.6, 1.5), drop=True).floor_m == 0


@pytest.mark.parametrize(
    ("at", "words"), [((5, 3.3, 0), "reach into “Inner wall”"), ((5, 0.6, 2.8), "too low")]
)
def test_an_appliance_that_does_not_fit_is_told_where_it_would(at, words):
    proposal = designed(at=at)
    assert proposal.verdict == "fail" and words in said(proposal)
    assert designed(at=proposal.move_to).verdict == "pass"


def test_a_solid_chimney_gives_way_to_blocks_on_its_axis():
    draft = Draft("Solid", altitude=300)
    shell(draft, (5, 4.5), 0.5)
    solid = draft.prism("IfcChimney", "Chimney", rectangle(4.8, 4.3, 5.2, 4.7), 0, 9)
    proposal = designed(draft, at=None)
    back = read_back(draft, proposal)
    assert (back.verdict, figures(back)) == ("pass", figures(proposal.result))
    assert list(proposal.replaces) == [solid.GlobalId] and "model.replaced" in warned(back)
    # 0.4 m over the ridge is 7.7 m, which takes 24 blocks of 0.33 m.
    assert proposal.route[-1] == pytest.approx((5, 4.5, 24 * 0.33), abs=1e-3)


def test_in_england_the_connector_enters_blocks_at_45_degrees():
    draft = Draft("Solid", altitude=300)
    shell(draft, (5, 4.5), 0.5)
    draft.prism("IfcChimney", "Chimney", rectangle(4.8, 4.3, 5.2, 4.7), 0, 9)
    proposal = designed(draft, at=None, values={"site.rules": "england"})
    back = read_back(draft, proposal)
    assert (back.verdict, figures(back)) == ("pass", figures(proposal.result))
    last = back.case.flue.connector[-1]
    assert last.rise_m == pytest.approx(last.length_m / 2**0.5, abs=1e-3)


def test_a_trimmer_that_is_named_after_the_old_chimney_is_kept_clear_of():
    draft = stove_house(Draft("Stove", altitude=300))
    plan = rectangle(5.17, 4.0, 5.27, 5.0)
    trimmer = draft.made_of(draft.prism("IfcBuildingElementProxy", "Chimney trimmer", plan, 2.8, 3), "Spruce")
    proposal = designed(draft, at=None)
    assert trimmer.GlobalId not in proposal.replaces
    assert 50 <= find(proposal.result, "designation.distance").value < 70


@pytest.mark.parametrize(("at", "stays"), [(None, True), ((8, 6, 0), False)])
def test_the_models_own_stove_stays_unless_another_place_is_given(at, stays):
    draft = stove_house(Draft("Stove", altitude=300))
    back = read_back(draft, designed(draft, at=at))
    assert back.verdict == "pass"
    assert (back.case.appliance.element == named(draft, "Wood stove").GlobalId) == stays


def test_a_condensing_boiler_gets_a_concentric_flue_and_does_not_give_way_to_a_stove():
    draft = boiler_house(Draft("Boiler", "IFC2X3", altitude=150))
    sheet = read_overlays(SAMPLES / "house-ifc2x3.overlay.toml")
    back = read_back(draft, propose(building(draft.file), sheet))
    assert (back.verdict, back.unused) == ("pass", [])
    assert back.filled.flue.chimney[0].air_duct and back.case.flue.pressure == "positive"
    stove = designed(draft, typical="wood_stove")
    assert not stove.replaces and "another installation" in said(stove)


def test_a_second_design_takes_the_place_of_the_first():
    first = ifcopenshell.file.from_string(designed(values={"site.rules": "fr"}).ifc.decode())
    second = propose(building(plain_house().file, first), at=(2.6, 6, 0))
    (checked,) = check_building(building(plain_house().file, first, second.file))
    assert (checked.result.verdict, checked.result.case.site.rules) == ("pass", "fr")
    assert checked.extracted.route[-1][:2] == pytest.approx((2.6, 6))
