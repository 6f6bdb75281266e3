"""Forms and sizes. The expected figures follow from the corners that each roof is drawn with."""

from math import cos, sin

import pytest

from sample_models.draft import Draft, frame, rectangle
from tests.bim_plugin.ifc.roofs.houses import (
    GABLE,
    barrel,
    hipped,
    house,
    outlet,
    picked,
    profile,
    roofscape,
    slope,
    strip,
    wing,
)

KEYS = (
    "roof_form roof_pitch_deg ridge_distance_m eaves_distance_m roof_height_m gable_width_m building_length_m"
)
MANSARD = profile((0, 3), (1, 6), (4, 7), (7, 6), (8, 3))
HALF_HIP = [
    [(0, 0, 3), (12, 0, 3), (12, 2, 4.5), (10, 4, 6), (2, 4, 6), (0, 2, 4.5)],
    [(0, 8, 3), (12, 8, 3), (12, 6, 4.5), (10, 4, 6), (2, 4, 6), (0, 6, 4.5)],
    [(0, 2, 4.5), (0, 6, 4.5), (2, 4, 6)],
    [(12, 2, 4.5), (12, 6, 4.5), (10, 4, 6)],
]
TEETH = profile((0, 4), (3, 5), (3, 4), (6, 5), (6, 4), (9, 5))
FORMS = {
    "gable": (GABLE, (5, 1), ("gable", 36.9, 3, 1, 3, 8, 12)),
    "unequal, steep side": (profile((0, 4), (2, 6), (8, 3)), (5, 1), ("gable", 45, 1, 1, 2, 8, 12)),
    "unequal, gentle side": (profile((0, 4), (2, 6), (8, 3)), (5, 7), ("gable", 26.6, 5, 1, 3, 8, 12)),
    "hipped": (hipped(12), (5, 1), ("hipped", 36.9, 3, 1, 3, 8, 12)),
    "on the hip": (hipped(12), (1, 4), ("hipped", 36.9, 3, 1, 3, 8, 12)),
    "pyramid": (hipped(8), (4, 1), ("hipped", 36.9, 3, 1, 3, 8, 8)),
    "half hips": (HALF_HIP, (5, 1), ("gable", 36.9, 3, 1, 3, 8, 12)),
    "mono-pitch": (profile((0, 3), (8, 5)), (5, 1), ("mono_pitch", 14, 7, 1, 2, 8, 12)),
    "flat": (profile((0, 3), (8, 3)), (5, 1), ("flat", 0, 0, 1, 0, 8, 12)),
    "flat with falls": (profile((0, 3.14), (4, 3), (8, 3.14)), (5, 1), ("flat", 2, 0, 1, 0.14, 8, 12)),
    "saw-tooth": (TEETH, (5, 5), ("saw_tooth", 18.4, 1, 2, 1, 9, 12)),
    "mansard": (MANSARD, (5, 3), ("mansard", 18.4, 1, 3, 4, 8, 12)),
    "with a porch": ([*GABLE, strip(8, 2.9, 11, 2.4, 2, 6)], (5, 1), ("gable", 36.9, 3, 1, 3, 8, 12)),
}


@pytest.mark.parametrize("angle", [0, 0.6])
@pytest.mark.parametrize("name", FORMS)
def test_each_form_with_its_sizes_however_the_model_is_placed(name, angle):
    slopes, point, figures = FORMS[name]
    world = frame((500_000 * angle, 5_000_000 * angle, 0), x=(cos(angle), sin(angle), 0))
    x, y, *_ = world @ (*point, 0, 1)
    expected = dict(zip(KEYS.split(), figures, strict=True))
    found = outlet(house(slopes, draft=Draft("Test", world=world)), x, y, 9)
    assert picked(found, expected) == pytest.approx(expected, abs=0.002)
    assert found["ridge_height_m"] == pytest.approx(max(z for corners in slopes for *_, z in corners))
    assert found["structures"] == found["neighbours"] == []


def test_a_mansard_has_both_pitches():
    expected = {"upper_pitch_deg": 18.4, "lower_pitch_deg": 71.6, "upper_width_m": 6, "roof_pitch_deg": 71.6}
    assert picked(outlet(house(MANSARD), 5, 0.5, 8), expected) == pytest.approx(expected)


@pytest.mark.parametrize(
    "slopes",
    [
        GABLE + wing(5),
        GABLE + wing(6),
        profile((0, 3), (2, 5), (4, 3), (6, 5), (8, 3)),
        profile((0, 4), (4, 3), (8, 4)),
        profile((0, 3), (4, 6), (4, 5), (8, 3)),
        barrel(),
        [strip(0, 3, 8, 3), strip(8, 3, 16, 3, 0, 4)],
    ],
    ids=["lower wing", "equal wing", "twin gables", "butterfly", "split ridge", "barrel", "flat L"],
)
def test_a_roof_that_fits_no_form_is_given_none(slopes):
    expected = {"roof_form": None, "irregular_roof": True}
    assert picked(outlet(house(slopes), 3, 1.5, 9), expected) == expected


