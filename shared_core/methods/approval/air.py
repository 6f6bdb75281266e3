"""Combustion air: by an opening, by the room's volume, or by a proven flow."""

from math import inf

from shared_core.methods.approval.facts import OUTPUT, Facts
from shared_core.methods.approval.inlets import Need, duct_cm2, inlets_for, needs_of, output_steps
from shared_core.methods.approval.point import Point, hazard
from shared_core.methods.rules import provisions, provisions_of
from shared_core.results.exhibits import Step, step
from shared_core.text import Message

OPENING, BOILERS_OPENING = "room.air_opening_cm2", "boiler.air_opening_cm2"
_LINKED, _FLOW, _PROOF = "room.linked_volume_m3", "room.air_flow_m3_h", "site.air_proof"
_HIGH = "room.high_vent_cm2"
_BY_THE_ARTICLE = ("boiler.air_opening", "boiler.interconnected_rooms")


def judge(facts: Facts) -> None:
    point, rule, inlets = Point(facts, "room_air"), facts.provisions.air, inlets_for(facts)
    is_balanced = facts.is_ducted and not (facts.case.air_supply and facts.case.air_supply.has_duct)
    if facts.is_sealed or is_balanced:
        point.waive("sealed")
    elif facts.is_ducted and rule.duct:
        _by_duct(point, rule.duct)
    elif inlets and rule.ventilation and facts.said.room.whole_house_ventilation:
        point.holds("ventilation", True, rule.ventilation)
    elif not _is_judged_for_the_boiler(facts, bool(inlets)):
        _by_rule(point, inlets)


def _is_judged_for_the_boiler(facts: Facts, has_rule: bool) -> bool:
    """By that method's own checks, and with nothing said that a country's rule could judge besides."""
    is_checked = any(check.id in _BY_THE_ARTICLE for check in facts.sheet.checks)
    if not (is_checked and has_rule):
        return is_checked and not _hazard(facts)
    by_room = facts.provisions.air.by_room
    is_large = by_room and (facts.total_kw or 0) > by_room.up_to_kw
    return _stated_cm2(facts) is None and not (facts.room.volume_m3 or facts.room.airtight or is_large)


def _by_duct(point: Point, source: provisions.Source) -> None:
    loss = point.sheet.values.get("nominal", {}).get("P_B")
    steps = [] if loss is None else [Step("P_B", "", {}, loss, "Pa")]
    point.holds("duct", True, source, working=lambda: steps)
    if point.facts.said.room.other_output_kw:
        point.sheet.warn("approval.duct_serves_one", "room.other_output_kw")


def _by_rule(point: Point, inlets: list[provisions.Inlet]) -> None:
    facts = point.facts
    if inlets and facts.total_kw is None and any(inlet.per_kw or inlet.table for inlet in inlets):
        point.leave("output", *([] if facts.appliance.is_tiled else [OUTPUT]))
        return
    needs = sorted((need for inlet in inlets for need in needs_of(inlet, facts)), key=lambda n: n.area_cm2)
    if not needs or needs[-1].area_cm2 == inf:
        point.unruled(_hazard(facts))
        return
    rule, opening = facts.provisions.air, _opening_cm2(point)
    if (opening or 0) >= round(needs[-1].area_cm2, 6):
        _write(point, opening or 0, needs[-1])
    elif rule.by_room:
        _by_room(point, rule.by_room, opening, needs[-1])
    elif opening is None:
        _without_a_word(point, needs)
    elif opening < needs[0].area_cm2:
        _write(point, opening, needs[0])
    else:
        path = "room.airtight" if len(inlets) > 1 else "appliance.nominal.efficiency_percent"
        point.leave(Message("approval.why.between", least=needs[0].area_cm2, most=needs[-1].area_cm2), path)
    if any("usable_open" in inlet.only for inlet in inlets) and facts.is_usable_open is None:
        point.skip("if_open", "taken_as_closed", "appliance.usable_open")
    if rule.high_vent:
        _high_vent(point, rule.high_vent, opening)


