"""The schematic's building: its rooms by zone, floors, walls, roof and ground, and the levels beside it."""

import math
from collections.abc import Callable
from itertools import groupby

from shared_core.report.canvas.drawing import DASHED, INK, MUTED, Drawing, Point
from shared_core.report.figures.callouts import Callout
from shared_core.report.figures.elevation import SAME_LEVEL_M, Elevation
from shared_core.report.figures.house import House
from shared_core.text import Language, number, say

Placing = Callable[[Point], Point]

ROOF_WIDTH, FLOOR = 0.7, "#9aa2ad"
_ZONE_FILLS = {"heated": "#fdf1e3", "plant_room": "#f1edf7", "unheated": "#e9ecf0"}
_SKY, _INSIDE, _EARTH = "#eef6fc", "#fbfbfc", "#e9e2d6"
_FLOOR_MM = 0.7


def draw_building(drawing: Drawing, house: House, scene: Elevation, at: Placing, frame: Point) -> None:
    """`frame` is the left and the right edge of the picture on the paper."""
    left, right = frame
    # Where the building is cut off, the picture ends with it.
    left = left if house.top[0] in house.walls else at(house.top[0])[0]
    right = right if house.top[-1] in house.walls or house.wall_x is not None else at(house.top[-1])[0]
    floor_m = _FLOOR_MM / (at((1, 0))[0] - at((0, 0))[0])
    drawing.box((left, 0), (right, drawing.height), _SKY)
    if house.ground_z is not None:
        y = at((0, house.ground_z))[1]
        drawing.box((left, y), (right, drawing.height), _EARTH)
        drawing.line((left, y), (right, y), colour=MUTED)

    def fill(low: float, high: float, colour: str) -> None:
        for shape in house.between(low, high):
            drawing.polygon(map(at, shape), colour)

    fill(house.base, math.inf, _INSIDE)
    for low, high, zone in _zones(house, scene):
        fill(low, high, _ZONE_FILLS[zone])
    appliance_floor = [scene.appliance[0][1]] if scene.appliance and not house.floors else []
    for z in (*(floor.z for floor in house.floors), *appliance_floor):
        for shape in house.between(z, z + floor_m):
            drawing.polygon(((x, y + _FLOOR_MM) for x, y in map(at, shape)), FLOOR)
    for x, z in house.walls:
        drawing.line(at((x, z)), at((x, min(z, house.base))), colour=MUTED, width=0.5)
    if house.roof:
        drawing.line(*map(at, house.roof), colour=INK, width=ROOF_WIDTH)
    if house.unsure:
        drawing.line(*map(at, house.unsure), colour=INK, width=0.35, dash=DASHED)
    if house.ridge_z is not None:
        start, end = (house.ridge or house.top[0])[0], scene.flue[-1].end[0]
        ends = at((start, house.ridge_z)), at((end, house.ridge_z))
        drawing.line(*ends, colour=MUTED, width=0.15, dash=(0.7, 0.7))


def levels(house: House, scene: Elevation, language: Language) -> list[Callout]:
    """Their points are still in metres. Heights are the building's own, where it has any."""
    datum = scene.level
    if datum is None and house.ground_z is not None:
        datum = -house.ground_z
    named = [(floor.z, floor.name) for floor in house.floors]
    if house.ridge_z is not None:
        is_level = bool(house.roof) and all(z >= house.ridge_z - 1e-6 for _, z in house.roof)
        named.append((house.ridge_z, say(f"report.schematic.{'roof' if is_level else 'ridge'}", language)))
    if house.ground_z is not None and all(abs(z - house.ground_z) > SAME_LEVEL_M for z, _ in named):
        named.append((house.ground_z, say("report.schematic.ground", language)))
    callouts = []
    for _, group in groupby(sorted(named), lambda level: round(level[0] / SAME_LEVEL_M)):
        (z, *_), names = zip(*group, strict=True)
        figure = "" if datum is None else signed(z + datum, language)
        inside = [x for shape in house.between(z, math.inf) for x, _ in shape]
        x = min(inside, default=(house.ridge or house.top[0])[0])
        callouts.append(Callout((x, z), [f"{figure}  {', '.join(filter(None, names))}".strip()]))
    return callouts


def signed(level: float, language: Language) -> str:
    """
    >>> signed(2.8, "de"), signed(-0.001, "en"), signed(-1, "en")
    ('+2,80', '±0.00', '-1.00')
    """
    level = round(level, 2)
    return ("+" if level > 0 else "" if level else "±") + number(level, language, 2)


def _zones(house: House, scene: Elevation) -> list[tuple[float, float, str]]:
    """The heights at which the flue is in each zone indoors."""
    indoors = [leg for leg in scene.flue if leg.section.zone in _ZONE_FILLS]
    bands = []
    for zone, group in groupby(indoors, lambda leg: leg.section.zone or ""):
        legs = list(group)
        zs = [z for leg in legs for _, z in (leg.start, leg.end)]
        low, high = min(zs), max(zs)
        if legs[0] is scene.flue[0]:
            low = min(low, scene.appliance[0][1]) if scene.appliance else house.base
            low = max((floor.z for floor in house.floors if low - 3 < floor.z <= low), default=low)
        if legs[-1] is indoors[-1]:
            ceilings = (floor.z for floor in house.floors if floor.z > high)
            high = math.inf if house.wall_x is None else min(ceilings, default=high + 0.6)
        bands.append((low, high, zone))
    return bands
