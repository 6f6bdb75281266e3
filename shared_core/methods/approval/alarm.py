"""The carbon monoxide alarm."""

from shared_core.methods.approval.facts import Facts
from shared_core.methods.approval.point import Point


def judge(facts: Facts) -> None:
    point, rule, room = Point(facts, "co_alarm"), facts.provisions.alarm, facts.said.room
    if rule == "none_asked":
        point.waive("no_alarm_asked")
    elif rule is None and room.co_alarm:
        point.holds("fitted", True, "Stated")
    elif rule is None:
        point.unruled(None, *(["room.co_alarm"] if room.co_alarm is None else []))
    elif not room.co_alarm and facts.said.site.existing_plant:
        point.waive("only_new_appliances")
    elif room.co_alarm is None:
        point.leave("alarm", "room.co_alarm")
    elif point.holds("fitted", room.co_alarm, rule.source):
        (least, most), distance = rule.distance_m, room.co_alarm_distance_m
        if distance is None:
            point.skip("place", "alarm_place", "room.co_alarm_distance_m", least=least, most=most)
        else:
            point.at_least("near", distance, least, "m", rule.source)
            point.at_most("far", distance, most, "m", rule.source)
