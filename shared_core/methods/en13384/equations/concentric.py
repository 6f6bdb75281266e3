"""The heat that crosses the ring between a flue and its air duct: EN 13384-1, 7.8.2.5 and 7.8.3."""

from shared_core.physics.equations.gas import KELVIN

SEPARATE_M2K_W = 0.65
"""Ducts side by side exchange no heat through a partition of more than this, 7.8.1."""
RADIATION_FACTOR = 2.0
"""S_rad of (85) and (98), for a dry wall."""
BLACK_BODY = 5.67e-8


def flue_side_factor(flue: float, ring: float) -> float:
    """The ring's Nusselt number at the flue over that of a pipe, (92) and (105), from D_ha and D_hB.

    >>> flue_side_factor(0.08, 0.08)
    0.86
    """
    factor: float = 0.86 * (ring / flue) ** 0.16
    return factor


def duct_side_factor(flue: float, duct: float) -> float:
    """The ring's Nusselt number at the air duct over that of a pipe, (97) and (110), from D_ha and D_hiB.

    >>> duct_side_factor(0, 0.125)
    1.0
    """
    factor: float = 1 - 0.14 * (flue / duct) ** 0.6
    return factor


def radiation_factor(t_wall: float, t_other_end: float, dew_point: float) -> float:
    """S_rad of (98): 2, but 1 for the share of a segment whose wall is below the dew point.

    >>> radiation_factor(60, 40, 55)
    1.25
    """
    low, high = (t_wall, t_other_end) if t_wall < t_other_end else (t_other_end, t_wall)
    dry = 0.0 if high <= dew_point else 1.0 if low >= dew_point else (high - dew_point) / (high - low)
    return 1 + (RADIATION_FACTOR - 1) * dry


def radiation_share(flue_emissivity: float, duct_emissivity: float, flue: float, duct: float) -> float:
    """The share of black radiation that passes between the two walls: one over the bracket of (117).

    >>> radiation_share(0.5, 1, 0.08, 0.125)
    0.5
    """
    return 1 / (1 / flue_emissivity + flue / duct * (1 / duct_emissivity - 1))


def radiation_coefficient(share: float, t_flue: float, t_duct: float) -> float:
    """The flux of (117) over the walls' difference in temperature, in W/(m²·K).

    >>> round(radiation_coefficient(1, 26.85, 26.85), 2)
    6.12
    """
    flue, duct = t_flue + KELVIN, t_duct + KELVIN
    return BLACK_BODY * share * (flue * flue + duct * duct) * (flue + duct)
