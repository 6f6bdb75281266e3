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
from tests.bim_plugin.jobs import (
    SHEET,
    analyser_file,
    export,
    from_command_line,
    house,
    solid_house,
)
from tests.bim_plugin.web.driver import GAS, Driver, field
from tests.helpers import ROOT

pytestmark = pytest.mark.usefixtures("shared_work")


RELEASED = ROOT / "tests/fixtures/release_1_1"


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


def test_emptying_what_a_given_file_says_tells_where_it_stands(tab):
    assert "house.overlay.toml" in tab.act("enter", path=GAS, text="")["notices"][0]["title"]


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
