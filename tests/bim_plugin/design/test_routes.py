"""What a proposal holds so that it can be approved, and its three routes."""

import pytest
import shapely

from bim_plugin.design import propose
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import shell
from shared_core import read_overlays
from shared_core.case.paths import leaves
from tests.bim_plugin.design.designs import (
    GERMAN,
    building,
    designed,
    figures,
    furnish,
    house,
    items,
    named,
    names,
    plain_house,
    plan,
    points,
    read_back,
    said,
    two_storeys,
    written,
)
from tests.bim_plugin.ifc.roofs import houses
from tests.helpers import SAMPLES, find, warned

pytestmark = pytest.mark.usefixtures("shared_work")

AT = (8.0, 6.9, 0.0)
SETTLED = ("fire_separation", "hearth", "cleaning", "support", "route")
BOILER = {
    p: v
    for p, v in leaves(read_overlays(SAMPLES / "house-ifc2x3.overlay.toml")[0].data)
    if p.startswith("appliance")
}


def assert_settled(result):
    assert result.verdict == "pass" and {items(result)[id] for id in SETTLED} <= {"pass", "not_applicable"}


def test_through_a_storey_it_is_of_rated_blocks_behind_the_stove():
    draft = two_storeys()
    back = read_back(draft, proposal := designed(draft, AT, GERMAN))
    assert_settled(back)
    assert (find(back, "approval.fire_separation.rating").value, back.unused) == (90, [])
    assert proposal.route[-1][0] == pytest.approx(8) and points(proposal, "chimney")[:, 2].min() == 0
    assert plan(proposal, "chimney").distance(plan(proposal, "appliance")) >= 0.099
    assert {"Hearth plate", "Cleaning door", "Roof flashing"} <= set(names(proposal))


def test_steel_that_is_chosen_gets_a_shaft_from_the_ceiling_to_the_roof():
    draft = two_storeys()
    proposal = designed(draft, AT, GERMAN | {"flue.section_defaults.construction": "twin_wall_steel"})
    assert_settled(back := read_back(draft, proposal))
    (shaft,) = (solid.triangles[:, :, 2] for solid in proposal.solids if solid.name == "Chimney shaft")
    assert shaft.min() == pytest.approx(2.6) and shaft.max() > 5.7
    assert back.case.flue.chimney[0].shaft.fire_resistance_min == 90


def test_with_no_rules_chosen_no_bare_steel_crosses_a_bedroom_either():
    assert designed(two_storeys(), AT).result.case.flue.section_defaults.construction == "ceramic_in_block"


@pytest.mark.parametrize(("covering", "plates"), [("Oak parquet", 1), ("Ceramic tiles", 0)])
def test_a_floor_that_burns_gets_a_plate(covering, plates):
    draft = two_storeys()
    draft.made_of(
        draft.prism("IfcCovering", "Covering", rectangle(4.15, 0.35, 9.65, 7.65), -0.02, 0), covering
    )
    assert_settled(read_back(draft, proposal := designed(draft, AT, GERMAN)))
    assert names(proposal)["Hearth plate"] == plates
    for plate in (solid.triangles for solid in proposal.solids if solid.name == "Hearth plate"):
        # The stove is 0.5 m wide and 0.45 m deep, and faces south.
        assert plate.reshape(-1, 3).min(axis=0)[:2] == pytest.approx((8 - 0.25 - 0.3, 6.9 - 0.225 - 0.5))


def test_far_down_the_slope_it_is_of_steel_and_stayed():
    proposal = designed(at=(5, 6.8, 0), values=GERMAN)
    assert_settled(back := read_back(plain_house(), proposal))
    assert back.case.flue.outlet.above_roof_m > 3 >= back.case.flue.free_height_m and names(proposal)["Stays"]


