"""The outer surface of a flue, coverings included."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from math import hypot, radians, tan

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import angle_deg, unit
from bim_plugin.ifc.geometry.prisms import Joint, Prism
from bim_plugin.ifc.routing.courses import courses_of
from bim_plugin.ifc.routing.legs import STRAIGHT_DEG, Leg
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.nearby.coverings import Coverings, Wrap

_BEND_PIECES = 3


class Outside:
    def __init__(self, materials: Materials, legs: Sequence[Leg]) -> None:
        self.materials, self.scene, self.legs = materials, materials.scene, legs
        self._courses = courses_of(legs)
        widest = max((leg.jacket or leg).width for leg in legs)
        self.box = Box.around(np.array([end for leg in legs for end in (leg.a, leg.b)])).grown(widest)
        self.coverings = Coverings(materials, self.box)
        self._wrapped: dict[int, tuple[Prism, list[Wrap]]] = {}

    def wraps(self, position: int) -> list[tuple[Array, Array, Wrap]]:
        """A leg's stretches in the gas's order, each with its two ends and what covers it."""
        leg, (prism, wraps) = self.legs[position], self._covered(position)
        if leg.kind == "fitting":
            return [(leg.a, leg.b, wraps[0])]
        along = prism.local(np.array((leg.a, leg.b)))[:, 2]

        def on_leg(z: float) -> Array:
            point: Array = leg.a + (leg.b - leg.a) * np.clip((z - along[0]) / (along[1] - along[0]), 0, 1)
            return point

        if len(wraps) == 1 or along[0] == along[1]:
            return [(leg.a, leg.b, wraps[0])]
        stretches = [(on_leg(wrap.low), on_leg(wrap.high), wrap) for wrap in wraps]
        return stretches if along[0] < along[1] else [(b, a, wrap) for a, b, wrap in reversed(stretches)]

    def bodies(self, positions: range, below: float = 0.0) -> list[Prism | Joint]:
        """Of these legs. A stack that the first begins in is followed `below` further down."""
        found: list[Prism | Joint] = []
        for position in positions:
            leg, (prism, wraps) = self.legs[position], self._covered(position)
            if leg.kind == "fitting":
                line = self._line(position)
                found += [Prism.along(a, b, wraps[0].outline) for a, b in pairwise(line)]
                found += [Joint(point, wraps[0].reach) for point in line[1:-1]]
            else:
                lowest = -below if position == positions[0] and leg.outline else 0.0
                found += [replace(prism.between(w.low or lowest, w.high), outline=w.outline) for w in wraps]
                found += self._shaft(leg)
            before = self.legs[position - 1] if position > positions[0] else None
            if before and not leg.outline and angle_deg(before.direction, leg.direction) > STRAIGHT_DEG:
                found.append(Joint(leg.a, min(wraps[0].reach, self._covered(position - 1)[1][-1].reach)))
        return found

    def _covered(self, position: int) -> tuple[Prism, list[Wrap]]:
        if position not in self._wrapped:
            leg = self.legs[position]
            pipe = leg.jacket if leg.jacket and not leg.jacket.outline else leg
            if leg.outline:
                prism = Prism.upright(leg.a, leg.b, leg.outline)
            elif leg.kind == "fitting":  # Its middle stands for the whole.
                a, b = self._line(position)[1:3]
                prism = Prism.along(a, b, _circle(self._radius(pipe)))
                prism = prism.between(0.4 * prism.length, 0.6 * prism.length)
            else:
                prism = self._duct(leg, pipe)
            self._wrapped[position] = prism, self.coverings.around(prism, pipe.element)
        return self._wrapped[position]

    def _duct(self, leg: Leg, pipe: Leg) -> Prism:
        prism = Prism.along(leg.a, leg.b, _circle(self._radius(pipe)))
        if pipe.outside and not pipe.outside.is_round and (mesh := self.scene.mesh(pipe.element, True)):
            hull = shapely.convex_hull(shapely.linestrings(prism.local(mesh.points)[:, :2]))
            if hull.geom_type == "Polygon" and prism.outline.buffer(0.02).covers(hull):
                return replace(prism, outline=hull)
        return prism

    def _radius(self, pipe: Leg) -> float:
        """A pipe may be drawn thinner than its layers say."""
        shape = pipe.outside or pipe.bore
        if shape and not shape.is_round:
            return hypot(shape.width, shape.depth) / 2
        layers = self.materials.build_up(pipe.element).layers if pipe.element and pipe.thickness else ()
        stated = sum(layer.thickness_m or 0 for layer in layers)
        if pipe.bore and (pipe.thickness or 0) < stated < pipe.bore.width:
            return pipe.bore.width / 2 + stated
        return pipe.width / 2

    def _shaft(self, leg: Leg) -> Iterator[Prism]:
        """The stack around a liner. A boxing that burns is no part of the flue, and must keep away."""
        shaft = leg.stack or leg.jacket
        if shaft and shaft.outline and self.materials.burning(shaft.element) != "combustible":
            box = self.scene.box(shaft.element) or Box.around(np.array((shaft.a, shaft.b)))
            low, high = np.clip(sorted((leg.a[2], leg.b[2])), box.low[2], box.high[2])
            middle = (shaft.a + shaft.b)[:2] / 2
            prism = Prism.upright(np.append(middle, low), np.append(middle, high), shaft.outline)
            for wrap in self.coverings.around(prism, shaft.element) if high > low else ():
                yield replace(prism.between(wrap.low, wrap.high), outline=wrap.outline)

    def _line(self, position: int) -> list[Array]:
        """Points on a bend's arc."""
        leg, course = self.legs[position], self._courses[position]
        height = leg.span / 2 * tan(radians(angle_deg(course.into, course.out)) / 4)
        bulge = unit(course.into - course.out) * height
        shares = (n / _BEND_PIECES for n in range(_BEND_PIECES + 1))
        return [leg.a + share * (leg.b - leg.a) + 4 * share * (1 - share) * bulge for share in shares]


@lru_cache(maxsize=64)
def _circle(radius: float) -> shapely.Geometry:
    return shapely.Point(0, 0).buffer(radius)
