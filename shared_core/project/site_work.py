"""What is done at a visit besides entering values: readings, photos, signatures, and its record."""

import datetime
import secrets
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from shared_core.answers.answer import Answer, Said
from shared_core.answers.inspection_codec import Findings
from shared_core.answers.rebase import apply_overlays
from shared_core.base.errors import InputError, refuse
from shared_core.case.differences import differences
from shared_core.case.installation import Installation
from shared_core.case.merge import displaced
from shared_core.case.paths import Data, value_at
from shared_core.case.tables.approval import ITEMS
from shared_core.case.tables.measured import Measured
from shared_core.case.visits import (
    DEVICE,
    DRAUGHT,
    INSPECTION,
    MEASURED,
    SIGN,
    VISITS,
    day_of,
    signed_checksum,
    valid_readings,
)
from shared_core.project.actions import Sign
from shared_core.project.editing import Editor
from shared_core.project.job import View
from shared_core.results.result import Status


def new_visit_id() -> str:
    return secrets.token_hex(6)


def new_record() -> Data:
    """With no more than its id, a visit would be taken for an analyser's file that came by itself."""
    return {"id": new_visit_id(), "differences": []}


def photos_in(answers: Iterable[Answer]) -> Iterator[Data]:
    return (photo for a in answers if a.path == INSPECTION for photo in value_at(a.value, "photos") or ())


def photo_names(answers: Iterable[Answer]) -> set[str]:
    return {photo.get("file", "") for photo in photos_in(answers)}


def records(view: View) -> list[Data]:
    """Of the job's visits, the oldest first."""
    layers = (layer for layer, _ in view.entries[0].trail if layer.overlay is view.said)
    return [layer.visit for layer in layers if layer.visit]


def is_over(record: Data) -> bool:
    """Signed on an earlier day, so that what is found today is another visit's."""
    days = [day_of(signature) for signature in record.get("signatures") or ()]
    return bool(days) and min(days) < _today()


def dated(record: Data, view: View) -> Data:
    """Today, if it has no date. A clock that is behind does not put it before an earlier visit."""
    day = record.get("date") or max([_today(), *map(day_of, records(view))])
    return new_record() | record | {"date": day}


def latest_day(view: View) -> str:
    """Of the job's visits and signatures."""
    visits = records(view)
    signatures = (signature for visit in visits for signature in visit.get("signatures") or ())
    return max(map(day_of, (*visits, *signatures)), default="")


def require_in_order(editor: Editor) -> None:
    earlier = [day_of(record) for record in records(editor.view) if record["id"] != editor.visit]
    if (day := day_of(editor.record)) and day < max(earlier, default=day):
        raise refuse("project.before_last_visit", f"{INSPECTION}.date", day=max(earlier))


def take_readings(editor: Editor, readings: Data) -> None:
    """What was typed for the same figures stays in the record, overruled."""
    names = {*readings, *displaced(Measured, readings), *DEVICE, *([SIGN] if DRAUGHT in readings else ())}
    typed = {a.path.partition(".")[2]: a for a in editor.answers if a.path.startswith(f"{MEASURED}.")}
    overruled = valid_readings({name: answer.value for name, answer in typed.items() if name in names})
    editor.answers = [a for a in editor.answers if all(a is not typed.get(name) for name in names)]
    new = {name: value for name, value in readings.items() if value is not None}
    sets = [one for one in editor.record.get("readings", ()) if one != new]
    editor.record |= {"readings": [*sets, *([overruled] if overruled else []), new]}


def add_photo(editor: Editor, name: str, item: str | None) -> None:
    """One picture may show several items."""
    photos, photo = editor.record.get("photos", []), {"file": name} | ({"item": item} if item else {})
    if not any(photo.items() <= other.items() for other in photos):
        editor.record |= {"photos": [*photos, photo]}
    if item:
        tick(editor, item, True)


def tick(editor: Editor, item: str, is_seen: bool) -> None:
    seen = {*editor.record.get("seen", ()), item} - (set() if is_seen else {item})
    rest = {name: value for name, value in editor.record.items() if name != "seen"}
    editor.record = rest | ({"seen": [id for id in ITEMS if id in seen]} if seen else {})


def sign(editor: Editor, action: Sign) -> None:
    record, verdict = dated(editor.record, editor.view), _verdict(editor.view)
    signer = {"name": action.name.strip() or None, "role": action.role}
    signature = {name: value for name, value in signer.items() if value} | {
        "date": _today(),
        "strokes": [{"points": points} for points in action.strokes],
        "checksum": signed_checksum(editor.entry.installation.plain, record),
        "verdict": verdict,
    }
    others = [one for one in record.get("signatures", ()) if any(one.get(n) != v for n, v in signer.items())]
    role = {} if action.role == "owner" else {"role": action.role}
    editor.record = {**role, **record, "signatures": [*others, signature]}


def as_inspected(view: View) -> tuple[Findings, Installation]:
    """For the report and the office: each visit with where the site differed, and only the photos in use."""
    (design,), (entry,) = view.job.models, view.entries
    states = [*(before for _, before in entry.trail), entry.laid]
    found = {
        layer.visit["id"]: differences(before.plain, after.plain) if design.data else []
        for (layer, before), after in zip(entry.trail, states[1:], strict=True)
        if layer.visit
    }
    answers, found = [*view.job.lost, *view.job.answers], found or {new_visit_id(): []}
    recorded = {answer.visit for answer in answers if answer.path in (INSPECTION, VISITS)}
    answers += [
        Answer(INSPECTION, new_record() | {"id": visit}, entry.subject, origin="measured", visit=visit)
        for visit in found
        if visit not in recorded
    ]

    def completed(record: Data, visit: str | None) -> Data:
        """Today's date would put an earlier visit last. One from a report has only its differences."""
        if visit == next(reversed(found)):
            return dated(record, view) | {"differences": found[visit]}
        return record | {"differences": found.get(visit) or record.get("differences", [])}

    answers = [replace(a, value=completed(a.value, a.visit)) if a.path == INSPECTION else a for a in answers]
    names = photo_names(answers)
    photos = {name: content for name, content in view.job.files.items() if name in names}
    (installation,) = apply_overlays([design], [Said({}, answers=answers, attachments=photos)])
    return Findings(design.portable() if design.data else {}, answers), installation


def _verdict(view: View) -> Status:
    with suppress(InputError):
        return view.result().verdict
    return "incomplete"


def _today() -> str:
    return datetime.date.today().isoformat()
