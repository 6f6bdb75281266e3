"""A fanned boiler's greatest length for each pipe and shaft, and what each bend takes off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil, floor
from typing import Any

from shared_core.base.errors import InputError
from shared_core.case.fill import generic_constructions
from shared_core.case.installation import Installation
from shared_core.case.merge import WALL
from shared_core.case.paths import Data
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import SIDES, Section, Shaft
from shared_core.engine.checking import check
from shared_core.engine.searching import LONGEST_M, UNRELATED, Search
from shared_core.physics.ducts.bore import Bore
from shared_core.physics.ducts.fit import fit_of, needed_gap_mm
from shared_core.physics.ducts.fittings import OUTLETS
from shared_core.physics.ducts.liners import PLASTIC, liner_of
from shared_core.physics.ducts.shaft import carries_air, housing_of
from shared_core.physics.equations import table_b8
from shared_core.results.exhibits import Column, Label, TableExhibit
from shared_core.results.result import Result
from shared_core.text import Message

BENDS = 4
"""Each bend's deduction is measured with this many, and holds for no more."""
_ANGLES_DEG = (87, 45)
_USUAL_SHAFTS_MM = (120, 140, 200)
_OF_THE_WAY = ("length_m", "rise_m", "zone", "unheated_m", "outdoor_m", "fittings", "zeta", "name", "element")
_WALL_KEYS = ("material", "roughness_mm", *WALL)
_REPLACED = ("section_defaults", "weakest_label")
_LEAST_WARM_M = 0.5
_FIRST_TRY_DM = 150
"""A trial takes as long as its flue is, so the search begins with a short one."""


@dataclass(frozen=True)
class Length:
    """Of connector and chimney together."""

    construction: str
    shaft: Data
    """Its clear size and its gap. Of a ventilated one, the least square that will do."""
    greatest_m: float | None
    bends_m: Sequence[float | None]
    limit: str | None
    """The id of the check that ends it; None where the search ends first."""

    def as_json(self) -> Data:
        bends = {f"bend_{angle}_m": m for angle, m in zip(_ANGLES_DEG, self.bends_m, strict=True)}
        row = {"construction": self.construction, "shaft": self.shaft, "greatest_length_m": self.greatest_m}
        return {**row, **bends, "limit": self.limit}


def greatest_length(result: Result) -> float | None:
    """Of the flue as it is, lengthened in the heated rooms at the foot of its chimney."""
    stretch = _Stretch(result, None)
    return stretch.whole(stretch.longest(())[0])


def length_table(result: Result) -> list[Length]:
    return [_row(result, name, shaft) for name, shaft in _pairs(result.filled.flue or Flue())]


def as_exhibit(rows: Sequence[Length]) -> TableExhibit:
    def shaft(given: Data) -> Label:
        sides = (given["diameter_mm"],) if "diameter_mm" in given else (given["width_mm"], given["depth_mm"])
        kind = "ventilated" if given["gap"] == "ventilated" else "air"
        size = Message(
            "sizing.lengths." + ("round" if len(sides) == 1 else "sides"), width=sides[0], depth=sides[-1]
        )
        return Message(f"sizing.lengths.{kind}", size=size)

    columns = [Column(Message(f"sizing.lengths.{name}")) for name in ("pipe", "shaft")]
    columns.append(Column(Message("sizing.lengths.greatest"), "m", 1))
    columns += [Column(Message("sizing.lengths.bend", angle=angle), "m", 1) for angle in _ANGLES_DEG]
    columns.append(Column(Message("sizing.lengths.limit")))
    cells: list[list[Label | float | None]] = [
        [
            Message(f"keys.shared.construction.{row.construction}"),
            shaft(row.shaft),
            Message("sizing.lengths.none") if row.greatest_m is None else row.greatest_m,
            *row.bends_m,
            Message(row.limit or "sizing.lengths.search"),
        ]
        for row in rows
    ]
    return TableExhibit(
        Message("sizing.lengths.title"), columns, cells, Message("sizing.lengths.note", bends=BENDS)
    )


def _pairs(flue: Flue) -> Iterator[tuple[str, Shaft]]:
    """Each pipe with the case's own shaft and the usual ones, as far as it goes in."""
    sections = flue.chimney or []
    own = next((section.shaft for section in sections if section.shaft), None) or Shaft()
    built = own if own.layers or own.wall_thickness_mm else generic_constructions()["masonry"]
    wall = {name: value for name, value in built.as_data().items() if name in _WALL_KEYS}
    gap = "air_supply" if any(map(carries_air, sections)) else "ventilated"
    sizes = [{"width_mm": float(side), "depth_mm": float(side)} for side in _USUAL_SHAFTS_MM]
    stated = {name: size for name in SIDES if (size := getattr(own, name))}
    sizes = [stated, *(size for size in sizes if size != stated)] if stated else sizes
    for name in PLASTIC:
        pipe = generic_constructions()[name].model_copy(update={"construction": name})
        for size in sizes if gap == "air_supply" else [_least_square(pipe)]:
            shaft = Shaft.model_validate({**wall, **size, "gap": gap})
            housed = pipe.model_copy(update={"shaft": shaft})
            if (
                (housing := housing_of(housed))
                and (fit := fit_of(housed, housing))
                and fit.holds(fit.socket_mm)
            ):
                yield name, shaft