def _opening_cm2(point: Point) -> float | None:
    """The room's or the boiler's, which are one. A duct that stands in for no opening counts by its area."""
    facts = point.facts
    stated, duct = _stated_cm2(facts), duct_cm2(facts) if facts.is_ducted else 0
    return (stated or 0) + duct if duct else stated


def _stated_cm2(facts: Facts) -> float | None:
    own, boiler = facts.said.room.air_opening_cm2, facts.said.boiler
    return boiler.air_opening_cm2 if own is None and boiler else own


def _write(point: Point, opening: float, need: Need) -> None:
    point.at_least("opening", opening, need.area_cm2, "cm²", need.inlet.source, working=lambda: need.steps)


def _without_a_word(point: Point, needs: list[Need], *instead: str) -> None:
    most = needs[-1].area_cm2
    if point.facts.said.room.airtight:
        point.ask("opening", needs[-1].inlet.source, OPENING, hazard("airtight", area=most), 0)
    elif small := _smallness(point.facts):
        point.ask("opening", needs[-1].inlet.source, OPENING, small, 0)
    else:
        decides = ["room.airtight"] if needs[0].inlet is not needs[-1].inlet else []
        point.leave(Message("approval.why.opening", area=most), OPENING, *decides, *instead)


def _by_room(point: Point, rule: provisions.ByRoom, opening: float | None, need: Need) -> None:
    """The opening is unknown or too small."""
    facts, room = point.facts, point.facts.said.room
    output, flow = facts.total_kw or 0, room.air_flow_m3_h
    by_flow_alone = output > rule.up_to_kw or facts.said.site.air_proof == "flow"
    least = rule.m3_h_per_kw * output
    if flow is not None and (flow >= round(least, 6) or (by_flow_alone and opening is not None)):
        steps = [step("q_min", f"{rule.m3_h_per_kw:g} · {{ΣP}}", {"ΣP": output}, least, "m³/h", "")]
        point.at_least("flow", flow, least, "m³/h", rule.flow, working=lambda: [*output_steps(facts), *steps])
    elif not by_flow_alone:
        _by_volume(point, rule, opening, need)
    elif opening is None:
        _without_a_word(point, [need], *([_FLOW] if flow is None else []))
    elif output > rule.up_to_kw or room.airtight:
        _write(point, opening, need)
    elif small := _smallness(facts):
        point.ask("flow", rule.flow, _FLOW, small, 0)
    else:
        point.leave(Message("approval.why.flow", flow=least, area=need.area_cm2), _FLOW)


def _by_volume(point: Point, rule: provisions.ByRoom, opening: float | None, need: Need) -> None:
    facts, room = point.facts, point.facts.said.room
    least, linked = rule.m3_per_kw * (facts.total_kw or 0), room.linked_volume_m3
    own = 0.0 if room.window is False else room.volume_m3
    volume = (own or 0) + (linked or 0)

    def write() -> None:
        terms = {"V_R": own or 0, "V_V": linked or 0, "ΣP": facts.total_kw or 0}
        steps = [
            *output_steps(facts),
            step("V_min", f"{rule.m3_per_kw:g} · {{ΣP}}", terms, least, "m³", ""),
            step("V", "{V_R} + {V_V}", terms, volume, "m³", ""),
        ]
        point.at_least("volume", volume, least, "m³", rule.volume, working=lambda: steps)

    if volume >= round(least, 6):
        _with_enough_room(point, rule, opening, need, needs_window=(linked or 0) < least)
        if room.window is not None or (linked or 0) >= least:
            write()
    elif own is None and opening is None:
        _without_a_word(point, [need], "room.volume_m3")
    elif own is None and room.airtight:
        _write(point, opening or 0, need)
    elif own is None:
        point.leave(Message("approval.why.volume", volume=least), "room.volume_m3")
    elif opening is None:
        small = hazard("small_room", volume=volume, least=least, area=need.area_cm2)
        point.ask("opening", need.inlet.source, OPENING, small, 0)
    elif linked is None:
        small = hazard("small_room", volume=volume, least=least, area=need.area_cm2)
        point.ask("volume", rule.volume, _LINKED, small, 0)
    else:
        write()


