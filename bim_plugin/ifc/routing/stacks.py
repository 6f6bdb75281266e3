"""
Chimney stacks, built of one element or of several walls, as upright legs: one line of them for each bore.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

import numpy as np
import shapely
from shapely.affinity import translate

from bim_plugin.ifc.geometry.ends import Shape
from bim_plugin.ifc.geometry.mesh import Mesh, centre_of, joined, polygons
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.legs import Leg

T = TypeVar("T")
_LEAST_BORE_M = 0.055
"""Smaller voids are for reinforcement."""
_TOUCH_M = 0.02
_MOST_LEVELS = 60


def clusters(items: Sequence[T], touch: Callable[[T, T], bool]) -> list[list[T]]:
    groups: list[list[T]] = []
    for item in items:
        near = [group for group in groups if any(touch(item, other) for other in group)]
        groups = [group for group in groups if not any(group is other for other in near)]
        groups.append([*(other for group in near for other in group), item])
    return groups


def group_stacks(scene: Scene, elements: Sequence[Entity]) -> list[list[Entity]]:
    """Walls that touch are one stack, and so are pieces that stand on or in each other."""
    meshes = {element.GlobalId: mesh for element in elements if (mesh := scene.mesh(element, openings=True))}

    def touch(a: Entity, b: Entity) -> bool:
        first, second = meshes[a.GlobalId], meshes[b.GlobalId]
        if first.box.gap(second.box) > _TOUCH_M or first.hull.distance(second.hull) > _TOUCH_M:
            return False
        return (
            bool(a.is_a("IfcWall") and b.is_a("IfcWall")) or first.hull.intersection(second.hull).area > 0.005
        )

    return clusters([element for element in elements if element.GlobalId in meshes], touch)


def stack_legs(scene: Scene, elements: Sequence[Entity]) -> list[list[Leg]]:
    """Going up, for each bore. A solid stack has one line of legs without a bore."""
    solids = [(element, solid) for element in elements for solid in scene.solids(element, openings=True)]
    slices = list(_slices(solids))
    if not slices:
        return []
    widest = max((_bores(material) for _, _, material, _ in reversed(slices)), key=len)
    lines = [
        _follow(bore, slices, solids) for bore in sorted(widest, key=lambda bore: tuple(centre_of(bore)))
    ]
    if lines:
        return [_merged(line) for line in lines]
    centre = centre_of(slices[-1][2].convex_hull)
    return [
        _merged(
            [
                _leg(np.append(centre, low), np.append(centre, high), element, None, material)
                for low, high, material, element in slices
            ]
        )
    ]


_Slice = tuple[float, float, shapely.Geometry, Entity]


def _material(solids: Sequence[tuple[Entity, Mesh]], z: float) -> shapely.Geometry:
    return joined(solid.section(z) for _, solid in solids if solid.box.low[2] < z < solid.box.high[2])


def _slices(solids: Sequence[tuple[Entity, Mesh]]) -> Iterator[_Slice]:
    heights = np.unique(np.concatenate([solid.points[:, 2] for _, solid in solids]))
    levels = [float(heights[0])]
    for height in heights[1:]:
        if height - levels[-1] > max(_TOUCH_M, float(np.ptp(heights)) / _MOST_LEVELS / 4):
            levels.append(float(height))
    levels[-1] = float(heights[-1])
    for low, high in pairwise(levels):
        middle = (low + high) / 2 + 1e-6
        material = _material(solids, middle)
        if not material.is_empty:
            yield low, high, material, next(e for e, s in solids if s.box.low[2] < middle < s.box.high[2])


def _bores(material: shapely.Geometry) -> list[shapely.Polygon]:
    """The holes that hold nothing: the gap around a liner is no bore."""
    parts = list(polygons(material))
    holes = [shapely.Polygon(ring) for part in parts for ring in part.interiors]
    empty = [hole for hole in holes if not any(hole.contains(part.representative_point()) for part in parts)]
    return [hole for hole in empty if hole.area > 0.002 and Shape.of(hole).depth >= _LEAST_BORE_M]


def _follow(
    bore: shapely.Polygon, slices: Sequence[_Slice], solids: Sequence[tuple[Entity, Mesh]]
) -> list[Leg]:
    """From the top down. Where a door or a fireplace opens the bore sideways, it keeps the shape above."""
    legs: list[Leg] = []
    open_sided = 0
    for low, high, material, element in reversed(slices):
        inset = min(0.005, (high - low) / 4)
        top = _overlapping(bore, _material(solids, high - inset))
        middle = _overlapping(top or bore, material) or (top and next(iter(_bores(material)), None))
        if middle is None and not legs:
            continue
        if middle is None and material.contains(bore.centroid):
            break
        open_sided = 0 if middle else open_sided + 1
        upper = centre_of(top or middle or bore)
        lower = 2 * centre_of(middle) - upper if middle else upper
        shape = middle or bore
        leg = _leg(np.append(lower, low), np.append(upper, high), element, shape, material)
        legs.append(leg if middle else replace(leg, thickness=legs[-1].thickness, outside=legs[-1].outside))
        bore = translate(shape, *(lower - centre_of(shape)))
    return legs[: len(legs) - open_sided][::-1]


def _overlapping(bore: shapely.Polygon, material: shapely.Geometry) -> shapely.Polygon | None:
    holes = [hole for hole in _bores(material) if hole.intersects(bore)]
    return max(holes, key=lambda hole: hole.intersection(bore).area, default=None)


def _leg(
    a: np.ndarray, b: np.ndarray, element: Entity, bore: shapely.Polygon | None, material: shapely.Geometry
) -> Leg:
    outline = material.convex_hull
    thickness = float(bore.distance(outline.exterior)) if bore else None
    shape = Shape.of(bore) if bore else None
    return Leg("straight", a, b, element, shape, Shape.of(outline), thickness=thickness, outline=outline)


def _merged(legs: list[Leg]) -> list[Leg]:
    merged = legs[:1]
    for leg in legs[1:]:
        last = merged[-1]
        same_bore = leg.bore.is_like(last.bore) if leg.bore and last.bore else leg.bore is last.bore
        same_wall = abs((leg.thickness or 0) - (last.thickness or 0)) < 0.01
        if leg.element == last.element and same_bore and same_wall and leg.direction @ last.direction > 0.999:
            merged[-1] = replace(last if last.span > leg.span else leg, a=last.a, b=leg.b)
        else:
            merged.append(replace(leg, a=last.b) if leg.a[2] - last.b[2] < _TOUCH_M else leg)
    return merged
