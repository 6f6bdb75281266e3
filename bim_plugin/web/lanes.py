"""Work beside the server's own thread."""

import itertools
import logging
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from queue import PriorityQueue
from threading import Lock, Thread
from typing import Any, NamedTuple, TypeVar

from shared_core import InputError
from shared_core.base.errors import as_input_error

T = TypeVar("T")
_KEPT = 40


class _Job(NamedTuple):
    is_idle_work: bool
    number: int
    work: Callable[[], Any]
    future: "Future[Any]"


class Lane:
    """One thread that does jobs in order, from the first on. Unlike an executor's, it delays no exit."""

    def __init__(self) -> None:
        self._jobs: PriorityQueue[_Job] = PriorityQueue()
        self._numbers = itertools.count()
        self._is_open = True
        self._thread, self._lock = Thread(target=self._run, daemon=True), Lock()

    def submit(self, work: Callable[[], T], when_idle: bool = False) -> "Future[T]":
        future: Future[T] = Future()
        self._jobs.put(_Job(when_idle, next(self._numbers), work, future))
        with self._lock:
            if self._thread.ident is None:
                self._thread.start()
        return future

    def close(self) -> None:
        self._is_open = False
        self.submit(lambda: None)

    def _run(self) -> None:
        while self._is_open:
            job = self._jobs.get()
            try:
                job.future.set_result(job.work())
            except Exception as error:
                logging.getLogger("fluecheck").exception(error)
                job.future.set_exception(error)


class Later:
    """What follows from a result but must not hold up its verdict. Only the latest wish is served."""

    def __init__(self, done: Callable[[], None], pause_s: float) -> None:
        """The pause lets the verdict reach the screen first."""
        self._done, self._pause_s = done, pause_s
        self._lane, self._lock = Lane(), Lock()
        self._found: OrderedDict[Hashable, tuple[object, Any]] = OrderedDict()
        self._wanted: dict[Hashable, Hashable] = {}

    def get(self, wish: Hashable, of: object, kind: Hashable, work: Callable[[], T]) -> T | InputError | None:
        """None until it is there. `wish` names who waits for it; `of` is known by its identity."""
        key = id(of), kind
        with self._lock:
            if key in self._found:
                self._found.move_to_end(key)
                value: T = self._found[key][1]
                return value
            if self._wanted.get(wish) != key:
                self._wanted[wish] = key
                self._lane.submit(lambda: self._find(wish, key, of, work))
        return None

    def close(self) -> None:
        self._lane.close()

    def _find(self, wish: Hashable, key: Hashable, of: object, work: Callable[[], Any]) -> None:
        if self._wanted.get(wish) == key:
            time.sleep(self._pause_s)
        if self._wanted.get(wish) != key:
            return
        try:
            with as_input_error():
                value = self._found[key][1] if key in self._found else work()
        except InputError as error:
            value = error
        with self._lock:
            self._found[key] = of, value
            if self._wanted.get(wish) == key:
                del self._wanted[wish]
            while len(self._found) > _KEPT:
                self._found.popitem(last=False)
        self._done()
