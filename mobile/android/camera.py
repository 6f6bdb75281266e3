"""A photo from the camera app, which writes it into a gallery entry that is made beforehand.

Android may end the app while the camera is open, and python-for-android drops an answer that arrives before
Python is up again. So the entry and its job are noted on disk until the photo is saved.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from android.permissions import Permission, request_permissions
from jnius import JavaException, autoclass, cast
from kivy.clock import Clock

from mobile.android.system import System, explaining
from shared_core import InputError
from shared_core.base.errors import refuse
from shared_core.base.files import write_bytes

_SCOPED_STORAGE_API = 29


class Camera:
    def __init__(self, system: System, folder: Path) -> None:
        self._system, self._note = system, folder / "awaited-photo.json"

    def take(self, done: Callable[[bytes], bool], job: int | None) -> None:
        def answered(_names: list[str], granted: list[bool]) -> None:
            # An interrupted request comes back with empty lists.
            Clock.schedule_once(lambda _: self._start(done, job, any(granted)))

        if self._system.api >= _SCOPED_STORAGE_API:
            self._start(done, job)
        else:
            request_permissions([Permission.WRITE_EXTERNAL_STORAGE], answered)

    def recover(self, done: Callable[[int, bytes], bool]) -> None:
        try:
            note = json.loads(self._note.read_bytes())
            job, entry = note["job"], autoclass("android.net.Uri").parse(note["entry"])
        except (OSError, ValueError, LookupError, TypeError):
            return
        self._finish(entry, partial(done, job), went_through=None)

    def _start(self, done: Callable[[bytes], bool], job: int | None, is_allowed: bool = True) -> None:
        if not is_allowed:
            raise refuse("app.error.no_permission")
        if self._system.is_asking:
            return
        values = autoclass("android.content.ContentValues")()
        values.put("mime_type", "image/jpeg")
        gallery = autoclass("android.provider.MediaStore$Images$Media").EXTERNAL_CONTENT_URI
        with explaining():
            entry = self._system.activity.getContentResolver().insert(gallery, values)
        if entry is None:
            raise refuse("app.error.no_gallery")
        intent = self._system.intent("android.media.action.IMAGE_CAPTURE")
        intent.putExtra("output", cast("android.os.Parcelable", entry))
        try:
            write_bytes(self._note, json.dumps({"job": job, "entry": entry.toString()}).encode())
            self._system.ask(intent, lambda went_through, _: self._finish(entry, done, went_through))
        except InputError:
            self._drop(entry)
            raise

    def _finish(self, entry: Any, done: Callable[[bytes], bool], went_through: bool | None) -> None:
        """Where the camera's answer was lost, an entry that holds something counts as a photo."""
        content = b""
        if went_through is not False:
            with suppress(InputError):  # An entry that was never written has no file.
                content = self._system.read(entry)
        if not content:
            self._drop(entry)
            if went_through:
                raise refuse("firm.no_picture")
            return
        try:
            is_settled = done(content)
        except InputError:
            self._note.unlink(missing_ok=True)
            raise
        if is_settled:
            self._note.unlink(missing_ok=True)

    def _drop(self, entry: Any) -> None:
        with suppress(JavaException):
            self._system.activity.getContentResolver().delete(entry, None, None)
        self._note.unlink(missing_ok=True)
