"""What all tabs share: the model's files, the one thread that acts on them, and the watch on them."""

import itertools
import json
import secrets
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from threading import Event, Thread
from typing import TypeVar

from bim_plugin.stores.model_files import ModelFiles, Stamps
from bim_plugin.web.lanes import Lane, Later
from bim_plugin.web.notices import Notice
from bim_plugin.web.scenery import Scenery
from shared_core import InputError
from shared_core.base.errors import IN_USE
from shared_core.text import Message

T = TypeVar("T")
WATCH_S = 0.3
_UNFINISHED = (
    "model.file.cut_off",
    "input.empty",
    "input.not_found",
    "input.damaged",
    "project.still_changing",
)
"""How a file looks while it is being exported."""
_PASSING = (IN_USE, "input.unreadable")
"""These may end with no change to the file, so it is tried again."""
_AGAIN_AFTER, _MOST_NEWS = 5, 10


class Workspace:
    def __init__(
        self,
        models: Sequence[Path],
        overlays: Sequence[Path] = (),
        complain: Callable[[InputError], object] = id,
    ) -> None:
        self.files, self._complain = ModelFiles(models, overlays), complain
        self.id = secrets.token_hex(4)
        self.listeners: set[Callable[[], None]] = set()
        """Each is called, on any thread, when something may have changed."""
        self.progress: tuple[Message, float | None] | None = None
        self.trouble: Notice | None = None
        """Why the files on disk are not those on screen."""
        self.news: list[Notice] = []
        """What each export has changed, the latest first, until it is closed."""
        self.scenery: Scenery | None = None
        self.export = 0
        """Counts the buildings that were read."""
        self.downloads: list[Path] = []
        """The only files that can be downloaded."""
        self.published: dict[str, bytes] = {}
        self.drawings, self.advice = Later(self.notify, 0.03), Later(self.notify, 0.2)
        self._lane, self._stopped, self._numbers = Lane(), Event(), itertools.count()
        self._tried: Stamps | None = None
        self._may_pass = False

    def start(self) -> None:
        self.run(self.follow)
        Thread(target=self._watch, daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()
        for lane in (self._lane, self.drawings, self.advice):
            lane.close()

    def notify(self) -> None:
        for listener in list(self.listeners):
            listener()

    def run(self, work: Callable[[], T], when_idle: bool = False) -> "Future[T]":
        """Whatever touches the model or the answers goes through here, one thing at a time."""

        def then_notify() -> T:
            try:
                return work()
            finally:
                self.notify()

        return self._lane.submit(then_notify, when_idle)

    @contextmanager
    def working(self, what: Message) -> Iterator[Callable[[Message, float], None]]:
        def tell(stage: Message, done: float | None) -> None:
            self.progress = stage, done or None
            self.notify()

        tell(what, None)
        try:
            yield tell
        finally:
            self.progress = None

    def publish(self, data: object) -> str:
        """The name under which the page can fetch what is too large for every view."""
        name = str(next(self._numbers))
        self.published[name] = json.dumps(data).encode()
        return name

    def offer(self, path: Path) -> int:
        if path not in self.downloads:
            self.downloads.append(path)
        return self.downloads.index(path)

    def changed(self) -> None:
        """After an action. New answers may suit an export that the old ones did not."""
        self._tried = None

    def follow(self) -> None:
        """Read what has changed on disk. If that fails, what is on screen stays."""
        files = self.files
        if not files.is_current and not self._refresh():
            return
        assert files.state
        self.trouble, building = None, files.state.building
        if self.scenery is None or self.scenery.building is not building:
            for name in self.scenery.close() if self.scenery else ():
                del self.published[name]
            self.export += 1
            self.scenery = Scenery(building, self.publish, lambda work: self.run(work, when_idle=True))

    def _refresh(self) -> bool:
        files = self.files
        self._tried, was_held, self._may_pass = files.stamps(), self._may_pass, False
        try:
            with self.working(Message("web.stage.reading")) as tell:
                changes = files.refresh(tell)
        except InputError as error:
            is_unfinished = error.problems[0].key in _UNFINISHED and Path(error.file or "") in files.models
            self._may_pass = error.problems[0].key in _PASSING
            if files.state is None:
                if not (was_held and self._may_pass):
                    self._complain(error)
                self.trouble = Notice("error", Message("web.notice.unreadable"), error)
            elif error.is_in_use:
                self.trouble = Notice("wait", Message("web.notice.waiting"), error)
            elif is_unfinished:
                self.trouble = Notice("wait", Message("web.notice.waiting"))
            else:
                self.trouble = Notice("error", Message("web.notice.kept"), error)
            return False
        if changes:
            unread = (one for one in self.news if one.lines != [Message("project.changed.nothing")])
            title = Message("web.notice.changed", time=time.strftime("%H:%M"))
            self.news = [Notice("info", title, changes), *unread][:_MOST_NEWS]
        return True

    def _watch(self) -> None:
        """A file is read once it has stood still from one look to the next."""
        before = None
        for look in itertools.count():
            if self._stopped.wait(WATCH_S):
                return
            if look % _AGAIN_AFTER == 0 and self._may_pass:
                self._tried = None
            stamps = self.files.stamps()
            if stamps == before and stamps != self._tried and (self.trouble or not self.files.is_current):
                self.run(partial(self._follow_once, stamps)).exception()
            before = stamps

    def _follow_once(self, stamps: Stamps) -> None:
        if stamps != self._tried:
            self.follow()
