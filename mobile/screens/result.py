"""The verdict with each margin, what is missing or wrong, the advice, the drawings and the sizing."""

from collections.abc import Callable
from functools import partial
from itertools import count

from kivy.metrics import dp, sp

from mobile.background import Worker
from mobile.editor import Editor
from mobile.forms.links import action_row, heading, jump_row, note_row
from mobile.screens.checklist import ItemRow
from mobile.screens.exhibits import exhibit_rows, picture_row
from mobile.screens.proposal import Proposer
from mobile.widgets.basics import Column, Put, Row, Text
from mobile.widgets.icons import Icon
from mobile.widgets.shell import Dialog
from mobile.widgets.theme import GAP, MARGIN, NORMAL, SMALL, STATUS_COLOURS
from mobile.words import words
from shared_core import Check, Result, Sizing, size
from shared_core.case.tables.variant import VARIANTS
from shared_core.engine.variants import can_vary
from shared_core.forms.findings import Advice, advice, notes
from shared_core.report.canvas.drawing import AMBER, INK, MUTED, RED
from shared_core.report.canvas.fonts import text_width
from shared_core.report.figures.schematic import schematic
from shared_core.text import say

_MOST_QUESTIONS = 40


class CheckRow(Row):
    def __init__(self) -> None:
        self.icon, self.title, self.figures = Icon(None, INK), Text(""), Text("", SMALL, MUTED)
        self.margin = Text("", bold=True, halign="right", size_hint_x=None, width=dp(92))
        super().__init__(
            self.icon,
            Column(Row(self.title, self.margin, spacing=0), self.figures),
            padding=(1.5 * MARGIN, dp(5), GAP, dp(5)),
            ruled=True,
        )

    def show(self, check: Check, brief: bool) -> None:
        value, limit, margin = check.figures(words.language)
        colour, status = STATUS_COLOURS[check.status], words.status(check.status)
        self.icon.show(check.status, colour)
        self.title.show(check.title(words.language))
        line = f"{status}: {check.outcome(words.language)}" if check.compared else status
        if margin:
            line = f"{status}: {words(f'result.{check.relation}', value=value, limit=limit)}"
        self.figures.show(line if brief else f"{line} · {check.source(words.language)}")
        self.margin.show(margin, colour)
        self.margin.width = text_width(margin, sp(NORMAL), bold=True) + dp(6) * bool(margin)


