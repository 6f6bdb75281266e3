"""What protects a host, with no host."""

import shutil
import sys

import pytest

from bim_plugin.hosts import guards
from bim_plugin.hosts.session import Session
from bim_plugin.stores.open_model import ChosenFile
from shared_core import InputError
from tests.helpers import SAMPLES


@pytest.mark.parametrize("name", ["python.exe", f"python3.{sys.version_info.minor}"])
def test_a_host_that_names_itself_has_its_python_beside_it(tmp_path, monkeypatch, name):
    (tmp_path / name).touch()
    monkeypatch.setattr(sys, "executable", str(tmp_path / "FreeCAD"))
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path / "elsewhere"))
    assert guards.python.__wrapped__() == tmp_path / name


def test_a_handover_opens_no_file_of_its_folder_untried(tmp_path, monkeypatch):
    def crash(path, python):
        tried.append((path.name, python))
        raise InputError

    model, tried = ChosenFile(SAMPLES / "house.ifc", sys.executable), []
    shutil.copy(SAMPLES / "house.ifc", tmp_path / "foreign.ifc")
    monkeypatch.setattr("bim_plugin.ifc.model.opening.require_survivable", crash)
    Session("en").export(model, "handover", tmp_path)
    assert tried == [("foreign.ifc", sys.executable)]


def test_the_open_model_is_known_under_another_name(tmp_path):
    building = ChosenFile(SAMPLES / "house.ifc").building()
    guards.require_closed_target(building, tmp_path)
    (tmp_path / "house.ifc").symlink_to(SAMPLES / "house.ifc")
    with pytest.raises(InputError, match="is open here"):
        guards.require_closed_target(building, tmp_path)


def test_an_unsaved_model_is_named_by_no_path():
    assert guards.unsaved("../My house: 1").name == "___My house_ 1.ifc"
