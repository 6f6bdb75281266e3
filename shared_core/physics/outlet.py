"""The outlet's place against its roof, for the chimney as it now is."""

from math import radians, tan

from shared_core.case.outlet import as_used
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import Outlet

_LEVEL_SHARE = 0.3
"""A section that rises by less than this share of its length lies on its side."""


def outlet_now(flue: Flue) -> Outlet | None:
    """The outlet's place. A case that was read holds it already; one that was built in code may not."""
    outlet = flue.outlet
    if (
        outlet is None
        or outlet.chimney_rise_m is None
        or abs(flue.chimney_rise_m - outlet.chimney_rise_m) < 1e-6
    ):
        return outlet
    return Outlet.model_validate(as_used({"flue": flue.as_data()})["flue"]["outlet"])


def roof_pitch(outlet: Outlet) -> float | None:
    """In degrees; a flat roof needs none."""
    pitch = outlet.roof_pitch_deg
    return 0.0 if pitch is None and outlet.roof_form == "flat" else pitch


def above_roof(outlet: Outlet) -> float | None:
    """As given, else from the ridge and the pitch."""
    if outlet.above_roof_m is not None:
        return outlet.above_roof_m
    above, fall = outlet.above_ridge_m, _fall(outlet)
    return None if above is None or fall is None else above + fall


def above_ridge(outlet: Outlet) -> float | None:
    """As given, else from the roof and the pitch."""
    if outlet.above_ridge_m is not None:
        return outlet.above_ridge_m
    above, fall = outlet.above_roof_m, _fall(outlet)
    return None if above is None or fall is None else above - fall


def _fall(outlet: Outlet) -> float | None:
    """Of the roof, from the ridge to the place under the outlet."""
    beside, pitch = outlet.ridge_distance_m, roof_pitch(outlet)
    if pitch is None:
        return None
    if beside is None:
        return 0.0 if not pitch or outlet.roof_form == "flat" else None
    if outlet.roof_form == "mansard" and outlet.upper_pitch_deg is not None and outlet.upper_width_m:
        upper = min(beside, outlet.upper_width_m / 2)
        lower_slope = tan(radians(outlet.lower_pitch_deg or pitch))
        return upper * tan(radians(outlet.upper_pitch_deg)) + (beside - upper) * lower_slope
    return beside * tan(radians(pitch))


def ends_in_wall(flue: Flue) -> bool:
    """As stated, else whether a flue under a fan's pressure lies on its side where it ends."""
    if flue.outlet and flue.outlet.wall_terminal is not None:
        return flue.outlet.wall_terminal
    last = next(reversed(flue.chimney or flue.connector or ()), None)
    if flue.pressure != "positive" or last is None or last.rise_m is None or not last.length_m:
        return False
    return last.rise_m < _LEVEL_SHARE * last.length_m
