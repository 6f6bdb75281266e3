"""An issued revision is never written again."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from bim_plugin.handover import folder as handing
from bim_plugin.ifc.model.building import open_building
from shared_core import read_overlays
from tests.bim_plugin.handover.test_handover import links, visit
from tests.cli import run
from tests.helpers import SAMPLES

pytestmark = pytest.mark.usefixtures("shared_work")

HOUSE, OVERLAY = SAMPLES / "house.ifc", SAMPLES / "house.overlay.toml"
R1 = "Wood-stove-r1.pdf"


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    assert run("handover", HOUSE, "--with", OVERLAY, "-o", folder).status == 0
    return folder


@pytest.fixture(autouse=True)
def out(issued, tmp_path, monkeypatch):
    """A first handover in `out`. Later reports are cheap, and no two are alike."""
    monkeypatch.chdir(tmp_path)
    serials = iter(range(99))
    monkeypatch.setattr(handing, "report_pdf", lambda *_, **__: b"%%PDF %d" % next(serials))
    Path("higher.toml").write_text("[site]\naltitude_m = 500\n")
    return Path(shutil.copytree(issued, "out"))


def documents(folder="out"):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*-r*")}


def again(*more, model=HOUSE, status=0):
    """The names of the new documents, once it is sure that the old ones are as they were."""
    before = documents()
    done = run("handover", model, "--with", OVERLAY, *more, "-o", "out")
    assert done.status == status, done.err
    assert before.items() <= documents().items()
    return sorted(documents().keys() - before.keys())


def test_an_unchanged_case_adds_nothing(out):
    assert again() == again(model=out / "house.ifc") == []
    assert len(list(out.iterdir())) == 4


def test_another_language_is_another_revision():
    assert again("--lang", "de") == ["Wood-stove-r2.pdf", "Wood-stove-r2.toml"]


def test_the_folders_own_model_takes_an_inspection(out):
    before = documents()
    done = run("handover", out / "house.ifc", "--with", visit(Path("visit.toml"), 300), "-o", out)
    assert (done.err, before.items() <= documents().items()) == ("", True)
    assert sorted(revision for revision, _ in links(out / "house.ifc").values()) == ["1", "1", "2", "2", "2"]
    assert not list(out.glob("*.bak"))


def test_an_export_that_lies_in_the_folder_is_not_the_folders_own(out):
    shutil.copy(HOUSE, out / "new.ifc")
    assert again(model=out / "new.ifc", status=2) == []
    (out / "house.ifc").unlink()
    (out / "house.ifc").symlink_to(Path(shutil.copy(HOUSE, "house.ifc")).resolve())
    assert again(model="house.ifc", status=2) == []
    assert (out / "new.ifc").read_bytes() == Path("house.ifc").read_bytes() == HOUSE.read_bytes()


def test_a_renamed_export_continues_the_revisions(out):
    assert again("--with", "higher.toml", model=shutil.copy(HOUSE, "week 2.ifc"))[0] == "Wood-stove-r2.pdf"
    assert set(links(out / "week 2.ifc")) == set(documents())


@pytest.mark.parametrize("name", [R1, R1.upper()])
def test_a_document_that_no_model_links_keeps_its_number(out, name):
    (out / "house.ifc").unlink()
    (out / "Wood-stove-r1.toml").unlink()
    (out / R1).rename(out / name)
    assert again() == ["Wood-stove-r2.pdf", "Wood-stove-r2.toml"]


def test_a_stamped_report_stays_and_a_new_revision_follows(out):
    (out / R1).write_bytes((out / R1).read_bytes() + b"% stamped\n")
    assert again() == ["Wood-stove-r2.pdf", "Wood-stove-r2.toml"]
    assert R1 not in links(out / "house.ifc")


def test_the_number_of_a_deleted_revision_is_not_used_again(out):
    for name in documents():
        (out / name).unlink()
    assert again() == ["Wood-stove-r2.pdf", "Wood-stove-r2.toml"]


def test_two_histories_meet_without_loss(out):
    run("handover", HOUSE, "--with", OVERLAY, "--with", "higher.toml", "-o", "other")
    again(model="other/house.ifc")
    assert set(documents("other").values()) < set(documents().values())
    assert set(links(out / "house.ifc")) == set(documents())


def test_no_other_command_rewrites_a_revision(out):
    before, done = documents(), run("report", SAMPLES / "cases" / "wood-stove.toml", "-o", out / R1)
    assert (done.status, "issued revision" in done.err, documents()) == (2, True, before)


def test_two_runs_at_once_get_a_revision_each(out):
    Path("highest.toml").write_text("[site]\naltitude_m = 600\n")
    runs = [
        (open_building([HOUSE]), read_overlays(OVERLAY) + read_overlays(name), out, "en")
        for name in ("higher.toml", "highest.toml")
    ]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda arguments: handing.handover(*arguments), runs))
    assert sorted(revision for revision, _ in links(out / "house.ifc").values()) == list("112233")


@pytest.mark.parametrize(("verdict", "added"), [("pass", 0), ("fail", 2)])
def test_a_folder_of_release_1_0_0_gets_a_revision_only_if_the_verdict_differs(out, verdict, added):
    """That release wrote no seal, and the verdict only into the results."""
    file = ifcopenshell.open(str(out / "house.ifc"))
    for information in file.by_type("IfcDocumentInformation"):
        information.IntendedUse = None
    for entry in file.by_type("IfcPropertySingleValue"):
        if entry.Name == "Verdict":
            entry.NominalValue = file.createIfcLabel(verdict)
    file.write(str(out / "house.ifc"))
    before = (out / "house.ifc").read_bytes()
    assert len(again(model=out / "house.ifc")) == added
    assert (out / "house.ifc.bak").read_bytes() == before
    chimney = ifcopenshell.open(str(out / "house.ifc"))
    assert get_pset(chimney.by_type("IfcSpaceHeater")[0], "FlueCheck_Result", "Verdict") == "pass"
