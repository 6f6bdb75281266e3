"""The values that a user can give: questions first, each with its origin and the figure that is used."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from bim_plugin.project import Checked
from shared_core import InputError, Result
from shared_core.case.fill import filled, generic_constructions
from shared_core.case.installation import Source
from shared_core.case.paths import describe, join, key_at, keys_along, leaves, value_at
from shared_core.case.question import SET_ASIDE, Question
from shared_core.case.tables.table import Key, keys
from shared_core.engine import typical
from shared_core.materials import AIR_GAP
from shared_core.materials.table_b5 import MATERIALS
from shared_core.methods.wall import WALLS
from shared_core.results.result import citation
from shared_core.text import Language, Message, say

_FIRST_ENTRY = ("length_m", "rise_m", "diameter_mm", "thermal_resistance_m2k_w")
_BY_USER = ("overlay", "measured", "file")


class Field(NamedTuple):
    installation: int
    path: str
    label: str
    """The whole way to it, with its unit."""
    text: str
    """What was entered."""
    choices: dict[str, object]
    """The values by their wording; empty for a field that is typed."""
    unit: str = ""
    used: str = ""
    """The figure that the checks use, without its unit."""
    origin: str = ""
    """A key of `result.origin`, or empty where there is no value."""
    source: str = ""
    """The origin in words, with how the value was found."""
    question: str = ""
    example: str = ""
    """An answer to the question, as it would be typed or picked."""
    suggested: object = None
    """The value that `example` stands for."""

    def value_of(self, text: str) -> object:
        """What a typed or picked text means; None if it is empty. The case says what is wrong with it."""
        text, key = text.strip(), key_at(self.path)
        if not text or key is None:
            return text or None
        if text in self.choices:
            return self.choices[text]
        if text == self.example:
            return self.suggested
        if key.shape == "list" and not keys_along(self.path)[-1][1]:
            return [_tidy(key, part.strip()) for part in text.split(";") if part.strip()]
        return _tidy(key, text)


def _tidy(key: Key, text: str) -> object:
    """A plain number as such. One whose text says more stays text."""
    with suppress(InputError):
        value = key.tidy(text) if key.shape == "one" else key.tidy([text])[0]
        if type(value) is float:
            return int(value) if value.is_integer() and abs(value) < 1e9 else value
    return text


class Form:
    """Makes the fields of one result."""

    def __init__(self, result: Result, language: Language, installation: int = 0, prefix: str = "") -> None:
        self.result, self.installation, self.prefix = result, installation, prefix
        self.language: Language = language
        self.stated, self.complete = result.case.as_data(), result.complete.as_data()
        self._filled = filled(result.case).as_data()

    def questions(self) -> list[Field]:
        return [self.asked(question) for question in self.result.questions]

    def field(self, path: str) -> Field:
        key, language = key_at(path), self.language
        assert key
        source, value = self._in_use(path)
        is_entered = source and source.origin in _BY_USER and value_at(self.stated, path) is not None
        parent, _, name = path.rpartition(".")
        printed = value_at(self.stated, join(parent, f"printed.{name}"))
        used = "" if value is None else printed or self._words(key, value)
        return Field(
            self.installation,
            path,
            self.prefix + describe(path, language) + (f" [{key.unit}]" if key.unit else ""),
            used if is_entered else "",
            {self._words(key, choice): choice for choice in self._choices(key)},
            key.unit,
            used,
            source.origin if source else "",
            _source_in_words(source, language) if source else "",
        )

    def holding(self, path: str, value: Any) -> Field:
        """The field with an entry that the result does not have."""
        key = key_at(path)
        assert key
        return self.field(path)._replace(label=key.label.text(self.language), text=self._words(key, value))

    def asked(self, question: Question) -> Field:
        """An answer that is a whole table cannot be typed, so the example is offered as a choice."""
        field, key = self.field(question.path), question.key
        assert key

        def words(answer: Any) -> str:
            return (
                question.in_words(answer, self.language)
                if question.path == SET_ASIDE
                else self._words(key, answer)
            )

        example = "" if question.example is None else words(question.example)
        offered = question.choices or ([question.example] if key.table and example else [])
        choices = {words(choice): choice for choice in offered} or field.choices
        text = self.prefix + question.text.text(self.language)
        return field._replace(
            text="", choices=choices, question=text, example=example, suggested=question.example
        )

    def _in_use(self, path: str) -> tuple[Source | None, Any]:
        source, stated = self.result.sources.get(path), value_at(self.stated, path)
        if source and source.value is not None:
            return source, source.value
        used = value_at(self.complete, path)
        if stated is not None and used == stated:
            return source or self.result.installation.source_of(path), used
        if used is None:
            return None, None
        if value_at(self._filled, path) == used:
            return Source("file", how=Message("hosts.follows")), used
        return source or Source("assumed"), used

    def _choices(self, key: Key) -> Sequence[object]:
        if key.shape != "one" or key.table:
            return ()
        named: dict[str, Sequence[object]] = {
            "construction": (*self.stated.get("constructions", ()), *generic_constructions()),
            "product": tuple(self.stated.get("products", ())),
            "catalogue": tuple(WALLS),
            "material": (*MATERIALS, AIR_GAP) if key.owner.__name__ == "Layer" else (),
        }
        return key.choices or ((True, False) if key.kind == "flag" else named.get(key.name, ()))

    def _words(self, key: Key, value: Any) -> str:
        if key.name == "catalogue" and value in WALLS:
            return WALLS[value].label.text(self.language)
        if key.table and isinstance(value, Mapping):
            own = ((keys(key.table)[name], item) for name, item in value.items())
            return ", ".join(
                f"{part.label.text(self.language)} {self._words(part, item)} {part.unit}".strip()
                for part, item in own
                if part.level != "hidden"
            )
        if key.table and isinstance(value, list) and value:
            return "; ".join(self._words(key, item) for item in value)
        return key.in_words(_short(value) if type(value) is float else value, self.language)


def _short(value: float) -> float:
    """A model's figures come with more digits than it was drawn to."""
    return float(f"{value:.4g}") if abs(value) < 100 else round(value, 1)


