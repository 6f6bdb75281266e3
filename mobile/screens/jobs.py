"""The list of jobs."""

import datetime
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from kivy.metrics import dp

from mobile.background import Worker
from mobile.forms.links import action_row
from mobile.jobs.assessment import Assessment, assess
from mobile.jobs.backup import backup_file
from mobile.jobs.exchange import view_of
from mobile.jobs.first_visit import of_kind, unvisited
from mobile.jobs.store import Listed, NewJob, Store
from mobile.outbox import Outbox
from mobile.screens.self_test import show_self_test
from mobile.widgets.basics import Column, Pair, PushButton, Row, Text
from mobile.widgets.entry import Entry
from mobile.widgets.icons import Icon
from mobile.widgets.scroller import Scroller
from mobile.widgets.shell import Option, Screen, Shell
from mobile.widgets.theme import BAND, BAR, GAP, LARGE, MARGIN, SMALL, STATUS_COLOURS, TOUCH
from mobile.words import words
from shared_core import InputError
from shared_core.case.visits import INSPECTION, MEASURED
from shared_core.forms import kinds
from shared_core.project.firm import FirmFile
from shared_core.project.site_work import new_record
from shared_core.report.canvas.drawing import MUTED, PAPER
from shared_core.report.parts.identity import shown_date
from shared_core.results.result import extent_of
from shared_core.text import say

_AT_ONCE = 40


