"""Actions and views, without a server."""

import json
import re
import time
from pathlib import Path

import pytest

from bim_plugin.session.desk import desk
from bim_plugin.web import view as module
from bim_plugin.web.tab import Tab
from bim_plugin.web.view import labels, view
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import keys
from tests.benchmarks.models import write_town
from tests.bim_plugin.session.desks import SHEET, bare_house, export, house, solid_house

GAS = "appliance.nominal.flue_gas_c"


def act(tab, name, **details):
    if future := tab.act({"do": name, **details}):
        future.result()
    return json.loads(json.dumps(view(tab)))


def awaited(tab, find):
    for _ in range(1500):
        if found := find(view(tab)):
            return found
        time.sleep(0.02)
    raise AssertionError(view(tab))


def field(shown, path):
    return next(row["field"] for row in shown["rows"] if row["path"] == path)


@pytest.fixture
def tab(open_tab, tmp_path):
    return open_tab(house(tmp_path), SHEET)


def test_the_page_has_every_text_that_it_uses_and_none_of_its_own():
    scripts = "".join(path.read_text() for path in Path(module.__file__).with_name("static").glob("*.js"))
    assert set(re.findall(r"\bt\.(\w+)", scripts)) <= set(labels("de"))
    assert re.findall(r">\s*([A-Za-z][a-z]+(?: [a-z]+)*)\s*</", scripts) == ["fluecheck"]
    assert not re.search(r"v-html|innerHTML|https?://", scripts)


def test_every_value_shows_its_origin_and_the_figure_that_is_used(tab):
    act(tab, "enter", path="appliance.nominal.draught_min_pa", text="0,1 mbar")
    for path in ("flue.chimney.0.length_m", "site.altitude_m", "flue.safety_factor"):
        shown = act(tab, "field", path=path)
    figures = {
        path: [field(shown, path)[name] for name in ("text", "used", "origin")]
        for path in (GAS, "site.altitude_m", "flue.safety_factor", "appliance.nominal.draught_min_pa")
    }
    assert list(figures.values()) == [
        ["320", "320", "overlay"],
        ["", "420", "model"],
        ["", "1.5", "standard"],
        ["10", "10", "overlay"],
    ]
    assert all(row["field"]["source"] for row in shown["rows"] if row["field"] and row["field"]["used"])


@pytest.mark.parametrize("language", ["en", "de"])
def test_the_whole_form_unfolds_without_a_key_in_its_texts(tab, language):
    shown = act(tab, "pane", pane="inputs") and act(tab, "language", language=language)
    while (
        closed := {row["path"] for row in shown["rows"] if row["kind"] in ("table", "entry", "more")}
        - tab.opened
    ):
        tab.opened |= closed
        shown = view(tab)
    tops = {name for name, key in keys(Case).items() if key.level != "hidden"} - {"inspection"}
    assert tops <= {row["path"] for row in shown["rows"]}
    fields = [row["field"] for row in shown["rows"] if row["field"]]
    texts = [text for own in fields for text in (own["label"], own["used"], *own["choices"])]
    assert [text for text in texts if re.search("[a-z]{2}_[a-z]{2}", text)] == []


def test_bad_input_is_marked_in_place_in_its_own_tab(tab):
    other = Tab(tab.workspace, "de")
    act(tab, "field", path=GAS), act(other, "field", path=GAS)
    shown = act(tab, "enter", path=GAS, text="hot")
    assert (field(shown, GAS)["text"], shown["result"]["verdict"], shown["notices"]) == ("hot", "pass", [])
    assert field(shown, GAS)["fault"].startswith("Flue gas temperature ")
    assert field(view(other), GAS)["fault"] == ""
    act(other, "enter", path="appliance.nominal.co2_percent", text="9,5")
    shown = act(tab, "enter", path=GAS, text="300")
    assert (field(shown, GAS)["fault"], field(shown, "appliance.nominal.co2_percent")["text"]) == ("", "9.5")


def test_the_verdict_comes_before_its_cures_and_one_action_applies_one(tab):
    shown = act(tab, "enter", path="appliance.nominal.draught_min_pa", text="27")
    assert (shown["result"]["verdict"], shown["result"]["is_searching"]) == ("fail", True)
    cure = awaited(tab, lambda shown: shown["result"]["checks"][0]["cures"])[0]
    shown = act(tab, "cure", cure=cure["id"])
    assert (shown["result"]["verdict"], shown["undo"]) == ("pass", cure["text"])
    assert act(tab, "cure", cure=cure["id"])["notices"][0]["tone"] == "error"
    assert act(tab, "undo")["result"]["verdict"] == "fail"


def test_a_half_written_export_is_waited_for_and_a_bad_one_leaves_the_work(tab, monkeypatch):
    monkeypatch.setattr(desk.sys, "executable", None)
    model, before = tab.desk.models[0], act(tab, "enter", path=GAS, text="300")
    whole = model.read_bytes()
    tab.workspace.start()
    for content, tone in ((whole[:9000], "wait"), (b"No model", "error")):
        model.write_bytes(content)
        awaited(tab, lambda shown, tone=tone: [notice["tone"] for notice in shown["notices"]] == [tone])
        assert view(tab)["result"] == before["result"]
    assert act(tab, "export", kind="report")["outputs"][0]["files"] == []
    model.write_bytes(whole.replace(b"'Wood stove'", b"'New stove'"))
    awaited(tab, lambda shown: shown["result"]["name"] == "New stove" and shown["export"] != before["export"])
    assert "Wood stove → New stove" in " ".join(view(tab)["notices"][0]["lines"])
    assert field(act(tab, "field", path=GAS), GAS)["text"] == "300"
    assert field(act(tab, "enter", path=GAS, text="200", export=before["export"]), GAS)["text"] == "300"


