"""Unsteady conduction through the layers (T 2919, 6.2), by finite volumes and scipy's stiff integrator."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, optimize

from shared_core.methods.wall.curves import HeldCurve
from shared_core.methods.wall.steady import AMBIENT_C
from shared_core.results.sheet import NoConvergence

Array = NDArray[np.float64]
Phases = tuple[tuple[float, float], ...]
"""Duration in hours and hot-face temperature in °C."""

STEADY_WITHIN_K = 0.5
"""The window in which the report's own iteration stops (8)."""
_CLAUSE = "T 2919, 6.2"
_SAMPLES = 48


class Stratum(NamedTuple):
    thickness_m: float
    conductivity: HeldCurve
    capacity_j_m3k: float


@dataclass(frozen=True)
class Body:
    """The layers from the hot face outwards. The first `protecting` of them stand before the wall."""

    strata: tuple[Stratum, ...]
    protecting: int
    r_surface: float


class Course(NamedTuple):
    """The temperatures of hot face and wall over time."""

    hours: Sequence[float]
    hot_face: Sequence[float]
    wall: Sequence[float]


class _Grid:
    """Nodes on every interface and within the layers. Node 0, the hot face, is given and not stored."""

    def __init__(self, body: Body, hottest_c: float) -> None:
        counts = [_cells(stratum) for stratum in body.strata]
        self.r_surface = body.r_surface
        self.wall_node = sum(counts[: body.protecting])
        self.widths = np.repeat([s.thickness_m / n for s, n in zip(body.strata, counts, strict=True)], counts)
        halves = self.widths * np.repeat([s.capacity_j_m3k for s in body.strata], counts) / 2
        self.capacities = halves + np.append(halves[1:], 0.0)
        self.coldest = np.repeat([s.conductivity(0.0) for s in body.strata], counts)
        # Only the insulation, which comes first, depends on temperature.
        self.variable = counts[0]
        self.table_c = np.linspace(0, max(hottest_c, AMBIENT_C), 200)
        self.table = np.array([body.strata[0].conductivity(t) for t in self.table_c])

    def cold(self) -> Array:
        return np.full(len(self.widths), AMBIENT_C)

    def slowest_h(self) -> float:
        """A bound on every time constant: all the heat capacity behind all the resistance."""
        return float(self.capacities.sum() * ((self.widths / self.coldest).sum() + self.r_surface) / 3600)

    def advance(self, start: Array, hot_face_c: float, hours: Array) -> Array:
        """The temperatures of the nodes at each of the `hours`, the first of which is the start."""
        nodes, fluxes = np.empty(len(start) + 1), np.empty(len(start) + 1)
        nodes[0] = hot_face_c
        conductances, n = self.coldest / self.widths, self.variable

        def rates(temperatures: Array, _hour: float) -> Array:
            nodes[1:] = temperatures
            means = (nodes[:n] + nodes[1 : n + 1]) / 2
            conductances[:n] = np.interp(means, self.table_c, self.table) / self.widths[:n]
            fluxes[:-1] = conductances * (nodes[:-1] - nodes[1:])
            fluxes[-1] = (nodes[-1] - AMBIENT_C) / self.r_surface
            return np.asarray(3600 * (fluxes[:-1] - fluxes[1:]) / self.capacities)

        band = min(1, len(start) - 1)
        result, report = integrate.odeint(
            rates, start, hours, ml=band, mu=band, rtol=1e-6, atol=1e-4, mxstep=20_000, full_output=True
        )
        if report["message"] != "Integration successful.":
            raise NoConvergence(_CLAUSE)
        return np.asarray(result)

    def wall(self, states: Array, hot_face_c: float) -> Array:
        return states[:, self.wall_node - 1] if self.wall_node else np.full(len(states), hot_face_c)

    def through(self, start: Array, phases: Phases) -> tuple[Array, Course]:
        hours: list[float] = []
        hot_face: list[float] = []
        wall: list[float] = []
        for duration_h, hot_face_c in phases:
            times = np.linspace(0, duration_h, _SAMPLES + 1)
            states = self.advance(start, hot_face_c, times)
            start = states[-1]
            hours += (times + (hours[-1] if hours else 0.0)).tolist()
            hot_face += [hot_face_c] * len(times)
            wall += self.wall(states, hot_face_c).tolist()
        return start, Course(hours, hot_face, wall)


def _cells(stratum: Stratum) -> int:
    """Enough cells that heat needs about two minutes to cross one, within bounds."""
    diffusivity = stratum.conductivity(AMBIENT_C) / stratum.capacity_j_m3k
    return max(2, min(24, math.ceil(stratum.thickness_m / math.sqrt(120 * diffusivity))))


@lru_cache(maxsize=32)
def from_cold(body: Body, phases: Phases) -> Course:
    grid = _Grid(body, max(t for _, t in phases))
    return grid.through(grid.cold(), phases)[1]


@lru_cache(maxsize=32)
def repeated(body: Body, phases: Phases) -> Course:
    """The cycle that ends as it began, which endless repetition leads to."""
    grid = _Grid(body, max(t for _, t in phases))
    period_h = sum(duration for duration, _ in phases)
    mean_c = sum(duration * t for duration, t in phases) / period_h
    start = grid.advance(grid.cold(), mean_c, np.array([0, 20 * grid.slowest_h()]))[-1]

    def drift(temperatures: Array) -> Array:
        return grid.through(temperatures, phases)[0] - temperatures

    options = {"fatol": 2e-3, "maxiter": 80, "line_search": None, "jac_options": {"alpha": 1.0, "M": 10}}
    with np.errstate(invalid="ignore"):  # scipy divides inf by inf if the first guess is right.
        solution = optimize.root(drift, start, method="anderson", options=options)
    if not solution.success:
        raise NoConvergence(_CLAUSE)
    return grid.through(solution.x, phases)[1]


@lru_cache(maxsize=32)
def hours_to_steady(body: Body, hot_face_c: float) -> float:
    """How long a fire that never goes out takes to bring the wall within 0.5 K of its final temperature."""
    grid = _Grid(body, hot_face_c)
    hours = np.append(0.0, np.geomspace(1e-5, 20, 600) * grid.slowest_h())
    wall = grid.wall(grid.advance(grid.cold(), hot_face_c, hours), hot_face_c)
    target = wall[-1] - STEADY_WITHIN_K
    first = int(np.argmax(wall >= target))
    return (
        float(np.interp(target, wall[first - 1 : first + 1], hours[first - 1 : first + 1])) if first else 0.0
    )
