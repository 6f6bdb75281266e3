"""The plate that is fixed to a chimney, at true size. What nobody has stated is a line to fill in."""

import re
from collections.abc import Iterable
from typing import Any

from shared_core.case.fill import generic_constructions
from shared_core.case.tables.section import Section
from shared_core.methods.designation import line_for
from shared_core.physics.designation import Designation, read_label
from shared_core.report.canvas.drawing import INK, MUTED, PAPER, RED, Drawing, Point
from shared_core.report.canvas.lettering import width_of
from shared_core.report.canvas.pages import LEFT, NORMAL, SMALL, TOP, WIDTH, Cell, Page, Pages, clipped
from shared_core.report.parts.facts import Fact, fact_of, listed, sections_of
from shared_core.report.parts.flue import designations
from shared_core.report.parts.letterhead import Letterhead
from shared_core.report.parts.values import value_text
from shared_core.results.result import Result
from shared_core.text import Language, Message, number, say

PLATE_WIDTH, PLATE_HEIGHT = 148.0, 105.0
_MARGIN, _LABEL, _ROW = 5.0, 52.0, 6.3
_MARK, _MARK_GAP = 6.0, 2.0
_RESISTANCE = "thermal_resistance_m2k_w"
_TRADE_SIZE = re.compile(r"_(?:dn)?(\d+(?:_\d+)?)$")
_FLAME = ((0, -2.6), (1.1, -0.6), (1.5, 0.7), (0.9, 1.8), (-0.9, 1.8), (-1.5, 0.7), (-1.1, -0.6))


def plate_page(result: Result, language: Language, firm: Letterhead | None) -> Page:
    pages = Pages()
    pages.heading(say("report.plate.title", language))
    left, top = LEFT + (WIDTH - PLATE_WIDTH) / 2, pages.y + 14
    pages.paper.insert(_plate(result, language, firm or Letterhead()), left, top)
    for x, across in ((left, -1), (left + PLATE_WIDTH, 1)):
        for y, down in ((top, -1), (top + PLATE_HEIGHT, 1)):
            pages.paper.line((x + across * _MARK_GAP, y), (x + across * (_MARK_GAP + _MARK), y), width=0.15)
            pages.paper.line((x, y + down * _MARK_GAP), (x, y + down * (_MARK_GAP + _MARK)), width=0.15)
    pages.y = top + PLATE_HEIGHT + 14
    verdict = Message(f"result.status.{result.verdict}")
    pages.note(say("report.plate.size", language, width=PLATE_WIDTH, height=PLATE_HEIGHT))
    pages.note(say("report.plate.basis", language, verdict=verdict, extent=result.extent()))
    return pages.pages[0]


def plate_texts(result: Result, language: Language, firm: Letterhead) -> dict[str, str]:
    """By the name of the line; empty where nothing is stated. A proposed flue is all a guess."""
    flue, project = result.filled.flue, result.case.project
    assert flue
    sections = [] if flue.proposed else sections_of(result, "chimney")
    labels = _stated(designations(result, "chimney")) if sections else []
    lines = [_line(label, result) for label in labels]
    known = [line for line in lines if line] if all(lines) else []
    distances = [
        line.distance_for(section.diameter_mm) for line, (_, section) in zip(known, sections, strict=False)
    ]
    # A metal's class V declares a product, and so does a liner's label: neither marks what was built.
    is_liner = any(section.shaft for _, section in sections)
    is_whole = len(set(known)) == 1 and not (is_liner or known[0].unnamed or known[0].is_metal)
    bores = [_bore(result, path, section, language) for path, section in sections]
    resistances = _stated(
        fact_of(result, None if section.shaft or section.lagging else section, path, _RESISTANCE)
        for path, section in sections
    )
    minutes = _stated([fact_of(result, flue, "flue", "fire_resistance_min")]) or _stated(
        fact_of(result, section.shaft, f"{path}.shaft", "fire_resistance_min") for path, section in sections
    )
    makes = _stated(fact_of(result, section, path, "construction") for path, section in sections)
    distance = max(filter(None, distances), default=0) if distances and None not in distances else None
    return {
        "designation": str(known[0]) if is_whole else "",
        "product": listed(labels, "; "),
        "bore": listed(bores) if all(bores) else "",
        "resistance": f"{number(min(resistances), language)} m²·K/W" if resistances else "",
        "distance": "" if distance is None else f"{number(distance, language, 0)} mm",
        "fire": f"{min(minutes)} min" if minutes and sections else "",
        "make": listed((value_text("flue.chimney.0.construction", make, language) for make in makes), "; "),
        "maker": "",
        "appliance": _appliance(result, language),
        "place": listed((project.address or "").splitlines()) if project else "",
        "installer": listed([firm.name, *firm.address.splitlines()]),
        "date": "",
    }


