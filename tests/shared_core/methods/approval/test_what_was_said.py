"""No statement is passed over, and none that is only rounded or filed elsewhere raises an alarm."""

import pytest

from shared_core import advise
from tests.helpers import changed, warned
from tests.shared_core.methods.approval.installations import (
    BOILER,
    IN_A_WALL,
    OPEN_FLUED,
    STOVE,
    item,
    piece,
    stack,
    under,
)

OK, NO, ASKS, OPEN = "pass", "fail", "incomplete", "not_checked"
F90 = {
    "width_mm": 300,
    "depth_mm": 300,
    "construction": "masonry",
    "gap": "closed",
    "fire_resistance_min": 90,
}
UNRATED = {"flue.bridges_storeys": True, "flue.fire_resistance_min": 0}
OIL = changed(OPEN_FLUED, {"appliance.fuel": "heating_oil_el", "appliance.condensing": None})
OUTSIDE = {
    "flue.connector": [],
    "flue.chimney": [piece(0.14, 0, zone="heated"), stack(7, "outdoor", "tee_90")],
}


def chimney(*sections):
    return {"flue.chimney": [*sections, stack(1.2, "outdoor")]}


def room(**keys):
    return {f"room.{name}": value for name, value in keys.items()}


# 1.05 m of connector and 2.5 m of chimney are bare: more than a room is high.
LATE_SHAFT = UNRATED | chimney(stack(2.5, "heated", "tee_45"), stack(3, shaft=F90))
BARE_IN_THE_LOFT = UNRATED | chimney(stack(4, "heated", "tee_45", shaft=F90), stack(2, "unheated"))
AT_ODDS = {"flue.bridges_storeys": False, "flue.crosses_dwellings": True}
FACING = {"flue.outlet.neighbours": [{"distance_m": 0.5, "above_outlet_m": 3}]}


@pytest.mark.parametrize(
    ("rules", "data", "changes", "id", "status"),
    [
        ("de", STOVE, LATE_SHAFT, "fire_separation", NO),
        ("de", STOVE, BARE_IN_THE_LOFT, "fire_separation", OK),
        ("de", STOVE, AT_ODDS, "fire_separation", ASKS),
        ("de", STOVE, {"site.air_proof": "flow"} | room(volume_m3=12, air_opening_cm2=0), "room_air", ASKS),
        ("england", STOVE, room(volume_m3=9), "room_air", ASKS),
        ("fr", STOVE, room(volume_m3=9), "room_air", ASKS),
        ("fr", STOVE, room(volume_m3=90), "room_air", OPEN),
        ("fr", OIL, room(air_opening_cm2=200, high_vent_cm2=10), "room_air", NO),
        ("de", STOVE, room(extractor="guarded", spillage_test_passed=False), "extractors", NO),
        ("de", STOVE, room(extractor="none", extract_l_s=90), "extractors", ASKS),
        ("de", STOVE, room(floor_combustible=False) | {"confirmed.hearth": False}, "hearth", NO),
        ("de", STOVE, room(use="kitchen", escape_route=True), "room", NO),
        ("de", STOVE, {"flue.free_height_m": 5}, "support", NO),
        ("de", STOVE, {"flue.shared_inlets_m": [2.8]}, "flow", ASKS),
        ("england", STOVE, OUTSIDE, "route", OK),
        ("fr", STOVE, OUTSIDE, "route", OK),
        ("england", STOVE, {"flue.connector.1": piece(0.9, 0.6, "elbow_45")}, "route", OK),
        ("england", STOVE, {"flue.connector.1": piece(0.9, 0.4, "elbow_45")}, "route", NO),
        ("england", STOVE, chimney(stack(2.1, "heated", "tee_45")), "route", ASKS),
        ("england", STOVE, chimney(stack(2.3, "heated", "tee_45")), "route", OK),
        # 3 % of 1.1 m are 33 mm.
        ("de", BOILER, {"flue.connector": [piece(1.1, 0.03, "elbow_87")]}, "route", OK),
        ("de", BOILER, {"flue.connector": [piece(1.1, 0.02, "elbow_87")]}, "route", NO),
        ("england", IN_A_WALL, FACING, "outlet", NO),
    ],
)  # fmt: skip
def test_an_item(rules, data, changes, id, status):
    assert item(under(rules, data, changes), id).status == status


@pytest.mark.parametrize("rules", [None, "england", "at"])
@pytest.mark.parametrize("said", [room(air_opening_cm2=450), room(use="living")])
def test_a_word_on_the_room_does_not_make_an_oil_boiler_a_condensing_one(rules, said):
    assert under(rules, OIL, said).verdict == under(rules, OIL).verdict == OK


def test_a_pipe_that_runs_downhill_is_warned_about():
    result = under(None, STOVE, {"flue.connector.1": piece(0.5, -0.1, "elbow_90")})
    assert "approval.downhill" in warned(result)


def test_a_terminal_between_two_windows_has_a_cure():
    windows = [{"distance_m": distance, "below_outlet_m": 0, "kind": "window"} for distance in (0.1, 0.2)]
    (advice,) = advise(under("fr", IN_A_WALL, {"flue.outlet.openings": windows}))
    assert [*advice.cures[0].change.values.values()] == [0.4, 0.4]
