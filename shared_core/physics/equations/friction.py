"""The equations of pressure: EN 13384-1, 5.10."""

from functools import lru_cache
from math import log, log10

from shared_core.physics.equations.gas import GRAVITY

LEAST_REYNOLDS = 2300.0
_SLOPE = 2 / log(10)


def buoyancy(rise: float, outdoor_density: float, density: float) -> float:
    """P_H, (31), (39), (131) and (132).

    >>> round(buoyancy(10, 1.2, 0.7), 2)
    49.05
    """
    return rise * GRAVITY * (outdoor_density - density)


def reynolds_number(velocity: float, diameter: float, density: float, viscosity: float) -> float:
    """(26), but no less than the 2300 of 5.8.3.2 and 5.10.3.3."""
    reynolds = velocity * diameter * density / viscosity
    return reynolds if reynolds > LEAST_REYNOLDS else LEAST_REYNOLDS


def friction_factor(reynolds: float, relative_roughness: float) -> float:
    """ψ by Colebrook's equation (35). Two Newton steps leave an error below 1e-6.

    >>> round(friction_factor(100_000, 0.001), 4)
    0.0222
    """
    a, b = 2.51 / reynolds, relative_roughness / 3.71
    x = -2.0 * log10(6.0 * a + b)  # Python is quicker where both operands are floats.
    y = a * x + b
    x -= (x + 2.0 * log10(y)) / (1.0 + _SLOPE * a / y)
    y = a * x + b
    x -= (x + 2.0 * log10(y)) / (1.0 + _SLOPE * a / y)
    return 1.0 / (x * x)


def friction_ratio(reynolds: float, relative_roughness: float) -> float:
    """ψ over ψ_smooth, for (24).

    >>> friction_ratio(10_000, 0), round(friction_ratio(100_000, 0.001), 2)
    (1.0, 1.23)
    """
    if reynolds == LEAST_REYNOLDS:
        return _ratio_at_floor(relative_roughness)
    return friction_factor(reynolds, relative_roughness) / friction_factor(reynolds, 0)


@lru_cache(maxsize=64)
def _ratio_at_floor(relative_roughness: float) -> float:
    """Most flues are at the floor at part load, and most rings of air at every load."""
    return friction_factor(LEAST_REYNOLDS, relative_roughness) / friction_factor(LEAST_REYNOLDS, 0)


def velocity_pressure(flow: float, area: float, density: float) -> float:
    """ρ/2 · w², with w by (28)."""
    return flow * flow / (2 * density * area * area)


def flow_resistance(psi: float, length: float, diameter: float, zeta: float, dynamic: float) -> float:
    """P_E of (33), from the velocity pressure."""
    return (psi * length / diameter + zeta) * dynamic


def resistance_with_safety(p_e: float, p_g: float, safety: float) -> float:
    """P_R, (32): pressure regained by slowing down gets no safety factor.

    >>> resistance_with_safety(2, -1, 1.5), resistance_with_safety(2, 1, 1.5)
    (2.0, 4.5)
    """
    return safety * p_e + (safety * p_g if p_g > 0 else p_g)
