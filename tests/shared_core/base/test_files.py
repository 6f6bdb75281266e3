"""Locks, files that are held for a moment, and drives without file ids."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from shared_core import InputError
from shared_core.base import files
from shared_core.base.outputs import Outputs
from tests.helpers import ROOT
from tests.windows import held, only_on_windows


def write_output(path, content, inputs=()):
    outputs = Outputs(inputs)
    outputs.add(path, content, "case")
    outputs.write()


def test_a_lock_that_a_power_cut_left_is_taken_over(tmp_path, monkeypatch):
    (tmp_path / ".fluecheck-lock").touch()
    monkeypatch.setattr("time.sleep", lambda seconds: pytest.fail("It waits for nobody"))
    with files.locked(tmp_path) as holds:
        assert holds


def test_a_lock_ends_with_its_process(tmp_path, monkeypatch):
    script = (
        "import sys; from pathlib import Path; from shared_core.base.files import locked\n"
        "with locked(Path(sys.argv[1])) as holds: print(holds, flush=True); sys.stdin.read()"
    )
    command = [sys.executable, "-c", script, tmp_path / "Küche Ω"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=ROOT) as process:
        assert process.stdout.readline().strip() == b"True"
        process.kill()
    with files.locked(tmp_path / "Küche Ω") as holds:
        assert holds
    assert list((tmp_path / "Küche Ω").iterdir()) == []


def test_under_the_lock_no_change_is_lost(tmp_path):
    (counter := tmp_path / "counter").write_text("0")

    def count(_):
        with files.locked(tmp_path):
            files.write_bytes(counter, b"%d" % (int(counter.read_text()) + 1))

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(count, range(60)))
    assert counter.read_text() == "60"


@pytest.mark.parametrize("write", [files.write_bytes, write_output])
def test_a_file_that_is_held_for_a_moment_is_replaced(tmp_path, monkeypatch, write):
    write(path := tmp_path / "a.toml", b"# old")
    with held(path, monkeypatch, readable=True) as release:
        monkeypatch.setattr("time.sleep", lambda seconds: release())
        write(path, b"# new")
    assert (path.read_bytes()[:5], list(tmp_path.iterdir())) == (b"# new", [path])


@pytest.mark.parametrize("write", [files.write_bytes, write_output])
def test_a_file_that_stays_held_is_refused(tmp_path, monkeypatch, write):
    write(path := tmp_path / "a.toml", b"# old")
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    with held(path, monkeypatch, readable=True), pytest.raises(InputError, match="cannot be written"):
        write(path, b"# new")
    assert path.read_bytes()[:5] == b"# old"


def test_a_file_that_is_held_for_a_moment_is_removed(tmp_path, monkeypatch):
    (path := tmp_path / "a.toml").touch()
    with held(path, monkeypatch) as release:
        monkeypatch.setattr("time.sleep", lambda seconds: release())
        files.remove_file(path)
    assert not path.exists()


@pytest.mark.parametrize("file_id", [0, 7])
def test_a_drive_without_file_ids_or_hard_links(tmp_path, monkeypatch, file_id):
    stat = Path.stat

    def without_id(path, **options):
        status = stat(path, **options)
        return os.stat_result((status[0], file_id, *status[2:]), {"st_mtime_ns": status.st_mtime_ns})

    def link(*paths):
        raise OSError(22, "Incorrect function")

    (given := tmp_path / "given.toml").write_text("# given")
    monkeypatch.setattr(Path, "stat", without_id)
    monkeypatch.setattr(os, "link", link)
    for content in (b"# old", b"# new"):
        write_output(tmp_path / "out.toml", content, [given])
    assert (tmp_path / "out.toml").read_bytes()[:5] == b"# new"
    with pytest.raises(InputError, match="input file"):
        write_output(tmp_path / ".." / tmp_path.name / "given.toml", b"# new", [given])


@only_on_windows
def test_the_drives_are_listed(tmp_path):
    assert Path(tmp_path.anchor) in files.drives()
