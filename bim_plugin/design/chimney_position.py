"""A place for the chimney of each build: where it is wanted, else as little aside as will do."""

from dataclasses import dataclass
from functools import cache
from math import hypot

import numpy as np
import shapely

from bim_plugin.design.appliance_position import Stand, Standing
from bim_plugin.design.layout import (
    LEAST_OFFSET_M,
    WIDEST_OFFSET_M,
    Layout,
    Piece,
    aslant,
    bodies_of,
    plan_of,
    rising,
    sideways,
)
from bim_plugin.design.obstacles import PLAY_M, Obstacle, free, met, shifts
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.ifc.to_case.nearby.combustibles import parts_near
from shared_core.engine.design.builds import Build, Market

FURTHEST_MOVE_M = 3.0
_MOST_TRIED = 6
_BESIDE_M = 0.9
"""A chimney that stands on the floor is looked for this far from where it is wanted."""
_OVER_THE_RIDGE_M = 2.0
_UNDER_THE_CEILING_M = 0.1
_OVER_A_STOVE_M, _A_LENGTH_M = 0.41, 0.5


@dataclass(frozen=True)
class Blocked:
    build: Build
    elements: list[Entity]
    """Empty where the ceiling is too low."""


class Placer:
    def __init__(self, standing: Standing, stand: Stand, market: Market) -> None:
        self.standing, self.obstacles, self.stand, self.market = standing, standing.obstacles, stand, market
        axis = standing.brief.axis
        self.wanted = np.array(axis[:2] if axis else stand.spigot[:2])
        self.moves_blocks = axis is None
        """In the place of the model's own chimney, steel that fits comes before blocks that do not."""
        self.blocked: list[Blocked] = []
        self._over = cache(self._undersides)
        self._top = standing.spot(*self.wanted).crest.top + _OVER_THE_RIDGE_M

    def way(self, build: Build) -> Layout | None:
        stand, pipe = self.stand, build.chimney
        if any(_is_no_smaller(build, earlier.build) for earlier in self.blocked):
            return None
        stands = pipe.is_block or hypot(*(self.wanted - stand.spigot[:2])) > WIDEST_OFFSET_M
        plan = plan_of(pipe, self.wanted, stand.angle)
        avoided = met(plan, self._around(plan, build, 0, stands), build.distance_m)
        moves = np.zeros((1, 2))
        if avoided and pipe.is_block and not self.moves_blocks:
            return None
        if avoided:
            reach = _BESIDE_M if stands else WIDEST_OFFSET_M
            near = self._around(plan, build, reach, stands)
            moves = free(shifts(stand.angle, LEAST_OFFSET_M, reach, 0.01), plan, near, build.distance_m)
        elements = [obstacle.element for obstacle in avoided if obstacle.element]
        for move in moves[: _MOST_TRIED * 3 : 3] if len(moves) > _MOST_TRIED else moves:
            spot = self.standing.roofscape.at(*(self.wanted + move))
            if spot is None or (avoided and not spot.is_on_roof):
                continue
            for variant in dict.fromkeys((build, self.market.insulated(build))):
                pieces = self._connector(variant, self.wanted + move, stands)
                too_near = self._too_near(pieces, variant) if pieces else []
                if pieces and not too_near:
                    foot = stand.floor if stands else float(pieces[-1].b[2])
                    shift = round(float(move[0]), 3), round(float(move[1]), 3)
                    named = [obstacle for obstacle in avoided if obstacle.element]
                    return Layout(
                        self.obstacles.scene, spot, variant, pieces, foot, stand.angle, named, shift
                    )
            elements = elements or too_near
        self.blocked.append(Blocked(build, elements))
        return None

    def free_place(self, build: Build) -> Point | None:
        """The nearest place on this floor where the appliance fits, with its chimney straight above it."""
        stand, standing = self.stand, self.standing
        plan = plan_of(build.chimney, stand.spigot, stand.angle)
        room = stand.plan.buffer(standing.clearance, join_style="mitre")
        for reach in (0.3, 1.0, FURTHEST_MOVE_M):  # What is further off is not meshed if a near place does.
            above = self.obstacles.around(plan, reach + build.distance_m, stand.spigot[2], self._top)
            moves = free(shifts(stand.angle, 0.05, reach, 0.05), plan, above, build.distance_m)
            for move in free(moves, room, standing.in_the_way(stand, reach + standing.clearance), 0):
                x, y = (stand.spigot[:2] + move).tolist()
                spot, needed = standing.roofscape.at(x, y), stand.spigot[2] + build.connector.length_m
                if not (spot and spot.is_on_roof and spot.height > needed):
                    continue
                has_room = self._ceiling([np.array((x, y))], build.distance_m) > needed
                if has_room and any(abs(z - stand.floor) < 0.05 for z in standing.floors(spot)):
                    there = (stand.place[:2] + move).tolist()
                    return there[0], there[1], stand.floor
        return None

    def headroom_m(self) -> float:
        """How high a tiled stove may be: clear of a ceiling that burns, with room for a length of pipe."""
        here = [self.stand.spigot[:2]]
        return (
            min(self._ceiling(here, _OVER_A_STOVE_M), self._ceiling(here, 0) - _A_LENGTH_M) - self.stand.floor
        )

    def _around(self, plan: shapely.Polygon, build: Build, reach: float, stands: bool) -> list[Obstacle]:
        stand = self.stand
        low = stand.floor + 0.15 if stands else float(stand.spigot[2])
        found = self.obstacles.around(plan, reach + build.distance_m + 2 * PLAY_M, low, self._top)
        found = [o for o in found if stand.element is None or o.element.GlobalId != stand.element.GlobalId]
        if self.standing.brief.axis:  # Masonry that the model's own chimney is built into stays so.
            found = [
                o for o in found if o.may_burn or not o.element.is_a("IfcWall") or not self._holds_chimney(o)
            ]
        return [*found, Obstacle(None, stand.plan, False)] if stands else found

    def _holds_chimney(self, wall: Obstacle) -> bool:
        meshes = filter(None, map(self.obstacles.scene.mesh, self.standing.brief.chimney))
        return any(mesh.hull.intersection(wall.plan).area > 0.002 for mesh in meshes)

    def _connector(self, build: Build, axis: Array, stands: bool) -> list[Piece] | None:
        spigot = self.stand.spigot
        highest = self._ceiling([spigot[:2], axis], build.connector_distance_m)
        if not stands:
            return rising(spigot, axis, build.connector, highest)
        pieces = (aslant if self.market.bars_level_runs else sideways)(spigot, axis, build, highest)
        return pieces if pieces and pieces[-1].b[2] - build.connector.width_m / 2 > self.stand.top else None

    def _ceiling(self, points: list[Array], distance_m: float) -> float:
        """How high the connector may go over these points."""
        over = (entry for point in points for entry in self._over(*point.tolist()))
        rooms = (z - max(_UNDER_THE_CEILING_M, distance_m if may_burn else 0) for z, may_burn in over)
        return min(rooms, default=self._top)

    def _undersides(self, x: float, y: float) -> list[tuple[float, bool]]:
        """Each with whether it may burn. Beside the point too: it may lie under a hole for the chimney."""
        ring = [(x + dx, y + dy) for dx, dy in ((0, 0), (0.3, 0), (-0.3, 0), (0, 0.3), (0, -0.3))]
        low = self.stand.floor + 0.5
        return [
            (z, self.obstacles.may_burn(element))
            for element, mesh in self.obstacles.sheets(shapely.Point(x, y), low, self._top)
            for spot in ring
            for z in mesh.crossings(*spot)[0].tolist()
            if z > low
        ]

    def _too_near(self, pieces: list[Piece], build: Build) -> list[Entity]:
        appliance_guid = self.stand.element.GlobalId if self.stand.element else None
        bodies, reach = bodies_of(pieces, build.connector), build.connector_distance_m + PLAY_M / 2
        parts = parts_near(
            self.obstacles.materials, bodies, reach, lambda element: element.GlobalId == appliance_guid
        )
        return [part.element for part in parts]


def _is_no_smaller(build: Build, other: Build) -> bool:
    """If so, it has no way where the other has none."""
    return (
        build.chimney.is_block == other.chimney.is_block
        and build.chimney.width_m >= other.chimney.width_m
        and build.connector.width_m >= other.connector.width_m
        and build.distance_m >= other.distance_m
    )
