"""The start page, and a server that has no console."""

import os
import shutil
import zipfile

import pytest

from bim_plugin.web import launch, recent
from bim_plugin.web.projects import Projects
from bim_plugin.web.start import Start
from tests.bim_plugin.jobs import house
from tests.bim_plugin.web.pages import answer_by_clicks, downloaded, enter, pane, verdict_is
from tests.bim_plugin.web.serving import served, watched
from tests.helpers import SAMPLES


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setenv("FLUECHECK_DATA", str(tmp_path / "own"))
    monkeypatch.setattr("bim_plugin.web.workspace.Workspace.start", lambda _: None)
    return Start(Projects(), "en")


def test_the_picker_lists_folders_and_models_alone(start, tmp_path):
    for name in ("b.IFC", "a.ifczip", "b.flue.ifc", "c.flue.ifc", "notes.txt", "b.ifc.bak", ".hidden.ifc"):
        (tmp_path / name).write_text("x")
    for name in ("Plans", ".git"):
        (tmp_path / name).mkdir()
    start.act({"do": "browse", "path": f'"{tmp_path}"'})
    assert [entry["name"] for entry in start.view()["entries"]] == [
        "Plans",
        "a.ifczip",
        "b.IFC",
        "c.flue.ifc",
    ]
    for names in ([], ["notes.txt"], ["Plans"], ["Plans/../b.IFC"]):
        start.act({"do": "open", "names": names})
        assert (start.opened, len(start.notices)) == (None, 1)
    for path in ("notes.txt", "nowhere", "gone.ifc", "a\0b"):
        start.act({"do": "browse", "path": path})
        assert (start.view()["folder"], len(start.notices)) == (str(tmp_path), 1)


def test_a_recent_project_opens_with_its_overlays_until_it_is_forgotten(start, tmp_path):
    start.act({"do": "sample"})
    first, (project,) = start.opened, start.view()["recent"]
    later = Start(start.projects, "de")
    later.act({"do": "reopen", "path": project["path"]})
    assert later.opened == first and [path.name for path in recent.recent()[0].overlays] == [
        "house.overlay.toml"
    ]
    shutil.rmtree(tmp_path / "own/sample")
    later.act({"do": "reopen", "path": project["path"]})
    assert later.view()["notices"][0]["lines"][0].startswith("house.ifc: ")
    later.act({"do": "forget", "path": project["path"]})
    assert later.view()["recent"] == []


def test_the_order_of_ticks_decides_nothing_and_overlays_come_back(start, tmp_path):
    for name, size in (("garden.ifc", 9), ("house.ifc", 5), ("house.answers.toml", 1), ("shed.ifc", 2)):
        (tmp_path / name).write_text("x" * size)
    models = [tmp_path / name for name in ("shed.ifc", "garden.ifc", "house.ifc")]
    assert recent.as_before(models).models == tuple(models[::-1])
    start.act({"do": "sample"})
    assert recent.as_before([tmp_path / "own/sample/house.ifc"]) == recent.sample()


@pytest.mark.parametrize("content", ["", "{", "[1]", "[[[], []]]"])
def test_a_damaged_list_is_an_empty_one(start, tmp_path, content):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/recent.json").write_text(content)
    assert Start(start.projects, "en").view()["recent"] == []


def test_the_launcher_shows_on_the_start_page_what_it_cannot_open(extra, monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(launch, "_serve", lambda *given, **more: calls.append((given[0], given[5:], more)))
    for name in (house(tmp_path), tmp_path / "none.ifc"):
        monkeypatch.setattr("sys.argv", ["fluecheck-open", os.fspath(name)])
        launch.main_without_console()
    assert calls[0] == ((tmp_path / "house.ifc",), (), {"has_console": False})
    assert (calls[1][0], calls[1][1][0].file) == ([], str(tmp_path / "none.ifc"))


def test_it_ends_soon_after_its_last_page_is_closed_but_waits_for_one_that_sleeps(extra):
    from bim_plugin.web.server import Attendance

    def minutes(attendance):
        return next(look for look in range(100_000) if attendance.is_over(False)) / 12

    attendance = Attendance()
    attendance.came("one"), attendance.came("two"), attendance.went("one")
    assert minutes(attendance) == 12 * 60
    attendance.went("two")
    assert minutes(attendance) == 0.5


@pytest.mark.parametrize(("language", "opening"), [("en", "Open"), ("de", "Öffnen")])
def test_an_architects_whole_way_from_the_start_page_to_a_second_revision(
    browser, tmp_path, language, opening
):
    (folder := tmp_path / "Häuser [1]").mkdir()
    shutil.copyfile(SAMPLES / "house.ifc", model := folder / "house.ifc")
    sheet = {"mass_flow_g_s": "7", "flue_gas_c": "300", "draught_min_pa": "12"}
    with (
        served("--lang", language, FLUECHECK_DATA=tmp_path / "own") as (_, address),
        watched(browser, address, ".begin") as page,
    ):
        page.fill(".begin form input", str(tmp_path)), page.press(".begin form input", "Enter")
        page.click(".listing >> text=Häuser")
        page.check(".listing input")
        page.get_by_role("button", name=opening, exact=True).click()
        page.wait_for_selector("[data-drawn=true]")
        pane(page, 1)
        for name, text in sheet.items():
            enter(page, f"appliance.nominal.{name}", text)
        pane(page, 0)
        answer_by_clicks(page)
        verdict_is(page, "pass")
        pane(page, 3)
        downloaded(page, "[data-kind=handover] button")

        page.click("header .start")
        model.write_bytes(model.read_bytes().replace(b"'Living room'", b"'Lounge'"))
        page.click(".project")
        page.wait_for_selector(".notice.info")
        pane(page, 3)
        page.wait_for_selector("[data-kind=handover] .outdated")
        names = zipfile.ZipFile(downloaded(page, "[data-kind=handover] button")).namelist()
    assert {"Wood-stove-r1.pdf", "Wood-stove-r2.pdf"} < set(names)
