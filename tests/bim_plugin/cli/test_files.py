"""Files as people save them, and files that must be refused."""

import codecs
import io
import re
import zipfile

import pytest

from shared_core.base import limits
from tests.cli import run
from tests.helpers import SAMPLES

pytestmark = pytest.mark.usefixtures("shared_work")

CASE = (
    (SAMPLES / "cases" / "wood-stove.toml")
    .read_text(encoding="utf-8")
    .replace("Wood stove 7 kW", "Küchenofen")
)
MODEL = (SAMPLES / "house.ifc").read_text(encoding="ascii")
NAMED = MODEL.replace("'Wood stove'", "'Küchenofen'")


def check(folder, name, content):
    path = folder / "Größe é 1" / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content)
    return run("check", path, "--json")


def zipped(entries):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CASE.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        codecs.BOM_UTF16_BE + CASE.encode("utf-16-be"),
        *(CASE.replace("\n", end).encode() for end in ("\r\n", "\r", "\r\r\n")),
        CASE.replace('"wood"', '"WOOD"').replace('"dry"', '" Dry "').replace("tee_90", "Tee 90").encode(),
        CASE.replace("= 6.5", '= "6,5"').encode(),
        CASE.replace("ü", "u\u0308").rstrip().encode(),
    ],
    ids=lambda content: str(len(content)),
)
def test_a_case_file_however_it_was_saved(tmp_path, content):
    expected, found = (
        check(tmp_path, "plain.toml", CASE.encode()).first,
        check(tmp_path, "CASE.TOML", content).first,
    )
    assert (found["name"], found["checks"]) == ("Küchenofen", expected["checks"])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.IFC", NAMED.encode("utf-8")),
        ("a.ifc", NAMED.encode("cp1252")),
        ("a.ifc", NAMED.encode("utf-8-sig")),
        ("a.ifc", NAMED.encode("utf-16")),
        ("a.ifc", NAMED.replace("ü", "\\X2\\00FC\\X0\\").replace("\n", "\r\n").encode()),
        ("a.Ifc", NAMED.replace("ü", r"\X\FC").replace("\n", "\r").encode()),
        ("a.ifcZIP", zipped({"../folder/Modell.IFC": NAMED, "readme.txt": ""})),
        ("a.txt", NAMED.encode()),
        ("a.ifc", NAMED.replace("DATA;", "DATA;\n/* the architect's model */").encode()),
    ],
    ids=lambda value: str(len(value)),
)
def test_a_model_however_it_was_saved(tmp_path, name, content):
    found = check(tmp_path, name, content).first
    assert (found["name"], len(found["case"]["flue"]["chimney"])) == ("Küchenofen", 3)
    assert len(list(tmp_path.rglob("*.*"))) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("= 6.5", "= 12,5", "decimal comma"),
        ("= 6.5", "= nan", r"mass_flow_g_s .*finite"),
        ("= 310", "= inf", r"flue_gas_c "),
        ("length_m = 3.4", "length_m = 0", r"chimney\[0\]\.length_m is 0"),
        ("diameter_mm = 150\n\n", "diameter_mm = -150\n\n", "at least 20"),
        ("diameter_mm = 150\n\n", "diameter_mm = 0.15\n\n", "If that is in m, write 150"),
        ("rise_m = 3.4", "rise_m = 4", "only 3.4 m long"),
        ("= 8.5", "= 20.9", "at most 20.5"),
        ("format = 1", "format = 2\nnovelty = 1", "Update fluecheck"),
        ("altitude_m", "altitude", "Did you mean altitude_m"),
        ('"wood"', '"wod"', "Did you mean wood"),
        ("length_m = 3.4", "length_m = 499", "limit is 500"),
        ("format = 1", "x = " + "[" * 500 + "]" * 500, "nested deeper"),
        ("[flue.outlet]", "[[flue.chimney]]\n" * 600 + "[flue.outlet]", "limit is 500"),
        ("format = 1", "#" * limits.CASE_BYTES, "larger than"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_case_is_refused_with_file_key_and_remedy(tmp_path, old, new, message):
    assert old in CASE
    done = check(tmp_path, "bad.toml", CASE.replace(old, new).encode())
    assert (done.status, done.out) == (2, "")
    assert re.search(rf"bad\.toml: .*{message}", done.err)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (MODEL[: len(MODEL) // 2].encode(), "cut off"),
        (MODEL[: MODEL.rindex("ENDSEC")].encode(), "cut off"),
        (re.sub(r"#3\d\d=.*\n", "", MODEL).encode(), "damaged"),
        (re.sub(r"('[\w$]{5})[\w$]{17}'.*(?=\nENDSEC;\nEND)", r"\1", MODEL).encode(), "closing quote"),
        (re.sub(r"(=IFCCHIMNEY\('[\w$]{22}').*", r"\1);", MODEL).encode(), "damaged .*found 1 "),
        (MODEL.replace("'Wood stove'", "'Wood stove").encode(), "closing quote"),
        (MODEL.replace("'IFC4'", "'IFC9'").encode(), "schema"),
        (b"<html></html>", "no IFC"),
        (zipped({"a.ifc": MODEL})[:-40], "damaged"),
        (zipped({"a.ifc": MODEL, "b.ifc": MODEL}), "must hold one"),
    ],
    ids=lambda value: str(len(value)),
)
def test_half_a_model_never_passes(tmp_path, content, message):
    done = check(tmp_path, "bad.ifc", content)
    assert done.status == 2
    assert re.search(rf"bad\.ifc: .*{message}", done.err)


@pytest.mark.parametrize(
    ("name", "entry", "limit"), [("a.ifczip", "a.ifc", "MODEL_BYTES"), ("a.zip", "case.json", "BUNDLE_BYTES")]
)
def test_an_archive_may_not_unpack_to_more_than_the_limit(tmp_path, monkeypatch, name, entry, limit):
    monkeypatch.setattr(limits, limit, 100_000)
    assert "unpacks to more" in check(tmp_path, name, zipped({entry: " " * 200_000})).err


def test_an_overlay_names_its_own_faults(tmp_path):
    for text, message in (
        ("[flue.chimney.9]\nzone = 'heated'", "names no entry"),
        ("elements = ['x']", "names no element"),
        ("[site]\naltitude_m = 9e9", "at most"),
    ):
        (tmp_path / "more.toml").write_text(text)
        assert re.search(
            rf"more\.toml: .*{message}",
            run("check", SAMPLES / "house.ifc", "--with", tmp_path / "more.toml").err,
        )


def test_a_dead_reference_from_a_colour_is_no_damage(tmp_path):
    head, end, tail = MODEL.rpartition("ENDSEC;")
    (path := tmp_path / "a.ifc").write_text(f"{head}#90000=IFCSTYLEDITEM($,(#90001),$);\n{end}{tail}")
    assert run("check", path, "--with", SAMPLES / "house.overlay.toml").status == 0
