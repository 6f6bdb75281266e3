"""One browser tab: where the user is, and what each of their actions does."""

import secrets
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, assert_never

from pydantic import ValidationError

from bim_plugin.exports import Made
from bim_plugin.installations import Checked
from bim_plugin.stores.model_files import State
from bim_plugin.web import actions, firm, inputs
from bim_plugin.web.planning import Planning
from bim_plugin.web.workspace import Notice, Workspace
from shared_core import InputError
from shared_core.answers.answer import Subject, entries_along
from shared_core.answers.element_match import match_installation
from shared_core.answers.placement import anchors_along
from shared_core.base import limits
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import is_model, read_bytes
from shared_core.case.paths import key_at, keys_along, value_at
from shared_core.case.tables.variant import VARIANTS
from shared_core.case.visits import INSPECTION
from shared_core.forms import entries, findings, outline, steps
from shared_core.forms.fields import Form
from shared_core.forms.rows import Option
from shared_core.project.actions import (
    Action,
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
)
from shared_core.project.job import Stale, View
from shared_core.text import Language, Message

_MOST_UNSEEN = 20


class Fault(NamedTuple):
    """What was typed into a field, and why it was not taken."""

    text: str
    error: InputError


class Tab:
    def __init__(self, workspace: Workspace, language: Language) -> None:
        self.id = secrets.token_hex(8)
        self.workspace, self.files = workspace, workspace.files
        self.language: Language = language
        self.pane: actions.Pane = "questions"
        self.shows_drawings = self.shows_temperature = False
        self.step, self.search = "appliance", ""
        self.opened = {"site", "room", "appliance.nominal"}
        self.variants: list[Option] = []
        """Those that are offered on screen."""
        self.sought: tuple[int, str] = 0, ""
        """How often the user was led to a field, and the last one's path."""
        self.faults: dict[str, Fault] = {}
        self.notice: Notice | None = None
        self.made: dict[str, tuple[int, Made]] = {}
        """By kind, with the number of the export."""
        self.cures: list[findings.Cure] = []
        """Those on screen."""
        self.planning = Planning(workspace)
        self.handled = 0
        """Counts the entries that have been dealt with, taken or not."""
        self._chosen: Subject | None = None
        self._trail: deque[View] = deque(maxlen=_MOST_UNSEEN)
        """The latest views, each made from the one before by this tab."""

    def position(self, state: State) -> int | None:
        """Of the chosen installation, which keeps its place on screen while others come and go."""
        subjects = [entry.subject for entry in state.view.entries]
        if not subjects:
            return None
        self._chosen = self._chosen or subjects[0]
        return match_installation(self._chosen, subjects) or 0

    def current(self, state: State) -> Checked | None:
        position = self.position(state)
        return None if position is None else state.checked[position]

    def act(self, sent: object) -> "Future[bool] | None":
        """The future, where the action is work for the workspace's thread, says whether it succeeded."""
        try:
            action = actions.ACTIONS.validate_python(sent)
        except ValidationError:
            return None
        if isinstance(action, actions.Show):
            self._show(action)
        elif isinstance(action, actions.TooLarge):
            problem = Message("input.too_large", limit=limits.BUNDLE_BYTES / limits.MEGABYTE)
            error = InputError(problem, file=action.name[: limits.NAME_CHARACTERS])
            self.notice = Notice("error", Message("web.notice.refused"), error)
        else:
            return self._attempt(lambda state: self._do(action, state))
        self.workspace.notify()
        return None

    def drop(self, name: str, upload: Path, is_the_firms: bool = False) -> "Future[bool]":
        name = name.replace("\\", "/").rpartition("/")[2][: limits.NAME_CHARACTERS]

        def work(state: State) -> None:
            try:
                if is_model(upload):
                    raise refuse("web.no_models")
                content = read_bytes(upload, limits.BUNDLE_BYTES)
                if is_the_firms or name.lower().endswith(".csv"):
                    self.notice = Notice("info", firm.take_file(name, content))
                    return
                with self.workspace.working(Message("model.stage.open", file=name)):
                    self._apply(Attach(installation=self.position(state), name=name, content=content))
            except InputError as error:
                raise InputError(*error.problems, file=name or None) from None
            self.notice = Notice("info", Message("web.notice.dropped", file=name))

        return self._attempt(work)

    def _attempt(self, work: Callable[[State], None]) -> "Future[bool]":
        def attempt() -> bool:
            self.notice = None
            try:
                if self.files.state is None:
                    raise refuse("hosts.no_model")
                with as_input_error():
                    work(self.files.state)
            except InputError as error:
                self.notice = Notice("error", Message("web.notice.refused"), error)
                return False
            finally:
                self.workspace.changed()
            return True

        return self.workspace.run(attempt)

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
                self._chosen, self.faults = entry.subject, {}
        if action.fold is not None:
            self.opened = self.opened ^ {action.fold}
        if action.field and key_at(action.field):
            self._go_to(action.field)
        if action.details and self.workspace.scenery:
            self.workspace.scenery.want_details()
        if action.dismiss == "news":
            self.workspace.news = None
        elif action.dismiss:
            self.notice = None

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
                with self._at_field(action.path, action.text):
                    self._apply(self._admitted(action, state).model_copy(update={"language": self.language}))
                    position = action.installation or 0
                    if (
                        entries.moves_the_top(action.path)
                        and self.files.project.editor(position).typed_outlet()
                    ):
                        self.notice = Notice("info", Message("forms.outlet_stays"))
            case Add():
                after = self._apply(self._admitted(action, state)).entries[action.installation or 0]
                last = len(value_at(after.installation.data, action.path)) - 1
                self.opened = self.opened | {f"{action.path}.{last}"}
            case Remove() | TakeBack() | Detach() | Undo() | Redo():
                self._apply(self._admitted(action, state))
                self.faults = {}
            case Mark():
                kind, role = ("IfcWall", "wall") if action.role == "wall" else ("IfcElement", "flue")
                found = (state.building.elements(guid) for guid in action.elements)
                if not all(any(element.is_a(kind) for element in group) for group in found):
                    raise refuse(f"hosts.select_{role}")
                with self.workspace.working(Message("model.stage.find")):
                    self._apply(self._admitted(action, state))
                self._choose(action.elements)
            case actions.Cure():
                cure = next((cure for cure in self.cures if id(cure) == action.cure), None)
                if cure is None or action.revision != state.view.revision:
                    raise refuse("project.overtaken")
                self._apply(Set(installation=action.installation, values=dict(cure.values)), cure.text)
            case Start() | AdoptVariant():
                self._apply(action)
                self.faults = {}
                self.notice = (
                    Notice("info", Message("forms.variant.adopted")) if action.do != "start" else None
                )
            case actions.Choose():
                self._choose_option(action, state)
            case actions.Shelve() | actions.DescribeFirm() | actions.ExportShelves():
                self._for_the_firm(action, state)
            case actions.Export():
                self.workspace.follow()
                if self.workspace.trouble:
                    raise refuse("web.not_current")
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
                with self._at_field(action.path, action.text):
                    self.planning.answer(state, action.path, action.text, self.language)
            case actions.Adopt():
                try:
                    elements, made = self.planning.adopt(state, action.at, self.language)
                finally:
                    self.workspace.follow()
                self._keep("design", made)
                self._choose(elements)
                self.workspace.news = None
                self.notice = Notice("info", Message("web.notice.saved", file=made.files[0].name), made.notes)
            case _:
                assert_never(action)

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
        self._apply(Set(installation=action.installation, revision=revision, values=dict(option.values)))
        if is_variant and not (listed := option.values[VARIANTS])[-1]:
            self.opened = self.opened | {f"{VARIANTS}.{len(listed) - 1}"}

    def _for_the_firm(self, action: actions.OfTheFirm, state: State) -> None:
        entry = self.current(state)
        if isinstance(action, actions.DescribeFirm):
            firm.describe(action)
        elif isinstance(action, actions.ExportShelves):
            self._keep("shelves", firm.export(action.kind, self.files.folder, self.language))
        elif action.do == "forget":
            firm.forget(action)
        elif entry is None or action.installation != self.position(state):
            raise refuse("project.overtaken")
        elif action.do == "keep":
            self.notice = Notice("info", firm.keep(action, entry.result.installation))
        else:
            values, what = (
                firm.values_to_take(action, entry.result.installation),
                Message("firm.taken", name=action.name),
            )
            self._apply(Set(installation=action.installation, values=values), what)
            self.notice, self.faults = Notice("info", what), {}

    def _admitted(self, action: actions.Change, state: State) -> Action:
        """The action, for the view as it is now.

        Nobody need wait for their last actions to show, unless those have put another entry at this path.
        """
        now, path = state.view, action.path if isinstance(action, actions.AtAPath) else ""
        views = self._trail if self._trail and self._trail[-1] is now else [now]
        seen = next((view for view in views if view.revision == action.revision), None)
        position = None if isinstance(action, Detach | Undo | Redo) else action.installation
        meant = place_of(seen, position, path) if seen else None
        if meant is None or meant != place_of(now, position, path)[: len(meant)]:
            raise refuse("project.overtaken")
        if isinstance(action, actions.AtAPath) and not _is_offered(action, state):
            raise refuse("input.no_such_key", path[: limits.NAME_CHARACTERS])
        return action.model_copy(update={"revision": now.revision})

    def _apply(self, action: Action, what: Message | None = None) -> View:
        before = self.files.project.view
        self.files.apply(action, what)
        if not self._trail or self._trail[-1] is not before:
            self._trail.clear()
            self._trail.append(before)
        if (after := self.files.project.view) is not before:
            self._trail.append(after)
        return after

    @contextmanager
    def _at_field(self, path: str, text: str) -> Iterator[None]:
        """A refusal of what was typed is shown at the field, which keeps it."""
        try:
            yield
            self.faults = {other: fault for other, fault in self.faults.items() if other != path}
        except InputError as error:
            if isinstance(error, Stale) or error.problems[0].key in (
                "project.overtaken",
                "input.no_such_key",
            ):
                raise
            self.faults = {**self.faults, path: Fault(text, error)}
        finally:
            self.handled += 1

    def _choose(self, elements: list[str]) -> None:
        subjects = (entry.subject for entry in self.files.project.view.entries)
        self._chosen = max(subjects, key=lambda one: len(one.elements.intersection(elements)), default=None)
        self.pane, self.faults = "questions", {}

    def _keep(self, kind: str, made: Made) -> None:
        for path in made.files:
            self.workspace.offer(path)
        self.made = {**self.made, kind: (1 + max((n for n, _ in self.made.values()), default=0), made)}


