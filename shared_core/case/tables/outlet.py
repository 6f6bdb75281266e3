"""The outlet's place, with what stands near it."""

from shared_core.base import limits
from shared_core.case.tables.table import Table, hidden, key, rare


class Neighbour(Table):
    """A building or other obstacle, as seen from the outlet (EN 13384-1, Annex C)."""

    name: str | None = key()
    element: str | None = hidden()
    distance_m: float | None = key(0, 1000)
    above_outlet_m: float | None = key(-1000, 1000)
    width_deg: float | None = key(0, 360)


class Opening(Table):
    """A window, door or air inlet near the outlet."""

    name: str | None = key()
    element: str | None = hidden()
    distance_m: float | None = key(0, 1000)
    below_outlet_m: float | None = key(-1000, 1000)


class Outlet(Table):
    """The outlet's place. It was taken at `chimney_rise_m`, and moves if the chimney's rise differs."""

    ALTERNATIVES = ((("above_ridge_m",), ("chimney_rise_m",)),)

    above_ridge_m: float | None = key(-200, 500)
    ridge_distance_m: float | None = key(0, 500)
    roof_pitch_deg: float | None = key(0, 89)
    eaves_distance_m: float | None = rare(0, 500)
    roof_distance_m: float | None = rare(0, 10_000)
    above_roof_m: float | None = rare(-200, 500)
    air_inlet_across_ridge: bool | None = rare()
    chimney_rise_m: float | None = rare(0, limits.FLUE_LENGTH_M)
    neighbours: list[Neighbour] | None = rare()
    openings: list[Opening] | None = rare()
