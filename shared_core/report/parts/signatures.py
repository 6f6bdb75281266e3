"""Signatures on the lines of their roles, and those that no longer hold."""

from collections.abc import Sequence
from itertools import zip_longest

from shared_core.case.paths import Data
from shared_core.case.visits import covers, visits_of
from shared_core.report.canvas.drawing import AMBER, BLUE, MUTED, Drawing, Point
from shared_core.report.canvas.lettering import shorten
from shared_core.report.canvas.pages import LEFT, SMALL, WIDTH, Cell, Pages
from shared_core.report.parts.identity import shown_date, who_and_when
from shared_core.results.result import Result
from shared_core.text import Language, Message, say

HEIGHT = 28.0
"""Of the lines on page one, with their heading."""
_LINE_WIDTH, _COVER_ROOM = 52.0, 15.0
_ROLES = ("installer", "owner", "sweep")


def sign_cover(paper: Drawing, result: Result, top: float, language: Language) -> None:
    """A line for each role, with the latest signature that holds."""
    visits = visits_of(result.installation.plain)
    holding = [signature for visit in visits for signature in _holding(result, visit)]
    paper.label((LEFT, top + 2), _title(result, language), size=SMALL, bold=True)
    columns, base = _by_role(holding), top + 5 + _COVER_ROOM
    for column, signatures in enumerate(columns):
        _line(paper, column, signatures[-1] if signatures else None, base, _COVER_ROOM, language)
    given = sum(len(visit.get("signatures") or ()) for visit in visits)
    counts = {"further": len(holding) - sum(map(bool, columns)), "lapsed": given - len(holding)}
    notes = [say(f"report.sign.{name}", language, count=n) for name, n in counts.items() if n]
    paper.label((LEFT + WIDTH, top + 2), " ".join(notes), "end", AMBER, 2.3)


def write_signatures(pages: Pages, result: Result, visit: Data, has_blanks: bool, language: Language) -> None:
    holding = _holding(result, visit)
    _write_others(pages, [one for one in visit.get("signatures") or () if one not in holding], language)
    for number, row in enumerate(list(zip_longest(*_by_role(holding))) or [(None,) * 3] * has_blanks):
        if not number:
            pages.subheading(_title(result, language), keep=35)
        pages.need(35)
        for column, signature in enumerate(row):
            if signature or (has_blanks and not number):
                _line(pages.paper, column, signature, pages.y + 24, 24, language)
        pages.y += 34


def _holding(result: Result, visit: Data) -> list[Data]:
    case = result.installation.plain
    return [one for one in visit.get("signatures") or () if covers(one, visit, case, result.verdict)]


def _by_role(signatures: Sequence[Data]) -> list[list[Data]]:
    return [[one for one in signatures if one.get("role", _ROLES[0]) == role] for role in _ROLES]


def _title(result: Result, language: Language) -> str:
    return say("report.sign.present", language, verdict=Message(f"result.status.{result.verdict}"))


def _line(
    paper: Drawing, column: int, signature: Data | None, base: float, room: float, language: Language
) -> None:
    x = LEFT + column * (WIDTH - _LINE_WIDTH) / 2
    paper.line((x, base), (x + _LINE_WIDTH, base))
    paper.label((x, base + 3), say(f"report.sign.{_ROLES[column]}", language), colour=MUTED, size=SMALL)
    if signature:
        _trace(paper, signature, (x, base + 1), _LINE_WIDTH, room + 1, BLUE)
        day = shorten(shown_date(signature.get("date", ""), language), 17, SMALL)
        name = shorten(signature.get("name", ""), _LINE_WIDTH - 17, SMALL)
        paper.label((x, base + 6.5), name, size=SMALL, symbols=False)
        paper.label((x + _LINE_WIDTH, base + 6.5), day, "end", size=SMALL, symbols=False)


def _write_others(pages: Pages, signatures: Sequence[Data], language: Language) -> None:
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
        _trace(pages.paper, signature, (LEFT, pages.y - 1), 30, 15, MUTED)


def _trace(paper: Drawing, signature: Data, corner: Point, width: float, height: float, colour: str) -> None:
    """From the lower left corner, and smaller if it is taller than `height`."""
    strokes = [
        [min(max(value, 0.0), 1.0) for value in stroke.get("points") or ()]
        for stroke in signature.get("strokes") or ()
    ]
    tallest = max((y for values in strokes for y in values[1::2]), default=0)
    scale = min(width, height / tallest) if tallest else width
    for values in strokes:
        pairs = zip(values[::2], values[1::2], strict=False)
        points = [(corner[0] + x * scale, corner[1] - y * scale) for x, y in pairs]
        if len(points) > 1:
            paper.line(*points, colour=colour, width=0.35)
