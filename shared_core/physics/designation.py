"""A chimney's designation by EN 1443, such as `T400 N1 D 3 G50`."""

import re
from dataclasses import dataclass

from shared_core.base.errors import refuse

TEMPERATURES_C = (80, 100, 120, 140, 160, 200, 250, 300, 400, 450, 600)
PRESSURES_PA = {"N": 0.0, "P": 200.0, "M": 1500.0, "H": 5000.0}

_GAP = r"[\s\-–/,]*"
# Metal chimneys (EN 1856) write the corrosion class with a V, and name their liner after it.
_DESIGNATION = re.compile(
    _GAP.join(
        (
            r"T\s*(\d{2,4})",
            r"([NPMH])([12]?)",
            "([DW])",
            r"V?([123]|(?<=V)M)",
            r"(?:L\d{5})?",
            "([GO])",
            r"\(?(\d{1,4})?",
        )
    )
)


@dataclass(frozen=True)
class Designation:
    temperature_c: int
    pressure: str
    tightness: str
    wet: bool
    corrosion: int | None
    """None for Vm, where the maker declares only the material."""
    soot_fire: bool
    distance_mm: int | None

    @property
    def pressure_pa(self) -> float:
        return PRESSURES_PA[self.pressure]

    def __str__(self) -> str:
        distance = "" if self.distance_mm is None else f"{self.distance_mm:02}"
        classes = (f"T{self.temperature_c:03}", self.pressure + self.tightness, "W" if self.wet else "D")
        return f"{' '.join(classes)} {self.corrosion or 'Vm'} {'G' if self.soot_fire else 'O'}{distance}"


def parse(text: str, path: str = "flue.designation") -> Designation:
    """
    >>> print(parse("EN 1856-1 - t400-N1-W-V2-L50050-G50"))
    T400 N1 W 2 G50
    """
    match = _DESIGNATION.search(text.upper())
    if match is None:
        raise refuse("designation.unreadable", path, value=text)
    temperature, pressure, tightness, condensate, corrosion, soot, distance = match.groups()
    grade = None if corrosion == "M" else int(corrosion)
    return Designation(
        int(temperature),
        pressure,
        tightness,
        condensate == "W",
        grade,
        soot == "G",
        int(distance) if distance else None,
    )


def weaker(a: Designation, b: Designation) -> Designation:
    """What a flue made of both can bear.

    >>> print(weaker(parse("T400 N1 W 2 G50"), parse("T600 P1 D 3 G100")))
    T400 N1 D 2 G100
    """
    loose = min(a, b, key=lambda designation: designation.pressure_pa)
    return Designation(
        min(a.temperature_c, b.temperature_c),
        loose.pressure,
        loose.tightness,
        a.wet and b.wet,
        min(a.corrosion or 0, b.corrosion or 0) or None,
        a.soot_fire and b.soot_fire,
        max((d.distance_mm for d in (a, b) if d.distance_mm is not None), default=None),
    )
