"""One open job: each change is saved, then checked, then shown."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from mobile.background import Worker
from mobile.jobs.assessment import Assessment, assess
from mobile.jobs.job import PHOTOS, SIGNATURE, Job, split
from mobile.jobs.outlet import with_outlet_moved
from mobile.jobs.photos import prepared
from mobile.jobs.store import Photos, Store, photo_names
from mobile.widgets.shell import Shell
from mobile.words import words
from shared_core import InputError
from shared_core.case.merge import displaced
from shared_core.case.paths import join, key_at

_PATIENCE_S = 0.06
"""A check that takes longer is shown as running, and the screen goes on."""
_UNDO_STEPS = 200


class Editor:
    """`job` is always what the store holds: a change that cannot be saved is not made."""

    def __init__(self, job: Job, store: Store, shell: Shell, changed: Callable[[], None]) -> None:
        self.job = job
        self.store = store
        self.shell = shell
        self.assessment = Assessment()
        self.settled = Assessment()
        """The last finished check. It marks the forms meanwhile, and never gives the verdict."""
        self._changed = changed
        self._earlier: deque[Job] = deque(maxlen=_UNDO_STEPS)
        self._typing: str | None = None
        self._worker = Worker(shell.complain)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def check(self) -> None:
        self.assessment = Assessment()
        self._worker.submit(partial(assess, self.job.found), self._checked, _PATIENCE_S)
        if self.assessment.is_pending:
            self._changed()

    def close(self) -> None:
        self._worker.cancel()

    def apply(self, job: Job, new_photos: Photos | None = None) -> bool:
        """One step that can be undone. False if it could not be saved."""
        before, self._typing = self.job, None
        if job == before:
            return True
        if not self._save(job, new_photos):
            return False
        self._earlier.append(before)
        self.shell.hush()
        if before.value(SIGNATURE) and not job.value(SIGNATURE):
            self.announce(words("record.signature_removed"))
        self.check()
        return True

    def enter(self, path: str, value: Any) -> bool:
        """Give one key a value, and say so if that drops another."""
        before = self.job
        if not self.apply(with_outlet_moved(before, path).with_value(path, value)):
            return False
        key = key_at(path)
        assert key
        rivals = (join(split(path)[0], name) for name in sorted(displaced(key.owner, [key.name])))
        dropped = [
            rival_key.label
            for rival in rivals
            if before.value(rival) is not None and self.job.value(rival) is None
            if (rival_key := key_at(rival)) and rival_key.name != "chimney_rise_m"
        ]
        if dropped:
            self.announce(words("form.dropped", dropped=dropped, key=key.label))
        return True

    def type(self, path: str, value: Any) -> bool:
        """Like `enter`, but all keystrokes in one field are one step."""
        if self._typing != path:
            before = self.job
            saved = self.enter(path, value)
            self._typing = path if self.job is not before else None
            return saved
        saved = self._save(with_outlet_moved(self._earlier[-1], path).with_value(path, value))
        if saved:
            self.check()
        return saved

    def add_photo(self, content: bytes) -> bool:
        """False if it could not be saved. A photo that the job has already is not added again."""
        name, small = prepared(content)
        if name in photo_names(self.job):
            return True
        return self.apply(self.job.with_entry(PHOTOS, {"file": name}), {name: small})

    def stop_typing(self) -> None:
        self._typing = None

    def undo(self) -> None:
        self._typing = None
        self.shell.hush()
        if self._earlier and self._save(self._earlier[-1]):
            self._earlier.pop()
            self.check()

    def announce(self, text: str) -> None:
        self.shell.tell(text, (words("undo"), self.undo))

    def _save(self, job: Job, new_photos: Photos | None = None) -> bool:
        try:
            self.store.save(job, new_photos)
        except InputError as error:
            self.shell.complain(error, words("error.not_saved"))
            self._changed()
            return False
        self.job = job
        return True

    def _checked(self, assessment: Assessment) -> None:
        self.assessment = self.settled = assessment
        self._changed()