class JobsScreen(Screen):
    def __init__(
        self,
        store: Store,
        shell: Shell,
        outbox: Outbox,
        open_job: Callable[[int], object],
        import_file: Callable[..., None],
        switch_language: Callable[[], None],
        show_firm: Callable[[], object],
    ) -> None:
        self.store, self.shell, self.outbox, self.open_job = store, shell, outbox, open_job
        self._pick_file = partial(outbox.device.pick_file, import_file)
        self.worker = Worker(shell.complain)
        self._query, self._most = "", _AT_ONCE
        self._tried: set[int] = set()
        self.search = Entry(self._search)
        self.search.hint_text = words("jobs.search")
        self.list = Column(padding=(0, 0, 0, dp(80)))
        self._menu = [
            Option(say("firm.title", words.language), show_firm, icon="pen"),
            Option(words("backup.title"), self._choose_backup, icon="share"),
            Option(words("jobs.other_language"), switch_language, icon="forward"),
            Option(words("self_test.title"), partial(show_self_test, shell, store.path.parent), icon="pass"),
        ]
        self._bar = Row(fill=BAR, padding=(MARGIN, dp(4), dp(4), dp(4)))
        tools = Pair(
            self.search.frame,
            PushButton(words("jobs.open"), self._pick_file, icon="folder"),
            PushButton(words("jobs.new"), self._choose_kind, "primary", "add"),
            below=dp(560),
            fill=BAND,
            padding=GAP,
        )
        super().__init__(self._bar, tools, Scroller(self.list), orientation="vertical", fill=PAPER)
        self.fbind("width", self._fill_bar)
        self.add_widget(self.notices)

    def refresh(self) -> None:
        jobs = self.store.jobs()
        found = [
            job
            for job in jobs
            if all(word in f"{job.name} {job.place}".casefold() for word in self._query.split())
        ]
        with self.list.refill() as put:
            for job in found[: self._most]:
                put(self._row, job)
            if len(found) > self._most:
                put(action_row, words("jobs.more"), "open", self._show_more)
            if not found:
                put(_hint, words("jobs.none_found" if jobs else "jobs.none_yet"))
            if count := len(self.store.jobs(in_the_bin=True)):
                put(action_row, words("bin.open", count=count), "remove", self._show_bin)
        unchecked = next(
            (job for job in found[: self._most] if job.verdict is None and job.id not in self._tried), None
        )
        if unchecked and not self.worker.is_busy:
            self._tried.add(unchecked.id)
            with suppress(InputError):  # Opening it will say what is wrong.
                findings, revision = self.store.read(unchecked.id)
                self.worker.submit(
                    partial(assess, view_of(findings)), partial(self._checked, unchecked.id, revision)
                )

    def back(self) -> bool:
        if not self.search.text:
            return False
        self.search.text = ""
        return True

    def leave_field(self) -> None:
        self.search.leave()

    def close(self) -> None:
        self.worker.cancel()

    def _fill_bar(self, *_: object) -> None:
        """What has no room is in the menu."""
        shown = 0 if self.width < dp(560) else 3
        menu = partial(self.shell.choose, words("jobs.menu"), self._menu[shown:])
        self._bar.clear_widgets()
        for part in (
            Text(words("jobs.title"), LARGE, PAPER, bold=True),
            *(PushButton(option.text, option.action, "bar") for option in self._menu[:shown]),
            PushButton("", menu, "bar", "more"),
        ):
            self._bar.add_widget(part)

    def _checked(self, id: int, revision: int, assessment: Assessment) -> None:
        with suppress(InputError):
            self.store.note_verdict(id, revision, assessment)
        self.refresh()

    def _row(self, job: Listed) -> Row:
        colour = STATUS_COLOURS[job.verdict] if job.verdict else MUTED
        status = words.status(job.verdict, job.preliminary) if job.verdict else words("result.checking")
        status += "" if job.checked is None else f", {words.of(extent_of(job.checked))}"
        return Row(
            Icon(job.verdict or "pending", colour),
            Column(
                Text(title_of(job), bold=True, one_line=True),
                Text(" · ".join(filter(None, (status, _changed(job), job.place))), SMALL, MUTED, max_lines=3),
            ),
            PushButton("", partial(self._duplicate, job), "flat", "copy"),
            PushButton("", partial(self._delete, job), "flat", "remove"),
            action=partial(self.open_job, job.id),
            least=TOUCH + dp(16),
            padding=(MARGIN, dp(4), dp(4), dp(4)),
            ruled=True,
        )

    def _search(self, text: str) -> None:
        self._query, self._most = text.casefold(), _AT_ONCE
        self.refresh()

    def _show_more(self) -> None:
        self._most += _AT_ONCE
        self.refresh()

    def _choose_kind(self, first: int = 0) -> None:
        def start(kind: str) -> None:
            rules = None
            with suppress(InputError):  # The firm's page says what is wrong with its file.
                rules = FirmFile(self.store.path.parent).load().rules
            self.open_job(self.store.add([NewJob(of_kind(kind, words.language, rules))])[0])

        options = [
            Option(
                kinds.title(kind, words.language),
                partial(start, kind),
                kinds.what_it_sets(kind, words.language),
                "add",
            )
            for kind in kinds.kinds()
        ]
        others = Option(words("jobs.other_kinds"), partial(self._choose_kind, kinds.FIRST), icon="open")
        self.shell.choose(words("jobs.new"), options[first:] if first else [*options[: kinds.FIRST], others])

    def _show_bin(self) -> None:
        jobs = self.store.jobs(in_the_bin=True)
        text = words("bin.sure", count=len(jobs))
        empty = partial(self.shell.confirm, words("bin.empty"), text, words("bin.delete"), self._empty_bin)
        options = [
            Option(
                title_of(job),
                partial(self._set_deleted, job, False),
                words("bin.bring_back", day=_changed(job)),
                "undo",
            )
            for job in jobs
        ]
        self.shell.choose(words("bin.title"), [*options, Option(words("bin.empty"), empty, icon="remove")])

    def _empty_bin(self) -> None:
        self.store.empty_bin()
        self.shell.hush()
        self.refresh()

    def _duplicate(self, listed: Listed) -> None:
        findings, _ = self.store.read(listed.id)
        found = view_of(findings).entries[0].laid
        self.store.add([NewJob(unvisited(findings.design, found, words("jobs.copy", name=listed.name)))])
        self.refresh()
        if found.data.get(MEASURED) or found.data.get(INSPECTION, {}).keys() - new_record().keys():
            self.shell.tell(words("jobs.copied"))

    def _choose_backup(self) -> None:
        export = partial(
            self.outbox.make, words("backup.making"), partial(backup_file, self.store.path.parent)
        )
        options = [
            Option(words("backup.export"), export, words("backup.export_note"), "share"),
            Option(words("backup.restore"), self._pick_file, words("backup.restore_note"), "folder"),
        ]
        self.shell.choose(words("backup.title"), options)

    def _delete(self, job: Listed) -> None:
        self._set_deleted(job, True)
        self.shell.tell(
            words("bin.moved", name=job.name), (words("undo"), partial(self._set_deleted, job, False))
        )

    def _set_deleted(self, job: Listed, deleted: bool) -> None:
        self.store.set_deleted(job.id, deleted)
        self.refresh()


def title_of(job: Listed) -> str:
    """The number comes first, since a long name is cut off."""
    return " ".join(filter(None, (f"({job.number})" * bool(job.number), job.name or words("jobs.unnamed"))))


def _changed(job: Listed) -> str:
    """Twins are told apart by the time too."""
    moment = datetime.datetime.fromtimestamp(job.changed)
    return shown_date(
        moment.isoformat(timespec="seconds") if job.number else moment.date().isoformat(), words.language
    )


def _hint(text: str) -> Row:
    return Row(Text(text, colour=MUTED, halign="center"), padding=(MARGIN, dp(48)))
