"""The way of connector and chimney: where it leads, its bends and its fall. The `bores` are judged apart."""

from math import inf

from shared_core.methods.approval import bores
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import Point, hazard
from shared_core.methods.approval.shape import (
    PLAY_DEG,
    entry_and_offsets,
    lean_deg,
    make_of,
    offset_of,
    plan_m,
    turns_of,
)
from shared_core.methods.rules import provisions
from shared_core.physics.buildable import ends_in_a_wall
from shared_core.text import Message

REACHES, FALL = "flue.connector_reaches", "flue.connector_has_fall"
_STOREY_M = 3.0
_SHORTEST_M = 0.2
"""Of a piece whose fall can be told from its rise."""
_ROUGH = ("masonry", "concrete", "corrugated_metal")


def judge(facts: Facts) -> None:
    point = Point(facts, "route")
    rule = next(iter(facts.serving([facts.provisions.route])), None)
    is_downhill = any(
        (s.rise_m or 0) < 0 for s in (*(facts.flue.connector or ()), *(facts.flue.chimney or ()))
    )
    if is_downhill and (facts.is_natural or facts.flue.operation == "wet"):
        facts.sheet.warn("approval.downhill")
    if rule is None:
        point.unruled()
        return
    point.waive("no_demand")
    for reach in facts.serving([rule.reach]):
        _judge_reach(point, reach)
    if rule.fall and facts.flue.operation == "wet" and not facts.plant.burns_solid:
        _judge_fall(point, *rule.fall)
    if facts.is_natural and not ends_in_a_wall(facts.flue):
        _judge_shape(point, rule)
        bores.judge(point, rule)


def _judge_shape(point: Point, rule: provisions.Route) -> None:
    facts = point.facts
    for offsets in facts.serving([rule.offsets]):
        _judge_offsets(point, offsets, counts=rule.bends is None)
        if rule.level_run and facts.plant.burns_solid:
            _judge_level_run(point, rule.level_run, offsets.most_deg)
    if rule.bends:
        _judge_bends(point, rule.bends)
    for turns in facts.serving(rule.turns) if not facts.is_sealed else ():
        _judge_turns(point, turns)
    if rule.plan_length:
        length = sum(map(plan_m, facts.way.connector or ()))
        point.at_most("length", length, rule.plan_length[1], "m", rule.plan_length[0])
    for least in facts.serving([rule.height]):
        _judge_height(point, least)


def _judge_height(point: Point, rule: provisions.Height) -> None:
    flue = point.facts.flue
    rises = [section.rise_m for section in (*(flue.connector or ()), *(flue.chimney or ()))]
    if None not in rises and (height := round(sum(filter(None, rises)), 2)) < rule.least_m:
        point.disputed("height", rule.source, hazard("low", height=height, least=rule.least_m))


def _judge_reach(point: Point, rule: provisions.Reach) -> None:
    """A typed connector is doubted only where its zones or its rise show that it leaves the room."""
    facts, sections = point.facts, point.facts.flue.connector or []
    if not sections or (facts.is_sealed and not rule.also_sealed):
        return
    is_guess = "connector_reaches" in (facts.flue.assumed or ())
    reaches = facts.flue.connector_reaches if is_guess else facts.said.flue.connector_reaches
    zones = {section.zone for section in sections} - {None, "outdoor"}
    if reaches is None and (len(zones) > 1 or sum(section.rise_m or 0 for section in sections) > _STOREY_M):
        reaches, is_guess = "other_storey", True
    if reaches in rule.barred and is_guess:
        point.ask("reach", rule.source, REACHES, hazard("connector_leaves"), reaches)
    else:
        point.holds("reach", reaches not in rule.barred, rule.source)


def _judge_fall(point: Point, source: provisions.Source, least: float) -> None:
    """People and models often give a pipe as level that is laid with a fall, so that is asked."""
    said, flue = point.facts.said.flue, point.facts.flue
    sections = (*(flue.connector or ()), *(s for s in flue.chimney or () if (s.rise_m or 0) < 0))

    def slope(rise: float, plan: float) -> float:
        """A rise that is rounded to the centimetre may be the one that is asked for."""
        is_rounded = 0 < 100 * rise < least * plan <= 100 * (rise + 0.005) and rise == round(rise, 2)
        return least if is_rounded else 100 * rise / plan

    slopes = [
        slope(section.rise_m, plan_m(section) or 1e-9)
        for section in sections
        if section.rise_m is not None and (section.length_m or 0) >= _SHORTEST_M and lean_deg(section) > 45
    ]
    if sloping := [round(one, 1) for one in slopes if one]:
        point.at_least("fall", min(sloping), least, "%", source)
    if 0 in slopes and said.connector_has_fall is None:
        point.ask("laid_with_fall", source, FALL, hazard("level", least=least), False)
    elif 0 in slopes:
        point.holds("laid_with_fall", bool(said.connector_has_fall), source)


