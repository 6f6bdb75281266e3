"""Every item is always listed, and every open one can be answered."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shared_core.case.paths import key_at
from shared_core.case.tables.approval import ITEMS
from shared_core.engine import registry
from shared_core.engine.advice import check_changed
from tests.helpers import SAMPLES, checked, find, sample
from tests.shared_core.methods.approval.installations import BOILER, IN_A_WALL, OPEN_FLUED, STOVE, item, under

NAMES = [path.stem for path in sorted((SAMPLES / "cases").glob("*.toml")) if ".overlay" not in path.name]
WITH_A_FLUE = [
    STOVE,
    BOILER,
    IN_A_WALL,
    OPEN_FLUED,
    *map(sample, ("oil-boiler", "open-fireplace", "tiled-stove")),
]


@pytest.mark.parametrize("data", [{}, *map(sample, NAMES)], ids=["empty", *NAMES])
def test_the_list_is_whole_and_holds_every_check(data):
    found = checked(data).as_json()
    assert [entry["id"] for entry in found["checklist"]] == list(ITEMS) and len(ITEMS) == 14
    assert {id for entry in found["checklist"] for id in entry["checks"]} == {
        c["id"] for c in found["checks"]
    }
    assert all(entry["remark"] for entry in found["checklist"] if entry["status"].startswith("not_"))
    assert found["complete"] is False


def test_what_no_method_looks_at_is_listed(monkeypatch):
    monkeypatch.delitem(registry._METHODS, "approval")
    result = under("de", STOVE, {"room.extractor": "unguarded"})
    assert item(result, "extractors").status == "not_checked"
    assert "Hoods and fans" in " ".join(entry.text() for entry in result.not_checked)


@pytest.mark.parametrize(
    ("changes", "id"),
    [({"site.altitude_m": None}, "flow"), ({"flue.designation": "T400 N1 D 3 G50 xyz"}, "designation")],
)
def test_an_open_question_leaves_its_item_incomplete(changes, id):
    result = checked(STOVE, changes)
    assert (result.verdict, item(result, id).status) == ("incomplete", "incomplete")


def test_distances_are_checked_only_when_those_of_all_three_parts_are():
    more = {"flue.connector_combustible_distance_mm": 500}
    statuses = [
        item(checked(STOVE, changes), "clearances").status for changes in ({}, more, more | {"walls": []})
    ]
    assert statuses == ["not_checked", "not_checked", "pass"]


def test_a_class_shows_what_is_there_and_what_is_needed():
    result = checked(STOVE, {"flue.designation": "T400 N1 D 3 O50"})
    assert find(result, "designation.soot_fire").figures("en") == ("O", "G", "")


def test_further_questions_come_apart_and_bar_nothing():
    result = under("de", STOVE)
    assert (result.verdict, result.questions, result.missing) == ("pass", [], [])
    assert [question.path for question in result.further_questions["extractors"]] == ["room.extractor"]
    assert {question.example for question in result.all_questions} == {None}


def test_the_report_of_an_item_says_whose_word_settled_it():
    said = {"confirmed.cleaning": True, "flue.free_height_max_m": 2, "confirmed.hearth": True}
    result = under("england", STOVE, said | {"room.floor_combustible": True})
    assert "Confirmed by the user" in item(result, "cleaning").remark("en")
    assert "maker" in item(result, "support").remark("en")
    assert item(result, "hearth").status == "incomplete"


def any_answer(question, chance):
    key = key_at(question.path)
    if question.choices:
        return chance.choice(question.choices)
    if key.kind == "text" or question.path.startswith(("flue.outlet", "appliance.nominal")):
        return question.example
    return chance.choice([figure for figure in (0, 1, 3, 30, 90, 200, 600) if key.allows(figure)])


@settings(max_examples=150)
@given(
    st.sampled_from(WITH_A_FLUE),
    st.sampled_from(["de", "england", "fr", "at", "it", "ch"]),
    st.integers(0, 999),
)
def test_whatever_is_answered_the_list_comes_to_an_end(data, rules, seed):
    result, chance, asked = under(rules, data), random.Random(seed), set()
    while questions := [q for q in result.all_questions if q.path != "set_aside"]:
        question = chance.choice(questions)
        assert (question.path, question.text.key) not in asked
        asked.add((question.path, question.text.key))
        answer = any_answer(question, chance)
        result = check_changed(result, {question.path: 10 if answer is None else answer})
    assert result.complete, [(one.id, one.remark("en")) for one in result.checklist if not one.is_checked]
