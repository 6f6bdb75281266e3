"""Up through the house: on top of the appliance, or standing behind or beside it."""

from collections.abc import Iterator
from dataclasses import replace
from math import hypot, inf, radians, tan

import numpy as np
import shapely

from bim_plugin.design import keep_clear
from bim_plugin.design.appliance_position import Stand, Standing
from bim_plugin.design.brief import Brief
from bim_plugin.design.house import SKIRTING_M
from bim_plugin.design.layout import FREE_M, LEAST_OFFSET_M, WIDEST_OFFSET_M, Layout, Shaft, plan_of
from bim_plugin.design.obstacles import PLAY_M, Obstacle, free, met, moved, shifts
from bim_plugin.design.routes.base import Blocked, Routing
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import centre_of, mitred
from bim_plugin.ifc.roofs.spot import Spot
from bim_plugin.ifc.rooms.finding import STOREY_M
from shared_core.engine.design.builds import RATING_MIN, SHAFT, Build, Market

_MOST_TRIED = 5
_BESIDE_M = 0.9
"""A chimney is looked for this far from the axis of the model's own."""
_FROM_THE_APPLIANCE_M, _FINE_M = 0.5, 0.02
_AT_A_WALL_M = 0.12
_WORTH_A_WALL_M, _WORTH_A_WALL_UPSTAIRS_M = 0.35, 0.6
"""So much more connector is spent on a place at a wall."""
_OVER_THE_ROOF_M = 0.05
_VIEW_M = 0.6
"""Before a window, on a terrace."""


