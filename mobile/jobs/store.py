"""The jobs on this device, in one SQLite file. Each call is done whole, and on disk when it returns."""

import json
import logging
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mobile.jobs.assessment import Assessment
from mobile.jobs.first_visit import from_format_1
from shared_core import InputError, Installation, __version__
from shared_core.answers.answer import Answer, dump_answers, load_answers
from shared_core.answers.inspection_codec import Findings
from shared_core.base.errors import refuse
from shared_core.base.files import move_file
from shared_core.case.paths import Data, is_within, value_at
from shared_core.project.job import Job, Stale
from shared_core.project.site_work import photo_names
from shared_core.results.result import Status
from shared_core.text import Message

FORMAT = 2
FILE_NAME = "jobs.sqlite"
_PRELIMINARY = " preliminary"
_IN_USE, _IN_THE_BIN, _ARRIVING = range(3)
"""What the column `deleted` holds."""
_BATCH_JOBS, _BATCH_BYTES = 40, 4_000_000

_SCHEMA = (
    """CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL,
        place TEXT NOT NULL,
        changed REAL NOT NULL,
        deleted INTEGER NOT NULL DEFAULT 0,
        verdict TEXT,
        verdict_version TEXT,
        design TEXT NOT NULL,
        answers TEXT NOT NULL,
        revision INTEGER NOT NULL DEFAULT 0)""",
    """CREATE TABLE photos (
        job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
        name TEXT NOT NULL,
        content BLOB NOT NULL,
        PRIMARY KEY (job, name))""",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
)
_FROM_FORMAT_1 = (
    "ALTER TABLE jobs RENAME COLUMN planned TO design",
    "ALTER TABLE jobs RENAME COLUMN entries TO answers",
    "ALTER TABLE jobs ADD COLUMN revision INTEGER NOT NULL DEFAULT 0",
    "UPDATE jobs SET verdict = NULL",
)


class NewJob(NamedTuple):
    findings: Findings
    photos: Mapping[str, bytes] = {}
    changed: float | None = None
    """The time of its last change, if that is not now."""


class Listed(NamedTuple):
    """A job's line in the list."""

    id: int
    name: str
    place: str
    changed: float
    verdict: Status | None
    """None unless this version of the program has checked the job as it stands."""
    preliminary: bool = False
    checked: int | None = None
    """How many items of the checklist."""
    number: int = 0
    """Among jobs of one name and place, the first being 1. It is 0 for one that has no such twin."""


def _as_note(assessment: Assessment) -> str:
    checked = assessment.result.items_checked if assessment.result else 0
    return f"{assessment.verdict}{_PRELIMINARY * assessment.is_preliminary} {checked}"


def _noted(text: str | None) -> tuple[str | None, bool, int | None]:
    """A note that does not say how much was checked is none, and the job is checked again."""
    verdict, *rest = (text or "").split(" ")
    if not (rest and rest[-1].isdecimal()):
        return None, False, None
    return verdict, len(rest) > 1, int(rest[-1])


