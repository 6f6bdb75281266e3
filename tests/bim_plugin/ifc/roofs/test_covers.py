"""What is a roof and what is none, whatever the exporter calls it."""

from math import cos, sin

import pytest
from ifcopenshell import api

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.roofs.roofscape import Roofscape
from sample_models.draft import Draft, frame, rectangle
from tests.bim_plugin.ifc.models import building_of, column, new, only, stack
from tests.bim_plugin.ifc.roofs.houses import GABLE, house, outlet, picked, profile, roofscape, slope, strip

PROXY = "IfcBuildingElementProxy"
AT_5_3 = {"above_ridge_m": 1, "above_roof_m": 1.75, "roof_pitch_deg": 36.9, "roof_form": "gable"}


def chimney(draft, top=7):
    stack(draft, (5, 3, 0.16), plan=(4.8, 2.8, 5.2, 3.2), top=top)
    return draft


def assert_is_the_gable(draft):
    found = only(chimney(draft))
    place = found.data["flue"]["outlet"]
    assert picked(place, AT_5_3) == pytest.approx(AT_5_3)
    assert (place["neighbours"], place["structures"], place.get("assumed")) == ([], [], None)
    assert (column(found, "zone"), column(found, "rise_m")) == (["unheated", "outdoor"], [5.25, 1.75])


@pytest.mark.parametrize(
    "kind",
    [
        "IfcRoof",
        "IfcSlab",
        PROXY,
        "IfcPlate",
        "IfcCovering",
        "IfcWall",
        "IfcMember",
        "IfcRamp",
        "IfcCurtainWall",
    ],
)
def test_a_roof_of_any_class_with_a_name_that_says_nothing(kind):
    assert_is_the_gable(house(GABLE, kind, None))


@pytest.mark.parametrize("whole", ["IfcRoof", "IfcElementAssembly"])
def test_a_roof_of_many_strips(whole):
    draft = house([])
    strips = [part for x in range(12) for part in profile((0, 3), (4, 6), (8, 3), x0=x, x1=x + 0.99)]
    parts = [slope(draft, corners, "IfcBuildingElementPart") for corners in strips]
    api.aggregate.assign_object(draft.file, parts, draft.element(whole, "A"))
    assert_is_the_gable(draft)


def test_a_roof_that_is_one_solid_wedge():
    draft = house([])
    draft.across(PROXY, "Mass", [(0, 3), (8, 3), (4, 6)], 0, 12)
    assert_is_the_gable(draft)


def test_a_house_that_is_one_body():
    draft = new()
    draft.across(PROXY, "Mass", [(0, 0), (8, 0), (8, 3), (4, 6), (0, 3)], 0, 12)
    assert_is_the_gable(draft)


def test_a_ceiling_that_is_typed_as_roof_is_none_under_a_proxy():
    draft = house(GABLE, PROXY, None)
    draft.prism("IfcSlab", "Roof slab", rectangle(0, 0, 12, 8), 2.7, 2.9, predefined="ROOF")
    assert_is_the_gable(draft)


def test_an_unnamed_roof_that_comes_down_to_the_ground():
    draft = house(profile((0, 0), (4, 8), (8, 0)), PROXY, None)
    assert outlet(draft, 5, 3, 9)["above_ridge_m"] == 1


@pytest.mark.parametrize("kind", ["IfcSlab", "IfcRoof", PROXY])
@pytest.mark.parametrize(("gap", "half"), [(0, 0.3), (0.2, 0.3), (0.3, 0.8)])
def test_a_chimneys_cover_is_no_roof_but_a_cap(kind, gap, half):
    draft = house(GABLE)
    plan = rectangle(5 - half, 3 - half, 5 + half, 3 + half)
    draft.prism(kind, "Roof 2", plan, 7 + gap, 7.05 + gap, [] if gap else [(5, 3, 0.16)])
    assert_is_the_gable(draft)
    assert ("rain_cap" in str(only(draft).data["flue"]["chimney"][-1])) == bool(gap)


def tree(draft, name, crown):
    trunk = draft.extrusion(draft.profile(rectangle(-0.2, -0.2, 0.2, 0.2)), 8)
    draft.element(PROXY, name, [trunk, crown], frame((5, -2, 0)))


