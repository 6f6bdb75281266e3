"""Every change to a model, crossed with everything that carries answers.

In each cell the command line, Python and the workspace agree, and no answer is used for another thing.
"""

import shutil
from typing import NamedTuple

import ifcopenshell
import pytest

from bim_plugin import read_models
from bim_plugin.handover.documents import read_documents
from bim_plugin.overlays import overlays_from
from sample_models.draft import Draft, rectangle
from sample_models.write_houses import CHIMNEY, INNER_WALL, stove_house
from shared_core import check, read_cases, read_overlays
from shared_core.case.paths import value_at
from tests.bim_plugin.jobs import SHEET, answer, attach, from_command_line, opened, renew_ids
from tests.bim_plugin.web.driver import driven
from tests.cli import run
from tests.visits import SIGNED, inspection_file

pytestmark = pytest.mark.usefixtures("shared_work")

SAID = {
    "stove": {"appliance.nominal.flue_gas_c": 311},
    "wall": {"walls.0.side": "rear"},
    "top": {"flue.chimney.2.length_m": 1.3, "flue.chimney.2.rise_m": 1.3},
    "chimney": {"flue.designation": "T450 N1 D 3 G50"},
}
"""Of the wood stove, the inner wall behind it, its chimney's top section, and that chimney."""
ALL = set(SAID)


def house(**changes):
    """With a second stove, so that there is always another one for an answer to land on."""
    draft = stove_house(Draft("Sample house", "IFC4", "MILLI", 420), **changes)
    draft.prism("IfcSpaceHeater", "Hall stove", rectangle(7.75, 2.2, 8.25, 2.7), 0, 1.1)
    draft.pipe("Hall flue", (8, 2.45, 1.1), (8, 2.45, 8))
    return draft


def named(file, name):
    return next(element for element in file.by_type("IfcElement") if element.Name == name)


def with_side_wall():
    draft = house()
    draft.wall("Side wall", (3.73, 3.3), (3.73, 4.2), 0, 2.6, INNER_WALL, external=False)
    return draft


def with_heated_loft():
    draft = house()
    cold = next(one for one in draft.file.by_type("IfcPropertySingleValue") if one.NominalValue[0] == 273.15)
    cold.NominalValue = draft.file.createIfcThermodynamicTemperatureMeasure(293.15)
    return draft


def with_extension():
    draft = house()
    draft.made_of(draft.pipe("Flue extension", (5, 4.5, 8), (5, 4.5, 8.5), wall=0.105), CHIMNEY)
    return draft


def without(name):
    return lambda file: ifcopenshell.api.root.remove_product(file, named(file, name))


def renamed(name, new_name):
    return lambda file: setattr(named(file, name), "Name", new_name)


def replaced(name, new_name):
    def replace(file):
        element = named(file, name)
        element.GlobalId, element.Name = ifcopenshell.guid.new(), new_name

    return replace


def with_output(watts):
    def change(file):
        output = next(one for one in file.by_type("IfcPropertySingleValue") if one.Name == "OutputCapacity")
        output.NominalValue = file.create_entity(output.NominalValue.is_a(), watts)

    return change


def swapped(file):
    one, other = named(file, "Wood stove"), named(file, "Hall stove")
    one.GlobalId, one.Name, other.GlobalId, other.Name = other.GlobalId, other.Name, one.GlobalId, one.Name


class Change(NamedTuple):
    used: set
    """Which of what was said must be in use. The rest must be used nowhere."""
    asks: bool
    edits: tuple = ()
    draft: object = house
    ends_visit: bool = False
    """The stove or its chimney is another, so nothing of a visit holds."""


