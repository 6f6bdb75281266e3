"""`check --ask`: putting the open questions on a terminal, round by round, and saving each answer."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bim_plugin.cli import handlers, wording
from bim_plugin.cli.console import Line, plain, progress_bar, show
from bim_plugin.cli.inputs import Inputs, overlays_from
from bim_plugin.cli.job import Job, Outcome
from bim_plugin.cli.recalling import read_recalling, save_recalling
from bim_plugin.cli.running import complain, finish, run
from shared_core import InputError, Installation, Result, check
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import answers_path, file_stems, locked
from shared_core.case.files.answers import save_answers, with_answers
from shared_core.case.files.read import parse
from shared_core.case.paths import key_at
from shared_core.case.question import SET_ASIDE, Question
from shared_core.forms.fields import Field, Form
from shared_core.text import Language, say

if TYPE_CHECKING:
    from bim_plugin.project import Loaded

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
        self.files: list[Path] = []
        """For each installation, where its answers are kept."""
        self.loaded: dict[Path, Loaded] = {}
        """By that file, where the inputs are models."""
        self.asked: set[tuple[Path, str, str]] = set()

    def held(self) -> Outcome:
        given = overlays_from(self.job.overlays)
        with progress_bar(self.language) as progress:
            inputs = Inputs(self.job.inputs, progress)
            results = inputs.checked(given)
        inputs.progress = None
        self.files = self._files(inputs, results)
        # The answers come last, also where --with names them.
        own = {path.resolve() for path in self.files}
        given = [overlay for overlay in given if not (overlay.file and Path(overlay.file).resolve() in own)]
        if not inputs.cases:
            from bim_plugin.project import load

            self.loaded = dict(zip(self.files, load(inputs.building, given), strict=False))

        def checked() -> list[Result]:
            saved = [overlay for path in self.files if path.is_file() for overlay in read_recalling(path)]
            return inputs.checked([*given, *saved])

        with suppress(EOFError):
            for number in count(1):
                rounds = [pair for pair in zip(checked(), self.files, strict=False) if self._unasked(*pair)]
                if not rounds:
                    break
                _tell(plain(say("cli.ask.more" if number > 1 else "cli.ask.start", self.language), "dim"))
                for result, file in rounds:
                    self._round(result, file)
        _tell([])
        outcome = handlers.judged(self.job, checked(), advice=self.job.advice or not self.job.as_json)
        return replace(outcome, notes=[*outcome.notes, *self.notes()])

    def notes(self) -> Iterator[Line]:
        for path in filter(Path.is_file, self.files):
            yield plain(say("cli.ask.saved", self.language, file=str(path)))

    def _files(self, inputs: Inputs, results: Sequence[Result]) -> list[Path]:
        first = (inputs.models or inputs.paths)[0]
        if len(results) < 2:
            return [answers_path(first)]
        addresses = [repr(wording.address(result)) for result in results if wording.address(result)]
        if len(set(addresses)) < len(results):
            raise refuse("cli.ask.one_input")
        return [answers_path(first, stem) for stem in file_stems([result.name for result in results])]

    def _unasked(self, result: Result, file: Path) -> list[Question]:
        return [entry for entry in result.questions if (file, entry.path, entry.text.key) not in self.asked]

    def _round(self, result: Result, file: Path) -> None:
        """An answer may settle later questions of its round. New ones wait for the next."""
        address = wording.address(result) if len(self.files) > 1 else {}
        _tell([], plain(result.name, "bold underline"))
        for path in [question.path for question in self._unasked(result, file)]:
            question = next((entry for entry in self._unasked(result, file) if entry.path == path), None)
            if question is None:
                continue
            self.asked.add((file, path, question.text.key))
            field = Form(result.installation, self.language).asked(question)
            _tell([], *_put(field, self.language))
            while text := _typed():
                try:
                    answer = _meant(field, text)
                    result = _answered(result, path, answer)
                except InputError as error:
                    _tell(*(plain(f"  ✗ {line}", "red") for line in _faults(error, self.language)))
                    continue
                with locked(file.parent):
                    # Answers that have lost their element stay as they are until they are set aside.
                    if file in self.loaded and SET_ASIDE not in result.installation.replaced:
                        save_recalling(file, {**address, path: answer}, self.loaded[file])
                    else:
                        save_answers(file, {**address, path: answer})
                break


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


def _answered(result: Result, path: str, answer: Any) -> Result:
    """By way of the overlay's text, so that nothing is saved that could not be read again."""
    overlay: Installation = parse(with_answers("", {path: answer}).encode())
    return check(result.installation.overlaid(overlay))


def _faults(error: InputError, language: Language) -> Iterator[str]:
    for problem in error.problems:
        start = say("cli.ask.answer", language) + " " if problem.path else ""
        yield start + problem.text(language)
