"""The firm's appliances and chimney systems: searching them, and what a job takes from them or adds."""

from collections.abc import Callable
from functools import partial

from kivy.metrics import dp

from mobile.editor import Editor
from mobile.forms.links import note_row
from mobile.widgets.basics import Column, PushButton, Row, Text
from mobile.widgets.entry import Entry
from mobile.widgets.shell import Dialog, Option, option_row
from mobile.widgets.theme import GAP, MARGIN, SMALL
from mobile.words import words
from shared_core.case.merge import is_same_name
from shared_core.project import picking
from shared_core.project.actions import Set
from shared_core.project.firm import Firm, Shelf
from shared_core.report.canvas.drawing import AMBER
from shared_core.text import say

_AT_ONCE = 20


class Search(Column):
    def __init__(self, firm: Firm, shelf: Shelf, make_row: Callable[[str, str], Row]) -> None:
        """`make_row` gets an entry's name and its figures in brief."""
        self.firm, self.shelf, self._make_row = firm, shelf, make_row
        self.entry, self._list = Entry(lambda _: self.refresh()), Column()
        self.entry.hint_text = said("search")
        super().__init__(Row(self.entry.frame, padding=(MARGIN, GAP)), self._list)
        self.refresh()

    def refresh(self) -> None:
        entries, names = self.firm.shelf(self.shelf), self.firm.search(self.shelf, self.entry.text)
        with self._list.refill() as put:
            for name in names[:_AT_ONCE]:
                put(self._make_row, name, picking.in_brief(self.shelf, entries[name], words.language))
            if len(names) > _AT_ONCE:
                put(note_row, said("more_found", count=len(names) - _AT_ONCE), None)
            if not names:
                put(note_row, said("none_found" if entries else "none_yet"), None)


def pick_into(editor: Editor, shelf: Shelf) -> None:
    firm = editor.firm.load()

    def take(name: str) -> None:
        dialog.close()
        values = picking.taken(shelf, name, firm.shelf(shelf)[name], editor.form.stated)
        if editor.apply(Set(values=values)):
            editor.announce(said("taken", name=name))

    search = Search(
        firm, shelf, lambda name, brief: option_row(Option(name, partial(take, name), brief, "forward"))
    )
    dialog = editor.shell.open(Dialog(said(f"shelf.{shelf}"), search, at_the_top=True))
    dialog.closed = search.entry.leave


def keep_from(editor: Editor, shelf: Shelf) -> None:
    editor.shell.screen.leave_field()
    entry, known = picking.to_keep(shelf, editor.form.installation), editor.firm.load().shelf(shelf)
    note = Text("", SMALL, AMBER)

    def warn(text: str) -> None:
        note.show(said("replaces") if any(is_same_name(text, other) for other in known) else "")

    def keep() -> None:
        if not (text := name.text.strip()):
            name.begin()
        elif dialog.parent:
            editor.firm.change(lambda firm: firm.keeping(shelf, {text: entry}))
            dialog.close()
            editor.shell.tell(said("kept", name=text))

    name = Entry(warn)
    name.finished, name.hint_text = keep, say("forms.label.name", words.language)
    name.text = picking.name_in(shelf, editor.form.stated)
    body = Column(
        name.frame,
        Text(picking.in_brief(shelf, entry, words.language), SMALL),
        note,
        padding=MARGIN,
        spacing=dp(6),
    )
    button = PushButton(words("record.keep"), keep, "primary")
    dialog = editor.shell.open(Dialog(said("keep"), body, button, at_the_top=True))
    dialog.closed = name.leave


def said(key: str, **args: object) -> str:
    return say(f"firm.{key}", words.language, **args)
