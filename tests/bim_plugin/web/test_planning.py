"""Designing a flue in a tab, without a server."""

import json

import pytest

from sample_models.draft import rectangle
from tests.bim_plugin.design.designs import two_storeys
from tests.bim_plugin.jobs import (
    analyser_file,
    bare_house,
    export,
    house,
    solid_house,
)
from tests.bim_plugin.web.driver import GAS

pytestmark = pytest.mark.usefixtures("shared_work")


def test_a_design_takes_the_place_of_the_models_chimney_and_of_its_answers(drive, tmp_path):
    tab = drive(export(solid_house(), tmp_path / "house.ifc"))
    tab.act("enter", path="site.altitude_m", text="650")
    tab.act("enter", path="flue.chimney.0.length_m", text="1.1")
    tab.show(pane="design")
    tab.awaited(lambda shown: shown["design"]["needs_update"])
    assert "outside the building" in tab.act("place", at=["40", "4,5"])["design"]["fault"]
    assert tab.act("place", at=["here", 1])["notices"][0]["tone"] == "error"
    assert tab.act("adopt")["notices"][0]["tone"] == "error"
    for at in (None, [7.5, 4.6]):
        tab.show(pane="design")
        tab.awaited(lambda shown: shown["design"]["floors"])
        assert tab.act("place", at=at)["design"]["can_save"]
        shown = tab.act("adopt")
        (result,) = tab.results
        assert (result.verdict, result.case.flue.proposed, result.case.site.altitude_m) == ("pass", True, 650)
    assert (shown["model"], shown["answers_file"]) == ("house.ifc, house.flue.ifc", "")
    assert "650" in (tmp_path / "house.answers.toml.bak").read_text()


def test_what_the_roof_map_lacks_is_asked_and_can_be_corrected(drive, tmp_path):
    draft = bare_house()
    draft.file.by_type("IfcSite")[0].RefElevation = None
    tab, path = drive(export(draft, tmp_path / "house.ifc")), "site.altitude_m"
    tab.show(pane="design")
    tab.awaited(lambda shown: shown["design"]["needs_update"])
    assert [asked["path"] for asked in tab.act("map")["design"]["questions"]] == [path]
    assert "no number" in tab.act("plan", path=path, text="high")["design"]["questions"][0]["fault"]
    design = tab.act("plan", path=path, text="450")["design"]
    assert (design["questions"], design["answered"][0]["text"]) == ([], "450")
    assert len(json.loads(tab.workspace.published[design["map"]])["cells"]) > 10 * 8 / 0.25**2


def moved_to(tab, at):
    tab.show(pane="design")
    tab.awaited(lambda shown: shown["design"]["floors"])
    assert tab.act("place", at=at)["design"]["can_save"]
    shown = tab.act("adopt")
    assert not tab.errors
    return shown


@pytest.mark.parametrize("is_overruled", [False, True])
def test_answers_outlast_three_moves_of_a_designed_stove(drive, tmp_path, is_overruled):
    (sheet := tmp_path / "sheet.toml").write_text(
        "flue.safety_factor = 1.6" if is_overruled else "format = 1"
    )
    tab = drive(export(bare_house(), tmp_path / "house.ifc"), sheet)
    values = {"flue.designation": "T600 N1 D 3 G50", "flue.safety_factor": 1.3, "air_supply.kind": "room"}
    moved_to(tab, [7.5, 4.6])
    for path, value in values.items():
        tab.enter(path, value)
    for at in ([7.0, 4.4], [6.5, 4.6], [7.5, 4.4]):
        moved_to(tab, at)
        assert {path: tab.used(path) for path in values} == values


def designing(drive, tmp_path):
    tab = drive(tmp_path / "house.ifc")
    tab.show(pane="design")
    tab.awaited(lambda shown: shown["design"]["needs_update"])
    return tab, tab.act("map")["design"]


def test_a_house_with_no_flue_offers_its_best_places_and_one_is_taken(drive, tmp_path):
    export(two_storeys(), tmp_path / "house.ifc")
    tab, design = designing(drive, tmp_path)
    assert [place["number"] for place in design["places"]] == [1, 2, 3] and design["verdict"] is None
    assert (
        design["places"][0]["title"].startswith("Living room")
        and "a living room" in design["places"][0]["reasons"]
    )
    tab.act("map", level=2.8)
    design = tab.act("place", at=design["places"][1]["at"])["design"]
    assert ([place["is_taken"] for place in design["places"]], design["floor"]) == ([False, True, False], 0)
    assert design["can_save"]
    design = tab.act("plan", path="route", text="Up the facade")["design"]
    assert (design["places"], design["can_search"]) == ([], True)
    assert all("up the facade" in place["reasons"] for place in tab.act("places")["design"]["places"])


