"""A gas boiler's heating circuit and room."""

from typing import Literal, Self

from pydantic import model_validator

from shared_core.base.errors import refuse
from shared_core.case.tables.table import Table, key, rare


class SeasonHours(Table):
    """How long one outdoor temperature lasts in a heating season."""

    outdoor_c: float | None = key(-60, 40)
    duration_h: float | None = key(0, 8784)


class Hydraulics(Table):
    """The parts of a heating circuit that raise its return temperature."""

    four_way_mixer: bool | None = key()
    bypass_valve: bool | None = key()
    overflow_valve: bool | None = key()
    three_way_thermostats: bool | None = key()
    buffer_tank: bool | None = key()
    low_loss_header: bool | None = key()
    needs_minimum_flow: bool | None = key()


class Boiler(Table):
    flow_c: float | None = key(20, 110)
    return_c: float | None = key(15, 100)
    design_outdoor_c: float | None = key(-60, 10)
    radiator_exponent: float | None = key(1, 2)
    indoor_c: float | None = rare(12, 30)
    flue_gas_excess_k: float | None = rare(0, 200)
    dew_point_c: float | None = rare(20, 75)
    condensate_ratio: float | None = rare(0, 1)
    radiation_loss_percent: float | None = rare(0, 20)
    net_calorific_kwh_m3: float | None = rare(1, 50)
    gross_calorific_kwh_m3: float | None = rare(1, 50)
    room: Literal["living", "other"] | None = key()
    air_opening_cm2: float | None = key(0, 100_000)
    interconnected_rooms: bool | None = rare()
    concentric_connector: bool | None = rare()
    pressure_tight_connector: bool | None = rare()
    hydraulics: Hydraulics | None = key()
    season: list[SeasonHours] | None = rare()

    @model_validator(mode="after")
    def _return_below_flow(self) -> Self:
        if self.flow_c is not None and self.return_c is not None and self.return_c >= self.flow_c:
            raise refuse("boiler.return_above_flow", "return_c", value=self.return_c, flow=self.flow_c)
        return self
