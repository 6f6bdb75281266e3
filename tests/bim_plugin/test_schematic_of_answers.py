"""The schematic of a model with answers over it.

The houses have floors at 0 and 2.8 m, the ground at 0 and the ridge at 7.3 m. The sample's chimney
rises by 0.8, 4.2 and 1.2 m from 1.8 to 8.0 m. The solid one reaches from 0 to 8.2 m.
"""

import re

import pytest

from shared_core import advise, check, read_cases
from shared_core.case.files.write import case_toml
from shared_core.physics import reshape
from shared_core.project.actions import Remove, Undo
from shared_core.report.canvas.drawing import Polygon, Text
from shared_core.report.figures.elevation import elevation
from shared_core.report.figures.schematic import schematic
from shared_core.report.figures.shafts import WOOL
from tests.bim_plugin.jobs import SHEET, answer, export, house, opened, solid_house
from tests.shared_core.report.test_schematic import labels_apart

pytestmark = pytest.mark.usefixtures("shared_work")
LEVELS = {"±0.00  Ground floor", "+2.80  Loft", "+7.30  Ridge"}
CONNECTOR = {"flue.connector": [{"length_m": 1.5, "rise_m": 0.6, "diameter_mm": 150}]}
SHAFT = {"width_mm": 400, "depth_mm": 400, "wall_thickness_mm": 100, "thermal_resistance_m2k_w": 0.12}


def section(position, **values):
    return {f"flue.chimney.{position}.{name}": value for name, value in values.items()}


def project_of(name, folder):
    return (
        opened(house(folder), SHEET) if name == "sample" else opened(export(solid_house(), folder / "a.ifc"))
    )


def texts_of(result):
    return [shape.text for shape in schematic(result, "en").shapes if isinstance(shape, Text)]


def levels_of(result):
    return {text for text in texts_of(result) if re.match(r"[±+-]\d+\.\d\d  ", text)}


def assert_stands(result, foot, outlet):
    scene = elevation(result)
    assert levels_of(result) == LEVELS
    assert len({x for leg in scene.chimney for x, _ in (leg.start, leg.end)}) == 1
    ends = scene.appliance[0], scene.chimney[0].start, scene.chimney[-1].end
    assert [scene.level + z for _, z in ends] == pytest.approx([0, foot, outlet], abs=1e-3)
    labels_apart(schematic(result, "de", 70, 75))


@pytest.mark.parametrize(
    ("name", "values", "foot", "outlet"),
    [
        ("sample", section(2, length_m=2.2), 1.8, 8.0),
        ("sample", section(2, rise_m=0.9), 1.8, 7.7),
        ("sample", section(2, length_m=2.2, rise_m=2.2), 1.8, 9.0),
        ("sample", section(0, length_m=1.8), 1.8, 8.0),
        ("sample", section(0, length_m=1.8, rise_m=1.8), 0.8, 8.0),
        ("sample", section(1, length_m=3.0, rise_m=3.0), 3.0, 8.0),
        ("sample", CONNECTOR, 1.8, 8.0),
        ("solid", section(0, length_m=0.8), 1.8, 8.2),
        ("solid", section(0, length_m=4), 0, 8.2),
        ("solid", section(0, length_m=0.8) | CONNECTOR, 1.8, 8.2),
        ("solid", section(0, length_m=0.8) | section(2, length_m=2, rise_m=2), 1.8, 8.8),
    ],
)
def test_the_building_stays_and_the_chimney_stands_plumb(name, values, foot, outlet, tmp_path):
    project = project_of(name, tmp_path)
    answer(project, values)
    result = project.view.result(0)
    assert_stands(result, foot, outlet)
    (tmp_path / "case.toml").write_text(
        case_toml(result.installation, "en", result.missing), encoding="utf-8"
    )
    assert_stands(check(read_cases(tmp_path / "case.toml")[0]), foot, outlet)


@pytest.mark.parametrize("position", [0, 1, 2])
def test_the_levels_stay_without_a_section(position, tmp_path):
    project = project_of("sample", tmp_path)
    project.apply(Remove(path=f"flue.chimney.{position}"))
    assert levels_of(project.view.result(0)) == LEVELS


def test_the_words_say_where_the_answers_leave_the_model(tmp_path):
    project = project_of("sample", tmp_path)
    assert "in the model" not in " ".join(texts_of(project.view.result(0)))
    answer(project, section(2, length_m=2.2) | section(0, length_m=0.5, rise_m=0.5))
    words = " ".join(" ".join(texts_of(project.view.result(0))).split())
    for told in ("L 2.20 m, rise 1.20 m", "drawn by its rise", "begins at +1.40; in the model at +1.10"):
        assert told in words


def test_a_corrected_height_above_the_ridge_moves_only_the_ridge(tmp_path):
    project = project_of("sample", tmp_path)
    answer(project, section(0, length_m=0.5, rise_m=0.5))
    answer(project, {"flue.outlet.above_ridge_m": 1.0, "flue.outlet.above_roof_m": 1.5})
    assert levels_of(project.view.result(0)) == {"±0.00  Ground floor", "+2.80  Loft", "+7.00  Ridge"}


def wool_widths_mm(result):
    """Of the upright strips, as built."""
    mm_per_mm = int(re.search(r"Scale 1:(\d+)", " ".join(texts_of(result)))[1])
    shapes = schematic(result, "en").shapes
    strips = [s.points for s in shapes if isinstance(s, Polygon) and s.fill == WOOL and len(s.points) == 4]
    return {round(abs(a[0] - d[0]) * mm_per_mm) for a, b, _, d in strips if abs(a[0] - b[0]) < 1e-6} - {0}


@pytest.mark.parametrize(
    ("part", "before", "width"),
    [
        ("chimney", {}, 150 + 2 * (15 + 40 + 50) + 2 * 40),
        ("connector", {}, None),
        ("chimney", {"shaft": SHAFT | {"gap": "closed"}}, None),
        ("chimney", {"shaft": SHAFT | {"width_mm": 600, "depth_mm": 600, "gap": "ventilated"}}, 440),
        ("chimney", {"air_duct": {"diameter_mm": 500}}, None),
    ],
)
def test_the_insulation_of_a_cure_is_drawn(part, before, width, tmp_path):
    project = project_of("sample", tmp_path)
    answer(project, {"flue.combustible_distance_mm": 900, "flue.connector_combustible_distance_mm": 900})
    for position in range(3) if before else ():
        answer(project, section(position, **before))
    result = project.view.result(0)
    assert not wool_widths_mm(result)
    answer(project, list(reshape.insulated(result.filled.flue, part))[2].values)
    result = project.view.result(0)
    assert "Insulation 40 mm" in [text.replace("\u00a0", " ") for text in texts_of(result)]
    assert wool_widths_mm(result) and (width is None or wool_widths_mm(result) == {width})


@pytest.mark.parametrize(
    "fault", [{"appliance.nominal.draught_min_pa": 25}, {"appliance.nominal.flue_gas_c": 130}]
)
def test_no_cure_moves_the_building(fault, tmp_path):
    project = project_of("sample", tmp_path)
    answer(project, fault)
    result = project.view.result(0)
    cures = [cure for advice in advise(result) for cure in advice.cures]
    assert cures
    for cure in cures:
        answer(project, cure.change.values)
        assert levels_of(project.view.result(0)) == LEVELS
        project.apply(Undo())
