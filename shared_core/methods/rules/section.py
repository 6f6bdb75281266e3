"""The cut through the roof at the outlet, with the least height that the rules allow at each place."""

from collections.abc import Iterator
from itertools import pairwise
from math import atan2, degrees, inf, radians, tan
from typing import NamedTuple

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import Outlet
from shared_core.methods.rules.countries import ruling_for
from shared_core.methods.rules.place import Place
from shared_core.methods.rules.plant import Plant
from shared_core.physics.outlet import outlet_now
from shared_core.results.exhibits import Curve, RoofSection
from shared_core.text import Message

Point = tuple[float, float]

_SAMPLES = 120
_STUB_M = 1.5
"""How far a roof is drawn where the case does not say where it ends."""
_TOOTH_M = 1.0


class RoofLine(NamedTuple):
    """A roof's surface from left to right. The ridge is the origin, and the outlet stands to its right."""

    points: list[Point]
    outlet_x: float
    is_whole: bool
    """Whether it ends at the eaves, or only where the case says no more."""
    has_ridge: bool


def roof_line(outlet: Outlet) -> RoofLine | None:
    """None if the case does not say where on which roof the outlet stands."""
    place = Place(outlet)
    if place.form in ("flat", "saw_tooth") or place.pitch == 0:
        return RoofLine(*_level_roof(place), has_ridge=False)
    if place.pitch is None or place.ridge_distance is None:
        return None
    return RoofLine(*_pitched_roof(place), has_ridge=True)


def roof_section(flue: Flue, rules: str, plant: Plant) -> Iterator[RoofSection]:
    outlet = outlet_now(flue) or Outlet()
    place, found = Place(outlet), roof_line(outlet)
    top = place.above_ridge
    if top is None or found is None:
        return
    roof, x, is_whole, is_level = found.points, found.outlet_x, found.is_whole, not found.has_ridge
    ruling = ruling_for(rules, plant, outlet)
    limits = []
    line = _line_to_clear(place, roof, x, is_level, rules, plant)
    if line:
        limits.append(Curve(Message("rules.section.line"), line, is_limit=True))
    foot = _height_at(roof, x)
    for demand in ruling.demands:
        level = top + demand.rise_to(demand.sure_limit)
        if demand.subject is not None and foot < level < inf:
            label = Message("rules.section.obstacle", name=demand.subject, limit=demand.sure_limit)
            limits.append(Curve(label, [(x - 1.0, level), (x + 1.0, level)], is_limit=True))
    shortfall = ruling.shortfall_m
    yield RoofSection(
        title=Message("rules.section.title", country=Message(f"keys.site.Site.rules.choices.{rules}")),
        roof=roof,
        is_whole=is_whole,
        has_ridge=not is_level,
        outlet=(x, top),
        foot_m=min(foot, top),
        limits=limits,
        least_m=None if shortfall is None else top + shortfall,
    )


def _level_roof(place: Place) -> tuple[list[Point], float, bool]:
    """Its middle is the origin."""
    outlet = place.outlet
    width, eaves = outlet.gable_width_m, outlet.eaves_distance_m
    half = width / 2 if width else max(eaves or 0, 2 * _STUB_M)
    x = 0.0 if eaves is None else max(half - eaves, 0.0)
    if place.form != "saw_tooth":
        return [(-half, 0.0), (half, 0.0)], x, width is not None
    depth = outlet.roof_height_m or _TOOTH_M
    teeth = min(max(round(2 * half * (place.slope or tan(radians(20))) / depth), 2), 12)
    edges = [half * (2 * n / teeth - 1) for n in range(teeth + 1)]
    roof = [point for left, right in pairwise(edges) for point in ((left, 0.0), (right, -depth))]
    return roof, x, width is not None


def _pitched_roof(place: Place) -> tuple[list[Point], float, bool]:
    outlet, x = place.outlet, place.ridge_distance or 0.0
    width, run = outlet.gable_width_m, place.run
    is_whole = run is not None or width is not None
    if run is None:
        run = x + _STUB_M if width is None else width if place.form == "mono_pitch" else width / 2
    side = [(run, -run * place.slope)]
    if place.form == "mansard" and outlet.upper_width_m and outlet.upper_pitch_deg is not None:
        knee = min(outlet.upper_width_m / 2, run)
        fall = knee * tan(radians(outlet.upper_pitch_deg))
        lower = tan(radians(outlet.lower_pitch_deg or place.pitch or 0))
        side = [(knee, -fall), (run, -fall - (run - knee) * lower)]
    elif place.is_irregular and 0 < x <= run:
        foot = max(place.fall + (run - x) * place.slope, outlet.roof_height_m or 0)
        side = [(x, -place.fall), (run, -foot)] if x < run else [(x, -place.fall)]
    if place.form == "mono_pitch":
        return [(0.0, 0.0), *side], x, is_whole
    stretch = (width - run) / run if width and run and width > run else 1.0
    return [*((-at * stretch, z) for at, z in reversed(side)), (0.0, 0.0), *side], x, is_whole


def _height_at(roof: list[Point], x: float) -> float:
    (x0, z0), (x1, z1) = _piece_at(roof, x)
    return z0 + (z1 - z0) * (x - x0) / (x1 - x0) if x1 > x0 else z0


def _piece_at(roof: list[Point], x: float) -> tuple[Point, Point]:
    """Beyond the eaves, the last one."""
    pieces = [(a, b) for a, b in pairwise(roof) if b[0] > a[0]] or [(roof[0], roof[-1])]
    return next((piece for piece in pieces if x <= piece[1][0]), pieces[-1])


def _line_to_clear(
    place: Place, roof: list[Point], x: float, is_level: bool, rules: str, plant: Plant
) -> list[Point]:
    """The outlet is moved across its side of the bare roof, and the rule set is asked at each step."""
    bare = place.outlet.model_copy(update={"openings": [], "structures": [], "neighbours": []})
    if is_level:
        shortfall = ruling_for(rules, plant, bare).shortfall_m
        level = None if shortfall is None else (place.above_ridge or 0) + shortfall
        return [] if level is None else [(roof[0][0], level), (roof[-1][0], level)]
    line, run, end = [], place.run, max(roof[-1][0], x)
    for at in sorted({x, *(end * n / _SAMPLES for n in range(_SAMPLES + 1))}):
        (x0, z0), (x1, z1) = _piece_at(roof, max(at, 1e-9))
        figures = {
            "above_ridge_m": 0.0,
            "above_roof_m": -_height_at(roof, at),
            "roof_distance_m": None,
            "ridge_distance_m": at,
            "eaves_distance_m": None if run is None else max(run - at, 0.0),
            "roof_pitch_deg": degrees(atan2(z0 - z1, x1 - x0)) if place.form == "mansard" else place.pitch,
        }
        if (shortfall := ruling_for(rules, plant, bare.model_copy(update=figures)).shortfall_m) is not None:
            line.append((at, shortfall))
    return line
