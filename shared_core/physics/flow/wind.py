"""Wind pressure from the outlet's place: EN 13384-1, 5.10.4 and Annex C."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import atan2, degrees, radians, tan

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import Neighbour, Outlet
from shared_core.case.tables.site import Site
from shared_core.physics.outlet import above_ridge, outlet_now, roof_pitch
from shared_core.results.sheet import Sheet

INLAND_PA = 25.0
COASTAL_PA = 40.0
CLEAR_OF_RIDGE_M = 0.4
_CLEAR_OF_ROOF_M = 2.3
_STEEP_DEG = 40.0
_PITCHED_DEG = 25.0
_NEAR_RIDGE_M = 1.0
_NEIGHBOUR_M = 15.0
_NEIGHBOUR_WIDTH_DEG = 30.0
_NEIGHBOUR_HEIGHT_DEG = 10.0
_PLACE = ("above_ridge_m", "ridge_distance_m", "roof_pitch_deg")
_CLAUSE = "EN 13384-1, 5.10.4"


@dataclass(slots=True)
class Wind:
    """P_L lies between `low` and `high`; they differ while the `unknown` keys are not given."""

    low: float
    high: float
    unknown: Sequence[str] = ()
    is_understated: bool = False
    """`low` is stated, but the outlet's place calls for `high`."""


@dataclass(slots=True)
class Finding:
    """Yes, no, or None as long as the `unknown` keys are not given."""

    holds: bool | None
    unknown: Sequence[str] = ()


def read_wind(
    site: Site | None, flue: Flue, sheet: Sheet, balanced: bool = False, sealed: bool = False
) -> Wind:
    """`balanced`: the air enters beside the outlet. `sealed`: the appliance is room-sealed or has a fan."""
    if site and (stated := site.wind_pressure_pa) is not None:
        if not balanced and stated < COASTAL_PA and in_adverse_zone(flue, Sheet(), sealed).holds:
            due = COASTAL_PA if site.coastal else INLAND_PA
            return Wind(stated, max(stated, due), is_understated=stated < due)
        return Wind(stated, stated)
    if balanced:
        sheet.standard("site.wind_pressure_pa", None, 0.0, "EN 13384-1, 7.10.4")
        return Wind(0.0, 0.0)
    adverse = in_adverse_zone(flue, sheet, sealed)
    coastal = site.coastal if site else None
    low = 0.0 if not adverse.holds else COASTAL_PA if coastal else INLAND_PA
    high = 0.0 if adverse.holds is False else INLAND_PA if coastal is False else COASTAL_PA
    if low == high:
        sheet.standard("site.wind_pressure_pa", None, low, _CLAUSE)
        return Wind(low, high)
    return Wind(low, high, adverse.unknown or ["site.coastal"])


def in_adverse_zone(flue: Flue, sheet: Sheet, sealed: bool = False) -> Finding:
    """Whether wind can press on the outlet: a roof or building is near, and no terminal wards it off.

    The terminal of Table B.8 no. 11 does that only on a `sealed` appliance.
    """
    kinds = [fitting.kind for fitting in flue.chimney[-1].fittings or ()] if flue.chimney else []
    if "wind_cap" in kinds or (sealed and "terminal_outlet" in kinds):
        return Finding(False)
    if "terminal_outlet" in kinds:
        sheet.warn("flue.terminal_not_wind_proof")
    outlet = outlet_now(flue)
    if outlet is None:
        return Finding(None, [f"flue.outlet.{key}" for key in _PLACE])
    if outlet.neighbours is None:
        sheet.assume("flue.outlet.neighbours", [], "flue.assumed.no_neighbours")
    sheet.depart("flue.departure.wind_zone")
    neighbours = (_overshadows(entry, n) for n, entry in enumerate(outlet.neighbours or ()))
    return _any(_near_roof(outlet), *neighbours)


def _near_roof(outlet: Outlet) -> Finding:
    above, beside, pitch = above_ridge(outlet), outlet.ridge_distance_m, roof_pitch(outlet)
    distances = [value for value in (outlet.roof_distance_m, beside) if value is not None]
    if beside is not None and outlet.roof_distance_m is None:
        # Below the ridge the roof's slope is nearer than the ridge.
        if above is None or (above < 0 and not pitch):
            distances = [beside] if beside < _CLEAR_OF_ROOF_M else []
        elif above < 0 and pitch:
            distances = [beside + above / tan(radians(pitch))]
    inlet = outlet.air_inlet_across_ridge
    across = _all(
        _known("roof_pitch_deg", None if pitch is None else pitch > _PITCHED_DEG),
        # Few outlets turn on this, so it is asked only once it does.
        Finding(None)
        if inlet is None and None in (above, pitch)
        else _known("air_inlet_across_ridge", inlet),
        _known("ridge_distance_m", None if beside is None else beside > _NEAR_RIDGE_M),
    )
    near = min(distances) < _CLEAR_OF_ROOF_M if distances else None
    return _all(
        _known("above_ridge_m", None if above is None else above < CLEAR_OF_RIDGE_M - 1e-9),
        Finding(near, ["flue.outlet.ridge_distance_m"] if near is None and beside is None else ()),
        _any(_known("roof_pitch_deg", None if pitch is None else pitch > _STEEP_DEG), across),
    )


def _overshadows(neighbour: Neighbour, position: int) -> Finding:
    distance, above, width = neighbour.distance_m, neighbour.above_outlet_m, neighbour.width_deg
    high = None if above is None else degrees(atan2(above, distance or 0)) > _NEIGHBOUR_HEIGHT_DEG
    place = f"neighbours.{position}"
    return _all(
        _known(f"{place}.distance_m", None if distance is None else distance < _NEIGHBOUR_M),
        _known(f"{place}.above_outlet_m", high),
        _known(f"{place}.width_deg", None if width is None else width > _NEIGHBOUR_WIDTH_DEG),
    )


def _known(key: str, holds: bool | None) -> Finding:
    return Finding(holds, [f"flue.outlet.{key}"] if holds is None else ())


def _all(*findings: Finding) -> Finding:
    return _combined(findings, decisive=False)


def _any(*findings: Finding) -> Finding:
    return _combined(findings, decisive=True)


def _combined(findings: Sequence[Finding], decisive: bool) -> Finding:
    if any(finding.holds is decisive for finding in findings):
        return Finding(decisive)
    if all(finding.holds is not None for finding in findings):
        return Finding(not decisive)
    return Finding(None, list(dict.fromkeys(key for finding in findings for key in finding.unknown)))
