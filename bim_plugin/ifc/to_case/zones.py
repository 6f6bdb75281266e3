"""The zones that a flue passes: heated, unheated or outdoors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import atan2, hypot

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import NOISE_M, Mesh
from bim_plugin.ifc.geometry.nearness import ranked
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.roof import Roof
from bim_plugin.ifc.routing.finding import space_label
from bim_plugin.ifc.routing.legs import Leg
from shared_core.case.tables.section import Zone

_BESIDE_M = 0.12
_FLOOR_M = 0.6
"""A stretch up to this long between spaces is a floor or a wall, not a zone of its own."""
_SHORTEST_M = 0.05
_HEATED_C = 15.0
_TEMPERATURES = (
    "SpaceTemperatureMin",
    "SpaceTemperatureWinterMin",
    "TemperatureMin",
    "TemperatureSetPoint",
    "SpaceTemperature",
)
_COLDEST_FIRST: tuple[Zone, ...] = ("outdoor", "unheated", "plant_room", "heated")
_ANGLES = (np.arange(8) + 0.013) * np.pi / 4


@dataclass(frozen=True)
class Finding:
    zone: Zone | None
    element: Entity | None = None
    how: str = "no_space"
    is_certain: bool = False


def is_heated(scene: Scene, space: Entity) -> bool | None:
    """By the temperature that it is given, if any."""
    celsius = _celsius(scene, space)
    return None if celsius is None else celsius >= _HEATED_C


def _celsius(scene: Scene, space: Entity) -> float | None:
    """A zero is a placeholder, unless the name agrees with it."""
    t = scene.value(space, _TEMPERATURES)
    if not isinstance(t, float) or not (t or words.UNHEATED_SPACE.search(space_label(space))):
        return None
    return t - 273.15 if t > 150 else t


def _reach(leg: Leg) -> float:
    """From the axis to just outside the flue, in plan."""
    outer = leg.jacket or leg
    reach = outer.width / 2 * (1 if outer.outside and outer.outside.is_round else 1.42) + _BESIDE_M
    return reach if leg.is_upright else 0.01


def _ring(roof: Roof | None, spaces: Sequence[Mesh]) -> Array:
    """Directions all round that turn with the house: from its ridge, else from a room's longest side."""
    x, y = roof.form.along if roof else (1.0, 0.0)
    if spaces and not roof:
        sides = np.diff(shapely.get_coordinates(spaces[0].hull), axis=0).tolist()
        x, y = next(iter(ranked(sides, lambda side: -hypot(*side))), (x, y))
    angles = _ANGLES + atan2(y, x)
    return np.column_stack((np.cos(angles), np.sin(angles)))


