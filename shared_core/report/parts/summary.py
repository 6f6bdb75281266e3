"""Page two: the checks with their margins, and all that qualifies the verdict.

It is laid out in ever shorter forms until it fits. The full report then has in full what was left out.
"""

from collections.abc import Iterator
from typing import NamedTuple

from shared_core.case.visits import visits_of
from shared_core.engine.advice import advise
from shared_core.report.canvas.drawing import MUTED
from shared_core.report.canvas.pages import SMALL, WIDTH, Cell, Pages, clipped
from shared_core.report.parts.answers import Answer, answers
from shared_core.report.parts.checklist import write_checklist
from shared_core.report.parts.cover import cover
from shared_core.report.parts.identity import COLOURS
from shared_core.report.parts.letterhead import Letterhead
from shared_core.results.result import Check, Result, Status
from shared_core.text import Language, Message, say

_URGENCY: tuple[Status, ...] = ("fail", "incomplete", "pass")
_MOST_CHECKS = 40
_SIGNS = {"at_least": "≥", "at_most": "≤"}
_LAST_WORD = Message("rules.last_word")


class _Form(NamedTuple):
    checks: int
    """How many are shown, those that do not pass first."""
    entries: int | None
    """The most of each list, in brief; None for all in full."""


def _forms(checks: int) -> Iterator[_Form]:
    """Lists give way first, then checks, and then both."""
    yield from (_Form(checks, entries) for entries in (None, 12, 5, 3))
    yield from (_Form(shown, 3) for shown in range(min(checks - 1, _MOST_CHECKS), 9, -2))
    yield from (_Form(shown, entries) for shown, entries in ((10, 2), (6, 2), (6, 1), (2, 1)))


def first_pages(
    result: Result, language: Language, firm: Letterhead | None = None, short: bool = False
) -> Pages:
    """Pages one and two. Unless `short`, what they shorten follows on a new page."""
    first, lists = cover(result, language, firm), answers(result, language)
    for form in _forms(len(result.checks)):
        pages = Pages(spacing=0.4)
        has_checks = _write_checks(pages, result, form, language)
        shortened = [answer for answer in lists if not _write_answer(pages, answer, form.entries, language)]
        _write_basis(pages, result, language)
        if short:
            _write_what_is_left_out(pages, result, bool(first.shortened), language)
        if len(pages.pages) == 1:
            break
    pages.pages.insert(0, first.page)
    if short:
        return pages
    pages.turn()
    if first.shortened:
        pages.heading(say("report.in_full", language))
        pages.table(None, first.shortened, (40, WIDTH - 40), ruled=False)
    if not has_checks:
        pages.heading(say("report.all_checks", language), keep=30)
        _table(pages, _by_item(result), language)
    for answer in shortened:
        pages.heading(answer.title)
        _bullets(pages, answer.lines)
    return pages


def _by_item(result: Result) -> list[Check]:
    return [check for item in result.checklist for check in item.checks]


def _write_checks(pages: Pages, result: Result, form: _Form, language: Language) -> bool:
    """Says whether all were written."""
    if result.checks:
        pages.heading(say("report.checks", language))
    if form.checks >= len(result.checks):
        _table(pages, _by_item(result), language)
        return True
    ranked = sorted(_by_item(result), key=lambda check: _URGENCY.index(check.status))
    _table(pages, ranked[: form.checks], language, lines=2)
    if rest := [check.status for check in ranked[form.checks :]]:
        failed, lacking, passed = map(rest.count, _URGENCY)
        note = say("report.checks_follow", language, failed=failed, open=lacking, passed=passed)
        pages.paragraph(Cell(note, colour=COLOURS[rest[0]] if failed or lacking else MUTED), SMALL)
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
        title = clipped(Cell(check.title(language)), 59, SMALL, lines)
        rows.append([title, Cell(check.source(language), colour=MUTED), *figures, status])
    if rows:
        pages.table(head, rows, (62, 35, 18, 21, 18, 21), size=2.6)


def _write_answer(pages: Pages, answer: Answer, most: int | None, language: Language) -> bool:
    """Says whether it was written in full."""
    pages.subheading(answer.title, keep=4, colour=answer.colour)
    if not answer.lines:
        pages.paragraph(Cell(answer.if_none), SMALL)
        return True
    if most is None:
        _bullets(pages, answer.lines)
        return True
    if answer.names and len(answer.lines) > most:
        brief = [clipped(Cell("; ".join(dict.fromkeys(answer.names)) + "."), WIDTH - 4, SMALL, most + 3).text]
        more = say("report.reasons_follow", language, count=len(answer.lines))
    else:
        brief = [clipped(Cell(line), WIDTH - 4, SMALL, 2).text for line in answer.lines[:most]]
        rest = len(answer.lines) - len(brief)
        more = say("report.list_follows" if rest else "report.words_follow", language, count=rest)
    _bullets(pages, brief)
    if brief != answer.lines:
        pages.note(more)
    return brief == answer.lines


def _write_what_is_left_out(pages: Pages, result: Result, is_shortened: bool, language: Language) -> None:
    visits = visits_of(result.installation.plain)
    photos = sum(len(visit.get("photos") or ()) for visit in visits)
    texts = [say("report.short.form", language)]
    texts += [say("report.short.visits", language, visits=len(visits), photos=photos)] * bool(visits)
    texts += [say("report.short.names", language)] * is_shortened
    pages.note(" ".join([*texts, say("report.embedded", language)]))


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


def write_remarks(pages: Pages, result: Result, language: Language) -> None:
    """The checklist with its findings, the cures, and what no check needed."""
    pages.heading(say("checklist.title", language), keep=60)
    write_checklist(pages, result, language)
    if advice := advise(result):
        pages.heading(say("report.advice", language))
    for entry in advice:
        pages.subheading(entry.check.title(language), keep=6)
        _bullets(pages, entry.lines(language))
    if unused := result.unused_labels(language):
        pages.heading(say("result.unused", language), keep=8)
        _bullets(pages, unused)


def _bullets(pages: Pages, lines: list[str]) -> None:
    for line in lines:
        pages.paragraph(Cell(line, symbols=True), SMALL, "•")
