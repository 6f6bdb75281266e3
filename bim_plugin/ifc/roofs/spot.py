"""One point in plan, measured against its roof and surroundings. Plain floats: a map asks thousands."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from math import acos, atan2, degrees, hypot, tau
from operator import itemgetter

import shapely

from bim_plugin.ifc.geometry.nearness import ranked
from bim_plugin.ifc.roofs.form import ALIGNED
from bim_plugin.ifc.roofs.nearby import named
from bim_plugin.ifc.roofs.slopes import STEP_M, Slope
from bim_plugin.ifc.roofs.surroundings import (
    FURTHEST_M,
    OPENINGS_M,
    Neighbour,
    Opening,
    Surroundings,
    size_of,
)
from shared_core.case.paths import Data

_AT_THE_EDGE_M = 0.6
_STEPPED_M = 15.0
"""A higher roof of the same building that is within this has the ridge that counts."""
_STRUCTURES_M = 10.0
_NEAR_OPENING_M = 3.0
_MOST_OPENINGS = 20
_BESIDE_CHIMNEY_M = 0.3
_STEEP_DEG = 20.0


class Spot:
    def __init__(self, around: Surroundings, x: float, y: float, point: shapely.Point, off: float) -> None:
        self.x, self.y, self._point, self.around, self._off = x, y, point, around, off
        self.roof = roof = around.roof
        position = roof.face_at(point)
        self.face, self.slope = roof.faces[position], roof.hosts[position]
        self.height = roof.height_on(self.face, x, y)
        """Of the roof's top here; beside the roof, of its plane carried on."""
        self.is_on_roof = off == 0
        higher = [r for r in roof.attached if r.top > roof.top + STEP_M]
        near = [r for r in higher if r.outline.distance(point) < _STEPPED_M]
        self.crest = max(near, key=lambda other: other.top, default=roof)
        """The roof whose ridge counts: this one, or a higher one of a stepped building."""
        self.form = roof.form.name if self.crest is roof and self.slope in roof.form.body else None
        """None on an annex, and where the roof fits no form."""

    @property
    def is_on_lower_part(self) -> bool:
        """Whether the ridge that counts is not the one that this slope rises to."""
        return self.form is None and self.slope.high < self.crest.top - STEP_M

    def outlet(self, z: float) -> Data:
        """The table `flue.outlet` for an outlet at this height, without `chimney_rise_m`."""
        data = {
            "above_ridge_m": round(z - self.crest.top, 4) + 0.0,
            "above_roof_m": round(z - self.height, 4) + 0.0,
            **self._fixed,
            "neighbours": [
                {**neighbour, "above_outlet_m": round(top - z, 4)} for top, neighbour in self._neighbours
            ],
            "structures": [
                {**structure, "below_outlet_m": round(z - top, 4)} for top, structure in self._structures
            ],
        }
        if self.around.openings:
            data["openings"] = [
                {**opening, "below_outlet_m": round(z - top, 4)} for top, opening in self._openings
            ]
        if z < self.crest.top - 1e-3 and not (self.is_on_roof and z < self.height):
            faces = self.roof.faces if self.crest is self.roof else self.roof.faces + self.crest.faces
            level = [face.level_distance(self.x, self.y, z) for face in faces if face.high >= z]
            data["roof_distance_m"] = round(min(level), 4)
        return data

    @cached_property
    def _fixed(self) -> Data:
        roof, slope = self.roof, self.slope
        side = [slope] if self.form else roof.flank_of(slope)
        if self.form == "mansard":
            side = [part for part in roof.form.body if part.facing(slope) > ALIGNED]
        eaves = min(part.low for part in side)
        if self.form is None and slope.pitch_deg >= _STEEP_DEG:
            eaves = min(part.low for part in roof.slopes if not part.is_level)
        top = self.crest.top if self.form or slope.pitch_deg >= _STEEP_DEG else max(s.high for s in side)
        mansard = roof.form.mansard if self.form else None
        return {
            "ridge_distance_m": round(float(shapely.distance(self.crest.ridge, self._point)), 4),
            "roof_pitch_deg": round(slope.pitch_deg, 1),
            "eaves_distance_m": round(self._to_eaves(side), 4),
            "roof_height_m": round(top - eaves, 4),
            **({"roof_form": self.form} if self.form else {"irregular_roof": True}),
            **{key: max(size, size_of(roof).get(key, 0)) for key, size in size_of(self.crest).items()},
            **(
                {k: round(v, 4 if k.endswith("_m") else 1) for k, v in mansard._asdict().items()}
                if mansard
                else {}
            ),
            **self.around.flags,
        }

    def _to_eaves(self, side: list[Slope]) -> float:
        if self._off > _AT_THE_EDGE_M:
            return 0.0
        if all(slope.is_level for slope in side):
            return float(shapely.distance(self.roof.edge, self._point)) if self.is_on_roof else 0.0
        dx, dy = self.slope.plane.downhill
        return max(0.0, max(slope.along(dx, dy)[1] for slope in side) - (self.x * dx + self.y * dy))

    @cached_property
    def _distances(self) -> list[float]:
        return list(shapely.distance(self.around.plans, self._point).tolist())

    @cached_property
    def _openings(self) -> list[tuple[float, Data]]:
        """The nearest first: each that is nearer than all higher ones, and the near ones at roof level.

        One that is both lower and further off than another breaks no rule that the other keeps. Of equally
        high ones the nearest decides, and the others are listed while there is room.
        """
        pairs = list(zip(self._distances, self.around.openings, strict=False))
        deciding, at_roof, as_high, nearest = [], [], [], FURTHEST_M
        for start, end in self.around.levels:
            nearest_higher = nearest
            for distance, opening in ranked(pairs[start:end], itemgetter(0)):
                if distance < nearest - 1e-3 or opening.kind in ("rooflight", "dormer_window"):
                    deciding.append((distance, opening))
                    nearest = min(nearest, distance)
                elif distance < OPENINGS_M and opening.top > self.height - _NEAR_OPENING_M:
                    at_roof.append((distance, opening))
                elif distance < min(OPENINGS_M, nearest_higher - 1e-3):
                    as_high.append((distance, opening))
        others = ranked(at_roof, itemgetter(0)) + ranked(as_high, itemgetter(0))
        listed = ranked(deciding + others[: max(0, _MOST_OPENINGS - len(deciding))], itemgetter(0))
        return [
            (opening.top, {**opening.named, "distance_m": round(distance, 4), **self._kind(opening)})
            for distance, opening in listed
        ]

    def _kind(self, opening: Opening) -> Data:
        is_uphill = opening.kind in ("rooflight", "dormer_window") and not self.slope.is_level
        if is_uphill:
            dx, dy = self.slope.plane.downhill
            corners = [(x - self.x, y - self.y) for x, y in shapely.get_coordinates(opening.plan).tolist()]
            across = [x * dy - y * dx for x, y in corners]
            is_uphill = (
                min(across) < _BESIDE_CHIMNEY_M
                and max(across) > -_BESIDE_CHIMNEY_M
                and min(x * dx + y * dy for x, y in corners) < 0
                and bool(self.slope.hull.intersects(opening.plan.centroid))
            )
        is_in_the_facade = (
            opening.kind in ("window", "door") and self.roof.outline.distance(opening.plan) < 0.1
        )
        behind = (
            {"faces_outlet": False}
            if is_in_the_facade and self.is_on_roof and opening.top < self.roof.top
            else {}
        )
        return {"kind": opening.kind, "up_the_slope": is_uphill, **behind}

    @cached_property
    def _structures(self) -> list[tuple[float, Data]]:
        distances = self._distances[len(self.around.openings) :]
        return [
            (structure.top, {**named(structure.element), "distance_m": round(far, 4), "kind": structure.kind})
            for structure, far in ranked(zip(self.around.structures, distances, strict=False), itemgetter(1))
            if far < _STRUCTURES_M and structure.top > self.roof.eaves
        ]

    @cached_property
    def _neighbours(self) -> list[tuple[float, Data]]:
        around = self.around
        distances = self._distances[len(around.openings) + len(around.structures) :]
        return [
            (
                neighbour.roof.top,
                {**neighbour.described, "distance_m": round(far, 4), **self._seen(neighbour)},
            )
            for neighbour, far in ranked(zip(around.neighbours, distances, strict=True), itemgetter(1))
            if far < neighbour.reach
        ]

    def _seen(self, neighbour: Neighbour) -> Data:
        """How wide it looks, and the angle between its length and the line from its middle to here."""
        corners = [(x - self.x, y - self.y) for x, y in neighbour.corners[1:]]
        bearings = sorted(atan2(y, x) for x, y in corners)
        free = max(_gaps(bearings))
        form = neighbour.roof.form
        (dx, dy), x, y = form.along, neighbour.middle[0] - self.x, neighbour.middle[1] - self.y
        angle = degrees(acos(min(1.0, abs(x * dx + y * dy) / (hypot(x, y) or 1.0))))
        if form.length - form.width < 1e-3 and (form.is_level or form.name == "hipped"):
            angle = max(angle, 90 - angle)  # Either side of a square is its length.
        return {"width_deg": round(360 - degrees(free), 1), "angle_deg": round(angle, 1)}


def _gaps(bearings: list[float]) -> Iterator[float]:
    return (b - a for a, b in pairwise([*bearings, bearings[0] + tau]))
