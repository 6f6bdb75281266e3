import hashlib
import shutil

import ifcopenshell
import pytest

from bim_plugin.handover.documents import read_documents
from sample_models.write_houses import HOUSES
from tests.cli import run
from tests.helpers import SAMPLES

pytestmark = pytest.mark.usefixtures("shared_work")


def hand_over(name, target, *overlays):
    more = [part for overlay in overlays for part in ("--with", overlay)]
    return run(
        "handover",
        SAMPLES / name,
        "--with",
        (SAMPLES / name).with_suffix(".overlay.toml"),
        *more,
        "-o",
        target,
    )


def links(model):
    """Location, revision and elements of each document, read without our own reader, its checksum proved."""
    file, found = ifcopenshell.open(str(model)), {}
    for link in file.by_type("IfcRelAssociatesDocument"):
        reference = link.RelatingDocument
        information = (
            reference.ReferenceToDocument[0] if file.schema == "IFC2X3" else reference.ReferencedDocument
        )
        assert (
            hashlib.sha256((model.parent / reference.Location).read_bytes()).hexdigest()
            in information.Description
        )
        assert information.CreationTime
        found[reference.Location] = information.Revision, {element.Name for element in link.RelatedObjects}
    return found


def visit(path, flue_gas_c):
    path.write_text(
        f"[measured]\nflue_gas_c = {flue_gas_c}\nco2_percent = 8\n[inspection]\ndate = 2026-02-01\n"
    )
    return path


@pytest.mark.parametrize("name", HOUSES)
def test_the_folder_still_works_after_it_is_moved(name, tmp_path):
    status = hand_over(name, tmp_path / "first").status
    folder = shutil.move(tmp_path / "first", tmp_path / "Übergabe 2")
    found = links(folder / name)
    assert sorted(location.rpartition(".")[2] for location in found) == ["pdf", "toml"]
    assert all(len(elements) > 2 and revision == "1" for revision, elements in found.values())
    assert [run("check", folder / location).status for location in (name, *found)] == [status] * 3
    assert (folder / "fluecheck.bcf").exists()


@pytest.mark.parametrize("name", ["house.ifc", "house-ifc2x3.ifc"])
def test_a_later_inspection_adds_a_revision_and_keeps_the_earlier_ones(name, tmp_path, plain_reports):
    hand_over(name, tmp_path / "a")
    first = links(tmp_path / "a" / name)
    for _ in range(2):
        hand_over(name, tmp_path / "a", visit(tmp_path / "visit.toml", 70))
    second = links(tmp_path / "a" / name)
    assert first.items() <= second.items()
    assert sorted(revision for revision, _ in second.values()) == ["1", "1", "2", "2", "2"]

    run("handover", tmp_path / "a" / name, "--with", visit(tmp_path / "visit.toml", 75), "-o", tmp_path / "b")
    third = links(tmp_path / "b" / name)
    assert second.items() <= third.items()
    assert (
        len(third)
        == len(ifcopenshell.open(str(tmp_path / "b" / name)).by_type("IfcDocumentInformation"))
        == 8
    )


def test_a_link_that_leads_out_of_the_folder_is_not_followed(tmp_path, plain_reports):
    hand_over("house.ifc", tmp_path / "a")
    file = ifcopenshell.open(str(tmp_path / "a" / "house.ifc"))
    report = next(document for document in read_documents(file) if document.kind == "report")
    shutil.copy(tmp_path / "a" / report.location, tmp_path / "outside.pdf")
    next(
        entry for entry in file.by_type("IfcDocumentReference") if entry.Location == report.location
    ).Location = "../outside.pdf"
    file.write(str(tmp_path / "a" / "house.ifc"))
    done = run("handover", tmp_path / "a" / "house.ifc", "-o", tmp_path / "deep" / "b")
    assert "no longer linked" in done.out
    assert [path.name for path in (tmp_path / "deep").iterdir()] == ["b"]
