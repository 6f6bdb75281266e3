"""One job: its steps, its verdict, and the page that is being filled in."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial

from kivy.clock import Clock
from kivy.metrics import dp
from kivy.uix.widget import Widget

from mobile.editor import Editor
from mobile.forms.fields import Field, Typing
from mobile.forms.form import Form
from mobile.jobs.store import Store
from mobile.outbox import Outbox
from mobile.screens.checklist import Round
from mobile.screens.pages import Answers, StepPage
from mobile.screens.questions import Questions
from mobile.screens.readings import Readings
from mobile.screens.record import Record
from mobile.screens.result import ResultPanel
from mobile.screens.step_bar import StepBar
from mobile.screens.variants import Variants
from mobile.widgets.basics import Box, Column, PushButton, Row, Text
from mobile.widgets.drawing import Picture
from mobile.widgets.entry import NumberPad
from mobile.widgets.icons import Icon
from mobile.widgets.scroller import Scroller
from mobile.widgets.shell import Screen, Shell
from mobile.widgets.theme import BAR, GAP, LARGE, NARROW, SMALL, STATUS_COLOURS, TOUCH
from mobile.words import words
from shared_core import InputError
from shared_core.case.paths import key_at
from shared_core.case.tables.table import Key, keys
from shared_core.case.tables.variant import VARIANTS
from shared_core.forms import step_pages, steps
from shared_core.forms.parser import takes_range, takes_sides
from shared_core.report.canvas.drawing import MUTED, PAPER, RULE
from shared_core.report.figures.schematic import small_schematic

_WIDE = dp(880)
_SIDE, _SKETCH = dp(360), dp(230)
Page = Form | ResultPanel | Questions | Round | Variants


class JobScreen(Screen):
    def __init__(
        self, id: int, store: Store, shell: Shell, outbox: Outbox, leave: Callable[[], None]
    ) -> None:
        super().__init__(orientation="vertical", fill=PAPER)
        self.editor, self.outbox, self._leave = Editor(id, store, shell, self._changed), outbox, leave
        self.step = steps.QUESTIONS
        self._is_opening = True
        """Until the first check, or the user, has said where to begin."""
        self.trail: list[str] = []
        """The pages opened within the step."""
        self.field: Typing | None = None
        self._pages: dict[str, Scroller] = {}
        self._build()
        self._arrange = Clock.create_trigger(self._lay_out, -1)
        self.bind(width=self._arrange)
        self._open()
        self.editor.check()

    @property
    def page(self) -> Page:
        page: Page = self._scroller.content
        return page

    @property
    def _has_brief(self) -> bool:
        return bool(self._side.parent and self._brief_scroller.parent)

    @cached_property
    def pad(self) -> NumberPad:
        return NumberPad()

    def go_to(self, path: str) -> None:
        """Show the field of this key, ready for an entry."""
        self.leave_field()
        self._is_opening = False
        self.step, self.trail, case = steps.step_of(path), [], self.editor.form.stated
        self._open()
        if not (isinstance(self.page, Form) and path in self.page.rows):
            own = steps.FORMS[self.step][:1] if step_pages.has_page(self.step, case) else ()
            self.trail = steps.pages_to(path, case, own)
            self._open()
        if isinstance(self.page, Form) and (row := self.page.row_for(path)):
            self._scroller.reveal(row)
            if isinstance(row, Field):
                row.begin()

    def show_step(self, step: str) -> None:
        self.leave_field()
        self.step, self.trail, self._is_opening = step, [], False
        self._open()

    def ask(self, path: str) -> None:
        """Show the question about this key."""
        self.show_step(steps.QUESTIONS)
        assert isinstance(self.page, Questions)
        self.page.put_first(path)

    def back(self) -> bool:
        if self.field:
            self.leave_field()
        elif self.trail:
            self.trail.pop()
            self._open()
        else:
            self._leave()
        return True

    def leave_field(self) -> None:
        if self.field:
            self.field.entry.leave()

    def close(self) -> None:
        editor, assessment = self.editor, self.editor.assessment
        editor.close()
        with suppress(InputError):  # The list checks a job that has no verdict.
            if not assessment.is_pending:
                editor.store.note_verdict(editor.id, editor.project.job.revision, assessment)

    def _build(self) -> None:
        self.title = Text("", LARGE, PAPER, one_line=True, bold=True)
        self.undo = PushButton("", self.editor.undo, "bar", "undo")
        self.mark, self.verdict = Icon(None, PAPER), Text("", colour=PAPER, bold=True, one_line=True)
        self.reason = Text("", SMALL, PAPER, one_line=True)
        self.further_reason = Text("", SMALL, PAPER, one_line=True)
        words_of_verdict = Column(self.verdict, self.reason, self.further_reason, padding=(0, dp(3)))
        self.banner = Row(
            self.mark,
            words_of_verdict,
            action=partial(self.show_step, steps.RESULT),
            least=TOUCH + dp(2),
            padding=(dp(12), 0),
            radius=dp(6),
            size_hint_x=1.3,
        )
        bar = Row(
            PushButton("", self._go_back, "bar", "back"),
            self.title,
            self.undo,
            self.banner,
            fill=BAR,
            padding=dp(4),
        )
        self.bar, self.steps = bar, StepBar(self.editor.shell, self.show_step)
        self.place = Text("", bold=True, max_lines=2)
        self._discard = PushButton("", self._discard_page, "flat", "remove")
        self._crumbs = Row(
            PushButton(words("back"), self._go_back, "flat", "back"),
            self.place,
            self._discard,
            padding=(0, 0, dp(4), 0),
            ruled=True,
        )
        self.brief = ResultPanel(self.editor, self.go_to, self.ask, self.show_step, brief=True)
        self._brief_scroller = Scroller(self.brief)
        self.sketch = Picture()
        self._sketch_scroller = Scroller(Column(self.sketch, padding=dp(4)))
        self._main, self._side = (
            Box(orientation="vertical"),
            Box(orientation="vertical", size_hint_x=None, width=_SIDE, padding=(dp(1), 0, 0, 0)),
        )
        self._side.paint(PAPER, RULE)
        self._body = Box()
        for part in (bar, self.steps, self._body):
            self.add_widget(part)

    def _go_back(self) -> None:
        self.leave_field()
        self.back()

    def _open_page(self, path: str) -> None:
        self.leave_field()
        self.trail.append(path)
        self._open()

    def _discard_page(self) -> None:
        self.leave_field()
        path = self.trail.pop()
        self._open()
        self.editor.remove(path, words.place(path))

    def _open(self) -> None:
        name = self.trail[-1] if self.trail else f"step {self.step}"
        if name not in self._pages:
            self._pages[name] = Scroller(self._make_page())
        self._scroller = self._pages[name]
        self.brief.asks = self.step != steps.QUESTIONS
        if self._has_brief:
            self.brief.refresh()
        self._show_steps()
        self._discard.opacity, self._discard.disabled = (1, False) if "." in name else (0, True)
        self.place.show(words.place(self.trail[-1]) if self.trail else "")
        self._lay_out()
        self.page.refresh()

    def _make_page(self) -> Page:
        if self.trail:
            key = key_at(self.trail[-1])
            assert key and key.table
            return Form(
                self.editor, self.trail[-1], keys(key.table).values(), self._open_page, self._focus_changed
            )
        if self.step == steps.RESULT:
            return ResultPanel(self.editor, self.go_to, self.ask, self.show_step)
        if self.step == steps.QUESTIONS:
            return Questions(self.editor, self.go_to, self.show_step, self._focus_changed)
        if self.step == steps.CHECKLIST:
            return Round(self.editor, self.outbox.device, self.ask)
        if self.step == "measured":
            return Readings(self.editor, self.outbox.device, self._focus_changed)
        if self.step == "record":
            return Record(self.editor, self.outbox, self._focus_changed)
        if self.step == steps.ANSWERS:
            return Answers(self.editor, self._focus_changed)
        if self.step == VARIANTS:
            return Variants(self.editor, self._open_page)
        return StepPage(self.editor, self.step, self._open_page, self._focus_changed)

    def _show_steps(self) -> None:
        editor, states = self.editor, self.editor.states(self.step)
        others = [step for step in steps.possible(editor.form.stated) if step not in states]
        self.steps.show(self.step, states, others)
        if self.step == "flue" and (result := editor.settled.result):
            self.sketch.show(lambda width: small_schematic(result, words.language, width, 95), at_rest=True)

    def _lay_out(self, *_: object) -> None:
        """Lying down, the result and the number pad stand beside the form; upright, the pad is below it.

        The chimney has its drawing beside it, and on a phone below it.
        """
        wide, had_brief = self.width >= _WIDE, self._has_brief
        pad = [self.pad] if self.field and self.field.entry.numeric else []
        crumbs = [self._crumbs] if self.trail else []
        is_drawn, is_phone = self.step == "flue", self.width < NARROW
        has_room = self.step != steps.RESULT if wide else is_drawn and not is_phone
        self._side.width = _SIDE if wide else _SKETCH
        if isinstance(self.page, StepPage) and self.page.has_drawing != (is_drawn and is_phone):
            self.page.has_drawing = is_drawn and is_phone
            self.page.refresh()
        self.title.size_hint_x, self.title.width, self.title.opacity = (None, 0, 0) if is_phone else (1, 1, 1)
        self.bar.spacing = 0 if is_phone else GAP
        self._show_verdict()
        wanted: dict[Box, list[Widget]] = {
            self._body: [self._main, *([self._side] if has_room else [])],
            self._main: [*crumbs, self._scroller, self.notices, *([] if wide else pad)],
            self._side: [self._sketch_scroller if is_drawn else self._brief_scroller, *(pad if wide else [])],
        }
        for box, parts in wanted.items():
            for child in [child for child in box.children if child not in parts]:
                box.remove_widget(child)
        for box, parts in wanted.items():
            for position, part in enumerate(reversed(parts)):
                if part.parent is not box:
                    box.add_widget(part, position)
        if self._has_brief and not had_brief:
            self.brief.refresh()

    def _focus_changed(self, field: Typing, focus: bool) -> None:
        if focus:
            before, self.field = self.field, field
            if before and before is not field:
                before.entry.leave()
            key = field.key
            if field.entry.numeric:
                way_back = self.editor.way_back_label, field.way_back()
                self.pad.serve(
                    field.entry, way_back, _signs(key), key.other_units if key.shape == "one" else ()
                )
            self._scroller.reveal(field)
        elif self.field is field:
            self.field = None
        self._arrange()

    def _changed(self) -> None:
        editor, assessment = self.editor, self.editor.assessment
        if self._is_opening and not assessment.is_pending:
            self._is_opening = False
            if not (assessment.result and assessment.result.missing):
                self.show_step(steps.step_of(next((fault.path or "" for fault in assessment.faults), "")))
        gone = [
            n
            for n, path in enumerate(self.trail)
            if path.rpartition(".")[2].isdecimal() and editor.value(path) is None
        ]
        if gone:
            del self.trail[gone[0] :]
            self._open()
        self.title.show(editor.value("name") or "")
        self.undo.enable(bool(editor.project.done))
        self._show_verdict()
        self._show_steps()
        self.page.refresh()
        if self._has_brief:
            self.brief.refresh()

    def _show_verdict(self) -> None:
        assessment = self.editor.assessment
        status, result = assessment.verdict, assessment.result
        failed = next((check for check in result.checks if check.status == "fail"), None) if result else None
        if assessment.faults:
            reason = words("form.wrong", count=len(assessment.faults))
        elif failed:
            reason = f"{failed.figures(words.language)[2]} {failed.title(words.language)}".strip()
        elif self.editor.questions:
            reason = words("questions.count", count=len(self.editor.questions))
        else:
            reason = words("result.warned", count=len(result.warnings)) if result and result.warnings else ""
        self.mark.show("pending" if assessment.is_pending else status, PAPER)
        self.verdict.show(
            words("result.checking")
            if assessment.is_pending
            else words.status(status, assessment.is_preliminary)
        )
        extent, is_phone = words.of(result.extent()) if result else "", self.width < NARROW
        self.reason.show((extent or " ") if is_phone else " · ".join(filter(None, (extent, reason))))
        self.further_reason.show((reason or " ") if is_phone else "")
        self.banner.paint(MUTED if assessment.is_pending else STATUS_COLOURS[status], PAPER)


def _signs(key: Key) -> dict[str, str]:
    if key.shape == "list":
        return {";": "; ", "E": "E"}
    return {words("pad.to"): "-"} if takes_range(key) else {"×": " × "} if takes_sides(key) else {}
