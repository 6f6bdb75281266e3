"""The way of one flue from its appliance up: its pieces, and the sections that the core calculates."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import ceil, cos, hypot, inf, radians, sin
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.affinity import rotate

from bim_plugin.design.hazards import Hazards
from bim_plugin.design.obstacles import PLAY_M, Obstacle, Opening
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.ends import Shape
from bim_plugin.ifc.geometry.mesh import UP, angle_deg, distance, unit
from bim_plugin.ifc.geometry.prisms import Prism
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.spot import Spot
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.to_case.zones import Zoning
from shared_core.case.paths import Data
from shared_core.engine.design.builds import Build, Pipe

LEAST_OFFSET_M, WIDEST_OFFSET_M = 0.04, 0.5
FREE_M = 3.0
"""The free height that makers declare for steel and for reinforced blocks."""
_ELBOWS_DEG = (45, 30, 15)
_SHORTEST_M = 0.05
_LEAD_M, _TAIL_M = 0.15, 0.1
_LONGEST_RISE_M, _USUAL_ENTRY_M = 1.0, 0.6
_FAR_M = 100.0
_OUT_OF_ITS_SHAFT_M = (0.1, 0.5)
"""How far a liner ends above its shaft, at least and at most."""
Route = Literal["inside", "outside", "liner"]


@dataclass(frozen=True)
class Piece:
    """Of the connector: straight, or with a radius a bend."""

    a: Array
    b: Array
    into: Array
    out: Array
    radius: float = 0.0

    @property
    def angle_deg(self) -> float:
        return angle_deg(self.into, self.out)

    @property
    def length(self) -> float:
        return self.radius * radians(self.angle_deg) if self.radius else distance(self.a, self.b)

    def points(self, count: int = 4) -> list[Array]:
        """Along its axis."""
        if not self.radius:
            return [self.a, self.b]
        side = unit(self.out - self.into * (self.out @ self.into))
        turns = np.linspace(0, radians(self.angle_deg), count + 1).tolist()
        return [self.a + self.radius * (self.into * sin(t) + side * (1 - cos(t))) for t in turns]


def rectangle(x: float, y: float, width: float, depth: float, angle: float) -> shapely.Polygon:
    box = shapely.box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2)
    return rotate(box, angle, (x, y), use_radians=True)


def plan_of(build: Build, axis: Array, angle: float) -> shapely.Polygon:
    """Of its chimney, with the shaft that is built for it."""
    width, (x, y) = build.width_m, axis[:2].tolist()
    is_square = build.chimney.is_block or build.is_cased
    return rectangle(x, y, width, width, angle) if is_square else shapely.Point(x, y).buffer(width / 2)


def hole_side_m(width_m: float, distance_m: float) -> float:
    """That leaves this distance all round, in whole centimetres.

    >>> hole_side_m(0.202, 0.05)
    0.31
    """
    return ceil(100 * (width_m + 2 * distance_m + PLAY_M) - 1e-6) / 100


def rising(spigot: Array, axis: Array, pipe: Pipe, highest: float) -> list[Piece] | None:
    """Into the chimney's foot, with two bends if that is not straight above. None if it gets too high."""
    across = np.append(axis - spigot[:2], 0.0)
    offset, radius, way = hypot(*across), _radius(pipe), Run(spigot)
    if offset < PLAY_M:
        lengths = int((min(highest - spigot[2], _LONGEST_RISE_M) + 1e-6) / pipe.length_m)
        return way.straight(lengths * pipe.length_m).pieces if lengths > 0 else None
    for turn in map(radians, _ELBOWS_DEG):
        if (slant := (offset - 2 * radius * (1 - cos(turn))) / sin(turn)) >= _SHORTEST_M:
            way.straight(_LEAD_M).bend(UP * cos(turn) + unit(across) * sin(turn), radius).straight(slant)
            return way.pieces if way.bend(UP, radius).straight(_TAIL_M).end[2] <= highest else None
    return None


