"""Places that look free in plan and are not: porches, voids, steps, terraces and cellars."""

import pytest
import shapely

from bim_plugin.design import Refused
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import OUTER_WALL
from tests.bim_plugin.design.designs import (
    GERMAN,
    designed,
    door,
    furnish,
    house,
    plan,
    points,
    said,
    two_storeys,
)
from tests.bim_plugin.design.test_routes import BOILER, with_shaft

pytestmark = pytest.mark.usefixtures("shared_work")

OUTLINE, INSIDE = rectangle(0, 0, 9, 7), rectangle(0.35, 0.35, 8.65, 6.65)
RULES = GERMAN | {"flue.outlet.openings": []}
LOG_BOILER = RULES | {"appliance.typical": "log_boiler", "appliance.nominal.output_kw": 15}


def slab(draft, name, outline, low, high, holes=(), kind="FLOOR"):
    return draft.made_of(draft.prism("IfcSlab", name, outline, low, high, holes, predefined=kind), "Concrete")


def walls(draft, outline, low, high):
    ends = zip(outline, [*outline[1:], outline[0]], strict=True)
    return [draft.wall("Wall", a, b, low, high, OUTER_WALL, True) for a, b in ends]


def box(height=2.6, outline=OUTLINE, room="Living room", floor=0):
    """9 × 7 m under a flat roof."""
    draft = Draft("Box", altitude=300)
    slab(draft, "Floor", OUTLINE, floor - 0.25, floor, kind="BASESLAB")
    walls(draft, outline, floor, height)
    slab(draft, "Roof", OUTLINE, height, height + 0.3, kind="ROOF")
    if room:
        draft.prism("IfcSpace", room, INSIDE, floor, floor + 2.5)
    return draft


def with_gallery(void="Hall"):
    """It lies at 2.8 m, west of x 4."""
    draft = box(5.4)
    draft.storey("Upper floor", 2.8)
    slab(draft, "Gallery", OUTLINE, 2.6, 2.8, [rectangle(4, 0.35, 8.65, 6.65)])
    draft.prism("IfcSpace", "Study", rectangle(0.35, 0.35, 4, 6.65), 2.8, 5.4)
    draft.prism("IfcSpace", void, rectangle(4, 0.35, 8.65, 6.65), 2.8, 5.4)
    return draft


def with_stub(draft, x, y):
    draft.made_of(
        draft.prism("IfcChimney", "Stack", rectangle(x - 0.2, y - 0.2, x + 0.2, y + 0.2), 5.4, 7.5), "Brick"
    )
    return draft


def test_a_porch_under_the_roof_is_outdoors():
    draft = box(outline=[(0, 0), (3, 0), (3, 2.5), (6, 2.5), (6, 0), (9, 0), (9, 7), (0, 7)], room=None)
    with pytest.raises(Refused) as refused:
        designed(draft, (4.5, 2, 0), RULES)
    offered = [refused.value.proposal.move_to, *(place.at for place in designed(draft, None, RULES).places)]
    assert len(offered) == 4
    assert not any(3 < x < 6 and y < 2.5 for x, y, _ in offered)


@pytest.mark.parametrize("void", ["Open to below", "Room 12"])
def test_a_void_that_has_a_space_has_no_floor(void):
    refused = designed(draft := with_gallery(void), (7, 6, 2.8), RULES)
    assert (refused.verdict, refused.move_to[0] < 4, refused.move_to[2]) == ("fail", True, pytest.approx(2.8))
    assert designed(draft, refused.move_to, RULES).verdict != "fail"


def test_no_place_is_offered_on_a_storey_that_has_no_floor():
    draft = box(5.4, room=None)
    draft.storey("Upper floor", 2.8)
    with pytest.raises(Refused) as refused:
        designed(draft, (4, 4, 2.8), RULES)
    assert refused.value.proposal.move_to is None


@pytest.mark.parametrize("x", [4.4, 4.6])
def test_it_does_not_straddle_a_step(x):
    draft = box()
    slab(draft, "Dais", rectangle(4.5, 0.35, 8.65, 6.65), 0, 0.16)
    refused = designed(draft, (x, 6, 0), RULES)
    assert (refused.verdict, abs(refused.move_to[0] - 4.5) >= 0.22) == ("fail", True)


