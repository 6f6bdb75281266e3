"""The outlet's place, with what stands near it."""

from typing import Literal

from shared_core.base import limits
from shared_core.case.tables.table import Table, hidden, key, rare

RoofForm = Literal["gable", "hipped", "mono_pitch", "flat", "saw_tooth", "mansard"]


class Neighbour(Table):
    """A building or other obstacle as seen from the outlet (EN 13384-1, Annex C), and its own size."""

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    distance_m: float | None = key(0, 1000)
    above_outlet_m: float | None = key(-1000, 1000)
    width_deg: float | None = key(0, 360)
    ridge_height_m: float | None = rare(0.5, 1000)
    building_length_m: float | None = rare(0.5, 2000)
    gable_width_m: float | None = rare(0.5, 2000)
    angle_deg: float | None = rare(0, 90)
    roof_form: RoofForm | None = rare()
    roof_pitch_deg: float | None = rare(0, 89)
    roof_height_m: float | None = rare(0, 200)


class Opening(Table):
    """A window, door or air inlet near the outlet."""

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    distance_m: float | None = key(0, 1000)
    below_outlet_m: float | None = key(-1000, 1000)
    kind: Literal["window", "door", "air_inlet", "rooflight", "dormer_window"] | None = rare()
    up_the_slope: bool | None = rare()


class Structure(Table):
    """Something that stands on the outlet's own roof, or a combustible part near the outlet."""

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    distance_m: float | None = key(0, 1000)
    below_outlet_m: float | None = key(-1000, 1000)
    kind: Literal["dormer", "combustible", "other"] | None = key()


class Outlet(Table):
    """The outlet's place. It was taken at `chimney_rise_m`, and moves if the chimney's rise differs."""

    ALTERNATIVES = ((("above_ridge_m",), ("chimney_rise_m",)),)

    above_ridge_m: float | None = key(-200, 500, scope="route")
    ridge_distance_m: float | None = key(0, 500, scope="route")
    roof_pitch_deg: float | None = key(0, 89)
    roof_form: RoofForm | None = key()
    eaves_distance_m: float | None = rare(0, 500, scope="route")
    roof_distance_m: float | None = rare(0, 10_000, scope="route")
    above_roof_m: float | None = rare(-200, 500, scope="route")
    roof_height_m: float | None = rare(0, 200)
    ridge_height_m: float | None = rare(0.5, 1000)
    gable_width_m: float | None = rare(0.5, 2000)
    building_length_m: float | None = rare(0.5, 2000)
    upper_pitch_deg: float | None = rare(0, 89)
    lower_pitch_deg: float | None = rare(1, 89)
    upper_width_m: float | None = rare(0, 2000)
    soft_roof: bool | None = rare()
    walked_on: bool | None = rare()
    wall_terminal: bool | None = rare()
    air_inlet_across_ridge: bool | None = rare()
    chimney_rise_m: float | None = rare(0, limits.FLUE_LENGTH_M, scope="route")
    neighbours: list[Neighbour] | None = rare()
    openings: list[Opening] | None = rare(scope="route")
    structures: list[Structure] | None = rare(scope="route")