def test_a_model_that_cannot_be_opened_gives_a_message_until_it_can(open_tab, tmp_path):
    (tmp_path / "house.ifc").write_text("ISO-10303-21;")
    tab = open_tab(tmp_path / "house.ifc")
    assert (view(tab)["is_open"], view(tab)["notices"][0]["lines"][0][:11]) == (False, "house.ifc: ")
    house(tmp_path)
    tab.workspace.run(tab.workspace.follow).result()
    assert (view(tab)["is_open"], view(tab)["notices"]) == (True, [])


def test_each_tab_keeps_its_installation(open_tab, tmp_path):
    draft = solid_house()
    tube = draft.pipe("A tube", (8, 2, 1), (8, 2, 8))
    tab = open_tab(export(draft, tmp_path / "house.ifc"))
    other = Tab(tab.workspace, "en")
    assert view(other)["result"]["name"] == "Chimney"
    assert act(tab, "mark", guid=tube.GlobalId, role="flue")["result"]["name"] == "A tube"
    assert (view(other)["result"]["name"], len(view(other)["installations"])) == ("Chimney", 2)
    assert act(other, "installation", position=0)["result"]["name"] == "A tube"


def test_only_the_building_around_the_flue_is_meshed(open_tab, tmp_path):
    write_town(tmp_path / "town.ifc", 0.3)
    counts = []
    for model in (tmp_path / "town.ifc", house(tmp_path)):
        tab = open_tab(model, SHEET)
        assert view(tab)["result"]["verdict"] == "pass"
        awaited(tab, lambda shown: shown["stage"]["holds_back"])
        act(tab, "details")
        batches = awaited(tab, lambda shown: not shown["stage"]["is_meshing"] and shown["stage"]["batches"])
        counts.append(sum(len(json.loads(tab.workspace.published[name])) for name in batches))
    assert counts[0] == counts[1] > 15


def test_the_wall_cools_towards_the_outlet_as_its_check_says(tab):
    act(tab, "stage", temperature=True, drawings=True)
    curve = awaited(tab, lambda shown: shown["stage"]["drawings"] and shown["stage"]["temperature"])
    check = next(own for own in tab.desk.state.checked[0].result.checks if "temperature" in own.id)
    assert curve["points"][0] == pytest.approx([0, check.value])
    assert max(t for _, t in curve["points"]) > check.value + 20
    assert view(tab)["stage"]["drawings"][0].startswith("<svg")


def test_a_design_takes_the_place_of_the_models_chimney_and_of_its_answers(open_tab, tmp_path, monkeypatch):
    monkeypatch.setattr(desk.sys, "executable", None)
    tab = open_tab(export(solid_house(), tmp_path / "house.ifc"))
    act(tab, "enter", path="site.altitude_m", text="650")
    act(tab, "enter", path="flue.chimney.0.length_m", text="1.1")
    act(tab, "pane", pane="design")
    awaited(tab, lambda shown: shown["design"]["needs_update"])
    assert "outside the building" in act(tab, "place", at=["40", "4,5"])["design"]["fault"]
    assert act(tab, "place", at=["here", 1])["notices"][0]["tone"] == "error"
    assert act(tab, "adopt")["notices"][0]["tone"] == "error"
    for at in (None, [7.5, 4.6]):
        act(tab, "pane", pane="design")
        awaited(tab, lambda shown: shown["design"]["floors"])
        assert act(tab, "place", at=at)["design"]["can_save"]
        shown = act(tab, "adopt")
        (result,) = (own for _, own in tab.desk.state.checked)
        assert (result.verdict, result.case.flue.proposed, result.case.site.altitude_m) == ("pass", True, 650)
    assert (shown["model"], shown["answers_file"]) == ("house.ifc, house.flue.ifc", "")
    assert "650" in (tmp_path / "house.answers.toml.bak").read_text()


def test_what_the_roof_map_lacks_is_asked_and_can_be_corrected(open_tab, tmp_path):
    draft = bare_house()
    draft.file.by_type("IfcSite")[0].RefElevation = None
    tab, path = open_tab(export(draft, tmp_path / "house.ifc")), "site.altitude_m"
    act(tab, "pane", pane="design")
    awaited(tab, lambda shown: shown["design"]["needs_update"])
    assert [own["path"] for own in act(tab, "map")["design"]["questions"]] == [path]
    assert "no number" in act(tab, "plan", path=path, text="high")["design"]["questions"][0]["fault"]
    design = act(tab, "plan", path=path, text="450")["design"]
    assert (design["questions"], design["answered"][0]["text"]) == ([], "450")
    assert len(json.loads(tab.workspace.published[design["map"]])["cells"]) > 10 * 8 / 0.25**2
