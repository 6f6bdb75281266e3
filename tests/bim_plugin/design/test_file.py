"""The flue's own IFC file, and the command that writes it."""

import math

import ifcopenshell
import ifcopenshell.util.unit
import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.util.element import get_psets

from bim_plugin.installations import check_building
from sample_models.draft import Draft, frame
from sample_models.write_houses import stove_house
from tests.bim_plugin.design.designs import (
    GERMAN,
    building,
    designed,
    figures,
    house,
    plain_house,
    read_back,
    two_storeys,
    written,
)
from tests.bim_plugin.jobs import renew_ids
from tests.cli import run
from tests.helpers import SAMPLES, shared_file

pytestmark = pytest.mark.usefixtures("shared_work")

MODEL = SAMPLES / "house-no-flue.ifc"
FAR = frame((512_345, 5_412_345, 0), x=(math.cos(0.6), math.sin(0.6), 0))


@pytest.mark.parametrize(
    ("schema", "unit", "world", "language"),
    [("IFC2X3", "foot", FAR, "en"), ("IFC4", "MILLI", frame(), "de"), ("IFC4X3", None, FAR, "en")],
)
def test_it_is_valid_in_the_models_schema_units_and_coordinates(schema, unit, world, language, tmp_path):
    draft = house(schema, unit, world=world)
    before = draft.file.to_string()
    proposal = designed(draft, tuple((world @ (4.62, 5, 0, 1))[:3]), language=language)
    assert draft.file.to_string() == before
    assert proposal.route[-1][:2] == pytest.approx((world @ (4.8, 5, 0, 1))[:2], abs=1e-3)

    (path := tmp_path / "flue.ifc").write_bytes(proposal.ifc)
    log = ifcopenshell.validate.json_logger()
    # The rules of the later schemas take seconds to load.
    ifcopenshell.validate.validate(str(path), log, express_rules=schema == "IFC2X3")
    assert log.statements == []
    flue = ifcopenshell.open(path)
    assert flue.schema == draft.file.schema
    assert ifcopenshell.util.unit.calculate_unit_scale(flue) == pytest.approx(draft.scale)
    assert flue.by_type("IfcProject")[0].GlobalId == draft.project.GlobalId
    # Appliance, three pipes, two bends and the chimney make six joints.
    assert len(flue.by_type("IfcRelConnectsPorts")) == 6
    bores = {
        round(2000 * draft.scale * (p.Radius - p.WallThickness))
        for p in flue.by_type("IfcCircleHollowProfileDef")
    }
    assert bores == {150}
    assert {"Stainless steel", "Mineral wool"} <= {material.Name for material in flue.by_type("IfcMaterial")}
    (checked,) = check_building(building(flue, draft.file))
    assert len(checked.result.case.flue.connector) == 5
    assert (checked.result.verdict, figures(checked.result)) == ("pass", figures(proposal.result))


def test_its_solids_lie_where_its_elements_do():
    proposal = designed()
    heights = {s.kind: (s.triangles[:, :, 2].min(), s.triangles[:, :, 2].max()) for s in proposal.solids}
    assert heights["appliance"] == pytest.approx((0, proposal.route[0][2]))
    assert heights["chimney"] == pytest.approx((heights["connector"][1], proposal.route[-1][2]))
    assert read_back(plain_house(), proposal).elements == proposal.result.elements


def test_the_command_writes_a_flue_that_check_passes_with_the_same_figures(tmp_path):
    flue = tmp_path / "flue.ifc"
    done = run("design", MODEL, "--typical", "wood_stove", "--at", "5,4.6,0", "-o", flue, "--json")
    again = run("check", MODEL, flue, "--json")
    assert (done.status, again.status, len(again.json["installations"])) == (0, 0, 1)
    assert again.first["checks"] == done.first["checks"] and again.first["preliminary"]
    assert done.first["design"]["route"][0] == [5, 4.6, 1.1]


def test_over_an_export_with_new_global_ids_it_asks_to_be_designed_again(tmp_path):
    run("design", MODEL, "--typical", "wood_stove", "--at", "5,4.6,0", "-o", flue := tmp_path / "flue.ifc")
    file = ifcopenshell.open(str(MODEL))
    renew_ids(file)
    file.write(str(tmp_path / "next.ifc"))
    told = ["Design it again" in run("check", model, flue).out for model in (MODEL, tmp_path / "next.ifc")]
    assert told == [False, True]


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        (["--at", "5,3.3,0"], 1, "Der nächste Platz, der besteht"),
        (["--at", "5;4"], 2, "drei Zahlen"),
        (["--at", "nan,1,1"], 2, "drei Zahlen"),
        (["--at", "5,4.6,0", "--typical", "log_boiler"], 3, "output_kw = ?"),
    ],
)
def test_without_a_working_flue_nothing_is_written(options, status, words, tmp_path):
    done = run("design", MODEL, *options, "-o", tmp_path / "flue.ifc", "--lang", "de")
    assert done.status == status and words in done.out + done.err
    assert not list(tmp_path.iterdir())


def test_it_never_writes_over_the_model(tmp_path):
    (model := tmp_path / "house.ifc").write_bytes(MODEL.read_bytes())
    done = run("design", model, "--at", "5,4.6,0", "-o", model)
    assert done.status == 2 and "This is an input file" in done.err
    assert model.read_bytes() == MODEL.read_bytes()


