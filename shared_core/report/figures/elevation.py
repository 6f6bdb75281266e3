"""The installation unrolled into one vertical plane, in metres, with the flue spigot at the origin."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from shared_core.case.paths import join
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Duct, Section
from shared_core.physics.ducts.shaft import housing_of, wall_m
from shared_core.report.canvas.drawing import Point
from shared_core.report.figures.modelled import modelled
from shared_core.results.result import Result

Box = tuple[Point, Point]
"""The lower left and the upper right corner."""

SAME_LEVEL_M = 0.02
_UNKNOWN_LENGTH_M = 1.0
_SYMBOL_M = (0.55, 0.9)
"""Width and height of an appliance, whose real size no case holds."""


@dataclass(frozen=True)
class Leg:
    """A section in its place. One that is not `known` lacks its length or rise, and is only hinted at."""

    part: str
    """The path of its list, such as `flue.chimney`."""
    position: int
    section: Section
    start: Point
    end: Point
    known: bool

    @property
    def path(self) -> str:
        return join(self.part, self.position)

    @property
    def is_shortened(self) -> bool:
        """Whether it stands plumb as in the model, though its length is given as more than its rise."""
        return self.known and (self.section.length_m or 0) - math.dist(self.start, self.end) > SAME_LEVEL_M

    def along(self, share: float) -> Point:
        (x0, z0), (x1, z1) = self.start, self.end
        return x0 + share * (x1 - x0), z0 + share * (z1 - z0)


@dataclass(frozen=True)
class Elevation:
    case: Case
    connector: list[Leg]
    chimney: list[Leg]
    runs: list[Leg]
    air: list[Leg]
    appliance: Box | None
    firebox: Box | None
    storeys: list[tuple[str, float, float]]
    """Name, height in this plane, and level in the building."""
    regulator: Point | None
    level: float | None
    """Of the origin in the building."""
    moved_by: float
    """How far above the model's place the answers let the flue begin."""
    ground_z: float | None
    """Where the model has it."""
    link: tuple[Point, Point] | None
    """From an appliance that the flue as given does not reach."""

    @property
    def flue(self) -> list[Leg]:
        return self.connector + self.chimney

    def bounds(self) -> Box:
        points = [*(self.appliance or ())]
        for leg in (*self.flue, *self.air, *self.runs):
            half = outside_m(leg.section) / 2
            points += [(x + side, z + side) for x, z in (leg.start, leg.end) for side in (-half, half)]
        return around(points, 0)


class Lagging(NamedTuple):
    """The thickness in metres around each part of a section. What fills a shaft's gap is not among it."""

    pipe: float
    air_duct: float
    stack: float


def elevation(result: Result) -> Elevation | None:
    """None if the case has nothing to draw.

    A model's building stays where it is, and the flue hangs from its outlet, as in the calculation.
    """
    case, model = result.filled, modelled(result.installation)
    flue, appliance = case.flue, case.appliance
    connector = _legs("flue.connector", flue.connector if flue else None, (0, 0), model.plumb)
    foot = connector[-1].end if connector else (0, 0)
    chimney = _legs("flue.chimney", flue.chimney if flue else None, foot, model.plumb)
    runs = _ending_at(_legs("appliance.runs", appliance.runs if appliance else None, (0, 0)), (0, 0))
    air_sections = case.air_supply.sections if case.air_supply else None
    if not (connector or chimney or runs or air_sections):
        return None
    level, moved_by, link = appliance.outlet_level_m if appliance else None, 0.0, None
    if chimney and model.outlet_level is not None and model.foot_level is not None:
        level = round(model.outlet_level - chimney[-1].end[1], 6)
        moved_by = level - model.foot_level
    ground_z = None if level is None or model.ground_level is None else model.ground_level - level
    storeys = _storeys(case, level)
    firebox = _firebox(case, runs)
    if runs:
        body: Box | None = around([*(firebox or ()), *(p for leg in runs for p in (leg.start, leg.end))], 0.2)
    elif firebox:
        body = around(firebox, 0.15)
    elif appliance:
        body, link = _placed_symbol(connector, chimney, storeys, moved_by)
    else:
        body = None
    if body and (runs or firebox):
        body = _on_the_floor(body, storeys)
    inlet = (body[0][0], body[0][1] + 0.18) if body else (-0.4, -0.6)
    air = _ending_at(_legs("air_supply.sections", air_sections, (0, 0)), inlet)
    regulator = _regulator(case, connector, chimney)
    return Elevation(
        case,
        connector,
        chimney,
        runs,
        air,
        body,
        firebox,
        storeys,
        regulator,
        level,
        moved_by,
        ground_z,
        link,
    )


def bore_m(duct: Duct | None) -> float:
    """The inner size in the plane; 0 if it is unknown."""
    return (duct.diameter_mm or duct.width_mm or duct.depth_mm or 0) / 1000 if duct else 0


def outside_m(section: Section) -> float:
    """In the plane, with its air duct, its shaft and their lagging."""
    ducts = zip((section, section.air_duct, section.shaft), lagging_of(section), strict=True)
    return max(bore_m(duct) + 2 * (wall_m(duct) + lagging) for duct, lagging in ducts if duct)


def lagging_of(section: Section) -> Lagging:
    """Each where the calculation has it."""

    def thickness(duct: Duct | None) -> float:
        return (duct.lagging.thickness_mm or 0) / 1000 if duct and duct.lagging else 0.0

    around = Lagging(thickness(section), thickness(section.air_duct), thickness(section.shaft))
    housing = housing_of(section)
    if not (housing and (housing.is_lagged_outside or housing.insulation is housing.pipe.lagging)):
        return around
    around = around._replace(pipe=0.0) if housing.pipe is section else around._replace(air_duct=0.0)
    return around._replace(stack=around.stack + thickness(housing.pipe) * housing.is_lagged_outside)


