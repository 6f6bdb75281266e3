"""Picking a day."""

import calendar
from collections.abc import Callable
from datetime import date
from functools import partial

from kivy.metrics import dp
from kivy.uix.widget import Widget

from mobile.widgets.basics import Column, Look, PushButton, Row, Text
from mobile.widgets.shell import Dialog, Shell
from mobile.widgets.theme import SMALL, TOUCH
from mobile.words import words
from shared_core.report.canvas.drawing import MUTED


def pick_day(shell: Shell, title: str, chosen: date | None, done: Callable[[date | None], object]) -> None:
    body, today = Column(padding=(0, dp(4))), date.today()

    def take(day: date | None) -> None:
        dialog.close()
        done(day)

    def show(months: int) -> None:
        """Counted from the year 0."""
        year, month = divmod(min(max(months, 1900 * 12), 2200 * 12), 12)
        name = Text(f"{words('calendar.months').split()[month]} {year}", bold=True, halign="center")
        turns = [
            PushButton(text, partial(show, months + by), "flat", icon)
            for by, text, icon in (
                (-12, "«", None),
                (-1, "", "previous"),
                (1, "", "forward"),
                (12, "»", None),
            )
        ]
        body.clear_widgets()
        body.add_widget(Row(*turns[:2], name, *turns[2:], spacing=0))
        days = (Text(day, SMALL, MUTED, halign="center") for day in words("calendar.days").split())
        body.add_widget(Row(*days, spacing=0))
        for week in (calendar.monthcalendar(year, month + 1) + [[0] * 7] * 2)[:6]:
            cells = (button(date(year, month + 1, day)) if day else Widget() for day in week)
            body.add_widget(Row(*cells, spacing=0, least=TOUCH))

    def button(day: date) -> PushButton:
        look: Look = "primary" if day == chosen else "plain" if day == today else "flat"
        return PushButton(str(day.day), partial(take, day), look, stretch=True)

    first = chosen or today
    show(12 * first.year + first.month - 1)
    buttons = (
        PushButton(words("form.not_given"), partial(take, None)),
        PushButton(words("calendar.today"), partial(take, today), "primary"),
    )
    dialog = shell.open(Dialog(title, body, *buttons, width=400))
