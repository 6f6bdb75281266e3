"""Readings of the combustion air: flue gas in a balanced flue's air duct, and suction in the room."""

from shared_core.case.tables.air_supply import AirSupply
from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.measured import Measured
from shared_core.results.sheet import Sheet

_SOURCE = "trade practice"
_GAP_O2_PERCENT = 20.6
_GAP_O2_SHIELDED_PERCENT = 19.0
_UNDERPRESSURE_PA = 4
_UNDERPRESSURE_ROOM_SEALED_PA = 8


def check(measured: Measured, appliance: Appliance, air: AirSupply | None, sheet: Sheet) -> None:
    if (o2 := measured.annular_gap_o2_percent) is not None:
        least = _GAP_O2_SHIELDED_PERCENT if air and air.wind_shielded_terminal else _GAP_O2_PERCENT
        if not sheet.at_least("rules.annular_gap", o2, least, "%", _SOURCE, load="measured"):
            sheet.warn("rules.remedy.annular_gap", "measured.annular_gap_o2_percent")
    if (underpressure := measured.room_underpressure_pa) is not None:
        sealed = appliance.room_sealed
        if sealed is None:
            sealed = bool(air and air.kind == "balanced")
        limit = _UNDERPRESSURE_ROOM_SEALED_PA if sealed else _UNDERPRESSURE_PA
        # Gauges differ in its sign, and an extract fan never raises the room's pressure.
        if not sheet.at_most(
            "rules.underpressure", abs(underpressure), limit, "Pa", _SOURCE, load="measured"
        ):
            sheet.warn("rules.remedy.underpressure", "measured.room_underpressure_pa")
