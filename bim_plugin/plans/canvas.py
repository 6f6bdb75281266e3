"""Collecting what a view shows, from the nearest to the furthest, so that each hides what lies behind it."""

from collections.abc import Iterable

import numpy as np
import shapely
from shapely.ops import polylabel

from bim_plugin.ifc.geometry.mesh import Mesh, joined, polygons
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import is_any
from shared_core.results.views import Face, Kind, Layer, Path, Point, Stroke, Window

WALLS = ("IfcWall", "IfcColumn", "IfcCurtainWall")
_LAYERS: dict[Layer, tuple[str, ...]] = {
    "walls": ("IfcWall", "IfcColumn", "IfcChimney"),
    "doors": ("IfcDoor",),
    "windows": ("IfcWindow", "IfcCurtainWall", "IfcPlate"),
    "stairs": ("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight", "IfcRailing"),
    "structure": ("IfcSlab", "IfcRoof", "IfcBeam", "IfcMember", "IfcCovering", "IfcFooting"),
}
_PART_LAYERS: dict[Kind, Layer] = {
    "appliance": "appliance", "hearth": "hearth", "shaft": "shaft", "opening": "openings",
    "connector": "flue", "bend": "flue", "chimney": "flue",
}  # fmt: skip
_FINE_M, _SPECK_M2 = 0.001, 2e-5
_MOST_TRIANGLES = 600
"""Of a shape whose true outline is worth finding."""


def layer_of(element: Entity) -> Layer:
    """A part is drawn as its whole is, such as a wall's layer or a curtain wall's post."""
    wholes = [link.RelatingObject for link in element.Decomposes or ()]
    found = (layer for one in (*wholes, element) for layer, kinds in _LAYERS.items() if is_any(one, kinds))
    return next(found, "furniture")


def layer_of_part(kind: Kind) -> Layer:
    return _PART_LAYERS.get(kind, "fittings")


def cut(solids: Iterable[Mesh], z: float) -> shapely.Geometry:
    return shapely.union_all(
        [solid.section(z) for solid in solids if solid.box.low[2] < z < solid.box.high[2]]
    )


def outline(solid: Mesh) -> shapely.Geometry:
    return solid.footprint if len(solid.triangles) <= _MOST_TRIANGLES else solid.hull


def rounded(point: Iterable[float]) -> Point:
    x, y = (round(float(value), 4) + 0.0 for value in point)
    return x, y


def inside(area: shapely.Geometry) -> Point:
    middle = area.centroid if area.area > 0.9 * area.convex_hull.area else polylabel(area, 0.02)
    return rounded((middle.x, middle.y))


class Canvas:
    def __init__(self, window: Window) -> None:
        self.window, self.paper = window, shapely.box(*window)
        self.faces: list[Face] = []
        self.strokes: list[Stroke] = []
        self._covers: list[shapely.Geometry] = []

    def fill(self, layer: Layer, areas: Iterable[shapely.Geometry]) -> None:
        """Areas that touch become one."""
        whole = joined([area for area in areas if not area.is_empty])
        for part in polygons(self._visible(whole).simplify(_FINE_M)):
            if part.area > _SPECK_M2:
                self.faces.append(Face(layer, [_path(ring) for ring in shapely.get_rings(part)]))
        self.cover(whole)

    def trace(self, layer: Layer, area: shapely.Geometry) -> None:
        """Its outline, where nothing hides it."""
        for part in polygons(area):
            self.draw(layer, self._visible(part.boundary))
        self.cover(area)

    def draw(self, layer: Layer, lines: shapely.Geometry) -> None:
        """Over all else."""
        parts = shapely.get_parts(lines.intersection(self.paper))
        merged = shapely.line_merge(shapely.MultiLineString([part for part in parts if part.length]))
        for line in shapely.get_parts(merged.simplify(_FINE_M)):
            if line.length > 10 * _FINE_M:
                self.strokes.append(Stroke(layer, _path(line)))

    def cover(self, area: shapely.Geometry) -> None:
        self._covers += polygons(area)

    def _visible(self, shape: shapely.Geometry) -> shapely.Geometry:
        covers = np.array(self._covers, object)
        hiding = shapely.union_all(covers[shapely.intersects(shape, covers)])
        return shape.difference(hiding).intersection(self.paper)


def _path(line: shapely.Geometry) -> Path:
    return [rounded(point) for point in shapely.get_coordinates(line).tolist()]
