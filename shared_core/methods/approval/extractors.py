"""Hoods, fans and vented dryers, which can draw flue gas into the room."""

from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import Point, hazard
from shared_core.methods.rules import provisions
from shared_core.text import Message

PATH, _TEST = "room.extractor", "room.spillage_test_passed"


def judge(facts: Facts) -> None:
    point, room = Point(facts, "extractors"), facts.said.room
    rule = next(iter(facts.serving(facts.provisions.extraction)), None)
    if facts.room.spillage_test_passed is False:
        point.holds("spillage", bool(room.spillage_test_passed), rule.source if rule else "Stated")
    elif facts.is_sealed:
        point.waive("sealed")
        if facts.plant.burns_solid and (room.extractor == "unguarded" or (room.fans and not room.extractor)):
            facts.sheet.warn("approval.sealed_and_extracted", PATH)
    elif room.extractor == "none" and room.extract_l_s:
        shown = hazard("extracted", flow=room.extract_l_s)
        point.ask("extractor", rule.source if rule else "Stated", PATH, shown, "unguarded")
    elif room.extractor == "none":
        _write(point, True, rule.source if rule else "Stated")
    elif rule is None:
        point.unruled(None if room.extractor == "guarded" else _hazard(facts))
    elif rule.natural_draught_only and not facts.is_natural:
        point.waive("fanned")
    elif room.extractor is None and (fans := _hazard(facts)):
        point.ask("extractor", rule.source, PATH, fans, "unguarded")
    elif room.extractor is None:
        point.leave("extractor", PATH)
    elif rule.admitted_by == "guard":
        _write(point, room.extractor == "guarded", rule.source)
    elif rule.admitted_by == "spillage_test":
        _by_test(point, rule)
    else:
        _by_duct(point, rule)


def _hazard(facts: Facts) -> Message | None:
    room = facts.said.room
    if room.extractor or room.extract_l_s:
        return hazard("extractor")
    return hazard("fans", names=tuple(room.fans[:3])) if room.fans else None


def _write(point: Point, holds: bool, source: provisions.Source | str) -> None:
    found = Message(f"approval.extractors.is.{point.facts.room.extractor}")
    point.holds("extractor", holds, source, subject_label=found)


def _by_test(point: Point, rule: provisions.Extraction) -> None:
    """With solid fuel the rule says to avoid one, so that only a test that was passed admits it."""
    room = point.facts.said.room
    if rule.most_l_s is None and room.spillage_test_passed is None:
        _write(point, False, rule.source)
        return
    if rule.most_l_s is not None and room.extract_l_s is None:
        point.ask("flow", rule.source, "room.extract_l_s", hazard("extractor"), 3 * rule.most_l_s)
    elif rule.most_l_s is not None:
        point.at_most("flow", room.extract_l_s or 0, rule.most_l_s, "l/s", rule.source)
    if room.spillage_test_passed is None:
        point.ask("spillage", rule.source, _TEST, hazard("extractor"), False)
    else:
        point.holds("spillage", room.spillage_test_passed, rule.source)


def _by_duct(point: Point, rule: provisions.Extraction) -> None:
    facts = point.facts
    if not facts.is_ducted and facts.said.room.whole_house_ventilation:
        point.disputed("extractor", rule.source, hazard("extractor"))
    elif not facts.is_ducted or facts.is_usable_open:
        _write(point, False, rule.source)
    elif facts.is_usable_open is None:
        point.ask("shut", rule.source, "appliance.usable_open", hazard("extractor"), True)
    else:
        point.holds("shut", True, rule.source)
