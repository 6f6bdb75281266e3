"""The calculation report as PDF/A-3, with each case embedded."""

import datetime
import io
import logging
import tempfile
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from fpdf import FPDF

from shared_core.base.errors import refuse
from shared_core.base.version import __version__
from shared_core.case.files.bundle import embedded_case_name
from shared_core.case.files.write import case_toml
from shared_core.case.visits import visits_of
from shared_core.engine.design.attachments import attached, kept_maps, kept_plans
from shared_core.report.canvas.drawing import AMBER, MUTED, RULE, Line, Polygon, Shape, Text
from shared_core.report.canvas.font_cutting import cut_font
from shared_core.report.canvas.fonts import text_width
from shared_core.report.canvas.lettering import printable, shorten
from shared_core.report.canvas.pages import BOTTOM, LEFT, SMALL, WIDTH, Cell, Page, Pages
from shared_core.report.parts import details, inputs, summary, visit
from shared_core.report.parts.air_proof import air_proof_pages
from shared_core.report.parts.identity import COLOURS
from shared_core.report.parts.leaflet import leaflet_pages
from shared_core.report.parts.letterhead import Letterhead
from shared_core.report.parts.letters import letter_warnings
from shared_core.report.parts.photos import Copies, fit_photos, is_reduced
from shared_core.report.parts.plate import plate_page
from shared_core.results.result import Result
from shared_core.text import Language, say

__all__ = ["FORMS", "Letterhead", "leaflet_pdf", "letter_warnings", "plate_pdf", "report_pdf"]

MAIL_BYTES = 15_000_000
_FILE_BYTES, _PAGE_BYTES = 300_000, 20_000
"""Bounds on what a file takes for fonts and colour profile, and a page for all but its pictures."""
_POINTS_PER_MM = 72 / 25.4
_FAMILY = "report"
_PHOTO = "image/jpeg"


class _File(NamedTuple):
    content: bytes
    media_type: str
    relationship: str = "Supplement"


def report_pdf(
    results: Sequence[Result],
    language: Language = "en",
    *,
    firm: Letterhead | None = None,
    short: bool = False,
) -> bytes:
    """One report for these installations, each beginning on a new page. A `short` one has two for each."""
    pages: list[tuple[Result | None, Page]] = [
        (result, page)
        for result in results
        for page in (
            summary.first_pages(result, language, firm, True).pages
            if short
            else _pages(result, language, firm)
        )
    ]
    files = _cases(results, language) | ({} if short else _photos(results))
    return _pdf(pages or [(None, page) for page in _nothing_found(language)], results, language, files)


def leaflet_pdf(
    results: Sequence[Result], language: Language = "en", *, firm: Letterhead | None = None
) -> bytes:
    """Only the pages for the client, with which the report ends."""
    pages = [(result, page) for result in results for page in leaflet_pages(result, language, firm)]
    if not pages:
        raise refuse("report.no_leaflet")
    return _pdf(pages, results, language, _cases(results, language) | _photos(results))


def plate_pdf(
    results: Sequence[Result], language: Language = "en", *, firm: Letterhead | None = None
) -> bytes:
    """A page with the plate of each installation that has a chimney."""
    with_flue = [result for result in results if result.filled.flue and result.filled.flue.chimney]
    if not with_flue:
        raise refuse("report.no_plate")
    pages = [(result, plate_page(result, language, firm)) for result in with_flue]
    return _pdf(pages, with_flue, language, {})


FORMS: dict[str, Callable[..., bytes]] = {
    "report": report_pdf,
    "short": partial(report_pdf, short=True),
    "client": leaflet_pdf,
    "plate": plate_pdf,
}
"""Each takes the results, the language and `firm`."""


def _pdf(
    pages: Sequence[tuple[Result | None, Page]],
    results: Sequence[Result],
    language: Language,
    files: Mapping[str, _File],
) -> bytes:
    copies = _fit(files, [page for _, page in pages])
    for number, (result, page) in enumerate(pages, 1):
        _margins(page, result, say("report.page", language, page=number, pages=len(pages)), language)
        if any(is_reduced(copies[p.content].embedded) for p in page.photos if not p.is_logo):
            note = say("report.photos_reduced", language)
            page.drawing.label((LEFT + WIDTH / 2, BOTTOM + 7), note, "middle", MUTED)
    # Pruning the font's tables is routine, but fontTools logs every step.
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory(prefix="fluecheck-", ignore_cleanup_errors=True) as folder:
        pdf = _document(results, language)
        _add_fonts(pdf, [page for _, page in pages], Path(folder))
        for _, page in pages:
            _paint(pdf, page, copies)
        _embed(pdf, files, copies)
        return bytes(pdf.output())


def _fit(files: Mapping[str, _File], pages: Sequence[Page]) -> dict[bytes, Copies]:
    """The photos get the bytes that all else leaves."""
    photos = [file.content for file in files.values() if file.media_type == _PHOTO]
    photos += [photo.content for page in pages for photo in page.photos if not photo.is_logo]
    others = [file.content for file in files.values() if file.media_type != _PHOTO]
    logos = {photo.content for page in pages for photo in page.photos if photo.is_logo}
    rest = _FILE_BYTES + _PAGE_BYTES * len(pages) + sum(map(len, (*others, *logos)))
    return fit_photos(photos, MAIL_BYTES - rest)


