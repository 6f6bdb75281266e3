import math

import pytest

from shared_core.report.canvas.drawing import BLUE, Line, Text
from shared_core.report.canvas.fonts import text_width
from shared_core.report.figures.charts import chart
from shared_core.results.exhibits import RoofSection
from tests.shared_core.methods.en13384.cases import STOVE
from tests.shared_core.methods.rules.places import near, outlet, ruled

GABLE = outlet(2, 5.6, 33, 0.05, roof_form="gable", roof_height_m=3.7, openings=near(8, 0.5, name="Attic"))
MANSARD = {"upper_pitch_deg": 27, "lower_pitch_deg": 77, "upper_width_m": 6.6}
SIZE = {"gable_width_m": 8, "building_length_m": 9, "ridge_height_m": 7}


def section_of(rules, place):
    (found,) = (x for x in ruled(STOVE, rules, place).exhibits() if isinstance(x, RoofSection))
    return found


def test_the_line_runs_from_the_ridge_rule_to_the_guidelines_height_at_the_eaves():
    section = section_of("de", GABLE)
    roof, window = section.limits
    assert (roof.points[0], roof.points[-1][1], section.least_m) == ((0, 0.4), 2.8, pytest.approx(2.8))
    assert {height for _, height in window.points} == {2.5}


def test_the_roof_is_drawn_at_its_true_pitch():
    shapes = chart(section_of("de", GABLE), "en").shapes
    (roof,) = (shape for shape in shapes if isinstance(shape, Line) and shape.width == 0.5)
    (x0, y0), (x1, y1) = roof.points[-2:]
    assert math.degrees(math.atan2(y1 - y0, x1 - x0)) == pytest.approx(33)


@pytest.mark.parametrize("rules", ["de", "fr", "england", "ch"])
@pytest.mark.parametrize("form", ["gable", "hipped", "mono_pitch", "flat", "saw_tooth", "mansard"])
def test_every_roof_has_its_line_and_fits_a_narrow_screen(rules, form):
    place = outlet(1, 1.7, 0 if form == "flat" else 27, 2.3, roof_form=form, **SIZE, **MANSARD)
    drawing = chart(section_of(rules, place), "de", 70)
    assert (
        sum(isinstance(shape, Line) and shape.colour == BLUE for shape in drawing.shapes) == 2
    )  # One is the key.
    for shape in drawing.shapes:
        is_text = isinstance(shape, Text)
        points = (
            [(shape.x + text_width(shape.text, shape.size, shape.bold), shape.y)] if is_text else shape.points
        )
        assert all(0 <= x <= 70 and 0 <= y <= drawing.height for x, y in points)
