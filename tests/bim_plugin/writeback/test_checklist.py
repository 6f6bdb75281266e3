"""The checklist in the annotated model and in BCF."""

import zipfile

import ifcopenshell
import ifcopenshell.util.element

from tests.cli import run
from tests.helpers import SAMPLES


def test_the_model_holds_each_item_and_a_failed_one_is_a_topic(tmp_path):
    (tmp_path / "room.toml").write_text('site.rules = "de"\nroom.extractor = "unguarded"\n')
    overlays = ("--with", SAMPLES / "house.overlay.toml", "--with", tmp_path / "room.toml")
    outputs = ("-o", tmp_path / "out.ifc", "--bcf", tmp_path / "out.bcf")
    assert run("annotate", SAMPLES / "house.ifc", *overlays, *outputs).status == 1
    file = ifcopenshell.open(tmp_path / "out.ifc")
    found = ifcopenshell.util.element.get_pset(file.by_type("IfcChimney")[0], "FlueCheck_Result")
    assert (found["checklist.extractors"], found["checklist.hearth"], found["Complete"]) == (
        "fail",
        "not_checked",
        False,
    )
    assert found["ItemsChecked"].endswith("of 14 items checked")
    assert (found["designation.soot_fire.found"], found["designation.soot_fire.needed"]) == ("G", "G")
    with zipfile.ZipFile(tmp_path / "out.bcf") as topics:
        (markup,) = (topics.read(name).decode() for name in topics.namelist() if name.endswith("markup.bcf"))
    assert "Hoods and fans" in markup and "window switch" in markup
    again = run("check", tmp_path / "out.ifc", "--json").first
    assert (again["verdict"], again["case"]["room"]["extractor"]) == ("fail", "unguarded")