class ResultPanel(Column):
    """In `brief`, beside a form, it leaves out what takes long to read."""

    def __init__(
        self,
        editor: Editor,
        go_to: Callable[[str], None],
        ask: Callable[[str], None],
        show_step: Callable[[str], None],
        brief: bool = False,
    ) -> None:
        super().__init__(padding=(0, 0, 0, 0 if brief else dp(80)))
        self.editor, self.go_to, self.ask, self.brief = editor, go_to, ask, brief
        self._show_variants = partial(show_step, VARIANTS)
        self.asks = True
        """Whether it lists the open questions."""
        self.advice_worker, self.sizing_worker = Worker(editor.shell.complain), Worker(editor.shell.complain)
        self.proposer = Proposer(editor, self)
        self._advised: Result | None = None
        self._advice: Advice | None = None

    def refresh(self) -> None:
        assessment = self.editor.assessment
        self.opacity = 0.4 if assessment.is_pending else 1
        if assessment.is_pending:
            return
        result = assessment.result
        with self.refill() as put:
            if assessment.faults:
                put(heading, words("result.wrong"))
            for fault in assessment.faults:
                self._jump(put, words.fault(fault), fault.path or "", "fail", RED)
            if not self.brief:
                self.proposer.offer(put)
            questions = self.editor.questions[:_MOST_QUESTIONS] if self.asks else []
            if questions:
                put(heading, say("result.questions", words.language))
            for question in questions:
                text, ask = words.of(question.text), partial(self.ask, question.path)
                put(jump_row, text, "incomplete", AMBER, ask, key=(text, question.path))
            if result:
                self._result(put, result)

    def _jump(self, put: Put, text: str, path: str, icon: str | None, colour: str) -> None:
        put(jump_row, text, icon, colour, partial(self.go_to, path), key=(text, path))

    def _result(self, put: Put, result: Result) -> None:
        if (
            not self.brief
            and self._advised is not result
            and (result.preliminary or result.verdict == "fail")
        ):
            self._advised, self._advice = result, None
            self.advice_worker.submit(partial(advice, result), self._advise)
        if result.preliminary and not self.brief:
            self._put_buying(put)
        if not self.brief and can_vary(result):
            put(action_row, words("result.variants"), "copy", self._show_variants)
        put(heading, say("checklist.title", words.language))
        numbers = count()
        for item in sorted(result.checklist, key=lambda item: item.status != "fail"):
            if item.checks or not self.brief:
                put(ItemRow, key=item.id).show(item)
            for check in sorted(item.checks, key=lambda check: check.status != "fail"):
                put(CheckRow, key=next(numbers)).show(check, self.brief)
        if result.verdict == "fail" and not self.brief:
            self._put_advice(put, result)
        put(heading, say("report.schematic.title", words.language))
        put(picture_row).children[0].show(
            lambda width: schematic(result, words.language, width, 75 if self.brief else 120),
            at_rest=self.brief,
        )
        if self.brief:
            return
        for group in notes(result, words.language):
            put(heading, group.heading)
            icon = "warning" if group.kind == "warnings" else None
            for position, (text, path) in enumerate(group.entries):
                if path:
                    self._jump(put, text, path, icon, AMBER)
                else:
                    put(note_row, text, icon, key=(position, text))
        put(action_row, words("result.size"), "size", self._size)
        put(action_row, words("result.details"), "file", self._details)

    def _put_buying(self, put: Put) -> None:
        if self._advice is None or self._advice.to_buy:
            put(heading, say("result.what_to_buy", words.language))
        if self._advice is None:
            put(note_row, words("result.trying"), "pending")
        for line in self._advice.to_buy if self._advice else ():
            put(note_row, words.of(line), None)

    def _put_advice(self, put: Put, result: Result) -> None:
        put(heading, say("report.advice", words.language))
        if self._advice is None:
            put(note_row, words("result.searching"), "pending")
            return
        for check in result.checks:
            if lines := [f"• {words.of(cure.text)}" for cure in self._advice.on(check)]:
                put(note_row, "\n".join([f"{check.title(words.language)}:", *lines]), None)

    def _advise(self, found: Advice) -> None:
        self._advice = found
        self.refresh()

    def _size(self) -> None:
        if result := self.editor.assessment.result:
            self.editor.shell.tell(words("result.searching"))
            self.sizing_worker.submit(partial(_sized, result), self._show_sizing)

    def _show_sizing(self, sizing: Sizing) -> None:
        lines = sizing.lines(words.language) or [say("cli.nothing_to_size", words.language)]
        shown = (
            row for exhibit in (sizing.chart, sizing.length_table) if exhibit for row in exhibit_rows(exhibit)
        )
        body = Column(*(note_row(line, None) for line in lines), *shown)
        self.editor.shell.hush()
        if self.get_root_window():  # Else the user has gone on, perhaps to another job.
            self.editor.shell.open(Dialog(words("result.size"), body, width=820))

    def _details(self) -> None:
        if result := self.editor.assessment.result:
            parts = [part for exhibit in result.exhibits() for part in exhibit_rows(exhibit)]
            body = Column(*parts or [note_row(say("result.none", words.language), None)])
            self.editor.shell.open(Dialog(words("result.details"), body, width=900))


def _sized(result: Result) -> Sizing:
    """With the table of lengths worked out, so that the screen need not wait for it."""
    sizing = size(result)
    _ = sizing.greatest_lengths
    return sizing
