"""What the benchmarks share. Each module beside this one has a `measurements()` that yields rows."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

FLUECHECK = str(Path(sys.executable).with_name("fluecheck"))


class Row(NamedTuple):
    what: str
    value: float
    unit: str
    target: float | None = None
    """The most that is allowed."""


def median_seconds(work, repeats):
    """The median time of a call, after one call that is not counted."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def process_costs(commands, repeats):
    """Median seconds and peak megabytes of each. They take turns, so a slow spell hits all alike."""
    rounds = [[_cost(command) for command in commands] for _ in range(repeats)]
    return [tuple(map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]


def _cost(command):
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1, 3):
        raise RuntimeError(f"{command} ended with status {process.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024
