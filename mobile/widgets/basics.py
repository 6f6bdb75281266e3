"""Text, boxes and buttons."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, Protocol, TypeVar

from kivy.clock import Clock
from kivy.graphics import Color, Rectangle, RoundedRectangle
from kivy.metrics import dp, sp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.label import Label
from kivy.uix.widget import Widget
from kivy.utils import escape_markup

from mobile.widgets.icons import Icon
from mobile.widgets.theme import (
    ACCENT,
    BAND,
    BORDER,
    FONT,
    GAP,
    NARROW,
    NORMAL,
    PRESSED,
    SUBSCRIPT,
    TOUCH,
    rgba,
)
from shared_core.report.canvas.drawing import INK, MUTED, PAPER, RULE
from shared_core.report.canvas.fonts import text_width
from shared_core.report.canvas.lettering import Span, printable, spans

Action = Callable[[], object]
Look = Literal["primary", "plain", "flat", "bar"]
W = TypeVar("W")

LIFTED = "fluecheck.lifted"
"""Marks a touch that a scroller hands on only after the finger has left the screen."""
MIDDLE = {"center_y": 0.5}

_MOST_CHARACTERS = 2000
_LOOKS: dict[Look, tuple[str, str | None, str | None]] = {
    "primary": (PAPER, ACCENT, None),
    "plain": (INK, PAPER, BORDER),
    "flat": (ACCENT, None, None),
    "bar": (PAPER, None, None),
}
"""Ink, fill and border."""
_DISABLED: dict[Look, tuple[str, str | None, str | None]] = {
    "primary": (MUTED, BAND, RULE),
    "plain": (MUTED, BAND, RULE),
    "flat": (BORDER, None, None),
    "bar": ("#93a1b1", None, None),
}


class Text(Label):
    """Plain text that wraps and is as tall as it needs, or one line that ends in … if it is too long.

    Symbols such as `P_Z` get their subscripts.
    """

    def __init__(
        self, text: str = "", size: float = NORMAL, colour: str = INK, one_line: bool = False, **options: Any
    ) -> None:
        options = {"halign": "left", "pos_hint": MIDDLE, **options}
        super().__init__(font_name=FONT, font_size=sp(size), size_hint_y=None, height=0, **options)
        self.shorten, self.shorten_from = one_line, "right"
        self.text_size = self.width, None
        self.fbind("width", self._wrap)
        self.fbind("texture_size", self._grow)
        self.show(text, colour)

    _shown: tuple[str, str | None] | None = None

    def show(self, text: str, colour: str | None = None) -> None:
        if (text, colour) == self._shown:
            return
        self._shown = text, colour
        text = printable(text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + "…")
        parts = spans(text.replace("\n", " ") if self.shorten else text)
        self.markup = any(part.lowered for part in parts)
        self.text = "".join(_marked_up(part) if self.markup else part.text for part in parts)
        if colour:
            self.color = self.disabled_color = rgba(colour)

    def _wrap(self, *_: object) -> None:
        self.text_size = max(self.width, 1), None

    def _grow(self, *_: object) -> None:
        self.height = self.texture_size[1]


def _marked_up(part: Span) -> str:
    text = escape_markup(part.text)
    return f"[sub][size={round(sp(SUBSCRIPT))}]{text}[/size][/sub]" if part.lowered else str(text)


class Box(BoxLayout):
    """A row or a column with a fill, a border and a rule below. With an `action`, it can be tapped."""

    def __init__(self, *children: Widget, action: Action | None = None, **options: Any) -> None:
        self._radius = options.pop("radius", 0)
        fill, border, ruled = (options.pop(name, None) for name in ("fill", "border", "ruled"))
        super().__init__(**options)
        self.action = action
        self.acts_once = False
        """Whether a second tap is ignored, since another row may have taken its place by then."""
        self._edge = 0.0
        self._painted: tuple[str | None, str | None, float] | None = None
        self._shapes: list[Any] = []
        self._fill = fill
        if fill or border or ruled or action:
            self._add_shapes(bool(ruled))
            self.paint(fill, border)
        for child in children:
            self.add_widget(child)

    def paint(self, fill: str | None, border: str | None = None, edge: float = 1) -> None:
        if (fill, border, edge) == self._painted:
            return
        if not self._shapes:
            self._add_shapes(ruled=False)
        self._fill, self._edge, self._painted = fill, dp(edge) if border else 0, (fill, border, edge)
        self._inks[0].rgba = rgba(border)
        self._tint(fill)

    def on_touch_down(self, touch: Any) -> bool:
        if not self.collide_point(*touch.pos):
            return False
        if super().on_touch_down(touch):
            return True
        if self.action is None or self.disabled or touch.is_mouse_scrolling:
            return False
        if self.acts_once and touch.is_double_tap:
            return True
        self._tint(PRESSED)
        if touch.ud.get(LIFTED):
            # The scroller would hold back the rest of the tap for a fifth of a second.
            Clock.schedule_once(lambda _: self._release(tapped=True))
        else:
            touch.grab(self)
        return True

    def on_touch_up(self, touch: Any) -> bool:
        if touch.grab_current is not self:
            return bool(super().on_touch_up(touch))
        touch.ungrab(self)
        self._release(self.collide_point(*touch.pos))
        return True

    def _release(self, tapped: bool) -> None:
        self._tint(self._fill)
        if tapped and self.action and self.get_root_window():
            self.action()

    def _tint(self, colour: str | None) -> None:
        self._inks[1].rgba = rgba(colour)
        self._place_shapes()

    def _add_shapes(self, ruled: bool) -> None:
        self._inks = []
        with self.canvas.before:
            for _ in range(2):
                self._inks.append(Color(0, 0, 0, 0))
                self._shapes.append(RoundedRectangle(radius=[self._radius]) if self._radius else Rectangle())
            if ruled:
                Color(*rgba(RULE))
                self._shapes.append(Rectangle())
        self.bind(pos=self._place_shapes, size=self._place_shapes)

    def _place_shapes(self, *_: object) -> None:
        x, y, width, height = (round(value) for value in (*self.pos, *self.size))
        outer, inner, *rule = self._shapes
        edge = round(self._edge)
        # A transparent shape takes as long to paint as any other, so it gets no size.
        outer.pos, outer.size = (x, y), (width, height) if edge else (0, 0)
        inner.pos = x + edge, y + edge
        inner.size = (width - 2 * edge, height - 2 * edge) if self._inks[1].a else (0, 0)
        for line in rule:
            line.pos, line.size = (x, y), (width, max(1, round(dp(1))))


class Row(Box):
    """As tall as its tallest part, and no less than `least`."""

    def __init__(self, *children: Widget, least: float = 0, **options: Any) -> None:
        options = {"spacing": GAP, "pos_hint": MIDDLE, **options}
        super().__init__(*children, size_hint_y=None, height=least, **options)
        self._least = least
        self.fbind("minimum_height", self._grow)

    def _grow(self, *_: object) -> None:
        self.height = max(self.minimum_height, self._least)


class Pair(Row):
    """A text with its controls: beside it, or below it where the two would not fit side by side."""

    def __init__(self, text: Widget, *controls: Widget, below: float = NARROW, **options: Any) -> None:
        self.controls, self._below = Row(*controls), below
        super().__init__(text, self.controls, **options)
        self.controls.fbind("minimum_width", self._arrange)
        self.fbind("width", self._arrange)

    def _arrange(self, *_: object) -> None:
        is_stacked, parts = self.width < self._below, self.controls.children
        share = sum(part.size_hint_x or 0 for part in parts)
        self.orientation, self.spacing = ("vertical", dp(2)) if is_stacked else ("horizontal", GAP)
        self.controls.size_hint_x = (1 if is_stacked else share) if share else None
        self.controls.pos_hint = {"right": 1} if is_stacked else MIDDLE
        if not share:
            self.controls.width = self.controls.minimum_width


class Put(Protocol):
    def __call__(self, make: Callable[..., W], *args: Any, key: Hashable = None) -> W: ...


class Column(Row):
    def __init__(self, *children: Widget, **options: Any) -> None:
        super().__init__(*children, **{"orientation": "vertical", "spacing": 0, **options})
        self._made: dict[Hashable, Any] = {}

    @contextmanager
    def refill(self) -> Iterator[Put]:
        """Within the block, `put(make, *args)` gives the next part: made once for these `args`, or this
        `key`.
        """
        parts: list[Any] = []

        def put(make: Callable[..., W], *args: Any, key: Hashable = None) -> W:
            name = (make, args if key is None else key)
            if name not in self._made:
                self._made[name] = make(*args)
            part: W = self._made[name]
            parts.append(part)
            return part

        yield put
        for part in [child for child in self.children if child not in parts]:
            self.remove_widget(part)
        for position, part in enumerate(reversed(parts)):
            if position >= len(self.children) or self.children[position] is not part:
                self.remove_widget(part)
                self.add_widget(part, position)


class PushButton(Box):
    """As wide as its text and icon, unless it is told to `stretch`.

    Kivy would style any class named Button.
    """

    disabled: bool

    def __init__(
        self, text: str, action: Action, look: Look = "plain", icon: str | None = None, stretch: bool = False
    ) -> None:
        ink, fill, border = _LOOKS[look]
        padding = dp(14) if text and not stretch else 0
        super().__init__(
            action=action, radius=dp(6), size_hint=(1 if stretch else None, None), pos_hint=MIDDLE
        )
        self.name, self._look, self.acts_once = icon, look, icon in ("remove", "close")
        self.icon = Icon(icon, ink) if icon else None
        width = text_width(text, sp(NORMAL)) + dp(4)
        self.label = Text(text, colour=ink, halign="center", size_hint_x=None, width=width) if text else None
        parts = [part for part in (self.icon, self.label) if part]
        gap = [Widget(size_hint_x=None, width=dp(6))] if len(parts) == 2 else []
        for part in (Widget(), *parts[:1], *gap, *parts[1:], Widget()):
            self.add_widget(part)
        self.size = max(TOUCH, sum(part.width for part in (*parts, *gap)) + 2 * padding), TOUCH
        self.size_hint_min_x = self.width
        self.paint(fill, border)

    def restyle(self, look: Look) -> None:
        self._look = look
        ink, fill, border = (_DISABLED if self.disabled else _LOOKS)[look]
        self.paint(fill, border)
        if self.label:
            self.label.color = self.label.disabled_color = rgba(ink)
        if self.icon:
            self.icon.show(self.name, ink)

    def enable(self, enabled: bool) -> None:
        """A disabled button is grey, and can still be read."""
        if self.disabled == enabled:
            self.disabled = not enabled
            self.restyle(self._look)
