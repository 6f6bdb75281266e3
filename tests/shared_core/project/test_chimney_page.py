import pytest

from shared_core import InputError
from shared_core.case.paths import value_at
from shared_core.engine.variants import suggested, try_variants
from shared_core.forms import answered, chimney, kinds
from shared_core.forms.fields import Form
from shared_core.forms.variants import compare
from shared_core.project.actions import AdoptVariant, Enter, Set, Start, TakeBack, Type
from tests.helpers import changed, sample
from tests.shared_core.project.jobs import case_of, opened

STACK, RIDGE = chimney.STACK, "flue.outlet.above_ridge_m"
OLD = changed(
    sample("wood-stove"),
    {
        "flue.section_defaults": {"construction": "masonry", "width_mm": 220, "depth_mm": 220},
        "flue.chimney": [
            {"length_m": 7, "rise_m": 7, "unheated_m": 2, "outdoor_m": 1, "fittings": ["tee_90"]}
        ],
        "flue.designation": None,
    },
)


def typed(project, **metres):
    for name, text in metres.items():
        project.apply(Type(path=f"{STACK}.{name}", text=text))
        project.stop_typing()
    return [value_at(case_of(project), f"{STACK}.{name}") for name in ("rise_m", "length_m")]


def rows_of(project):
    return {row.path: row for row in chimney.rows(Form(project.view.installations[0], "en"), ())}


@pytest.mark.parametrize(
    "order", [("heated_m", "unheated_m", "outdoor_m"), ("outdoor_m", "unheated_m", "heated_m")]
)
def test_three_heights_add_up_in_any_order(order):
    heights = {"heated_m": "4", "unheated_m": "250 cm", "outdoor_m": "1,2"}
    assert typed(opened(kinds.kinds()["relining"]), **{name: heights[name] for name in order}) == [7.7, 7.7]


def test_a_whole_that_was_given_stays_and_the_heated_part_is_what_is_left():
    project = opened(OLD)
    assert typed(project, unheated_m="3") == [7, 7]
    assert rows_of(project)[chimney.HEATED].field.used == "3"


def test_a_slope_stays_when_a_height_is_corrected():
    project = opened(OLD)
    typed(project, heated_m="4", length_m="7.4")
    assert typed(project, outdoor_m="2") == [8, 8.4]


@pytest.mark.parametrize("typo", ["3500", "2x", ","])
def test_a_corrected_typo_adds_up_again(typo):
    project = opened(OLD)
    typed(project, heated_m="3", unheated_m=typo)
    assert typed(project, unheated_m="3.5") == [7.5, 7.5]


def test_the_heights_are_the_answers_and_the_whole_goes_back_with_them():
    project = opened(OLD)
    typed(project, heated_m="5", unheated_m="3")
    listed = [row.path for row in answered.rows(Form(project.view.installations[0], "en")) if row.field]
    assert sorted(listed) == [chimney.HEATED, f"{STACK}.unheated_m"]
    project.apply(TakeBack(path=f"{STACK}.unheated_m"))
    assert typed(project) == [8, 8]
    project.apply(TakeBack(path=chimney.HEATED))
    assert typed(project) == [7, 7]


def test_a_loft_that_is_passed_over_is_none():
    project = opened(kinds.kinds()["relining"])
    typed(project, heated_m="4", outdoor_m="1")
    assert value_at(case_of(project), f"{STACK}.unheated_m") == 0


def test_a_pipe_of_a_fixed_size_ends_the_bore_that_was_typed():
    project = opened(changed(sample("condensing-boiler"), {"flue.section_defaults.diameter_mm": 76}))
    project.apply(Enter(path="flue.section_defaults.construction", text="plastic_60_100"))
    assert {section.diameter_mm for section in project.view.result().filled.flue.chimney} == {56}


