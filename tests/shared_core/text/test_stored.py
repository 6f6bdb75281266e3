"""Messages in users' files outlast the catalogue and its languages."""

import pytest

from shared_core import Installation, text
from shared_core.case.question import Question
from shared_core.text import Message
from shared_core.text.stored import dump_message, load_message
from tests.helpers import sample

DOUBT = Message("answers.changed_there", "site.altitude_m")


def stored_case():
    question = Question(DOUBT.path, DOUBT, 400)
    return Installation(sample("wood-stove"), questions=[question]).portable()


@pytest.mark.parametrize("as_released", [False, True])
def test_a_stored_doubt_opens_after_a_language_is_added(monkeypatch, as_released):
    data = stored_case()
    if as_released:
        del data["origins"]["doubts"][0]["message"]
    monkeypatch.setattr(text, "LANGUAGES", ("en", "de", "fr"))
    (question,) = Installation(data).questions
    assert (question.text.text("de"), question.example) == (DOUBT.text("de"), 400)
    assert question.text.args["fr"] == DOUBT.text("en") if as_released else question.text == DOUBT


def test_a_message_with_messages_in_it_comes_back_by_its_key():
    message = Message("answers.ask_lost", what=(Message("questions.place", "walls.0.side"), DOUBT))
    assert load_message(dump_message(message)) == message


def test_one_whose_key_has_gone_keeps_its_words():
    record = dump_message(DOUBT)
    record["message"]["key"] = "answers.no_such_text"
    assert load_message(record).text("de") == DOUBT.text("de")
