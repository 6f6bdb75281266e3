"""What was found on site, as answers over a design: the inspection file, and an analyser's file."""

import io
import json
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from shared_core.answers.answer import (
    ADDRESS,
    Answer,
    Said,
    Subject,
    dump_answers,
    flat,
    load_answers,
    validated,
)
from shared_core.answers.element_match import subject_of
from shared_core.answers.placement import place_answers
from shared_core.answers.recording import record_answers, with_outlet
from shared_core.base.errors import InputError, refuse
from shared_core.case.files.bundle import WHOLE_CASE
from shared_core.case.files.read import parse
from shared_core.case.installation import Installation, Source
from shared_core.case.merge import merge
from shared_core.case.outlet import TAKEN_AT, moves_with_outlet
from shared_core.case.paths import Data, key_at, leaves, overlay_of, value_at
from shared_core.case.tables.root import ORIGINS
from shared_core.case.validate import validate
from shared_core.case.visits import INSPECTION, MEASURED, VISITS, has_record, signed_checksum, visits_of
from shared_core.engine.checking import check

_FINDINGS, _RELEASED_OVERLAY = "findings.json", "overlay.json"
_RECORDS = (INSPECTION, VISITS, MEASURED)


class Findings(NamedTuple):
    design: Data
    """A case with its origins; empty for a job that began on site."""
    answers: list[Answer]


def pack_inspection(findings: Findings, found: Installation, photos: Mapping[str, bytes]) -> bytes:
    """The inspection file: the whole case as `found`, what turns the design into it, and the photos."""
    stream, stored = io.BytesIO(), {"design": findings.design, "answers": dump_answers(findings.answers)}
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in ((WHOLE_CASE, {"format": 1, **found.portable()}), (_FINDINGS, stored)):
            archive.writestr(name, json.dumps(data, ensure_ascii=False, indent=1))
        for name, content in photos.items():
            archive.writestr(name, content, zipfile.ZIP_STORED)
    return stream.getvalue()


def inspection_overlay(found: Installation) -> Said:
    """Of the case in an inspection file, only what was found on site."""
    if _FINDINGS in found.attachments:
        answers = _stored_findings(found).answers
        shown = (
            a for a in answers if a.value is not None and not a.is_about_entry and a.path not in _RECORDS
        )
        data = {name: found.data[name] for name in ("format", "elements", *_RECORDS) if name in found.data}
        with suppress(
            TypeError, AttributeError
        ):  # One visit may give a list whole, and the next a part of it.
            data = overlay_of({answer.path: answer.value for answer in shown}) | data
    elif _RELEASED_OVERLAY in found.attachments:
        data = parse(found.attachments[_RELEASED_OVERLAY], found.file).data
        answers = _released_answers(found, data)
    else:
        raise refuse("input.no_embedded_case")
    answers = [replace(answer, file=found.file) for answer in answers]
    return Said(data, attachments=found.attachments, file=found.file, answers=answers)


def site_overlay(overlay: Installation, subject: Subject) -> Said:
    """An analyser's file, or one that was written by hand, as said of one installation."""
    visits = visits_of(overlay.data)
    values = (pair for pair in flat(overlay.data) if not (visits and pair[0].partition(".")[0] in _RECORDS))
    answers = [Answer(path, value, subject) for path, value in values if path not in ADDRESS]
    answers = [*visit_answers(visits, subject), *(_at_visit(answers, visits[-1]) if visits else answers)]
    answers = [replace(answer, file=overlay.file) for answer in answers]
    return Said(
        overlay.data,
        warnings=overlay.warnings,
        attachments=overlay.attachments,
        file=overlay.file,
        answers=answers,
    )


def findings_in(found: Installation) -> Findings:
    """Any case as a job to go on with, so that a later export again holds all that differs from the design."""
    if _FINDINGS in found.attachments:
        return _stored_findings(found)
    if INSPECTION not in found.data:
        return Findings(found.portable(), [])
    design = _design_of(found)
    return Findings(design, findings_over(Installation(design), found, visits_of(found.plain)))


def findings_over(design: Installation, found: Installation, visits: Sequence[Data]) -> list[Answer]:
    """These visits, the last of them with all in which `found` differs from the design."""
    subject, mark = subject_of(design), Source("measured")
    before, after = dict(leaves(design.plain)), dict(leaves(found.plain))
    estimates = [
        f"{p.removesuffix('assumed')}{name}"
        for p, names in before.items()
        if p.endswith("assumed")
        for name in names
        if name not in after.get(p, ())
    ]
    every = replace(
        found,
        sources={
            path: mark
            for path in (*after, *filter(moves_with_outlet, before))
            if path != TAKEN_AT
            if not (moves_with_outlet(path) and path in before and isinstance(after.get(path), int | float))
        },
    )
    answers = [
        answer
        for answer in record_answers(design, every, subject)
        if answer.path.partition(".")[0] not in (*_RECORDS, "set_aside")
        if answer.is_about_entry or answer.path in estimates or _differs(design, answer)
    ]
    answers = with_outlet(design, answers, found, subject)
    return [*visit_answers(visits, subject), *_at_visit(answers, visits[-1])]


