"""The report's proof: drawings and tables, the working of each check, the inputs and the sources."""

from collections.abc import Sequence

from shared_core.engine.checklist import item_of
from shared_core.engine.proposing import lacks_stove
from shared_core.engine.sizing import size
from shared_core.report.canvas.drawing import MUTED
from shared_core.report.canvas.pages import SMALL, WIDTH, Cell, Pages
from shared_core.report.figures.charts import chart
from shared_core.report.figures.schematic import schematic
from shared_core.report.figures.views import view_drawing
from shared_core.results.exhibits import Column, Exhibit, Label, Step, TableExhibit, label_text
from shared_core.results.result import Check, Result
from shared_core.results.schedules import Plans
from shared_core.text import Language, Message, is_known, number, say

WORKING_WIDTHS = (20, 103, 30, 22)


def write_exhibits(pages: Pages, result: Result, exhibits: Sequence[Exhibit], language: Language) -> None:
    drawing, sizing = schematic(result, language, WIDTH, 135), size(result)
    if not (drawing or exhibits):
        return
    pages.heading(say("report.results", language), keep=drawing.height + 10 if drawing else 70)
    if drawing:
        pages.drawing(drawing)
    _write_each(pages, exhibits, language)
    if sizing.chart:
        pages.drawing(chart(sizing.chart, language, WIDTH))
        for line in sizing.chimney_lines(language):
            pages.paragraph(Cell(line), SMALL)
    if lacks_stove(result) and (proposal := sizing.proposal):
        pages.heading(say("tiled.proposal.taken", language))
        for sentence in proposal.sentences:
            pages.paragraph(Cell(sentence.statement(language)), SMALL, "•")
        _write_each(pages, proposal.exhibits(), language)


def write_plans(pages: Pages, plans: Plans, language: Language) -> None:
    drawings = [view_drawing(view, language, WIDTH) for view in plans.views]
    pages.heading(say("plans.heading", language), keep=drawings[0].height + 25 if drawings else 30)
    for view, drawing in zip(plans.views, drawings, strict=True):
        pages.need(drawing.height + 22)
        pages.drawing(drawing)
        pages.note(" ".join(note.text(language) for note in view.notes))
    _write_each(pages, plans.schedules.tables(), language)


def _write_each(pages: Pages, exhibits: Sequence[Exhibit], language: Language) -> None:
    for exhibit in exhibits:
        if isinstance(exhibit, TableExhibit):
            _table(pages, exhibit, language)
        else:
            pages.drawing(chart(exhibit, language, WIDTH))


def _table(pages: Pages, table: TableExhibit, language: Language) -> None:
    is_numeric = [
        any(isinstance(row[n], float | int) for row in table.rows) for n in range(len(table.columns))
    ]

    def cell(value: Label | float | None, column: Column, numeric: bool) -> Cell:
        text = column.text(value, language)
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
        pages.note(table.note.statement(language))


def write_working(pages: Pages, result: Result, exhibits: Sequence[Exhibit], language: Language) -> None:
    """That of the combustion air has a sheet of its own."""
    if rows := working_rows([c for c in result.checks if item_of(c.id) != "room_air"], language):
        pages.heading(say("report.working", language), keep=30)
        pages.note(say("report.working_note", language))
        if any(isinstance(x, TableExhibit) and x.title.key == "typical.corners" for x in exhibits):
            pages.note(say("report.corners_note", language))
        pages.table(None, rows, WORKING_WIDTHS)


def working_rows(checks: Sequence[Check], language: Language, every: bool = False) -> list[list[Cell]]:
    """A formula that an earlier check of the same load has shown is not repeated, nor is an explanation.

    With `every`, a check that has no working gets its outcome all the same.
    """
    shown: set[tuple[object, ...]] = set()
    rows: list[list[Cell]] = []
    for check in checks:
        working, how = check.steps(), f"report.how.{check.id}"
        if check.status == "incomplete" or not (every or working or is_known(how)):
            continue
        steps = [step for step in working if (check.load, step.symbol, step.value) not in shown]
        rows.append([Cell(f"{check.title(language)}, {check.source(language)}", bold=True)])
        for key in ("report.outlet_symbols" if check.id.startswith("rules.outlet") and working else "", how):
            if key and is_known(key) and (key,) not in shown:
                rows.append([Cell(say(key, language), colour=MUTED, symbols=True)])
                shown.add((key,))
        shown |= {
            (check.load, step.symbol, step.value) for step in steps if not check.subject_label or step.formula
        }
        rows += [_step(step, language) for step in steps]
        value, limit, margin = check.figures(language)
        sign = {"at_least": "≥<", "at_most": "≤>"}.get(check.relation or "", "==")[check.status == "fail"]
        status = say(f"result.status.{check.status}", language)
        outcome = status if check.relation == "yes" else f"{value} {sign} {limit}: {status}"
        rows.append([Cell(""), Cell(outcome, bold=True), Cell(margin, "end"), Cell("")])
    return rows


def _step(step: Step, language: Language) -> list[Cell]:
    formula = f"= {step.in_symbols(language)}\n= {step.in_numbers(language)}" if step.formula else ""
    result = Cell(f"= {number(step.value, language)} {step.unit}".strip(), "end")
    return [
        Cell(step.symbol, symbols=True),
        Cell(formula, symbols=True),
        result,
        Cell(step.clause, "end", MUTED),
    ]


def write_sources(pages: Pages, result: Result, language: Language) -> None:
    pages.heading(say("report.sources", language))
    for edition in result.editions:
        pages.paragraph(Cell(edition.text(language)), SMALL, "•")
    if result.departures:
        pages.subheading(say("report.departures", language), keep=8)
    for departure in result.departures:
        pages.paragraph(Cell(departure.statement(language), symbols=True), SMALL, "•")
    pages.note(say("report.embedded", language))
