"""One browser tab: where the user is, and what each of their actions does."""

import secrets
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from pathlib import Path
from typing import Any, NamedTuple, get_args

from bim_plugin.installations import Checked
from bim_plugin.session.desk import editing, exports
from bim_plugin.session.desk.state import State
from bim_plugin.web.planning import Planning
from bim_plugin.web.workspace import Notice, Workspace
from shared_core import InputError
from shared_core.base import limits
from shared_core.base.errors import as_input_error, refuse
from shared_core.case.paths import key_at, keys_along, value_at
from shared_core.forms import findings, outline
from shared_core.forms.fields import Field, Form
from shared_core.text import LANGUAGES, Language, Message

PANES = ("questions", "inputs", "design", "outputs")
Action = Mapping[str, Any]


class Fault(NamedTuple):
    """What was typed into a field, and why it was not taken."""

    text: str
    error: InputError


class Tab:
    def __init__(self, workspace: Workspace, language: Language) -> None:
        self.id = secrets.token_hex(8)
        self.workspace, self.desk = workspace, workspace.desk
        self.language: Language = language
        self.pane = PANES[0]
        self.shows_drawings = self.shows_temperature = False
        self.opened = {"appliance", "appliance.nominal"}
        self.sought: tuple[int, str] = 0, ""
        """How often the user was led to a field, and the last one's path."""
        self.faults: dict[str, Fault] = {}
        self.notice: Notice | None = None
        self.made: dict[str, tuple[int, exports.Made]] = {}
        """By kind, with the number of the export."""
        self.cures: list[findings.Cure] = []
        """Those on screen."""
        self.planning = Planning(workspace)
        self.handled = 0
        """Counts the entries that have been dealt with, taken or not."""
        self._chosen: set[str] = set()

    def position(self, state: State) -> int | None:
        """Of the chosen installation, which keeps its place on screen while others come and go."""
        overlaps = [len(self._chosen.intersection(entry.modelled.elements)) for entry in state.loaded]
        if not overlaps:
            return None
        position = overlaps.index(max(overlaps))
        self._chosen = self._chosen or set(state.loaded[position].modelled.elements)
        return position

    def current(self, state: State) -> Checked | None:
        position = self.position(state)
        return None if position is None else state.checked[position]

    def act(self, action: Action) -> "Future[bool] | None":
        """The future, where the action is work for the workspace's thread, says whether it succeeded."""
        name = action.get("do") if isinstance(action, Mapping) else None
        if glance := getattr(self, f"_show_{name}", None):
            glance(action)
            self.workspace.notify()
            return None
        work = getattr(self, f"_do_{name}", None)
        return self._attempt(lambda: work(action)) if work else None

    def drop(self, name: str, upload: Path) -> "Future[bool]":
        def work() -> None:
            with self.workspace.working(Message("model.stage.open", file=name[: limits.NAME_CHARACTERS])):
                self.desk.drop(self._require_position(self._state()), name, upload)
            self.notice = Notice("info", Message("web.notice.dropped", file=name[: limits.NAME_CHARACTERS]))

        return self._attempt(work)

    def _attempt(self, work: Callable[[], None]) -> "Future[bool]":
        def attempt() -> bool:
            self.notice = None
            try:
                with as_input_error():
                    work()
            except InputError as error:
                self.notice = Notice("error", Message("web.notice.refused"), error)
                return False
            finally:
                self.workspace.changed()
            return True

        return self.workspace.run(attempt)

    def _state(self) -> State:
        if self.desk.state is None:
            raise refuse("hosts.no_model")
        return self.desk.state

    def _require_position(self, state: State) -> int:
        position = self.position(state)
        if position is None:
            raise refuse("hosts.nothing_found")
        return position

    def _change(self, action: Action, what: Message, edit: Callable[[State, int], State]) -> None:
        """A path that was on screen for one export may mean another section in the next."""
        if action.get("export", self.workspace.export) != self.workspace.export:
            raise refuse("web.overtaken")
        self.desk.change(what, lambda state: edit(state, self._require_position(state)))

    # What changes only this tab's view.

    def _show_language(self, action: Action) -> None:
        self.language = next((own for own in LANGUAGES if own == action.get("language")), self.language)

    def _show_pane(self, action: Action) -> None:
        self.pane = action["pane"] if action.get("pane") in PANES else self.pane
        self.shows_drawings &= self.pane != "design"

    def _show_stage(self, action: Action) -> None:
        self.shows_drawings = bool(action.get("drawings", self.shows_drawings))
        self.shows_temperature = bool(action.get("temperature", self.shows_temperature))
        self.planning.shows_map = bool(action.get("map", self.planning.shows_map))

    def _show_installation(self, action: Action) -> None:
        for position, entry in enumerate(self.desk.state.loaded if self.desk.state else ()):
            if position == action.get("position"):
                self._chosen, self.faults = set(entry.modelled.elements), {}

    def _show_fold(self, action: Action) -> None:
        self.opened = self.opened ^ {str(action.get("path"))}

    def _show_field(self, action: Action) -> None:
        if key_at(path := str(action.get("path"))):
            self.pane, self.opened = "inputs", self.opened | outline.way_to(path)
            self.sought = self.sought[0] + 1, path

    def _show_details(self, action: Action) -> None:
        if self.workspace.scenery:
            self.workspace.scenery.want_details()

    def _show_less(self, action: Action) -> None:
        if action.get("what") == "news":
            self.workspace.news = None
        else:
            self.notice = None

    def _show_too_large(self, action: Action) -> None:
        problem = Message("input.too_large", limit=limits.BUNDLE_BYTES / limits.MEGABYTE)
        error = InputError(problem, file=str(action.get("name"))[: limits.NAME_CHARACTERS])
        self.notice = Notice("error", Message("web.notice.refused"), error)

    # What changes the answers or writes files.

    def _do_enter(self, action: Action) -> None:
        path = _path(action)

        def edit(state: State, position: int) -> State:
            form = Form.of(state.checked[position].result, self.language)
            return editing.answered(state, position, {path: _field(form, path).value_of(action["text"])})

        self._in_place(action, lambda: self._change(action, Message("questions.place", path), edit))

    def _in_place(self, action: Action, work: Callable[[], None]) -> None:
        """A refusal is shown at the field, which keeps what was typed."""
        path = action["path"]
        try:
            work()
            self.faults = {other: fault for other, fault in self.faults.items() if other != path}
        except InputError as error:
            if error.problems[0].key == "web.overtaken":
                raise
            self.faults = {**self.faults, path: Fault(action["text"], error)}
        finally:
            self.handled += 1

    def _do_add(self, action: Action) -> None:
        path = _path(action)
        self._change(
            action, Message("questions.place", path), lambda state, n: editing.with_entry(state, n, path)
        )
        entry = self.current(self._state())
        assert entry
        self.opened = self.opened | {f"{path}.{len(value_at(entry.result.case.as_data(), path)) - 1}"}

    def _do_remove(self, action: Action) -> None:
        path = _path(action)
        self._change(
            action, Message("questions.place", path), lambda state, n: editing.without_entry(state, n, path)
        )
        self.faults = {}

    def _do_cure(self, action: Action) -> None:
        cure = next((cure for cure in self.cures if id(cure) == action.get("cure")), None)
        if cure is None:
            raise refuse("web.overtaken")
        self._change(action, cure.text, lambda state, n: editing.cured(state, n, cure.values))

    def _do_mark(self, action: Action) -> None:
        guid, role = str(action["guid"]), next(own for own in get_args(editing.Role) if own == action["role"])
        with self.workspace.working(Message("model.stage.find")):
            what = Message(f"web.label.mark_{role}")
            self.desk.change(what, lambda state: editing.marked(state, self.position(state), guid, role))
        self._chosen, self.pane = {guid}, "questions"
        if notes := self._state().notes:
            self.notice = Notice("info", Message("web.notice.answers"), notes)

    def _do_forget(self, action: Action) -> None:
        name = str(action["name"])
        self.desk.change(
            Message("desk.step.file", file=name), lambda state: editing.without_dropped(state, name)
        )

    def _do_undo(self, action: Action) -> None:
        self.desk.undo()
        self.faults = {}

    def _do_redo(self, action: Action) -> None:
        self.desk.redo()
        self.faults = {}

    def _do_export(self, action: Action) -> None:
        kind = next(own for own in exports.KINDS if own == action["kind"])
        self.workspace.follow()
        if self.workspace.trouble:
            raise refuse("web.not_current")
        with self.workspace.working(Message("web.stage.writing", what=Message(f"web.output.{kind}"))) as tell:
            self._keep(kind, exports.export(self.desk, kind, self.language, tell))

    def _keep(self, kind: str, made: exports.Made) -> None:
        for path in made.files:
            self.workspace.offer(path)
        self.made = {**self.made, kind: (1 + max((n for n, _ in self.made.values()), default=0), made)}

    def _do_map(self, action: Action) -> None:
        if not self.planning.is_for(self._state()):
            self.planning.update(self._state(), self.language)

    def _do_floor(self, action: Action) -> None:
        self.planning.choose_floor(self._state(), float(action["level"]), self.language)

    def _do_place(self, action: Action) -> None:
        self.planning.place(self._state(), action.get("at"), self.language)

    def _do_plan(self, action: Action) -> None:
        path = _path(action)
        self._in_place(
            action, lambda: self.planning.answer(self._state(), path, action["text"], self.language)
        )

    def _do_adopt(self, action: Action) -> None:
        elements, made = self.planning.adopt(self._state())
        self.workspace.follow()
        self._keep("design", made)
        self.workspace.news, self._chosen, self.pane = None, set(elements), "questions"
        self.notice = Notice("info", Message("web.notice.saved", file=made.files[0].name), made.notes)


def _path(action: Action) -> str:
    """Only what a form can show. Hidden keys name elements and files."""
    path = str(action["path"])
    along = keys_along(path)
    if (
        not along
        or along[0][0].name in ("inspection", "elements", "format")
        or along[-1][0].name == "element"
    ):
        raise refuse("input.no_such_key", path[: limits.NAME_CHARACTERS])
    return path


def _field(form: Form, path: str) -> Field:
    return next((field for field in form.questions() if field.path == path), None) or form.field(path)
