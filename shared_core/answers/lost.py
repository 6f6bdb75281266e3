"""Answers that have no place in the model as it is, and what the user is asked about them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Literal, NamedTuple

from shared_core.answers.answer import (
    ADDRESS,
    MISSING,
    NOWHERE,
    SITE_FILES,
    Answer,
    Subject,
    dump_answers,
    load_answers,
)
from shared_core.answers.conflicts import REPEATS, UNSURE, is_chain, is_same
from shared_core.case.installation import Installation
from shared_core.case.losses import Loss
from shared_core.case.paths import Data, key_at, value_at
from shared_core.case.question import SAME_AS, SET_ASIDE
from shared_core.case.tables.table import NOTES
from shared_core.case.visits import INSPECTION
from shared_core.text import Message

Gone = Literal["entry", "element", "installation"]
"""What an answer was said of, and is not there: a list's entry, the appliance or chimney, or all of it."""


class Lost(NamedTuple):
    answer: Answer
    token: str
    text: Message
    earlier: str = ""
    """The last three are those of a `Loss`."""
    is_homeless: bool = False

    @property
    def is_whole(self) -> bool:
        """It goes with a file or an installation, which one word of the user's lets go for the building."""
        return ":" in self.token


def file_token(path: str | None) -> str:
    return f"file:{PurePath(path or '').name}"


def as_lost(answer: Answer, gone: Gone) -> Lost:
    subject, file = answer.installation or NOWHERE, PurePath(answer.file or "").name
    earlier = subject.id if gone != "entry" and subject.elements and subject != NOWHERE else ""
    if answer.replaced == MISSING:
        name = PurePath(str(answer.value)).name
        return Lost(answer, file_token(name), Message("answers.lost.file", file=name))
    if answer.path == SITE_FILES or (answer.is_finding and gone != "entry"):
        name = PurePath(str(answer.value)).name if answer.path == SITE_FILES else file or str(answer.visit)
        token, text = file_token(name), Message(f"answers.lost.{'visit' if earlier else 'whose'}", file=name)
    elif gone == "installation":
        token, text = (
            f"installation:{subject.id}",
            Message("answers.lost.installation", name=subject.name or file),
        )
    else:
        token, text = answer.path, Message("questions.place", answer.path)
    return Lost(answer, token, text, earlier, gone == "installation")


def lost_in(installation: Installation) -> list[Lost]:
    """What a case brings along. Of a loss from release 1.1.0 only the path is known."""
    return [
        Lost(answer, loss.token, loss.text, loss.earlier)
        for loss in installation.lost
        for answer in load_answers(loss.answers, installation.file) or [Answer(loss.token, True, NOWHERE)]
    ]


def as_losses(lost: Sequence[Lost], now: Subject, is_spoken_of: bool) -> tuple[Loss, ...]:
    """One for each token that a pass would pass over.

    An installation that has answers of its own is not asked whether it is a vanished one. Among several
    vanished ones, it is asked about its namesake.
    """
    lost = [one for one in lost if _matters(one.answer)]
    earlier = {one.earlier: one for one in lost if one.earlier and not (one.is_homeless and is_spoken_of)}
    namesakes = [id for id, one in earlier.items() if (one.answer.installation or NOWHERE).name == now.name]
    offered = namesakes if len(earlier) > 1 else list(earlier)
    groups: dict[str, tuple[Lost, list[Answer]]] = {}
    for one in lost:
        # What could have been any installation's must not turn up at the next one that stands alone.
        is_anyones = one.is_homeless and not (one.answer.installation or NOWHERE).elements
        answer = replace(one.answer, installation=NOWHERE) if is_anyones else one.answer
        answers = groups.setdefault(one.token, (one, []))[1]
        answers += [] if answer in answers else [answer]
    return tuple(
        Loss(token, first.text, dump_answers(answers), first.earlier if first.earlier in offered else "")
        for token, (first, answers) in groups.items()
    )


def is_given_again(answer: Answer, values: Data) -> bool:
    """For an entry of a list, only the same value at the same place says that it was meant."""
    if (value := value_at(values, answer.path)) is None or answer.path in (*ADDRESS, INSPECTION):
        return False
    return is_same(answer.path, value, answer.value) if answer.anchors else not answer.is_finding


def _matters(answer: Answer) -> bool:
    """A name counts for nothing, and nor does the removal of a wall that has gone anyway."""
    if answer.is_about_entry and (key := key_at(answer.path)):
        return answer.value is not None or is_chain(key)
    is_remark = not {*NOTES, "name", SET_ASIDE, SAME_AS}.isdisjoint(answer.path.split("."))
    is_empty = answer.value in (None, {}) and answer.path != INSPECTION
    return not (is_remark or is_empty or answer.replaced in (REPEATS, UNSURE))
