"""How far the chimney may stand free above its last fixing."""

from shared_core import materials
from shared_core.case.tables.section import Section
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import MAKER, SPECIFIED, Point, hazard
from shared_core.methods.approval.shape import make_of
from shared_core.methods.rules import Source
from shared_core.physics.buildable import ends_in_a_wall, over_the_roof_m
from shared_core.physics.ducts.bore import read_bore
from shared_core.physics.ducts.shaft import wall_m
from shared_core.results.sheet import Sheet

FREE, MAKERS = "flue.free_height_m", "flue.free_height_max_m"
_LINERS_END_M = 0.5
TALL_M = 3.0
"""Above this, a stack with no word of stays is warned about in any country."""


def judge(facts: Facts) -> None:
    point, said, rule = Point(facts, "support"), facts.said.flue, facts.provisions.support
    if ends_in_a_wall(facts.flue):
        point.waive("in_a_wall")
        return
    stated, over_roof = said.free_height_m, over_the_roof_m(facts.flue)
    height = stated if stated is not None or over_roof is None or over_roof < 0 else over_roof
    is_masonry = _is_masonry(facts)
    limit, source = said.free_height_max_m, SPECIFIED if said.proposed else MAKER
    if limit is None and is_masonry and rule.masonry and (width := _least_width_m(facts)):
        _judge(point, height, stated, rule.masonry[1] * width, rule.masonry[0])
    elif limit is not None:
        _judge(point, height, stated, limit, source)
    elif rule.steel and not is_masonry:
        _judge(point, height, stated, rule.steel[1], rule.steel[0])
    else:
        tall = hazard("tall", height=height) if (height or 0) > TALL_M else None
        point.unruled(tall, MAKERS)


def _judge(
    point: Point, height: float | None, stated: float | None, limit: float, source: Source | str
) -> None:
    """A stack that rises further above the roof may well be stayed."""
    if height is None:
        point.leave("free_height", FREE)
    elif stated is None and height > limit and not _is_masonry(point.facts):
        point.leave("stays", FREE)
        point.sheet.warn("approval.needs_stays", FREE, height=height, limit=limit)
    else:
        point.at_most("free_height", height, limit, "m", source)


def _is_masonry(facts: Facts) -> bool:
    """A liner's end that looks out of its shaft is no stack of its own."""
    *below, top = facts.flue.chimney or [Section()]
    is_end = bool(below) and (top.length_m or 0) <= _LINERS_END_M and make_of(below[-1]) == "masonry"
    return is_end or make_of(top) == "masonry"


def _least_width_m(facts: Facts) -> float | None:
    """Of the stack's outside, if its wall is known."""
    top = next(section for section in reversed(facts.flue.chimney or ()) if make_of(section) == "masonry")
    duct = top.shaft or top.air_duct or top
    if top.ventilated_shaft and not top.shaft and not any(map(materials.is_masonry, duct.layers or ())):
        return None
    bore, wall = read_bore(duct, "", Sheet()), wall_m(duct)
    return min(bore.width, bore.depth) + 2 * wall if bore and wall else None