def visit_answers(visits: Sequence[Data], subject: Subject) -> Iterator[Answer]:
    for visit in visits:
        record = {name: value for name, value in visit.items() if value is not None}
        answer = (
            Answer(INSPECTION, record, subject) if has_record(record) else Answer(VISITS, [record], subject)
        )
        yield from _at_visit([answer], record)


def sealed(found: Installation) -> Installation:
    """The app of release 1.1.0 removed a signature at any change, so one that it wrote is of this very case."""
    if VISITS in found.data or not value_at(found.data, f"{INSPECTION}.signature"):
        return found
    with suppress(InputError):
        (visit,) = visits_of(found.plain)
        seen = {"checksum": signed_checksum(found.plain, visit), "verdict": check(found).verdict}
        record = {**found.data[INSPECTION], "signatures": [seen | one for one in visit["signatures"]]}
        return replace(found, data={**found.data, INSPECTION: record})
    return found


def differences(before: Data, after: Data) -> list[Data]:
    """For a visit's record: where the site was not as the design, or the visit before, had it."""
    old, new = (
        {path: _as_text(v) for path, v in leaves(data) if _is_compared(path)} for data in (before, after)
    )
    sides = (
        (path, {"planned": old.get(path), "found": new.get(path)})
        for path in new | old
        if old.get(path) != new.get(path)
    )
    return [
        {"key": path} | {side: value for side, value in pair.items() if value is not None}
        for path, pair in sides
    ]


def _differs(design: Installation, answer: Answer) -> bool:
    laid = place_answers(design, [answer])
    return bool(laid.lost) or any(value_at(design.plain, one.path) != answer.value for one in laid.placed)


def _at_visit(answers: Sequence[Answer], visit: Data) -> list[Answer]:
    return [replace(answer, origin="measured", visit=visit["id"]) for answer in answers]


def _stored_findings(found: Installation) -> Findings:
    try:
        stored = json.loads(found.attachments[_FINDINGS])
        return Findings(validated(Data, stored["design"]), load_answers(stored["answers"]))
    except (ValueError, LookupError, TypeError, RecursionError):
        raise refuse("input.damaged") from None


def _released_answers(found: Installation, overlay: Data) -> list[Answer]:
    """Such a file names entries by position, and the case inside it tells which those were."""
    subject, design = subject_of(found), Installation(_design_of(found))
    changes = [
        Answer(p, value, subject)
        for p, value in flat(overlay)
        if p.partition(".")[0] not in _RECORDS and p not in ADDRESS
    ]
    laid = place_answers(design if design.data else replace(found, modelled={}), changes)
    records = {INSPECTION: sealed(found).data.get(INSPECTION, {}), MEASURED: overlay.get(MEASURED) or {}}
    visits = visits_of({**records, MEASURED: {n: v for n, v in records[MEASURED].items() if v is not None}})
    return [*visit_answers(visits, subject), *_at_visit([*laid.placed, *laid.lost], visits[0])]


def _design_of(found: Installation) -> Data:
    """The case before any visit. Empty if that cannot be told: a job with no design suits any model."""
    whole = found.portable()
    design = {name: table for name, table in whole.items() if name not in (*_RECORDS, ORIGINS)}
    changes = [entry for visit in reversed(visits_of(whole)) for entry in visit.get("differences", ())]
    if not changes and not found.elements:
        return {}
    try:
        for difference in changes:
            design = _with_planned(design, difference.get("key", ""), difference.get("planned"))
        flue = validate(design).flue
    except InputError:
        return {}
    if flue and value_at(design, TAKEN_AT) is not None:
        design = merge(
            design,
            overlay_of(
                {
                    TAKEN_AT: flue.chimney_rise_m,
                    "flue.outlet.above_ridge_m": value_at(design, "flue.outlet.above_ridge_m"),
                }
            ),
        )[0]
    origins = {
        name: value for name, value in whole.get(ORIGINS, {}).items() if name not in ("measured", "orders")
    }
    return design | ({ORIGINS: origins} if origins else {})


def _with_planned(design: Data, path: str, value: Any) -> Data:
    key = key_at(path)
    if key is None:
        raise refuse("input.no_case")
    if key.shape == "list" and isinstance(value, str):
        value = value.split("; ")
    if value is None and value_at(design, path) is None:
        return design
    taken_at = value_at(design, TAKEN_AT)
    design = merge(
        design,
        overlay_of({path: value} | ({TAKEN_AT: taken_at} if taken_at and moves_with_outlet(path) else {})),
    )[0]
    while value is None and path:
        # A table or a last entry that is left empty was added on site.
        path = path.rpartition(".")[0]
        parent, _, last = path.rpartition(".")
        if not path or value_at(design, path):
            break
        entries = value_at(design, parent) if last.isdecimal() else None
        while entries and not entries[-1]:
            entries = entries[:-1]
        design = merge(design, overlay_of({parent: entries} if last.isdecimal() else {path: None}))[0]
    return design


def _is_compared(path: str) -> bool:
    is_record = path.partition(".")[0] in (*_RECORDS, "project", "format", "name", "elements")
    return (
        not is_record
        and not path.endswith((".assumed", ".element", ".chimney_rise_m"))
        and ".printed." not in path
    )


def _as_text(value: Any) -> Any:
    return ("; ".join(map(str, value)) or None) if isinstance(value, list) else value
