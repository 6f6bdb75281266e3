"""France, England and Switzerland, and what all rule sets share."""

import random
from functools import partial
from math import inf
from typing import get_args

import pytest

from shared_core import advise
from shared_core.case.tables.outlet import Outlet, RoofForm
from shared_core.case.tables.site import RuleSetName
from shared_core.engine.advice import check_changed
from shared_core.methods.rules import Plant, shortfall_m
from shared_core.methods.rules.countries import ruling_for
from tests.helpers import checked, find, section, warned
from tests.shared_core.methods.en13384.cases import BOILER, STOVE
from tests.shared_core.methods.rules.places import asked, building, having, near, outlet, ruled, skipped

COUNTRIES = get_args(RuleSetName)


def flat(above, **others):
    return outlet(above, None, None, None, roof_form="flat", **others)


@pytest.mark.parametrize(
    ("rules", "place", "failing"),
    [
        ("fr", outlet(0.4, 7.9, 30), set()),
        ("fr", outlet(0.39, 7.9, 30), {"above_ridge"}),
        ("fr", outlet(-1.6, 10, 45), set()),  # 8 m uphill, the roof is 2 m below its ridge.
        ("fr", outlet(-1.7, 10, 45), {"above_ridge"}),
        ("fr", outlet(0.5, 2, 14), {"above_roof"}),
        ("fr", outlet(0.5, 2, 15), set()),
        ("fr", flat(1.1), {"above_roof"}),
        ("fr", flat(1.2), set()),
        ("fr", outlet(0.5, 1, 30, neighbours=building(7.9, -0.3)), {"above_neighbour"}),
        ("fr", outlet(0.5, 1, 30, neighbours=building(8, 3)), set()),
        ("fr", outlet(0.5, 1, 30, structures=near(6, 0.2)), {"above_structure"}),
        ("england", outlet(0.6, 0.6, 40), set()),
        ("england", outlet(0.5, 0.6, 40), {"above_ridge"}),
        ("england", outlet(0.05, 1, 40), set()),
        ("england", outlet(0, 2.4, 15), set()),
        ("england", outlet(0, 1, 40), {"above_ridge"}),
        ("england", outlet(-1.7, 4, 45), set()),
        ("england", outlet(-1.8, 4, 45), {"beside_roof"}),
        ("england", outlet(-0.9, 7, 15), {"above_roof"}),  # 3.6 m beside the roof, and 0.98 m above it.
        ("england", flat(0.9), {"above_roof"}),
        ("england", flat(1), set()),
        ("england", outlet(0.6, 0, 40, openings=near(2.3, 0.9)), {"above_opening"}),
        ("england", outlet(-1.7, 4, 45, openings=near(3, -0.5, up_the_slope=True)), {"above_opening"}),
        ("england", outlet(-1.7, 4, 45, openings=near(3, -0.5, up_the_slope=False)), set()),
        ("england", outlet(0.6, 0, 40, structures=near(2, 0.9, kind="dormer")), {"above_structure"}),
        ("england", outlet(0.6, 0, 40, neighbours=building(2.2, -0.5)), {"above_neighbour"}),
        ("england", outlet(0.6, 0, 40, neighbours=building(2.4, 2)), set()),
        ("ch", outlet(0.5, 5, 30), set()),
        ("ch", outlet(0.49, 5, 30), {"above_ridge"}),
        ("ch", flat(1.4), {"above_roof"}),
        ("ch", flat(1.5), set()),
        ("ch", flat(1.9, walked_on=True), {"above_roof"}),
        ("ch", outlet(0.5, 1, 30, structures=near(14, 0.4)), {"above_structure"}),
        ("ch", outlet(1, 1, 30, neighbours=building(9, -0.4)), {"above_neighbour"}),
        ("ch", outlet(1, 1, 30, neighbours=building(9, -0.6, roof_form="flat")), {"above_neighbour"}),
        ("ch", outlet(1, 1, 30, neighbours=building(9, -1.1, roof_form="flat")), set()),
        ("ch", outlet(1, 1, 30, neighbours=building(11, 1)), set()),
    ],
)
def test_the_outlets_place(rules, place, failing):
    result = ruled(STOVE, rules, place)
    assert (having(result, "fail"), having(result, "incomplete")) == (failing, set())


