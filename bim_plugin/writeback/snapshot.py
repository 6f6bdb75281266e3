"""A picture of some elements in their see-through building, drawn without a graphics card."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import UP, Mesh, unit
from shared_core.report.canvas.fonts import VARIABLE_FONT

Colour = tuple[int, int, int]

FIELD_OF_VIEW_DEG = 50.0
"""From left to right. BCF 2.1 allows 45 to 60."""
_WIDTH, _HEIGHT = 800, 600
_FINE = 2
"""It is drawn this many times as large and then reduced, which smooths the edges."""
_FOCAL = _FINE * _WIDTH / 2 / np.tan(np.radians(FIELD_OF_VIEW_DEG / 2))
_FILLED = 0.78
"""The share of the picture's width or height that the framed box takes; the caption lies above it."""
_NEAREST_M = 0.2
_CREASE = np.cos(np.radians(25))
_GHOST, _GHOST_OPACITY, _EDGE, _INK = (96, 116, 140), 14, (158, 168, 180), (30, 34, 40)
_MARGIN, _LETTERS = 12, 16


@dataclass(frozen=True)
class Camera:
    eye: Array
    direction: Array

    @classmethod
    def framing(cls, box: Box, direction: Array) -> "Camera":
        """Just far enough away to see all of the box."""
        corners = np.array(np.meshgrid(*zip(box.low, box.high, strict=True))).reshape(3, -1).T
        seen = cls(box.centre, direction).seen(corners)
        reach = np.array((_WIDTH, _HEIGHT)) * _FINE / 2 * _FILLED / _FOCAL
        distance = (np.abs(seen[:, :2]) / reach - seen[:, 2:]).max()
        return cls(box.centre - direction * distance, direction)

    @property
    def up(self) -> Array:
        return unit(UP - self.direction * (UP @ self.direction))

    def seen(self, points: Array) -> Array:
        """To the right, downwards and ahead of the eye."""
        return (points - self.eye) @ np.array((np.cross(self.direction, self.up), -self.up, self.direction)).T


class Solid(NamedTuple):
    mesh: Mesh
    colour: Colour


def picture(camera: Camera, solids: Sequence[Solid], ghosts: Sequence[Mesh]) -> Image.Image:
    """The solids hide each other, and nothing hides them."""
    image = Image.new("RGB", (_WIDTH * _FINE, _HEIGHT * _FINE), "white")
    for mesh in ghosts:
        _tint(image, camera.seen(mesh.triangles))
    pen = ImageDraw.Draw(image)
    for mesh in ghosts:
        for line in _on_screen(_clipped(camera.seen(_creases(mesh)))):
            pen.line(line.ravel().tolist(), _EDGE, _FINE)
    pixels = np.array(image)
    nearness = np.zeros(pixels.shape[:2])
    light = unit(-camera.direction + 0.5 * camera.up + 0.6 * np.cross(camera.up, camera.direction))
    for mesh, colour in solids:
        shades = 0.55 + 0.45 * np.abs(_unit_normals(mesh) @ light)
        for corners, shade in zip(camera.seen(mesh.triangles), shades, strict=True):
            if corners[:, 2].min() > _NEAREST_M:
                _fill(pixels, nearness, corners, np.multiply(colour, shade))
    return Image.fromarray(pixels).reduce(_FINE)


def captioned(image: Image.Image, lines: Sequence[str]) -> bytes:
    """As PNG, with these lines in its top left corner."""
    image = image.copy()
    pen, font = ImageDraw.Draw(image), ImageFont.truetype(str(VARIABLE_FONT), _LETTERS)
    for position, line in enumerate(lines):
        text = " ".join(line.split())[:200]
        while pen.textlength(text, font) > _WIDTH - 2 * _MARGIN:
            text = text[:-2] + "…"
        place = _MARGIN, _MARGIN + position * _LETTERS * 1.4
        pen.text(place, text, _INK, font, stroke_width=3, stroke_fill="white")
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=3)
    return stream.getvalue()


def _on_screen(seen: Array) -> Array:
    flat: Array = seen[..., :2] / seen[..., 2:] * _FOCAL + np.array((_WIDTH, _HEIGHT)) * _FINE / 2
    return flat


def _unit_normals(mesh: Mesh) -> Array:
    normals: Array = mesh.normals / np.linalg.norm(mesh.normals, axis=1, keepdims=True).clip(1e-12)
    return normals


def _tint(image: Image.Image, triangles: Array) -> None:
    """Darken the element's outline a little, so that more building shows as more colour."""
    flat = _on_screen(triangles[triangles[:, :, 2].min(axis=1) > _NEAREST_M])
    if not len(flat):
        return
    low = flat.min(axis=(0, 1)).clip(0, image.size).astype(int)
    width, height = (flat.max(axis=(0, 1)).clip(0, image.size).astype(int) - low).tolist()
    mask = Image.new("L", (width + 1, height + 1))
    pen = ImageDraw.Draw(mask)
    for corners in (flat - low).reshape(-1, 6).tolist():
        pen.polygon(corners, _GHOST_OPACITY)
    image.paste(_GHOST, (int(low[0]), int(low[1])), mask)


def _creases(mesh: Mesh) -> Array:
    """The edges at which the surface folds or ends, by edge, end and axis."""
    corners, numbers = np.unique(mesh.points.round(4), axis=0, return_inverse=True)
    faces = numbers.reshape(-1, 3)
    ends = np.sort(np.stack((faces, np.roll(faces, -1, axis=1)), axis=2).reshape(-1, 2), axis=1)
    edges, first, edge_of = np.unique(ends, axis=0, return_index=True, return_inverse=True)
    edge_of, normals = edge_of.ravel(), np.repeat(_unit_normals(mesh), 3, axis=0)
    folds = np.abs((normals * normals[first][edge_of]).sum(axis=1)) < _CREASE
    lines: Array = corners[edges[(np.bincount(edge_of, folds) > 0) | (np.bincount(edge_of) == 1)]]
    return lines


def _clipped(lines: Array) -> Array:
    """Their parts ahead of the eye."""
    lines = lines[lines[:, :, 2].max(axis=1) > _NEAREST_M]
    other = lines[:, ::-1]
    behind = (_NEAREST_M - lines[:, :, 2:]).clip(0)
    clipped: Array = lines + (other - lines) * behind / (other[:, :, 2:] - lines[:, :, 2:]).clip(1e-9)
    return clipped


def _fill(pixels: Array, nearness: Array, corners: Array, colour: Array) -> None:
    """Paint a triangle where nothing nearer is painted. The inverse of depth is linear on the screen."""
    flat, size = _on_screen(corners), nearness.shape[::-1]
    left, top = flat.min(axis=0).clip(0, size).astype(int)
    right, bottom = (flat.max(axis=0) + 1).clip(0, size).astype(int)
    matrix = np.column_stack((flat, np.ones(3)))
    if left == right or top == bottom or abs(np.linalg.det(matrix)) < 1e-6:
        return
    by_x, by_y, constant = np.linalg.inv(matrix)[:, :, None, None]
    weights = by_x * np.arange(left, right) + (by_y * np.arange(top, bottom)[:, None] + constant)
    near = (weights / corners[:, 2, None, None]).sum(axis=0)
    window = np.s_[top:bottom, left:right]
    shown = (weights.min(axis=0) >= -1e-9) & (near > nearness[window])
    nearness[window][shown], pixels[window][shown] = near[shown], colour
