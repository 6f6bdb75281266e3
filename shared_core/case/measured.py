"""Readings taken on site."""

from shared_core.case.table import Table, key


class Measured(Table):
    ALTERNATIVES = ((("co2_percent",), ("o2_percent",)),)

    flue_gas_c: float | None = key(20, 1000)
    air_c: float | None = key(-50, 150)
    co2_percent: float | None = key(0.3, 21)
    o2_percent: float | None = key(0, 20.6)
    output_kw: float | None = key(0.1, 5000)
    co_ppm: float | None = key(0, 100_000)
    draught_pa: float | None = key(-5000, 1000)
    outdoor_c: float | None = key(-60, 50)
