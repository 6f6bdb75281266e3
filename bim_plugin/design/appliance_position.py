"""How an appliance stands at a point, and what hinders it there."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import pi
from typing import NamedTuple

import numpy as np
import shapely

from bim_plugin.design import keep_clear
from bim_plugin.design.house import SKIRTING_M, FloorPlan, heading_of, is_built
from bim_plugin.design.obstacles import Band, Obstacle
from bim_plugin.design.solids import upright
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import UP, Mesh, centre_of, mitred, polygons
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import is_any
from bim_plugin.ifc.to_case.walls import heated_side_of
from shared_core.case.paths import Data, value_at
from shared_core.results.exhibits import StovePlan

STOVE_M, BOILER_M = (0.5, 0.45, 1.1), (0.6, 0.7, 1.3)
"""Width, depth and height of what stands in for an appliance."""
_BELOW_THE_TOP_M = 0.2
"""A spigot at the rear."""
_TO_WHAT_BURNS_MM, _TO_MASONRY_MM, _BEFORE_MM = 400, 100, 800
"""Without the maker's: SächsFeuVO § 4 (7), the most that makers ask, and VKF 24-15 before glass."""
_BEHIND_HEARTH_M, _OVER_IT_M = 0.15, 0.1
_SEEN_M = 2.5
_STAIRS = ("IfcStair", "IfcStairFlight")
_BARRED = ("garage", "bathroom", "stairwell")
"""For a stove or solid fuel. Some country bars each, and nobody wants one there."""


class Body(NamedTuple):
    """In metres."""

    width: float
    depth: float
    height: float
    spigot: tuple[float, float, float]
    """To the right of its middle as seen from the front, behind it, and above the floor."""
    is_rear: bool = False

    @classmethod
    def standing_in(cls, is_boiler: bool, is_rear: bool) -> "Body":
        width, depth, height = BOILER_M if is_boiler else STOVE_M
        spigot = (0.0, depth / 2, height - _BELOW_THE_TOP_M) if is_rear else (0.0, 0.0, height)
        return cls(width, depth, height, spigot, is_rear)

    @classmethod
    def tiled(cls, plan: StovePlan) -> "Body":
        (width, depth, height), (right, back, up) = np.array(plan.size) / 1000, np.array(plan.spigot) / 1000
        return cls(width, depth, height, (right - width / 2, back - depth / 2, up))


@dataclass(frozen=True)
class Stand:
    room: FloorPlan
    centre: Array
    facing: float
    """Of its front, anticlockwise from the model's x axis. Of the model's own appliance it is only likely."""
    body: Body
    element: Entity | None = None
    """If it is the model's own."""

    @classmethod
    def of(cls, element: Entity, mesh: Mesh, room: FloorPlan, spigot: Array) -> "Stand":
        """The model's own, with its back to the nearest wall."""
        centre = centre_of(mesh.hull)
        facing = min(_turns(room, centre), key=lambda turn: _to_the_wall(room, centre, -heading_of(turn)))
        axes = _axes(facing)
        width, depth = 2 * np.abs((shapely.get_coordinates(mesh.hull) - centre) @ axes.T).max(axis=0)
        (right, back), height = axes @ (spigot[:2] - centre), float(mesh.box.high[2]) - room.level
        return cls(room, centre, facing, Body(width, depth, height, (right, back, height)), element)

    @property
    def floor(self) -> float:
        return self.room.level

    @property
    def top(self) -> float:
        return self.floor + self.body.height

    @property
    def angle(self) -> float:
        """Of the building's axes there."""
        return round((self.facing + pi / 4) % (pi / 2) - pi / 4, 6)

    @property
    def front(self) -> Array:
        return heading_of(self.facing)

    @cached_property
    def axes(self) -> Array:
        """To its right and to its back, in plan."""
        return _axes(self.facing)

    @property
    def place(self) -> Array:
        """On the floor under its middle."""
        return np.append(self.centre, self.floor)

    @cached_property
    def spigot(self) -> Array:
        return np.append(
            self.centre + np.array(self.body.spigot[:2]) @ self.axes, self.floor + self.body.spigot[2]
        )

    @property
    def heading(self) -> Array:
        """In which the gas leaves it."""
        return -self.front if self.body.is_rear else UP

    @cached_property
    def plan(self) -> shapely.Polygon:
        mesh = self.element and self.room.house.scene.mesh(self.element)
        return mesh.hull if mesh else self.grown(0, 0, 0)

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(upright(self.plan, self.floor, self.top))

    @property
    def band(self) -> Band:
        """What stands at its height."""
        return self.room.band(self.floor + SKIRTING_M, round(self.top, 2))

    def grown(self, front: float, side: float, rear: float) -> shapely.Polygon:
        half, back = self.body.width / 2 + side, self.body.depth / 2
        return self._placed(shapely.box(-half, -back - front, half, back + rear))

    def before(self, reach: float) -> shapely.Polygon:
        half, back = self.body.width / 2, self.body.depth / 2
        return self._placed(shapely.box(-half, -back - reach, half, -back))

    def fan(self, reach: float) -> shapely.Polygon:
        """Into which it radiates: ahead, and up to 45° to each side."""
        half, back, aside = self.body.width / 2, self.body.depth / 2, reach / 2**0.5
        right = [(half, -back), (half + aside, -back - aside), (half, -back - reach)]
        return self._placed(shapely.Polygon([*right, *((-x, y) for x, y in reversed(right))]))

    def _placed(self, shape: shapely.Polygon) -> shapely.Polygon:
        return shapely.transform(shape, lambda points: points @ self.axes + self.centre)


