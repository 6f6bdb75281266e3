"""Down to which outdoor temperature a boiler condenses, and how much of the season's heat that covers."""

from collections.abc import Iterator
from functools import partial

from shared_core.base.errors import refuse
from shared_core.case.tables.boiler import Boiler
from shared_core.case.tables.root import Case
from shared_core.methods.boiler.efficiency import site_pressure
from shared_core.methods.boiler.equations import HeatingCurve, heat_share
from shared_core.physics.equations.fuels import Fuel
from shared_core.physics.equations.gas import dew_point, water_vapour
from shared_core.physics.flow.weather import INDOORS_C
from shared_core.physics.readings import measured_co2
from shared_core.results.exhibits import Column, Curve, Exhibit, Label, LineChart, TableExhibit
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_EXPONENT = 1.3
_GAS_EXCESS_K = 15.0
_PLACES = {"surfaces": False, "gas": True}


def assess(case: Case, boiler: Boiler, fuel: Fuel | None, sheet: Sheet) -> None:
    flow_c, return_c = (
        sheet.need("boiler.flow_c", boiler.flow_c),
        sheet.need("boiler.return_c", boiler.return_c),
    )
    design_c = sheet.need("boiler.design_outdoor_c", boiler.design_outdoor_c)
    dew_c = boiler.dew_point_c or _dew_point(case, fuel, sheet)
    season = [
        (
            sheet.need(f"boiler.season.{n}.outdoor_c", row.outdoor_c),
            sheet.need(f"boiler.season.{n}.duration_h", row.duration_h),
        )
        for n, row in enumerate(boiler.season or ())
    ]
    if flow_c is None or return_c is None or design_c is None or dew_c is None:
        return
    indoor_c = boiler.indoor_c or sheet.assume("boiler.indoor_c", INDOORS_C["heated"], "flue.assumed.plain")
    if return_c <= indoor_c:
        raise refuse("input.too_small", "boiler.return_c", value=return_c, limit=indoor_c + 1)
    exponent = boiler.radiator_exponent or sheet.assume(
        "boiler.radiator_exponent", _EXPONENT, "flue.assumed.plain"
    )
    excess = boiler.flue_gas_excess_k
    if excess is None:
        excess = sheet.assume("boiler.flue_gas_excess_k", _GAS_EXCESS_K, "flue.assumed.unfavourable")
    curve = HeatingCurve(flow_c, return_c, design_c, indoor_c, exponent, excess)
    hours = [(t, duration) for t, duration in season if t is not None and duration is not None]
    values = sheet.values.setdefault("boiler", {})
    values["t_dew"] = dew_c
    for place, in_gas in _PLACES.items():
        limit = values[f"t_limit_{place}"] = curve.condenses_down_to(dew_c, in_gas)
        values[f"heat_share_{place}_percent"] = (
            heat_share(hours, indoor_c, limit) if len(hours) == len(season) else None
        )
    sheet.cite("boiler.edition")
    sheet.depart("boiler.departure.curve")
    sheet.show(partial(_exhibits, curve, dew_c, values))


def _dew_point(case: Case, fuel: Fuel | None, sheet: Sheet) -> float | None:
    nominal = case.appliance.nominal if case.appliance else None
    co2 = (fuel and case.measured and measured_co2(fuel, case.measured)) or (nominal and nominal.co2_percent)
    if not (fuel and co2):
        return sheet.need("boiler.dew_point_c", None)
    return sheet.standard(
        "boiler.dew_point_c",
        None,
        dew_point(water_vapour(fuel, co2), site_pressure(case)),
        "EN 13384-1 (B.7)",
    )


def _exhibits(curve: HeatingCurve, dew_c: float, values: dict[str, float | None]) -> Iterator[Exhibit]:
    low, high = curve.design_outdoor_c, curve.indoor_c
    outdoors = [low + (high - low) * n / 24 for n in range(25)]
    curves = [
        Curve(Message(f"boiler.chart.{name}"), [(t, curve.temperatures(t)[n]) for t in outdoors])
        for n, name in enumerate(("flow", "return", "gas"))
    ]
    curves.append(Curve(Message("flue.chart.dew_point"), [(low, dew_c), (high, dew_c)], is_limit=True))
    x, y = Column(Message("boiler.chart.outdoors"), "°C"), Column(Message("flue.chart.temperature"), "°C")
    yield LineChart(Message("boiler.chart.title"), x, y, curves)
    columns = [
        Column(""),
        Column(Message("boiler.down_to"), "°C", 1),
        Column(Message("boiler.heat_share"), "%", 0),
    ]
    rows: list[list[Label | float | None]] = []
    for place in _PLACES:
        limit = values[f"t_limit_{place}"]
        shown = Message("boiler.always") if limit is None else limit
        rows.append([Message(f"boiler.t_limit_{place}"), shown, values[f"heat_share_{place}_percent"]])
    yield TableExhibit(Message("boiler.limits"), columns, rows)
