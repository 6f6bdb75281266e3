"""What the command line and the stores meet on Windows: patterns, files that are held, and long paths."""

import shutil
from pathlib import Path

import ifcopenshell
import pytest

from bim_plugin.cli.inputs import expanded
from bim_plugin.stores.model_files import ModelFiles
from shared_core import InputError
from shared_core.project.actions import Set
from shared_core.project.firm import FILE_NAME, FirmFile
from tests.cli import run, run_process
from tests.helpers import SAMPLES
from tests.windows import held, limit_paths, only_on_windows

pytestmark = pytest.mark.usefixtures("shared_work")

HOUSE, OVERLAY = SAMPLES / "house.ifc", SAMPLES / "house.overlay.toml"


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ("Haus[1].ifc", "Haus[1].ifc"),
        ("Haus[12].ifc", "Haus1.ifc Haus2.ifc"),
        ("Haus?.ifc", "Haus1.ifc Haus2.ifc"),
        ("Bau[1]/*.ifc", "Bau[1]/a.ifc"),
        ("Bau[1]/b.ifc", "Bau[1]/b.ifc"),
        ("**/b.ifc", "Bau1/b.ifc"),
        ("$HAUS.ifc", "$HAUS.ifc"),
        ("${HAUS}1.ifc", "Haus1.ifc"),
        ("none*.ifc", "none*.ifc"),
        ("-o Haus[2].ifc", "-o Haus[2].ifc"),
    ],
)
def test_an_existing_file_is_meant_as_it_is_spelt(tmp_path, monkeypatch, given, meant):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HAUS", "Haus")
    for name in ("Haus[1].ifc", "Haus1.ifc", "Haus2.ifc", "$HAUS.ifc", "Bau[1]/a.ifc", "Bau1/b.ifc"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).touch()
    assert list(map(Path, expanded(given.split()))) == list(map(Path, meant.split()))


@only_on_windows
def test_the_program_takes_names_and_patterns(tmp_path):
    for name, case in (("Haus[1]", "wood-stove"), ("Haus1", "oil-boiler"), ("Haus2", "oil-boiler")):
        shutil.copy(SAMPLES / "cases" / f"{case}.toml", tmp_path / f"{name}.toml")
    done = run_process("check", tmp_path / "Haus[1].toml", tmp_path / "Haus?.toml", "--json")
    assert [entry["name"].startswith("Wood") for entry in done.json["installations"]] == [True, False, False]


def answered(folder):
    store = ModelFiles([folder / "house.ifc"], [folder / "more.toml"])
    store.refresh()
    store.apply(Set(installation=0, values={"site.altitude_m": 500}))
    return store


@pytest.fixture
def desk(tmp_path):
    shutil.copy(HOUSE, tmp_path / "house.ifc")
    shutil.copy(OVERLAY, tmp_path / "more.toml")
    return tmp_path


@pytest.mark.parametrize("name", ["house.ifc", "more.toml", "house.answers.toml", "reading.toml"])
def test_a_file_that_is_held_is_said_to_be_in_use(desk, monkeypatch, name):
    answered(desk)
    (desk / "reading.toml").write_text("[measured]\nflue_gas_c = 300\nco2_percent = 8\n")
    answers = desk / "house.answers.toml"
    answers.write_text('site_files = ["reading.toml"]\n' + answers.read_text("utf-8"), "utf-8")
    store = ModelFiles([desk / "house.ifc"], [desk / "more.toml"])
    with held(desk / name, monkeypatch):
        done = run("check", desk / "house.ifc", "--with", desk / "more.toml", "--with", answers)
        with pytest.raises(InputError) as refusal:
            store.refresh()
    assert (done.status, f"{name}: Another program holds" in done.err) == (2, True)
    assert (refusal.value.problems[0].key, Path(refusal.value.file).name) == ("input.in_use", name)
    store.refresh()
    assert store.is_current


def test_a_model_that_is_taken_just_before_it_is_parsed_is_in_use(desk, monkeypatch, request):
    def taken(path, **options):
        holding = held(Path(path), monkeypatch)
        holding.__enter__()
        request.addfinalizer(lambda: holding.__exit__(None, None, None))
        raise OSError("Unable to open file for reading")

    monkeypatch.setattr(ifcopenshell, "open", taken)
    assert "Another program holds" in run("check", desk / "house.ifc").err


def test_a_firm_that_is_held_is_not_called_damaged(tmp_path, monkeypatch):
    FirmFile(tmp_path).change(lambda firm: firm)
    with held(tmp_path / FILE_NAME, monkeypatch), pytest.raises(InputError) as refusal:
        FirmFile(tmp_path).load()
    assert refusal.value.is_in_use


def test_a_revision_that_is_held_is_not_taken_for_lost(desk, monkeypatch, plain_reports):
    command = "handover", desk / "house.ifc", "--with", desk / "more.toml", "-o", desk / "out"
    assert run(*command).status == 0
    with held(desk / "out" / "Wood-stove-r1.pdf", monkeypatch):
        assert "Another program holds" in run(*command).err


@only_on_windows
@pytest.mark.parametrize("length", [240, 300])
def test_paths_of_more_than_260_characters(tmp_path, monkeypatch, plain_reports, length):
    folder = tmp_path / ("a" * 100)
    folder /= "b" * (length - len(str(folder)) - 1)
    (spelt := Path(rf"\\?\{folder}")).mkdir(parents=True)
    shutil.copy(HOUSE, spelt / "house.ifc")
    shutil.copy(OVERLAY, spelt / "more.toml")
    with monkeypatch.context() as patch:
        limit_paths(patch)
        answered(folder).export("handover", "en")
        (store := ModelFiles([folder / "house.ifc"])).refresh()
        out = folder / "house-fluecheck" / "handover"
        done = run("handover", folder / "house.ifc", "--with", folder / "more.toml", "-o", out)
        assert expanded([str(folder / "*.ifc")]) == [str(folder / "house.ifc")]
    assert store.project.view.installations[0].data["site"]["altitude_m"] == 500
    assert (done.status, done.err, "\\\\?" in done.out) == (0, "", False)
    assert sorted(path.name for path in spelt.rglob("*.pdf")) == ["Wood-stove-r1.pdf", "Wood-stove-r2.pdf"]