CHANGES = {
    "nothing": Change(ALL, False),
    "new GlobalIds": Change(ALL, False, (renew_ids,)),
    "wall added": Change(ALL, False, draft=with_side_wall),
    "wall added, new GlobalIds": Change(ALL, False, (renew_ids,), with_side_wall),
    "wall removed": Change(ALL - {"wall"}, True, (without("Inner wall"),), with_side_wall),
    "wall removed, another has its name": Change(
        ALL - {"wall"},
        True,
        (without("Inner wall"), renamed("Side wall", "Inner wall"), renew_ids),
        with_side_wall,
    ),
    "wall renamed": Change(ALL, False, (renamed("Inner wall", "Partition"),)),
    "wall renamed, new GlobalIds": Change(
        ALL - {"wall"}, True, (renamed("Inner wall", "Partition"), renew_ids)
    ),
    "section added": Change(ALL, False, draft=with_extension),
    "sections merged": Change(ALL - {"top"}, True, draft=with_heated_loft),
    "chimney shortened": Change(ALL, True, draft=lambda: house(top=7.5)),
    "chimney missing": Change({"stove", "wall"}, True, (without("Chimney"),), ends_visit=True),
    "chimney replaced": Change({"stove", "wall"}, True, (replaced("Chimney", "Stack"),), ends_visit=True),
    "stove replaced": Change(
        {"top", "chimney"}, True, (replaced("Wood stove", "New stove"),), ends_visit=True
    ),
    "stove replaced by a namesake": Change(
        {"top", "chimney"}, True, (replaced("Wood stove", "Wood stove"), with_output(6000.0)), ends_visit=True
    ),
    "stove replaced under its GlobalId": Change(
        {"top", "chimney"}, True, (renamed("Wood stove", "New stove"), with_output(6000.0)), ends_visit=True
    ),
    "installations swapped": Change({"stove", "wall"}, True, (swapped,), ends_visit=True),
}
CARRIERS = {
    "answers file": "house.Wood-stove.answers.toml",
    "annotated model": "annotated.ifc",
    "report": "report.pdf",
    "written case": "Wood-stove.toml",
    "inspection": "visit.inspection.zip",
    "inspection kept with the answers": "attached/house.Wood-stove.answers.toml",
    "handover": "handover/house.ifc",
}


def export(change, path):
    change.draft().write(path)
    file = ifcopenshell.open(str(path))
    for edit in change.edits:
        edit(file)
    file.write(str(path))
    return path


@pytest.fixture(scope="module")
def carriers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("carriers")
    model, values = (
        export(CHANGES["nothing"], folder / "house.ifc"),
        {p: v for one in SAID.values() for p, v in one.items()},
    )
    project = opened(model, SHEET)
    position = [result.name for result in project.view.results].index("Wood stove")
    visit = inspection_file(
        folder / CARRIERS["inspection"], project.view.installations[position], values, SIGNED
    )
    (folder / "attached").mkdir()
    attach(opened(shutil.copyfile(model, folder / "attached" / "house.ifc"), SHEET), visit)
    answer(project, values, position)
    given = model, "--with", SHEET, "--with", folder / CARRIERS["answers file"]
    for command, target in (
        ("annotate", "annotated.ifc"),
        ("report", "report.pdf"),
        ("extract", "."),
        ("handover", "handover"),
    ):
        assert run(command, *given, "-o", folder / target).status != 2
    return folder


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    folder, made = tmp_path_factory.mktemp("exports"), {}
    return lambda name: (
        made.get(name) or made.setdefault(name, export(CHANGES[name], folder / f"{len(made)}.ifc"))
    )


def in_use(installations):
    """Which of the values are, having made sure that each stands on the thing that it was said of."""
    found = set()
    for case in (entry["case"] for entry in installations):
        chimney = value_at(case, "flue.chimney") or []
        if value_at(case, "appliance.nominal.flue_gas_c") == 311:
            assert case["appliance"]["name"] == "Wood stove"
            found.add("stove")
        for wall in (wall for wall in case.get("walls", ()) if "side" in wall):
            assert (wall["name"], case["appliance"]["name"]) in {
                ("Inner wall", "Wood stove"),
                ("Partition", "Wood stove"),
            }
            found.add("wall")
        for position, section in enumerate(chimney):
            if section["rise_m"] == 1.3:
                assert (section["name"], section["zone"], position) == ("Chimney", "outdoor", 2)
                found.add("top")
        if str(value_at(case, "flue.designation")).startswith("T450"):
            assert chimney[0]["name"] == "Chimney"
            found.add("chimney")
    return found


def essentials(installations):
    return [
        (
            entry["name"],
            entry["verdict"],
            entry["case"],
            [question["path"] for question in entry["questions"]],
        )
        for entry in installations
    ]


def is_in_doubt(entry):
    return any(word in question["text"] for question in entry["questions"] for word in ("no place", "holds"))


def overlays_for(model, carrier):
    """In the workspace a file of answers lies beside the model, and anything else is given with `--with`."""
    if not carrier.name.endswith(".answers.toml"):
        return SHEET, carrier
    shutil.copy(carrier, model.parent)
    for site in carrier.parent.glob("house.site"):
        shutil.copytree(site, model.parent / site.name)
    return (SHEET,)


