"""Testo's files, written here as its schema describes them."""

import json

import pytest

from shared_core import InputError, check, read_cases, read_overlays
from shared_core.case import analysers
from shared_core.case.files.read import parse
from shared_core.case.visits import is_reading
from tests.helpers import SAMPLES, shared_file

NO_VALUE = 4294967295


def channel(id, value, unit, name=None, **entry):
    kind = {"name": name or id} | ({"xmlid": id} if id else {})
    values = [{"timeStamp": "2025-02-03T10:15:40", "value": one, **entry} for one in listed(value)]
    return {"type": kind, "unit": {"name": unit}, "values": values}


def listed(value):
    return value if isinstance(value, list) else [value]


def document(*channels):
    return {
        "channels": list(channels),
        "device": {"name": "t300", "serial": 4711},
        "properties": [{"name": "Fuel", "description": "Scheitholz\0", "values": []}],
        "timeStamp": "2025-02-03T10:20:00",
        "type": {"name": "Abgas"},
    }


STOVE = document(
    channel("T_Flue", 281.29998779, "°C", "FT"),
    channel("T_Air", 21.5, "°C", "AT"),
    channel("O2", 11.60000038, "%"),
    channel("CO2", 9.1, "%"),
    channel("CO_Dil", 950, "mg/m³"),
    channel("CO_Dil", 610, "ppm"),
    channel("CO_Norm", NO_VALUE, "ppm"),
    channel("P_Draft", -0.21, "mbar"),
    channel("NO_Dil", 40, "ppm"),
)


def measured(data):
    return parse(json.dumps(data).encode()).data["measured"]


def test_a_file_gives_its_readings_with_device_and_time():
    assert measured(STOVE) == {
        "flue_gas_c": 281.3, "air_c": 21.5, "o2_percent": 11.6, "co_ppm": 610, "draught_pa": -21,
        "device": "testo 300", "device_serial": "4711", "device_fuel": "Scheitholz",
        "time": "2025-02-03 10:15",
    }  # fmt: skip


def test_what_was_read_is_told_line_by_line():
    overlay = parse(json.dumps(STOVE).encode())
    lines = [line.text("de") for line in analysers.describe(overlay.case.measured)]
    assert is_reading(overlay.data)
    assert lines[0] == "Messgerät: testo 300"
    assert "Abgastemperatur: 281,3 °C" in lines


@pytest.mark.parametrize(
    ("channels", "expected"),
    [
        ([channel("T_Flue", 392, "°F")], {"flue_gas_c": 200}),
        ([channel("P_Draft", 0.04, "inH₂O")], {"draught_pa": 9.96}),
        ([channel("P_Draft", 0.12, "hPa"), channel("P_Draft", 12.2, "Pa")], {"draught_pa": 12}),
        ([channel("CO2", 9, "Vol. %")], {"co2_percent": 9}),
        ([channel("CO_Dil", 90, "mg/kWh"), channel("CO_Norm", 70, "ppm")], {"co_undiluted_ppm": 70}),
        ([channel("O2", [20.9, 9, 7], "%")], {"o2_percent": 7}),
        ([channel("O2", 7, "%"), channel("T_Air", 0, "°C", status="invalid")], {"o2_percent": 7}),
        ([channel("O2", 7, "%"), channel("CO_Amb", 3, "ppm", "CO")], {"o2_percent": 7}),
        ([channel(None, 150, "°C", "AT"), channel(None, 20, "°C", "VT\0")], {"flue_gas_c": 150, "air_c": 20}),
        ([channel(None, 150, "°C", "FT"), channel(None, 20, "°C", "AT")], {"flue_gas_c": 150, "air_c": 20}),
    ],
)
def test_units_names_and_gaps(channels, expected):
    assert analysers.read(document(*channels)).values == expected


