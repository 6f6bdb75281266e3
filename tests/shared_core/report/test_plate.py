import pytest

from shared_core import InputError
from shared_core.report.canvas.drawing import Line
from shared_core.report.parts.plate import plate_page, plate_texts
from shared_core.report.pdf import Letterhead, plate_pdf
from tests.helpers import checked
from tests.shared_core.report.cases import GAS, STOVE, result_of, text_of
from tests.shared_core.report.test_first_page import has
from tests.shared_core.report.test_pdf import pages_of

FIRM = Letterhead("Ofenbau Müller", "Kaminstraße 12\n01067 Dresden")


def texts(changes=None, data=STOVE):
    return plate_texts(checked(data, changes or {}), "en", Letterhead())


def test_it_has_what_was_stated():
    wall = {"thermal_resistance_m2k_w": 0.44, "wall_thickness_mm": 26}
    result = checked(STOVE, {"flue.fire_resistance_min": 90, "flue.section_defaults": wall})
    (page,) = pages_of(plate_pdf([result], "de", firm=FIRM))
    has(
        page,
        "nicht abgedeckt oder entfernt",
        "Anlagenkennzeichnung T400 N1 D 3 G50",
        "Nennweite 150 mm",
        "Wärmedurchlasswiderstand 0,44 m²·K/W",
        "Abstand zu brennbaren Stoffen 50 mm",
        "Feuerwiderstandsdauer 90 min",
        "Ofenbau Müller, Kaminstraße 12, 01067 Dresden",
    )
    assert "Entwurf" not in page


def test_the_cut_marks_enclose_a6():
    shapes = plate_page(result_of("wood-stove"), "en", None).drawing.shapes
    marks = [shape.points for shape in shapes if isinstance(shape, Line)][-8:]
    xs, ys = ({a[n] for a, b in marks if a[n] == b[n]} for n in (0, 1))
    assert (max(xs) - min(xs), max(ys) - min(ys)) == pytest.approx((148, 105))


@pytest.mark.parametrize(
    ("changes", "blanks"),
    [
        ({}, "resistance fire maker installer date"),
        ({"flue.designation": None}, "designation product distance"),
        ({"flue.assumed": ["designation"]}, "designation product distance"),
        ({"flue.designation": "T600 N1 D V3 L50050 G50"}, "designation"),
        ({"flue.designation": "T400 N1 D 3 G50 only when ventilated"}, "designation distance"),
        ({"flue.section_defaults.assumed": ["diameter_mm", "construction"]}, "bore make"),
        ({"flue.proposed": True}, "designation product bore distance make"),
    ],
)
def test_a_guess_is_a_blank_line(changes, blanks):
    always = {"resistance", "fire", "maker", "installer", "date"}
    assert {name for name, text in texts(changes).items() if not text} == always | set(blanks.split())


def test_a_plastic_pipe_has_its_trade_size_and_no_distance_is_a_distance():
    assert [texts(data=GAS)[name] for name in ("bore", "distance")] == ["80/125 mm", "0 mm"]


def test_the_greatest_distance_of_the_sections_holds():
    found = texts({"flue.chimney.2.designation": "T400 N1 D 3 G80"})
    assert (found["designation"], found["distance"]) == ("", "80 mm")


@pytest.mark.parametrize(
    ("name", "word"), [("failing", "Fail"), ("incomplete", "Incomplete"), ("preliminary", "Preliminary")]
)
def test_without_a_final_pass_it_is_a_draft(name, word):
    assert word in text_of(plate_page(result_of(name), "en", FIRM)).partition("not to be fixed (")[2][:30]


def test_walls_have_no_plate():
    with pytest.raises(InputError, match="no chimney"):
        plate_pdf([result_of("wall-protection")])
