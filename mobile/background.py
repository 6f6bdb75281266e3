"""Work that must not hold up the screen."""

import logging
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from kivy.clock import Clock

from shared_core import InputError
from shared_core.base.errors import refuse

T = TypeVar("T")


class Worker:
    """Does one task at a time in a thread. A new task takes the place of those before it."""

    def __init__(self, failed: Callable[[InputError], None]) -> None:
        self._failed = failed
        self._turn = threading.Lock()
        self._latest: Future[Any] | None = None

    @property
    def is_busy(self) -> bool:
        return self._latest is not None

    def cancel(self) -> None:
        """Whatever is running goes on, but its outcome is dropped."""
        self._latest = None

    def submit(self, work: Callable[[], T], done: Callable[[T], object], patience_s: float = 0) -> None:
        """
        `done` is called in the screen's thread: before this returns, if `work` ends within the patience.
        """
        task: Future[T] = Future()
        self._latest = task

        def deliver(*_: object) -> None:
            if self._latest is task and task.done():
                self._latest = None
                self._ended()
                error = task.exception()
                if isinstance(error, InputError):
                    self._failed(error)
                else:
                    done(task.result())

        def run() -> None:
            with self._turn:
                if self._latest is task:
                    _settle(task, work)
                    Clock.schedule_once(deliver)

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        if patience_s:
            thread.join(patience_s)
            deliver()

    def _ended(self) -> None:
        """A task's outcome is about to be delivered."""


class Queue(Worker):
    """Does every task, in the order given: for work whose outcome must not be lost."""

    def __init__(self, failed: Callable[[InputError], None]) -> None:
        super().__init__(failed)
        self._waiting: deque[tuple[Callable[[], Any], Callable[[Any], object]]] = deque()
        self._go_on = Clock.create_trigger(self._start_next)

    @property
    def is_busy(self) -> bool:
        return super().is_busy or bool(self._waiting)

    def submit(self, work: Callable[[], T], done: Callable[[T], object], patience_s: float = 0) -> None:
        self._waiting.append((work, done))
        self._start_next()

    def _ended(self) -> None:
        self._go_on()

    def _start_next(self, *_: object) -> None:
        if self._waiting and not super().is_busy:
            super().submit(*self._waiting.popleft())


def _settle(task: Future[T], work: Callable[[], T]) -> None:
    try:
        task.set_result(work())
    except InputError as error:
        task.set_exception(error)
    except Exception as error:
        logging.getLogger(__name__).exception("A task failed")
        task.set_exception(refuse("app.error.task", cause=repr(error)))
