"""How one segment passes heat between gas, combustion air and surroundings: EN 13384-1, 7.8.2.5 and 7.8.3."""

from dataclasses import dataclass

from shared_core.methods.en13384.equations.concentric import (
    RADIATION_FACTOR,
    SEPARATE_M2K_W,
    duct_side_factor,
    flue_side_factor,
    radiation_coefficient,
    radiation_factor,
)
from shared_core.methods.en13384.reading.annulus import AirDuct
from shared_core.physics.ducts.pipes import Pipe
from shared_core.physics.equations.gas import AIR_CONSTANT, air_heat_capacity, density
from shared_core.physics.equations.heat import (
    inner_coefficient,
    outer_resistance,
    transmittance,
    wall_temperature,
)
from shared_core.physics.flow.march import through_wall
from shared_core.physics.flow.weather import Weather


@dataclass(slots=True)
class Segment:
    """A piece of the flue with its state in the iteration. Conductances and capacity flows are in W/K."""

    pipe: Pipe
    duct: AirDuct | None
    t_u: float
    flow: float
    t_in: float
    t_m: float
    t_out: float
    air_in: float
    air_m: float
    air_out: float
    t_skin: float
    """Of the flue's outside, T_ma."""
    t_duct: float
    """Of the air duct's inside, T_miB."""
    c_p: float = 0.0
    air_c_p: float = 0.0
    alpha_i: float = 0.0
    resistance: float = 0.0
    s_rad: float = RADIATION_FACTOR
    gas_air: float = 0.0
    gas_room: float = 0.0
    air_room: float = 0.0
    condensate: float = 0.0

    @property
    def surface(self) -> float:
        return self.pipe.bore.girth * self.pipe.length

    @property
    def k(self) -> float:
        return (self.gas_air + self.gas_room) / self.surface

    def beyond(self, t_air: float) -> float:
        """The one temperature that the gas loses its heat to."""
        return (self.gas_air * t_air + self.gas_room * self.t_u) / (self.gas_air + self.gas_room)


def connect(segment: Segment, air_flow: float, weather: Weather, dew_point: float | None) -> None:
    """Set the conductances at the present temperatures. Without `dew_point`, S_rad stays as it is.

    Where the gas gives no heat to the air, clause 5 holds, and with it S_H (7.8.1).
    """
    pipe, duct = segment.pipe, segment.duct
    if duct is None:
        segment.resistance, outer = through_wall(
            pipe, segment.t_m, segment.t_u, segment.alpha_i, pipe.outer_coefficient
        )
        segment.gas_room = transmittance(segment.alpha_i, outer, weather.s_h) * segment.surface
        return
    channel, t = duct.channel, segment.air_m
    rho = density(weather.pressure, AIR_CONSTANT, t)
    segment.air_c_p = air_heat_capacity(t)
    velocity = air_flow / (channel.bore.area * rho)
    alpha = inner_coefficient(
        velocity, rho, segment.air_c_p, t, channel.bore.diameter, channel.roughness, pipe.whole_length
    )
    surface = outer_resistance(0, duct.inside.diameter, duct.lining.outside.diameter, pipe.outer_coefficient)
    to_room = duct.lining.resistance(t, segment.t_u, alpha, surface) + surface
    if duct.partition is None:
        _concentric(segment, duct, alpha, to_room, dew_point)
    else:
        _side_by_side(segment, duct, duct.partition, alpha, to_room, weather)


def _concentric(
    segment: Segment, duct: AirDuct, alpha: float, to_room: float, dew_point: float | None
) -> None:
    """The two wall surfaces are nodes of a network, (111) to (117), and are eliminated in turn."""
    pipe, flue = segment.pipe, segment.pipe.lining.outside
    alpha_a = flue_side_factor(flue.diameter, duct.channel.bore.diameter) * alpha  # (103)
    alpha_duct = duct_side_factor(flue.diameter, duct.inside.diameter) * alpha  # (109)
    segment.resistance, to_air = through_wall(pipe, segment.t_m, segment.air_m, segment.alpha_i, alpha_a)
    if duct.exchange:
        segment.s_rad = 1.0
    elif dew_point is not None:
        segment.s_rad = _radiation_factor(segment, transmittance(segment.alpha_i, to_air), dew_point)
    skin_area, duct_area = flue.girth * pipe.length, duct.inside.girth * pipe.length
    gas_skin = segment.surface * transmittance(segment.alpha_i, segment.resistance)  # (111)
    skin_air = skin_area * alpha_a * segment.s_rad  # (113)
    radiation = skin_area * radiation_coefficient(duct.exchange, segment.t_skin, segment.t_duct)  # (117)
    at_skin = gas_skin + skin_air + radiation  # (119)
    gas_wall = gas_skin * radiation / at_skin
    air_wall = duct_area * alpha_duct + skin_air * radiation / at_skin  # (114)
    wall_room = duct_area / to_room  # (116)
    at_wall = gas_wall + air_wall + wall_room  # (120)
    segment.gas_air = gas_skin * skin_air / at_skin + gas_wall * air_wall / at_wall
    segment.gas_room = gas_wall * wall_room / at_wall
    segment.air_room = air_wall * wall_room / at_wall
    segment.t_duct = (gas_wall * segment.t_m + air_wall * segment.air_m + wall_room * segment.t_u) / at_wall
    segment.t_skin = (
        gas_skin * segment.t_m + skin_air * segment.air_m + radiation * segment.t_duct
    ) / at_skin


def _radiation_factor(segment: Segment, k: float, dew_point: float) -> float:
    foot = wall_temperature(segment.t_in, segment.air_out, k, segment.alpha_i)
    top = wall_temperature(segment.t_out, segment.air_in, k, segment.alpha_i)
    return radiation_factor(foot, top, dew_point)


def _side_by_side(
    segment: Segment, duct: AirDuct, partition: float, alpha: float, to_room: float, weather: Weather
) -> None:
    """The ducts share one side, or a quarter of a round one's girth; their other sides face the room."""
    pipe = segment.pipe
    sides = (
        bore.girth / 4 if bore.is_round else max(bore.width, bore.depth) for bore in (pipe.bore, duct.inside)
    )
    shared = min(sides) * pipe.length
    segment.resistance, outer = through_wall(
        pipe, segment.t_m, segment.t_u, segment.alpha_i, pipe.outer_coefficient
    )
    if partition > SEPARATE_M2K_W:
        segment.gas_room = transmittance(segment.alpha_i, outer, weather.s_h) * segment.surface
        return
    segment.gas_air = transmittance(segment.alpha_i, partition + 1 / alpha) * shared
    segment.gas_room = transmittance(segment.alpha_i, outer) * (segment.surface - shared)
    segment.air_room = transmittance(alpha, to_room) * (duct.inside.girth * pipe.length - shared)
