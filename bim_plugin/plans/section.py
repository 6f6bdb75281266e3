"""The vertical cut through a chimney, with its levels."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import atan2, cos, hypot, pi, sin

import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.spot import Spot
from bim_plugin.plans.canvas import Canvas, cut, layer_of, layer_of_part, outline
from bim_plugin.plans.flue import Flue, Outlined, Shaped, core_of
from bim_plugin.plans.frame import Frame, around, fit
from bim_plugin.plans.naming import part_tags
from bim_plugin.plans.storeys import Storey
from shared_core.results.schedules import Opening
from shared_core.results.views import Chain, Layer, Level, View, Window

_PLANE_M = -3e-4
"""A little behind the axis, since a pipe's mesh has its edges there."""
_REACH_M = 25.0
_SAME_M = 0.02
_SOLID: tuple[Layer, ...] = ("walls", "structure", "stairs")


def section_angle(flue: Flue, spot: Spot | None, building_angle: float) -> float:
    """Along the connector; where that is upright, along the building's axis in which the roof falls most."""
    (x, y), start = flue.axis, flue.checked.extracted.route[0]
    if hypot(start[0] - x, start[1] - y) > _SAME_M:
        angle = atan2(y - start[1], x - start[0])
    elif spot:
        height = spot.face.plane.height
        angles = building_angle, building_angle + pi / 2
        angle = max(angles, key=lambda a: round(abs(height(x + cos(a), y + sin(a)) - height(x, y)), 3))
    else:
        angle = building_angle
    # It is seen from the bottom of the plans, or from their right.
    return building_angle + (angle - building_angle + pi / 4) % pi - pi / 4


def section(
    flue: Flue, storeys: Sequence[Storey], openings: Sequence[Opening], spot: Spot | None, angle: float
) -> View:
    scene, frame = flue.scene, Frame.of_section(flue.axis, angle)
    parts = flue.shapes(frame)
    core = core_of(parts)
    levels = sorted(_levels(flue, storeys, spot))
    reach = Window(-_REACH_M, min(core.bottom, flue.floor_m) - 0.3, _REACH_M, max(core.top, levels[-1].z))
    crossed = list(_crossed(flue, frame, reach))
    house = [box for element, box in crossed if layer_of(element) in ("walls", "structure")]
    sides = around([*house, *(mesh.box for _, mesh in parts)])
    scale, window, is_cropped = fit(
        "section", reach._replace(left=sides.left, right=sides.right), core._replace(bottom=reach.bottom)
    )
    canvas = Canvas(window)
    outlines = _draw_flue(flue, frame, canvas, parts)
    voids = [
        (piece.element.GlobalId, mesh.section(_PLANE_M)) for piece, mesh in parts if piece.kind == "opening"
    ]
    cuts = defaultdict(list)
    for element, _ in _crossed(flue, frame, window):
        area = cut(map(frame.mesh, scene.solids(element, openings=True)), _PLANE_M)
        guids = {element.GlobalId, *(link.RelatingObject.GlobalId for link in element.Decomposes or ())}
        holes = [hole for guid, hole in voids if guids & set(scene.proposals.openings.get(guid, ()))]
        cuts[layer_of(element)].append(area.difference(shapely.union_all(holes)))
    for layer in _SOLID:
        canvas.fill(layer, cuts.pop(layer, []))
    for layer, areas in cuts.items():
        canvas.trace(layer, shapely.union_all(areas))
    shown = [level for level in levels if window.bottom < level.z < window.top]
    tags = list(part_tags(outlines, openings, canvas.paper))
    chains = list(_chains(flue, levels))
    return View(
        "section", "", scale, window, core, canvas.faces, canvas.strokes, chains, tags, is_cropped, shown
    )


def _draw_flue(flue: Flue, frame: Frame, canvas: Canvas, parts: Sequence[Shaped]) -> list[Outlined]:
    """A part that the plane misses is drawn in outline. Gives each part's."""
    outlines = []
    for piece, mesh in sorted(parts, key=lambda part: layer_of_part(part[0].kind) != "flue"):
        layer, solids = layer_of_part(piece.kind), list(map(frame.mesh, flue.scene.solids(piece.element)))
        area = mesh.hull if layer == "flue" else shapely.union_all([outline(solid) for solid in solids])
        if layer == "openings" or (face := cut(solids, _PLANE_M)).is_empty:
            canvas.draw(layer, area.boundary)
            outlines.append((piece, area))
        else:
            canvas.fill(layer, [face])
            outlines.append((piece, area if layer == "flue" else face))
    return outlines


def _crossed(flue: Flue, frame: Frame, window: Window) -> Iterator[tuple[Entity, Box]]:
    own = {piece.element.GlobalId for piece in flue.pieces}
    for element, box in flue.scene.near(frame.region(window, -0.01, 0.01), "IfcElement"):
        seen = frame.box(box)
        if (
            seen.low[2] < _PLANE_M < seen.high[2]
            and element.GlobalId not in own
            and flue.scene.has_body(element)
        ):
            yield element, seen


def _levels(flue: Flue, storeys: Sequence[Storey], spot: Spot | None) -> Iterator[Level]:
    yield from (Level(round(s.floor, 4), "floor", s.name) for s in storeys if s.floor < flue.outlet_m)
    chimney = flue.checked.extracted.modelled.data.get("flue", {}).get("chimney", ())
    yield Level(round(flue.outlet_m - sum(part.get("rise_m", 0) for part in chimney), 4), "entry")
    yield Level(round(flue.outlet_m, 4), "outlet")
    if spot is None:
        return
    edge = shapely.get_coordinates(shapely.shortest_line(spot.roof.outline, shapely.Point(flue.axis)))[0]
    roof = spot.height if spot.is_on_roof else spot.roof.height_at(*edge)
    yield Level(round(float(roof), 4), "roof" if spot.is_on_roof else "eaves")
    if not spot.crest.form.is_level:
        yield Level(round(float(spot.crest.top), 4), "ridge")


def _chains(flue: Flue, levels: Sequence[Level]) -> Iterator[Chain]:
    """From the appliance's floor by way of the entry and the roof to the outlet; and the chimney's height."""
    heights = {level.kind: level.z for level in levels}
    floor = min((level.z for level in levels if level.kind == "floor"), key=lambda z: abs(z - flue.floor_m))
    steps = sorted({floor, *(z for kind, z in heights.items() if kind not in ("floor", "ridge"))})
    yield Chain(1, [(0.0, z) for z in steps])
    if len(steps) > 3:
        yield Chain(1, [(0.0, heights["entry"]), (0.0, heights["outlet"])])
