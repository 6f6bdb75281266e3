"""The equations of condensing water vapour: EN 13384-1, clause 8."""

from dataclasses import dataclass, field

from shared_core.physics.equations.gas import LATENT_HEAT, Gas, gas_constant, saturation_pressure

VAPOUR_CONSTANT = 496.0
HOTTEST_C = 80.0
"""The end of the range of (161) and (162)."""


def condensation_factor(t: float) -> float:
    """f_K as a fraction, (161) and (162). Nothing is credited beyond their range.

    >>> round(condensation_factor(60), 4), condensation_factor(30), condensation_factor(81)
    (0.2458, 0.5, 0.0)
    """
    if t > HOTTEST_C:
        return 0.0
    return 0.5 if t < 40 else (132.7 - 2.6 * t + 0.0133 * t * t) / 100


@dataclass(slots=True)
class Vapour:
    """The water in a stream of gas."""

    gas: Gas
    """As it is before any condensation, even in the appliance."""
    pressure: float
    entry_dew_point: float
    factor: float | None = None
    """Replaces f_K, as in Annex E."""
    _dry: float = field(init=False)
    """The factor before the bracket of (159)."""

    def __post_init__(self) -> None:
        gas = self.gas
        constant = gas_constant(gas.fuel, gas.co2, wet=False)
        self._dry = gas.flow * constant / VAPOUR_CONSTANT * (1 - gas.vapour / 100)

    def carried(self, partial: float) -> float:
        """The flow of vapour at this partial pressure: one term of (143) and (159)."""
        return self._dry * partial / (self.pressure - partial)

    def saturated(self, t: float) -> float:
        return self.carried(saturation_pressure(t))

    @property
    def lost_in_appliance(self) -> float:
        """(143)."""
        return self.carried(self.gas.vapour / 100 * self.pressure) - self.saturated(self.entry_dew_point)

    def content(self, condensed: float) -> float:
        """The vapour in % that is left when this flow has condensed in the flue, (147)."""
        left = max(self.saturated(self.entry_dew_point) - condensed, 1e-12)
        return 100 * left / (left + self.carried(self.pressure / 2))


def latent_rise(condensate: float, surface: float, alpha_i: float, k: float) -> float:
    """How much condensate on this surface warms a wall that gives its heat to both sides, (152) to (155).

    >>> round(latent_rise(1e-5, 1, 12, 6), 6)
    1.0
    """
    return condensate * LATENT_HEAT / (surface * alpha_i) * (1 - k / alpha_i)
