"""The drawing to scale of the appliance and its flue in their building."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from shared_core.case.paths import key_at
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import Duct
from shared_core.case.tables.table import shown_value
from shared_core.physics.ducts.shaft import housing_of, wall_m
from shared_core.physics.outlet import above_ridge, above_roof, outlet_now, roof_pitch
from shared_core.report.canvas.drawing import (
    BLUE,
    DASHED,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    TINT,
    Drawing,
    Point,
)
from shared_core.report.canvas.lettering import width_of, wrap
from shared_core.report.figures.building import draw_building, levels, signed
from shared_core.report.figures.callouts import GAP, LEADER, ROW, SIZE, Callout, on_the_left, on_the_right
from shared_core.report.figures.elevation import (
    SAME_LEVEL_M,
    Box,
    Elevation,
    Leg,
    around,
    bore_m,
    elevation,
    lagging_of,
)
from shared_core.report.figures.house import House, house
from shared_core.report.figures.shafts import AIR, GAS, MASONRY, PIPE, WOOL, draw_shafts, filling
from shared_core.results.result import Result
from shared_core.text import Language, number, say

_SCALES = (10, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 250, 300, 400, 500, 750)
_BODY = "#dde1e6"
_WOOL_EDGE = "#b89b2e"
_MARGIN = 4.0
_DIMENSIONS_WIDTH = 3.0


@dataclass(frozen=True)
class _View:
    drawing: Drawing
    scene: Elevation
    language: Language
    mm_per_m: float
    origin: Point
    right: float
    """Where the scene ends, and dimensions and notes begin."""

    def at(self, point: Point) -> Point:
        return self.origin[0] + point[0] * self.mm_per_m, self.origin[1] - point[1] * self.mm_per_m

    def say(self, key: str, **args: object) -> str:
        return say(f"report.schematic.{key}", self.language, **args)


def schematic(
    result: Result, language: Language, width: float = 175.0, height: float = 150.0
) -> Drawing | None:
    """The drawing at the largest usual scale that fits, or None if the case has no route of any kind."""
    scene = elevation(result)
    if scene is None:
        return None
    right = width - _DIMENSIONS_WIDTH - LEADER - min(42, 0.34 * width)
    view, building, scale = _draw_scene(scene, language, width, height - 10, right)
    notes = _appliance(view, result)
    _pipes(view, scene.flue, GAS)
    notes += _regulator(view) + _outlet(view) + _dimensions(view)
    room = int(max(view.drawing.height, height - 20) / (3 * ROW + GAP)) - len(notes) + 1
    on_the_right(view.drawing, notes + _section_notes(view, room), view.right + _DIMENSIONS_WIDTH)
    _scale_bar(view, scale, building)
    draw_shafts(view.drawing, scene.flue, language)
    return view.drawing


def small_schematic(result: Result, language: Language, width: float, height: float) -> Drawing | None:
    """For a page that has the flue in words: nothing is lettered but the scale."""
    scene = elevation(result)
    if scene is None:
        return None
    view, _, scale = _draw_scene(scene, language, width, height - ROW, width, has_levels=False)
    _appliance(view, result)
    _pipes(view, scene.flue, GAS)
    _regulator(view)
    drawing, note = view.drawing, view.say("small_scale", scale=scale)
    drawing.label((width / 2, drawing.height + ROW - 0.5), note, "middle", MUTED, SIZE)
    drawing.height += ROW + 1
    return drawing


def _draw_scene(
    scene: Elevation, language: Language, width: float, height: float, right: float, has_levels: bool = True
) -> tuple[_View, House | None, int]:
    """The building and the air duct, up to `right` on the paper. The scale comes last."""
    building = house(scene)
    marks = levels(building, scene, language) if building and has_levels else []
    (x0, z0), (x1, z1) = _bounds(scene, building)
    widest = max((width_of(mark.lines[0], SIZE) + LEADER for mark in marks), default=0)
    left, margin = min(widest, max(0.17 * width, 13)), _MARGIN if has_levels else 1
    needed = 1000 * max((x1 - x0) / (right - left - 2 * margin), (z1 - z0) / (height - 2 * margin))
    scale = next((scale for scale in _SCALES if scale >= needed), math.ceil(needed / 500) * 500)
    mm_per_m = 1000 / scale
    tall = max((z1 - z0) * mm_per_m, 36) + 2 * margin
    origin = ((left + right - (x0 + x1) * mm_per_m) / 2, (tall + (z0 + z1) * mm_per_m) / 2)
    drawing = Drawing(say("report.schematic.title", language), width, tall)
    view = _View(drawing, scene, language, mm_per_m, origin, right)
    if building:
        draw_building(drawing, building, scene, view.at, (left, right))
    on_the_left(drawing, [replace(mark, at=view.at(mark.at)) for mark in marks], left)
    _pipes(view, scene.air, AIR)
    return view, building, scale


def _bounds(scene: Elevation, building: House | None) -> Box:
    points = list(scene.bounds())
    if building:
        heights = (building.base, building.ridge_z, building.ground_z)
        points += [*building.top, *building.roof, *((points[0][0], z) for z in heights if z is not None)]
    return around(points, 0)


def _pipes(view: _View, legs: Sequence[Leg], fill: str) -> None:
    """Paint from the outside in, so that the bore stays open at each joint."""
    known = [leg for leg in legs if leg.known]
    air = view.scene.case.air_supply
    beside = air is not None and air.arrangement == "side_by_side"

    def inner(duct: Duct | None) -> float:
        return max(bore_m(duct) * view.mm_per_m, 0.7)

    def outer(duct: Duct) -> float:
        return inner(duct) + 2 * max(wall_m(duct) * view.mm_per_m, 0.22)

    def lagged(width: float, thickness: float) -> float:
        return width + 2 * max(thickness * view.mm_per_m, 0.35) if thickness else 0

    def lagged_pipe(leg: Leg) -> float:
        return lagged(outer(leg.section), lagging_of(leg.section).pipe)

    def pipe(leg: Leg) -> float:
        return lagged_pipe(leg) or outer(leg.section)

    def gap(leg: Leg) -> float:
        return max(inner(leg.section.air_duct), pipe(leg) + 1) if leg.section.air_duct else 0

    def lagged_duct(leg: Leg) -> float:
        return lagged(gap(leg) + 0.44, lagging_of(leg.section).air_duct)

    def clear(leg: Leg) -> float:
        shaft = leg.section.shaft
        return max(inner(shaft), gap(leg) + 1, lagged_duct(leg), pipe(leg) + 0.6) if shaft else 0

    def stack(leg: Leg) -> float:
        shaft = leg.section.shaft
        return clear(leg) + outer(shaft) - inner(shaft) if shaft else 0

    def lagged_stack(leg: Leg) -> float:
        """A pipe's wall may take in its shaft, and so be the wider."""
        return lagged(max(stack(leg), pipe(leg)), lagging_of(leg.section).stack)

    _wool(view, known, lagged_stack, has_joints=False)
    _layer(view, known, stack, MASONRY, has_joints=False)
    for leg in known:
        if housing := housing_of(leg.section):
            _layer(view, [leg], clear, filling(housing.gap))
    if beside:
        for leg in known:
            if duct := leg.section.air_duct:
                shift = (outer(leg.section) + outer(duct)) / 2
                start, end = ((x - shift, y - shift) for x, y in map(view.at, (leg.start, leg.end)))
                if wrapped := lagged(inner(duct), lagging_of(leg.section).air_duct):
                    view.drawing.polygon(_strip(start, end, wrapped), WOOL, _WOOL_EDGE)
                view.drawing.polygon(_strip(start, end, inner(duct)), AIR, BLUE)
    else:
        _wool(view, known, lagged_duct)
        _layer(view, known, lambda leg: gap(leg) and gap(leg) + 0.44, BLUE)
        _layer(view, known, gap, AIR)
    _wool(view, known, lagged_pipe)
    _layer(view, known, lambda leg: outer(leg.section), PIPE)
    _layer(view, known, lambda leg: inner(leg.section), fill)
    for leg in legs:
        if not leg.known:
            view.drawing.line(view.at(leg.start), view.at(leg.end), colour=ORANGE, width=0.6, dash=DASHED)


