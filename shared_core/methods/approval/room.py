"""Whether the appliance may stand in its room."""

from shared_core.methods.approval.facts import OUTPUT, Facts
from shared_core.methods.approval.point import Point, choice, hazard
from shared_core.methods.rules import provisions
from shared_core.text import Message

USE = "room.use"
_GROSS_PER_NET = 1.11
"""Of natural gas."""


def judge(facts: Facts) -> None:
    point, rule, use = Point(facts, "room"), facts.provisions.rooms, facts.use
    if rule is None:
        point.unruled(_hazard(facts))
        return
    if use is None and not facts.room.escape_route:
        point.leave("use", USE)
        return
    bars = [bar for bar in facts.serving(rule.bars) if use in bar.uses or _is_escape_route(facts, bar)]
    for bar in bars:
        _judge_bar(point, bar)
    if facts.kind in rule.unknown.get(use or "", ()):
        point.unruled(_hazard(facts))
    elif not bars and use is None:
        point.leave("use", USE)
    elif not bars:
        _write(point, True, rule.bars[0].source)
    for boiler_room in facts.serving(rule.boiler_rooms):
        _judge_boiler_room(point, boiler_room)


def _is_escape_route(facts: Facts, bar: provisions.Bar) -> bool:
    return bar.unless == "no_escape_route" and bool(facts.room.escape_route)


def _hazard(facts: Facts) -> Message | None:
    """A use that some country bars for such an appliance."""
    open_flued = (
        () if facts.is_sealed else ("garage", *(() if facts.plant.burns_solid else ("bedroom", "bathroom")))
    )
    return _named(facts) if facts.room.use in ("stairwell", "loft", *open_flued) else None


def _named(facts: Facts) -> Message:
    use = choice(USE, facts.use or "")
    if facts.is_use_guessed and facts.room.name:
        return hazard("named_room", name=facts.room.name, use=use)
    return hazard("room", use=use)


def _write(point: Point, holds: bool, source: provisions.Source, name: str = "use") -> None:
    """A use that is only read from a name fails nothing."""
    facts = point.facts
    if not holds and facts.is_use_guessed:
        point.ask(name, source, USE, _named(facts), facts.use)
    else:
        point.holds(name, holds, source, subject_label=choice(USE, facts.use or ""))


def _judge_bar(point: Point, bar: provisions.Bar) -> None:
    facts = point.facts
    if bar.unless == "no_escape_route":
        is_route = facts.said.room.escape_route
        if is_route is None:
            point.ask("escape_route", bar.source, "room.escape_route", _named(facts), True)
        else:
            point.holds("escape_route", not is_route, bar.source)
    elif bar.unless and facts.is_sealed:
        _write(point, True, bar.source)
        if bar.unless == "sealed_and_cool":
            _judge_surface(point, bar)
    elif bar.unless and facts.is_ducted and facts.said.appliance.room_sealed is None:
        point.ask("use", bar.source, "appliance.room_sealed", _named(facts), False)
    elif bar.unless == "sealed_or_small":
        _judge_small(point, bar)
    else:
        _write(point, False, bar.source)


def _judge_surface(point: Point, bar: provisions.Bar) -> None:
    """No casing of a gas or oil boiler is hotter than its flue gas."""
    facts = point.facts
    nominal, surface = facts.appliance.nominal, facts.said.appliance.surface_c
    gas = nominal.flue_gas_c if nominal and not facts.plant.burns_solid else None
    if surface is None and gas is not None and gas <= bar.figure:
        surface = gas
    if surface is None:
        point.ask("surface", bar.source, "appliance.surface_c", _named(facts), bar.figure + 100)
    else:
        point.at_most("surface", surface, bar.figure, "°C", bar.source)


def _judge_small(point: Point, bar: provisions.Bar) -> None:
    facts, plant = point.facts, point.facts.plant
    least = plant.greatest_input_kw if plant.efficiency_percent else plant.output_kw
    has_sensor = facts.said.appliance.atmosphere_sensor
    if has_sensor is False or _GROSS_PER_NET * (least or 0) > bar.figure:
        _write(point, False, bar.source)
    elif plant.greatest_input_kw is None:
        point.ask("input", bar.source, OUTPUT, _named(facts), bar.figure)
    elif _GROSS_PER_NET * plant.greatest_input_kw > bar.figure:
        point.ask("input", bar.source, "appliance.nominal.efficiency_percent", _named(facts), 70)
    elif has_sensor is None:
        point.ask("sensor", bar.source, "appliance.atmosphere_sensor", _named(facts), False)
    else:
        point.at_most("input", _GROSS_PER_NET * plant.greatest_input_kw, bar.figure, "kW", bar.source)
        point.holds("sensor", True, bar.source)


def _judge_boiler_room(point: Point, rule: provisions.BoilerRoom) -> None:
    """A tiled stove heats the room that it stands in, however fast its fire burns."""
    facts, room = point.facts, point.facts.said.room
    if facts.appliance.is_tiled:
        return
    if facts.total_kw is None:
        point.skip("boiler_room", "taken_as_small", OUTPUT, limit=rule.above_kw)
    if (facts.total_kw or 0) <= rule.above_kw:
        return
    _write(point, facts.use == "plant_room", rule.source, "boiler_room")
    if facts.use != "plant_room":
        return
    if room.built_as_boiler_room is None:
        point.leave(Message("approval.why.boiler_room", limit=rule.above_kw), "room.built_as_boiler_room")
    else:
        point.holds("built", room.built_as_boiler_room, rule.source)
    if rule.least_m3 and room.volume_m3:
        point.at_least("volume", room.volume_m3, rule.least_m3, "m³", rule.source)
