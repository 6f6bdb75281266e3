"""The heat that condensing water vapour gives to the wall: EN 13384-1, clause 8 and Annex E."""

from collections.abc import Sequence
from typing import NamedTuple

from shared_core.base.roots import falling_root
from shared_core.methods.en13384.equations.condensation import Vapour, condensation_factor, latent_rise
from shared_core.methods.en13384.equations.counterflow import outlet_weight
from shared_core.methods.en13384.solving.exchange import Segment
from shared_core.physics.equations.gas import (
    LATENT_HEAT,
    gas_constant_at,
)
from shared_core.physics.equations.heat import wall_temperature


class _Leaving(NamedTuple):
    """The end of a segment."""

    condensate: float
    """Δṁ_D of (159)."""
    t_gas: float
    """T_ob of (164)."""
    level: float
    """The coldest wall so far, which gives p_Do of (160): water that has left does not condense twice."""


def wall_gain(segment: Segment, condensate: float, k: float) -> float:
    """How much this condensate warms the segment's wall."""
    return latent_rise(condensate, segment.surface, segment.alpha_i, k)


def end_wall(segment: Segment, t_out: float, condensate: float) -> float:
    """(141) and (152)."""
    k = segment.k
    return wall_temperature(t_out, segment.beyond(segment.air_in), k, segment.alpha_i) + wall_gain(
        segment, condensate, k
    )


def entry_wall(segment: Segment) -> float:
    """(146) and (151)."""
    return wall_temperature(segment.t_in, segment.beyond(segment.air_out), segment.k, segment.alpha_i)


def condense(segments: Sequence[Segment], vapour: Vapour) -> None:
    """Find each segment's condensate, (159), and the gas flow that is left, (163), with the air as it is."""
    t, flow = segments[0].t_in, segments[0].flow
    level = min(vapour.entry_dew_point, entry_wall(segments[0]))
    part, factor = None, 0.0
    for segment in segments:
        if segment.pipe.in_chimney != part:
            part, factor = segment.pipe.in_chimney, vapour.factor or condensation_factor(t)
        segment.flow = flow
        leaving = _condense(segment, t, level, factor, vapour)
        segment.condensate, t, level = leaving.condensate, leaving.t_gas, leaving.level
        flow -= segment.condensate


def _condense(segment: Segment, t_in: float, level: float, factor: float, vapour: Vapour) -> _Leaving:
    """The wall's temperature at which (152) and (159) agree."""
    capacity, conductance = segment.flow * segment.c_p, segment.gas_air + segment.gas_room
    damped = capacity + outlet_weight(conductance, capacity) * conductance
    t_dry = t_in - conductance * (t_in - segment.beyond(segment.air_m)) / damped
    wall = end_wall(segment, t_dry, 0.0)
    if wall >= level or not factor:
        return _Leaving(0.0, t_dry, min(wall, level))
    gain = LATENT_HEAT * (1 - segment.k / segment.alpha_i) / damped
    warming = end_wall(segment, t_dry + gain, 1.0) - wall
    held = vapour.saturated(level)
    end = falling_root(
        lambda t: wall + warming * factor * (held - vapour.saturated(t)) - t, wall, level, 1e-7
    )
    condensate = (end - wall) / warming
    return _Leaving(condensate, t_dry + gain * condensate, end)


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
