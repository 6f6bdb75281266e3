"""One roof: the faces that run on from each other, with what stands on them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from bim_plugin.ifc.geometry.mesh import NOISE_M
from bim_plugin.ifc.geometry.nearness import ranked
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.faces import Face, closed
from bim_plugin.ifc.roofs.form import Form, flank, form_of
from bim_plugin.ifc.roofs.slopes import GAP_M, STEP_M, Slope

_HOLE_M2 = 12.0
"""Holes up to this size are for chimneys and rooflights; larger ones are courtyards."""


class Structure(NamedTuple):
    """Something that stands on a roof."""

    element: Entity
    kind: Literal["dormer", "other"]
    plan: shapely.Geometry
    top: float


def _nearest(slopes: list[Slope], point: shapely.Point) -> Slope:
    return ranked(slopes, lambda slope: slope.hull.distance(point))[0]


@dataclass(eq=False)
class Roof:
    slopes: list[Slope]
    """The largest first."""
    raised: list[Face]
    """The faces of what stands on it."""
    structures: list[Structure]
    ground: float
    is_declared: bool
    """The model calls it a roof."""
    is_block: bool
    """It is the top of a building that is drawn as one body."""
    attached: list["Roof"] = field(default_factory=list, repr=False)
    """The other roofs of its building, a step higher or lower."""
    _flanks: dict[Slope, list[Slope]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def form(self) -> Form:
        return form_of(self.slopes)

    @cached_property
    def faces(self) -> list[Face]:
        return [face for slope in self.slopes for face in slope.faces] + self.raised

    @cached_property
    def outline(self) -> shapely.Geometry:
        """In plan, overhangs included."""
        outline = closed([face.plan for face in self.faces], GAP_M, _HOLE_M2)
        shapely.prepare(outline)
        return outline

    @cached_property
    def edge(self) -> shapely.Geometry:
        return self.outline.boundary

    @cached_property
    def top(self) -> float:
        """The ridge's height, with its tiles."""
        ridge = max(slope.high for slope in self.form.crown)
        return max(slope.high for slope in self.slopes if slope.high < ridge + STEP_M)

    @cached_property
    def eaves(self) -> float:
        return min(slope.low for slope in self.form.body)

    @cached_property
    def ridge(self) -> shapely.Geometry:
        """The highest ridges in plan; of a flat roof, all of it."""
        parts = []
        for slope in self.form.crown:
            side = [slope] if self.form.name else self.flank_of(slope)
            top = max(side, key=lambda facet: facet.high)
            parts.append(top.hull if all(facet.is_level for facet in side) else top.top_edge)
        return shapely.GeometryCollection(parts)

    @cached_property
    def ridges(self) -> list[shapely.LineString]:
        """For drawing: the level top edges of all its slopes, those of lower wings too."""
        edges = [slope.top_edge for slope in self.slopes if not slope.is_level and slope.area > 1]
        return [edge for edge in edges if edge.length > STEP_M]

    @property
    def element(self) -> Entity:
        return self.form.crown[0].faces[0].element

    @property
    def is_guess(self) -> bool:
        """A level slab that nothing calls a roof may be the top floor of a model that lacks its roof."""
        return not self.is_declared and self.form.is_level

    @cached_property
    def _plans(self) -> np.ndarray:
        return np.array([face.plan for face in self.faces])

    def face_at(self, point: shapely.Point) -> int:
        """The position in `faces` of the one at this point; over a hole or beside it, of the nearest.

        On a ridge it is the first, which belongs to the larger slope.
        """
        distances = shapely.distance(self._plans, point)
        return int((distances < distances.min() + NOISE_M).argmax())

    def flank_of(self, slope: Slope) -> list[Slope]:
        if slope not in self._flanks:
            self._flanks[slope] = flank(slope, self.slopes)
        return self._flanks[slope]

    def height_at(self, x: float, y: float) -> float:
        return self.height_on(self.faces[self.face_at(shapely.Point(x, y))], x, y)

    def height_on(self, face: Face, x: float, y: float) -> float:
        """Beside the roof, its plane is carried on, but never above the ridge."""
        return min(face.plane.height(x, y), max(face.high, self.top))

    @cached_property
    def hosts(self) -> list[Slope]:
        """For each of `faces`, the slope that it is part of or stands on."""
        slope_of_face = [slope for slope in self.slopes for _ in slope.faces]
        large = [slope for slope in self.slopes if slope.area > 0.04 * self.slopes[0].area]
        return [
            slope_of_face[position]
            if position < len(slope_of_face)
            and (slope_of_face[position] in large or slope_of_face[position] in self.form.crown)
            else _nearest(large, face.plan.centroid)
            for position, face in enumerate(self.faces)
        ]
