"""All that an approval asks besides the calculation: air, fans, room, hearth, route and so on.

A case and its country's `provisions` enter; for each item, checks, a question or the reason why it stays open
leave. `facts` tells what the rules turn on, and a `point` writes one item. Start with `hearth`.
"""

from collections.abc import Iterable

from shared_core.case.tables.approval import ITEMS
from shared_core.case.tables.root import Case
from shared_core.methods.approval import (
    air,
    alarm,
    cleaning,
    extractors,
    hearth,
    outlet,
    room,
    route,
    separation,
    sharing,
    support,
)
from shared_core.methods.approval.demands import Demands, demands_on
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import Point
from shared_core.results.protocol import Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet

__all__ = ["Demands", "cures", "demands_on", "dimensions", "run"]

_OF_THE_ROOM = (air, extractors, room, hearth, alarm)
_OF_THE_FLUE = (sharing, route, separation, cleaning, support, outlet)


def run(case: Case, sheet: Sheet) -> None:
    """After `rules` and `boiler`, whose findings it completes. Every rule turns on the fuel."""
    facts = Facts(case, sheet)
    for item in (*_OF_THE_ROOM, *(_OF_THE_FLUE if facts.flue.chimney else ())) if facts.has_fuel else ():
        item.judge(facts)
    for id in ITEMS if case.confirmed else ():
        if vars(case.confirmed).get(id) is False:
            Point(facts, id).confirmed()


def cures(case: Case, result: Result, failed: Check) -> Iterable[Ladder]:
    if not failed.id.startswith("approval."):
        return ()
    from shared_core.methods.approval import curing

    return curing.ladders(Facts(case, Sheet(values=result.values)), failed)


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    return ()
