"""The inner or outer outline of a duct."""

from dataclasses import dataclass
from math import hypot, pi, sqrt

from shared_core.case.tables.section import Duct, Section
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
    is_oval: bool = False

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

    @classmethod
    def oval(cls, width: float, depth: float) -> "Bore":
        """Two half circles with straight sides between them.

        >>> round(Bore.oval(0.1, 0.2).diameter, 3)
        0.139
        """
        narrow, straight = min(width, depth), abs(width - depth)
        area, girth = narrow * (pi / 4 * narrow + straight), pi * narrow + 2 * straight
        return cls(width, depth, False, area, girth, 4 * area / girth, is_oval=True)

    @property
    def diameter_by_area(self) -> float:
        """Of the round duct with the same area."""
        return sqrt(4 * self.area / pi)

    def grown(self, thickness: float) -> "Bore":
        """The outside of a wall around this bore."""
        width, depth = self.width + 2 * thickness, self.depth + 2 * thickness
        if self.is_round:
            return Bore.round(width)
        return (Bore.oval if self.is_oval else Bore.rectangle)(width, depth)

    def gap_to(self, around: "Bore") -> float:
        """The narrowest gap when this outline stands in the middle of that one; negative if it is too wide.

        >>> Bore.oval(1, 2).gap_to(Bore.rectangle(3, 1.5)), Bore.rectangle(3, 4).gap_to(Bore.round(6))
        (0.25, 0.5)
        """
        narrow, wide = sorted((self.width, self.depth))
        if around.is_round:
            return (around.width - (wide if self.is_round or self.is_oval else hypot(narrow, wide))) / 2
        least, most = sorted((around.width, around.depth))
        return min(least - narrow, most - wide) / 2


def read_bore(duct: Duct, path: str, sheet: Sheet) -> Bore | None:
    if duct.diameter_mm:
        return Bore.round(duct.diameter_mm / 1000)
    if duct.width_mm and duct.depth_mm:
        shape = Bore.oval if isinstance(duct, Section) and duct.oval else Bore.rectangle
        return shape(duct.width_mm / 1000, duct.depth_mm / 1000)
    name = "depth_mm" if duct.width_mm else "width_mm" if duct.depth_mm else "diameter_mm"
    sheet.missing.append(f"{path}.{name}")
    return None
