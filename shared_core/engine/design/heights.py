"""How high one flue would have to be at any place of a roof."""

from bisect import bisect_left
from functools import cache
from math import ceil, floor

from shared_core.case.installation import Installation
from shared_core.case.paths import Data
from shared_core.case.tables.flue import Flue
from shared_core.engine.checking import check
from shared_core.engine.design.builds import IN_THE_OPEN, without_rules
from shared_core.engine.design.outlet import HIGHEST_M, LEAST_OVER_ROOF_M, OutletAt, Outlets
from shared_core.engine.design.search import CURED_BY_HEIGHT, CURED_BY_WET
from shared_core.physics.ducts.fittings import OUTLETS
from shared_core.results.result import Result

_ROOF_STEP_M, _TOP_STEP_M, _TALL_STEP_M = 0.5, 0.1, 0.5
_TALLEST_M = 12.0
"""Over the roof."""
_LEAST_INDOORS_M = 0.1
_WAY = ("length_m", "rise_m", "zone", "unheated_m", "outdoor_m", "fittings", "name", "element")
_OF_THE_GAS = ("flue.", "tiled.draught", "tiled.dew_point", "tiled.flue_velocity", "result.iteration")
_OF_THE_RUNS = {"tiled.draught_max"}
"""Narrower runs take up any draught that is to spare."""


class Heights:
    """`result` is the flue at any one place, with the chimney's entry at the height `entry_m`.

    Its way under the roof is taken to be the same everywhere: the draught is calculated once for each half
    metre of the roof's height, and law and wind for each place.
    """

    def __init__(self, result: Result, entry_m: float, rules: str | None, stated: Data) -> None:
        """`stated` is what the user says of the outlet wherever it is."""
        self.result, self.rules, self._entry = result, rules, entry_m
        self._outlets, data = Outlets(result, rules, stated), result.case.as_data()
        self._data = {
            name: table for name, table in without_rules(data).items() if name not in ("walls", "near_parts")
        }
        self._sections = (result.case.flue or Flue()).chimney or []
        self._failing = cache(self._try)
        self._least = cache(self._least_outdoors)

    def needed_m(self, outlet_at: OutletAt, roof_m: float) -> float | None:
        """Over the roof; None if no height is lawful, out of the wind and working, be it wet."""
        indoors = roof_m - self._entry
        lawful = self._outlets.lawful_m(outlet_at, roof_m) if indoors >= _LEAST_INDOORS_M else None
        steps = floor(indoors / _ROOF_STEP_M)
        if lawful is None or (least := self._least(steps)) is None:
            return None
        below = self._entry + steps * _ROOF_STEP_M
        top = self._outlets.windless_m(outlet_at, max(lawful, below + least))
        if top is None or (top - roof_m > HIGHEST_M and outlet_at(top)["above_ridge_m"] > HIGHEST_M):
            return None
        trial, needed = self._trial(roof_m, top - roof_m), top - roof_m
        return None if self._failing(*trial, self.turns_wet(roof_m, needed)) else needed

    def turns_wet(self, roof_m: float, needed_m: float) -> bool:
        """Whether the gas would condense in a dry flue of that height, so that a design makes it wet."""
        is_dry = self._data["flue"].get("operation") != "wet"
        failing = self._failing(*self._trial(roof_m, needed_m), False) if is_dry else ()
        return any(id.startswith(CURED_BY_WET) for id in failing)

    def _trial(self, roof_m: float, needed_m: float) -> tuple[int, float]:
        """The steps under the roof and the length outdoors of the calculated flue that stands for it."""
        steps = floor((roof_m - self._entry) / _ROOF_STEP_M)
        least = self._least(steps) or 0.0
        beyond = roof_m + needed_m - self._entry - steps * _ROOF_STEP_M - least
        return steps, round(least + ceil(beyond / _TALL_STEP_M - 1e-6) * _TALL_STEP_M, 2)

    def _least_outdoors(self, steps: int) -> float | None:
        """The least length over the roof that draws."""
        tenths = range(round(LEAST_OVER_ROOF_M / _TOP_STEP_M), round(_TALLEST_M / _TOP_STEP_M))

        def draws(tenth: int) -> bool:
            return self._failing(steps, round(tenth * _TOP_STEP_M, 2), False).isdisjoint(CURED_BY_HEIGHT)

        first = 0 if draws(tenths[0]) else bisect_left(tenths, True, key=draws)
        return round(tenths[first] * _TOP_STEP_M, 2) if first < len(tenths) else None

    def _try(self, steps: int, outdoors: float, turns_wet: bool) -> set[str]:
        """The checks of the gas's way that do not pass."""
        indoors, sections = steps * _ROOF_STEP_M, self._sections
        warm = min(indoors, sections[0].rise_m or 0) if sections[0].zone != "outdoor" else 0.0
        upper = next((s.zone for s in sections[:0:-1] if s.zone != "outdoor"), sections[0].zone)
        stretches = ((warm, sections[0].zone), (indoors - warm, upper), (outdoors, "outdoor"))
        wall = {name: value for name, value in sections[0].as_data().items() if name not in _WAY}
        wall["assumed"] = [name for name in wall.get("assumed", ()) if name in wall]
        chimney: list[Data] = [
            {**wall, "length_m": length, "rise_m": length, "zone": zone}
            for length, zone in stretches
            if length > 0.01
        ]
        chimney[0]["fittings"] = [f.as_data() for f in sections[0].fittings or () if f.kind not in OUTLETS]
        flue = self._data["flue"] | {"chimney": chimney, "outlet": IN_THE_OPEN}
        flue |= {"operation": "wet"} if turns_wet else {}
        checks = check(Installation(self._data | {"flue": flue})).checks
        return {c.id for c in checks if c.status != "pass" and c.id.startswith(_OF_THE_GAS)} - _OF_THE_RUNS
