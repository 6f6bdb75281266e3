"""What is proposed, and how high."""

import pytest

from sample_models.draft import rectangle
from tests.bim_plugin.design.designs import (
    RIDGE,
    SHEET,
    designed,
    failed,
    figures,
    height_m,
    house,
    plain_house,
    read_back,
    said,
)

pytestmark = pytest.mark.usefixtures("shared_work")

LENGTH = 0.25


def one_length_lower(draft, proposal):
    sections = proposal.result.case.flue.chimney
    top, rise = f"flue.chimney.{len(sections) - 1}", sections[-1].rise_m - LENGTH
    return read_back(draft, proposal, {f"{top}.rise_m": rise, f"{top}.length_m": rise})


@pytest.mark.parametrize("rules", ["de", "fr", "ch", "england"])
def test_the_height_is_the_least_in_whole_lengths_that_the_rules_allow(rules):
    proposal = designed(at=(5, 6.5, 0), values={"site.rules": rules})
    back = read_back(plain_house(), proposal)
    assert (back.verdict, back.preliminary, back.case.site.rules) == ("pass", True, rules)
    assert figures(back) == figures(proposal.result)
    assert any(check.id.startswith("rules.outlet") for check in back.checks)
    assert height_m(proposal) / LENGTH == pytest.approx(round(height_m(proposal) / LENGTH))
    assert one_length_lower(plain_house(), proposal).verdict != "pass"


def test_in_france_it_ends_within_one_length_of_forty_centimetres_over_the_ridge():
    top = designed(at=(5, 6.5, 0), values={"site.rules": "fr"}).route[-1][2]
    assert RIDGE + 0.4 <= top < RIDGE + 0.4 + LENGTH


def test_without_rules_it_ends_out_of_the_wind_and_names_the_country():
    # 3.3 m from the ridge the roof is at 4.0; at 45°, 2.3 m from the slope is 2.3 m above it.
    proposal = designed(at=(5, 7.3, 0))
    assert 4.0 + 2.3 <= proposal.route[-1][2] < 4.0 + 2.3 + LENGTH
    assert proposal.result.sources["site.wind_pressure_pa"].value == 0
    assert "The model suggests these: Germany. They would ask for" in said(proposal)


def test_in_the_loft_the_draught_decides_the_height():
    proposal = designed(at=(5, 4.6, 2.8), values=SHEET | {"appliance.nominal.draught_min_pa": 18})
    assert proposal.verdict == "pass"
    assert failed(one_length_lower(plain_house(), proposal)) == {"flue.draught"}


@pytest.mark.parametrize(
    ("typical", "output", "bore"),
    [
        ("wood_stove", None, 150),
        ("pellet_stove", None, 100),
        ("pellet_boiler", 15, 130),
        ("log_boiler", 25, 150),
    ],
)
def test_each_class_gets_a_flue_as_wide_as_its_widest_spigot(typical, output, bore):
    proposal = designed(typical=typical, values=output and {"appliance.nominal.output_kw": output})
    back = read_back(plain_house(), proposal)
    assert (back.verdict, back.unused) == ("pass", [])
    assert {section.diameter_mm for section in back.case.flue.chimney} == {bore}
    assert back.case.flue.designation.startswith("T400 N1") and back.case.flue.designation.endswith("3 G50")


def test_a_data_sheet_is_stored_as_printed_and_the_result_is_still_preliminary():
    proposal = designed(values=SHEET | {"appliance.nominal.draught_max_pa": 22})
    back = read_back(plain_house(), proposal)
    assert (back.verdict, back.preliminary, back.case.appliance.typical) == ("pass", True, None)
    assert back.case.appliance.nominal.mass_flow_g_s == pytest.approx(25 / 3.6, abs=0.01)
    assert figures(back) == figures(proposal.result)
    assert back.case.flue.secondary_air.group and "draught regulator" in said(proposal)


@pytest.mark.parametrize(
    "wall",
    [
        {"construction": "ceramic_in_block"},
        {"thermal_resistance_m2k_w": 0.5, "wall_thickness_mm": 50, "roughness_mm": 1},
    ],
)
def test_what_the_user_states_of_the_chimney_is_kept(wall):
    stated = {f"flue.section_defaults.{name}": value for name, value in (wall | {"diameter_mm": 180}).items()}
    proposal = designed(values=stated | {"flue.designation": "T600 N1 D 3 G100", "flue.connector": []})
    back = read_back(plain_house(), proposal)
    assert (back.verdict, back.unused, back.case.flue.designation) == ("pass", [], "T600 N1 D 3 G100")
    assert back.case.flue.combustible_distance_mm >= 100
    for section in back.filled.flue.chimney:
        assert section.as_data().items() >= (wall | {"diameter_mm": 180}).items()
    assert "leaves them out: “Flue › Connector”" in said(proposal)


def test_if_nothing_works_it_names_the_check_and_gives_no_file():
    proposal = designed(values=SHEET | {"appliance.nominal.draught_min_pa": 90})
    assert (proposal.verdict, proposal.ifc) == ("fail", None)
    assert "In the way: Draught (nominal load)" in said(proposal)


def test_a_wall_nearer_than_the_maker_allows_gives_no_file():
    proposal = designed(at=(5, 3.7, 0), values=SHEET | {"appliance.clearance_masonry_mm": 500})
    assert (proposal.verdict, proposal.ifc, failed(proposal.result)) == ("fail", None, {"wall.clearance"})


def test_beside_a_tower_no_height_is_out_of_the_wind():
    draft = house()
    draft.prism("IfcBuildingElementProxy", "Neighbouring building", rectangle(13, -5, 28, 15), 0, 30)
    proposal = designed(draft, values={"site.coastal": False})
    assert (proposal.verdict, proposal.ifc, failed(proposal.result)) == ("fail", None, {"flue.draught"})
    assert proposal.result.values["nominal"]["P_L"] == 25


def test_a_missing_altitude_is_asked_for_and_its_answer_is_stored():
    draft = house(altitude=None)
    proposal = designed(draft)
    assert (proposal.verdict, proposal.ifc) == ("incomplete", None)
    assert [question.path for question in proposal.questions] == ["site.altitude_m"]
    back = read_back(draft, designed(draft, values={"site.altitude_m": 900}))
    assert (back.verdict, back.case.site.altitude_m) == ("pass", 900)
