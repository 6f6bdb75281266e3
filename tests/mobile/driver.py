"""Drives the real app, rendered off screen, with taps and typed text."""

import os
import time

os.environ.setdefault("SDL_VIDEODRIVER", "offscreen")
os.environ.setdefault("KIVY_METRICS_DENSITY", "1")
os.environ.setdefault("KIVY_DPI", "96")

from mobile.main import configure_kivy

configure_kivy()

from kivy.base import EventLoop, ExceptionManager  # noqa: E402
from kivy.clock import Clock  # noqa: E402
from kivy.config import Config  # noqa: E402

# The window off screen cannot grow, so it is made large enough for both orientations.
Config.set("graphics", "width", "1024")
Config.set("graphics", "height", "1024")

from kivy.core.window import Window  # noqa: E402
from kivy.lang import Builder  # noqa: E402
from kivy.tests.common import UnitTestTouch  # noqa: E402

from mobile.app import SiteApp  # noqa: E402
from mobile.background import Worker  # noqa: E402
from mobile.widgets.basics import Box, PushButton, Text  # noqa: E402
from mobile.widgets.entry import Entry  # noqa: E402
from mobile.widgets.scroller import Scroller  # noqa: E402
from mobile.widgets.signature import Signature  # noqa: E402
from mobile.words import words  # noqa: E402
from shared_core import InputError  # noqa: E402
from shared_core.forms import kinds, steps  # noqa: E402
from tests.helpers import SAMPLES  # noqa: E402

LANDSCAPE, PORTRAIT = (1024, 600), (600, 1024)
"""A 7 inch tablet, in dp."""
PHONE = (360, 640)
STOVE = SAMPLES / "cases" / "wood-stove.toml"


