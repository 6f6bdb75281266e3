"""One building in several files, whose entities have the same numbers but not the same units."""

import ifcopenshell
import pytest

from tests.bim_plugin.ifc.models import new, stack, stove
from tests.cli import run
from tests.helpers import SAMPLES


@pytest.mark.parametrize("names", [("building", "services"), ("services", "building")])
def test_each_element_is_read_in_the_units_of_its_own_file(names, tmp_path):
    building, services = new(unit="MILLI"), new(unit="foot")
    stack(building, (1.25, 0, 0.16), name="Chimney")
    stove(services)
    services.pipe("Flue pipe", (0.25, 0, 0.8), (1.2, 0, 0.8))
    building.write(tmp_path / "building.ifc")
    services.write(tmp_path / "services.ifc")

    (found,) = run("extract", *(tmp_path / f"{name}.ifc" for name in names), "--json").json["installations"]
    (connector,), (chimney,) = (found["case"]["flue"][part] for part in ("connector", "chimney"))
    assert (connector["length_m"], connector["diameter_mm"]) == pytest.approx((1.2 - 0.25, 150))
    assert (chimney["rise_m"], chimney["diameter_mm"]) == pytest.approx((7 - 0.8, 160))


def test_inputs_of_a_newer_format_are_refused_with_the_file_that_holds_them(tmp_path):
    new().write(tmp_path / "plot.ifc")
    run("annotate", SAMPLES / "house.ifc", "--with", SAMPLES / "house.overlay.toml", "-o", tmp_path / "a.ifc")
    file = ifcopenshell.open(str(tmp_path / "a.ifc"))
    for entry in file.by_type("IfcPropertySingleValue"):
        if entry.Name == "Format":
            entry.NominalValue = file.createIfcInteger(99)
    file.write(str(tmp_path / "newer.ifc"))

    done = run("check", tmp_path / "plot.ifc", tmp_path / "newer.ifc")
    assert done.status == 2
    assert "newer.ifc" in done.err
    assert "plot.ifc" not in done.err
