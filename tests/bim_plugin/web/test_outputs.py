"""Whether the outputs that a tab lists match its work."""

import shutil

import pytest

from tests.bim_plugin.jobs import (
    SHEET,
)
from tests.bim_plugin.web.driver import GAS

pytestmark = pytest.mark.usefixtures("shared_work")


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
