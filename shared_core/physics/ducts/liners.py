"""The usual sizes and sockets of the generic liners. Their walls are in `case/constructions.toml`."""

from typing import NamedTuple

from shared_core.case.tables.section import Section
from shared_core.case.tables.table import identifier
from shared_core.physics.ducts.shaft import wall_m

USUAL_SOCKET_MM = 15.0
"""By how much a socket is wider than the bore, if nothing more is known."""
STEEL, FLEXIBLE_STEEL, OVAL_STEEL = "steel_liner", "flexible_steel_liner", "oval_steel_liner"
THICKEST_LINER_M = 0.01
_ROUND_MM = (80, 100, 113, 120, 130, 140, 150, 160, 180, 200, 225, 250, 300)


class Liner(NamedTuple):
    socket_mm: float = USUAL_SOCKET_MM
    """Over the bore. Of a flexible liner, its corrugation."""
    is_flexible: bool = False
    sizes_mm: tuple[tuple[int, int], ...] = ()
    """The two widths of each bore; none where the construction has a size of its own."""


LINERS = {
    STEEL: Liner(sizes_mm=tuple((size, size) for size in _ROUND_MM)),
    FLEXIBLE_STEEL: Liner(10, True, tuple((size, size) for size in _ROUND_MM)),
    OVAL_STEEL: Liner(sizes_mm=((100, 160), (100, 200), (120, 180), (120, 230), (140, 230), (150, 270))),
    "plastic_dn60": Liner(73 - 56),
    "plastic_dn80": Liner(95 - 76),
    "flexible_plastic_dn80": Liner(85 - 75, True),
    "plastic_dn110": Liner(130 - 104),
    "flexible_plastic_dn110": Liner(110 - 100, True),
}
PLASTIC = tuple(name for name in LINERS if "plastic" in name)


def liner_of(section: Section) -> Liner | None:
    """None also for a user's own construction of the same name that is no thin pipe.

    A plastic pipe that is given another bore has the socket of the next size that takes it.
    """
    name = identifier(section.construction or "")
    if name not in LINERS or not 0 < wall_m(section) < THICKEST_LINER_M:
        return None
    if name in PLASTIC:
        alike = [other for other in PLASTIC if LINERS[other].is_flexible == LINERS[name].is_flexible]
        takes = (other for other in alike if int(other.rpartition("dn")[2]) >= (section.diameter_mm or 0))
        name = next(takes, alike[-1])
    return LINERS[name]
