"""Writing to a terminal, a pipe or a Windows console. No text is ever read as markup."""

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from shared_core.base.errors import InputError
from shared_core.base.version import FORMAT
from shared_core.text import Language, Message

Line = list[tuple[str, str]]
"""Pieces of text, each with a Rich style or none."""

STYLES = {
    "pass": "bold green",
    "fail": "bold red",
    "incomplete": "bold yellow",
    "not_checked": "yellow",
    "not_applicable": "dim",
}
_SPELT = {
    "≥": ">=",
    "≤": "<=",
    "›": ">",
    "✗": "x",
    "−": "-",
    "–": "-",
    "·": "*",
    "°": " deg",
    "ζ": "zeta",
    "λ": "lambda",
    "„": '"',
    "“": '"',
}
_STEERING = frozenset("\u2028\u2029\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")
"""Besides the control characters: further line breaks, and those that turn the direction of writing."""


class Unprintable(BaseException):
    """The stream takes no more, as on a full disk. It is no fault of the input, so only `main` takes it."""

    def __init__(self, error: OSError) -> None:
        self.error = error


def prepare_streams() -> None:
    codecs.register_error("fluecheck.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fluecheck.spell")


def _spell(error: Any) -> tuple[str, int]:
    letters = (
        _SPELT.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"
        for letter in error.object[error.start : error.end]
    )
    return "".join(letters), error.end


def plain(text: str, style: str = "") -> Line:
    return [(text, style)]


def harmless(text: str) -> str:
    """Without the control characters by which a name could steer the terminal or begin a line of its own."""
    if text.isprintable():
        return text
    return "".join(" " if sign in _STEERING or unicodedata.category(sign) == "Cc" else sign for sign in text)


def show(lines: Iterable[Line], stream: TextIO | None = None) -> None:
    """Each line as soon as it is there, since the next may take long."""
    stream = stream or sys.stdout
    for line in lines:
        pieces = [(harmless(text), style) for text, style in line]
        with printing(stream):
            if stream.isatty():
                from rich.console import Console
                from rich.text import Text

                Console(file=stream, soft_wrap=True).print(Text.assemble(*pieces))
            else:
                stream.write("".join(text for text, _ in pieces).rstrip() + "\n")


def show_json(**entries: object) -> None:
    with printing(sys.stdout):
        print(json.dumps({"format": FORMAT, **entries}, indent=1, allow_nan=False))


def show_error(error: InputError, language: Language) -> None:
    """One line for each problem."""
    texts = (InputError(problem, file=error.file).text(language) for problem in error.problems)
    show((plain(text, "red") for text in texts), sys.stderr)


@contextmanager
def printing(stream: TextIO) -> Iterator[None]:
    try:
        yield
        stream.flush()
    except OSError as error:
        raise Unprintable(error) from error


@contextmanager
def progress_bar(language: Language) -> Iterator[Callable[[Message, float], None] | None]:
    """On standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)

        def tell(stage: Message, done: float) -> None:
            bar.update(task, description=harmless(stage.text(language)), completed=done, refresh=True)

        yield tell
