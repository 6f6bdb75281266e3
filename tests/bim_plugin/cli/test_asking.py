"""`check --ask`, with a user who types what the test says."""

import shutil
import tomllib
from pathlib import Path

import ifcopenshell
import pytest
import tomlkit

from bim_plugin.cli import asking
from sample_models.write_houses import stove_house
from tests.bim_plugin import jobs
from tests.bim_plugin.ifc.models import new, stove
from tests.cli import run
from tests.helpers import SAMPLES, changed, sample

pytestmark = pytest.mark.usefixtures("shared_work")

ANSWERS = Path("stove.answers.toml")


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """On the sample stove without the keys that are `dropped`. After the last line comes `then`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(asking, "has_terminal", lambda: True)

    def answer(*lines, dropped=("site.altitude_m",), then=EOFError, file="stove.toml"):
        Path("stove.toml").write_text(tomlkit.dumps(changed(sample("wood-stove"), dict.fromkeys(dropped))))
        waiting = list(lines)

        def typed():
            if not waiting:
                raise then
            return waiting.pop(0)

        monkeypatch.setattr(asking, "_typed", typed)
        done = run("check", *(file if isinstance(file, tuple) else [file]), "--ask", "--json")
        assert waiting == []
        return done

    return answer


def saved(path=ANSWERS):
    return tomllib.loads(path.read_text())


def test_a_wrong_answer_is_marked_and_asked_again_and_the_right_one_saved(ask):
    done = ask("high", "99999", "420")
    assert (done.status, done.first["verdict"], done.err.count("✗")) == (0, "pass", 2)
    assert "For example: " in done.err
    assert saved()["site"] == {"altitude_m": 420}
    assert run("check", "stove.toml", "--with", ANSWERS).status == 0
    assert f"add --with {ANSWERS}" in run("check", "stove.toml").out


def test_a_choice_is_taken_by_its_number_or_its_words(ask):
    dropped = ["appliance.fuel"]
    done = ask("0", "peat?", "1", dropped=dropped)
    assert done.err.count("Type a number from 1 to") == 2
    first, by_number = done.err.partition("   1  ")[2].partition("\n")[0], saved()
    ANSWERS.unlink()
    ask(first.upper(), dropped=dropped)
    assert saved() == by_number


def test_a_skipped_question_is_not_answered_by_its_example(ask):
    assert (ask("").status, ANSWERS.exists()) == (3, False)


@pytest.mark.parametrize(("end", "status"), [(EOFError, 3), (KeyboardInterrupt, 130)])
def test_answers_outlive_a_stop_and_are_not_asked_again(ask, end, status):
    dropped = "site.altitude_m", "appliance.nominal.flue_gas_c"
    done = ask("300", dropped=dropped, then=end)
    assert (done.status, "are saved" in done.err) == (status, True)
    assert ask("300", dropped=dropped).status == 0


def test_each_of_several_installations_has_its_own_answers(ask):
    draft = stove_house(new())
    stove(draft, x=30, name="Second stove")
    draft.write(Path("two.ifc"))
    ask("1", file="two.ifc")
    (file,) = Path().glob("two.*.answers.toml")
    found = run("check", "two.ifc", "--with", file, "--json").json["installations"]
    assert sorted(entry["preliminary"] for entry in found) == [False, True]


def test_without_a_terminal_the_questions_are_printed(tmp_path):
    done = run("check", shutil.copy(SAMPLES / "house.ifc", tmp_path), "--ask")
    assert (done.status, "no terminal" in done.err, "Open questions" in done.out) == (3, True, True)
    assert len(list(tmp_path.iterdir())) == 1


def test_an_answer_is_asked_again_when_the_model_changes_under_it(ask):
    def export(bore_mm, name="Chimney"):
        file = ifcopenshell.open(str(SAMPLES / "house.ifc"))
        (chimney,) = file.by_type("IfcChimney")
        chimney.Representation.Representations[0].Items[0].SweptArea.InnerCurves[0].Radius = bore_mm / 2
        if name != "Chimney":
            chimney.GlobalId, chimney.Name = ifcopenshell.guid.new(), name
        file.write("house.ifc")
        return "house.ifc", "--with", SAMPLES / "house.overlay.toml", "--with", answers

    answers, bore = Path("house.answers.toml"), "flue.chimney.1.diameter_mm"
    jobs.answer(jobs.opened(jobs.house(Path())), {bore: 160})
    assert run("check", *export(150)).status == 0
    (question,) = run("check", *export(145), "--json").first["questions"]
    assert (question["path"], question["choices"]) == (bore, [145, 160])
    assert ask("160", file=export(145)).status == run("check", *export(145)).status == 0
    assert f'set_aside = ["{bore}"]' in run("check", *export(145, "Other")).out
    assert ask("1", file=export(145, "Other")).status == 0
