"""What a method shows besides its checks. Report and app lay these out without knowing the method.

A `Label` is a catalogue message, or text that is the same in every language: a symbol such as `P_Z`
(the part after `_` is a subscript) or a user's own name for something.
"""

import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shared_core.text import Language, Message, number

Label = Message | str


def label_text(label: Label, language: Language) -> str:
    return label if isinstance(label, str) else label.text(language)


@dataclass(frozen=True)
class Step:
    """One line of working. Each `{symbol}` in the formula has its value in `numbers`.

    >>> step = Step("P_Z", "{P_H} − 0.5 · {P_R}", {"P_H": 20, "P_R": -3}, 21.5, "Pa", "(29)")
    >>> step.in_symbols("en"), step.in_numbers("de")
    ('P_H − 0.5 · P_R', '20 − 0,5 · (-3)')
    """

    symbol: str
    formula: str
    """Empty where the value is read from a table or an input."""
    numbers: Mapping[str, float]
    value: float
    unit: str
    clause: str = ""

    def in_symbols(self, language: Language) -> str:
        return self._spelt(language, {symbol: symbol for symbol in self.numbers})

    def in_numbers(self, language: Language) -> str:
        texts = {symbol: number(value, language) for symbol, value in self.numbers.items()}
        return self._spelt(language, {s: f"({t})" if t.startswith("-") else t for s, t in texts.items()})

    def _spelt(self, language: Language, terms: Mapping[str, str]) -> str:
        return "".join(
            (text.replace(".", ",") if language == "de" else text) + (terms[symbol] if symbol else "")
            for text, symbol, _, _ in string.Formatter().parse(self.formula)
        )


def step(symbol: str, formula: str, terms: Mapping[str, float], value: float, unit: str, clause: str) -> Step:
    """A step with those of the `terms` that its formula names."""
    names = [name for _, name, _, _ in string.Formatter().parse(formula) if name]
    return Step(symbol, formula, {name: terms[name] for name in names}, value, unit, clause)


@dataclass(frozen=True)
class Column:
    label: Label
    unit: str = ""
    digits: int | None = None

    def text(self, cell: Label | float | None, language: Language) -> str:
        if isinstance(cell, float | int):
            return number(cell, language, self.digits)
        return label_text(cell or "", language)


@dataclass(frozen=True)
class TableExhibit:
    title: Message
    columns: Sequence[Column]
    rows: Sequence[Sequence[Label | float | None]]
    note: Message | None = None


@dataclass(frozen=True)
class Curve:
    label: Label
    points: Sequence[tuple[float, float]]
    is_limit: bool = False


@dataclass(frozen=True)
class Band:
    """A stretch of the x axis, such as a zone or a layer."""

    label: Label
    start: float
    end: float


@dataclass(frozen=True)
class LineChart:
    title: Message
    x: Column
    y: Column
    curves: Sequence[Curve]
    bands: Sequence[Band] = field(default_factory=tuple)


@dataclass(frozen=True)
class Bar:
    """A stacked bar; parts may be negative."""

    label: Label
    parts: Sequence[tuple[Label, float]]


@dataclass(frozen=True)
class BarChart:
    title: Message
    unit: str
    bars: Sequence[Bar]


@dataclass(frozen=True)
class GridChart:
    """Where a design passes: `cells[row][column]` is None there, else a position in `causes`."""

    title: Message
    x: Column
    y: Column
    xs: Sequence[float]
    ys: Sequence[float]
    cells: Sequence[Sequence[int | None]]
    causes: Sequence[Label]
    present: tuple[float, float] | None = None
    """The design as it stands."""


@dataclass(frozen=True)
class RoofSection:
    """An outlet on its roof, to be drawn to scale. Points are in metres from the ridge, across it and up."""

    title: Message
    roof: Sequence[tuple[float, float]]
    """Its surface, from left to right."""
    is_whole: bool
    """Whether that ends at the eaves, or only where the case says no more."""
    has_ridge: bool
    outlet: tuple[float, float]
    foot_m: float
    """The height at which the chimney leaves the roof."""
    limits: Sequence[Curve]
    """The lines that the outlet must clear."""
    least_m: float | None
    """The least lawful height at the outlet's place."""


Plan = tuple[tuple[float, float], ...]
"""A line in plan, in the model's coordinates in metres. An outline ends where it begins."""


class MapCell(NamedTuple):
    """A square of the roof, along the model's axes."""

    x: float
    y: float
    roof_m: float
    """The roof's height at its centre."""
    needed_m: float | None
    """How far a chimney must rise above the roof; None where none is lawful and works."""
    turns_wet: bool = False
    """The gas condenses in so long a chimney, which must be built for that."""


class Room(NamedTuple):
    name: str
    outline: Plan
    centre: tuple[float, float]


@dataclass(frozen=True)
class RoofMap:
    """The plan of a roof, with the height that a chimney needs at each place."""

    step_m: float
    cells: Sequence[MapCell]
    eaves: Sequence[Plan]
    ridges: Sequence[Plan]
    rooms: Sequence[Room]
    """Of the floor on which the appliance stands."""
    windows: Sequence[Plan]
    """With doors and air inlets."""
    floor_m: float
    rules: str | None
    """The rule set that it keeps."""
    diameter_mm: float
    chimney: tuple[float, float] | None = None
    """Where one is proposed."""

    @property
    def title(self) -> Message:
        return Message("design.map.title")

    @property
    def note(self) -> Message:
        law = Message(f"keys.site.Site.rules.choices.{self.rules}") if self.rules else None
        key = "design.map.note" if law else "design.map.note_without_rules"
        return Message(key, floor=self.floor_m, diameter=self.diameter_mm, country=law)


Vector = tuple[float, float, float]
"""In mm: to the right, to the back and up, as seen from before a stove's door."""


class Block(NamedTuple):
    low: Vector
    high: Vector


class LaidRun(NamedTuple):
    start: Vector
    end: Vector
    blocks: tuple[Block, ...]
    """The room of its gas: one block, or several where it runs askew."""


@dataclass(frozen=True)
class StovePlan:
    """A tiled appliance in space, from the lower left corner of its front."""

    size: Vector
    firebox: Block
    runs: Sequence[LaidRun]
    shell_mm: float
    partition_mm: float

    @property
    def title(self) -> Message:
        return Message("tiled.plan.title")

    @property
    def spigot(self) -> Vector:
        return self.runs[-1].end


@dataclass(frozen=True)
class Leaflet:
    """One page for the client, in everyday words."""

    title: Message
    facts: Sequence[tuple[Message, Message]]
    """Each a name and its figure."""
    lists: Sequence[tuple[Message, Sequence[Message]]]
    """Each a heading and its sentences."""
    chart: LineChart | BarChart | None = None


Exhibit = TableExhibit | LineChart | BarChart | GridChart | RoofSection | RoofMap | StovePlan
