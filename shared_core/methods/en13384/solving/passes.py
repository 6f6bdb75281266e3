"""One pass through the flue in one weather, by whichever of the clauses 5 to 8 apply."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shared_core.base.roots import falling_root
from shared_core.methods.en13384.equations.condensation import Vapour
from shared_core.methods.en13384.equations.secondary_air import diverter_pressure, mix, regulator_pressure
from shared_core.methods.en13384.reading.loads import Duty
from shared_core.methods.en13384.reading.secondary import Device
from shared_core.methods.en13384.reading.system import System
from shared_core.methods.en13384.solving import condensation, segments
from shared_core.methods.en13384.solving.segments import AirPassage
from shared_core.physics.equations.gas import Gas
from shared_core.physics.equations.heat import wall_temperature
from shared_core.physics.flow.march import (
    OutletWall,
    Passage,
    add_pressures,
    cool,
    entry_pressure,
    outlet_wall,
)
from shared_core.physics.flow.weather import Weather
from shared_core.results.sheet import NoConvergence

_MOST_DILUTION = 1e4


@dataclass(slots=True)
class Dilution:
    """The state at the device that admits secondary air."""

    air_flow: float
    t_air: float
    t_mixed: float
    setting: float
    p_fv1: float
    p_nl: float


@dataclass(slots=True)
class Pass:
    """With secondary air, the sums of pressure hold only what follows the device."""

    weather: Weather
    passages: Sequence[Passage]
    p_b: float | None
    air: Sequence[AirPassage] = ()
    dilution: Dilution | None = None
    wall: OutletWall | None = None
    """Where segments give it; else `outlet` works it out."""
    p_upstream: float = 0.0
    """What the air of a balanced flue needs in a duct of its own that stands for the shaft."""
    p_h: float = field(init=False)
    p_r: float = field(init=False)
    p_fv: float = field(init=False)

    def __post_init__(self) -> None:
        self.p_h = self.p_r = self.p_fv = 0.0
        for passage in self.passages:
            if passage.pipe.in_chimney:
                self.p_h += passage.p_h
                self.p_r += passage.p_r
            else:
                self.p_fv += passage.p_r - passage.p_h  # (38)

    @property
    def outlet(self) -> OutletWall:
        self.wall = self.wall or outlet_wall(self.passages[-1], self.weather)
        return self.wall

    @property
    def p_shaft(self) -> float:
        """P_RB + P_HB: what the air needs along the chimney."""
        if not self.air:
            return self.p_upstream
        return self.p_upstream + sum(air.p_r + air.p_h for air in self.air if air.pipe.in_chimney)


def plain_pass(system: System, duty: Duty, gas: Gas, t: float, weather: Weather) -> Pass:
    """Clause 5, or clause 7 for a balanced flue."""
    air_flow = duty.air_flow * gas.flow / duty.flow
    p_b = system.intake.pressure(air_flow, weather) if system.intake else None
    air: Sequence[AirPassage] = ()
    # A duct of its own is the air's connector only where the shaft stops short of the appliance.
    feeds_shaft = system.mode.balanced and (not system.ducts or system.pipes[0].path in system.ducts)
    p_upstream, wall = (p_b or 0.0) if feeds_shaft else 0.0, None
    if system.ducts:
        solved = segments.solve(system.pipes, system.ducts, system.segment_length, gas, t, air_flow, weather)
        air = segments.air_passages(solved, air_flow, weather)
        p_b = None if p_b is None else p_b + sum(part.p_r + part.p_h for part in air)  # (62)
    if system.segmented:
        passages = segments.gas_passages(solved, gas)
        wall = _segment_outlet(system, passages[-1], weather)
    else:
        passages = cool(system.pipes, gas, t, weather)
    add_pressures(passages, entry_pressure(gas, t, system.outlet_area, weather), weather)
    return Pass(weather, passages, p_b, air, wall=wall, p_upstream=p_upstream)


def _segment_outlet(system: System, last: Passage, weather: Weather) -> OutletWall:
    """(139) for a flue inside its air duct, else (44)."""
    duct = system.ducts.get(last.pipe.path)
    if duct is None or duct.partition is not None:
        return outlet_wall(last, weather)
    return OutletWall(
        wall_temperature(last.t_out, weather.t_outlet, last.k, last.alpha_i), last.k, last.alpha_i
    )


@dataclass(slots=True)
class Condensing:
    """What clause 8 finds."""

    temperatures: Pass | None
    """None where nothing condenses."""
    onset: float | None
    condensate: float
    gas_constant: float


def condensing_pass(system: System, duty: Duty, gas: Gas, vapour: Vapour, weather: Weather) -> Condensing:
    solved = segments.solve(
        system.pipes, system.ducts, system.segment_length, gas, duty.t, duty.air_flow, weather, vapour
    )
    total, temperatures = sum(segment.condensate for segment in solved), None
    if total:
        passages = segments.gas_passages(solved, gas)
        wall = _segment_outlet(system, passages[-1], weather)
        wall.latent = condensation.wall_gain(
            solved[-1], solved[-1].condensate, min(wall.k, solved[-1].alpha_i)
        )
        wall.t += wall.latent
        air = segments.air_passages(solved, duty.air_flow, weather)
        add_pressures(passages, entry_pressure(gas, duty.t, system.outlet_area, weather), weather)
        temperatures = Pass(weather, passages, None, air, wall=wall)
    onset = condensation.onset(solved, vapour.entry_dew_point)
    return Condensing(temperatures, onset, total, condensation.mean_gas_constant(solved, vapour))


@dataclass(slots=True)
class _Trial:
    """One flow of secondary air."""

    through: Pass
    surplus: float
    """P_Z − P_Ze of (58)."""


def diluted_pass(
    system: System,
    device: Device,
    duty: Duty,
    gas: Gas,
    t: float,
    weather: Weather,
    wind: float,
    draught: float,
    *,
    setting: float | None = None,
    least_setting: float = 0.0,
) -> Pass | None:
    """The secondary air that uses up the surplus draught, (58) or (58a); None if the device stays shut.

    Without a `setting`, a regulator is set to keep this `draught` at the appliance, (56) to (57a).
    """
    intake = system.intake
    assert intake and (device.is_diverter or device.coefficients)
    before = cool(device.before, gas, t, weather)
    add_pressures(before, entry_pressure(gas, t, system.outlet_area, weather), weather)
    p_fv1 = sum(passage.p_r - passage.p_h for passage in before)
    opens_at = max(least_setting, draught + p_fv1) if setting is None else setting
    t_gas, area = (before[-1].t_out, before[-1].pipe.bore.area) if before else (t, system.outlet_area)
    room = device.before[-1] if device.before else device.after[0]
    t_air = weather.ambient(room) if device.room_c is None else device.room_c

    def state(air_flow: float) -> _Trial:
        mixed, t_mixed = mix(gas, t_gas, air_flow, t_air)
        after, dynamic = (
            cool(device.after, mixed, t_mixed, weather),
            entry_pressure(mixed, t_mixed, area, weather),
        )
        add_pressures(after, dynamic, weather)
        if device.coefficients:
            share = air_flow / mixed.flow
            p_nl = regulator_pressure(opens_at, device.coefficients, air_flow, share, weather.s_e * dynamic)
        else:
            p_nl = diverter_pressure(draught, gas.flow, air_flow)
        p_b = intake.pressure(duty.air_flow, weather, air_flow)
        result = Pass(weather, after, p_b, dilution=Dilution(air_flow, t_air, t_mixed, opens_at, p_fv1, p_nl))
        result.passages = [*before, *after]
        return _Trial(result, result.p_h - result.p_r - wind - (p_b + p_nl + result.p_fv))

    if state(0.0).surplus <= 0:
        return None
    most = gas.flow
    while state(most).surplus > 0:
        most *= 4
        if most > _MOST_DILUTION * gas.flow:
            raise NoConvergence("EN 13384-1 (58)")
    return state(falling_root(lambda air_flow: state(air_flow).surplus, 0.0, most, 1e-5 * gas.flow)).through
