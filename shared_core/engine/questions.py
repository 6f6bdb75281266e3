"""From the gaps that the methods met to the questions that users are asked."""

from collections.abc import Sequence

from shared_core.case.paths import key_at
from shared_core.case.question import Question
from shared_core.text import Message


def questions_for(asked: Sequence[Question], missing: Sequence[str]) -> list[Question]:
    """One for each path."""
    found = {question.path: question for question in asked}
    for path in missing:
        key = key_at(path)
        choices = () if key is None else (True, False) if key.kind == "flag" else key.choices
        found.setdefault(path, Question(path, Message("result.which_value", path=path), None, choices))
    return list(found.values())
