"""Properties of flue gas and air: EN 13384-1, 5.7 and Table B.1. Contents are in % by volume."""

from dataclasses import dataclass
from math import exp, log

from shared_core.physics.equations.fuels import Fuel

KELVIN = 273.15
GRAVITY = 9.81
AIR_CONSTANT = 288.0
AIR_VAPOUR = 1.1
LATENT_HEAT = 2.4e6
"""Of water, in J/kg, as clause 8 takes it."""
HIGHEST_C = 400.0
"""Up to here Table B.1 vouches for heat capacity, conductivity and viscosity."""


def air_pressure(altitude_m: float, t: float) -> float:
    """Outdoor air pressure p_L, (12).

    >>> round(air_pressure(1000, 15))
    86185
    """
    return 97_000 * exp(-GRAVITY * altitude_m / (AIR_CONSTANT * (t + KELVIN)))


def density(pressure: float, constant: float, t: float) -> float:
    """(13) and (27).

    >>> round(density(97_000, AIR_CONSTANT, 15), 3)
    1.169
    """
    return pressure / (constant * (t + KELVIN))


def mass_flow(fuel: Fuel, co2: float, output_kw: float, efficiency: float) -> float:
    """Flue gas mass flow in g/s, (B.1) and (B.2)."""
    return (fuel.f_m1 / co2 + fuel.f_m2) * output_kw * 100 / efficiency


def co2_from_o2(fuel: Fuel, o2: float) -> float:
    """CO₂ of the dry gas from its O₂: excess air dilutes the one as it brings in the other."""
    return fuel.co2_max * (1 - o2 / 21)


def gas_constant(fuel: Fuel, co2: float, wet: bool) -> float:
    """(B.3), with the coefficient for dry or for wet operation."""
    return AIR_CONSTANT * (1 + (fuel.f_r_wet if wet else fuel.f_r_dry) * co2)


def gas_constant_at(fuel: Fuel, co2: float, vapour: float) -> float:
    """The gas constant at a known content of water vapour, (B.11)."""
    return AIR_CONSTANT * (0.996 + fuel.f_r1 * vapour + fuel.f_r2 * (1 - vapour / 100) * co2)


def air_heat_capacity(t: float) -> float:
    """(B.4) without CO₂."""
    return 1011 + 0.05 * t + 0.0003 * t * t


def heat_capacity(fuel: Fuel, co2: float, t: float) -> float:
    """c_p in J/(kg·K), (B.4)."""
    fuel_term = fuel.f_c0 + (fuel.f_c1 + fuel.f_c2 * t) * t
    return (air_heat_capacity(t) + fuel_term * co2) / (1 + fuel.f_c3 * co2)


def water_vapour(fuel: Fuel, co2: float) -> float:
    """(B.5)."""
    return 100 / (1 + fuel.f_w / co2) + AIR_VAPOUR


def dew_point(vapour: float, pressure: float) -> float:
    """Water dew point t_p, (B.6) and (B.7).

    >>> round(dew_point(15, 97_000), 1)
    53.4
    """
    return 4077.9 / (23.6448 - log(vapour / 100 * pressure)) - 236.67


def saturation_pressure(t: float) -> float:
    """Of water vapour, (B.13): the inverse of (B.7).

    >>> round(dew_point(100, saturation_pressure(40)), 6)
    40.0
    """
    return exp(23.6448 - 4077.9 / (t + 236.67))


def acid_rise(fuel: Fuel, conversion: float) -> float:
    """How far the acid dew point lies above that of water, (B.8); `conversion` of SO₂ to SO₃ in %."""
    return fuel.f_s1 + fuel.f_s2 * log(conversion)


def conductivity(t: float) -> float:
    """λ_A in W/(m·K), (B.9)."""
    return 0.0223 + 0.000065 * t


def viscosity(t: float) -> float:
    """η_A in N·s/m², (B.10)."""
    return 15e-6 + 47e-9 * t - 20e-12 * t * t


@dataclass(slots=True)
class Gas:
    """A stream of flue gas; `flow` is in kg/s."""

    fuel: Fuel
    flow: float
    co2: float
    vapour: float
    constant: float

    @classmethod
    def of(cls, fuel: Fuel, flow: float, co2: float, wet: bool) -> "Gas":
        return cls(fuel, flow, co2, water_vapour(fuel, co2), gas_constant(fuel, co2, wet))

    def at_flow(self, flow: float) -> "Gas":
        return self if flow == self.flow else Gas(self.fuel, flow, self.co2, self.vapour, self.constant)
