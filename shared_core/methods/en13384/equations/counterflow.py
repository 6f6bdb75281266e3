"""The heat balances of a segment in which gas rises and air falls: EN 13384-1, (67) to (80) and (164).

The gas's balance is (112) with (111), and the air's is (115) with (118); the standard solves the pair as
(76) and (78). Here each is a linear equation in the two temperatures that leave the segment.
"""

from dataclasses import dataclass


@dataclass(slots=True)
class Linear:
    """A temperature as it follows from that of the gas at one place."""

    offset: float
    slope: float

    def at(self, t_gas: float) -> float:
        return self.offset + self.slope * t_gas


@dataclass(slots=True)
class Stream:
    """Gas or air in one segment."""

    capacity: float
    """ṁ·c_p in W/K."""
    conductance: float
    """To the other stream and the room together, in W/K. Over `capacity` it is K of (83) or K_B of (84)."""
    supply: float
    """In W, what its own temperature does not change: the room's term k·U·L·t_u, and q_K of (158)."""
    weight: float
    """The outlet's share in the mean temperature, (79) or (80)."""


@dataclass(slots=True)
class Balance:
    """gas_out · T_o + air_out · T_oB = fixed + gas_in · T_e."""

    gas_out: float
    air_out: float
    fixed: float
    gas_in: float


@dataclass(slots=True)
class Outlets:
    """What leaves a segment, from the gas that enters it."""

    gas: Linear
    """T_o."""
    air: Linear
    """T_oB."""


def outlet_weight(conductance: float, capacity: float) -> float:
    """The outlet's share in a segment's mean temperature: the half of (79), unless that would overshoot.

    >>> outlet_weight(1, 10), outlet_weight(40, 10)
    (0.5, 0.75)
    """
    return 0.5 if conductance <= 2 * capacity else 1 - capacity / conductance


def gas_balance(gas: Stream, air: Stream, between: float, air_in: Linear) -> Balance:
    """ṁ·c_p·(T_e − T_o) = conductance · T_m − between · T_mB − supply.

    `between` is k·U·L of (83). `air_in` is T_eB, from the gas that leaves.
    """
    from_air_in = between * (1 - air.weight)
    return Balance(
        gas_out=gas.capacity + gas.weight * gas.conductance - from_air_in * air_in.slope,
        air_out=-between * air.weight,
        fixed=gas.supply + from_air_in * air_in.offset,
        gas_in=gas.capacity - (1 - gas.weight) * gas.conductance,
    )


def air_balance(gas: Stream, air: Stream, between: float, air_in: Linear) -> Balance:
    """ṁ_B·c_pB·(T_oB − T_eB) = between · T_m − conductance · T_mB + supply."""
    from_air_in = air.capacity - (1 - air.weight) * air.conductance
    return Balance(
        gas_out=-between * gas.weight - from_air_in * air_in.slope,
        air_out=air.capacity + air.weight * air.conductance,
        fixed=air.supply + from_air_in * air_in.offset,
        gas_in=between * (1 - gas.weight),
    )


def outlets(gas: Stream, air: Stream, between: float, air_in: Linear) -> Outlets:
    """Both balances solved by Cramer's rule: (76) and (78), or (67) and (69) in the connector.

    >>> stream = Stream(capacity=10, conductance=10, supply=0, weight=0.5)
    >>> found = outlets(stream, stream, 10, air_in=Linear(0, 0))
    >>> found.gas.at(100), found.air.at(100)
    (50.0, 50.0)
    """
    of_gas, of_air = gas_balance(gas, air, between, air_in), air_balance(gas, air, between, air_in)
    determinant = of_gas.gas_out * of_air.air_out - of_air.gas_out * of_gas.air_out
    return Outlets(
        Linear(
            (of_gas.fixed * of_air.air_out - of_air.fixed * of_gas.air_out) / determinant,
            (of_gas.gas_in * of_air.air_out - of_air.gas_in * of_gas.air_out) / determinant,
        ),
        Linear(
            (of_gas.gas_out * of_air.fixed - of_air.gas_out * of_gas.fixed) / determinant,
            (of_gas.gas_out * of_air.gas_in - of_air.gas_out * of_gas.gas_in) / determinant,
        ),
    )
