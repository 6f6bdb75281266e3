"""The appliance's room, and the floor plate before it."""

from typing import Literal

from shared_core.case.tables.table import Table, hidden, key, rare

RoomUse = Literal[
    "living", "kitchen", "bedroom", "bathroom", "stairwell", "corridor", "garage", "plant_room", "loft"
]


class Room(Table):
    name: str | None = rare(scope="route", role="note")
    element: str | None = hidden(scope="route", role="note")
    use: RoomUse | None = key(scope="route", unread="list")
    volume_m3: float | None = key(0.1, 1_000_000, scope="route", unread="list")
    window: bool | None = key(scope="route", unread="list")
    """A door to the outside counts as one."""
    linked_volume_m3: float | None = key(0, 1_000_000, scope="route", unread="list")
    air_opening_cm2: float | None = key(0, 100_000, unread="list")
    airtight: bool | None = key(unread="list")
    extractor: Literal["none", "unguarded", "guarded"] | None = key(unread="list")
    floor_combustible: bool | None = key(scope="route", unread="list")
    co_alarm: bool | None = key(unread="list")
    co_alarm_distance_m: float | None = rare(0, 100, scope="route", unread="list")
    escape_route: bool | None = rare(scope="route", unread="list")
    built_as_boiler_room: bool | None = rare(scope="route", unread="list")
    other_output_kw: float | None = rare(0, 100_000, unread="list")
    high_vent_cm2: float | None = rare(0, 100_000, unread="list")
    air_flow_m3_h: float | None = rare(0, 1_000_000, unread="list")
    whole_house_ventilation: bool | None = rare(unread="list")
    extract_l_s: float | None = rare(0, 10_000, unread="list")
    spillage_test_passed: bool | None = rare(unread="list")
    fans: list[str] | None = hidden(scope="route", unread="list")
    """The names of the hoods and fans that a model shows in it."""
    floor: str | None = hidden(scope="route", role="note")
    """What a model shows its floor to be covered with."""
    behind_doors: list[str] | None = hidden(scope="route", role="note")
    """The rooms with a window that a model shows behind its doors, which a grille would link to it."""
    behind_doors_m3: float | None = hidden(0, 1_000_000, scope="route", role="note")


class Hearth(Table):
    """Its reach is measured as the country's rule measures it."""

    element: str | None = hidden(role="note")
    front_mm: float | None = key(0, 20_000, unread="list")
    side_mm: float | None = key(0, 20_000, unread="list")
    thickness_mm: float | None = rare(0, 2000, unread="list")
    open_fire_clear_mm: float | None = rare(0, 100_000, unread="list")
    shielded: bool | None = rare(unread="list")
