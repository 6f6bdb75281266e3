"""The gas's way through one pipe after another: EN 13384-1, 5.8 to 5.10."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_core.physics.ducts.pipes import Pipe
from shared_core.physics.equations.friction import (
    buoyancy,
    flow_resistance,
    friction_factor,
    resistance_with_safety,
    reynolds_number,
    velocity_pressure,
)
from shared_core.physics.equations.gas import Gas, density, heat_capacity, viscosity
from shared_core.physics.equations.heat import (
    cooling_number,
    end_temperature,
    inner_coefficient,
    mean_temperature,
    outer_resistance,
    transmittance,
    wall_temperature,
)
from shared_core.physics.flow.weather import Weather
from shared_core.results.sheet import NoConvergence

_TOLERANCE_K = 0.05
_ROUNDS = 50
_TYPICAL_FILM = (1100.0, 4.0)
"""c_p and α_i for the first guess."""


@dataclass(slots=True)
class Passage:
    """The gas in one pipe. `add_pressures` fills in the fields from `density` to `p_r`."""

    pipe: Pipe
    gas: Gas
    t_u: float
    t_in: float
    t_m: float
    t_out: float
    c_p: float
    alpha_i: float
    resistance: float
    k: float
    cooling: float
    t_wall: float
    """Of the inner wall at the pipe's end."""
    density: float = 0.0
    velocity: float = 0.0
    reynolds: float = 0.0
    psi: float = 0.0
    p_h: float = 0.0
    p_e: float = 0.0
    p_g: float = 0.0
    p_r: float = 0.0
    condensate: float = 0.0
    """In kg/s; only clause 8 finds any."""


def film(pipe: Pipe, gas: Gas, t: float, pressure: float) -> tuple[float, float]:
    """c_p and α_i of the gas at this temperature."""
    bore = pipe.bore
    rho, c_p = density(pressure, gas.constant, t), heat_capacity(gas.fuel, gas.co2, t)
    velocity = gas.flow / (bore.area * rho)
    return c_p, inner_coefficient(velocity, rho, c_p, t, bore.diameter, pipe.roughness, pipe.whole_length)


def through_wall(pipe: Pipe, t: float, t_u: float, alpha_i: float, alpha_a: float) -> tuple[float, float]:
    """The wall's resistance at these temperatures, alone and with its outer surface."""
    lining = pipe.lining
    surface = outer_resistance(0, pipe.bore.diameter, lining.outside.diameter, alpha_a)
    resistance = lining.resistance(t, t_u, alpha_i, surface) if lining.shells else lining.nominal
    return resistance, resistance + surface


def cool(pipes: Sequence[Pipe], gas: Gas, t_in: float, weather: Weather) -> list[Passage]:
    """The temperatures. The gas's properties belong to the mean temperature, which is found by iteration."""
    passages, pressure, s_h = [], weather.pressure, weather.s_h
    c_p, alpha_i = _TYPICAL_FILM
    for pipe in pipes:
        bore, lining, t_u = pipe.bore, pipe.lining, weather.ambient(pipe)
        surface = outer_resistance(0, bore.diameter, lining.outside.diameter, pipe.outer_coefficient)
        # The film of the pipe before gives a first guess.
        k = transmittance(alpha_i, lining.nominal + surface, s_h)
        t_m = mean_temperature(t_in, t_u, cooling_number(bore.girth, k, pipe.length, gas.flow * c_p))
        for _ in range(_ROUNDS):
            c_p, alpha_i = film(pipe, gas, t_m, pressure)
            resistance = lining.resistance(t_m, t_u, alpha_i, surface) if lining.shells else lining.nominal
            k = transmittance(alpha_i, resistance + surface, s_h)
            cooling = cooling_number(bore.girth, k, pipe.length, gas.flow * c_p)
            before, t_m = t_m, mean_temperature(t_in, t_u, cooling)
            if abs(t_m - before) < _TOLERANCE_K:
                break
        else:
            raise NoConvergence("EN 13384-1 (16)")
        t_out = end_temperature(t_in, t_u, cooling)
        t_wall = wall_temperature(t_out, t_u, k, alpha_i)
        passages.append(
            Passage(pipe, gas, t_u, t_in, t_m, t_out, c_p, alpha_i, resistance, k, cooling, t_wall)
        )
        t_in = t_out
    return passages


def entry_pressure(gas: Gas, t: float, area: float, weather: Weather) -> float:
    """The velocity pressure of gas that comes out of this area."""
    return velocity_pressure(gas.flow, area, density(weather.pressure, gas.constant, t))


def add_pressures(passages: Sequence[Passage], dynamic_before: float, weather: Weather) -> None:
    """Buoyancy and resistance, (27) to (35), after a stream with this velocity pressure."""
    for passage in passages:
        pipe, gas = passage.pipe, passage.gas
        bore = pipe.bore
        passage.density = rho = density(weather.pressure, gas.constant, passage.t_m)
        passage.velocity = velocity = gas.flow / (bore.area * rho)
        passage.reynolds = reynolds = reynolds_number(velocity, bore.diameter, rho, viscosity(passage.t_m))
        passage.psi = psi = friction_factor(reynolds, pipe.roughness / bore.diameter)
        dynamic = velocity_pressure(gas.flow, bore.area, rho)
        passage.p_h = buoyancy(pipe.rise, weather.density, rho)
        passage.p_e = flow_resistance(psi, pipe.length, bore.diameter, pipe.zeta, dynamic)
        passage.p_g = dynamic - dynamic_before  # (34)
        passage.p_r = resistance_with_safety(passage.p_e, passage.p_g, weather.s_e)
        dynamic_before = dynamic


@dataclass(slots=True)
class OutletWall:
    """The inner wall at the outlet, with the terms of (44) or (139)."""

    t: float
    k: float
    alpha_i: float
    latent: float = 0.0
    """How much of `t` is owed to the heat of condensation."""


def outlet_wall(last: Passage, weather: Weather) -> OutletWall:
    """(44) and (45): the outlet is in the open, whatever the zone of the last section."""
    pipe, t, t_u = last.pipe, last.t_out, weather.t_outlet
    _, alpha_i = film(pipe, last.gas, t, weather.pressure)
    k = transmittance(alpha_i, through_wall(pipe, t, t_u, alpha_i, pipe.outdoor_coefficient)[1])
    return OutletWall(wall_temperature(t, t_u, k, alpha_i), k, alpha_i)