class RoofRouting(Routing):
    def __init__(
        self, brief: Brief, standing: Standing, stand: Stand, market: Market, is_bound: bool = True
    ) -> None:
        """While it `is_bound`, blocks keep the axis of the model's chimney, and no soot door is left out."""
        super().__init__(brief, standing, stand, market)
        self._is_bound, self._axis = is_bound, None if brief.axis is None else np.array(brief.axis[:2])
        self._must_stand = (market.needs_soot_door and is_bound) or stand.body.is_rear
        is_rated = market.demands.hearth_mm is not None and self._bridges(stand.spigot)
        self.manner = "standing" if self._must_stand or brief.axis or is_rated else "on_top"

    def _way(self, build: Build) -> Layout | Blocked:
        spigot = self.stand.spigot
        wanted = spigot[:2] if self._axis is None else self._axis
        stands = build.chimney.is_block or self._must_stand or hypot(*(wanted - spigot[:2])) > WIDEST_OFFSET_M
        if not build.chimney.is_block and (build.rating_min or 0) < RATING_MIN and self._bridges(wanted):
            build = replace(build, is_cased=True)
        plan = plan_of(build, wanted, self.stand.angle)
        is_ours = stands and self._axis is None
        moves = self._beside(build) if is_ours else np.zeros((1, 2))
        avoided = (
            self._met(plan_of(build, wanted + moves[0], self.stand.angle), build, stands)
            if len(moves)
            else []
        )
        named = [obstacle for obstacle in avoided if obstacle.element]
        blocked = Blocked(build, "meets" if named else "no_room", [obstacle.element for obstacle in named])
        if avoided and not is_ours and not (build.chimney.is_block and self._is_bound):
            moves = shifts(self.stand.angle, LEAST_OFFSET_M, _BESIDE_M if stands else WIDEST_OFFSET_M, 0.01)

        def tried() -> Iterator[Array]:
            """The first needs no more screening if it has met nothing."""
            yield from moves[: 0 if avoided else 1]
            if len(rest := moves[0 if avoided else 1 :]):
                reach = float(np.abs(rest).sum(axis=1).max())
                rest = free(rest, plan, self._around(plan, build, reach, stands), build.distance_m)
                for move in rest[: _MOST_TRIED * 3 : 3] if len(rest) > _MOST_TRIED else rest:
                    if not self._met(plan_of(build, wanted + move, self.stand.angle), build, stands):
                        yield move  # It may have come under another room.

        for move in tried():
            found = self._at(build, wanted + move, stands)
            if isinstance(found, Layout):
                shift = round(float(move[0]), 3), round(float(move[1]), 3)
                return found if is_ours else replace(found, avoided=named, shift=shift)
            blocked = blocked if blocked.elements else found
        return blocked

    def _at(self, build: Build, axis: Array, stands: bool) -> Layout | Blocked:
        stand, plan = self.stand, plan_of(build, axis, self.stand.angle)
        spot = self.house.roofscape.at(*axis)
        held = self._held(spot) if spot else None
        if spot is None or held is None:
            return Blocked(build, "no_roof")
        for upstairs in self.house.above(axis, stand.floor):
            elements = keep_clear.parted(upstairs.entrances, upstairs.walkable, plan)
            if elements and not self._was_there(plan, upstairs.level):
                return Blocked(build, "meets", elements)
        is_new = stands and not self._was_there(plan, stand.floor)
        if is_new and not self.room.even.union(self.room.walls).covers(mitred(plan, -PLAY_M)):
            return Blocked(build, "no_floor")
        door = next(self._doors(plan), None if is_new else stand.front) if stands else None
        if stands and door is None:
            return Blocked(build, "no_room")
        both = plan.union(stand.plan) if is_new and not stand.element else None
        if both and (elements := keep_clear.parted(self.room.entrances, self.room.walkable, both)):
            return Blocked(build, "meets", elements)
        across = shapely.LineString((stand.spigot[:2], axis))
        if both and (zone := next((z for z in self.room.zones if z.plan.intersects(across)), None)):
            return Blocked(build, "meets", zone.elements)
        found = self._connect(build, axis, stands, () if self._axis is None else self._walls_towards(axis))
        if isinstance(found, Blocked):
            return found
        foot = stand.floor if stands else float(found.pieces[-1].b[2])
        if held < found.pieces[-1].b[2]:
            return Blocked(build, "too_low")
        return Layout(
            "inside", self.house.scene, spot, found.build, found.pieces, foot, held, stand.angle, door,
            found.passages, self._shaft(build, spot, axis, held), hazards=self.brief.hazards,
            most_free_m=FREE_M if build.chimney.is_block and self.market.offers_steel else inf,
        )  # fmt: skip

    def _beside(self, build: Build) -> Array:
        """From the spigot to where a chimney can stand behind or beside the appliance, the best first."""
        stand, body = self.stand, self.stand.body
        near = build.width_m / 2 + max(self.standing.masonry, 2 * PLAY_M)
        out = np.arange(0, _FROM_THE_APPLIANCE_M + 1e-9, _FINE_M)
        along = np.arange(-5, 6) * 2.5 * _FINE_M * (not body.is_rear) + body.spigot[0]
        places = [
            (right, body.depth / 2 + near + by) for right in dict.fromkeys(along.tolist()) for by in out
        ]
        for side in () if body.is_rear else (1, -1):
            backs = np.arange(0, body.depth / 2 + _FROM_THE_APPLIANCE_M, _FINE_M)
            places += [(side * (body.width / 2 + near + by), back) for by in out[::2] for back in backs]
        local = np.array(places) - body.spigot[:2]
        moves = local @ stand.axes
        plans = moved(plan_of(build, stand.spigot, stand.angle), moves)
        fits = shapely.covers(self.room.even, plans) & ~shapely.intersects(self.room.walls, plans)
        is_apart = ~shapely.dwithin(self.room.walls, plans[fits], _AT_A_WALL_M)
        effort = np.hypot(*local[fits].T) + np.abs(local[fits]).min(axis=1) / 2 + _WORTH_A_WALL_M * is_apart
        for upstairs in (plan for plan in self.house.above(stand.spigot, stand.floor) if plan.is_lived_in):
            effort += _WORTH_A_WALL_UPSTAIRS_M * ~shapely.dwithin(upstairs.walls, plans[fits], _AT_A_WALL_M)
        ordered: Array = moves[fits][np.argsort(effort.round(4), kind="stable")]
        return ordered

    def _met(self, plan: shapely.Polygon, build: Build, stands: bool) -> list[Obstacle]:
        return met(plan, self._around(plan, build, 0, stands), build.distance_m)

    def _around(self, plan: shapely.Polygon, build: Build, reach: float, stands: bool) -> list[Obstacle]:
        """With the floor that must stay clear, here and upstairs."""
        stand, reach = self.stand, reach + build.distance_m + 2 * PLAY_M
        band = self.room.band(stand.floor + SKIRTING_M if stands else round(stand.top, 2), self.room.top)
        found = [o for o in band.near(plan, reach) if o.element != stand.element]
        if self._axis is not None:  # Masonry that the model's own chimney is built into stays so.
            found = [
                o for o in found if o.may_burn or not o.element.is_a("IfcWall") or not self._holds_chimney(o)
            ]
        floors = [*[self.room] * stands, *self.house.above(centre_of(plan), stand.floor)]
        zones = (zone for floor in floors if not self._was_there(plan, floor.level) for zone in floor.zones)
        found += [
            Obstacle(zone.elements[0], zone.plan, False) for zone in zones if zone.plan.dwithin(plan, reach)
        ]
        for level in self.house.terraces(centre_of(plan), stand.floor):
            found += self._before_openings(plan.buffer(reach), level)
        own = stand.plan if stand.element else stand.grown(self.standing.before, 0, 0)
        return [*found, Obstacle(None, own, False)] if stands else found

    def _before_openings(self, region: shapely.Geometry, level: float) -> list[Obstacle]:
        """Out of doors."""
        zones = keep_clear.entrances(self.house.scene, region.buffer(_VIEW_M), level)
        windows = self.house.obstacles.near(region.buffer(_VIEW_M), level, self.room.top, ("IfcWindow",))
        return [
            *(Obstacle(zone.elements[0], zone.plan, False) for zone in zones),
            *(Obstacle(window, box.plan.buffer(_VIEW_M), False) for window, box in windows),
        ]

    def _was_there(self, plan: shapely.Polygon, level: float) -> bool:
        """Whether the model's own chimney stands here on this floor, so that the new one takes no more."""
        boxes = filter(None, map(self.house.scene.box, self.brief.chimney if self._axis is not None else ()))
        there = [box.plan for box in boxes if box.low[2] < level + STOREY_M and box.high[2] > level + 1]
        return bool(shapely.union_all(there).convex_hull.intersects(plan.centroid))

    def _holds_chimney(self, wall: Obstacle) -> bool:
        meshes = filter(None, map(self.house.scene.mesh, self.brief.chimney))
        return any(mesh.hull.intersection(wall.plan).area > 0.002 for mesh in meshes)

    def _held(self, spot: Spot) -> float | None:
        """The top of the roof, or beside it of the terrace, through which it leaves the house."""
        if spot.is_on_roof:
            return spot.height
        return max((z for z, _ in self.room.undersides(round(spot.x, 2), round(spot.y, 2))), default=None)

    def _bridges(self, axis: Array) -> bool:
        """Whether it passes another storey. Where a rule turns on that, also if it may."""
        spot = self.house.roofscape.at(*axis[:2])
        held = self._held(spot) if spot else None
        crossed, is_sure = self.house.crossed(self.room, *axis[:2].round(1).tolist(), round(held or 0, 1))
        return bool(crossed) or (self.market.demands.rates_storeys and not is_sure)

    def _shaft(self, build: Build, spot: Spot, axis: Array, held: float) -> Shaft | None:
        """From the room's ceiling to just above the roof."""
        if not build.is_cased:
            return None
        side = round(1000 * build.shaft_m[0])
        data = {"width_mm": side, "depth_mm": side, "construction": SHAFT, "fire_resistance_min": RATING_MIN}
        ceilings = (z for z, _ in self.room.undersides(*axis.round(2).tolist()))
        low = min((*ceilings, self.room.room.top if self.room.room else held))
        return Shaft(
            data, low, held + build.width_m / 2 * tan(radians(spot.slope.pitch_deg)) + _OVER_THE_ROOF_M
        )
