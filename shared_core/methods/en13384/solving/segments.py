"""The temperatures of gas and combustion air, segment by segment: EN 13384-1, 7.8 and 8.3.

The standard guesses the air's temperature at the appliance and shoots, which fails on long flues. Here the
same heat balances are solved directly, and only the coefficients are iterated.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from shared_core.methods.en13384.equations.condensation import Vapour
from shared_core.methods.en13384.equations.counterflow import Linear, Stream, outlet_weight, outlets
from shared_core.methods.en13384.reading.annulus import AirDuct
from shared_core.methods.en13384.solving.condensation import condense, end_wall
from shared_core.methods.en13384.solving.exchange import Segment, connect
from shared_core.physics.ducts.pipes import Pipe
from shared_core.physics.equations.friction import buoyancy, resistance_with_safety, velocity_pressure
from shared_core.physics.equations.gas import AIR_CONSTANT, LATENT_HEAT, Gas, density, dew_point
from shared_core.physics.equations.heat import cooling_number
from shared_core.physics.flow.march import Passage, film
from shared_core.physics.flow.weather import Weather
from shared_core.results.sheet import NoConvergence

_TOLERANCE_K = 0.01
_ROUNDS = 400
_SETTLING_ROUNDS = 8
"""After these, S_rad is held: a wall just at the dew point could else switch back and forth for ever."""


@dataclass(slots=True)
class AirPassage:
    """The combustion air in one segment."""

    pipe: Pipe
    t_in: float
    t_m: float
    t_out: float
    density: float
    velocity: float
    p_h: float
    p_r: float


@dataclass(slots=True)
class _Link:
    """One segment in the chain of balances."""

    gas: Stream
    air: Stream
    gas_out: Linear
    """From the gas that enters."""
    air_in: Linear
    """From the gas that leaves."""


def solve(
    pipes: Sequence[Pipe],
    ducts: Mapping[str, AirDuct],
    longest: float,
    gas: Gas,
    t_gas: float,
    air_flow: float,
    weather: Weather,
    vapour: Vapour | None = None,
) -> list[Segment]:
    """With `vapour`, the heat of condensation counts."""
    t_air, segments = weather.t_outdoor, []
    for pipe in pipes:
        duct, t_u = ducts.get(pipe.path), weather.ambient(pipe)
        for piece in pipe.segments(longest):
            segment = Segment(
                piece, duct and duct.piece(piece.length), t_u, gas.flow, t_in=t_gas, t_m=t_gas, t_out=t_gas,
                air_in=t_air, air_m=t_air, air_out=t_air, t_skin=(t_gas + t_air) / 2, t_duct=t_u,
            )  # fmt: skip
            segments.append(segment)
    dew = dew_point(gas.vapour, weather.pressure)
    for count in range(_ROUNDS):
        for segment in segments:
            stream = gas.at_flow(segment.flow)
            segment.c_p, segment.alpha_i = film(segment.pipe, stream, segment.t_m, weather.pressure)
            connect(segment, air_flow, weather, dew if count < _SETTLING_ROUNDS else None)
        if vapour and count:
            condense(segments, vapour)
        if _balance(segments, t_gas, t_air, air_flow) < _TOLERANCE_K and count:
            return segments
    raise NoConvergence("EN 13384-1 (168)" if vapour else "EN 13384-1 (63)")


def _balance(segments: Sequence[Segment], t_gas: float, t_air: float, air_flow: float) -> float:
    """Solve the balances of (67), (76) and (164) for all segments; returns the greatest change.

    Going down, the air that leaves each segment is found as a function of the gas that enters it. Going up,
    the gas is known.
    """
    falling, links = Linear(t_air, 0.0), []
    for s in reversed(segments):
        gas, air = _streams(s, air_flow)
        leaving = outlets(gas, air, s.gas_air, falling)
        links.append(_Link(gas, air, leaving.gas, falling))
        falling = leaving.air
    change, air_out = 0.0, falling.at(t_gas)
    for s, link in zip(segments, reversed(links), strict=True):
        t_out = link.gas_out.at(t_gas)
        air_in = link.air_in.at(t_out)
        change = max(change, abs(t_out - s.t_out), abs(air_out - s.air_out))
        s.t_in, s.t_m, s.t_out = t_gas, t_gas + link.gas.weight * (t_out - t_gas), t_out
        s.air_in, s.air_m, s.air_out = air_in, air_in + link.air.weight * (air_out - air_in), air_out
        t_gas, air_out = t_out, air_in
    return change


def _streams(s: Segment, air_flow: float) -> tuple[Stream, Stream]:
    """Gas and air. Where there is no duct, any capacity hands the air on unchanged."""
    gas_capacity, air_capacity = s.flow * s.c_p, air_flow * s.air_c_p if s.duct else 1.0
    gas_loss, air_loss = s.gas_air + s.gas_room, s.gas_air + s.air_room
    # The heat of condensation arises on the wall, which passes it to both sides.
    latent, film_conductance = s.condensate * LATENT_HEAT, s.alpha_i * s.surface
    gas_supply = s.gas_room * s.t_u + latent * (1 - gas_loss / film_conductance)
    air_supply = s.air_room * s.t_u + latent * s.gas_air / film_conductance
    return (
        Stream(gas_capacity, gas_loss, gas_supply, outlet_weight(gas_loss, gas_capacity)),
        Stream(air_capacity, air_loss, air_supply, outlet_weight(air_loss, air_capacity)),
    )


def gas_passages(segments: Sequence[Segment], gas: Gas) -> list[Passage]:
    passages = []
    for s in segments:
        stream = gas.at_flow(s.flow)
        cooling = cooling_number(s.pipe.bore.girth, s.k, s.pipe.length, s.flow * s.c_p)
        passage = Passage(
            s.pipe, stream, t_u=s.beyond(s.air_m), t_in=s.t_in, t_m=s.t_m, t_out=s.t_out, c_p=s.c_p,
            alpha_i=s.alpha_i, resistance=s.resistance, k=s.k, cooling=cooling,
            t_wall=end_wall(s, s.t_out, s.condensate), condensate=s.condensate,
        )  # fmt: skip
        passages.append(passage)
    return passages


def air_passages(segments: Sequence[Segment], air_flow: float, weather: Weather) -> list[AirPassage]:
    """In the air's direction, with its buoyancy and resistance by (131) to (138)."""
    passages, dynamic_before = [], 0.0
    for s in reversed(segments):
        if s.duct is None:
            continue
        channel, rho = s.duct.channel, density(weather.pressure, AIR_CONSTANT, s.air_m)
        dynamic = velocity_pressure(air_flow, channel.bore.area, rho)
        p_r = resistance_with_safety(
            channel.loss(air_flow, rho, s.air_m), dynamic - dynamic_before, weather.s_eb
        )
        p_h = buoyancy(s.pipe.rise, weather.density, rho)
        velocity = air_flow / (channel.bore.area * rho)
        passages.append(AirPassage(s.pipe, s.air_in, s.air_m, s.air_out, rho, velocity, p_h, p_r))
        dynamic_before = dynamic
    return passages
