"""Answers in TOML files beside a model or a case, one for each installation, with the files from the site."""

import glob
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from bim_plugin.overlays import overlays_from
from shared_core import InputError, Installation
from shared_core.answers.answer import SITE_FILES, Answer, Subject
from shared_core.answers.reading import site_file_path, with_site_files
from shared_core.answers.toml_codec import SUFFIX, has_memory, read_answers, write_answers
from shared_core.base import limits
from shared_core.base.files import answers_path, file_stems, locked, name_parts, read_bytes, write_bytes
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
        found = sorted(folder.glob(f"{glob.escape(stem)}.*{SUFFIX}"))
        patterns = ("[iI][fF][cC]*", glob.escape(self.model.suffix[1:]))
        stems = {path: glob.escape(path.name.removesuffix(SUFFIX)) for path in found}
        further = [
            path
            for path in found
            if not any(any(folder.glob(f"{stems[path]}.{end}")) for end in patterns if end)
        ]
        return [path for path in (answers_path(self.model), *further) if path.is_file()]

    def load(self) -> Job:
        texts, answers, files = self._texts(), list[Answer](), {}
        for path, text in texts.items():
            found = read_answers(text, path)
            if path == answers_path(self.model) or has_memory(text) or any(a.installation for a in found):
                answers += found
        self.site_files = set()
        for position, answer in enumerate(answers):
            if answer.path == SITE_FILES:
                with suppress(InputError):  # The project asks about it.
                    self.site_files.add(path := site_file_path(self.model.parent, name := str(answer.value)))
                    content = read_bytes(path, limits.BUNDLE_BYTES)
                    if path.parent.parent.name.endswith(
                        "-fluecheck"
                    ):  # Release 1.1.0 kept it among the outputs.
                        name = f"{self.site_folder}/{path.name}"
                    files[name], answers[position] = content, replace(answer, value=name)
        ours = {path.resolve() for path in texts}
        self._given = overlays_from([path for path in self.overlays if path.resolve() not in ours])
        job = Job(
            [],
            answers,
            files=files,
            folder=str(self.model.parent),
            site_folder=self.site_folder,
            revision=texts,
        )
        models, stored = self._read([*self._given, self._as_overlay(job)])
        return replace(job, models=models, given=[*stored, *self._given])

    def models_for(self, job: Job) -> Sequence[Installation]:
        return self._read([*self._given, self._as_overlay(job)])[0]

    def save(self, job: Job) -> Job:
        with locked(self.model.parent):
            texts = self._texts()
            if texts != job.revision:
                raise Stale(file=str(answers_path(self.model)))
            homes = self._homes(job, texts)
            spare = next(iter(homes.values()), answers_path(self.model))
            general = {answer.file for answer in job.answers if answer.installation is None}
            answers = [
                a if a.installation is None else replace(a, file=str(homes[a.installation]))
                for a in job.answers
            ]
            lost = [a if a.file and a.file not in general else replace(a, file=str(spare)) for a in job.lost]
            subjects = {str(path): subject for subject, path in homes.items()}
            ours = [
                path for path, text in texts.items() if has_memory(text) or path == answers_path(self.model)
            ]
            new = {}
            for file in {*map(str, ours), *(a.file for a in (*answers, *lost) if a.file)} - general:
                held = ([a for a in group if a.file == file] for group in (answers, lost))
                new[Path(file)] = write_answers(texts.get(Path(file), ""), subjects.get(file), *held)
            self._write_site_files(job)
            for path, text in new.items():
                if text.split() in ([], ["format", "=", "1"]):
                    path.unlink(missing_ok=True)
                elif text != texts.get(path):
                    write_bytes(path, text.encode())
            return replace(job, answers=answers, lost=lost, revision=self._texts())

    def _as_overlay(self, job: Job) -> Installation:
        return with_site_files([*job.lost, *job.answers], job.site_file)

    def _texts(self) -> dict[Path, str]:
        return {
            p: decoded(read_bytes(p, limits.CASE_BYTES))[0] if p.stat().st_size else "" for p in self.paths()
        }

    def _homes(self, job: Job, texts: dict[Path, str]) -> dict[Subject, Path]:
        """Each installation keeps the file that most of its answers came from."""
        taken = {answer.file for answer in job.answers if answer.installation is None}
        homes: dict[Subject, Path] = {}
        for (subject, file), _ in Counter((a.installation, a.file) for a in job.answers).most_common():
            if subject and file and subject not in homes and file not in taken:
                homes[subject] = Path(file)
                taken.add(file)
        in_use = {a.file for a in (*job.answers, *job.lost)} | {
            str(p)
            for p, text in texts.items()
            if not has_memory(text) and text.strip() and p != answers_path(self.model)
        }
        for subject in dict.fromkeys(answer.installation for answer in job.answers):
            if subject and subject not in homes:
                stem = file_stems([subject.name])[0]
                stems = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
                paths = (
                    answers_path(self.model, name)
                    for names in ([""] * (len(job.models) == 1), stems)
                    for name in names
                )
                is_first = len(job.models) == 1
                homes[subject] = next(
                    p for p in paths if str(p) not in taken and (is_first or str(p) not in in_use)
                )
                taken.add(str(homes[subject]))
        return homes

    def _write_site_files(self, job: Job) -> None:
        """One that has gone missing is not brought back unasked."""
        for name in (
            a.value for a in (*job.answers, *job.lost) if a.path == SITE_FILES and a.value in job.files
        ):
            path = site_file_path(self.model.parent, name)
            if not path.exists() and (path not in self.site_files or _is_new(job, name)):
                write_bytes(path, job.files[name])
            self.site_files.add(path)


def _is_new(job: Job, name: str) -> bool:
    return any(a.value == name and a.file is None for a in (*job.answers, *job.lost))
