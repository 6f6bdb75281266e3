"""The transient, against a series derived for constant conductivity and against the steady result."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from shared_core.methods.wall import transient
from shared_core.methods.wall.curves import HeldCurve
from tests.helpers import checked, find

# Insulation and wall: thickness, conductivity and heat capacity by volume.
D1, K1, C1 = 0.08, 0.06, 250e3
D2, K2, C2 = 0.115, 0.4, 1200e3
R_SURFACE, HOT = 0.13, 200.0
BODY = transient.Body(
    tuple(transient.Stratum(d, HeldCurve((k, 0, 0, 0), 0), c) for d, k, c in ((D1, K1, C1), (D2, K2, C2))),
    1,
    R_SURFACE,
)
CASE = {
    "walls": [
        {
            "hot_face_coefficients": [HOT],
            "insulation": {
                "conductivity_coefficients": [K1],
                "thickness_mm": 80,
                "density_kg_m3": 250,
                "heat_capacity_j_kgk": 1000,
            },
            "layers": [{"material": "brick_1200", "thickness_mm": 115, "conductivity_w_mk": K2}],
            "schedule": {"on_h": 12, "off_h": 12},
        }
    ]
}


@pytest.fixture(scope="module")
def modes():
    """Decay rates per hour and amplitudes at the wall's surface after a step of the hot face.

    By separation of variables: X = sin(w1·x) in the insulation, continued with the same value and flux into
    the wall, where the far side's condition selects the rates. The modes are orthogonal with the weight ρc.
    """
    x1, x2 = np.linspace(0, D1, 2001), np.linspace(0, D2, 2001)

    def shape(root, x):
        w1, w2 = root * np.sqrt(C1 / K1), root * np.sqrt(C2 / K2)
        a, b = np.sin(w1 * D1), K1 * w1 * np.cos(w1 * D1) / (K2 * w2)
        return a * np.cos(w2 * x) + b * np.sin(w2 * x), w2 * (b * np.cos(w2 * x) - a * np.sin(w2 * x))

    def far_side(root):
        value, slope = shape(root, D2)
        return K2 * slope + value / R_SURFACE

    def integral(first, second):
        return sum(c * d * (y[:-1] + y[1:]).mean() / 2 for c, d, y in ((C1, D1, first), (C2, D2, second)))

    grid = np.linspace(1e-4, 0.25, 4000)
    roots = [brentq(far_side, grid[n], grid[n + 1]) for n in np.flatnonzero(np.diff(np.sign(far_side(grid))))]
    flux = (HOT - 20) / (D1 / K1 + D2 / K2 + R_SURFACE)
    steady1, steady2 = HOT - 20 - flux * x1 / K1, flux * (R_SURFACE + (D2 - x2) / K2)
    amplitudes = []
    for root in roots:
        first, second = np.sin(root * np.sqrt(C1 / K1) * x1), shape(root, x2)[0]
        amplitudes.append(
            second[0] * integral(steady1 * first, steady2 * second) / integral(first**2, second**2)
        )
    return 3600 * np.array(roots) ** 2, np.array(amplitudes), 20 + steady2[0]


def step_response(modes, hours):
    rates, amplitudes, final = modes
    return final - (amplitudes * np.exp(-rates * hours)).sum() if hours > 0 else 20.0


def test_heating_and_cooling_follow_the_series(modes):
    """The report's schedule of Bild 5: 12 hours on, 12 off, 12 on."""
    course = transient.from_cold(BODY, ((12, HOT), (12, 20), (12, HOT)))
    for hours, wall in zip(course.hours, course.wall, strict=True):
        on, off, again = (step_response(modes, hours - start) for start in (0, 12, 24))
        assert wall == approx(on - off + again, abs=0.1)


def test_endless_repetition_follows_the_series(modes):
    rates, amplitudes, final = modes
    hours = np.linspace(0.25, 12, 48)[:, None]
    swing = (amplitudes * np.exp(-rates * hours) / (1 + np.exp(-rates * 12))).sum(axis=1)
    peak = max((final - swing).max(), (20 + swing).max())
    assert find(checked(CASE), "wall.peak").value == approx(peak, abs=0.1)


def test_the_time_to_steady_state_follows_the_series(modes):
    hours = brentq(lambda t: step_response(modes, t) - (modes[2] - 0.5), 1, 1000)
    assert checked(CASE).values["walls"][0]["time_to_steady_h"] == approx(hours, rel=0.005)


def test_an_endless_fire_reaches_the_steady_result():
    """With a straight conductivity, the value at the mean temperature is the exact mean."""
    changes = {"walls.0.schedule.off_h": 0, "walls.0.insulation.conductivity_coefficients": [0.04, 2e-4]}
    changes["walls.0.lining"] = {"material": "brick_1800", "thickness_mm": 60}
    values = checked(CASE, changes).values["walls"][0]
    assert values["t_wall_peak"] == approx(values["t_wall"], abs=0.02)


def test_one_firing_stays_below_many():
    peaks = [find(checked(CASE, {"walls.0.schedule.cycles": n}), "wall.peak").value for n in (1, 2, None)]
    assert peaks == sorted(set(peaks))
    assert peaks[-1] < checked(CASE).values["walls"][0]["t_wall"]


def test_a_hotter_course_can_fail_where_the_steady_state_passes():
    phases = [{"duration_h": 12, "hot_face_c": 500}, {"duration_h": 12, "hot_face_c": 60}]
    result = checked(CASE, {"walls.0.schedule.phases": phases})
    assert (find(result, "wall.temperature").status, find(result, "wall.peak").status) == ("pass", "fail")


def test_it_needs_layers_with_their_heat_capacity():
    result = checked(
        CASE, {"walls.0.thermal_resistance_m2k_w": 0.3, "walls.0.insulation.density_kg_m3": None}
    )
    assert result.missing == ["walls.0.insulation.density_kg_m3", "walls.0.layers"]
    assert (find(result, "wall.temperature").status, find(result, "wall.peak").status) == (
        "pass",
        "incomplete",
    )


def test_without_a_schedule_neither_scipy_nor_numpy_is_imported():
    case = {"walls": [{**CASE["walls"][0], "schedule": None}]}
    script = f"import sys, shared_core as c; assert c.check(c.validate({case})).verdict == 'pass'\n"
    script += "print([name for name in ('scipy', 'numpy') if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