class Hindrance(NamedTuple):
    kind: str
    """A key under `design.hindered`."""
    elements: tuple[Entity, ...] = ()
    zone: shapely.Geometry | None = None
    """The floor that would have to stay free."""


class Standing:
    """The rules for the place of one appliance. `brief` is its case, and `hearth_mm` the plate's reach."""

    def __init__(self, brief: Data, is_boiler: bool, hearth_mm: tuple[float, float] | None) -> None:
        def makers(*names: str) -> float | None:
            figures = (value_at(brief, f"appliance.clearance{name}_mm") for name in names)
            return next((figure for figure in figures if figure is not None), None)

        def metres(figure: float | None, otherwise: float) -> float:
            return (otherwise if figure is None else figure) / 1000

        usual = _TO_MASONRY_MM if is_boiler else _TO_WHAT_BURNS_MM
        self.rear, self.side = (metres(makers(name, ""), usual) for name in ("_rear", "_side"))
        self.before = metres(makers("_front"), max(_BEFORE_MM, makers("") or 0))
        self.masonry = metres(makers("_masonry"), _TO_MASONRY_MM)
        self.is_boiler, self.hearth_mm, self._use = is_boiler, hearth_mm, value_at(brief, "room.use")
        self._burning: dict[tuple[str, FloorPlan], bool] = {}

    def stands(
        self, room: FloorPlan, centre: Array, body: Body, chimney: Sequence[float] | None
    ) -> list[Stand]:
        """Each way round: with its back to the model's `chimney`, else to the nearest wall."""
        towards = np.array(chimney[:2]) - centre if chimney else np.zeros(2)

        def rank(facing: float) -> tuple[bool, bool, float, float]:
            behind, ahead = (_to_the_wall(room, centre, sign * heading_of(facing)) for sign in (-1, 1))
            is_turned_away = towards @ heading_of(facing)[:2] < -0.8 * np.hypot(*towards)
            return (
                ahead < body.depth / 2 + self.before,
                not is_turned_away,
                round(behind, 2),
                -round(ahead, 1),
            )

        return [Stand(room, centre, facing, body) for facing in sorted(_turns(room, centre), key=rank)]

    def bars(self, room: FloorPlan) -> bool:
        """By its name, unless its use is stated."""
        label = words.main_part(room.room.label) if room.room and not (self._use or room.room.use) else ""
        is_store = words.FUEL_STORE.search(label) and not self.is_boiler
        is_barred = (self._use or (room.room and room.room.use)) in _BARRED
        return bool(words.NO_ROOM.search(label) or is_store or (is_barred and not self.is_fluid_boiler))

    @property
    def is_fluid_boiler(self) -> bool:
        return self.is_boiler and self.hearth_mm is None

    def hindrances(self, stand: Stand) -> Iterator[Hindrance]:
        """The plainest first."""
        room, plan, before = stand.room, mitred(stand.plan, -0.002), stand.before(self.before)
        if self.bars(room):
            yield Hindrance("room")
        if touched := stand.band.near(plan):
            yield Hindrance("reaches", _elements(touched))
        if not room.even.covers(plan):
            yield Hindrance("no_floor")
        if any(z < stand.top + _OVER_IT_M for z, _ in room.undersides(*stand.centre.round(1).tolist())):
            yield Hindrance("too_low")
        over = room.band(round(stand.top, 2), stand.floor + _SEEN_M).near(plan)
        if stairs := [o for o in over if is_any(o.element, _STAIRS) and o not in touched]:
            yield Hindrance("under_stairs", _elements(stairs))
        for zone in (zone for zone in room.zones if zone.plan.intersects(plan)):
            yield Hindrance(zone.kind, zone.elements, zone.plan)
        loose = [o for o in self._too_near(stand) if not is_built(o.element) and o not in touched]
        if loose:
            yield Hindrance("crowded", _elements(loose), stand.grown(0, self.side, self.rear))
        facing = _elements([o for o in stand.band.near(mitred(before, -0.002)) if o not in touched])
        lit = [] if self.is_boiler else stand.band.near(stand.fan(self.before - 0.002))
        lit = [o for o in lit if o.may_burn and not is_built(o.element) and not _is_behind_a_wall(o, stand)]
        facing += _elements([o for o in lit if o not in touched])
        swinging = (zone for zone in room.zones if zone.kind == "door" and not self.is_boiler)
        facing += tuple(e for zone in swinging if zone.plan.intersects(before) for e in zone.elements)
        if facing:
            yield Hindrance("before_it", facing, before)
        elif not (room.floor.covers(before) and room.even.covers(self.hearth(stand) or plan)):
            yield Hindrance("no_floor_before", (), before)
        if elements := keep_clear.parted(room.entrances, room.walkable, plan):
            yield Hindrance("way", elements)

    def is_roomy(self, stand: Stand) -> bool:
        """Whether it keeps its distance from the walls too. At a given place, a check tells that."""
        return not self._too_near(stand)

    def gap_to_wall(self, stand: Stand) -> float:
        return _to_the_wall(stand.room, stand.centre, -stand.front) - stand.body.depth / 2

    def hearth(self, stand: Stand) -> shapely.Polygon | None:
        """Up to the walls. The model's own appliance shows no front, so it gets that reach all round."""
        if self.hearth_mm is None:
            return None
        front, side = (mm / 1000 for mm in self.hearth_mm)
        whole = (
            stand.grown(front, front, front) if stand.element else stand.grown(front, side, _BEHIND_HEARTH_M)
        )
        whole = whole.intersection(stand.room.floor) if stand.element else whole
        parts = polygons(whole.intersection(stand.room.indoors).union(stand.plan))
        return max(parts, key=lambda part: part.intersection(stand.plan).area)

    def _too_near(self, stand: Stand) -> list[Obstacle]:
        beside, behind = stand.grown(0, self.side - 0.002, 0), stand.grown(0, 0, self.rear - 0.002)
        least = min(self.side, self.rear) - 0.002

        def is_too_near(obstacle: Obstacle) -> bool:
            gap = obstacle.plan.distance(stand.plan)
            if not self._burns(obstacle, stand):
                return bool(gap < min(self.masonry, max(self.side, self.rear)) - 0.002)
            return bool(gap < least or obstacle.plan.intersects(beside) or obstacle.plan.intersects(behind))

        near = stand.band.near(stand.plan, max(self.side, self.rear))
        return [o for o in near if is_too_near(o) and not _is_behind_a_wall(o, stand)]

    def _burns(self, obstacle: Obstacle, stand: Stand) -> bool:
        """A wall by the side that faces this room."""
        if not (obstacle.may_burn and obstacle.element.is_a("IfcWall")):
            return obstacle.may_burn
        if (key := (obstacle.element.GlobalId, stand.room)) not in self._burning:
            side = heated_side_of(stand.room.house.materials, obstacle.element, stand.mesh)
            self._burning[key] = side != "non_combustible"
        return self._burning[key]


def _elements(obstacles: list[Obstacle]) -> tuple[Entity, ...]:
    return tuple(obstacle.element for obstacle in obstacles)


def _is_behind_a_wall(obstacle: Obstacle, stand: Stand) -> bool:
    if is_built(obstacle.element) or is_any(obstacle.element, ("IfcBuildingElementProxy",)):
        return False
    return bool(stand.room.walls.intersection(shapely.shortest_line(stand.plan, obstacle.plan)).length > 0.05)


def _axes(facing: float) -> Array:
    x, y, _ = heading_of(facing)
    return np.array(((-y, x), (-x, -y)))


def _turns(room: FloorPlan, point: Array) -> list[float]:
    angle = room.angle_at(point)
    return [angle + quarter * pi / 2 for quarter in (1, 0, 3, 2)]


def _to_the_wall(room: FloorPlan, point: Array, heading: Array) -> float:
    """As far as a room matters to an appliance."""
    ray = shapely.LineString((point, point + _SEEN_M * heading[:2]))
    return (
        float(ray.intersection(room.walls).distance(shapely.Point(point)))
        if room.walls.intersects(ray)
        else _SEEN_M
    )
