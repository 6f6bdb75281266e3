"""The questions that would complete the checklist. They bar no pass, and come after those that do."""

from dataclasses import replace

from shared_core.case.question import Question
from shared_core.case.tables.approval import ItemId
from shared_core.engine.asking.gaps import question_on
from shared_core.results.result import Result
from shared_core.text import Message

_NO_QUESTION = "flue.chimney"
"""Whoever checks a wall or an appliance by itself wants no flue."""


def further_questions(result: Result) -> dict[ItemId, list[Question]]:
    """Each input is asked for once, under the first item that needs it."""
    data, asked = (
        result.filled.as_data(),
        {_NO_QUESTION, *result.missing, *(q.path for q in result.questions)},
    )
    found: dict[ItemId, list[Question]] = {}
    for item in result.checklist:
        for path in item.inputs:
            if path not in asked:
                asked.add(path)
                found.setdefault(item.id, []).append(_without_a_claim(question_on(path, data)))
    return found


def _without_a_claim(question: Question) -> Question:
    """An example could only declare the item safe, so there is none but of how a text is written."""
    key = question.key
    if key and key.shape == "list" and key.table:
        text = Message(f"questions.any.{key.name}", path=question.path)
        return Question(question.path, text, None, ([],))
    return question if key and key.kind == "text" else replace(question, example=None)
