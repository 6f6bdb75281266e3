"""What the terminal shows, and when."""

import json
import sys

import pytest

from bim_plugin.cli import wording
from tests.cli import run
from tests.helpers import SAMPLES, changed, sample

pytestmark = pytest.mark.usefixtures("shared_work")

HOUSE, OVERLAY = SAMPLES / "house.ifc", SAMPLES / "house.overlay.toml"


def case(folder, changes, name="case.json"):
    (folder / name).write_text(json.dumps(changed(sample("wood-stove"), changes)))
    return folder / name


def test_every_verdict_is_flushed_before_advice_is_searched_for(tmp_path, monkeypatch):
    printed = []
    monkeypatch.setattr(wording, "advise", lambda result: printed.append(sys.stdout.buffer.getvalue()) or [])
    files = [case(tmp_path, {"name": n, "appliance.nominal.draught_min_pa": 45}, f"{n}.json") for n in "AB"]
    run("check", *files)
    assert [line[-1:] for line in printed[0].splitlines() if line.startswith(b"FAIL, ")] == [b"A", b"B"]


@pytest.mark.parametrize(
    "sign", ["\n", "\r", "\x0b", "\x85", "\u2028", "\x1b[1E", "\x9b1E", "\u202e"], ids=ascii
)
def test_no_name_forges_a_line(tmp_path, sign):
    name = f"Stove{sign}PASS  Stove"
    failing = case(tmp_path, {"name": name, "appliance.nominal.draught_min_pa": None, "appliance.fuel": None})
    is_allowed = sys.platform != "win32" or sign[0] >= " "
    bad = case(tmp_path, {name: 1}, f"{name}.json" if is_allowed else "bad.json")
    for done in (run("check", failing), run("size", failing), run("check", bad)):
        text = done.out + done.err
        assert "PASS  Stove" in text
        assert all(line.isprintable() and not line.startswith("PASS") for line in text.split("\n"))


def test_a_typical_appliance_is_marked_says_what_to_buy_and_is_not_handed_over(tmp_path):
    (typical := tmp_path / "typical.toml").write_text('[appliance]\ntypical = "wood_stove"\n')
    text, entry = (run("check", HOUSE, "--with", typical, *more) for more in ((), ("--json",)))
    assert text.out.splitlines()[0].endswith("Wood stove  (Preliminary)")
    assert entry.first["what_to_buy"]
    assert all(f"  - {line}\n" in text.out for line in entry.first["what_to_buy"])
    done = run("handover", HOUSE, "--with", typical, "-o", tmp_path / "out")
    assert (done.status, "typical appliance" in done.err, (tmp_path / "out").exists()) == (2, True, False)


def test_check_and_size_show_warnings_and_what_was_not_checked_or_needed(tmp_path):
    file = case(tmp_path, {"flue.operation": None, "flue.outlet.roof_pitch_deg": 20})
    entry = run("check", file, "--json").first
    assert entry["warnings"]
    for command in ("check", "size"):
        text = run(command, file).out
        assert all(
            line in text for line in (*entry["warnings"], *(e["reason"] for e in entry["not_checked"]))
        )
        assert ("not needed here" in text) == bool(entry["unused"])
        assert not any(path in text for path in entry["unused"])


def test_an_annotated_model_is_an_overlay_and_an_input(tmp_path):
    run("annotate", HOUSE, "--with", OVERLAY, "-o", old := tmp_path / "old.ifc")
    assert run("check", HOUSE, "--with", old).status == 0
    assert "input file" in run("annotate", HOUSE, "--with", old, "-o", old).err


def test_what_an_analyser_gave_is_shown_with_device_and_time(tmp_path):
    measured = {"device": "Gauge 7", "time": "2026-02-01 09:30", "flue_gas_c": 300, "co2_percent": 8}
    text = run("check", case(tmp_path, {"measured": measured})).out.partition("Readings on site:")[2]
    assert all(part in text for part in ("Gauge 7", "09:30", "300 °C"))
