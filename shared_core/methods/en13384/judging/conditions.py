"""The conditions of EN 13384-1, 5.2, 5.3, 6.4.4 and 7.2."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from shared_core.methods.en13384.reading.secondary import Device
from shared_core.methods.en13384.reading.system import System
from shared_core.methods.en13384.solving.outcome import Outcome
from shared_core.methods.en13384.solving.passes import Pass
from shared_core.physics.flow.march import Passage

_SLIGHT_INSULATION = 0.1


@dataclass(slots=True)
class Condition:
    """`value` is without wind; `wind` says whether P_L adds to it or is taken from it. None is unknown."""

    id: str
    equation: str
    at_least: bool
    value: float | None
    limit: float | None
    unit: str = "Pa"
    wind: int = 0
    place: Passage | None = None
    """Where a temperature is judged, if not at the outlet."""

    def holds(self, p_l: float) -> bool | None:
        if self.value is None or self.limit is None:
            return None
        value = self.value + self.wind * p_l
        return value >= self.limit if self.at_least else value <= self.limit


def pressure_conditions(system: System, outcome: Outcome) -> Iterator[Condition]:
    warm, cold, duty, balanced = outcome.warm, outcome.cold, outcome.duty, system.mode.balanced
    draught, greatest = warm.p_h - warm.p_r, cold.p_h - cold.p_r
    if system.mode.positive:
        yield Condition("flue.fan_pressure", "3", False, -draught, available(warm, outcome.p_w), wind=1)
        limit = None if balanced and warm.p_b is None else _sum(system.rated, -warm.p_shaft)
        yield Condition("flue.rated_pressure", "60" if balanced else "4", False, -draught, limit, wind=1)
        if not system.pipes[0].in_chimney:
            limit = _sum(system.connector_rated, _minus(warm.p_b) if balanced else 0.0)
            yield Condition(
                "flue.connector_pressure",
                "61" if balanced else "5",
                False,
                warm.p_fv - draught,
                limit,
                wind=1,
            )
    else:
        yield Condition("flue.draught", "1", True, draught, needed(warm, outcome.p_w), wind=-1)
        equation = "59" if system.inlet_at_outlet else "2"
        limit = warm.p_shaft if system.inlet_at_outlet and warm.p_b is not None else warm.p_b
        yield Condition("flue.air_supply", equation, True, draught, limit, wind=-1)
    if duty.draught_max is not None:
        limit = allowed(outcome) if outcome.wall_is_known or not system.device else None
        yield Condition("flue.draught_max", "58a" if cold.dilution else "2a", False, greatest, limit)
    if duty.pressure_min is not None:
        yield Condition("flue.pressure_min", "5a", True, -greatest, available(cold, duty.pressure_min))
    if (device := system.device) and not device.is_diverter:
        yield from _regulator_conditions(device, outcome)


def _regulator_conditions(device: Device, outcome: Outcome) -> Iterator[Condition]:
    if device.setting is not None:
        end = sum(pipe.length for pipe in device.before)
        p_fv1 = sum(
            (p.p_r - p.p_h) * min(1, max(0, end - p.pipe.start) / p.pipe.length)
            for p in outcome.warm.passages
        )
        yield Condition("flue.regulator_setting", "57", True, device.setting, _sum(outcome.p_w, p_fv1))
    if outcome.held_draught is not None:
        # (58a) holds for any regulator, since its flow is found from that equation.
        yield Condition("flue.regulator_holds", "54", False, outcome.held_draught, outcome.duty.draught_max)


def temperature_conditions(system: System, outcome: Outcome) -> Iterator[Condition]:
    known = outcome.wall_is_known
    t_g = outcome.t_g if known else None
    yield Condition("flue.wall_temperature", "6", True, outcome.temperatures.outlet.t, t_g, "°C")
    for id, place in (
        ("flue.wall_below_insulation", below_insulation(system, outcome)),
        ("flue.wall_below_regulator", _below_regulator(outcome)),
    ):
        if place:
            limit = outcome.limit_in(place) if known else None
            yield Condition(id, "7", True, place.t_wall, limit, "°C", place=place)


def below_insulation(system: System, outcome: Outcome) -> Passage | None:
    """The worst place just before more insulation begins, where (7) asks for it. Small steps add up."""
    pipes = system.pipes
    if all(
        below.lining.nominal >= above.lining.nominal for below, above in pairwise(pipes) if below.in_chimney
    ):
        return None
    steps, best = [], 0.0
    for above, below in pairwise(reversed(outcome.temperatures.passages)):
        resistance, next_up = below.pipe.lining.nominal, above.pipe.lining.nominal
        best = max(best, next_up)
        if (
            below.pipe.in_chimney
            and next_up > resistance + 1e-9
            and best - resistance > _SLIGHT_INSULATION + 1e-9
            and not (system.mode.wet and system.cold.ambient(below.pipe) >= 0 and not system.segmented)
        ):
            steps.append(below)
    return min(steps, key=lambda passage: passage.t_wall - outcome.limit_in(passage), default=None)


def _below_regulator(outcome: Outcome) -> Passage | None:
    """The chimney's last place that a regulator further up does not dry."""
    if not outcome.temperatures.dilution:
        return None
    undiluted = [p for p in outcome.temperatures.passages if p.pipe.in_chimney and p.gas is outcome.gas]
    return undiluted[-1] if undiluted else None


def needed(through: Pass, p_w: float | None) -> float | None:
    """P_Ze, (36) and (36a)."""
    return _sum(p_w, through.p_fv, through.p_b)


def available(through: Pass, p_wo: float | None) -> float | None:
    """P_ZOe, (37) and (37a)."""
    return _sum(p_wo, -through.p_fv, _minus(through.p_b))


def allowed(outcome: Outcome) -> float | None:
    """P_Zemax, by (58a) while secondary air flows."""
    cold = outcome.cold
    return needed(cold, cold.dilution.p_nl if cold.dilution else outcome.duty.draught_max)


def _sum(*terms: float | None) -> float | None:
    return None if None in terms else sum(filter(None, terms), 0.0)


def _minus(term: float | None) -> float | None:
    return None if term is None else -term
