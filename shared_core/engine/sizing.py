"""The diameters and heights at which a chimney passes, and the sizes that the other methods ask for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

from shared_core.case.fill import filled
from shared_core.case.paths import Data
from shared_core.case.tables.flue import Flue
from shared_core.engine.advice import check_changed
from shared_core.engine.registry import methods_for
from shared_core.results.exhibits import Column, GridChart, Label
from shared_core.results.protocol import Dimension
from shared_core.results.result import Result, Status, worst
from shared_core.text import Language, Message, say

_ABOUT_THE_CHIMNEY = (
    "flue.", "tiled.draught", "tiled.flue_velocity", "tiled.dew_point", "tiled.outlet", "rules.outlet",
    "result.iteration",
)  # fmt: skip
"""The checks that a chimney's size can change. A wall that fails, say, does not bar every size."""
_UNRELATED = dict.fromkeys(("walls", "wall_defaults", "boiler", "inspection"))
_IMPOSSIBLE = "sizing.impossible"
_INCOMPLETE = "result.status.incomplete"
_TALLEST_M = 40
_LONGEST_M = 100
_CHART_COLUMNS = 9
_CHART_ROWS = 12


@dataclass(frozen=True)
class Sizing:
    result: Result
    passing_diameters_mm: Sequence[int]
    least_height_m: float | None
    greatest_length_m: float | None
    """Of connector and chimney together, for a flue under positive pressure; the search ends at 100 m."""
    dimensions: Sequence[Dimension]
    chart: GridChart | None
    """None if the case has no chimney that can be calculated."""

    @property
    def verdict(self) -> Status:
        return self.result.verdict

    def chimney_lines(self, language: Language) -> list[str]:
        lines = []
        if self.chart and self.result.missing and not self.passing_diameters_mm:
            lines.append(say("sizing.gaps", language))
        if self.chart:
            sizes, height = self.passing_diameters_mm, self.least_height_m
            lines.append(say("sizing.diameters" if sizes else "sizing.no_diameter", language, sizes=sizes))
            lines.append(say("sizing.height" if height else "sizing.no_height", language, height=height))
        if length := self.greatest_length_m:
            lines.append(
                say("sizing.length" if length < _LONGEST_M else "sizing.any_length", language, length=length)
            )
        return lines

    def lines(self, language: Language) -> list[str]:
        lines = self.chimney_lines(language)
        for size in self.dimensions:
            name = say(size.id, language) + (f" ({size.subject})" if size.subject else "")
            value = Message("result.none") if size.value is None else size.value
            lines.append(say("sizing.dimension", language, name=name, value=value, unit=size.unit).rstrip())
        return lines

    def as_json(self) -> Data:
        return {
            "name": self.result.name,
            "verdict": self.verdict,
            "passing_diameters_mm": list(self.passing_diameters_mm),
            "least_height_m": self.least_height_m,
            "greatest_length_m": self.greatest_length_m,
            "dimensions": [vars(size) for size in self.dimensions],
            "missing": self.result.missing,
        }


def size(result: Result) -> Sizing:
    """Try other sizes on a checked case. That checks it a few hundred times."""
    case = filled(result.case)
    dimensions = [entry for method in methods_for(case) for entry in method.dimensions(case, result)]
    flue = case.flue
    if not (flue and flue.chimney):
        return Sizing(result, [], None, None, dimensions, None)
    search = _Search(result, flue)
    passing = [diameter for diameter in search.trade_sizes if not search.obstacles(diameter, None)]
    if not search.has_judged:
        return Sizing(result, [], None, None, dimensions, None)
    least = search.least_height()
    longest = search.greatest_length(least) if least and "P_ZO" in result.values.get("nominal", ()) else None
    return Sizing(result, passing, least, longest, dimensions, search.chart(passing, least))


