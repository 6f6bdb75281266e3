"""Flowing text, tables and drawings onto A4 pages. A page is a drawing, so it needs no PDF library yet."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

from shared_core.report.canvas.drawing import BLUE, INK, MUTED, RULE, TINT, Drawing
from shared_core.report.canvas.fonts import text_width
from shared_core.report.canvas.lettering import printable, width_of, wrap

PAGE_WIDTH, PAGE_HEIGHT = 210.0, 297.0
LEFT, WIDTH = 20.0, 175.0
TOP, BOTTOM = 24.0, 278.0
NORMAL, SMALL = 3.1, 2.7
_LEADING = 1.42
_PADDING = 1.3


class Cell(NamedTuple):
    text: str
    align: Literal["start", "end"] = "start"
    colour: str = INK
    bold: bool = False
    symbols: bool = False
    """Whether `P_Z` gets a subscript; users' own text stays as it is."""


class Photo(NamedTuple):
    content: bytes
    x: float
    y: float
    width: float
    height: float
    is_logo: bool = False


@dataclass
class Page:
    drawing: Drawing = field(default_factory=lambda: Drawing("", PAGE_WIDTH, PAGE_HEIGHT))
    photos: list[Photo] = field(default_factory=list)
    bookmarks: list[str] = field(default_factory=list)


class Pages:
    def __init__(self, width: float = WIDTH, spacing: float = 0.6) -> None:
        """A narrower `width` makes a column, to be inserted in a page. `spacing` is around a table's rows."""
        self.width, self.spacing = width, spacing
        self.pages = [Page()]
        self.y = TOP

    @property
    def paper(self) -> Drawing:
        return self.pages[-1].drawing

    def need(self, height: float) -> bool:
        """Begin a new page unless this much fits. Says whether it did."""
        if self.y + height <= BOTTOM or self.y == TOP:
            return False
        self.turn()
        return True

    def turn(self) -> None:
        self.pages.append(Page())
        self.y = TOP

    def heading(self, text: str, keep: float = 18) -> None:
        """`keep` is how much of what follows must fit on the same page."""
        self.need(11 + keep)
        self.y += 4 if self.y > TOP else 0
        self.pages[-1].bookmarks.append(text)
        self.paragraph(Cell(text, colour=BLUE, bold=True), size=4.0)
        self.paper.line((LEFT, self.y - 0.6), (LEFT + self.width, self.y - 0.6), colour=BLUE, width=0.3)
        self.y += 1.2

    def subheading(self, text: str, keep: float = 12, colour: str = INK) -> None:
        self.need(7 + keep)
        self.y += 1.5
        self.paragraph(Cell(text, colour=colour, bold=True))

    def paragraph(self, cell: Cell, size: float = NORMAL, bullet: str = "") -> None:
        indent = 4 if bullet else 0
        for number, line in enumerate(_lines(cell, self.width - indent, size)):
            self.need(size * _LEADING)
            if bullet and not number:
                self._write(Cell(bullet), bullet, LEFT, self.y, size)
            self._write(cell, line, LEFT + (self.width if cell.align == "end" else indent), self.y, size)
            self.y += size * _LEADING
        self.y += 0.9

    def drawing(self, drawing: Drawing) -> None:
        self.subheading(drawing.title, keep=drawing.height + 2)
        self.paper.insert(drawing, LEFT, self.y)
        self.y += drawing.height + 2

    def table(
        self,
        head: Sequence[Cell] | None,
        rows: Sequence[Sequence[Cell]],
        widths: Sequence[float] | None = None,
        size: float = SMALL,
        ruled: bool = True,
    ) -> None:
        """The head repeats on each page. A row of one cell is a heading within the table."""
        widths = widths or _widths([row for row in (head, *rows) if row and len(row) > 1], size)
        step = size * _LEADING

        def write(row: Sequence[Cell], fill: str | None = None, keep: float = 0) -> None:
            spans = widths if len(row) > 1 else [sum(widths)]
            texts = [_lines(cell, width - 2 * _PADDING, size) for cell, width in zip(row, spans, strict=True)]
            count = max(map(len, texts))
            if self.need(min(count, 12) * step + 2 * self.spacing + keep) and head and row is not head:
                write(head, TINT)
            if fill:
                self.paper.box(
                    (LEFT, self.y), (LEFT + sum(spans), self.y + count * step + 2 * self.spacing), fill
                )
            self.y += self.spacing
            for number in range(count):
                self.need(step)
                x = LEFT
                for cell, width, lines in zip(row, spans, texts, strict=True):
                    if number < len(lines):
                        self._write(
                            cell,
                            lines[number],
                            x + (width - _PADDING if cell.align == "end" else _PADDING),
                            self.y,
                            size,
                        )
                    x += width
                self.y += step
            self.y += self.spacing
            if ruled:
                self.paper.line((LEFT, self.y), (LEFT + sum(spans), self.y), colour=RULE, width=0.1)

        if head:
            write(head, TINT, keep=2 * step)
        for row in rows:
            write(row, keep=4 * step if len(row) == 1 else 0)
        self.y += 2

    def note(self, text: str) -> None:
        self.paragraph(Cell(text, colour=MUTED, symbols=True), SMALL)

    def _write(self, cell: Cell, line: str, x: float, top: float, size: float) -> None:
        at = x, top + size * _LEADING / 2
        self.paper.label(at, line, cell.align, cell.colour, size, symbols=cell.symbols, bold=cell.bold)


def clipped(cell: Cell, width: float, size: float, most: int) -> Cell:
    """The cell with no more than so many lines, the last of which then ends in …"""
    lines = _lines(cell, width, size)
    if len(lines) <= most:
        return cell
    last = _lines(cell._replace(text=lines[most - 1]), width - size, size)[0]
    return cell._replace(text="\n".join([*lines[: most - 1], last + "…"]))


def _lines(cell: Cell, width: float, size: float) -> list[str]:
    measure = partial(width_of if cell.symbols else text_width, size=size, bold=cell.bold)
    return wrap(printable(cell.text), width, measure)


def _widths(rows: Sequence[Sequence[Cell]], size: float) -> list[float]:
    """As wide as their content; the widest columns give way, and all share what is spare."""
    widths = [
        max(width_of(line, size, cell.bold) for cell in column for line in cell.text.split("\n"))
        + 2 * _PADDING
        + 0.1
        for column in zip(*rows, strict=True)
    ]
    cap = WIDTH
    while sum(min(width, cap) for width in widths) > WIDTH:
        cap *= 0.97
    widths = [min(width, cap) for width in widths]
    spare = (WIDTH - sum(widths)) / len(widths)
    return [width + spare for width in widths]
