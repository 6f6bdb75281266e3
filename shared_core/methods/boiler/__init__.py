"""Gas and oil boilers: flue loss, efficiency, the limits of condensation and the rules of installation."""

from collections.abc import Iterator
from math import ceil

from shared_core.base.errors import refuse
from shared_core.case.tables.root import Case
from shared_core.methods.boiler import condensing, efficiency, installation
from shared_core.physics.equations.flue_loss import FLUE_LOSS
from shared_core.physics.equations.fuels import FUELS
from shared_core.results.protocol import Change, Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_CURES: dict[str, dict[str, float]] = {
    "concentric_connector": {"boiler.concentric_connector": True},
    "interconnected_rooms": {"boiler.interconnected_rooms": True},
    "tight_connector": {"boiler.pressure_tight_connector": True},
}


def run(case: Case, sheet: Sheet) -> None:
    name, boiler = case.appliance.fuel if case.appliance else None, case.boiler
    fuel = FUELS[name] if name else None
    if boiler and fuel and fuel.is_solid:
        raise refuse("boiler.solid_fuel", "boiler")
    if fuel and fuel.name in FLUE_LOSS:
        efficiency.assess(case, fuel, sheet)
    elif fuel and not fuel.is_solid and (boiler or case.measured):
        sheet.warn("boiler.no_constants", "appliance.fuel")
    if boiler or (fuel and not fuel.is_solid):
        installation.check_arrangement(case, sheet)
    if boiler is None:
        return
    if (boiler.flow_c, boiler.return_c, boiler.design_outdoor_c, boiler.season) != (None, None, None, None):
        condensing.assess(case, boiler, fuel, sheet)
    if boiler.hydraulics:
        installation.advise_on_hydraulics(boiler.hydraulics, sheet)


def cures(case: Case, result: Result, failed: Check) -> Iterator[Ladder]:
    name = failed.id.removeprefix("boiler.")
    if name in _CURES:
        yield [Change(Message(f"boiler.cure.{name}"), _CURES[name])]
    elif name == "air_opening" and failed.limit:
        area = ceil(failed.limit)
        yield [Change(Message("boiler.cure.air_opening", area=area), {"boiler.air_opening_cm2": area})]
    elif name == "wet_chimney":
        yield [Change(Message("flue.cure.wet"), {"flue.operation": "wet"})]
    elif name == "ventilated_shaft" and case.flue:
        indoors = [n for n, section in enumerate(case.flue.chimney or ()) if section.zone != "outdoor"]
        values = {f"flue.chimney.{n}.ventilated_shaft": True for n in indoors}
        yield [Change(Message("boiler.cure.ventilated_shaft"), values)]


def dimensions(case: Case, result: Result) -> Iterator[Dimension]:
    if any(check.id == "boiler.air_opening" for check in result.checks):
        yield Dimension("boiler.air_opening", result.values.get("boiler", {}).get("air_opening_cm2"), "cm²")
