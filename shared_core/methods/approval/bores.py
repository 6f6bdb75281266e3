"""The least bore that a country allows, and its form."""

from math import inf

from shared_core.methods.approval.point import Point, hazard
from shared_core.methods.rules import provisions
from shared_core.physics.buildable import NEARLY
from shared_core.physics.ducts.bore import read_bore
from shared_core.results.sheet import Sheet

_SAME_AREA = 0.1
_SHORTEST_M = 0.3
"""A pot or an adapter is no part of the flue's section."""


def judge(point: Point, rule: provisions.Route) -> None:
    flue = point.facts.flue
    pipes = [read_bore(section, "", Sheet()) for section in (*(flue.connector or ()), *(flue.chimney or ()))]
    long = (section for section in flue.chimney or () if (section.length_m or 0) > _SHORTEST_M)
    stack = [bore for section in long if (bore := read_bore(section, "", Sheet()))]
    if None in pipes or not stack:
        return
    is_angular = not all(bore.is_round for bore in stack)
    for least in point.facts.serving(rule.bores):
        _judge_least(point, least, min(round(1000 * bore.diameter_by_area, 1) for bore in pipes if bore))
        side = (
            1000 * min(min(bore.width, bore.depth) for bore in stack if not bore.is_round)
            if is_angular
            else inf
        )
        if least.if_exempt and side < NEARLY * least.if_exempt[0]:
            point.disputed("bore", least.source, hazard("flat", side=side, least=least.least_mm))
    if rule.sides and (angular := [bore for bore in stack if not (bore.is_round or bore.is_oval)]):
        ratio = max(max(bore.width, bore.depth) / min(bore.width, bore.depth) for bore in angular)
        point.at_most("sides", round(ratio, 2), rule.sides[1], "", rule.sides[0])
    if rule.constant:
        areas = [bore.area for bore in stack]
        point.holds("constant", min(areas) >= (1 - _SAME_AREA) * max(areas), rule.constant)


def _judge_least(point: Point, rule: provisions.Bore, bore_mm: float) -> None:
    facts, least = point.facts, rule.least_mm
    output, spigot = facts.plant.output_kw or 0, rule.spigot and facts.appliance.outlet_diameter_mm
    if output > rule.up_to_kw:
        point.unruled()
    if rule.if_exempt and output <= rule.if_exempt[1] and bore_mm < NEARLY * least:
        is_exempt = facts.said.appliance.smoke_exempt
        if is_exempt is None and bore_mm >= NEARLY * max(rule.if_exempt[0], spigot or 0):
            narrow = hazard("narrow", bore=bore_mm, least=least)
            point.ask("bore", rule.source, "appliance.smoke_exempt", narrow, False)
            return
        least = rule.if_exempt[0] if is_exempt else least
    least = max(least, spigot or 0)
    if least:  # Sizes in inches are sold as their nearest in millimetres.
        point.at_least(
            "bore", bore_mm, min(least, bore_mm) if bore_mm >= NEARLY * least else least, "mm", rule.source
        )
