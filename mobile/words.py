"""The app's language, and the core's messages and values as the screen shows them."""

from shared_core import InputError
from shared_core.base.errors import in_words
from shared_core.case.paths import describe
from shared_core.text import Language, Message, say


class Words:
    def __init__(self) -> None:
        self.language: Language = "en"

    def __call__(self, key: str, /, **args: object) -> str:
        """An entry of the app's own page of the catalogue."""
        return say(f"app.{key}", self.language, **args)

    def of(self, message: Message) -> str:
        return message.text(self.language)

    def place(self, path: str) -> str:
        return describe(path, self.language)

    def status(self, status: str, preliminary: bool = False) -> str:
        text = say(f"result.status.{status}", self.language)
        return self("result.preliminary", verdict=text) if preliminary else text

    def fault(self, fault: Message, named: bool = True) -> str:
        """Not `named`, it continues a sentence that begins with its field."""
        return in_words(fault, self.language, named=named)

    def error(self, error: InputError) -> str:
        return "\n".join(filter(None, [error.file, *map(self.fault, error.problems[:8])]))


words = Words()
