"""The record of the visit: notes, photos, the signature, and the files for the office."""

import io
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial

from kivy.core.image import Image as Picture
from kivy.metrics import dp
from kivy.uix.image import Image

from mobile.editor import Editor
from mobile.forms.fields import TypedField, Typing
from mobile.forms.form import Form
from mobile.forms.links import action_row, heading
from mobile.jobs import exchange, photos
from mobile.jobs.job import PHOTOS, SIGNATURE
from mobile.outbox import Outbox
from mobile.widgets.basics import Box, PushButton, Put, Row
from mobile.widgets.shell import Dialog
from mobile.widgets.signature import Signature
from mobile.widgets.theme import GAP, MARGIN
from mobile.words import words
from shared_core import InputError
from shared_core.case.tables.inspection import Photo as PhotoTable
from shared_core.case.tables.inspection import Visit
from shared_core.case.tables.table import keys
from shared_core.report.parts.summary import shown_date

_THUMBNAIL_PIXELS = 320


class Record(Form):
    def __init__(self, editor: Editor, outbox: Outbox, focus_changed: Callable[[Typing, bool], None]) -> None:
        super().__init__(editor, "inspection", keys(Visit).values(), lambda _: None, focus_changed)
        self.outbox, self.device = outbox, outbox.device

    def add_rest(self, put: Put) -> None:
        job = self.editor.job
        put(heading, words("record.photos"))
        for position, photo in enumerate(job.value(PHOTOS) or ()):
            path = f"{PHOTOS}.{position}"
            put(self._photo, path, photo.get("file", ""))
            caption = f"{path}.caption"
            self.rows[caption] = put(TypedField, self, caption, keys(PhotoTable)["caption"], key=caption)
        if self.device.has_camera:
            put(
                action_row,
                words("record.take_photo"),
                "camera",
                partial(self.device.take_photo, self.editor.add_photo, job.id),
                key="take",
            )
        put(
            action_row,
            words("record.pick_photo"),
            "folder",
            partial(self.device.pick_photo, self.editor.add_photo),
            key="pick",
        )
        put(heading, words("record.signature"))
        if strokes := job.value(SIGNATURE):
            put(self._signature).children[-1].show([stroke.get("points", []) for stroke in strokes])
        put(action_row, words("record.sign_again" if strokes else "record.sign"), "pen", self._sign)
        put(heading, words("record.files"))
        put(action_row, words("record.report"), "file", self.make_report)
        put(action_row, words("record.export"), "share", self.export)

    def make_report(self) -> None:
        self._hand_out(partial(exchange.report, language=words.language), "record.making_report")

    def export(self) -> None:
        self._hand_out(exchange.inspection_file, "record.making_export")

    def _hand_out(self, make: Callable[..., exchange.Document], notice: str) -> None:
        editor = self.editor
        editor.shell.screen.leave_field()
        job = editor.job
        self.outbox.make(words(notice), partial(make, job, editor.store.photos(job)), (notice, job))

    def _photo(self, path: str, name: str) -> Row:
        image = Image(size_hint_y=None, height=dp(140), fit_mode="contain", opacity=0)
        if content := self.editor.store.photos(self.editor.job).get(name):
            stream = io.BytesIO()
            photos.picture(content, _THUMBNAIL_PIXELS).save(stream, "PNG")
            image.texture, image.opacity = Picture(io.BytesIO(stream.getvalue()), ext="png").texture, 1
        return Row(
            image,
            PushButton("", partial(self._remove_photo, path), "flat", "remove"),
            padding=(MARGIN, dp(6)),
        )

    def _remove_photo(self, path: str) -> None:
        if self.editor.apply(self.editor.job.without(path)):
            self.editor.announce(words("form.removed", name=words("record.photo")))

    def _signature(self) -> Row:
        return Row(Signature(size_hint=(None, None), size=(dp(280), dp(110))), padding=(MARGIN, dp(4)))

    def _sign(self) -> None:
        editor, pad, key = self.editor, Signature(writable=True), keys(Visit)["role"]
        role = editor.job.value(exchange.ROLE) or editor.store.setting("role") or key.choices[0]

        def choose(chosen: str) -> None:
            nonlocal role
            role = chosen
            for name, button in roles.items():
                button.restyle("primary" if name == role else "plain")

        def keep() -> None:
            day = editor.job.value(exchange.DATE)
            if editor.apply(exchange.signed(editor.job, pad.strokes, role)):
                dialog.close()
                if day and day != editor.job.value(exchange.DATE):
                    editor.announce(words("record.dated"))
                with suppress(InputError):
                    editor.store.remember("role", role)

        roles = {
            name: PushButton(key.in_words(name, words.language), partial(choose, name), stretch=True)
            for name in key.choices
        }
        choose(role)
        body = Box(Row(*roles.values(), padding=(MARGIN, GAP)), pad, orientation="vertical")
        buttons = (
            PushButton(words("record.clear"), lambda: pad.show([])),
            PushButton(words("record.keep"), keep, "primary"),
        )
        title = words("record.sign_today", day=shown_date(date.today().isoformat(), words.language))
        dialog = editor.shell.open(Dialog(title, body, *buttons, width=720, holds_work=True))
