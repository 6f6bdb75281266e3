"""The report's first page, which answers a chimney sweep's questions however long the result is.

It is laid out in ever shorter forms until it fits. What a short form leaves out follows in full.
"""

from dataclasses import dataclass

from shared_core.engine.advice import advise
from shared_core.report.canvas.drawing import MUTED
from shared_core.report.canvas.pages import SMALL, WIDTH, Cell, Pages, clipped
from shared_core.report.parts import identity
from shared_core.report.parts.answers import Answer, answers
from shared_core.report.parts.checklist import write_checklist, write_in_brief
from shared_core.report.parts.identity import COLOURS, shown_date
from shared_core.results.result import Check, Result
from shared_core.text import Language, Message, say

__all__ = ["COLOURS", "first_pages", "shown_date"]

_SIGNS = {"at_least": "≥", "at_most": "≤"}
_LAST_WORD = Message("rules.last_word")


@dataclass(frozen=True)
class _Form:
    every_check: bool
    """Else only those that do not pass."""
    entries: int | None = None
    """The most of each list, in brief; None for all in full."""
    findings: bool = True
    """Whether the checklist has them."""


_FORMS = (
    _Form(True),
    _Form(False),
    *(_Form(False, entries) for entries in (12, 5)),
    *(_Form(False, entries, findings=False) for entries in (12, 8, 5, 3, 2, 1)),
)


def first_pages(result: Result, language: Language) -> Pages:
    lists = answers(result, language)
    for form in _FORMS:
        pages = Pages()
        is_whole = identity.write_identity(pages, result, language, min(form.entries or 3, 3))
        (write_checklist if form.findings else write_in_brief)(pages, result, language)
        has_checks = _write_checks(pages, result, form, language)
        shortened = [answer for answer in lists if not _write_answer(pages, answer, form.entries, language)]
        _write_basis(pages, result, language)
        if len(pages.pages) == 1:
            break
    if not is_whole:
        pages.heading(say("report.project", language))
        identity.write_in_full(pages, result, language)
    if not form.findings:
        pages.heading(say("checklist.title", language), keep=30)
        write_checklist(pages, result, language)
    if not has_checks:
        pages.heading(say("report.all_checks", language), keep=30)
        _table(pages, _by_item(result), language)
    for answer in shortened:
        pages.heading(answer.title)
        _bullets(pages, answer.lines)
    _write_remarks(pages, result, language)
    return pages


def _by_item(result: Result) -> list[Check]:
    return [check for item in result.checklist for check in item.checks]


def _write_checks(pages: Pages, result: Result, form: _Form, language: Language) -> bool:
    """Says whether all were written."""
    if form.every_check:
        _table(pages, _by_item(result), language)
        return True
    unmet = [check for status in ("fail", "incomplete") for check in result.checks if check.status == status]
    _table(pages, unmet[: form.entries], language, lines=2)
    pages.note(say("report.checks_follow", language, count=len(result.checks)))
    return False


def _table(pages: Pages, checks: list[Check], language: Language, lines: int = 1000) -> None:
    names = ("check", "clause", "value", "limit", "margin", "status")
    head = [
        Cell(say(f"report.{name}", language), "end" if name in names[2:5] else "start", bold=True)
        for name in names
    ]
    rows = []
    for check in checks:
        value, limit, margin = check.figures(language)
        limit = f"{_SIGNS.get(check.relation or '', '')} {limit}".strip()
        status = Cell(say(f"result.status.{check.status}", language), colour=COLOURS[check.status], bold=True)
        figures = (Cell(text, "end") for text in (value, limit, margin))
        title = clipped(Cell(check.title(language)), 54, SMALL, lines)
        rows.append([title, Cell(check.source(language), colour=MUTED), *figures, status])
    if rows:
        pages.table(head, rows, (57, 37, 19, 21, 20, 21), size=2.6)


def _write_answer(pages: Pages, answer: Answer, most: int | None, language: Language) -> bool:
    """Says whether it was written in full."""
    pages.subheading(answer.title, keep=4, colour=answer.colour)
    if not answer.lines:
        pages.paragraph(Cell(answer.if_none), SMALL)
        return True
    if most is None:
        _bullets(pages, answer.lines)
        return True
    if answer.names:
        brief = [clipped(Cell("; ".join(answer.names) + "."), WIDTH - 4, SMALL, most + 3).text]
        more = say("report.reasons_follow", language, count=len(answer.lines))
    else:
        brief = [clipped(Cell(line), WIDTH - 4, SMALL, 2).text for line in answer.lines[:most]]
        more = say("report.list_follows", language, count=len(answer.lines))
    _bullets(pages, brief)
    if brief != answer.lines:
        pages.note(more)
    return brief == answer.lines


def _write_basis(pages: Pages, result: Result, language: Language) -> None:
    pages.subheading(say("report.basis", language), keep=4)
    editions = [
        edition.text(language).rstrip(".") + "." for edition in result.editions if edition != _LAST_WORD
    ]
    if editions:
        pages.paragraph(Cell(" ".join(editions)), SMALL)
    limits = [say("report.no_approval", language)]
    if _LAST_WORD in result.editions:
        limits.append(_LAST_WORD.text(language))
    elif result.case.flue:
        limits.append(say("report.last_word", language))
    pages.paragraph(Cell(" ".join(limits)), SMALL)


def _write_remarks(pages: Pages, result: Result, language: Language) -> None:
    if advice := advise(result):
        pages.heading(say("report.advice", language))
    for entry in advice:
        pages.subheading(entry.check.title(language), keep=6)
        _bullets(pages, entry.lines(language))
    lists = {
        "report.warnings": [warning.text(language) for warning in result.warnings],
        "result.unused": result.unused_labels(language),
    }
    for heading, lines in lists.items():
        if lines:
            pages.heading(say(heading, language), keep=8)
            _bullets(pages, lines)


def _bullets(pages: Pages, lines: list[str]) -> None:
    for line in lines:
        pages.paragraph(Cell(line, symbols=True), SMALL, "•")
