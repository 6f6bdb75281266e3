"""Combustible parts, coverings and devices, around a stove whose pipe turns east into a stack."""

import ifcopenshell.api.aggregate
import numpy as np
import pytest
import shapely

from bim_plugin.ifc.geometry.prisms import Prism
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.nearby.combustibles import parts_near
from sample_models.draft import Draft, frame, rectangle
from shared_core import Installation, check
from shared_core.case.paths import overlay_of
from tests.bim_plugin.ifc.models import EAST, UP, building_of, column, installations, new, only, stack, stove

CHIMNEY, CONNECTOR = "combustible_distance_mm", "connector_combustible_distance_mm"


def plant(draft=None):
    """The pipes are 154 mm across, the level one at z = 2; the stack's faces are x = 1 and 1.5, y = ±0.25."""
    draft = draft or new()
    stove(draft)
    draft.pipe("Stove pipe up", (0, 0, 1), (0, 0, 1.8))
    draft.bend("Stove pipe bend", (0, 0, 1.8), UP, EAST, 0.2)
    draft.pipe("Stove pipe", (0.2, 0, 2), (1.175, 0, 2))
    stack(draft, (1.25, 0, 0.15), name="Chimney", kind="IfcColumn" if draft.old else "IfcChimney")
    return draft


def part(draft, material=None, kind="IfcBeam", name="Part", plan=(1.53, -1, 1.6, 1), z=(4, 4.2)):
    element = draft.prism(kind, name, rectangle(*plan), *z)
    return draft.made_of(element, material) if material else element


def flue(draft):
    return only(draft).data["flue"]


def sleeve(
    draft, start, end, thickness, inner=0.154, kind="IfcCovering", name="Jacket", material="Steinwolle"
):
    return draft.made_of(draft.pipe(name, start, end, inner, thickness, kind), material)


@pytest.mark.parametrize(
    ("schema", "kind", "material"),
    [
        ("IFC4", "IfcFurniture", "Eichenfurnier"),
        ("IFC2X3", "IfcStair", "Mélèze"),
        ("IFC4X3", "IfcCovering", "PUR-Hartschaum"),
        ("IFC4", "IfcPipeSegment", "PVC"),
    ],
)
def test_any_class_may_burn(schema, kind, material):
    draft = plant(new(schema))
    part(draft, material, kind)
    assert flue(draft)[CHIMNEY] == 30


def test_a_category_a_name_or_a_property_shows_that_a_part_burns():
    draft = plant()
    part(draft, "M 12", plan=(1.59, -1, 1.7, 1))
    draft.material("M 12").Category = "wood"
    assert flue(draft)[CHIMNEY] == 90
    part(draft, name="Holzbalken 8/20", plan=(1.56, -1, 1.58, 1))
    assert flue(draft)[CHIMNEY] == 60
    draft.properties(part(draft, "Concrete", plan=(1.52, -1, 1.55, 1)), "Common", Combustible=True)
    assert flue(draft)[CHIMNEY] == 20


def test_unknown_parts_are_named_and_known_ones_are_not():
    draft = plant()
    part(draft, "Zorbex", name="Trimmer")
    part(draft, name="Box", plan=(0.4, 0.377, 0.6, 0.5), z=(1.9, 2.1))
    part(draft, "Stahlträger", plan=(1.5, -1, 1.52, 1))
    part(draft, kind="IfcBuildingElementProxy", name="Provision for void", plan=(0.9, -0.3, 1.6, 0.3))
    found = flue(draft)
    listed = [
        [(p["name"], p["distance_mm"]) for p in found[f"{side}unknown_parts"]] for side in ("", "connector_")
    ]
    assert listed == [[("Trimmer (Zorbex)", 30), ("Box", pytest.approx(419.7, abs=0.1))], [("Box", 300)]]
    assert CHIMNEY not in found


def test_the_parts_of_a_whole_speak_for_it():
    draft = plant()
    whole = part(draft, kind="IfcSlab", plan=(1.5, -1, 3, 1))
    layers = [
        part(draft, "Beton", "IfcBuildingElementPart", plan=(1.5, -1, 1.58, 1)),
        part(draft, "OSB", "IfcBuildingElementPart", plan=(1.58, -1, 3, 1)),
    ]
    ifcopenshell.api.aggregate.assign_object(draft.file, layers, whole)
    assert (flue(draft)[CHIMNEY], flue(draft)["unknown_parts"]) == (80, [])


