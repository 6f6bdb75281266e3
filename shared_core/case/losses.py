"""What was said of something that the model no longer has. Nothing passes until the user lets it go."""

from collections.abc import Sequence
from typing import NamedTuple

from shared_core.case.paths import Data, value_at
from shared_core.case.question import SAME_AS, SET_ASIDE, Question
from shared_core.text import Message

_ASK_LOST, _ASK_SAME = "answers.ask_lost", "answers.ask_same"


class Loss(NamedTuple):
    token: str
    """Its entry in `set_aside`: the path that the value had, or a name for a visit, file or installation."""
    text: Message
    answers: list[Data]
    """As `answers.dump_answers` gives them, so that they can return with their element."""
    earlier: str = ""
    """Its entry in `same_as`, if this installation could be the one that it was said of."""


def listed(data: Data, path: str) -> list[str]:
    entries = data.get(path) or value_at(data, path)
    return [entry for entry in entries if isinstance(entry, str)] if isinstance(entries, list) else []


def is_about_losses(question: Question) -> bool:
    return question.text.key in (_ASK_LOST, _ASK_SAME)


def ask_about(losses: Sequence[Loss], data: Data) -> list[Question]:
    if not losses:
        return []
    texts = {loss.token: loss.text for loss in losses}
    answer = list(dict.fromkeys([*listed(data, SET_ASIDE), *texts]))
    questions = [Question(SET_ASIDE, Message(_ASK_LOST, what=tuple(texts.values())), answer, [answer])]
    earlier = list(dict.fromkeys(loss.earlier for loss in losses if loss.earlier))
    if len(earlier) == 1 and SAME_AS not in data:
        questions.append(Question(SAME_AS, Message(_ASK_SAME), [], [earlier, []]))
    return questions