def _wool(view: _View, legs: Sequence[Leg], width: Callable[[Leg], float], has_joints: bool = True) -> None:
    """With an edge, since its colour is close to that of a heated room."""
    _layer(view, legs, lambda leg: width(leg) and width(leg) + 0.3, _WOOL_EDGE, has_joints)
    _layer(view, legs, width, WOOL, has_joints)


def _layer(
    view: _View, legs: Sequence[Leg], width: Callable[[Leg], float], fill: str, has_joints: bool = True
) -> None:
    for leg in legs:
        if width(leg):
            view.drawing.polygon(_strip(view.at(leg.start), view.at(leg.end), width(leg)), fill)
    for before, after in pairwise(legs if has_joints else ()):
        if before.end == after.start and (narrower := min(width(before), width(after))):
            view.drawing.circle(view.at(after.start), narrower / 2, fill)


def _strip(start: Point, end: Point, width: float) -> list[Point]:
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    dx, dy = math.sin(angle) * width / 2, -math.cos(angle) * width / 2
    return [(x + side * dx, y + side * dy) for (x, y), side in ((start, 1), (end, 1), (end, -1), (start, -1))]


def _appliance(view: _View, result: Result) -> list[Callout]:
    scene, appliance = view.scene, view.scene.case.appliance
    if not (scene.appliance and appliance):
        return []
    (left, bottom), (right, top) = map(view.at, scene.appliance)
    view.drawing.box((left, top), (right, bottom), TINT if scene.runs else _BODY, INK)
    _pipes(view, scene.runs, GAS)
    if scene.link:
        view.drawing.line(*map(view.at, scene.link), colour=ORANGE, width=0.6, dash=DASHED)
    if scene.firebox:
        view.drawing.box(view.at(scene.firebox[0]), view.at(scene.firebox[1]), GAS, INK)
    elif not scene.runs:
        wide, high = right - left, bottom - top
        window = (left + 0.22 * wide, top + 0.3 * high), (right - 0.22 * wide, bottom - 0.32 * high)
        view.drawing.box(*window, GAS, MUTED)
    facts = [_word("appliance.fuel", appliance.fuel, view.language)] if appliance.fuel else []
    output = "appliance.nominal.output_kw"
    if output in result.defaults and appliance.typical:
        facts = [_word("appliance.typical", appliance.typical, view.language)]
    elif appliance.nominal and appliance.nominal.output_kw:
        facts.insert(0, f"{number(appliance.nominal.output_kw, view.language)} kW")
    kind = _word("appliance.kind", appliance.kind, view.language) if appliance.kind else None
    lines = [appliance.name or kind or _name("appliance", view.language), ", ".join(facts)]
    if scene.runs and all(leg.known for leg in scene.runs):
        lines.append(view.say("runs", length=sum(leg.section.length_m or 0 for leg in scene.runs)))
    return [Callout((right, bottom - min(0.25 * (bottom - top), 3)), lines)]


