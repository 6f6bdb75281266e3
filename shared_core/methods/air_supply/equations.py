"""The equations of Merkblatt 5. Its air flow and area are those of the tiled appliance's design."""

import math

R_INSIDE = 0.01
R_OUTSIDE = 0.125
"""The surface resistances of 5.2.2, in m²·K/W."""


def equivalent_diameter(a: float, b: float) -> float:
    """The round duct with the friction of a rectangle a × b at the same flow.

    >>> round(equivalent_diameter(40, 590))
    147
    """
    return 1.265 * math.pow(a**3 * b**3 / (a + b), 0.2)


def circle_area_cm2(diameter_mm: float) -> float:
    """
    >>> round(circle_area_cm2(150))
    177
    """
    return math.pi * diameter_mm**2 / 400


def circle_diameter_mm(area_cm2: float) -> float:
    return math.sqrt(area_cm2 / circle_area_cm2(1))


def surface_temperature(air_c: float, room_c: float, resistance: float) -> float:
    """The outside of a duct whose wall has this resistance, 5.2.2.

    >>> round(surface_temperature(-10, 23, 0.01 / 0.04), 2)
    12.29
    """
    return air_c - (air_c - room_c) * (R_INSIDE + resistance) / (R_INSIDE + R_OUTSIDE + resistance)


def least_resistance(air_c: float, room_c: float, dew_point_c: float) -> float | None:
    """The wall resistance at which the surface just reaches the dew point; None in saturated air.

    >>> round(least_resistance(-10, 23, 12), 3)
    0.24
    """
    if air_c >= dew_point_c:
        return 0.0
    if room_c - dew_point_c < 1e-6:
        return None
    return max(0.0, R_OUTSIDE * (dew_point_c - air_c) / (room_c - dew_point_c) - R_INSIDE)


def room_dew_point(room_c: float, humidity_percent: float) -> float:
    """By the Magnus formula, in place of the sheet's Abbildung 1.

    >>> round(room_dew_point(23, 50), 1)
    12.0
    """
    term = math.log(humidity_percent / 100) + 17.62 * room_c / (243.12 + room_c)
    return 243.12 * term / (17.62 - term)


def thickness_mm(resistance: float, conductivity: float) -> float:
    """The thickness that gives a resistance, as in Table 5.

    >>> thickness_mm(0.02 / 0.04, 0.06)
    30.0
    """
    return 1000 * resistance * conductivity
