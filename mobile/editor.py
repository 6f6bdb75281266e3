"""One open job on the screen: its project saves each action, then it is checked in the background."""

from collections.abc import Callable
from functools import partial
from typing import Any

from kivy.clock import Clock

from mobile.background import Worker
from mobile.jobs.assessment import Assessment, assess
from mobile.jobs.photos import prepared
from mobile.jobs.store import Store, StoredJob
from mobile.widgets.shell import Shell
from mobile.words import words
from shared_core import InputError, Result
from shared_core.case.merge import described
from shared_core.case.paths import Data, join, key_at, value_at
from shared_core.case.question import Question
from shared_core.case.tables.approval import ItemId
from shared_core.case.tables.section import SIDES
from shared_core.case.tables.table import keys
from shared_core.case.visits import covers
from shared_core.forms import entries, steps
from shared_core.forms.fields import Form
from shared_core.project import actions, editing, site_work
from shared_core.project.firm import FirmFile
from shared_core.project.project import Project
from shared_core.text import say

_PATIENCE_S = 0.06
"""A check that takes longer is shown as running, and the screen goes on."""
_OF_VERDICT: dict[str, steps.State] = {"pass": "done", "fail": "wrong", "incomplete": "open"}
_WIND = "site.wind_pressure_pa"


class Editor:
    def __init__(self, id: int, store: Store, shell: Shell, changed: Callable[[], None]) -> None:
        self.id, self.store, self.shell = id, store, shell
        self.firm = FirmFile(store.path.parent)
        self.project = Project(StoredJob(store, id), on_site=True)
        self.assessment = Assessment()
        self.settled = Assessment()
        """The last finished check. It marks the forms meanwhile, and never gives the verdict."""
        self.questions: list[Question] = []
        """They take several checks to find, so they follow the verdict. Meanwhile the last ones stay."""
        self.further: dict[ItemId, list[Question]] = {}
        """Those that complete the checklist."""
        self.gaps: list[str] = []
        """The paths that the forms mark as open."""
        self._changed = changed
        self._form: Form | None = None
        self._worker, self._asker = Worker(shell.complain), Worker(shell.complain)
        self._ask_soon = Clock.create_trigger(self._ask)
        self._read_visits()

    @property
    def form(self) -> Form:
        """Of the job as it is, with the last finished check."""
        form, found, result = self._form, self.project.view.installations[0], self.settled.result
        if form is None or form.installation is not found or form.result is not result:
            form = self._form = Form(found, words.language, result)
        return form

    @property
    def is_working(self) -> bool:
        return self.assessment.is_pending or self._asker.is_busy or bool(self._ask_soon.is_triggered)

    def check(self) -> None:
        self.close()
        self.assessment = Assessment()
        self._worker.submit(partial(assess, self.project.view), self._checked, _PATIENCE_S)
        if self.assessment.is_pending:
            self._changed()

    def close(self) -> None:
        for work in (self._worker, self._asker, self._ask_soon):
            work.cancel()

    def value(self, path: str) -> Any:
        return value_at(self.form.stated, path)

    def apply(self, action: actions.Action) -> bool:
        """False if it was refused or could not be saved."""
        project, visits, signed = self.project, len(self.visits), self._signatures(holding=True)
        before, step = project.view, next(reversed(project.done), None)
        try:
            project.apply(action)
        except InputError as error:
            self.shell.complain(error, words("error.not_saved"))
            return False
        finally:  # A job that was changed elsewhere has been loaded again.
            if project.view is not before:
                self._read_visits()
                self.check()
        if next(reversed(project.done), None) is not step:
            self.shell.hush()
        if action.do not in ("undo", "begin_visit") and len(self.visits) > visits > 0:
            self.announce(words("record.visit_begun"))
        if action.do != "undo" and not signed.isdisjoint(self._signatures(holding=False)):
            self.announce(words("record.outdated"))
        return True

    def enter(self, path: str, value: Any) -> bool:
        """A construction that is picked again puts its layers back."""
        key, (table, _, name) = key_at(path), path.rpartition(".")
        data = described(key.owner)[name] if key and name == "construction" and value is not None else ()
        values = {**{join(table, n): None for n in data}, **entries.meant(self.form.stated, path, value)}
        return self._give(path, actions.Set(values=values))

    def type(self, path: str, text: str) -> bool:
        step = next(reversed(self.project.done), None)
        is_taken = self._give(path, actions.Type(path=path, text=text, language=words.language))
        is_begun = next(reversed(self.project.done), None) is not step
        if is_begun and entries.moves_the_top(path) and self.today.typed_outlet():
            self.shell.tell(say("forms.outlet_stays", words.language))
        return is_taken

    def states(self, step: str) -> dict[str, steps.State]:
        """Of the steps that this job needs, and of the one that is open."""
        case, settled = self.form.stated, self.settled
        result, faults = settled.result, [fault.path or "" for fault in settled.faults]
        gaps = [question.path for question in self.questions] or self.gaps
        further = [question.path for group in self.further.values() for question in group]
        is_signed = any(self.holds(one, v) for v in self.visits[-1:] for one in v.get("signatures") or ())
        own: dict[str, steps.State] = {
            steps.QUESTIONS: "wrong" if faults else "open" if gaps else "done",
            steps.CHECKLIST: "done" if result and result.complete else "optional",
            steps.RESULT: _OF_VERDICT[settled.verdict],
        }
        if "record" not in map(steps.step_of, faults):
            own["record"] = "done" if is_signed else "optional"
        shown = {*steps.needed(case, [*faults, *gaps]), step}
        return {
            name: own.get(name) or steps.state_of(name, case, faults, gaps, further)
            for name in steps.STEPS
            if name in shown
        }

    def remove(self, path: str, name: str) -> None:
        if self.value(path) is not None and self.apply(actions.Remove(path=path)):
            self.announce(words("form.removed", name=name))

    def add_photo(self, content: bytes, item: ItemId | None = None) -> bool:
        name, small = prepared(content)
        return self.apply(actions.AddPhoto(name=name, content=small, item=item))

    def undo(self) -> None:
        self.shell.screen.leave_field()
        self.apply(actions.Undo())

    def announce(self, text: str) -> None:
        self.shell.tell(text, (words("undo"), self.undo))

    def holds(self, signature: Data, visit: Data) -> bool:
        """While a check runs, the case alone decides."""
        verdict = signature.get("verdict", "") if self.assessment.is_pending else self.assessment.verdict
        return covers(signature, visit, self.project.view.installations[0].plain, verdict)

    def _read_visits(self) -> None:
        view = self.project.view
        self.visits = site_work.records(view)
        is_over = bool(self.visits) and site_work.is_over(self.visits[-1])
        self.today = editing.Editor(view, 0, site_work.new_visit_id()) if is_over else self.project.editor()
        """Of the visit that the next finding belongs to. It tells what was planned, entered and removed."""
        self.is_first_visit = len(self.visits) + is_over <= 1
        self.way_back_label = words("pad.as_planned" if self.is_first_visit else "pad.as_before")

    def _signatures(self, holding: bool) -> set[str]:
        signatures = ((one, visit) for visit in self.visits for one in visit.get("signatures") or ())
        return {repr(one) for one, visit in signatures if self.holds(one, visit) == holding}

    def _give(self, path: str, action: actions.Set | actions.Type) -> bool:
        """Says so if the value drops others, as a construction does the layers."""
        before, key, table = self.form.stated, key_at(path), path.rpartition(".")[0]
        if not self.apply(action):
            return False
        dropped = [
            other.label
            for other in (keys(key.owner).values() if key else ())
            if other is not key and other.level != "hidden" and other.name != "chimney_rise_m"
            if not {key and key.name, other.name}.issubset(SIDES)
            if value_at(before, place := join(table, other.name)) is not None and self.value(place) is None
        ]
        labels = entries.labels_ended_by(before, self.value(path)) if path.endswith(".construction") else {}
        dropped += [other.label for place in labels if self.value(place) is None and (other := key_at(place))]
        if key and dropped and self.value(path) is not None:
            new = key.in_words(self.value(path), words.language) if key.name == "construction" else key.label
            self.announce(words("form.dropped", dropped=dropped, key=new))
        return True

    def _checked(self, assessment: Assessment) -> None:
        self.assessment = self.settled = assessment
        if assessment.result and assessment.result.missing:
            self._ask_soon()
        else:
            self.questions, self.gaps = [], []
            self.further = assessment.result.further_questions if assessment.result else {}
        self._changed()

    def _ask(self, *_: object) -> None:
        if result := self.assessment.result:
            self._asker.submit(lambda: result.questions, partial(self._asked, result))

    def _asked(self, result: Result, questions: list[Question]) -> None:
        """A question about all sections is marked in each, and the wind pressure where it comes from."""
        asked = [question.path for question in questions if "_defaults." not in question.path]
        self.questions, self.further, missing = questions, result.further_questions, result.missing
        self.gaps = list(dict.fromkeys([*(path for path in missing if path != _WIND), *asked]))
        self._changed()