@pytest.mark.parametrize(
    ("plan", "z", "distance"),
    [
        ((0.5, -1, 0.6, 1), (2.2, 2.3), 123),
        ((-0.5, -1, -0.3, 1), (1.2, 1.4), 223),
        # Outside the bend, whose centre is at x = 0.2, z = 1.8: 500 mm less its radius and the pipe's.
        ((-0.3, -1, -0.1, 1), (2.2, 2.4), 223),
        ((1.56, -1, 1.7, 1), (1.9, 2.1), None),
    ],
    ids=["above", "beside", "bend", "behind the stack"],
)
def test_the_connector_is_measured_all_round(plan, z, distance):
    draft = plant(Draft("Turned", world=frame((40, -7, 3), x=(3, 4, 0))))
    part(draft, "Vurenhout", plan=plan, z=z)
    assert flue(draft).get(CONNECTOR) == pytest.approx(distance, abs=3)


@pytest.mark.parametrize(("front", "distance"), [(0.2, 423), (0.015, 223)])
def test_masonry_before_the_foam_counts_but_a_thin_lining_does_not(front, distance):
    draft = plant()
    draft.wall("Outer", (-2, 0.3), (0.9, 0.3), 0, 3, [("Brick", front, 0.8), ("EPS", 0.1, 0.035)])
    assert flue(draft)[CONNECTOR] == distance


def test_a_timber_boxing_named_after_the_chimney_keeps_its_distance_from_the_liner():
    draft = new()
    stove(draft)
    draft.pipe("Flue", (0, 0, 1), (0, 0, 6))
    boxing = draft.prism(
        "IfcChimney", "Chase", rectangle(-0.2, -0.2, 0.2, 0.2), 2.5, 5, [rectangle(-0.1, -0.1, 0.1, 0.1)]
    )
    draft.made_of(boxing, "Plywood")
    assert flue(draft)[CHIMNEY] == 23


@pytest.mark.parametrize(
    ("kind", "name"), [("IfcCovering", "Jacket"), ("IfcBuildingElementProxy", "Rauchrohr-Dämmung")]
)
def test_insulation_counts_where_it_is_and_distances_begin_at_its_outside(kind, name):
    draft = plant()
    sleeve(draft, (0.6, 0, 2), (1, 0, 2), 0.04, kind=kind, name=name)
    part(draft, "Spruce", plan=(0.7, -1, 0.8, 1), z=(2.2, 2.3))
    found = only(draft)
    lagged = [(s["length_m"], s["lagging"]) for s in found.data["flue"]["connector"] if "lagging" in s]
    assert lagged == [(0.4, {"material": "Steinwolle", "thickness_mm": pytest.approx(40, abs=1)})]
    assert found.data["flue"][CONNECTOR] == pytest.approx(83, abs=1)
    assert sum(column(found, "length_m", "connector")) == pytest.approx(
        sum(column(only(plant()), "length_m", "connector"))
    )


def test_boards_around_a_stack_insulate_only_if_they_close():
    draft = plant()
    plans = [(0.94, -0.31, 1, 0.31), (1.5, -0.31, 1.56, 0.31), (1, 0.25, 1.5, 0.31), (1, -0.31, 1.5, -0.25)]
    for plan in plans[:3]:
        part(draft, "Mineral wool", "IfcCovering", plan=plan, z=(4, 7))
    part(draft, "Larch", plan=(1.6, -1, 1.7, 1), z=(5, 5.2))
    assert (flue(draft)[CHIMNEY], column(only(draft), "lagging")) == (40, [None])
    part(draft, "Mineral wool", "IfcCovering", plan=plans[3], z=(4, 7))
    found = only(draft)
    assert column(found, "rise_m") == [2, 3]
    assert column(found, "lagging") == [None, {"material": "Mineral wool", "thickness_mm": 60}]


