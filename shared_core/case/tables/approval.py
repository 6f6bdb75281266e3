"""The items of an approval, the cleaning openings, and what the user confirms where we hold no rule."""

from typing import Literal, get_args

from shared_core.base import limits
from shared_core.case.tables.table import Table, key, rare

ItemId = Literal[
    "flow", "condensation", "designation", "clearances", "room_air", "extractors", "room", "hearth", "route",
    "fire_separation", "cleaning", "support", "outlet", "co_alarm",
]  # fmt: skip
ITEMS: tuple[ItemId, ...] = get_args(ItemId)


class Cleaning(Table):
    lower: bool | None = key(unread="list")
    lower_below_inlet_mm: float | None = key(-100_000, 100_000, unread="list")
    swept_from_above: bool | None = key(unread="list")
    upper_to_outlet_m: float | None = key(0, limits.FLUE_LENGTH_M, unread="list")
    at_bends: bool | None = rare(unread="list")
    sill_m: float | None = rare(0, 20, unread="list")
    combustible_distance_mm: float | None = rare(0, 100_000, unread="list")
    shielded: bool | None = rare(unread="list")


class Confirmed(Table):
    """For each item, whether it meets the maker's instructions and the local rules. It overrules no rule."""

    room_air: bool | None = key(unread="list")
    extractors: bool | None = key(unread="list")
    room: bool | None = key(unread="list")
    hearth: bool | None = key(unread="list")
    route: bool | None = key(unread="list")
    fire_separation: bool | None = key(unread="list")
    cleaning: bool | None = key(unread="list")
    support: bool | None = key(unread="list")
    outlet: bool | None = key(unread="list")
    co_alarm: bool | None = key(unread="list")
