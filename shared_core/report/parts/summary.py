"""The report's first page: who and where, the verdict, each check, and what to do about it."""

import datetime

from shared_core.case.tables.site import Project
from shared_core.engine.advice import advise
from shared_core.report.canvas.drawing import AMBER, GREEN, MUTED, RED, Drawing, Point
from shared_core.report.canvas.pages import LEFT, NORMAL, SMALL, WIDTH, Cell, Pages
from shared_core.results.result import Result, Status
from shared_core.text import Language, say

COLOURS: dict[Status, str] = {"pass": GREEN, "fail": RED, "incomplete": AMBER}
_SIGNS = {"at_least": "≥", "at_most": "≤"}


def write_summary(pages: Pages, result: Result, language: Language) -> None:
    pages.pages[-1].bookmarks.append(result.name or say("report.title", language))
    pages.paragraph(Cell(say("report.title", language), colour=MUTED), NORMAL)
    pages.paragraph(Cell(result.name, bold=True), 6.0)
    project = result.case.project or Project()
    facts = {
        "project": project.name,
        "address": project.address,
        "author": project.author,
        "date": shown_date(project.date or datetime.date.today().isoformat(), language),
    }
    rows = [
        [Cell(say(f"report.{name}", language), colour=MUTED), Cell(text or "–")]
        for name, text in facts.items()
    ]
    pages.table(None, rows, (30, WIDTH - 30), NORMAL, ruled=False)
    _verdict(pages, result, language)
    _checks(pages, result, language)
    pages.note(say("report.no_approval", language))
    if advice := advise(result):
        pages.heading(say("report.advice", language))
    for entry in advice:
        pages.subheading(entry.check.title(language), keep=6)
        for line in entry.lines(language):
            pages.paragraph(Cell(line), bullet="•")
    lists = {
        "result.questions": [question.text.text(language) for question in result.questions],
        "report.warnings": [warning.text(language) for warning in result.warnings],
        "result.not_checked": [entry.text(language) for entry in result.not_checked],
        "result.unused": result.unused_labels(language),
    }
    for heading, lines in lists.items():
        if lines:
            pages.heading(say(heading, language))
        for line in lines:
            pages.paragraph(Cell(line), SMALL, "•")


def shown_date(text: str, language: Language) -> str:
    """
    >>> shown_date("2026-03-01", "de"), shown_date("spring", "de")
    ('01.03.2026', 'spring')
    """
    try:
        day = datetime.date.fromisoformat(text)
    except ValueError:
        return text
    return day.strftime("%d.%m.%Y") if language == "de" else day.isoformat()


def _verdict(pages: Pages, result: Result, language: Language) -> None:
    pages.need(22)
    paper, top, colour = pages.paper, pages.y + 1, COLOURS[result.verdict]
    corners = ((LEFT, top), (LEFT + WIDTH, top), (LEFT + WIDTH, top + 16), (LEFT, top + 16))
    paper.line(*corners, corners[0], colour=colour, width=0.6)
    _mark(paper, (LEFT + 9, top + 8), result.verdict)
    words = [f"result.status.{result.verdict}", *(["result.preliminary"] if result.preliminary else [])]
    verdict = " · ".join(say(key, language) for key in words)
    paper.label((LEFT + 18, top + 5.5), verdict, colour=colour, size=5.5, bold=True)
    counts = {status: sum(check.status == status for check in result.checks) for status in COLOURS}
    text = say(
        "report.count", language, passed=counts["pass"], failed=counts["fail"], open=counts["incomplete"]
    )
    paper.label((LEFT + 18, top + 11.8), text, size=NORMAL)
    pages.y = top + 20


def _mark(paper: Drawing, centre: Point, status: Status) -> None:
    x, y = centre
    colour = COLOURS[status]
    if status == "pass":
        paper.line((x - 3.5, y), (x - 1, y + 2.8), (x + 3.5, y - 3), colour=colour, width=1.1)
    elif status == "fail":
        for side in (3, -3):
            paper.line((x - side, y - 3), (x + side, y + 3), colour=colour, width=1.1)
    else:
        paper.label(centre, "?", "middle", colour, 10, bold=True)


def _checks(pages: Pages, result: Result, language: Language) -> None:
    names = ("check", "clause", "value", "limit", "margin", "status")
    head = [
        Cell(say(f"report.{name}", language), "end" if name in names[2:5] else "start", bold=True)
        for name in names
    ]
    rows = []
    for check in result.checks:
        value, limit, margin = check.figures(language)
        limit = f"{_SIGNS.get(check.relation or '', '')} {limit}".strip()
        status = Cell(say(f"result.status.{check.status}", language), colour=COLOURS[check.status], bold=True)
        figures = (Cell(text, "end") for text in (value, limit, margin))
        rows.append(
            [Cell(check.title(language)), Cell(check.source(language), colour=MUTED), *figures, status]
        )
    if rows:
        pages.table(head, rows, (61, 32, 19, 21, 19, 23))
