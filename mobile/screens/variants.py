"""The job's variants side by side."""

from collections.abc import Callable, Sequence
from functools import partial

from kivy.metrics import dp
from kivy.uix.widget import Widget

from mobile.background import Worker
from mobile.editor import Editor
from mobile.forms.links import action_row, heading, note_row
from mobile.widgets.basics import Column, Pair, PushButton, Put, Row, Text
from mobile.widgets.icons import Icon
from mobile.widgets.theme import BAND, MARGIN, SMALL, STATUS_COLOURS
from mobile.words import words
from shared_core import Result
from shared_core.case.tables.variant import VARIANTS
from shared_core.engine.variants import can_vary
from shared_core.forms.rows import Option
from shared_core.forms.variants import Comparison, Figure, compare, letter_of
from shared_core.project.actions import AdoptVariant, Set
from shared_core.report.canvas.drawing import INK, MUTED
from shared_core.text import say


class Variants(Column):
    def __init__(self, editor: Editor, open_page: Callable[[str], None]) -> None:
        super().__init__(padding=(0, 0, 0, dp(80)))
        self.editor, self.open_page, self.worker = editor, open_page, Worker(editor.shell.complain)
        self._asked: Result | None = None
        self._shown: Result | None = None

    def refresh(self) -> None:
        assessment, result = self.editor.assessment, self.editor.assessment.result
        self.opacity = 1 if self._is_current else 0.4
        if assessment.is_pending or (result and result is self._asked):
            return
        self._asked = result
        if result and can_vary(result):
            self.worker.submit(partial(compare, result, words.language), partial(self._show, result))
            return
        self.worker.cancel()
        self.opacity, self._shown = 1, result
        with self.refill() as put:
            put(note_row, _said("no_chimney") if result else words("result.wrong"), None)
            for position in range(len(self.editor.value(VARIANTS) or ())):
                path = f"{VARIANTS}.{position}"
                put(action_row, words.place(path), "pen", partial(self.open_page, path), key=path)

    @property
    def _is_current(self) -> bool:
        """A second tap must not act on what the first one has put in its place."""
        return self._shown is self.editor.assessment.result and not self.editor.assessment.is_pending

    def _show(self, result: Result, comparison: Comparison) -> None:
        self._shown = result
        self.opacity = 1 if self._is_current else 0.4
        columns = zip(comparison.names, comparison.verdicts, comparison.can_adopt, strict=True)
        with self.refill() as put:
            for position, column in enumerate(columns):
                put(self._variant, position, *column)
            if len(comparison.names) > 1:
                self._put_margins(put, comparison)
            if comparison.further:
                put(heading, _said("add"))
            for option in comparison.further:
                put(action_row, option.text, "add", partial(self._add, option), key=repr(option))

    def _put_margins(self, put: Put, comparison: Comparison) -> None:
        put(_letters, len(comparison.names))
        for title, figures in comparison.margins:
            put(_margins, title, tuple(figures))
        put(note_row, _said("about"), None)

    def _variant(self, position: int, name: str, verdict: Figure, can_adopt: bool) -> Pair:
        colour = STATUS_COLOURS[verdict.status] if verdict.status else MUTED
        texts = Column(Text(f"{letter_of(position)}  {name}", bold=True), Text(verdict.text, SMALL, colour))
        adopt = PushButton(_said("adopt"), partial(self._adopt, position - 1))
        adopt.enable(can_adopt)
        adopt.acts_once = True
        edit = PushButton("", partial(self.open_page, f"{VARIANTS}.{position - 1}"), "flat", "pen")
        remove = PushButton("", partial(self._remove, position - 1, name), "flat", "remove")
        buttons = (adopt, edit, remove) if position else ()
        return Pair(Row(Icon(verdict.status, colour), texts), *buttons, padding=(MARGIN, dp(6)), ruled=True)

    def _add(self, option: Option) -> None:
        listed = option.values[VARIANTS]
        if self._is_current and self.editor.apply(Set(values=dict(option.values))) and not listed[-1]:
            self.open_page(f"{VARIANTS}.{len(listed) - 1}")

    def _adopt(self, position: int) -> None:
        if self._is_current and self.editor.apply(AdoptVariant(position=position)):
            self.editor.announce(_said("adopted"))

    def _remove(self, position: int, name: str) -> None:
        if self._is_current:
            self.editor.remove(f"{VARIANTS}.{position}", name)


def _letters(count: int) -> Row:
    letters = (Text(letter, bold=True, halign="center") for letter in map(letter_of, range(count)))
    return _line(Text(say("report.margin", words.language), bold=True), list(letters), BAND)


def _margins(title: str, figures: Sequence[Figure]) -> Row:
    def cell(figure: Figure) -> Widget:
        colour = STATUS_COLOURS[figure.status] if figure.status else INK
        if figure.status and not any(map(str.isdigit, figure.text)):
            icon = Icon(figure.status, colour)
            icon.size_hint, icon.height = (1, None), dp(24)
            return icon
        return Text(figure.text, SMALL, colour, halign="center")

    return _line(Text(title, SMALL), list(map(cell, figures)), None)


def _line(title: Text, cells: list[Widget], fill: str | None) -> Row:
    title.size_hint_x = 2.5
    line = Pair(title, *cells, padding=(MARGIN, dp(5)), ruled=True, fill=fill)
    line.controls.spacing = 0
    return line


def _said(key: str) -> str:
    return say(f"forms.variant.{key}", words.language)
