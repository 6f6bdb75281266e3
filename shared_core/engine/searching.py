"""Trying a checked case with other diameters and heights of its chimney."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any

from shared_core.case.tables.flue import Flue
from shared_core.engine.advice import check_changed
from shared_core.physics.ducts.liners import liner_of
from shared_core.results.result import Result

IMPOSSIBLE = "sizing.impossible"
INCOMPLETE = "result.status.incomplete"
LONGEST_M = 100
_ABOUT_THE_CHIMNEY = (
    "flue.", "tiled.draught", "tiled.flue_velocity", "tiled.dew_point", "tiled.outlet", "rules.outlet",
    "result.iteration",
)  # fmt: skip
"""The checks that a chimney's size can change. A wall that fails, say, does not bar every size."""
UNRELATED = dict.fromkeys(("walls", "near_parts", "wall_defaults", "boiler", "inspection", "visits"))
_THE_WAY = (
    "flue.chimney", "flue.connector.", "flue.secondary_air", "flue.safety_factor", "flue.pressure",
    "appliance.nominal", "appliance.part_load", "appliance.kind", "appliance.draught_diverter",
    "air_supply.kind", "air_supply.safety_factor", "flue.shared_with",
)  # fmt: skip
"""While a question about the gas or its way is open, no size can be vouched for."""
_TALLEST_M = 40
_USUAL_FOR_LOGS_MM = 150


class Search:
    """Each size is checked once. Heights are whole decimetres, so that they compare exactly.

    With `every_check`, a size passes only if no check at all stands in its way.
    """

    def __init__(self, result: Result, every_check: bool = False) -> None:
        from shared_core.physics import reshape

        self.result, self.every_check, self._reshape = result, every_check, reshape
        self.flue = result.filled.flue or Flue()
        self.trade_sizes: Sequence[int] = reshape.TRADE_SIZES_MM
        if liner := next(filter(None, map(liner_of, self.flue.chimney or ())), None):
            usual = (width for width, depth in liner.sizes_mm if width == depth)
            self.trade_sizes = sorted({*self.trade_sizes, *usual})
        self.present_mm = reshape.present_diameter_mm(self.flue.chimney or [])
        self.has_judged = False
        self._known: dict[tuple[float | None, int | None], list[str]] = {}

    def obstacles(self, diameter: float | None, height: int | None) -> list[str]:
        """The ids of the checks that fail, else `INCOMPLETE` or `IMPOSSIBLE`. None keeps the present size."""
        if (diameter, height) not in self._known:
            self._known[diameter, height] = self._try(self.changes(diameter, height))
        return self._known[diameter, height]

    def changes(self, diameter: float | None, height: int | None) -> Mapping[str, Any] | None:
        """The values by path that give the chimney this size; None if it would not end in the open."""
        flue = self.flue
        values: Mapping[str, Any] = {}
        if diameter:
            values = self._reshape.with_diameter(flue, diameter)
            sides = {"width_mm": None, "depth_mm": None}
            sections = [
                s.model_copy(update=sides | self._reshape.at_bore(s, diameter)) for s in flue.chimney or ()
            ]
            flue = flue.model_copy(update={"chimney": sections})
        if not height:
            return values
        taller = self._reshape.with_height(flue, height / 10, anew=True)
        if taller and "flue.chimney" in taller:
            values = {path: size for path, size in values.items() if not path.startswith("flue.chimney.")}
        return None if taller is None else {**values, **taller}

    def passing_diameters(self, height: int | None = None) -> list[int]:
        return [diameter for diameter in self.trade_sizes if not self.obstacles(diameter, height)]

    def recommended_diameter(self, height: int | None = None) -> int | None:
        """The least that passes and takes the appliance's gas without narrowing, else the widest below that.

        Where nothing says how wide the gas comes, it is one size above the least that passes, for reserve.
        """
        from shared_core.physics.buildable import NEARLY

        passing = self.passing_diameters(height)
        if not passing:
            return None
        if wanted := self.wanted_diameter():
            return next((size for size in passing if size >= NEARLY * wanted), passing[-1])
        return passing[:2][-1]

    def wanted_diameter(self) -> float | None:
        """The spigot's, else the connector's, else what is usual for logs."""
        from shared_core.physics.buildable import is_sooty

        appliance = self.result.filled.appliance
        return (
            (appliance.outlet_diameter_mm if appliance else None)
            or self._reshape.present_diameter_mm(self.flue.connector or [])
            or (_USUAL_FOR_LOGS_MM if appliance and is_sooty(appliance) else None)
        )

    def least_height(self, diameter: float | None = None) -> float | None:
        """In steps of a metre, and finely wherever the obstacles change: a narrow band may pass between."""
        lowest = round(10 * self._reshape.LEAST_HEIGHT_M)
        tallest = max(10 * _TALLEST_M, round(20 * self.flue.chimney_rise_m))
        below = lowest - 1
        for height in range(lowest, tallest + 1, 10):
            if height == lowest or self.obstacles(diameter, height) != self.obstacles(diameter, below):
                for between in range(below + 1, height + 1):
                    if not self.obstacles(diameter, between):
                        return between / 10
            below = height
        return None

    def greatest_length(self, least: float | None) -> float | None:
        """With the chimney lengthened at its top, or, if no height passes, cut in its tallest section."""
        sections = (*(self.flue.connector or ()), *(self.flue.chimney or ()))
        level = sum(section.length_m or 0 for section in sections) - self.flue.chimney_rise_m
        if least is None:
            return self._greatest_cut(level)
        low, limit = round(10 * least), ceil(10 * (LONGEST_M - level))
        high = low
        while not self.obstacles(None, high):
            if high >= limit:
                return LONGEST_M
            low, high = high, min(limit, max(2 * high, 50))
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self.obstacles(None, middle) else (middle, high)
        return round(low / 10 + level, 2)

    def _greatest_cut(self, level: float) -> float | None:
        present = round(10 * self.flue.chimney_rise_m)
        tallest = max(section.rise_m or 0 for section in self.flue.chimney or ())
        low, high = present - int(10 * tallest) + 2, present

        def passes(height: int) -> bool:
            return not self._try(self._reshape.with_foot_raised(self.flue, height / 10))

        if low >= high or not passes(low):
            return None
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if passes(middle) else (low, middle)
        return round(low / 10 + level, 2)

    def _try(self, values: Mapping[str, Any] | None) -> list[str]:
        if values is None:
            return [IMPOSSIBLE]
        return self.obstacles_of(
            check_changed(self.result, values if self.every_check else {**values, **UNRELATED})
        )

    def obstacles_of(self, trial: Result | None) -> list[str]:
        about = "" if self.every_check else _ABOUT_THE_CHIMNEY
        checks = [entry for entry in trial.checks if entry.id.startswith(about)] if trial else []
        if not (trial and checks):
            return [IMPOSSIBLE]
        self.has_judged |= any(entry.status != "incomplete" and entry.load for entry in checks)
        if failures := [entry.id for entry in checks if entry.status == "fail"]:
            return failures
        in_doubt = any(self.every_check or path.startswith(_THE_WAY) for path in trial.missing)
        return [INCOMPLETE] if in_doubt or any(entry.status != "pass" for entry in checks) else []
