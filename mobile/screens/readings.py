"""The readings, typed or from an analyser's file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from kivy.metrics import dp

from mobile.background import Queue
from mobile.device import Device
from mobile.editor import Editor
from mobile.forms.fields import Typing
from mobile.forms.form import Form
from mobile.forms.links import action_row, heading, note_row
from mobile.jobs.exchange import read_analyser
from mobile.widgets.basics import Column, PushButton, Put, Row, Text
from mobile.widgets.shell import Dialog, Option, Shell, option_row
from mobile.widgets.theme import MARGIN
from mobile.words import words
from shared_core import Case, Installation
from shared_core.case import analysers
from shared_core.case.paths import Data
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.table import keys
from shared_core.project.actions import TakeReadings


class Readings(Form):
    def __init__(self, editor: Editor, device: Device, focus_changed: Callable[[Typing, bool], None]) -> None:
        super().__init__(editor, "", [keys(Case)["measured"]], lambda _: None, focus_changed)
        self.device, self.reader = device, Queue(editor.shell.complain)

    def add_first(self, put: Put) -> None:
        put(action_row, words("analyser.open"), "folder", partial(self.device.pick_file, self._read), key="")

    def _read(self, path: Path) -> None:
        screen = self.editor.shell.screen

        def show(reading: Installation) -> None:
            if self.editor.shell.screen is screen:
                confirm(self.editor.shell, reading, partial(take_over, self.editor))

        self.reader.submit(partial(read_analyser, path), show)


def confirm(shell: Shell, reading: Installation, done: Callable[[Data], object]) -> None:
    """Show what was read. No file says what its draught's sign means, so that is the user's to say."""
    measured = reading.case.measured
    assert measured

    def accept(sign: str | None) -> None:
        dialog.close()
        done(measured.as_data() | ({} if measured.draught_pa is None else {"draught_sign": sign}))

    lines = "\n".join(line.text(words.language) for line in analysers.describe(measured))
    parts = [Row(Text(lines), padding=(MARGIN, dp(8)))]
    parts += [note_row(words.of(warning), "warning") for warning in reading.warnings]
    buttons = []
    if measured.draught_pa and measured.sign_is_open:
        parts.append(heading(words("analyser.sign", value=measured.draught_pa)))
        as_read, opposite = ("negative", "positive") if measured.draught_pa < 0 else ("positive", "negative")
        for meaning, sign in (("suction", as_read), ("pressure", opposite)):
            text = words(f"analyser.{meaning}", value=abs(measured.draught_pa))
            parts.append(
                option_row(Option(text, partial(accept, sign), words(f"analyser.{sign}"), "forward"))
            )
    else:
        buttons.append(PushButton(words("record.keep"), partial(accept, None), "primary"))
    dialog = shell.open(Dialog(words("analyser.title"), Column(*parts), *buttons, width=600, holds_work=True))


def take_over(editor: Editor, readings: Data) -> None:
    """As one step that can be undone. Readings that the file lacks stay, and the notice names them."""
    if editor.apply(TakeReadings(readings=readings)):
        kept = [
            key.label
            for name, key in keys(Measured).items()
            if key.kind == "number" and name not in readings and editor.value(f"measured.{name}") is not None
        ]
        editor.announce(words("analyser.taken_and_kept", kept=kept) if kept else words("analyser.taken"))
