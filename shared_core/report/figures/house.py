"""The building around the flue, cut across its ridge, in the elevation's metres.

A case holds the roof's figures, the storeys' levels and the zones that the flue passes. What those leave open
is not invented: an edge that is not known has no wall, and a roof that is not known is `unsure`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import NamedTuple

from shared_core.case.tables.outlet import Outlet
from shared_core.methods.rules import roof_line
from shared_core.physics.outlet import above_ridge, above_roof, ends_in_wall, outlet_now
from shared_core.report.canvas.drawing import Point
from shared_core.report.figures.elevation import Elevation, Leg, outside_m

_ROOM_M = 1.0
"""Shown beside the appliance and the flue."""
_REACH_M = 9.0
"""A wider building is cut off at this distance from a low flue, which it would leave no room."""
_OVERHANG_M = 1.0
"""A chimney outdoors that is further than this from the eaves stands before the gable."""
_BELOW_M = 7.0


class Level(NamedTuple):
    z: float
    name: str


@dataclass
class House:
    top: list[Point]
    """Its upper edge from left to right."""
    base: float
    roof: list[Point] = field(default_factory=list)
    unsure: list[Point] = field(default_factory=list)
    walls: list[Point] = field(default_factory=list)
    """The head of each outer wall."""
    ridge: Point | None = None
    ridge_z: float | None = None
    """Also where the ridge's place is unknown or out of view."""
    ground_z: float | None = None
    floors: list[Level] = field(default_factory=list)
    wall_x: float | None = None
    """Where the flue leaves through a wall, if it does."""
    is_before_gable: bool = False

    def between(self, low: float, high: float) -> list[list[Point]]:
        """Its inside between two heights, as convex shapes."""
        runs = [self.top[:2]]
        for point in self.top[2:]:
            (ax, az), (bx, bz) = runs[-1][-2:]
            if (bx - ax) * (point[1] - bz) - (bz - az) * (point[0] - bx) > 1e-9 or bx == ax:
                runs.append([(bx, bz)])
            runs[-1].append(point)
        floor = min(self.base, *(z for _, z in self.top))
        shapes = ([*run, (run[-1][0], floor), (run[0][0], floor)] for run in runs if run[-1][0] > run[0][0])
        cut = (_cut(_cut(shape, max(low, self.base), 1), high, -1) for shape in shapes)
        return [shape for shape in cut if len(shape) > 2]


def house(scene: Elevation) -> House | None:
    flue, legs = scene.case.flue, scene.flue
    if not (flue and legs):
        return None
    outlet = outlet_now(flue) or Outlet()
    (left, base), _ = scene.bounds()
    base = scene.appliance[0][1] if scene.appliance else base
    x, top = legs[-1].end
    if scene.chimney and outlet.chimney_rise_m is not None:
        top = scene.chimney[0].start[1] + outlet.chimney_rise_m
    outdoors = list(takewhile(lambda leg: leg.section.zone == "outdoor", reversed(legs)))[::-1]
    above, over = above_ridge(outlet), above_roof(outlet)
    roof_z = None if over is None else top - over
    wall_x = _wall_passed(legs, outdoors, roof_z, ends_in_wall(flue))
    found = House([], base, ridge_z=None if above is None else top - above, wall_x=wall_x)
    left = min(left, x if wall_x is None else wall_x) - _ROOM_M
    if not _add_roof(found, outlet, x, left, max(_REACH_M, top - base)):
        if roof_z is None and outdoors and wall_x is None:
            roof_z = outdoors[0].start[1]
        _add_unknown_roof(found, outlet, (x, top), left, roof_z)
    _add_levels(found, scene, outlet)
    return found


def _wall_passed(legs: list[Leg], outdoors: list[Leg], roof_z: float | None, ends: bool) -> float | None:
    def is_level(leg: Leg) -> bool:
        return leg.end[0] - leg.start[0] > abs(leg.end[1] - leg.start[1])

    if not outdoors:
        return legs[-1].end[0] - 0.15 if ends else None
    first, before = outdoors[0], legs[: -len(outdoors)]
    if is_level(first):
        return first.start[0]
    if roof_z is not None and first.start[1] > roof_z - 1:
        return None
    if roof_z is None and before and not is_level(before[-1]):
        return None
    half = outside_m(first.section) / 2
    return first.start[0] - half - 0.1


