"""On any roof, answering the questions as they are asked leads to a verdict."""

from functools import cache
from typing import get_args

import pytest

from sample_models.draft import rectangle
from shared_core import Installation, check
from shared_core.case.paths import overlay_of
from shared_core.case.tables.outlet import RoofForm
from tests.bim_plugin.ifc.models import only
from tests.bim_plugin.ifc.roofs.houses import ROOFS, barrel, house, slope, strip, with_flue

ROUNDS = 4
PROXY = "IfcBuildingElementProxy"
SLAB = "flue.outlet.slab_is_roof"
SOUND = {
    "appliance.fuel": "wood",
    "appliance.nominal": {
        "output_kw": 8, "mass_flow_g_s": 7.5, "flue_gas_c": 320, "co2_percent": 8.5, "draught_min_pa": 10
    },
    "flue.section_defaults.construction": "twin_wall_steel",
    "flue.connector_defaults.material": "welded_steel",
}  # fmt: skip
"""A flue that works, so that no other failure ends the questions early."""


def given(installation, values):
    return installation.overlaid(Installation(overlay_of(values)))


@cache
def on_roof(name, x, y, top):
    return given(only(with_flue(house(ROOFS[name]), x, y, top)), SOUND)


def verdicts(installation, rounds=ROUNDS):
    """With the examples, and with each other choice that a question on the outlet offers."""
    result = check(installation)
    if result.verdict != "incomplete":
        return {result.verdict}
    examples = {question.path: question.example for question in result.questions}
    assert examples, "It is incomplete, and asks nothing"
    assert rounds, f"It still asks for {list(examples)}"
    others = [
        examples | {question.path: choice}
        for question in result.questions
        if question.path.startswith("flue.outlet")
        for choice in question.choices
        if choice != question.example
    ]
    return set().union(*(verdicts(given(installation, values), rounds - 1) for values in (examples, *others)))


PLACES = [(name, 3, y) for name in ROOFS for y in (1, 3.7)] + [("winged", 10, 12), ("L-shaped", 10, 12)]


@pytest.mark.parametrize(("name", "x", "y"), PLACES)
def test_answering_as_asked_reaches_a_verdict(name, x, y):
    for rules in ("de", "fr", "england", "ch", "at", "it"):
        low, _, high = (
            verdicts(given(on_roof(name, x, y, top), {"site.rules": rules})) for top in (6.2, 8, 9.5)
        )
        assert low and "pass" in high, rules


@pytest.mark.parametrize("form", get_args(RoofForm))
@pytest.mark.parametrize(("name", "x", "y"), [("winged", 10, 12), ("barrel", 3, 1), ("barrel", 3, 3.7)])
def test_whatever_form_is_typed_for_an_irregular_roof_a_verdict_is_reached(name, x, y, form):
    assert verdicts(given(on_roof(name, x, y, 9), {"site.rules": "de", "flue.outlet.roof_form": form}))


GERMAN = {"site.rules": "de", "flue.outlet.openings": []}


def asked(result):
    return [question.path for question in result.questions]


@pytest.mark.parametrize("form", ["gable", "hipped", "mono_pitch", "other"])
def test_the_models_own_figures_of_a_lower_wing_are_not_doubted(form):
    result = check(given(on_roof("winged", 10, 12, 9.5), GERMAN | {"flue.outlet.roof_form": form}))
    assert (result.verdict, asked(result)) == ("pass", [])


def test_a_typed_size_that_the_wing_alone_exceeds_is_doubted():
    typed = {"flue.outlet.roof_form": "gable", "flue.outlet.roof_height_m": 0.5}
    assert asked(check(given(on_roof("winged", 10, 12, 9.5), GERMAN | typed))) == [
        "flue.outlet.roof_height_m"
    ]


def test_a_barrel_has_a_notional_ridge_only_if_it_is_shallow_as_a_whole():
    """At 20° the 4 m from the eaves rise by 1.46 m. The outlet is 0.6 m above the crown."""
    steep, shallow = (
        check(given(only(with_flue(house(barrel(rise)), 3, 3.9, 3.6 + rise)), SOUND | GERMAN))
        for rise in (3, 1)
    )
    assert [c.status for c in steep.checks if c.id == "rules.outlet_above_ridge"] == ["pass"]
    assert shallow.values["outlet"]["notional_ridge_m"] == pytest.approx(0.46, abs=0.01)
    assert shallow.verdict != "pass"


def test_a_slight_fall_does_not_put_the_edge_of_a_flat_l_near_a_ridge():
    slopes = [strip(0, 6, 8, 6.16), strip(8, 6.16, 16, 6.32, 0, 4)]
    assert check(given(only(with_flue(house(slopes), 3, 0.8, 7.2)), SOUND | GERMAN)).verdict != "pass"


def walled(height, kind=PROXY, plan=(0, 0, 12, 8)):
    """A slab that nothing calls a roof, with walls on it."""
    draft, (x0, y0, x1, y1) = house(ROOFS["flat"], predefined=None), plan
    inside = rectangle(x0 + 0.3, y0 + 0.3, x1 - 0.3, y1 - 0.3)
    draft.prism(kind, "Body", rectangle(*plan), 3, 3 + height, [inside])
    return draft


def on_slab(draft, top=8):
    return given(only(with_flue(draft, 3, 4, top)), SOUND)


@pytest.mark.parametrize("top", [5.5, 8])
def test_between_walls_that_carry_no_roof_it_asks_whether_the_slab_is_the_roof(top):
    (question,) = check(on_slab(walled(3), top)).questions
    assert (question.path, question.example) == (SLAB, False)


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [({SLAB: True}, "pass"), ({SLAB: False}, "fail"), ({"flue.outlet.above_ridge_m": 0.5}, "pass")],
)
def test_an_answer_settles_whether_the_slab_is_the_roof(answer, verdict):
    assert check(given(on_slab(walled(3)), answer)).verdict == verdict


def test_a_parapet_and_masts_are_no_storey():
    draft = walled(1.3)
    for x, y in ((1, 1), (11, 1), (11, 7), (1, 7)):
        draft.prism(PROXY, "Mast", rectangle(x, y, x + 0.1, y + 0.1), 3, 7)
    assert check(on_slab(draft)).verdict == "pass"


@pytest.mark.parametrize("kind", [PROXY, "IfcWall"])
@pytest.mark.parametrize("side", [2.5, 3.2])
def test_a_stair_head_beside_the_outlet_is_no_storey(kind, side):
    draft = walled(2.4, kind, (3.6, 2.5, 3.6 + side, 2.5 + side))
    slope(draft, strip(2.5, 5.65, 2.5 + side, 5.65, 3.6, 3.6 + side))
    assert check(on_slab(draft)).verdict == "pass"
