"""A flue's shape and make in the terms that rules use."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from math import acos, cos, degrees, radians, sqrt
from typing import Literal, NamedTuple

from shared_core import materials
from shared_core.case.fill import MINERALS
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import Section
from shared_core.physics.ducts.fittings import TURNS

PLAY_DEG = 0.6
"""Lengths and rises are typed to the centimetre."""
_SLIGHT_DEG = 5.0
_LEVEL_DEG = 60.0
_ARC_SHARE = 1.2
Make = Literal["masonry", "metal", "plastic"]


class Turn(NamedTuple):
    position: int
    """Of its section."""
    angle_deg: float
    is_tee: bool


def turns_of(sections: Sequence[Section]) -> Iterator[Turn]:
    """One with no angle is a right one, as in the calculation."""
    for position, section in enumerate(sections):
        for fitting in section.fittings or ():
            angle = 90.0 if fitting.angle_deg is None else fitting.angle_deg
            if fitting.kind in TURNS and angle >= _SLIGHT_DEG:
                yield from [Turn(position, angle, fitting.kind == "tee")] * (fitting.count or 1)


def as_laid(flue: Flue) -> Flue:
    """A level passage through the wall is connector, even if it is given as the chimney's foot."""
    sections = flue.chimney or []
    level = len(list(takewhile(lambda section: lean_deg(section) > _LEVEL_DEG, sections)))
    if not 0 < level < len(sections):
        return flue
    parts = {"connector": [*(flue.connector or ()), *sections[:level]], "chimney": sections[level:]}
    return flue.model_copy(update=parts)


def entry_and_offsets(flue: Flue) -> tuple[list[Turn], list[Turn]]:
    """The chimney's turns: where the connector enters it, and those above."""
    turns = list(turns_of(flue.chimney or ()))
    first = [turn for turn in turns if turn.position == 0]
    entry = [turn for turn in first if turn.is_tee][:1]
    last = next(reversed(flue.connector or ()), None)
    if first and not entry and (first[0].angle_deg > 60 or (last and lean_deg(last) > _SLIGHT_DEG)):
        entry = first[:1]
    for turn in entry:
        turns.remove(turn)
    return entry, turns


def lean_deg(section: Section) -> float:
    """From the vertical. A section that is only a bend has no lean of its own.

    One that fits its bend's angle as nearly as its figures are rounded has that angle.
    """
    length, rise = section.length_m, section.rise_m
    arcs = (f.radius_mm / 1000 * radians(f.angle_deg or 90) for f in section.fittings or () if f.radius_mm)
    if not length or rise is None or length <= _ARC_SHARE * sum(arcs):
        return 0.0
    is_rough = all(abs(10 * figure - round(10 * figure)) < 1e-6 for figure in (length, rise))
    for turn in turns_of([section]) if rise < length else ():
        gap = abs(rise - length * cos(radians(turn.angle_deg)))
        if turn.angle_deg <= _LEVEL_DEG and gap <= (0.05 if is_rough else 0.01):
            return turn.angle_deg
    return degrees(acos(max(-1.0, min(1.0, rise / length))))


def plan_m(section: Section) -> float:
    length = section.length_m or 0
    return sqrt(max(length**2 - (length if section.rise_m is None else section.rise_m) ** 2, 0))


def offset_of(flue: Flue) -> tuple[float, int]:
    """The chimney's greatest lean, and the number of its bends."""
    turns, leans = entry_and_offsets(flue)[1], [lean_deg(section) for section in flue.chimney or ()]
    greatest = max((*leans, *(turn.angle_deg for turn in turns)), default=0.0)
    return greatest, len(turns)


def make_of(section: Section) -> Make | None:
    """Of what stands in the building: the shaft or the blocks around a liner, else the pipe."""
    layers = section.layers or ()
    if section.shaft or section.ventilated_shaft or any(map(materials.is_masonry, layers[-1:])):
        return "masonry"
    surface = section.air_duct.material if section.air_duct else section.material
    if section.air_duct and any(map(materials.is_masonry, section.air_duct.layers or ())):
        return "masonry"
    if surface is None:
        return None
    return "masonry" if surface in MINERALS else "plastic" if surface == "plastic" else "metal"
