"""The questions that users are asked.

A worked case enters, with its gaps, doubts and unread values; a few plain questions leave, each with an
example that settles it. Start with `rounds`.
"""

from shared_core.engine.asking.body import ask_about_the_body
from shared_core.engine.asking.contradictions import ask_about_unread
from shared_core.engine.asking.further import further_questions
from shared_core.engine.asking.outlet import ask_about_the_outlet
from shared_core.engine.asking.rounds import questions_for

__all__ = [
    "ask_about_the_body",
    "ask_about_the_outlet",
    "ask_about_unread",
    "further_questions",
    "questions_for",
]
