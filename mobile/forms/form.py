"""One page of the case, built from the core's description of its keys."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from itertools import filterfalse

from kivy.metrics import dp
from kivy.uix.widget import Widget

from mobile.editor import Editor
from mobile.forms.fields import Field, TypedField, Typing, kind_of, plain_label
from mobile.forms.links import Link, ListEntry, action_row, heading
from mobile.widgets.basics import Column, Put
from mobile.words import words
from shared_core.case.paths import is_within, join, value_at
from shared_core.case.tables.table import Key, keys
from shared_core.forms.layout import lay_out
from shared_core.forms.steps import is_inline
from shared_core.forms.wording import choices, summary
from shared_core.project.actions import Add, Restore


class Form(Column):
    def __init__(
        self,
        editor: Editor,
        path: str,
        page_keys: Iterable[Key],
        open_page: Callable[[str], None],
        focus_changed: Callable[[Typing, bool], None],
    ) -> None:
        super().__init__(padding=(0, 0, 0, dp(80)))
        self.editor, self.path, self.page_keys = editor, path, list(page_keys)
        self.open_page, self.focus_changed = open_page, focus_changed
        self.rows: dict[str, Widget] = {}
        """By path, in the order of the page."""
        self._unfolded: set[str] = set()
        self._shown: set[str] = set()
        """A folded key that has been in view stays, so that nothing vanishes under the finger."""

    def refresh(self) -> None:
        self.rows = {}
        with self.refill() as put:
            self.add_first(put)
            self.add_keys(put)
            self.add_rest(put)
        for row in self.rows.values():
            if isinstance(row, Field | Link):
                row.refresh()

    def add_first(self, put: Put) -> None:
        """What stands before the keys."""

    def add_keys(self, put: Put) -> None:
        self._table(put, self.path, self.page_keys)

    def add_rest(self, put: Put) -> None:
        """What follows the keys."""

    def row_for(self, path: str) -> Widget | None:
        """Of the key, else of the nearest list or table that holds it."""
        while path and path not in self.rows:
            path = path.rpartition(".")[0]
        return self.rows.get(path)

    def go_on_from(self, field: TypedField) -> None:
        """To the next field that is asked for, else to the very next."""
        typed = [row for row in self.rows.values() if isinstance(row, TypedField)]
        following = typed[typed.index(field) + 1 :] if field in typed else []
        if following:
            next((row for row in following if row.has_gap), following[0]).begin()
        else:
            field.entry.leave()

    def _table(self, put: Put, path: str, table_keys: Collection[Key]) -> None:
        """What has a heading comes last. At the top, rare tables are offered and rare values are not."""
        editor, case = self.editor, self.editor.form.stated
        places = (join(path, key.name) for key in table_keys)
        emptied = (p for p in places if value_at(case, p) is None and editor.today.planned(p) is not None)
        faults = (fault.path or "" for fault in editor.settled.faults)
        layout = lay_out(case, path, table_keys, {*editor.gaps, *faults, *emptied, *self._shown})
        self._shown.update(layout.brought_out)
        inline, folded = list(filter(is_inline, layout.shown)), sorted(layout.folded, key=is_inline)
        for key in filterfalse(is_inline, layout.shown):
            self._key(put, join(path, key.name), key)
        is_open = path in self._unfolded
        if folded and path:
            text = words("form.fewer") if is_open else words("form.more", count=len(folded))
            put(action_row, text, "fold" if is_open else "open", partial(self._fold, path), key=(path, text))
        if path:
            rest = [*folded, *inline] if is_open else inline
        else:
            rest = [*inline, *(key for key in folded if key.table)]
        for key in rest:
            self._key(put, join(path, key.name), key)

    def _key(self, put: Put, path: str, key: Key) -> None:
        case = self.editor.form.stated
        if key.table is None:
            self.rows[path] = put(kind_of(key, choices(key, words.language, case)), self, path, key, key=path)
        elif key.shape == "list":
            self._list(put, path, key)
        elif not is_inline(key):
            self.rows[path] = put(Link, self, path, key, key=path)
        elif "." not in path or value_at(case, path) is not None or self._lacks(path):
            remove = partial(self.editor.remove, path, plain_label(key)) if "." in path else None
            self.rows[path] = put(heading, plain_label(key), remove, key=path)
            self._table(put, path, keys(key.table).values())
        else:
            text = words("form.add", name=plain_label(key))
            self.rows[path] = put(
                action_row, text, "add", partial(self.editor.enter, path, {}), key=(path, "add")
            )

    def _lacks(self, path: str) -> bool:
        return any(is_within(gap, path) for gap in self.editor.gaps)

    def _list(self, put: Put, path: str, key: Key) -> None:
        editor, name = self.editor, plain_label(key)
        put(heading, name, key=path)
        for position in range(len(editor.value(path) or ())):
            self.rows[join(path, position)] = put(
                ListEntry, self, join(path, position), key, key=(path, position)
            )
        for number, (_, entry) in enumerate(editor.today.removed(path)):
            text = words("form.restore", entry=summary(key, entry, words.language))
            restore = partial(editor.apply, Restore(path=path, number=number))
            put(action_row, text, "undo", restore, key=(path, number, text))
        text = words("form.add_missing" if path in self.editor.gaps else "form.add", name=name)
        self.rows[path] = put(action_row, text, "add", partial(self._add, path), key=(path, text))

    def _add(self, path: str) -> None:
        if self.editor.apply(Add(path=path)):
            self.open_page(join(path, len(self.editor.value(path)) - 1))

    def _fold(self, path: str) -> None:
        self._unfolded ^= {path}
        self.refresh()
