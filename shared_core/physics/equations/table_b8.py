"""Loss coefficients ζ: EN 13384-1, Table B.8.

`far` says that at least 30 diameters of straight duct follow. Ratios of areas are at most 1.
"""

from math import cos, radians, tan

from shared_core.base.interpolate import interpolate

FAR_DIAMETERS = 30
RADIUS_RATIOS = (0.5, 0.75, 1, 1.5, 2)
CAP_RATIOS = (0.5, 1.0)
FIXED = {
    "wind_cap": 1.6, "terminal_inlet": 3.2, "terminal_outlet": 2.0, "wye": 0.5, "wye_sharp": 2.6,
    "open_end": 1.0,
}  # fmt: skip
"""Nos. 10 to 13, and no. 7 into the open."""

_ELBOW_ANGLES = (0, 10, 30, 45, 60, 90)
_ELBOWS = {True: (0, 0.1, 0.2, 0.3, 0.5, 1.2), False: (0, 0.1, 0.3, 0.4, 0.7, 1.6)}
_BENDS_90 = {True: (1.0, 0.4, 0.25, 0.2, 0.2), False: (1.2, 0.5, 0.3, 0.2, 0.2)}
_BENDS_60 = {True: (0.6, 0.3, 0.2, 0.2, 0.1), False: (1.0, 0.4, 0.3, 0.2, 0.1)}
_SEGMENT_RATIOS = (1, 1.5, 2, 3, 5)
_SEGMENT_BENDS = {
    2: (0.4, 0.3, 0.3, 0.35, 0.4),
    3: (0.25, 0.18, 0.17, 0.19, 0.20),
    4: (0.17, 0.13, 0.12, 0.13, 0.15),
}
_CONE_RATIOS = (0.10, 0.25, 0.45, 1)
_CONES = {30: (0.05, 0.04, 0.05, 0), 60: (0.08, 0.07, 0.07, 0), 90: (0.19, 0.17, 0.14, 0)}


def elbow(angle: float, far: bool) -> float:
    """No. 1; beyond a right angle, as two elbows.

    >>> elbow(45, True), elbow(180, False)
    (0.3, 3.2)
    """
    if angle > 90:
        return elbow(90, far) + elbow(angle - 90, far)
    return interpolate(angle, _ELBOW_ANGLES, _ELBOWS[far])


def bend(angle: float, radius_ratio: float, far: bool) -> float:
    """Nos. 2 and 3. Under 60° it counts as one of 60°, or as a sharp elbow if that is less.

    >>> bend(90, 1, True), bend(10, 0.5, True)
    (0.25, 0.1)
    """
    at_60, at_90 = (interpolate(radius_ratio, RADIUS_RATIOS, row[far]) for row in (_BENDS_60, _BENDS_90))
    zeta = interpolate(angle, (60, 90, 180), (at_60, at_90, 2 * at_90))
    return min(zeta, elbow(angle, far)) if angle < 60 else zeta


def segment_bend(angle: float, segments: int, radius_ratio: float | None) -> float:
    """No. 4, for a right angle or less; without a radius, the row's greatest value."""
    row = _SEGMENT_BENDS[segments]
    if radius_ratio is None:
        return max(row) * max(1, angle / 90)
    spacing = 2 * radius_ratio * tan(radians(45 / segments))
    return interpolate(spacing, _SEGMENT_RATIOS, row) * max(1, angle / 90)


def junction_branch(share: float, area_ratio: float, angle: float) -> float:
    """ζ₂₋₃ of no. 5: `share` of the flow joins from the side, from a duct `area_ratio` times the main one.

    >>> round(junction_branch(0.2, 1, 90), 2)
    -0.38
    """
    slant = cos(radians(angle)) / area_ratio
    bracket = 1.2 * (slant - 1) + 0.8 * (1 - area_ratio**-2) - (1 - area_ratio) * slant
    return -0.92 * (1 - share) ** 2 - share**2 * bracket + (2 - area_ratio) * share * (1 - share)


def junction_through(share: float, area_ratio: float, angle: float) -> float:
    """ζ₁₋₃ of no. 5.

    >>> round(junction_through(0.6, 1, 90), 2)
    0.47
    """
    bracket = 1 + 1.62 * (cos(radians(angle)) / area_ratio - 1) - 0.38 * (1 - area_ratio)
    return 0.03 * (1 - share) ** 2 - share**2 * bracket + (2 - area_ratio) * share * (1 - share)


def narrowing(area_ratio: float) -> float:
    """No. 6, at the velocity after it. Below the table it runs on to the 0.5 of a sharp inlet."""
    return interpolate(area_ratio, (0, 0.4, 0.6, 0.8, 1), (0.5, 0.33, 0.25, 0.15, 0))


def widening(area_ratio: float) -> float:
    """No. 7, at the velocity before it."""
    return interpolate(area_ratio, (0, 0.2, 0.4, 0.6, 0.8, 1), (1, 0.7, 0.4, 0.2, 0.1, 0))


def cone(area_ratio: float, angle: float) -> float:
    """No. 8, at the velocity after it; a cone of 180° is a sudden narrowing."""
    values = [interpolate(area_ratio, _CONE_RATIOS, row) for row in _CONES.values()]
    return interpolate(angle, (*_CONES, 180), (*values, narrowing(area_ratio)))


def rain_cap(gap_ratio: float) -> float:
    """No. 9, by the gap under the cap in diameters."""
    return interpolate(gap_ratio, CAP_RATIOS, (1.5, 1.0))
