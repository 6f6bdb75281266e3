"""Holding the classes of each label against what the appliance needs."""

import re
from dataclasses import replace
from typing import get_args

from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Section
from shared_core.case.tables.site import RuleSetName
from shared_core.methods.designation.needs import CLAUSE, COLUMNS, SOLID_FUEL_C, Need
from shared_core.methods.designation.parts import CHIMNEY, CONNECTOR, Part, about
from shared_core.physics.designation import Designation, Label, read_label
from shared_core.results.sheet import Details, Sheet
from shared_core.text import Message

CONNECTOR_SUBJECT = "flue.connector"
_USUAL_MM = 50
_SHOWN = 120
_ROUNDING_MM = 5


def judge_classes(case: Case, need: Need, sheet: Sheet) -> None:
    assert case.flue and case.appliance
    flue, is_open = case.flue, case.appliance.kind == "open_fireplace"
    for part in (CHIMNEY, CONNECTOR):
        labels: dict[str, tuple[str, Details]] = {}
        if text := part.designation(flue):
            details = Details(subject=CONNECTOR_SUBJECT, subject_label=Message("designation.connector"))
            labels[text] = part.designation_path, details if part is CONNECTOR else {}
        for path, section in part.sections(flue):
            if section.designation:
                labels.setdefault(section.designation, (f"{path}.designation", about(path, section)))
        for text, (path, details) in labels.items():
            line = _judge(text, path, part, need, sheet, details)
            for place, section in part.sections(flue) if line else ():
                if (section.designation or part.designation(flue)) == text:
                    _ask_about_the_size(text, path, place, section, line or Designation(), sheet)
            if part is CHIMNEY and line and line.temperature_c:
                _warn_of_peaks(line.temperature_c, path, need, is_open, sheet)
    if not flue.designation and not all([section.designation for section in flue.chimney or ()] or [None]):
        sheet.leave(
            "designation", "designation.classes", "designation.skip.no_designation", CHIMNEY.designation_path
        )
    if flue.connector and not flue.connector_designation and not all(s.designation for s in flue.connector):
        sheet.skip(
            "designation.connector_classes", "designation.skip.no_designation", CONNECTOR.designation_path
        )


def _ask_about_the_size(
    text: str, path: str, place: str, section: Section, line: Designation, sheet: Sheet
) -> None:
    """A maker's distance grows with the bore, so a line for other sizes does not hold."""
    sizes, bore = read_label(text).sizes_mm, section.diameter_mm
    is_asked = any(question.path == path for question in sheet.questions)
    if sizes and bore and not is_asked and not min(sizes) - _ROUNDING_MM <= bore <= max(sizes) + _ROUNDING_MM:
        example = str(replace(line, distance_mm=2 * (line.distance_mm or _USUAL_MM)))
        sheet.ask(path, "designation.ask.other_size", example, text=text[:_SHOWN], place=place, bore=bore)


def _warn_of_peaks(hottest: int, path: str, need: Need, is_open: bool, sheet: Sheet) -> None:
    if is_open:
        sheet.warn("designation.open_fire", path, usual=SOLID_FUEL_C)
    elif need.soot_fire and (need.temperature_c or SOLID_FUEL_C) <= hottest < SOLID_FUEL_C:
        sheet.warn("designation.peaks", path, usual=SOLID_FUEL_C)


def _judge(
    text: str, path: str, part: Part, need: Need, sheet: Sheet, details: Details
) -> Designation | None:
    sheet.cite("designation.edition")
    label, given = read_label(text), need.line_of(text)
    line = given or Designation()
    _ask_about_the_text(label, line, path, need, sheet, text)
    met = need.met_by(line)
    for name in COLUMNS:
        id = f"designation.{name}"
        if name == "corrosion" and line.is_metal and line.corrosion is None and part is CONNECTOR:
            sheet.skip(id, "designation.skip.connector_material", path)  # Stove pipes seldom have a class.
        elif (holds := met[name]) is None:
            sheet.incomplete(id, "°C" if name == "temperature" else "", CLAUSE, **details)
        elif name == "temperature":
            sheet.at_most(id, need.temperature_c or 0, line.temperature_c or 0, "°C", CLAUSE, **details)
        else:
            sheet.holds(id, holds, CLAUSE, **details | {"compared": _compared(name, line, need)})
    if line.is_metal and line.corrosion is None and part is CHIMNEY:
        example = str(replace(line, corrosion=need.corrosion or 3, is_metal=False))
        sheet.ask(path, "designation.ask.material_only", example)
    elif need.turns_on_the_country(line) and not need.rules:
        sheet.ask("site.rules", "designation.ask.country", "england", get_args(RuleSetName))
    return given


def _compared(name: str, line: Designation, need: Need) -> tuple[str, str]:
    """The class on the label, and the least that would do."""
    given = {
        "pressure": Designation(pressure=line.pressure, tightness=line.tightness),
        "condensate": Designation(wet=line.wet),
        "corrosion": Designation(corrosion=line.corrosion, is_metal=line.is_metal),
        "soot_fire": Designation(soot_fire=line.soot_fire),
    }
    return str(given[name]), str(need.classes()[name] or "–")


def _ask_about_the_text(
    label: Label, line: Designation, path: str, need: Need, sheet: Sheet, text: str
) -> None:
    """The example keeps the greatest distance that was read."""
    if not (line.unnamed or label.left_over or label.has_rival_distances):
        return
    figures = (int(digits) for digits in re.findall(r"\b\d{2,3}\b", label.left_over))
    far = max((line, *label.lines), key=lambda other: other.distance_for(None) or 0)
    distance = max(_USUAL_MM, far.distance_mm or 0, *figures)
    furthest = replace(line, distance_mm=distance, is_measured=far.is_measured)
    example = need.usual(distance) if line.unnamed else str(furthest)
    if line.unnamed:
        sheet.ask(path, "designation.ask.unread", example, text=text[:_SHOWN])
    elif label.left_over:
        understood = " / ".join(map(str, label.lines))[:_SHOWN]
        sheet.ask(path, "designation.ask.left_over", example, read=understood, rest=label.left_over[:_SHOWN])
    else:
        sheet.ask(path, "designation.ask.which_line", example, text=text[:_SHOWN])
