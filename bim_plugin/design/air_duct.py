"""A duct that brings the appliance its air from outside, where the room cannot."""

from dataclasses import dataclass
from math import ceil, pi, sqrt

import numpy as np
import shapely

from bim_plugin.design.appliance_position import Stand
from bim_plugin.design.house import heading_of
from bim_plugin.design.layout import Layout, Piece, Run, hole_side_m
from bim_plugin.design.obstacles import Band, Opening
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import UP
from bim_plugin.ifc.to_case.nearby.planned import is_wall
from shared_core.case.paths import Data
from shared_core.case.tables.section import Section
from shared_core.engine.design.builds import Pipe

_SIZES_MM = (150, 160, 180, 200, 250, 315, 400)
_WALL = {
    "material": "folded_sheet",
    "layers": [{"material": "steel", "thickness_mm": 0.6}, {"material": "mineral_wool", "thickness_mm": 30}],
}
"""So much insulation keeps its outside dry (Merkblatt 5, 5.2.4)."""
_IN_THE_ROOM_M, _LONGEST_M = 1.2, 12.0
"""An outer wall is reached above the floor if it is this near; any other through the floor."""
_UPSTAIRS_M = 1.5
"""From there on, a duct under the floor would hang in a room."""
_OVER_THE_FLOOR_M, _UNDER_THE_FLOOR_M, _INLET_M = 0.3, 0.05, 0.5


@dataclass(frozen=True)
class AirDuct:
    pipe: Pipe
    pieces: list[Piece]
    """From the appliance outwards."""
    openings: list[Opening]

    @property
    def length_m(self) -> float:
        return sum(piece.length for piece in self.pieces)

    @property
    def is_in_the_floor(self) -> bool:
        return bool(self.pieces[0].radius)

    def as_data(self) -> Data:
        """The table `air_supply`."""
        bends = [
            {"kind": "bend", "angle_deg": 90, "radius_mm": 1000 * p.radius} for p in self.pieces if p.radius
        ]
        section = self.pipe.section.as_data() | {"length_m": round(self.length_m, 3), "rise_m": 0}
        return {"kind": "duct", "damper": True, "sections": [section | {"fittings": bends}]}


def air_duct(stand: Stand, layout: Layout, area_cm2: float) -> AirDuct | None:
    """The shortest straight one that meets nothing but walls and the floor."""
    least = 20 * sqrt(area_cm2 / pi)
    size = next((size for size in _SIZES_MM if size >= least), 50 * ceil(least / 50))
    pipe, house = Pipe(None, Section.model_validate({**_WALL, "diameter_mm": size}), size), stand.room.house
    exits, depth = [], house.ground_at(stand.place) - stand.floor
    for quarter in (2, 1, 3, 0):
        heading = heading_of(stand.facing + quarter * pi / 2)
        walls = list(house.ways_out(stand.place, heading, stand.floor, _LONGEST_M))
        if (last := next((n for n, wall in enumerate(walls) if wall[2]), None)) is not None:
            is_near = last == 0 and quarter != 0 and walls[0][0] <= _IN_THE_ROOM_M
            exits += [(False, walls[last][1], heading)] * is_near
            exits += [(True, walls[last][1], heading)] * (depth > -_UPSTAIRS_M)
    for is_sunk, reach, heading in sorted(exits, key=lambda entry: (entry[0], round(entry[1], 2))):
        pieces = (_sunk if is_sunk else _level)(stand, heading, reach, pipe, max(depth, 0.0))
        if (openings := _openings(stand, layout, pieces, pipe, is_sunk)) is not None:
            return AirDuct(pipe, pieces, openings)
    return None


def _level(stand: Stand, heading: Array, reach: float, pipe: Pipe, depth: float) -> list[Piece]:
    """From a floor at this `depth` below the ground, it rises outside."""
    ray = shapely.LineString((stand.centre, stand.centre + reach * heading[:2]))
    inside = ray.intersection(stand.plan).length
    run = Run(stand.place + inside * heading + _OVER_THE_FLOOR_M * UP, heading).straight(
        reach - inside + 0.02
    )
    if depth > _OVER_THE_FLOOR_M - pipe.width_m / 2:
        rise = depth + _INLET_M - _OVER_THE_FLOOR_M - pipe.width_m
        run = run.bend(UP, pipe.width_m).straight(max(rise, _OVER_THE_FLOOR_M))
    return run.pieces


def _sunk(stand: Stand, heading: Array, reach: float, pipe: Pipe, depth: float) -> list[Piece]:
    """Down, along under the floor's surface, and up to an inlet above the snow."""
    radius = pipe.width_m / 2 + _UNDER_THE_FLOOR_M
    run = Run(stand.place, -UP).bend(heading, radius).straight(reach + pipe.width_m / 2 + 0.05 - 2 * radius)
    return run.bend(UP, radius).straight(depth + _INLET_M).pieces


def _openings(
    stand: Stand, layout: Layout, pieces: list[Piece], pipe: Pipe, is_sunk: bool
) -> list[Opening] | None:
    """None if something else is in its way."""
    obstacles, half = stand.room.house.obstacles, pipe.width_m / 2
    level = next(piece for piece in pieces if not piece.radius)
    strip = shapely.LineString((pieces[0].a[:2], pieces[-1].b[:2])).buffer(half, cap_style="flat")
    low, high = float(level.a[2]) - half, float(level.a[2]) + half
    met = [o.element for o in Band(obstacles, strip, low, high).near(strip)]
    met = [
        element for element in met if element != stand.element and not element.is_a("IfcGeographicElement")
    ]
    is_open = all(is_wall(element) or element.is_a("IfcFooting") for element in met)
    inlet = shapely.Point(pieces[-1].b[:2]).buffer(half)
    if not is_open or any(
        zone.plan.intersects(inlet.buffer(0.6)) for zone in stand.room.entrances if zone.kind == "door"
    ):
        return None
    if strip.intersects(layout.plan) and (layout.foot_m < high or layout.door is not None):
        return None
    hosts = [*met, *(element for element, _ in obstacles.sheets(strip, low, high) if is_sunk)]
    start = np.append(pieces[0].a[:2], level.a[2]) - half * level.into * is_sunk
    return obstacles.passages(start, level.b, hole_side_m(pipe.width_m, 0.005), hosts)
