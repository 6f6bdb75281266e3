"""VDI 3781-4:2017: how high the eddy behind a roof reaches. Lengths are in metres, angles in degrees.

The guideline's text is not at hand; these formulas give the figures of its annex A. `a` is the outlet's
horizontal distance from the ridge, and every height counts from the ridge.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import atan2, cos, degrees, floor, radians, sin, sqrt, tan
from typing import NamedTuple

from shared_core.results.exhibits import Step, step

LEAST_PITCH_DEG = 20.0
LEAST_SLOPE = tan(radians(LEAST_PITCH_DEG))
_PITCH_TABLE = ((20, 0, 0.85), (30, 0, 0.70), (45, 10, 0.50), (60, 20, 0.45))
"""The pitch α, its correction γ and the factor f."""
_SQUARE_UP_TO = 1.2
_SQUARE_SHARE = 0.6
_STEEPEST_DEG = 89.0


class Eddy(NamedTuple):
    h1: float
    """Its height at the outlet's distance."""
    h2: float
    """The greatest height that it reaches."""
    share: float = 1.0
    working: Callable[[], list[Step]] = list

    @property
    def height(self) -> float:
        return self.share * max(min(self.h1, self.h2), 0.0)


def _eddy(h1: float, h2: float, first: str, second: str, terms: dict[str, float]) -> Eddy:
    """With the formulas of its two heights, as a report shows them."""
    heights = (("H_1", first, h1), ("H_2", second, h2))
    return Eddy(h1, h2, working=lambda: [step(name, text, terms, h, "m", "") for name, text, h in heights])


def correction(pitch: float) -> tuple[float, float]:
    """γ and f of a pitch of 20° or more.

    >>> correction(37.5)
    (5.0, 0.6)
    """
    for (low, gamma, f), (high, next_gamma, next_f) in pairwise(_PITCH_TABLE):
        if pitch <= high:
            share = (pitch - low) / (high - low)
            return gamma + share * (next_gamma - gamma), f + share * (next_f - f)
    return _PITCH_TABLE[-1][1:]


def gable(a: float, pitch: float, width: float, roof_height: float) -> Eddy:
    """Of an unequal gable, with the pitch on the outlet's side. The width counts only below 20°."""
    terms = {"a": a, "α": pitch, "b": width, "H_Dach": roof_height}
    if pitch >= LEAST_PITCH_DEG:
        gamma, f = correction(pitch)
        h1, h2 = a * tan(radians(pitch - gamma)), f * roof_height
        return _eddy(h1, h2, "{a} · tan({α}° − {γ}°)", "{f} · {H_Dach}", terms | {"γ": gamma, "f": f})
    f = _PITCH_TABLE[0][2] * pitch / LEAST_PITCH_DEG
    h1, h2 = (a + width / 2) * LEAST_SLOPE - roof_height, (1 + f) * width / 2 * LEAST_SLOPE - roof_height
    formulas = "({a} + {b} / 2) · tan(20°) − {H_Dach}", "(1 + {f}) · {b} / 2 · tan(20°) − {H_Dach}"
    return _eddy(h1, h2, *formulas, terms | {"f": f})


def hipped(a: float, pitch: float, width: float, roof_height: float, length: float) -> Eddy:
    """The wind flows round a house that is nearly square."""
    is_square = length <= _SQUARE_UP_TO * width + 1e-9
    return gable(a, pitch, width, roof_height)._replace(share=_SQUARE_SHARE if is_square else 1.0)


def flat(width: float, height: float) -> Eddy:
    """Also of a saw-tooth roof; `height` is the building's."""
    h1, h2 = width / 2 * LEAST_SLOPE, 1.3 * height ** (2 / 3)
    return _eddy(h1, h2, "{b} / 2 · tan(20°)", "1.3 · {H_First}^(2 / 3)", {"b": width, "H_First": height})


def mono_pitch(a: float, pitch: float, width: float) -> Eddy:
    c = (width / 2 - a) * max(1 - pitch / LEAST_PITCH_DEG, 0.0)
    formulas = "({a} + ({b} / 2 − {a}) · max(1 − {α} / 20; 0)) · tan(20°)", "{b} / 2 · tan(20°)"
    return _eddy((a + c) * LEAST_SLOPE, width / 2 * LEAST_SLOPE, *formulas, {"a": a, "b": width, "α": pitch})


def mansard(a: float, upper_pitch: float, lower_pitch: float, width: float, upper_width: float) -> Eddy:
    """Two gables of the whole width, weighted by the share of each pitch in it."""
    upper, lower = (gable(a, x, width, width / 2 * tan(radians(x))) for x in (upper_pitch, lower_pitch))
    share = min(upper_width / width, 1.0)
    h1, h2 = share * upper.h1 + (1 - share) * lower.h1, share * upper.h2 + (1 - share) * lower.h2
    return Eddy(h1, h2, working=partial(_weighing, upper, lower, share, (h1, h2)))


def bent(a: float, fall: float, eaves: float, roof_height: float, width: float) -> Eddy:
    """The mansard that bends under the outlet, `fall` below the ridge and `eaves` from the eaves."""
    upper, lower = (
        min(degrees(atan2(max(down, 0.0), across)), _STEEPEST_DEG)
        for down, across in ((fall, a), (roof_height - fall, eaves))
    )
    return mansard(a, upper, lower, width, width * a / (a + eaves) if a else 0.0)


def _weighing(upper: Eddy, lower: Eddy, share: float, heights: tuple[float, float]) -> list[Step]:
    parts = [
        replace(part, symbol=part.symbol + mark)
        for mark, x in (("o", upper), ("u", lower))
        for part in x.working()
    ]
    terms = {"s": share} | {part.symbol: part.value for part in parts}
    return parts + [
        step(f"H_{n}", f"{{s}} · {{H_{n}o}} + (1 − {{s}}) · {{H_{n}u}}", terms, height, "m", "")
        for n, height in enumerate(heights, 1)
    ]


def allowance(output_kw: float, input_kw: float) -> float:
    """H_Ü, by which the outlet must clear the eddy."""
    return 3.0 if input_kw >= 1000 else 1.0 if output_kw > 400 else 0.4


def rounded(height: float) -> float:
    """To 0.1 m, as the guideline gives its heights."""
    return floor(10 * height + 0.5 + 1e-9) / 10


def wake_length(length: float, width: float, height: float, angle: float) -> float:
    """l_RZ of a building upwind, whose long side makes this angle with the line to the outlet.

    >>> round(wake_length(15.6, 18.6, 11, 76), 1)
    23.8
    """
    facing = length * sin(radians(angle)) + width * cos(radians(angle))
    return 1.75 * facing / (1 + 0.25 * facing / height)


def wake_height(distance: float, wake: float, height: float, h2: float) -> float:
    """Of that building's eddy above its own ground, at a distance of less than the wake's length."""
    return sqrt(1 - (distance / wake) ** 2) * (height + h2)
