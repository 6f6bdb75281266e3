"""The equations of secondary air: EN 13384-1, clause 6 and Table B.7."""

from typing import NamedTuple

from shared_core.physics.equations import table_b8
from shared_core.physics.equations.gas import AIR_CONSTANT, AIR_VAPOUR, Gas, air_heat_capacity, heat_capacity


class Characteristic(NamedTuple):
    """How the pressure across a regulator grows with its flow, (54)."""

    linear: float
    """a₁, in Pa·s/kg."""
    quadratic: float
    """a₂, in Pa·s²/kg²."""


class Mixture(NamedTuple):
    gas: Gas
    t: float


GROUPS = {
    1: Characteristic(400.0, 120_000.0),
    2: Characteristic(200.0, 30_000.0),
    3: Characteristic(140.0, 11_400.0),
    4: Characteristic(97.0, 5000.0),
    5: Characteristic(74.0, 2800.0),
    6: Characteristic(48.0, 1260.0),
}
"""Table B.7."""
LEAST_SETTING_PA = 10.0
"""(56)."""


def mix(gas: Gas, t: float, air_flow: float, t_air: float) -> Mixture:
    """The gas after secondary air has joined it, (47) to (50)."""
    gas_capacity = gas.flow * heat_capacity(gas.fuel, gas.co2, t)
    air_capacity = air_flow * air_heat_capacity(t_air)
    t_mixed = (gas_capacity * t + air_capacity * t_air) / (gas_capacity + air_capacity)  # (48)
    gas_volume, air_volume = gas.flow * gas.constant, air_flow * AIR_CONSTANT  # ṁ·R stands for the volume.
    dry_gas, dry_air = gas_volume * (100 - gas.vapour), air_volume * (100 - AIR_VAPOUR)
    co2 = gas.co2 * dry_gas / (dry_gas + dry_air)  # (49)
    vapour = (gas_volume * gas.vapour + air_volume * AIR_VAPOUR) / (gas_volume + air_volume)  # (50)
    flow = gas.flow + air_flow  # (47)
    return Mixture(Gas(gas.fuel, flow, co2, vapour, (gas_volume + air_volume) / flow), t_mixed)


def regulator_pressure(
    setting: float, regulator: Characteristic, air_flow: float, share: float, dynamic: float
) -> float:
    """P_NL, (54); `share` is the air's in the mixture, `dynamic` its velocity pressure times S_E.

    >>> regulator_pressure(10, GROUPS[2], 0.01, 0.5, 0)
    15.0
    """
    entry = 1 + table_b8.junction_branch(share, 1, 90)
    return setting + regulator.linear * air_flow + regulator.quadratic * air_flow**2 + entry * dynamic


def diverter_pressure(p_w: float, flow: float, air_flow: float) -> float:
    """P_NL, (55).

    >>> diverter_pressure(3, 0.01, 0.01)
    12.0
    """
    return p_w * ((air_flow + flow) / flow) ** 2