def test_a_thicker_variant_is_nearer_to_what_burns_and_a_way_back_restores_that():
    case = changed(sample("wood-stove"), {"flue.combustible_distance_mm": 70})
    project = opened(case | {"variants": [{"diameter_mm": 200, "insulated": True}, {"diameter_mm": 300}]})
    assert try_variants(project.view.result())[1].result is None
    distances = []
    for _ in range(2):
        project.apply(AdoptVariant(position=0))
        distances.append(case_of(project)["flue"]["combustible_distance_mm"])
    assert distances == [70 - 25 - 20, 70]


def test_a_wrong_height_leaves_the_whole_alone():
    assert typed(opened(OLD), heated_m="4x") == [7, 7]


@pytest.mark.parametrize("on_site", [True, False])
def test_a_corrected_height_leaves_a_typed_outlet_as_it_was_typed(on_site):
    project = opened(OLD, on_site)
    project.apply(Enter(path=RIDGE, text="0.35"))
    project.apply(Enter(path=chimney.HEATED, text="5"))
    assert [value_at(case_of(project), path) for path in (f"{STACK}.rise_m", RIDGE)] == [8, 0.35]


def test_an_outlet_that_has_followed_is_not_called_entered():
    project = opened(changed(OLD, {RIDGE: 0.5}))
    typed(project, heated_m="5")
    field = Form.of(project.view.result(), "en").field(RIDGE)
    assert (field.used, field.source) == ("1.5", "moved with the chimney; 0.5 m was given")


def test_bends_are_counted_and_other_fittings_stay():
    pipe = {"length_m": 1, "rise_m": 0.5, "fittings": ["segment_bend_90", "widening"]}
    project = opened(changed(OLD, {"flue.connector": [pipe]}))
    assert [option.is_chosen for option in rows_of(project)["bends_90"].options] == [
        False,
        True,
        False,
        False,
    ]
    project.apply(Set(values=rows_of(project)["bends_90"].options[2].values))
    assert value_at(case_of(project), "flue.connector.0.fittings") == [
        {"kind": "widening"},
        {"kind": "segment_bend", "angle_deg": 90, "count": 2},
    ]


def test_a_kind_of_job_adds_what_is_lacking_and_overrules_nothing():
    project = opened({"flue": {"chimney": [{"length_m": 6}]}}, on_site=False)
    project.apply(Start(kind="steel_chimney"))
    assert (case_of(project)["appliance"]["fuel"], case_of(project)["flue"]["chimney"]) == (
        "wood",
        [{"length_m": 6}],
    )
    with pytest.raises(InputError, match="does not suit"):
        project.apply(Start(kind="boiler_in_shaft"))


def test_a_variant_is_the_job_that_was_typed_so():
    wanted = {"construction": "steel_liner", "diameter_mm": 150, "insulated": True}
    project = opened(OLD | {"variants": [wanted, {"construction": "steel_liner", "diameter_mm": 250}]})
    shaft = {"width_mm": 220, "depth_mm": 220, "construction": "masonry", "gap": "insulated"}
    fits, too_wide = try_variants(project.view.result())
    liner = {"construction": "steel_liner", "diameter_mm": 150, "shaft": shaft}
    by_hand = opened(changed(OLD, {"flue.section_defaults": liner})).view.result()
    assert [check.margin for check in fits.result.checks] == pytest.approx([c.margin for c in by_hand.checks])
    assert too_wide.result is None and compare(project.view.result(), "en").can_adopt == [False, True, False]
    project.apply(AdoptVariant(position=0))
    assert [check.margin for check in project.view.result().checks] == [
        check.margin for check in fits.result.checks
    ]


def test_an_old_chimney_is_offered_liners_and_a_pipe_its_neighbouring_sizes():
    assert {one.construction for one in suggested(opened(OLD).view.result())} == {"steel_liner"}
    assert [one.as_data() for one in suggested(opened(sample("wood-stove")).view.result())] == [
        {"diameter_mm": 130},
        {"diameter_mm": 180},
        {"insulated": True},
    ]
