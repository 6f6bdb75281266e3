"""The page for the client, which can be taken off the report."""

from shared_core.report.canvas.drawing import AMBER, MUTED
from shared_core.report.canvas.pages import NORMAL, WIDTH, Cell, Page, Pages, clipped
from shared_core.report.figures.charts import chart
from shared_core.report.parts.letterhead import Letterhead, draw_letterhead
from shared_core.results.exhibits import Leaflet
from shared_core.results.result import Result
from shared_core.text import Language, say

_TITLE_SIZE, _FACT_SIZE = 5.5, 3.6


def leaflet_pages(result: Result, language: Language, firm: Letterhead | None = None) -> list[Page]:
    return [page for make in result.leaflet_makers for page in _pages(make(), result, language, firm)]


def _pages(leaflet: Leaflet, result: Result, language: Language, firm: Letterhead | None) -> list[Page]:
    pages, title, project = Pages(), leaflet.title.text(language), result.case.project
    pages.pages[-1].bookmarks.append(title)
    if firm:
        pages.y += draw_letterhead(pages.pages[-1], firm)
    pages.paragraph(Cell(title, bold=True), _TITLE_SIZE)
    place = (result.name, *((project.name, project.address) if project else ()))
    pages.paragraph(clipped(Cell(" · ".join(filter(None, place)), colour=MUTED), WIDTH, NORMAL, 2))
    if result.verdict != "pass":
        pages.paragraph(Cell(say("report.leaflet_without_pass", language), colour=AMBER, bold=True))
    rows = [[Cell(name.text(language)), Cell(fact.text(language), bold=True)] for name, fact in leaflet.facts]
    pages.table(None, rows, (WIDTH / 2, WIDTH / 2), _FACT_SIZE)
    if leaflet.chart:
        pages.drawing(chart(leaflet.chart, language, WIDTH))
    for heading, sentences in leaflet.lists:
        pages.subheading(heading.text(language))
        for sentence in sentences:
            pages.paragraph(Cell(sentence.statement(language)), bullet="•")
    return pages.pages
