"""Where the combustion air comes from."""

from typing import Literal

from shared_core.case.tables.section import Section
from shared_core.case.tables.table import Table, key, rare
from shared_core.case.tables.traits import AIR_DUCT, BALANCED, FIXED_AIR


class AirSupply(Table):
    kind: Literal["room", "fixed", "duct", "balanced"] | None = key(unread="list")
    pressure_pa: float | None = key(0, 500, applies=FIXED_AIR, unread="list")
    arrangement: Literal["concentric", "side_by_side"] | None = key(applies=BALANCED, unread="list")
    radiation: Literal["factor", "explicit"] | None = rare(unread="list")
    partition_resistance_m2k_w: float | None = rare(0, 50, unread="list")
    safety_factor: float | None = rare(1, 3, unread="list")
    damper: bool | None = key(unread="list")
    wind_shielded_terminal: bool | None = rare(unread="list")
    intake_c: float | None = rare(-60, 50, unread="list")
    coldest_air_c: float | None = rare(-60, 30, unread="list")
    room_c: float | None = rare(0, 50, unread="list")
    room_humidity_percent: float | None = rare(2, 100, unread="list")
    sections: list[Section] | None = key(applies=AIR_DUCT, unread="list")

    @property
    def has_duct(self) -> bool:
        """Whether the air comes through a duct of its own, also where its loss is stated as a figure."""
        return self.kind == "duct" or (self.kind != "balanced" and bool(self.sections))