def test_a_class_gets_a_regulator_only_above_thirty_pascals():
    def greatest(proposal):
        plain = read_back(
            plain_house(), proposal, {"flue.secondary_air": None, "appliance.nominal.draught_max_pa": 30}
        )
        return find(plain, "flue.draught_max").value

    tall, short = designed(at=(5, 4.6, 0)), designed(at=(5, 4.6, 2.8))
    assert greatest(tall) > 30 >= greatest(short)
    assert [names(one)["Draught regulator"] for one in (tall, short)] == [1, 0]
    assert read_back(plain_house(), tall, {"appliance.nominal.draught_max_pa": 30}).verdict == "pass"
    bare = read_back(plain_house(), tall, {"flue.secondary_air": None})
    assert bare.verdict == "pass"
    assert "typical.greatest_draught" in warned(bare) - warned(tall.result)


def test_it_names_the_notional_ridge_that_its_check_counts_from():
    """At 20° the 4 m from the eaves would rise by 1.46 m. This roof rises by 1 m."""
    draft = houses.house(houses.profile((0, 3), (4, 4), (8, 3)))
    proposal = designed(draft, (6, 4.2, 0), GERMAN | {"flue.outlet.openings": []})
    above = find(proposal.result, "rules.outlet_above_ridge").value
    assert f"which is 0.46 m higher. The outlet is {above:.2f} m above that." in said(proposal)
    assert find(proposal.result, "approval.support.free_height").clause == "Specification"


@pytest.mark.parametrize(("at", "pieces"), [(AT, 1), ((6.5, 4, 0), 4)])
def test_a_tight_room_gets_a_duct_from_outside(at, pieces):
    draft = two_storeys()
    assert not names(designed(draft, at, GERMAN))["Combustion air duct"]
    proposal = designed(draft, (9.2, 5, 0) if pieces == 1 else at, GERMAN | {"room.airtight": True})
    back = read_back(draft, proposal)
    assert (items(back)["room_air"], back.verdict, names(proposal)["Combustion air duct"]) == (
        "pass",
        "pass",
        pieces,
    )
    assert not shapely.box(0, 0, 10, 8).contains(plan(proposal, "fitting"))


def test_in_england_it_has_its_air_and_its_alarm():
    draft = two_storeys()
    found = items(read_back(draft, designed(draft, AT, {"site.rules": "england"})))
    assert {found[id] for id in ("room_air", "co_alarm", "hearth", "support", "route")} == {"pass"}


@pytest.mark.parametrize("rules", ["de", "england"])
def test_a_spigot_at_the_rear_leads_into_a_chimney_behind(rules):
    draft = two_storeys()
    proposal = designed(draft, (8, 6.6, 0), {"site.rules": rules, "appliance.spigot": "rear"})
    assert read_back(draft, proposal).verdict == "pass"
    assert proposal.route[0] == pytest.approx((8, 6.6 + 0.225, 0.9)) and proposal.route[-1][
        0
    ] == pytest.approx(8)


class TestOutside:
    def test_it_goes_through_the_wall_and_up_on_brackets(self):
        draft = two_storeys()
        back = read_back(draft, proposal := designed(draft, (8, 7.3, 0), GERMAN, route="outside"))
        assert_settled(back)
        assert {section.zone for section in back.case.flue.chimney} == {"outdoor"}
        assert plan(proposal, "chimney").distance(shapely.box(0, 0, 10, 8)) >= 0.05
        assert "for the connector in “North wall”" in said(proposal) and names(proposal)["Bracket"] == 2
        hole = points(proposal, "opening")
        assert (hole[:, 1].min(), hole[:, 1].max()) == pytest.approx((7.65, 8), abs=0.02)

    def test_it_passes_the_eaves(self):
        proposal = designed(at=(6, 7.3, 0), route="outside")
        assert proposal.verdict == "pass" and plan(proposal, "chimney").bounds[1] >= 8.4 + 0.05

    def test_it_keeps_clear_of_a_window_upstairs(self):
        draft = two_storeys()
        draft.prism("IfcWindow", "High window", rectangle(7.5, 7.8, 8.5, 7.9), 3.7, 5)
        proposal = designed(draft, (8, 7.3, 0), GERMAN, route="outside")
        assert "before “High window”" in said(proposal) and proposal.file is None
        assert not 7.2 < designed(draft, proposal.move_to, GERMAN, route="outside").route[-1][0] < 8.8

    def test_through_a_timber_wall_it_counts_on_its_opening_only_as_a_proposal(self):
        draft = house()
        draft.made_of(draft.prism("IfcWall", "Cladding", rectangle(10, 0, 10.03, 8), 0, 2.6), "Larch")
        proposal = designed(draft, (9.3, 4.6, 0), route="outside")
        assert find(read_back(draft, proposal), "designation.connector_distance").value >= 50
        assert read_back(draft, proposal, {"flue.proposed": False}).verdict == "fail"

    def test_it_is_the_second_choice(self):
        draft = two_storeys()
        furnish(draft, "Wardrobe", rectangle(6.6, 6, 9.65, 7.65), 2, 2.8)
        assert "Chimney on the facade" in said(designed(draft, (8, 7.3, 0), GERMAN))
        assert designed(draft, (8, 7.3, 0), GERMAN, route="inside").file is None


