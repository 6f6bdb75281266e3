"""Ctrl+C reaches every process of a terminal. A worker of `--each` hears it only while it is at a job.

There it ends the job as an error would, which takes back half-written outputs. While the worker starts or
waits, Python would print a traceback.
"""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

Outcome = TypeVar("Outcome")
_starting = threading.Lock()


@contextmanager
def starting_deaf() -> Iterator[None]:
    """A process that is started within inherits the deafness."""
    with _starting:
        _listen(False)
        try:
            yield
        finally:
            _listen(True)


def interruptible(is_heeded: bool, work: Callable[..., Outcome], *arguments: object) -> Outcome:
    """Runs in the worker. A shell's background job does not heed the signal, and nor do its workers."""
    if not is_heeded or threading.current_thread() is not threading.main_thread():
        return work(*arguments)
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        _listen(True)
        return work(*arguments)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def _listen(listens: bool) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, not listens)
    else:
        signal.pthread_sigmask(signal.SIG_UNBLOCK if listens else signal.SIG_BLOCK, {signal.SIGINT})
