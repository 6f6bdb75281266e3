"""The equations of the design basis for tiled cookers, by their numbers there. They serve stoves too.

Equations 25 to 31, the cooling of connector and chimney, are those of EN 13384-1 and live with it.
"""

import math

from shared_core.base.interpolate import interpolate
from shared_core.methods.tiled.figures import COOKER, TURN_ZETAS, TURNS_DEG

GRAVITY = 9.81
AIR_DENSITY = 1.293
"""In kg/m³ at 0 °C and sea level (21)."""
CALORIFIC_KWH_KG = 4.16
LEAST_AIR_M3_KG = 4.0
LEAST_GAS_M3_KG = 4.8
"""These three are for wood with 15 % water."""


def output_kw(fuel_kg: float, efficiency: float, period_h: float) -> float:
    """(5), and with the cooker's figures (6).

    >>> round(output_kw(1, 0.8, 20 / 60), 3), round(output_kw(4 / 3, 0.8, 20 / 60), 1)
    (9.984, 13.3)
    """
    return fuel_kg * CALORIFIC_KWH_KG * efficiency / period_h


def firebox_height_cm(surface_cm2: float, base_cm2: float, girth_cm: float) -> float:
    """(9).

    >>> round(firebox_height_cm(6400, 1187, 2 * (27 + 44)), 1)
    28.4
    """
    return (surface_cm2 - 2 * base_cm2) / girth_cm


def run_length_m(factor: float, fuel_kg: float) -> float:
    """(12).

    >>> round(run_length_m(2.17, 4 / 3), 2)
    2.51
    """
    return factor * math.sqrt(fuel_kg)


def air_flow(burn_rate_kg_h: float, air_ratio: float) -> float:
    """Air in m³/s at 0 °C and sea level, (14) and (15); Merkblatt 5, 4.1.

    >>> round(air_flow(4, 3.5), 5)
    0.01556
    """
    return burn_rate_kg_h * LEAST_AIR_M3_KG * air_ratio / 3600


def gas_flow(burn_rate_kg_h: float, air_ratio: float) -> float:
    """Gas in m³/s at 0 °C and sea level, (18) and (19).

    >>> round(gas_flow(4, 3.5), 5)
    0.01644
    """
    return burn_rate_kg_h * (LEAST_GAS_M3_KG + LEAST_AIR_M3_KG * (air_ratio - 1)) / 3600


def temperature_factor(t_c: float) -> float:
    """f_t, (17); Merkblatt 5, 6.2.

    >>> round(temperature_factor(20), 2)
    1.07
    """
    return (273 + t_c) / 273


def altitude_factor(altitude_m: float) -> float:
    """f_s by the formula of Merkblatt 5, 6.1, in place of the cooker's Table 3.

    >>> round(altitude_factor(800), 2)
    1.1
    """
    return math.exp(GRAVITY * altitude_m / 78624)


def expansion(t_c: float, f_s: float) -> float:
    """f_t·f_s, by which flows grow (16, 20) and densities fall (21, 22)."""
    return temperature_factor(t_c) * f_s


def run_temperature(first_c: float, decay: float, length_m: float, reference_m: float) -> float:
    """The gas after `length_m` of runs, (24).

    >>> round(run_temperature(570, 0.75, 2.51, 2.51))
    269
    """
    return first_c * math.exp(-decay * length_m / reference_m)


def buoyancy(rise_m: float, air_density: float, gas_density: float) -> float:
    """p_h in Pa, (32).

    >>> round(buoyancy(2, 1.293, 0.6), 2)
    13.6
    """
    return GRAVITY * rise_m * (air_density - gas_density)


def friction_loss(factor: float, dynamic_pa: float, length_m: float, diameter_m: float) -> float:
    """p_r in Pa, (34).

    >>> friction_loss(0.04, 2, 5, 0.2)
    2.0
    """
    return factor * dynamic_pa * length_m / diameter_m


def dynamic_pressure(density: float, velocity_m_s: float) -> float:
    """p_d in Pa, (35).

    >>> dynamic_pressure(0.5, 4)
    4.0
    """
    return density * velocity_m_s**2 / 2


def friction_factor(diameter_m: float, roughness_m: float) -> float:
    """λ_f, (36).

    >>> round(friction_factor(0.2, 0.002), 4)
    0.0379
    """
    return 1 / (1.14 + 2 * math.log10(diameter_m / roughness_m)) ** 2


def turn_zeta(angle_deg: float) -> float:
    """ζ of a sharp turn, between the rows of Table 5.

    >>> round(turn_zeta(20), 2), round(turn_zeta(135), 2)
    (0.15, 1.8)
    """
    return interpolate(angle_deg, TURNS_DEG, TURN_ZETAS)


def short_run_change(turn_deg: float, other_deg: float, net_deg: float, shortness: float) -> float:
    """What (39) and (40) add to the ζ of a turn at one end of a run whose L/D_h is `shortness`, below 1.

    >>> round(turn_zeta(90) + short_run_change(90, 90, 0, 0.08 / 0.218), 2)
    0.44
    """
    together = turn_zeta(net_deg) - turn_zeta(turn_deg) - turn_zeta(other_deg)
    return turn_deg / (turn_deg + other_deg) * together * (1 - shortness)


def stove_efficiency(t_exit_c: float) -> float:
    """In %, from the gas at the end of the runs.

    >>> round(stove_efficiency(272.6), 1)
    74.9
    """
    return 101.09 - 0.0941 * t_exit_c - 6.275e-6 * t_exit_c**2 - 3.173e-9 * t_exit_c**3


COOKER_EXIT_C = run_temperature(COOKER.first_run_c, COOKER.run_decay, 1, 1)
"""At the least run length, where the efficiency is 70 % (3.7)."""


def cooker_exit_c(efficiency_percent: float) -> float:
    """The temperature at the end of the runs that gives this efficiency; `cooker_efficiency` inverted.

    >>> cooker_exit_c(80)
    200.0
    """
    return COOKER_EXIT_C - (efficiency_percent - 70) * (COOKER_EXIT_C - 200) / 10


def cooker_efficiency(t_exit_c: float) -> float:
    """In %, on the line through the source's two points, and never above the 80 % at 200 °C (2.1.4.6).

    >>> cooker_efficiency(COOKER_EXIT_C), cooker_efficiency(150)
    (70.0, 80.0)
    """
    return min(80.0, 70 + 10 * (COOKER_EXIT_C - t_exit_c) / (COOKER_EXIT_C - 200))
