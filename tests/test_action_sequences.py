"""Seeded sequences of actions: undo returns to the same state, a restart or another store to its verdict."""

import random
from contextlib import suppress

import pytest

from bim_plugin import read_models
from shared_core import InputError, Installation, apply_overlays, check, read_overlays
from shared_core.case.files.read import parse
from shared_core.case.files.write import case_toml
from shared_core.case.paths import leaves, value_at
from shared_core.project import actions
from shared_core.project.project import Project
from tests.bim_plugin.jobs import SHEET, from_command_line, house, opened
from tests.cli import run
from tests.helpers import SAMPLES
from tests.mobile.analyser import write_analyser_file
from tests.visits import InMemory, inspection_file, on_site

pytestmark = pytest.mark.usefixtures("shared_work")

TYPED = {
    "site.altitude_m": ["700", "1,2 km", "0x10"],
    "appliance.nominal.flue_gas_c": ["280", "250-300", "warm"],
    "appliance.nominal.draught_min_pa": ["0,1 mbar", "14"],
    "flue.outlet.above_ridge_m": ["0.5", "0.9"],
    "flue.section_defaults.construction": ["twin_wall_steel"],
    "flue.chimney.*.diameter_mm": ["160", "14 cm"],
    "flue.chimney.*.width_mm": ["140"],
    "flue.chimney.*.length_m": ["5", "1.5"],
    "flue.chimney.*.rise_m": ["0.4", "0.8"],
    "flue.chimney.*.zone": ["outdoor", "heated"],
    "flue.chimney.*.construction": ["masonry"],
    "flue.chimney.*.layers.*.thickness_mm": ["30"],
    "flue.connector.*.fittings.*.kind": ["elbow"],
    "flue.connector.*.zeta": ["0.5"],
    "flue.outlet.neighbours.*.distance_m": ["30", "8"],
    "flue.outlet.openings.*.distance_m": ["12"],
    "walls.*.side": ["rear", "side"],
    "measured.co_ppm": ["300", "900"],
    "measured.o2_percent": ["11"],
    "measured.co2_percent": ["9"],
}
LISTS = ["flue.chimney", "flue.connector", "flue.outlet.neighbours", "flue.outlet.openings", "walls"]
LISTS += ["flue.chimney.*.layers", "flue.connector.*.fittings"]


def any_path(pattern, data, chance):
    path, *rest = pattern.split(".*")
    for part in rest:
        path = f"{path}.{chance.randrange(len(value_at(data, path) or [0]))}{part}"
    return path


def any_action(project, chance):
    data, pattern = project.view.installations[0].plain, chance.choice(list(TYPED))
    entries = any_path(chance.choice(LISTS), data, chance)
    entry = any_path(f"{entries}.*", data, chance)
    return chance.choice(
        [
            *[actions.Enter(path=any_path(pattern, data, chance), text=chance.choice(TYPED[pattern]))] * 7,
            actions.TakeBack(
                path=chance.choice(
                    [one.path for one in project.job.answers if one.path != "site_files"] or [entry]
                )
            ),
            actions.Add(path=entries),
            actions.Remove(path=entry),
            actions.Restore(path=entries, number=0),
            actions.Copy(path=entry),
            actions.Move(path=entry, by=chance.choice([-1, 1])),
        ]
    )


def state(result):
    printed = result if isinstance(result, dict) else result.as_json()
    case = {
        path: value
        for path, value in leaves(printed["case"])
        if not path.startswith(("visits", "inspection"))
    }
    return {**case, "verdict": printed["verdict"], "asks": [one["path"] for one in printed["questions"]]}


def stated(project):
    (installation,) = project.view.installations
    return installation.plain, [question.path for question in installation.questions]


@pytest.fixture(scope="module")
def design():
    return read_models([SAMPLES / "house.ifc"], read_overlays(SHEET))[0]


@pytest.mark.parametrize("seed", range(12))
def test_undo_returns_to_each_state_and_a_restart_to_the_last(seed, design, tmp_path):
    chance, model = random.Random(seed), house(tmp_path)
    project = opened(model, SHEET)
    site_files = [
        write_analyser_file(tmp_path / "reading.json", CO_Dil=500, O2=12),
        inspection_file(
            tmp_path / "visit.zip", design, {"flue.chimney.2.rise_m": 1.0, "measured.co_ppm": 100}
        ),
    ]
    states = [stated(project)]
    for _ in range(14):
        file = chance.choice(site_files)
        attaching = actions.Attach(name=file.name, content=file.read_bytes())
        with suppress(InputError):
            project.apply(attaching if chance.random() < 0.1 else any_action(project, chance))
        states += [stated(project)] * (len(project.done) == len(states))
        assert stated(project) == states[-1] == stated(opened(model, SHEET))
        assert not project.job.lost or project.view.site_files

    last, answers = state(project.view.result()), list(tmp_path.glob("*.answers.toml"))
    assert state(from_command_line(model, SHEET, *answers)[0]) == last
    run("annotate", model, *(f"--with={path}" for path in (SHEET, *answers)), "-o", tmp_path / "out.ifc")
    written = parse(case_toml(project.view.installations[0]).encode())
    for again in (
        from_command_line(tmp_path / "out.ifc")[0],
        check(written),
        check(read_models([model], [written])[0]),
    ):
        assert state(again) == last
    for before in reversed(states[:-1]):
        project.apply(actions.Undo())
        assert stated(project) == before
    for after in states[1:]:
        project.apply(actions.Redo())
        assert stated(project) == after


@pytest.mark.parametrize("seed", range(12))
def test_one_list_of_actions_gives_the_same_case_in_the_office_and_on_site(seed, design, tmp_path):
    chance, model = random.Random(seed), house(tmp_path)
    in_files, in_memory = opened(model, SHEET), Project(InMemory(Installation(design.portable())))
    done = []
    for _ in range(14):
        with suppress(InputError):
            in_files.apply(action := any_action(in_files, chance))
            done.append(action)
    for action in done:
        in_memory.apply(action)
    visit = inspection_file(tmp_path / "visit.zip", design, *done)
    expected = state(in_files.view.result())
    assert state(in_memory.view.result()) == state(on_site(design, *done).view.result()) == expected
    assert state(check(apply_overlays([design], read_overlays(visit))[0])) == expected
