"""The examples of VDI 3781-4, annex A."""

import pytest

from shared_core.methods.rules import vdi
from tests.helpers import warned
from tests.shared_core.methods.en13384.cases import BOILER, STOVE
from tests.shared_core.methods.rules.places import building, outlet, ruled, skipped

HOUSE = {"roof_form": "gable", "roof_height_m": 3.7, "gable_width_m": 11.3, "ridge_height_m": 10.4}
LEAN_TO = {"roof_form": "mono_pitch", "gable_width_m": 8}
HIPPED = {"roof_form": "hipped", "roof_height_m": 4, "gable_width_m": 7.3}
MANSARD = {"roof_form": "mansard", "gable_width_m": 8}


@pytest.mark.parametrize(
    ("beside", "pitch", "roof", "height"),
    [
        (0, 33, HOUSE, 0.4),
        (5.6, 33, HOUSE, 2.8),
        (None, None, {"roof_form": "flat", "ridge_height_m": 8, "gable_width_m": 15}, 3.1),
        (0.6, 27, {"roof_form": "gable", "roof_height_m": 3}, 0.7),
        (1.9, 56, {"roof_form": "gable", "roof_height_m": 3}, 1.8),
        (0, 25, LEAN_TO, 0.4),
        (8, 25, LEAN_TO, 1.9),
        (0, 17, LEAN_TO, 0.6),
        (4, 17, LEAN_TO, 1.9),
        (None, None, {"roof_form": "saw_tooth", "ridge_height_m": 7.5, "gable_width_m": 19.5}, 3.9),
        (1, 48, HIPPED | {"building_length_m": 8}, 0.8),
        (1, 48, HIPPED | {"building_length_m": 9}, 1.1),
        (1.7, 27, MANSARD | {"upper_pitch_deg": 27, "lower_pitch_deg": 77, "upper_width_m": 6.6}, 1.6),
        (1.7, 18, MANSARD | {"upper_pitch_deg": 18, "lower_pitch_deg": 63, "upper_width_m": 5}, 1.5),
        # Not of the annex: (2 + 5) · tan 20° − 0.88 + 0.4, and 1.3 · 4^(2/3) + 0.4.
        (2, 10, {"roof_form": "gable", "gable_width_m": 10}, 2.1),
        (None, None, {"roof_form": "flat", "ridge_height_m": 4, "gable_width_m": 30}, 3.7),
    ],
)
def test_the_height_above_a_single_building(beside, pitch, roof, height):
    result = ruled(STOVE, "de", outlet(height, beside, pitch, eaves=None, **roof))
    assert result.values["outlet"]["vdi_above_ridge_m"] == height
    assert {check.status for check in result.checks if check.id.startswith("rules.")} == {"pass"}


@pytest.mark.parametrize(("output", "height"), [(400, 0.4), (401, 1.0), (950, 3.0)])
def test_large_plant_clears_the_eddy_by_more(output, height):
    load = {"appliance.nominal.output_kw": output, "appliance.nominal.efficiency_percent": 90}
    assert (
        ruled(BOILER, "de", outlet(1, 0, 33, **HOUSE), load).values["outlet"]["vdi_above_ridge_m"] == height
    )


@pytest.mark.parametrize(
    ("length", "width", "height", "angle", "wake"),
    [(13.4, 17.9, 11.5, 90, 18.2), (8.9, 12.7, 6.8, 84, 13.0), (15.6, 18.6, 11, 76, 23.8)],
)
def test_the_length_of_a_neighbours_eddy(length, width, height, angle, wake):
    assert vdi.wake_length(length, width, height, angle) == pytest.approx(wake, abs=0.05)


@pytest.mark.parametrize(("over_ground", "warns"), [(10.6, True), (10.7, False)])
def test_a_building_upwind_asks_for_10_7_m_and_only_warns(over_ground, warns):
    size = {"ridge_height_m": 11, "building_length_m": 15.6, "gable_width_m": 18.6, "angle_deg": 76}
    other = building(16.5, 11 - over_ground, roof_pitch_deg=32, roof_height_m=4.9, **size)
    result = ruled(STOVE, "de", outlet(0.4, 0, 33, neighbours=other))
    assert result.values["outlet"]["upwind_shortfall_m"] == pytest.approx(10.7 - over_ground)
    assert (result.verdict, "rules.de.in_wake" in warned(result)) == ("pass", warns)


def test_a_neighbour_of_unknown_size_is_listed_and_raises_no_alarm():
    result = ruled(STOVE, "de", outlet(0.4, 0, 33, neighbours=building(12, 1)))
    assert ("rules.de.upwind", "rules.de.size_unknown") in skipped(result)
    assert result.verdict == "pass" and "rules.de.in_wake" not in warned(result)
