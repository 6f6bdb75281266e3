"""Holding a designation's classes, and a plastic liner, against what the appliance needs."""

from dataclasses import replace

from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import identifier
from shared_core.methods.designation.needs import CLAUSE, SOLID_FUEL_C, Need
from shared_core.physics.designation import parse
from shared_core.results.sheet import Details, Sheet
from shared_core.text import Message

CONNECTOR = "flue.connector"
_POLYPROPYLENE_C, _PLASTIC_C = 120, 160
"""The highest temperature classes in which flues of polypropylene, and of any plastic, are sold."""


def judge_classes(case: Case, need: Need, sheet: Sheet) -> None:
    assert case.flue and case.appliance
    flue = case.flue
    if flue.designation:
        _judge(flue.designation, "flue.designation", need, sheet, {})
        hottest = parse(flue.designation).temperature_c
        if case.appliance.kind == "open_fireplace":
            sheet.warn("designation.open_fire", "flue.designation", usual=SOLID_FUEL_C)
        elif need.soot_fire and (need.temperature_c or SOLID_FUEL_C) <= hottest < SOLID_FUEL_C:
            sheet.warn("designation.peaks", "flue.designation", usual=SOLID_FUEL_C)
    else:
        sheet.skip("designation.classes", "designation.skip.no_designation", "flue.designation")
        if need.soot_fire and any(_is_aluminium(section) for section in flue.chimney or ()):
            sheet.ask("flue.designation", "questions.aluminium", need.usual(50))
    if flue.connector_designation:
        details: Details = {"subject": CONNECTOR, "subject_label": Message("designation.connector")}
        _judge(flue.connector_designation, "flue.connector_designation", need, sheet, details)
    limits = [limit for part in (flue.connector, flue.chimney) for s in part or () if (limit := _melts(s))]
    if limits and need.temperature_c is not None and need.temperature_c > min(limits):
        sheet.at_most("designation.plastic", need.temperature_c, min(limits), "°C", CLAUSE)


def _judge(text: str, path: str, need: Need, sheet: Sheet, details: Details) -> None:
    sheet.cite("designation.edition")
    given = parse(text, path)
    if need.temperature_c is None:
        sheet.incomplete("designation.temperature", "°C", CLAUSE, **details)
    else:
        hottest = need.temperature_c
        sheet.at_most("designation.temperature", hottest, given.temperature_c, "°C", CLAUSE, **details)
    if need.positive and need.pressure_pa is None:
        sheet.incomplete("designation.pressure", "", CLAUSE, **details)
    else:
        tight = not need.positive or given.pressure_pa >= max(need.pressure_pa or 0, 1)
        sheet.holds("designation.pressure", tight, CLAUSE, **details)
    sheet.holds("designation.condensate", given.wet or not need.wet, CLAUSE, **details)
    if given.corrosion is None and details:  # Stove pipes are seldom given a class.
        sheet.skip("designation.corrosion", "designation.skip.connector_material", path)
    elif need.corrosion is None or given.corrosion is None:
        sheet.incomplete("designation.corrosion", "", CLAUSE, **details)
        if given.corrosion is None:
            example = str(replace(given, corrosion=need.corrosion or 3))
            sheet.ask(path, "designation.ask.material_only", example)
    else:
        sheet.holds("designation.corrosion", given.corrosion >= need.corrosion, CLAUSE, **details)
    if need.soot_fire is None:
        sheet.incomplete("designation.soot_fire", "", CLAUSE, **details)
    else:
        sheet.holds("designation.soot_fire", given.soot_fire or not need.soot_fire, CLAUSE, **details)


def _is_aluminium(section: Section) -> bool:
    """It melts at 660 °C, and a soot fire is tested at 1000 °C."""
    return section.material == "aluminium" and "material" not in (section.assumed or ())


def _melts(section: Section) -> int | None:
    """The highest temperature of the gas, if the section's inside is plastic."""
    liner = identifier(section.layers[0].material or "") if section.layers else ""
    if liner == "polypropylene":
        return _POLYPROPYLENE_C
    return _PLASTIC_C if liner == "pvdf" or section.material == "plastic" else None
