"""Flue loss and efficiencies, from the design's figures and from readings."""

from collections.abc import Iterator
from functools import partial

from shared_core.case.tables.boiler import Boiler
from shared_core.case.tables.root import Case
from shared_core.methods.boiler.equations import boiler_efficiency, latent_heat_kwh
from shared_core.physics.equations import flue_loss
from shared_core.physics.equations.fuels import Fuel
from shared_core.physics.equations.gas import air_pressure, saturation_pressure, water_vapour
from shared_core.physics.flow.weather import INDOORS_C, WARM_C
from shared_core.physics.readings import measured_co2, possible_co2
from shared_core.results.exhibits import Column, Exhibit, Label, TableExhibit
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_RADIATION_LOSS_PERCENT = 0.0
"""The article neglects it, as under 1 %."""


def assess(case: Case, fuel: Fuel, sheet: Sheet) -> None:
    found = {}
    nominal, measured = case.appliance and case.appliance.nominal, case.measured
    if case.boiler and nominal and nominal.flue_gas_c and nominal.co2_percent:
        co2 = possible_co2(fuel, nominal.co2_percent, "appliance.nominal.co2_percent")
        loss = flue_loss.flue_loss_by_co2(fuel.name, nominal.flue_gas_c, INDOORS_C["heated"], co2)
        found["nominal"] = _efficiencies(case, fuel, loss, nominal.flue_gas_c, co2, sheet)
        sheet.values.setdefault("boiler", {}).update(found["nominal"])
    read = measured_co2(fuel, measured) if measured else None
    if measured and measured.flue_gas_c is not None and read:
        if measured.air_c is None:
            sheet.warn("boiler.no_air_reading", "measured.air_c")
        else:
            if measured.o2_percent is None:
                loss = flue_loss.flue_loss_by_co2(fuel.name, measured.flue_gas_c, measured.air_c, read)
            else:
                loss = flue_loss.flue_loss_by_o2(
                    fuel.name, measured.flue_gas_c, measured.air_c, measured.o2_percent
                )
            found["measured"] = _efficiencies(case, fuel, loss, measured.flue_gas_c, read, sheet)
            sheet.values.setdefault("measured", {}).update(found["measured"])
    if found:
        sheet.cite("boiler.edition")
        if fuel.name.startswith("natural_gas"):
            sheet.depart("boiler.departure.constant")
        sheet.show(partial(_exhibits, found))


def site_pressure(case: Case) -> float:
    """Without an altitude that of sea level, where most water condenses; no check rests on it."""
    return air_pressure((case.site.altitude_m if case.site else None) or 0, WARM_C)


def _efficiencies(
    case: Case, fuel: Fuel, loss: float, t_gas: float, co2: float, sheet: Sheet
) -> dict[str, float]:
    boiler = case.boiler or Boiler()
    radiation = sheet.standard(
        "boiler.radiation_loss_percent", boiler.radiation_loss_percent, _RADIATION_LOSS_PERCENT, "Egger"
    )
    condensed, ratio = boiler.condensate_ratio, 1.0
    if condensed is None and case.appliance and case.appliance.condensing:
        pressure = site_pressure(case)
        formed, left = water_vapour(fuel, co2) / 100 * pressure, saturation_pressure(t_gas)
        condensed = 1 - left / (pressure - left) * (pressure - formed) / formed if left < formed else 0.0
        sheet.assume("boiler.condensate_ratio", condensed, "boiler.assumed.saturated")
    if condensed:
        table = "EN 13384-1, B.1"
        net = sheet.standard(
            "boiler.net_calorific_kwh_m3", boiler.net_calorific_kwh_m3, fuel.heating_value_kwh, table
        )
        gross = net * (1 + latent_heat_kwh(fuel) / fuel.heating_value_kwh)
        ratio = (
            sheet.standard("boiler.gross_calorific_kwh_m3", boiler.gross_calorific_kwh_m3, gross, table) / net
        )
    whole = boiler_efficiency(loss, radiation, ratio, condensed or 0.0)
    return {
        "flue_loss_percent": loss,
        "firing_efficiency_percent": 100 - loss,
        "condensation_gain_percent": whole - boiler_efficiency(loss, radiation, ratio, 0.0),
        "boiler_efficiency_percent": whole,
    }


def _exhibits(found: dict[str, dict[str, float]]) -> Iterator[Exhibit]:
    columns = [Column(""), *(Column(Message(f"result.load.{load}"), "%", 1) for load in found)]
    rows: list[list[Label | float]] = [
        [Message(f"boiler.{name}"), *(values[name] for values in found.values())]
        for name in next(iter(found.values()))
    ]
    yield TableExhibit(Message("boiler.efficiencies"), columns, rows, Message("boiler.formulas"))
