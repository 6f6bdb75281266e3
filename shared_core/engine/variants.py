"""A job's variants: what each changes in the chimney, and its result."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from shared_core.case.fill import generic_constructions
from shared_core.case.paths import Data, leaves
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import Section
from shared_core.case.tables.variant import VARIANTS, Variant
from shared_core.engine.advice import check_changed
from shared_core.physics import girth, relining, reshape
from shared_core.physics.ducts.liners import LINERS, PLASTIC
from shared_core.physics.ducts.shaft import housing_of
from shared_core.results.result import Result

MOST = 4


class Tried(NamedTuple):
    variant: Variant
    values: Data
    result: Result | None
    """None if it cannot be built."""


def can_vary(result: Result) -> bool:
    flue = result.filled.flue
    return bool(flue and flue.chimney and flue.chimney_rise_m and reshape.present_diameter_mm(flue.chimney))


def try_variants(result: Result) -> list[Tried]:
    return [_tried(result, variant) for variant in result.case.variants or ()]


def suggested(result: Result) -> list[Variant]:
    """The trade's next sizes down and up, and the other insulation. An old chimney gets liners."""
    flue = result.filled.flue
    if not (flue and flue.chimney and can_vary(result)):
        return []
    bore = reshape.present_diameter_mm(flue.chimney) or 0
    if relining.is_old_chimney(flue) and all(one.material != "ceramic" for one in flue.chimney):
        sizes = [size for size in (130, 150, 180) if size < bore - 5][-2:] or [120]
        found = [Variant(construction="steel_liner", diameter_mm=size) for size in sizes]
        found.append(found[-1].model_copy(update={"insulated": True}))
    elif (own := flue.chimney[0].construction) in PLASTIC:
        found = [Variant(construction=name) for name in PLASTIC if name != own]
    else:
        smaller = [size for size in reshape.TRADE_SIZES_MM if size <= bore - 15][-1:]
        larger = [size for size in reshape.TRADE_SIZES_MM if size >= bore + 15][:1]
        found = [Variant(diameter_mm=size) for size in (*smaller, *larger)]
        found.append(Variant(insulated=not _is_insulated(flue)))
    return [variant for variant in found if variant not in (result.case.variants or ())]


def adopted(result: Result, position: int) -> Data | None:
    """The values that make this variant the job. What was there takes its place among the variants."""
    variants = result.case.variants or []
    tried, flue = _tried(result, variants[position]) if position < len(variants) else None, result.filled.flue
    if not (tried and tried.result and flue and flue.chimney):
        return None
    sections = flue.chimney
    makes, is_round = {one.construction for one in sections}, all(one.diameter_mm for one in sections)
    before = {
        "diameter_mm": reshape.present_diameter_mm(sections) if is_round else None,
        "insulated": _is_insulated(flue),
        "construction": makes.pop() if len(makes) == 1 else None,
        "rise_m": round(flue.chimney_rise_m, 3),
    }
    # The others keep what they were compared with.
    own = tried.variant.as_data().keys() - {"name"}
    held = {name: before[name] for name in own if before[name] is not None}
    is_told = len(held) == len(own) and not (relining.is_old_chimney(flue) and "construction" in own)
    listed = [held if n == position else held | one.as_data() for n, one in enumerate(variants)]
    listed = listed if is_told else [one.as_data() for n, one in enumerate(variants) if n != position]
    return {**tried.values, VARIANTS: listed or None}


def _tried(result: Result, variant: Variant) -> Tried:
    """Each change is made to what the one before has left."""
    values: Data = {}
    now: Result | None = result
    for change in (_with_make, _with_bore, _with_height, _with_insulation):
        step = (
            change(now.filled.flue, variant) if now and now.filled.flue and now.filled.flue.chimney else None
        )
        if step is None:
            return Tried(variant, {}, None)
        if step:
            values = _after(values, step)
            now = check_changed(result, values)
    before, after = result.filled.flue, now and now.filled.flue
    if not (before and after):
        return Tried(variant, {}, None)
    growth = girth.growth_mm(before.chimney or (), after.chimney or ())
    if not girth.has_room(before, "chimney", growth):
        return Tried(variant, {}, None)
    # The distances follow from the whole change, and also grow.
    of_steps = girth.nearer(before, "chimney", 1)
    values = {path: value for path, value in values.items() if path not in of_steps}
    values |= girth.nearer(before, "chimney", growth)
    return Tried(variant, values, check_changed(result, values) if of_steps else now)


def _after(values: Data, step: Data) -> Data:
    """A later value may lie within a table that an earlier one gave whole."""
    merged: Data = {}
    for path, value in (*values.items(), *step.items()):
        merged |= (
            dict(leaves(value, path))
            if isinstance(value, dict) and path.endswith(".shaft")
            else {path: value}
        )
    return merged


def _with_make(flue: Flue, variant: Variant) -> Data | None:
    name = variant.construction
    if name is None or all(section.construction == name for section in flue.chimney or ()):
        return {}
    if name in LINERS and (relining.is_old_chimney(flue) or any(s.shaft for s in flue.chimney or ())):
        return relining.lined_with(flue, name, variant.diameter_mm)
    values: Data = {"flue.designation": None} if flue.designation else {}  # It was another product's.
    own = generic_constructions().get(name)
    values |= reshape.with_diameter(flue, own.diameter_mm) if own and own.diameter_mm else {}
    return values | {f"{path}.construction": name for path, _ in _sections(flue)}


def _with_bore(flue: Flue, variant: Variant) -> Data | None:
    size = variant.diameter_mm
    is_there = all(section.diameter_mm == size for section in flue.chimney or ())
    return {} if size is None or is_there else reshape.with_diameter(flue, size)


def _with_height(flue: Flue, variant: Variant) -> Data | None:
    rise = variant.rise_m
    return (
        {}
        if rise is None or abs(rise - flue.chimney_rise_m) < 1e-3
        else reshape.with_height(flue, rise, True)
    )


def _with_insulation(flue: Flue, variant: Variant) -> Data | None:
    """A liner has its gap filled, and any other chimney is wrapped."""
    if variant.insulated in (None, _is_insulated(flue)):
        return {}
    housed = [n for n, section in enumerate(flue.chimney or ()) if housing_of(section)]
    if variant.insulated and housed:
        return relining.with_gap(flue, housed, "insulated")
    if variant.insulated:
        return next((dict(change.values) for change in reshape.insulated(flue)), None)
    values: dict[str, Any] = relining.with_gap(flue, housed, "closed") if housed else {}
    for path, section in (*_sections(flue), ("flue.section_defaults", flue.section_defaults or Section())):
        values |= {f"{path}.lagging": None} if section.lagging else {}
        values |= {f"{path}.shaft.insulation": None} if section.shaft and section.shaft.insulation else {}
    return values


def _is_insulated(flue: Flue) -> bool:
    """Besides what its construction has."""
    return any(one.lagging or (one.shaft and one.shaft.gap == "insulated") for one in flue.chimney or ())


def _sections(flue: Flue) -> Iterator[tuple[str, Section]]:
    return ((f"flue.chimney.{n}", section) for n, section in enumerate(flue.chimney or ()))
