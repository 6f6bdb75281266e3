"""Results as lines for the terminal."""

import string
from collections.abc import Iterator, Sequence

from bim_plugin.cli.console import STYLES, Line, plain
from shared_core import Advice, Result, Sizing
from shared_core.case.write import missing_lines
from shared_core.results.exhibits import GridChart, label_text
from shared_core.results.result import Status
from shared_core.text import Language, number, say

_SIGNS = {"at_least": "≥ ", "at_most": "≤ "}


def status_word(status: Status, language: Language) -> tuple[str, str]:
    return say(f"result.status.{status}", language).upper(), STYLES[status]


def result_lines(result: Result, advice: Sequence[Advice], language: Language) -> Iterator[Line]:
    """The verdict, each check, the cures, the warnings, and last what is missing, ready to paste."""
    yield [status_word(result.verdict, language), (f"  {result.name}", "bold")]
    rows = []
    for check in result.checks:
        value, limit, margin = check.figures(language)
        limit = "" if check.relation == "yes" else _SIGNS.get(check.relation or "", "") + limit
        rows.append(
            (say(f"result.status.{check.status}", language), check.title(language), value, limit, margin)
        )
    widths = [min(60, max(map(len, column))) for column in zip(*rows, strict=True)]
    for check, (status, title, *figures) in zip(result.checks, rows, strict=True):
        numbers = "".join(
            f"  {text:>{width}}" for text, width in zip(figures, widths[2:], strict=True) if width
        )
        yield [
            (f"  {status:{widths[0]}}", STYLES[check.status]),
            (f"  {title:{widths[1]}}{numbers}", ""),
            (f"  {check.source(language)}", "dim"),
        ]
    if needed := result.values.get("designation", {}).get("needed"):
        yield plain(f"  {say('designation.needed', language)}: {needed}")
    for entry in advice:
        yield from ([], plain(say("cli.advice", language, check=entry.check.title(language)), "bold"))
        yield from (plain(f"  - {line}") for line in entry.lines(language))
    if result.warnings:
        yield from ([], plain(say("report.warnings", language) + ":", "bold"))
        yield from (plain(f"  - {warning.text(language)}") for warning in result.warnings)
    yield from missing(result.missing, language)
    yield []


def missing(paths: Sequence[str], language: Language) -> Iterator[Line]:
    if paths:
        yield from ([], plain("# " + say("cli.missing", language), "bold"))
        yield from map(plain, missing_lines(paths, language))


def sizing_lines(sizing: Sizing, language: Language) -> Iterator[Line]:
    result = sizing.result
    yield [status_word(result.verdict, language), (f"  {result.name}", "bold")]
    yield from (
        plain(f"  {line}") for line in sizing.lines(language) or [say("cli.nothing_to_size", language)]
    )
    if sizing.chart:
        yield from ([], *_chart(sizing.chart, language))
    yield from missing(result.missing, language)
    yield []


def _chart(chart: GridChart, language: Language) -> Iterator[Line]:
    yield plain(f"  {chart.title.text(language)}", "bold")
    yield plain(f"  {label_text(chart.y.label, language)}, {chart.y.unit}")
    for height, row in reversed(list(zip(chart.ys, chart.cells, strict=True))):
        cells = [
            ("   OK", STYLES["pass"]) if cell is None else (f"{string.ascii_lowercase[cell]:>5}", "dim")
            for cell in row
        ]
        yield [(f"  {number(height, language, 1):>6} |", ""), *cells]
    yield plain(" " * 9 + "+" + "-" * 5 * len(chart.xs))
    yield plain(
        " " * 10
        + "".join(f"{size:>5}" for size in chart.xs)
        + f"  {label_text(chart.x.label, language)}, {chart.x.unit}"
    )
    for letter, cause in zip(string.ascii_lowercase, chart.causes, strict=False):
        yield plain(f"  {letter}: {label_text(cause, language)}")