class _Search:
    """Heights are in decimetres, so that they compare exactly."""

    def __init__(self, result: Result, flue: Flue) -> None:
        from shared_core.physics import reshape

        self.result, self.flue, self.reshape = result, flue, reshape
        self.trade_sizes: Sequence[int] = reshape.TRADE_SIZES_MM
        self.has_judged = False
        self._known: dict[tuple[float | None, int | None], list[str]] = {}

    def obstacles(self, diameter: float | None, height: int | None) -> list[str]:
        """The checks that do not pass, failures first. None keeps the present size."""
        if (diameter, height) not in self._known:
            self._known[diameter, height] = self._try(diameter, height)
        return self._known[diameter, height]

    def _try(self, diameter: float | None, height: int | None) -> list[str]:
        flue = self.flue
        values: Mapping[str, Any] = {}
        if diameter:
            values = self.reshape.with_diameter(flue, diameter)
            changes = {"diameter_mm": diameter, "width_mm": None, "depth_mm": None}
            flue = flue.model_copy(
                update={"chimney": [s.model_copy(update=changes) for s in flue.chimney or ()]}
            )
        if height:
            taller = self.reshape.with_height(flue, height / 10)
            if taller is None:
                return [_IMPOSSIBLE]
            values = taller if "flue.chimney" in taller else {**values, **taller}
        trial = check_changed(self.result, {**values, **_UNRELATED})
        checks = [entry for entry in trial.checks if entry.id.startswith(_ABOUT_THE_CHIMNEY)] if trial else []
        if not checks:
            return [_IMPOSSIBLE]
        self.has_judged |= any(entry.status != "incomplete" and entry.load for entry in checks)
        if worst(entry.status for entry in checks) == "incomplete":
            return [_INCOMPLETE]
        return [entry.id for entry in checks if entry.status == "fail"]

    def least_height(self) -> float | None:
        """In steps of a metre, and finely wherever the obstacles change: a narrow band may pass between."""
        lowest = round(10 * self.reshape.LEAST_HEIGHT_M)
        tallest = max(10 * _TALLEST_M, round(20 * self.flue.chimney_rise_m))
        below = lowest - 1
        for height in range(lowest, tallest + 1, 10):
            if height == lowest or self.obstacles(None, height) != self.obstacles(None, below):
                for between in range(below + 1, height + 1):
                    if not self.obstacles(None, between):
                        return between / 10
            below = height
        return None

    def greatest_length(self, least: float) -> float:
        """With the chimney lengthened at its top."""
        sections = (*(self.flue.connector or ()), *(self.flue.chimney or ()))
        level = sum(section.length_m or 0 for section in sections) - self.flue.chimney_rise_m
        low, limit = round(10 * least), ceil(10 * (_LONGEST_M - level))
        high = low
        while not self.obstacles(None, high):
            if high >= limit:
                return _LONGEST_M
            low, high = high, min(limit, max(2 * high, 50))
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self.obstacles(None, middle) else (middle, high)
        return round(low / 10 + level, 2)

    def chart(self, passing: Sequence[int], least: float | None) -> GridChart:
        present, rise = self.reshape.present_diameter_mm(self.flue.chimney or []), self.flue.chimney_rise_m
        diameters = self._columns(passing, present)
        top = max(1.5 * rise, 1.25 * (least or 0), 6)
        step = next(n for n in (5, 10, 15, 20, 25, 50, 100, 250, 500, 1000) if n * _CHART_ROWS >= 10 * top)
        heights = [step * row for row in range(1, _CHART_ROWS + 1)]
        found = [[next(iter(self.obstacles(d, height)), None) for d in diameters] for height in heights]
        names = list(dict.fromkeys(name for row in found for name in row if name))
        cells = [[None if name is None else names.index(name) for name in row] for row in found]
        causes: list[Label] = [
            Message(name)
            if name in (_IMPOSSIBLE, _INCOMPLETE)
            else Message("sizing.fails", check=Message(name))
            for name in names
        ]
        x, y = Column(Message("sizing.diameter"), "mm", 0), Column(Message("sizing.rise"), "m", 1)
        here = (present, rise) if present else None
        return GridChart(
            Message("sizing.chart"), x, y, diameters, [h / 10 for h in heights], cells, causes, here
        )

    def _columns(self, passing: Sequence[int], present: float | None) -> list[int]:
        """Those that pass with one beyond on each side, widened or thinned to the chart's width."""
        sizes = self.trade_sizes
        nearest = min(sizes, key=lambda diameter: abs(diameter - (present or 150)))
        shown = [sizes.index(diameter) for diameter in (nearest, *passing)]
        low, high = min(shown) - 1, max(shown) + 1
        spare = max(0, _CHART_COLUMNS - 1 - (high - low))
        low = max(0, min(low - spare // 2, len(sizes) - _CHART_COLUMNS))
        high = min(len(sizes) - 1, max(high, low + _CHART_COLUMNS - 1))
        return sorted({nearest, *(sizes[n] for n in _spread(low, high))})


def _spread(low: int, high: int) -> Iterator[int]:
    return (round(low + (high - low) * n / (_CHART_COLUMNS - 1)) for n in range(_CHART_COLUMNS))