def test_a_covering_that_burns_is_no_insulation_but_a_part_too_near():
    draft = plant()
    sleeve(draft, (0.6, 0, 2), (1, 0, 2), 0.04, material="Polyethylene foam")
    found = only(draft)
    assert (found.data["flue"][CONNECTOR], any(column(found, "lagging", "connector"))) == (0, False)


def test_a_covering_without_a_shape_gives_its_thickness_or_a_question():
    draft = plant()
    part(draft, "Spruce", plan=(0.7, -1, 0.8, 1), z=(2.2, 2.3))
    covering, pipe = draft.element("IfcCovering", "Wrap"), draft.file.by_type("IfcDuctSegment")[-1]
    draft.relate("IfcRelCoversBldgElements", RelatingBuildingElement=pipe, RelatedCoverings=[covering])
    assert [question.path for question in only(draft).questions] == [f"flue.{CONNECTOR}"]
    draft.made_of(covering, [("Mineral wool", 0.03, 0.05)])
    assert (flue(draft)[CONNECTOR], only(draft).questions) == (93, ())


@pytest.mark.parametrize(
    ("schema", "kind", "name"),
    [
        ("IFC4", "IfcDuctSilencer", "S1"),
        ("IFC4", "IfcFan", "F1"),
        ("IFC2X3", "IfcFlowController", "D1"),
        ("IFC4", "IfcDuctSegment", "Abgasschalldämpfer"),
        ("IFC4", "IfcBuildingElementProxy", "Filtre électrostatique"),
    ],
)
def test_a_device_in_the_flue_brings_a_question_that_its_example_settles(schema, kind, name):
    draft = new(schema)
    stove(draft)
    pipes = [draft.pipe("Flue", (0, 0, 1), (0, 0, 2)), draft.pipe("Flue", (0, 0, 2.5), (0, 0, 6))]
    draft.system("Flue", [*pipes, draft.pipe(name, (0, 0, 2), (0, 0, 2.5), kind=kind)])
    found = only(draft)
    (question,) = found.questions
    assert (question.path, name in question.text.text()) == ("flue.chimney.1.zeta", True)
    assert question.path in check(found).missing
    answered = found.overlaid(Installation(overlay_of({question.path: question.example})))
    assert question.path not in check(answered).missing


def test_a_damper_drawn_into_a_pipe_is_seen_and_a_fan_beside_it_is_not():
    draft = plant()
    part(draft, "Steel", "IfcFan", plan=(0.4, 0.1, 0.6, 0.3), z=(1.9, 2.1))
    assert only(draft).questions == ()
    part(draft, "Steel", "IfcDamper", plan=(-0.07, -0.005, 0.07, 0.005), z=(1.3, 1.44))
    assert [question.path for question in only(draft).questions] == ["flue.connector.0.zeta"]


def test_parts_near_a_line_that_is_only_thought_of():
    draft = new()
    beam = part(draft, "Spruce")
    line = Prism.upright(np.array((1.0, 0, 0)), np.array((1.0, 0, 8)), shapely.box(0.8, -0.2, 1.2, 0.2))
    (found,) = parts_near(Materials(Scene(building_of(draft))), [line])
    assert (found.element, found.burning, found.distance_m) == (beam, "combustible", pytest.approx(0.33))


@pytest.mark.parametrize("name", ["Stove shelf", "Chimney trimmer", "Bench by the stove"])
def test_timber_that_is_named_after_the_stove_or_the_chimney_burns(name):
    draft = plant()
    part(draft, "Oak", "IfcBuildingElementProxy", name)
    installation = next(found for found in installations(draft) if found.data["name"] == "Stove")
    assert installation.data["flue"][CHIMNEY] == 30


@pytest.mark.parametrize(("material", "distance"), [(None, None), ("Oak", 0)])
def test_the_slab_on_a_chimneys_top_is_its_own_unless_it_burns(material, distance):
    part(draft := plant(), material, "IfcSlab", plan=(0.9, -0.35, 1.6, 0.35), z=(7, 7.08))
    found = flue(draft)
    assert (found.get(CHIMNEY), found.get("unknown_parts") or []) == (distance, [])
