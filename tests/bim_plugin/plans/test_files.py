"""The DXF file, the parts list's file, and the plans in a report."""

import csv
import io
import shutil
from dataclasses import replace

import ezdxf
import pytest
from pypdf import PdfReader

from bim_plugin import exports
from bim_plugin.design import propose
from bim_plugin.ifc.model.building import Building, open_building
from bim_plugin.installations import check_building
from bim_plugin.plans.dxf import dxf_bytes
from bim_plugin.stores.model_files import ModelFiles
from shared_core import InputError, Installation, read_cases
from shared_core.engine.design.attachments import kept_plans, plans_name, with_plans
from tests.bim_plugin.plans.flues import HOSTILE, PROPOSED, RELEASED, drawn, on_the_facade, released
from tests.cli import run, run_process
from tests.helpers import SAMPLES


@pytest.fixture(scope="module")
def export():
    building = Building(on_the_facade(), ["house.ifc", "flue.ifc"])
    checked = check_building(building, [PROPOSED])
    return lambda kind, target, language="en": exports.export(building, kind, target, language, (), checked)


def test_the_dxf_is_sound_and_its_dimensions_measure_what_they_show(export, tmp_path):
    document = ezdxf.readfile(*export("drawings", tmp_path / "a.dxf").files)
    audit, space = document.audit(), document.modelspace()
    assert (audit.errors, audit.fixes, document.header["$INSUNITS"]) == ([], [], 4)
    measured = [round(dimension.get_measurement()) for dimension in space.query("DIMENSION")]
    assert measured[:6] == [500, 3000, 400, 300, 1600, 500]
    assert measured[-1] == 8400 - 1800
    shown = [d.get_geometry_block().query("MTEXT")[0].text for d in space.query("DIMENSION")]
    assert shown == list(map(str, measured))
    used = {entity.dxf.layer for entity in space}
    assert (
        {"FLUECHECK-WALLS", "FLUECHECK-FLUE", "FLUECHECK-OPENINGS"}
        <= used
        <= {e.dxf.name for e in document.layers}
    )
    assert {"Living room", "Opening 1: 500 × 600"} <= {text.plain_text() for text in space.query("TEXT")}


def test_a_name_stays_one_line_of_plain_text_in_the_dxf():
    view = replace(drawn(released).views[0], storey="Küche %%c ^J\n0\nEOF")
    document = ezdxf.read(io.StringIO(dxf_bytes([view], "de").decode()))
    (title,) = (text.dxf.text for text in document.modelspace().query("TEXT") if "Küche" in text.dxf.text)
    assert title == "Grundriss Küche %%%%%%c ^ J 0 EOF, 1:75"


@pytest.mark.parametrize(
    ("language", "delimiter", "first"),
    [("en", ",", ["Single-wall steel", "1.675", "m"]), ("de", ";", ["Stahlrohr, einwandig", "1,675", "m"])],
)
def test_the_parts_file_holds_only_its_rows_and_text_stays_text(export, tmp_path, language, delimiter, first):
    (path,) = export("parts", tmp_path / "a.csv", language).files
    rows = list(csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=delimiter))
    assert [len(row) for row in rows] == [5] * 4
    assert (rows[1], rows[3][2]) == (["tube", "Ø 150 mm", *first], "'" + HOSTILE)


@pytest.mark.parametrize(("kind", "name"), [("drawings", "a.dxf"), ("parts", "a.csv")])
def test_a_second_run_replaces_the_file_and_keeps_a_users_changes(export, tmp_path, kind, name):
    target = tmp_path / name
    export(kind, target)
    assert (export(kind, target).notes, list(tmp_path.iterdir())) == ([], [target])
    edited = target.read_bytes().replace(b"500", b"501").replace(b"Unit", b"Unit,Price")
    target.write_bytes(edited)
    export(kind, target, "de")
    assert (tmp_path / f"{name}.bak").read_bytes() == edited != target.read_bytes()


def test_a_drawing_that_cad_has_saved_again_is_kept_as_a_backup(export, tmp_path):
    ezdxf.readfile(*export("drawings", tmp_path / "a.dxf").files).save()
    assert [note.key for note in export("drawings", tmp_path / "a.dxf").notes] == ["files.backup"]


@pytest.mark.parametrize("kind", ["drawings", "parts"])
def test_a_users_own_file_is_never_replaced(export, tmp_path, kind):
    ezdxf.new().saveas(tmp_path / "mine.dxf")
    (tmp_path / "mine.csv").write_text("Article,Price\nPipe,12\n")
    (tmp_path / "mine.toml").write_text("name = 'Mine'")
    for path in sorted(tmp_path.iterdir()):
        before = path.read_bytes()
        with pytest.raises(InputError, match="Choose another name"):
            export(kind, path)
        assert path.read_bytes() == before


