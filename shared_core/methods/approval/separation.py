"""The fire resistance of a chimney or its shaft, where it passes indoors through another storey."""

from itertools import dropwhile, product
from math import inf

from shared_core.case.tables.section import Section
from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import Point, hazard
from shared_core.methods.approval.shape import make_of
from shared_core.methods.rules import provisions
from shared_core.text import Message

RATING, BRIDGES, SLEEVED = "flue.fire_resistance_min", "flue.bridges_storeys", "flue.sleeved"
_CLASS, _DWELLINGS, _FLOORS = "site.building_class", "flue.crosses_dwellings", "flue.floor_resistance_min"
_SMALL_CLASSES = (1, 2)
_OWN_ROOM_M = 3.0
_UNKNOWN = -1.0
"""In place of the minutes, where we hold no rule."""


def judge(facts: Facts) -> None:
    point, flue = Point(facts, "fire_separation"), facts.said.flue
    sections = _between_storeys(facts)
    bridges = True if flue.bridges_storeys is None and flue.crosses_dwellings else flue.bridges_storeys
    if bridges is False and flue.crosses_dwellings:
        point.ask("rating", "Stated", BRIDGES, hazard("other_dwelling"), True)
        return
    if bridges is False or (not sections and not bridges):
        point.waive("no_storey")
        return
    rules = facts.serving(facts.provisions.ratings)
    is_masonry = all(make_of(section) == "masonry" for section in sections)
    rule = next((rule for rule in rules if is_masonry or not rule.only_masonry), None)
    rating = _rating(facts, sections)
    is_bare = any(make_of(section) in ("metal", "plastic") for section in sections)
    if rule and rating is not None and rating >= rule.minutes:
        point.at_least("rating", rating, rule.minutes, "min", rule.source)
    elif bridges is None and facts.rules:
        point.leave("storeys", BRIDGES)
    elif rule is None:
        point.unruled(_hazard(facts) if bridges and (rating == 0 or (is_bare and not rating)) else None)
    else:
        _by_rule(point, rule, rating, sections, is_bare)


def _between_storeys(facts: Facts) -> list[Section]:
    """Indoors. A short bare pipe may lead from the appliance up into a shaft, and on through a cold loft."""
    indoors = [s for s in facts.flue.chimney or () if any(zone != "outdoor" for zone, _ in s.stretches())]
    housed = list(dropwhile(lambda section: make_of(section) != "masonry", indoors))
    bare = (*(facts.flue.connector or ()), *indoors[: len(indoors) - len(housed)])
    if not housed or (len(housed) < len(indoors) and sum(s.rise_m or 0 for s in bare) > _OWN_ROOM_M):
        return indoors
    while not _is_cold(housed[0]) and _is_cold(housed[-1]) and make_of(housed[-1]) != "masonry":
        housed.pop()
    return housed


def _is_cold(section: Section) -> bool:
    return all(zone in ("unheated", "outdoor") for zone, _ in section.stretches())


def _rating(facts: Facts, sections: list[Section]) -> float | None:
    """Of the weakest section, by itself or by its shaft."""
    own, watched = facts.said.flue.fire_resistance_min, facts.said.flue.chimney or ()
    ratings: list[float | None] = []
    for section, read in zip(facts.flue.chimney or (), watched, strict=True):
        if any(section is other for other in sections):
            shafts = read.shaft.fire_resistance_min if section.shaft and read.shaft else None
            is_open = section.shaft is not None and shafts is None and not own
            ratings.append(None if is_open or (own, shafts) == (None, None) else max(own or 0, shafts or 0))
    known = [rating for rating in ratings if rating is not None]
    is_settled = len(known) == len(ratings) or 0 in known
    return min(known, default=own) if is_settled else None


def _hazard(facts: Facts) -> Message:
    rooms = facts.flue.crossed_rooms
    return hazard("bare_through", names=tuple(rooms[:3])) if rooms else hazard("bare")


def _minutes(rule: provisions.Rating, is_small: bool, crosses: bool, floors: float) -> float:
    within = rule.in_one_dwelling
    if not crosses and (within == "none" or (within == "none_if_small" and is_small)):
        return 0
    if not crosses and within == "unknown":
        return _UNKNOWN
    least = rule.in_small_buildings if is_small and rule.in_small_buildings else rule.minutes
    return min(least, floors) if rule.of_floors else least


def _demands(facts: Facts, rule: provisions.Rating) -> tuple[set[float], list[str]]:
    """The minutes that the rule may ask for, and the unknown inputs on which that turns."""
    said = facts.said
    kind = said.site.building_class if rule.in_small_buildings else None
    crosses = said.flue.crosses_dwellings if rule.in_one_dwelling != "same" else None
    floors = said.flue.floor_resistance_min if rule.of_floors else None
    options: dict[str, tuple[float, ...]] = {
        _DWELLINGS: (True, False) if crosses is None else (crosses,),
        _CLASS: (True, False) if kind is None else (kind in _SMALL_CLASSES,),
        _FLOORS: (15, inf) if floors is None else (floors,),
    }
    found = {way: _minutes(rule, bool(way[1]), bool(way[0]), way[2]) for way in product(*options.values())}

    def decides(n: int) -> bool:
        return any(
            found[way] != found[(*way[:n], list(options.values())[n][0], *way[n + 1 :])] for way in found
        )

    return set(found.values()), [path for n, path in enumerate(options) if decides(n)]


def _by_rule(
    point: Point, rule: provisions.Rating, rating: float | None, sections: list[Section], is_bare: bool
) -> None:
    facts = point.facts
    demands, unknown = _demands(facts, rule)
    least, most = min(demands), max(demands)
    if most == _UNKNOWN:
        point.unruled(_hazard(facts) if is_bare and not rating else None)
    elif most == 0:
        point.holds("one_dwelling", True, rule.source)
        _judge_sleeve(point, rule, rating, sections)
    elif rating is not None and (rating >= most or rating < least):
        point.at_least("rating", rating, most if rating >= most else least, "min", rule.source)
    elif is_bare or rating == 0:
        path = unknown[0] if unknown and (rating is not None or least <= 0) else _rating_path(facts, sections)
        examples = {_DWELLINGS: True, _CLASS: 5, _FLOORS: 90}
        point.ask("rating", rule.source, path, _hazard(facts), examples.get(path, 0))
    else:
        paths = [_rating_path(facts, sections)] * (rating is None)
        point.leave("rating", *(unknown[:1] + paths if least <= 0 else paths or unknown[:1]))


def _rating_path(facts: Facts, sections: list[Section]) -> str:
    """Once the pipe is said to have none, that of its shaft."""
    unrated = [s for s in sections if s.shaft and s.shaft.fire_resistance_min is None]
    if facts.flue.fire_resistance_min is None or not unrated:
        return RATING
    position = next(n for n, section in enumerate(facts.flue.chimney or ()) if section is unrated[0])
    return f"flue.chimney.{position}.shaft.fire_resistance_min"


def _judge_sleeve(
    point: Point, rule: provisions.Rating, rating: float | None, sections: list[Section]
) -> None:
    if rule.sleeve is None or rating:
        return
    source, make = rule.sleeve
    bare = ("plastic",) if make == "plastic" else ("plastic", "metal") if point.facts.is_natural else ()
    if not any(make_of(section) in bare for section in sections):
        return
    if (is_sleeved := point.facts.said.flue.sleeved) is None:
        point.ask("sleeve", source, SLEEVED, _hazard(point.facts), False)
    else:
        point.holds("sleeve", is_sleeved, source)
