"""What the model showed when an answer was given: its room, and the hazards that it cleared."""

from math import isclose
from typing import Any

from shared_core.case.paths import Data, is_within, key_at, value_at
from shared_core.text import Message

_ROOM, _SHOWN = "in_room", "shown"
KEYS = (_ROOM, _SHOWN)
"""They are stored beside the values that the answer replaced."""
_OF_THE_ROOM = (
    "room", "hearth", "confirmed.room", "confirmed.room_air", "confirmed.extractors", "confirmed.hearth",
    "confirmed.co_alarm",
)  # fmt: skip
_VOLUME = "room.volume_m3"
_CLEARED_BY = {
    "room.fans": ("room.extractor", "room.extract_l_s", "room.spillage_test_passed", "confirmed.extractors"),
    "room.floor": ("room.floor_combustible", "hearth.front_mm", "hearth.side_mm", "confirmed.hearth"),
    "room.use": ("confirmed.room",),
    _VOLUME: ("room.air_opening_cm2", "room.linked_volume_m3", "confirmed.room_air"),
    "flue.crossed_rooms": (
        "flue.bridges_storeys", "flue.crosses_dwellings", "flue.fire_resistance_min", "flue.sleeved",
        "flue.floor_resistance_min", "confirmed.fire_separation",
    ),
}  # fmt: skip
_CAUTIOUS = {
    "room.extractor": "unguarded", "room.floor_combustible": True, "room.airtight": True,
    "room.escape_route": True, "flue.bridges_storeys": True, "flue.crosses_dwellings": True,
    "flue.fire_resistance_min": 0, "hearth.front_mm": 0, "hearth.side_mm": 0, "room.air_opening_cm2": 0,
    "room.linked_volume_m3": 0,
}  # fmt: skip
_SAME_SIZE = 0.05
"""A room's space and its walls give volumes that differ by so much."""


def circumstances(model: Data, path: str) -> Data:
    found: Data = {}
    if any(is_within(path, parent) for parent in _OF_THE_ROOM):
        found[_ROOM] = _stated(model.get("room"), "element", "name", "volume_m3")
    if hazard := _hazard_of(path):
        found[_SHOWN] = value_at(model, hazard)
    return {name: value for name, value in found.items() if value}


def what_changed(model: Data, path: str, value: Any, earlier: Data) -> Message | None:
    """Why the answer may hold no longer. One that was stored without its room is taken to be of this one."""
    now = circumstances(model, path)
    if isinstance(room := earlier.get(_ROOM), dict) and not _is_same_room(room, now.get(_ROOM, {})):
        return Message("model.changed.room")
    shown, was = now.get(_SHOWN), earlier.get(_SHOWN)
    if shown is None or value == cautious_answer(path):
        return None
    if isinstance(shown, int | float):
        has_shrunk = isinstance(was, int | float) and shown < (1 - _SAME_SIZE) * was
        return Message("model.changed.volume", was=was, now=shown) if has_shrunk else None
    added = tuple(name for name in _listed(shown) if name not in _listed(was))
    return Message("model.changed.shown", names=added) if added else None


def cautious_answer(path: str) -> Any:
    """The one that clears nothing, if the key has such a one."""
    key = key_at(path)
    return _CAUTIOUS.get(path, False if key and key.kind == "flag" else None)


def _hazard_of(path: str) -> str | None:
    return next((hazard for hazard, paths in _CLEARED_BY.items() if path in paths), None)


def _stated(table: Any, *names: str) -> Data:
    return {name: value for name in names if (value := value_at(table, name)) is not None}


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _is_same_room(one: Data, other: Data) -> bool:
    """An export may renew every GlobalId, or leave the spaces out."""
    if one == other or one.get("element", 0) == other.get("element"):
        return True
    size, other_size = one.get("volume_m3"), other.get("volume_m3")
    if not (isinstance(size, int | float) and isinstance(other_size, int | float)):
        return False
    names = {room["name"] for room in (one, other) if isinstance(room.get("name"), str)}
    return len(names) < 2 and isclose(size, other_size, rel_tol=_SAME_SIZE)