def sideways(spigot: Array, axis: Array, build: Build, highest: float) -> list[Piece] | None:
    """Up, round a bend and level into the side of the chimney's bore."""
    across, radius = np.append(axis - spigot[:2], 0.0), _radius(build.connector)
    rise = min(_USUAL_ENTRY_M, highest - spigot[2] - build.connector.width_m / 2) - radius
    level = hypot(*across) - radius - build.chimney.bore_mm / 2000
    if min(rise, level) < _SHORTEST_M:
        return None
    return Run(spigot).straight(rise).bend(unit(across), radius).straight(level).pieces


def aslant(spigot: Array, axis: Array, build: Build, highest: float) -> list[Piece] | None:
    """Up, and then at 45° into the side of the chimney's bore."""
    across, radius, turn = np.append(axis - spigot[:2], 0.0), _radius(build.connector), radians(45)
    slant = (hypot(*across) - build.chimney.bore_mm / 2000 - radius * (1 - cos(turn))) / sin(turn)
    if slant < _SHORTEST_M:
        return None
    way = (
        Run(spigot).straight(_LEAD_M).bend(UP * cos(turn) + unit(across) * sin(turn), radius).straight(slant)
    )
    return way.pieces if way.end[2] + build.connector.width_m / 2 <= highest else None


def rearward(spigot: Array, axis: Array, build: Build, may_be_level: bool) -> list[Piece] | None:
    """From a spigot at the rear into the bore straight behind it: level, or after a stub at 45°."""
    across, radius, turn = np.append(axis - spigot[:2], 0.0), _radius(build.connector), radians(45)
    reach, run = hypot(*across) - build.chimney.bore_mm / 2000, Run(spigot, unit(across))
    if may_be_level:
        return run.straight(reach).pieces
    slant = (reach - _SHORTEST_M - radius * sin(turn)) / cos(turn)
    run.straight(_SHORTEST_M).bend(UP * sin(turn) + unit(across) * cos(turn), radius)
    return run.straight(slant).pieces if slant >= _SHORTEST_M else None


def bodies_of(pieces: list[Piece], pipe: Pipe) -> list[Prism]:
    circle = shapely.Point(0, 0).buffer(pipe.width_m / 2)
    lines = (piece.points() for piece in pieces)
    return [Prism.along(a, b, circle) for line in lines for a, b in itertools.pairwise(line)]


class Shaft(NamedTuple):
    """What the chimney stands in, up to `top_m`."""

    data: Data
    """A section's `shaft`, without its gap."""
    low_m: float
    top_m: float
    element: Entity | None = None
    """If it is the model's own."""
    outline: shapely.Geometry | None = None
    """Likewise."""


