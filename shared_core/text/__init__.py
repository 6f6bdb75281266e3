"""Everything that users read, in English and German.

A key such as `flue.draught` names the entry `draught` of `catalogue/flue.toml`, or of any file in a folder
`catalogue/flue`. Code passes a `Message` around, and whoever shows it chooses the language.

Users never read a key of the case file: `{path}`, `{keys}` and any `{name:field}` are spelt as the fields'
labels, and `{value}` as its label if it is one of the choices of `path`.

A reader of paper can neither answer nor type, so gets a message's `statement`. That leaves out what stands
in `<hint>…</hint>`, and all from the first question on. Only the statement has `<paper>…</paper>`.
"""

import locale
import math
import os
import re
import string
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, Literal, Protocol

Language = Literal["en", "de"]
LANGUAGES: tuple[Language, ...] = ("en", "de")
_SPAN = re.compile(r"<(hint|paper)>(.*?)</\1>")


class Fields(Protocol):
    """What the case file calls its keys and their values."""

    def label(self, path: str, language: Language) -> str: ...

    def value(self, path: str, value: str, language: Language) -> str: ...


_fields: list[Fields] = []


def name_fields_by(fields: Fields) -> None:
    """The case's room stands on this one, so it hands its names down."""
    _fields[:] = [fields]


@dataclass(frozen=True, init=False)
class Message:
    """A catalogue entry with its arguments; `path` is the case key that it is about, if any.

    >>> Message("input.too_small", value=0.5, limit=20.0).text("de")
    'ist 0,5, muss aber mindestens 20 sein.'
    """

    key: str
    path: str | None
    args: Mapping[str, object]

    def __init__(self, key: str, /, path: str | None = None, **args: object) -> None:
        vars(self).update(key=key, path=path, args=args)

    def text(self, language: Language = "en") -> str:
        return say(self.key, language, path=self.path, **self.args)

    def statement(self, language: Language = "en") -> str:
        """Only what it says of the installation, which may be nothing.

        >>> Message("flue.ask.not_sealed").statement()
        'A balanced flue needs a room-sealed appliance, and this one is said not to be.'
        """
        return _spell(self.key, language, {"path": self.path, **self.args}, on_paper=True).strip()


def say(key: str, language: Language, /, **args: object) -> str:
    """The entry's text. Numbers get the language's decimal sign; messages and lists are spelt out."""
    return _spell(key, language, args, on_paper=False)


def is_known(key: str) -> bool:
    return _entry(key) is not None


def number(value: float, language: Language, digits: int | None = None) -> str:
    """A number to read: with `digits` decimals, else to four significant figures.

    >>> number(1234.56, "de", 1), number(0.0123456, "en"), number(97000, "en"), number(-0.01, "en", 1)
    ('1234,6', '0.01235', '97000', '0.0')
    """
    if digits is not None:
        text = f"{value:z.{digits}f}"
    elif math.isfinite(value) and 1e4 <= abs(value) < 1e9:
        text = f"{value:.0f}"
    else:
        text = f"{value:z.4g}"
    return _decimal_sign(text, language)


def system_language() -> Language:
    """German where the user's locale is, else English."""
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "de" if name.lower().startswith(("de", "german")) else "en"


def _spell(key: str, language: Language, args: Mapping[str, object], on_paper: bool) -> str:
    text = _template(key, language, on_paper)
    return _Formatter(language, on_paper).vformat(text, (), args) if "{" in text or "}" in text else text


@cache
def _template(key: str, language: Language, on_paper: bool) -> str:
    entry = _entry(key)
    if entry is None:
        raise KeyError(key)
    text = _SPAN.sub(lambda span: span[2] if (span[1] == "paper") == on_paper else "", entry[language])
    if on_paper and "?" in text:
        return text[: text.rfind(". ", 0, text.index("?")) + 1]
    return text


def _decimal_sign(text: str, language: Language) -> str:
    return text.replace(".", ",") if language == "de" else text


class _Formatter(string.Formatter):
    def __init__(self, language: Language, on_paper: bool) -> None:
        self.language: Language = language
        self.on_paper = on_paper

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        value, path = super().get_value(key, args, kwargs), kwargs.get("path")
        if key in ("path", "keys"):
            return self.format_field(value, "field")
        if key == "value" and path and isinstance(value, str):
            return _fields[0].value(path, value, self.language)
        return value

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return value.statement(self.language) if self.on_paper else value.text(self.language)
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        if format_spec == "field":
            return _fields[0].label(str(value), self.language)
        if isinstance(value, float | int) and not isinstance(value, bool):
            if format_spec:
                return _decimal_sign(format(value, format_spec), self.language)
            return number(value, self.language)
        return format(value, format_spec)


@cache
def _entry(key: str) -> dict[str, str] | None:
    parts = key.split(".")
    depth = 2 if parts[0] == "keys" else 1
    node: Any = _page(*parts[:depth])
    for part in parts[depth:]:
        node = node.get(part) if isinstance(node, dict) else None
    return node if isinstance(node, dict) and isinstance(node.get("en"), str) else None


@cache
def _page(*names: str) -> dict[str, Any]:
    place = "catalogue/" + "/".join(names)
    single, folder = files(__name__).joinpath(f"{place}.toml"), files(__name__).joinpath(place)
    page: dict[str, Any] = {}
    for part in [single] * single.is_file() + (list(folder.iterdir()) if folder.is_dir() else []):
        if part.name.endswith(".toml"):
            _gather(page, tomllib.loads(part.read_text(encoding="utf-8")))
    return page


def _gather(page: dict[str, Any], part: dict[str, Any]) -> None:
    for name, node in part.items():
        if isinstance(node, dict) and name in page:
            _gather(page[name], node)
        else:
            page[name] = node
