"""The databases and the backup of releases 1.0.0 and 1.1.0 open whole."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from mobile.jobs.backup import restore
from mobile.jobs.exchange import view_of
from mobile.jobs.first_visit import from_format_1
from mobile.jobs.store import FILE_NAME, Store, StoredJob
from shared_core import InputError, Installation, check
from shared_core.case.paths import value_at
from shared_core.case.visits import covers
from shared_core.project.actions import Restore, Set
from shared_core.project.project import Project
from tests.helpers import ROOT, changed, sample
from tests.mobile.jobs.stored import stored_case
from tests.test_stored_formats import DESIGN, LATER, SIGNED, STORED, assert_holds, assert_holds_the_visit

KILLED_AT_THE_LAST_JOB = """
import os, pathlib, sys
from mobile.jobs import store

convert = store.from_format_1
store.from_format_1 = lambda design, found: convert(design, found) if "site" in found else os._exit(9)
store.Store(pathlib.Path(sys.argv[1]))
"""


@pytest.fixture
def folder(tmp_path):
    shutil.copyfile(LATER / FILE_NAME, tmp_path / FILE_NAME)
    return tmp_path


@pytest.fixture(params=["database", "backup"])
def store(request, folder):
    if request.param == "backup":
        folder /= "new"
        assert restore(LATER / "backup.jobs.zip", folder) == (4, 0)
    with closing(Store(folder)) as store:
        yield store


def dump(folder):
    with closing(sqlite3.connect(folder / FILE_NAME)) as connection:
        return [*connection.iterdump(), *connection.execute("PRAGMA user_version")]


def is_signed_as_it_stands(found):
    (visit,) = found.plain["visits"]
    return covers(visit["signatures"][0], visit, found.plain, check(found).verdict)


def test_the_database_of_the_first_release(tmp_path):
    shutil.copyfile(STORED / FILE_NAME, tmp_path / FILE_NAME)
    with closing(Store(tmp_path)) as store:
        assert_holds_the_visit(stored_case(store, 1), store.photos(1))
        assert_holds(Installation(store.read(1)[0].design), DESIGN, "pass")
        assert is_signed_as_it_stands(stored_case(store, 1))


def test_a_signed_job(store):
    found = stored_case(store, 1)
    assert_holds(found, SIGNED, "fail")
    assert is_signed_as_it_stands(found) and [*store.photos(1)] == [found.case.inspection.photos[0].file]
    origins = [found.source_of(f"flue.chimney.{n}.rise_m").origin for n in (1, 2)]
    assert origins == ["model", "measured"]


def test_rearranged_sections_know_their_planned_ones(store):
    project = Project(StoredJob(store, 2), on_site=True)
    design, editor = project.job.models[0].plain["flue"], project.editor()
    assert_holds(project.view.installations[0], {"flue.outlet.above_ridge_m": 1.5}, "pass")
    for name, positions in (("connector", (0, 1, 4, 3)), ("chimney", (0, None, 1, 2))):
        planned = [editor.planned(f"flue.{name}.{n}") for n in range(4)]
        assert planned == [None if n is None else design[name][n] for n in positions]
    assert [entry for _, entry in editor.removed("flue.connector")] == [design["connector"][2]]
    assert len(project.apply(Restore(path="flue.connector", number=0)).result().case.flue.connector) == 5


def test_an_analysers_readings_keep_their_device(store):
    found = stored_case(store, 3)
    assert_holds(found, {"measured.device": "testo 300", "visits.0.readings.0.co_ppm": 640}, "pass")
    assert found.case.measured.suction_pa == 14


def test_a_half_typed_job_stays_as_it_was_typed(store):
    project = Project(StoredJob(store, 4), on_site=True)
    nominal = value_at(project.view.installations[0].plain, "appliance.nominal")
    assert (nominal["flue_gas_c"], nominal["printed"]) == ("warm", {"draught_min_pa": "10-14 Pa"})
    assert project.apply(Set(values={"appliance.nominal.flue_gas_c": 300})).result().verdict == "incomplete"


@pytest.mark.parametrize("typed", [None, "3x"])
def test_an_outlets_figure_that_was_cleared_or_mistyped_does_not_return(typed):
    design, ridge = sample("wood-stove"), "flue.outlet.above_ridge_m"
    (found,) = view_of(from_format_1(design, changed(design, {ridge: typed}))).installations
    assert value_at(found.plain, ridge) == typed


def test_an_old_backup_finds_its_jobs(folder):
    assert [restore(LATER / name, folder) for name in ("backup.jobs.zip", FILE_NAME)] == [(0, 4)] * 2


@pytest.mark.parametrize("damage", ["'{'", "'[]'", "x'ff00'", """'{"flue": {"chimney": 3}}'"""])
def test_a_damaged_row_does_not_stop_the_rest(folder, damage):
    with closing(sqlite3.connect(folder / FILE_NAME)) as connection, connection:
        connection.execute(f"UPDATE jobs SET entries = {damage} WHERE id = 2")
    with closing(Store(folder)) as store:
        with pytest.raises(InputError, match="damaged"):
            store.read(2)
        assert len(store.jobs()) == 4 and check(stored_case(store, 3)).verdict == "pass"


def test_a_kill_leaves_the_database_as_it_was(folder):
    before = dump(folder)
    assert subprocess.run([sys.executable, "-c", KILLED_AT_THE_LAST_JOB, folder], cwd=ROOT).returncode == 9
    assert dump(folder) == before


def test_a_full_disk_leaves_the_database_as_it_was(folder, monkeypatch):
    before, connect = dump(folder), sqlite3.connect

    def full(*args, **options):
        connection = connect(*args, **options)
        connection.execute(
            "CREATE TEMP TRIGGER fill AFTER UPDATE OF name ON jobs WHEN new.id = 4"
            " BEGIN INSERT INTO settings VALUES ('fill', zeroblob(1000000)); END"
        )
        connection.execute("PRAGMA max_page_count = 1")
        return connection

    monkeypatch.setattr(sqlite3, "connect", full)
    with pytest.raises(InputError, match="device is full"):
        Store(folder)
    assert dump(folder) == before
