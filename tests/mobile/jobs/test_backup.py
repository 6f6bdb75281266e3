import json
import shutil
import zipfile
from contextlib import closing

import pytest

from mobile.jobs.backup import backup_file, is_backup, restore
from mobile.jobs.store import Store, StoredJob
from shared_core import InputError
from shared_core.project.actions import Set
from shared_core.project.project import Project
from tests.helpers import ROOT
from tests.mobile.jobs.stored import stored_value, stove

RELEASED = ROOT / "tests" / "fixtures" / "format_1" / "jobs.sqlite"


def contents(folder):
    with closing(Store(folder)) as store:
        return [(job.changed, store.read(job.id)[0], store.photos(job.id)) for job in store.jobs()]


@pytest.fixture
def old(tmp_path):
    """A tablet with the job of release 1.0.0, and one with a wrong entry."""
    (tmp_path / "old").mkdir()
    shutil.copy(RELEASED, tmp_path / "old")
    with closing(Store(tmp_path / "old")) as store:
        store.add([stove({"site.altitude_m": "3x"})])
    return tmp_path / "old"


def test_all_jobs_come_back_whole_and_once(old, tmp_path):
    file = backup_file(old).content
    assert is_backup(file)
    assert restore(file, tmp_path / "new") == (2, 0)
    assert restore(file, tmp_path / "new") == (0, 2)
    assert contents(tmp_path / "new") == contents(old)
    assert any(photos for _, _, photos in contents(old))


def test_a_job_that_changed_since_is_kept_beside_its_backup(old):
    file = backup_file(old).content
    with closing(Store(old)) as store:
        Project(StoredJob(store, store.jobs()[0].id), on_site=True).apply(
            Set(values={"site.altitude_m": 700})
        )
        assert restore(file, old) == (1, 1)
        assert [stored_value(store, job.id, "site.altitude_m") for job in store.jobs()[:2]] == [700, "3x"]


def test_a_copy_of_the_stores_own_file_is_restored_and_not_touched(old, tmp_path):
    before = RELEASED.read_bytes()
    assert is_backup(RELEASED) and restore(RELEASED, tmp_path / "new") == (1, 0)
    assert contents(tmp_path / "new") == contents(old)[1:]
    assert RELEASED.read_bytes() == before
    (tmp_path / "cut.sqlite").write_bytes(before[:-5000])
    with pytest.raises(InputError, match="nothing was restored"):
        restore(tmp_path / "cut.sqlite", tmp_path / "new")


def test_a_damaged_file_is_refused_whole(old, tmp_path):
    whole, damaged = backup_file(old).content.read_bytes(), tmp_path / "damaged.jobs.zip"
    places = range(0, len(whole), len(whole) // 60)
    flipped = [whole[:n] + bytes([whole[n] ^ 0x55]) + whole[n + 1 :] for n in places]
    for n, content in enumerate([whole[:-1], whole[: len(whole) // 2], b"", *flipped]):
        damaged.write_bytes(content)
        try:
            restore(damaged, tmp_path / str(n))
        except InputError:
            assert contents(tmp_path / str(n)) == []
        else:  # The byte was one that carries nothing, such as an entry's time.
            assert n > 2 and contents(tmp_path / str(n)) == contents(old)


@pytest.mark.parametrize(
    ("index", "last", "message"),
    [
        ({"format": 3}, {}, "Update the app"),
        ({"format": 2}, {"design": {"flue": {"chimney": 3}}}, "nothing was restored"),
        (
            {"format": 2},
            {"answers": [{"answers": [{"path": "flue.chimney", "value": 3}]}]},
            "nothing was restored",
        ),
        ({}, {"photos": {"a.jpg": "photos/absent.jpg"}}, "nothing was restored"),
        ({}, {"entries": {"flue": {"chimney": 3}}}, "nothing was restored"),
    ],
)
def test_a_fault_in_the_last_job_restores_none(tmp_path, index, last, message):
    sound = {
        "changed": 1,
        "planned": {},
        "entries": {"name": "A"},
        "design": {},
        "answers": [{"answers": [{"path": "name", "value": "A"}]}],
        "photos": {},
    }
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("jobs.json", json.dumps({"format": 1, "jobs": [sound, sound | last], **index}))
    with pytest.raises(InputError, match=message):
        restore(tmp_path / "a.zip", tmp_path)
    assert contents(tmp_path) == []


def test_a_damaged_job_is_named_and_does_not_stop_the_export(old, tmp_path):
    with closing(Store(old)) as store:
        store.connection.execute("UPDATE jobs SET answers = '{' WHERE name = 'Wood stove 7 kW' AND id > 1")
    document = backup_file(old)
    assert "Wood stove 7 kW" in document.warnings[0].text()
    assert restore(document.content, tmp_path / "new") == (1, 0)
