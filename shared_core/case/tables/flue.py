"""The flue: its sections, its outlet and its secondary air."""

from typing import Literal, Self

from pydantic import model_validator

from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.case.tables.nearby import NearbyPart
from shared_core.case.tables.outlet import Outlet
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import Table, hidden, key, rare

SHARED_WITH = "flue.shared_with"


class SecondaryAir(Table):
    ALTERNATIVES = ((("group",), ("a1_pa_s_kg", "a2_pa_s2_kg2")),)

    kind: Literal["regulator", "diverter"] | None = key()
    group: int | None = key(1, 6)
    position: Literal["connector", "chimney"] | None = key()
    distance_m: float | None = rare(0, limits.FLUE_LENGTH_M)
    setting_pa: float | None = rare(0, 200)
    a1_pa_s_kg: float | None = rare(1, 10_000)
    a2_pa_s2_kg2: float | None = rare(0, 10_000_000)
    room_c: float | None = rare(-30, 50)

    @model_validator(mode="after")
    def _group_or_coefficients(self) -> Self:
        self.refuse_both("group", "a1_pa_s_kg")
        self.refuse_both("group", "a2_pa_s2_kg2")
        return self


class Flue(Table):
    # Whoever states a distance has answered for the parts that the model leaves in doubt.
    ALTERNATIVES = (
        (("combustible_distance_mm",), ("unknown_parts",)),
        (("connector_combustible_distance_mm",), ("connector_unknown_parts",)),
    )

    operation: Literal["dry", "wet"] | None = key(about="installation", unread="list")
    pressure: Literal["negative", "positive"] | None = key(about="installation", unread="list")
    designation: str | None = key(unread="list")
    combustible_distance_mm: float | None = rare(0, 100_000, scope="route", unread="list")
    connector_designation: str | None = rare(about="installation", unread="list")
    connector_combustible_distance_mm: float | None = rare(
        0, 100_000, scope="route", about="installation", unread="list"
    )
    weakest_label: str | None = hidden(unread="list")
    """Of the sections' labels. They hold while no other designation than this is given for the whole."""
    connector_weakest_label: str | None = hidden(about="installation", unread="list")
    unknown_parts: list[NearbyPart] | None = hidden(unread="list")
    connector_unknown_parts: list[NearbyPart] | None = hidden(unread="list")
    planned_openings: list[NearbyPart] | None = hidden(unread="list")
    non_combustible_parts: list[str] | None = rare(about="installation", unread="list")
    rated_pressure_pa: float | None = rare(0, 5000, unread="list")
    connector_rated_pressure_pa: float | None = rare(0, 5000, about="installation", unread="list")
    safety_factor: float | None = rare(1, 3, unread="list")
    dew_point: Literal["acid", "water"] | None = rare(unread="list")
    so3_conversion_percent: float | None = rare(0.1, 20, unread="list")
    condensation_heat: bool | None = rare(unread="list")
    condensing_gas_constant: bool | None = rare(unread="list")
    segment_length_m: float | None = rare(0.05, 0.5, unread="list")
    replacement_exemption: bool | None = rare(unread="list")
    shared_with: list[str] | None = rare(scope="route", about="installation")
    """The names of the other appliances whose flue gas enters the same bore."""
    shared_inlets_m: list[float] | None = rare(scope="route", about="installation", unread="list")
    """How far their inlets lie above this one's; negative for those below."""
    bridges_storeys: bool | None = rare(scope="route", unread="list")
    crosses_dwellings: bool | None = rare(scope="route", unread="list")
    crossed_rooms: list[str] | None = hidden(scope="route", role="note")
    fire_resistance_min: int | None = rare(0, 240, unread="list")
    floor_resistance_min: int | None = rare(0, 240, unread="list")
    sleeved: bool | None = rare(unread="list")
    connector_reaches: Literal["own_room", "other_room", "other_storey"] | None = rare(
        scope="route", about="installation", unread="list"
    )
    connector_has_fall: bool | None = rare(about="installation", unread="list")
    free_height_m: float | None = rare(0, limits.FLUE_LENGTH_M, scope="route", unread="list")
    free_height_max_m: float | None = rare(0, limits.FLUE_LENGTH_M, unread="list")
    proposed: bool | None = rare(scope="route", role="note")
    proposed_values: list[str] | None = hidden(scope="route", role="note")
    connector: list[Section] | None = key(scope="route", about="installation", unread="list")
    chimney: list[Section] | None = key(scope="route", unread="list")
    outlet: Outlet | None = key()
    secondary_air: SecondaryAir | None = rare()
    connector_defaults: Section | None = rare(about="installation")
    section_defaults: Section | None = rare()

    @model_validator(mode="after")
    def _not_too_long(self) -> Self:
        length = sum(section.length_m or 0 for section in (*(self.connector or ()), *(self.chimney or ())))
        if length > limits.FLUE_LENGTH_M:
            raise refuse("input.too_long", "chimney", length=length, limit=limits.FLUE_LENGTH_M)
        return self

    @property
    def chimney_rise_m(self) -> float:
        """The effective height, as far as it is given."""
        return sum(section.rise_m or 0 for section in self.chimney or ())