def _judge_offsets(point: Point, rule: provisions.Offsets, counts: bool) -> None:
    flue, sections = point.facts.way, point.facts.way.chimney or []
    lean, bends = offset_of(flue)
    most = rule.most_deg
    is_smooth = all(section.material not in (None, *_ROUGH) for section in sections)
    if rule.when_short and is_smooth and flue.chimney_rise_m < rule.when_short[1]:
        most = rule.when_short[0]
    lean = most if most < lean <= most + PLAY_DEG else round(lean, 1)
    is_met = lean <= most and not (counts and bends > rule.most_bends)
    shown = hazard("offset", angle=lean, bends=bends, most=most)
    is_lined = all(s.material == "ceramic" and make_of(s) == "masonry" for s in sections)
    is_metal = all(s.material in ("welded_steel", "folded_sheet", "corrugated_metal") for s in sections)
    if not is_met and rule.only_lined and not is_lined:
        point.unruled(shown)
    elif most < lean <= (rule.metal_deg or -inf) + PLAY_DEG and is_metal and bends <= rule.most_bends:
        point.disputed("offset", rule.source, hazard("metal_offset", angle=lean, most=most))
    else:
        point.at_most("offset", lean, most, "°", rule.source)
        if counts and bends:
            point.at_most("bends", bends, rule.most_bends, "", rule.source)


def _judge_level_run(point: Point, rule: provisions.LevelRun, most_deg: float) -> None:
    """A section with a sharper bend in it is an upright piece and a level one."""
    sections, runs = point.facts.way.connector or [], []
    sharp = {turn.position for turn in turns_of(sections) if turn.angle_deg > most_deg + PLAY_DEG}
    for position, section in enumerate(sections):
        length, lean = section.length_m or 0, lean_deg(section)
        is_mixed = position in sharp and lean > PLAY_DEG
        runs.append(length if lean > most_deg + PLAY_DEG else (length - (section.rise_m or 0)) * is_mixed)
    is_from_the_rear = bool(sections) and lean_deg(sections[0]) > 90 - most_deg + PLAY_DEG
    if sections:
        limit = rule.stub_mm if is_from_the_rear or not any(runs) else 0
        point.at_most("level_run", round(1000 * sum(runs)), limit, "mm", rule.source)


def _judge_bends(point: Point, rule: provisions.Bends) -> None:
    facts, flue = point.facts, point.facts.way
    entry, offsets = entry_and_offsets(flue)
    turns = (*turns_of(flue.connector or ()), *entry, *offsets)
    count = sum(2 if turn.angle_deg > 45 + PLAY_DEG else 1 for turn in turns)
    if not point.at_most("bends", count, rule.most, "", rule.source) or count <= rule.between_openings:
        return
    if (has_openings := facts.said.cleaning.at_bends) is None:
        point.leave(Message("approval.why.between_bends", most=rule.between_openings), "cleaning.at_bends")
    else:
        point.holds("swept_between", has_openings, rule.source)


def _judge_turns(point: Point, rule: provisions.Turns) -> None:
    flue = point.facts.way
    turns = list(turns_of(flue.connector or ()))
    bends = sum(turn.angle_deg for turn in turns if not turn.is_tee)
    tees = sum(turn.angle_deg for turn in (*(t for t in turns if t.is_tee), *entry_and_offsets(flue)[0]))
    bends = min(bends, rule.most_deg) if bends <= rule.most_deg + PLAY_DEG else bends
    is_met = flue.connector and point.at_most("turns", bends, rule.most_deg, "°", rule.source)
    if is_met and bends + tees > rule.most_deg + PLAY_DEG:
        point.sheet.warn("approval.tee_decides", angle=bends + tees, most=rule.most_deg)
