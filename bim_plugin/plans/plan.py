"""The plan of each storey that a flue touches."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import cos, degrees, sin

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.mesh import Mesh, covered, joined, polygons
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.finding import Rooms
from bim_plugin.ifc.routing.finding import is_any
from bim_plugin.plans.canvas import WALLS, Canvas, cut, inside, layer_of, layer_of_part, outline, rounded
from bim_plugin.plans.flue import Flue, Outlined, Piece, Shaped, core_of
from bim_plugin.plans.frame import Frame, around, fit
from bim_plugin.plans.measures import Walls
from bim_plugin.plans.naming import part_tags
from bim_plugin.plans.storeys import Storey, storey_at
from shared_core.results.schedules import Opening
from shared_core.results.views import Chain, Layer, Tag, View, Window

CUT_M = 1.2
_OFF_THE_GRID_M = 3e-4
"""A plane at a round height would lie in the faces of sills and tables."""
_HEAD_M, _KNEE_M, _STEP_M, _DOWNSTAIRS_M = 2.2, 0.3, 0.3, 3.0
_FRONT_M, _CROWDED_M, _LEAST_ROOM_M2 = 0.07, 1.3, 1.0
_SCREED_M, _UPRIGHT_DEG = 0.2, 80
_NAMED_IN_SECTION = ("connector", "regulator", "base", "bracket", "stays", "flashing")
_CUT_LAYERS: tuple[Layer, ...] = ("walls", "structure")


def plans(
    flue: Flue,
    storeys: Sequence[Storey],
    openings: Sequence[Opening],
    walls: Sequence[Box],
    angle: float,
    section_angle: float,
) -> Iterator[View]:
    """All show the same part of the building, at one scale."""
    frame = Frame.of_plan(flue.axis, angle)
    parts = flue.shapes(frame)
    building = around([*(mesh.box for _, mesh in parts), *map(frame.box, walls)])
    scale, window, is_cropped = fit("plan", building, core_of(parts))
    below = shapely.Polygon()
    for storey in storeys:
        numbered = [opening for opening in openings if _shows_in(opening, storey, storeys)]
        if not (here := _parts_in(storey, parts, numbered)):
            continue
        drawn = _Plan(flue, frame, storey, Canvas(window))
        outlines = drawn.flue(here)
        drawn.building(frame.region(window, storey.floor - _DOWNSTAIRS_M, storey.floor + _HEAD_M))
        chains = drawn.measure(outlines, below)
        named = [(piece, area) for piece, area in outlines if piece.kind not in _NAMED_IN_SECTION]
        below = below if drawn.walls.is_empty else drawn.walls
        yield View(
            "plan",
            storey.name,
            scale,
            window,
            core_of(here),
            drawn.canvas.faces,
            drawn.canvas.strokes,
            chains,
            [*part_tags(named, numbered, drawn.canvas.paper), *drawn.rooms(core_of(here))],
            is_cropped,
            floor_m=round(storey.floor, 3),
            cut_m=CUT_M,
            axis=rounded(flue.axis),
            turn_deg=round(degrees(angle), 2) + 0.0,
            section_way=rounded((cos(section_angle - angle), sin(section_angle - angle))),
        )


def _parts_in(storey: Storey, parts: Sequence[Shaped], openings: Sequence[Opening]) -> list[Shaped]:
    """None where the flue does not touch it."""
    voids = {opening.element for opening in openings}
    here = [
        (piece, mesh)
        for piece, mesh in parts
        if (piece.element.GlobalId in voids if piece.kind == "opening" else _reaches(mesh.box, storey))
    ]
    return here if any(piece.kind in ("appliance", "connector", "chimney") for piece, _ in here) else []


def _reaches(box: Box, storey: Storey) -> bool:
    """A part that begins a little under a floor belongs to the storey above, and so does a plate on it."""
    is_plate = box.size[2] < _STEP_M
    return bool(
        box.high[2] > storey.floor + (-_STEP_M if is_plate else 0.01) and box.low[2] < storey.top - _STEP_M
    )


def _shows_in(opening: Opening, storey: Storey, storeys: Sequence[Storey]) -> bool:
    """One in a slab is cut from the floor above."""
    z = opening.centre[2] + (opening.depth_mm / 2000 + _SCREED_M) * (opening.slope_deg > _UPRIGHT_DEG)
    return storey_at(storeys, z) == storey


class _Plan:
    def __init__(self, flue: Flue, frame: Frame, storey: Storey, canvas: Canvas) -> None:
        self.scene, self.frame, self.storey, self.canvas = flue.scene, frame, storey, canvas
        self.own = {piece.element.GlobalId for piece in flue.pieces}
        self.z = storey.floor + CUT_M + _OFF_THE_GRID_M
        self.walls: shapely.Geometry = shapely.Polygon()
        """At their foot, with their doors shut."""

    def flue(self, parts: Sequence[Shaped]) -> list[Outlined]:
        """Whatever their height. Gives each part's outline."""
        canvas, outlines = self.canvas, [(piece, _from_above(piece, mesh)) for piece, mesh in parts]
        for piece, mesh in (part for kind in ("chimney", "shaft") for part in parts if part[0].kind == kind):
            z = float(np.clip(self.z, mesh.box.low[2] + 0.01, mesh.box.high[2] - 0.01))
            canvas.fill(layer_of_part(piece.kind), [cut(self._solids(piece.element), z)])
            if piece.kind == "chimney":
                canvas.cover(mesh.hull)
        for piece, area in outlines:
            if piece.kind == "opening":
                canvas.draw("openings", area.boundary)
            elif piece.kind not in ("chimney", "shaft", "appliance", "hearth"):
                canvas.trace(layer_of_part(piece.kind), area)
        for kind in ("appliance", "hearth"):
            canvas.fill(layer_of_part(kind), [area for piece, area in outlines if piece.kind == kind])
        for piece, area in outlines:
            if piece.kind == "appliance" and piece.stated:
                self._front(piece.element, area)
        return outlines

    def building(self, region: Box) -> None:
        floor, cuts = self.storey.floor, defaultdict(list)
        shut: list[shapely.Geometry] = []
        seen: list[tuple[float, Layer, shapely.Geometry]] = []
        for element, box in self.scene.near(region, "IfcElement"):
            if element.GlobalId in self.own or not self.scene.has_body(element):
                continue
            layer, (low, high) = layer_of(element), (box.low[2], box.high[2])
            if layer in _CUT_LAYERS and low < self.z < high:
                cuts[layer].append(cut(self._solids(element), self.z))
            if low < self.z and high > floor + _KNEE_M and _is_wall(element):
                shut += map(self._foot, self._solids(element, openings=False))
            if _is_seen(element, layer, low - floor, high - floor):
                seen += self._seen(element, layer)
        for layer in _CUT_LAYERS:
            self.canvas.fill(layer, cuts[layer])
        for _, layer, area in sorted(seen, key=lambda entry: -round(entry[0], 3)):
            self.canvas.trace(layer, area)
        self.walls = joined([area for area in shut if not area.is_empty])

    def measure(self, outlines: Sequence[Outlined], below: shapely.Geometry) -> list[Chain]:
        walls = Walls(self.walls, below, self.canvas.window)
        bodies = [area for piece, area in outlines if piece.kind == "appliance"]
        chains = [*walls.from_the_axis(), *(c for body in bodies for c in walls.from_the_appliance(body))]
        if walls.uses_those_below:
            self.canvas.draw("below", shapely.MultiPolygon(list(polygons(below))).boundary)
        return chains

    def rooms(self, flue: Window) -> Iterator[Tag]:
        """Each name stands clear of the flue's dimensions, if the room allows."""
        crowded = shapely.box(*flue).buffer(_CROWDED_M)
        for room in Rooms(self.scene).spaces(self.frame.region(self.canvas.window, self.z, self.z)):
            plan = shapely.transform(room.plan, self.frame.in_plan).intersection(self.canvas.paper)
            areas = (max(polygons(area), key=shapely.area, default=None) for area in (plan - crowded, plan))
            if room.name and (free := next((a for a in areas if a and a.area > _LEAST_ROOM_M2), None)):
                yield Tag(inside(free), "room", room.name)

    def _seen(self, element: Entity, layer: Layer) -> Iterator[tuple[float, Layer, shapely.Geometry]]:
        """Each shape with the height that decides what it hides."""
        for solid in self._solids(element):
            low, high = float(solid.box.low[2]), float(solid.box.high[2])
            if layer in ("doors", "windows"):
                yield min(high, self.z), layer, solid.section(self.z) if low < self.z < high else solid.hull
            elif layer == "stairs" and not element.is_a("IfcRailing"):
                yield from (
                    (z, layer, tread) for z, tread in _treads(solid) if z < self.storey.floor + _HEAD_M
                )
            elif layer in _CUT_LAYERS:
                if self.storey.floor - _STEP_M < high <= self.z:
                    yield high, "edges", solid.footprint
            elif low < self.z:
                yield high, layer, outline(solid)

    def _foot(self, wall: Mesh) -> shapely.Geometry:
        """A builder measures on the floor, where knee walls and gables are whole."""
        z = max(self.storey.floor, float(wall.box.low[2])) + _KNEE_M / 2
        return wall.section(z) if z < self.z else shapely.Polygon()

    def _front(self, appliance: Entity, area: shapely.Geometry) -> None:
        """A second line behind its front."""
        back = (self.frame.matrix @ self.scene.locator(appliance).matrix(appliance))[:2, 1]
        shifted = shapely.transform(area, lambda points: points + _FRONT_M * back)
        self.canvas.draw("appliance", shifted.boundary.intersection(area.buffer(-0.001)))

    def _solids(self, element: Entity, openings: bool = True) -> list[Mesh]:
        return [self.frame.mesh(solid) for solid in self.scene.solids(element, openings)]