def test_trees_over_the_chimney_are_no_roof_with_or_without_a_name():
    draft = house(GABLE)
    tree(draft, "RPC 17", draft.extrusion(draft.profile((0, 0, 11)), 6, frame((0, 0, 8))))
    draft.prism(PROXY, "Laubbaum", rectangle(2, 0, 9, 7), 8, 12)
    draft.prism("IfcGeographicElement", "Oak", rectangle(2, 0, 9, 7), 8, 12)
    ring = [(20 + 3 * cos(n * 0.5236), 3 * sin(n * 0.5236), 0) for n in range(12)]
    points = draft.file.createIfcCartesianPointList3D([[1000.0 * v for v in p] for p in [*ring, (20, 0, 15)]])
    cone = draft.file.createIfcTriangulatedFaceSet(
        points, CoordIndex=[(n + 1, (n + 1) % 12 + 1, 13) for n in range(12)]
    )
    draft.element(PROXY, "Picea", [cone], shape="Tessellation")
    assert_is_the_gable(draft)


@pytest.mark.parametrize("kind", [PROXY, "IfcSlab"])
def test_a_hillside_is_no_roof(kind):
    draft = house(GABLE)
    draft.prism("IfcWall", "South", rectangle(0.4, 0.4, 11.6, 0.7), 0, 3)
    slope(draft, strip(-30, -9, 40, 12, -30, 40), kind, "Surface 1")
    assert_is_the_gable(draft)
    assert roofscape(draft).top() == pytest.approx(6)


def test_the_top_slab_is_a_flat_roof_as_an_estimate_unless_walls_stand_on_it():
    draft = chimney(house([]))
    place = only(draft).data["flue"]["outlet"]
    assert (place["above_ridge_m"], place["roof_form"], place["assumed"]) == (4.3, "flat", ["above_ridge_m"])
    draft.across("IfcWall", "Gable", [(0.4, 2.7), (7.6, 2.7), (4, 5.7)], 0.4, 0.7)
    assert "outlet" not in only(draft).data["flue"]


def test_a_suspended_ceiling_is_no_roof():
    draft = new()
    draft.prism("IfcCovering", "Panels", rectangle(0, 0, 12, 8), 2.5, 2.55, predefined="CEILING")
    assert "outlet" not in only(chimney(draft)).data["flue"]


def test_a_model_that_is_placed_at_its_altitude():
    draft = house(GABLE, PROXY, None, Draft("Test", world=frame((0, 0, 750))))
    assert outlet(draft, 5, 3, 757)["ridge_height_m"] == 6


def test_what_is_far_off_or_under_the_roof_is_not_meshed(monkeypatch):
    draft, meshed = house(GABLE), set()
    for corners in profile((0, 3), (4, 6), (8, 3), x0=80, x1=92):
        slope(draft, corners, name="Far", predefined="ROOF")
    draft.prism(PROXY, "Bed", rectangle(3, 3, 5, 5), 2.7, 3.3)
    solids = Scene.solids
    monkeypatch.setattr(Scene, "solids", lambda self, e, *rest: meshed.add(e.Name) or solids(self, e, *rest))
    Roofscape(Scene(building_of(draft))).at(5, 3).outlet(7)
    assert meshed == {"Part"}


@pytest.mark.parametrize("kind", ["IfcMember", "IfcWall"])
def test_a_slope_of_an_unusual_class_beside_a_declared_one_is_roof(kind):
    draft = house(GABLE[:1])
    slope(draft, GABLE[1], kind)
    expected = {"roof_form": "gable", "above_roof_m": 2.5, "roof_pitch_deg": 36.9}
    assert picked(outlet(draft, 6, 6, 7), expected) == expected


def test_a_higher_roof_of_an_unusual_class_has_the_ridge_that_counts():
    draft = house(GABLE)
    for corners in profile((0, 6), (4, 9), (8, 6), x0=12, x1=22):
        slope(draft, corners, "IfcMember")
    assert outlet(draft, 11, 4, 7)["above_ridge_m"] == -2
