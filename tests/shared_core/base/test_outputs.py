import subprocess
import sys
from pathlib import Path

import pytest

from shared_core import InputError
from shared_core.base.outputs import Outputs
from tests.helpers import ROOT


def write(folder, text, *names):
    outputs = Outputs()
    for name in names:
        outputs.add(folder / name, text.encode(), "case")
    outputs.write()


def first_lines(folder):
    return {path.name: path.read_text().partition("\n")[0] for path in folder.iterdir()}


def test_a_file_that_cannot_be_replaced_takes_the_others_back(tmp_path, monkeypatch):
    """As on Windows, where a viewer holds the file that it shows."""
    write(tmp_path, "# old", "a.toml", "c.toml")
    (tmp_path / "edited.toml").write_text("# mine")
    before, replace = first_lines(tmp_path), Path.replace

    def held(draft, target):
        if target.name == "c.toml":
            raise PermissionError(13, "Permission denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    with pytest.raises(InputError, match=r"c\.toml: .*Permission denied"):
        write(tmp_path, "# new", "a.toml", "b.toml", "edited.toml", "c.toml")
    assert first_lines(tmp_path) == before


def test_a_crash_leaves_whole_files_and_the_next_run_tidies_up(tmp_path):
    write(tmp_path, "# old", "a.toml")
    script = (
        "import os, sys; from pathlib import Path; from shared_core.base.outputs import Outputs\n"
        "os.fsync = lambda handle: os._exit(9)\n"
        "outputs = Outputs(); outputs.add(Path(sys.argv[1]), b'# new', 'case'); outputs.write()"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "a.toml"], cwd=ROOT).returncode == 9
    assert (len(first_lines(tmp_path)), first_lines(tmp_path)["a.toml"]) == (2, "# old")
    write(tmp_path, "# again", "a.toml")
    assert first_lines(tmp_path) == {"a.toml": "# again"}


def test_what_appears_during_the_work_is_not_replaced(tmp_path):
    outputs = Outputs()
    outputs.issue(tmp_path / "a-r1.pdf", b"%PDF")
    (tmp_path / "a-r1.pdf").write_text("first")
    with pytest.raises(InputError, match="issued"):
        outputs.write()
    assert first_lines(tmp_path) == {"a-r1.pdf": "first"}


def test_an_empty_file_and_a_long_name_are_no_obstacle_and_permissions_stay(tmp_path):
    (path := tmp_path / ("n" * 250)).touch(0o600)
    mode = path.stat().st_mode
    write(tmp_path, "# new", path.name)
    assert (first_lines(tmp_path), path.stat().st_mode) == ({path.name: "# new"}, mode)
