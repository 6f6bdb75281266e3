"""One open job: each change is saved, then checked, then shown."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from kivy.clock import Clock

from mobile.background import Worker
from mobile.jobs.assessment import Assessment, assess
from mobile.jobs.job import PHOTOS, SIGNATURE, Job, split
from mobile.jobs.photos import prepared
from mobile.jobs.store import Photos, Store, photo_names
from mobile.widgets.shell import Shell
from mobile.words import words
from shared_core import InputError, Installation
from shared_core.case.merge import described
from shared_core.case.paths import join, key_at
from shared_core.case.question import Question
from shared_core.case.tables.table import keys
from shared_core.forms.fields import Form

_PATIENCE_S = 0.06
"""A check that takes longer is shown as running, and the screen goes on."""
_UNDO_STEPS = 200
_WIND = "site.wind_pressure_pa"


class Editor:
    """`job` is always what the store holds: a change that cannot be saved is not made."""

    def __init__(self, job: Job, store: Store, shell: Shell, changed: Callable[[], None]) -> None:
        self.job = job
        self.store = store
        self.shell = shell
        self.assessment = Assessment()
        self.settled = Assessment()
        """The last finished check. It marks the forms meanwhile, and never gives the verdict."""
        self.questions: list[Question] = []
        """They take several checks to find, so they follow the verdict. Meanwhile the last ones stay."""
        self.gaps: list[str] = []
        """The paths that the forms mark as open."""
        self._changed = changed
        self._form: tuple[Job, Form] | None = None
        self._earlier: deque[Job] = deque(maxlen=_UNDO_STEPS)
        self._typing: str | None = None
        self._worker, self._asker = Worker(shell.complain), Worker(shell.complain)
        self._ask_soon = Clock.create_trigger(self._ask)

    @property
    def form(self) -> Form:
        """Of the job as it is, with the last finished check."""
        job, form = self._form or (None, None)
        result, language = self.settled.result, words.language
        if form is None or job is not self.job or form.result is not result or form.language != language:
            form = Form(Installation(self.job.found), language, result)
            self._form = self.job, form
        return form

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    @property
    def is_working(self) -> bool:
        return self.assessment.is_pending or self._asker.is_busy or bool(self._ask_soon.is_triggered)

    def check(self) -> None:
        self.close()
        self.assessment = Assessment()
        self._worker.submit(partial(assess, self.job.found), self._checked, _PATIENCE_S)
        if self.assessment.is_pending:
            self._changed()

    def close(self) -> None:
        for work in (self._worker, self._asker, self._ask_soon):
            work.cancel()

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
        """Give one key a value, and say so if that drops others, as a construction does the layers."""
        before, key, (table, name) = self.job, key_at(path), split(path)
        assert key
        is_construction = name == "construction" and value is not None
        data = [join(table, other) for other in described(key.owner)[name]] if is_construction else []
        if not self.apply(before.with_values({**dict.fromkeys(data), path: value})):
            return False
        dropped = [
            other.label
            for other in keys(key.owner).values()
            if other is not key and other.level != "hidden" and other.name != "chimney_rise_m"
            if before.value(join(table, other.name)) is not None
            and self.job.value(join(table, other.name)) is None
        ]
        if dropped:
            new = key.in_words(value, words.language) if is_construction else key.label
            self.announce(words("form.dropped", dropped=dropped, key=new))
        return True

    def type(self, path: str, value: Any) -> bool:
        """Like `enter`, but all keystrokes in one field are one step."""
        if self._typing != path:
            before = self.job
            saved = self.enter(path, value)
            self._typing = path if self.job is not before else None
            return saved
        saved = self._save(self._earlier[-1].with_value(path, value))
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
        if assessment.result and assessment.result.missing:
            self._ask_soon()
        else:
            self.questions, self.gaps = [], []
        self._changed()

    def _ask(self, *_: object) -> None:
        if result := self.assessment.result:
            self._asker.submit(lambda: result.questions, partial(self._asked, result.missing))

    def _asked(self, missing: list[str], questions: list[Question]) -> None:
        """A question about all sections is marked in each, and the wind pressure where it comes from."""
        asked = [question.path for question in questions if "_defaults." not in question.path]
        self.questions = questions
        self.gaps = list(dict.fromkeys([*(path for path in missing if path != _WIND), *asked]))
        self._changed()
