import pytest

from tests.helpers import changed, checked, find, warned
from tests.shared_core.methods.en13384.cases import BOILER, STOVE
from tests.shared_core.methods.rules.places import asked, having, near, outlet, ruled, skipped

READINGS = {
    "site": {"rules": "de"},
    "appliance": {"fuel": "natural_gas_l", "nominal": {"output_kw": 20}},
    "measured": {"flue_gas_c": 160, "air_c": 20, "co2_percent": 10.5},
}
EXISTING, SEALED = {"site.existing_plant": True}, {"appliance.room_sealed": True}


def kw(output):
    return {"appliance.nominal.output_kw": output, "appliance.nominal.mass_flow_g_s": output}


@pytest.mark.parametrize(("output", "limit"), [(4, 11), (25, 11), (26, 10), (50, 10), (51, 9)])
def test_the_limit_of_flue_loss_falls_with_output(output, limit):
    assert find(checked(READINGS, {"appliance.nominal.output_kw": output}), "rules.flue_loss").limit == limit


@pytest.mark.parametrize(
    "changes",
    [
        {"site.rules": None},
        {"site.rules": "fr"},
        {"appliance.condensing": True},
        {"appliance.nominal.output_kw": 3},
    ],
)
def test_where_the_limit_of_flue_loss_does_not_apply(changes):
    assert not any(check.id == "rules.flue_loss" for check in checked(READINGS, changes).checks)


@pytest.mark.parametrize(("ppm", "status"), [(310, "pass"), (330, "fail")])
def test_a_solid_fuel_boiler_has_a_limit_on_co(ppm, status):
    """At 13 % O₂, 0.4 g/m³ are 320 ppm."""
    pellets = changed(READINGS, {"appliance.fuel": "wood_pellets", "measured": None})
    pellets["measured"] = {"co_ppm": ppm, "o2_percent": 13}
    boiler = checked(pellets, {"appliance.central_boiler": True, "appliance.installed_year": 2021})
    assert find(boiler, "rules.co_solid_fuel").status == status
    assert "rules.co_solid_fuel" not in dict(skipped(boiler))
    assert "rules.co_solid_fuel" in dict(skipped(checked(pellets, {"appliance.central_boiler": False})))
    assert ("appliance.central_boiler" in checked(pellets).missing) == (status == "fail")


@pytest.mark.parametrize(
    ("data", "place", "changes", "failing"),
    [
        (STOVE, outlet(0.6, 0.5, 40), {}, set()),
        (STOVE, outlet(0.3, 0.2, 40), {}, {"above_ridge"}),
        (STOVE, outlet(0.6, 1, 40), {}, {"over_ridge"}),
        (STOVE, outlet(0.9, 2.5, 40, eaves=2), {}, {"over_ridge", "ridge_side"}),
        (STOVE, outlet(3, 2.5, 40, eaves=2, roof_form="gable"), {}, set()),
        (STOVE, outlet(1.9, 2.5, 40, eaves=2, roof_form="gable"), {}, {"vdi"}),  # 2.5 m · tan 33.3° + 0.4 m
        (STOVE, outlet(1.5, 0, 0), {}, {"above_ridge"}),  # 4 m at 20° make a ridge of 1.46 m.
        (STOVE, outlet(1.9, 0, 0), {}, set()),
        (STOVE, outlet(1.9, 0, 0, eaves=0.5, gable_width_m=12, ridge_height_m=6), {}, {"vdi"}),
        (STOVE, outlet(-1, 3.4, 45), EXISTING, set()),
        (STOVE, outlet(-1, 3.2, 45), EXISTING, {"height"}),
        (STOVE, outlet(0, 4, 15), EXISTING, set()),
        (BOILER, outlet(-2, 2.7, 45), {}, {"height"}),
        (BOILER, outlet(-2, 2.7, 45), SEALED, set()),
        (BOILER, outlet(0.5, 1, 30, openings=near(1.5, 0.9)), {}, {"above_opening"}),
        (BOILER, outlet(0.5, 1, 30, openings=near(1.6, -2)), {}, set()),
        (BOILER, outlet(0.5, 1, 30, structures=near(1.2, 0.9, kind="combustible")), {}, {"above_structure"}),
        (STOVE, outlet(0.6, 0.5, 40, structures=near(1.2, 1)), {}, set()),
        (STOVE, outlet(0.8, 0.2, 48, soft_roof=True), {}, set()),
        (STOVE, outlet(0.7, 0.2, 48, soft_roof=True), {}, {"above_soft_roof"}),
        (STOVE, outlet(2, 1.5, 48, soft_roof=True), EXISTING, {"at_ridge"}),
        (BOILER, outlet(0.5, 1.5, 48, soft_roof=True), {}, set()),
    ],
)
def test_the_outlets_place(data, place, changes, failing):
    result = ruled(data, "de", place, changes)
    assert (having(result, "fail"), having(result, "incomplete")) == (failing, set())