def _from_above(piece: Piece, mesh: Mesh) -> shapely.Geometry:
    return outline(mesh) if piece.kind in ("hearth", "air_duct", "stays", "bracket") else mesh.hull


def _is_wall(element: Entity) -> bool:
    wholes = [link.RelatingObject for link in element.Decomposes or ()]
    return any(is_any(one, WALLS) for one in (element, *wholes))


def _is_seen(element: Entity, layer: Layer, low: float, high: float) -> bool:
    """Heights are above the floor, which itself shows its voids and hides what is under it."""
    if layer == "stairs":
        return low < CUT_M and high > -_DOWNSTAIRS_M / 2
    if layer in _CUT_LAYERS:
        is_floor = element.is_a("IfcSlab") and abs(high) < _STEP_M
        return is_floor or (layer == "walls" and high > _KNEE_M and low < CUT_M)
    return high > 0.01 and low < (_HEAD_M if layer == "windows" else CUT_M)


def _treads(solid: Mesh) -> Iterator[tuple[float, shapely.Geometry]]:
    """Its level faces; of a ramp or a string, the outline."""
    heights = solid.triangles[:, :, 2]
    is_level = (np.ptp(heights, axis=1) < 1e-4) & (np.abs(solid.normals[:, 2]) > 1e-6)
    levels = heights[:, 0].round(3)
    for z in np.unique(levels[is_level]).tolist():
        yield z, covered(solid.triangles[is_level & (levels == z)][:, :, :2])
    yield float(solid.box.low[2]) - 0.01, outline(solid)
