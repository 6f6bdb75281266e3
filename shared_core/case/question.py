"""A question to the user, which an overlay answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from shared_core.case.paths import Data, key_at, keys_along
from shared_core.case.tables.table import Key
from shared_core.text import Language, Message, is_known, say

SET_ASIDE = "set_aside"
"""The key that lists the stated values which the user agrees to leave out."""
SAME_AS = "same_as"
"""The key that lists the earlier installations which the user says are this one."""


@dataclass(frozen=True)
class Question:
    """An overlay that sets `path` answers it; `example` settles it, unless only a claim of safety could."""

    path: str
    text: Message
    """A plain sentence."""
    example: Any = None
    choices: Sequence[Any] = ()
    """The answers to pick from, where it is a choice."""

    @property
    def key(self) -> Key | None:
        return key_at(self.path)

    def options(self, language: Language) -> list[tuple[str, Any]]:
        """Each choice with its wording."""
        return [(self.in_words(choice, language), choice) for choice in self.choices]

    def in_words(self, answer: Any, language: Language) -> str:
        """An answer as users read it, with its unit."""
        if self.path == SET_ASIDE:
            return say("questions.leave_out", language)
        if self.path == SAME_AS:
            return say("answers.is_same" if answer else "result.no", language)
        key = self.key
        if key is None:
            return str(answer)
        unit = key.unit if isinstance(answer, float | int) else ""
        return f"{key.in_words(answer, language)} {unit}".strip() or say("result.none", language)

    def as_json(self) -> Data:
        choices = {"choices": list(self.choices)} if self.choices else {}
        return {"path": self.path, "text": self.text.text(), "example": self.example, **choices}


def wording(path: str, entry: Message | None = None) -> Message:
    """The catalogue's sentence for the longest end of the path that has one."""
    along = keys_along(path)
    names = [key.name for key, _ in along]
    for start in range(len(names)):
        if is_known(key := "questions.on." + ".".join(names[start:])):
            return Message(
                key, path=path, entry=entry or Message("questions.place", path=path.rpartition(".")[0])
            )
    flag = bool(along) and along[-1][0].kind == "flag"
    return Message("questions.whether" if flag else "questions.which_value", path=path)
