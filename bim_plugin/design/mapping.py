"""The roof map of a building: the height that a chimney needs at each place, over the rooms below."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import ceil, floor, isnan, nan, sqrt

import numpy as np
import shapely

from bim_plugin.design.appliance_position import BOILER_M, STOVE_M
from bim_plugin.design.brief import Briefing
from bim_plugin.design.proposal import Proposal
from bim_plugin.design.proposing import house_for
from bim_plugin.ifc.geometry.mesh import polygons
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Building, Progress
from bim_plugin.ifc.roofs.roof import Roof
from bim_plugin.ifc.roofs.roofscape import Roofscape
from bim_plugin.ifc.rooms.finding import Rooms
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.installations import Checked
from shared_core import Installation, Result
from shared_core.base.errors import refuse
from shared_core.case.paths import Data, value_at
from shared_core.engine.design.builds import IN_THE_OPEN, Build, Market, without_rules
from shared_core.engine.design.heights import Heights
from shared_core.engine.design.search import design
from shared_core.engine.design.stoves import stoves, usual_height_m
from shared_core.physics.reshape import present_diameter_mm
from shared_core.results.exhibits import MapCell, Plan, RoofMap, Room
from shared_core.text import Message

_STEP_M = 0.25
_MOST_CELLS = 12_000
"""On a larger roof the squares grow."""
_STRIDE_M, _EVEN_M = 1.0, 0.005
_CONNECTOR_M = 0.75
_LEAST_ROOM_M2 = 0.5
_WINDOWS_M = 1.0
_TALLEST_M = 100.0


def roof_map(
    building: Building,
    overlays: Sequence[Installation] = (),
    *,
    typical: str | None = None,
    proposal: Proposal | None = None,
    floor_m: float | None = None,
    at: Point | None = None,
    leaving: Collection[str] = (),
    step_m: float = _STEP_M,
    progress: Progress | None = None,
) -> RoofMap:
    """For the proposal's flue if it works; else for the plainest one, on this floor or the ground floor.

    It shows the building under `at`, or else the largest. Raises `InputError` while input is missing.
    """
    if proposal and proposal.file and proposal.result and proposal.building:
        scene = Scene(proposal.building)
        return _of_flue(
            scene, Roofscape(scene), proposal.result, proposal.route, proposal.floor_m, step_m, progress
        )
    scene = Scene(building)
    brief = Briefing(scene, overlays, typical).brief(at, leaving)
    roofscape = house_for(scene, brief).roofscape
    spot = roofscape.at(*at[:2]) if at else None
    roof = spot.roof if spot else next(iter(roofscape.roofs()), None)
    if roof is None:
        raise refuse("design.no_roof")
    level = floor_m if floor_m is not None else proposal.floor_m if proposal and proposal.at else roof.ground
    entry = level + (BOILER_M if brief.is_for_boiler else STOVE_M)[2] + _CONNECTOR_M
    stove = None
    if brief.is_tiled:
        stove = next(iter(stoves(brief.data, usual_height_m(brief.data), roof.top - level)[0]), None)
        entry = level + stove.plan.spigot[2] / 1000 + _CONNECTOR_M if stove else entry
    market, ridge = Market(without_rules(stove.brief if stove else brief.data)), max(roof.top, entry + 1)
    suit = stove.suited_to if stove else None
    found = design(market, lambda build: _Anywhere(build, entry, ridge), suit=suit)
    assert found
    if not (found.works or found.in_the_way):
        raise refuse("design.map.open", questions=[question.text for question in found.result.questions])
    rules = value_at(brief.data, "site.rules")
    stated = value_at(brief.data, "flue.outlet") or {}
    return _mapped(
        scene, roofscape, roof, Heights(found.result, entry, rules, stated), level, step_m, progress
    )


def map_of(scene: Scene, roofscape: Roofscape, checked: Checked) -> RoofMap | None:
    """Of a proposed flue that is read from its file. There is none while its loads lack input."""
    result, route, appliance = checked.result, checked.extracted.route, checked.result.case.appliance
    if not (appliance and appliance.element and roofscape.at(*route[-1][:2])):
        return None
    if any(check.status == "incomplete" and check.load for check in result.checks):
        return None
    boxes = [scene.box(element) for element in scene.building.elements(appliance.element)[:1]]
    level = float(boxes[0].low[2]) if boxes and boxes[0] else route[0][2] - STOVE_M[2]
    return _of_flue(scene, roofscape, result, route, level, _STEP_M, None)


@dataclass(frozen=True)
class _Anywhere:
    """Straight up, with the outlet in the open."""

    build: Build
    foot_m: float
    roof_m: float

    @property
    def tops_m(self) -> tuple[float, float]:
        return self.roof_m, self.roof_m + _TALLEST_M

    def outlet(self, top_m: float) -> Data:
        return IN_THE_OPEN | {"above_ridge_m": top_m - self.roof_m}

    def sections(self, top_m: float) -> tuple[list[Data], list[Data]]:
        rises = (_CONNECTOR_M, 0.65, self.roof_m - self.foot_m - 0.65, top_m - self.roof_m)
        zones = ("heated", "heated", "unheated", "outdoor")
        parts: list[Data] = [
            {"length_m": r, "rise_m": r, "zone": z} for r, z in zip(rises, zones, strict=True)
        ]
        return parts[:1], parts[1:]


def _of_flue(
    scene: Scene,
    roofscape: Roofscape,
    result: Result,
    route: Sequence[Point],
    level: float,
    step: float,
    progress: Progress | None,
) -> RoofMap:
    x, y, top = route[-1]
    spot, flue, installation = roofscape.at(x, y), result.case.flue, result.installation
    assert spot and flue
    outlet = value_at(installation.data, "flue.outlet") or {}
    stated = {
        name: value
        for name, value in outlet.items()
        if installation.source_of(f"flue.outlet.{name}").origin == "overlay"
        and not name.endswith(("_m", "assumed"))
    }
    modelled = (installation.modelled or {}).get("flue", {}).get("chimney", ())
    entry = top - sum(section.get("rise_m", 0) for section in modelled)
    heights = Heights(result, entry, value_at(installation.data, "site.rules"), stated)
    return replace(_mapped(scene, roofscape, spot.roof, heights, level, step, progress), chimney=(x, y))


def _mapped(
    scene: Scene,
    roofscape: Roofscape,
    roof: Roof,
    heights: Heights,
    level: float,
    step: float,
    progress: Progress | None,
) -> RoofMap:
    roofs = [roof, *roof.attached]
    whole = shapely.union_all([part.outline for part in roofs])
    step *= ceil(sqrt(whole.area / _MOST_CELLS) / step)
    x0, y0, x1, y1 = whole.bounds
    xs, ys = ((np.arange(floor(a / step), ceil(b / step)) + 0.5) * step for a, b in ((x0, x1), (y0, y1)))
    cells: list[MapCell] = []
    for done, y in enumerate(ys.tolist()):
        if progress:
            progress(Message("design.stage.map"), done / len(ys))
        inside = np.flatnonzero(shapely.contains_xy(whole, xs, y))
        for run in np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1):
            cells += _row(roofscape, heights, xs[run].tolist(), y, max(1, round(_STRIDE_M / step)))
    near = whole.buffer(_WINDOWS_M)
    windows = {
        o.element.GlobalId: o.plan
        for r in roofs
        for o in roofscape.around(r).openings
        if near.intersects(o.plan)
    }
    flue = heights.result.filled.flue
    return RoofMap(
        step,
        cells,
        [
            _line(ring)
            for part in roofs
            for plan in polygons(part.outline)
            for ring in shapely.get_rings(plan)
        ],
        _once([ridge for part in roofs for ridge in part.ridges]),
        list(_rooms(scene, whole, level)),
        [_line(plan.convex_hull) for plan in windows.values()],
        round(level, 3),
        heights.rules,
        round(present_diameter_mm(flue.chimney or []) or 0) if flue else 0,
    )


def _row(
    roofscape: Roofscape, heights: Heights, xs: Sequence[float], y: float, stride: int
) -> Iterator[MapCell]:
    """Where three samples in turn lie on a line, in the roof and in the chimney, so does all between them.

    That holds since no rule marks out a zone that is narrower than the stride.
    """

    @cache
    def measured(n: int) -> tuple[float, float]:
        spot = roofscape.at(xs[n], y)
        needed = heights.needed_m(spot.outlet, spot.height) if spot else None
        return spot.height if spot else nan, nan if needed is None else needed

    @cache
    def is_even(middle: int) -> bool:
        if not stride <= middle < len(xs) - stride:
            return False
        triples = zip(*(measured(middle + k * stride) for k in (-1, 0, 1)), strict=True)
        return all(abs(a + c - 2 * b) < _EVEN_M for a, b, c in triples)

    for n, x in enumerate(xs):
        before, share = n - n % stride, n % stride / stride
        if share and (is_even(before) or is_even(before + stride)):
            ends = zip(measured(before), measured(before + stride), strict=True)
            roof, needed = (a + share * (b - a) for a, b in ends)
        else:
            roof, needed = measured(n)
        if not isnan(roof):
            need = (None, False) if isnan(needed) else (round(needed, 2), heights.turns_wet(roof, needed))
            yield MapCell(round(x, 4), round(y, 4), round(roof, 3), *need)


def _rooms(scene: Scene, under: shapely.Geometry, level: float) -> Iterator[Room]:
    """The floor's spaces, or in a model without any what its walls enclose."""
    for room in Rooms(scene).on_level(under, level):
        for part in polygons(room.plan):
            if part.area >= _LEAST_ROOM_M2 and under.intersects(part):
                middle = part.centroid if part.contains(part.centroid) else part.representative_point()
                yield Room(room.name or "", _line(part.exterior), (round(middle.x, 3), round(middle.y, 3)))


def _once(ridges: Sequence[shapely.LineString]) -> list[Plan]:
    """Both slopes give their ridge, and two dashed lines would fill each other's gaps."""
    kept: list[shapely.LineString] = []
    for ridge in sorted(ridges, key=lambda ridge: -ridge.length):
        kept += [] if any(other.buffer(0.1).covers(ridge) for other in kept) else [ridge]
    return [_line(ridge) for ridge in kept]


def _line(geometry: shapely.Geometry) -> Plan:
    return tuple((x, y) for x, y in shapely.get_coordinates(geometry.simplify(0.01)).round(3).tolist())
