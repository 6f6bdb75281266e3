"""The heat that condensing water vapour gives to the wall: EN 13384-1, clause 8 and Annex E."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_core.base.roots import falling_root
from shared_core.methods.en13384.solving.exchange import Segment
from shared_core.physics.equations.gas import (
    LATENT_HEAT,
    Gas,
    gas_constant,
    gas_constant_at,
    saturation_pressure,
)
from shared_core.physics.equations.heat import wall_temperature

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

    def carried(self, partial: float) -> float:
        """The flow of vapour at this partial pressure: one term of (143) and (159)."""
        gas = self.gas
        dry = gas.flow * gas_constant(gas.fuel, gas.co2, wet=False) / VAPOUR_CONSTANT * (1 - gas.vapour / 100)
        return dry * partial / (self.pressure - partial)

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


def latent_rise(segment: Segment, condensate: float, k: float) -> float:
    """How much this condensate warms the wall, which gives its heat to both sides: (152) to (155)."""
    return condensate * LATENT_HEAT / (segment.surface * segment.alpha_i) * (1 - k / segment.alpha_i)


def end_wall(segment: Segment, t_out: float, condensate: float) -> float:
    """(141) and (152)."""
    k = segment.k
    return wall_temperature(t_out, segment.beyond(segment.air_in), k, segment.alpha_i) + latent_rise(
        segment, condensate, k
    )


def entry_wall(segment: Segment) -> float:
    """(146) and (151)."""
    return wall_temperature(segment.t_in, segment.beyond(segment.air_out), segment.k, segment.alpha_i)


def outlet_weight(conductance: float, capacity: float) -> float:
    """The outlet's share in a segment's mean temperature: a half, unless that would overshoot."""
    return 0.5 if conductance <= 2 * capacity else 1 - capacity / conductance


def condense(segments: Sequence[Segment], vapour: Vapour) -> None:
    """Find each segment's condensate, (159), and the gas flow that is left, (163), with the air as it is."""
    t, flow = segments[0].t_in, segments[0].flow
    level = min(vapour.entry_dew_point, entry_wall(segments[0]))
    part, factor = None, 0.0
    for segment in segments:
        if segment.pipe.in_chimney != part:
            part, factor = segment.pipe.in_chimney, vapour.factor or condensation_factor(t)
        segment.flow = flow
        segment.condensate, t, level = _condense(segment, t, level, factor, vapour)
        flow -= segment.condensate


def _condense(
    segment: Segment, t_in: float, level: float, factor: float, vapour: Vapour
) -> tuple[float, float, float]:
    """`level` is the coldest wall so far: water that has left the gas does not condense twice."""
    capacity, conductance = segment.flow * segment.c_p, segment.gas_air + segment.gas_room
    damped = capacity + outlet_weight(conductance, capacity) * conductance
    t_dry = t_in - conductance * (t_in - segment.beyond(segment.air_m)) / damped
    wall = end_wall(segment, t_dry, 0.0)
    if wall >= level or not factor:
        return 0.0, t_dry, min(wall, level)
    gain = LATENT_HEAT * (1 - segment.k / segment.alpha_i) / damped
    warming = end_wall(segment, t_dry + gain, 1.0) - wall
    held = vapour.saturated(level)
    end = falling_root(
        lambda t: wall + warming * factor * (held - vapour.saturated(t)) - t, wall, level, 1e-7
    )
    condensate = (end - wall) / warming
    return condensate, t_dry + gain * condensate, end


def onset(segments: Sequence[Segment], dew: float) -> float | None:
    """How far from the appliance the wall first falls below the dew point, (140) and (157)."""
    for segment in segments:
        start, end = entry_wall(segment), end_wall(segment, segment.t_out, segment.condensate)
        if min(start, end) < dew:
            return segment.pipe.start + segment.pipe.length * (
                0.0 if start <= dew else (start - dew) / (start - end)
            )
    return None


def mean_gas_constant(segments: Sequence[Segment], vapour: Vapour) -> float:
    """Of the chimney, (E.1)."""
    total = length = condensed = 0.0
    for segment in segments:
        ends = (vapour.content(condensed), vapour.content(condensed + segment.condensate))
        condensed += segment.condensate
        if segment.pipe.in_chimney:
            length += segment.pipe.length
            total += (
                segment.pipe.length
                * sum(gas_constant_at(vapour.gas.fuel, vapour.gas.co2, end) for end in ends)
                / 2
            )
    return total / length
