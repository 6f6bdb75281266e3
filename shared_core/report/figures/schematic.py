"""The drawing to scale of appliance, route, zones, storeys and roof, made from the case alone."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from shared_core.case.paths import key_at
from shared_core.case.tables.section import Duct
from shared_core.case.tables.table import shown_value
from shared_core.report.canvas.drawing import (
    BLUE,
    DASHED,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    RULE,
    TINT,
    Drawing,
    Point,
)
from shared_core.report.canvas.lettering import shorten, width_of, wrap
from shared_core.report.figures.elevation import Elevation, Leg, bore_m, elevation, wall_m
from shared_core.results.result import Result
from shared_core.text import Language, number, say

_SCALES = (10, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 250, 300, 400, 500, 750)
_ZONE_FILLS = {"heated": "#fdf1e3", "plant_room": "#f1edf7", "unheated": "#eceff2", "outdoor": "#e6f2fb"}
_GAS, _AIR, _WALL, _BODY = "#f6c79b", "#bcdcf5", "#8b939e", "#dde1e6"
_SIZE = 2.5
_ROW = 3.2
_DIMENSIONS_WIDTH = 15.0


@dataclass(frozen=True)
class _Note:
    """Lines of text in the right margin, with a leader to a point on the paper."""

    at: Point
    lines: Sequence[str]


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
    scene = elevation(result.case)
    if scene is None:
        return None
    (x0, z0), (x1, z1) = scene.bounds()
    right = width - _DIMENSIONS_WIDTH - min(46, 0.32 * width)
    left = min(16, 0.14 * right) if scene.storeys else 3
    needed = 1000 * max((x1 - x0) / (right - left - 3), (z1 - z0) / (height - 20))
    scale = next((scale for scale in _SCALES if scale >= needed), math.ceil(needed / 500) * 500)
    mm_per_m = 1000 / scale
    tall = max((z1 - z0) * mm_per_m, 36) + 10
    origin = ((left + right - 3 - (x0 + x1) * mm_per_m) / 2, (tall + (z0 + z1) * mm_per_m) / 2)
    drawing = Drawing(say("report.schematic.title", language), width, tall)
    view = _View(drawing, scene, language, mm_per_m, origin, right)
    _zones(view)
    _building(view)
    _pipes(view, scene.air, _AIR)
    notes = _appliance(view)
    _pipes(view, scene.flue, _GAS)
    notes += _regulator(view) + _outlet(view)
    _dimensions(view)
    room = int(max(tall, height - 20) / (3 * _ROW + 1.5)) - len(notes)
    _margin_notes(view, notes + _section_notes(view, room))
    _scale_bar(view, scale)
    return drawing


def _zones(view: _View) -> None:
    """Shade the heights at which the flue is in each zone."""
    flue = view.scene.flue
    groups = [(zone, list(legs)) for zone, legs in groupby(flue, lambda leg: leg.section.zone)]
    for zone, legs in groups:
        ys = [view.at(point)[1] for leg in legs for point in (leg.start, leg.end)]
        top = 0 if legs[-1] is flue[-1] else min(ys)
        bottom = view.drawing.height if legs[0] is flue[0] else max(ys)
        if zone:
            view.drawing.box((0, top), (view.right, bottom), _ZONE_FILLS[zone])


def _building(view: _View) -> None:
    drawing, free_below = view.drawing, math.inf
    for name, z, level in view.scene.storeys:
        y = view.at((0, z))[1]
        drawing.line((0, y), (view.right, y), colour=MUTED, width=0.35)
        if y <= free_below:
            figure = ("+" if level >= 0 else "") + number(level, view.language, 2)
            text = f"{figure}  {shorten(name, view.right / 4, _SIZE)}"
            drawing.label((1, y - 1.9), text, colour=MUTED, size=_SIZE, symbols=False)
            free_below = y - _ROW
    if view.scene.roof:
        drawing.line(*map(view.at, view.scene.roof), width=0.7)


def _pipes(view: _View, legs: Sequence[Leg], fill: str) -> None:
    """Paint from the outside in, so that the bore stays open at each joint."""
    known = [leg for leg in legs if leg.known]
    air = view.scene.case.air_supply
    beside = air is not None and air.arrangement == "side_by_side"

    def inner(duct: Duct | None) -> float:
        return max(bore_m(duct) * view.mm_per_m, 0.7)

    def outer(duct: Duct) -> float:
        return inner(duct) + 2 * max(wall_m(duct) * view.mm_per_m, 0.22)

    def gap(leg: Leg) -> float:
        return max(inner(leg.section.air_duct), outer(leg.section) + 1) if leg.section.air_duct else 0

    if beside:
        for leg in known:
            if duct := leg.section.air_duct:
                shift = (outer(leg.section) + outer(duct)) / 2
                start, end = ((x - shift, y - shift) for x, y in map(view.at, (leg.start, leg.end)))
                view.drawing.polygon(_strip(start, end, inner(duct)), _AIR, BLUE)
    else:
        _layer(view, known, lambda leg: gap(leg) and gap(leg) + 0.44, BLUE)
        _layer(view, known, gap, _AIR)
    _layer(view, known, lambda leg: outer(leg.section), _WALL)
    _layer(view, known, lambda leg: inner(leg.section), fill)
    for leg in legs:
        if not leg.known:
            view.drawing.line(view.at(leg.start), view.at(leg.end), colour=ORANGE, width=0.6, dash=DASHED)


def _layer(view: _View, legs: Sequence[Leg], width: Callable[[Leg], float], fill: str) -> None:
    for leg in legs:
        if width(leg):
            view.drawing.polygon(_strip(view.at(leg.start), view.at(leg.end), width(leg)), fill)
    for before, after in pairwise(legs):
        if before.end == after.start and (narrower := min(width(before), width(after))):
            view.drawing.circle(view.at(after.start), narrower / 2, fill)


def _strip(start: Point, end: Point, width: float) -> list[Point]:
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    dx, dy = math.sin(angle) * width / 2, -math.cos(angle) * width / 2
    return [(x + side * dx, y + side * dy) for (x, y), side in ((start, 1), (end, 1), (end, -1), (start, -1))]


def _appliance(view: _View) -> list[_Note]:
    scene, appliance = view.scene, view.scene.case.appliance
    if not (scene.appliance and appliance):
        return []
    (left, bottom), (right, top) = map(view.at, scene.appliance)
    view.drawing.box((left, top), (right, bottom), TINT if scene.runs else _BODY, INK)
    _pipes(view, scene.runs, _GAS)
    if scene.firebox:
        view.drawing.box(view.at(scene.firebox[0]), view.at(scene.firebox[1]), _GAS, INK)
    elif not scene.runs:
        wide, high = right - left, bottom - top
        window = (left + 0.22 * wide, top + 0.3 * high), (right - 0.22 * wide, bottom - 0.32 * high)
        view.drawing.box(*window, _GAS, MUTED)
    facts = [_word("appliance.fuel", appliance.fuel, view.language)] if appliance.fuel else []
    if appliance.nominal and appliance.nominal.output_kw:
        facts.insert(0, f"{number(appliance.nominal.output_kw, view.language)} kW")
    kind = _word("appliance.kind", appliance.kind, view.language) if appliance.kind else None
    lines = [appliance.name or kind or _name("appliance", view.language), ", ".join(facts)]
    if scene.runs and all(leg.known for leg in scene.runs):
        lines.append(view.say("runs", length=sum(leg.section.length_m or 0 for leg in scene.runs)))
    return [_Note((right, bottom - min(0.25 * (bottom - top), 3)), lines)]


def _regulator(view: _View) -> list[_Note]:
    flue = view.scene.case.flue
    if not (view.scene.regulator and flue and flue.secondary_air):
        return []
    x, y = view.at(view.scene.regulator)
    view.drawing.circle((x, y), 1.7, PAPER, BLUE)
    view.drawing.line((x - 1.2, y + 1.2), (x + 1.2, y - 1.2), colour=BLUE, width=0.35)
    lines = [_word("flue.secondary_air.kind", flue.secondary_air.kind or "regulator", view.language)]
    if group := flue.secondary_air.group:
        lines.append(view.say("group", group=group))
    return [_Note((x + 1.7, y), lines)]


def _outlet(view: _View) -> list[_Note]:
    scene = view.scene
    outlet = scene.case.flue.outlet if scene.case.flue else None
    if not (scene.ridge and outlet and all(leg.known for leg in scene.chimney)):
        return []
    mouth, ridge = view.at(scene.chimney[-1].end), view.at(scene.ridge)
    view.drawing.line(ridge, (mouth[0], ridge[1]), colour=MUTED, width=0.15, dash=(0.7, 0.7))
    above = scene.chimney[-1].end[1] - scene.ridge[1]
    lines = [_name("flue.outlet", view.language)]
    lines.append(view.say("above_ridge" if above >= 0 else "below_ridge", height=abs(above)))
    if outlet.ridge_distance_m is not None:
        lines.append(view.say("beside_ridge", distance=outlet.ridge_distance_m))
    if outlet.roof_pitch_deg is not None:
        lines.append(view.say("pitch", pitch=outlet.roof_pitch_deg))
    return [_Note(mouth, lines)]


def _dimensions(view: _View) -> None:
    """The effective heights of connector and chimney, with a mark at each joint."""
    x = view.right + 2.5
    for symbol, legs in (("H_V", view.scene.connector), ("H", view.scene.chimney)):
        rise = legs[-1].end[1] - legs[0].start[1] if legs else 0
        if abs(rise) < 0.005 or not all(leg.known for leg in legs):
            continue
        start, end = view.at(legs[0].start)[1], view.at(legs[-1].end)[1]
        view.drawing.line((x, start), (x, end), width=0.15)
        for y in (start, end):
            view.drawing.line((view.right, y), (x + 1.5, y), width=0.15)
            view.drawing.line((x - 0.8, y + 0.8), (x + 0.8, y - 0.8), width=0.3)
        middle = (start + end) / 2
        view.drawing.label((x + 2, middle - 1.7), symbol, size=_SIZE)
        view.drawing.label((x + 2, middle + 1.7), f"{number(rise, view.language, 2)} m", size=_SIZE)


def _section_notes(view: _View, room: int) -> list[_Note]:
    """A note for each section, or for each row of like ones, or for each part, as room allows."""
    legs = [*view.scene.air, *view.scene.flue]
    likenesses: list[Callable[[Leg], object]] = [
        lambda leg: leg.path if leg.part == "flue.chimney" else (leg.part, _size(view, leg.section)),
        lambda leg: (leg.part, leg.section.zone, _size(view, leg.section)),
        lambda leg: leg.part,
    ]
    groupings = [[list(group) for _, group in groupby(legs, likeness)] for likeness in likenesses]
    groups = next((grouping for grouping in groupings if len(grouping) <= room), groupings[-1])
    return [_section_note(view, group, sum(leg.part == group[0].part for leg in legs)) for group in groups]


def _section_note(view: _View, legs: Sequence[Leg], in_part: int) -> _Note:
    first, last = legs[0], legs[-1]
    name = view.say("air_duct") if first.part == "air_supply.sections" else _name(first.part, view.language)
    if len(legs) < in_part:
        name += f" {first.position + 1}" + (f"–{last.position + 1}" if last is not first else "")
    lengths = [leg.section.length_m for leg in legs]
    length = "?" if None in lengths else number(sum(filter(None, lengths)), view.language, 2)
    sizes = dict.fromkeys(_size(view, leg.section) for leg in legs)
    zones = dict.fromkeys(leg.section.zone for leg in legs if leg.section.zone)
    lines = [
        name,
        ", ".join([f"L\u00a0{length}\u00a0m", *sizes]),
        ", ".join(_word("flue.chimney.0.zone", zone, view.language) for zone in zones),
    ]
    longest = max(legs, key=lambda leg: math.dist(leg.start, leg.end))
    return _Note(view.at(longest.along(0.5)), lines)


def _size(view: _View, duct: Duct) -> str:
    def bare(duct: Duct) -> str:
        sides = [duct.diameter_mm] if duct.diameter_mm else [duct.width_mm, duct.depth_mm]
        return "×".join(number(side, view.language, 0) if side else "?" for side in sides)

    if not bore_m(duct):
        return "Ø\u00a0?"
    air_duct = getattr(duct, "air_duct", None)
    both = bare(duct) + (f"/{bare(air_duct)}" if bore_m(air_duct) and air_duct else "")
    return f"Ø\u00a0{both}\u00a0mm" if duct.diameter_mm else f"{both}\u00a0mm"


def _margin_notes(view: _View, notes: list[_Note]) -> None:
    """Stack the notes without overlap, each as near as it can be to the height of its point."""
    drawing = view.drawing
    left = view.right + _DIMENSIONS_WIDTH + 2
    room = drawing.width - left
    notes = sorted(notes, key=lambda note: (round(note.at[1], 1), -note.at[0]))
    texts = [
        [
            shorten(note.lines[0], room, _SIZE),
            *(
                part
                for line in filter(None, note.lines[1:])
                for part in wrap(line, room, lambda text: width_of(text, _SIZE))[:2]
            ),
        ]
        for note in notes
    ]
    heights = [len(lines) * _ROW + 1.5 for lines in texts]
    drawing.height = max(drawing.height, sum(heights))
    tops, free = [], 0.0
    for n, note in enumerate(notes):
        tops.append(min(max(note.at[1] - _ROW / 2, free), drawing.height - sum(heights[n:])))
        free = tops[-1] + heights[n]
    leaders = Drawing("", 0, 0)
    for note, lines, top in zip(notes, texts, tops, strict=True):
        y = top + _ROW / 2
        leaders.line(note.at, (view.right - 1, note.at[1]), colour=MUTED, width=0.1)
        leaders.line((left - 4, note.at[1]), (left - 2, y), (left - 0.8, y), colour=MUTED, width=0.1)
        leaders.circle(note.at, 0.3, INK)
        for n, line in enumerate(lines):
            drawing.label((left, y + n * _ROW), line, colour=MUTED if n else INK, size=_SIZE, symbols=False)
    drawing.shapes += leaders.shapes


def _scale_bar(view: _View, scale: int) -> None:
    drawing = view.drawing
    metres = next(m * 10**n for n in range(-1, 5) for m in (1, 2, 5) if m * 10**n * view.mm_per_m >= 10)
    y, length = drawing.height + 3.5, metres * view.mm_per_m
    drawing.box((0.2, y - 0.5), (length / 2, y + 0.5), INK, INK)
    drawing.box((length / 2, y - 0.5), (length + 0.2, y + 0.5), PAPER, INK)
    text = f"{number(metres, view.language)} m.  {view.say('scale', scale=scale)}"
    if not all(leg.known for leg in (*view.scene.flue, *view.scene.air, *view.scene.runs)):
        text += " " + view.say("unknown")
    lines = wrap(text, drawing.width - length - 2, lambda part: width_of(part, _SIZE))
    for n, line in enumerate(lines):
        drawing.label((length + 2, y + n * _ROW), line, colour=MUTED, size=_SIZE)
    drawing.line((0, y - 3.5), (view.right, y - 3.5), colour=RULE, width=0.1)
    drawing.height = y + len(lines) * _ROW - 1


def _name(path: str, language: Language) -> str:
    key = key_at(path)
    return key.label.text(language) if key else path


def _word(path: str, choice: str, language: Language) -> str:
    return shown_value(key_at(path), choice, language)