def _least_square(pipe: Section) -> Data:
    liner = liner_of(pipe)
    assert liner and pipe.diameter_mm
    side = pipe.diameter_mm + liner.socket_mm + 2 * needed_gap_mm("ventilated", Bore.rectangle(1, 1))
    return {"width_mm": side, "depth_mm": side}


def _row(result: Result, name: str, shaft: Shaft) -> Length:
    stretch = _Stretch(result, {"construction": name, "shaft": shaft.as_data()})
    longest, limit = stretch.longest(())
    radius, by_zeta = generic_constructions()[name].diameter_mm, dict[float, int | None]()
    bends: list[float | None] = []
    for angle in _ANGLES_DEG:
        bend = {"kind": "bend", "angle_deg": angle, "radius_mm": radius, "count": BENDS}
        if (zeta := table_b8.bend(angle, 1, far=False)) not in by_zeta:
            by_zeta[zeta] = stretch.longest([bend], longest)[0] if longest else None
        bent = by_zeta[zeta]
        bends.append(ceil((longest - bent) / BENDS) / 10 if longest and bent else None)
    size = shaft.model_dump(include={*SIDES, "gap"}, exclude_none=True)
    return Length(name, size, stretch.whole(longest), bends, limit)


class _Stretch:
    """The case with more or less of its chimney in heated rooms. Those lengths are whole decimetres."""

    def __init__(self, result: Result, build: Data | None) -> None:
        """`build` takes the place of the chimney's bore, wall and shaft."""
        self.search = Search(result)
        case, sections = result.case.as_data(), self.search.flue.chimney or []
        self.data = {name: value for name, value in case.items() if name not in (*UNRELATED, "measured")}
        self.data["site"] = {name: value for name, value in case.get("site", {}).items() if name != "rules"}
        self.flue = {
            name: value for name, value in self.search.flue.as_data().items() if name not in _REPLACED
        }
        self.flue["outlet"] = {n: v for n, v in self.flue.get("outlet", {}).items() if n != "chimney_rise_m"}

        def piece(section: Section, zone: str | None, share: float) -> Data:
            own = {
                name: value
                for name, value in section.as_data().items()
                if name not in (*_OF_THE_WAY, "assumed")
            }
            way = {"length_m": share * (section.length_m or 0), "rise_m": share * (section.rise_m or 0)}
            return {**(build or own), **way, "zone": zone or "outdoor"}

        pieces = [piece(section, *one) for section in sections for one in section.stretches()]
        is_warm = [one["zone"] in ("heated", "plant_room") for one in pieces]
        self.foot = pieces[is_warm.index(True) if any(is_warm) else 0]
        self.upper = [
            one for one, warm in zip(pieces, is_warm, strict=True) if not warm and one is not self.foot
        ]
        self.fittings = [fitting for section in sections for fitting in section.fittings or ()]
        self.zeta = sum(section.zeta or 0 for section in sections)
        self.rest_m = sum(one["length_m"] for one in (*self.flue.get("connector", ()), *self.upper))

    def whole(self, decimetres: int | None) -> float | None:
        return None if decimetres is None else floor(decimetres + 10 * self.rest_m + 1e-6) / 10

    def longest(self, bends: Sequence[Data], most: int | None = None) -> tuple[int | None, str | None]:
        """With the check that bars more. Between a length that passes and one that fails, margins lead."""
        trial = cache(lambda decimetres: self._trial(decimetres, bends))
        low, last = round(10 * _LEAST_WARM_M), most or floor(10 * (LONGEST_M - self.rest_m))
        high = most or min(last, _FIRST_TRY_DM)
        while not trial(high)[0]:
            if high == last:
                return high, None
            low, high = high, min(last, 2 * high)
        if trial(low)[0]:
            return None, trial(low)[0][0]
        slack = 0
        while high - low > 1:
            share = 0.5 if slack > 2 else _crossing(trial(low)[1], trial(high)[1])
            middle, span = min(high - 1, max(low + 1, low + floor(share * (high - low)))), high - low
            low, high = (low, middle) if trial(middle)[0] else (middle, high)
            slack = slack + 1 if 2 * (high - low) > span + 1 else 0
        return low, trial(high)[0][0]

    def _trial(self, decimetres: int, bends: Sequence[Data]) -> tuple[list[str], dict[Any, float]]:
        """The obstacles, and the margin of each check."""
        turns = [fitting.as_data() for fitting in self.fittings if fitting.kind not in OUTLETS]
        caps = [fitting.as_data() for fitting in self.fittings if fitting.kind in OUTLETS]
        metres = {"length_m": decimetres / 10, "rise_m": decimetres / 10}
        foot = (
            self.foot | metres | {"fittings": [*turns, *bends]} | ({"zeta": self.zeta} if self.zeta else {})
        )
        chimney = [foot, *self.upper]
        chimney[-1] = chimney[-1] | {"fittings": [*chimney[-1].get("fittings", ()), *caps]}
        try:
            data = {**self.data, "flue": {**self.flue, "chimney": chimney}}
            result = check(Installation(data, questions=self.search.result.installation.questions))
        except InputError:
            return self.search.obstacles_of(None), {}
        margins = {one.identity: one.margin for one in result.checks if one.margin is not None}
        return self.search.obstacles_of(result), margins


def _crossing(passing: dict[Any, float], failing: dict[Any, float]) -> float:
    """At which share of the way the first margin would reach zero, if all fell in a straight line."""
    falls = (
        (passing[name], margin) for name, margin in failing.items() if margin < 0 <= passing.get(name, -1)
    )
    return min((before / (before - after) for before, after in falls), default=0.5)
