"""Changes that cure an item. Each is proved by checking the changed case in full."""

from collections.abc import Iterator
from math import ceil, floor
from typing import Any

from shared_core.case.paths import value_at
from shared_core.methods.approval import air, reshaping
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.hearth import limits_for
from shared_core.methods.approval.inlets import inlets_for, needs_of
from shared_core.physics import relining, reshape
from shared_core.results.protocol import Change, Ladder, Options
from shared_core.results.result import Check, item_name
from shared_core.text import Message

_OUTLET = "flue.outlet"
_TO_THE_LIMIT = {
    "room_air.flow": "room.air_flow_m3_h",
    "room_air.high_vent": "room.high_vent_cm2",
    "extractors.flow": "room.extract_l_s",
    "room.volume": "room.volume_m3",
    "room.surface": "appliance.surface_c",
    "hearth.thickness": "hearth.thickness_mm",
    "hearth.around": "hearth.open_fire_clear_mm",
    "fire_separation.rating": "flue.fire_resistance_min",
    "cleaning.below_inlet": "cleaning.lower_below_inlet_mm",
    "cleaning.upper": "cleaning.upper_to_outlet_m",
    "cleaning.sill_low": "cleaning.sill_m",
    "cleaning.sill_high": "cleaning.sill_m",
    "cleaning.combustibles": "cleaning.combustible_distance_mm",
    "support.free_height": "flue.free_height_m",
    "outlet.ground": f"{_OUTLET}.above_ground_m",
    "outlet.heating": "appliance.heating_output_kw",
    "co_alarm.near": "room.co_alarm_distance_m",
    "co_alarm.far": "room.co_alarm_distance_m",
}
"""By check, the input that is brought to the check's limit."""
_ELSEWHERE = {"room.use": "living", "room.escape_route": False}
_NO_FAN = {"room.extractor": "none", "room.extract_l_s": None, "room.spillage_test_passed": None}
_SET: dict[str, dict[str, Any]] = {
    "extractors.spillage": _NO_FAN,
    "room.use": _ELSEWHERE,
    "room.escape_route": _ELSEWHERE,
    "room.boiler_room": {"room.use": "plant_room", "room.built_as_boiler_room": True},
    "room.built": {"room.built_as_boiler_room": True},
    "route.reach": {"flue.connector_reaches": "own_room"},
    "route.laid_with_fall": {"flue.connector_has_fall": True},
    "route.swept_between": {"cleaning.at_bends": True},
    "fire_separation.sleeve": {"flue.sleeved": True},
    "cleaning.lower": {"cleaning.lower": True},
    "cleaning.at_bends": {"cleaning.at_bends": True},
    "outlet.guard": {f"{_OUTLET}.guarded": True},
    "co_alarm.fitted": {"room.co_alarm": True},
}
_OWN_FLUE: dict[str, Any] = {"flue.shared_with": [], "flue.shared_inlets_m": None}


def ladders(facts: Facts, failed: Check) -> Iterator[Ladder]:
    name, limit = failed.id.removeprefix("approval."), failed.limit or 0
    item, _, check = name.partition(".")
    if check == "confirmed":
        yield [_change("confirmed", {f"confirmed.{item}": True}, item=item_name(item))]
    elif item == "flow":
        yield [_change("own_flue", _OWN_FLUE)]
    elif name in _SET:
        yield [_change(name, _SET[name])]
    elif name in _TO_THE_LIMIT:
        limit = (ceil if failed.relation == "at_least" else floor)(round(100 * limit, 6)) / 100
        yield [_change(name, {_TO_THE_LIMIT[name]: limit}, limit=limit)]
    elif item == "hearth":
        yield [_plate(facts)]
    elif item == "extractors":
        yield [_change("extractors.guarded", {"room.extractor": "guarded"})]
        yield [_change("extractors.none", _NO_FAN)]
    elif item == "route":
        yield from _of_the_route(facts, check, limit)
    if item == "room_air" and check != "confirmed":
        yield from _more_air(facts)
    if item == "outlet" and check != "confirmed":
        yield from _of_the_terminal(facts, failed)


def _change(name: str, values: dict[str, Any], /, **args: object) -> Change:
    return Change(Message(f"approval.cure.{name}", None, **args), values)


def _more_air(facts: Facts) -> Iterator[Ladder]:
    needs = [need.area_cm2 for inlet in inlets_for(facts) for need in needs_of(inlet, facts)]
    data, room = facts.case.as_data(), facts.room
    if area := ceil(round(max(needs, default=0), 6)):
        paths = [path for path in (air.OPENING, air.BOILERS_OPENING) if value_at(data, path) is not None]
        yield [_change("opening", dict.fromkeys(paths or [air.OPENING], area), area=area)]
    if room.behind_doors and room.behind_doors_m3 and facts.provisions.air.by_room:
        linked = (room.linked_volume_m3 or 0) + room.behind_doors_m3
        yield [_change("linked", {"room.linked_volume_m3": linked}, names=tuple(room.behind_doors))]


def _plate(facts: Facts) -> Change:
    """One plate for both ways."""
    hearth, limits = facts.said.hearth, limits_for(facts)
    reach = {way: max(limit, getattr(hearth, f"{way}_mm") or 0) for way, (limit, _) in limits.items()}
    figures = {"front": 0.0, "side": 0.0} | reach
    return _change("plate", {f"hearth.{way}_mm": mm for way, mm in reach.items()}, **figures)


def _of_the_route(facts: Facts, check: str, limit: float) -> Iterator[Ladder]:
    flue = facts.flue
    if check == "bore":
        yield reshape.nowhere_narrower(flue, limit)
    elif check in ("sides", "constant"):
        yield Options([*reshape.narrower(flue), *reshape.wider(flue)])
        yield from relining.relined(facts.case)
    elif check == "fall":
        yield [_change("fall", reshaping.with_fall(flue, limit), limit=limit)]
    else:
        rising, straight = reshaping.rising_connector(flue), reshaping.straight_chimney(flue)
        ways = {"rising": rising, "short": reshaping.short_connector(flue), "straight": straight}
        yield Options(_change(name, values) for name, values in ways.items() if values)


def _of_the_terminal(facts: Facts, failed: Check) -> Iterator[Ladder]:
    """Sideways, from all of the list that are too near."""
    rule, listed = facts.provisions.terminal, (failed.subject or "").rpartition(".")[0]
    if not (rule and listed and (entries := value_at(facts.case.as_data(), listed))):
        return
    limit, changes = (failed.limit or 0) / 1000, []
    for far in sorted({limit, *(distance for distance in rule.distances.values() if distance > limit)}):
        near = [f"{listed}.{n}" for n, entry in enumerate(entries) if entry.get("distance_m", 0) < far]
        for moved in ([failed.subject], near)[: 2 if near[1:] else 1] if failed.subject in near else ():
            values = {f"{path}.distance_m": far for path in moved}
            text = "terminal_from_all" if moved[1:] else "terminal"
            changes.append(_change(text, values, name=failed.subject_label, limit=1000 * far))
    yield Options(changes)
