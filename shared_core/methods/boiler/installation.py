"""The article's rules for a condensing boiler's hydraulics, room and flue."""

from shared_core.case.tables.boiler import Boiler, Hydraulics
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.root import Case
from shared_core.results.sheet import Sheet

AIR_OPENING_CM2 = 150.0
_CLAUSE = "Egger, SBZ"
_RAISE_THE_RETURN = (
    "four_way_mixer", "bypass_valve", "overflow_valve", "three_way_thermostats", "buffer_tank",
    "low_loss_header",
)  # fmt: skip
_KEEP_A_LEAST_FLOW = ("bypass_valve", "overflow_valve", "buffer_tank")


def advise_on_hydraulics(hydraulics: Hydraulics, sheet: Sheet) -> None:
    """Warnings, never failures."""
    sheet.cite("boiler.edition")
    for part in _RAISE_THE_RETURN:
        if getattr(hydraulics, part):
            needed = hydraulics.needs_minimum_flow and part in _KEEP_A_LEAST_FLOW
            sheet.warn(f"boiler.hydraulics.{'needed' if needed else part}", f"boiler.hydraulics.{part}")


def check_arrangement(case: Case, boiler: Boiler, sheet: Sheet) -> None:
    sheet.cite("boiler.edition")
    flue = case.flue or Flue()
    pressure = sheet.need("flue.pressure", flue.pressure)
    if pressure == "negative":
        _yes("boiler.wet_chimney", "flue.operation", flue.operation and flue.operation == "wet", sheet)
    if case.air_supply and case.air_supply.kind == "balanced":
        return
    if boiler.room == "living":
        _yes("boiler.concentric_connector", "boiler.concentric_connector", boiler.concentric_connector, sheet)
        _yes("boiler.interconnected_rooms", "boiler.interconnected_rooms", boiler.interconnected_rooms, sheet)
    else:
        opening = sheet.need("boiler.air_opening_cm2", boiler.air_opening_cm2)
        if opening is None:
            sheet.incomplete("boiler.air_opening", "cm²", _CLAUSE)
        else:
            sheet.at_least("boiler.air_opening", opening, AIR_OPENING_CM2, "cm²", _CLAUSE)
        if pressure == "negative":
            _yes(
                "boiler.tight_connector",
                "boiler.pressure_tight_connector",
                boiler.pressure_tight_connector,
                sheet,
            )
    if pressure == "positive" and flue.chimney:
        indoors = {n: s.ventilated_shaft for n, s in enumerate(flue.chimney) if s.zone != "outdoor"}
        unknown = [
            f"flue.chimney.{n}.ventilated_shaft" for n, ventilated in indoors.items() if ventilated is None
        ]
        if unknown and False not in indoors.values():
            sheet.missing += unknown
            sheet.incomplete("boiler.ventilated_shaft", "", _CLAUSE)
        else:
            sheet.holds("boiler.ventilated_shaft", all(indoors.values()), _CLAUSE)


def _yes(id: str, path: str, answer: bool | None, sheet: Sheet) -> None:
    if sheet.need(path, answer) is None:
        sheet.incomplete(id, "", _CLAUSE)
    else:
        sheet.holds(id, bool(answer), _CLAUSE)
