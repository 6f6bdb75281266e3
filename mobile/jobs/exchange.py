"""Jobs from the office's files, and files for the office."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, NamedTuple

from mobile.jobs.first_visit import has_shape
from mobile.jobs.photos import is_prepared, prepared
from mobile.jobs.store import NewJob, Store
from shared_core import Case, InputError, Installation, check, read_cases
from shared_core.answers.element_match import subject_of
from shared_core.answers.inspection_codec import Findings, findings_in, pack_inspection, visit_answers
from shared_core.base.errors import refuse
from shared_core.base.files import file_stems, on_disk
from shared_core.case.comparing import digest
from shared_core.case.files.bundle import INSPECTION_SUFFIX
from shared_core.case.visits import is_reading
from shared_core.project.firm import Firm
from shared_core.project.job import Job, View
from shared_core.project.site_work import as_inspected, new_record, photos_in
from shared_core.text import Language, Message


class Imported(NamedTuple):
    jobs: list[NewJob]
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
        if is_reading(installations[0].data):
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


def inspection_file(view: View) -> Document:
    findings, found = as_inspected(view)
    content = pack_inspection(findings, found, found.attachments)
    return Document(_stem(found), INSPECTION_SUFFIX, "application/zip", content)


def printed(view: View, form: str, language: Language, firm: Firm) -> Document:
    """`form` is the report, its short form, the client's page or the plate."""
    from shared_core.report.pdf import FORMS, letter_warnings

    result = check(found := as_inspected(view)[1])
    content = FORMS[form]([result], language, firm=firm.letterhead())
    stem = _stem(found) if form == "report" else f"{_stem(found)}-{form}"
    return Document(stem, ".pdf", "application/pdf", content, letter_warnings([result]))


def twins_of(jobs: Sequence[NewJob], store: Store) -> list[int | None]:
    """For each, the job here that came from the same file, or that has the same first visit."""
    here = {}
    for listed in store.jobs():
        with suppress(InputError):
            here[listed.id] = _marks(store.read(listed.id)[0])
    wanted = (_marks(job.findings) for job in jobs)
    return [next((id for id, marks in here.items() if marks & own), None) for own in wanted]


def _marks(findings: Findings) -> set[str]:
    visit = next((answer.visit for answer in findings.answers if answer.visit), None)
    is_copy = any(answer.path == "name" for answer in findings.answers)
    return {*filter(None, [visit]), *([digest(findings.design)] if findings.design and not is_copy else ())}


def view_of(findings: Findings) -> View:
    return View(Job([Installation(findings.design)], findings.answers), None)


def is_usable(findings: Findings) -> bool:
    """Whether the forms can show a job that came from a file."""
    try:
        cases = findings.design, view_of(findings).installations[0].data
        return bool(findings.answers) and all(has_shape(Case, case) for case in cases)
    except (ValueError, TypeError, LookupError, AttributeError):
        return False


def _is_model(path: Path) -> bool:
    """By its name or, since a mail program may drop that, by its first line."""
    return path.name.lower().endswith((".ifc", ".ifczip", ".ifc.zip", ".ifcxml")) or b"ISO-10303-21" in head(
        path
    )


def head(path: Path) -> bytes:
    """A file's first bytes. Of one that cannot be read there are none, and its reader says why."""
    try:
        with on_disk(path).open("rb") as stream:
            return stream.read(64)
    except OSError:
        return b""


def _stem(found: Installation) -> str:
    return file_stems([found.data.get("name", "")])[0]


def _job(found: Installation, name: str) -> NewJob:
    findings = findings_in(replace(found, data={**found.data, "name": found.data.get("name") or name}))
    if not findings.answers:
        findings.answers.extend(visit_answers([new_record()], subject_of(Installation(findings.design))))
    if not is_usable(findings):
        raise refuse("input.damaged")
    photos = {}
    for photo in photos_in(findings.answers):
        if content := found.attachments.get(photo.get("file", "")):
            if not is_prepared(photo["file"], content):
                photo["file"], content = prepared(content)
            photos[photo["file"]] = content
    return NewJob(findings, photos)
