"""The inner or outer outline of a duct."""

from dataclasses import dataclass
from math import pi

from shared_core.case.tables.section import Duct
from shared_core.results.sheet import Sheet


@dataclass(slots=True)
class Bore:
    width: float
    depth: float
    is_round: bool
    area: float
    girth: float
    diameter: float
    """Hydraulic."""

    @classmethod
    def round(cls, diameter: float) -> "Bore":
        return cls(diameter, diameter, True, pi / 4 * diameter * diameter, pi * diameter, diameter)

    @classmethod
    def rectangle(cls, width: float, depth: float) -> "Bore":
        """
        >>> Bore.rectangle(1, 3).diameter
        1.5
        """
        area, girth = width * depth, 2 * (width + depth)
        return cls(width, depth, False, area, girth, 4 * area / girth)

    def grown(self, thickness: float) -> "Bore":
        """The outside of a wall around this bore."""
        width, depth = self.width + 2 * thickness, self.depth + 2 * thickness
        return Bore.round(width) if self.is_round else Bore.rectangle(width, depth)


def read_bore(duct: Duct, path: str, sheet: Sheet) -> Bore | None:
    if duct.diameter_mm:
        return Bore.round(duct.diameter_mm / 1000)
    if duct.width_mm and duct.depth_mm:
        return Bore.rectangle(duct.width_mm / 1000, duct.depth_mm / 1000)
    name = "depth_mm" if duct.width_mm else "width_mm" if duct.depth_mm else "diameter_mm"
    sheet.missing.append(f"{path}.{name}")
    return None
