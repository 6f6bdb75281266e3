"""Changes to a flue's shape, as values by path. Advice and sizing both try them."""

from collections.abc import Iterator
from math import ceil
from typing import Any

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Section
from shared_core.physics.ducts.bore import read_bore
from shared_core.physics.ducts.fittings import OUTLETS
from shared_core.physics.flow.wind import CLEAR_OF_RIDGE_M
from shared_core.physics.outlet import above_roof, outlet_now
from shared_core.results.protocol import Change, Ladder
from shared_core.results.result import Check
from shared_core.results.sheet import Sheet
from shared_core.text import Message

TRADE_SIZES_MM = (
    50, 60, 80, 100, 110, 120, 130, 140, 150, 160, 180, 200, 225, 250, 300, 350, 400, 450, 500, 600, 700, 800,
)  # fmt: skip
LEAST_HEIGHT_M = 0.5
_SHORTEST_SECTION_M = 0.01
_STEPS_M = (*(n / 10 for n in range(1, 31)), *(n / 2 for n in range(7, 31)))


def present_diameter_mm(sections: list[Section]) -> float | None:
    """Hydraulic, of the longest section."""
    bore = (
        read_bore(max(sections, key=lambda section: section.length_m or 0), "", Sheet()) if sections else None
    )
    return round(1000 * bore.diameter, 3) if bore else None


def with_diameter(flue: Flue, diameter_mm: float) -> dict[str, Any]:
    return {f"flue.chimney.{n}.diameter_mm": diameter_mm for n in range(len(flue.chimney or ()))}


def with_height(flue: Flue, rise_m: float) -> dict[str, Any] | None:
    """The chimney lengthened or cut at its top; None if that would put the outlet under the roof."""
    sections, outlet = flue.chimney or [], outlet_now(flue)
    change = rise_m - flue.chimney_rise_m
    clear = above_roof(outlet) if outlet else None
    rising = [n for n, section in enumerate(sections) if (section.rise_m or 0) > 0 and section.length_m]
    if not rising or (clear is not None and change < 0 and clear + change < 0):
        return None
    values: dict[str, Any] = {}
    if flue.outlet and flue.outlet.chimney_rise_m is None:
        values["flue.outlet.chimney_rise_m"] = flue.chimney_rise_m
        if flue.outlet.above_ridge_m is not None:
            values["flue.outlet.above_ridge_m"] = flue.outlet.above_ridge_m
    dropped = []
    for position in reversed(rising):
        rise, length = sections[position].rise_m or 0, sections[position].length_m or 0
        if rise + change >= _SHORTEST_SECTION_M:
            longer = change if change > 0 else change * length / rise
            sizes = {"length_m": round(length + longer, 4), "rise_m": round(rise + change, 4)}
            break
        dropped.append(position)
        change += rise
    else:
        return None
    if not dropped:
        return values | {f"flue.chimney.{position}.{name}": size for name, size in sizes.items()}
    kept: list[dict[str, Any]] = [
        s.as_data() | (sizes if n == position else {}) for n, s in enumerate(sections) if n not in dropped
    ]
    if len(sections) - 1 in dropped:
        top = sections[-1]
        caps = [fitting.as_data() for fitting in top.fittings or () if fitting.kind in OUTLETS]
        kept[-1] |= {"fittings": kept[-1].get("fittings", []) + caps} if caps else {}
        kept[-1] |= {"zeta": kept[-1].get("zeta", 0) + top.zeta} if top.zeta else {}
    return values | {"flue.chimney": kept}


def taller(flue: Flue) -> Ladder:
    return _heights(flue, 1, "flue.cure.taller")


def shorter(flue: Flue) -> Ladder:
    return _heights(flue, -1, "flue.cure.shorter")


def above_ridge(flue: Flue) -> Ladder:
    outlet = outlet_now(flue)
    if outlet and outlet.above_ridge_m is not None and outlet.above_ridge_m < CLEAR_OF_RIDGE_M:
        by = ceil(100 * (CLEAR_OF_RIDGE_M - outlet.above_ridge_m) - 1e-7) / 100
        if values := with_height(flue, flue.chimney_rise_m + by):
            yield Change(Message("flue.cure.above_ridge", by=by, clear=CLEAR_OF_RIDGE_M), values)


def wider(flue: Flue) -> Ladder:
    return _diameters(flue, wider=True)


def narrower(flue: Flue) -> Ladder:
    return _diameters(flue, wider=False)


def insulated(flue: Flue, part: str = "chimney") -> Ladder:
    sections: list[Section] = getattr(flue, part) or []
    for tenths in (1, 2, 3, 4, 5, 6, 8, 10, 15) if sections else ():
        values = {
            f"flue.{part}.{n}.extra_insulation_m2k_w": round(
                (section.extra_insulation_m2k_w or 0) + tenths / 10, 4
            )
            for n, section in enumerate(sections)
        }
        yield Change(Message(f"flue.cure.insulate_{part}", resistance=tenths / 10), values)


def buildable_cures(case: Case, failed: Check) -> Iterator[Ladder]:
    if case.flue and failed.id == "flue.through_roof":
        yield taller(case.flue)


def wet_operation(flue: Flue) -> Ladder:
    if flue.operation != "wet":
        yield Change(Message("flue.cure.wet"), {"flue.operation": "wet"})


def larger_air_duct(case: Case) -> Ladder:
    """Of a duct of its own; sections that are wide enough already stay as they are."""
    sections = case.air_supply.sections or [] if case.air_supply else []
    present = [present_diameter_mm([section]) or 0 for section in sections]
    for size in [size for size in TRADE_SIZES_MM if present and size > min(present)][:8]:
        values = {f"air_supply.sections.{n}.diameter_mm": size for n, old in enumerate(present) if old < size}
        yield Change(Message("flue.cure.air_duct", diameter=size), values)


def _heights(flue: Flue, sign: int, key: str) -> Iterator[Change]:
    for step in _STEPS_M:
        rise = flue.chimney_rise_m + sign * step
        values = with_height(flue, rise) if rise >= LEAST_HEIGHT_M else None
        if values is None:
            return
        yield Change(Message(key, by=step, height=round(rise, 2)), values)


def _diameters(flue: Flue, wider: bool) -> Iterator[Change]:
    present = present_diameter_mm(flue.chimney or [])
    if present is None:
        return
    sizes = [size for size in TRADE_SIZES_MM if size != present and (size > present) == wider]
    for size in (sizes if wider else sizes[::-1])[:8]:
        key = "flue.cure.wider" if wider else "flue.cure.narrower"
        yield Change(Message(key, diameter=size), with_diameter(flue, size))
