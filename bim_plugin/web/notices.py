"""What the page says above its columns."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from shared_core import InputError
from shared_core.case.paths import Data
from shared_core.text import Language, Message

_numbers = itertools.count(1)


@dataclass(frozen=True)
class Notice:
    tone: Literal["info", "wait", "error"]
    title: Message
    lines: Sequence[Message] | InputError = ()
    id: int = field(default_factory=lambda: next(_numbers), compare=False)

    @classmethod
    def refusing(cls, error: InputError) -> "Notice":
        return cls("error", Message("web.notice.refused"), error)

    def is_about(self, key: str) -> bool:
        return isinstance(self.lines, InputError) and self.lines.problems[0].key == key

    def data(self, language: Language, can_close: bool = True) -> Data:
        if isinstance(self.lines, InputError):
            lines = self.lines.in_words(language).split("\n")
        else:
            lines = [line.text(language) for line in self.lines]
        title = self.title.text(language)
        return {"id": self.id, "tone": self.tone, "title": title, "lines": lines, "can_close": can_close}
