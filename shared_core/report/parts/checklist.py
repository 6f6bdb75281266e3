"""The checklist: in brief on page one, and with its findings."""

from shared_core.report.canvas.drawing import AMBER, BLUE, MUTED
from shared_core.report.canvas.pages import SMALL, Cell, Pages
from shared_core.report.parts.identity import COLOURS
from shared_core.results.result import Item, Result
from shared_core.text import Language, say

_SIZE = 2.6


def write_checklist(pages: Pages, result: Result, language: Language) -> None:
    head = ("checklist.title", "report.status", "checklist.finding")
    rows = [
        [*_name_and_status(item, language), Cell(_finding(item, language), colour=MUTED)]
        for item in result.checklist
    ]
    pages.table([Cell(say(key, language), bold=True) for key in head], rows, (62, 22, 91), size=_SIZE)
    _say_if_open(pages, result, language)


def write_in_brief(pages: Pages, result: Result, language: Language) -> None:
    """In two columns, without the findings."""
    cells, half = [_name_and_status(item, language) for item in result.checklist], len(result.checklist) // 2
    rows = [[*left, *right] for left, right in zip(cells[:half], cells[half:], strict=True)]
    pages.subheading(say("checklist.title", language), keep=0, colour=BLUE)
    pages.table(None, rows, (58, 24, 71, 22), size=_SIZE)
    pages.y -= 1.2
    _say_if_open(pages, result, language)


def remark_on(item: Item, language: Language) -> str:
    return " ".join(remark.statement(language) for remark in item.remarks)


def _name_and_status(item: Item, language: Language) -> list[Cell]:
    status = say(f"result.status.{item.status}", language)
    return [Cell(item.name.text(language)), Cell(status, colour=COLOURS[item.status], bold=True)]


def _say_if_open(pages: Pages, result: Result, language: Language) -> None:
    if count := len(result.checklist) - result.items_checked:
        pages.paragraph(
            Cell(say("checklist.not_whole", language, count=count), colour=AMBER, bold=True), SMALL
        )


def _finding(item: Item, language: Language) -> str:
    """The checks that do not hold, else the item's remark, else how many hold."""
    if unmet := [check for check in item.checks if check.status == item.status != "pass"]:
        return "; ".join(dict.fromkeys(check.title(language) for check in unmet))
    if item.status == "incomplete":
        return say("checklist.see_questions", language)
    return remark_on(item, language) or say("checklist.holding", language, count=len(item.checks))
