"""Writing to a terminal, a pipe or a Windows console. No text is ever read as markup."""

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from shared_core.base.version import FORMAT
from shared_core.text import Language, Message

Line = list[tuple[str, str]]
"""Pieces of text, each with a Rich style or none."""

STYLES = {"pass": "bold green", "fail": "bold red", "incomplete": "bold yellow"}
_SPELT = {
    "≥": ">=",
    "≤": "<=",
    "›": ">",
    "−": "-",
    "–": "-",
    "·": "*",
    "°": " deg",
    "ζ": "zeta",
    "λ": "lambda",
    "„": '"',
    "“": '"',
}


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
    """Without the control characters by which a name could steer the terminal."""
    return "".join(
        letter if letter == "\n" or unicodedata.category(letter) != "Cc" else " " for letter in text
    )


def show(lines: Iterable[Line], stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    pieces = [[(harmless(text), style) for text, style in line] for line in lines]
    if not stream.isatty():
        stream.writelines("".join(text for text, _ in line).rstrip() + "\n" for line in pieces)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(file=stream, soft_wrap=True)
    for line in pieces:
        console.print(Text.assemble(*line))


def show_json(**entries: object) -> None:
    print(json.dumps({"format": FORMAT, **entries}, indent=1, allow_nan=False))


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
