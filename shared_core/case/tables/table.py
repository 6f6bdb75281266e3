"""What all tables of the case file share: lenient spelling, strict keys, and a description of each key."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, model_validator

from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.text import Language, Message, is_known, say

Kind = Literal["number", "integer", "flag", "text", "choice", "table"]
Shape = Literal["one", "list", "named"]
Level = Literal["common", "rare", "hidden"]
Alternatives = tuple[tuple[tuple[str, ...], ...], ...]

UNITS = {
    "m2k_w": "m²·K/W", "j_kgk": "J/(kg·K)", "w_mk": "W/(m·K)", "kg_m3": "kg/m³", "mg_mj": "mg/MJ",
    "kwh_m3": "kWh/m³", "pa_s_kg": "Pa·s/kg", "pa_s2_kg2": "Pa·s²/kg²", "g_s": "g/s", "m_s": "m/s",
    "percent": "%", "ppm": "ppm", "deg": "°", "cm2": "cm²", "mm": "mm", "kw": "kW", "kg": "kg", "pa": "Pa",
    "m": "m", "c": "°C", "k": "K", "h": "h",
}  # fmt: skip
"""The endings of keys, longest first, and the units that they stand for."""

_NAMED = ("construction",)
"""Keys that hold free text, some of which names an entry of the program's own catalogues."""
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_FLAGS = {"true": True, "yes": True, "ja": True, "wahr": True} | dict.fromkeys(
    ("false", "no", "nein", "falsch"), False
)


def key(
    low: float | None = None,
    high: float | None = None,
    level: Level = "common",
    *,
    most: int = limits.LIST_ENTRIES,
) -> Any:
    """An optional key with its range, or as a list its `most` entries. Forms fold `rare` keys away."""
    field: Any = Field(default=None, ge=low, le=high)
    field.metadata.append(_Traits(level, most))
    return field


def rare(low: float | None = None, high: float | None = None) -> Any:
    return key(low, high, "rare")


def hidden(most: int = limits.LIST_ENTRIES) -> Any:
    """A key that programs write and forms leave out."""
    return key(level="hidden", most=most)


@dataclass(frozen=True)
class _Traits:
    level: Level
    most: int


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

    assumed: list[str] | None = hidden()

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: Any) -> Any:
        data = cls.from_shorthand(data)
        if not isinstance(data, Mapping):
            return data
        known = keys(cls)
        if unknown := [name for name in data if name not in known]:
            raise InputError(*(_unknown(str(name), known) for name in unknown))
        return {name: known[name].tidy(value) for name, value in data.items()}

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
    level: Level
    most: int
    low: float | None
    high: float | None
    choices: tuple[str, ...]
    table: type[Table] | None

    @property
    def unit(self) -> str:
        ending = next((ending for ending in UNITS if self.name.endswith("_" + ending)), None)
        return UNITS[ending] if ending and self.kind == "number" else ""

    @property
    def label(self) -> Message:
        """From `catalogue/keys/<module>.toml`, in the section named after the table's class."""
        owner = next(
            base for base in self.owner.__mro__ if is_known(f"{_catalogue_section(base)}.{self.name}")
        )
        return Message(f"{_catalogue_section(owner)}.{self.name}")

    def choice_label(self, choice: str) -> Message:
        own = f"{self.label.key}.choices.{choice}"
        return Message(own if is_known(own) else f"keys.shared.{self.name}.{choice}")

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
        if len(value) > self.most:
            raise refuse("input.too_many", self.name, count=len(value), limit=self.most)
        return [self._tidy_one(item) for item in value]

    def _tidy_one(self, value: Any) -> Any:
        if self.kind in ("number", "integer"):
            if isinstance(value, bool):
                raise refuse("input.no_number", self.name, value=str(value).lower())
            if isinstance(value, str):
                text = value.strip().replace("−", "-")
                if not _NUMBER.fullmatch(text):
                    raise refuse("input.no_number", self.name, value=value)
                return float(text.replace(",", "."))
        elif self.kind == "choice" and isinstance(value, str):
            return identifier(value)
        elif self.kind == "flag" and isinstance(value, str):
            return _FLAGS.get(identifier(value), value)
        elif self.kind == "text" and hasattr(value, "isoformat"):
            return value.isoformat()
        return value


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
    if key and isinstance(value, str) and is_known(name := f"keys.names.{identifier(value)}"):
        return say(name, language) if key.name in _NAMED else value
    return say("result.number", language, value=value) if isinstance(value, float | int) else str(value)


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
        traits = next(entry for entry in field.metadata if isinstance(entry, _Traits))
        low, high = (
            next((getattr(entry, bound) for entry in field.metadata if hasattr(entry, bound)), None)
            for bound in ("ge", "le")
        )
        choices = get_args(item) if get_origin(item) is Literal else ()
        nested = item if isinstance(item, type) and issubclass(item, Table) else None
        plain: dict[Any, Kind] = {float: "number", int: "integer", bool: "flag"}
        kind: Kind = "choice" if choices else "table" if nested else plain.get(item, "text")
        described[name] = Key(table, name, kind, shape, traits.level, traits.most, low, high, choices, nested)
    described["assumed"] = described.pop("assumed")
    return described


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
    nearest = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0)
    return Message("input.unknown_key", path=name, nearest=nearest[0])
