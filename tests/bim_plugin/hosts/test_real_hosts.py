"""The packed add-ons, installed in the real hosts. `.ci/hosts` sets these up."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.cli import run
from tests.helpers import SAMPLES

HERE = Path(__file__).parent
FREECAD_SETTINGS = """<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def require(present, reason):
    if not present:
        (pytest.fail if os.environ.get("FLUECHECK_REQUIRE_HOSTS") else pytest.skip)(reason)


def packed(host, factory):
    archive = factory.mktemp(host) / f"{host}.zip"
    done = run("addon", host, "-o", archive)
    assert done.status == 0, done.err
    return archive


def in_host(command, home, **variables):
    ours = ("PYTHON", "XDG_", "SDL_", "FLUECHECK_")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    environment |= {"HOME": str(home), "LC_ALL": "C.UTF-8", **{n: str(v) for n, v in variables.items()}}
    return subprocess.run(
        command,
        cwd=home,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=400,
    )


def in_freecad(program, home, *scripts, **variables):
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x860x24"]
    # FreeCAD takes its Python from the PATH, where ours must not come first.
    return in_host(
        [*screen, shutil.which(program), *scripts], home, PATH=os.defpath, FREECAD_USER_HOME=home, **variables
    )


def with_houses(folder, *sources):
    for source in sources:
        (folder / source).mkdir()
        shutil.copy(SAMPLES / "house.ifc", folder / source)
    return [folder / source for source in sources]


def assert_outputs_pass(folder):
    assert (folder / "house.ifc").read_bytes() == (SAMPLES / "house.ifc").read_bytes()
    models = list((folder / "handover").glob("*.ifc"))
    assert len(models) == (2 if folder.name == "native_document" else 1)
    for files in ([folder / "report.pdf"], [folder / "job.toml"], models):
        assert run("check", *files).status == 0, files


def named(variable):
    """Several hosts are separated as in PATH."""
    return os.environ.get(variable, "").split(os.pathsep)


@pytest.fixture(scope="module")
def blender_addon(tmp_path_factory):
    present = os.environ.get("FLUECHECK_BLENDER_PYTHON")
    require(present, "Blender is absent: set FLUECHECK_BLENDER_PYTHON to a Python with bpy")
    return packed("blender", tmp_path_factory)


@pytest.fixture(scope="module")
def freecad_addon(tmp_path_factory):
    present = os.environ.get("FLUECHECK_FREECAD") and shutil.which("xvfb-run")
    require(present, "FreeCAD is absent: install xvfb, and set FLUECHECK_FREECAD to its program")
    return packed("freecad", tmp_path_factory)


@pytest.mark.parametrize("python", named("FLUECHECK_BLENDER_PYTHON"))
def test_blender_goes_from_a_question_to_a_handover(blender_addon, tmp_path, python):
    folders = with_houses(tmp_path, "file", "bonsai")
    done = in_host([python, HERE / "in_blender.py", blender_addon, tmp_path], tmp_path)
    assert "ALL DONE" in done.stdout, done.stdout[-2000:] + done.stderr[-3000:]
    for folder in folders:
        assert run("check", folder / "annotated.ifc").status == 0
        assert_outputs_pass(folder)
    assert run("check", tmp_path / "bonsai/low.toml").status != 0


@pytest.mark.parametrize("program", named("FLUECHECK_FREECAD"))
def test_freecad_goes_from_a_question_to_a_handover(freecad_addon, tmp_path, program):
    (tmp_path / "user.cfg").write_text(FREECAD_SETTINGS)
    (tmp_path / "leave.FCMacro").write_text("import os; os._exit(0)")
    done = in_freecad(program, tmp_path, freecad_addon.with_suffix(".FCMacro"), tmp_path / "leave.FCMacro")
    assert list(tmp_path.rglob("Mod/FlueCheck/package.xml")), done.stdout + done.stderr

    folders = with_houses(tmp_path, "file", "document", "native_project", "native_document")
    done = in_freecad(program, tmp_path, HERE / "in_freecad.py", FOLDER=tmp_path)
    outcome = (tmp_path / "outcome.txt").read_text() if (tmp_path / "outcome.txt").exists() else ""
    assert outcome.startswith("ALL DONE"), outcome + done.stderr[-2000:]
    assert "resizeDocks" not in done.stdout + done.stderr
    for folder in folders[: 2 if outcome == "ALL DONE 0" else None]:
        assert_outputs_pass(folder)
