"""What an appliance gives off at one output."""

from typing import Literal

from shared_core.case.tables.table import Table, key, rare
from shared_core.case.tables.traits import DRAWN, FANNED

FuelName = Literal[
    "wood", "wood_moist", "wood_pellets", "natural_gas_h", "natural_gas_l", "lpg", "heating_oil_el",
    "kerosene", "heavy_oil_1", "heavy_oil_2", "heavy_oil_4", "coke", "anthracite", "lignite",
]  # fmt: skip


class Load(Table):
    output_kw: float | None = key(0.1, 5000)
    mass_flow_g_s: float | None = key(0.1, 10_000)
    flue_gas_c: float | None = key(20, 1000)
    co2_percent: float | None = key(0.3, 21)
    draught_min_pa: float | None = key(-500, 500, applies=DRAWN)
    fan_pressure_pa: float | None = key(0, 5000, applies=FANNED)
    efficiency_percent: float | None = rare(10, 115)
    draught_max_pa: float | None = rare(0, 1000, applies=DRAWN)
    fan_pressure_min_pa: float | None = rare(-1000, 5000, applies=FANNED)
    mass_flow_at_limit_g_s: float | None = rare(0.1, 10_000)
    flue_gas_at_limit_c: float | None = rare(20, 1000)
    air_mass_flow_g_s: float | None = rare(0.05, 10_000)
    water_vapour_percent: float | None = rare(0.5, 40)
    return_c: float | None = rare(5, 95)


class OtherFuel(Table):
    """A further fuel of the same appliance, with the maker's figures for it."""

    fuel: FuelName | None = key()
    nominal: Load | None = key()
    part_load: Load | None = rare()