class Zoning:
    """Spaces are often cut out around a chimney, so it looks all round the flue as well as along its axis."""

    def __init__(self, scene: Scene, legs: Sequence[Leg], roof: Roof | None) -> None:
        region = Box.around(np.array([point for leg in legs for point in (leg.a, leg.b)])).grown(
            1.5, 0.1, 0.1
        )
        self.scene, self.start = scene, legs[0].a
        self.spaces = [
            (space, mesh) for space, _ in scene.near(region, "IfcSpace") if (mesh := scene.mesh(space))
        ]
        self.roofs = [roof, *roof.attached] if roof else []
        covering = {face.element[0] for part in self.roofs for face in part.faces}
        slabs = scene.near(region.grown(0, 3, 0), "IfcSlab")
        self.floors = [box for slab, box in slabs if slab[0] not in covering]
        self._ring = _ring(roof, [mesh for _, mesh in self.spaces])
        self._findings: dict[int, Finding] = {}
        self._columns: dict[tuple[int, float, float], tuple[float, float] | None] = {}

    def stretches(self, leg: Leg) -> list[tuple[Leg, Finding]]:
        """The leg, cut where its zone changes."""
        if leg.kind != "straight":
            return [(leg, self._at((leg.a + leg.b) / 2, leg))]
        shares = [0.0]
        for share in sorted(self._breaks(leg)):
            if min(share - shares[-1], 1 - share) * leg.span > _SHORTEST_M:
                shares.append(share)
        points = [leg.a + share * (leg.b - leg.a) for share in shares] + [leg.b]
        parts = [(replace(leg, a=a, b=b), self._at((a + b) / 2, leg)) for a, b in pairwise(points)]
        merged: list[tuple[Leg, Finding]] = []
        for position, (part, finding) in enumerate(parts):
            if finding.how == "no_space" and part.span < _FLOOR_M:
                beside = [
                    f
                    for _, f in (*parts[position + 1 : position + 2], *merged[-1:])
                    if f.how.startswith("space")
                ]
                finding = min(
                    beside, key=lambda f: _COLDEST_FIRST.index(f.zone or "outdoor"), default=finding
                )
            if merged and merged[-1][1].zone == finding.zone:
                last, earlier = merged.pop()
                part, finding = replace(part, a=last.a), finding if earlier.is_certain else earlier
            merged.append((part, finding))
        return merged

    def _breaks(self, leg: Leg) -> list[float]:
        rise = leg.b[2] - leg.a[2]
        if abs(leg.direction[2]) < 0.95:
            count = min(200, int(leg.span / 0.1) + 1)
            found = [self._at(leg.a + (n + 0.5) / count * (leg.b - leg.a), leg).zone for n in range(count)]
            return [n / count for n in range(1, count) if found[n] != found[n - 1]]
        middle, reach = (leg.a + leg.b) / 2, _reach(leg)
        heights = [
            z for _, mesh in self.spaces for span in self._spans(mesh, middle, reach)[:1] for z in span
        ]
        heights += [roof.height_at(*middle[:2]) for roof in self.roofs]
        return [(z - leg.a[2]) / rise for z in heights]

    def _spans(self, space: Mesh, point: Array, reach: float) -> list[tuple[float, float]]:
        """Floor and ceiling of the space on the flue's axis, else at each spot around it that it holds."""
        (x0, y0, _), (x1, y1, _), (x, y, _) = space.box.low.tolist(), space.box.high.tolist(), point.tolist()
        if max(x0 - x, x - x1, y0 - y, y - y1) > reach:
            return []
        if on_axis := self._column(space, point[:2]):
            return [on_axis]
        return [span for spot in point[:2] + self._ring * reach if (span := self._column(space, spot))]

    def _column(self, space: Mesh, spot: Array) -> tuple[float, float] | None:
        key = id(space), round(float(spot[0]), 4), round(float(spot[1]), 4)
        if key not in self._columns:
            heights = space.crossings(spot[0], spot[1])[0]
            self._columns[key] = (float(heights.min()), float(heights.max())) if len(heights) > 1 else None
        return self._columns[key]

    def _at(self, point: Array, leg: Leg) -> Finding:
        reach = _reach(leg)
        spots = point[:2] + self._ring * reach
        over = [int(shapely.contains_xy(roof.outline, *spots.T).sum()) for roof in self.roofs]
        roof = self.roofs[over.index(max(over))] if over else None
        covered = sum(over) >= 5
        inside = [
            self._finding(position)
            for position, (_, mesh) in enumerate(self.spaces)
            if mesh.box.low[2] <= point[2] <= mesh.box.high[2]
            and any(low <= point[2] <= high for low, high in self._spans(mesh, point, reach)[:1])
            and (covered or roof is None or self._column(mesh, point[:2]))
        ]
        if roof and covered and point[2] > roof.height_at(*point[:2]):
            return Finding("outdoor", roof.element, "above_roof", True)
        if inside:
            return min(inside, key=lambda finding: _COLDEST_FIRST.index(finding.zone or "outdoor"))
        if roof is None:
            return Finding(None)
        over_floor = any(
            box.low[2] <= point[2] and box.plan.distance(shapely.Point(point[:2])) < NOISE_M
            for box in self.floors
        )
        over_space = any(self._spans(mesh, point, reach) for _, mesh in self.spaces)
        if covered and (over_floor or over_space or not (self.floors or self.spaces)):
            return Finding("unheated", roof.element)
        return Finding("outdoor", roof.element, "outside", True)

    def _finding(self, position: int) -> Finding:
        if position not in self._findings:
            self._findings[position] = self._of_space(*self.spaces[position])
        return self._findings[position]

    def _of_space(self, space: Entity, mesh: Mesh) -> Finding:
        stated = (getattr(space, name, None) for name in ("PredefinedType", "InteriorOrExteriorSpace"))
        if "EXTERNAL" in stated or self.scene.value(space, ("IsExternal",)) is True:
            return Finding("outdoor", space, "space", True)
        text = space_label(space)
        if (celsius := _celsius(self.scene, space)) is not None:
            warm: Zone = "plant_room" if celsius < 18 else "heated"
            return Finding(warm if celsius >= _HEATED_C else "unheated", space, "space", True)
        names: tuple[tuple[object, Zone], ...] = (
            (words.OUTDOOR_SPACE.search(words.main_part(text)), "outdoor"),
            (words.PLANT_ROOM.search(text), "plant_room"),
            (words.UNHEATED_SPACE.search(text), "unheated"),
            (words.HEATED_SPACE.search(text) or mesh.box.distance_to(self.start) <= 0.3, "heated"),
        )
        return Finding(next((zone for matches, zone in names if matches), "unheated"), space, "space_name")
