"""The diameters and heights at which a chimney passes, and the sizes that the other methods ask for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from shared_core.case.paths import Data, overlay_of
from shared_core.engine import lengths
from shared_core.engine.proposing import Proposal, propose
from shared_core.engine.registry import methods_for
from shared_core.engine.searching import IMPOSSIBLE, INCOMPLETE, LONGEST_M, Search
from shared_core.results.exhibits import Column, GridChart, Label, TableExhibit
from shared_core.results.protocol import Dimension
from shared_core.results.result import Result, Status
from shared_core.text import Language, Message, say

_CHART_COLUMNS = 9
_CHART_ROWS = 12
_FOR_PLASTIC = ("T080", "T100", "T120")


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
    recommended_diameter_mm: int | None = None

    @cached_property
    def proposal(self) -> Proposal | None:
        """Of all that a tiled appliance lacks."""
        return propose(self.result)

    @cached_property
    def greatest_lengths(self) -> Sequence[lengths.Length]:
        """Of a fanned boiler that may have a flue of plastic, for each such pipe and each shaft."""
        needed = self.result.values.get("designation", {})
        is_cool = needed.get("soot_fire") == "O" and needed.get("temperature") in _FOR_PLASTIC
        is_fanned = self.chart and "P_ZO" in self.result.values.get("nominal", ())
        rows = lengths.length_table(self.result) if is_fanned and is_cool else []
        return [] if all(row.limit == INCOMPLETE for row in rows) else rows

    @property
    def length_table(self) -> TableExhibit | None:
        return lengths.as_exhibit(self.greatest_lengths) if self.greatest_lengths else None

    @property
    def warnings(self) -> Sequence[Message]:
        """Why there is no proposal, and those of the check of the case as it stands."""
        refused = self.proposal.sentences if self.proposal and self.proposal.values is None else ()
        return [*refused, *self.result.warnings]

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
            if self.recommended_diameter_mm:
                lines.append(say("sizing.recommended", language, size=self.recommended_diameter_mm))
            lines.append(say("sizing.height" if height else "sizing.no_height", language, height=height))
        if length := self.greatest_length_m:
            lines.append(
                say("sizing.length" if length < LONGEST_M else "sizing.any_length", language, length=length)
            )
        return lines

    def lines(self, language: Language) -> list[str]:
        lines = self.chimney_lines(language)
        for size in self.dimensions:
            name = say(size.id, language) + (f" ({size.subject})" if size.subject else "")
            lack = Message(f"dimension.{size.why_none or 'no_figure'}")
            value, unit = (lack, "") if size.value is None else (size.value, size.unit)
            lines.append(say("sizing.dimension", language, name=name, value=value, unit=unit).rstrip())
        return lines

    def as_json(self) -> Data:
        proposed = self.proposal.values if self.proposal else None
        return {
            "name": self.result.name,
            "verdict": self.verdict,
            "passing_diameters_mm": list(self.passing_diameters_mm),
            "recommended_diameter_mm": self.recommended_diameter_mm,
            "least_height_m": self.least_height_m,
            "greatest_length_m": self.greatest_length_m,
            "greatest_lengths": [row.as_json() for row in self.greatest_lengths],
            "dimensions": [vars(size) for size in self.dimensions],
            "proposal": None if proposed is None else overlay_of(proposed),
            "missing": self.result.missing,
            "warnings": [warning.text() for warning in self.warnings],
            "questions": [question.as_json() for question in self.result.questions],
            "preliminary": self.result.preliminary,
        }


def size(result: Result) -> Sizing:
    """Try other sizes on a checked case. That checks it a few hundred times."""
    case = result.filled
    dimensions = [entry for method in methods_for(case) for entry in method.dimensions(case, result)]
    flue = case.flue
    if not (flue and flue.chimney):
        return Sizing(result, [], None, None, dimensions, None)
    search = Search(result)
    passing = search.passing_diameters()
    if not search.has_judged:
        return Sizing(result, [], None, None, dimensions, None)
    least = search.least_height()
    longest = None
    if "P_ZO" in result.values.get("nominal", ()):
        is_housed = any(section.shaft for section in flue.chimney)
        longest = lengths.greatest_length(result) if is_housed else search.greatest_length(least)
    chart = _chart(search, passing, least)
    return Sizing(result, passing, least, longest, dimensions, chart, search.recommended_diameter())


def _chart(search: Search, passing: Sequence[int], least: float | None) -> GridChart:
    present, rise = search.present_mm, search.flue.chimney_rise_m
    diameters = _columns(search.trade_sizes, passing, present)
    top = max(1.5 * rise, 1.25 * (least or 0), 6)
    step = next(n for n in (5, 10, 15, 20, 25, 50, 100, 250, 500, 1000) if n * _CHART_ROWS >= 10 * top)
    heights = [step * row for row in range(1, _CHART_ROWS + 1)]
    found = [[next(iter(search.obstacles(d, height)), None) for d in diameters] for height in heights]
    names = list(dict.fromkeys(name for row in found for name in row if name))
    cells = [[None if name is None else names.index(name) for name in row] for row in found]
    causes: list[Label] = [
        Message(name) if name in (IMPOSSIBLE, INCOMPLETE) else Message("sizing.fails", check=Message(name))
        for name in names
    ]
    x, y = Column(Message("sizing.diameter"), "mm", 0), Column(Message("sizing.rise"), "m", 1)
    here = (present, rise) if present else None
    return GridChart(Message("sizing.chart"), x, y, diameters, [h / 10 for h in heights], cells, causes, here)


def _columns(sizes: Sequence[int], passing: Sequence[int], present: float | None) -> list[int]:
    """Those that pass with one beyond on each side, widened or thinned to the chart's width."""
    nearest = min(sizes, key=lambda diameter: abs(diameter - (present or 150)))
    shown = [sizes.index(diameter) for diameter in (nearest, *passing)]
    low, high = min(shown) - 1, max(shown) + 1
    spare = max(0, _CHART_COLUMNS - 1 - (high - low))
    low = max(0, min(low - spare // 2, len(sizes) - _CHART_COLUMNS))
    high = min(len(sizes) - 1, max(high, low + _CHART_COLUMNS - 1))
    return sorted({nearest, *(sizes[n] for n in _spread(low, high))})


def _spread(low: int, high: int) -> Iterator[int]:
    return (round(low + (high - low) * n / (_CHART_COLUMNS - 1)) for n in range(_CHART_COLUMNS))