def test_a_rooflight_that_may_lie_up_the_slope_is_asked_about():
    result = ruled(STOVE, "england", outlet(-1.7, 4, 45, openings=near(3, -0.5, kind="rooflight")))
    assert (result.verdict, asked(result)) == ("incomplete", {"openings.0.up_the_slope"})


@pytest.mark.parametrize(
    ("data", "rules", "changes"),
    [
        (BOILER, "fr", {}),
        (BOILER, "england", {}),
        (BOILER, "ch", {}),
        (STOVE, "ch", {"appliance.fuel": "coke"}),
        (STOVE, "ch", {"appliance.nominal.output_kw": 60, "appliance.nominal.efficiency_percent": 80}),
        (BOILER, "it", {}),
        (BOILER, "at", {"flue.outlet.wall_terminal": True}),
        (BOILER, "ch", {"flue.chimney": [section(1, "heated", 80, 0.01, rise_m=0.05)]}),
    ],
)
def test_what_a_rule_set_does_not_cover_is_listed_and_not_judged(data, rules, changes):
    result = checked(data, {"site.rules": rules, **changes})
    assert "rules.outlet" in dict(skipped(result))
    assert not any(check.id.startswith("rules.outlet") for check in result.checks)


def test_a_stove_may_not_end_in_a_wall():
    assert having(ruled(STOVE, "de", outlet(1, 0, 30, wall_terminal=True)), "fail") == {"through_roof"}


@pytest.mark.parametrize(
    ("above_ridge", "beside", "failing"),
    [
        (1.8, 0, set()),
        (1.7, 0, {"above_soft_roof"}),
        (0.6, 1.3, set()),
        (0.4, 1.5, {"above_thatched_ridge"}),
        (-1, 3.4, set()),
    ],
)
def test_thatch_in_england_needs_the_heights_of_diagram_18(above_ridge, beside, failing):
    result = ruled(STOVE, "england", outlet(above_ridge, beside, 45, soft_roof=True))
    assert (having(result, "fail"), "rules.england.thatch" in warned(result)) == (failing, True)


@pytest.mark.parametrize(("above_roof", "failing"), [(1.4, {"height"}), (1.6, set())])
def test_italy_measures_square_to_a_pitched_roof(above_roof, failing):
    """cos 30° makes 1.21 and 1.39 m of them."""
    place = {"above_roof_m": above_roof, "ridge_distance_m": 3, "roof_pitch_deg": 30}
    assert having(checked(STOVE, {"site.rules": "it", "flue.outlet": place}), "fail") == failing


@pytest.mark.parametrize(
    ("below", "faces", "status"),
    [(2, True, "fail"), (2, None, "incomplete"), (3, None, "pass"), (2, False, None)],
)
def test_austria_keeps_3_m_above_a_window_that_faces_the_outlet(below, faces, status):
    result = ruled(STOVE, "at", outlet(1, 0, 45, openings=near(6, below, faces_outlet=faces)))
    assert [check.status for check in result.checks if check.id.startswith("rules.outlet")] == [
        status
    ] * bool(status)


@pytest.mark.parametrize(
    ("site", "reason"), [({}, "no_rule_set"), ({"site.suggested_rules": "fr"}, "suggested")]
)
def test_no_country_is_applied_unasked(site, reason):
    result = checked(STOVE, {"flue.outlet": outlet(0.1, 1, 30), **site})
    (entry,) = (entry for entry in result.not_checked if entry.id == "rules.outlet")
    assert (result.verdict, entry.reason.key, entry.reason.path) == (
        "pass",
        f"rules.skip.{reason}",
        "site.rules",
    )
    assert ("France" in entry.text()) == bool(site)