def _add_roof(found: House, outlet: Outlet, x: float, left: float, reach: float) -> bool:
    """Says whether the case describes one."""
    line = roof_line(outlet)
    if line is None or found.ridge_z is None:
        return False
    eaves, wall_x, ridge_x = outlet.eaves_distance_m, found.wall_x, x - line.outlet_x
    if wall_x is not None and eaves is None and not line.has_ridge:
        ridge_x = wall_x - line.points[-1][0]
    roof = [(ridge_x + across, found.ridge_z + up) for across, up in line.points]
    if wall_x is None and left < roof[0][0] and 2 * x - roof[-1][0] < roof[0][0]:
        roof, ridge_x = [(2 * x - at, z) for at, z in reversed(roof)], 2 * x - ridge_x
    is_whole = line.is_whole and (line.has_ridge or eaves is not None or wall_x is not None)
    ends = [roof[0][0], roof[-1][0]]
    walls = list(ends) if is_whole else []
    if wall_x is not None:
        beyond = roof[-1][0] - x if line.is_whole else 0.0
        found.is_before_gable = wall_x <= ridge_x if line.has_ridge and beyond <= _OVERHANG_M else False
        found.is_before_gable |= beyond > _OVERHANG_M
        if not found.is_before_gable:
            ends[1] = min(wall_x, ends[1])
            walls.append(ends[1])
            roof = roof if eaves else _within(roof, -math.inf, ends[1])
    if outlet.roof_form == "mono_pitch":
        walls.append(ridge_x)
    view = min(left, x - reach), x + reach
    found.roof = _within(roof, *view)
    found.top = _within(found.roof, *ends)
    if len(found.top) < 2:
        found.roof, found.is_before_gable = [], False
        return False
    if left + _ROOM_M < found.top[0][0]:  # The unrolled route is longer than the building is wide.
        found.unsure = [(left, found.top[0][1]), found.top[0]]
        walls = [at for at in walls if at > found.top[0][0]]
        found.top.insert(0, found.unsure[0])
    found.walls = [end for end in (found.top[0], found.top[-1]) if end[0] in walls]
    if line.has_ridge and ridge_x >= view[0]:
        found.ridge = ridge_x, found.ridge_z
    return True


def _add_unknown_roof(found: House, outlet: Outlet, mouth: Point, left: float, roof_z: float | None) -> None:
    """No more of it is known than the height at which the flue passes it, and perhaps its pitch."""
    x, top = mouth
    right = x + _ROOM_M if found.wall_x is None else found.wall_x
    if roof_z is None:
        is_beside = found.wall_x is not None and top - found.base > 3
        z = top - _ROOM_M if is_beside else top + _ROOM_M / 2
        z = z if found.ridge_z is None else min(z, found.ridge_z)
        found.top = [(left, z), (right, z)]
    elif outlet.roof_pitch_deg:
        slope = math.tan(math.radians(outlet.roof_pitch_deg))
        half = min(_ROOM_M, _ROOM_M / slope)
        found.roof = [(at, roof_z + (x - at) * slope) for at in (min(x, right) - half, min(x + half, right))]
        found.unsure = [(min(left, found.roof[0][0]), found.roof[0][1]), found.roof[0]]
        found.top = [found.unsure[0], *found.roof]
    else:
        found.top = found.unsure = [(left, roof_z), (right, roof_z)]
    found.walls = [] if found.wall_x is None else [found.top[-1]]


def _add_levels(found: House, scene: Elevation, outlet: Outlet) -> None:
    """Storeys and ground, down to a few storeys beneath the appliance."""
    highest, lowest = max(z for _, z in found.top), found.base - _BELOW_M
    found.floors = [Level(z, name) for name, z, _ in scene.storeys if lowest <= z < highest]
    ground = scene.ground_z
    if ground is None and found.ridge_z is not None and outlet.ridge_height_m is not None:
        ground = found.ridge_z - outlet.ridge_height_m
    found.ground_z = ground if ground is not None and ground >= lowest else None
    below = [floor.z for floor in found.floors] + ([] if found.ground_z is None else [found.ground_z])
    found.base = min([found.base, *below])


def _within(line: Sequence[Point], left: float, right: float) -> list[Point]:
    """The part of a line from left to right that lies between two places."""
    kept: list[Point] = []
    for (x0, z0), (x1, z1) in pairwise(line):
        if x1 > max(x0, left) and x0 < right:
            ends = [(at, z0 + (z1 - z0) * (at - x0) / (x1 - x0)) for at in (max(x0, left), min(x1, right))]
            kept += ends[1:] if kept and math.dist(kept[-1], ends[0]) < 1e-9 else ends
    return kept


def _cut(shape: list[Point], z: float, side: int) -> list[Point]:
    """The part of a convex shape above a height, or with `side` -1 below it.

    >>> _cut([(0, 0), (1, 2), (2, 0)], 1, 1)
    [(0.5, 1), (1, 2), (1.5, 1)]
    """
    kept = []
    for (x0, z0), (x1, z1) in pairwise([*shape, *shape[:1]]):
        if side * (z0 - z) >= 0:
            kept.append((x0, z0))
        if min(z0, z1) < z < max(z0, z1):
            kept.append((x0 + (x1 - x0) * (z - z0) / (z1 - z0), z))
    return kept
