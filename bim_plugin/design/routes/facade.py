"""Through an outer wall and up the facade on a bracket, clear of its windows and past the eaves."""

from collections.abc import Iterator
from functools import cached_property
from math import pi

import numpy as np
import shapely

from bim_plugin.design import keep_clear
from bim_plugin.design.house import heading_of
from bim_plugin.design.layout import Layout, plan_of
from bim_plugin.design.obstacles import PLAY_M, Band, Obstacle, met
from bim_plugin.design.routes.base import Blocked, Routing
from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.prisms import Prism
from bim_plugin.ifc.rooms.adjoining import holes_in
from bim_plugin.ifc.routing.finding import is_any
from bim_plugin.ifc.to_case.nearby.planned import is_wall
from shared_core.engine.design.builds import Build

_TO_THE_WALL_M, _THICKEST_M = 1.5, 1.0
_LONGEST_BRACKET_M = 0.65
"""From the facade to the pipe. Under wider eaves it goes through them."""
_FROM_WINDOWS_M = 0.2
"""The older MFeuV, § 8."""
_BELOW_THE_TEE_M, _UNDER_THE_WALLS_TOP_M = 0.5, 0.2
_LEAST_WINDOW_M = 0.6
_OPENINGS = ("IfcWindow", "IfcDoor", "IfcCurtainWall")


class FacadeRouting(Routing):
    manner = "outside"

    @cached_property
    def _exits(self) -> list[tuple[Array, float]]:
        """Behind the appliance or beside it: the way out, and how far from the spigot the facade is."""
        stand, found = self.stand, []
        for quarter in (2,) if stand.body.is_rear else (2, 1, 3):
            heading = heading_of(stand.facing + quarter * pi / 2)
            walls = self.house.ways_out(stand.spigot, heading, stand.floor, _TO_THE_WALL_M + _THICKEST_M)
            inner, outer, is_outdoors = next(walls, (0.0, 0.0, False))
            found += [(heading, outer)] if is_outdoors and inner <= _TO_THE_WALL_M else []
        return found

    def _way(self, build: Build) -> Layout | Blocked:
        blocked = Blocked(build, "no_outer_wall")
        for heading, outer in self._exits if not build.chimney.is_block else ():
            for gap in self._gaps(build, heading, outer):
                found = self._at(build, heading, outer, gap)
                if isinstance(found, Layout):
                    return found
                blocked = blocked if blocked.elements else found
        return Blocked(build, "blocks_outside") if build.chimney.is_block else blocked

    def _gaps(self, build: Build, heading: Array, outer: float) -> Iterator[float]:
        """Between facade and pipe: those that clear the eaves and a gutter, and then the least."""
        least, facade = build.distance_m + 4 * PLAY_M, self.stand.spigot[:2] + outer * heading[:2]
        if spot := self.house.roofscape.at(*facade):
            strip = shapely.LineString((facade, facade + 2 * heading[:2])).buffer(
                build.width_m, cap_style="flat"
            )
            roofs = (roof.outline.intersection(strip) for roof in (spot.roof, *spot.roof.attached))
            eaves = ((shapely.get_coordinates(list(roofs)) - facade) @ heading[:2]).max(initial=0.0)
            yield from (gap for gap in (eaves + least, eaves + least + 0.1) if gap <= _LONGEST_BRACKET_M)
        yield least

    def _axis(self, build: Build, heading: Array, reach: float) -> Array:
        axis: Array = self.stand.spigot[:2] + (reach + build.width_m / 2) * heading[:2]
        return axis

    def _cut(self, build: Build, axis: Array) -> list[tuple[object, Mesh]]:
        """The roofs and balconies that it would pass, or come too near to."""
        plan, low = plan_of(build, axis, 0), self.stand.top - _BELOW_THE_TEE_M
        body = Prism.upright(np.append(axis, low), np.append(axis, self.room.top), plan)
        sheets = self.house.obstacles.sheets(plan.buffer(build.distance_m), low, self.room.top)
        return [(element, mesh) for element, mesh in sheets if body.gap(mesh) < build.distance_m + PLAY_M]

    def _at(self, build: Build, heading: Array, outer: float, gap: float) -> Layout | Blocked:
        stand, axis = self.stand, self._axis(build, heading, outer + gap)
        spot, plan = self.house.roofscape.at(*axis), plan_of(build, axis, 0)
        if spot is None:
            return Blocked(build, "no_roof")
        roofing = {face.element for roof in (spot.roof, *spot.roof.attached) for face in roof.faces}
        cut = self._cut(build, axis)
        if others := [
            e for e, mesh in cut if e not in roofing and mesh.box.high[2] < spot.height - _THICKEST_M
        ]:
            return Blocked(build, "meets", others)
        band = self.room.band(round(stand.top - _BELOW_THE_TEE_M, 2), self.room.top)
        facade = stand.spigot[:2] + outer * heading[:2]
        before = shapely.LineString((facade - 0.4 * heading[:2], axis)).buffer(
            build.width_m / 2 + _FROM_WINDOWS_M, cap_style="flat"
        )
        if windows := [o.element for o in band.near(before) if is_any(o.element, _OPENINGS)]:
            return Blocked(build, "window", windows)
        walls = (o.element for o in band.near(before) if is_wall(o.element))
        holes = ((wall, box) for wall in walls for _, box in holes_in(self.house.scene, wall))
        if bare := [w for w, box in holes if _is_a_window(box, stand.top) and box.plan.intersects(before)]:
            return Blocked(build, "hole", bare)
        zones = keep_clear.entrances(self.house.scene, plan.buffer(0.3), stand.floor)
        around = [
            *band.near(plan, build.distance_m + PLAY_M),
            *(Obstacle(z.elements[0], z.plan, False) for z in zones),
        ]
        if touched := met(plan, around, build.distance_m):
            return Blocked(build, "meets", [obstacle.element for obstacle in touched])
        found = self._connect(self.market.insulated(build), axis, True, self._walls_towards(axis))
        if isinstance(found, Blocked):
            return found
        entry = float(found.pieces[-1].b[2])
        if entry - _BELOW_THE_TEE_M < spot.roof.ground:
            return Blocked(build, "below_ground")
        held = (
            spot.height
            if cut and spot.is_on_roof
            else max(entry, self._top_of_wall(band, facade - 0.1 * heading[:2]))
        )
        return Layout(
            "outside", self.house.scene, spot, found.build, found.pieces, entry - _BELOW_THE_TEE_M, held,
            stand.angle, heading, found.passages, wall_m=gap + build.width_m / 2, hazards=self.brief.hazards,
        )  # fmt: skip

    def _top_of_wall(self, band: Band, point: Array) -> float:
        """The highest at which a bracket finds a wall, under the roof."""
        walls = (o.element for o in band.near(shapely.Point(point), 0.05) if is_wall(o.element))
        meshes = filter(
            None, (self.house.scene.mesh(e) for e in walls if not self.house.obstacles.is_sheet(e))
        )
        top = max((z for mesh in meshes for z in mesh.crossings(*point)[0].tolist()), default=self.stand.top)
        roof = self.house.roofscape.at(*point)
        return min(top, roof.height if roof else top) - _UNDER_THE_WALLS_TOP_M


def _is_a_window(hole: Box, above: float) -> bool:
    """One that was cut for the connector is smaller."""
    return bool(min(hole.sides[0], hole.size[2]) > _LEAST_WINDOW_M and hole.high[2] > above)