def test_a_refused_point_is_marked_and_its_offer_can_be_taken(drive, tmp_path):
    export(two_storeys(), tmp_path / "house.ifc")
    tab, _ = designing(drive, tmp_path)
    design = tab.act("place", at=["4,07", "5"])["design"]
    assert "Inner wall" in design["fault"] and len(design["in_the_way"]) == 1
    assert [solid["kind"] for solid in json.loads(tab.workspace.published[design["solids"]])] == ["appliance"]
    assert tab.act("place", at=design["move_to"])["design"]["can_save"]


def test_saving_takes_what_was_typed_and_keeps_the_earlier_design(drive, tmp_path):
    export(two_storeys(), tmp_path / "house.ifc")
    tab, _ = designing(drive, tmp_path)
    assert tab.act("place", at=[8, 6.9, 2.8])["design"]["overwrites"] is None
    tab.act("adopt", at=["8.00", "6.90"])
    first = (tmp_path / "house.flue.ifc").read_bytes()

    tab, design = designing(drive, tmp_path)
    assert (design["at"], design["floor"]) == (["8.00", "6.90"], 2.8)
    assert "house.flue.ifc" in tab.act("place", at=["8.5", "6.9"])["design"]["overwrites"]
    shown = tab.act("adopt", at=["7,5", "6.90"])
    assert (tmp_path / "house.flue.ifc.bak").read_bytes() == first and "house.flue.ifc.bak" in str(
        shown["notices"]
    )
    (checked,) = tab.workspace.files.state.checked
    assert checked.extracted.route[0] == pytest.approx((7.5, 6.9, 2.8 + 1.1))


def test_a_storey_that_cannot_be_used_is_not_exchanged_for_another(drive, tmp_path):
    draft = two_storeys()
    draft.storey("Roof", 5.7)
    export(draft, tmp_path / "house.ifc")
    tab, _ = designing(drive, tmp_path)
    design = tab.act("place", at=[8, 6.9, 5.7])["design"]
    assert (design["floor"], design["can_save"]) == (5.7, False) and "not on a floor" in design["fault"]


def test_changing_the_appliance_does_not_bring_back_the_stove_that_was_replaced(drive, tmp_path):
    tab = drive(house(tmp_path))
    moved_to(tab, [8, 6])
    tab.show(pane="design")
    tab.awaited(lambda shown: shown["design"]["needs_update"])
    tab.act("map")
    design = tab.act("plan", path="appliance.typical", text=tab.shown["design"]["chosen"][0]["choices"][1])[
        "design"
    ]
    assert (design["at"], design["can_save"]) == (["8.00", "6.00"], True)
    assert [line.partition(":")[0] for line in tab.act("adopt")["installations"]] == ["Pellet stove"]


def test_a_flue_is_designed_for_an_appliance_that_was_marked(drive, tmp_path):
    draft = bare_house()
    box = draft.prism("IfcBuildingElementProxy", "Box", rectangle(4.2, 4.2, 4.7, 4.7), 0, 1.1)
    tab = drive(export(draft, tmp_path / "house.ifc"))
    tab.act("mark", elements=[box.GlobalId], role="appliance")
    assert moved_to(tab, None)["installations"] == ["Box: Pass (preliminary), 6 of 14 items checked"]


def test_a_new_design_says_that_what_was_found_on_site_no_longer_counts(tab, tmp_path):
    assert tab.drop(analyser_file(tmp_path / "reading.tjf", 640))
    (found := tmp_path / "found.toml").write_text("appliance.nominal.flue_gas_c = 333")
    assert tab.drop(found)
    shown = moved_to(tab, None)
    assert (tab.used(GAS), tab.used("measured")) == (333, None)
    assert "house.site/reading-" in shown["notices"][0]["lines"][-1]
    assert (shown["dropped"], len(list(tmp_path.glob("house.site/*")))) == ([], 2)