def with_shaft(top=8.4, side=0.2):
    draft = Draft("Old chimney", altitude=300)
    shell(draft, (5, 4.5), 0.6)
    bore = rectangle(5 - side / 2, 4.5 - side / 2, 5 + side / 2, 4.5 + side / 2)
    draft.made_of(
        draft.prism("IfcChimney", "Old chimney", rectangle(4.78, 4.28, 5.22, 4.72), 0, top, [bore]), "Brick"
    )
    return draft


class TestLiner:
    def test_a_shaft_of_the_model_is_lined_and_stays(self):
        draft = with_shaft()
        back = read_back(draft, proposal := designed(draft, None, GERMAN))
        assert (back.verdict, list(proposal.replaces), figures(back)) == (
            "pass",
            [],
            figures(proposal.result),
        )
        first = back.filled.flue.chimney[0]
        assert (first.construction, first.diameter_mm, first.shaft.width_mm) == ("steel_liner", 150, 200)
        assert (
            proposal.route[-1] == pytest.approx((5, 4.5, 8.5), abs=0.01) and items(back)["cleaning"] == "pass"
        )
        assert plan(proposal, "appliance").distance(shapely.box(4.78, 4.28, 5.22, 4.72)) >= 0.08

    @pytest.mark.parametrize(
        ("shaft", "words"), [({"side": 0.14}, "too narrow"), ({"top": 6.9}, "ends too low")]
    )
    def test_one_that_will_not_do_is_replaced_with_the_reason(self, shaft, words):
        draft = with_shaft(**shaft)
        proposal = designed(draft, None, GERMAN)
        assert words in said(proposal) and list(proposal.replaces) == [named(draft, "Old chimney").GlobalId]

    def test_a_second_design_lines_it_again(self):
        draft = with_shaft()
        second = propose(building(draft.file, written(designed(draft, None, GERMAN))))
        assert "Liner in “Old chimney”" in said(second) and read_back(draft, second).verdict == "pass"


def test_a_condensing_boiler_needs_only_its_data_sheet_for_a_concentric_flue_in_a_shaft():
    draft = two_storeys()
    back = read_back(draft, designed(draft, (8, 7.1, 0), GERMAN | BOILER))
    assert_settled(back)
    assert (back.case.air_supply.kind, back.unused, back.case.flue.designation[:9]) == (
        "balanced",
        [],
        "T120 P1 W",
    )
    assert (
        back.filled.flue.chimney[0].air_duct and back.filled.flue.chimney[0].shaft.fire_resistance_min == 90
    )
    assert "model.unread" not in warned(back)


@pytest.mark.parametrize("roof", houses.ROOFS)
@pytest.mark.parametrize("rules", ["de", "fr"])
def test_on_any_roof_answering_each_question_as_asked_reaches_a_verdict(roof, rules):
    draft, values = houses.house(houses.ROOFS[roof]), {"site.rules": rules}
    for _ in range(4):
        if (proposal := designed(draft, (3, 3.5, 0), values)).verdict != "incomplete":
            break
        assert proposal.questions
        values |= {question.path: question.example for question in proposal.questions}
    assert proposal.verdict in ("pass", "fail")


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_the_rating_of_a_pipes_shaft_is_read_in_every_schema(schema):
    draft = two_storeys(schema=schema)
    proposal = designed(draft, AT, GERMAN | {"flue.section_defaults.construction": "twin_wall_steel"})
    assert items(read_back(draft, proposal))["fire_separation"] == "pass"
