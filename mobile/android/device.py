"""Opening, saving and sending files on Android."""

import shutil
import tempfile
from collections import deque
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, BinaryIO

from jnius import autoclass, cast

from mobile.android.camera import Camera
from mobile.android.insets import keep_clear
from mobile.android.system import System, explaining
from mobile.background import Queue
from mobile.device import Device
from mobile.jobs.backup import MOST_BYTES
from mobile.jobs.exchange import Document
from mobile.widgets.shell import Shell
from mobile.words import words
from shared_core.base import limits
from shared_core.base.errors import refuse

_NAME_BYTES = 200


class AndroidDevice(Device):
    has_camera = True

    def __init__(self, shell: Shell, folder: Path) -> None:
        super().__init__(shell, folder)
        self.copier = Queue(shell.complain)
        """A file may be large, or come from a slow provider."""
        self._system = System()
        self._camera = Camera(self._system, folder)
        self._unsaved: deque[Document] = deque()
        self._imports = folder / "imports"
        shutil.rmtree(self._imports, ignore_errors=True)
        keep_clear(self._system)

    def pick_file(self, done: Callable[[Path], None]) -> None:
        def copy(uri: Any) -> None:
            name = _file_name(self._system.name_of(uri))
            self.copier.submit(partial(self._copy, self._system.open(uri, "rb"), name), done)

        self._pick("*/*", copy)

    def pick_photo(self, done: Callable[[bytes], object]) -> None:
        self._pick("image/*", lambda uri: done(self._system.read(uri)))

    def take_photo(self, done: Callable[[bytes], bool], job: int | None = None) -> None:
        self._camera.take(done, job)

    def recover_photo(self, done: Callable[[int, bytes], bool]) -> None:
        self._camera.recover(done)

    def share(self, document: Document) -> None:
        """The user chooses where it is kept, and may then send it on. Several files take turns."""
        self._unsaved.append(document)
        if len(self._unsaved) == 1:
            self._ask_for_place()

    def _ask_for_place(self) -> None:
        document, system = self._unsaved[0], self._system
        intent = self._openable(system.intent.ACTION_CREATE_DOCUMENT, document.media_type)
        intent.putExtra(system.intent.EXTRA_TITLE, autoclass("java.lang.String")(document.name))
        try:
            system.ask(intent, self._save)
        except Exception:
            self._unsaved.clear()
            raise

    def _save(self, went_through: bool, target: Any) -> None:
        def saved(_: None) -> None:
            offer = words("device.share"), partial(self._send, target, document.media_type)
            self.shell.tell(words("device.saved", file=self._system.name_of(target) or document.name), offer)

        document = self._unsaved.popleft()
        if self._unsaved:
            self._ask_for_place()
        if went_through and target:
            self.copier.submit(partial(_write, document, self._system.open(target, "wb")), saved)
        else:
            document.discard()

    def _send(self, target: Any, media_type: str) -> None:
        kind = self._system.intent
        intent = kind(kind.ACTION_SEND)
        intent.setType(media_type)
        intent.putExtra(kind.EXTRA_STREAM, cast("android.os.Parcelable", target))
        intent.addFlags(kind.FLAG_GRANT_READ_URI_PERMISSION)
        with explaining():
            self._system.activity.startActivity(kind.createChooser(intent, None))

    def _pick(self, media_type: str, done: Callable[[Any], object]) -> None:
        def answered(went_through: bool, uri: Any) -> None:
            if went_through and uri:
                done(uri)

        if not self._system.is_asking:
            self._system.ask(self._openable(self._system.intent.ACTION_OPEN_DOCUMENT, media_type), answered)

    def _openable(self, action: str, media_type: str) -> Any:
        intent = self._system.intent(action)
        intent.addCategory(self._system.intent.CATEGORY_OPENABLE)
        intent.setType(media_type)
        return intent

    def _copy(self, source: BinaryIO, name: str) -> Path:
        """Under its own name, which tells its kind and names a job that has none."""
        try:
            self._imports.mkdir(parents=True, exist_ok=True)
            target = Path(tempfile.mkdtemp(dir=self._imports)) / name
            with source, target.open("wb") as stream:
                while block := source.read(limits.MEGABYTE):
                    stream.write(block)
                    if stream.tell() > MOST_BYTES:
                        raise refuse("input.too_large", limit=MOST_BYTES / limits.MEGABYTE)
        except OSError as error:
            raise refuse("input.unreadable", cause=error.strerror or str(error)) from error
        return target


def _write(document: Document, stream: BinaryIO) -> None:
    try:
        with stream:
            document.write_to(stream)
    except OSError as error:
        raise refuse("input.unwritable", cause=error.strerror or str(error)) from error
    finally:
        document.discard()


def _file_name(shown: str | None) -> str:
    """A provider may give any text. A long name keeps its end, which tells its kind."""
    name = PurePosixPath((shown or "").replace("\0", "")).name
    name = name.encode(errors="replace")[-_NAME_BYTES:].decode(errors="ignore")
    return name if name.strip(". ") else "import"
