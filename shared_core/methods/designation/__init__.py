"""The designation of EN 1443, and the distance to combustible parts.

A case and the flue's temperatures and pressures enter; the classes that it needs (`needs`) and the checks of
the given ones (`classes`, `distances`) leave. Start with `run`.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from shared_core.case.tables.root import Case
from shared_core.methods.designation.classes import CONNECTOR as CONNECTOR_SUBJECT
from shared_core.methods.designation.classes import judge_classes
from shared_core.methods.designation.distances import CHIMNEY, CONNECTOR, judge_distances
from shared_core.methods.designation.needs import COLUMNS, Need, joined, need_of
from shared_core.physics.designation import parse
from shared_core.results.exhibits import Column, Exhibit, TableExhibit
from shared_core.results.protocol import Change, Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message


def run(case: Case, sheet: Sheet) -> None:
    """After the flue's own method, whose temperatures and pressures it takes from the sheet."""
    assert case.flue
    need = Need()
    if case.appliance:
        need = need_of(case, sheet.values)
        classes = need.classes()
        text = " ".join(map(str, classes.values())) if all(classes.values()) else None
        sheet.values["designation"] = {**classes, "needed": text}
        if text:
            sheet.show(partial(_exhibits, classes))
        judge_classes(case, need, sheet)
    judge_distances(case.flue, need, sheet)


def cures(case: Case, result: Result, failed: Check) -> Iterator[Ladder]:
    if not (failed.id.startswith("designation.") and case.flue) or failed.id == "designation.plastic":
        return
    is_connector = failed.id == CONNECTOR.id or failed.subject == CONNECTOR_SUBJECT
    side = CONNECTOR if is_connector else CHIMNEY
    given = case.flue.connector_designation if is_connector else case.flue.designation
    if failed.id == side.id:
        key = "designation.cure.connector_distance" if is_connector else "designation.cure.distance"
        yield [Change(Message(key, distance=failed.limit), {side.distance_path: failed.limit})]
    elif given and (needed := result.values["designation"]["needed"]):
        better = str(joined(parse(given), parse(needed)))
        key = "designation.cure.connector_product" if is_connector else "designation.cure.product"
        yield [Change(Message(key, name=better), {side.designation_path: better})]


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    return ()


def _exhibits(classes: dict[str, Any]) -> Iterator[Exhibit]:
    columns = [Column(Message(f"designation.{name}")) for name in COLUMNS]
    yield TableExhibit(Message("designation.needed"), columns, [[str(value) for value in classes.values()]])
