"""Efficiency and condensation of gas boilers, after R. Egger, Gas-Wandgeräte im Gebäudebestand, part 2."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_core.base.roots import falling_root
from shared_core.physics.equations.fuels import Fuel
from shared_core.physics.equations.gas import LATENT_HEAT

_VAPOUR_KG_M3 = 0.804
"""Of water vapour as an ideal gas at 0 °C and 101 325 Pa."""


def boiler_efficiency(
    flue_loss: float, radiation_loss: float, gross_over_net: float, condensed: float
) -> float:
    """η_K in % of the net calorific value; `condensed` is the share α of the water that condenses.

    >>> round(boiler_efficiency(2, 0.5, 1.11, 0.5), 1)
    103.0
    """
    return 100 - flue_loss - radiation_loss + 100 * (gross_over_net - 1) * condensed


def latent_heat_kwh(fuel: Fuel) -> float:
    """H_o − H_u, from the water vapour of EN 13384-1, Table B.1."""
    return fuel.vapour_m3 * _VAPOUR_KG_M3 * LATENT_HEAT / 3.6e6


@dataclass(frozen=True)
class HeatingCurve:
    """The article's figure is not at hand, so this is the radiator's law at a constant flow of water."""

    flow_c: float
    return_c: float
    design_outdoor_c: float
    indoor_c: float
    exponent: float
    gas_excess_k: float
    """Of the flue gas over the return at full load; it shrinks with the load."""

    def temperatures(self, outdoor_c: float) -> tuple[float, float, float]:
        """Flow, return and flue gas.

        >>> HeatingCurve(75, 60, -14, 20, 1.3, 10).temperatures(-14)
        (75.0, 60.0, 70.0)
        """
        load = max(0.0, (self.indoor_c - outdoor_c) / (self.indoor_c - self.design_outdoor_c))
        mean: float = self.indoor_c + ((self.flow_c + self.return_c) / 2 - self.indoor_c) * load ** (
            1 / self.exponent
        )
        half_spread = (self.flow_c - self.return_c) / 2 * load
        return mean + half_spread, mean - half_spread, mean - half_spread + self.gas_excess_k * load

    def condenses_down_to(self, dew_point_c: float, in_gas: bool) -> float | None:
        """The outdoor temperature at which the return, or the flue gas, reaches the dew point.

        None if it is still below it at the design outdoor temperature.
        """

        def excess(outdoor_c: float) -> float:
            return self.temperatures(outdoor_c)[2 if in_gas else 1] - dew_point_c

        if excess(self.design_outdoor_c) <= 0:
            return None
        return falling_root(excess, self.design_outdoor_c, self.indoor_c, 1e-4)


def heat_share(season: Iterable[tuple[float, float]], indoor_c: float, limit_c: float | None) -> float | None:
    """The % of the season's heat that is needed at or above this outdoor temperature.

    >>> heat_share([(-10, 100), (10, 900)], 20, -4)
    75.0
    """
    heats = [(t, hours * max(0.0, indoor_c - t)) for t, hours in season]
    total = sum(heat for _, heat in heats)
    return 100 * sum(heat for t, heat in heats if limit_c is None or t >= limit_c) / total if total else None
