"""The flue loss of oil and gas appliances in % of the fuel's heat, from readings in the flue gas."""

from shared_core.physics.equations.fuels import FUELS

FLUE_LOSS = {
    "heating_oil_el": (0.68, 0.007),
    "natural_gas_h": (0.66, 0.009),
    "natural_gas_l": (0.66, 0.009),
    "lpg": (0.63, 0.008),
}
"""A and B of 1. BImSchV, Anlage 2."""
_NATURAL_GAS_A1 = 0.37


def co2_constant(fuel: str) -> float:
    """A₁: as Egger gives it for natural gas, else converted from A."""
    return (
        _NATURAL_GAS_A1 if fuel.startswith("natural_gas") else FLUE_LOSS[fuel][0] * FUELS[fuel].co2_max / 21
    )


def flue_loss_by_co2(fuel: str, t_gas: float, t_air: float, co2: float) -> float:
    """Egger's form.

    >>> round(flue_loss_by_co2("natural_gas_l", 160, 20, 10.5), 1)
    6.2
    """
    return (t_gas - t_air) * (co2_constant(fuel) / co2 + FLUE_LOSS[fuel][1])


def flue_loss_by_o2(fuel: str, t_gas: float, t_air: float, o2: float) -> float:
    """1. BImSchV, Anlage 2.

    >>> round(flue_loss_by_o2("heating_oil_el", 120, 20, 4), 2)
    4.7
    """
    a, b = FLUE_LOSS[fuel]
    return (t_gas - t_air) * (a / (21 - o2) + b)
