"""How a view lies in the model, how much of it shows, and at which scale."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import cos, pi, sin
from typing import NamedTuple

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box, moved
from bim_plugin.ifc.geometry.mesh import Mesh
from shared_core.results.views import PAPER_MM, Window

_SCALES = (50, 75, 100, 125, 200, 250, 500, 1000, 2000, 5000)
_WHOLE = _SCALES[:2]
"""A building that fits at neither is cropped."""
_MARGIN_MM, _AROUND_FLUE_MM = 7.0, {"plan": (22.0, 22.0), "section": (30.0, 7.0)}
_ALIKE = np.radians(0.5)


@dataclass(frozen=True)
class Frame:
    """x is to the right, y up, and z towards the viewer."""

    matrix: Array
    """From the model's coordinates."""

    @classmethod
    def of_plan(cls, axis: Sequence[float], angle: float) -> "Frame":
        return cls._at(axis, np.array(((cos(angle), sin(angle), 0), (-sin(angle), cos(angle), 0), (0, 0, 1))))

    @classmethod
    def of_section(cls, axis: Sequence[float], angle: float) -> "Frame":
        return cls._at(axis, np.array(((cos(angle), sin(angle), 0), (0, 0, 1), (sin(angle), -cos(angle), 0))))

    @classmethod
    def _at(cls, axis: Sequence[float], rows: Array) -> "Frame":
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = rows, -rows @ (*axis, 0.0)
        return cls(matrix)

    def mesh(self, mesh: Mesh) -> Mesh:
        return Mesh(moved(self.matrix, mesh.triangles))

    def in_plan(self, points: Array) -> Array:
        return points @ self.matrix[:2, :2].T + self.matrix[:2, 3]

    def box(self, box: Box) -> Box:
        assert box.held is not None
        return Box.around(moved(self.matrix, box.held))

    def region(self, window: Window, far: float, near: float) -> Box:
        """In the model, around this much of the view."""
        corners = [(x, y, z) for x in window[::2] for y in window[1::2] for z in (far, near)]
        return Box.around(moved(inverse(self.matrix), np.array(corners)))


class Fit(NamedTuple):
    scale: int
    window: Window
    is_cropped: bool


def inverse(matrix: Array) -> Array:
    return np.linalg.inv(matrix).astype(float)


def around(boxes: Iterable[Box]) -> Window:
    points = np.array([corner[:2] for box in boxes for corner in (box.low, box.high)])
    return Window(*points.min(axis=0).round(4).tolist(), *points.max(axis=0).round(4).tolist())


def fit(kind: str, building: Window, flue: Window) -> Fit:
    """The whole building if it is small, else as much around the flue as the page holds."""
    for scale in _SCALES:
        paper = np.array(PAPER_MM[kind]) * scale / 1000
        needed = _grown(flue, np.array(_AROUND_FLUE_MM[kind]) * scale / 1000)
        wanted = _grown(building, _MARGIN_MM * scale / 1000)
        low, high = np.minimum(needed[0], wanted[0]), np.maximum(needed[1], wanted[1])
        if (high - low <= paper).all() or (scale >= _WHOLE[-1] and (needed[1] - needed[0] <= paper).all()):
            break
    size = np.minimum(paper, high - low)
    start = np.clip((needed[0] + needed[1] - size) / 2, low, high - size)
    is_cropped = bool((start > building[:2]).any() or (start + size < building[2:]).any())
    return Fit(scale, Window(*start.round(4).tolist(), *(start + size).round(4).tolist()), is_cropped)


def building_angle(walls: Iterable[Box]) -> float:
    """The direction within 45° of the model's x axis along or across which most of the walls run."""
    rings = [np.diff(shapely.get_coordinates(wall.plan), axis=0) for wall in walls]
    if not rings:
        return 0.0
    edges = np.vstack(rings)
    lengths, angles = np.hypot(*edges.T), np.arctan2(edges[:, 1], edges[:, 0])
    longest = np.argsort(-lengths)[:200]
    apart = np.abs(squared(angles[longest, None] - angles))
    return float(squared(angles[longest[((apart < _ALIKE) @ lengths).argmax()]]))


def squared(angles: Array) -> Array:
    """Less the nearest multiple of a right angle."""
    return (angles + pi / 4) % (pi / 2) - pi / 4


def _grown(window: Window, by: float | Array) -> tuple[Array, Array]:
    return np.array(window[:2]) - by, np.array(window[2:]) + by
