"""Each shaft of a flue in plan, to scale, with its gap and the pipe in it."""

import math
from collections.abc import Iterator, Sequence

from shared_core.case.paths import describe, key_at
from shared_core.case.tables.section import Duct, Gap, Section
from shared_core.case.tables.table import shown_value
from shared_core.materials import named
from shared_core.physics.ducts.bore import Bore, read_bore
from shared_core.physics.ducts.fit import fit_of
from shared_core.physics.ducts.shaft import Housing, housing_of, outside_of, wall_m
from shared_core.report.canvas.drawing import DASHED, INK, MUTED, PAPER, Drawing, Point
from shared_core.report.canvas.lettering import printable, width_of, wrap
from shared_core.report.figures.callouts import ROW, SIZE
from shared_core.report.figures.elevation import Leg, lagging_of
from shared_core.results.exhibits import label_text
from shared_core.results.sheet import Sheet
from shared_core.text import Language, number, say

GAS, AIR, PIPE, MASONRY, WOOL, _VENTED = "#f6c79b", "#bcdcf5", "#8b939e", "#d9b8a8", "#f3e6a8", "#e4f1fb"
_SCALES = (5, 10, 15, 20, 25, 50, 100, 200, 500)
_ROOM_MM = 38.0
_MOST = 3


def filling(gap: Gap | None) -> str:
    return {"insulated": WOOL, "air_supply": AIR, "ventilated": _VENTED}.get(gap or "", PAPER)


def draw_shafts(drawing: Drawing, legs: Sequence[Leg], language: Language) -> None:
    """Under what is drawn already, one plan for all sections that look alike."""
    plans: dict[tuple[str, ...], list[Leg]] = {}
    for leg in legs:
        if (housing := housing_of(leg.section)) and housing.inside and outside_of(housing):
            plans.setdefault(tuple(_facts(leg.section, housing, language)), []).append(leg)
    for facts, alike in list(plans.items())[:_MOST]:
        housing = housing_of(alike[0].section)
        assert housing
        places = dict.fromkeys(describe(leg.path, language) for leg in alike) if len(plans) > 1 else ()
        _plan(
            drawing, alike[0].section, housing, [*([", ".join(places)] if places else []), *facts], language
        )


def _plan(drawing: Drawing, section: Section, housing: Housing, facts: list[str], language: Language) -> None:
    inside, outside, fit = housing.inside, outside_of(housing), fit_of(section, housing)
    assert inside and outside and fit
    stack = inside.grown(wall_m(housing.shaft) or 0.005)
    room = min(_ROOM_MM, 0.4 * drawing.width)
    lagging = lagging_of(section)
    lagged = stack.grown(lagging.stack)
    widest = max(lagged.width, lagged.depth, outside.width, outside.depth)
    scale = next((scale for scale in _SCALES if 1000 * widest / scale <= room), _SCALES[-1])
    top, half = drawing.height + 3, 500 * widest / scale
    centre, is_turned = (
        (half + 0.2, top + half),
        (inside.width < inside.depth) != (outside.width < outside.depth),
    )

    def outline(bore: Bore, is_pipe: bool = True) -> list[Point]:
        return list(_outline(bore, centre, 1000 / scale, is_pipe and is_turned))

    if lagging.stack:
        drawing.polygon(outline(lagged, False), WOOL, INK)
    drawing.polygon(outline(stack, False), MASONRY, INK)
    drawing.polygon(outline(inside, False), filling(housing.gap), INK)
    if around_pipe := lagging.pipe if housing.pipe is section else lagging.air_duct:
        drawing.polygon(outline(outside), WOOL, INK)
    drawing.polygon(outline(outside.grown(-around_pipe)), PIPE, INK)
    if housing.pipe is not section and (air := read_bore(housing.pipe, "", Sheet())):
        drawing.polygon(outline(air), AIR)
    if bore := read_bore(section, "", Sheet()):
        drawing.polygon(outline(bore), GAS, PIPE)
    if fit.socket_mm > fit.bare_mm:
        socket = outline(outside.grown((fit.socket_mm - fit.bare_mm) / 2000))
        drawing.line(*socket, socket[0], width=0.12, dash=DASHED)
    left, y = 2 * half + 4, top + ROW / 2
    drawing.label((left, y), say("report.shaft.title", language, scale=scale), size=SIZE, symbols=False)
    for fact in facts:
        for line in wrap(printable(fact), drawing.width - left, lambda part: width_of(part, SIZE)):
            y += ROW
            drawing.label((left, y), line, colour=MUTED, size=SIZE, symbols=False)
    drawing.height = max(top + 2 * half, y + ROW / 2) + 1


def _outline(bore: Bore, centre: Point, mm_per_m: float, is_turned: bool) -> Iterator[Point]:
    wide, deep = (side * mm_per_m / 2 for side in (bore.width, bore.depth)[:: -1 if is_turned else 1])
    radius = min(wide, deep) if bore.is_round or bore.is_oval else 0.0
    for quarter, (x, y) in enumerate(((1, 1), (-1, 1), (-1, -1), (1, -1))):
        for step in range(13 if radius else 1):
            angle = math.pi / 2 * (quarter + step / 12)
            yield (
                centre[0] + x * (wide - radius) + radius * math.cos(angle),
                centre[1] + y * (deep - radius) + radius * math.sin(angle),
            )


def _facts(section: Section, housing: Housing, language: Language) -> Iterator[str]:
    def told(key: str, **args: object) -> str:
        return say(f"report.shaft.{key}", language, **args)

    def described(duct: Duct, construction: str | None) -> str:
        sides = [duct.diameter_mm] if duct.diameter_mm else [duct.width_mm, duct.depth_mm]
        size = ("Ø " if duct.diameter_mm else "") + " × ".join(number(s or 0, language, 0) for s in sides)
        layers = (label_text(named(one.material), language) for one in duct.layers or () if one.material)
        made = (
            [shown_value(key_at("flue.chimney.0.construction"), construction, language)]
            if construction
            else layers
        )
        return ", ".join([f"{size} mm", *dict.fromkeys(made)])

    fit, wall = fit_of(section, housing), 1000 * wall_m(housing.shaft)
    assert fit
    yield told("pipe", pipe=described(section, section.construction))
    if fit.socket_mm > fit.bare_mm:
        yield told("socket" if section.socket_mm else "usual_socket", size=fit.socket_mm)
    use = shown_value(key_at("flue.chimney.0.shaft.gap"), housing.gap, language) if housing.gap else "?"
    gap = fit.gap_mm(fit.socket_mm)
    yield told("gap" if gap >= 0 else "no_gap", use=use, size=abs(gap), twice=-2 * gap)
    yield told("shaft", shaft=described(housing.shaft, housing.shaft.construction))
    if wall:
        yield told("wall", size=round(wall))
    if lagging := sum(lagging_of(section)):
        yield say("report.schematic.lagging", language, size=1000 * lagging)