@pytest.mark.parametrize("rules", COUNTRIES)
def test_one_round_of_questions_settles_an_outlet_that_is_not_given(rules):
    first = checked(STOVE, {"site.rules": rules})
    assert first.verdict == "incomplete"
    second = checked(STOVE, {"site.rules": rules, **{q.path: q.example for q in first.questions}})
    assert second.verdict == "pass"
    assert all(check.basis for check in second.checks if check.id.startswith("rules.outlet"))


def cured(result):
    cures = [cure for entry in advise(result) for cure in entry.cures]
    assert cures
    return check_changed(result, cures[0].change.values), cures[0].change.message


@pytest.mark.parametrize(
    ("rules", "place", "by"),
    [
        ("de", outlet(1, 2.5, 40, eaves=2, roof_form="gable"), 1.0),
        ("de", outlet(0.3, 0.2, 40, openings=near(10, -0.25)), 1.3),
        ("fr", flat(0.75), 0.5),
        ("england", outlet(-2.2, 4, 45), 0.5),
        ("ch", outlet(0.5, 1, 30, neighbours=building(9, 0.3)), 0.8),
    ],
)
def test_one_cure_meets_every_rule_with_the_least_height(rules, place, by):
    after, message = cured(ruled(STOVE, rules, place))
    assert (after.verdict, message.args["by"]) == ("pass", by)


def test_a_taller_chimney_that_would_draw_too_hard_gets_a_second_change():
    place = outlet(-0.5, 4, 40, eaves=1, roof_form="gable")
    greatest = find(checked(STOVE, {"appliance.nominal.draught_max_pa": 99}), "flue.draught_max").value
    before = ruled(STOVE, "de", place, {"appliance.nominal.draught_max_pa": greatest + 2})
    after, message = cured(before)
    assert (after.verdict, message.key) == ("pass", "rules.cure.both")


def test_on_thatch_the_cure_moves_the_chimney_to_the_ridge():
    after, _ = cured(ruled(STOVE, "de", outlet(0.2, 2, 48, soft_roof=True, openings=near(16, 0))))
    place = after.case.flue.outlet
    assert (after.verdict, place.ridge_distance_m, place.above_ridge_m) == ("pass", 0, pytest.approx(1.2))


def beside_things(beside, pitch, size, distance, top, height):
    things = {
        "openings": near(distance, height - top, up_the_slope=False),
        "neighbours": building(distance, top - height),
    }
    return Outlet(**outlet(height, beside, pitch, 5 - beside, **size, **things))


def test_the_shortfall_is_where_the_checks_turn():
    chance = random.Random(5)
    for _ in range(400):
        rules, form = chance.choice(COUNTRIES), chance.choice(get_args(RoofForm))
        plant = Plant("wood", True, chance.choice((8, 60)), 90, existing=chance.random() < 0.3)
        beside, pitch = chance.uniform(0, 5), 0 if form == "flat" else chance.uniform(6, 55)
        size = {"gable_width_m": 10, "building_length_m": chance.uniform(10, 15), "ridge_height_m": 8}
        size |= {"upper_pitch_deg": 15, "lower_pitch_deg": 60, "upper_width_m": 6, "roof_form": form}
        size |= {"roof_height_m": 3} if form == "other" else {}
        at = partial(beside_things, beside, pitch, size, chance.uniform(0, 20), chance.uniform(-4, 2))
        least = shortfall_m(rules, plant, at(0))
        if rules in ("at", "it") and least == -inf:  # Their rules cover only some outlets.
            continue
        for by, lawful in ((1e-4, True), (-0.01, False)):
            statuses = {demand.status for demand in ruling_for(rules, plant, at(least + by)).demands}
            assert (statuses == {"pass"}) == lawful, (rules, at(least))