@dataclass(frozen=True, eq=False)
class Layout:
    """The chimney is upright, so only its top is still open."""

    route: Route
    scene: Scene
    spot: Spot
    build: Build
    pieces: list[Piece]
    foot_m: float
    held_m: float
    """Where the building last holds it."""
    angle: float
    """Of the building's axes."""
    door: Array | None = None
    """Where its cleaning door faces, if it has a foot of its own."""
    passages: Sequence[Opening] = ()
    """Of the connector, through walls."""
    shaft: Shaft | None = None
    wall_m: float = 0.0
    """From its axis to the facade that carries it."""
    avoided: Sequence[Obstacle] = ()
    """What it would meet at the place that was wanted."""
    shift: tuple[float, float] = (0.0, 0.0)
    hazards: Hazards = field(default_factory=Hazards)
    most_free_m: float = inf

    @property
    def roof_m(self) -> float:
        return self.spot.height

    @property
    def tops_m(self) -> tuple[float, float]:
        if self.shaft and self.shaft.element:
            return self.shaft.top_m + _OUT_OF_ITS_SHAFT_M[0], self.shaft.top_m + _OUT_OF_ITS_SHAFT_M[1]
        return self.held_m + _OUT_OF_ITS_SHAFT_M[0], self.held_m + min(self.most_free_m, _FAR_M)

    @property
    def entry(self) -> Array:
        return self.at(float(self.pieces[-1].b[2]))

    @property
    def is_entered_from_the_side(self) -> bool:
        return bool(self.pieces[-1].out[2] < 0.9)

    @property
    def plan(self) -> shapely.Polygon:
        return plan_of(self.build, self.at(0), self.angle)

    @property
    def hole(self) -> shapely.Polygon:
        side = hole_side_m(self.build.width_m, self.build.distance_m)
        return rectangle(self.spot.x, self.spot.y, side, side, self.angle)

    def at(self, z: float) -> Array:
        return np.array((self.spot.x, self.spot.y, z))

    def outlet(self, top_m: float) -> Data:
        return self.hazards.added_to(self.spot.outlet(top_m), self.at(top_m))

    def sections(self, top_m: float) -> tuple[list[Data], list[Data]]:
        connector, stretches = self._zoned
        chimney: list[Data] = []
        for low, high, zone in stretches:
            if (rise := round(min(high, top_m) - low, 4)) > 0:
                chimney.append({"length_m": rise, "rise_m": rise, "zone": zone})
                if self.shaft and low + rise / 2 <= self.shaft.top_m:
                    chimney[-1]["shaft"] = self.shaft.data | {"gap": self.build.gap}
        if self.is_entered_from_the_side:
            chimney[0]["fittings"] = [
                {"kind": "tee", "angle_deg": float(round(angle_deg(self.pieces[-1].out, UP)))}
            ]
        return connector, chimney

    @cached_property
    def _zoned(self) -> tuple[list[Data], list[tuple[float, float, str | None]]]:
        """By the reader's own zoning, so that it finds the same in the file."""
        build, width = self.build, self.build.connector.width_m
        is_round = not (build.chimney.is_block or build.is_cased)
        pipe, stack = Shape(width, width, True), Shape(build.width_m, build.width_m, is_round)
        legs = [Leg("fitting" if p.radius else "straight", p.a, p.b, outside=pipe) for p in self.pieces]
        upright = Leg("straight", self.entry, self.at(self.roof_m + _FAR_M), outside=stack)
        zoning = Zoning(self.scene, [*legs, upright], self.spot.roof)
        connector: list[Data] = []
        for piece, leg in zip(self.pieces, legs, strict=True):
            for part, finding in zoning.stretches(leg):
                length, rise = piece.length * part.span / leg.span, float(part.b[2] - part.a[2])
                connector.append(
                    {"length_m": round(length, 4), "rise_m": round(rise, 4), "zone": finding.zone}
                )
            if piece.radius:
                bend = {"angle_deg": round(piece.angle_deg, 1), "radius_mm": round(1000 * piece.radius, 1)}
                connector[-1]["fittings"] = [{"kind": "bend", **bend}]
        parts = zoning.stretches(upright)
        return connector, [(float(part.a[2]), float(part.b[2]), finding.zone) for part, finding in parts]


def _radius(pipe: Pipe) -> float:
    return round(max(pipe.bore_mm / 1000, 0.75 * pipe.width_m), 3)


class Run:
    """Lays pieces one after another."""

    def __init__(self, start: Array, heading: Array = UP) -> None:
        self.pieces: list[Piece] = []
        self.end, self._heading = start, heading

    def straight(self, length: float) -> "Run":
        return self._add(Piece(self.end, self.end + self._heading * length, self._heading, self._heading))

    def bend(self, heading: Array, radius: float) -> "Run":
        end = Piece(self.end, self.end, self._heading, heading, radius).points()[-1]
        return self._add(Piece(self.end, end, self._heading, heading, radius))

    def _add(self, piece: Piece) -> "Run":
        self.pieces.append(piece)
        self.end, self._heading = piece.b, piece.out
        return self