@pytest.mark.parametrize(
    ("name", "at"), [("models/archicad-fzk.ifc", "10,1.2,0"), ("faults/inputs/solid.ifc", None)]
)
def test_on_other_peoples_models(name, at, tmp_path):
    model, flue = shared_file(name), tmp_path / "flue.ifc"
    assert run("design", model, *(["--at", at] if at else []), "-o", flue, "--json").status == 0
    assert [entry["verdict"] for entry in run("check", model, flue, "--json").json["installations"]] == [
        "pass"
    ]


def test_each_part_is_placed_within_its_storey_and_each_port_within_its_part():
    draft = two_storeys(world=FAR)
    flue = written(designed(draft, tuple((FAR @ (8, 6.9, 0, 1))[:3]), GERMAN))
    (site,), (house,) = (flue.by_type(kind) for kind in ("IfcSite", "IfcBuilding"))
    pairs = [(house, site), *((storey, house) for storey in flue.by_type("IfcBuildingStorey"))]
    pairs += [(e, e.ContainedInStructure[0].RelatingStructure) for e in flue.by_type("IfcElement")]
    pairs += [(port, port.Nests[0].RelatingObject) for port in flue.by_type("IfcDistributionPort")]
    assert all(part.ObjectPlacement.PlacementRelTo == whole.ObjectPlacement for part, whole in pairs)
    own = {storey.Name: storey.GlobalId for storey in draft.file.by_type("IfcBuildingStorey")}
    homes = {
        (e.Description or e.Name): e.ContainedInStructure[0].RelatingStructure.GlobalId
        for e in flue.by_type("IfcElement")
    }
    assert homes["Roof"] == homes["Roof flashing"] == own["Upper floor"] != homes["Chimney"]


def test_a_flue_whose_parts_are_moved_takes_its_ports_along():
    draft = two_storeys()
    proposal = designed(draft, (8, 6.9, 0), GERMAN)
    flue = written(proposal)
    for element in flue.by_type("IfcElement"):
        location = element.ObjectPlacement.RelativePlacement.Location
        location.Coordinates = (location.Coordinates[0] - 700, *location.Coordinates[1:])
    (checked,) = check_building(building(draft.file, flue))
    assert checked.result.verdict == "pass"
    assert np.array(checked.extracted.route) == pytest.approx(
        np.array(proposal.route) - (0.7, 0, 0), abs=1e-3
    )


@pytest.mark.parametrize(
    ("schema", "kind", "pset"),
    [
        ("IFC2X3", "IfcBuildingElementProxy", "Pset_ProvisionForVoid"),
        ("IFC4", "IfcBuildingElementProxy", "Pset_BuildingElementProxyProvisionForVoid"),
        ("IFC4X3", "IfcVirtualElement", "Pset_ProvisionForVoid"),
    ],
)
def test_its_voids_are_what_the_schema_calls_them(schema, kind, pset):
    flue = written(designed(house(schema)))
    voids = [e for e in flue.by_type("IfcElement") if e.Name == "Provision for void"]
    assert len(voids) == 2 and all(void.is_a() == kind and pset in get_psets(void) for void in voids)
    assert (flue.by_type("IfcBuildingStorey")[0].Elevation is None) == (schema == "IFC4X3")


def test_ifc2x3_carries_its_map_conversion():
    draft = house("IFC2X3")
    draft.properties(draft.project, "ePSet_MapConversion", Eastings=400_000.0, Northings=5_600_000.0)
    draft.properties(draft.project, "ePSet_ProjectedCRS", Name="EPSG:25832")
    flue = written(designed(draft))
    sets = get_psets(flue.by_type("IfcProject")[0])
    assert (sets["ePSet_MapConversion"]["Northings"], sets["ePSet_ProjectedCRS"]["Name"]) == (
        5_600_000,
        "EPSG:25832",
    )


def merged(draft, flue, with_systems):
    """As ArchiCAD does it: into the architect's file, with new GlobalIds."""
    renew_ids(flue := ifcopenshell.file.from_string(flue.to_string()))
    whole = ifcopenshell.file.from_string(draft.file.to_string())
    for link in flue.by_type("IfcRelationship"):
        is_spatial = link.is_a("IfcRelAggregates") or link.is_a("IfcRelContainedInSpatialStructure")
        if not is_spatial and (with_systems or not link.is_a("IfcRelAssignsToGroup")):
            whole.add(link)
    return whole


@pytest.mark.parametrize("with_systems", [True, False])
@pytest.mark.parametrize("with_its_own_file", [False, True])
def test_merged_with_new_global_ids_it_is_still_one_flue_with_its_openings(with_systems, with_its_own_file):
    draft = stove_house(Draft("Stove", altitude=300))
    flue = written(proposal := designed(draft, (8, 6, 0), GERMAN))
    (checked,) = check_building(building(merged(draft, flue, with_systems), *[flue] * with_its_own_file))
    assert (checked.result.verdict, figures(checked.result)) == ("pass", figures(proposal.result))
    assert [opening.name for opening in checked.result.case.flue.planned_openings] == ["North roof"]
