"""Readings taken on site."""

from shared_core.case.tables.table import Table, key, rare


class Measured(Table):
    ALTERNATIVES = (
        (("co2_percent",), ("o2_percent",)),
        (("co_ppm",), ("co_undiluted_ppm",)),
    )

    flue_gas_c: float | None = key(20, 1000)
    air_c: float | None = key(-50, 150)
    co2_percent: float | None = key(0.3, 21)
    o2_percent: float | None = key(0, 20.6)
    output_kw: float | None = key(0.1, 5000)
    co_ppm: float | None = key(0, 100_000)
    draught_pa: float | None = key(-5000, 1000)
    outdoor_c: float | None = key(-60, 50)
    co_undiluted_ppm: float | None = rare(0, 1_000_000)
    annular_gap_o2_percent: float | None = key(0, 21.5)
    room_underpressure_pa: float | None = key(-500, 500)
