"""Page one, which a chimney sweep files. It is laid out in ever tighter forms until it fits."""

from typing import NamedTuple

from shared_core.case.visits import given_readings
from shared_core.report.canvas.drawing import AMBER, BLUE, RED
from shared_core.report.canvas.pages import BOTTOM, LEFT, SMALL, TOP, WIDTH, Cell, Page, Pages, clipped
from shared_core.report.figures.schematic import small_schematic
from shared_core.report.parts import identity, signatures
from shared_core.report.parts.answers import open_points, why_preliminary
from shared_core.report.parts.appliance import appliance_rows, figure_rows
from shared_core.report.parts.checklist import write_in_brief
from shared_core.report.parts.comparison import readings
from shared_core.report.parts.facts import fact_of, listed, row
from shared_core.report.parts.flue import designation_rows, flue_rows
from shared_core.report.parts.letterhead import Letterhead
from shared_core.results.result import Result
from shared_core.text import Language, say

_WORDS_WIDTH, _GUTTER, _LABEL = 113.0, 3.0, 30.0
_CHECKLIST_HEIGHT = 43.0
_MOST_WALLS = 12


class _Form(NamedTuple):
    lines: int
    """The most for one fact."""
    size: float
    spacing: float


_FORMS = (
    _Form(4, 2.7, 0.6), _Form(4, 2.6, 0.3), _Form(3, 2.5, 0.1), _Form(3, 2.3, 0), _Form(2, 2.3, 0),
    _Form(1, 2.3, 0), _Form(1, 1.9, 0),
)  # fmt: skip


class Cover(NamedTuple):
    page: Page
    shortened: list[list[Cell]]
    """The rows that it has only in part."""


def cover(result: Result, language: Language, firm: Letterhead | None) -> Cover:
    for form in _FORMS:
        pages = Pages(spacing=form.spacing)
        shortened = identity.write_identity(pages, result, language, firm, min(form.lines, 3))
        _write_reservations(pages, result, language, form)
        words = Pages(_WORDS_WIDTH if result.filled.flue else WIDTH, form.spacing)
        shortened += _write_installation(words, result, language, form)
        room = BOTTOM - signatures.HEIGHT - _CHECKLIST_HEIGHT - pages.y
        if len(words.pages) == 1 and words.y - TOP <= room:
            break
    pages.paper.insert(words.pages[0].drawing, 0, pages.y - TOP)
    left = words.width + _GUTTER
    if result.filled.flue and (drawing := small_schematic(result, language, WIDTH - left, room - 9)):
        column = Pages(WIDTH - left)
        column.subheading(say("report.section", language), colour=BLUE)
        column.paper.insert(drawing, LEFT, column.y)
        pages.paper.insert(column.paper, left, pages.y - TOP)
    pages.y, pages.spacing = pages.y + room, 0.1
    write_in_brief(pages, result, language)
    signatures.sign_cover(pages.paper, result, BOTTOM - signatures.HEIGHT, language)
    return Cover(pages.pages[0], shortened)


def _write_reservations(pages: Pages, result: Result, language: Language, form: _Form) -> None:
    """Why the verdict is not final, or no pass. Page two has each list in full."""
    failed = [check.title(language) for check in result.checks if check.status == "fail"]
    reservations = (
        ("result.status.fail", listed(failed, "; "), RED),
        ("result.preliminary", " ".join(why_preliminary(result, language)), AMBER),
        (None, say("report.only_readings", language) * result.case.is_only_inspected, AMBER),
        (None, " ".join(open_points(result, language)), AMBER),
    )
    for title, text, colour in reservations:
        if text:
            line = Cell(f"{say(title, language)}: {text}" if title else text, colour=colour, symbols=True)
            pages.paragraph(clipped(line, WIDTH, SMALL, max(form.lines - 1, 2)), SMALL)


def _write_installation(pages: Pages, result: Result, language: Language, form: _Form) -> list[list[Cell]]:
    """Gives the rows that were shortened."""
    shortened: list[list[Cell]] = []

    def write(title: str, rows: list[list[Cell]], label: float = _LABEL) -> None:
        pages.subheading(say(title, language), keep=0, colour=BLUE)
        write_rows(rows, label)

    def write_rows(rows: list[list[Cell]], label: float) -> None:
        columns = len(rows[0]) - 1
        widths = [label, *[(pages.width - label) / columns] * columns]
        brief = [
            [clipped(cell, w - 3, form.size, form.lines) for cell, w in zip(cells, widths, strict=True)]
            for cells in rows
        ]
        shortened.extend(
            [cells[0], Cell(" / ".join(cell.text for cell in cells[1:]))]
            for cells, short in zip(rows, brief, strict=True)
            if cells != short
        )
        pages.table(None, brief, widths, form.size, ruled=False)
        pages.y -= 1.8

    write("report.appliance.title", appliance_rows(result, language))
    if figures := figure_rows(result, language):
        pages.y += 0.8
        write_rows(figures, _LABEL + 9)
    if result.filled.flue:
        write("report.flue.title", flue_rows(result, language))
        write("report.flue.designation", designation_rows(result, language))
    elif result.case.is_only_inspected:
        write("visit.readings", _reading_rows(result, language), 2 * _LABEL)
    else:
        write("report.flue.title", [row(say("report.flue.make", language), None, language)])
        if walls := _wall_rows(result, language):
            write("report.walls", walls)
    return shortened


def _reading_rows(result: Result, language: Language) -> list[list[Cell]]:
    """Those in use."""
    found = (
        one
        for given in given_readings(result.installation.plain)
        for one in readings(result, given, language)
    )
    rows = [row(one.name, one.found, language) for one in found if not one.is_overruled]
    return rows or [row(say("visit.readings", language), None, language)]


def _wall_rows(result: Result, language: Language) -> list[list[Cell]]:
    rows, walls = [], result.filled.walls or []
    for position, wall in enumerate(walls[:_MOST_WALLS]):
        path = f"walls.{position}"
        distance = fact_of(result, wall, path, "distance_mm").text(language)
        thickness = fact_of(result, wall.insulation, f"{path}.insulation", "thickness_mm").text(language)
        details = (
            wall.name,
            distance and say("report.wall.distance", language, distance=distance),
            thickness and say("report.wall.insulation", language, thickness=thickness),
        )
        rows.append(row(say("report.wall.name", language, number=position + 1), listed(details), language))
    if more := len(walls) - len(rows):
        rows.append([Cell(""), Cell(say("report.wall.more", language, count=more))])
    return rows
