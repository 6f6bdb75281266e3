"""The report's proof: drawings and tables, the working of each check, the inputs and the sources."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from shared_core.case.fill import filled
from shared_core.case.installation import Source, estimated_paths
from shared_core.case.paths import describe, is_within, key_at, leaves, value_at
from shared_core.case.write import shown_value
from shared_core.exhibits import Column, Label, Step, TableExhibit, label_text
from shared_core.report.charts import chart
from shared_core.report.drawing import AMBER, INK, MUTED
from shared_core.report.pages import SMALL, WIDTH, Cell, Pages
from shared_core.report.schematic import schematic
from shared_core.result import Result
from shared_core.sizing import size
from shared_core.text import Language, Message, number, say

_IN_ONE_ROW = re.compile(r"(.*\.(?:layers|fittings|storeys|openings|neighbours|season|\w+_points)\.\d+)\.\w+")
_NOT_SHOWN = re.compile(r"name$|elements$|project\.|constructions\.|products\.|.*\.element$")


def write_exhibits(pages: Pages, result: Result, language: Language) -> None:
    drawing, exhibits, sizing = schematic(result, language, WIDTH, 135), result.exhibits(), size(result)
    if not (drawing or exhibits):
        return
    pages.heading(say("report.results", language), keep=drawing.height + 10 if drawing else 70)
    if drawing:
        pages.drawing(drawing)
    for exhibit in exhibits:
        if isinstance(exhibit, TableExhibit):
            _table(pages, exhibit, language)
        else:
            pages.drawing(chart(exhibit, language, WIDTH))
    if sizing.chart:
        pages.drawing(chart(sizing.chart, language, WIDTH))
        for line in sizing.chimney_lines(language):
            pages.paragraph(Cell(line), SMALL)


def _table(pages: Pages, table: TableExhibit, language: Language) -> None:
    is_numeric = [
        any(isinstance(row[n], float | int) for row in table.rows) for n in range(len(table.columns))
    ]

    def cell(value: Label | float | None, column: Column, numeric: bool) -> Cell:
        text = (
            number(value, language, column.digits)
            if isinstance(value, float | int)
            else label_text(value or "", language)
        )
        return Cell(text, "end" if numeric else "start", symbols=isinstance(value, Message))

    head = [
        Cell(
            "\n".join(filter(None, (label_text(column.label, language), column.unit))),
            "end" if numeric else "start",
            symbols=True,
        )
        for column, numeric in zip(table.columns, is_numeric, strict=True)
    ]
    pages.subheading(table.title.text(language), keep=min(60, 10 + 5 * len(table.rows)))
    pages.table(
        head,
        [[cell(*parts) for parts in zip(row, table.columns, is_numeric, strict=True)] for row in table.rows],
    )
    if table.note:
        pages.note(table.note.text(language))


def write_working(pages: Pages, result: Result, language: Language) -> None:
    """A step that an earlier check of the same load has shown is not repeated."""
    shown: set[tuple[object, ...]] = set()
    rows: list[list[Cell]] = []
    for check in result.checks:
        steps = [step for step in check.steps() if (check.load, step.symbol, step.value) not in shown]
        shown |= {(check.load, step.symbol, step.value) for step in steps}
        if not check.steps():
            continue
        rows.append([Cell(f"{check.title(language)}, {check.source(language)}", bold=True)])
        rows += [_step(step, language) for step in steps]
        value, limit, margin = check.figures(language)
        sign = {"at_least": "≥<", "at_most": "≤>"}.get(check.relation or "", "==")[check.status == "fail"]
        status = say(f"result.status.{check.status}", language)
        rows.append(
            [Cell(""), Cell(f"{value} {sign} {limit}: {status}", bold=True), Cell(margin, "end"), Cell("")]
        )
    if rows:
        pages.heading(say("report.working", language), keep=30)
        pages.note(say("report.working_note", language))
        pages.table(None, rows, (20, 103, 30, 22))


def _step(step: Step, language: Language) -> list[Cell]:
    formula = f"= {step.in_symbols(language)}\n= {step.in_numbers(language)}" if step.formula else ""
    result = Cell(f"= {number(step.value, language)} {step.unit}".strip(), "end")
    return [
        Cell(step.symbol, symbols=True),
        Cell(formula, symbols=True),
        result,
        Cell(step.clause, "end", MUTED),
    ]


def write_inputs(pages: Pages, result: Result, language: Language) -> None:
    rows: list[list[Cell]] = []
    data = result.case.as_data()
    for table, entries in _grouped(result):
        name = value_at(data, f"{table}.name")
        element = value_at(data, f"{table}.element")
        title = ", ".join(filter(None, (describe(table, language), name, element)))
        rows.append([Cell(title, bold=True)])
        for place, paths in groupby(entries, key=_row_of):
            sources = {path: result.sources[path] for path in paths}
            values = [
                _value(path, source.value if source.value is not None else value_at(data, path), language)
                for path, source in sources.items()
            ]
            label = describe(place, language).removeprefix(describe(table, language) + " › ")
            origins = dict.fromkeys(_origin(source, element, language) for source in sources.values())
            colour = AMBER if any(source.origin == "assumed" for source in sources.values()) else INK
            rows.append(
                [Cell(label, symbols=True), Cell("; ".join(values)), Cell("; ".join(origins), colour=colour)]
            )
    if rows:
        pages.heading(say("report.inputs", language), keep=30)
        head = [Cell(say(f"report.{name}", language), bold=True) for name in ("input", "value", "origin")]
        pages.table(head, rows, (58, 50, 67), size=2.5)


def _row_of(path: str) -> str:
    return match[1] if (match := _IN_ONE_ROW.fullmatch(path)) else path


def _grouped(result: Result) -> Iterator[tuple[str, list[str]]]:
    tables: dict[str, list[str]] = {}
    used = estimated_paths(dict(leaves(filled(result.case).as_data())))
    for path, source in result.sources.items():
        row = _row_of(path)
        if source.origin == "assumed" and source.value is None and not any(is_within(path, p) for p in used):
            continue  # A default that the user stated has taken its place.
        if not _NOT_SHOWN.fullmatch(path) and not (row == path and path.endswith(".name")):
            tables.setdefault(row.rsplit(".", 1 if row == path else 2)[0], []).append(path)
    tops = list(dict.fromkeys(table.partition(".")[0] for table in tables))
    for table in sorted(tables, key=lambda table: tops.index(table.partition(".")[0])):
        rows = list(dict.fromkeys(map(_row_of, tables[table])))
        yield table, sorted(tables[table], key=lambda path: rows.index(_row_of(path)))


def _value(path: str, value: Any, language: Language) -> str:
    key = key_at(path)
    text = (
        number(value, language)
        if isinstance(value, float) and value != round(value, 4)
        else shown_value(key, value, language)
    )
    return f"{text} {key.unit if key else ''}".strip()


def _origin(source: Source, own_element: str | None, language: Language) -> str:
    """An assumption's reason stands among the warnings."""
    how = source.how.text(language) if isinstance(source.how, Message) else source.how
    is_reason = source.origin == "assumed" and source.value is not None
    details = [None if is_reason else how, None if source.element == own_element else source.element]
    return ", ".join(filter(None, (say(f"result.origin.{source.origin}", language), *details)))


def write_sources(pages: Pages, result: Result, language: Language) -> None:
    pages.heading(say("report.sources", language))
    for edition in result.editions:
        pages.paragraph(Cell(edition.text(language)), SMALL, "•")
    if result.departures:
        pages.subheading(say("report.departures", language), keep=8)
    for departure in result.departures:
        pages.paragraph(Cell(departure.text(language), symbols=True), SMALL, "•")
    pages.note(say("report.embedded", language))
