"""A pipe in a shaft: whether it goes in (`fit`), and whether all that is said of it agrees (`agreement`).

What the shaft does to the gas is part of the flue's own method.
"""

from collections.abc import Iterable, Iterator

from shared_core.case.tables.root import Case
from shared_core.methods.shaft.agreement import ask_about_disagreements
from shared_core.methods.shaft.fit import FIT, INLET, judge_fits, judge_liners
from shared_core.methods.shaft.sections import housed_sections
from shared_core.physics import relining
from shared_core.results.protocol import Change, Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message


def run(case: Case, sheet: Sheet) -> None:
    assert case.flue
    ask_about_disagreements(case.flue, sheet)
    judge_liners(case, sheet)
    judge_fits(case, sheet)


def cures(case: Case, result: Result, failed: Check) -> Iterator[Ladder]:
    if failed.id == FIT:
        yield from relining.other_liners(case)
    elif failed.id == "flue.shaft.flexible":
        yield from relining.other_liners(case, only_rigid=True)
    elif failed.id == INLET and case.flue:
        stated = (
            housed for housed in housed_sections(case.flue) if housed.housing.shaft.inlet_cm2 is not None
        )
        values = {f"{housed.place_of('shaft')}.inlet_cm2": failed.limit for housed in stated}
        yield [Change(Message("shaft.wider_inlet", area=failed.limit), values)]


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    return ()
