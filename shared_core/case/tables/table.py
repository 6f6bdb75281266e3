"""What all tables of the case file share: lenient spelling, strict keys, and a description of each key."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, Unpack, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, model_validator

from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.figures import Figure, read_figure, units_like
from shared_core.case.tables.traits import GivenTraits, Level, Traits
from shared_core.text import Language, Message, is_known, say

Kind = Literal["number", "integer", "flag", "text", "choice", "table"]
Shape = Literal["one", "list", "named"]
Alternatives = tuple[tuple[tuple[str, ...], ...], ...]

UNITS = {
    "m2k_w": "m²·K/W", "j_kgk": "J/(kg·K)", "w_mk": "W/(m·K)", "kg_m3": "kg/m³", "mg_mj": "mg/MJ",
    "kwh_m3": "kWh/m³", "pa_s_kg": "Pa·s/kg", "pa_s2_kg2": "Pa·s²/kg²", "g_s": "g/s", "m_s": "m/s",
    "m3_h": "m³/h", "l_s": "l/s", "m3": "m³",
    "percent": "%", "ppm": "ppm", "deg": "°", "cm2": "cm²", "mm": "mm", "kw": "kW", "kg": "kg", "pa": "Pa",
    "m": "m", "c": "°C", "k": "K", "h": "h",
}  # fmt: skip
"""The endings of keys, longest first, and the units that they stand for."""

NOTES = ("assumed", "printed")
"""The keys that every table has. They are about its other keys."""
_CHOICES_OF = dict.fromkeys(("item", "seen"), "checklist.item")
"""Keys whose choices are worded elsewhere in the catalogue."""
_FLAGS = {"true": True, "yes": True, "ja": True, "wahr": True} | dict.fromkeys(
    ("false", "no", "nein", "falsch"), False
)


def key(
    low: float | None = None,
    high: float | None = None,
    level: Level = "common",
    **traits: Unpack[GivenTraits],
) -> Any:
    """An optional key with its range and its `Traits`."""
    field: Any = Field(default=None, ge=low, le=high)
    field.metadata.append(Traits(level, **traits))
    return field


def rare(low: float | None = None, high: float | None = None, **traits: Unpack[GivenTraits]) -> Any:
    return key(low, high, "rare", **traits)


def hidden(low: float | None = None, high: float | None = None, **traits: Unpack[GivenTraits]) -> Any:
    return key(low, high, "hidden", **traits)


class Printed(float):
    """A number whose text says more: it is a range, can be read in two ways, or confirms its unit."""

    text: str


class Table(BaseModel):
    """A table of the case file. Every key is optional; each method says which ones it misses."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        defer_build=True,
        str_max_length=limits.TEXT_CHARACTERS,
    )

    ALTERNATIVES: ClassVar[Alternatives] = ()
    """Ways of saying one thing, each a group of keys. Giving one in an overlay drops the others."""
    HAS_RANGES: ClassVar[bool] = False
    """Whether its figures come from data sheets or instruments, which may give a range."""

    assumed: list[str] | None = hidden(role="note")
    printed: dict[str, str] | None = hidden(role="note")

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: Any) -> Any:
        data = cls.from_shorthand(data)
        if not isinstance(data, Mapping):
            return data
        known = keys(cls)
        if unknown := [name for name in data if name not in known]:
            raise InputError(*(_unknown(str(name), known) for name in unknown[: limits.PROBLEMS]))
        tidied = {name: known[name].tidy(value) for name, value in data.items()}
        if "printed" in tidied or Printed in map(type, tidied.values()):
            return with_texts(cls, tidied)
        return tidied

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        """Spell out a short form of the table, if it has one."""
        return data

    def as_data(self) -> dict[str, Any]:
        """The keys that are given, as plain dicts and lists."""
        return self.model_dump(exclude_none=True)

    def refuse_both(self, first: str, second: str) -> None:
        if getattr(self, first) is not None and getattr(self, second) is not None:
            raise refuse("input.either", first, other=second)


