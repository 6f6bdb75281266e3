"""Work that must not hold up the screen."""

import logging
import threading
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


def _settle(task: Future[T], work: Callable[[], T]) -> None:
    try:
        task.set_result(work())
    except InputError as error:
        task.set_exception(error)
    except Exception as error:
        logging.getLogger(__name__).exception("A task failed")
        task.set_exception(refuse("app.error.task", cause=repr(error)))
