"""Appliances on one bore name each other, and no length makes them one each."""

import pytest

from sample_models.draft import rectangle
from shared_core import Installation, apply_overlays, size
from shared_core.case.paths import overlay_of
from shared_core.text import LANGUAGES
from tests.bim_plugin.ifc.models import column, installations, new, only, stack
from tests.cli import run
from tests.helpers import checked, sample

SHARED = "flue.shared_with"
SIDES = {"west": (-1, 0), "east": (1, 0), "north": (0, 1)}
DATA_SHEET = """
site = { wind_pressure_pa = 0 }
air_supply = { kind = "room" }
[appliance]
kind = "generic"
fuel = "wood"
modulating = false
clearance_mm = 200
nominal = { output_kw = 8, mass_flow_g_s = 7.5, flue_gas_c = 320, co2_percent = 8.5, draught_min_pa = 10 }
[flue]
designation = "T400 N1 D 3 G50"
connector_defaults = { construction = "single_wall_steel" }
section_defaults = { construction = "twin_wall_steel" }
"""


def chimney(kind="stack"):
    """Its bore stands on the origin."""
    draft = new()
    if kind == "stack":
        stack(draft, (0, 0, 0.16), plan=(-0.2, -0.2, 0.2, 0.2), top=10)
    else:
        draft.pipe("Chimney pipe", (0, 0, 0.3), (0, 0, 10), ports=kind == "ports")
    return draft


def connect(draft, name, side, floor=0.0, short=0.07, ports=False, kind="IfcBuildingElementProxy"):
    """A connector from 1 m away to `short` of the axis, with something of this name under it, if any."""
    x, y = SIDES[side]
    if name:
        draft.prism(kind, name, rectangle(x - 0.25, y - 0.25, x + 0.25, y + 0.25), floor, floor + 1)
    draft.pipe("Flue pipe", (x, y, floor + 1), (x, y, floor + 1.6), ports=ports)
    draft.pipe("Flue pipe", (x, y, floor + 1.6), (x * short, y * short, floor + 1.6), ports=ports)
    return draft


def sharing(draft):
    return {found.data["name"]: found.data["flue"].get("shared_with") for found in installations(draft)}


@pytest.mark.parametrize("kind", ["stack", "pipe", "ports"])
@pytest.mark.parametrize("floors", [(0, 0), (0, 3), (3, 0), (0, 0, 0), (0, 3, 6), (3, 3, 0)])
@pytest.mark.parametrize("short", [0, 0.07])
def test_each_names_all_the_others(kind, floors, short):
    draft, names = chimney(kind), [f"Stove {n}" for n in range(len(floors))]
    for name, side, floor in zip(names, SIDES, floors, strict=False):
        connect(draft, name, side, floor, short, ports=kind == "ports")
    assert sharing(draft) == {name: [other for other in names if other != name] for name in names}
    for found, floor in zip(installations(draft), floors, strict=True):
        assert sum(column(found, "length_m")) == pytest.approx(8.4 - floor)


def test_two_bores_of_one_stack_are_not_shared():
    draft = new()
    stack(draft, (-0.15, 0, 0.16), (0.15, 0, 0.16), plan=(-0.35, -0.2, 0.35, 0.2), top=10)
    for name, x in (("Stove A", -1), ("Stove B", 1)):
        draft.prism("IfcBuildingElementProxy", name, rectangle(x - 0.25, -0.25, x + 0.25, 0.25), 0, 1)
        draft.pipe("Flue pipe", (0.75 * x, 0, 0.8), (0.3 * x, 0, 0.8))
    assert sharing(draft) == {"Stove A": None, "Stove B": None}


def test_an_insert_does_not_share_with_its_casing():
    draft = connect(chimney(), "Stove", "west")
    draft.prism("IfcBuildingElementProxy", "Fireplace", rectangle(-1.3, -0.3, -0.7, 0.3), 0, 1.02)
    assert not any(sharing(draft).values())