def test_both_are_offered_and_made_only_for_a_proposed_flue(tmp_path):
    plain, proposed = open_building([SAMPLES / "house.ifc"]), open_building(RELEASED)
    assert {"drawings", "parts"} <= set(exports.offered(check_building(proposed)))
    assert {"drawings", "parts"}.isdisjoint(exports.offered(check_building(plain)))
    with pytest.raises(InputError, match="no proposed flue"):
        exports.export(plain, "drawings", tmp_path / "a.dxf", "en")
    with pytest.raises(InputError, match="lists no parts"):
        exports.export(proposed, "parts", tmp_path / "a.csv", "en")


def test_they_are_in_the_report_and_in_a_report_of_that_report(export, tmp_path):
    export("report", tmp_path / "1.pdf")
    run("report", tmp_path / "1.pdf", "-o", tmp_path / "2.pdf")
    text = "\n".join(page.extract_text() for page in PdfReader(tmp_path / "2.pdf").pages)
    wanted = ("Plan of Ground floor, 1:75", "Plan of Loft", "Section A–A", "500 × 600", "kN/m²", "Parts list")
    assert [words for words in wanted if words not in text] == []
    assert len(list(kept_plans(read_cases(tmp_path / "2.pdf")[0]))) == 1


def test_kept_plans_are_left_out_if_they_are_damaged():
    kept = with_plans(Installation({}), drawn(released))
    content = kept.attachments[plans_name(kept)]
    assert len(list(kept_plans(kept))) == 1
    changes = (b"4.65", b"NaN"), (b"4.65", b"4e9"), (b'"scale":75', b'"scale":0'), (b'"walls"', b'"moat"')
    for damaged in (b"", b"{}", b"\xff", *(content.replace(*change) for change in changes)):
        assert not list(kept_plans(replace(kept, attachments={plans_name(kept): damaged})))


def test_a_check_loads_none_of_this_and_a_report_no_ezdxf(tmp_path):
    assert "bim_plugin.plans" not in run_process("check", *RELEASED, python=("-X", "importtime")).err
    loaded = run_process("report", *RELEASED, "-o", tmp_path / "a.pdf", python=("-X", "importtime")).err
    assert "bim_plugin.plans.section" in loaded
    assert "ezdxf" not in loaded


def test_a_design_writes_both_files_and_lists_what_its_own_file_gives(tmp_path):
    flue, dxf, parts = (tmp_path / name for name in ("flue.ifc", "flue.dxf", "parts.csv"))
    given = (
        "design",
        SAMPLES / "house-no-flue.ifc",
        "--at=5,4.6,0",
        "-o",
        flue,
        "--dxf",
        dxf,
        "--parts",
        parts,
    )
    design = run(*given, "--json").first["design"]
    assert [[host["name"] for host in o["hosts"]] for o in design["openings"]] == [
        ["Ceiling"],
        ["North roof"],
    ]
    assert (design["loads"][0]["part"], design["loads"][0]["host"]["name"]) == ("appliance", "Floor")
    rows = list(csv.reader(io.StringIO(parts.read_text("utf-8-sig"))))[1:]
    assert (
        [(row[0], float(row[3])) for row in rows]
        == [(p["name"], p["quantity"]) for p in design["parts"]]
        != []
    )
    assert ezdxf.readfile(dxf).modelspace().query("DIMENSION")
    exports.export(
        open_building([SAMPLES / "house-no-flue.ifc", flue]), "parts", tmp_path / "again.csv", "en"
    )
    assert (tmp_path / "again.csv").read_bytes() == parts.read_bytes()


def test_a_design_that_fails_writes_neither(tmp_path):
    (tmp_path / "thin.toml").write_text("flue.section_defaults.diameter_mm = 60")
    files = "-o", tmp_path / "f.ifc", "--dxf", tmp_path / "f.dxf", "--parts", tmp_path / "f.csv"
    done = run(
        "design",
        SAMPLES / "house-no-flue.ifc",
        "--at=5,4.6,0",
        "--with",
        tmp_path / "thin.toml",
        *files,
        "--json",
    )
    assert [done.first["design"][key] for key in ("openings", "loads", "parts")] == [[], [], []]
    assert "f.dxf" in done.err and "f.csv" in done.err and not list(tmp_path.glob("f.*"))


def test_the_workspace_writes_them_for_its_saved_proposal(tmp_path):
    files = ModelFiles([shutil.copyfile(SAMPLES / "house-no-flue.ifc", tmp_path / "house.ifc")])
    files.refresh()
    files.save_proposal(propose(files.state.building, at=(5, 4.6, 0)))
    made = [path for kind in ("drawings", "parts") for path in files.export(kind, "en").files]
    assert made == [tmp_path / "house-fluecheck" / name for name in ("house.dxf", "house-parts.csv")]