def _with_enough_room(
    point: Point, rule: provisions.ByRoom, opening: float | None, need: Need, needs_window: bool
) -> None:
    """That does in some states, and nowhere in a house that lets no air in."""
    room, proof = point.facts.said.room, point.facts.said.site.air_proof
    unknown = [_PROOF] * (proof is None) + ["room.window"] * (needs_window and room.window is None)
    if room.airtight and opening is None:
        _without_a_word(point, [need])
    elif room.airtight and proof is None:
        point.ask("flow", rule.flow, _PROOF, hazard("airtight", area=need.area_cm2), "flow")
    elif unknown:
        reason = Message("approval.why.states_differ" if proof is None else "approval.why.window")
        point.leave(reason, *unknown, *([OPENING] if opening is None else []))
    elif room.airtight:
        point.sheet.warn("approval.airtight_by_volume", "room.airtight")


def _high_vent(point: Point, rule: provisions.HighVent, opening: float | None) -> None:
    if rule.diverter_m3_per_kw:
        _for_a_diverter(point, rule, opening)
        return
    facts, room = point.facts, point.facts.said.room
    if facts.kind == "insert":
        return
    is_boiler = facts.kind == "solid_boiler" or (
        facts.kind == "oil" and facts.said.appliance.central_boiler is not False
    )
    if not is_boiler and room.window is not False:
        if room.window is None:
            point.skip("high_vent", "taken_to_have_a_window", "room.window")
    elif room.high_vent_cm2 is None:
        point.leave(Message("approval.why.high_vent", area=rule.area_cm2), _HIGH)
    else:
        point.at_least("high_vent", room.high_vent_cm2, rule.area_cm2, "cm²", rule.source)


def _for_a_diverter(point: Point, rule: provisions.HighVent, opening: float | None) -> None:
    facts, room, device = point.facts, point.facts.said.room, point.facts.flue.secondary_air
    is_built_in = facts.appliance.draught_diverter in ("type_b1", "other")
    if facts.kind != "gas" or not (is_built_in or (device and device.kind == "diverter")):
        return
    least, high = (rule.diverter_m3_per_kw or 0) * (facts.total_kw or 0), room.high_vent_cm2
    volume = (room.volume_m3 or 0) + (room.linked_volume_m3 or 0)
    vents = min(high or 0, opening or 0)
    if volume >= least:
        point.at_least("spillage_volume", volume, least, "m³", rule.source)
    elif vents >= rule.area_cm2 or (room.volume_m3 and high is not None and opening is not None):
        point.at_least("high_vent", vents, rule.area_cm2, "cm²", rule.source)
    elif room.volume_m3 is None:
        point.leave(Message("approval.why.volume", volume=least), "room.volume_m3")
    else:
        small = hazard("small_for_a_diverter", volume=volume, least=least, area=rule.area_cm2)
        point.ask("high_vent", rule.source, _HIGH if high is None else OPENING, small, 0)


def _hazard(facts: Facts) -> Message | None:
    room, boiler = facts.room, facts.case.boiler
    if room.air_opening_cm2 or (boiler and boiler.air_opening_cm2) or facts.is_ducted:
        return None
    return hazard("airtight_alone") if room.airtight else _smallness(facts)


def _smallness(facts: Facts) -> Message | None:
    """Where no volume is asked for, a room is small by the German rule."""
    room = facts.room
    yardstick = provisions_of("de").air.by_room if room.volume_m3 else None
    volume = (room.volume_m3 or 0) + (room.linked_volume_m3 or 0)
    if yardstick and facts.total_kw and volume < yardstick.m3_per_kw * facts.total_kw:
        return hazard("small_alone", volume=volume, output=facts.total_kw)
    return None
