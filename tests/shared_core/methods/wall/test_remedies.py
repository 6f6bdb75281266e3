"""A wall that does not burn, substitutes with no hot face, and sizes that have no figure."""

import pytest

from shared_core import advise, size
from shared_core.forms.kinds import kinds
from shared_core.results.exhibits import TableExhibit
from tests.helpers import asked, changed, checked, find
from tests.shared_core.methods.wall.test_protection import EXAMPLE

THIN = changed(EXAMPLE, {"walls.0.insulation.thickness_mm": 40})
FIREPROOF = changed(THIN, {"walls.0.combustible": False})
BRICK_AND_FOAM = [
    {"material": "brick_1800", "thickness_mm": 240},
    {"material": "EPS", "thickness_mm": 100, "conductivity_w_mk": 0.04},
]
FIBRE = {"material": "Mineral fibre", "conductivity_coefficients": [0.03, 0.0002], "thickness_mm": 100}


def replaced_by(*coefficients, **wall):
    board = {"material": "Calcium silicate", "conductivity_coefficients": list(coefficients)}
    return checked({"walls": [{"insulation": FIBRE, "substitutes": [board], **wall}]})


def sized(result, id):
    return next(entry.value for entry in size(result).dimensions if entry.id == id)


def test_a_wall_that_does_not_burn_has_no_limit():
    assert (checked(THIN).verdict, checked(FIREPROOF).verdict) == ("fail", "pass")
    assert sized(checked(FIREPROOF), "wall.required_thickness_mm") == 0
    assert checked({"walls": [{"combustible": False, "insulation": {}}]}).verdict == "pass"


@pytest.mark.parametrize(
    "build", [{"layers": BRICK_AND_FOAM}, {"catalogue": "1.4/345"}, {"catalogue": "2.7"}]
)
def test_a_layer_that_burns_keeps_the_limit(build):
    result = checked(FIREPROOF, {f"walls.0.{name}": value for name, value in build.items()})
    assert (find(result, "wall.temperature").status, asked(result)["walls.0.combustible"]) == ("fail", True)


def test_protection_that_burns_keeps_its_own_limit():
    lining = {"material": "Chipboard", "thickness_mm": 20, "conductivity_w_mk": 0.13}
    result = checked(FIREPROOF, {"walls.0.lining": lining})
    assert find(result, "wall.lining_temperature").status == "fail"
    assert advise(result)[0].cures[0].verdict == "pass"
    unknown = checked({"walls": [{"combustible": False, "lining": lining}]})
    assert unknown.verdict == "incomplete"


@pytest.mark.parametrize("build", [{}, {"walls.0.layers": BRICK_AND_FOAM}])
def test_a_hopeless_wall_is_replaced(build):
    first = advise(checked(THIN, {"walls.0.hot_face_coefficients": [640], **build}))[0].cures[0]
    assert (first.verdict, first.change.values["walls.0.combustible"]) == ("pass", False)
    assert ("walls.0.layers" in first.change.values) == bool(build)


@pytest.mark.parametrize(
    ("coefficients", "expected"),
    [
        ((0.06, 0.0004), 200),
        ((0.08, 0.0001), 100 * 0.09175 / 0.0535),  # At (150 + 85) / 2 °C
        ((0.03, 0.0004), 100 * 0.187 / 0.1085),  # At (700 + 85) / 2 °C
    ],
)
def test_with_no_hot_face_the_least_favourable_counts(coefficients, expected):
    result = replaced_by(*coefficients)
    assert sized(result, "wall.equivalent_thickness_mm") == pytest.approx(expected)
    assert result.verdict == "incomplete"


def test_a_maker_gets_a_table():
    """At 300 °C the mean is 192.5 °C: 100 mm · 0.09925 / 0.0685 = 144.9 mm."""
    result = replaced_by(0.08, 0.0001)
    table = [exhibit for exhibit in result.exhibits() if isinstance(exhibit, TableExhibit)][-1]
    row = next(row for row in table.rows if row[0] == 100)
    assert (table.columns[3].label, row[3], row[-1]) == ("300 °C", 145, 172)
    assert any("(100 mm): 172, 162, 145," in line for line in size(result).lines("en"))


@pytest.mark.parametrize(
    ("changes", "english", "german"),
    [
        (
            {"walls.0.hot_face_coefficients": [200, 0, 0, 2]},
            "no thickness is enough",
            "keine Dicke reicht aus",
        ),
        ({"walls.0.hot_face_coefficients": None}, "not yet known", "noch nicht bekannt"),
    ],
)
def test_a_size_without_a_figure_says_why(changes, english, german):
    sizing = size(checked(THIN, changes))
    assert sizing.lines("en")[0].endswith(f": {english}") and sizing.lines("de")[0].endswith(f": {german}")
    assert sizing.as_json()["dimensions"][0]["value"] is None


def test_the_apps_insert_is_answered_question_by_question():
    case = kinds()["insert"]
    for _ in range(40):
        if not (questions := (result := checked(case)).questions):
            break
        case = changed(case, {questions[0].path: questions[0].example})
    assert not questions and find(result, "wall.temperature").status != "incomplete"
