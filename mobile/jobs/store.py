"""The jobs on this device, in one SQLite file. Each call is one transaction, on disk when it returns."""

import json
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mobile.jobs.job import PHOTOS, Job
from shared_core import InputError, __version__
from shared_core.case.paths import value_at
from shared_core.results.result import Status
from shared_core.text import Message

FORMAT = 1
FILE_NAME = "jobs.sqlite"
_PRELIMINARY = " preliminary"

_SCHEMA = (
    """CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        name TEXT NOT NULL,
        place TEXT NOT NULL,
        changed REAL NOT NULL,
        deleted INTEGER NOT NULL DEFAULT 0,
        verdict TEXT,
        verdict_version TEXT,
        planned TEXT NOT NULL,
        entries TEXT NOT NULL)""",
    """CREATE TABLE photos (
        job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
        name TEXT NOT NULL,
        content BLOB NOT NULL,
        PRIMARY KEY (job, name))""",
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    f"PRAGMA user_version = {FORMAT}",
)

Photos = Mapping[str, bytes]


class Listed(NamedTuple):
    """A job's line in the list."""

    id: int
    name: str
    place: str
    changed: float
    verdict: Status | None
    """None unless this version of the program has checked the job as it stands."""
    preliminary: bool = False


class Store:
    """Every failure is an `InputError`, and leaves the file as it was."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        with self._explaining():
            folder.mkdir(parents=True, exist_ok=True)
            self.connection = sqlite3.connect(self.path, isolation_level=None, timeout=2)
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

    def jobs(self) -> list[Listed]:
        """The one changed last comes first."""
        with self._explaining():
            rows = self.connection.execute(
                "SELECT id, name, place, changed, CASE verdict_version WHEN ? THEN verdict END"
                " FROM jobs WHERE NOT deleted ORDER BY changed DESC, id DESC",
                (__version__,),
            )
            return [
                Listed(
                    id,
                    name,
                    place,
                    changed,
                    verdict and verdict.removesuffix(_PRELIMINARY),
                    _PRELIMINARY in (verdict or ""),
                )
                for id, name, place, changed, verdict in rows
            ]

    def load(self, id: int) -> Job:
        with self._explaining():
            row = self.connection.execute("SELECT planned, entries FROM jobs WHERE id = ?", (id,)).fetchone()
        try:
            return Job(dict(json.loads(row[0])), dict(json.loads(row[1])), id)
        except (ValueError, TypeError):
            raise InputError(Message("app.error.job_damaged")) from None

    def add(self, jobs: Iterable[tuple[Job, Photos]]) -> list[Job]:
        """The jobs with their new ids. Either all are stored, or none."""
        return self.add_dated((job, photos, time.time()) for job, photos in jobs)

    def add_dated(self, jobs: Iterable[tuple[Job, Photos, float]]) -> list[Job]:
        """Each with the time of its last change."""
        added = []
        with self._writing():
            for job, photos, changed in jobs:
                cursor = self.connection.execute(
                    "INSERT INTO jobs (name, place, changed, planned, entries) VALUES ('', '', 0, ?, '{}')",
                    (json.dumps(job.planned),),
                )
                added.append(replace(job, id=cursor.lastrowid))
                self._write(added[-1], photos, changed)
        return added

    def save(self, job: Job, new_photos: Photos | None = None) -> None:
        """Store the entries. The verdict is unknown from here until `note_verdict`."""
        with self._writing():
            self._write(job, new_photos or {}, time.time())

    def note_verdict(self, job: Job, verdict: Status, preliminary: bool = False) -> None:
        """Does nothing if the stored job has changed since."""
        with self._writing():
            self.connection.execute(
                "UPDATE jobs SET verdict = ?, verdict_version = ? WHERE id = ? AND entries = ?",
                (verdict + _PRELIMINARY * preliminary, __version__, job.id, json.dumps(job.entries)),
            )

    def photos(self, job: Job) -> dict[str, bytes]:
        """Those that the job shows now."""
        names = photo_names(job)
        with self._explaining():
            rows = self.connection.execute("SELECT name, content FROM photos WHERE job = ?", (job.id,))
            return {name: content for name, content in rows if name in names}

    def set_deleted(self, id: int, deleted: bool) -> None:
        """A deleted job can be brought back until `empty_bin`."""
        with self._writing():
            self.connection.execute("UPDATE jobs SET deleted = ? WHERE id = ?", (deleted, id))

    def empty_bin(self) -> None:
        with self._writing():
            self.connection.execute("DELETE FROM jobs WHERE deleted")

    def drop_unused_photos(self, job: Job) -> None:
        """A removed photo is kept until this is called, so that removing it can be undone."""
        with self._writing():
            stored = self.connection.execute("SELECT name FROM photos WHERE job = ?", (job.id,)).fetchall()
            unused = [(job.id, name) for (name,) in stored if name not in photo_names(job)]
            self.connection.executemany("DELETE FROM photos WHERE job = ? AND name = ?", unused)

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
            (found,) = self.connection.execute("PRAGMA user_version").fetchone()
        if found > FORMAT:
            raise InputError(Message("app.error.newer_store", found=found, known=FORMAT), file=str(self.path))
        if found == 0:
            with self._writing():
                for statement in _SCHEMA:
                    self.connection.execute(statement)
        self.jobs()

    def _write(self, job: Job, photos: Photos, changed: float) -> None:
        parts = (value_at(job.entries, f"project.{name}") for name in ("name", "address"))
        self.connection.execute(
            "UPDATE jobs SET name = ?, place = ?, changed = ?, deleted = 0, verdict = NULL, entries = ?"
            " WHERE id = ?",
            (job.name, ", ".join(filter(None, parts)), changed, json.dumps(job.entries), job.id),
        )
        self.connection.executemany(
            "INSERT OR REPLACE INTO photos VALUES (?, ?, ?)",
            [(job.id, name, content) for name, content in photos.items()],
        )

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


def set_aside(folder: Path) -> Path:
    """Rename a damaged file of jobs, with its journal, so that a new one can begin."""
    names = (folder / f"jobs-damaged-{n}.sqlite" for n in count(1))
    target = next(name for name in names if not name.exists())
    try:
        for ending in ("-journal", ""):
            if (source := folder / (FILE_NAME + ending)).exists():
                source.rename(target.with_name(target.name + ending))
    except OSError as error:
        raise InputError(Message("app.error.store", cause=str(error))) from error
    return target


def photo_names(job: Job) -> list[str]:
    return [photo.get("file", "") for photo in job.value(PHOTOS) or ()]
