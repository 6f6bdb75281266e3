"""The search for places."""

import math

import numpy as np
import pytest
import shapely

from sample_models.draft import frame, rectangle
from shared_core import InputError
from tests.bim_plugin.design.designs import (
    GERMAN,
    designed,
    furnish,
    plan,
    said,
    two_storeys,
)
from tests.cli import run
from tests.helpers import shared_file

pytestmark = pytest.mark.usefixtures("shared_work")


@pytest.fixture(scope="module")
def furnished():
    draft = two_storeys()
    furnish(draft, "Sofa", rectangle(7, 6.7, 9.65, 7.65))
    furnish(draft, "Bed", rectangle(7.6, 0.35, 9.65, 2.4), 0.5, 2.8)
    return draft, designed(draft, None, GERMAN)


def test_the_best_is_in_the_living_room_at_a_wall_and_along_one_upstairs(furnished):
    _, proposal = furnished
    best, room = proposal.places[0], shapely.box(4.15, 0.35, 9.65, 7.65)
    assert (proposal.verdict, proposal.at, best.room) == ("pass", best.at, "Living room")
    assert plan(proposal, "chimney").distance(room.exterior) < 0.15 and room.contains(
        plan(proposal, "appliance")
    )
    reasons = " ".join(reason.text() for reason in best.reasons)
    assert all(words in reasons for words in ("a living room of 40 m²", "its back to a wall", "“Bedroom”"))


def test_each_place_gives_a_passing_flue_when_it_is_given_as_a_point(furnished):
    draft, proposal = furnished
    again = [designed(draft, place.at, GERMAN) for place in proposal.places]
    assert [one.verdict for one in again] == ["pass"] * 3 and again[0].route == proposal.route
    assert all(math.dist(a.at, b.at) >= 1.5 for a in proposal.places for b in proposal.places if a is not b)
    for one in again:
        assert plan(one, "appliance").distance(shapely.box(7, 6.7, 9.65, 7.65)) >= 0.398
        assert not plan(one, "chimney").intersects(shapely.box(7.6, 0.35, 9.65, 2.4))


def test_under_a_pitched_roof_it_is_near_the_ridge():
    proposal = designed(at=None, values=GERMAN)
    assert abs(proposal.route[-1][1] - 4) < 1 and "near the ridge" in proposal.places[0].reasons[2].text()


def test_a_room_narrows_the_search():
    draft = two_storeys()
    assert {place.at[2] for place in designed(draft, None, GERMAN, room="bedroom").places} == {2.8}
    assert "No stove is proposed in a garage, a bathroom" in said(designed(draft, None, GERMAN, room="WC"))
    with pytest.raises(InputError, match="The model has these: Bath, Bedroom, Living room, WC"):
        designed(draft, None, room="Study")


def test_without_spaces_the_walls_enclose_the_rooms_however_the_house_is_turned():
    world = frame((512_345, 5_412_345, 0), x=(math.cos(0.6), math.sin(0.6), 0))
    proposal = designed(two_storeys(spaces=False, world=world), None, GERMAN)
    x, y, z, _ = np.linalg.inv(world) @ (*proposal.at, 1)
    assert (proposal.verdict, len(proposal.places), z) == ("pass", 3, pytest.approx(0, abs=1e-3))
    assert min(x - 0.35, abs(x - 4.075), 9.65 - x, y - 0.35, 7.65 - y) < 0.9


def test_the_command_lists_them(tmp_path):
    two_storeys().write(model := tmp_path / "house.ifc")
    done = run(
        "design",
        model,
        "--room",
        "Living room",
        "--construction",
        "twin_wall_steel",
        "-o",
        tmp_path / "f.ifc",
        "--json",
    )
    places = done.first["design"]["places"]
    assert (done.status, len(places), places[0]["at"]) == (0, 3, done.first["design"]["at"])
    assert all(place["room"] == "Living room" and place["reasons"] for place in places)
    assert done.first["case"]["flue"]["section_defaults"]["construction"] == "twin_wall_steel"
    assert run("design", model, "--room", "WC", "--at", "1,1,0", "-o", tmp_path / "f.ifc").status == 2


@pytest.mark.parametrize(
    "name", ["archicad-furnished", "archicad-wings", "revit-duplex", "vectorworks-eaves"]
)
def test_in_other_peoples_houses(name, tmp_path):
    (rules := tmp_path / "rules.toml").write_text('site = { rules = "de", altitude_m = 300 }')
    model, flue = shared_file(f"models/{name}.ifc"), tmp_path / "flue.ifc"
    assert run("design", model, "--with", rules, "-o", flue, "--json").status == 0
    found = {item["id"]: item["status"] for item in run("check", model, flue, "--json").first["checklist"]}
    assert {found[id] for id in ("fire_separation", "hearth", "cleaning", "support", "route")} <= {
        "pass",
        "not_applicable",
    }
