"""No command destroys a file."""

import os
import shutil
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
from pypdf import PdfWriter

from bim_plugin.hosts import pack
from tests.cli import run
from tests.helpers import ROOT, SAMPLES

pytestmark = pytest.mark.usefixtures("shared_work")

STOVE = SAMPLES / "cases" / "wood-stove.toml"
WALL = SAMPLES / "cases" / "wall-protection.toml"
FORMAT_1 = ROOT / "tests" / "fixtures" / "format_1"
GIVEN = "house.ifc", "--with", "more.toml"


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLES / "house.ifc", "house.ifc")
    shutil.copy(SAMPLES / "house.overlay.toml", "more.toml")


def symlink(target, name):
    with suppress(OSError):
        Path(name).symlink_to(target)
    if not Path(name).is_symlink():
        pytest.skip("Wine makes no symbolic links, and Windows only with a privilege")


def contents():
    return {str(path): path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def refusal(*command):
    """The message, once it is sure that nothing was touched."""
    before, done = contents(), run(*command)
    assert (done.status, contents()) == (2, before)
    return done.err


@pytest.mark.parametrize("link", [os.link, symlink])
def test_an_input_is_known_under_another_name(link):
    assert run("annotate", *GIVEN, "-o", "own.ifc").status == 0
    link("own.ifc", "twin.ifc")
    assert "input file" in refusal("annotate", "own.ifc", "-o", "twin.ifc")


def test_an_input_is_known_through_a_linked_folder():
    assert run("annotate", *GIVEN, "-o", "own.ifc").status == 0
    os.link("own.ifc", "twin.ifc")
    symlink(".", "here")
    assert "input file" in refusal("annotate", "twin.ifc", "-o", "here/own.ifc")


def test_an_overlay_is_an_input_too():
    shutil.copy("more.toml", "Wood-stove.toml")
    assert "input file" in refusal("extract", "house.ifc", "--with", "Wood-stove.toml", "-o", ".")
    assert "input file" in refusal("annotate", *GIVEN, "-o", "out.ifc", "--bcf", "more.toml")


def test_with_each_no_output_replaces_the_input_of_another_job(in_this_process):
    in_this_process()
    Path("out").mkdir()
    for path in ("a.pdf", "out/a.pdf"):
        shutil.copy(FORMAT_1 / "report.pdf", path)
    before, done = contents(), run("report", "--each", "a.pdf", "out/a.pdf", "-o", "out")
    assert (done.status, "input file" in done.err) == (2, True)
    assert before.items() <= contents().items()


@pytest.mark.parametrize(
    "command",
    [
        ("report", STOVE, "-o"),
        ("size", STOVE, "--svg"),
        ("annotate", SAMPLES / "house.ifc", "-o", "out.ifc", "--bcf"),
        ("addon", "blender", "-o"),
    ],
    ids=lambda command: command[0],
)
def test_a_file_of_another_kind_stays(command):
    assert "another kind" in refusal(*command, "house.ifc")


def test_the_kind_follows_from_the_content():
    shutil.copy("house.ifc", "Wood-stove.toml")
    assert "another kind" in refusal("extract", "house.ifc", "-o", ".")
    Path("notes.ifc").write_text("Call the sweep")
    assert "another kind" in refusal("annotate", "house.ifc", "-o", "notes.ifc")


def test_somebody_elses_file_of_the_same_kind_stays():
    shutil.copy(SAMPLES / "house-ifc2x3.ifc", "other.ifc")
    assert "did not write" in refusal("annotate", "house.ifc", "-o", "other.ifc")
    contract = PdfWriter()
    contract.add_blank_page(100, 100)
    contract.write("contract.pdf")
    assert "did not write" in refusal("report", WALL, "-o", "contract.pdf")


@pytest.mark.parametrize("second", ["out.ifc", "OUT.IFC", "here/out.ifc"])
def test_two_outputs_never_share_a_name(second):
    if "/" in second:
        symlink(".", "here")
    assert "Two outputs" in refusal("annotate", *GIVEN, "-o", "out.ifc", "--bcf", second)


def test_an_output_is_not_the_folder_of_another():
    assert "folder" in refusal("annotate", *GIVEN, "-o", "out", "--bcf", "out/topics.bcf")


def test_folders_devices_and_protected_files_stay():
    Path("folder.pdf").mkdir()
    if hasattr(os, "mkfifo"):
        os.mkfifo("pipe.pdf")
        assert "device" in refusal("report", WALL, "-o", "pipe.pdf")
    shutil.copy(FORMAT_1 / "report.pdf", "locked.pdf")
    Path("locked.pdf").chmod(0o444)
    for name, message in (("folder", "folder"), ("locked", "write-protected")):
        assert message in refusal("report", WALL, "-o", f"{name}.pdf")
    assert "cannot be written" in refusal("report", WALL, "-o", "house.ifc/report.pdf")


@pytest.mark.parametrize(
    "command",
    [
        ("report", WALL, "-o", "out.pdf"),
        ("size", STOVE, "--svg", "out.svg"),
        ("extract", *GIVEN, "-o", "cases"),
        ("annotate", *GIVEN, "-o", "out.ifc", "--bcf", "out.bcf"),
        ("annotate", *GIVEN, "-o", "out.ifc.zip"),
    ],
    ids=lambda command: command[-1],
)
def test_our_own_output_is_replaced_without_a_backup(command):
    assert run(*command).status == 0
    before = contents()
    assert run(*command, "--lang", "de").status == 0
    assert contents().keys() == before.keys()
    assert contents() != before


def test_what_release_1_0_0_wrote_is_replaced():
    shutil.copy(FORMAT_1 / "report.pdf", "out.pdf")
    shutil.copy(FORMAT_1 / "annotated.ifc", "out.ifc")
    assert run("report", WALL, "-o", "out.pdf").status == run("annotate", *GIVEN, "-o", "out.ifc").status == 0
    assert [path.name for path in Path().glob("*.bak")] == ["out.ifc.bak"]


def test_a_symbolic_link_to_our_output_leads_the_new_one_there():
    shutil.copy(FORMAT_1 / "report.pdf", "real.pdf")
    symlink("real.pdf", "link.pdf")
    run("report", WALL, "-o", "link.pdf")
    assert Path("link.pdf").is_symlink()
    assert Path("real.pdf").read_bytes() != (FORMAT_1 / "report.pdf").read_bytes()


def test_each_edit_of_a_case_file_is_kept_as_a_backup():
    case, edits = Path("Wood-stove.toml"), []
    run("extract", *GIVEN, "-o", ".")
    for edit in ("# asked the maker\n", "half a [line"):
        edits.append(case.read_text() + edit)
        case.write_text(edits[-1])
        done = run("extract", *GIVEN, "-o", ".", "--json")
        assert (done.status, done.first["name"], "is kept as" in done.err) == (0, "Wood stove", True)
    assert [Path(f"Wood-stove.toml{name}").read_text() for name in (".bak", ".2.bak")] == edits


def test_a_stamped_report_is_kept_as_a_backup():
    stamped = PdfWriter(FORMAT_1 / "report.pdf", incremental=True)
    stamped.add_metadata({"/Subject": "Approved"})
    stamped.write("out.pdf")
    before = Path("out.pdf").read_bytes()
    assert run("report", WALL, "-o", "out.pdf").status == 0
    assert Path("out.pdf.bak").read_bytes() == before


def test_an_add_on_and_its_macro_are_guarded(monkeypatch):
    monkeypatch.setattr(pack, "_download", lambda *arguments: [])
    monkeypatch.setattr(pack, "_package_files", lambda: [])
    for _ in range(2):
        assert run("addon", "freecad", "-o", "addon.zip").status == 0
    assert sorted(path.name for path in Path().glob("addon*")) == ["addon.FCMacro", "addon.zip"]
    assert zipfile.ZipFile("addon.zip").testzip() is None
    Path("mine.FCMacro").write_text("print('mine')")
    assert "another kind" in refusal("addon", "freecad", "-o", "mine.zip")


def test_a_full_disk_leaves_all_as_it_was(monkeypatch):
    run("annotate", *GIVEN, "-o", "out.ifc")
    room = iter([True, False])

    def sync(handle):
        if not next(room):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    assert "No space" in refusal("annotate", *GIVEN, "--lang", "en", "-o", "out.ifc", "--bcf", "new/out.bcf")


@pytest.mark.skipif(sys.platform != "linux", reason="the system has no /dev/full")
@pytest.mark.parametrize("command", [("check", STOVE), ("check", STOVE, "--json"), ("--version",)], ids=len)
def test_a_full_disk_under_standard_output_is_status_2(command):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "bim_plugin", *command], stdout=full, stderr=subprocess.PIPE, cwd=ROOT
        )
    assert (done.returncode, done.stderr) == (2, b"The output cannot be written: No space left on device.\n")


def test_a_reader_that_has_left_is_no_verdict():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "bim_plugin", "check", STOVE], stdout=writing, cwd=ROOT)
    os.close(writing)
    assert done.returncode == 141
