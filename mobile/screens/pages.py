"""Pages whose rows the core lists one by one: the data sheet, the chimney and the answers."""

from collections.abc import Callable
from functools import partial

from kivy.metrics import dp
from kivy.uix.widget import Widget

from mobile.editor import Editor
from mobile.forms.fields import Field, TypedField, Typing, kind_of
from mobile.forms.form import Form
from mobile.forms.links import action_row, heading, jump_row, note_row
from mobile.screens.exhibits import picture_row
from mobile.screens.shelves import keep_from, pick_into
from mobile.widgets.basics import Column, Pair, PushButton, Put, Text
from mobile.widgets.theme import AMBER_WASH, MARGIN, SMALL, TOUCH
from mobile.words import words
from shared_core.case.paths import is_within, key_at
from shared_core.forms import answered, rows, step_pages, steps
from shared_core.project.actions import Set, TakeBack
from shared_core.project.picking import shelf_of
from shared_core.report.canvas.drawing import AMBER, MUTED, RED
from shared_core.report.figures.schematic import schematic
from shared_core.text import say


class StepPage(Form):
    """The step's own page where the job has one, and else the full form of its tables."""

    def __init__(
        self,
        editor: Editor,
        step: str,
        open_page: Callable[[str], None],
        focus_changed: Callable[[Typing, bool], None],
    ) -> None:
        top = [key for name in steps.FORMS[step] if (key := key_at(name))]
        super().__init__(editor, "", top, open_page, focus_changed)
        self.step, self.has_drawing = step, False

    def add_first(self, put: Put) -> None:
        if shelf := shelf_of(self.step):
            put(action_row, _said("firm.pick"), "search", partial(pick_into, self.editor, shelf), key="pick")

    def add_keys(self, put: Put) -> None:
        editor, (table, *others) = self.editor, self.page_keys
        asked = [question.path for question in editor.questions]
        in_view = [row.path for row in self._made.values() if isinstance(row, TypedField) and row.entry.focus]
        listed = step_pages.rows(self.step, editor.form, asked, in_view)
        if not listed:
            super().add_keys(put)
            return
        for row in listed:
            self.rows[row.path] = put_row(self, put, row)
        faults = [fault.path or "" for fault in editor.settled.faults]
        is_wrong = any(is_within(path, table.name) and path not in self.rows for path in faults)
        lists = [
            path for path in asked if is_within(path, table.name) and (key := key_at(path)) and key.table
        ]
        icon, colour = ("fail", RED) if is_wrong else ("incomplete", AMBER) if lists else (None, MUTED)
        text = _said("forms.all_fields", name=table.label)
        put(jump_row, text, icon, colour, partial(self.open_page, table.name), key=(table.name, icon))
        self._table(put, "", others)

    def add_rest(self, put: Put) -> None:
        if shelf := shelf_of(self.step):
            put(action_row, _said("firm.keep"), "add", partial(keep_from, self.editor, shelf), key="keep")
        if self.has_drawing and (result := self.editor.settled.result):
            picture = put(picture_row).children[0]
            picture.show(lambda width: schematic(result, words.language, width, 100), at_rest=True)


class Answers(Form):
    def __init__(self, editor: Editor, focus_changed: Callable[[Typing, bool], None]) -> None:
        super().__init__(editor, "", (), lambda _: None, focus_changed)
        self._listed: list[rows.Row] = []

    def add_keys(self, put: Put) -> None:
        """A field that is emptied stays for as long as it is typed in."""
        form = self.editor.form
        if any(isinstance(row, TypedField) and row.entry.focus for row in self._made.values()):
            self._listed = [row._replace(field=row.field and form.field(row.path)) for row in self._listed]
        else:
            self._listed = answered.rows(form)
        for row in self._listed:
            self.rows[row.path] = put_row(self, put, row)
        if not self._listed:
            put(note_row, _said("forms.no_answers"), None)


class Options(Pair):
    def __init__(self, editor: Editor, row: rows.Row) -> None:
        self.editor, self.row = editor, row
        self.buttons = [PushButton(one.text, partial(self._choose, n)) for n, one in enumerate(row.options)]
        super().__init__(
            Text(row.label), *self.buttons, least=TOUCH + dp(10), padding=(MARGIN, dp(5)), ruled=True
        )

    def stand_for(self, row: rows.Row) -> None:
        self.row = row
        self.paint(AMBER_WASH if row.has_gap else None)
        for button, option in zip(self.buttons, row.options, strict=True):
            button.restyle("primary" if option.is_chosen else "plain")

    def _choose(self, position: int) -> None:
        self.editor.shell.screen.leave_field()
        values = dict(self.row.options[position].values)
        emptied = [path for path, value in values.items() if value == [] and self.editor.value(path)]
        if self.editor.apply(Set(values=values)) and emptied and self.row.path == "has_connector":
            self.editor.announce(words("form.removed", name=words.place(emptied[0])))


def put_row(form: Form, put: Put, row: rows.Row) -> Widget:
    key = key_at(row.path)
    if row.kind == "options":
        options = put(Options, form.editor, row, key=(row.path, *(option.text for option in row.options)))
        options.stand_for(row)
        return options
    if not (row.field and key):
        return put(heading, row.label, key=(row.kind, row.path))
    if key.table:
        return put(_empty_list, form.editor, row, key=row.path)
    field = put(_answer if row.kind == "answer" else _field, form, row, key=row.path)
    field.stand_for(row)
    return field


def _field(form: Form, row: rows.Row) -> Field:
    key = key_at(row.path)
    assert key and row.field
    return kind_of(key, row.field.choices)(form, row.path, key)


def _answer(form: Form, row: rows.Row) -> Field:
    field = _field(form, row)
    field.controls.add_widget(_way_back(form.editor, row))
    return field


def _empty_list(editor: Editor, row: rows.Row) -> Pair:
    texts = Column(Text(row.label), Text(_said("result.none"), SMALL, MUTED))
    return Pair(texts, _way_back(editor, row), below=0, padding=(MARGIN, dp(5)), ruled=True)


def _way_back(editor: Editor, row: rows.Row) -> PushButton:
    def take_back() -> None:
        """What an earlier visit gave can only be dropped."""
        editor.shell.screen.leave_field()
        is_earlier = editor.today.planned(row.path) == editor.value(row.path) and not editor.today.has(
            row.path
        )
        if editor.apply(Set(values={row.path: None}) if is_earlier else TakeBack(path=row.path)):
            editor.announce(words("form.taken_back", name=row.label))

    return PushButton("", take_back, "flat", "close")


def _said(key: str, **args: object) -> str:
    return say(key, words.language, **args)