def _pages(result: Result, language: Language, firm: Letterhead | None = None) -> list[Page]:
    pages = summary.first_pages(result, language, firm)
    visit.write_visits(pages, result, language)
    summary.write_remarks(pages, result, language)
    exhibits = [*kept_maps(result.installation), *result.exhibits()]
    details.write_exhibits(pages, result, exhibits, language)
    for plans in kept_plans(result.installation):
        details.write_plans(pages, plans, language)
    details.write_working(pages, result, exhibits, language)
    inputs.write_inputs(pages, result, language)
    details.write_sources(pages, result, language)
    return pages.pages + air_proof_pages(result, language) + leaflet_pages(result, language, firm)


def _nothing_found(language: Language) -> list[Page]:
    pages = Pages()
    pages.heading(say("report.title", language))
    pages.paragraph(Cell(say("report.no_installation", language)))
    return pages.pages


def _margins(page: Page, result: Result | None, number: str, language: Language) -> None:
    paper, right = page.drawing, LEFT + WIDTH
    verdict = result.verdict if result else "incomplete"
    paper.label((LEFT, 14), shorten(result.name if result else "", 85, SMALL), colour=MUTED, symbols=False)
    has_gaps = (
        result is None or result.missing or any(check.status == "incomplete" for check in result.checks)
    )
    status = say("report.incomplete" if verdict == "incomplete" else f"result.status.{verdict}", language)
    if has_gaps and verdict == "fail":
        status += ", " + say("result.status.incomplete", language).lower()
    paper.label(
        (right, 14),
        status,
        "end",
        AMBER if verdict == "incomplete" else COLOURS[verdict],
        3.1,
        bold=True,
    )
    if result and result.preliminary:
        left_of_status = right - text_width(status, 3.1, bold=True) - 4
        paper.label((left_of_status, 14), say("result.preliminary", language), "end", AMBER, 3.1, bold=True)
    for y in (17.5, BOTTOM + 3.5):
        paper.line((LEFT, y), (right, y), colour=RULE)
    paper.label((LEFT, BOTTOM + 7), f"fluecheck {__version__}", colour=MUTED)
    paper.label((right, BOTTOM + 7), number, "end", MUTED)


def _document(results: Sequence[Result], language: Language) -> FPDF:
    pdf = FPDF(format="A4", enforce_compliance="PDF/A-3B")
    pdf.set_auto_page_break(False)
    pdf.set_lang(language)
    names = ", ".join(filter(None, (result.name for result in results)))
    pdf.set_title(printable(": ".join(filter(None, (say("report.title", language), names))))[:300])
    authors = [
        result.case.project.author for result in results if result.case.project and result.case.project.author
    ]
    if authors:
        pdf.set_author(printable(authors[0])[:300])
    pdf.set_creator(f"fluecheck {__version__}")
    return pdf


def _add_fonts(pdf: FPDF, pages: Sequence[Page], folder: Path) -> None:
    texts = [shape for page in pages for shape in page.drawing.shapes if isinstance(shape, Text)]
    for bold in (False, True):
        path = folder / f"{bold}.ttf"
        cut_font({letter for text in texts if text.bold == bold for letter in text.text}, bold).save(path)
        pdf.add_font(_FAMILY, "B" if bold else "", path)


def _paint(pdf: FPDF, page: Page, copies: Mapping[bytes, Copies]) -> None:
    pdf.add_page()
    for title in page.bookmarks:
        pdf.start_section(printable(title)[:100])
    for shape in page.drawing.shapes:
        _paint_shape(pdf, shape)
    for photo in page.photos:
        content = photo.content if photo.is_logo else copies[photo.content].drawn
        pdf.image(io.BytesIO(content), photo.x, photo.y, photo.width, photo.height)


def _paint_shape(pdf: FPDF, shape: Shape) -> None:
    if isinstance(shape, Line):
        pdf.set_draw_color(shape.colour)
        pdf.set_line_width(shape.width)
        pdf.set_dash_pattern(*shape.dash or (0, 0))
        pdf.polyline(list(shape.points))
    elif isinstance(shape, Polygon):
        pdf.set_fill_color(shape.fill)
        pdf.polygon(list(shape.points), style="F")
    else:
        pdf.set_font(_FAMILY, "B" if shape.bold else "", shape.size * _POINTS_PER_MM)
        pdf.set_text_color(shape.colour)
        pdf.text(shape.x, shape.y, shape.text)


def _cases(results: Sequence[Result], language: Language) -> dict[str, _File]:
    files = {}
    for position, result in enumerate(results):
        content = case_toml(result.installation, language, result.missing, name=result.name).encode()
        files[embedded_case_name(position)] = _File(content, "application/toml", "Source")
        files |= {
            name: _File(kept, "application/json") for name, kept in attached(result.installation).items()
        }
    return files


def _photos(results: Sequence[Result]) -> dict[str, _File]:
    files: dict[str, _File] = {}
    for found in (result.installation for result in results):
        for photo in (photo for record in visits_of(found.plain) for photo in record.get("photos") or ()):
            if content := found.attachments.get(photo.get("file")):
                files.setdefault(photo["file"], _File(content, _PHOTO))
    return files


def _embed(pdf: FPDF, files: Mapping[str, _File], copies: Mapping[bytes, Copies]) -> None:
    for name, (content, media_type, relationship) in files.items():
        pdf.embed_file(
            basename=name,
            bytes=copies[content].embedded if content in copies else content,
            mime_type=media_type,
            modification_date=datetime.datetime.now(datetime.UTC),
            associated_file_relationship=relationship,
            desc=name,
            compress=True,
        )
