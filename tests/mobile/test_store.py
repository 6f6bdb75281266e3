import random
import sqlite3
import subprocess
import sys
import time

import pytest

from mobile.jobs.job import Job
from mobile.jobs.store import FILE_NAME, Store
from shared_core import InputError
from tests.helpers import ROOT, sample

WRITER = """
import itertools, pathlib, sys
from mobile.jobs.store import Store
store = Store(pathlib.Path(sys.argv[1]))
jobs = [store.load(listed.id) for listed in store.jobs()]
for count in itertools.count(int(sys.argv[2])):
    job = jobs[count % len(jobs)]
    photo = {"file": f"{count}.jpg"}
    values = {"site.altitude_m": count, "inspection.notes": str(count) * 2000, "inspection.photos": [photo]}
    store.save(job.with_values(values), {photo["file"]: bytes(20_000)})
    print(count, flush=True)
"""


def test_every_job_opens_after_the_process_is_killed_while_saving(tmp_path):
    store = Store(tmp_path)
    store.add([(Job.start(sample("wood-stove"), sample("wood-stove")), {})] * 3)
    store.close()
    chance = random.Random(1)
    for round_ in range(1, 26):
        command = [sys.executable, "-c", WRITER, tmp_path, str(10_000 * round_)]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as writer:
            saved = [writer.stdout.readline() for _ in range(3)]
            time.sleep(chance.uniform(0, 0.03))
            writer.kill()
            saved += writer.stdout.read().split()
        store = Store(tmp_path)
        jobs = [store.load(listed.id) for listed in store.jobs()]
        assert len(jobs) == 3
        assert max(job.value("site.altitude_m") for job in jobs) >= int(saved[-1])
        for job in jobs:
            count = job.value("site.altitude_m")
            assert (job.value("inspection.notes"), list(store.photos(job))) == (
                str(count) * 2000,
                [f"{count}.jpg"],
            )
        assert store.connection.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        store.close()


def test_a_newer_or_damaged_store_is_refused_and_left_alone(tmp_path):
    Store(tmp_path).close()
    connection = sqlite3.connect(tmp_path / FILE_NAME)
    connection.execute("PRAGMA user_version = 99")
    connection.close()
    with pytest.raises(InputError, match="Update the app"):
        Store(tmp_path)
    (tmp_path / FILE_NAME).write_bytes(b"no database" * 100)
    with pytest.raises(InputError, match="damaged"):
        Store(tmp_path)
    assert (tmp_path / FILE_NAME).read_bytes() == b"no database" * 100