@pytest.mark.parametrize("rise", [1, 3])
@pytest.mark.parametrize("y", [1, 2.5, 3.7])
def test_a_barrel_is_measured_from_crown_to_eaves_and_not_by_its_facets(rise, y):
    expected = {"ridge_distance_m": 4 - y, "eaves_distance_m": y, "roof_height_m": rise}
    assert picked(outlet(house(barrel(rise)), 5, y, 9), expected) == pytest.approx(expected, abs=0.01)


def test_on_a_lower_wing_the_highest_ridge_counts():
    spot = roofscape(house(GABLE + wing(5))).at(9.5, 12)
    expected = {"above_ridge_m": -0.5, "ridge_distance_m": 8, "eaves_distance_m": 2.5, "roof_pitch_deg": 33.7}
    assert picked(spot.outlet(5.5), expected) == pytest.approx(expected)
    assert spot.is_on_lower_part


def test_the_angle_between_two_equal_ridges_is_no_ridge():
    assert outlet(house(GABLE + wing(6)), 6, 6.5, 7)["ridge_distance_m"] == pytest.approx(2.5)


def test_on_a_flat_annex_the_house_has_the_ridge_and_stands_in_the_wind():
    scape = roofscape(house([*profile((0, 6), (4, 9), (8, 6)), strip(0, 3, 8, 3, 12, 18)]))
    found = scape.at(14, 4).outlet(5)
    expected = {"above_ridge_m": -4, "above_roof_m": 2, "ridge_distance_m": 2, "roof_form": None}
    assert picked(found, expected) == expected
    assert [(n["distance_m"], n["above_outlet_m"]) for n in found["neighbours"]] == [(2, 4)]
    assert picked(scape.at(10, 4).outlet(10), ["roof_form", "neighbours", "structures"]) == {
        "roof_form": "gable",
        "neighbours": [],
        "structures": [],
    }


def test_holes_for_chimneys_and_rooflights_show_no_ceiling():
    draft = house([])
    notched = [
        (0, 0, 3),
        (12, 0, 3),
        (12, 4, 6),
        (6, 4, 6),
        (6, 3.6, 5.7),
        (5, 3.6, 5.7),
        (5, 4, 6),
        (0, 4, 6),
    ]
    slope(draft, notched, predefined="ROOF", holes=[strip(1, 3.75, 2, 4.5, 2, 3)])
    slope(draft, [(x, 8 - y, z) for x, y, z in notched], predefined="ROOF")
    scape = roofscape(draft)
    assert [scape.at(*point).height for point in ((5.5, 3.8), (2.5, 1.6))] == pytest.approx([5.85, 4.2])
    assert [(roof.form.name, round(roof.outline.area)) for roof in scape.roofs()] == [("gable", 96)]


def test_corrugations_that_are_drawn_are_one_slope():
    draft = house(GABLE[1:])
    waves = [(n / 10, 0.03 * (n % 2)) for n in range(121)]
    sheet = draft.extrusion(draft.profile(waves + [(x, y + 0.01) for x, y in waves[::-1]]), 5)
    draft.element("IfcCovering", "Sheet", [sheet], frame((0, 0, 3), (0, 4, 3), (1, 0, 0)), "ROOFING")
    expected = {"roof_form": "gable", "roof_pitch_deg": 36.9}
    assert picked(outlet(draft, 5, 1, 7), expected) == expected


def test_lapped_courses_are_one_slope():
    courses = [strip(0.4 * n, 3.05 + 0.3 * n, min(4, 0.4 * n + 0.5), 3.375 + 0.3 * n) for n in range(9)]
    found = outlet(house([*courses, strip(3.6, 5.74, 4, 6), *GABLE[1:]]), 5, 3, 7)
    assert (found["roof_form"], found["eaves_distance_m"]) == ("gable", 3)


def test_the_ground_is_the_stated_terrain_and_never_the_cellars_floor():
    draft = house(GABLE)
    draft.storey("Cellar", -2.8)
    draft.prism("IfcSlab", "Cellar floor", rectangle(0, 0, 12, 8), -3, -2.8)
    assert outlet(draft, 5, 1, 7)["ridge_height_m"] == 6
    draft.building.ElevationOfRefHeight, draft.building.ElevationOfTerrain = 300_000.0, 299_200.0
    assert outlet(draft, 5, 1, 7)["ridge_height_m"] == 6.8
