"""The one error that users' input raises."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from shared_core.text import Language, Message, is_known, say

IN_USE = "input.in_use"
"""The key of a file that another program holds. Reading it later may well succeed."""


class InputError(ValueError):
    """Input that cannot be used. Each problem names its key (`Message.path`), the cause and the remedy."""

    def __init__(self, *problems: Message, file: str | None = None) -> None:
        super().__init__(*problems)
        self.problems = problems
        self.file = file

    @property
    def is_in_use(self) -> bool:
        return bool(self.problems) and self.problems[0].key == IN_USE

    def text(self, language: Language = "en") -> str:
        start = f"{self.file}: " if self.file else ""
        return "\n".join(start + _key(problem.path) + problem.text(language) for problem in self.problems)

    def in_words(self, language: Language = "en") -> str:
        """As `text`, for screens and reports: with the fields' labels in place of their keys."""
        start = f"{PurePath(self.file).name}: " if self.file else ""
        return "\n".join(start + in_words(problem, language) for problem in self.problems)

    def __str__(self) -> str:
        return self.text()

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, self.problems, {"file": self.file}


def in_words(problem: Message, language: Language, *, named: bool = True) -> str:
    """One problem with labels in place of keys. Beside its own field it need not be `named`."""
    path, args = problem.path, dict(problem.args)
    plain = problem.key.replace("input.", "input.on_screen.", 1)
    if path and isinstance(args.get("other"), str):
        args["other"] = ".".join([*path.split(".")[:-1], str(args["other"])])
    if path and isinstance(choices := args.get("choices"), tuple):
        args["choices"] = [Message("input.on_screen.value", path, value=choice) for choice in choices]
    text = Message(plain, path, **args) if plain != problem.key and is_known(plain) else problem
    return (
        say("input.on_screen.named", language, path=path, fault=text)
        if path and named
        else text.text(language)
    )


def refuse(key: str, path: str | None = None, /, **args: object) -> InputError:
    """An error with one problem. With a `path`, the text continues a sentence that begins with that key."""
    return InputError(Message(key, path=path, **args))


@contextmanager
def as_input_error(file: str | None = None) -> Iterator[None]:
    """At the edge to the user: any other error becomes one with a message, unless FLUECHECK_DEBUG is set."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        if os.environ.get("FLUECHECK_DEBUG"):
            raise
        raise InputError(Message("input.unexpected", cause=repr(error)[:300]), file=file) from error


@contextmanager
def skipping_bad_file() -> Iterator[None]:
    """For a file that the work can do without. One that is only held for now is not taken for missing."""
    try:
        yield
    except InputError as error:
        if error.is_in_use:
            raise


def _key(path: str | None) -> str:
    return re.sub(r"\.(\d+)(?=\.|$)", r"[\1]", path) + " " if path else ""
