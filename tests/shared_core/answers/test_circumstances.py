"""An answer is asked again when the model changes what it was said of."""

from dataclasses import replace

import pytest

from shared_core import Installation, apply_overlays, check, read_overlays
from shared_core.answers.element_match import subject_of
from shared_core.answers.recording import record_answers
from shared_core.answers.toml_codec import write_answers
from shared_core.case.installation import Source
from shared_core.case.losses import Loss
from shared_core.case.paths import leaves, overlay_of
from shared_core.text import Message
from tests.helpers import sample
from tests.shared_core.methods.approval.installations import item

ROOM = {"room.element": "A" * 22, "room.name": "Lounge", "room.volume_m3": 90.0}
SAID = {
    "room.extractor": "none", "room.floor_combustible": False, "room.air_opening_cm2": 80.0,
    "hearth.front_mm": 500.0, "flue.fire_resistance_min": 90,
}  # fmt: skip
OF_THE_ROOM = set(SAID) - {"flue.fire_resistance_min"}


def given(installation, values):
    return installation.overlaid(Installation(overlay_of(values)))


def model(changes=None):
    data = given(Installation(sample("wood-stove")), {"site.rules": "de", **ROOM, **(changes or {})}).data
    return Installation(data, {path: Source("model") for path, _ in leaves(data)}, modelled=data)


@pytest.fixture
def answered(tmp_path):
    def on(later, said=SAID):
        earlier, path = model(), tmp_path / "house.answers.toml"
        subject = subject_of(earlier)
        path.write_text(
            write_answers("", subject, record_answers(earlier, given(earlier, said), subject), [])
        )
        return apply_overlays([later], read_overlays(path))[0]

    return on


@pytest.mark.parametrize(
    ("changes", "asked"),
    [
        ({}, set()),
        ({"room.element": "B" * 22}, set()),
        ({"room.name": "Living room"}, set()),
        ({"room.element": None, "room.name": None, "room.volume_m3": 89.5}, set()),
        ({"room.volume_m3": 120.0}, set()),
        ({"room.volume_m3": 60.0}, {"room.air_opening_cm2"}),
        ({"room.fans": ["Hood"]}, {"room.extractor"}),
        (
            {"room.floor": "Oak", "room.floor_combustible": True},
            {"room.floor_combustible", "hearth.front_mm"},
        ),
        ({"flue.crossed_rooms": ["Flat 2"]}, {"flue.fire_resistance_min"}),
        ({"room.element": "B" * 22, "room.name": "Kitchen"}, OF_THE_ROOM),
        ({"room.element": None, "room.name": None, "room.volume_m3": 120.0}, OF_THE_ROOM),
    ],
)
def test_what_the_change_touches_is_asked_and_the_same_answer_settles_it(answered, changes, asked):
    installation = answered(model(changes))
    assert {question.path for question in installation.questions} == asked
    assert all(question.text.text() for question in installation.questions)
    assert not given(installation, SAID).questions


def test_an_answer_that_cleared_nothing_stands(answered):
    assert not answered(model({"room.fans": ["Hood"]}), {"room.extractor": "unguarded"}).questions


def incomplete(installation):
    """The sample gives no outlet."""
    return [
        one.id for one in check(installation).checklist if one.status == "incomplete" and one.id != "outlet"
    ]


def test_the_question_marks_its_own_item(answered):
    assert incomplete(answered(model({"room.fans": ["Hood"]}))) == ["extractors"]
    assert incomplete(answered(model({"room.floor_combustible": True}))) == ["hearth"]
    assert item(check(answered(model())), "hearth").status == "pass"


def test_a_lost_answer_marks_its_own_item():
    loss = Loss("cleaning.lower", Message("questions.place", "cleaning.lower"), [])
    assert incomplete(replace(model(), lost=(loss,))) == ["cleaning"]
