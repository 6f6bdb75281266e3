"""What a country's rules ask of a flue that is still to be designed."""

from typing import Any, NamedTuple

from shared_core.case.tables.root import Case
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.hearth import limits_for
from shared_core.methods.approval.inlets import inlets_for, needs_of
from shared_core.methods.rules import provisions, provisions_of
from shared_core.results.sheet import Sheet

_WHERE_NO_RULE_IS_AT_HAND = "de"


class Demands(NamedTuple):
    hearth_mm: tuple[float, float] | None
    """To the front and to the sides, for solid fuel. Where neither rule nor maker says, Germany's."""
    rates_storeys: bool
    """Whether a rule asks for a fire resistance between storeys."""
    openings: provisions.Openings | None
    alarm_m: tuple[float, float] | None
    inlet_cm2: float
    """The most that an opening for its air may need."""
    needs_inlet: bool
    """Whether no room is large enough to do without that."""


def demands_on(case: Case, values: dict[str, Any]) -> Demands:
    """`case` has any flue on the appliance, and `values` are those of its result."""
    facts = Facts(case, Sheet(values=values))
    rules, alarm = facts.provisions, facts.provisions.alarm
    usual = provisions_of(_WHERE_NO_RULE_IS_AT_HAND).plate
    assert usual
    reach = {"front": usual.front, "side": usual.side} | {
        way: mm for way, (mm, _) in limits_for(facts).items()
    }
    areas = [need.area_cm2 for inlet in inlets_for(facts) for need in needs_of(inlet, facts)]
    return Demands(
        (reach["front"], reach["side"]) if facts.plant.burns_solid else None,
        any(not rule.only_masonry for rule in facts.serving(rules.ratings)),
        next(iter(facts.serving(rules.cleaning)), None),
        alarm.distance_m if isinstance(alarm, provisions.Alarm) else None,
        max(areas, default=0.0),
        bool(areas) and min(areas) > 0 and rules.air.by_room is None,
    )
