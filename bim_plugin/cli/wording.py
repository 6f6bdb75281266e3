"""Results as lines for the terminal."""

import json
import string
from collections.abc import Iterator, Sequence

from bim_plugin.cli.console import STYLES, Line, plain
from shared_core import Result, Sizing, advise
from shared_core.case.analysers import describe_case
from shared_core.case.files.write import missing_lines, overlay_lines
from shared_core.case.question import SET_ASIDE, Question
from shared_core.engine.proposing import lacks_stove
from shared_core.results.exhibits import GridChart, TableExhibit, label_text
from shared_core.results.result import Check, NotChecked, Status, item_name
from shared_core.text import Language, Message, number, say

_SIGNS = {"at_least": "≥ ", "at_most": "≤ "}


def status_word(status: Status, language: Language) -> tuple[str, str]:
    return say(f"result.status.{status}", language).upper(), STYLES[status]


def result_lines(results: Sequence[Result], language: Language, advice: bool) -> Iterator[Line]:
    """First every verdict with its checks. Then what takes long to find, and last what is still to answer."""
    several = len(results) > 1
    for result in results:
        yield _verdict(result, language)
        yield from _checks(result, language)
        if several:
            yield []
    for result in results:
        details = _details(result, language, advice, several)
        if several and (first := next(details, None)) is not None:
            yield from (plain(f"{result.name}:", "underline"), first)
        yield from details
        yield []


def purchase(result: Result) -> list[Message]:
    if not result.rests_on_class:
        return []
    from shared_core.engine.buying import what_to_buy

    return what_to_buy(result)


def address(result: Result) -> dict[str, object]:
    """The key by which an overlay applies to this installation alone. Flues may share their elements."""
    appliance = result.case.appliance
    if appliance and appliance.element:
        return {"appliance.element": appliance.element}
    return {"elements": result.elements} if result.elements else {}


def example(question: Question, language: Language) -> str:
    if question.example is None:
        return ""
    return say("cli.example", language, example=question.in_words(question.example, language))


def _verdict(result: Result, language: Language) -> Line:
    word, style = status_word(result.verdict, language)
    line = [(word, style), (f", {result.extent().text(language)}", ""), (f"  {result.name}", "bold")]
    return [*line, (f"  ({say('result.preliminary', language)})", "yellow")] if result.preliminary else line


def _checks(result: Result, language: Language) -> Iterator[Line]:
    """Each item of the checklist, with its checks under it."""
    rows = {id(check): _row(check, language) for check in result.checks}
    widths = [min(60, max(map(len, column))) for column in zip(*rows.values(), strict=True)]
    statuses = [say(f"result.status.{item.status}", language) for item in result.checklist]
    for item, status in zip(result.checklist, statuses, strict=True):
        yield [
            (f"  {status:{max(map(len, statuses))}}", STYLES[item.status]),
            (f"  {item.name.text(language)}", "bold"),
            (f"  {item.remark(language)}".rstrip(), "dim"),
        ]
        for check in item.checks:
            status, title, *figures = rows[id(check)]
            numbers = "".join(
                f"  {text:>{width}}" for text, width in zip(figures, widths[2:], strict=True) if width
            )
            yield [
                (f"      {status:{widths[0]}}", STYLES[check.status]),
                (f"  {title:{widths[1]}}{numbers}", ""),
                (f"  {check.source(language)}", "dim"),
            ]
    yield from (plain(f"  {figure.text(language)}") for figure in result.figures)


def _row(check: Check, language: Language) -> tuple[str, ...]:
    value, limit, margin = check.figures(language)
    if check.compared:
        limit = say("checklist.needed", language, needed=limit)
    else:
        limit = "" if check.relation == "yes" else _SIGNS.get(check.relation or "", "") + limit
    return say(f"result.status.{check.status}", language), check.title(language), value, limit, margin


def _details(result: Result, language: Language, advice: bool, several: bool) -> Iterator[Line]:
    readings = [line.text(language) for line in describe_case(result.case)]
    yield from _listed(say("visit.readings", language), readings)
    for entry in advise(result) if advice else ():
        yield from _listed(
            say("cli.advice", language, check=entry.check.title(language)), entry.lines(language)
        )
    yield from _listed(
        say("result.what_to_buy", language), [line.text(language) for line in purchase(result)]
    )
    yield from _caveats(result, language, result.details_left)
    yield from _questions(result, language, several)
    yield from _further_questions(result, language)
    if lacks_stove(result):
        yield from ([], plain(say("cli.can_propose", language), "bold"))


