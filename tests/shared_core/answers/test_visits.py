"""Visits never merge, and every reading keeps its giver."""

import pytest

from shared_core import Installation, apply_overlays, check, read_cases, read_overlays
from shared_core.case.files.read import parse
from shared_core.case.files.write import case_toml
from shared_core.project.actions import BeginVisit, Sign, TakeReadings
from tests.helpers import ROOT, sample
from tests.mobile.analyser import write_analyser_file
from tests.visits import SIGNED, inspection_file

STOVE = sample("wood-stove")


def with_files(*files):
    overlays = [
        one
        for file in files
        for one in ([Installation(file)] if isinstance(file, dict) else read_overlays(file))
    ]
    return check(apply_overlays([Installation(STOVE)], overlays)[0])


def visit(path, date, inspector, *actions):
    return inspection_file(
        path, STOVE, {"inspection.date": date, "inspection.inspector": inspector}, *actions
    )


@pytest.fixture
def january(tmp_path):
    return visit(
        tmp_path / "january.zip",
        "2026-01-12",
        "Sweep",
        {"measured.co_ppm": 900, "inspection.notes": "Soot"},
        SIGNED,
    )


@pytest.fixture
def march(tmp_path):
    return visit(tmp_path / "march.zip", "2026-03-20", "Installer", {"measured.co_ppm": 200})


@pytest.mark.parametrize("order", [1, -1])
def test_an_unsigned_second_visit_has_nothing_of_the_first(january, march, order):
    result = with_files(*[january, march][::order])
    for case in (result.case, check(parse(case_toml(result.installation).encode())).case):
        latest = case.inspection
        assert (latest.inspector, latest.notes, latest.signature, latest.signatures) == (
            "Installer",
            None,
            None,
            None,
        )
        assert [(one.date, len(one.signatures or ()), one.readings[0].co_ppm) for one in case.visits] == [
            ("2026-01-12", 1, 900),
            ("2026-03-20", 0, 200),
        ]
        assert case.measured.co_ppm == 200


def test_a_visit_that_comes_twice_or_is_exported_again_counts_once(january):
    assert len(with_files(january, january).case.visits) == 1


def test_a_visit_written_by_hand_is_one_of_its_own(january):
    case = with_files(january, {"inspection": {"date": "2026-02-01"}}).case
    assert (len(case.visits), case.inspection.signature, case.inspection.inspector) == (2, None, None)


def test_one_job_holds_several_visits_with_several_signatures(tmp_path):
    owner = Sign(name="Owner", role="owner", strokes=[[0, 0, 1, 1]])
    file = visit(
        tmp_path / "job.zip",
        "2026-01-12",
        "Sweep",
        SIGNED,
        owner,
        SIGNED,
        BeginVisit(),
        {"measured.co_ppm": 5},
    )
    for case in (read_cases(file)[0].case, with_files(file).case):
        assert [[one.role for one in entry.signatures or ()] for entry in case.visits] == [
            ["owner", "sweep"],
            [],
        ]


def test_an_overruled_reading_is_mentioned_with_its_giver(january, march):
    (warning,) = (one.text() for one in with_files(january, march).warnings if "900" in one.text())
    assert "Sweep, 2026-01-12" in warning


def test_the_later_reading_holds_though_it_comes_first(january, tmp_path):
    result = with_files(write_analyser_file(tmp_path / "march.json", CO_Dil=30_000, O2=12), january)
    assert (result.case.measured.co_ppm, result.case.measured.device) == (30_000, "testo 300")


def test_a_reading_is_credited_to_its_giver_alone(march, tmp_path):
    analyser = write_analyser_file(tmp_path / "early.json", CO_Dil=300, T_Flue=250, O2=12)
    result = with_files(analyser, march)
    sources = result.as_json()["sources"]
    assert (result.case.measured.device, result.case.measured.flue_gas_c) == (None, 250)
    assert sources["measured.co_ppm"]["how"] == "Installer, 2026-03-20"
    assert sources["measured.flue_gas_c"]["how"] == "testo 300 4711, 2026-03-04"


@pytest.mark.parametrize(("serial", "suction"), [("4711", 9), ("0815", None)])
def test_a_gauges_sign_of_draught_holds_for_that_gauge_alone(tmp_path, serial, suction):
    first = write_analyser_file(tmp_path / "first.json", P_Draft=-0.14)
    second = write_analyser_file(tmp_path / "second.json", P_Draft=-0.09)
    second.write_text(second.read_text().replace("4711", serial))
    sign = {"measured": {"draught_sign": "negative"}}
    assert with_files(first, sign).case.measured.suction_pa == 14
    result = with_files(first, sign, second)
    assert result.case.measured.suction_pa == suction
    assert ("measured.draught_sign" in result.missing) == (suction is None)


def test_a_gauges_open_sign_stays_open_when_others_read_the_rest(march, tmp_path):
    result = with_files(write_analyser_file(tmp_path / "gauge.json", P_Draft=0.14), march)
    assert "measured.draught_sign" in result.missing


def test_two_devices_at_one_visit_keep_their_readings(tmp_path):
    gauge = TakeReadings(readings={"device": "Gauge", "draught_pa": -12, "draught_sign": "negative"})
    probe = TakeReadings(readings={"device": "Probe", "co_ppm": 400})
    result = with_files(
        visit(tmp_path / "job.zip", "2026-01-12", "Sweep", {"measured.co_ppm": 9}, gauge, probe)
    )
    assert [one.device for one in result.case.visits[0].readings] == ["Gauge", None, "Probe"]
    assert (result.case.measured.suction_pa, result.case.measured.co_ppm) == (12, 400)


@pytest.mark.parametrize("name", ["format_1/visit.inspection.zip", "release_1_1/signed.inspection.zip"])
def test_a_released_signature_is_known_to_be_of_the_verdict_in_its_file(name):
    (signature,) = read_cases(ROOT / "tests" / "fixtures" / name)[0].case.inspection.signatures
    assert (signature.verdict, bool(signature.checksum)) == ("fail", True)


@pytest.mark.parametrize("order", [1, -1])
def test_readings_of_one_day_follow_their_times(order):
    files = [
        {"measured": {"device": "Gauge", "time": f"2026-02-03 {time}", "co_ppm": ppm}}
        for time, ppm in (("09:00", 40), ("16:00", 900))
    ]
    assert with_files(*files[::order]).case.measured.co_ppm == 900


def test_a_date_that_gives_no_order_is_mentioned(january, tmp_path):
    result = with_files(january, visit(tmp_path / "spring.zip", "in spring", "Installer"))
    assert "visit.undated" in [warning.key for warning in result.warnings]
