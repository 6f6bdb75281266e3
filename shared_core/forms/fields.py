"""The values that a user can give, each with its origin and the figure that is used."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from shared_core.base.errors import InputError
from shared_core.case.fill import filled
from shared_core.case.installation import Installation, Source
from shared_core.case.outlet import OUTLET, as_used
from shared_core.case.paths import Data, describe, is_within, join, key_at, keys_along, value_at
from shared_core.case.question import SAME_AS, SET_ASIDE, Question
from shared_core.case.tables.outlet import HAZARDS
from shared_core.case.tables.table import Key, Printed
from shared_core.forms.parser import parse
from shared_core.forms.wording import Choices, choices, in_words, to_edit
from shared_core.results.result import Result, citation, item_name
from shared_core.text import Language, Message, say

_BY_USER = ("overlay", "measured", "file")


class Field(NamedTuple):
    installation: int
    path: str
    label: str
    """The whole way to it, with its unit."""
    text: str
    """What a user entered, to edit."""
    choices: Choices
    """Empty for a field that is typed."""
    unit: str = ""
    used: str = ""
    """The figure that the checks use, without its unit."""
    origin: str = ""
    """A key of `result.origin`, or empty where there is no value."""
    source: str = ""
    """The origin in words, with how the value was found."""
    value: Any = None
    """What the case holds, also from a model. Not an estimate whose place a stated default has taken."""
    printed: str | None = None
    """The text that `value` was taken from, where that says more: a range, or a unit."""
    question: str = ""
    example: str = ""
    """An answer to the question, as it would be typed or picked."""
    suggested: Any = None
    """The value that `example` stands for."""
    may_be_left: bool = False
    """Whether the question only completes the checklist."""
    is_doubted: bool = False
    """Whether it asks if `value` was meant in this unit."""

    def value_of(self, text: str) -> Any:
        """What a typed or picked text means; None if it is empty. The case says what is wrong with it."""
        offered = {self.example: self.suggested, **self.choices} if self.example else self.choices
        if not (along := keys_along(self.path)):
            return offered.get(text.strip(), text.strip() or None)
        key, entry = along[-1]
        value = parse(replace(key, shape="one") if entry else key, text, offered)
        is_repeated = self.is_doubted and self.unit and type(value) in (int, float) and value == self.value
        # A doubted figure that is given again is meant as it stands, which its unit says.
        return parse(key, f"{value} {self.unit}") if is_repeated and key.shape == "one" else value

    def with_unit(self, wording: str) -> str:
        """Of a choice, the example or the figure in use."""
        return f"{wording} {self.unit}" if self.unit and wording[-1:].isdigit() else wording


class Form:
    """Makes the fields of one installation, which may hold wrong entries.

    A result adds the questions and what the checks put in. It may be that of the entries before the last.
    """

    def __init__(
        self,
        installation: Installation,
        language: Language,
        result: Result | None = None,
        position: int = 0,
        prefix: str = "",
    ) -> None:
        self.installation, self.result, self.position, self.prefix = installation, result, position, prefix
        self.language: Language = language

    @classmethod
    def of(cls, result: Result, language: Language, position: int = 0, prefix: str = "") -> "Form":
        return cls(result.installation, language, result, position, prefix)

    @cached_property
    def stated(self) -> Data:
        """The case's values. Of the outlet, the figures for the chimney as it is."""
        is_checked = self.result and self.result.installation is self.installation
        return self._checked if is_checked else as_used(self.installation.data)

    def questions(self) -> list[Field]:
        return [self.asked(question) for question in (self.result or self.installation).questions]

    def further_questions(self) -> dict[str, list[Field]]:
        """Those that would complete the checklist, by the name of their item."""
        found = self.result.further_questions if self.result else {}
        return {
            item_name(id).text(self.language): [
                self.asked(one)._replace(may_be_left=True) for one in questions
            ]
            for id, questions in found.items()
        }

    def field(self, path: str) -> Field:
        key, language = key_at(path), self.language
        if key is None:
            return Field(self.position, path, self.prefix + path, "", {})
        value, printed = self._held(key, path)
        source, used = self._in_use(path, value)
        is_entered = value is not None and source and source.origin in _BY_USER
        text = to_edit(key, value, language, printed) if is_entered else ""
        shown = "" if used is None else in_words(key, used, language)
        return Field(
            self.position,
            path,
            self.prefix + describe(path, language) + (f" [{key.unit}]" if key.unit else ""),
            text,
            choices(key, language, self.stated),
            key.unit,
            text if is_entered and used == value else shown,
            source.origin if source else "",
            _source_in_words(source, language) if source else "",
            value,
            printed,
        )

    def holding(self, path: str, value: Any) -> Field:
        """The field with an entry that the installation does not have."""
        key, language = key_at(path), self.language
        assert key
        return self.field(path)._replace(label=key.label.text(language), text=to_edit(key, value, language))

    def asked(self, question: Question) -> Field:
        """An answer that is a whole table cannot be typed, so the example is offered as a choice."""
        field, key = self.field(question.path), question.key

        def words(answer: Any) -> str:
            if key is None or question.path in (SET_ASIDE, SAME_AS):
                return question.in_words(answer, self.language)
            return in_words(key, answer, self.language)

        example = "" if question.example is None else words(question.example)
        offered = question.choices or ([question.example] if key and key.table and example else [])
        if key and key.name in HAZARDS and question.example == HAZARDS[key.name]:
            offered, example = [[]], ""  # Real ones are entered in their list.
        return field._replace(
            text="",
            choices={words(choice): choice for choice in offered} or field.choices,
            question=self.prefix + question.text.text(self.language),
            example=example,
            suggested=question.example,
            is_doubted=question.text.key.startswith(("doubt.", "rules.ask.other_unit")),
        )

    def is_estimate(self, path: str) -> bool:
        table, _, name = path.rpartition(".")
        return name in (value_at(self.stated, join(table, "assumed")) or ())

    @cached_property
    def _checked(self) -> Data:
        return self.result.case.as_data() if self.result else {}

    @cached_property
    def _filled(self) -> Data:
        return filled(self.result.case).as_data() if self.result else {}

    @cached_property
    def _complete(self) -> Data:
        return self.result.filled.as_data() if self.result else {}

    @cached_property
    def _sources(self) -> Mapping[str, Source]:
        return self.result.sources if self.result else {}

    def _held(self, key: Key, path: str) -> tuple[Any, str | None]:
        value = value_at(self.stated, path)
        if isinstance(value, str) and key.kind == "number":
            with suppress(InputError):
                if isinstance(figure := key.tidy(value), Printed):
                    return float(figure), figure.text
        may_yield = self.result and self.is_estimate(path) and not is_within(path, OUTLET)
        if may_yield and value != value_at(self._complete, path):
            return None, None
        table, _, name = path.rpartition(".")
        return value, value_at(self.stated, join(table, f"printed.{name}"))

    def _in_use(self, path: str, value: Any) -> tuple[Source | None, Any]:
        if value is not None and value != value_at(self._checked, path):
            return Source("assumed") if self.is_estimate(path) else self.installation.source_of(path), value
        source, used = self._sources.get(path), value_at(self._complete, path)
        if source and source.value is not None:
            return source, source.value
        if used is None:
            return None, None
        if used == value:
            return source or self.installation.source_of(path), used
        if value_at(self._filled, path) == used:
            return Source("file", how=Message("forms.follows")), used
        return source or Source("assumed"), used


def _source_in_words(source: Source, language: Language) -> str:
    """An assumption's reason stands among the warnings."""
    how = source.how.text(language) if isinstance(source.how, Message) else source.how
    origin = say(f"result.origin.{'file' if source.origin == 'overlay' else source.origin}", language)
    if source.origin == "file" and how:
        return how
    is_reason = source.origin == "assumed" and source.value is not None
    return f"{origin}: {citation(how, language)}" if how and not is_reason else origin
