"""The steps of a job, each with whether it is done: as tabs, or on a phone one at a time."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import ceil

from kivy.metrics import dp

from mobile.widgets.basics import Action, Box, Column, PushButton, Row, Text
from mobile.widgets.icons import Icon
from mobile.widgets.shell import Option, Shell
from mobile.widgets.theme import ACCENT, BAND, BORDER, HINT, NARROW, SMALL, TOUCH
from mobile.words import words
from shared_core.forms import steps
from shared_core.report.canvas.drawing import AMBER, GREEN, PAPER, RED
from shared_core.text import say

_MARKS: dict[steps.State, tuple[str, str]] = {
    "done": ("pass", GREEN),
    "open": ("incomplete", AMBER),
    "wrong": ("fail", RED),
    "optional": ("not_checked", HINT),
}
_LEAST_WIDTH = dp(88)


class Tab(Box):
    def __init__(self, text: str, action: Action) -> None:
        self.icon, self.label = Icon(None, ACCENT), Text(text, SMALL, ACCENT, halign="center")
        self.icon.size_hint_x = 1
        self.state: steps.State | None = None
        options = {"orientation": "vertical", "size_hint_y": None, "padding": (0, 0, 0, dp(2))}
        super().__init__(self.icon, self.label, action=action, height=TOUCH, radius=dp(6), **options)

    def show(self, state: steps.State | None, is_chosen: bool) -> None:
        self.state, (icon, colour) = state, _MARKS[state] if state else ("pending", ACCENT)
        self.paint(ACCENT if is_chosen else None)
        self.icon.show(icon, PAPER if is_chosen else colour)
        self.label.show(self.label.text, PAPER if is_chosen else ACCENT)


class StepBar(Column):
    def __init__(self, shell: Shell, show_step: Callable[[str], None]) -> None:
        super().__init__(fill=BAND, padding=dp(2), spacing=dp(2))
        self.shell, self._show_step = shell, show_step
        self.tabs = {step: Tab(_title(step), partial(show_step, step)) for step in steps.STEPS}
        self.more = Tab(say("forms.more_steps", words.language), lambda: self._choose(self._others))
        self.more.show(None, False)
        self._mark, self._name = Icon(None, ACCENT), Text("", bold=True, one_line=True)
        self.chooser = Row(
            self._mark,
            self._name,
            Icon("open", ACCENT),
            action=lambda: self._choose([*self._states, *self._others]),
            least=TOUCH,
            padding=(dp(10), 0),
            radius=dp(6),
        )
        self.chooser.paint(PAPER, BORDER)
        self.previous = PushButton("", partial(self._turn, -1), "flat", "previous")
        self.next = PushButton("", partial(self._turn, 1), "flat", "forward")
        self._states: Mapping[str, steps.State] = {}
        self._others: Sequence[str] = ()
        self._step, self._lines = steps.QUESTIONS, list[list[Box]]()
        self.fbind("width", self._lay_out)

    def show(self, step: str, states: Mapping[str, steps.State], others: Sequence[str]) -> None:
        self._step, self._states, self._others = step, states, others
        for name, state in states.items():
            self.tabs[name].show(state, name == step)
        position = list(states).index(step)
        self._mark.show(*_MARKS[states[step]])
        self._name.show(f"{position + 1}/{len(states)}  {_title(step)}")
        self.previous.enable(position > 0)
        self.next.enable(position + 1 < len(states))
        self._lay_out()

    def _lay_out(self, *_: object) -> None:
        tabs: list[Box] = [*(self.tabs[step] for step in self._states), *([self.more] * bool(self._others))]
        count = ceil(len(tabs) / ceil(len(tabs) * _LEAST_WIDTH / max(self.width, NARROW))) if tabs else 1
        lines = [tabs[start : start + count] for start in range(0, len(tabs), count)]
        lines = [[self.previous, self.chooser, self.next]] if self.width < NARROW else lines
        if lines != self._lines:
            self._lines = lines
            for row in self.children:
                row.clear_widgets()
            self.clear_widgets()
            for line in lines:
                self.add_widget(Row(*line, spacing=dp(2)))

    def _turn(self, by: int) -> None:
        order = list(self._states)
        self._show_step(order[(order.index(self._step) + by) % len(order)])

    def _choose(self, offered: Sequence[str]) -> None:
        def option(step: str) -> Option:
            state, action = self._states.get(step), partial(self._show_step, step)
            note = say(f"forms.state.{state}", words.language) if state else ""
            return Option(_title(step), action, note, _MARKS[state][0] if state else "forward")

        self.shell.choose(words("steps"), list(map(option, offered)))


def _title(step: str) -> str:
    return steps.title(step, words.language)
