"""One tab's changes to the job: which are admitted, and what becomes of an entry that is refused."""

from collections import deque
from collections.abc import Callable
from typing import TypeVar, cast

from bim_plugin.stores.model_files import ModelFiles, State
from bim_plugin.web import actions
from bim_plugin.web.refusals import Refusals, place_of
from shared_core import InputError
from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.case.paths import keys_along
from shared_core.case.tables.variant import VARIANTS
from shared_core.case.visits import INSPECTION
from shared_core.project.actions import Action, Add, Detach, Edit, Enter, Redo, TakeBack, Undo, Unmark
from shared_core.project.job import View
from shared_core.text import Language, Message

_Change = TypeVar("_Change", bound=actions.Change)
_MOST_UNSEEN = 20
_NOT_OF_THE_TEXT = ("project.stale", "project.overtaken", "input.no_such_key", "hosts.nothing_found")


class Editing:
    def __init__(self, files: ModelFiles) -> None:
        self.files, self.refusals = files, Refusals()
        self.handled = 0
        """Counts the entries that have been dealt with, taken or not."""
        self._trail: deque[View] = deque(maxlen=_MOST_UNSEEN)
        """The latest views, each made from the one before by this tab."""

    def admitted(self, action: _Change, state: State) -> _Change:
        """The action, for the view as it is now.

        Nobody need wait for their last actions to show, unless those have put another entry at this path.
        """
        now, path = state.view, action.path if isinstance(action, actions.AtAPath) else ""
        views = self._trail if self._trail and self._trail[-1] is now else [now]
        seen = next((view for view in views if view.revision == action.revision), None)
        position = None if isinstance(action, Detach | Unmark | Undo | Redo) else action.installation
        meant = place_of(seen, position, path) if seen else None
        if meant is None or meant != place_of(now, position, path)[: len(meant)]:
            raise refuse("project.overtaken")
        if isinstance(action, actions.AtAPath) and not _is_offered(action, state):
            raise refuse("input.no_such_key", path[: limits.NAME_CHARACTERS])
        return cast(_Change, action.model_copy(update={"revision": now.revision}))

    def apply(self, action: Action, *further: Edit, what: Message | None = None) -> View:
        before = self.files.project.view
        self.files.apply(action, *further, what=what)
        if not self._trail or self._trail[-1] is not before:
            self._trail.clear()
            self._trail.append(before)
        if (after := self.files.project.view) is not before:
            self._trail.append(after)
        return after

    def enter(self, action: Enter, state: State) -> bool:
        """Whether it was taken. Two entries may fit only together, as a section's length and its rise."""
        position = action.installation or 0

        def work() -> None:
            entry = self.admitted(action, state)
            waiting = (path for path in self.refusals.of(state.view, position) if path != action.path)
            try:
                self.apply(entry)
            except InputError:
                if not any(self._try(position, path, action.language, entry) for path in waiting):
                    raise

        return self.at_field(position, action.path, action.text, work)

    def at_field(self, position: int | None, path: str, text: str, work: Callable[[], None]) -> bool:
        """Whether it was taken. A refusal of what was typed is shown at the field, which keeps it."""
        try:
            work()
            self.refusals.drop(self.files.project.view, position, path)
        except InputError as error:
            if error.problems[0].key in _NOT_OF_THE_TEXT:
                raise
            self.refusals.add(self.files.project.view, position, path, text, error)
            return False
        finally:
            self.handled += 1
        return True

    def try_again(self, position: int | None, language: Language) -> None:
        """A refused entry may suit the job as it is now, or have another fault."""
        for path in () if position is None else self.refusals.of(self.files.project.view, position):
            self._try(position or 0, path, language)

    def _try(self, position: int, path: str, language: Language, *first: Edit) -> bool:
        """Whether the refused entry at this path is taken after these."""
        if (one := self.refusals.of(self.files.project.view, position).get(path)) is None:
            return False
        entries = *first, Enter(installation=position, path=path, text=one.text, language=language)
        try:
            self.apply(entries[0], *entries[1:])
        except InputError as error:
            if not (first or error.problems[0].key in _NOT_OF_THE_TEXT):
                self.refusals.add(self.files.project.view, position, path, one.text, error)
            return False
        self.refusals.drop(self.files.project.view, position, path)
        return True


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
