"""This visit's record, photos and signatures, the earlier visits, and the files for the office."""

import io
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

from kivy.core.image import Image as Picture
from kivy.metrics import dp
from kivy.uix.image import Image

from mobile.editor import Editor
from mobile.forms.fields import TypedField, Typing
from mobile.forms.form import Form
from mobile.forms.links import action_row, heading, note_row
from mobile.jobs import exchange
from mobile.outbox import Outbox
from mobile.widgets.basics import Box, Column, Pair, PushButton, Put, Row, Text
from mobile.widgets.entry import Entry
from mobile.widgets.shell import Dialog
from mobile.widgets.signature import Signature
from mobile.widgets.theme import GAP, MARGIN, NARROW, SMALL
from mobile.words import words
from shared_core import InputError
from shared_core.base.pictures import picture
from shared_core.case.paths import Data
from shared_core.case.tables.inspection import Photo, Visit
from shared_core.case.tables.table import keys
from shared_core.project.actions import BeginVisit, Sign
from shared_core.project.site_work import latest_day
from shared_core.report.canvas.drawing import AMBER, MUTED
from shared_core.report.parts.identity import shown_date

_THUMBNAIL_PIXELS = 320
_ROLE = keys(Visit)["role"]


class Record(Form):
    def __init__(self, editor: Editor, outbox: Outbox, focus_changed: Callable[[Typing, bool], None]) -> None:
        super().__init__(editor, "inspection", keys(Visit).values(), lambda _: None, focus_changed)
        self.outbox, self.device = outbox, outbox.device

    def add_first(self, put: Put) -> None:
        put(heading, words("record.visit", number=max(len(self.editor.visits), 1)))

    def add_rest(self, put: Put) -> None:
        *earlier, visit = self.editor.visits or [{}]
        put(heading, words("record.photos"))
        for position, photo in enumerate(visit.get("photos") or ()):
            path = f"inspection.photos.{position}"
            put(self._photo, path, photo.get("file", ""))
            caption = f"{path}.caption"
            self.rows[caption] = put(TypedField, self, caption, keys(Photo)["caption"], key=caption)
        device, add = self.device, self.editor.add_photo
        if device.has_camera:
            take = partial(device.take_photo, add, self.editor.id)
            put(action_row, words("record.take_photo"), "camera", take, key="take")
        put(action_row, words("record.pick_photo"), "folder", partial(device.pick_photo, add), key="pick")
        put(heading, words("record.signatures"))
        self._put_signatures(put, visit, "inspection.signatures")
        put(action_row, words("record.sign"), "pen", self._sign)
        put(heading, words("record.visits"))
        for number, before in enumerate(earlier, 1):
            put(note_row, _about(words("record.visit", number=number), before, "inspector"), None)
            self._put_signatures(put, before, None)
        put(action_row, words("record.new_visit"), "add", self._begin_visit)
        put(heading, words("record.files"))
        result = self.editor.settled.result
        offered = {"plate": result and result.case.flue, "client": result and result.leaflet_makers}
        for form in ("report", "short", *(form for form, is_there in offered.items() if is_there)):
            put(action_row, words(f"record.{form}"), "file", partial(self._print, form), key=form)
        put(action_row, words("record.export"), "share", self.export)

    def _print(self, form: str) -> None:
        make = partial(exchange.printed, form=form, language=words.language, firm=self.editor.firm.load())
        self._hand_out(make, f"record.making_{form}")

    def export(self) -> None:
        self._hand_out(exchange.inspection_file, "record.making_export")

    def _hand_out(self, make: Callable[..., exchange.Document], notice: str) -> None:
        editor = self.editor
        editor.shell.screen.leave_field()
        view = editor.project.view
        self.outbox.make(words(notice), partial(make, view), (notice, editor.id, view.job.revision))

    def _begin_visit(self) -> None:
        self.editor.shell.screen.leave_field()
        if self.editor.apply(BeginVisit()):
            self.editor.announce(words("record.visit_new", number=len(self.editor.visits)))

    def _photo(self, path: str, name: str) -> Row:
        image = Image(size_hint_y=None, height=dp(140), fit_mode="contain", opacity=0)
        if content := self.editor.project.job.files.get(name):
            stream = io.BytesIO()
            picture(content, _THUMBNAIL_PIXELS).save(stream, "PNG")
            image.texture, image.opacity = Picture(io.BytesIO(stream.getvalue()), ext="png").texture, 1
        return Row(
            image,
            PushButton("", partial(self.editor.remove, path, words("record.photo")), "flat", "remove"),
            padding=(MARGIN, dp(6)),
        )

    def _put_signatures(self, put: Put, visit: Data, path: str | None) -> None:
        """With the `path` of their list, they can be removed."""
        for position, signature in enumerate(visit.get("signatures") or ()):
            place, holds = path and f"{path}.{position}", self.editor.holds(signature, visit)
            key = visit["id"], position, place, holds, repr(signature)
            put(self._signature, signature, place, holds, key=key)

    def _signature(self, signature: Data, path: str | None, holds: bool) -> Row:
        picture = Signature(size_hint=(None, None), size=(dp(200), dp(80)), opacity=1 if holds else 0.5)
        picture.show([stroke.get("points", []) for stroke in signature.get("strokes", ())])
        verdict = words.status(signature["verdict"]) if "verdict" in signature else ""
        state = "record.holds" if holds else "record.earlier_state" if verdict else "record.unknown_state"
        note = Text(words(state, verdict=verdict), SMALL, MUTED if holds else AMBER)
        texts = Column(Text(_about("", signature, "name")), note)
        remove = partial(self.editor.remove, path or "", words("record.signature"))
        buttons = [PushButton("", remove, "flat", "remove")] if path else []
        return Pair(texts, picture, *buttons, padding=(MARGIN, dp(4)), ruled=True)

    def _sign(self) -> None:
        editor, today = self.editor, date.today().isoformat()
        changed = (
            date.fromtimestamp(job.changed).isoformat() for job in editor.store.jobs() if job.id == editor.id
        )
        if today < (last := max(latest_day(editor.project.view), *changed, today)):
            days = {"today": shown_date(today, words.language), "last": shown_date(last, words.language)}
            text = words("record.clock_behind", **days)
            editor.shell.confirm(words("record.clock"), text, words("record.sign"), self._open_pad)
        else:
            self._open_pad()

    def _open_pad(self) -> None:
        editor, pad, signer = self.editor, Signature(writable=True), Entry(lambda _: None)
        signer.hint_text = words("record.signer")
        role: Any = editor.value("inspection.role") or editor.store.setting("role") or _ROLE.choices[0]
        names = {one.get("role"): one.get("name") for v in editor.visits for one in v.get("signatures") or ()}
        if (inspector := editor.value("inspection.inspector")) and inspector not in names.values():
            names |= dict.fromkeys(("installer", "sweep"), inspector)

        def choose(chosen: str) -> None:
            nonlocal role
            if signer.text in ("", names.get(role)):
                signer.show(names.get(chosen) or "")
            role = chosen
            for name, button in roles.items():
                button.restyle("primary" if name == role else "plain")

        def keep() -> None:
            if not pad.strokes or editor.apply(Sign(name=signer.text, role=role, strokes=pad.strokes)):
                dialog.close()
            if role != "owner":
                with suppress(InputError):
                    editor.store.remember("role", role)

        roles = {
            name: PushButton(_ROLE.in_words(name, words.language), partial(choose, name), stretch=True)
            for name in _ROLE.choices
        }
        choose(role)
        buttons_of_roles = list(roles.values())
        lines = (
            [buttons_of_roles[::2], buttons_of_roles[1:2]]
            if editor.shell.width < NARROW
            else [buttons_of_roles]
        )
        head = Column(*(Row(*line) for line in lines), signer.frame, padding=(MARGIN, GAP), spacing=GAP)
        body = Box(head, pad, orientation="vertical")
        buttons = (
            PushButton(words("record.clear"), lambda: pad.show([])),
            PushButton(words("record.keep"), keep, "primary"),
        )
        title = words("record.sign_today", day=shown_date(date.today().isoformat(), words.language))
        dialog = editor.shell.open(Dialog(title, body, *buttons, width=720, holds_work=True))
        dialog.closed = signer.leave


def _about(title: str, table: Data, who: str) -> str:
    """Of a visit or a signature: who, in which role, and when."""
    role = table.get("role") and _ROLE.in_words(table["role"], words.language)
    day = shown_date(table.get("date", ""), words.language)
    return " · ".join(filter(None, (title, table.get(who), role, day)))
