"""The round of the room: each item of the checklist, to be answered, ticked off and photographed."""

from collections.abc import Callable
from functools import partial

from kivy.metrics import dp

from mobile.device import Device
from mobile.editor import Editor
from mobile.forms.links import jump_row, note_row
from mobile.widgets.basics import Column, Pair, PushButton, Row, Text
from mobile.widgets.icons import Icon
from mobile.widgets.theme import MARGIN, SMALL, STATUS_COLOURS
from mobile.words import words
from shared_core.project.actions import Tick
from shared_core.report.canvas.drawing import INK, MUTED
from shared_core.results.result import Item


class ItemRow(Pair):
    def __init__(self) -> None:
        self.icon, self.title, self.finding = Icon(None, INK), Text("", bold=True), Text("", SMALL, MUTED)
        super().__init__(
            Row(self.icon, Column(self.title, self.finding)), padding=(MARGIN, dp(5)), ruled=True
        )

    def show(self, item: Item, note: str = "") -> None:
        self.icon.show(item.status, STATUS_COLOURS[item.status])
        self.title.show(words.of(item.name))
        self.finding.show(
            " · ".join(filter(None, (words.status(item.status), item.remark(words.language), note)))
        )


class Round(Column):
    def __init__(self, editor: Editor, device: Device, ask: Callable[[str], None]) -> None:
        super().__init__(padding=(0, 0, 0, dp(80)))
        self.editor, self.device, self.ask = editor, device, ask

    def refresh(self) -> None:
        editor, result = self.editor, self.editor.settled.result
        self.opacity = 0.4 if editor.assessment.is_pending else 1
        record = editor.today.record
        with self.refill() as put:
            put(note_row, words("checklist.about" if result else "result.wrong"), None)
            for item in result.checklist if result else ():
                is_seen = item.id in record.get("seen", ())
                count = sum(photo.get("item") == item.id for photo in record.get("photos", ()))
                row = put(self._row, item, is_seen, key=(item.id, is_seen))
                row.show(item, words("checklist.photos", count=count) if count else "")
                for question in editor.further.get(item.id, ()):
                    text, ask = words.of(question.text), partial(self.ask, question.path)
                    put(jump_row, text, None, MUTED, ask, key=(text, question.path))

    def _row(self, item: Item, is_seen: bool) -> ItemRow:
        row, editor = ItemRow(), self.editor
        tick = partial(editor.apply, Tick(item=item.id, is_seen=not is_seen))
        photograph = partial(self.device.take_photo, partial(editor.add_photo, item=item.id), editor.id)
        icon = "pass" if is_seen else "not_checked"
        row.controls.add_widget(
            PushButton(words("checklist.seen"), tick, "primary" if is_seen else "plain", icon)
        )
        row.controls.add_widget(PushButton("", photograph, "flat", "camera"))
        return row
