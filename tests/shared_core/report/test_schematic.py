import math
import re
from itertools import combinations, pairwise

import pytest

from shared_core.report.canvas.drawing import Line, Polygon, Text
from shared_core.report.canvas.fonts import text_width
from shared_core.report.figures.building import FLOOR, ROOF_WIDTH
from shared_core.report.figures.charts import chart
from shared_core.report.figures.elevation import elevation
from shared_core.report.figures.house import house
from shared_core.report.figures.schematic import schematic
from shared_core.results.exhibits import TableExhibit
from shared_core.text import LANGUAGES
from tests.shared_core.report.cases import ALL, SAMPLES, result_of

DRAWN = [name for name in ALL if name not in ("empty", "wall-protection")]


def box_of(text):
    """From the descenders to the capitals."""
    right = text.x + text_width(text.text, text.size, text.bold)
    return text.x + 0.05, text.y - 0.72 * text.size, right - 0.05, text.y + 0.2 * text.size


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def crosses(start, end, box):
    """Whether a straight line enters a box."""
    first, last = 0, 1
    for axis in (0, 1):
        step, low, high = end[axis] - start[axis], box[axis] - start[axis], box[axis + 2] - start[axis]
        if step:
            enter, leave = sorted((low / step, high / step))
            first, last = max(first, enter), min(last, leave)
        elif not low < 0 < high:
            return False
    return first < last


def labels_apart(drawing):
    boxes = [(shape.text, box_of(shape)) for shape in drawing.shapes if isinstance(shape, Text)]
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if overlap(one, other)] == []
    for text, (left, top, right, bottom) in boxes:
        assert 0 <= left < right <= drawing.width and 0 <= top < bottom <= drawing.height + 0.5, text
    return boxes


@pytest.mark.parametrize("name", DRAWN)
def test_no_label_meets_another_or_a_line_on_paper_or_on_a_narrow_screen(name):
    for language, width, height in (("de", 175, 135), ("en", 175, 135), ("de", 70, 75)):
        drawing = schematic(result_of(name), language, width, height)
        outlines = [shape.points for shape in drawing.shapes if not isinstance(shape, Text)]
        assert all(-0.5 <= x <= width and -0.5 <= y <= drawing.height for line in outlines for x, y in line)
        edges = [edge for line in outlines for edge in pairwise(line)]
        for text, box in labels_apart(drawing):
            assert not any(crosses(*edge, box) for edge in edges), text


@pytest.mark.parametrize("name", [*SAMPLES, "failing", "preliminary", "tower"])
def test_no_labels_of_a_chart_overlap(name):
    for exhibit in result_of(name).exhibits():
        for language in () if isinstance(exhibit, TableExhibit) else LANGUAGES:
            assert labels_apart(chart(exhibit, language))


def test_floors_roof_and_ridge_are_to_scale():
    shapes = schematic(result_of("gable"), "en").shapes
    texts = [shape.text for shape in shapes if isinstance(shape, Text)]
    mm_per_m = 1000 / int(re.search(r"1:(\d+)", " ".join(texts))[1])
    (roof,) = (shape.points for shape in shapes if isinstance(shape, Line) and shape.width == ROOF_WIDTH)
    _, (x0, ridge), (x1, eaves) = roof
    assert (x1 - x0) / mm_per_m == pytest.approx(0.4 + 4)
    assert math.degrees(math.atan2(eaves - ridge, x1 - x0)) == pytest.approx(42)
    floors = [min(y for _, y in s.points) for s in shapes if isinstance(s, Polygon) and s.fill == FLOOR]
    # The spigot is at 1.0 m, connector and chimney rise by 0.7 and 6.2 m, and the ridge is 0.5 m lower.
    assert [7.4 - (y - ridge) / mm_per_m for y in floors] == pytest.approx([-2.5, 0, 2.75])
    assert {"-2.50  Cellar", "±0.00  Hall", "+2.75  Attic", "+7.40  Ridge", "+0.40  Ground"} <= set(texts)


def building_of(name):
    scene = elevation(result_of(name))
    return house(scene), scene


@pytest.mark.parametrize("name", ["at the eaves", "outside, no roof", "wall terminal"])
def test_a_flue_that_leaves_by_the_wall_ends_outside_it(name):
    building, scene = building_of(name)
    assert scene.appliance[1][0] < building.walls[-1][0] < scene.flue[-1].end[0]


@pytest.mark.parametrize("name", ["gable", "flat", "mono-pitch", "mansard", "saw-tooth", "tower"])
def test_the_appliance_stands_between_the_walls(name):
    building, scene = building_of(name)
    (left, _), (right, _) = building.walls
    assert left < scene.appliance[0][0] < scene.flue[-1].end[0] < right


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("unknown roof", "The roof's shape is not given"),
        ("outside, no roof", "The roof is not given"),
        ("at the gable", "before the gable"),
    ],
)
def test_the_caption_says_what_the_drawing_cannot_show(name, words):
    shapes = schematic(result_of(name), "en").shapes
    assert words in " ".join(shape.text for shape in shapes if isinstance(shape, Text))
    assert bool(building_of(name)[0].roof) == (name == "at the gable")
