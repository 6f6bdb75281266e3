"""Typed values whose section or wall a new export no longer has. Nothing passes until the user lets them go.

While the question is open they are kept in `Installation.replaced`, so every written file carries them on.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shared_core import Installation
from shared_core.case.paths import Data, value_at
from shared_core.case.question import SET_ASIDE, Question
from shared_core.case.tables.table import NOTES
from shared_core.text import Message


def kept_in(installation: Installation) -> Data:
    """The values, by the paths that they had."""
    return dict(installation.replaced.get(SET_ASIDE, {}))


def asked_about(installation: Installation, values: Mapping[str, Any], answers: Installation) -> Installation:
    """With one question for all of these that `answers` neither sets aside nor gives again."""
    aside = _set_aside(answers)

    def is_open(path: str, value: Any) -> bool:
        is_remark = value in (None, {}) or not {*NOTES, "name"}.isdisjoint(path.split("."))
        is_given = answers.source_of(path).origin != "model" and value_at(answers.data, path) == value
        return not (is_remark or is_given or path in aside)

    left = {path: value for path, value in values.items() if is_open(path, value)}
    if not left and SET_ASIDE not in installation.replaced:
        return installation
    questions = [question for question in installation.questions if question.path != SET_ASIDE]
    replaced = {path: old for path, old in installation.replaced.items() if path != SET_ASIDE}
    if left:
        answer = list(dict.fromkeys([*_set_aside(installation), *left]))
        questions.insert(
            0, Question(SET_ASIDE, Message("writeback.ask_lost", keys=tuple(left)), answer, [answer])
        )
        replaced[SET_ASIDE] = left
    return replace(installation, questions=tuple(questions), replaced=replaced)


def _set_aside(installation: Installation) -> list[Any]:
    paths = installation.data.get(SET_ASIDE)
    return paths if isinstance(paths, list) else []
