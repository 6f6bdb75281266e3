import os
import random
import signal
import sqlite3
import subprocess
import sys
import time

import pytest

from mobile.jobs.store import FILE_NAME, Store
from shared_core import InputError
from tests.helpers import ROOT
from tests.mobile.jobs.stored import stored_value, stove

WRITER = """
import itertools, os, pathlib, sys
from dataclasses import replace
from mobile.jobs.store import Store, StoredJob

def write(first):
    print(os.getpid(), flush=True)
    store = Store(pathlib.Path(sys.argv[1]))
    jobs = [StoredJob(store, listed.id) for listed in store.jobs()]
    for count in itertools.count(first):
        stored, name = jobs[count % len(jobs)], f"{count}.jpg"
        job = stored.load()
        record = {"notes": str(count) * 1500, "inspector": str(count), "photos": [{"file": name}]}
        answer = replace(job.answers[0], value=record)
        stored.save(replace(job, answers=[answer], files={name: bytes(20_000)}))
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
    store.add([stove()] * 3)
    store.close()
    chance = random.Random(1)
    for round_ in range(1, 26):
        print(10_000 * round_, file=writers.stdin, flush=True)
        writer, *saved = (int(writers.stdout.readline()) for _ in range(4))
        time.sleep(chance.uniform(0, 0.03))
        os.kill(writer, signal.SIGKILL)
        saved += iter(writers.stdout.readline, "ended\n")
        store = Store(tmp_path)
        records = {job.id: stored_value(store, job.id, "inspection") for job in store.jobs()}
        assert len(records) == 3
        assert max(int(record["inspector"]) for record in records.values()) >= int(saved[-1])
        for id, record in records.items():
            count = record["inspector"]
            assert (record["notes"], list(store.photos(id))) == (count * 1500, [f"{count}.jpg"])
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