def _caveats(result: Result, language: Language, left: Sequence[NotChecked] | None = None) -> Iterator[Line]:
    """Where no checklist is shown, all is listed as not checked but its whole items."""
    if left is None:
        left = [entry for entry in result.not_checked if not entry.id.startswith("checklist.item.")]
    yield from _listed(say("report.warnings", language), [entry.text(language) for entry in result.warnings])
    yield from _listed(say("result.not_checked", language), [gap.text(language) for gap in left])
    yield from _listed(say("result.unused", language), result.unused_labels(language))


def _listed(heading: str, entries: Sequence[str]) -> Iterator[Line]:
    if entries:
        yield from ([], plain(heading.removesuffix(":") + ":", "bold"))
        yield from (plain(f"  - {entry}") for entry in entries)


def _questions(result: Result, language: Language, several: bool) -> Iterator[Line]:
    """In words, and then as lines to paste."""
    if not result.questions:
        return
    yield from ([], plain(say("result.questions", language) + ":", "bold"))
    for position, question in enumerate(result.questions, 1):
        yield [
            (f"  {position}. {question.text.text(language)}", ""),
            (f" {example(question, language)}", "dim"),
        ]
    yield plain("  " + say("cli.how_to_answer", language), "dim")
    yield from ([], plain("# " + say("cli.missing", language), "bold"))
    lines = missing_lines([question.path for question in result.questions], language)
    for question in result.questions:  # Nobody could guess these paths.
        if question.path == SET_ASIDE:
            given = f"{SET_ASIDE} = {json.dumps(question.example)}"
            lines = [line.replace(f"{SET_ASIDE} = ?", given) for line in lines]
    for path, value in (address(result) if several else {}).items():
        table, _, name = path.rpartition(".")
        if table and f"[{table}]" not in lines:
            lines += ["", f"[{table}]"]
        lines.insert(lines.index(f"[{table}]") + 1 if table else 0, f"{name} = {json.dumps(value)}")
    yield from map(plain, lines)


def _further_questions(result: Result, language: Language) -> Iterator[Line]:
    """Each with the key that answers it. They wait until the verdict's are answered."""
    if result.verdict == "incomplete" or not result.further_questions:
        return
    yield from ([], plain(say("checklist.further", language) + ":", "bold"))
    for id, questions in result.further_questions.items():
        yield plain(f"  {item_name(id).text(language)}", "underline")
        yield from ([(f"  - {q.text.text(language)}", ""), (f" ({q.path})", "dim")] for q in questions)
    yield plain("  " + say("cli.how_to_answer", language), "dim")


def sizing_lines(sizing: Sizing, language: Language, several: bool) -> Iterator[Line]:
    result = sizing.result
    yield _verdict(result, language)
    yield from (
        plain(f"  {line}") for line in sizing.lines(language) or [say("cli.nothing_to_size", language)]
    )
    if sizing.chart:
        yield from ([], *_chart(sizing.chart, language))
    if table := sizing.length_table:
        yield from ([], *_table(table, language))
    proposal = sizing.proposal
    if proposal:
        said = [sentence.text(language) for sentence in proposal.sentences]
        yield from _listed(say("tiled.proposal.heading", language), said)
    if proposal and proposal.values and proposal.result:
        yield from _caveats(proposal.result, language)
        yield from ([], plain("# " + say("tiled.proposal.overlay", language), "bold"))
        yield from map(plain, overlay_lines({**(address(result) if several else {}), **proposal.values}))
    else:
        yield from _caveats(result, language)
        yield from _questions(result, language, several)
    yield []


def _table(table: TableExhibit, language: Language) -> Iterator[Line]:
    heads = [", ".join(filter(None, (label_text(c.label, language), c.unit))) for c in table.columns]
    rows = [
        [c.text(cell, language) for c, cell in zip(table.columns, row, strict=True)] for row in table.rows
    ]
    widths = [max(map(len, texts)) for texts in zip(heads, *rows, strict=True)]
    yield plain(f"  {table.title.text(language)}", "bold")
    for row in (heads, *rows):
        cells = zip(row, widths, table.columns, strict=True)
        yield plain(
            "  " + "  ".join(text.rjust(n) if c.unit else text.ljust(n) for text, n, c in cells).rstrip()
        )
    yield from [plain(f"  {table.note.text(language)}")] if table.note else ()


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
