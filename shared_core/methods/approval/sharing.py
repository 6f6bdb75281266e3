"""Who may share a chimney. These rules can only fail it: a pass would need EN 13384-2."""

from itertools import pairwise

from shared_core.case.tables.flue import SHARED_WITH
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import Point, hazard

_STOREY_M = 2.0
"""Inlets that lie further apart are on different storeys."""


def judge(facts: Facts) -> None:
    others = facts.flue.shared_with
    if others is None and facts.flue.shared_inlets_m:
        Point(facts, "flow").ask("sharers", "Stated", SHARED_WITH, hazard("inlets"), ["?"])
    if not others:
        return
    point, inlets = Point(facts, "flow"), sorted([0.0, *(facts.said.flue.shared_inlets_m or ())])
    span, gap = inlets[-1] - inlets[0], min((b - a for a, b in pairwise(inlets)), default=None)
    for rule in facts.serving(facts.provisions.sharing):
        if rule.natural_draught_only and not facts.is_natural:
            continue
        if rule.most:
            point.at_most("sharers", len(others) + 1, rule.most, "", rule.source)
        if rule.inlet_span_m and gap is not None:
            point.at_most("inlet_span", span, rule.inlet_span_m, "m", rule.source)
        if rule.inlet_gap_m and gap is not None:
            point.at_least("inlet_gap", gap, rule.inlet_gap_m, "m", rule.source)
        if rule.least_levels and (levels := _levels(facts)):
            point.at_least("levels", levels, rule.least_levels, "", rule.source)
        if rule.within_one_storey and gap is not None and (facts.plant.burns_solid or not facts.is_sealed):
            point.holds("one_storey", span < _STOREY_M, rule.source)


def _levels(facts: Facts) -> int | None:
    """A model's storeys may include a foundation and a roof, so the building has no more than those."""
    site = facts.case.site
    return facts.said.site.levels or (len(site.storeys) if site and site.storeys else None)
