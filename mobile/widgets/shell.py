"""The window's content: one screen with its short notices, and dialogs above it."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from kivy.clock import Clock
from kivy.metrics import dp
from kivy.uix.floatlayout import FloatLayout
from kivy.uix.widget import Widget

from mobile.widgets.basics import Action, Box, Column, Pair, PushButton, Row, Text
from mobile.widgets.icons import Icon
from mobile.widgets.scroller import Scroller
from mobile.widgets.theme import ACCENT, BLUE_WASH, GAP, LARGE, MARGIN, NARROW, NORMAL, SMALL, TOUCH
from mobile.words import words
from shared_core import InputError
from shared_core.report.canvas.drawing import INK, MUTED, PAPER

_NOTICE_S = 12
_MOST_NOTICES, _MOST_OPTIONS = 3, 80


class Screen(Box):
    def __init__(self, *children: Widget, **options: Any) -> None:
        super().__init__(*children, **options)
        self.notices = Column(fill=INK)
        """Each screen gives them room of their own, so that they cover nothing that can be tapped."""

    def back(self) -> bool:
        """Go one step back; False if there is none."""
        return False

    def leave_field(self) -> None:
        """End any typing."""

    def close(self) -> None:
        """The screen will not be shown again."""


class Option(NamedTuple):
    text: str
    action: Action
    note: str = ""
    icon: str | None = None
    chosen: bool = False


class Dialog(FloatLayout):
    """A card above a dimmed screen. A tap beside it closes it, unless it holds work."""

    def __init__(
        self,
        title: str,
        body: Widget,
        *buttons: PushButton,
        width: float = 520,
        holds_work: bool = False,
        at_the_top: bool = False,
    ) -> None:
        """One `at_the_top` stays clear of the keyboard, and does not move as its list gets shorter."""
        super().__init__()
        self.body = body
        self.closed: Action | None = None
        self._width, self._holds_work = dp(width), holds_work
        self._head = Row(
            Text(title, LARGE, bold=True, max_lines=2),
            PushButton("", self.close, "flat", "close"),
            padding=(MARGIN, GAP, GAP, GAP),
            ruled=True,
        )
        self._foot = Row(Widget(), *buttons, padding=(MARGIN, dp(12)) if buttons else (0, dp(4)))
        self._inner = Scroller(body) if isinstance(body, Column) else body
        self._inner.size_hint_y = 1
        self.card = Box(
            self._head,
            self._inner,
            self._foot,
            orientation="vertical",
            fill=PAPER,
            radius=dp(10),
            size_hint=(None, None),
            pos_hint={"center_x": 0.5, **({"top": 0.98} if at_the_top else {"center_y": 0.5})},
        )
        self.add_widget(Box(fill="#0b1520b0"))
        self.add_widget(self.card)
        fit = Clock.create_trigger(self._fit, -1)
        for part in (self, self._head, self._foot, body):
            part.bind(size=fit)
        self._fit()

    def close(self) -> None:
        if self.parent:
            self.parent.remove_widget(self)
            if self.closed:
                self.closed()

    def on_touch_down(self, touch: Any) -> bool:
        if self.card.collide_point(*touch.pos):
            super().on_touch_down(touch)
        elif not self._holds_work and not touch.is_mouse_scrolling:
            self.close()
        return True

    def _fit(self, *_: object) -> None:
        self.card.width = min(
            self._width, max(self.width - (GAP if self.width < NARROW else 2 * MARGIN), dp(200))
        )
        body = (
            self.body.height
            if self._inner is not self.body
            else self.card.width / 2.6 + self.body.minimum_height
        )
        self.card.height = min(self._head.height + body + self._foot.height, self.height - 2 * MARGIN)


class Shell(FloatLayout):
    def __init__(self) -> None:
        super().__init__()
        self.screen = Screen()
        self.add_widget(self.screen)
        self._expire = Clock.create_trigger(lambda _: self.hush(), _NOTICE_S)

    @property
    def dialogs(self) -> list[Dialog]:
        """The topmost first."""
        return [child for child in self.children if isinstance(child, Dialog)]

    def show(self, screen: Screen) -> None:
        self.screen.leave_field()
        self.screen.close()
        self.hush()
        for dialog in self.dialogs:
            dialog.close()
        self.clear_widgets()
        self.screen = screen
        self.add_widget(screen)

    def back(self) -> bool:
        if not self.dialogs:
            return self.screen.back()
        self.dialogs[0].close()
        return True

    def open(self, dialog: Dialog) -> Dialog:
        self.screen.leave_field()
        self.add_widget(dialog)
        return dialog

    def choose(self, title: str, options: Sequence[Option]) -> None:
        def pick(option: Option) -> None:
            dialog.close()
            option.action()

        rest = options[_MOST_OPTIONS:]
        more = [Option(words("jobs.more"), partial(self.choose, title, rest), icon="open")] if rest else []
        shown = (*options[:_MOST_OPTIONS], *more)
        rows = [option_row(option._replace(action=partial(pick, option))) for option in shown]
        dialog = self.open(Dialog(title, Column(*rows)))

    def inform(self, title: str, text: str) -> None:
        body = Column(Text(text), padding=MARGIN)
        dialog = Dialog(title, body, PushButton(words("ok"), lambda: dialog.close(), "primary"))
        self.open(dialog)

    def confirm(self, title: str, text: str, verb: str, action: Action) -> None:
        def accept() -> None:
            if dialog.parent:
                dialog.close()
                action()

        buttons = PushButton(words("cancel"), lambda: dialog.close()), PushButton(verb, accept, "primary")
        dialog = self.open(Dialog(title, Column(Text(text), padding=MARGIN), *buttons))

    def complain(self, error: InputError, title: str | None = None) -> None:
        self.inform(title or words("error.title"), words.error(error))

    def tell(self, text: str, offer: tuple[str, Action] | None = None) -> Action:
        """A notice that needs no answer, with one thing that the user may do about it.

        It joins those that are still shown; whoever outdates them calls `hush`. What is returned removes it.
        """
        notices = self.screen.notices

        def remove() -> None:
            notices.remove_widget(notice)

        def accept(action: Action) -> None:
            remove()
            action()

        buttons = [PushButton(offer[0], partial(accept, offer[1]))] if offer else []
        notice = Pair(
            Text(text, SMALL if self.width < NARROW else NORMAL, PAPER),
            *buttons,
            PushButton("", remove, "bar", "close"),
            below=NARROW if offer else 0,
            padding=(MARGIN, dp(4), dp(4), dp(4)),
        )
        for oldest in notices.children[_MOST_NOTICES - 1 :]:
            notices.remove_widget(oldest)
        notices.add_widget(notice)
        self._expire.cancel()
        self._expire()
        return remove

    def hush(self) -> None:
        self._expire.cancel()
        self.screen.notices.clear_widgets()


def option_row(option: Option) -> Row:
    icon = "pass" if option.chosen else option.icon
    return Row(
        Icon(icon, ACCENT),
        Column(Text(option.text, max_lines=4), Text(option.note, SMALL, MUTED)),
        action=option.action,
        least=TOUCH + dp(4),
        spacing=dp(12),
        padding=(MARGIN, dp(6)),
        ruled=True,
        fill=BLUE_WASH if option.chosen else None,
    )
