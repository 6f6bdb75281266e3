"""One open job. Each action is saved, or raises `InputError` and changes nothing. One thread at a time."""

import hashlib
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple, assert_never

from shared_core.answers.answer import (
    SITE_FILES,
    Answer,
    Subject,
)
from shared_core.answers.reading import as_site_file, overlays_in, whose_file
from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.files import file_stems, name_parts
from shared_core.case.paths import is_within, keys_along
from shared_core.case.tables.root import Case
from shared_core.case.tables.table import keys
from shared_core.case.tables.variant import VARIANTS
from shared_core.case.visits import INSPECTION, MEASURED
from shared_core.engine import variants
from shared_core.forms import entries, kinds
from shared_core.forms.fields import Form
from shared_core.project import actions, marks, site_work
from shared_core.project.actions import Action, Edit, SiteWork
from shared_core.project.editing import Editor, without_those_given_again
from shared_core.project.job import Job, Stale, Store, View
from shared_core.text import Message

_MOST_STEPS = 200


class Step(NamedTuple):
    """The job on the other side of an action."""

    job: Job
    what: Message


class Project:
    """`on_site`, all that is entered is found at a visit, and a wrong entry is kept as it was typed.

    Otherwise it is refused, and each view is checked before it is saved.
    """

    def __init__(self, store: Store, on_site: bool = False) -> None:
        self.store, self.on_site = store, on_site
        self.done: deque[Step] = deque(maxlen=_MOST_STEPS)
        self.undone: list[Step] = []
        self._typing: tuple[str, View] | None = None
        self._first_visit = site_work.new_visit_id()
        self.view = self._view_of(store.load(), None)

    @property
    def job(self) -> Job:
        return self.view.job

    def reload(self) -> View:
        """After the model, or what is stored, has changed. Only the latter ends the undo."""
        view = self._view_of(self.store.load(), self.view)
        if view.job.revision != self.job.revision:
            self.done.clear()
            self.undone = []
        self.view, self._typing = view, None
        return view

    def save(self) -> None:
        """Store the answers as they have followed the model."""
        self.view.job = self.store.save(self.job)

    def apply(self, action: Action, *further: Edit, what: Message | None = None) -> View:
        """All as one step of the undo, which `what` names in place of the first one's field."""
        if action.revision not in (None, self.view.revision):
            raise refuse("project.overtaken")
        before, typing, self._typing = self.view, self._typing, None
        if isinstance(action, actions.Undo | actions.Redo):
            source, target = (self.done, self.undone) if action.do == "undo" else (self.undone, self.done)
            if source:
                self._adopt(source[-1].job)
                target.append(Step(before.job, source.pop().what))
            return self.view
        goes_on = isinstance(action, actions.Type) and typing is not None and typing[0] == action.path
        start = typing[1] if goes_on and typing else before
        job = self._after(start, action)
        for other in further:
            job = self._after(View(job, start), other)
        self._adopt(job)
        if self.view is not before and not goes_on:
            self.done.append(Step(before.job, what or _name_of(action)))
            self.undone = []
        if isinstance(action, actions.Type) and (goes_on or self.view is not before):
            self._typing = action.path, start
        return self.view

    def fault_with(self, view: View, action: Edit) -> InputError | None:
        """Why it would be refused. Any thread may ask, since nothing is changed."""
        try:
            self._view_of(self._after(view, action), view)
        except InputError as error:
            return error
        return None

    def whose(self, step: Step) -> set[Subject]:
        """The installations whose answers this step of the undo would change."""
        now, then = ([replace(a, file=None) for a in job.answers] for job in (self.job, step.job))
        changed = (
            answer for one, other in ((now, then), (then, now)) for answer in one if answer not in other
        )
        return {answer.installation for answer in changed if answer.installation}

    def stop_typing(self) -> None:
        self._typing = None

    def editor(self, position: int = 0) -> Editor:
        """To ask what was planned, removed or entered."""
        return self._editor(self.view, position)

    def _after(self, view: View, action: Edit | SiteWork) -> Job:
        if isinstance(action, actions.Mark):
            joined = (
                None
                if action.installation is None
                else self._editor(view, action.installation).mark(action.elements, action.role)
            )
            return joined or marks.with_mark(view.job, action)
        if isinstance(action, actions.Unmark):
            return marks.without_mark(view.job, action.element)
        if isinstance(action, actions.Detach):
            return _without_file(view, action.name)
        path = getattr(action, "path", "")
        if path and not keys_along(path):
            raise refuse("input.no_such_key", path[: limits.NAME_CHARACTERS])
        if isinstance(action, SiteWork) and not self.on_site:
            raise refuse("project.not_on_site")
        tops = {one.partition(".")[0] for one in getattr(action, "values", [path])}
        is_finding = not (isinstance(action, actions.Sign) or tops in ({INSPECTION}, {VARIANTS}))
        editor = self._editor(view, action.installation, action.do == "begin_visit", is_finding)
        values: Mapping[str, Any] = {}
        match action:
            case actions.Enter() | actions.Type():
                values = entries.meant(editor.entry.laid.plain, path, self._value_of(view, action))
                if values[path] is None and action.do == "enter" and not any(values.values()):
                    return _taken_back(editor, path)
                editor.correct(values)
            case actions.Set() | actions.Start() | actions.AdoptVariant():
                editor.set(values := _values_of(view, action))
            case actions.TakeBack():
                return _taken_back(editor, path)
            case actions.Add():
                editor.add(path)
            case actions.Remove():
                editor.remove(path)
            case actions.Restore():
                editor.restore(path, action.number)
            case actions.Copy():
                editor.copy(path)
            case actions.Move():
                editor.move(path, action.by)
            case actions.Attach():
                return _with_file(view.job, action, editor.entry.subject)
            case actions.BeginVisit():
                pass
            case actions.TakeReadings():
                site_work.take_readings(editor, action.readings)
            case actions.AddPhoto():
                site_work.add_photo(editor, action.name, action.item)
                return replace(editor.job, files={**view.job.files, action.name: action.content})
            case actions.Tick():
                site_work.tick(editor, action.item, action.is_seen)
            case actions.Sign():
                site_work.sign(editor, action)
            case _:
                assert_never(action)
        if self.on_site:
            site_work.require_in_order(editor)
        return without_those_given_again(editor.job, values, editor.entry.subject)

    def _editor(
        self, view: View, position: int | None, is_new: bool = False, is_finding: bool = False
    ) -> Editor:
        if position is None or position >= len(view.entries):
            raise refuse("hosts.nothing_found")
        if not self.on_site:
            return Editor(view, position)
        last = next(reversed(site_work.records(view)), None)
        is_new = is_new or bool(last and is_finding and site_work.is_over(last))
        editor = Editor(
            view, position, site_work.new_visit_id() if is_new else last["id"] if last else self._first_visit
        )
        editor.record = site_work.dated(editor.record, view) if is_new else editor.record
        return editor

    def _value_of(self, view: View, action: actions.Enter | actions.Type) -> Any:
        """As the field reads it that the user saw, which may have been a question's."""
        position = action.installation or 0
        form = Form(view.entries[position].installation, action.language)
        with suppress(InputError):
            for question in view.result(position).all_questions if action.do == "enter" else ():
                if question.path == action.path:
                    return form.asked(question).value_of(action.text)
        return form.field(action.path).value_of(action.text)

    def _adopt(self, job: Job) -> None:
        now = self.job
        job = replace(now, answers=job.answers, lost=job.lost, files={**now.files, **job.files})
        if (list(job.answers), list(job.lost)) == (list(now.answers), list(now.lost)):
            return
        if marks.on_reading(job) != marks.on_reading(now):
            job = replace(job, models=self.store.models_for(job))
        view = self._view_of(job, self.view)
        try:
            view.job = self.store.save(view.job)
        except Stale:
            self.reload()
            raise
        self.view = view

    def _view_of(self, job: Job, earlier: View | None) -> View:
        view = View(job, earlier)
        if len(view.job.lost) < len(job.lost) and SITE_FILES in (answer.path for answer in job.lost):
            view = View(view.job, earlier)
        if not self.on_site:
            view.results  # noqa: B018  # A wrong entry is refused here.
        return view


