"""A column that scrolls."""

from typing import Any

from kivy.clock import Clock
from kivy.effects.scroll import ScrollEffect
from kivy.metrics import dp
from kivy.uix.scrollview import ScrollView
from kivy.uix.widget import Widget

from mobile.widgets.basics import LIFTED, Column
from mobile.widgets.theme import BORDER, GAP, rgba

WIDEST = dp(860)


class Scroller(ScrollView):
    """Keeps its distance from the top when the content changes, and the content from growing too wide."""

    def __init__(self, content: Column, **options: Any) -> None:
        super().__init__(
            do_scroll_x=False,
            effect_cls=ScrollEffect,
            always_overscroll=False,
            bar_width=dp(5),
            bar_color=rgba(BORDER),
            bar_inactive_color=rgba(BORDER + "99"),
            scroll_distance=dp(12),
            scroll_wheel_distance=dp(60),
            **options,
        )
        self.content = content
        self._offset = 0.0
        self._target: Widget | None = None
        self._padding = list(content.padding)
        self._keep_place = Clock.create_trigger(self._place, -1)
        self.add_widget(content)
        self.bind(scroll_y=self._scrolled, height=self._keep_place, width=self._centre)
        content.bind(height=self._keep_place)

    def reveal(self, widget: Widget) -> None:
        """Keep a part of the content in view, however the layout changes, until the user touches it."""
        self._forget_target()
        self._target = widget
        widget.fbind("y", self._keep_place)
        self._keep_place()

    def on_scroll_start(self, touch: Any, check_children: bool = True) -> Any:
        if self.collide_point(*touch.pos):
            self._forget_target()
        return super().on_scroll_start(touch, check_children)

    def on_scroll_stop(self, touch: Any, check_children: bool = True) -> Any:
        touch.ud[LIFTED] = True
        return super().on_scroll_stop(touch, check_children)

    def _forget_target(self, *_: object) -> None:
        if self._target:
            self._target.funbind("y", self._keep_place)
        self._target = None

    def _scrolled(self, *_: object) -> None:
        if not self._keep_place.is_triggered:
            self._offset = (1 - self.scroll_y) * max(self.content.height - self.height, 0)

    def _place(self, *_: object) -> None:
        offset, spare = self._offset, self.content.height - self.height
        if self._target and self._target.parent:
            top = self.content.height - self._target.top
            offset = min(max(offset, top + self._target.height + 7 * GAP - self.height), top - GAP)
        self.scroll_y = 1 - min(max(offset / spare, 0), 1) if spare > 0 else 1
        self._update_effect_bounds()
        self._offset = offset

    def _centre(self, *_: object) -> None:
        left, top, right, bottom = self._padding
        spare = max(self.width - WIDEST, 0) // 2
        self.content.padding = left + spare, top, right + spare, bottom