def _legs(
    part: str, sections: Sequence[Section] | None, start: Point, plumb: Collection[str] = ()
) -> list[Leg]:
    legs: list[Leg] = []
    for position, section in enumerate(sections or ()):
        length = section.length_m or abs(section.rise_m or _UNKNOWN_LENGTH_M)
        rise = section.rise_m if section.rise_m is not None else length * (part == "flue.chimney")
        across = 0.0 if rise and join(part, position) in plumb else math.sqrt(max(length**2 - rise**2, 0))
        end = (start[0] + across, start[1] + rise)
        known = section.length_m is not None and (section.rise_m is not None or not part.startswith("flue"))
        legs += _by_zone(Leg(part, position, section, start, end, known))
        start = end
    return legs


def _by_zone(leg: Leg) -> Iterator[Leg]:
    stretches, begin = leg.section.stretches(), 0.0
    for zone, share in stretches if len(stretches) > 1 or stretches[0][0] != leg.section.zone else ():
        sizes = {name: (m := getattr(leg.section, name)) and m * share for name in ("length_m", "rise_m")}
        section = leg.section.model_copy(
            update={**sizes, "zone": zone, "unheated_m": None, "outdoor_m": None}
        )
        yield replace(leg, section=section, start=leg.along(begin), end=leg.along(begin + share))
        begin += share
    if not begin:
        yield leg


def _ending_at(legs: list[Leg], end: Point) -> list[Leg]:
    if not legs:
        return []
    start = (end[0] - legs[-1].end[0], end[1] - legs[-1].end[1])
    return _legs(legs[0].part, [leg.section for leg in legs], start)


def around(points: Sequence[Point], margin: float) -> Box:
    xs, zs = zip(*points, strict=True)
    return (min(xs) - margin, min(zs) - margin), (max(xs) + margin, max(zs) + margin)


def _firebox(case: Case, runs: list[Leg]) -> Box | None:
    box = case.appliance.firebox if case.appliance else None
    if not (box and box.width_mm and box.height_mm):
        return None
    x, z = runs[0].start if runs else (-0.15, 0)
    top = z + (bore_m(runs[0].section) / 2 if runs else 0.1)
    return (x - box.width_mm / 1000, top - box.height_mm / 1000), (x, top)


def _on_the_floor(body: Box, storeys: list[tuple[str, float, float]]) -> Box:
    """Down to the floor under its lowest run, if that is near."""
    (left, bottom), corner = body
    floor = max((z for _, z, _ in storeys if bottom - 1 <= z <= bottom + 0.2), default=bottom)
    return (left, floor), corner


def _placed_symbol(
    connector: list[Leg], chimney: list[Leg], storeys: list[tuple[str, float, float]], moved_by: float
) -> tuple[Box, tuple[Point, Point] | None]:
    """It stays on its floor. If the flue now begins out of its reach, it stands aside, with a link."""
    flue, (width, height) = connector + chimney, _SYMBOL_M
    floor = max((z for _, z, _ in storeys if z <= 0.3 - moved_by), default=None)
    if abs(moved_by) < SAME_LEVEL_M or floor is None or (connector and -1.6 <= floor <= -0.3):
        return _symbol(flue, storeys), None
    right = -outside_m(flue[0].section) / 2 - 0.3
    start = (right - width / 2, floor + height) if floor + height < 0 else (right, max(0.0, floor))
    return ((right - width, floor), (right, floor + height)), (start, (0.0, 0.0))


def _symbol(flue: list[Leg], storeys: list[tuple[str, float, float]]) -> Box:
    """The appliance, with its spigot on top or at the side, standing on the floor if that is near."""
    width, height = _SYMBOL_M
    on_floor = [z for _, z, _ in storeys if -0.3 < z <= 0.3]
    if on_floor and flue:  # The chimney is known from its foot, and the appliance stands beside it.
        right = -bore_m(flue[0].section) / 2 - wall_m(flue[0].section) - 0.05
        return (right - width, on_floor[0]), (right, on_floor[0] + height)
    width = max(width, 1.6 * bore_m(flue[0].section)) if flue else width
    sideways = bool(flue) and flue[0].end[0] > abs(flue[0].end[1])
    left, top = (-width, 0.15 + bore_m(flue[0].section) / 2) if sideways else (-width / 2, 0.0)
    floor = max((z for _, z, _ in storeys if -1.6 <= z <= -0.3), default=top - height)
    return (left, floor), (left + width, top)


def _storeys(case: Case, level: float | None) -> list[tuple[str, float, float]]:
    """From the lowest. Without the spigot's level they have no place."""
    if level is None or not case.site:
        return []
    floors = [
        (storey.name or "", storey.elevation_m - level, storey.elevation_m)
        for storey in case.site.storeys or ()
        if storey.elevation_m is not None
    ]
    return sorted(floors, key=lambda floor: floor[1])


def _regulator(case: Case, connector: list[Leg], chimney: list[Leg]) -> Point | None:
    device = case.flue.secondary_air if case.flue else None
    if device is None:
        return None
    legs = chimney if device.position == "chimney" or not connector else connector
    distance = device.distance_m or 0
    for leg in legs:
        length = math.dist(leg.start, leg.end)
        if distance <= length or leg is legs[-1]:
            return leg.along(min(distance / length, 1))
        distance -= length
    return None