def _taken_back(editor: Editor, path: str) -> Job:
    """The chimney's whole height goes back with a part of it."""
    case = editor.entry.laid.plain
    if path not in entries.METRES or not entries.is_sum(case):
        return editor.take_back(path)
    whole = {one: editor.planned(one) for one in (entries.RISE, entries.LENGTH)}
    values = whole | entries.meant(case, path, editor.planned(path))
    editor.correct(values)
    editor.answers = [a for a in editor.answers if a.path not in values or a.value != editor.planned(a.path)]
    return editor.job


def _values_of(view: View, action: actions.Values) -> Mapping[str, Any]:
    position = action.installation or 0
    if isinstance(action, actions.Set):
        return action.values
    if isinstance(action, actions.Start):
        case = view.entries[position].installation.plain
        values = kinds.starting_values(action.kind, case) if action.kind in kinds.kinds() else None
    else:
        values = variants.adopted(view.result(position), action.position)
    if values is None:
        raise refuse("forms.kind_unsuited" if action.do == "start" else "forms.variant.impossible")
    return values


def _with_file(job: Job, action: actions.Attach, chosen: Subject) -> Job:
    """Its name holds a checksum, so that no two files share one, and one that comes twice counts once."""
    given = action.name.replace("\\", "/").rpartition("/")[2][: limits.NAME_CHARACTERS] or "_"
    overlays = overlays_in(action.content, given)
    if any(2 * len(one.data.keys() & keys(Case)) < len(one.data) for one in overlays):
        raise InputError(Message("project.unrelated_file"), file=given)
    said = [as_site_file(overlay) for overlay in overlays]
    subject = whose_file(said, Answer(SITE_FILES, given, chosen))
    stem, suffix = name_parts(Path(given))
    checksum = hashlib.sha256(action.content).hexdigest()[:8]
    name = (
        f"{job.site_folder}/{file_stems([stem])[0]}-{checksum}{suffix[:12] if suffix[1:].isalnum() else ''}"
    )
    answers, lost = (
        [a for a in group if (a.path, a.value) != (SITE_FILES, name)] for group in (job.answers, job.lost)
    )
    answers.append(Answer(SITE_FILES, name, subject, origin="measured"))
    return replace(job, answers=answers, lost=lost, files={**job.files, name: action.content})


