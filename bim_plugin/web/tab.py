"""One browser tab: where the user is, and what each of their actions does."""

import secrets
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import assert_never

from pydantic import ValidationError

from bim_plugin.exports import Made
from bim_plugin.installations import Checked
from bim_plugin.stores.model_files import State
from bim_plugin.web import actions, firm, inputs
from bim_plugin.web.editing import Editing
from bim_plugin.web.notices import Notice
from bim_plugin.web.planning import Planning
from bim_plugin.web.refusals import Refusal
from bim_plugin.web.workspace import Workspace
from shared_core import InputError
from shared_core.answers.answer import Subject
from shared_core.answers.element_match import match_installation
from shared_core.base import limits
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import is_model, read_bytes
from shared_core.case.paths import key_at, value_at
from shared_core.case.tables.variant import VARIANTS
from shared_core.forms import entries, findings, outline, steps
from shared_core.forms.fields import Form
from shared_core.forms.rows import Option
from shared_core.project.actions import (
    Add,
    AdoptVariant,
    Attach,
    Detach,
    Enter,
    Mark,
    Redo,
    Remove,
    Set,
    Start,
    TakeBack,
    Undo,
    Unmark,
)
from shared_core.text import Language, Message


class Tab:
    def __init__(self, workspace: Workspace, language: Language) -> None:
        self.id = secrets.token_hex(8)
        self.workspace, self.files = workspace, workspace.files
        self.language: Language = language
        self.pages = 0
        """How many show it at present."""
        self.pane: actions.Pane = "questions"
        self.shows_drawings = self.shows_temperature = False
        self.step, self.search = "appliance", ""
        self.opened = {"site", "room", "appliance.nominal"}
        self.variants: list[Option] = []
        """Those that are offered on screen."""
        self.sought: tuple[int, str] = 0, ""
        """How often the user was led to a field, and the last one's path."""
        self.editing = Editing(self.files)
        self.refusals = self.editing.refusals
        self.notices: list[Notice] = []
        """The replies to its last action."""
        self.made: dict[str, Made] = {}
        """By kind, the last that it has exported."""
        self.fresh: tuple[int, str] = 0, ""
        """How often it has exported, and the last kind."""
        self.cures: list[findings.Cure] = []
        """Those on screen."""
        self.planning = Planning(workspace)
        self._chosen: Subject | None = None
        self._position = 0
        """Where that was last found."""

    def position(self, state: State) -> int | None:
        """Of the chosen installation, which keeps its place on screen while others come and go."""
        subjects = [entry.subject for entry in state.view.entries]
        if not subjects:
            return None
        self._chosen = self._chosen or subjects[0]
        if (found := match_installation(self._chosen, subjects)) is not None:
            self._position = found
        return min(self._position, len(subjects) - 1)

    def current(self, state: State) -> Checked | None:
        position = self.position(state)
        return None if position is None else state.checked[position]

    def refused(self, state: State) -> dict[str, Refusal]:
        """Those of the pane on screen."""
        return self.refusals.of(state.view, None if self.pane == "design" else self.position(state))

    def has_refusals(self, state: State) -> bool:
        return any(self.refusals.of(state.view, position) for position in range(len(state.checked)))

    def act(self, sent: object) -> "Future[bool] | None":
        """The future, where the action is work for the workspace's thread, says whether it succeeded."""
        try:
            action = actions.ACTIONS.validate_python(sent)
        except ValidationError:
            return None
        if isinstance(action, actions.Show):
            self._show(action)
        elif isinstance(action, actions.NotUploaded):
            problem = Message(f"web.upload.{action.why}", limit=limits.BUNDLE_BYTES / limits.MEGABYTE)
            error = InputError(problem, file=action.name[: limits.NAME_CHARACTERS])
            self.notices = [*self.notices * action.is_further, Notice.refusing(error)]
        else:
            return self._attempt(lambda state: self._do(action, state))
        self.workspace.notify()
        return None

    def drop(
        self, name: str, upload: Path, is_the_firms: bool = False, is_further: bool = False
    ) -> "Future[bool]":
        """The notices of earlier files stay for one that `is_further`."""
        name = name.replace("\\", "/").rpartition("/")[2][: limits.NAME_CHARACTERS]

        def work(state: State) -> None:
            try:
                if is_model(upload):
                    raise refuse("web.no_models")
                content = read_bytes(upload, limits.BUNDLE_BYTES)
                if is_the_firms or name.lower().endswith(".csv"):
                    self._say(firm.take_file(name, content))
                    return
                with self.workspace.working(Message("model.stage.open", file=name)):
                    self.editing.apply(Attach(installation=self.position(state), name=name, content=content))
            except InputError as error:
                raise InputError(*error.problems, file=name or None) from None
            self._say(Message("web.notice.dropped", file=name))

        return self._attempt(work, is_further)

    def _attempt(self, work: Callable[[State], None], keeps_notices: bool = False) -> "Future[bool]":
        def attempt() -> bool:
            self.notices = self.notices * keeps_notices
            try:
                if self.files.state is None:
                    raise refuse("hosts.no_model")
                with as_input_error():
                    work(before := self.files.state)
                    if (after := self.files.state) is not before:
                        self.editing.try_again(self.position(after), self.language)
            except InputError as error:
                self.notices = [*self.notices, Notice.refusing(error)]
                return False
            finally:
                self.workspace.changed()
            return True

        return self.workspace.run(attempt)

    def _say(self, title: Message, lines: Sequence[Message] = ()) -> None:
        self.notices = [*self.notices, Notice("info", title, lines)]

    def _show(self, action: actions.Show) -> None:
        self.language = action.language or self.language
        self.pane = action.pane or self.pane
        self.search = self.search if action.search is None else action.search
        if action.step in inputs.STEPS:
            self.step, self.search = action.step, ""
            self.shows_drawings = self.shows_drawings or self.step == "flue"
        if action.drawings is not None or action.pane == "design":
            self.shows_drawings = bool(action.drawings)
        if action.temperature is not None:
            self.shows_temperature = action.temperature
        if action.map is not None:
            self.planning.shows_map = action.map
        if action.position is not None and (state := self.files.state):
            for entry in state.view.entries[action.position :][:1]:
                self._chosen = entry.subject
        if action.fold is not None:
            self.opened = self.opened ^ {action.fold}
        if action.field and key_at(action.field):
            self._go_to(action.field)
        if action.details and self.workspace.scenery:
            self.workspace.scenery.want_details()
        if action.dismiss:
            self.workspace.news = [one for one in self.workspace.news if one.id != action.dismiss]
            self.notices = [one for one in self.notices if one.id != action.dismiss]
        if action.discard and (state := self.files.state):
            is_planned = self.pane == "design" and action.discard in self.refusals.of(state.view, None)
            self.refusals.drop(state.view, None if is_planned else self.position(state), action.discard)

    def _go_to(self, path: str) -> None:
        step, entry = steps.step_of(path), self.files.state and self.current(self.files.state)
        self.pane, self.step = "inputs", step if step in inputs.STEPS else self.step
        page = inputs.page_rows(self.step, Form.of(entry.result, self.language)) if entry else []
        if all(row.path != path for row in page):
            self.opened = self.opened | outline.way_to(path)
        self.sought = self.sought[0] + 1, path

    def _do(self, action: actions.Work, state: State) -> None:
        match action:
            case Enter():
                self._enter(action, state)
            case Add():
                after = self.editing.apply(self.editing.admitted(action, state)).entries[
                    action.installation or 0
                ]
                last = len(value_at(after.installation.data, action.path)) - 1
                self.opened = self.opened | {f"{action.path}.{last}"}
            case Remove() | TakeBack() | Detach() | Unmark():
                self.editing.apply(self.editing.admitted(action, state))
            case Undo() | Redo():
                self._step(action, state)
            case Mark():
                kind, role = ("IfcWall", "wall") if action.role == "wall" else ("IfcElement", "flue")
                found = (state.building.elements(guid) for guid in action.elements)
                if not all(any(element.is_a(kind) for element in group) for group in found):
                    raise refuse(f"hosts.select_{role}")
                with self.workspace.working(Message("model.stage.find")):
                    self.editing.apply(self.editing.admitted(action, state))
                self._choose(action.elements)
            case actions.Cure():
                cure = next((cure for cure in self.cures if id(cure) == action.cure), None)
                if cure is None or action.revision != state.view.revision:
                    raise refuse("project.overtaken")
                self.editing.apply(
                    Set(installation=action.installation, values=dict(cure.values)), what=cure.text
                )
            case Start() | AdoptVariant():
                self.editing.apply(action)
                if action.do != "start":
                    self._say(Message("forms.variant.adopted"))
            case actions.Choose():
                self._choose_option(action, state)
            case actions.Shelve() | actions.DescribeFirm() | actions.ExportShelves():
                self._for_the_firm(action, state)
            case actions.Export():
                self.workspace.follow()
                if self.workspace.trouble:
                    raise refuse("web.not_current")
                if self.has_refusals(state):
                    raise refuse("web.has_refusals")
                what = Message("web.stage.writing", what=Message(f"web.output.{action.kind}"))
                with self.workspace.working(what) as tell:
                    self._keep(action.kind, self.files.export(action.kind, self.language, tell))
            case actions.DrawMap():
                self.planning.draw(state, action.level, self.language)
            case actions.Search():
                self.planning.search(state, self.language)
            case actions.Place():
                self.planning.place(state, action.at, self.language)
            case actions.Plan():
                work = partial(self.planning.answer, state, action.path, action.text, self.language)
                self.editing.at_field(None, action.path, action.text, work)
            case actions.Adopt():
                self._adopt(action, state)
            case _:
                assert_never(action)

    def _enter(self, action: Enter, state: State) -> None:
        position, path = action.installation or 0, action.path
        if not self.editing.enter(action.model_copy(update={"language": self.language}), state):
            return
        editor = self.files.project.editor(position)
        source = editor.entry.installation.source_of(path)
        if entries.moves_the_top(path) and editor.typed_outlet():
            self._say(Message("forms.outlet_stays"))
        elif not action.text.strip() and source.origin == "overlay" and source.file and not editor.has(path):
            self._say(Message("web.notice.given", path, file=Path(source.file).name))

    def _step(self, action: Undo | Redo, state: State) -> None:
        """A refused entry is undone first. A step for another installation is shown before it is taken."""
        project, admitted = self.files.project, self.editing.admitted(action, state)
        if action.do == "undo" and (refused := list(self.refused(state))):
            self._show(actions.Show(do="show", discard=refused[-1]))
            return
        subjects = [entry.subject for entry in state.view.entries]
        for step in list(project.done if action.do == "undo" else project.undone)[-1:]:
            theirs = {match_installation(subject, subjects) for subject in project.whose(step)} - {None}
            if theirs and self.position(state) not in theirs:
                self._chosen = subjects[min(position or 0 for position in theirs)]
                self._say(
                    Message(f"web.notice.{action.do}_elsewhere", name=self._chosen.name, what=step.what)
                )
                return
        self.editing.apply(admitted)

    def _adopt(self, action: actions.Adopt, state: State) -> None:
        if self.planning.is_saved:  # By a second click.
            self._say(Message("web.notice.saved", file=self.files.designed.name))
            return
        if self.refusals.of(state.view, None):
            raise refuse("web.has_refusals")
        try:
            elements, made = self.planning.adopt(state, action.at, self.language)
        finally:
            self.workspace.follow()
        self._choose(elements)
        self._say(Message("web.notice.saved", file=made.files[0].name), made.notes)

    def _choose_option(self, action: actions.Choose, state: State) -> None:
        """An option's values are made for the job as it is now, but a variant's for what was on screen."""
        entry, is_variant = self.current(state), action.row == VARIANTS
        rows = inputs.page_rows(self.step, Form.of(entry.result, self.language)) if entry else []
        offered = (
            self.variants
            if is_variant
            else [o for row in rows if row.path == action.row for o in row.options]
        )
        option = next((option for option in offered if option.text == action.option), None)
        if option is None or action.installation != self.position(state):
            raise refuse("project.overtaken")
        revision = action.revision if is_variant else None
        self.editing.apply(
            Set(installation=action.installation, revision=revision, values=dict(option.values))
        )
        if is_variant and not (listed := option.values[VARIANTS])[-1]:
            self.opened = self.opened | {f"{VARIANTS}.{len(listed) - 1}"}

    def _for_the_firm(self, action: actions.OfTheFirm, state: State) -> None:
        entry = self.current(state)
        if isinstance(action, actions.DescribeFirm):
            firm.describe(action)
        elif isinstance(action, actions.ExportShelves):
            self._keep("shelves", firm.export(action.kind, self.files.outputs.path, self.language))
        elif action.do == "forget":
            firm.forget(action)
        elif entry is None or action.installation != self.position(state):
            raise refuse("project.overtaken")
        elif action.do == "keep":
            self._say(firm.keep(action, entry.result.installation))
        else:
            values, what = (
                firm.values_to_take(action, entry.result.installation),
                Message("firm.taken", name=action.name),
            )
            self.editing.apply(Set(installation=action.installation, values=values), what=what)
            self._say(what)

    def _choose(self, elements: list[str]) -> None:
        subjects = (entry.subject for entry in self.files.project.view.entries)
        self._chosen = max(subjects, key=lambda one: len(one.elements.intersection(elements)), default=None)
        self.pane = "questions"

    def _keep(self, kind: str, made: Made) -> None:
        self.made, self.fresh = {**self.made, kind: made}, (self.fresh[0] + 1, kind)
