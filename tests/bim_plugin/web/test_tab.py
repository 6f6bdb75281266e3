"""Actions and views, without a server."""

import json
import re
import shutil
from pathlib import Path

import pytest

from bim_plugin.records.results import STALE
from bim_plugin.web import inputs
from bim_plugin.web import view as module
from bim_plugin.web.views.words import labels
from sample_models.draft import rectangle
from shared_core.base.files import unwritable
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import keys
from shared_core.forms import findings
from shared_core.text import Message
from tests.benchmarks.models import write_town
from tests.bim_plugin.design.designs import two_storeys
from tests.bim_plugin.jobs import (
    SHEET,
    analyser_file,
    bare_house,
    export,
    from_command_line,
    house,
    solid_house,
)
from tests.bim_plugin.web.driver import Driver
from tests.helpers import ROOT

pytestmark = pytest.mark.usefixtures("shared_work")

GAS = "appliance.nominal.flue_gas_c"
RELEASED = ROOT / "tests/fixtures/release_1_1"


def field(shown, path):
    return next(row["field"] for row in shown["rows"] if row["path"] == path)


@pytest.fixture
def tab(drive, tmp_path):
    return drive(house(tmp_path), SHEET)


def test_the_page_has_every_text_that_it_uses_and_none_of_its_own():
    scripts = "".join(path.read_text() for path in Path(module.__file__).with_name("static").glob("*.js"))
    assert set(re.findall(r"\bt\.(\w+)", scripts)) <= set(labels("de"))
    assert re.findall(r">\s*([A-Za-z][a-z]+(?: [a-z]+)*)\s*</", scripts) == ["fluecheck"]
    assert not re.search(r"v-html|innerHTML|https?://", scripts)


