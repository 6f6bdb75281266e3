"""The designation of EN 1443, and the distance to combustible parts.

A case and the flue's temperatures and pressures enter; the classes that it needs (`needs`) and the checks of
the given ones (`classes`), of the materials (`liners`) and of the `distances`, against the `room` that each
section needs, leave. Start with `run`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from shared_core.case.tables.root import Case
from shared_core.methods.designation.classes import CONNECTOR_SUBJECT, judge_classes
from shared_core.methods.designation.distances import judge_distances
from shared_core.methods.designation.liners import judge_liners, melting_constructions
from shared_core.methods.designation.needs import COLUMNS, Need, joined, need_of
from shared_core.methods.designation.parts import CHIMNEY, CONNECTOR
from shared_core.physics.designation import Designation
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
            sheet.tell("result.figure", name=Message("designation.needed"), value=text)
            sheet.show(partial(_exhibits, classes))
        judge_classes(case, need, sheet)
        judge_liners(case, need, sheet)
    judge_distances(case.flue, need, sheet)


def line_for(label: str, result: Result, wet: bool) -> Designation | None:
    """The line of a label that would hold for this result's appliance."""
    need = need_of(result.filled, result.values) if result.filled.appliance else Need()
    return replace(need, wet=wet).line_of(label)


def cures(case: Case, result: Result, failed: Check) -> Iterator[Ladder]:
    if not (failed.id.startswith("designation.") and case.flue) or failed.id == "designation.plastic":
        return
    is_connector = failed.id == CONNECTOR.distance_id or (failed.subject or "").startswith(CONNECTOR_SUBJECT)
    part = CONNECTOR if is_connector else CHIMNEY
    sections = dict(part.sections(case.flue))
    section = sections.get(failed.subject or "")
    if failed.id == part.distance_id:
        message = Message(f"designation.cure.{part.prefix}distance", distance=failed.limit)
        stated = {path: s.combustible_distance_mm for path, s in sections.items()}
        near = [path for path, mm in stated.items() if mm is not None and mm < (failed.limit or 0)]
        paths = [f"{path}.combustible_distance_mm" for path in ([failed.subject] if section else near)]
        paths += [] if section else [part.distance_path]
        yield [Change(message, dict.fromkeys(paths, failed.limit))]
    elif failed.id == "designation.liner":
        name = "single_wall_steel" if is_connector else "twin_wall_steel"
        message = Message(f"designation.cure.{part.prefix}steel")
        yield [Change(message, dict.fromkeys(melting_constructions(part, case.flue), name))]
    elif needed := result.values["designation"]["needed"]:
        need, given = (
            need_of(case, result.values),
            section.designation if section else part.designation(case.flue),
        )
        line, least = need.line_of(given), need.line_of(needed)
        if line and least:
            better = str(joined(line, least))
            paths = [f"{path}.designation" for path, s in sections.items() if s.designation == given]
            paths += [] if section else [part.designation_path]
            message = Message(f"designation.cure.{part.prefix}product", name=better)
            yield [Change(message, dict.fromkeys(paths, better))]


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    return ()


def _exhibits(classes: dict[str, Any]) -> Iterator[Exhibit]:
    columns = [Column(Message(f"designation.{name}")) for name in COLUMNS]
    yield TableExhibit(Message("designation.needed"), columns, [[str(value) for value in classes.values()]])
