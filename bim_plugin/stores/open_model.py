"""Answers in the property sets of the model that a host has open, and how a change to that is kept."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Protocol

from bim_plugin.ifc.model.building import Building, File, open_building
from bim_plugin.ifc.model.proposals import proposals_in
from bim_plugin.ifc.model.transactions import one_step
from bim_plugin.installations import AsRead, read_building
from bim_plugin.records import inputs, psets, subjects
from bim_plugin.writeback.annotate import Written, store_inputs
from bim_plugin.writeback.save import write_model
from shared_core import Installation
from shared_core.answers.answer import LEADING_FILE, READING, WITH_ATTACHED, Said
from shared_core.base.errors import refuse
from shared_core.base.files import on_disk, stamp_of
from shared_core.project.job import Job, Stale, View
from shared_core.text import Language

COPY_MARK = ".fluecheck"


class Model(Protocol):
    def building(self) -> Building:
        """The model as it is now."""

    def keep(self, building: Building, written: Written) -> Path | None:
        """Make what was written into `building` last. Returns the file, if one was saved."""


class OpenModel:
    """The store of an add-on. The host may change the model between two clicks, so each begins with `use`."""

    def __init__(self, model: Model, language: Language) -> None:
        self.use(model, language)

    def use(self, model: Model, language: Language) -> None:
        self.model, self.building = model, model.building()
        self.language: Language = language
        self.saved: Path | None = None
        self._read: AsRead | None = None

    @property
    def read(self) -> AsRead:
        self._read = self._read or read_building(self.building)
        return self._read

    def load(self) -> Job:
        return Job(self.read.models, self.read.stored.answers, revision=self._stored_inputs())

    def models_for(self, job: Job) -> Sequence[Installation]:
        marks = [answer for answer in job.answers if answer.path in READING]
        self._read = read_building(self.building, [Said({}, answers=marks)])
        return self._read.models

    def save(self, job: Job) -> Job:
        """The answers follow their elements into the model as it is now. If one cannot, none is stored."""
        if job.revision != self._stored_inputs():
            self._read = None
            raise Stale
        now = View(replace(job, models=self.read.models), None)
        if any(answer not in job.lost for answer in now.job.lost) or (job.models and not now.entries):
            raise refuse("hosts.model_changed")
        return self.write(lambda: store_inputs(self.building, self.read.loaded(now.entries), self.language))

    def write(self, change: Callable[[], Written]) -> Job:
        """As one step of the host's undo, and only if the model can be checked afterwards."""
        with one_step(*self.building.files):
            written = change()
            self._read = self._with_records(self.read)
            job = self.load()
            View(job, None).results  # noqa: B018
            self.saved = self.model.keep(self.building, written)
        return job

    def _with_records(self, read: AsRead) -> AsRead | None:
        """Writing changes no geometry, so that is read again only if an answer may change the reading."""
        if any(answer.path in (LEADING_FILE, WITH_ATTACHED) for answer in read.stored.answers):
            return None
        found, hidden = psets.read(self.building.files), proposals_in(self.building).hidden
        answers = inputs.answers_in(inputs.decode(found[psets.INPUT], self.building), read.models, hidden)
        results = subjects.assigned(found[psets.RESULT], read.models)
        return replace(read, stored=Said({}, answers=answers), stored_results=results)

    def _stored_inputs(self) -> set[tuple[str, ...]]:
        """The same in each export of an unchanged document."""
        return {
            tuple(f"{name}={psets.measures_of(entity)}" for name, entity in record.properties.items())
            for record in psets.read(self.building.files)[psets.INPUT]
        }


class OpenFile:
    """An IFC file that the host holds in memory, saves, and can undo."""

    def __init__(self, file: File, path: Path, python: Path | None = None) -> None:
        self._building = Building([file], [path], python)

    def building(self) -> Building:
        return self._building

    def keep(self, building: Building, written: Written) -> None:
        return None


class ChosenFile:
    """An IFC file on disk. It stays as it is; changes go into a copy beside it, which is edited in place.

    With a host's `python`, the file is tried in another process first.
    """

    def __init__(self, path: Path, python: Path | None = None) -> None:
        self.path, self._stamp = path, stamp_of(path)
        self._building = open_building([path], python=python)
        names = (f"{path.stem}{f'-{n}' if n > 1 else ''}{COPY_MARK}{path.suffix}" for n in count(1))
        is_copy = path.stem.endswith(COPY_MARK)
        self.copy = (
            path
            if is_copy
            else next(copy for name in names if not on_disk(copy := path.with_name(name)).exists())
        )

    @property
    def is_current(self) -> bool:
        """False once another program has saved the file again."""
        return self._stamp == stamp_of(self.path)

    @property
    def can_undo(self) -> bool:
        return bool(self._building.files[0].history)

    def building(self) -> Building:
        return self._building

    def keep(self, building: Building, written: Written) -> Path:
        write_model(building.files[0], self.copy)
        self._stamp = stamp_of(self.path) if self.copy == self.path else self._stamp
        return self.copy

    def undo(self) -> None:
        self._building.files[0].undo()
        self.keep(self._building, {})
