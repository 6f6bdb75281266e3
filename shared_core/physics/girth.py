"""How the distances to what may burn change when a flue gets thicker or thinner around its axis."""

from collections.abc import Sequence
from typing import Any

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.nearby import NearbyPart
from shared_core.case.tables.section import Duct, Section
from shared_core.physics.ducts.shaft import wall_m


def growth_mm(before: Sequence[Section], after: Sequence[Section]) -> float:
    """By how much its outside moves out, where it does so most. A section of unknown size counts as 0."""
    pairs = ((_outside_mm(old), _outside_mm(new)) for old, new in zip(before, after, strict=False))
    return round(max(((new - old) / 2 if old and new else 0 for old, new in pairs), default=0), 3)


def has_room(flue: Flue, part: str, by_mm: float) -> bool:
    distance: float | None = getattr(flue, f"{_prefix(part)}combustible_distance_mm")
    return distance is None or distance >= by_mm


def nearer(flue: Flue, part: str, by_mm: float) -> dict[str, Any]:
    """Every distance of the `chimney` or `connector`, by its path."""

    def moved(parts: Sequence[NearbyPart]) -> list[dict[str, Any]]:
        return [one.as_data() | {"distance_mm": max(0, (one.distance_mm or 0) - by_mm)} for one in parts]

    tables: dict[str, Flue | Section] = {f"flue.{_prefix(part)}": flue}
    tables |= {f"flue.{part}.{n}.": section for n, section in enumerate(getattr(flue, part) or ())}
    values: dict[str, Any] = {}
    for start, table in tables.items() if by_mm else ():
        own = _prefix(part) if table is flue else ""
        if (distance := getattr(table, f"{own}combustible_distance_mm")) is not None:
            values[f"{start}combustible_distance_mm"] = max(0, round(distance - by_mm, 3))
        name = "unknown_parts" if table is flue else "nearby"
        if parts := getattr(table, own + name):
            values[start + name] = moved(parts)
    return values


def _prefix(part: str) -> str:
    return "connector_" if part == "connector" else ""


def _outside_mm(section: Section) -> float | None:
    duct: Duct = section.shaft or section.air_duct or section
    size = duct.diameter_mm or max(duct.width_mm or 0, duct.depth_mm or 0)
    lagging = (duct.lagging.thickness_mm or 0) if duct.lagging else 0
    return size + 2 * (1000 * wall_m(duct) + lagging) if size else None
