"""The archives, with pip replaced by a stand-in that notes what it is asked for."""

import subprocess
import tomllib
import zipfile
from pathlib import Path

import pytest

from bim_plugin.hosts import pack
from tests.cli import run


@pytest.fixture
def asked(monkeypatch):
    found = {}

    def pip(command, **_):
        options = dict(part.split("=", 1) for part in command if part.startswith("--") and "=" in part)
        version, folder = options["--python-version"], Path(options["--dest"])
        found[version] = [*command, *Path(options["--constraint"]).read_text().split()]
        folder.mkdir()
        compiled = f"cp{version.replace('.', '')}-none-linux"
        for name, tag in {"pydantic": "py3-none-any", "pydantic_core": compiled, "numpy": compiled}.items():
            with zipfile.ZipFile(folder / f"{name}-2.1-{tag}.whl", "w") as wheel:
                wheel.writestr(f"{name}/__init__.py", "")
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(pack.subprocess, "run", pip)
    return found


def packed(folder, host, *options):
    assert run("addon", host, "-o", folder / "a.zip", *options).status == 0
    return zipfile.ZipFile(folder / "a.zip")


def test_blender_gets_both_pythons_and_one_release_of_a_pure_library(asked, tmp_path):
    archive = packed(tmp_path, "blender")
    assert "ifcopenshell==0.8.1" in asked["3.11"] and "pydantic==2.1" in asked["3.13"]
    assert not [part for part in asked["3.13"] if part.startswith(("nicegui", "kivy", "typer"))]
    fluecheck_wheel, *others = tomllib.loads(archive.read("blender_manifest.toml").decode())["wheels"]
    assert [Path(name).stem for name in others] == [
        "pydantic-2.1-py3-none-any",
        "pydantic_core-2.1-cp311-none-linux",
        "pydantic_core-2.1-cp313-none-linux",
    ]
    files = zipfile.ZipFile(archive.open(fluecheck_wheel.removeprefix("./"))).namelist()
    assert "bim_plugin/hosts/session.py" in files and not [name for name in files if "/web/" in name]


def test_freecad_gets_what_is_compiled_by_the_python_that_was_named(asked, tmp_path):
    names = packed(tmp_path, "freecad", "--python", "3.13").namelist()
    assert list(asked) == ["3.13"]
    for name in ("libraries/pydantic", "python3.13/libraries/pydantic_core", "python3.13/fallback/numpy"):
        assert f"FlueCheck/{name}/__init__.py" in names


@pytest.mark.parametrize("python", ["3.10", "3.11,", "three"])
def test_another_python_is_refused(asked, tmp_path, python):
    done = run("addon", "blender", "-o", tmp_path / "a.zip", "--python", python)
    assert done.status == 2 and "such as 3.11" in done.err and not asked
