"""The firm: its letterhead, its appliances and its chimney systems."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path

from kivy.core.image import Image as Picture
from kivy.metrics import dp
from kivy.uix.image import Image

from mobile.forms.links import action_row, heading, note_row
from mobile.jobs.exchange import Document
from mobile.outbox import Outbox
from mobile.screens.shelves import Search, said
from mobile.widgets.basics import Column, Pair, PushButton, Row, Text
from mobile.widgets.entry import Entry
from mobile.widgets.scroller import Scroller
from mobile.widgets.shell import Option, Screen, Shell
from mobile.widgets.theme import BAR, LARGE, MARGIN, SMALL
from mobile.words import words
from shared_core.base import limits
from shared_core.base.files import read_bytes
from shared_core.case.paths import Data, key_at
from shared_core.forms.wording import choices
from shared_core.project import catalogue_files
from shared_core.project.firm import DETAILS, SHELVES, Detail, Firm, FirmFile, Shelf
from shared_core.report.canvas.drawing import MUTED, PAPER


class FirmScreen(Screen):
    def __init__(self, file: FirmFile, shell: Shell, outbox: Outbox, leave: Callable[[], None]) -> None:
        self.file, self.shell, self.outbox, self._leave = file, shell, outbox, leave
        self.firm, self.list = file.load(), Column(padding=(0, 0, 0, dp(80)))
        self.entries = {
            name: Entry(partial(self._typed, name), lines=3 if name == "address" else 1) for name in DETAILS
        }
        self.searches = {shelf: Search(self.firm, shelf, partial(self._row, shelf)) for shelf in SHELVES}
        title = Text(said("title"), LARGE, PAPER, bold=True)
        bar = Row(PushButton("", self.back, "bar", "back"), title, fill=BAR, padding=dp(4))
        super().__init__(bar, Scroller(self.list), orientation="vertical", fill=PAPER)
        self.add_widget(self.notices)
        for name, entry in self.entries.items():
            entry.show(getattr(self.firm, name))
        self.refresh()

    def refresh(self) -> None:
        device, firm = self.outbox.device, self.firm
        rules = next(
            (text for text, name in _countries().items() if name == firm.rules), words("form.not_given")
        )
        with self.list.refill() as put:
            put(note_row, said("about"), None)
            for name in DETAILS:
                put(self._detail, name)
            put(action_row, f"{said('rules')}: {rules}", "open", self._choose_rules)
            if firm.logo:
                put(self._logo, firm.logo)
            put(
                action_row,
                said("pick_logo"),
                "folder",
                partial(device.pick_photo, self._take_logo),
                key="logo",
            )
            for shelf in SHELVES:
                put(heading, said(f"shelf.{shelf}"))
                put(self.searches.__getitem__, shelf).firm = firm
                self.searches[shelf].refresh()
            put(heading, said("files"))
            put(action_row, said("import"), "folder", partial(device.pick_file, self.read), key="import")
            for kind in ("csv", "toml"):
                put(action_row, said(f"export_{kind}"), "share", partial(self._export, kind), key=kind)

    def read(self, path: Path) -> None:
        outcome = catalogue_files.read_into(self.file, read_bytes(path, limits.CASE_BYTES), path.name)
        self.firm = self.file.load()
        self.refresh()
        self.shell.tell(words.of(outcome))

    def back(self) -> bool:
        self._leave()
        return True

    def leave_field(self) -> None:
        for entry in (*self.entries.values(), *(search.entry for search in self.searches.values())):
            entry.leave()

    def _change(self, change: Callable[[Firm], Firm]) -> None:
        self.firm = self.file.change(change)
        self.refresh()

    def _typed(self, name: Detail, text: str) -> None:
        self._change(lambda firm: firm.changed(**{name: text.strip()}))

    def _detail(self, name: Detail) -> Pair:
        self.entries[name].frame.size_hint_x = 2
        return Pair(Text(said(name)), self.entries[name].frame, padding=(MARGIN, dp(5)), ruled=True)

    def _choose_rules(self) -> None:
        def option(text: str, name: str | None) -> Option:
            choose = partial(self._change, lambda firm: firm.changed(rules=name))
            return Option(text, choose, chosen=name == self.firm.rules)

        offered = {**_countries(), words("form.not_given"): None}
        self.shell.choose(said("rules"), [option(*pair) for pair in offered.items()])

    def _take_logo(self, content: bytes) -> None:
        self._change(lambda firm: firm.with_logo(content))

    def _logo(self, content: bytes) -> Row:
        image = Image(size_hint_y=None, height=dp(80), fit_mode="contain")
        image.texture = Picture(io.BytesIO(content), ext="png").texture
        remove = partial(self._change, lambda firm: firm.changed(logo=None))
        return Row(image, PushButton("", remove, "flat", "remove"), padding=(MARGIN, dp(6)))

    def _row(self, shelf: Shelf, name: str, brief: str) -> Row:
        remove = PushButton("", partial(self._remove, shelf, name), "flat", "remove")
        texts = Column(Text(name), Text(brief, SMALL, MUTED))
        return Row(texts, remove, padding=(MARGIN, dp(4), dp(4), dp(4)), ruled=True)

    def _remove(self, shelf: Shelf, name: str) -> None:
        def keep(entry: Data | None) -> None:
            self._change(lambda firm: firm.keeping(shelf, {name: entry}))

        if (entry := self.firm.shelf(shelf).get(name)) is not None:
            keep(None)
            self.shell.tell(words("form.removed", name=name), (words("undo"), partial(keep, entry)))

    def _export(self, kind: str) -> None:
        content = catalogue_files.written(self.firm, kind, words.language)
        media_type = "text/csv" if kind == "csv" else "application/toml"
        self.outbox.device.share(Document(catalogue_files.STEM, f".{kind}", media_type, content))


def _countries() -> dict[str, str]:
    key = key_at("site.rules")
    assert key
    return dict(choices(key, words.language))
