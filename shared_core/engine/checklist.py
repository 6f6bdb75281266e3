"""The checklist: each item of an approval with what the methods found, also where none of them looked."""

import re
from collections.abc import Iterator
from functools import cache

from shared_core.case.question import SAME_AS, SET_ASIDE, Question
from shared_core.case.tables.approval import ITEMS, ItemId
from shared_core.case.tables.root import Case
from shared_core.results.result import Check, Item, ItemStatus, NotChecked, item_name
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_OF_CHECKS: dict[ItemId, tuple[str, ...]] = {
    "clearances": ("wall.", "designation.distance", "designation.connector_distance"),
    "condensation": ("flue.wall_", "tiled.dew_point", "boiler.wet_chimney", "designation.wet_liner"),
    "designation": ("designation.",),
    "room_air": ("air_supply.", "boiler.air_opening", "boiler.interconnected_", "boiler.concentric_"),
    "route": ("flue.least_diameter", "flue.shaft.", "boiler.ventilated_shaft", "boiler.tight_connector"),
    "outlet": ("rules.outlet", "flue.through_roof"),
}
"""How their ids begin, in order. `approval.<item>.…` names its own, and the rest is `flow`."""
_OF_INPUTS: dict[ItemId, str] = {
    "extractors": r"^room\.(extract|fans|spillage_|whole_house_)",
    "hearth": r"^(hearth\b|room\.floor|appliance\.(hearth_|cool_hearth))",
    "co_alarm": r"^room\.co_alarm",
    "room": r"^room\.(use|escape_route|built_as_boiler_room)$",
    "room_air": r"^(room\b|site\.air_proof)",
    "cleaning": r"^cleaning\b",
    "fire_separation": r"_resistance_min$|^flue\.(bridges_|cross|sleeved)|^site\.building_class",
    "route": r"^flue\.(connector_reaches|connector_has_fall|shared_inlets_m)",
    "support": r"^flue\.free_height",
    "designation": r"designation",
    "clearances": r"walls|wall_defaults|near_parts|combustible|clearance",
}
"""Patterns for their paths, in order. `confirmed.<item>` names its own, and the rest is `flow`."""
_NEED_A_FLUE: tuple[ItemId, ...] = (
    "flow", "condensation", "designation", "route", "fire_separation", "cleaning", "support", "outlet",
)  # fmt: skip
_CHIMNEY = "flue.chimney"
_WAITS, _UNTOLD = "checklist.waits", "checklist.nothing_known"


@cache
def item_of(check_id: str) -> ItemId:
    """
    >>> [item_of(id) for id in ("designation.distance", "approval.hearth.front", "tiled.run_length")]
    ['clearances', 'hearth', 'flow']
    """
    own = (item for item in ITEMS if check_id.startswith(f"approval.{item}."))
    others = (item for item, starts in _OF_CHECKS.items() if check_id.startswith(starts))
    return next(own, None) or next(others, "flow")


def list_the_rest(case: Case, sheet: Sheet) -> None:
    """Leave open each item that no method has judged, left open or waived."""
    left = {entry.item for entry in sheet.not_checked}
    heeded = {*(item_of(check.id) for check in sheet.checks), *sheet.waived}
    for item in (item for item in ITEMS if item not in left):
        if item in _NEED_A_FLUE and case.flue is None:
            sheet.leave(item, item_name(item).key, "checklist.no_flue", _CHIMNEY)
        elif item not in heeded:
            sheet.leave(item, item_name(item).key, _WAITS if sheet.missing else _UNTOLD)


def checklist(sheet: Sheet) -> list[Item]:
    asked = set(_asked_about(sheet))
    return [_item(id, sheet, id in asked) for id in ITEMS]


def _item(id: ItemId, sheet: Sheet, is_asked_about: bool) -> Item:
    checks = [check for check in sheet.checks if item_of(check.id) == id]
    left = [entry for entry in sheet.not_checked if entry.item == id]
    statuses = {check.status for check in checks}
    status: ItemStatus
    if "fail" in statuses:
        status = "fail"
    elif "incomplete" in statuses or is_asked_about:
        status = "incomplete"
    else:
        status = "not_checked" if left else "pass" if checks else "not_applicable"
    inputs = [path for entry in left for path in (entry.reason.path, *entry.further) if path]
    return Item(id, status, checks, _remarks(id, status, checks, left, sheet), list(dict.fromkeys(inputs)))


def _remarks(
    id: ItemId, status: ItemStatus, checks: list[Check], left: list[NotChecked], sheet: Sheet
) -> list[Message]:
    if status == "not_applicable":
        return [sheet.waived[id]]
    reasons = [_with_its_name(entry) for entry in left if entry.reason.key not in (_WAITS, _UNTOLD)]
    if status == "not_checked":
        return reasons or [left[0].reason]
    clauses = {check.clause for check in checks if check.id.startswith("approval.") and status == "pass"}
    whose = {"Confirmed": "checklist.by_confirmation", "Data sheet": "checklist.by_the_maker"}
    return [*reasons, *(Message(key) for clause, key in whose.items() if clause in clauses)]


def _with_its_name(entry: NotChecked) -> Message:
    """Of the part that is left, unless that is the whole item."""
    if entry.item and entry.id in (item_name(entry.item).key, "rules.outlet"):
        return entry.reason
    return Message("result.figure", name=Message(entry.id), value=entry.reason)


def _asked_about(sheet: Sheet) -> Iterator[ItemId]:
    """The items of the gaps and doubts that bar a pass. The approval's own come with an incomplete check."""
    is_ruled = any(item_of(check.id) == "outlet" and check.status == "incomplete" for check in sheet.checks)
    doubts = (question for question in sheet.questions if question.text.key != "approval.ask")
    for path in (*sheet.missing, *(path for question in doubts for path in _inputs_of(question))):
        yield "outlet" if is_ruled and path.startswith("flue.outlet") else _item_of_input(path)


def _item_of_input(path: str) -> ItemId:
    own = (item for item in ITEMS if path == f"confirmed.{item}")
    others = (item for item, pattern in _OF_INPUTS.items() if re.search(pattern, path))
    return next(own, None) or next(others, "flow")


def _inputs_of(question: Question) -> list[str]:
    """A question about what is to be left out is about each of those inputs."""
    if question.path == SAME_AS:
        return []
    what = question.text.args.get("what") if question.path == SET_ASIDE else None
    entries = what if isinstance(what, tuple) else ()
    return [entry.path or "" for entry in entries if isinstance(entry, Message)] or [question.path]