def _regulator(view: _View) -> list[Callout]:
    flue = view.scene.case.flue
    if not (view.scene.regulator and flue and flue.secondary_air):
        return []
    x, y = view.at(view.scene.regulator)
    view.drawing.circle((x, y), 1.7, PAPER, BLUE)
    view.drawing.line((x - 1.2, y + 1.2), (x + 1.2, y - 1.2), colour=BLUE, width=0.35)
    lines = [_word("flue.secondary_air.kind", flue.secondary_air.kind or "regulator", view.language)]
    if group := flue.secondary_air.group:
        lines.append(view.say("group", group=group))
    return [Callout((x + 1.7, y), lines)]


def _outlet(view: _View) -> list[Callout]:
    flue, legs = view.scene.case.flue, view.scene.flue
    lines = outlet_lines(flue, view.language) if flue and legs else []
    return [Callout(view.at(legs[-1].end), [_name("flue.outlet", view.language), *lines])] if lines else []


def outlet_lines(flue: Flue, language: Language) -> list[str]:
    """Where the flue ends, as far as that is known."""
    outlet = outlet_now(flue)
    if not outlet:
        return []
    pitch, above, over = roof_pitch(outlet), above_ridge(outlet), above_roof(outlet)
    has_ridge = outlet.roof_form != "flat" and pitch != 0
    lines: dict[str, dict[str, float]] = {}
    if above is not None and has_ridge:
        lines["above_ridge" if above >= 0 else "below_ridge"] = {"height": abs(above)}
    if outlet.ridge_distance_m is not None and has_ridge:
        lines["beside_ridge"] = {"distance": outlet.ridge_distance_m}
    if over is not None:
        lines["above_roof" if over >= 0 else "below_roof"] = {"height": abs(over)}
    if pitch and has_ridge:
        lines["pitch"] = {"pitch": pitch}
    return [say(f"report.schematic.{key}", language, **figures) for key, figures in lines.items()]


def _dimensions(view: _View) -> list[Callout]:
    """The effective heights of connector and chimney, with a mark at each joint."""
    x, notes = view.right + 1.8, []
    for symbol, legs in (("H_V", view.scene.connector), ("H", view.scene.chimney)):
        rise = legs[-1].end[1] - legs[0].start[1] if legs else 0
        if abs(rise) < 0.005 or any(leg.section.rise_m is None for leg in legs):
            continue
        start, end = view.at(legs[0].start)[1], view.at(legs[-1].end)[1]
        view.drawing.line((x, start), (x, end), width=0.15)
        for y in (start, end):
            view.drawing.line((view.right, y), (x + 1, y), width=0.15)
            view.drawing.line((x - 0.8, y + 0.8), (x + 0.8, y - 0.8), width=0.3)
        text = f"{symbol} = {number(rise, view.language, 2)}\u00a0m"
        notes.append(Callout((x, (start + end) / 2), [text], symbols=True))
    return notes


