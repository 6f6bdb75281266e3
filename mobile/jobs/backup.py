"""All jobs as one file, and back. Both ways open the store themselves, so any thread may take them.

The file is a ZIP archive, whose checksums show damage: `jobs.json`, each photo under its SHA-256, and the
firm.
"""

import hashlib
import json
import shutil
import tempfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel, Field

from mobile.jobs.exchange import Document, head, is_usable
from mobile.jobs.first_visit import from_format_1
from mobile.jobs.store import FILE_NAME, FORMAT, Listed, NewJob, Store
from shared_core import InputError
from shared_core.answers.answer import dump_answers, load_answers
from shared_core.answers.inspection_codec import Findings
from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.base.files import on_disk, zip_entry
from shared_core.case.comparing import digest
from shared_core.project.firm import FILE_NAME as FIRM_FILE
from shared_core.project.firm import FirmFile, firm_in
from shared_core.text import Message

SUFFIX = ".jobs.zip"
MOST_BYTES = 4000 * limits.MEGABYTE
_INDEX = "jobs.json"
_DATABASE = b"SQLite format 3"


class Restored(NamedTuple):
    added: int
    present: int


class _Entry(BaseModel, defer_build=True):
    changed: float = Field(ge=0, lt=1e11)
    photos: dict[str, str]
    """The archive's entry for each of the job's photos."""


def backup_file(folder: Path) -> Document:
    """Of the store in this folder. A damaged job is named and left out, so that the others are saved."""
    target, left_out = None, []
    try:
        with (
            closing(Store(folder)) as store,
            tempfile.NamedTemporaryFile(dir=folder, prefix=".backup-", delete=False) as stream,
        ):
            target, jobs = Path(stream.name), []
            for listed in reversed(store.jobs()):
                try:
                    jobs.append((listed, store.read(listed.id)[0]))
                except InputError:
                    left_out.append(listed.name)
            if not (jobs or (folder / FIRM_FILE).is_file()):
                raise refuse("app.error.no_jobs")
            with zipfile.ZipFile(stream, "w") as archive:
                _pack(archive, store, jobs)
    except Exception as error:
        if target:
            target.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise refuse("input.unwritable", cause=error.strerror or str(error)) from error
        raise
    warnings = [Message("app.backup.left_out", names=left_out)] if left_out else []
    return Document(f"fluecheck-{date.today()}", SUFFIX, "application/zip", target, warnings)


def drop_unsaved(folder: Path) -> None:
    """Remove what an export left behind when the app was ended before it was saved."""
    for draft in folder.glob(".backup-*"):
        with suppress(OSError):
            draft.unlink()


def is_backup(path: Path) -> bool:
    """An export under any name, also a damaged one, or a copy of the store's own file."""
    if path.name.lower().endswith(SUFFIX) or head(path).startswith(_DATABASE):
        return True
    try:
        with zipfile.ZipFile(on_disk(path)) as archive:
            return _INDEX in archive.namelist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        return False


def restore(path: Path, folder: Path) -> Restored:
    """Add the jobs that the store lacks, all or none. One that has changed since comes back beside itself."""
    try:
        with closing(Store(folder)) as store:
            if head(path).startswith(_DATABASE):
                return _add_new(store, _from_database(path, folder))
            restored = _add_new(store, _from_archive(path))
        _restore_firm(path, folder)
        return restored
    except InputError as error:
        error.file = path.name
        raise


def _restore_firm(path: Path, folder: Path) -> None:
    """What the firm here lacks. The jobs are back by now, whatever is wrong with this."""
    with (
        suppress(KeyError, InputError, zipfile.BadZipFile, zlib.error),
        zipfile.ZipFile(on_disk(path)) as archive,
    ):
        saved = firm_in(archive.read(FIRM_FILE))
        FirmFile(folder).change(lambda firm: firm.completed_by(saved))


def _pack(archive: zipfile.ZipFile, store: Store, jobs: list[tuple[Listed, Findings]]) -> None:
    index, written = [], set()
    for listed, (design, answers) in jobs:
        places = {}
        for name, content in store.photos(listed.id).items():
            places[name] = place = f"photos/{hashlib.sha256(content).hexdigest()}.jpg"
            if place not in written:
                archive.writestr(zip_entry(place, False), content)
                written.add(place)
        index.append(
            {"changed": listed.changed, "design": design, "answers": dump_answers(answers), "photos": places}
        )
    archive.writestr(zip_entry(_INDEX, True), json.dumps({"format": FORMAT, "jobs": index}))
    if (firm := store.path.with_name(FIRM_FILE)).is_file():
        archive.writestr(zip_entry(FIRM_FILE, True), firm.read_bytes())


def _add_new(store: Store, jobs: Iterable[NewJob]) -> Restored:
    def identity(findings: Findings) -> str:
        return digest([findings.design, dump_answers(findings.answers)])

    here: Counter[str] = Counter()
    for listed in store.jobs():
        with suppress(InputError):  # A damaged job is one more reason to restore.
            here[identity(store.read(listed.id)[0])] += 1
    count = here.total()

    def new() -> Iterator[NewJob]:
        for job in jobs:
            if here[name := identity(job.findings)]:
                here[name] -= 1
            elif is_usable(job.findings):
                yield job
            else:
                raise refuse("app.error.backup_damaged")

    return Restored(len(store.add(new())), count - here.total())


def _from_archive(path: Path) -> Iterator[NewJob]:
    try:
        with zipfile.ZipFile(on_disk(path)) as archive:
            sizes = [entry.file_size for entry in archive.infolist()]
            if sum(sizes) > MOST_BYTES or max(sizes) > limits.BUNDLE_BYTES:
                raise refuse("input.too_large", limit=MOST_BYTES / limits.MEGABYTE)
            index = json.loads(archive.read(_INDEX))
            if index["format"] > FORMAT:
                raise refuse("app.error.newer_store", found=index["format"], known=FORMAT)
            for job in index["jobs"]:
                entry = _Entry.model_validate(job)
                if index["format"] == 1:
                    findings = from_format_1(job["planned"], job["entries"])
                else:
                    findings = Findings(job["design"], load_answers(job["answers"]))
                yield NewJob(
                    findings, {n: archive.read(place) for n, place in entry.photos.items()}, entry.changed
                )
    except InputError:
        raise
    except (
        zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, LookupError, TypeError, ValueError
    ) as error:  # fmt: skip
        raise refuse("app.error.backup_damaged") from error


def _from_database(path: Path, folder: Path) -> Iterator[NewJob]:
    """From a copy, so that the user's file is not touched."""
    with tempfile.TemporaryDirectory(dir=folder) as place:
        shutil.copyfile(on_disk(path), Path(place) / FILE_NAME)
        try:
            with closing(Store(Path(place))) as other:
                if not other.is_sound() or not other.jobs():
                    raise refuse("app.error.backup_damaged")
                for listed in reversed(other.jobs()):
                    yield NewJob(other.read(listed.id)[0], other.photos(listed.id), listed.changed)
        except InputError as error:
            if error.problems[0].key == "app.error.newer_store":
                raise
            raise refuse("app.error.backup_damaged") from error
