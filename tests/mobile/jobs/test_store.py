import os
import random
import signal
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
import itertools, os, pathlib, sys
from mobile.jobs.store import Store

def write(first):
    print(os.getpid(), flush=True)
    store = Store(pathlib.Path(sys.argv[1]))
    jobs = [store.load(listed.id) for listed in store.jobs()]
    for count in itertools.count(first):
        job = jobs[count % len(jobs)]
        photo = {"file": f"{count}.jpg"}
        values = {"site.altitude_m": count, "inspection.notes": str(count) * 2000}
        store.save(job.with_values({**values, "inspection.photos": [photo]}), {photo["file"]: bytes(20_000)})
        os.write(1, b"%d\\n" % count)

for line in sys.stdin:
    if not os.fork():
        write(int(line))
    os.wait()
    print("ended", flush=True)
"""


@pytest.fixture
def writers(tmp_path):
    """Starts a process that saves without end for each number that it is sent, and imports only once."""
    command = [sys.executable, "-c", WRITER, tmp_path]
    with subprocess.Popen(
        command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as parent:
        yield parent


def test_every_job_opens_after_the_process_is_killed_while_saving(tmp_path, writers):
    store = Store(tmp_path)
    store.add([(Job.start(sample("wood-stove"), sample("wood-stove")), {})] * 3)
    store.close()
    chance = random.Random(1)
    for round_ in range(1, 26):
        print(10_000 * round_, file=writers.stdin, flush=True)
        writer, *saved = (int(writers.stdout.readline()) for _ in range(4))
        time.sleep(chance.uniform(0, 0.03))
        os.kill(writer, signal.SIGKILL)
        saved += iter(writers.stdout.readline, "ended\n")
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