def _section_notes(view: _View, room: int) -> list[Callout]:
    """A note for each section, or for each row of like ones, or for each part, as room allows."""
    legs = [*view.scene.air, *view.scene.flue]
    likenesses: list[Callable[[Leg], object]] = [
        lambda leg: (
            leg.path if leg.part == "flue.chimney" else (leg.part, size_text(leg.section, view.language))
        ),
        lambda leg: (leg.part, leg.section.zone, size_text(leg.section, view.language)),
        lambda leg: leg.part,
    ]
    groupings = [[list(group) for _, group in groupby(legs, likeness)] for likeness in likenesses]
    groups = next((grouping for grouping in groupings if len(grouping) <= room), groupings[-1])
    return [_section_note(view, group, sum(leg.part == group[0].part for leg in legs)) for group in groups]


def _section_note(view: _View, legs: Sequence[Leg], in_part: int) -> Callout:
    first, last = legs[0], legs[-1]
    name = view.say("air_duct") if first.part == "air_supply.sections" else _name(first.part, view.language)
    if len(legs) < in_part:
        name += f" {first.position + 1}" + (
            f"–{last.position + 1}" if last.position != first.position else ""
        )
    lengths = [leg.section.length_m for leg in legs]
    length = "?" if None in lengths else number(sum(filter(None, lengths)), view.language, 2)
    sizes = dict.fromkeys(size_text(leg.section, view.language) for leg in legs)
    zones = dict.fromkeys(leg.section.zone for leg in legs if leg.section.zone)
    is_shortened = any(leg.is_shortened for leg in legs)
    rise = [view.say("rise", rise=last.end[1] - first.start[1])] if is_shortened else []
    laggings = filter(None, (sum(lagging_of(leg.section)) for leg in legs))
    lines = [
        name,
        ", ".join([f"L\u00a0{length}\u00a0m", *rise, *sizes]),
        *dict.fromkeys(view.say("lagging", size=1000 * thickness) for thickness in laggings),
        ", ".join(_word("flue.chimney.0.zone", zone, view.language) for zone in zones),
        *dict.fromkeys(
            view.say("in_shaft", size=size_text(one, view.language))
            for leg in legs
            if (one := leg.section.shaft)
        ),
    ]
    longest = max(legs, key=lambda leg: math.dist(leg.start, leg.end))
    return Callout(view.at(longest.along(0.5)), lines)


def size_text(duct: Duct, language: Language) -> str:
    def bare(duct: Duct) -> str:
        sides = [duct.diameter_mm] if duct.diameter_mm else [duct.width_mm, duct.depth_mm]
        return "×".join(number(side, language, 0) if side else "?" for side in sides)

    if not bore_m(duct):
        return "Ø\u00a0?"
    air_duct = getattr(duct, "air_duct", None)
    both = bare(duct) + (f"/{bare(air_duct)}" if bore_m(air_duct) and air_duct else "")
    return f"Ø\u00a0{both}\u00a0mm" if duct.diameter_mm else f"{both}\u00a0mm"


def _scale_bar(view: _View, scale: int, building: House | None) -> None:
    drawing = view.drawing
    metres = next(m * 10**n for n in range(-1, 5) for m in (1, 2, 5) if m * 10**n * view.mm_per_m >= 10)
    y, length = drawing.height + 3.5, metres * view.mm_per_m
    drawing.box((0.2, y - 0.5), (length / 2, y + 0.5), INK, INK)
    drawing.box((length / 2, y - 0.5), (length + 0.2, y + 0.5), PAPER, INK)
    text = f"{number(metres, view.language)} m.  {view.say('scale', scale=scale)}"
    if not all(leg.known for leg in (*view.scene.flue, *view.scene.air, *view.scene.runs)):
        text += " " + view.say("unknown")
    if any(leg.is_shortened for leg in view.scene.flue):
        text += " " + view.say("plumb")
    if (level := view.scene.level) is not None and abs(view.scene.moved_by) >= SAME_LEVEL_M:
        now, was = (signed(one, view.language) for one in (level, level - view.scene.moved_by))
        text += " " + view.say("moved", now=now, was=was)
    if building and building.is_before_gable:
        text += " " + view.say("before_gable")
    if building and not building.roof:
        text += " " + view.say("roof_level" if building.unsure else "no_roof")
    elif building and building.walls:
        text += " " + view.say("walls")
    lines = wrap(text, drawing.width - length - 2, lambda part: width_of(part, SIZE))
    for n, line in enumerate(lines):
        drawing.label((length + 2, y + n * ROW), line, colour=MUTED, size=SIZE)
    drawing.height = y + len(lines) * ROW - 1


def _name(path: str, language: Language) -> str:
    key = key_at(path)
    return key.label.text(language) if key else path


def _word(path: str, choice: str, language: Language) -> str:
    return shown_value(key_at(path), choice, language)
