"""Jobs from the office's files, and files for the office."""

import shutil
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from mobile.jobs.job import SIGNATURE, Job, split
from mobile.jobs.photos import prepared
from mobile.jobs.store import Photos
from shared_core import InputError, Installation, check, read_cases, validate
from shared_core.base.errors import refuse
from shared_core.base.files import file_stems
from shared_core.case.analysers import is_reading
from shared_core.case.files.bundle import INSPECTION_SUFFIX, as_inspected, pack_inspection
from shared_core.case.merge import merge
from shared_core.case.paths import Data, key_at, overlay_of, value_at
from shared_core.text import Language, Message

DATE, ROLE = "inspection.date", "inspection.role"


class Imported(NamedTuple):
    jobs: list[tuple[Job, Photos]]
    warnings: list[Message]
    reading: Installation | None = None
    """An analyser's file holds no job."""


class Document(NamedTuple):
    stem: str
    suffix: str
    media_type: str
    content: bytes | Path
    """A large one waits in a temporary file, which whoever saves it removes."""
    warnings: Sequence[Message] = ()

    @property
    def name(self) -> str:
        return self.stem + self.suffix

    def write_to(self, stream: BinaryIO) -> None:
        if isinstance(self.content, bytes):
            stream.write(self.content)
        else:
            with self.content.open("rb") as source:
                shutil.copyfileobj(source, stream)

    def discard(self) -> None:
        if isinstance(self.content, Path):
            self.content.unlink(missing_ok=True)


def read_jobs(path: Path) -> Imported:
    """A job for each case of a case file, a report or an inspection file."""
    try:
        if _is_model(path):
            raise refuse("app.error.model")
        installations = read_cases(path)
        if is_reading(installations[0]):
            return Imported([], [], installations[0])
        jobs = [_job(installation, path.name.partition(".")[0]) for installation in installations]
    except InputError as error:
        error.file = path.name
        raise
    return Imported(jobs, [warning for installation in installations for warning in installation.warnings])


def read_analyser(path: Path) -> Installation:
    if reading := read_jobs(path).reading:
        return reading
    raise InputError(Message("app.error.no_analyser"), file=path.name)


def inspection_file(job: Job, photos: Photos) -> Document:
    content = pack_inspection(job.planned, _dated(job), photos)
    return Document(_stem(job), INSPECTION_SUFFIX, "application/zip", content)


def report(job: Job, photos: Photos, language: Language) -> Document:
    from shared_core.report.parts.letters import letter_warnings
    from shared_core.report.pdf import report_pdf

    result = check(Installation(as_inspected(job.planned, _dated(job)), attachments=photos))
    content = report_pdf([result], language)
    return Document(_stem(job), ".pdf", "application/pdf", content, letter_warnings([result]))


def signed(job: Job, strokes: list[list[float]], role: str) -> Job:
    """A signature has today's date and its signer's role. With no strokes, it is only removed."""
    signature = [{"points": points} for points in strokes]
    if not signature:
        return job.with_value(SIGNATURE, None)
    return job.with_values({DATE: date.today().isoformat(), ROLE: role, SIGNATURE: signature})


def _is_model(path: Path) -> bool:
    """By its name or, since a mail program may drop that, by its first line."""
    return path.name.lower().endswith((".ifc", ".ifczip", ".ifc.zip", ".ifcxml")) or b"ISO-10303-21" in head(
        path
    )


def head(path: Path) -> bytes:
    """A file's first bytes. Of one that cannot be read there are none, and its reader says why."""
    try:
        with path.open("rb") as stream:
            return stream.read(64)
    except OSError:
        return b""


def _dated(job: Job) -> Data:
    return job.found if job.value(DATE) else merge(job.found, overlay_of({DATE: date.today().isoformat()}))[0]


def _stem(job: Job) -> str:
    return file_stems([job.name])[0]


def _job(installation: Installation, name: str) -> tuple[Job, Photos]:
    found = installation.portable()
    found["name"] = found.get("name") or name
    planned = _design(found)
    record = found.get("inspection", {})
    record.pop("differences", None)
    photos = {}
    for photo in record.get("photos", ()):
        if content := installation.attachments.get(photo.get("file", "")):
            photo["file"], content = prepared(content)
            photos[photo["file"]] = content
    return Job.start(planned, found), photos


def _design(case: Data) -> Data:
    """The case before any visit, so that a later export again holds all that differs from the model."""
    design = {name: table for name, table in case.items() if name != "inspection"}
    if "inspection" not in case:
        return design
    design.pop("measured", None)
    differences = case["inspection"].get("differences")
    if not differences and not Installation(case).elements:
        return {}
    try:
        for difference in differences or ():
            path = difference.get("key", "")
            design = _with_planned(design, path, difference.get("planned"))
        return validate(design).as_data()
    except InputError:
        # An overlay from no design holds every value, and so is right for any model.
        return {}


def _with_planned(design: Data, path: str, value: Any) -> Data:
    key = key_at(path)
    if key is None:
        raise refuse("input.no_case")
    if key.shape == "list" and isinstance(value, str):
        value = value.split("; ")
    if value is None and value_at(design, path) is None:
        return design
    design = merge(design, overlay_of({path: value}))[0]
    while value is None and path:
        # A table or a last entry that is left empty was added on site.
        path = split(path)[0]
        parent, last = split(path)
        if not path or value_at(design, path):
            break
        entries = value_at(design, parent) if last.isdecimal() else None
        while entries and not entries[-1]:
            entries = entries[:-1]
        change = {parent: entries} if last.isdecimal() else {path: None}
        design = merge(design, overlay_of(change))[0]
    return design