def _stated(facts: Iterable[Fact]) -> list[Any]:
    """Their values, unless one is lacking or guessed."""
    found = list(facts)
    return [] if any(fact.value is None or fact.guess for fact in found) else [fact.value for fact in found]


def _line(label: str, result: Result) -> Designation | None:
    """None for a label that leaves a doubt."""
    read = read_label(label)
    is_wet = result.values.get("designation", {}).get("condensate") == "W"
    return None if read.left_over or read.has_rival_distances else line_for(label, result, is_wet)


def _appliance(result: Result, language: Language) -> str:
    appliance = result.filled.appliance
    fuel = fact_of(result, appliance, "appliance", "fuel")
    output = fact_of(result, appliance.nominal if appliance else None, "appliance.nominal", "output_kw")
    return listed(fact.text(language) for fact in (fuel, output) if not fact.guess)


def _bore(result: Result, path: str, section: Section, language: Language) -> str:
    """A generic plastic pipe is calculated with less than its trade size, which is in its name."""
    generic = generic_constructions().get(name := section.construction or "")
    if generic and generic.diameter_mm and generic.diameter_mm == section.diameter_mm:
        size = _stated([fact_of(result, section, path, "construction")]) and _TRADE_SIZE.search(name)
        return f"{size[1].replace('_', '/')} mm" if size else ""
    names = ("width_mm", "depth_mm") if section.width_mm else ("diameter_mm",)
    sides = _stated(fact_of(result, section, path, name) for name in names)
    return " × ".join(number(side, language, 0) for side in sides) + " mm" if sides else ""


def _plate(result: Result, language: Language, firm: Letterhead) -> Drawing:
    plate, right = Drawing("", PLATE_WIDTH, PLATE_HEIGHT), PLATE_WIDTH - _MARGIN
    plate.box((2, 2), (PLATE_WIDTH - 2, PLATE_HEIGHT - 2), None, INK)
    plate.box((2, 2), (PLATE_WIDTH - 2, 11), INK)
    plate.label((PLATE_WIDTH / 2, 6.5), say("report.plate.keep", language), "middle", PAPER, 3.6, bold=True)
    doubts = [Message(f"result.status.{result.verdict}")] * (result.verdict != "pass")
    doubts += [Message("result.preliminary")] * result.preliminary
    title = say("report.plate.draft" if doubts else "report.flue.title", language, reasons=doubts)
    plate.label((_MARGIN, 16), title, colour=RED if doubts else INK, size=3.6, bold=True)
    y = 24.0
    for name, text in plate_texts(result, language, firm).items():
        lines, end = 2 if name in ("installer", "place") else 1, right
        plate.label((_MARGIN, y), say(f"report.plate.{name}", language), colour=MUTED, size=SMALL)
        if name == "distance":
            end = _LABEL + 30
            _towards_what_burns(plate, (_LABEL + width_of(text, NORMAL, True) + 3 if text else end + 3, y))
        if not _write(plate, text, y, end - _LABEL, lines, is_bold=lines == 1):
            plate.line((_LABEL, y + 2), (end, y + 2), width=0.15)
        y += _ROW + 2 * (lines - 1)
    return plate


def _write(plate: Drawing, text: str, y: float, width: float, lines: int, is_bold: bool) -> bool:
    """Says whether there was a text with room for all of it: half a designation would be a wrong one."""
    cell = Cell(text, bold=is_bold)
    for size, most in ((NORMAL, 1), (SMALL, lines), (2.1, lines + 1)) if text else ():
        if clipped(cell, width, size, most) == cell:
            (column := Pages(width)).paragraph(cell, size)
            plate.insert(column.paper, _LABEL - LEFT, y - TOP - (column.y - 0.9 - TOP) / 2)
            return True
    return False


def _towards_what_burns(plate: Drawing, start: Point) -> None:
    x, y = start
    plate.line((x, y), (x + 7, y), width=0.4)
    plate.polygon(((x + 6.5, y - 1.1), (x + 9, y), (x + 6.5, y + 1.1)), INK)
    plate.polygon(((x + 12 + dx, y + dy) for dx, dy in _FLAME), INK)
    plate.polygon(((x + 12 + dx / 2.4, y + 0.8 + dy / 2.4) for dx, dy in _FLAME), PAPER)
