"""A method's table, with its headings once above its columns."""

from collections.abc import Iterator, Sequence

from kivy.clock import Clock
from kivy.metrics import dp, sp

from mobile.widgets.basics import Column, Row, Text
from mobile.widgets.theme import GAP, MARGIN, SMALL
from mobile.words import words
from shared_core.report.canvas.drawing import INK, MUTED
from shared_core.report.canvas.lettering import width_of
from shared_core.results.exhibits import TableExhibit, label_text

_WIDEST_CELL = sp(200)
_NARROWEST = dp(200)


class TableView(Column):
    """Columns that do not fit go on in a further block below, with the rows' names again."""

    def __init__(self, table: TableExhibit) -> None:
        super().__init__()
        self.columns = _columns(table)
        """Each as its heading and then its cells."""
        self._is_numeric = [
            any(isinstance(row[n], float | int) for row in table.rows)
            for n in range(len(table.columns))
            if not _is_unit(table, n)
        ]
        self._needs = [_need(column) for column in self.columns]
        self.fbind("width", Clock.create_trigger(self._lay_out, -1))

    def _lay_out(self, *_: object) -> None:
        if self.width < _NARROWEST:
            return
        with self.refill() as put:
            for block in self._blocks():
                for line in range(len(self.columns[0])):
                    put(self._row, block, line)

    def _blocks(self) -> Iterator[tuple[int, ...]]:
        block = [0]
        for n in range(1, len(self.columns)):
            if len(block) > 1 and sum(self._needs[m] + GAP for m in (*block, n)) > self.width - 2 * MARGIN:
                yield tuple(block)
                block = [0] if len(self.columns[0]) > 2 else []  # A single row needs no name.
            block.append(n)
        yield tuple(block)

    def _row(self, block: tuple[int, ...], line: int) -> Row:
        is_further_head = line == 0 and block[1:2] > (1,)
        cells = [
            Text(
                "" if is_further_head and n == 0 else self.columns[n][line],
                SMALL,
                INK if line else MUTED,
                halign="right" if self._is_numeric[n] else "left",
                size_hint_x=self._needs[n],
            )
            for n in block
        ]
        return Row(*cells, padding=(MARGIN, dp(5 if line else 12), MARGIN, dp(5)), ruled=True)


def _is_unit(table: TableExhibit, position: int) -> bool:
    """A later column without a heading, such as each row's own unit, belongs to the cell before it."""
    return position > 0 and not table.columns[position].label


def _columns(table: TableExhibit) -> list[list[str]]:
    columns: list[list[str]] = []
    for n, column in enumerate(table.columns):
        head = "\n".join(filter(None, (label_text(column.label, words.language), column.unit)))
        cells = [head, *(column.text(row[n], words.language) for row in table.rows)]
        if _is_unit(table, n):
            cells = [f"{before} {cell}".strip() for before, cell in zip(columns.pop(), cells, strict=True)]
        columns.append(cells)
    return columns


def _need(column: Sequence[str]) -> float:
    """A heading may wrap at its spaces, and a cell only if it is long."""
    head = max((width_of(word, sp(SMALL)) for word in column[0].split()), default=0)
    cell = max((width_of(text, sp(SMALL)) for text in column[1:]), default=0)
    return float(max(head, min(cell, _WIDEST_CELL)) + dp(6))