@pytest.mark.parametrize("carrier", CARRIERS)
@pytest.mark.parametrize("name", CHANGES)
def test_all_ways_in_agree_and_no_answer_is_used_for_another_thing(
    name, carrier, carriers, exports, tmp_path
):
    change, file = CHANGES[name], carriers / CARRIERS[carrier]
    model = shutil.copyfile(exports(name), tmp_path / "house.ifc")
    printed = from_command_line(model, SHEET, file)
    said = overlays_from([file]) if file.suffix == ".ifc" else read_overlays(file)
    in_python = [check(found).as_json() for found in read_models([model], [*read_overlays(SHEET), *said])]
    with driven(model, *overlays_for(model, file)) as workspace:
        shown = [result.as_json() for result in workspace.results]
        shutil.copyfile(exports("nothing"), model)
        workspace.follow()
        back = [result.as_json() for result in workspace.results]
    assert essentials(printed) == essentials(in_python) == essentials(shown)
    assert in_use(printed) == (set() if change.ends_visit and "inspection" in carrier else change.used)
    assert any(map(is_in_doubt, printed)) == change.asks
    assert all(entry["verdict"] != "pass" for entry in printed if is_in_doubt(entry))
    if name in ("nothing", "new GlobalIds", "wall renamed"):
        assert {entry["name"]: entry["verdict"] for entry in printed}["Wood stove"] == "pass"
    # What was stored meanwhile loses nothing: every answer returns with its element.
    assert (in_use(back), any(map(is_in_doubt, back))) == (ALL, False)


@pytest.mark.parametrize("carrier", ["answers file", "inspection"])
@pytest.mark.parametrize("name", [name for name, change in CHANGES.items() if change.asks])
def test_a_doubt_stays_in_all_that_is_written_and_its_example_settles_it(
    name, carrier, carriers, exports, tmp_path
):
    given = exports(name), "--with", SHEET, "--with", carriers / CARRIERS[carrier]
    run("annotate", *given, "-o", model := tmp_path / "house.ifc")
    run("extract", *given, "-o", tmp_path / "cases")
    assert any(is_in_doubt(check(read_cases(path)[0]).as_json()) for path in (tmp_path / "cases").iterdir())
    assert any(map(is_in_doubt, from_command_line(model)))
    assert in_use(from_command_line(exports("nothing"), model)) == ALL
    project = opened(model)
    for position in range(len(project.view.entries)):
        for question in project.view.entries[position].installation.questions:
            answer(project, {question.path: question.example}, position)
    assert not any(map(is_in_doubt, from_command_line(model, *tmp_path.glob("*.answers.toml"))))


@pytest.mark.parametrize("name", [name for name in CHANGES if not name.endswith("its GlobalId")])
def test_revisions_stay_with_their_stove_and_return_with_it(name, carriers, exports, tmp_path, plain_reports):
    def holders():
        file = ifcopenshell.open(str(folder / "house.ifc"))
        (first,) = (one for one in read_documents(file) if one.location == "Wood-stove-r1.pdf")
        return {file.by_guid(guid).Name for guid in first.elements}

    folder = shutil.copytree(carriers / "handover", tmp_path / "handover")
    for export in (name, "nothing"):
        model = shutil.copyfile(exports(export), tmp_path / "house.ifc")
        assert run("handover", model, "--with", SHEET, "-o", folder).status != 2
        assert holders() & {"Wood stove", "Hall stove", "New stove"} == (
            set() if export.startswith("stove replaced") else {"Wood stove"}
        )


def test_a_stove_that_was_moved_and_got_new_global_ids_is_asked_about_and_can_be_the_same(carriers, tmp_path):
    draft = house()
    for product in (one for one in draft.file.by_type("IfcElement") if one.ObjectPlacement):
        origin = product.ObjectPlacement.RelativePlacement.Location
        origin.Coordinates = (origin.Coordinates[0] + 3000, *origin.Coordinates[1:])
    model = export(Change(ALL, True, (renew_ids,), lambda: draft), tmp_path / "house.ifc")
    project = opened(model, *overlays_for(model, carriers / CARRIERS["answers file"]))
    assert in_use(result.as_json() for result in project.view.results) == set()
    position = [result.name for result in project.view.results].index("Wood stove")
    same = next(
        question for question in project.view.result(position).questions if question.path == "same_as"
    )
    answer(project, {same.path: same.choices[0]}, position)
    printed = from_command_line(model, SHEET, *tmp_path.glob("*.answers.toml"))
    assert (in_use(printed) >= {"stove", "chimney"}, is_in_doubt(printed[1 - position])) == (
        True,
        False,
    )