@pytest.mark.parametrize("kind", ["IfcBuildingElementProxy", "IfcFurnishingElement"])
@pytest.mark.parametrize("floors", [(0, 3), (3, 0)])
def test_what_stands_at_a_branch_is_an_appliance_whatever_its_name(kind, floors):
    draft = connect(connect(chimney(), "Stove", "west", floors[0]), "Object 12", "east", floors[1], kind=kind)
    assert sharing(draft) == {"Stove": ["Object 12"]} and not only(draft).questions


def test_a_branch_to_nothing_is_asked_about_also_below_another_appliance():
    draft = connect(connect(chimney(), "Stove A", "west", 6), None, "north")
    assert sharing(draft) == {"Stove A": None}
    for found in (only(draft), *installations(connect(draft, "Stove B", "east", 3))):
        (question,) = found.questions
        assert question.text.key == "model.ask.branch" and None in column(found, "length_m")
        assert "Other appliances on this chimney" in question.text.text()
        assert not found.overlaid(Installation(overlay_of({question.path: question.example}))).questions


def test_a_second_pipe_from_the_same_appliance_stays_in_doubt():
    draft = connect(chimney(), "Stove", "west")
    draft.pipe("Flue pipe", (-0.75, 0, 0.6), (-0.07, 0, 0.6))
    assert sharing(draft) == {"Stove": None}
    assert [question.text.key for question in only(draft).questions] == ["model.ask.branch"]


@pytest.mark.parametrize("name", ["wood-stove", "tiled-stove", "condensing-boiler"])
def test_stated_by_hand_only_none_settles_it(name):
    result = checked(sample(name), {SHARED: ["Cooker", "Old boiler"]})
    (question,) = result.questions
    assert (result.verdict, question.path, result.unused) == (
        "incomplete",
        SHARED,
        checked(sample(name)).unused,
    )
    assert all("Cooker, Old boiler" in question.text.text(language) for language in LANGUAGES)
    assert checked(sample(name), {SHARED: question.example}).verdict == "incomplete"
    assert checked(sample(name), {"set_aside": [SHARED], SHARED: ["Cooker"]}).verdict == "incomplete"
    assert [] in question.choices and checked(sample(name), {SHARED: []}).verdict == "pass"


def test_no_size_is_vouched_for():
    assert not size(checked(sample("wood-stove"), {SHARED: ["Cooker"]})).passing_diameters_mm


def test_it_survives_written_cases_and_annotated_models_and_so_does_its_answer(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    connect(connect(chimney(), "Stove A", "west"), "Stove B", "east", 3).write(tmp_path / "two.ifc")
    (tmp_path / "sheet.toml").write_text(DATA_SHEET)

    def missing(*arguments):
        return {
            found["name"]: found["missing"]
            for found in run("check", *arguments, "--json").json["installations"]
        }

    run("annotate", "two.ifc", "--with", "sheet.toml", "-o", "annotated.ifc")
    run("extract", "two.ifc", "--with", "sheet.toml", "-o", "cases")
    both = {"Stove A": [SHARED], "Stove B": [SHARED]}
    assert missing("annotated.ifc") == both
    assert missing(*sorted((tmp_path / "cases").glob("*.toml"))) == both

    stove = run("check", "two.ifc", "--json").first["case"]["appliance"]["element"]
    (tmp_path / "alone.toml").write_text(f'appliance.element = "{stove}"\nflue.shared_with = []')
    run("annotate", "annotated.ifc", "--with", "alone.toml", "-o", "answered.ifc")
    assert missing("answered.ifc") == {"Stove A": [], "Stove B": [SHARED]}


def test_so_is_what_stands_under_a_connector_that_meets_another_in_the_bore():
    draft = connect(connect(chimney(), "Stove", "west", short=0), "Object 12", "east", short=0)
    assert sharing(draft) == {"Stove": ["Object 12"]}


def test_stated_of_one_it_holds_for_the_other():
    first, second = (Installation({"name": name, "elements": [name]}) for name in ("First", "Second"))
    said = Installation({"elements": ["First"], "flue": {"shared_with": ["Second"]}})
    named = [found.case.flue.shared_with for found in apply_overlays([first, second], [said])]
    assert named == [["Second"], ["First"]]