@dataclass(frozen=True)
class Key:
    """One key of a table, for forms, documentation and the model's property sets."""

    owner: type[Table]
    name: str
    kind: Kind
    shape: Shape
    """One value, a list of them, or a table of them by name."""
    traits: Traits
    low: float | None
    high: float | None
    choices: tuple[str, ...]
    table: type[Table] | None

    @property
    def level(self) -> Level:
        return self.traits.level

    @property
    def is_date(self) -> bool:
        return self.name == "date"

    @property
    def unit(self) -> str:
        ending = next((ending for ending in UNITS if self.name.endswith("_" + ending)), None)
        return UNITS[ending] if ending and self.kind == "number" else ""

    @property
    def other_units(self) -> tuple[str, ...]:
        """The symbols of the common units that it may be typed in, its own first."""
        return (
            tuple(dict.fromkeys([self.unit, *(u.symbol for u in units_like(self.unit)[:4])]))
            if self.unit
            else ()
        )

    @property
    def label(self) -> Message:
        """From `catalogue/keys/<module>.toml`, in the section named after the table's class."""
        owner = next(
            base for base in self.owner.__mro__ if is_known(f"{_catalogue_section(base)}.{self.name}")
        )
        return Message(f"{_catalogue_section(owner)}.{self.name}")

    def choice_label(self, choice: str) -> Message:
        specific = f"{self.label.key}.choices.{choice}"
        shared = _CHOICES_OF.get(self.name, f"keys.shared.{self.name}")
        return Message(specific if is_known(specific) else f"{shared}.{choice}")

    def in_words(self, value: Any, language: Language) -> str:
        return shown_value(self, value, language)

    def tidy(self, value: Any) -> Any:
        """The value as the model wants it, from the ways in which people type it."""
        if value is None or self.shape == "named":
            return value
        if self.shape == "one":
            return self._tidy_one(value)
        if isinstance(value, Mapping) and value and list(value) == [str(n) for n in range(len(value))]:
            value = list(value.values())
        if not isinstance(value, list | tuple):
            return value
        if len(value) > self.traits.most:
            raise refuse("input.too_many", self.name, count=len(value), limit=self.traits.most)
        return [self._tidy_one(item) for item in value]

    def _tidy_one(self, value: Any) -> Any:
        if self.kind in ("number", "integer"):
            if isinstance(value, bool):
                raise refuse("input.no_number", self.name, value=str(value).lower())
            if isinstance(value, str):
                return self._from_text(value)
        elif self.kind == "choice" and isinstance(value, str):
            return identifier(value)
        elif self.kind == "flag" and isinstance(value, str):
            return _FLAGS.get(identifier(value), value)
        elif self.kind == "text" and hasattr(value, "isoformat"):
            return value.isoformat()
        return value

    def _from_text(self, text: str) -> float:
        figure = self.figure_in(text)
        if figure is None and self.unit and re.match(r"\W*\d", text):
            raise refuse("input.no_unit", self.name, value=text, units=self.other_units)
        if figure is None:
            raise refuse(
                "input.unanswered" if text.strip() == "?" else "input.no_number", self.name, value=text
            )
        is_sheet = self.owner.HAS_RANGES and self.shape == "one"
        if figure.low != figure.high and (not is_sheet or self.unit == "m"):
            raise refuse("input.no_range", self.name, value=text)
        beyond = [end for end in (figure.low, figure.high) if not self.allows(end)]
        if beyond or self.shape != "one" or not (is_sheet or figure.otherwise):
            return beyond[0] if beyond else figure.low
        if figure.low == figure.high and not figure.unit and not figure.otherwise:
            return figure.low
        number = Printed(self._held(figure))
        number.text = text.strip()
        return number

    def figure_in(self, text: str) -> Figure | None:
        """What the text means for this key. Of two readings, one that the key does not allow is dropped."""
        figure = read_figure(text, self.unit)
        if figure and (other := figure.otherwise):
            fits = [self.allows(one.low) and self.allows(one.high) for one in (figure, other)]
            figure = figure if all(fits) else other if fits[1] else figure._replace(otherwise=None)
        if figure and figure.unit and figure.high < 0 and self.traits.is_suction:
            return Figure(-figure.high, -figure.low, figure.unit)
        if figure and figure.unit == "in" and (inch := self.traits.inch_mm):
            low, high = (round(end / 25.4 * inch, 6) for end in (figure.low, figure.high))
            return Figure(low, high, figure.unit)
        return figure

    def _held(self, figure: Figure) -> float:
        return figure.high if self.traits.worse == "high" else figure.low

    def figure_behind(self, value: Any, text: Any) -> Figure | None:
        """What `text` says, if `value` is still the number that was taken from it."""
        figure = self.figure_in(text) if self.kind == "number" and isinstance(text, str) else None
        fits = figure and self._held(figure) == value and self.allows(figure.low) and self.allows(figure.high)
        return figure if fits else None

    def allows(self, value: float) -> bool:
        return (self.low is None or value >= self.low) and (self.high is None or value <= self.high)


