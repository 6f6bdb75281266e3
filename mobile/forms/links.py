"""The rows that lead to a table's own page, and those of a list's entries."""

from functools import partial

from kivy.metrics import dp

from mobile.forms.fields import Page, plain_label
from mobile.widgets.basics import Action, Column, Pair, PushButton, Row, Text
from mobile.widgets.icons import Icon
from mobile.widgets.theme import ACCENT, AMBER_WASH, BAND, MARGIN, NARROW, RED_WASH, SMALL, TOUCH
from mobile.words import words
from shared_core.case.paths import is_within
from shared_core.case.tables.table import Key
from shared_core.forms.wording import summary
from shared_core.project.actions import Copy, Move
from shared_core.report.canvas.drawing import AMBER, MUTED, RED


def heading(text: str, remove: Action | None = None) -> Row:
    buttons = [PushButton("", remove, "flat", "remove")] if remove else []
    return Row(Text(text, bold=True), *buttons, least=dp(40), padding=(MARGIN, 0, dp(4), 0), fill=BAND)


def action_row(text: str, icon: str, action: Action) -> Row:
    return Row(
        Icon(icon, ACCENT),
        Text(text, colour=ACCENT),
        action=action,
        least=TOUCH + dp(4),
        padding=(MARGIN, dp(4)),
        ruled=True,
    )


def jump_row(text: str, icon: str | None, colour: str, action: Action) -> Row:
    return Row(
        *([Icon(icon, colour)] if icon else []),
        Text(text),
        Icon("forward", ACCENT),
        action=action,
        least=TOUCH + dp(4),
        padding=(MARGIN, dp(4)),
        ruled=True,
    )


def note_row(text: str, icon: str | None) -> Row:
    return Row(*([Icon(icon, AMBER)] if icon else []), Text(text), padding=(MARGIN, dp(6)))


class Link(Pair):
    def __init__(self, form: Page, path: str, key: Key) -> None:
        self.editor, self.path, self.key = form.editor, path, key
        self.title, self.values, self.state = Text(""), Text("", SMALL, MUTED, max_lines=2), Text("", SMALL)
        texts = Column(self.title, self.values, self.state)
        opening = partial(form.open_page, path)
        super().__init__(
            texts,
            action=opening,
            least=TOUCH + dp(10),
            padding=(MARGIN, dp(5), dp(4), dp(5)),
            ruled=True,
            below=NARROW if isinstance(self, ListEntry) else 0,
        )
        self.controls.spacing = 0
        self.add_controls()
        self.controls.add_widget(Icon("forward", ACCENT))

    def add_controls(self) -> None:
        pass

    def refresh(self) -> None:
        settled = self.editor.settled
        table, last = self.editor.value(self.path) or {}, self.path.rpartition(".")[2]
        title = plain_label(self.key) + (f" {int(last) + 1}" if last.isdecimal() else "")
        self.title.show(": ".join(filter(None, (title, table.get("name")))))
        self.values.show(summary(self.key, table, words.language))
        wrong = sum(is_within(fault.path or "", self.path) for fault in settled.faults)
        missing = sum(is_within(path, self.path) for path in self.editor.gaps)
        self.state.show(
            words("form.wrong", count=wrong)
            if wrong
            else words("form.gaps", count=missing)
            if missing
            else "",
            RED if wrong else AMBER,
        )
        self.paint(RED_WASH if wrong else AMBER_WASH if missing else None)


class ListEntry(Link):
    def add_controls(self) -> None:
        editor, path = self.editor, self.path
        self.up = PushButton("", partial(editor.apply, Move(path=path, by=-1)), "flat", "up")
        self.down = PushButton("", partial(editor.apply, Move(path=path, by=1)), "flat", "down")
        for button in (
            self.up,
            self.down,
            PushButton("", partial(editor.apply, Copy(path=path)), "flat", "copy"),
            PushButton("", lambda: editor.remove(path, self.title.text), "flat", "remove"),
        ):
            self.controls.add_widget(button)

    def refresh(self) -> None:
        super().refresh()
        parent, _, position = self.path.rpartition(".")
        self.up.enable(position != "0")
        self.down.enable(int(position) + 1 < len(self.editor.value(parent)))
