"""The report's record of each visit to the site, and its lines for signatures."""

import io
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from PIL import Image

from shared_core.case.paths import Data
from shared_core.case.tables.approval import ITEMS
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.table import keys
from shared_core.case.visits import Giver, covers, day_of, given_readings, has_record, visits_of
from shared_core.report.canvas.drawing import AMBER, BLUE, MUTED, Drawing
from shared_core.report.canvas.lettering import shorten
from shared_core.report.canvas.pages import LEFT, SMALL, WIDTH, Cell, Pages, Photo
from shared_core.report.parts.comparison import Compared, differences, mass_flow, readings
from shared_core.report.parts.identity import device_name, shown_date, who_and_when
from shared_core.results.result import Result, item_name
from shared_core.text import Language, Message, say

_PHOTO_WIDTH, _PHOTO_HEIGHT = 85.0, 70.0
_PHOTO_PIXELS = 1400
_SIGNATURE_WIDTH = 52.0
_LINES = ("installer", "owner", "sweep")


def write_visits(pages: Pages, result: Result, language: Language) -> None:
    """The report ends with a line for each role, signed or blank."""
    case = result.installation.plain
    visits, givers = visits_of(case), list(given_readings(case))
    # The mass flow stands with the last readings.
    tables = [(given.visit, _readings(result, given, language)) for given in givers]
    for _, rows in tables[-1:]:
        rows += _rows(mass_flow(result, language), language)
    for rows in (rows for visit, rows in tables if not visit):
        pages.heading(say("visit.readings", language), keep=30)
        _table(pages, rows, "planned", language)
    for position, visit in enumerate(visits):
        title = say("report.inspection" if has_record(visit) else "report.analyser_file", language)
        pages.heading(", ".join(filter(None, (title, shown_date(day_of(visit), language)))), keep=30)
        if who := who_and_when({**visit, "date": "" if day_of(visit) else visit.get("date", "")}, language):
            pages.paragraph(Cell(f"{say('report.inspector', language)}: {who}"))
        _table(pages, [row for at, rows in tables if at == visit for row in rows], "planned", language)
        before = "before" if any(map(has_record, visits[:position])) else "planned"
        _table(pages, _rows(differences([visit], language), language), before, language)
        if visit.get("notes"):
            pages.subheading(say("report.notes", language), keep=6)
            pages.paragraph(Cell(visit["notes"]))
        if seen := [item_name(id) for id in ITEMS if id in (visit.get("seen") or ())]:
            pages.paragraph(
                Cell(say("checklist.seen", language, names="; ".join(n.text(language) for n in seen)))
            )
        _photos(pages, result, visit.get("photos") or [], language)
        signatures = visit.get("signatures") or []
        present = [signature for signature in signatures if covers(signature, visit, case, result.verdict)]
        _other_signatures(pages, [one for one in signatures if one not in present], language)
        _signature_lines(pages, result, present, visit is visits[-1], language)
    if not visits:
        _signature_lines(pages, result, [], True, language)


def _readings(result: Result, given: Giver, language: Language) -> list[list[Cell]]:
    """Under a row that names who gave them."""
    about = given.readings
    nobody = say("visit.inspector" if given.visit else "visit.typed", language)
    setting = keys(Measured)["device_fuel"]
    fuel = about.get(setting.name) and f"{setting.label.text(language)}: {about[setting.name]}"
    who = device_name(about, language) or given.visit.get("inspector") or nobody
    details = (who, shown_date(about.get("time", ""), language), fuel)
    title = say("report.readings_of", language, giver=", ".join(filter(None, details)))
    return [[Cell(title, bold=True)], *_rows(readings(result, given, language), language)]


def _rows(compared: Iterable[Compared], language: Language) -> list[list[Cell]]:
    return [
        [
            Cell(name),
            Cell(planned or "–", "end"),
            Cell(say("report.overruled", language, value=found), "end", AMBER)
            if is_overruled
            else Cell(found or "–", "end"),
        ]
        for name, planned, found, is_overruled in compared
    ]


