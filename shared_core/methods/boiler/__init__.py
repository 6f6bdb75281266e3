"""Gas and oil boilers: efficiency, what a new one saves, and the rules of installation.

Only `installation` judges. The rest informs: `efficiency` at single loads, `condensing` for the circuit,
`season` along it, and `replacement` against the `old_boiler` and its `bill`. Start reading at `run`.
"""

from collections.abc import Iterator
from functools import partial
from math import ceil

from shared_core.base.errors import refuse
from shared_core.case.tables.boiler import Boiler
from shared_core.case.tables.root import Case
from shared_core.methods.boiler import condensing, efficiency, exhibits, installation, replacement, season
from shared_core.methods.boiler.leaflet import leaflet
from shared_core.physics import relining
from shared_core.physics.equations.flue_loss import FLUE_LOSS
from shared_core.physics.equations.fuels import FUELS, Fuel
from shared_core.results.protocol import Change, Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_OPENING = "air_opening_cm2"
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
    if boiler and (boiler.tells_of_circuit or boiler.replaces):
        _assess_year(case, boiler, fuel, sheet)
    elif fuel and fuel.name in FLUE_LOSS and case.appliance and case.appliance.condensing:
        sheet.skip("boiler.season.efficiency", "boiler.season.no_circuit", "boiler.flow_c")
    if boiler and boiler.hydraulics:
        installation.advise_on_hydraulics(boiler.hydraulics, sheet)


def _assess_year(case: Case, boiler: Boiler, fuel: Fuel | None, sheet: Sheet) -> None:
    """A boiler that does not condense gains nothing from its circuit, so none is asked for."""
    condenses = case.appliance.condensing if case.appliance else None
    has_circuit = boiler.tells_of_circuit or condenses is not False
    circuit = condensing.assess(case, boiler, fuel, sheet) if has_circuit else None
    year = season.assess(case, boiler, fuel, circuit, sheet)
    saving = replacement.assess(case, boiler.replaces, fuel, year, sheet) if boiler.replaces else None
    if year:
        sheet.show(partial(exhibits.of_the_year, year, saving))
        sheet.hand_out(partial(leaflet, year, saving, installation.raises_the_return(boiler.hydraulics)))


def cures(case: Case, result: Result, failed: Check) -> Iterator[Ladder]:
    name = failed.id.removeprefix("boiler.")
    if name in _CURES:
        yield [Change(Message(f"boiler.cure.{name}"), _CURES[name])]
    elif name == "air_opening" and failed.limit:
        area = ceil(failed.limit)
        tables = [
            name for name in ("room", "boiler") if getattr(vars(case)[name], _OPENING, None) is not None
        ]
        values = {f"{name}.{_OPENING}": area for name in tables}
        yield [Change(Message("boiler.cure.air_opening", area=area), values)]
    elif name == "wet_chimney":
        yield [Change(Message("flue.cure.wet"), {"flue.operation": "wet"})]
    elif name == "ventilated_shaft" and case.flue:
        indoors = installation.needing_ventilation(case.flue, installation.is_balanced(case))
        ventilated = relining.with_gap(case.flue, indoors, "ventilated")
        yield [Change(Message("boiler.cure.ventilated_shaft"), ventilated)]


def dimensions(case: Case, result: Result) -> Iterator[Dimension]:
    if any(check.id == "boiler.air_opening" for check in result.checks):
        area = result.values.get("boiler", {}).get("air_opening_cm2")
        yield Dimension("boiler.air_opening", area, "cm²", why_none="not_known" if area is None else None)
