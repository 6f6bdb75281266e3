"""What the other trades need to know of a proposed flue: its openings, its loads and its parts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Literal

from shared_core.base.csv_files import PARTS_COLUMNS
from shared_core.results.exhibits import Column, Label, TableExhibit
from shared_core.results.views import Kind, View
from shared_core.text import Message, is_known

Bearing = Literal["floor", "ceiling", "wall", "appliance"]
Unit = Literal["piece", "m", "m2"]


@dataclass(frozen=True)
class Host:
    element: str
    """Its GlobalId."""
    name: str


@dataclass(frozen=True)
class Opening:
    number: int
    element: str
    hosts: Sequence[Host]
    storey: str
    width_mm: int
    height_mm: int
    depth_mm: int
    """Along its axis."""
    slope_deg: int
    """Of its axis: 90 through a floor or a roof."""
    centre: tuple[float, float, float]
    """In the model's coordinates, in metres."""
    above_floor_m: float
    """Of the centre."""

    @property
    def size(self) -> str:
        return f"{self.width_mm} × {self.height_mm}"


@dataclass(frozen=True)
class Load:
    part: Kind
    rests_on: Bearing
    host: Host | None
    storey: str
    weight_kg: float
    carried_kg: float
    """Of the parts that rest on it."""
    force_kn: float
    """Of both."""
    area_m2: float | None
    pressure_kn_m2: float | None


@dataclass(frozen=True)
class Supply:
    article: str
    size: str
    product: str
    quantity: float
    unit: Unit

    @property
    def name(self) -> Label:
        """A later release's article keeps its key."""
        return Message(key) if is_known(key := f"design.article.{self.article}") else self.article

    @property
    def product_name(self) -> Label:
        key = f"keys.shared.construction.{self.product}"
        return Message(key) if is_known(key) else self.product

    @property
    def unit_name(self) -> Message:
        return Message(f"plans.unit.{self.unit}")


@dataclass(frozen=True)
class Schedules:
    openings: Sequence[Opening] = ()
    loads: Sequence[Load] = ()
    parts: Sequence[Supply] = ()

    def tables(self) -> list[TableExhibit]:
        tables = _openings(self.openings), _loads(self.loads), _parts(self.parts)
        return [_without_empty_columns(table) for table in tables if table.rows]


@dataclass(frozen=True)
class Plans:
    views: Sequence[View]
    schedules: Schedules


def _without_empty_columns(table: TableExhibit) -> TableExhibit:
    used = [any(cell not in (None, "") for cell in cells) for cells in zip(*table.rows, strict=True)]
    rows = [list(compress(row, used)) for row in table.rows]
    return replace(table, columns=list(compress(table.columns, used)), rows=rows)


def _column(name: str, unit: str = "", digits: int | None = None) -> Column:
    return Column(Message(f"plans.column.{name}"), unit, digits)


def _openings(openings: Sequence[Opening]) -> TableExhibit:
    columns = [
        *(_column("number", digits=0), _column("through"), _column("storey"), _column("size", "mm")),
        *(_column("depth", "mm", 0), _column("slope", "°", 0)),
        *(Column(axis, "m", 3) for axis in "xyz"),
        _column("above_floor", "m", 2),
    ]
    rows: list[Sequence[Label | float | None]] = [
        (
            *(o.number, _names(o.hosts), o.storey, o.size, o.depth_mm, o.slope_deg, *o.centre),
            None if o.slope_deg == 90 else o.above_floor_m,
        )
        for o in openings
    ]
    return TableExhibit(Message("plans.openings"), columns, rows, Message("plans.note.openings"))


def _loads(loads: Sequence[Load]) -> TableExhibit:
    columns = [
        *(_column("part"), _column("rests_on"), _column("storey")),
        *(_column("weight", "kg", 0), _column("carried", "kg", 0), _column("force", "kN", 2)),
        *(_column("area", "m²", 2), _column("pressure", "kN/m²", 1)),
    ]
    rows: list[Sequence[Label | float | None]] = [
        (
            Message(f"plans.kind.{load.part}"),
            load.host.name if load.host else Message(f"plans.bearing.{load.rests_on}"),
            *(load.storey, load.weight_kg, load.carried_kg or None),
            *(load.force_kn, load.area_m2, load.pressure_kn_m2),
        )
        for load in loads
    ]
    return TableExhibit(Message("plans.loads"), columns, rows, Message("plans.note.loads"))


def _parts(parts: Sequence[Supply]) -> TableExhibit:
    rows: list[Sequence[Label | float]] = [
        (part.name, part.size, part.product_name, part.quantity, part.unit_name) for part in parts
    ]
    columns = [_column(name) for name in PARTS_COLUMNS]
    return TableExhibit(Message("plans.parts"), columns, rows, Message("plans.note.parts"))


def _names(hosts: Sequence[Host]) -> str:
    return ", ".join(dict.fromkeys(host.name for host in hosts))
