"""What the workflow runs, as far as it goes without Android: the copied sources and the adb script."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from mobile.self_test import Step, log_lines
from shared_core.text import Message
from tests.helpers import ROOT
from tests.mobile.android.test_build import SPEC

pytestmark = pytest.mark.skipif(
    sys.platform == "win32" or not shutil.which("make"), reason="An APK is built with make and bash"
)

TITLE = Message("app.self_test.report")
PASSED, FAILED = log_lines([Step(TITLE)]), log_lines([Step(TITLE, "ImportError: dlopen failed")])
ADB = """#!/bin/sh
echo "$*" >>calls
case "$*" in
    "logcat -v"*) cat device-log ;;
    "shell pidof"*) test -e alive ;;
esac
"""


def emulate(folder, lines, alive=True, patience_s=30):
    (folder / "adb").write_text(ADB)
    (folder / "adb").chmod(0o755)
    (folder / "device-log").write_text("".join(f"01-02 10:00:00.000 7 8 I python  : {x}\n" for x in lines))
    if alive:
        (folder / "alive").touch()
    environment = {
        "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}",
        "SELF_TEST_PATIENCE_S": str(patience_s),
        "SELF_TEST_PAUSE_S": "0.1",
    }
    command = ["bash", ROOT / ".ci" / "emulator", "app.apk", "out"]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=60)


def test_the_script_starts_the_package_of_the_spec_and_reads_the_outcome(tmp_path):
    done = emulate(tmp_path, PASSED)
    assert done.returncode == 0 and PASSED[-1] in done.stdout
    package = f"{SPEC['app']['package.domain']}.{SPEC['app']['package.name']}"
    start = f"shell am start -W -n {package}/org.kivy.android.PythonActivity --ez self_test true"
    assert start in (tmp_path / "calls").read_text().splitlines()


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        (FAILED, {}, "The self-test failed"),
        (["Traceback"], {"alive": False}, "The app ended during"),
        (PASSED, {"alive": False}, "The app ended"),
        ([], {"patience_s": 1}, "no outcome"),
    ],
)
def test_the_script_fails_on_anything_but_a_pass(tmp_path, lines, options, cause):
    done = emulate(tmp_path, lines, **options)
    assert done.returncode == 1 and cause in done.stderr
    assert (tmp_path / "out" / "screen.png").exists()


def test_the_workflow_overrides_only_settings_that_the_spec_has():
    """Buildozer ignores any other without a word."""
    workflow = (ROOT / ".github" / "workflows" / "android.yml").read_text(encoding="utf-8")
    overridden = set(re.findall(r"\b((?:APP|BUILDOZER)_\w+):", workflow))
    settings = {f"{name}_{key}".upper().replace(".", "_") for name in SPEC.sections() for key in SPEC[name]}
    assert "APP_ANDROID_ARCHS" in overridden and overridden <= settings


def test_the_self_test_passes_on_what_the_apk_carries(tmp_path):
    """That is byte code without docstrings and asserts, and no checkout beside it."""
    for name in ("mobile", "shared_core", "sample_models"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    subprocess.run(["make", "--silent", "-f", ROOT / "Makefile", "apk-sources"], cwd=tmp_path, check=True)
    app = tmp_path / "build" / "android"
    subprocess.run([sys.executable, "-OO", "-m", "compileall", "-b", "-q", app], check=True)
    kept = {"pyc", *SPEC["app"]["source.include_exts"].split(",")} - {"py"}
    for path in [path for path in app.rglob("*.*") if path.suffix[1:] not in kept]:
        path.unlink()
    code = (
        "from pathlib import Path; from mobile.self_test import *;"
        "print(sample_file('wood-stove'), *log_lines(run_self_test(Path('data'))), sep='\\n')"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=app, capture_output=True, text=True, check=True)
    lines = done.stdout.splitlines()
    assert (lines[0], lines[-1]) == (str(app / "mobile" / "samples" / "wood-stove.toml"), PASSED[-1]), lines