@pytest.mark.parametrize(
    ("output", "existing", "height", "radius"),
    [
        (50, False, 1, 15), (51, False, 2, 17), (150, False, 3, 19), (200, False, 3, 21), (201, False, 4, 23),
        (401, False, 5, 31), (950, False, 5, 50), (50, True, 1, 15), (120, True, 1, 19), (900, True, 1, 40),
    ],
)  # fmt: skip
def test_height_and_radius_for_openings_grow_with_output(output, existing, height, radius):
    windows = [*near(radius, 0.5, name="Attic"), *near(radius + 0.1, -5)]
    result = ruled(
        STOVE, "de", outlet(0.6, 0.5, 40, openings=windows), kw(output) | {"site.existing_plant": existing}
    )
    check = find(result, "rules.outlet_above_opening")
    assert (check.value, check.limit, check.subject_label) == (0.5, height, "Attic")


def test_the_ridge_rule_needs_nothing_that_only_the_guideline_asks():
    result = ruled(STOVE, "de", outlet(0.6, 0.5, 40))
    assert (result.verdict, warned(result)) == ("pass", warned(checked(STOVE)))
    assert "vdi_above_ridge_m" not in result.values["outlet"]


def test_a_height_that_may_do_by_the_guideline_brings_a_question():
    result = ruled(STOVE, "de", outlet(3, 2.5, 40, eaves=2))
    assert (result.verdict, asked(result)) == ("incomplete", {"roof_form"})


def test_a_failure_of_new_plant_names_the_exception_for_old_buildings():
    assert "rules.de.hardship" in warned(ruled(STOVE, "de", outlet(0.3, 0.2, 40)))
    assert "rules.de.hardship" not in warned(ruled(STOVE, "de", outlet(-1, 3.2, 45), EXISTING))


@pytest.mark.parametrize(
    ("place", "doubted"),
    [
        (outlet(1.2, 4, 45, eaves=1, roof_form="gable", roof_height_m=1), "roof_height_m"),
        (outlet(1.2, 6, 25, eaves=1, roof_form="mono_pitch", gable_width_m=2), "gable_width_m"),
        (outlet(3, 4, 45, roof_form="flat", gable_width_m=8, ridge_height_m=6), "roof_pitch_deg"),
    ],
)
def test_a_pass_does_not_rest_on_a_roof_that_contradicts_itself(place, doubted):
    result = ruled(STOVE, "de", place)
    assert (result.verdict, asked(result)) == ("incomplete", {doubted})
    settled = ruled(STOVE, "de", place | {doubted: result.questions[0].example})
    assert not settled.questions


def test_openings_must_be_stated_for_solid_fuel_and_are_noted_for_gas():
    place = outlet(0.6, 0.5, 40, openings=None)
    assert asked(ruled(STOVE, "de", place)) == {"openings"}
    assert "rules.outlet_above_opening" in dict(skipped(ruled(BOILER, "de", place)))


