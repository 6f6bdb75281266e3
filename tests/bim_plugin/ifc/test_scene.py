"""The index and the meshing of repeated shapes give what looking at everything gives."""

import ifcopenshell.geom
import numpy as np
import pytest

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import open_building
from bim_plugin.ifc.to_case.extraction import extract
from sample_models.draft import frame, rectangle
from tests.benchmarks.models import write_estate
from tests.bim_plugin.ifc.models import building_of, new


@pytest.fixture
def meshed(monkeypatch):
    calls, create = [], ifcopenshell.geom.create_shape
    monkeypatch.setattr(ifcopenshell.geom, "create_shape", lambda *args: calls.append(1) or create(*args))
    return calls


def test_a_copied_shape_is_meshed_once_unless_it_is_cut_otherwise(meshed):
    draft = new()
    places = [frame(), frame((5, 0, 0), x=(0, 1, 0)), frame((9, 0, 0))]
    posts = [
        draft.element("IfcColumn", "Post", [draft.extrusion(draft.profile(rectangle(0, 0, 1, 2)), 3)], place)
        for place in places
    ]
    draft.cut(posts[2], rectangle(8, -1, 11, 3), 2, 4)
    scene = Scene(building_of(draft))
    boxes = [scene.mesh(post, openings=True).box for post in posts]
    assert np.array([box.high for box in boxes]) == pytest.approx(
        np.array([(1, 2, 3), (5, 1, 3), (10, 2, 2)])
    )
    assert (boxes[1].low == pytest.approx((3, 0, 0)), len(meshed)) == (True, 2)


def test_shapes_of_any_kind_are_found_and_far_ones_are_not_meshed(meshed):
    draft = new()
    file = draft.file
    section = file.createIfcIShapeProfileDef("AREA", None, None, 100.0, 200.0, 6.0, 9.0)
    source = file.createIfcShapeRepresentation(
        draft.body, "Body", "SweptSolid", [draft.extrusion(section, 2)]
    )
    shared = file.createIfcRepresentationMap(draft.axes(), source)
    doubled = file.createIfcCartesianTransformationOperator3D(LocalOrigin=draft.point(0, 0, 1), Scale=2.0)
    near = draft.element(
        "IfcBeam", "Near", [file.createIfcMappedItem(shared, doubled)], shape="MappedRepresentation"
    )
    draft.element("IfcBeam", "Far", [draft.extrusion(section, 3)], frame((50, 0, 0)))
    top = Box(np.array((0, 0, 4.9)), np.array((1, 1, 6)))
    assert ([element for element, _ in Scene(building_of(draft)).near(top, "IfcElement")], meshed) == (
        [near],
        [1],
    )


def test_each_house_of_an_estate_reads_as_one_alone_does(tmp_path, meshed):
    def read(houses):
        write_estate(path := tmp_path / f"{houses}.ifc", houses)
        meshed.clear()
        flues = [entry.installation.data["flue"] for entry in extract(open_building([path]))]
        sections = [[*flue["connector"], *flue["chimney"]] for flue in flues]
        figures = [
            [(s["length_m"], s["diameter_mm"], s["zone"]) for s in flue_sections]
            for flue_sections in sections
        ]
        return [
            (flue_figures, flue["combustible_distance_mm"])
            for flue_figures, flue in zip(figures, flues, strict=True)
        ], len(meshed)

    (alone,), _ = read(1)
    _, shapes = read(2)
    assert read(3) == ([alone] * 3, shapes)


def test_every_house_of_a_town_is_found_when_it_is_asked_for():
    draft = new()
    walls = []
    for number in range(22):
        draft.building = draft._part("IfcBuilding", f"House {number}", draft.site)
        draft.storey("Ground floor", 0)
        walls += [
            draft.prism("IfcWall", "W", rectangle(x, 0, x + 1, 1), 0, 3)
            for x in (1000 * number, 1000 * number + 90)
        ]
    scene = Scene(building_of(draft))
    for position in (1, 40, 43):
        assert [wall for wall, _ in scene.near(scene.box(walls[position]), "IfcWall")] == [walls[position]]


def test_a_turned_copy_of_a_chimney_has_its_bore_and_its_outside_turned():
    draft = new()
    for name, place in (("A", frame()), ("B", frame((20, 0, 1), x=(0, 1, 0)))):
        block = draft.profile(rectangle(0, 0, 1, 0.4), (0.2, 0.2, 0.15))
        draft.element("IfcChimney", name, [draft.extrusion(block, 6)], place)
    draft.made_of(draft.prism("IfcBeam", "Beam", rectangle(19, 1.03, 21, 1.2), 3, 3.2), "Oak")
    copy = extract(building_of(draft))[1]
    assert np.array(copy.route) == pytest.approx(np.array([(19.8, 0.2, 1), (19.8, 0.2, 7)]), abs=1e-3)
    assert copy.installation.data["flue"]["combustible_distance_mm"] == 30
