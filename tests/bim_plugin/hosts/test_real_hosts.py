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
    own = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("PYTHON", "XDG_", "SDL_", "FLUECHECK_"))
    }
    environment = own | {"HOME": str(home), "LC_ALL": "C.UTF-8", **{n: str(v) for n, v in variables.items()}}
    return subprocess.run(
        command,
        cwd=home,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=400,
    )


def in_freecad(home, *scripts, **variables):
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x860x24"]
    command = [*screen, shutil.which(os.environ["FLUECHECK_FREECAD"]), *scripts]
    # FreeCAD takes its Python from the PATH, where ours must not come first.
    return in_host(command, home, PATH=os.defpath, **variables)


def assert_exports_pass(folder):
    models = list((folder / "handover").glob("*.ifc"))
    for file in (folder / "report.pdf", folder / "job.toml", *models):
        assert run("check", file).status == 0, file
    assert len(models) == 1


@pytest.fixture(scope="module")
def blender_addon(tmp_path_factory):
    require(
        os.environ.get("FLUECHECK_BLENDER_PYTHON"),
        "Blender is absent: set FLUECHECK_BLENDER_PYTHON to a Python with bpy",
    )
    return packed("blender", tmp_path_factory)


@pytest.fixture(scope="module")
def freecad_home(tmp_path_factory):
    present = os.environ.get("FLUECHECK_FREECAD") and shutil.which("xvfb-run")
    require(present, "FreeCAD is absent: install xvfb, and set FLUECHECK_FREECAD to its program")
    archive = packed("freecad", tmp_path_factory)
    home = archive.parent
    (home / ".config/FreeCAD").mkdir(parents=True)
    (home / ".config/FreeCAD/user.cfg").write_text(FREECAD_SETTINGS)
    (home / "leave.FCMacro").write_text("import os; os._exit(0)")
    done = in_freecad(home, archive.with_suffix(".FCMacro"), home / "leave.FCMacro")
    assert list(home.rglob("Mod/FlueCheck/package.xml")), done.stdout + done.stderr
    return home


@pytest.mark.parametrize("source", ["file", "bonsai"])
def test_blender_goes_from_the_house_to_an_annotated_model_and_a_report(blender_addon, tmp_path, source):
    model = Path(shutil.copy(SAMPLES / "house.ifc", tmp_path))
    done = in_host(
        [
            os.environ["FLUECHECK_BLENDER_PYTHON"],
            HERE / "in_blender.py",
            blender_addon,
            model,
            tmp_path,
            source,
        ],
        tmp_path,
    )
    assert "ALL DONE" in done.stdout, done.stdout[-2000:] + done.stderr[-3000:]
    assert model.read_bytes() == (SAMPLES / "house.ifc").read_bytes()
    assert run("check", tmp_path / "annotated.ifc").status == 0
    assert_exports_pass(tmp_path)


@pytest.mark.parametrize("source", ["file", "document"])
def test_freecad_goes_from_the_house_to_an_annotated_model_and_a_report(freecad_home, tmp_path, source):
    model = Path(shutil.copy(SAMPLES / "house.ifc", tmp_path))
    done = in_freecad(freecad_home, HERE / "in_freecad.py", FOLDER=tmp_path, MODEL=model, SOURCE=source)
    outcome = tmp_path / "outcome.txt"
    assert outcome.exists() and outcome.read_text() == "ALL DONE", (
        outcome.read_text() if outcome.exists() else ""
    ) + done.stderr[-2000:]
    assert_exports_pass(tmp_path)