class Driver:
    def __init__(self, file=None, language="en", size=PORTRAIT, paints=False):
        self.paints, self.taps = paints, 0
        Clock._max_fps = 0
        EventLoop.ensure_window()
        self.app = SiteApp(file, language)
        self.shell = self.app.build()
        self.shell.size_hint, self.shell.size = (None, None), size
        Window.add_widget(self.shell)
        self.settle()

    def close(self):
        self.app.on_stop()
        Window.remove_widget(self.shell)
        if hasattr(self.app, "store"):
            self.app.store.close()

    @property
    def screen(self):
        return self.shell.screen

    @property
    def editor(self):
        return self.screen.editor

    @property
    def result(self):
        return self.editor.assessment.result

    def frames(self, count=2):
        """Kivy's own frame, but painting in software is slow, so it is left out unless `paints` is set."""
        for _ in range(count):
            try:
                EventLoop.idle() if self.paints else _frame_unpainted()
            except InputError as error:  # As Kivy's main loop does. Any other error fails the test.
                ExceptionManager.handle_exception(error)

    def settle(self):
        """Until no work is left in the background."""
        for _ in range(20_000):
            self.frames()
            helpers = (getattr(self.app, name, self.app) for name in ("outbox", "device"))
            editor = getattr(self.screen, "editor", self.app)
            page = getattr(self.screen, "page", self.app)
            owners = [self.app, *helpers, editor, self.screen, page, getattr(page, "proposer", self.app)]
            if not getattr(editor, "is_working", False) and not any(
                isinstance(part, Worker) and part.is_busy for owner in owners for part in vars(owner).values()
            ):
                return self.frames()
            time.sleep(0.005)
        raise AssertionError("The app does not come to rest")

    def turn(self, size):
        self.shell.size = size
        self.settle()

    def widgets(self, kind, within=None):
        """Of the topmost dialog, else of the whole window, in reading order."""
        root = within or next(iter(self.shell.dialogs), self.shell)
        return [widget for widget in root.walk(restrict=True) if isinstance(widget, kind)]

    def texts(self, within=None):
        return [text.text for text in self.widgets(Text, within) if text.text]

    def shows(self, part):
        return any(part in text for text in self.texts())

    def tap(self, target, within=None, wait=True, is_second=False):
        """A widget, or what can be tapped and has this text or icon."""
        if isinstance(target, str):
            icons = [button for button in self.widgets(PushButton, within) if button.name == target]
            labels = [text for text in self.widgets(Text, within) if target in text.text and _tappable(text)]
            exact = [text for text in labels if text.text == target]
            assert exact or icons or labels, f"no {target!r} among {self.texts(within)}"
            target = (exact or icons or labels)[0]
        for scroller in (parent for parent in _parents(target) if isinstance(parent, Scroller)):
            scroller.reveal(target)
            self.frames()
        self.taps += 1
        touch = UnitTestTouch(*target.to_window(*target.center))
        touch.is_double_tap = is_second
        touch.touch_down()
        touch.touch_up()
        self.settle() if wait else self.frames()

    def step(self, name):
        """By its tab; else by the arrow or the list."""
        bar, order = self.screen.steps, list(self.editor.states(self.screen.step))
        if bar.tabs[name].get_root_window():
            self.tap(bar.tabs[name])
        elif bar.next.get_root_window() and order[order.index(self.screen.step) + 1 :][:1] == [name]:
            self.tap(bar.next)
        else:
            self.tap(bar.chooser if bar.chooser.get_root_window() else bar.more)
            self.tap(steps.title(name, words.language))

    def new_job(self, kind):
        self.tap(words("jobs.new"))
        if list(kinds.kinds()).index(kind) >= kinds.FIRST:
            self.tap(words("jobs.other_kinds"))
        self.tap(kinds.title(kind, words.language))

    def figure(self, path, text):
        """On the number pad, and then Next. It counts as one; reaching its field may cost a tap more."""
        entry = self.screen.page.rows[path].entry
        if not entry.focus:
            self.tap(entry)
        taps = self.taps
        for sign in text.replace(" ", ""):
            self.tap(sign, within=self.screen.pad, wait=False)
        self.settle()
        self.tap(words("next"), within=self.screen.pad)
        self.taps = taps + 1

    def enter(self, path, text):
        """Tap the field, and type on the keyboard in place of what it holds."""
        self._type(self.screen.page.rows[path].entry, text)

    def answer(self, text):
        """The question that is shown."""
        if field := self.screen.page.field:
            self._type(field.entry, text)
            text = "Next"
        self.tap(text)

    def sign(self, role="Installer", name=None):
        self.tap("Sign")
        self.tap(role)
        if name is not None:
            self._type(self.widgets(Entry)[0], name)
        self.stroke(self.widgets(Signature)[0], (0.1, 0.3), (0.4, 0.8), (0.8, 0.4))
        self.tap("Keep")

    def _type(self, entry, text):
        self.tap(entry)
        entry.select_all()
        if not text:
            Window.dispatch("on_key_down", 8, 42, None, [])
            Window.dispatch("on_key_up", 8, 42)
        for letter in text:
            Window.dispatch("on_textinput", letter)
            self.frames(1)
        self.settle()

    def pick(self, path, text):
        self.tap(self.screen.page.rows[path].button)
        self.tap(text)

    def stroke(self, widget, *shares):
        points = [
            widget.to_window(widget.x + x * widget.width, widget.y + y * widget.height) for x, y in shares
        ]
        touch = UnitTestTouch(*points[0])
        touch.touch_down()
        for point in points[1:]:
            touch.touch_move(*point)
        touch.touch_up()
        self.settle()

    def back(self):
        Window.dispatch("on_keyboard", 27, 41, None, [])
        self.settle()

    def screenshot(self, path):
        self.frames()
        self.shell.export_to_png(str(path))


def _frame_unpainted():
    Clock.tick()
    EventLoop.dispatch_input()
    Builder.sync()
    Clock.tick_draw()
    Builder.sync()


def _parents(widget):
    while (widget := widget.parent) is not Window and widget is not None:
        yield widget


def _tappable(widget):
    return any(isinstance(parent, Box) and parent.action for parent in _parents(widget))
