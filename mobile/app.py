"""The app: its store, its language, and which screen is shown."""

import logging
import os
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from kivy.app import App
from kivy.base import ExceptionHandler, ExceptionManager
from kivy.core.window import Window
from kivy.utils import platform

from mobile.background import Queue
from mobile.device import Device
from mobile.jobs.backup import Restored, drop_unsaved, is_backup, restore
from mobile.jobs.exchange import Imported, read_jobs, twins_of
from mobile.jobs.first_visit import of_kind
from mobile.jobs.store import NewJob, Store, set_aside
from mobile.outbox import Outbox
from mobile.screens.firm import FirmScreen
from mobile.screens.job import JobScreen
from mobile.screens.jobs import JobsScreen, title_of
from mobile.screens.readings import confirm, take_over
from mobile.widgets.basics import Column, PushButton, Text
from mobile.widgets.shell import Option, Screen, Shell
from mobile.widgets.theme import MARGIN
from mobile.words import words
from shared_core import InputError
from shared_core.base.errors import refuse
from shared_core.case.paths import Data
from shared_core.project.firm import FirmFile
from shared_core.report.canvas.drawing import PAPER
from shared_core.text import Language, system_language

_BACK = 27

_CHOSEN_FOLDER = "FLUECHECK_DATA"


class SiteApp(App):
    title = "fluecheck"
    use_kivy_settings = False

    def __init__(self, file: Path | None = None, language: Language | None = None) -> None:
        super().__init__()
        self._file, self._language = file, language
        self.shell = Shell()
        self.importer = Queue(self._not_imported)
        self._errors = _Errors(self.shell)

    @property
    def name(self) -> str:
        return "fluecheck"

    def build(self) -> Shell:
        Window.softinput_mode = "below_target"
        Window.bind(on_keyboard=self._key, on_drop_file=self._dropped)
        ExceptionManager.add_handler(self._errors)
        words.language = self._language or _device_language()
        self._open_store()
        return self.shell

    def on_pause(self) -> bool:
        self.shell.screen.leave_field()
        return True

    def on_stop(self) -> None:
        self.shell.show(Screen())
        Window.unbind(on_keyboard=self._key, on_drop_file=self._dropped)
        ExceptionManager.remove_handler(self._errors)

    def open_settings(self, *_: object) -> bool:
        return False

    def show_jobs(self) -> None:
        screen = JobsScreen(
            self.store,
            self.shell,
            self.outbox,
            self.open_job,
            self.import_file,
            self._switch_language,
            self.show_firm,
        )
        self.shell.show(screen)
        screen.refresh()

    def show_firm(self) -> FirmScreen:
        screen = FirmScreen(FirmFile(self.store.path.parent), self.shell, self.outbox, self.show_jobs)
        self.shell.show(screen)
        return screen

    def open_job(self, id: int) -> JobScreen:
        screen = JobScreen(id, self.store, self.shell, self.outbox, self.show_jobs)
        self.shell.show(screen)
        return screen

    def import_file(self, path: Path) -> None:
        """A case file, a report, an inspection file, an analyser's file, a backup or the firm's table."""
        if path.suffix.lower() == ".csv":
            self.importer.submit(lambda: path, lambda table: self.show_firm().read(table))
        elif is_backup(path):
            self.shell.tell(words("backup.restoring"))
            self.importer.submit(partial(restore, path, self.store.path.parent), self._restored)
        else:
            self.importer.submit(partial(read_jobs, path), self._imported)

    @property
    def folder(self) -> Path:
        return Path(os.environ.get(_CHOSEN_FOLDER) or self.user_data_dir)

    def _open_store(self) -> None:
        folder = self.folder
        self.device = _device(self.shell, folder, bool(os.environ.get(_CHOSEN_FOLDER)))
        try:
            self.store = Store(folder)
        except InputError as error:
            self._show_store_error(error, folder)
            return
        if not self._language and (remembered := self.store.setting("language")):
            words.language = "de" if remembered == "de" else "en"
        with suppress(InputError):  # On a full disk the jobs must still open.
            self.store.drop_unfinished()
        drop_unsaved(folder)
        self.outbox = Outbox(self.shell, self.device)
        self.show_jobs()
        try:
            self.device.recover_photo(self._add_photo)
        except InputError as error:
            self.shell.complain(error)
        if self._file:
            self.import_file(self._file)

    def _show_store_error(self, error: InputError, folder: Path) -> None:
        def start_anew() -> None:
            kept = set_aside(folder)
            self._open_store()
            self.shell.tell(words("backup.set_aside", file=kept.name))

        is_damaged = error.problems[0].key == "app.error.store_damaged"
        buttons = [PushButton(words("backup.start_anew"), start_anew, "primary")] if is_damaged else []
        self.shell.show(
            Screen(Column(Text(words.error(error)), *buttons, padding=MARGIN, spacing=MARGIN), fill=PAPER)
        )

    def _add_photo(self, job: int, content: bytes) -> bool:
        if job not in (listed.id for listed in self.store.jobs()):
            return True  # The photo stays in the gallery.
        screen = self.open_job(job)
        screen.show_step("record")
        return screen.editor.add_photo(content)

    def _restored(self, outcome: Restored) -> None:
        if isinstance(self.shell.screen, JobsScreen):
            self.show_jobs()
        self.shell.tell(words("backup.restored", added=outcome.added, present=outcome.present))

    def _not_imported(self, error: InputError) -> None:
        self.shell.hush()
        self.shell.complain(error)

    def _imported(self, imported: Imported) -> None:
        if imported.reading:
            confirm(self.shell, imported.reading, self._place_readings)
            return
        twins = twins_of(imported.jobs, self.store)
        if (twin := next(filter(None, twins), None)) is None:
            self._add(imported)
            return
        new = imported._replace(jobs=[job for job, id in zip(imported.jobs, twins, strict=True) if not id])
        first = (
            Option(words("twin.only_new"), partial(self._add, new), icon="add")
            if new.jobs
            else Option(words("twin.open"), partial(self.open_job, twin), words("twin.open_note"), "file")
        )
        again = Option(words("twin.add"), partial(self._add, imported), words("twin.add_note"), "copy")
        self.shell.choose(words("twin.title"), [first, again])

    def _add(self, imported: Imported) -> None:
        jobs = self.store.add(imported.jobs)
        if len(jobs) == 1:
            self.open_job(jobs[0])
        else:
            self.show_jobs()
        if imported.warnings:
            self.shell.tell(" ".join(map(words.of, imported.warnings)))

    def _place_readings(self, readings: Data) -> None:
        """In the open job, else in the one that the user picks."""

        def take(screen: JobScreen) -> None:
            screen.show_step("measured")
            take_over(screen.editor, readings)

        def into(id: int | None) -> None:
            new = NewJob(of_kind("empty", words.language))
            take(self.open_job(self.store.add([new])[0] if id is None else id))

        if isinstance(self.shell.screen, JobScreen):
            take(self.shell.screen)
            return
        options = [
            Option(title_of(job), partial(into, job.id), job.place, "file") for job in self.store.jobs()
        ]
        options.insert(0, Option(words("jobs.new"), partial(into, None), icon="add"))
        self.shell.choose(words("analyser.which_job"), options)

    def _switch_language(self) -> None:
        words.language = "en" if words.language == "de" else "de"
        self.show_jobs()
        self.store.remember("language", words.language)

    def _key(self, _window: object, key: int, *_: object) -> bool:
        """On a desktop, Escape in the list of jobs does not end the app."""
        return key == _BACK and (self.shell.back() or platform != "android")

    def _dropped(self, _window: object, name: bytes, *_: object) -> None:
        if hasattr(self, "store"):
            self.import_file(Path(os.fsdecode(name)))


class _Errors(ExceptionHandler):
    """Whatever goes wrong in a tap becomes a message; every entry is saved already."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell

    def handle_exception(self, exception: BaseException) -> Any:
        if not isinstance(exception, InputError):
            if (
                not isinstance(exception, Exception)
                or os.environ.get("FLUECHECK_DEBUG")
                or len(self.shell.dialogs) > 2
            ):
                return ExceptionManager.RAISE
            logging.getLogger(__name__).error("A tap failed", exc_info=exception)
            exception = refuse("app.error.task", cause=repr(exception))
        self.shell.hush()
        self.shell.complain(exception)
        return ExceptionManager.PASS


def _device_language() -> Language:
    if platform != "android":
        return system_language()
    from jnius import autoclass

    return "de" if autoclass("java.util.Locale").getDefault().getLanguage() == "de" else "en"


def _device(shell: Shell, folder: Path, is_chosen: bool) -> Device:
    if platform == "android":
        from mobile.android import AndroidDevice

        return AndroidDevice(shell, folder)
    documents = Path.home() / "Documents"
    return Device(
        shell, folder / "exports" if is_chosen else documents if documents.is_dir() else Path.home()
    )
