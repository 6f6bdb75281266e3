"""`check --ask`: putting the open questions on a terminal, round by round, and saving each answer."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any

from bim_plugin.cli import handlers
from bim_plugin.cli.console import Line, plain, progress_bar, show
from bim_plugin.cli.inputs import Inputs
from bim_plugin.cli.job import Job, Outcome
from bim_plugin.cli.running import complain, finish, run
from bim_plugin.stores.answer_files import AnswerFiles
from shared_core import InputError
from shared_core.answers.element_match import match_installation
from shared_core.base.errors import as_input_error, refuse
from shared_core.case.paths import key_at
from shared_core.case.question import Question
from shared_core.forms.fields import Field, Form
from shared_core.project.actions import Set
from shared_core.project.project import Project
from shared_core.text import Language, say

_INTERRUPTED = 130


def run_asking(job: Job) -> int:
    """Questions go to standard error, so that the result can still be piped."""
    if not has_terminal():
        _tell(plain(say("cli.ask.no_terminal", job.language), "yellow"))
        return run(handlers.run_check, job)
    interview = _Interview(job)
    try:
        with as_input_error(", ".join(map(str, job.inputs))):
            outcome = interview.held()
    except InputError as error:
        return complain(error, job.language)
    except KeyboardInterrupt:
        _tell([], *interview.notes())
        return _INTERRUPTED
    return finish(outcome, job)


def has_terminal() -> bool:
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stderr))


class _Interview:
    def __init__(self, job: Job) -> None:
        self.job, self.language = job, job.language
        self.store: AnswerFiles | None = None
        self.asked: set[tuple[int, str, str]] = set()
        self.goes_further = False
        """Whether the verdict's questions are through, and those that complete the checklist follow."""

    def held(self) -> Outcome:
        with progress_bar(self.language) as progress:
            inputs = Inputs(self.job.inputs, progress)
            self.store = AnswerFiles((inputs.models or inputs.paths)[0], self.job.overlays, inputs.as_read)
            project = Project(self.store)
        inputs.progress = None
        subjects = [entry.subject for entry in project.view.entries]
        if any(match_installation(subject, subjects) != n for n, subject in enumerate(subjects)) or (
            inputs.cases and len({subject.id for subject in subjects}) < len(subjects)
        ):
            raise refuse("cli.ask.one_input")
        with suppress(EOFError):
            self._rounds(project, "cli.ask.start")
            self.goes_further = True
            self._rounds(project, "cli.ask.further")
        _tell([])
        results = inputs.checked(project.view.overlays[bool(inputs.models) :])
        outcome = handlers.judged(self.job, results, advice=self.job.advice or not self.job.as_json)
        return replace(outcome, notes=[*outcome.notes, *self.notes()])

    def notes(self) -> Iterator[Line]:
        for path in self.store.paths() if self.store else ():
            yield plain(say("cli.ask.saved", self.language, file=str(path)))

    def _rounds(self, project: Project, opening: str) -> None:
        for number in count(1):
            rounds = [n for n in range(len(project.view.entries)) if self._unasked(project, n)]
            if not rounds:
                break
            _tell(plain(say("cli.ask.more" if number > 1 else opening, self.language), "dim"))
            for position in rounds:
                self._round(project, position)

    def _unasked(self, project: Project, position: int) -> list[Question]:
        result = project.view.result(position)
        questions = result.all_questions if self.goes_further else result.questions
        return [entry for entry in questions if (position, entry.path, entry.text.key) not in self.asked]

    def _round(self, project: Project, position: int) -> None:
        """An answer may settle later questions of its round. New ones wait for the next."""
        _tell([], plain(project.view.result(position).name, "bold underline"))
        for path in [question.path for question in self._unasked(project, position)]:
            question = next((entry for entry in self._unasked(project, position) if entry.path == path), None)
            if question is None:
                continue
            self.asked.add((position, path, question.text.key))
            field = Form(project.view.entries[position].installation, self.language).asked(question)
            _tell([], *_put(field, self.language))
            while text := _typed():
                try:
                    project.apply(Set(installation=position, values={path: _meant(field, text)}))
                    break
                except InputError as error:
                    _tell(*(plain(f"  ✗ {line}", "red") for line in _faults(error, self.language)))


def _tell(*lines: Line) -> None:
    show(lines, sys.stderr)


def _typed() -> str:
    print("> ", end="", file=sys.stderr, flush=True)
    if not (line := sys.stdin.readline()):
        raise EOFError
    return line.strip()


def _is_numbered(field: Field) -> bool:
    """Choices that are numbers themselves are typed as they are."""
    return bool(field.choices) and not any(type(choice) in (int, float) for choice in field.choices.values())


def _put(field: Field, language: Language) -> Iterator[Line]:
    yield plain(field.question, "bold")
    for position, choice in enumerate(map(field.with_unit, field.choices), 1):
        yield plain(f"  {position:>2}  {choice}" if _is_numbered(field) else f"  - {choice}")
    if field.example:
        yield plain(f"  {say('cli.example', language, example=field.with_unit(field.example))}", "dim")


def _meant(field: Field, text: str) -> Any:
    """As in every form, but a choice may also be given by its number."""
    value, key = field.value_of(text), key_at(field.path)
    options = list(field.choices.values())
    if not _is_numbered(field) or value in options:
        return value
    if text.isdecimal() and len(text) < 9 and 0 < int(text) <= len(options):
        return options[int(text) - 1]
    if text.isdecimal() or (key and key.kind in ("choice", "flag") and value not in key.choices):
        raise refuse("cli.ask.no_choice", count=len(options))
    return value


def _faults(error: InputError, language: Language) -> Iterator[str]:
    for problem in error.problems:
        start = say("cli.ask.answer", language) + " " if problem.path else ""
        yield start + problem.text(language)
