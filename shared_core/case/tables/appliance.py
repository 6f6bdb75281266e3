"""The appliance: a stove, boiler or fireplace."""

from typing import Literal, Self

from pydantic import model_validator

from shared_core.case.tables.load import FuelName, Load, OtherFuel
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import Table, hidden, key, rare
from shared_core.case.tables.traits import NOT_TILED, ONLY_IF_TILED, OPEN_FIRE, TILED

ApplianceKind = Literal["generic", "fireplace_insert", "open_fireplace", "tiled_stove", "tiled_cooker"]


class Firebox(Table):
    width_mm: float | None = key(50, 5000, unread="list")
    depth_mm: float | None = key(50, 5000, unread="list")
    height_mm: float | None = key(50, 5000, unread="list")
    glass_cm2: float | None = key(0, 50_000, unread="list")


class Body(Table):
    """What a tiled stove or cooker may fill. Its door is in the side that is `width_mm` wide."""

    width_mm: float | None = key(100, 20_000, unread="list")
    depth_mm: float | None = key(100, 20_000, unread="list")
    height_mm: float | None = key(100, 20_000, unread="list")
    shell_mm: float | None = rare(20, 500, unread="list")
    partition_mm: float | None = rare(20, 500, unread="list")


class FireOpening(Table):
    """The opening of an open fireplace."""

    width_mm: float | None = key(100, 5000, unread="list")
    height_mm: float | None = key(100, 5000, unread="list")
    throat_cm2: float | None = rare(10, 100_000, unread="list")


class Run(Section):
    """A run of a tiled stove or cooker, with the turn at its start."""

    ALTERNATIVES = (*Section.ALTERNATIVES, (("turn_deg",), ("zeta",)))

    turn_deg: float | None = key(0, 180, unread="list")
    heading: Literal["right", "back", "left", "front"] | None = rare(unread="list")
    """As seen from before the door."""
    rounded: bool | None = rare(unread="list")
    net_turn_deg: float | None = rare(0, 180, unread="list")

    @model_validator(mode="after")
    def _turn_or_zeta(self) -> Self:
        self.refuse_both("turn_deg", "zeta")
        return self


class TypeTest(Table):
    """Emissions on the test bench."""

    HAS_RANGES = True

    co_mg_mj: float | None = key(0, 100_000, unread="list", worse="high")
    organic_carbon_mg_mj: float | None = key(0, 100_000, unread="list", worse="high")
    nox_mg_mj: float | None = key(0, 100_000, unread="list", worse="high")


class Appliance(Table):
    HAS_RANGES = True

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    typical: Literal["wood_stove", "pellet_stove", "pellet_boiler", "log_boiler", "other"] | None = key(
        role="note"
    )
    product: str | None = rare(role="note")
    kind: ApplianceKind | None = key(unread="list")
    fuel: FuelName | None = key(unread="list")
    outlet_diameter_mm: float | None = key(
        20, 5000, applies=NOT_TILED, unread="list", worse="high", inch_mm=25
    )
    spigot: Literal["top", "rear"] | None = rare(role="note")
    """Where a design lets the connector begin."""
    keeps_data_sheet: bool | None = hidden(role="note")
    """Whether what was said of an earlier appliance holds for the class that a design is given."""
    modulating: bool | None = key(applies=NOT_TILED, unread="list")
    condensing: bool | None = rare(unread="list")
    room_sealed: bool | None = rare(unread="list")
    burner: Literal["forced_draught", "atmospheric"] | None = rare(unread="list")
    draught_diverter: Literal["none", "type_b1", "other"] | None = rare(unread="list")
    air_max_c: float | None = rare(0, 300, unread="list")
    built_in: bool | None = rare(unread="list")
    clearance_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    clearance_rear_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    clearance_side_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    clearance_front_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    clearance_above_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    clearance_masonry_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    hearth_front_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    hearth_side_mm: float | None = rare(0, 10_000, unread="list", worse="high")
    cool_hearth: bool | None = rare(unread="list")
    surface_c: float | None = rare(20, 1200, unread="list", worse="high")
    usable_open: bool | None = rare(unread="list")
    smoke_exempt: bool | None = rare(unread="list")
    atmosphere_sensor: bool | None = rare(unread="list")
    heating_output_kw: float | None = rare(0, 100_000, unread="list", worse="high")
    central_boiler: bool | None = rare(unread="list")
    heats_water_only: bool | None = rare(unread="list")
    installed_year: int | None = rare(1900, 2200, unread="list")
    outlet_level_m: float | None = rare(-10_000, 10_000, scope="route", role="note", stays_folded=True)
    nominal: Load | None = key()
    part_load: Load | None = key(applies=NOT_TILED)
    other_fuels: list[OtherFuel] | None = rare(unread="list", asks_in="appliance")
    opening: FireOpening | None = rare(applies=OPEN_FIRE)
    max_fuel_kg: float | None = key(0.2, 100, applies=TILED, unread="list")
    heating_period_h: float | None = key(1, 48, applies=TILED, unread="list")
    air_gap: bool | None = key(applies=TILED, unread="list")
    body: Body | None = key(applies=ONLY_IF_TILED)
    outlet_height_m: float | None = key(0, 20, scope="route", applies=ONLY_IF_TILED, unread="list")
    """Above the floor on which it stands."""
    firebox: Firebox | None = key(applies=TILED)
    air_inlet_cm2: float | None = rare(1, 10_000, applies=TILED, unread="list")
    air_inlet_zeta: float | None = rare(0, 100, applies=TILED, unread="list")
    runs: list[Run] | None = key(applies=TILED, unread="list")
    type_test: TypeTest | None = rare(applies=TILED)
    type_test_part_load: TypeTest | None = rare(applies=TILED)

    @property
    def is_tiled(self) -> bool:
        return self.kind in ("tiled_stove", "tiled_cooker")

    @property
    def is_built_in(self) -> bool:
        return self.kind == "fireplace_insert" if self.built_in is None else self.built_in