def place_of(view: View, position: int | None, path: str) -> list[str]:
    """The installation that a path belongs to, and its section or wall if that exists.

    Layers are known by their material, which may be the very thing that is typed, so they are only counted.
    """
    if position is None or position >= len(view.entries):
        return []
    entry = view.entries[position]
    places = [place for place in entries_along(path) if value_at(entry.laid.data, place) is not None]
    anchors = (anchors_along(entry.laid, place)[place].id for place in places[:1])
    counts = (str(len(value_at(entry.laid.data, place.rpartition(".")[0]))) for place in places[1:])
    return [entry.subject.id, *anchors, *counts]


def _is_offered(action: actions.AtAPath, state: State) -> bool:
    """Hidden keys name elements and files, and a visit's record is made on site."""
    asked = (
        q.path for _, result in state.checked[action.installation or 0 :][:1] for q in result.all_questions
    )
    if isinstance(action, Enter) and action.path in asked:
        return True
    along = keys_along(action.path)
    is_hidden = any(key.level == "hidden" and key.name not in (VARIANTS, "heated_m") for key, _ in along)
    if not along or along[0][0].name == INSPECTION or is_hidden:
        return False
    key, entry = along[-1]
    if isinstance(action, TakeBack):
        return entry is None
    if isinstance(action, Enter):
        return not key.table and entry is None
    return bool(key.table) and key.shape == "list" and (entry is None) == isinstance(action, Add)
