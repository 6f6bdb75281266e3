"""Stacks with fireplaces at their foot and covers on their top."""

import pytest

from sample_models.draft import frame, rectangle
from tests.bim_plugin.ifc.models import column, installations, new, only

BORE = rectangle(-0.1, -0.1, 0.1, 0.1)
SHAFT = rectangle(-0.3, -0.3, 0.3, 0.3)
BREAST = rectangle(-0.8, -0.45, 0.8, 0.45)
FIREBOX = rectangle(-0.5, -0.25, 0.5, 0.25)
NICHE = [(-0.8, -0.45), (-0.5, -0.45), (-0.5, 0.25), (0.5, 0.25), (0.5, -0.45), *BREAST[1:]]


def built(*courses, kind="IfcChimney", name="Stack"):
    """One element, of courses (bottom, top, plan, holes…)."""
    draft = new()
    items = [
        draft.extrusion(draft.profile(*plans), top - bottom, frame((0, 0, bottom)))
        for bottom, top, *plans in courses
    ]
    draft.element(kind, name, items)
    return draft


def fireplace(*bore):
    return (0, 0.2, BREAST), (0.2, 0.9, NICHE), (0.9, 1.2, BREAST, FIREBOX), (1.2, 1.6, BREAST, *bore)


@pytest.mark.parametrize(
    ("kind", "name"),
    [("IfcChimney", "Stack"), ("IfcWall", "Fireplace"), ("IfcBuildingElementProxy", "Kamin")],
)
def test_a_solid_stack_begins_over_its_recess_which_is_no_bore(kind, name):
    found = only(built(*fireplace(), (1.6, 7, SHAFT), kind=kind, name=name))
    assert (sum(column(found, "rise_m")), set(column(found, "width_mm"))) == (pytest.approx(5.8), {None})


def test_an_open_niche_is_a_recess_too():
    found = only(built((0, 1, NICHE), (1, 1.6, BREAST), (1.6, 7, SHAFT)))
    assert sum(column(found, "rise_m")) == pytest.approx(6)


def test_a_bore_begins_over_the_recess_that_it_leaves():
    found = only(built(*fireplace(BORE), (1.6, 7, SHAFT, BORE)))
    assert (sum(column(found, "rise_m")), set(column(found, "width_mm"))) == (pytest.approx(5.8), {200})


def test_a_closed_void_beside_the_bore_is_no_second_flue():
    void = rectangle(0.3, -0.2, 0.7, 0.2)
    found = only(built((0, 1.2, BREAST, BORE, void), (1.2, 1.4, BREAST, BORE), (1.4, 7, SHAFT, BORE)))
    assert sum(column(found, "rise_m")) == pytest.approx(7)


def test_two_bores_that_end_at_different_heights():
    second = rectangle(0.45, -0.1, 0.65, 0.1)
    found = installations(built((0, 5, BREAST, BORE, second), (5, 7, SHAFT, BORE)))
    assert sorted(sum(column(flue, "rise_m")) for flue in found) == pytest.approx([5, 7])


@pytest.mark.parametrize("bore", [[BORE], []], ids=["hollow", "solid"])
@pytest.mark.parametrize("has_feet", [True, False])
def test_a_plate_over_the_top_is_a_cap_and_adds_no_height(bore, has_feet):
    feet = [(7, 7.25, rectangle(x, -0.3, x + 0.1, 0.3)) for x in (-0.3, 0.2) if has_feet]
    found = only(built((0, 7, SHAFT, *bore), *feet, (7.25, 7.3, rectangle(-0.4, -0.4, 0.4, 0.4))))
    assert sum(column(found, "rise_m")) == pytest.approx(7)
    assert column(found, "fittings")[-1][-1]["kind"] == "rain_cap"