def with_texts(table: type[Table], data: Mapping[str, Any]) -> dict[str, Any]:
    """The table's data with plain numbers, and under `printed` the texts that still hold for them."""
    known, texts = keys(table), data.get("printed") or {}
    if not isinstance(texts, Mapping):
        return dict(data)
    texts = {n: text for n, text in texts.items() if n in known and known[n].figure_behind(data.get(n), text)}
    texts |= {name: value.text for name, value in data.items() if isinstance(value, Printed)}
    plain = {n: float(v) if isinstance(v, Printed) else v for n, v in data.items() if n != "printed"}
    return {**plain, "printed": texts} if texts else plain


def shown_value(key: Key | None, value: Any, language: Language) -> str:
    """A case value in words, without its unit."""
    if isinstance(value, list | tuple):
        return "; ".join(shown_value(key, item, language) for item in value) or say("result.none", language)
    if isinstance(value, Mapping):
        return shown_value(None, list(value.values()), language)
    if isinstance(value, bool):
        return say("result.yes" if value else "result.no", language)
    if key and value in key.choices:
        return key.choice_label(value).text(language)
    if key and key.traits.is_catalogued and isinstance(value, str):
        return _catalogue_name(f"keys.shared.{key.name}", value, language)
    return say("result.number", language, value=value) if isinstance(value, float | int) else str(value)


def _catalogue_name(section: str, name: str, language: Language) -> str:
    """The label of one of the program's own names, which may end in a density; any other name as it is."""
    match = re.fullmatch(r"([a-z_]+)_(\d{3,4})", identifier(name))
    if is_known(label := f"{section}.{identifier(name)}") and not label.endswith(".dense"):
        return say(label, language)
    if match and is_known(family := f"{section}.{match[1]}") and is_known(f"{section}.dense"):
        return say(f"{section}.dense", language, name=Message(family), density=match[2])
    return name


def identifier(text: str) -> str:
    """
    >>> identifier(" Natural gas-H ")
    'natural_gas_h'
    """
    return re.sub(r"[\s-]+", "_", text.strip().lower())


@cache
def keys(table: type[Table]) -> dict[str, Key]:
    """The keys of a table, in the order of the case file."""
    described = {}
    for name, field in table.model_fields.items():
        shape, item = _shape(field.annotation)
        traits = next(entry for entry in field.metadata if isinstance(entry, Traits))
        low, high = (
            next((getattr(entry, bound) for entry in field.metadata if hasattr(entry, bound)), None)
            for bound in ("ge", "le")
        )
        choices = get_args(item) if get_origin(item) is Literal else ()
        nested = item if isinstance(item, type) and issubclass(item, Table) else None
        plain: dict[Any, Kind] = {float: "number", int: "integer", bool: "flag"}
        kind: Kind = "choice" if choices else "table" if nested else plain.get(item, "text")
        described[name] = Key(table, name, kind, shape, traits, low, high, choices, nested)
    for name in NOTES:
        described[name] = described.pop(name)
    return described


@cache
def nested_keys(table: type[Table]) -> tuple[str, ...]:
    """The keys that hold a further table or a list of them."""
    return tuple(name for name, key in keys(table).items() if key.table and key.shape != "named")


def _shape(annotation: Any) -> tuple[Shape, Any]:
    if get_origin(annotation) in (Union, UnionType):
        options = [option for option in get_args(annotation) if option is not NoneType]
        return _shape(options[0]) if len(options) == 1 else ("one", str)
    if get_origin(annotation) is Annotated:
        return _shape(get_args(annotation)[0])
    if get_origin(annotation) is list:
        return "list", _shape(get_args(annotation)[0])[1]
    if get_origin(annotation) is dict:
        return "named", get_args(annotation)[1]
    return "one", annotation


def _catalogue_section(table: type) -> str:
    return f"keys.{table.__module__.rpartition('.')[2]}.{table.__name__}"


def _unknown(name: str, known: Mapping[str, Key]) -> Message:
    name = name[: limits.NAME_CHARACTERS]
    nearest = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0)
    return Message("input.unknown_key", path=name, nearest=nearest[0])
