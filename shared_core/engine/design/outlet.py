"""The least height of an outlet that the law allows, and at which no wind presses on it."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache
from math import ceil, inf
from typing import TypeVar, cast

from shared_core.case.paths import Data
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import Outlet
from shared_core.case.tables.table import Table, keys
from shared_core.methods.rules import read_plant, shortfall_m
from shared_core.physics.flow.wind import CLEAR_OF_RIDGE_M, in_adverse_zone
from shared_core.results.result import Result
from shared_core.results.sheet import Sheet

T = TypeVar("T", bound=Table)
OutletAt = Callable[[float], Data]
"""The table `flue.outlet` for an outlet at this height."""
LEAST_OVER_ROOF_M = 0.4
"""Where no rule asks for more. None of the rule sets allows less."""
HIGHEST_M = 6.0
"""Over the ridge. No design goes further."""
_STEP_M = 0.05
_IN_THE_ROOF = ("rooflight", "dormer_window")
_EMPTY: dict[type[Table], Table] = {}
_FOR_THE_WIND = (
    "above_ridge_m", "ridge_distance_m", "roof_pitch_deg", "roof_distance_m", "air_inlet_across_ridge",
    "neighbours",
)  # fmt: skip


class Outlets:
    """Of one appliance, at any place. `stated` is what the user says of the outlet wherever it is."""

    def __init__(self, result: Result, rules: str | None, stated: Data) -> None:
        self.rules, given = rules, Outlet.model_validate(stated)
        self._stated = {name: value for name, value in vars(given).items() if value is not None}
        self._plant = read_plant(result.filled, result.values)

    def lawful_m(self, outlet_at: OutletAt, roof_m: float) -> float | None:
        """None if no height can be shown to be lawful."""
        lowest = roof_m + LEAST_OVER_ROOF_M
        if not self.rules:
            return lowest
        outlet = outlet_at(lowest)
        outlet |= {"openings": list(_deciding(outlet["openings"]))} if "openings" in outlet else {}
        lacking = shortfall_m(self.rules, self._plant, self._table(outlet))
        return None if lacking is None else lowest + max(0.0, lacking)

    def windless_m(self, outlet_at: OutletAt, lowest: float) -> float | None:
        """From `lowest` up. None if a higher building is too near for that."""
        outlet = outlet_at(lowest)
        if self._is_windless(outlet):
            return lowest
        ridge = lowest - outlet["above_ridge_m"]
        clear = ridge + CLEAR_OF_RIDGE_M + 1e-4
        if lowest < clear and self._is_windless(outlet_at(clear)):
            start, end = lowest, clear
        else:
            start, end = max(lowest, clear), max(lowest, ridge + HIGHEST_M)
            if not self._is_windless(outlet_at(end)):
                return None
        below = range(1, ceil((end - start) / _STEP_M))

        def is_windy(steps: int) -> bool:
            return not self._is_windless(outlet_at(end - steps * _STEP_M))

        return float(
            end - (0 if not below or is_windy(1) else bisect_left(below, True, key=is_windy)) * _STEP_M
        )

    def _is_windless(self, outlet: Data) -> bool:
        place = self._table({name: outlet[name] for name in _FOR_THE_WIND if name in outlet})
        return in_adverse_zone(_unchecked(Flue, {"outlet": place}), Sheet()).holds is False

    def _table(self, measured: Data) -> Outlet:
        return _unchecked(Outlet, measured).model_copy(update=self._stated)


def _deciding(openings: list[Data]) -> Iterator[Data]:
    """One in a wall that is lower and further off than another breaks no rule that the other keeps."""
    least: dict[str, float] = {}
    measured = [opening for opening in openings if "element" in opening]
    yield from (opening for opening in openings if "element" not in opening)
    for opening in sorted(measured, key=lambda opening: opening["distance_m"]):
        kind, below = opening["kind"], opening["below_outlet_m"]
        if kind in _IN_THE_ROOF or below < least.get(kind, inf):
            least[kind] = below
            yield opening


def _unchecked(table: type[T], measured: Data) -> T:
    """A map makes thousands, of figures that nobody typed: validating them would take a third of its time."""
    nested = {
        name: [_unchecked(inner, entry) for entry in measured[name]]
        for name, inner in _lists(table)
        if name in measured
    }
    return _empty(table).model_copy(update=measured | nested)


@cache
def _lists(table: type[Table]) -> list[tuple[str, type[Table]]]:
    return [(name, key.table) for name, key in keys(table).items() if key.table and key.shape == "list"]


def _empty(table: type[T]) -> T:
    return cast(T, _EMPTY.get(table) or _EMPTY.setdefault(table, table.model_construct()))
