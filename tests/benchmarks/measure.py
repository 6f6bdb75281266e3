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


def process_cost(command, repeats=5):
    """Median seconds and peak megabytes of a whole process. Status 2 means that it did no work."""
    times, peaks = [], []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        times.append(time.perf_counter() - start)
        peaks.append(usage.ru_maxrss / 1024)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1, 3):
            raise RuntimeError(f"{command} ended with status {process.returncode}")
    return statistics.median(times), statistics.median(peaks)
