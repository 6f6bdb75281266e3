"""Plans and sections. `flues` gives the figures that the expected values are worked out from."""

from itertools import combinations

import pytest
import shapely

from bim_plugin.plans.drawings import plans_of
from sample_models.draft import Draft, rectangle
from shared_core.report.figures.annotation import annotation
from shared_core.report.figures.views import view_drawing
from tests.bim_plugin.ifc.variants import UTM, turned
from tests.bim_plugin.plans.flues import drawn, lengths, on_the_facade, read, released


def area(view, *layers):
    return shapely.union_all(
        [shapely.Polygon(f.rings[0], f.rings[1:]) for f in view.faces if f.layer in layers]
    )


def bounds(view, layer):
    return shapely.MultiLineString([line.points for line in view.strokes if line.layer == layer]).bounds


def test_the_file_of_an_earlier_release_gives_a_plan_of_each_storey_and_a_section():
    ground, loft, section = drawn(released).views
    assert [view.title.text() for view in (ground, loft, section)] == [
        "Plan of Ground floor, 1:75",
        "Plan of Loft, 1:75",
        "Section A–A, 1:75",
    ]
    assert lengths(ground)[:2] == [(0, [5000 - 350]), (1, [4600 - 3150])]
    assert [(axis, sorted(figures)) for axis, figures in lengths(ground)[2:]] == [
        (0, [500, 4400]),
        (1, [450, 1225]),
    ]
    assert {tag.text for tag in ground.tags if tag.kind == "room"} == {"Living room", "Hall"}


def test_where_a_loft_has_no_wall_it_measures_to_the_one_below():
    loft = drawn(released).views[1]
    assert lengths(loft) == [(0, [4650]), (1, [1450])]
    assert "Dotted walls" in " ".join(note.text() for note in loft.notes)


def test_a_plan_cuts_the_walls_and_shows_what_stands_between_them():
    ground = drawn(on_the_facade).views[0]
    outer, inner, holes = 10 * 8 - 9.3 * 7.3, 9.3 * 0.15, 2 * 1.5 * 0.35 + 0.9 * 0.15
    assert area(ground, "walls").area == pytest.approx(outer + inner - holes, abs=0.08)
    assert bounds(ground, "furniture") == pytest.approx((-5.5, 0, -4.3, 0.8), abs=0.002)
    assert bounds(ground, "doors") == pytest.approx((-3.5, -1.95, -2.6, -1.9), abs=0.002)
    assert bounds(ground, "stairs") == pytest.approx((-9.5, -4.6, -8.5, -3.6), abs=0.002)
    assert bounds(ground, "openings") == pytest.approx((-0.86, -0.25, -0.49, 0.25), abs=0.002)
    assert area(ground, "hearth", "appliance").bounds == pytest.approx((-2.05, -0.55, -1.15, 0.55), abs=0.002)


def test_the_appliances_front_is_marked():
    assert bounds(drawn(on_the_facade).views[0], "appliance")[0] == pytest.approx(8.95 + 0.07 - 10.5)


def test_a_chimney_outdoors_is_measured_from_the_facade_and_its_corner():
    found = lengths(drawn(on_the_facade).views[0])
    assert found == [(0, [500]), (1, [3000]), (0, [400, 300]), (1, [5000 - 250 - 3150, 500])]


def test_without_a_level_connector_the_section_crosses_the_ridge():
    section = drawn(released).views[-1]
    levels = {level.name or level.kind: level.z for level in section.levels}
    expected = {"Ground floor": 0, "entry": 2.1, "Loft": 2.8, "roof": 6.7, "ridge": 7.3, "outlet": 7.85}
    assert levels == pytest.approx(expected, abs=0.001)
    assert lengths(section) == [(1, [2100, 4600, 1150]), (1, [5750])]
    structure = area(section, "structure")
    assert structure.contains(shapely.MultiPoint([(-0.6, 7.25), (2, 4.6), (0.17, 2.7)]))
    assert not structure.intersects(shapely.MultiPoint([(0.14, 2.7), (-0.14, 6.7), (2, 4.8)]))


def test_the_section_runs_along_the_connector_and_through_its_opening():
    section = drawn(on_the_facade).views[-1]
    assert area(section, "appliance").bounds == pytest.approx((-1.55, 0, -1.15, 1.1), abs=0.002)
    walls = area(section, "walls")
    assert [walls.intersects(shapely.Point(-0.7, z)) for z in (1.45, 1.55, 2.05, 2.15)] == [
        True,
        False,
        False,
        True,
    ]
    levels = {level.kind: level.z for level in section.levels}
    assert (levels["entry"], levels["eaves"], levels["outlet"]) == pytest.approx((1.8, 6.3, 8.4), abs=0.001)


@pytest.mark.parametrize("files", [released, on_the_facade])
def test_a_turned_house_at_map_coordinates_is_drawn_square_with_the_same_figures(files):
    views = plans_of(read([turned(file, 31, *UTM) for file in files()])).views
    assert views[0].turn_deg == pytest.approx(31)
    for view, plain in zip(views, drawn(files).views, strict=True):
        assert lengths(view) == lengths(plain)
        assert area(view, "walls").symmetric_difference(area(plain, "walls")).area < 0.01


def test_an_appliance_on_the_wall_is_drawn_over_its_floor():
    house, flue = released()
    (stove,) = flue.by_type("IfcSpaceHeater")
    body = stove.Representation.Representations[0].Items[0]
    body.Depth, body.Position.Location.Coordinates = 500.0, (0.0, 0.0, 600.0)
    ground, _, section = plans_of(read([house, flue])).views
    assert (ground.floor_m, lengths(section)[0]) == (0, (1, [2100, 4600, 1150]))


def test_a_large_building_is_cropped_around_the_flue():
    wing = Draft("Wing")
    wing.prism("IfcWall", "Long wall", rectangle(-40, -1, 60, -0.7), 0, 2.6)
    ground = plans_of(read([*released(), wing.file])).views[0]
    assert (ground.scale, ground.is_cropped, drawn(released).views[0].is_cropped) == (75, True, False)
    assert ground.window.left == pytest.approx(-ground.window.right)
    assert area(ground, "walls").bounds[2] == pytest.approx(ground.window.right)


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("files", [released, on_the_facade])
def test_no_words_overlap_or_leave_the_page(files, language):
    for view in drawn(files).views:
        notes, drawing = annotation(view, language), view_drawing(view, language)
        words = [*notes.words, *(dimension.figure for dimension in notes.dimensions)]
        assert not [
            (a, b) for a, b in combinations(words, 2) if shapely.box(*a.box).intersects(shapely.box(*b.box))
        ]
        points = [point for shape in drawing.shapes for point in getattr(shape, "points", ())]
        assert shapely.box(0, 0, 175, drawing.height).covers(shapely.MultiPoint(points))


def test_on_paper_it_has_its_stated_scale():
    drawing = view_drawing(drawn(released).views[0], "en")
    xs = [x for shape in drawing.shapes if getattr(shape, "fill", None) == "#b4bac3" for x, _ in shape.points]
    assert max(xs) - min(xs) == pytest.approx(10_000 / 75, abs=0.02)
