"""The outlet's place against its roof, for the chimney as it now is."""

from math import radians, tan

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import Outlet


def outlet_now(flue: Flue) -> Outlet | None:
    """The outlet's place, moved by as much as the chimney's rise has changed since it was taken."""
    outlet = flue.outlet
    if outlet is None or outlet.chimney_rise_m is None:
        return outlet
    up = flue.chimney_rise_m - outlet.chimney_rise_m
    if abs(up) < 1e-9 or any(section.rise_m is None for section in flue.chimney or ()):
        return outlet

    def moved(value: float | None, by: float) -> float | None:
        return None if value is None else value + by

    slope = tan(radians(outlet.roof_pitch_deg or 0))
    beside = moved(outlet.roof_distance_m, up / slope) if slope else None
    changes = {
        "chimney_rise_m": flue.chimney_rise_m,
        "above_ridge_m": moved(outlet.above_ridge_m, up),
        "above_roof_m": moved(outlet.above_roof_m, up),
        "roof_distance_m": beside and max(0.0, beside),
        "neighbours": outlet.neighbours
        and [
            n.model_copy(update={"above_outlet_m": moved(n.above_outlet_m, -up)}) for n in outlet.neighbours
        ],
        "openings": outlet.openings
        and [n.model_copy(update={"below_outlet_m": moved(n.below_outlet_m, up)}) for n in outlet.openings],
        "structures": outlet.structures
        and [n.model_copy(update={"below_outlet_m": moved(n.below_outlet_m, up)}) for n in outlet.structures],
    }
    return outlet.model_copy(update=changes)


def above_roof(outlet: Outlet) -> float | None:
    """As given, else from the ridge and the pitch."""
    above, beside, pitch = outlet.above_ridge_m, outlet.ridge_distance_m, outlet.roof_pitch_deg
    if outlet.above_roof_m is not None or above is None or pitch is None:
        return outlet.above_roof_m
    return above if not pitch else None if beside is None else above + beside * tan(radians(pitch))
