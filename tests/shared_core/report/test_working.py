"""The working, recalculated from its printed numbers as a reader would."""

import math
import re

import pytest

from shared_core.text import is_known
from tests.helpers import checked
from tests.shared_core.report.cases import CROWDED, SAMPLES, on_roof, pages_of, pitched, result_of, text_of

SIGNS = {"·": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", ";": ",", "°": "*pi/180", "π": "pi"}
SIZE = {"gable_width_m": 9, "building_length_m": 10, "ridge_height_m": 7, "openings": [], "neighbours": []}
MANSARD = {"upper_pitch_deg": 15, "lower_pitch_deg": 70, "upper_width_m": 6}
OUTLETS = [
    CROWDED,
    pitched(0.9, 0.5, 4, 12, **SIZE),
    pitched(-1, 9, 1, 20, **SIZE),
    pitched(None, 3, 1.5, 50, "hipped", above_roof_m=2, **SIZE),
    pitched(0.2, 5, 4, 10, "mono_pitch", **SIZE),
    pitched(0.2, 3.5, 1, 70, "mansard", **MANSARD, **SIZE),
    pitched(1, 0, 3, 0, "flat", **SIZE),
]


def evaluated(text):
    for old, new in (SIGNS | {"lg": "log10", "ln": "log"}).items():
        text = text.replace(old, new)
    return eval(re.sub(r"√([\d.]+)", r"sqrt(\1)", text).replace("√", "sqrt"), vars(math))


def follow(checks):
    steps = [step for entry in checks for step in entry.steps() if step.formula]
    for step in steps:
        # The numbers are shown to four figures.
        assert evaluated(step.in_numbers("en")) == pytest.approx(step.value, rel=0.004, abs=0.03), step
    return steps


def follow_rules(result):
    """Each has steps that reach its value, or words that say what is compared."""
    checks = [c for c in result.checks if c.id.startswith("rules.") and c.status != "incomplete"]
    for entry in checks:
        figures = [pytest.approx(step.value, abs=1e-5) for step in entry.steps()]
        assert entry.value in figures if figures else is_known(f"report.how.{entry.id}"), entry.id
    follow(checks)
    return {entry.id for entry in checks}


@pytest.mark.parametrize("name", [*SAMPLES, "preliminary"])
def test_the_working_can_be_followed_by_hand(name):
    assert follow(result_of(name).checks)


@pytest.mark.parametrize("outlet", OUTLETS)
@pytest.mark.parametrize(
    ("rules", "existing"), [("de", False), ("de", True), ("fr", None), ("ch", None), ("england", None)]
)
def test_every_check_of_the_outlet_has_working(rules, existing, outlet):
    stated = {name: value for name, value in outlet.items() if value is not None}
    assert follow_rules(checked(on_roof({"site.rules": rules, "site.existing_plant": existing}, **stated)))


@pytest.mark.parametrize("gas", [{"o2_percent": 4}, {"co2_percent": 12}])
def test_every_check_of_a_reading_has_working(gas):
    air = {"annular_gap_o2_percent": 20.8, "room_underpressure_pa": 2, "draught_pa": 12}
    measured = {"flue_gas_c": 170, "air_c": 18, "co_ppm": 60, **gas, **air}
    oil = checked(SAMPLES["oil-boiler"], {"site.rules": "de", "measured": measured})
    assert {"rules.co", "rules.flue_loss", "rules.annular_gap", "rules.draught"} <= follow_rules(oil)
    boiler = {"site.rules": "de", "measured": measured, "appliance.central_boiler": True}
    assert "rules.co_solid_fuel" in follow_rules(checked(SAMPLES["wood-stove"], boiler))


def test_the_report_explains_symbols_and_cases():
    assert "the outlet's heights above the ridge" in " ".join(map(text_of, pages_of("failing", "en")))
    assert "the case in which its margin is least" in " ".join(map(text_of, pages_of("preliminary", "en")))
