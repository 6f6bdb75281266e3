"""The report's record of a visit to the site, and its lines for signatures."""

import io

from PIL import Image

from shared_core.case.paths import key_at
from shared_core.case.tables.inspection import Stroke, Visit
from shared_core.report.canvas.drawing import BLUE, MUTED, Drawing
from shared_core.report.canvas.lettering import shorten
from shared_core.report.canvas.pages import LEFT, SMALL, WIDTH, Cell, Pages, Photo
from shared_core.report.parts.comparison import differences, readings
from shared_core.report.parts.identity import shown_date
from shared_core.results.result import Result
from shared_core.text import Language, say

_PHOTO_WIDTH, _PHOTO_HEIGHT = 85.0, 70.0
_PHOTO_PIXELS = 1400
_SIGNATURE_WIDTH = 52.0
_ABOUT_THE_DEVICE = ("device", "device_serial", "time", "device_fuel")


def write_visit(pages: Pages, result: Result, language: Language) -> None:
    record, measured = result.case.inspection, result.case.measured
    if record or measured:
        pages.heading(say("report.inspection", language), keep=30)
    record = record or Visit()
    who = ", ".join(filter(None, (record.inspector, record.date and shown_date(record.date, language))))
    if who:
        pages.paragraph(Cell(who))
    for name in _ABOUT_THE_DEVICE:
        if (text := getattr(measured, name, None)) and (key := key_at(f"measured.{name}")):
            text = shown_date(text, language) if name == "time" else text
            pages.paragraph(Cell(f"{key.label.text(language)}: {text}"), SMALL)
    rows = [
        [Cell(row.name), Cell(row.planned or "–", "end"), Cell(row.found or "–", "end")]
        for row in (*readings(result, language), *differences(result, language))
    ]
    if rows:
        head = [
            Cell(say(f"report.{name}", language), "start" if name == "input" else "end", bold=True)
            for name in ("input", "planned", "found")
        ]
        pages.table(head, rows, (95, 40, 40))
    if record.notes:
        pages.subheading(say("report.notes", language), keep=6)
        pages.paragraph(Cell(record.notes))
    _photos(pages, result, record, language)
    _signatures(pages, record, who, language)


def _photos(pages: Pages, result: Result, record: Visit, language: Language) -> None:
    photos = record.photos or []
    for start in range(0, len(photos), 2):
        pair = photos[start : start + 2]
        images = [_jpeg(result.installation.attachments.get(photo.file or "", b"")) for photo in pair]
        tallest = max((height for _, _, height in filter(None, images)), default=0)
        pages.need(tallest + 10)
        for column, image in enumerate(images):
            if image:
                pages.pages[-1].photos.append(
                    Photo(image[0], LEFT + column * WIDTH / 2, pages.y + 1, *image[1:])
                )
        pages.y += tallest + 1.5
        captions = [
            Cell(" ".join(filter(None, (photo.caption, None if image else say("report.no_photo", language)))))
            for photo, image in zip(pair, images, strict=True)
        ]
        pages.table(None, [[*captions, Cell("")][:2]], (WIDTH / 2, WIDTH / 2), ruled=False)


def _jpeg(content: bytes) -> tuple[bytes, float, float] | None:
    """With its size on paper. PDF/A wants one colour space, so every photo becomes RGB."""
    try:
        image = Image.open(io.BytesIO(content), formats=("JPEG", "PNG"))
        image.thumbnail((_PHOTO_PIXELS, _PHOTO_PIXELS))
        stream = io.BytesIO()
        image.convert("RGB").save(stream, "JPEG", quality=85, icc_profile=None)
    except Exception:  # Pillow's decoders raise errors of nearly any class.
        return None
    scale = min(_PHOTO_WIDTH / image.width, _PHOTO_HEIGHT / image.height)
    return stream.getvalue(), image.width * scale, image.height * scale


def _signatures(pages: Pages, record: Visit, who: str, language: Language) -> None:
    pages.need(35)
    paper, base = pages.paper, pages.y + 24
    for column, role in enumerate(("installer", "owner", "sweep")):
        x = LEFT + column * (WIDTH - _SIGNATURE_WIDTH) / 2
        paper.line((x, base), (x + _SIGNATURE_WIDTH, base))
        paper.label((x, base + 3), say(f"report.sign.{role}", language), colour=MUTED, size=SMALL)
        if record.signature and role == (record.role or "installer"):
            _trace(paper, record.signature, x, base + 2)
            paper.label((x, base + 6.5), shorten(who, _SIGNATURE_WIDTH, SMALL), size=SMALL, symbols=False)
    pages.y = base + 10


def _trace(paper: Drawing, strokes: list[Stroke], left: float, bottom: float) -> None:
    for stroke in strokes:
        values = [min(max(value, 0.0), 1.0) * _SIGNATURE_WIDTH for value in stroke.points or ()]
        points = [(left + x, bottom - y) for x, y in zip(values[::2], values[1::2], strict=False)]
        if len(points) > 1:
            paper.line(*points, colour=BLUE, width=0.35)
