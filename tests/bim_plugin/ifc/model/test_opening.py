import sys
import zipfile

import pytest

from bim_plugin.ifc.model.opening import open_model
from shared_core import InputError
from tests.cli import run
from tests.helpers import SAMPLES

HOUSE = SAMPLES / "house.ifc"


@pytest.mark.parametrize(
    ("name", "old", "spellings", "schema"),
    [
        ("house", "IFC4", ["IFC4_ADD2", "IFC4_ADD2_TC1", "Ifc4", "IFC4ADD1", " IFC4 ", "IFC4.0"], "IFC4"),
        ("house-ifc2x3", "IFC2X3", ["IFC2X3_TC1", "IFC2x3", "IFC2X3_FINAL"], "IFC2X3"),
        ("house-ifc4x3", "IFC4X3_ADD2", ["IFC4X3", "IFC4X3_RC4", "ifc4x3_add2", "IFC4.3"], "IFC4X3"),
    ],
)
def test_a_schema_however_it_is_spelt(tmp_path, name, old, spellings, schema):
    text = (SAMPLES / f"{name}.ifc").read_text()
    for spelling in spellings:
        header = f"/* FILE_SCHEMA(('IFC9')) */\nFILE_SCHEMA(('{spelling}'))"
        (tmp_path / "a.ifc").write_text(text.replace(f"FILE_SCHEMA(('{old}'))", header))
        file = open_model(tmp_path / "a.ifc")
        assert (file.schema, len(list(file))) == (schema, text.count("\n#"))


@pytest.mark.parametrize("name", ["house.ifc.zip", "House.zip"])
def test_a_packed_model_is_read_and_written_packed(tmp_path, name):
    with zipfile.ZipFile(tmp_path / name, "w") as archive:
        archive.write(HOUSE, "house.ifc")
    (tmp_path / "out").mkdir()
    run("annotate", tmp_path / name, "--with", SAMPLES / "house.overlay.toml", "-o", tmp_path / "out")
    assert zipfile.is_zipfile(tmp_path / "out" / name)
    assert run("check", tmp_path / "out" / name).status == 0


@pytest.mark.parametrize(("remark", "end"), [(" changed by Zoë", "\n"), ("\0", "\r\n")])
def test_a_remark_after_a_line_costs_no_instance(tmp_path, remark, end):
    text = HOUSE.read_text().replace("'Wood stove'", "'Stove (old); see #1=2'")
    head, start, tail = text.rpartition("\n#")
    (tmp_path / "a.ifc").write_bytes((head + remark + start + tail).replace("\n", end).encode())
    file = open_model(tmp_path / "a.ifc")
    assert len(list(file)) == text.count("\n#")
    assert file.by_type("IfcSpaceHeater")[0].Name == "Stove (old); see #1=2"


def test_a_sound_file_survives_its_trial():
    assert open_model(HOUSE, sys.executable).schema == "IFC4"


def test_a_file_that_crashes_the_parser_is_refused_and_this_process_lives(tmp_path, monkeypatch):
    (tmp_path / "ifcopenshell.py").write_text("import os\ndef open(*_, **__):\n    os._exit(139)\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match=r"house\.ifc: Reading this file crashes"):
        open_model(HOUSE, sys.executable)


def test_a_python_that_does_not_run_is_not_blamed_on_the_file(tmp_path):
    with pytest.raises(InputError, match="could not be tried"):
        open_model(HOUSE, tmp_path / "python")