def _source_in_words(source: Source, language: Language) -> str:
    """An assumption's reason stands among the warnings."""
    how = source.how.text(language) if isinstance(source.how, Message) else source.how
    origin = say(f"result.origin.{'file' if source.origin == 'overlay' else source.origin}", language)
    if source.origin == "file" and how:
        return how
    is_reason = source.origin == "assumed" and source.value is not None
    return f"{origin}: {citation(how, language)}" if how and not is_reason else origin


def choices_of(path: str, language: Language) -> dict[str, str]:
    """By their wording, where there is no result yet. Of appliances, only the classes."""
    key = key_at(path)
    names = typical.classes() if path == typical.PATH else key.choices if key else ()
    return {key.in_words(name, language): name for name in names if key}


def fields(checked: Sequence[Checked], language: Language) -> Iterator[Field]:
    """The short form of an add-on: the questions, then what is missing, assumed or was entered before."""
    forms = [
        Form(result, language, position, f"{result.name}: " if len(checked) > 1 else "")
        for position, (_, result) in enumerate(checked)
    ]
    asked = [field for form in forms for field in form.questions()]
    yield from asked
    for form in forms:
        taken = {field.path for field in asked if field.installation == form.installation}
        for path in dict.fromkeys(_worth_showing(form.result)):
            key = key_at(path)
            if key and not key.table and key.level != "hidden" and path not in taken:
                yield form.field(path)


def _worth_showing(result: Result) -> Iterator[str]:
    for path in result.missing:
        key = key_at(path)
        if key and key.table and key.shape == "list":
            yield from (f"{path}.0.{name}" for name in _FIRST_ENTRY if name in keys(key.table))
        yield path
    if result.case.appliance and not result.case.appliance.is_tiled:
        # A class or the standard's defaults would do, but the data sheet's figures are better.
        sheet = ("output_kw", "mass_flow_g_s", "flue_gas_c", "draught_min_pa", "co2_percent")
        yield "appliance.typical"
        yield from (join("appliance.nominal", name) for name in sheet)
        yield from ("appliance.modulating", "flue.designation")
    yield from (
        path for path, source in result.defaults.items() if source.origin == "assumed" and path.count(".") < 3
    )
    yield from (warning.path for warning in result.installation.warnings if warning.path)
    yield from (entry.reason.path for entry in result.not_checked if entry.reason.path)
    yield from (
        path
        for path, _ in leaves(result.case.as_data())
        if result.installation.source_of(path).origin == "overlay"
    )
