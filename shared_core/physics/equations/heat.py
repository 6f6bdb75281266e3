"""The equations of heat transfer: EN 13384-1, 5.8 and 5.12."""

from math import exp, expm1

from shared_core.physics.equations.friction import friction_ratio, reynolds_number
from shared_core.physics.equations.gas import conductivity, viscosity

INDOOR_COEFFICIENT = 8.0
OUTDOOR_COEFFICIENT = 23.0
LEAST_VELOCITY = 0.5
GREATEST_FRICTION_RATIO = 3.0
"""The range of (24): rough against smooth friction."""


def nusselt_number(roughening: float, reynolds: float, prandtl: float, slenderness: float) -> float:
    """(24), (87), (93), (100) and (106); `roughening` is ψ/ψ_smooth, `slenderness` D_h over L_tot.

    >>> round(nusselt_number(1, 10_000, 1, 0), 1)
    31.8
    """
    smooth: float = 0.0214 * (reynolds**0.8 - 100) * prandtl**0.4
    entry: float = 1 + slenderness**0.67
    rough: float = roughening**0.67
    return rough * smooth * entry


def inner_coefficient(
    velocity: float, density: float, c_p: float, t: float, diameter: float, roughness: float, length: float
) -> float:
    """α_i in W/(m²·K), (23) to (26); `length` is that of the whole connector or the whole chimney."""
    eta, lam = viscosity(t), conductivity(t)
    reynolds = reynolds_number(
        velocity if velocity > LEAST_VELOCITY else LEAST_VELOCITY, diameter, density, eta
    )
    ratio = friction_ratio(reynolds, roughness / diameter)
    return lam * nusselt_number(ratio, reynolds, eta * c_p / lam, diameter / length) / diameter


def outer_resistance(
    resistance: float, inner_diameter: float, outer_diameter: float, alpha_a: float
) -> float:
    """Wall and outer surface, for each m² of the inner one: the bracket of (22)."""
    return resistance + inner_diameter / (outer_diameter * alpha_a)


def transmittance(alpha_i: float, outer: float, s_h: float = 1.0) -> float:
    """k in W/(m²·K), (21) and (22).

    >>> transmittance(10, 0.8, 0.5)
    2.0
    """
    return 1 / (1 / alpha_i + s_h * outer)


def cooling_number(girth: float, k: float, length: float, capacity_flow: float) -> float:
    """K, (20); `capacity_flow` is ṁ·c_p in W/K.

    >>> round(cooling_number(0.5, 2, 4, 8), 3)
    0.5
    """
    return girth * k * length / capacity_flow


def mean_temperature(t_in: float, t_u: float, cooling: float) -> float:
    """(16) and (18).

    >>> round(mean_temperature(100, 0, 1), 1)
    63.2
    """
    return t_u - (t_in - t_u) * expm1(-cooling) / cooling


def end_temperature(t_in: float, t_u: float, cooling: float) -> float:
    """(17) and (19).

    >>> round(end_temperature(100, 0, 1), 1)
    36.8
    """
    return t_u + (t_in - t_u) * exp(-cooling)


def wall_temperature(t: float, t_u: float, k: float, alpha_i: float) -> float:
    """Of the inner wall, (44), (46), (139) and (141).

    >>> wall_temperature(100, 0, 2, 8)
    75.0
    """
    return t - k / alpha_i * (t - t_u)
