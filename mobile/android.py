"""
Files, sharing and the camera through Android's own dialogs, so the app needs no network and no provider.
"""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from android import activity
from android.permissions import Permission, request_permissions
from jnius import JavaException, autoclass, cast
from kivy.clock import Clock

from mobile.device import Device
from mobile.jobs.exchange import Document
from mobile.widgets.shell import Shell
from mobile.words import words
from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.base.files import write_bytes

_OK = -1
_REQUEST = 4711
_SCOPED_STORAGE_API = 29


class AndroidDevice(Device):
    has_camera = True

    def __init__(self, shell: Shell, folder: Path) -> None:
        super().__init__(shell, folder)
        self._activity = autoclass("org.kivy.android.PythonActivity").mActivity
        self._intent = autoclass("android.content.Intent")
        self._waiting: Callable[[Any], None] | None = None
        activity.bind(on_activity_result=self._answered)

    def pick_file(self, done: Callable[[Path], None]) -> None:
        def copy(content: bytes) -> None:
            write_bytes(self.folder / "import", content)
            done(self.folder / "import")

        self._pick("*/*", copy)

    def pick_photo(self, done: Callable[[bytes], None]) -> None:
        self._pick("image/*", done)

    def take_photo(self, done: Callable[[bytes], None]) -> None:
        def start(*_: object) -> None:
            values = autoclass("android.content.ContentValues")()
            values.put("mime_type", "image/jpeg")
            gallery = autoclass("android.provider.MediaStore$Images$Media").EXTERNAL_CONTENT_URI
            target = self._java(lambda: self._activity.getContentResolver().insert(gallery, values))
            intent = self._intent("android.media.action.IMAGE_CAPTURE")
            intent.putExtra("output", cast("android.os.Parcelable", target))
            self._ask(intent, lambda _: done(self._read(target)))

        if autoclass("android.os.Build$VERSION").SDK_INT >= _SCOPED_STORAGE_API:
            start()
        else:
            request_permissions([Permission.WRITE_EXTERNAL_STORAGE], lambda *_: Clock.schedule_once(start))

    def share(self, document: Document) -> None:
        """The user chooses where it is kept, and may then send it on."""

        def write(answer: Any) -> None:
            target = answer.getData()
            try:
                with os.fdopen(self._open(target, "wt"), "wb") as stream:
                    stream.write(document.content)
            except OSError as error:
                raise refuse("input.unwritable", cause=error.strerror or str(error)) from error
            offer = words("device.share"), partial(self._send, target, document.media_type)
            self.shell.tell(words("device.saved", file=document.name), offer)

        intent = self._openable(self._intent.ACTION_CREATE_DOCUMENT, document.media_type)
        intent.putExtra(self._intent.EXTRA_TITLE, autoclass("java.lang.String")(document.name))
        self.shell.hush()
        self._ask(intent, write)

    def _send(self, target: Any, media_type: str) -> None:
        intent = self._intent(self._intent.ACTION_SEND)
        intent.setType(media_type)
        intent.putExtra(self._intent.EXTRA_STREAM, cast("android.os.Parcelable", target))
        intent.addFlags(self._intent.FLAG_GRANT_READ_URI_PERMISSION)
        self._java(lambda: self._activity.startActivity(self._intent.createChooser(intent, None)))

    def _pick(self, media_type: str, done: Callable[[bytes], None]) -> None:
        self._ask(
            self._openable(self._intent.ACTION_OPEN_DOCUMENT, media_type),
            lambda answer: done(self._read(answer.getData())),
        )

    def _openable(self, action: str, media_type: str) -> Any:
        intent = self._intent(action)
        intent.addCategory(self._intent.CATEGORY_OPENABLE)
        intent.setType(media_type)
        return intent

    def _ask(self, intent: Any, answered: Callable[[Any], None]) -> None:
        self._waiting = answered
        self._java(lambda: self._activity.startActivityForResult(intent, _REQUEST))

    def _answered(self, request: int, status: int, answer: Any) -> None:
        """Called in Android's thread."""
        waiting, self._waiting = self._waiting, None
        if request == _REQUEST and status == _OK and waiting:
            Clock.schedule_once(lambda _: waiting(answer))

    def _open(self, uri: Any, mode: str) -> int:
        return int(
            self._java(lambda: self._activity.getContentResolver().openFileDescriptor(uri, mode).detachFd())
        )

    def _read(self, uri: Any) -> bytes:
        try:
            with os.fdopen(self._open(uri, "r"), "rb") as stream:
                content = stream.read(limits.BUNDLE_BYTES + 1)
        except OSError as error:
            raise refuse("input.unreadable", cause=error.strerror or str(error)) from error
        if len(content) > limits.BUNDLE_BYTES:
            raise refuse("input.too_large", limit=limits.BUNDLE_BYTES / limits.MEGABYTE)
        return content

    @staticmethod
    def _java(call: Callable[[], Any]) -> Any:
        try:
            return call()
        except JavaException as error:
            raise refuse("app.error.task", cause=str(error)[:200]) from error
