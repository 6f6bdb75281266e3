"""Walls behind or beside the appliance, and their protection."""

from shared_core.case.section import Layer
from shared_core.case.table import Table, hidden, key, rare


class Insulation(Table):
    conductivity_coefficients: list[float] | None = key(most=4)
    thickness_mm: float | None = key(0, 3000)


class Wall(Table):
    """A wall; its layers begin on the appliance's side."""

    ALTERNATIVES = ((("thermal_resistance_m2k_w",), ("layers",), ("catalogue",)),)

    name: str | None = key()
    element: str | None = hidden()
    distance_mm: float | None = key(0, 100_000)
    thermal_resistance_m2k_w: float | None = key(0, 50)
    layers: list[Layer] | None = key()
    catalogue: str | None = key()
    external: bool | None = key()
    surface_resistance_m2k_w: float | None = rare(0.01, 1)
    hot_face_coefficients: list[float] | None = key(most=4)
    insulation: Insulation | None = key()
    lining: Layer | None = rare()
