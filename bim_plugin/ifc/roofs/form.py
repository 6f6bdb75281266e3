"""A roof's form and its main dimensions, from its slopes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import hypot
from typing import NamedTuple

import shapely

from bim_plugin.ifc.geometry.nearness import ranked
from bim_plugin.ifc.roofs.slopes import GAP_M, STEP_M, Slope
from shared_core.case.tables.outlet import RoofForm

ALIGNED = 0.98
"""The cosine of the 11° by which two slopes may differ and still fall the same way."""
_SQUARE = 0.2
_MINOR_SHARE = 0.04
_RIDGE_M = 0.12
_WING_M = 0.5
_FILLED = 0.85
_BREAK_DEG = 10.0
_NO_FALL_DEG = 0.1


class Mansard(NamedTuple):
    upper_pitch_deg: float
    lower_pitch_deg: float
    upper_width_m: float


@dataclass(frozen=True)
class Form:
    name: RoofForm | None
    """None if it fits no form. The dimensions are then those of all that the roof covers."""
    crown: list[Slope]
    """The slopes that reach the ridge, the largest first."""
    body: list[Slope]
    """Those that make the form, without porches and other low annexes."""
    width: float
    length: float
    along: tuple[float, float]
    """The direction of the length, as a unit vector in plan."""
    mansard: Mansard | None = None

    @property
    def is_level(self) -> bool:
        return all(slope.is_level for slope in self.crown)


def major(slopes: Sequence[Slope]) -> list[Slope]:
    """Without ridge tiles, edges and flashings."""
    least = _MINOR_SHARE * sum(slope.area for slope in slopes)
    wide = [slope for slope in slopes if slope.area >= least and slope.area > 0.2 * slope.hull.length]
    return wide or list(slopes)


def form_of(slopes: Sequence[Slope]) -> Form:
    """`slopes` are those of one roof without its dormers, the largest first."""
    main = major(slopes)
    top = max(slope.high for slope in main)
    crown = [s for s in main if s.high > top - (STEP_M if s.is_level else _RIDGE_M)]
    skirts = [s for s in slopes if s not in crown and any(_is_skirt(s, upper) for upper in crown)]
    body = crown + skirts
    eaves = min(slope.low for slope in body)
    has_wing = any(slope.high > eaves + _WING_M for slope in main if slope not in body)
    is_curved = any(_is_skirt(slope, skirt) for slope in slopes for skirt in skirts)
    name = None if has_wing or is_curved else _name(crown, skirts)
    if name:
        width, length, along = _rectangle(body, crown)
        if shapely.union_all([slope.hull for slope in body]).area >= _FILLED * width * length:
            if name == "hipped" and width > length:
                width, length, along = length, width, (-along[1], along[0])
            mansard = _mansard(crown, skirts, along) if name == "mansard" else None
            return Form(name, crown, body, width, length, along, mansard)
    return Form(None, crown, list(slopes), *_rectangle(slopes, crown))


def _is_skirt(lower: Slope, upper: Slope) -> bool:
    """It carries the upper slope on downwards, more steeply."""
    return (
        not upper.is_level
        and lower.pitch_deg > upper.pitch_deg + _BREAK_DEG / 2
        and lower.facing(upper) > ALIGNED
        and abs(lower.high - upper.low) < STEP_M
        and lower.high - lower.low > STEP_M
        and lower.hull.distance(upper.hull) < GAP_M
    )


def flank(slope: Slope, slopes: Sequence[Slope]) -> list[Slope]:
    """It and those that curve on from it, up and down, as the facets of one side of a barrel do."""
    found = [slope]
    for known in found:
        found += [s for s in slopes if s not in found and (_curves_on(s, known) or _curves_on(known, s))]
    return found


def _curves_on(lower: Slope, upper: Slope) -> bool:
    return (
        lower.pitch_deg > upper.pitch_deg > _NO_FALL_DEG
        and lower.facing(upper) > ALIGNED
        and lower.low < upper.low
        and abs(lower.high - upper.low) < STEP_M
        and lower.hull.distance(upper.hull) < GAP_M
    )


def _name(crown: list[Slope], skirts: list[Slope]) -> RoofForm | None:
    if any(slope.is_level for slope in crown):
        return "flat" if all(slope.is_level for slope in crown) else None
    first = crown[0]
    alike = [slope for slope in crown if slope.facing(first) > ALIGNED]
    opposite = [slope for slope in crown if slope.facing(first) < -ALIGNED]
    hips = [s for s in crown if abs(s.facing(first)) < _SQUARE and s.top_edge.length < 2 * _WING_M]
    if len(alike) + len(opposite) + len(hips) < len(crown):
        return None
    if len(alike) > 1 or len(opposite) > 1:
        is_even = all(abs(slope.pitch_deg - first.pitch_deg) < 3 for slope in alike)
        is_toothed = all(slope.pitch_deg > first.pitch_deg + _BREAK_DEG for slope in opposite)
        return "saw_tooth" if is_even and is_toothed and not hips else None
    if not opposite:
        return None if hips or skirts else "mono_pitch"
    if first.top_edge.distance(opposite[0].top_edge) > _WING_M:
        return None
    if skirts:
        return "mansard" if any(abs(skirt.facing(first)) > ALIGNED for skirt in skirts) else None
    # A roof with one hip, or with half hips, has a gable's eddy.
    return "hipped" if sum(hip.low < first.low + STEP_M for hip in hips) == 2 else "gable"


def _extent(slopes: Sequence[Slope], dx: float, dy: float) -> float:
    spans = [slope.along(dx, dy) for slope in slopes]
    return max(high for _, high in spans) - min(low for low, _ in spans)


def _rectangle(slopes: Sequence[Slope], crown: list[Slope]) -> tuple[float, float, tuple[float, float]]:
    """Across the ridge and along it; of a level roof, the sides of the least rectangle around it."""
    if not crown[0].is_level:
        dx, dy = crown[0].plane.downhill
        return _extent(slopes, dx, dy), _extent(slopes, -dy, dx), (-dy, dx)
    hull = shapely.multipoints([corner[:2] for slope in slopes for corner in slope.corners]).convex_hull
    ring = shapely.get_coordinates(hull).tolist()
    sides = [(bx - ax, by - ay) for (ax, ay), (bx, by) in pairwise(ring)]
    units = [(dx / hypot(dx, dy), dy / hypot(dx, dy)) for dx, dy in sides]
    rectangles = []
    for dx, dy in units:
        one, other = _extent(slopes, dx, dy), _extent(slopes, -dy, dx)
        rectangles.append((other, one, (dx, dy)) if one >= other else (one, other, (-dy, dx)))
    # Several may be least, as around a triangle. The widest of them counts.
    return ranked(ranked(rectangles, lambda sides: -sides[0]), lambda sides: sides[0] * sides[1])[0]


def _mansard(crown: list[Slope], skirts: list[Slope], along: tuple[float, float]) -> Mansard:
    lower = max(skirt.pitch_deg for skirt in skirts if abs(skirt.facing(crown[0])) > ALIGNED)
    return Mansard(crown[0].pitch_deg, lower, _extent(crown, -along[1], along[0]))
