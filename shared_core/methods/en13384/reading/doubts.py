"""Statements about an appliance that cannot all be true. Each bars a pass until the user says which holds."""

from shared_core.case.tables.air_supply import AirSupply
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.root import Case
from shared_core.physics.equations.fuels import FUELS
from shared_core.results.sheet import Sheet


def ask_about_contradictions(case: Case, positive: bool, balanced: bool, sheet: Sheet) -> None:
    appliance, air = case.appliance or Appliance(), case.air_supply or AirSupply()
    if appliance.kind != "open_fireplace" and appliance.opening:
        sheet.ask("appliance.kind", "flue.ask.opening", "open_fireplace")
    if positive and any(
        load and (load.draught_min_pa or 0) > 0 for load in (appliance.nominal, appliance.part_load)
    ):
        sheet.ask("flue.pressure", "flue.ask.needs_draught", "negative")
    if balanced and appliance.room_sealed is False:
        sheet.ask("appliance.room_sealed", "flue.ask.not_sealed", True)
    unsaid = not balanced and air.kind is None and not air.sections and air.pressure_pa is None
    if unsaid and (air.arrangement or appliance.room_sealed):
        sheet.ask("air_supply.kind", "flue.ask.air_unknown", "room", ("room", "fixed", "duct", "balanced"))
    _ask_about_diverter(appliance, case.flue or Flue(), positive or balanced, sheet)


def _ask_about_diverter(appliance: Appliance, flue: Flue, closed: bool, sheet: Sheet) -> None:
    """5.5.4 and 6.2 know a diverter only on a gas appliance that is open to its room."""
    diverter, device = appliance.draught_diverter, flue.secondary_air
    built_in, admits_air = diverter in ("type_b1", "other"), device is not None and device.kind == "diverter"
    if not (built_in or admits_air):
        return
    if closed or appliance.room_sealed or (appliance.fuel and FUELS[appliance.fuel].family != "gas"):
        if built_in:
            sheet.ask("appliance.draught_diverter", "flue.ask.no_place_for_diverter", "none")
        if admits_air:
            sheet.ask("flue.secondary_air.kind", "flue.ask.no_place_for_diverter", "regulator")
    elif diverter == "none":
        choices = ("type_b1", "other")
        sheet.ask("appliance.draught_diverter", "flue.ask.diverter_denied", "type_b1", choices)
