"""Ctrl+C during `--each`, sent to the whole group of processes as a terminal does."""

import os
import signal
import subprocess
import sys

import pytest

from tests.helpers import ROOT

PROGRAM = """
import os, signal, time
from bim_plugin.cli import handlers, main
from bim_plugin.cli.job import Outcome

def work(job):
    try:
        os.write(1, b"working\\n")
        while job.inputs[0].name != "quick":
            time.sleep(0.01)
    except KeyboardInterrupt:
        os.write(1, b"tidied\\n")
        raise
    return Outcome(None)

if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.sched_getaffinity = lambda _: {0, 1}
    handlers.run_check = work
    main()
elif os.environ["STAGE"] == "starting":
    os.write(1, b"starting\\n")
    while signal.SIGINT not in signal.sigpending():
        time.sleep(0.01)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C needs a console there, which a test has not")
@pytest.mark.parametrize(
    ("stage", "inputs", "signs", "rest"),
    [("starting", "a b c d", 2, ""), ("working", "quick b c d e", 3, "tidied tidied")],
)
def test_the_workers_end_quietly_and_begin_nothing_more(tmp_path, stage, inputs, signs, rest):
    (program := tmp_path / "program.py").write_text(PROGRAM)
    with subprocess.Popen(
        [sys.executable, program, "check", "--each", *inputs.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
        env=os.environ | {"STAGE": stage, "PYTHONPATH": str(ROOT)},
        start_new_session=True,
    ) as process:
        try:
            assert [process.stdout.readline().strip().decode() for _ in range(signs)] == [stage] * signs
            os.killpg(process.pid, signal.SIGINT)
            out, err = process.communicate(timeout=120)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    assert (process.returncode, out.decode().split(), err.strip()) == (130, rest.split(), b"")