def _without_file(view: View, name: str) -> Job:
    """What was typed of its readings goes with it."""
    files = [one for one in view.said.site if one.file and PurePosixPath(name).name == Path(one.file).name]
    visits = {answer.visit for one in files for answer in one.answers} - {None}

    def stays(answer: Answer) -> bool:
        is_its_reading = answer.visit in visits and is_within(answer.path, MEASURED)
        return (answer.path, answer.value) != (SITE_FILES, name) and not is_its_reading

    return replace(
        view.job, answers=list(filter(stays, view.job.answers)), lost=list(filter(stays, view.job.lost))
    )


def _name_of(action: Edit | SiteWork) -> Message:
    if isinstance(action, actions.Attach | actions.Detach):
        return Message("project.step.file", file=PurePosixPath(action.name).name)
    if isinstance(action, actions.Start | actions.AdoptVariant):
        return Message(
            f"forms.kind.{action.kind}" if isinstance(action, actions.Start) else "forms.step.variants"
        )
    if isinstance(action, actions.Mark):
        return Message(f"web.label.mark_{action.role}")
    if isinstance(action, actions.Unmark):
        return Message("web.label.unmark")
    return Message(
        "questions.place",
        getattr(action, "path", None) or next(iter(getattr(action, "values", ())), INSPECTION),
    )
