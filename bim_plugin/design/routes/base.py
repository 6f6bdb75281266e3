"""What all routes share: the connector to a chimney's axis, and the record of what was in the way."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from bim_plugin.design.appliance_position import Stand, Standing
from bim_plugin.design.brief import Brief
from bim_plugin.design.house import SKIRTING_M, heading_of
from bim_plugin.design.layout import (
    Layout,
    Piece,
    aslant,
    bodies_of,
    hole_side_m,
    rearward,
    rising,
    sideways,
)
from bim_plugin.design.obstacles import PLAY_M, Opening
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import unit
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.to_case.nearby.combustibles import parts_near
from bim_plugin.ifc.to_case.nearby.planned import is_wall
from shared_core.engine.design.builds import BARE, Build, Manner, Market

_UNDER_THE_CEILING_M = 0.1
_AT_A_DOOR_M = (0.3, 0.5)
"""The width and depth of the free floor before a cleaning door."""


class Blocked(NamedTuple):
    build: Build
    why: str
    """A key under `design.blocked`."""
    elements: Sequence[Entity] = ()


class Connector(NamedTuple):
    build: Build
    """With a twin wall, if a bare pipe would be too near to what burns."""
    pieces: list[Piece]
    passages: list[Opening]


class Routing(ABC):
    manner: Manner
    kept: Sequence[Entity] = ()
    """Of the model's own chimney, what it does not replace."""

    def __init__(self, brief: Brief, standing: Standing, stand: Stand, market: Market) -> None:
        self.brief, self.standing, self.stand, self.market = brief, standing, stand, market
        self.room, self.house = stand.room, stand.room.house
        self.blocked: list[Blocked] = []

    def way(self, build: Build) -> Layout | None:
        if any(_is_no_smaller(build, earlier.build) for earlier in self.blocked):
            return None
        found = self._way(build)
        self.blocked += [found] if isinstance(found, Blocked) else []
        return None if isinstance(found, Blocked) else found

    def first_way(self) -> Layout | None:
        """Of the plainest build that has one, with nothing calculated."""
        return next(filter(None, (self.way(row[0]) for row in self.market.rows(self.manner))), None)

    def ceiling(self, points: Sequence[Array], distance_m: float) -> float:
        """How high a connector may go over these points."""
        over = (entry for point in points for entry in self.room.undersides(*point.round(2).tolist()))
        rooms = (z - max(_UNDER_THE_CEILING_M, distance_m if may_burn else 0) for z, may_burn in over)
        return min(rooms, default=self.room.top)

    @abstractmethod
    def _way(self, build: Build) -> Layout | Blocked: ...

    def _connect(
        self, build: Build, axis: Array, stands: bool, through: Sequence[Entity] = ()
    ) -> Connector | Blocked:
        """A chimney that `stands` is entered from the side. The only walls to pass are those of `through`."""
        blocked = Blocked(build, "too_low")
        for variant in dict.fromkeys((build, self.market.insulated(build))):
            if not (pieces := self._pieces(variant, axis, stands)):
                continue
            passages = self._passages(pieces[-1], variant, through)
            if variant.connector.construction == BARE and any(self._may_burn(one) for one in passages):
                blocked = Blocked(build, "meets", passages[0].hosts)
            elif met := self._in_the_way(pieces, variant, passages):
                blocked = Blocked(build, "meets", met)
            else:
                return Connector(variant, pieces, passages)
        return blocked

    def _walls_towards(self, axis: Array) -> list[Entity]:
        line = shapely.LineString((self.stand.spigot[:2], axis[:2]))
        near = self.house.obstacles.near(line.buffer(0.2), self.stand.floor + 1, self.stand.top + 1)
        return [element for element, _ in near if is_wall(element)]

    def _doors(self, plan: shapely.Polygon) -> Iterator[Array]:
        """The ways in which a cleaning door can face from a chimney with this plan, the room's first."""
        stand, centre = self.stand, shapely.get_coordinates(plan.centroid)[0]
        band, half = self.room.band(stand.floor + SKIRTING_M, round(stand.top, 2)), np.sqrt(plan.area) / 2
        for heading in (heading_of(stand.facing + quarter * np.pi / 2) for quarter in (0, 1, 3, 2)):
            ends = (centre + reach * heading[:2] for reach in (half + 0.05, half + _AT_A_DOOR_M[1]))
            strip = shapely.LineString(list(ends)).buffer(_AT_A_DOOR_M[0] / 2 - 0.06, cap_style="flat")
            is_free = not strip.intersects(stand.plan) and all(
                o.element == stand.element for o in band.near(strip)
            )
            if is_free and self.room.floor.covers(strip):
                yield heading

    def _pieces(self, build: Build, axis: Array, stands: bool) -> list[Piece] | None:
        stand, spigot = self.stand, self.stand.spigot
        is_inside = self.room.indoors.contains(shapely.Point(axis))
        highest = self.ceiling([spigot[:2], *[axis] * is_inside], build.connector_distance_m)
        if stand.body.is_rear:
            is_behind = unit(axis - spigot[:2]) @ stand.heading[:2] > 0.99999 and highest > stand.top
            return rearward(spigot, axis, build, not self.market.bars_level_runs) if is_behind else None
        if not stands:
            return rising(spigot, axis, build.connector, highest)
        pieces = (aslant if self.market.bars_level_runs else sideways)(spigot, axis, build, highest)
        return pieces if pieces and pieces[-1].b[2] - build.connector.width_m / 2 > stand.top else None

    def _passages(self, piece: Piece, build: Build, walls: Sequence[Entity]) -> list[Opening]:
        """In masonry it needs only room for a sleeve."""
        obstacles, width = self.house.obstacles, build.connector.width_m
        hosts = [host for one in obstacles.passages(piece.a, piece.b, width, walls) for host in one.hosts]
        distance = build.connector_distance_m if any(map(obstacles.may_burn, hosts)) else 0.01
        return obstacles.passages(piece.a, piece.b, hole_side_m(width, distance), hosts)

    def _may_burn(self, opening: Opening) -> bool:
        return any(map(self.house.obstacles.may_burn, opening.hosts))

    def _in_the_way(self, pieces: list[Piece], build: Build, passages: Sequence[Opening]) -> list[Entity]:
        """What the connector would touch, or come too near to."""
        spared = [self.stand.element, *self.brief.chimney, *(host for one in passages for host in one.hosts)]
        guids = {element.GlobalId for element in spared if element}
        bodies, reach = bodies_of(pieces, build.connector), build.connector_distance_m + PLAY_M / 2
        parts = parts_near(self.house.materials, bodies, reach, lambda element: element.GlobalId in guids)
        points = np.vstack([body.points for body in bodies])
        band = self.room.band(self.stand.floor + SKIRTING_M, self.room.top)
        solid = (
            o.element for o in band.near(shapely.multipoints(points[:, :2]).convex_hull) if not o.may_burn
        )
        meshes = ((e, self.house.scene.mesh(e, openings=True)) for e in solid if e.GlobalId not in guids)
        touched = (e for e, mesh in meshes if mesh and any(body.gap(mesh) == 0 for body in bodies))
        return [part.element for part in parts] or list(touched)


def _is_no_smaller(build: Build, other: Build) -> bool:
    """If so, it has no way where the other has none."""
    return (
        build.chimney.is_block == other.chimney.is_block
        and build.gap == other.gap
        and build.chimney.width_m >= other.chimney.width_m
        and build.connector.width_m >= other.connector.width_m
        and build.distance_m >= other.distance_m
    )
