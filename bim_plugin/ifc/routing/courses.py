"""How each leg of a route runs: the directions at its ends, and the arc of a bend."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import radians, sin, tan

import numpy as np

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import angle_deg, unit
from bim_plugin.ifc.routing.legs import STRAIGHT_DEG, Leg


@dataclass(frozen=True)
class Course:
    """How a leg runs: its directions at both ends, its length, and its radius if it is a bend."""

    into: Array
    out: Array
    length: float
    radius: float | None = None


def courses_of(legs: Sequence[Leg]) -> list[Course]:
    """A bend's directions are those of its ends, else of its neighbours, else mirrored in its chord."""
    courses: list[Course] = []
    for position, leg in enumerate(legs):
        chord = leg.direction
        if leg.kind != "fitting":
            courses.append(Course(chord, chord, leg.span))
            continue
        after = legs[position + 1] if position + 1 < len(legs) else None
        into = -leg.out_of_a if leg.out_of_a is not None else courses[-1].out if courses else None
        out = (
            leg.out_of_b
            if leg.out_of_b is not None
            else after.direction
            if after and after.kind == "straight"
            else None
        )
        known = chord if into is None and out is None else out if into is None else into
        assert known is not None
        mirrored = unit(2 * (known @ chord) * chord - known)
        into, out = mirrored if into is None else into, mirrored if out is None else out
        courses.append(_arc(leg, into, out))
    return courses


def _arc(leg: Leg, into: Array, out: Array) -> Course:
    """The widest arc between the two directions, with a straight piece if one arm is longer."""
    turn = radians(angle_deg(into, out))
    if turn < radians(STRAIGHT_DEG):
        return Course(leg.direction, leg.direction, leg.span)
    if turn < radians(170):
        arms = np.linalg.lstsq(np.column_stack((into, out)), leg.b - leg.a, rcond=None)[0]
        if arms.min() > 0:
            radius = float(arms.min()) / tan(turn / 2)
            return Course(into, out, radius * turn + float(np.ptp(arms)), radius)
    radius = leg.span / (2 * sin(turn / 2))
    return Course(into, out, radius * turn, radius)