@pytest.mark.parametrize(
    ("other", "warnings"),
    [
        (channel(None, 9, "%", "qA +"), []),
        (channel(None, 12, "Pa", "Tirage"), ["analyser.unknown"]),
        (channel("CO_Dil", NO_VALUE, "ppm"), ["analyser.no_co"]),
        (channel("CO_Dil", [900, 40], "ppm"), ["analyser.series"]),
    ],
)
def test_what_is_left_out_is_warned_of(other, warnings):
    assert [
        entry.key for entry in analysers.read(document(channel("O2", 7, "%"), other)).warnings
    ] == warnings


def test_a_collection_gives_the_readings_of_all_its_measurements():
    parts = [document(channel("O2", 7, "%")), document(channel("P_Draft", 9, "Pa"))]
    reading = analysers.read({"measurements": parts, "timeStamp": 1})
    assert (reading.values, reading.device) == ({"o2_percent": 7, "draught_pa": 9}, "testo 300")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (document(channel("O2", 48, "%")), "impossible"),
        (document(channel("CO_Dil", NO_VALUE, "ppm", status="overrange")), "out_of_range"),
        (document(channel("O2", 7, "%"), channel("CO_Dil", 5000, "mg/m³")), "unit"),
        (document(channel("CO_Dil", 50, "ppm"), channel("CO_Dil", 5000, "ppm")), "two_values"),
        (document(channel(None, 150, "°C", "AT")), "ambiguous"),
        (document(channel("O2", "seven", "%")), "no_number"),
        (document(channel("O2", float("nan"), "%")), "no_number"),
        (document(channel("O2", NO_VALUE, "%")), "no_values"),
        ({"channels": [3]}, "damaged"),
        ({"errors": [{"description": "Kein Gerät\nPASS"}], "timeStamp": 1}, "device_error"),
    ],
)
def test_a_refusal_names_its_cause_in_one_line(data, cause):
    with pytest.raises(InputError) as caught:
        measured(data)
    assert caught.value.problems[0].key == f"analyser.{cause}"
    assert "\n" not in caught.value.text("de")


@pytest.mark.parametrize(("reading", "sign"), [(-0.21, "negative"), (0.21, "positive")])
def test_a_draught_of_either_sign_waits_for_the_user(tmp_path, reading, sign):
    file = tmp_path / "visit.tjf"
    file.write_text(json.dumps(document(channel("P_Draft", reading, "mbar"))), encoding="utf-8-sig")
    case = read_cases(SAMPLES / "cases/wood-stove.toml")[0].overlaid(read_overlays(file)[0])
    assert [question.path for question in check(case).questions] == ["measured.draught_sign"]
    verdicts = {
        answer: check(case.overlaid(parse(f"measured.draught_sign = '{answer}'".encode()))).verdict
        for answer in ("negative", "positive")
    }
    assert verdicts == {answer: "pass" if answer == sign else "fail" for answer in verdicts}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "testo-330-pellets.tjf",
            {"flue_gas_c": 24.4, "air_c": 23.8, "o2_percent": 15.4, "draught_pa": -2.1},
        ),
        ("testo-300-oil.json", {"flue_gas_c": None, "air_c": 26.6, "o2_percent": 20.8, "draught_pa": 10.8}),
    ],
)
def test_the_makers_own_files_are_read_and_pass_nothing(name, expected):
    (overlay,) = read_overlays(shared_file(f"analysers/{name}"))
    assert {key: overlay.data["measured"].get(key) for key in expected} == expected
    for case in ("wood-stove", "oil-boiler", "condensing-boiler", "tiled-stove"):
        result = check(read_cases(SAMPLES / f"cases/{case}.toml")[0].overlaid(overlay))
        assert result.verdict != "pass"
        assert result.questions or case == "condensing-boiler"  # Its gas may be this cool.


@pytest.mark.parametrize(
    ("name", "words"),
    [("testo-330i-demo.tjf", "133.1 %"), ("testo-330i-no-measurement.tjf", "Keine Messergebnisse")],
)
def test_the_makers_own_faulty_files_are_refused(name, words):
    with pytest.raises(InputError, match=words):
        read_overlays(shared_file(f"analysers/{name}"))
