"""The outlet's place, with what stands near it."""

from typing import Literal

from shared_core.base import limits
from shared_core.case.tables.table import Table, hidden, key, rare

RoofForm = Literal["gable", "hipped", "mono_pitch", "flat", "saw_tooth", "mansard", "other"]
StructureKind = Literal[
    "dormer", "combustible", "other", "gutter", "drainpipe", "eaves", "corner", "boundary", "facing_surface",
    "terminal", "facing_terminal",
]  # fmt: skip
HAZARDS = {
    "openings": [{"distance_m": 10, "below_outlet_m": 4}],
    "neighbours": [{"distance_m": 20, "above_outlet_m": 1, "width_deg": 20}],
    "structures": [{"distance_m": 3, "below_outlet_m": 1.5}],
}
"""An example of each list. That there are none is for the user to say."""


class Neighbour(Table):
    """A building or other obstacle as seen from the outlet (EN 13384-1, Annex C), and its own size."""

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    distance_m: float | None = key(0, 1000, unread="list")
    above_outlet_m: float | None = key(-1000, 1000, unread="list")
    as_typed: list[float] | None = hidden(most=4, role="note")
    width_deg: float | None = key(0, 360, unread="list")
    ridge_height_m: float | None = rare(0.5, 1000, unread="list")
    building_length_m: float | None = rare(0.5, 2000, unread="list")
    gable_width_m: float | None = rare(0.5, 2000, unread="list")
    angle_deg: float | None = rare(0, 90, unread="list")
    roof_form: RoofForm | None = rare(unread="list")
    roof_pitch_deg: float | None = rare(0, 89, unread="list")
    roof_height_m: float | None = rare(0, 200, unread="list")


class Opening(Table):
    """A window, door or air inlet near the outlet."""

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    distance_m: float | None = key(0, 1000, unread="list")
    below_outlet_m: float | None = key(-1000, 1000, unread="list")
    as_typed: list[float] | None = hidden(most=4, role="note")
    kind: Literal["window", "door", "air_inlet", "rooflight", "dormer_window"] | None = rare(unread="list")
    up_the_slope: bool | None = rare(unread="list")
    height_m: float | None = rare(0, 100, unread="list")
    faces_outlet: bool | None = rare(unread="list")


class Structure(Table):
    """Something on the outlet's own roof, a combustible part near it, or what is near a wall terminal."""

    name: str | None = key(role="note")
    element: str | None = hidden(role="note")
    distance_m: float | None = key(0, 1000, unread="list")
    below_outlet_m: float | None = key(-1000, 1000, unread="list")
    as_typed: list[float] | None = hidden(most=4, role="note")
    kind: StructureKind | None = key(unread="list")


class Outlet(Table):
    """The outlet's place. It was taken at `chimney_rise_m`, and moves if the chimney's rise differs."""

    ALTERNATIVES = ((("above_ridge_m",), ("chimney_rise_m",)),)

    above_ridge_m: float | None = key(-200, 500, scope="route", unread="list")
    ridge_distance_m: float | None = key(0, 500, scope="route", unread="list")
    roof_pitch_deg: float | None = key(0, 89, unread="list")
    roof_form: RoofForm | None = key(unread="list")
    irregular_roof: bool | None = rare(scope="route", unread="list")
    eaves_distance_m: float | None = rare(0, 500, scope="route", unread="list")
    roof_distance_m: float | None = rare(0, 10_000, scope="route", unread="list")
    above_roof_m: float | None = rare(-200, 500, scope="route", unread="list")
    roof_height_m: float | None = rare(0, 200, unread="list")
    ridge_height_m: float | None = rare(0.5, 1000, unread="list")
    gable_width_m: float | None = rare(0.5, 2000, unread="list")
    building_length_m: float | None = rare(0.5, 2000, unread="list")
    upper_pitch_deg: float | None = rare(0, 89, unread="list")
    lower_pitch_deg: float | None = rare(1, 89, unread="list")
    upper_width_m: float | None = rare(0, 2000, unread="list")
    soft_roof: bool | None = rare(unread="list")
    slab_is_roof: bool | None = rare(unread="list")
    walked_on: bool | None = rare(unread="list")
    parapet_m: float | None = rare(0, 20, unread="list")
    approved_for_zone_2: bool | None = rare(scope="route", unread="list")
    wall_terminal: bool | None = rare(unread="list")
    above_ground_m: float | None = rare(-20, 500, scope="route", unread="list")
    guarded: bool | None = rare(unread="list")
    air_inlet_across_ridge: bool | None = rare(unread="list")
    chimney_rise_m: float | None = rare(
        0, limits.FLUE_LENGTH_M, scope="route", unread="list", stays_folded=True
    )
    neighbours: list[Neighbour] | None = rare(unread="list")
    openings: list[Opening] | None = rare(scope="route", unread="list")
    structures: list[Structure] | None = rare(scope="route", unread="list")
