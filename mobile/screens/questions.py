"""The core's next question, with those that follow it."""

from collections.abc import Callable
from functools import partial

from kivy.metrics import dp, sp

from mobile.editor import Editor
from mobile.forms.fields import Typing
from mobile.forms.links import action_row, heading, jump_row, note_row
from mobile.jobs.assessment import faults_with
from mobile.screens.proposal import Proposer
from mobile.widgets.basics import Column, PushButton, Put, Row, Text
from mobile.widgets.entry import Entry
from mobile.widgets.shell import Option, option_row
from mobile.widgets.theme import LARGE, MARGIN, NORMAL, SMALL, STATUS_COLOURS
from mobile.words import words
from shared_core.case.paths import is_within
from shared_core.case.question import Question
from shared_core.case.tables.table import Key
from shared_core.forms import steps
from shared_core.project.actions import Remove
from shared_core.report.canvas.drawing import MUTED, RED
from shared_core.report.canvas.fonts import text_width
from shared_core.results.result import item_name
from shared_core.text import say


class Answer(Column):
    """A typed answer. It counts only once it is finished, since the question goes as soon as it does."""

    def __init__(self, page: "Questions", path: str, key: Key) -> None:
        self.page, self.path, self.key = page, path, key
        self.asked = page.editor.form.field(path)
        self.entry = Entry(lambda _: self.note.show(""), key.kind in ("number", "integer"))
        self.entry.finished = self._finish
        self.entry.bind(focus=self._focused)
        self.note = Text("", SMALL, RED)
        unit = Text(key.unit, size_hint_x=None, width=text_width(key.unit, sp(NORMAL)) + dp(6))
        row = Row(self.entry.frame, unit, PushButton(words("next"), self._finish, "primary"))
        super().__init__(row, self.note, padding=(MARGIN, dp(4), MARGIN, dp(12)), spacing=dp(4))

    def way_back(self) -> None:
        """An answer has no planned value to go back to."""

    def _finish(self) -> None:
        if self.entry.text.strip():
            self.page.goes_on_typing = self.entry.focus
            self._give()
        else:
            self.entry.begin()

    def _focused(self, _: object, focus: bool) -> None:
        self.page.focus_changed(self, focus)
        if not focus and self.entry.text.strip():
            self._give()

    def _give(self) -> None:
        value = self.asked.value_of(self.entry.text)
        found = faults_with(self.page.editor.form.installation, self.path, value)
        if found:
            is_here = is_within(found[0].path or "", self.path)
            self.note.show(
                words("questions.wrong", fault=words.fault(found[0], named=False))
                if is_here
                else words.fault(found[0])
            )
            return
        self.entry.show("")
        self.entry.leave()
        self.page.editor.enter(self.path, value)


class Questions(Column):
    def __init__(
        self,
        editor: Editor,
        go_to: Callable[[str], None],
        show_step: Callable[[str], None],
        focus_changed: Callable[[Typing, bool], None],
    ) -> None:
        super().__init__(padding=(0, 0, 0, dp(80)))
        self.editor, self.go_to, self.show_step, self.focus_changed = editor, go_to, show_step, focus_changed
        self.question: Question | None = None
        self.field: Answer | None = None
        self.goes_on_typing = False
        """Whether the next typed answer takes the focus by itself."""
        self.proposer = Proposer(editor, self)
        self._chosen: str | None = None
        self._is_going_round = False
        """Once a question that completes the checklist is taken up, the others follow by themselves."""

    def put_first(self, path: str) -> None:
        self.editor.shell.screen.leave_field()
        self._chosen = path
        self.refresh()

    def refresh(self) -> None:
        editor, before = self.editor, self.field
        self.opacity = 0.4 if editor.is_working else 1
        if editor.is_working:
            return
        further = [question for group in editor.further.values() for question in group]
        chosen = [question for question in (*editor.questions, *further) if question.path == self._chosen]
        self._is_going_round = bool(further) and (self._is_going_round or any(q in further for q in chosen))
        asked = [*chosen, *editor.questions, *(further if self._is_going_round else ())]
        self.question, self.field = next(iter(asked), None), None
        rest = [question for question in editor.questions if question is not self.question]
        with self.refill() as put:
            if faults := editor.assessment.faults:
                put(heading, words("result.wrong"))
            for fault in faults:
                text, path = words.fault(fault), fault.path or ""
                put(jump_row, text, "fail", RED, partial(self.go_to, path), key=(text, path))
            if self.question:
                self._ask(put, self.question)
            elif not faults:
                put(note_row, words("questions.none"), None)
                put(action_row, words("questions.to_result"), "forward", self._show_result)
            self.proposer.offer(put)
            self._list(put, words("questions.further"), rest, "incomplete")
            put(action_row, words("questions.answers"), "file", self._show_answers)
            for id, group in editor.further.items():
                title = f"{say('checklist.further', words.language)}: {words.of(item_name(id))}"
                self._list(put, title, [one for one in group if one is not self.question], "not_checked")
        if before and before is not self.field:
            before.entry.show("")
            before.entry.leave()
        if self.field and self.goes_on_typing:
            self.field.entry.begin()
        self.goes_on_typing = False

    def _list(self, put: Put, title: str, questions: list[Question], status: str) -> None:
        if questions:
            put(heading, title)
        for question in questions:
            text, action = words.of(question.text), partial(self.put_first, question.path)
            put(jump_row, text, status, STATUS_COLOURS[status], action, key=(text, question.path))

    def _ask(self, put: Put, question: Question) -> None:
        path, key = question.path, question.key
        asked = self.editor.form.asked(question)
        put(_sentence, asked.question)
        for text, value in asked.choices.items():
            option = Option(asked.with_unit(text), partial(self.editor.enter, path, value), icon="forward")
            put(option_row, option, key=(path, text, repr(value)))
        if key and not key.table and not asked.choices:
            if asked.example:
                put(_example, words("questions.example", example=asked.with_unit(asked.example)))
            self.field = put(Answer, self, path, key, key=path)
            self.field.asked = asked
        entry = path.rpartition(".")[0]
        if entry.startswith("flue.connector.") and not (self.editor.value(entry) or {}).keys() - {
            "zone",
            "fittings",
        }:
            drop = partial(self.editor.apply, Remove(path=entry))
            put(action_row, words("questions.no_connector"), "close", drop, key=entry)
        if key and key.level != "hidden":
            put(action_row, words("questions.in_form"), "file", partial(self.go_to, path), key=path)

    def _show_answers(self) -> None:
        self.show_step(steps.ANSWERS)

    def _show_result(self) -> None:
        self.show_step(steps.RESULT)


def _sentence(text: str) -> Row:
    return Row(Text(text, LARGE), padding=(MARGIN, MARGIN, MARGIN, dp(8)))


def _example(text: str) -> Row:
    return Row(Text(text, SMALL, MUTED), padding=(MARGIN, 0, MARGIN, dp(4)))