def test_an_opening_of_unknown_distance_matters_only_if_it_is_too_high():
    def with_window(below):
        return ruled(STOVE, "de", outlet(0.6, 0.5, 40, openings=[*near(3, 1.1), {"below_outlet_m": below}]))

    assert with_window(1.2).verdict == "pass"
    assert asked(with_window(0.8)) == {"openings.1.distance_m"}


@pytest.mark.parametrize(
    ("place", "changes", "doubted"),
    [
        (outlet(-1, 2, 45, roof_form="gable", above_roof_m=2.5), EXISTING, {"above_roof_m"}),
        (outlet(-1, 2, 45, roof_form="gable", roof_distance_m=2.5), EXISTING, {"roof_distance_m"}),
        (outlet(0.6, 0.5, 45, roof_form="gable", above_roof_m=0.6), {}, {"above_ridge_m"}),
        (outlet(0.6, 0.5, 45, roof_form="gable", above_roof_m=2), {}, set()),
    ],
)
def test_heights_that_disagree_are_asked_about_where_it_matters(place, changes, doubted):
    assert asked(ruled(STOVE, "de", place, changes)) - {"site.wind_pressure_pa"} == doubted


WINGS = {"roof_height_m": 3, "ridge_height_m": 8, "irregular_roof": True}


@pytest.mark.parametrize(
    ("beside", "pitch", "figures", "form", "least"),
    [
        # 0.70 · 3 m, where the flat roof's 5 m · tan 20° is 1.82 m.
        (4, 30, {"eaves": 1.2, "gable_width_m": 10}, "Gable", 2.5),
        # 8 m · tan 20°, which is less than 1.3 · 8^(2/3).
        (4, 30, {"eaves": 1.2, "gable_width_m": 16}, "Flat", 3.3),
        # Bent from 30° to 60° at 3 m of 4: H₁ is 0.75 · 1.73 m + 0.25 · 2.52 m, and H₂ 1.99 m.
        (3, 60, {"eaves": 1, "gable_width_m": 8, "roof_height_m": 3.464, "fall": 1.732}, "Mansard", 2.3),
    ],
)
def test_a_roof_of_no_form_is_judged_by_the_most_demanding(beside, pitch, figures, form, least):
    def at(above, **others):
        place = WINGS | figures | others
        place |= {"above_roof_m": above + place.pop("fall")} if "fall" in place else {}
        return ruled(STOVE, "de", outlet(above, beside, pitch, **place))

    check = find(at(least), "rules.outlet_vdi")
    assert (check.status, check.limit) == ("pass", least)
    assert f"most demanding form: {form}" in check.title("en")
    assert check.steps()
    (question,) = at(least - 0.1).questions
    assert (question.path, question.example) == ("flue.outlet.roof_form", "other")
    assert having(at(least - 0.1, roof_form="other"), "fail") == {"vdi"}


def test_a_roof_of_another_form_needs_its_sizes():
    result = ruled(STOVE, "de", outlet(3, 2.5, 40, eaves=2, roof_form="other"))
    assert asked(result) == {"roof_height_m", "gable_width_m", "ridge_height_m"}


def test_the_notional_ridge_is_named():
    """5 m · (tan 20° − tan 10°) is 0.94 m."""
    check = find(ruled(STOVE, "de", outlet(1.5, 0.3, 10, eaves=4.7)), "rules.outlet_above_ridge")
    assert check.value == pytest.approx(1.5 - 0.94, abs=0.005)
    assert "notional ridge at 20°, 0.94 m above" in check.title("en")
    assert "fiktiver First" in check.title("de")
    steep = find(ruled(STOVE, "de", outlet(0.6, 0.3, 20)), "rules.outlet_above_ridge")
    assert steep.title("en") == "Outlet above the ridge"
