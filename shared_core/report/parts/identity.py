"""The top of the first page: which building, who checked it and with what, and the verdict."""

import datetime
import re

from shared_core.case.paths import Data, key_at
from shared_core.case.tables.inspection import Visit
from shared_core.case.tables.site import ProjectInfo
from shared_core.case.tables.table import shown_value
from shared_core.case.visits import day_in_words, given_readings, has_record, visits_of
from shared_core.report.canvas.drawing import AMBER, GREEN, MUTED, RED, Drawing, Point
from shared_core.report.canvas.pages import LEFT, NORMAL, SMALL, TOP, WIDTH, Cell, Pages, clipped
from shared_core.report.parts.letterhead import LETTERHEAD_WIDTH, Letterhead, draw_letterhead
from shared_core.results.result import ItemStatus, Result, Status
from shared_core.text import Language, say

COLOURS: dict[ItemStatus, str] = {
    "pass": GREEN,
    "fail": RED,
    "incomplete": AMBER,
    "not_checked": AMBER,
    "not_applicable": MUTED,
}
_LABEL, _FACT = 24.0, 63.5
_NAME_SIZE = 5.0


def write_identity(
    pages: Pages, result: Result, language: Language, firm: Letterhead | None, lines: int
) -> list[list[Cell]]:
    """With so many lines for each fact. Gives the rows that were shortened."""
    pages.pages[-1].bookmarks.append(result.name or say("report.title", language))
    head = draw_letterhead(pages.pages[-1], firm) if firm else 0
    pages.width = WIDTH - LETTERHEAD_WIDTH - 3 if head else WIDTH
    heading = "report.title_of_readings" if result.case.is_only_inspected else "report.title"
    pages.paragraph(Cell(say(heading, language), colour=MUTED), NORMAL)
    name, facts = Cell(result.name, bold=True), _facts(result, language)
    pages.paragraph(title := clipped(name, pages.width, _NAME_SIZE, min(lines, 2)), _NAME_SIZE)
    pages.width, pages.y = WIDTH, max(pages.y, TOP + head + 1)
    brief = [clipped(cell, _FACT - 3, SMALL, lines) for cell in facts]
    rows = [[*brief, Cell(""), Cell("")][start : start + 4] for start in range(0, len(brief), 4)]
    pages.table(None, rows, (_LABEL, _FACT, _LABEL, _FACT), ruled=False)
    _verdict(pages, result, language)
    shortened = [facts[n : n + 2] for n in range(0, len(facts), 2) if facts[n + 1] != brief[n + 1]]
    return [[Cell(""), name]] * (title != name) + shortened


def write_in_full(pages: Pages, result: Result, language: Language) -> None:
    pages.paragraph(Cell(result.name, bold=True))
    facts = _facts(result, language)
    rows = [facts[start : start + 2] for start in range(0, len(facts), 2)]
    pages.table(None, rows, (_LABEL, WIDTH - _LABEL), ruled=False)


def shown_date(text: str, language: Language) -> str:
    """A date as the language writes it. A time after it stays.

    >>> shown_date("2026-03-01", "de"), shown_date("2026-03-01T09:30", "de"), shown_date("spring", "de")
    ('01.03.2026', '01.03.2026 09:30', 'spring')
    """
    date, *time = re.split("[T ]", text, maxsplit=1)
    try:
        day = datetime.date.fromisoformat(date)
    except ValueError:
        return text
    return " ".join([day_in_words(day.isoformat()).text(language), *time])


def with_role(name: str | None, role: str | None, language: Language) -> str:
    words = role and f"({shown_value(key_at('inspection.role'), role, language)})"
    return " ".join(filter(None, (name, words)))


def who_and_when(record: Data, language: Language) -> str:
    """Of a visit or a signature."""
    who = with_role(record.get("inspector") or record.get("name"), record.get("role"), language)
    return ", ".join(filter(None, (who, shown_date(record.get("date", ""), language))))


def device_name(readings: Data, language: Language) -> str:
    serial = readings.get("device_serial")
    serial = serial and say("report.serial", language, serial=serial)
    return ", ".join(filter(None, (readings.get("device"), serial)))


def _facts(result: Result, language: Language) -> list[Cell]:
    """Labels and facts in turn. One that a sweep expects says so if it is missing."""
    case, data = result.case, result.installation.plain
    project, record, measured = case.project or ProjectInfo(), case.inspection, case.measured

    def fact(text: str | None) -> Cell:
        return Cell(text) if text and text.strip() else Cell(say("report.not_given", language), colour=AMBER)

    facts = {
        "project": fact(project.name),
        "owner": fact(project.owner),
        "address": fact(project.address),
        "author": fact(project.author),
        "date": fact(shown_date(project.date or datetime.date.today().isoformat(), language)),
    }
    if record or measured:
        record = record or Visit()
        inspector = fact(record.inspector)
        facts["inspector"] = inspector._replace(text=with_role(inspector.text, record.role, language))
        facts["visit"] = fact(record.date and shown_date(record.date, language))
    visits, givers = list(filter(has_record, visits_of(data))), list(given_readings(data))
    people = [given for given in givers if "device" not in given.readings]
    if givers[1:] or (visits and any(given.visit != visits[-1] for given in people)):
        in_use = (given.label.text(language) for given in givers if given.figures != given.overruled)
        facts["read_by"] = fact("\n".join(dict.fromkeys(in_use)))
    elif measured:
        facts["analyser"] = fact(device_name(measured.as_data(), language))
        facts["read_at"] = fact(measured.time and shown_date(measured.time, language))
    if visits[1:]:
        facts["earlier_visits"] = fact("\n".join(who_and_when(visit, language) for visit in visits[:-1]))
    labels = (Cell(say(f"report.{name}", language), colour=MUTED) for name in facts)
    return [cell for pair in zip(labels, facts.values(), strict=True) for cell in pair]


def _verdict(pages: Pages, result: Result, language: Language) -> None:
    counts = {status: sum(check.status == status for check in result.checks) for status in COLOURS}
    count = say(
        "report.count", language, passed=counts["pass"], failed=counts["fail"], open=counts["incomplete"]
    )
    if result.warnings:
        count += " " + say("report.count_warnings", language, count=len(result.warnings))
    paper, top, colour = pages.paper, pages.y, COLOURS[result.verdict]
    bottom = top + 13.5
    corners = ((LEFT, top), (LEFT + WIDTH, top), (LEFT + WIDTH, bottom), (LEFT, bottom))
    paper.line(*corners, corners[0], colour=colour, width=0.6)
    _mark(paper, (LEFT + 9, (top + bottom) / 2), result.verdict)
    verdict = f"{say(f'result.status.{result.verdict}', language)}, {result.extent().text(language)}"
    paper.label((LEFT + 18, top + 5), verdict, colour=colour, size=4.8, bold=True)
    if result.preliminary:
        word = say("result.preliminary", language)
        paper.label((LEFT + WIDTH - 4, top + 5), word, "end", AMBER, 4.8, bold=True)
    paper.label((LEFT + 18, top + 10.4), count, size=SMALL)
    pages.y = bottom + 1.5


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
