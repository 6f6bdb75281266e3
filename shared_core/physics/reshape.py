"""Changes to a flue's shape, as values by path. Advice and sizing both try them."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import ceil
from typing import Any

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import keys
from shared_core.physics.buildable import LEAST_SOLID_FUEL_MM, ends_in_a_wall, ends_outdoors, over_the_roof_m
from shared_core.physics.designation import read_label, rewritten
from shared_core.physics.ducts.bore import read_bore
from shared_core.physics.ducts.fittings import OUTLETS
from shared_core.physics.ducts.lining import INSULATION
from shared_core.physics.ducts.shaft import is_ventilated
from shared_core.physics.flow.wind import CLEAR_OF_RIDGE_M
from shared_core.physics.girth import growth_mm, has_room, nearer
from shared_core.physics.outlet import outlet_now
from shared_core.results.protocol import Change, Ladder
from shared_core.results.result import Check
from shared_core.results.sheet import Sheet
from shared_core.text import Message

TRADE_SIZES_MM = (
    50, 60, 80, 100, 110, 120, 130, 140, 150, 160, 180, 200, 225, 250, 300, 350, 400, 450, 500, 600, 700, 800,
)  # fmt: skip
LEAST_HEIGHT_M = 0.5
LEAST_OUTDOORS_M = 0.4
"""No change leaves less of a chimney above its roof. It is the least that the rules of any country ask."""
_LAGGING_MM = (20, 30, 40, 50, 60, 80, 100)
_SHORTEST_SECTION_M = 0.01
_PLACED = {n for n, key in keys(Section).items() if key.traits.scope == "part" or key.traits.role == "note"}
"""The keys of a section that do not hold for one that continues it."""
_STEPS_M = (*(n / 10 for n in range(1, 31)), *(n / 2 for n in range(7, 31)))


def present_diameter_mm(sections: list[Section]) -> float | None:
    """Hydraulic, of the longest section."""
    bore = (
        read_bore(max(sections, key=lambda section: section.length_m or 0), "", Sheet()) if sections else None
    )
    return round(1000 * bore.diameter, 3) if bore else None


def with_diameter(flue: Flue, diameter_mm: float) -> dict[str, Any]:
    return bored(flue, "chimney", range(len(flue.chimney or ())), diameter_mm)


def bored(flue: Flue, part: str, positions: Sequence[int], diameter_mm: float) -> dict[str, Any]:
    """These sections of the connector or chimney at this size. A default that none would take goes along.

    A model's sections keep their axis, and so come nearer to what may burn as they grow.
    """
    sections, name = getattr(flue, part), "section_defaults" if part == "chimney" else "connector_defaults"
    changed = {f"flue.{part}.{n}": sections[n] for n in positions}
    defaults: Section | None = getattr(flue, name)
    if changed and defaults:
        kept = (section for n, section in enumerate(sections) if n not in positions)
        size = present_diameter_mm([defaults])
        if defaults.has_size and not any(present_diameter_mm([section]) == size for section in kept):
            changed[f"flue.{name}"] = defaults
    values = {
        f"{path}.{key}": size
        for path, one in changed.items()
        for key, size in at_bore(one, diameter_mm).items()
    }
    if defaults and defaults.socket_mm and len(positions) == len(sections):
        values[f"flue.{name}.socket_mm"] = values.get(f"flue.{part}.0.socket_mm", defaults.socket_mm)
    before = [sections[n] for n in positions if sections[n].element]
    after = [section.model_copy(update={"diameter_mm": diameter_mm}) for section in before]
    return values | nearer(flue, part, max(0, growth_mm(before, after)))


def at_bore(section: Section, diameter_mm: float) -> dict[str, float]:
    """Its sizes when it is this wide. A stated socket goes along."""
    sizes, before = {"diameter_mm": diameter_mm}, max(section.width_mm or 0, section.depth_mm or 0)
    if section.socket_mm and (before := section.diameter_mm or before):
        sizes["socket_mm"] = diameter_mm + max(0.0, section.socket_mm - before)
    return sizes


def with_height(flue: Flue, rise_m: float, anew: bool = False) -> dict[str, Any] | None:
    """The chimney lengthened or cut at its top; None if it would then not end well clear of its roof.

    Where nothing shows the roof, a chimney that is sized `anew` may have any height; a cure cuts none.
    """
    sections, change = flue.chimney or [], rise_m - flue.chimney_rise_m
    rising = [n for n, section in enumerate(sections) if (section.rise_m or 0) > 0 and section.length_m]
    if not rising:
        return None
    if ends_in_a_wall(flue):
        return _resized(flue, rising, change)
    clear = over_the_roof_m(flue)
    if not ends_outdoors(flue):
        return _led_outdoors(sections, change, max(0.0, -(clear or 0)))
    stretches = [(zone, share * (s.rise_m or 0)) for s in sections for zone, share in s.stretches()]
    stretch = sum(rise for _, rise in takewhile(lambda one: one[0] in (None, "outdoor"), reversed(stretches)))
    outdoors = stretch if clear is None else min(stretch or clear, clear)
    is_sound = (outdoors >= 0 and change >= -1e-9) or (anew and not stretch and clear is None)
    if not (is_sound or outdoors + change >= LEAST_OUTDOORS_M - 1e-9):
        return None
    values, top = _resized(flue, rising, change), f"flue.chimney.{len(sections) - 1}"
    if values and (open_air := sections[-1].outdoor_m) and f"{top}.length_m" in values:
        longer = values[f"{top}.length_m"] - (sections[-1].length_m or 0)
        values[f"{top}.outdoor_m"] = max(0.0, round(open_air + longer, 4))
    return values


def with_foot_raised(flue: Flue, rise_m: float) -> dict[str, Any] | None:
    """The chimney with its tallest section cut, as for an appliance on a higher floor."""
    sections = flue.chimney or []
    position = max(range(len(sections)), key=lambda n: sections[n].rise_m or 0)
    return _resized(flue, [position], rise_m - flue.chimney_rise_m) if sections[position].rise_m else None


def _led_outdoors(sections: list[Section], change: float, under_roof: float) -> dict[str, Any] | None:
    """A chimney that ends indoors goes on to its roof, and from there in a new section."""
    outdoors, top, last = round(change - under_roof, 4), sections[-1], len(sections) - 1
    if outdoors < LEAST_OUTDOORS_M or top.length_m is None or top.rise_m is None:
        return None
    caps = [fitting.as_data() for fitting in top.fittings or () if fitting.kind in OUTLETS]
    added = {name: value for name, value in top.as_data().items() if name not in _PLACED}
    added |= {"length_m": outdoors, "rise_m": outdoors, "zone": "outdoor"} | (
        {"fittings": caps} if caps else {}
    )
    values: dict[str, Any] = {f"flue.chimney.{last + 1}": added}
    if under_roof:
        values[f"flue.chimney.{last}.length_m"] = round(top.length_m + under_roof, 4)
        values[f"flue.chimney.{last}.rise_m"] = round(top.rise_m + under_roof, 4)
    if caps:
        others = [fitting.as_data() for fitting in top.fittings or () if fitting.kind not in OUTLETS]
        values[f"flue.chimney.{last}.fittings"] = others
    return values


def _resized(flue: Flue, rising: list[int], change: float) -> dict[str, Any] | None:
    sections, dropped = flue.chimney or [], []
    for position in reversed(rising):
        rise, length = sections[position].rise_m or 0, sections[position].length_m or 0
        if ends_in_a_wall(flue) and position == len(sections) - 1:
            continue
        if rise + change >= _SHORTEST_SECTION_M:
            longer = change if change > 0 else change * length / rise
            sizes = {"length_m": round(length + longer, 4), "rise_m": round(rise + change, 4)}
            break
        dropped.append(position)
        change += rise
    else:
        return None
    if not dropped:
        return {f"flue.chimney.{position}.{name}": size for name, size in sizes.items()}
    kept: list[dict[str, Any]] = [
        s.as_data() | (sizes if n == position else {}) for n, s in enumerate(sections) if n not in dropped
    ]
    if len(sections) - 1 in dropped:
        top = sections[-1]
        caps = [fitting.as_data() for fitting in top.fittings or () if fitting.kind in OUTLETS]
        kept[-1] |= {"fittings": kept[-1].get("fittings", []) + caps} if caps else {}
        kept[-1] |= {"zeta": kept[-1].get("zeta", 0) + top.zeta} if top.zeta else {}
    values: dict[str, Any] = {"flue.chimney": kept}
    if flue.outlet and flue.outlet.chimney_rise_m is None:
        # A new list may be another chimney, so the outlet is told which one its figures hold for.
        values["flue.outlet.chimney_rise_m"] = flue.chimney_rise_m
        if flue.outlet.above_ridge_m is not None:
            values["flue.outlet.above_ridge_m"] = flue.outlet.above_ridge_m
    return values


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


def insulated(flue: Flue, part: str = "chimney", only_cold: bool = False) -> Ladder:
    """Wrapped in mineral wool; a flue inside its air duct or a closed shaft has that wrapped.

    Combustible parts come nearer by as much, since their distance counts from the outside.
    """
    sections: list[Section] = getattr(flue, part) or []
    chosen = {n: s for n, s in enumerate(sections) if not only_cold or s.zone not in ("heated", "plant_room")}
    if not chosen or (only_cold and len(chosen) == len(sections)):
        return
    is_indoors = any(section.zone != "outdoor" for section in chosen.values())
    for thickness in _LAGGING_MM:
        values: dict[str, Any] = {}
        for position, section in chosen.items():
            is_closed = section.shaft and not is_ventilated(section)
            outer = "shaft" if is_closed else "air_duct" if section.air_duct else None
            present, path = (getattr(section, outer) if outer else section).lagging, f"flue.{part}.{position}"
            if present and present.material != INSULATION:
                return
            total = thickness + ((present.thickness_mm or 0) if present else 0)
            path += f".{outer}.lagging" if outer else ".lagging"
            values |= {f"{path}.material": INSULATION, f"{path}.thickness_mm": total}
        if is_indoors and not has_room(flue, part, thickness):
            return
        values |= nearer(flue, part, thickness) if is_indoors else {}
        name = "cold" if only_cold else part
        yield Change(Message(f"flue.cure.insulate_{name}", thickness=thickness), values)


def buildable_cures(case: Case, failed: Check) -> Iterator[Ladder]:
    """For the checks of `buildable`."""
    if case.flue and failed.id == "flue.through_roof":
        yield taller(case.flue)
    elif case.flue and failed.id == "flue.least_diameter":
        spigot = (case.appliance and case.appliance.outlet_diameter_mm) or 0
        yield nowhere_narrower(case.flue, min(spigot, LEAST_SOLID_FUEL_MM))


def nowhere_narrower(flue: Flue, least_mm: float) -> Ladder:
    """Only the sections that are too narrow."""
    for size in [size for size in TRADE_SIZES_MM if size >= least_mm][:6]:
        values: dict[str, Any] = {}
        for part, sections in (("connector", flue.connector or []), ("chimney", flue.chimney or [])):
            narrow = [n for n, section in enumerate(sections) if (present_diameter_mm([section]) or 0) < size]
            values |= bored(flue, part, narrow, size)
        yield Change(Message("flue.cure.nowhere_narrower", diameter=size), values)


def wet_operation(flue: Flue) -> Ladder:
    if flue.operation != "wet":
        values: dict[str, Any] = {"flue.operation": "wet"}
        if flue.designation and not any(line.wet for line in read_label(flue.designation).lines):
            values["flue.designation"] = rewritten(flue.designation, wet=True)
        yield Change(Message("flue.cure.wet"), values)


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
        if values:
            yield Change(Message(key, by=step, height=round(rise, 2)), values)


def _diameters(flue: Flue, wider: bool) -> Iterator[Change]:
    present = present_diameter_mm(flue.chimney or [])
    if present is None:
        return
    is_mixed = any(present_diameter_mm([section]) != present for section in flue.chimney or ())
    sizes = [size for size in TRADE_SIZES_MM if size != present and (size > present) == wider]
    for size in (sizes if wider else sizes[::-1])[:8]:
        key = "flue.cure.one_bore" if is_mixed else "flue.cure.wider" if wider else "flue.cure.narrower"
        yield Change(Message(key, diameter=size), with_diameter(flue, size))
