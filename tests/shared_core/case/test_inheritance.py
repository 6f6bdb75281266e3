"""No material or construction takes another's data, and the outlet follows the chimney."""

import pytest

from shared_core import Installation, validate
from shared_core.case.fill import filled
from shared_core.case.paths import overlay_of, value_at
from shared_core.project.actions import Type
from tests.helpers import changed, section
from tests.visits import on_site

WOOL = [{"material": "mineral_wool", "thickness_mm": 30, "conductivity_w_mk": 0.04}]
CURVE = {
    "material": "Wool",
    "conductivity_coefficients": [0.04, 1e-4],
    "tested_to_c": 300,
    "thickness_mm": 80,
}


def first_section(section, defaults=None, overlay=None):
    data = {"flue": {"chimney": [section], "section_defaults": defaults or {}}}
    return filled(validate(changed(data, {"flue.chimney.0": overlay or {}}))).flue.chimney[0]


def materials(built):
    return [layer.material for layer in built.layers or ()]


@pytest.mark.parametrize("wall", [{"layers": WOOL}, {"thermal_resistance_m2k_w": 1, "wall_thickness_mm": 40}])
def test_a_construction_replaces_the_wall_and_surface_that_were_there(wall):
    old = {"material": "ceramic", "roughness_mm": 0.1, "diameter_mm": 140, **wall}
    for built in (
        first_section(old, overlay={"construction": "single_wall_steel"}),
        first_section({"construction": "single_wall_steel"}, defaults=old),
        first_section(
            {**old, "assumed": [*wall, "material", "roughness_mm"]}, {"construction": "single_wall_steel"}
        ),
    ):
        assert (materials(built), built.material, built.diameter_mm) == (["steel"], "welded_steel", 140)
        assert (built.roughness_mm, built.thermal_resistance_m2k_w, built.assumed) == (None, None, None)


def test_what_is_given_with_a_construction_stays():
    built = first_section({"layers": WOOL}, overlay={"construction": "masonry", "roughness_mm": 3})
    assert (materials(built), built.roughness_mm) == (["brick_1800"], 3)
    again = first_section({"construction": "masonry", "layers": WOOL}, overlay={"construction": "Masonry"})
    assert materials(again) == ["mineral_wool"]


def test_a_construction_takes_no_air_duct_from_another():
    assert first_section({"construction": "masonry"}, {"construction": "plastic_60_100"}).air_duct is None
    assert first_section({}, {"construction": "plastic_60_100"}).air_duct.diameter_mm == 98


def test_a_surface_takes_no_roughness_from_another_and_no_wall_of_another_kind():
    steel = {"material": "welded_steel", "roughness_mm": 0.5}
    assert first_section(steel, overlay={"material": "masonry"}).roughness_mm is None
    assert first_section({"material": "masonry"}, steel).roughness_mm is None
    assert materials(first_section({"material": "masonry"}, {"construction": "twin_wall_steel"})) == []
    assert len(first_section({"material": "corrugated_metal"}, {"construction": "lined_masonry"}).layers) == 3


def test_a_layer_of_another_material_keeps_only_its_thickness():
    (layer,) = first_section({"layers": WOOL}, overlay={"layers": {"0": {"material": "brick_1800"}}}).layers
    assert layer.as_data() == {"material": "brick_1800", "thickness_mm": 30}


@pytest.mark.parametrize(("name", "kept"), [("Perlite", False), ("wool", True)])
def test_an_insulant_has_only_its_own_curve(name, kept):
    for data in ({"walls": [{"insulation": CURVE}]}, {"walls": [{}], "wall_defaults": {"insulation": CURVE}}):
        insulation = (
            filled(validate(changed(data, {"walls.0.insulation.material": name}))).walls[0].insulation
        )
        assert (bool(insulation.conductivity_coefficients), bool(insulation.tested_to_c)) == (kept, kept)
        assert insulation.thickness_mm == 80


def test_a_rise_that_was_only_assumed_is_cut_to_the_length():
    assert first_section({"rise_m": 2.5, "assumed": ["rise_m"]}, overlay={"length_m": "80 cm"}).rise_m == 0.8


OUTLET = {
    "above_ridge_m": 0.5,
    "roof_pitch_deg": 45,
    "roof_distance_m": 1,
    "openings": [{"below_outlet_m": 2}],
}
TYPED = {"flue": {"chimney": [section(3), section(2)], "outlet": OUTLET}}
MODELLED = {"elements": ["a"], "flue": {**TYPED["flue"], "outlet": {**OUTLET, "chimney_rise_m": 5}}}


def outlet_after(data, *steps):
    installation = Installation(data)
    for values in steps:
        installation = installation.overlaid(Installation(overlay_of(values)))
    outlet = installation.case.flue.outlet
    assert Installation(installation.case.as_data()).case.flue.outlet == outlet
    return outlet.above_ridge_m, outlet.roof_distance_m, outlet.openings[0].below_outlet_m


@pytest.mark.parametrize("data", [TYPED, MODELLED])
def test_only_the_top_section_moves_the_outlet(data):
    top, entry = {"flue.chimney.1.rise_m": "160 cm"}, {"flue.chimney.0.rise_m": 1}
    assert outlet_after(data, entry) == (0.5, 1, 2)
    for steps in ([top], [top | entry], [entry, top], [top, entry]):
        assert outlet_after(data, *steps) == (0.1, 0.6, 1.6)
    assert outlet_after(data, {"flue.chimney.2": section(1)}) == (1.5, 2, 3)


@pytest.mark.parametrize("data", [TYPED, MODELLED])
def test_a_given_figure_says_where_the_outlet_is_and_the_others_follow(data):
    top, stated = {"flue.chimney.1.rise_m": 1.6}, {"flue.outlet.above_ridge_m": 0.2}
    assert outlet_after(data, top, stated) == outlet_after(data, top | stated) == (0.2, 0.6, 1.6)
    assert outlet_after(data, stated, top) == (-0.2, 0.6, 1.6)


@pytest.mark.parametrize(("position", "above_ridge_m"), [(0, 0.5), (1, 0.1)])
def test_typing_a_rise_key_by_key_ends_as_giving_it_at_once(position, above_ridge_m):
    project = on_site(MODELLED)
    for text in ("", "-", "0", "", "1", "1,", "1,6"):
        project.apply(Type(path=f"flue.chimney.{position}.rise_m", text=text))
    assert value_at(project.view.installations[0].plain, "flue.outlet.above_ridge_m") == above_ridge_m
    assert len(project.done) == 1