def test_every_value_shows_its_origin_and_the_figure_that_is_used(tab):
    tab.act("enter", path="appliance.nominal.draught_min_pa", text="0,1 mbar")
    figures = {
        path: [field(shown := tab.show(field=path), path)[name] for name in ("text", "used", "origin")]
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
    rows = []
    for step in inputs.STEPS:
        shown = tab.show(pane="inputs", language=language, step=step)
        while (
            closed := {row["path"] for row in shown["rows"] if row["kind"] in ("table", "entry", "more")}
            - tab.tab.opened
        ):
            tab.tab.opened |= closed
            shown = tab.shown
        rows += shown["rows"]
    tops = {name for name, key in keys(Case).items() if key.level != "hidden"} - {"inspection"}
    assert tops <= {row["path"] for row in rows}
    fields = [row["field"] for row in rows if row["field"]]
    texts = [text for one in fields for text in (one["label"], one["used"], *one["choices"])]
    assert [text for text in texts if re.search("[a-z]{2}_[a-z]{2}", text)] == []


def test_bad_input_is_marked_in_place_in_its_own_tab(tab):
    other = Driver(tab.workspace, "de")
    tab.show(field=GAS), other.show(field=GAS)
    shown = tab.act("enter", path=GAS, text="hot")
    assert (field(shown, GAS)["text"], shown["result"]["verdict"], shown["notices"]) == (
        "hot",
        "incomplete",
        [],
    )
    assert field(shown, GAS)["fault"].startswith("Flue gas temperature ")
    assert field(other.shown, GAS)["fault"] == ""
    other.act("enter", path="appliance.nominal.co2_percent", text="9,5")
    shown = tab.act("enter", path=GAS, text="300")
    assert (field(shown, GAS)["fault"], field(shown, "appliance.nominal.co2_percent")["text"]) == ("", "9.5")


def test_the_verdict_comes_before_its_cures_and_one_action_applies_one(tab):
    shown = tab.act("enter", path="appliance.nominal.draught_min_pa", text="27")
    assert (shown["result"]["verdict"], shown["result"]["is_searching"]) == ("fail", True)
    cure = tab.awaited(lambda shown: shown["result"]["checks"][0]["cures"])[0]
    shown = tab.act("cure", cure=cure["id"])
    assert (shown["result"]["verdict"], shown["undo"]) == ("pass", cure["text"])
    assert tab.act("cure", cure=cure["id"])["notices"][0]["tone"] == "error"
    assert tab.act("undo")["result"]["verdict"] == "fail"


def test_a_half_written_export_is_waited_for_and_a_bad_one_leaves_the_work(tab):
    model, before = tab.workspace.files.models[0], tab.act("enter", path=GAS, text="300")
    whole = model.read_bytes()
    tab.workspace.start()
    for content, tone in ((whole[:9000], "wait"), (b"No model", "error")):
        model.write_bytes(content)
        tab.awaited(lambda shown, tone=tone: [notice["tone"] for notice in shown["notices"]] == [tone])
        assert tab.shown["result"] == before["result"]
    tab.show(pane="outputs")
    assert tab.act("export", kind="report")["outputs"][0]["files"] == []
    model.write_bytes(whole.replace(b"'Wood stove'", b"'New stove'"))
    tab.awaited(lambda shown: shown["result"]["name"] == "New stove" and shown["export"] != before["export"])
    assert "Wood stove → New stove" in " ".join(tab.shown["notices"][0]["lines"])
    assert field(tab.show(field=GAS), GAS)["text"] == "300"
    assert field(tab.act("enter", before, path=GAS, text="200"), GAS)["text"] == "300"


def test_a_model_that_cannot_be_opened_gives_a_message_until_it_can(drive, tmp_path):
    (tmp_path / "house.ifc").write_text("ISO-10303-21;")
    tab = drive(tmp_path / "house.ifc")
    assert (tab.shown["is_open"], tab.shown["notices"][0]["lines"][0][:11]) == (False, "house.ifc: ")
    house(tmp_path)
    tab.follow()
    assert (tab.shown["is_open"], tab.shown["notices"]) == (True, [])


def test_each_tab_keeps_its_installation(drive, tmp_path):
    draft = solid_house()
    tube = draft.pipe("A tube", (8, 2, 1), (8, 2, 8))
    tab = drive(export(draft, tmp_path / "house.ifc"))
    other = Driver(tab.workspace, "en")
    assert other.shown["result"]["name"] == "Chimney"
    assert tab.act("mark", elements=[tube.GlobalId], role="flue")["result"]["name"] == "A tube"
    assert (other.shown["result"]["name"], len(other.shown["installations"])) == ("Chimney", 2)
    assert other.show(position=0)["result"]["name"] == "A tube"


def test_only_the_building_around_the_flue_is_meshed(drive, tmp_path):
    write_town(tmp_path / "town.ifc", 0.3)
    counts = []
    for model in (tmp_path / "town.ifc", house(tmp_path)):
        tab = drive(model, SHEET)
        assert tab.shown["result"]["verdict"] == "pass"
        tab.awaited(lambda shown: shown["stage"]["holds_back"])
        tab.show(details=True)
        batches = tab.awaited(lambda shown: not shown["stage"]["is_meshing"] and shown["stage"]["batches"])
        counts.append(sum(len(json.loads(tab.workspace.published[name])) for name in batches))
    assert counts[0] == counts[1] > 15


def test_the_wall_cools_towards_the_outlet_as_its_check_says(tab):
    tab.show(temperature=True, drawings=True)
    curve = tab.awaited(lambda shown: shown["stage"]["drawings"] and shown["stage"]["temperature"])
    check = next(check for check in tab.results[0].checks if "temperature" in check.id)
    assert curve["points"][0] == pytest.approx([0, check.value])
    assert max(t for _, t in curve["points"]) > check.value + 20
    assert tab.shown["stage"]["drawings"][0].startswith("<svg")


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


@pytest.mark.parametrize(
    "sent",
    [
        {"do": "enter", "path": GAS},
        {"do": "enter", "path": GAS, "text": 300},
        {"do": "enter", "path": GAS, "text": "300", "more": 1},
        {"do": "enter", "path": GAS, "text": "300", "revision": None},
        {"do": "enter", "path": GAS, "text": "300", "installation": 7},
        *(
            {"do": "enter", "path": path, "text": "x"}
            for path in ("appliance.element", "site_files", "nothing")
        ),
        *({"do": "enter", "path": path, "text": "x"} for path in ("set_aside", "inspection.notes", "flue")),
        {"do": "remove", "path": "appliance"},
        {"do": "remove", "path": "flue.chimney.9"},
        {"do": "add", "path": "visits"},
        {"do": "set", "values": {GAS: 300}},
        {"do": "attach", "name": "a.toml", "content": "site.altitude_m = 1"},
        {"do": "sign", "role": "sweep", "strokes": [[0, 0]]},
        {"do": "mark", "elements": ["none"], "role": "flue"},
        {"do": "plan", "path": "appliance.element", "text": "x"},
        {"do": "show", "pane": "cellar"},
        {"do": "export", "kind": "../x"},
        {"do": ["undo"]},
    ],
)
def test_what_is_malformed_or_on_no_form_changes_nothing(tab, tmp_path, sent):
    before = tab.workspace.files.state
    tab.act(**sent)
    assert (tab.workspace.files.state, tab.shown["pane"], tab.tab.act([sent])) == (before, "questions", None)
    assert [path.name for path in tmp_path.iterdir()] == ["house.ifc"]
    assert "nexpected" not in " ".join(tab.errors)


def test_only_work_that_has_been_overtaken_is_refused(tab):
    seen = tab.shown
    tab.act("enter", seen, path=GAS, text="300")
    tab.act("enter", seen, path="flue.chimney.0.diameter_mm", text="160")
    tab.act("remove", seen, path="flue.chimney.1")
    assert (tab.errors, len(tab.used("flue.chimney"))) == ([], 2)
    tab.act("remove", seen, path="flue.chimney.1")
    assert (len(tab.errors), len(tab.used("flue.chimney"))) == (1, 2)
    tab.act("undo", seen), tab.act("undo", seen)
    assert (tab.errors, tab.used("flue.chimney.0.diameter_mm"), tab.used(GAS)) == ([], 150, 300)
    seen, layer = tab.shown, "flue.chimney.0.layers.1"
    for name, text in (("material", "air_gap"), ("thickness_mm", "20")):
        tab.act("enter", seen, path=f"{layer}.{name}", text=text)
    assert (tab.errors, tab.used(f"{layer}.thickness_mm")) == ([], 20)
    seen = tab.shown
    Driver(tab.workspace).enter(GAS, 310)
    tab.act("undo", seen)
    assert (len(tab.errors), tab.used(GAS)) == (1, 310)


def test_the_building_is_not_searched_again_for_an_answer_whoever_gives_it(tab, tmp_path):
    files = tab.workspace.files
    as_read = files.state.as_read
    tab.enter(GAS, 300)
    assert files.is_current
    saved = tmp_path / "house.answers.toml"
    saved.write_text(saved.read_text().replace("flue_gas_c = 300", "flue_gas_c = 290"))
    tab.follow()
    checked = files.state.checked[0]
    saved.write_text("# Mine\n" + saved.read_text())
    tab.follow()
    assert (tab.used(GAS), files.state.as_read is as_read, files.state.checked[0] is checked) == (
        290,
        True,
        True,
    )


def test_a_file_from_the_site_outlasts_the_outputs_and_is_missed_when_it_goes(tab, tmp_path):
    assert tab.drop(analyser_file(tmp_path / "reading.tjf", 64))
    tab.show(pane="outputs")
    for kind in ("report", "model", "topics", "job", "handover"):
        assert next(output for output in tab.act("export", kind=kind)["outputs"] if output["kind"] == kind)[
            "files"
        ]
    assert tab.act("undo")["dropped"] == [] != tab.act("redo")["dropped"]
    (tmp_path / "house-fluecheck").rename(tmp_path / "sent")
    assert (tab.follow()["result"]["verdict"], tab.used("measured.co_ppm")) == ("pass", 64)
    next(tmp_path.glob("house.site/*")).unlink()
    (listed,) = tab.follow()["dropped"]
    (read,) = from_command_line(tmp_path / "house.ifc", SHEET, tmp_path / "house.answers.toml")
    assert (listed["is_missing"], tab.results[0].verdict, read["verdict"]) == (
        True,
        "incomplete",
        "incomplete",
    )
    assert tab.act("detach", name=listed["name"])["result"]["verdict"] == "pass"


@pytest.mark.parametrize("content", [b"", b"\0\1", b"PK\3\4", b"[site]\naltitude_m = 1e9", b"ISO-10303-21;"])
def test_a_bad_dropped_file_is_refused_by_its_name(tab, tmp_path, content):
    (upload := tmp_path / "bad.toml").write_bytes(content)
    assert not tab.drop(upload)
    assert (tab.errors[0][:10], sorted(tmp_path.iterdir())) == (
        "bad.toml: ",
        [upload, tmp_path / "house.ifc"],
    )


@pytest.mark.parametrize("is_writable", [True, False])
def test_a_folder_of_the_last_release_opens_as_on_the_command_line(drive, tmp_path, monkeypatch, is_writable):
    def refusing(path, content):
        raise unwritable(path, PermissionError("Read-only"))

    folder = shutil.copytree(RELEASED / "workspace", tmp_path / "job")
    (read,) = from_command_line(folder / "house.ifc", folder / "house.answers.toml")
    if not is_writable:
        monkeypatch.setattr("bim_plugin.stores.answer_files.write_bytes", refusing)
    tab = drive(folder / "house.ifc")
    assert (tab.errors, tab.results[0].as_json()["checks"]) == ([], read["checks"])
    assert (len(list(folder.glob("house.site/*"))), tab.workspace.files.is_current) == (2 * is_writable, True)


def test_an_annotated_model_can_be_annotated_and_answered_again(drive, tmp_path):
    tab = drive(shutil.copyfile(RELEASED / "annotated.ifc", tmp_path / "house.ifc"))
    tab.show(pane="outputs")
    assert tab.act("export", kind="model")["outputs"][3]["files"]
    tab.enter(GAS, 280)
    assert (tab.used(GAS), tab.results[0].warnings[0].key) == (280, STALE)


def test_a_tiled_stove_is_proposed_drawn_and_taken(drive, tmp_path):
    (wanted := tmp_path / "wanted.toml").write_text(
        '[appliance]\nkind = "tiled_stove"\nnominal.output_kw = 3\nheating_period_h = 12\n'
        "body = { width_mm = 1000, depth_mm = 800, height_mm = 1200 }\n"
    )
    tab = drive(house(tmp_path), wanted)
    stove = tab.awaited(lambda shown: shown["result"]["stove"])
    assert (
        stove["id"] is None and "Distance to the appliance" in stove["lines"][0]
    )  # It outgrows the drawn one.
    tab.enter("walls.0.distance_mm", 300)
    stove = tab.awaited(lambda shown: (stove := shown["result"]["stove"]) and stove["id"] and stove)
    tab.show(drawings=True)
    tab.awaited(lambda shown: any("Plan at" in drawing for drawing in shown["stage"]["drawings"] or ()))
    tab.act("cure", cure=stove["id"])
    assert tab.results[0].verdict == "pass" and tab.shown["result"]["stove"] is None


def test_a_cure_that_the_job_would_refuse_is_told_and_not_offered(tab, monkeypatch):
    def advice(result):
        check = next(check for check in result.checks if check.status == "fail")
        values = ({"flue.chimney.0.length_m": 0.1}, {"flue.chimney.0.diameter_mm": 160})
        return findings.Advice(
            [findings.Cure(0, check, Message("result.no_cure"), one) for one in values], []
        )

    monkeypatch.setattr(findings, "advice", advice)
    tab.act("enter", path="flue.chimney.0.rise_m", text="0.8")
    tab.act("enter", path="appliance.nominal.draught_min_pa", text="27")
    cures = tab.awaited(lambda shown: shown["result"]["checks"][0]["cures"])
    assert [cure["id"] is None for cure in cures] == [True, False]


def test_a_refused_entry_is_taken_once_it_fits(tab):
    values = {"appliance.nominal.draught_min_pa": 12, "appliance.nominal.draught_max_pa": 20}
    for path, value in values.items():
        tab.enter(path, value)
    tab.act("enter", path="appliance.nominal.draught_min_pa", text="22")
    assert (len(tab.errors), tab.used("appliance.nominal.draught_min_pa")) == (1, 12)
    tab.enter("appliance.nominal.draught_max_pa", 30)
    assert tab.used("appliance.nominal.draught_min_pa") == 22


def test_undo_takes_back_a_refused_entry_first(tab):
    tab.enter(GAS, 300)
    tab.act("enter", path="site.altitude_m", text="high")
    assert (tab.act("undo")["result"]["verdict"], tab.used(GAS)) == ("pass", 300)


def test_emptying_what_a_given_file_says_tells_where_it_stands(tab):
    assert "house.overlay.toml" in tab.act("enter", path=GAS, text="")["notices"][0]["title"]


def test_outputs_are_known_after_a_restart_and_one_from_elsewhere_is_not_vouched_for(drive, tab, tmp_path):
    for kind in ("short", "job"):
        tab.act("export", kind=kind)
    (tmp_path / "house-fluecheck/house.pdf").write_bytes(b"%PDF")
    assert standings(drive(tmp_path / "house.ifc", SHEET)) == {
        "house.pdf": "unknown",
        "house-short.pdf": "current",
        "Wood-stove.toml": "current",
    }
    tab.enter(GAS, 300)
    assert set(standings(tab).values()) == {"unknown", "outdated"}


def test_a_part_that_was_marked_wrongly_is_taken_back_and_the_answers_stay(drive, tmp_path):
    draft = solid_house()
    box = draft.prism("IfcBuildingElementProxy", "Box", rectangle(4.0, 4.2, 4.5, 4.7), 0, 1.1)
    tab = drive(model := export(draft, tmp_path / "house.ifc"))
    tab.enter("site.altitude_m", 777)
    tab.act("mark", elements=[box.GlobalId], role="appliance")
    tab = drive(model)
    assert (tab.used("appliance.element"), tab.act("unmark", element=box.GlobalId)["name"]) == (
        box.GlobalId,
        "Chimney",
    )
    assert (tab.used("appliance.element"), tab.used("site.altitude_m"), tab.errors) == (None, 777, [])
    assert "set_aside" not in [question.path for question in tab.results[0].questions]


def standings(tab):
    shown = tab.show(pane="outputs")
    return {file["name"]: file["standing"] for output in shown["outputs"] for file in output["files"]}


def test_the_revisions_of_a_stove_under_its_old_name_are_earlier_ones(tab, tmp_path):
    tab.act("export", kind="handover")
    (model := tmp_path / "house.ifc").write_bytes(model.read_bytes().replace(b"'Wood stove'", b"'Ofen'"))
    tab.follow(), tab.act("export", kind="handover")
    assert [standings(tab)[name] for name in ("Wood-stove-r1.pdf", "Ofen-r2.pdf")] == ["earlier", "current"]
    assert next(one for one in tab.shown["outputs"] if one["kind"] == "handover")["whole"]


def test_outputs_are_judged_by_content_and_none_matches_beside_a_refused_entry(drive, tab, tmp_path_factory):
    tab.act("export", kind="short"), tab.act("export", kind="model")
    folder = tmp_path_factory.mktemp("copy") / "job"
    shutil.copytree(tab.workspace.files.models[0].parent, folder, copy_function=shutil.copyfile)
    copy = drive(folder / "house.ifc", SHEET)
    assert set(standings(copy).values()) == {"current"}
    (model := folder / "house.ifc").write_bytes(model.read_bytes() + b"\n")
    copy.follow()
    assert standings(copy) == {"house-short.pdf": "current", "house.ifc": "outdated"}
    copy.act("enter", path=GAS, text="hot")
    assert set(standings(copy).values()) == {"outdated"}


def test_a_refusal_follows_what_another_tab_has_changed(tab):
    length, rise = "flue.chimney.2.length_m", "flue.chimney.2.rise_m"
    tab.enter(length, 1.5)
    tab.act("enter", path=rise, text="2.5")
    faults = []
    for metres in (2, 3):
        Driver(tab.workspace).enter(length, metres)
        faults.append(field(tab.show(field=rise), rise)["fault"])
    assert ("2 m" in faults[0], "fits now" in faults[1]) == (True, True)