def _table(pages: Pages, rows: list[list[Cell]], before: str, language: Language) -> None:
    head = [
        Cell(say(f"report.{name}", language), "start" if name == "input" else "end", bold=True)
        for name in ("input", before, "found")
    ]
    if rows:
        pages.table(head, rows, (89, 46, 40))


def _photos(pages: Pages, result: Result, photos: Sequence[Data], language: Language) -> None:
    for start in range(0, len(photos), 2):
        pair = photos[start : start + 2]
        images = [_jpeg(result.installation.attachments.get(photo.get("file", ""), b"")) for photo in pair]
        tallest = max((height for _, _, height in filter(None, images)), default=0)
        pages.need(tallest + 10)
        for column, image in enumerate(images):
            if image:
                pages.pages[-1].photos.append(
                    Photo(image[0], LEFT + column * WIDTH / 2, pages.y + 1, *image[1:])
                )
        pages.y += tallest + 1.5
        absent = say("report.no_photo", language)
        captions = [
            Cell(f"{_caption(photo, language)} {'' if image else absent}".strip())
            for photo, image in zip(pair, images, strict=True)
        ]
        pages.table(None, [[*captions, Cell("")][:2]], (WIDTH / 2, WIDTH / 2), ruled=False)


def _caption(photo: Data, language: Language) -> str:
    item = photo.get("item") and item_name(photo["item"]).text(language)
    return ": ".join(filter(None, (item, photo.get("caption"))))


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


def _other_signatures(pages: Pages, signatures: Sequence[Data], language: Language) -> None:
    """Small, grey and on no line, so that nobody takes them for consent to the present verdict."""
    if signatures:
        pages.subheading(say("report.sign.others", language), keep=25, colour=AMBER)
    for signature in signatures:
        verdict = signature.get("checksum") and signature.get("verdict")
        key = "report.sign.earlier" if verdict else "report.sign.unrecorded"
        state = say(key, language, verdict=Message(f"result.status.{verdict}"))
        pages.need(25)
        pages.paragraph(Cell(". ".join(filter(None, (who_and_when(signature, language), state)))), SMALL)
        pages.y += 15
        _trace(pages.paper, signature, LEFT, pages.y - 1, 30, MUTED)


def _signature_lines(
    pages: Pages, result: Result, signatures: Sequence[Data], has_blanks: bool, language: Language
) -> None:
    columns = ([one for one in signatures if one.get("role", _LINES[0]) == role] for role in _LINES)
    for number, row in enumerate(list(zip_longest(*columns)) or [(None,) * len(_LINES)] * has_blanks):
        if not number:
            verdict = Message(f"result.status.{result.verdict}")
            pages.subheading(say("report.sign.present", language, verdict=verdict), keep=35)
        pages.need(35)
        paper, base = pages.paper, pages.y + 24
        for column, (role, signature) in enumerate(zip(_LINES, row, strict=True)):
            x = LEFT + column * (WIDTH - _SIGNATURE_WIDTH) / 2
            if signature or (has_blanks and not number):
                paper.line((x, base), (x + _SIGNATURE_WIDTH, base))
                paper.label((x, base + 3), say(f"report.sign.{role}", language), colour=MUTED, size=SMALL)
            if signature:
                _trace(paper, signature, x, base + 2, _SIGNATURE_WIDTH, BLUE)
                name = shorten(signature.get("name", ""), _SIGNATURE_WIDTH, SMALL)
                day = shorten(shown_date(signature.get("date", ""), language), _SIGNATURE_WIDTH, SMALL)
                paper.label((x, base + 6.5), name, size=SMALL, symbols=False)
                paper.label((x, base + 10), day, size=SMALL, symbols=False)
        pages.y = base + 12


def _trace(paper: Drawing, signature: Data, left: float, bottom: float, width: float, colour: str) -> None:
    for stroke in signature.get("strokes") or ():
        values = [min(max(value, 0.0), 1.0) * width for value in stroke.get("points") or ()]
        points = [(left + x, bottom - y) for x, y in zip(values[::2], values[1::2], strict=False)]
        if len(points) > 1:
            paper.line(*points, colour=colour, width=0.35)
