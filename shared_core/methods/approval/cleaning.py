"""The openings through which the flue is swept and inspected."""

from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import Point, hazard
from shared_core.methods.approval.shape import PLAY_DEG, offset_of
from shared_core.methods.rules import provisions
from shared_core.text import Message

_ABOVE, _UPPER = "cleaning.swept_from_above", "cleaning.upper_to_outlet_m"


def judge(facts: Facts) -> None:
    point, said = Point(facts, "cleaning"), facts.said.cleaning
    rule = next(iter(facts.serving(facts.provisions.cleaning)), None)
    if rule is None:
        point.unruled(hazard("no_opening") if said.lower is False else None)
        return
    below = said.lower_below_inlet_mm if rule.below_inlet_mm else None
    has_lower = True if said.lower is None and below is not None else said.lower
    if has_lower is None:
        point.leave("cleaning", "cleaning.lower")
    elif point.holds("lower", has_lower, rule.source) and rule.below_inlet_mm:
        if below is None:
            point.leave("cleaning", "cleaning.lower_below_inlet_mm")
        else:
            point.at_least("below_inlet", below, rule.below_inlet_mm, "mm", rule.source)
    _judge_upper(point, rule)
    if rule.sill_m and said.sill_m is not None:
        point.at_least("sill_low", said.sill_m, rule.sill_m[0], "m", rule.source)
        point.at_most("sill_high", said.sill_m, rule.sill_m[1], "m", rule.source)
    if rule.combustibles_mm and said.combustible_distance_mm is not None:
        least = rule.combustibles_mm[bool(said.shielded)]
        point.at_least("combustibles", said.combustible_distance_mm, least, "mm", rule.source)
    elif rule.combustibles_mm and has_lower:
        point.skip(
            "combustibles", "near_openings", "cleaning.combustible_distance_mm", least=rule.combustibles_mm[0]
        )


def _judge_upper(point: Point, rule: provisions.Openings) -> None:
    flue, said = point.facts.flue, point.facts.said.cleaning
    length = sum(section.length_m or 0 for section in flue.chimney or ())
    length += (
        max(point.facts.case.cleaning.lower_below_inlet_mm or 0, 0) / 1000 if point.facts.case.cleaning else 0
    )
    lean, bends = offset_of(point.facts.way)
    is_gentle = rule.gentle_deg is None or lean <= rule.gentle_deg + PLAY_DEG
    if not is_gentle and said.at_bends is None:
        point.leave("cleaning", "cleaning.at_bends")
    elif not is_gentle:
        point.holds("at_bends", bool(said.at_bends), rule.source)
    from_below = (is_gentle and bends <= 2 and rule.lower_reach_m) or rule.reach_m
    upper = said.upper_to_outlet_m
    if length <= from_below:
        return
    if upper is not None and upper <= rule.reach_m:
        point.at_most("upper", upper, rule.reach_m, "m", rule.source)
    elif said.swept_from_above:
        point.holds("from_above", True, rule.source)
    elif said.swept_from_above is False and upper is not None:
        point.at_most("upper", upper, rule.reach_m, "m", rule.source)
    else:
        path = _ABOVE if said.swept_from_above is None else _UPPER
        point.leave(Message("approval.why.upper", reach=rule.reach_m), path)
