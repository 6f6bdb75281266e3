"""Readings taken on site."""

from typing import Literal

from shared_core.case.tables.table import Table, hidden, key, rare
from shared_core.case.tables.traits import BALANCED

_AIR_FROM_O2_PERCENT = 20.6


class Measured(Table):
    HAS_RANGES = True
    ALTERNATIVES = (
        (("co2_percent",), ("o2_percent",)),
        (("co_ppm",), ("co_undiluted_ppm",)),
    )

    flue_gas_c: float | None = key(-50, 1000, role="reading", unread="list")
    air_c: float | None = key(-50, 150, role="reading", unread="list")
    co2_percent: float | None = key(0, 21, role="reading", unread="list")
    o2_percent: float | None = key(0, 21.5, role="reading", unread="list")
    output_kw: float | None = key(0.1, 5000, role="reading", unread="list", worse="high")
    co_ppm: float | None = key(0, 100_000, role="reading", unread="list", worse="high")
    draught_pa: float | None = key(-5000, 5000, role="reading")
    draught_sign: Literal["negative", "positive"] | None = key(unread="list")
    """The sign with which the gauge shows suction."""
    outdoor_c: float | None = key(-60, 50, role="reading", unread="list")
    co_undiluted_ppm: float | None = rare(0, 1_000_000, role="reading", worse="high")
    annular_gap_o2_percent: float | None = key(0, 21.5, applies=BALANCED, role="reading")
    room_underpressure_pa: float | None = key(-500, 500, role="reading")
    device: str | None = rare(role="note")
    device_serial: str | None = rare(role="note")
    device_fuel: str | None = rare(role="note")
    time: str | None = rare(role="note")
    draught_gauge: str | None = hidden(role="note")
    """The device that read the draught, where the other readings are not its own."""

    @property
    def sign_is_open(self) -> bool:
        """Whether the draught could be suction or pressure: an analyser's, or a negative one."""
        if not self.draught_pa or self.draught_sign is not None:
            return False
        return self.draught_pa < 0 or self.device is not None or self.draught_gauge is not None

    @property
    def suction_pa(self) -> float | None:
        """The draught with suction positive; None while its sign is open."""
        if self.draught_pa is None or self.sign_is_open:
            return None
        return 0.0 - self.draught_pa if self.draught_sign == "negative" else self.draught_pa

    @property
    def shows_air(self) -> bool:
        """Whether the probe drew air and no flue gas, so that its readings say nothing of the fire."""
        if self.co2_percent is not None:
            return self.co2_percent < 0.3
        return self.o2_percent is not None and self.o2_percent > _AIR_FROM_O2_PERCENT
