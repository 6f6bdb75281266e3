"""The row of one value: its label, its unit, its planned value, and what is wrong with it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, Protocol

from kivy.metrics import dp

from mobile.editor import Editor
from mobile.forms.picks import in_words, picks
from mobile.widgets.basics import Column, Row, Text
from mobile.widgets.entry import Entry
from mobile.widgets.icons import Icon
from mobile.widgets.shell import Option
from mobile.widgets.theme import ACCENT, AMBER_WASH, BORDER, HINT, MARGIN, RED_WASH, SMALL, TOUCH
from mobile.words import words
from shared_core import InputError
from shared_core.case.paths import is_within
from shared_core.case.tables.table import Key
from shared_core.report.canvas.drawing import AMBER, INK, MUTED, PAPER, RED


class Page(Protocol):
    """What a row needs of the form that holds it."""

    editor: Editor
    open_page: Callable[[str], None]
    focus_changed: Callable[["TypedField", bool], None]

    def go_on_from(self, field: "TypedField") -> None: ...


class Field(Row):
    def __init__(self, form: Page, path: str, key: Key) -> None:
        self.form, self.editor, self.path, self.key = form, form.editor, path, key
        self.note = Text("", SMALL, MUTED)
        label = Column(Text(plain_label(key)), self.note)
        super().__init__(label, least=TOUCH + dp(10), padding=(MARGIN, dp(5)), ruled=True)

    def refresh(self) -> None:
        """Say in words what the colour says."""
        job, settled, path = self.editor.job, self.editor.settled, self.path
        fault = next((fault for fault in settled.faults if is_within(fault.path or "", path)), None)
        notes = [self.planned_note()]
        if fault:
            notes.insert(0, f"{plain_label(self.key)} {words.of(fault)}")
        elif path in settled.missing:
            notes.insert(0, words("form.missing"))
        elif job.is_assumed(path):
            notes.insert(0, words("form.assumed"))
        colour, fill = (
            (RED, RED_WASH) if fault else (AMBER, AMBER_WASH) if path in settled.missing else (MUTED, None)
        )
        self.note.show(" ".join(filter(None, notes)), colour)
        self.paint(fill)

    def planned_note(self) -> str:
        job, result = self.editor.job, self.editor.settled.result
        planned = job.planned_value(self.path)
        if self.path == "measured.draught_pa":
            expected = result.values.get("measured", {}).get("draught_predicted_pa") if result else None
            return "" if expected is None else words("form.expected", value=expected)
        if self.path.startswith("measured."):
            planned = job.value(f"appliance.nominal.{self.key.name}")
        elif planned == job.value(self.path):
            return ""
        return "" if planned is None else words("form.planned", value=in_words(self.key, planned, job))

    def default(self) -> Any:
        """What the check put in for a key that is left empty."""
        result = self.editor.settled.result
        source = result.defaults.get(self.path) if result else None
        return source.value if source else None

    def restore(self) -> None:
        self.editor.apply(self.editor.job.as_planned(self.path))

    def begin(self) -> None:
        """Get ready for an entry."""


class TypedField(Field):
    def __init__(self, form: Page, path: str, key: Key) -> None:
        super().__init__(form, path, key)
        numeric = key.kind in ("number", "integer")
        narrow = numeric and key.shape == "one"
        frame: dict[str, Any] = {"size_hint_x": None, "width": dp(130)} if narrow else {"size_hint_x": 1.5}
        self.entry = Entry(self._typed, numeric, 4 if key.name == "notes" else 1, **frame)
        self.entry.finished = partial(form.go_on_from, self)
        self.entry.bind(focus=self._focused)
        self.add_widget(self.entry.frame)
        if narrow:
            self.add_widget(Text(key.unit, SMALL, size_hint_x=None, width=dp(66)))

    def refresh(self) -> None:
        super().refresh()
        default = self.default()
        self.entry.hint_text = (
            words.number(float(f"{default:.4g}")) if isinstance(default, float | int) else ""
        )
        if not self.entry.focus:
            self.entry.show(self._text())

    def begin(self) -> None:
        self.entry.begin()

    def restore(self) -> None:
        super().restore()
        self.entry.show(self._text())

    def _text(self) -> str:
        value = self.editor.job.value(self.path)
        if value is None:
            return ""
        return "; ".join(map(words.number, value if isinstance(value, list) else [value]))

    def _typed(self, text: str) -> None:
        """A wrong entry is kept as it was typed, and the check says why it is wrong."""
        value: Any = text if text.strip() else None
        if value and self.key.shape == "list":
            value = [part.strip() for part in text.split(";") if part.strip()]
        with suppress(InputError):
            value = self.key.tidy(value)
        if not self.editor.type(self.path, value):
            self.entry.show(self._text())

    def _focused(self, _: object, focus: bool) -> None:
        self.entry.frame.paint(PAPER, ACCENT if focus else BORDER, 2 if focus else 1)
        if not focus:
            self.editor.stop_typing()
        self.form.focus_changed(self, focus)


class PickedField(Field):
    def __init__(self, form: Page, path: str, key: Key) -> None:
        super().__init__(form, path, key)
        self.value = Text("", max_lines=2)
        self.button = Row(
            self.value,
            Icon("open", ACCENT),
            action=self._choose,
            least=TOUCH,
            padding=(dp(10), 0),
            radius=dp(6),
            size_hint_x=1.1,
        )
        self.button.paint(PAPER, BORDER)
        self.add_widget(self.button)

    def refresh(self) -> None:
        super().refresh()
        job = self.editor.job
        value, default = job.value(self.path), self.default()
        shown = default if value is None else value
        self.value.show(
            "" if shown is None else in_words(self.key, shown, job), HINT if value is None else INK
        )

    def _choose(self) -> None:
        job, enter = self.editor.job, partial(self.editor.enter, self.path)
        value, planned = job.value(self.path), job.planned_value(self.path)
        options = [
            Option(
                pick.text,
                partial(enter, pick.value),
                words("pad.as_planned") if pick.value == planned else "",
                chosen=pick.value == value,
            )
            for pick in picks(self.key, job) or ()
        ]
        if planned is not None and all(pick.value != planned for pick in picks(self.key, job) or ()):
            options.insert(
                0, Option(str(planned), self.restore, words("pad.as_planned"), chosen=planned == value)
            )
        self.editor.shell.choose(
            plain_label(self.key),
            [*options, Option(words("form.not_given"), partial(enter, None), icon="close")],
        )


def plain_label(key: Key) -> str:
    return key.label.text(words.language)
