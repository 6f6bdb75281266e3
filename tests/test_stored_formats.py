"""What users stored with a release opens whole. The fixtures are never written again.

Those of 1.0 are the sample house, and a visit that found the chimney's top 0.3 m long and took readings.
Those of 1.1 are that house with a range on its data sheet and a longer top, and a designed flue.
"""

import shutil
import tomllib

import pytest

from bim_plugin import read_models
from mobile.jobs.store import Store
from shared_core import Installation, apply_overlays, check, read_cases, read_overlays
from shared_core.case.paths import leaves, value_at
from tests.helpers import ROOT

STORED = ROOT / "tests" / "fixtures" / "format_1"
LATER = STORED.with_name("release_1_1")
DESIGN = dict(leaves(tomllib.loads((STORED / "case.toml").read_text(encoding="utf-8"))))
FOUND = {
    "flue.chimney.2.length_m": 0.3,
    "flue.chimney.2.rise_m": 0.3,
    # The outlet is lower by the 0.9 m that the top section lacks.
    "flue.outlet.chimney_rise_m": 6.2 - 0.9,
    "flue.outlet.above_ridge_m": 0.7 - 0.9,
    "flue.outlet.above_roof_m": 1.2 - 0.9,
    "flue.outlet.openings.0.below_outlet_m": 5.8 - 0.9,
    "measured.flue_gas_c": 265,
    "measured.o2_percent": 12.5,
    "inspection.notes": "Schornstein gekürzt",
}


def assert_holds(installation, values, verdict):
    result = check(installation)
    data = result.as_json()["case"]
    wanted = {path: value for path, value in values.items() if not path.endswith("assumed")}
    assert {path: value_at(data, path) for path in wanted} == {
        path: pytest.approx(value, rel=1e-5) if isinstance(value, float) else value
        for path, value in wanted.items()
    }
    assert (result.verdict, result.missing) == (verdict, [])


def assert_holds_the_visit(installation, photos=None):
    assert_holds(installation, DESIGN | FOUND, "fail")
    inspection = installation.case.inspection
    assert inspection.signature[0].points
    if photos is not None:
        assert photos[inspection.photos[0].file].startswith(b"\xff\xd8")


def test_a_case_file():
    assert_holds(*read_cases(STORED / "case.toml"), DESIGN, "pass")


@pytest.mark.parametrize("name", ["report.pdf", "visit.inspection.zip"])
def test_a_report_and_an_inspection_file(name):
    (installation,) = read_cases(STORED / name)
    assert_holds_the_visit(installation, installation.attachments)


def test_an_inspection_file_as_an_overlay():
    design, visit = read_cases(STORED / "case.toml"), read_overlays(STORED / "visit.inspection.zip")
    assert_holds_the_visit(*apply_overlays(design, visit))


def test_an_annotated_model():
    (installation,) = read_models([STORED / "annotated.ifc"])
    # Its geometry is read afresh, so it may have further openings.
    data, opening = installation.case.as_data(), DESIGN["flue.outlet.openings.0.element"]
    data["flue"]["outlet"]["openings"].sort(key=lambda entry: entry["element"] != opening)
    assert_holds_the_visit(Installation(data))
    assert installation.questions == ()


def test_the_apps_database(tmp_path):
    shutil.copy(STORED / "jobs.sqlite", tmp_path)
    store = Store(tmp_path)
    (job,) = (store.load(listed.id) for listed in store.jobs())
    assert_holds_the_visit(Installation(job.found), store.photos(job))
    assert_holds(Installation(job.planned), DESIGN, "pass")
    store.close()


@pytest.mark.parametrize("name", ["annotated.ifc", "case.toml", "report.pdf"])
def test_ranges_overrides_and_origins(name):
    (installation,) = read_models([LATER / name]) if name.endswith(".ifc") else read_cases(LATER / name)
    result = check(installation)
    assert result.verdict == "pass" and result.values["nominal"]["P_W"] == pytest.approx(14)
    assert result.case.flue.outlet.above_ridge_m == pytest.approx(0.7 + 0.3)
    assert [result.sources[f"flue.chimney.{n}.rise_m"].origin for n in (1, 2)] == ["model", "overlay"]


def test_a_designed_flue():
    (installation,) = read_models([LATER / "house-no-flue.ifc", LATER / "flue.ifc"])
    result = check(installation)
    assert (result.verdict, result.preliminary, result.case.appliance.typical) == ("pass", True, "wood_stove")
