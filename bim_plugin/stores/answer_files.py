"""Answers in TOML files beside a model or a case, one for each installation, with the files from the site."""

import glob
from collections import Counter
from collections.abc import Callable, Sequence, Set
from dataclasses import replace
from itertools import chain, count
from pathlib import Path

from bim_plugin.overlays import overlays_from
from shared_core import Installation
from shared_core.answers.answer import SITE_FILES, Answer, Subject
from shared_core.answers.reading import site_file_path, with_site_files
from shared_core.answers.toml_codec import SUFFIX, has_memory, read_answers, write_answers
from shared_core.base import limits
from shared_core.base.errors import skipping_bad_file
from shared_core.base.files import (
    answers_path,
    file_stems,
    files_in,
    locked,
    name_parts,
    on_disk,
    read_bytes,
    real_path,
    remove_file,
    write_bytes,
)
from shared_core.case.files.read import decoded
from shared_core.project.job import Job, Stale

Read = Callable[[Sequence[Installation]], tuple[Sequence[Installation], Sequence[Installation]]]
"""From overlays, which may mark elements, to the installations and the inputs that their model has stored."""


class AnswerFiles:
    """They lie over the `overlays`, also where those name them."""

    def __init__(self, model: Path, overlays: Sequence[Path], read: Read) -> None:
        self.model, self.overlays, self._read = model, overlays, read
        self._given: list[Installation] = []
        self.site_folder = f"{name_parts(model)[0]}.site"
        self.site_files: set[Path] = set()
        """Those that the answers name."""

    def paths(self) -> list[Path]:
        """`house.v2.answers.toml` is not this model's if there is a `house.v2.ifc`, or such a case."""
        folder, stem = self.model.parent, name_parts(self.model)[0]
        found = files_in(folder, f"{glob.escape(stem)}.*{SUFFIX}")
        siblings = {
            name_parts(one)[0]
            for one in files_in(folder, f"{glob.escape(stem)}.*")
            if _is_like(one, self.model)
        }
        further = (path for path in found if path.name.removesuffix(SUFFIX) not in siblings)
        return [path for path in (answers_path(self.model), *further) if on_disk(path).is_file()]

    def load(self) -> Job:
        texts, files = self._texts(), dict[str, bytes]()
        self.site_files = set()
        answers = [
            self._with_file(answer, files) if answer.path == SITE_FILES else answer
            for path, text in texts.items()
            for answer in read_answers(text, path)
            if answer.installation or path == answers_path(self.model)
        ]
        ours = {
            real_path(path)
            for path, text in texts.items()
            if has_memory(text) or any(a.file == str(path) for a in answers)
        }
        self._given = overlays_from([path for path in self.overlays if real_path(path) not in ours])
        job = Job([], answers, files=files, folder=str(self.model.parent), site_folder=self.site_folder)
        models, stored = self._read([*self._given, self._as_overlay(job)])
        return replace(job, models=models, given=[*stored, *self._given], revision=texts)

    def models_for(self, job: Job) -> Sequence[Installation]:
        return self._read([*self._given, self._as_overlay(job)])[0]

    def save(self, job: Job) -> Job:
        with locked(self.model.parent):
            texts = self._texts()
            if texts != job.revision:
                raise Stale(file=str(answers_path(self.model)))
            attached = {a.value for a in (*job.answers, *job.lost) if a.path == SITE_FILES and a.file is None}
            homes = self._homes(job, texts)
            job = self._with_homes(job, homes)
            general = {answer.file for answer in job.answers if answer.installation is None}
            files = {str(path) for path, text in texts.items() if has_memory(text)}
            files |= {answer.file for answer in (*job.answers, *job.lost) if answer.file}
            subjects, new = {str(path): subject for subject, path in homes.items()}, {}
            for file in files - general:
                placed, lost = ([a for a in group if a.file == file] for group in (job.answers, job.lost))
                new[Path(file)] = write_answers(texts.get(Path(file), ""), subjects.get(file), placed, lost)
            self._write_site_files(job, attached)
            for path, text in new.items():
                if text.split() in ([], ["format", "=", "1"]):
                    remove_file(path)
                elif text != texts.get(path):
                    write_bytes(path, text.encode())
            return replace(job, revision=self._texts())

    def _with_file(self, answer: Answer, files: dict[str, bytes]) -> Answer:
        """Release 1.1.0 kept files from the site among the outputs. They move at the next save."""
        with skipping_bad_file():  # The project asks about it.
            self.site_files.add(path := site_file_path(self.model.parent, str(answer.value)))
            content = read_bytes(path, limits.BUNDLE_BYTES)
            if path.parent.parent.name.endswith("-fluecheck"):
                answer = replace(answer, value=f"{self.site_folder}/{path.name}")
            files[answer.value] = content
        return answer

    def _as_overlay(self, job: Job) -> Installation:
        return with_site_files([*job.lost, *job.answers], job.site_file)

    def _texts(self) -> dict[Path, str]:
        return {
            p: decoded(read_bytes(p, limits.CASE_BYTES))[0] if on_disk(p).stat().st_size else ""
            for p in self.paths()
        }

    def _homes(self, job: Job, texts: dict[Path, str]) -> dict[Subject, Path]:
        """Each installation keeps the file that most of its answers came from."""
        taken = {answer.file for answer in job.answers if answer.installation is None}
        homes: dict[Subject, Path] = {}
        for (subject, file), _ in Counter((a.installation, a.file) for a in job.answers).most_common():
            if subject and file and subject not in homes and file not in taken:
                homes[subject] = Path(file)
                taken.add(file)
        # A further installation gets no file that holds lost answers, or that the user wrote.
        if len(job.models) > 1:
            taken |= {answer.file for answer in (*job.answers, *job.lost)}
            taken |= {str(path) for path, text in texts.items() if not has_memory(text)}
        for subject in dict.fromkeys(answer.installation for answer in job.answers):
            if subject and subject not in homes:
                (stem,) = file_stems([subject.name])
                names = chain([""] * (len(job.models) == 1), [stem], (f"{stem}-{n}" for n in count(2)))
                paths = (answers_path(self.model, name) for name in names)
                homes[subject] = next(path for path in paths if str(path) not in taken)
                taken.add(str(homes[subject]))
        return homes

    def _with_homes(self, job: Job, homes: dict[Subject, Path]) -> Job:
        """A lost answer stays in its file."""
        spare = str(
            next(iter(homes.values()), answers_path(self.model, "" if len(job.models) < 2 else "earlier"))
        )
        answers = [replace(a, file=str(homes[a.installation])) if a.installation else a for a in job.answers]
        return replace(job, answers=answers, lost=[replace(a, file=a.file or spare) for a in job.lost])

    def _write_site_files(self, job: Job, attached: Set[str]) -> None:
        """One that has gone missing comes back only if it is attached again."""
        for name in (
            a.value for a in (*job.answers, *job.lost) if a.path == SITE_FILES and a.value in job.files
        ):
            path = site_file_path(self.model.parent, name)
            if name in attached or not (on_disk(path).exists() or path in self.site_files):
                write_bytes(path, job.files[name])
            self.site_files.add(path)


def _is_like(path: Path, model: Path) -> bool:
    """Whether it is another model, or another case, that may have answers of its own."""
    suffix = name_parts(path)[1].lower()
    return not path.name.endswith(SUFFIX) and (suffix.startswith(".ifc") or suffix == model.suffix.lower())
