"""What the app asks of Android: other apps' dialogs, and the content behind a URI."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any, BinaryIO, Literal

from android import activity
from jnius import JavaException, autoclass
from kivy.clock import Clock

from shared_core.base import limits
from shared_core.base.errors import refuse

_OK = -1
_FIRST_REQUEST = 4711
_DISPLAY_NAME = "_display_name"


class System:
    def __init__(self) -> None:
        self.activity = autoclass("org.kivy.android.PythonActivity").mActivity
        self.intent = autoclass("android.content.Intent")
        self.api: int = autoclass("android.os.Build$VERSION").SDK_INT
        self._requests = count(_FIRST_REQUEST)
        self._waiting: dict[int, Callable[[bool, Any], None]] = {}
        activity.bind(on_activity_result=self._answered)

    @property
    def is_asking(self) -> bool:
        return bool(self._waiting)

    def ask(self, intent: Any, answered: Callable[[bool, Any], None]) -> None:
        """`answered` is told, in the screen's thread, whether the user went through, and the URI, if any."""
        request = next(self._requests)
        self._waiting[request] = answered
        try:
            self.activity.startActivityForResult(intent, request)
        except JavaException as error:
            del self._waiting[request]
            raise refuse("app.error.task", cause=str(error)[:200]) from error

    def name_of(self, uri: Any) -> str | None:
        """As the user saw it in the dialog. A provider need not give one."""
        try:
            cursor = self.activity.getContentResolver().query(uri, [_DISPLAY_NAME], None, None, None)
            if cursor is None:
                return None
            try:
                column = cursor.getColumnIndex(_DISPLAY_NAME)
                return cursor.getString(column) if column >= 0 and cursor.moveToFirst() else None
            finally:
                cursor.close()
        except JavaException:
            return None

    def open(self, uri: Any, mode: Literal["rb", "wb"]) -> BinaryIO:
        """A plain file, which a thread that Java does not know may use."""
        with explaining():
            file = self.activity.getContentResolver().openFileDescriptor(uri, "r" if mode == "rb" else "wt")
            if file is None:
                raise refuse("input.not_found")
            return os.fdopen(file.detachFd(), mode)

    def read(self, uri: Any) -> bytes:
        try:
            with self.open(uri, "rb") as stream:
                content = stream.read(limits.BUNDLE_BYTES + 1)
        except OSError as error:
            raise refuse("input.unreadable", cause=error.strerror or str(error)) from error
        if len(content) > limits.BUNDLE_BYTES:
            raise refuse("input.too_large", limit=limits.BUNDLE_BYTES / limits.MEGABYTE)
        return content

    def _answered(self, request: int, status: int, answer: Any) -> None:
        """Called in Android's thread. The answer to a dialog of an ended process is not waited for."""
        if request in self._waiting:
            uri = answer.getData() if answer else None
            Clock.schedule_once(lambda _: self._waiting.pop(request)(status == _OK, uri))


@contextmanager
def explaining() -> Iterator[None]:
    try:
        yield
    except JavaException as error:
        raise refuse("app.error.task", cause=str(error)[:200]) from error
