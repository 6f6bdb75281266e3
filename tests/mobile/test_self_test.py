"""The self-test: that it passes, that it notices a broken package, and how it is started."""

import os
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

from mobile import main, self_test
from mobile.jobs.exchange import read_jobs
from mobile.jobs.store import Store
from mobile.self_test import has_passed, log_lines, run_self_test
from tests.helpers import ROOT, SAMPLES
from tests.mobile.driver import STOVE


def faults(steps):
    return {step.title.key.rpartition(".")[2]: step.cause("en") for step in steps if step.fault}


def launch(tmp_path, code, *arguments):
    environment = {
        "SDL_VIDEODRIVER": "offscreen",
        "FLUECHECK_DATA": str(tmp_path / "data"),
        "TMPDIR": str(tmp_path),
    }
    return subprocess.run(
        [sys.executable, "-c", f"import sys; from mobile import main; {code}", *arguments],
        cwd=ROOT,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )


def test_it_names_every_sample_case():
    cases = (SAMPLES / "cases").glob("*.toml")
    assert set(self_test.SAMPLES) == {path.stem for path in cases if ".overlay" not in path.name}


def test_it_passes_and_leaves_the_jobs_alone(tmp_path):
    store = Store(tmp_path)
    store.add(read_jobs(STOVE).jobs)
    store.close()
    before = store.path.read_bytes()
    steps = run_self_test(tmp_path)
    assert faults(steps) == {} and has_passed(steps)
    assert log_lines(steps)[-1] == "fluecheck self-test: PASSED"
    assert list(tmp_path.iterdir()) == [store.path] and store.path.read_bytes() == before


def test_a_library_that_does_not_load_fails_only_its_step(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "shared_core.report.pdf", None)
    steps = run_self_test(tmp_path)
    assert list(faults(steps)) == ["report"] and "ModuleNotFoundError" in faults(steps)["report"]
    assert log_lines(steps)[-1] == "fluecheck self-test: FAILED"


def test_a_calculation_that_passes_everything_is_noticed(tmp_path, monkeypatch):
    sound = self_test.check(self_test.read_cases(STOVE)[0])
    monkeypatch.setattr(self_test, "check", lambda _: sound)
    assert faults(run_self_test(tmp_path)) == {"windy": "The verdict is: Pass"}


def test_a_database_that_forgets_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setattr(Store, "add", lambda *_: [1])
    assert faults(run_self_test(tmp_path)) == {"database": "What was read is not what was written."}


def test_a_folder_that_cannot_be_written_is_logged_in_ascii(tmp_path):
    (blocked := tmp_path / "Aufträge").touch()
    steps = run_self_test(blocked)
    assert list(faults(steps)) == ["report", "database"]
    assert all(line.isascii() and line.startswith(self_test.LOG_PREFIX) for line in log_lines(steps))


@pytest.mark.parametrize(
    ("language", "broken", "shown"),
    [("en", False, "Self-test passed"), ("de", True, "Selbsttest nicht bestanden")],
)
def test_a_dialog_shows_the_outcome(start, tmp_path, monkeypatch, language, broken, shown):
    from mobile.screens.self_test import show_self_test

    if broken:
        monkeypatch.setitem(sys.modules, "shared_core.report.pdf", None)
    app, outcomes = start(language=language), []
    show_self_test(app.shell, tmp_path / "data", outcomes.append)
    assert len(app.shell.dialogs) == 1 and not outcomes
    deadline = time.monotonic() + 60
    while not outcomes and time.monotonic() < deadline:
        app.frames()
        time.sleep(0.01)
    app.settle()
    assert outcomes == [not broken] and app.shows(shown) and app.shows("ModuleNotFoundError") == broken
    app.tap("OK")
    assert not app.shell.dialogs and app.app.store.jobs() == []


@pytest.mark.parametrize(("extras", "asked"), [({"self_test": True}, True), ({}, False)])
def test_android_asks_for_it_with_an_extra(monkeypatch, extras, asked):
    activity = SimpleNamespace(getIntent=lambda: SimpleNamespace(getBooleanExtra=extras.get))
    classes = {"org.kivy.android.PythonActivity": SimpleNamespace(mActivity=activity)}
    monkeypatch.setitem(sys.modules, "jnius", SimpleNamespace(autoclass=classes.get))
    monkeypatch.setattr("kivy.utils.platform", "android")
    assert main._android_asks_for_self_test() is asked


def test_a_failed_self_test_ends_with_status_1(tmp_path):
    done = launch(tmp_path, "sys.modules['fpdf'] = None; main.main()", "--self-test")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, "fluecheck self-test: FAILED")


@pytest.mark.parametrize(
    ("fault", "status", "logged"),
    [
        ("pass", 0, "fluecheck self-test: PASSED"),
        ("sys.modules['mobile.app'] = None", 1, "ModuleNotFoundError"),
        ("sys.modules['kivy'] = None", 2, "needs Kivy"),
    ],
)
def test_without_a_console_all_goes_to_a_file(tmp_path, fault, status, logged):
    # On Windows the message box would wait for a tap.
    code = f"sys.stdout = sys.stderr = None; main._point_to = print; {fault}; main.main_without_console()"
    done = launch(tmp_path, code, "--self-test")
    log = tmp_path / main.LOG_NAME
    text = log.read_text(encoding="utf-8")
    assert done.returncode == status and logged in text
    assert text.endswith(f"{log}\n") == bool(status)