@pytest.mark.parametrize("name", ["Öllager", "Lift", "Fuel store"])
def test_some_spaces_are_no_rooms_for_a_stove(name):
    assert "It is not proposed in" in said(designed(box(room=name), (4, 6, 0), RULES))


def test_it_radiates_aslant_too():
    """The armchair is 0.45 m before the front, just beside its width."""
    plain, draft = box(), box()
    furnish(draft, "Armchair", rectangle(4.27, 4.5, 5.1, 5.42))
    turns = [said(designed(one, (4, 6.1, 0), RULES)).partition("faces ")[2][:3] for one in (plain, draft)]
    assert turns[0] == "270" != turns[1]


def test_it_does_not_stand_under_a_stair():
    draft = box(5.4)
    draft.made_of(draft.prism("IfcStairFlight", "Flight", rectangle(3.5, 5.6, 4.5, 6.65), 1.9, 2.3), "Steel")
    assert "under “Flight”" in said(designed(draft, (4, 6.1, 0), RULES))


def test_a_chimney_meets_no_rafter_of_steel():
    draft = house()
    for material in draft.file.by_type("IfcMaterial"):
        material.Name = material.Name.replace("Spruce", "Steel")
    for x in (4.9, 5.0, 5.1):
        west, _, east, _ = plan(designed(draft, (x, 1.9, 2.8), GERMAN), "chimney").bounds
        assert not any(west < rafter + 0.08 and east > rafter for rafter in (4.56, 5.36))


def test_a_stack_on_the_roof_is_no_leave_to_block_a_door_or_to_stand_over_a_void():
    before_the_door = shapely.box(4.15, 1.02, 5.1, 1.98)
    proposal = designed(with_stub(two_storeys(), 4.5, 1.5), (5.6, 2.4, 0), GERMAN)
    assert proposal.file and not plan(proposal, "chimney").intersects(before_the_door)
    proposal = designed(with_stub(with_gallery(), 4.5, 4), (3.2, 4, 2.8), RULES)
    assert plan(proposal, "chimney").bounds[2] < 4.04


def test_on_a_terrace_the_chimney_leaves_the_door_free():
    draft = box(room="Living room")
    draft.file.by_type("IfcSlab")[-1].PredefinedType = "FLOOR"
    draft.storey("Upper floor", 2.9)
    upper = rectangle(0, 0, 4, 7)
    door(draft, walls(draft, upper, 2.9, 5.5)[1], "Terrace door", rectangle(3.65, 2.5, 4, 4.5), 2.9)
    slab(draft, "Upper roof", upper, 5.5, 5.8, kind="ROOF")
    for at in ((4.4, 3.5, 0), (4.4, 4.3, 0)):
        proposal = designed(draft, at, RULES)
        assert not (proposal.file and plan(proposal, "chimney").intersects(shapely.box(4, 2.52, 4.9, 4.48)))


def test_from_a_cellar_the_air_comes_from_above_the_ground_and_no_chimney_hangs_below_it():
    draft = box(room="Boiler room", floor=-2.7)
    slab(draft, "Ceiling", OUTLINE, -0.2, 0)
    proposal = designed(draft, (1.2, 4, -2.7), LOG_BOILER | {"room.airtight": True})
    fittings = points(proposal, "fitting")
    outside = fittings[~shapely.intersects_xy(shapely.Polygon(OUTLINE), *fittings[:, :2].T)]
    assert outside[:, 2].max() == pytest.approx(0.45, abs=0.06)
    assert "below the ground" in said(designed(draft, (1.2, 4, -2.7), LOG_BOILER, route="outside"))


def test_logs_for_a_boiler_are_not_carried_upstairs_or_into_a_bathroom():
    assert designed(two_storeys(), (2, 6, 2.8), LOG_BOILER).move_to[0] > 4.15
    assert designed(two_storeys(), None, LOG_BOILER).at[2] == 0


def test_a_boiler_that_cannot_use_the_old_shaft_goes_straight_up():
    assert designed(with_shaft(), None, GERMAN | BOILER).verdict == "pass"