class Store:
    """Every failure is an `InputError`, and leaves the file as it was."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        with self._explaining():
            folder.mkdir(parents=True, exist_ok=True)
            self.connection = sqlite3.connect(self.path, isolation_level=None, timeout=5)
        try:
            self._prepare()
        except InputError:
            self.close()
            raise

    def close(self) -> None:
        self.connection.close()

    def is_sound(self) -> bool:
        with self._explaining():
            return bool(self.connection.execute("PRAGMA integrity_check").fetchone() == ("ok",))

    def jobs(self, in_the_bin: bool = False) -> list[Listed]:
        """The one changed last comes first."""
        with self._explaining():
            rows = self.connection.execute(
                "SELECT id, name, place, changed, CASE verdict_version WHEN ? THEN verdict END,"
                " (count(*) OVER twins > 1) * row_number() OVER (twins ORDER BY id)"
                " FROM jobs WHERE deleted = ? WINDOW twins AS (PARTITION BY name, place)"
                " ORDER BY changed DESC, id DESC",
                (__version__, _IN_THE_BIN if in_the_bin else _IN_USE),
            )
            return [Listed._make((*row, *_noted(text), number)) for *row, text, number in rows]

    def read(self, id: int) -> tuple[Findings, int]:
        """With its revision, and without its photos."""
        with self._explaining():
            query = "SELECT design, answers, revision FROM jobs WHERE id = ?"
            row = self.connection.execute(query, (id,)).fetchone()
        if row is None:
            raise refuse("app.error.job_gone")
        with suppress(ValueError, TypeError):
            stored = json.loads(row[1])
            if stored and isinstance(stored, list):  # Every job has its first visit.
                return Findings(dict(json.loads(row[0])), load_answers(stored)), row[2]
        raise refuse("app.error.job_damaged")

    def photos(self, id: int) -> dict[str, bytes]:
        with self._explaining():
            return dict(self.connection.execute("SELECT name, content FROM photos WHERE job = ?", (id,)))

    def add(self, jobs: Iterable[NewJob]) -> list[int]:
        """Their ids. Either all are stored, or none.

        Many are written a few at a time, and show only at the end, so that typing need not wait for them.
        """
        ids: list[int] = []
        try:
            for batch in _batches(jobs):
                with self._writing():
                    written = [self._insert(job) for job in batch]
                ids += written
            with self._writing():
                query = "UPDATE jobs SET deleted = ? WHERE id = ?"
                if self.connection.executemany(query, ((_IN_USE, id) for id in ids)).rowcount < len(ids):
                    raise refuse("app.error.job_gone")
        except BaseException:
            with suppress(InputError), self._writing():
                self.connection.executemany("DELETE FROM jobs WHERE id = ?", ((id,) for id in ids))
            raise
        return ids

    def drop_unfinished(self) -> None:
        """What `add` left behind when the app was ended meanwhile."""
        with self._writing():
            self.connection.execute("DELETE FROM jobs WHERE deleted = ?", (_ARRIVING,))

    def _insert(self, job: NewJob) -> int:
        design, answers = job.findings
        row = *_columns(design, answers), json.dumps(design), job.changed or time.time(), _ARRIVING
        query = "INSERT INTO jobs (name, place, answers, design, changed, deleted) VALUES (?, ?, ?, ?, ?, ?)"
        id = self.connection.execute(query, row).lastrowid
        assert id
        self._keep_photos(id, answers, job.photos)
        return id

    def save(self, id: int, job: Job) -> None:
        """Raises `Stale` unless it has the stored revision. The verdict is unknown until `note_verdict`."""
        answers = [*job.lost, *job.answers]
        with self._writing():
            cursor = self.connection.execute(
                "UPDATE jobs SET name = ?, place = ?, answers = ?, changed = max(changed, ?), deleted = 0,"
                " verdict = NULL, revision = revision + 1 WHERE id = ? AND revision = ?",
                (*_columns(job.models[0].data, answers), time.time(), id, job.revision),
            )
            if not cursor.rowcount:
                raise Stale
            self._keep_photos(id, answers, job.files)

    def note_verdict(self, id: int, revision: object, assessment: Assessment) -> None:
        """Does nothing if the stored job has changed since."""
        with self._writing():
            self.connection.execute(
                "UPDATE jobs SET verdict = ?, verdict_version = ? WHERE id = ? AND revision = ?",
                (_as_note(assessment), __version__, id, revision),
            )

    def set_deleted(self, id: int, deleted: bool) -> None:
        """A deleted job can be brought back until `empty_bin`."""
        with self._writing():
            self.connection.execute("UPDATE jobs SET deleted = ? WHERE id = ?", (deleted, id))

    def empty_bin(self) -> None:
        with self._writing():
            self.connection.execute("DELETE FROM jobs WHERE deleted = ?", (_IN_THE_BIN,))

    def setting(self, name: str) -> str | None:
        with self._explaining():
            row = self.connection.execute("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
        return row[0] if row else None

    def remember(self, name: str, value: str) -> None:
        with self._writing():
            self.connection.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))

    def _prepare(self) -> None:
        with self._explaining():
            self.connection.execute("PRAGMA foreign_keys = ON")
            # A rollback journal, unlike a write-ahead log, lets the jobs be read on a full disk.
            self.connection.execute("PRAGMA synchronous = FULL")
        if self._format() < FORMAT:
            with self._writing():
                self._upgrade(self._format())  # Another copy of the app may have done it meanwhile.
        self.jobs()

    def _format(self) -> int:
        with self._explaining():
            found: int = self.connection.execute("PRAGMA user_version").fetchone()[0]
        if found > FORMAT:
            raise InputError(Message("app.error.newer_store", found=found, known=FORMAT), file=str(self.path))
        return found

    def _upgrade(self, found: int) -> None:
        run = self.connection.execute
        for statement in {0: _SCHEMA, 1: _FROM_FORMAT_1}.get(found, ()):
            run(statement)
        # As bytes, since a damaged row may hold no text.
        query = "SELECT id, CAST(design AS BLOB), CAST(answers AS BLOB) FROM jobs"
        for id, planned, entries in run(query).fetchall() if found == 1 else ():
            try:
                design, answers = from_format_1(json.loads(planned), json.loads(entries))
                row = (*_columns(design, answers), json.dumps(design), id)
            except Exception:  # The row stays as it is, and is reported as damaged when it is opened.
                logging.getLogger(__name__).exception("Job %d cannot be converted", id)
            else:
                run("UPDATE jobs SET name = ?, place = ?, answers = ?, design = ? WHERE id = ?", row)
        run(f"PRAGMA user_version = {FORMAT}")

    def _keep_photos(self, id: int, answers: Sequence[Answer], photos: Mapping[str, bytes]) -> None:
        """Only those that the answers name. An open job remembers the others, for the undo."""
        run, named = self.connection.execute, photo_names(answers)
        stored = {name for (name,) in run("SELECT name FROM photos WHERE job = ?", (id,))}
        for name in stored - named:
            run("DELETE FROM photos WHERE job = ? AND name = ?", (id, name))
        for name in (named - stored) & photos.keys():
            run("INSERT INTO photos VALUES (?, ?, ?)", (id, name, photos[name]))

    @contextmanager
    def _writing(self) -> Iterator[None]:
        with self._explaining(), self.connection:
            self.connection.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, UnicodeError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                raise InputError(Message("app.error.store_damaged"), file=str(self.path)) from error
            if code == sqlite3.SQLITE_FULL:
                raise InputError(Message("app.error.disk_full")) from error
            raise InputError(Message("app.error.store", cause=str(error)), file=str(self.path)) from error


def _batches(jobs: Iterable[NewJob]) -> Iterator[list[NewJob]]:
    batch, size = [], 0
    for job in jobs:
        batch.append(job)
        size += sum(map(len, job.photos.values()))
        if len(batch) >= _BATCH_JOBS or size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class StoredJob(NamedTuple):
    """One job, as a `Project` loads and saves it."""

    store: Store
    id: int

    def load(self) -> Job:
        # The photos come second: if the job changes in between, the revision is stale and nothing is saved.
        (design, answers), revision = self.store.read(self.id)
        return Job([Installation(design)], answers, files=self.store.photos(self.id), revision=revision)

    def save(self, job: Job) -> Job:
        self.store.save(self.id, job)
        assert isinstance(job.revision, int)
        return replace(job, revision=job.revision + 1)

    def models_for(self, job: Job) -> Sequence[Installation]:
        return job.models


def set_aside(folder: Path) -> Path:
    """Rename a damaged file of jobs, with its journal, so that a new one can begin."""
    names = (folder / f"jobs-damaged-{n}.sqlite" for n in count(1))
    target = next(name for name in names if not name.exists())
    try:
        for ending in ("-journal", ""):
            if (source := folder / (FILE_NAME + ending)).exists():
                move_file(source, target.with_name(target.name + ending))
    except OSError as error:
        raise InputError(Message("app.error.store", cause=str(error))) from error
    return target


def _columns(design: Data, answers: Sequence[Answer]) -> tuple[str, str, str]:
    """The name and the place for the list, and the answers."""

    def stated(path: str) -> str:
        given = ({answer.path: answer.value} for answer in reversed(answers) if is_within(path, answer.path))
        data = next(given, design)
        return str(data.get(path) or value_at(data, path) or "")

    place = ", ".join(filter(None, map(stated, ("project.name", "project.address"))))
    return stated("name"), place, json.dumps(dump_answers(answers))
