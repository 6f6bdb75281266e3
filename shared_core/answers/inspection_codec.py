"""What was found on site, as answers over a design: the inspection file, and an analyser's file."""

import io
import json
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from shared_core.answers.answer import (
    ADDRESS,
    Answer,
    Said,
    Subject,
    dump_answers,
    flat,
    load_answers,
    split_answers,
    validated,
)
from shared_core.answers.element_match import subject_of
from shared_core.answers.placement import path_in, place_answers
from shared_core.answers.recording import record_answers, with_outlet
from shared_core.base.errors import InputError, refuse
from shared_core.base.files import zip_entry
from shared_core.base.version import FORMAT
from shared_core.case.differences import design_of
from shared_core.case.files.bundle import WHOLE_CASE
from shared_core.case.files.read import parse
from shared_core.case.installation import Installation, Source, estimated_paths
from shared_core.case.outlet import OUTLET, TAKEN_AT, moves_with_outlet
from shared_core.case.paths import Data, is_within, leaves, overlay_of, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.case.visits import (
    INSPECTION,
    MEASURED,
    RECORDS,
    VISITS,
    has_record,
    signed_checksum,
    visits_of,
)
from shared_core.engine.checking import check

_FINDINGS, _RELEASED_OVERLAY = "findings.json", "overlay.json"


class Findings(NamedTuple):
    design: Data
    """A case with its origins; empty for a job that began on site."""
    answers: list[Answer]


def pack_inspection(findings: Findings, found: Installation, photos: Mapping[str, bytes]) -> bytes:
    """The inspection file: the whole case as `found`, what turns the design into it, and the photos."""
    stream, stored = io.BytesIO(), {"design": findings.design, "answers": dump_answers(findings.answers)}
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in ((WHOLE_CASE, {"format": FORMAT, **found.portable()}), (_FINDINGS, stored)):
            archive.writestr(zip_entry(name, True), json.dumps(data, ensure_ascii=False, indent=1))
        for name, content in photos.items():
            archive.writestr(zip_entry(name, False), content)
    return stream.getvalue()


def inspection_overlay(found: Installation) -> Said:
    """Of the case in an inspection file, only what was found on site."""
    if _FINDINGS in found.attachments:
        answers = _stored_findings(found).answers
        data = {name: found.data[name] for name in ("format", "elements", *RECORDS) if name in found.data}
        changes = (answer for answer in answers if not _is_record(answer.path))
        data |= overlay_of(split_answers(None, changes, ())[0])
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
    values = (pair for pair in flat(overlay.data) if not (visits and _is_record(pair[0])))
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
    """Any case as a job to go on with, whose next export again holds all that differs from the design."""
    if _FINDINGS in found.attachments:
        return _stored_findings(found)
    if INSPECTION not in found.data:
        return Findings(found.portable(), [])
    design = design_of(found)
    return Findings(design, findings_over(Installation(design), found, visits_of(found.plain)))


def findings_over(design: Installation, found: Installation, visits: Sequence[Data]) -> list[Answer]:
    """These visits, the last of them with all in which `found` differs from the design."""
    subject, before, after = subject_of(design), dict(leaves(design.plain)), dict(leaves(found.plain))
    confirmed = set(estimated_paths(before)) - set(estimated_paths(after))
    # The outlet's figures also differ where they have only followed the chimney; the last step sees to them.
    outlet = set(filter(moves_with_outlet, before))
    followed = {path for path in outlet if isinstance(after.get(path), int | float)}
    candidates = (path for path in (*after, *sorted(outlet)) if path != TAKEN_AT and path not in followed)
    every = replace(found, sources=dict.fromkeys(candidates, Source("measured")))
    answers = [
        answer
        for answer in record_answers(design, every, subject)
        if not _is_record(answer.path) and answer.path != SET_ASIDE
        if answer.is_about_entry or answer.path in confirmed or _differs(design, answer)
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
    """Up to release 1.1.0 the app removed a signature at any change, so one that it kept is of this case."""
    if VISITS in found.data or not value_at(found.data, f"{INSPECTION}.signature"):
        return found
    with suppress(InputError):
        (visit,) = visits_of(found.plain)
        seen = {"checksum": signed_checksum(found.plain, visit), "verdict": check(found).verdict}
        record = {**found.data[INSPECTION], "signatures": [seen | one for one in visit["signatures"]]}
        return replace(found, data={**found.data, INSPECTION: record})
    return found


def _is_record(path: str) -> bool:
    return path.partition(".")[0] in RECORDS


def _differs(design: Installation, answer: Answer) -> bool:
    path = path_in(design, answer)
    return path is None or bool(value_at(design.plain, path) != answer.value)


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
    subject, design = subject_of(found), Installation(design_of(found))
    changes = [Answer(p, value, subject) for p, value in flat(overlay) if not (_is_record(p) or p in ADDRESS)]
    laid = place_answers(design if design.data else replace(found, modelled={}), changes)
    answers = [*laid.placed, *laid.lost]
    if found.modelled is None:  # Of its design only the geometry is sure to be the model's.
        answers = [
            a if a.anchors or is_within(a.path, OUTLET) else replace(a, replaced=None) for a in answers
        ]
    records = {
        INSPECTION: sealed(found).data.get(INSPECTION, {}),
        MEASURED: validated(Data, overlay.get(MEASURED) or {}),
    }
    visits = visits_of({**records, MEASURED: {n: v for n, v in records[MEASURED].items() if v is not None}})
    return [*visit_answers(visits, subject), *_at_visit(answers, visits[0])]
