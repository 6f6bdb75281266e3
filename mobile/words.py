"""The app's language, and the core's messages and values as the screen shows them."""

import re
from typing import Any

from mobile.jobs.job import split
from shared_core import InputError
from shared_core.case.paths import describe, join, key_at
from shared_core.text import Language, Message, say

_KEY = re.compile(r"\b[a-z][a-z0-9_]+(?:\.[a-z0-9_]+)*")


class Words:
    def __init__(self) -> None:
        self.language: Language = "en"

    def __call__(self, key: str, /, **args: object) -> str:
        """An entry of the app's own page of the catalogue."""
        return say(f"app.{key}", self.language, **args)

    def of(self, message: Message) -> str:
        """The message, with the labels of the form in place of the case file's keys."""
        table = split(message.path or "")[0]

        def label(match: re.Match[str]) -> str:
            if "." in match[0]:
                return self.place(match[0])
            is_key = "_" in match[0] or match[0] == message.args.get("other")
            key = key_at(join(table, match[0])) if is_key else None
            return key.label.text(self.language) if key else match[0]

        return _KEY.sub(label, message.text(self.language))

    def place(self, path: str) -> str:
        return describe(path, self.language)

    def status(self, status: str, preliminary: bool = False) -> str:
        text = say(f"result.status.{status}", self.language)
        return self("result.preliminary", verdict=text) if preliminary else text

    def fault(self, fault: Message) -> str:
        """A fault's text continues a sentence that begins with its key."""
        return f"{self.place(fault.path or '')} {self.of(fault)}".strip()

    def error(self, error: InputError) -> str:
        return "\n".join(filter(None, [error.file, *map(self.fault, error.problems[:8])]))

    def number(self, value: Any) -> str:
        """A number to edit, so with all its digits. A wrong entry stays as it was typed."""
        if isinstance(value, str):
            return value
        text = f"{value:.12g}"
        return text.replace(".", ",") if self.language == "de" else text


words = Words()
