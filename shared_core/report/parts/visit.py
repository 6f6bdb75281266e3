"""The report's record of each visit to the site."""

from collections.abc import Iterable, Sequence

from shared_core.base.errors import InputError
from shared_core.base.pictures import picture
from shared_core.case.paths import Data
from shared_core.case.tables.approval import ITEMS
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.table import keys
from shared_core.case.visits import Giver, day_of, given_readings, has_record, visits_of
from shared_core.report.canvas.drawing import AMBER
from shared_core.report.canvas.pages import LEFT, WIDTH, Cell, Pages, Photo
from shared_core.report.parts.comparison import Compared, differences, mass_flow, readings
from shared_core.report.parts.identity import device_name, shown_date, who_and_when
from shared_core.report.parts.signatures import write_signatures
from shared_core.results.result import Result, item_name
from shared_core.text import Language, say

_PHOTO_WIDTH, _PHOTO_HEIGHT = 85.0, 70.0
_PIXELS_FOR_SHAPE = 200


def write_visits(pages: Pages, result: Result, language: Language) -> None:
    """The last one has a line for each role, signed or blank."""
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
        write_signatures(pages, result, visit, visit is visits[-1], language)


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
        images = [_sized(result.installation.attachments.get(photo.get("file", ""), b"")) for photo in pair]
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


def _sized(content: bytes) -> tuple[bytes, float, float] | None:
    """With its size on paper."""
    try:
        image = picture(content, _PIXELS_FOR_SHAPE)
    except InputError:
        return None
    scale = min(_PHOTO_WIDTH / image.width, _PHOTO_HEIGHT / image.height)
    return content, image.width * scale, image.height * scale
