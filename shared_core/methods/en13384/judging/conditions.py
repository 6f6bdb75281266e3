"""The conditions of EN 13384-1, 5.2, 5.3, 6.4.4 and 7.2, and the values that they are made of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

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

    def holds(self, p_l: float) -> bool | None:
        if self.value is None or self.limit is None:
            return None
        value = self.value + self.wind * p_l
        return value >= self.limit if self.at_least else value <= self.limit


def pressure_conditions(system: System, outcome: Outcome) -> Iterator[Condition]:
    warm, cold, given, balanced = outcome.warm, outcome.cold, outcome.duty.given, system.mode.balanced
    draught, greatest = warm.p_h - warm.p_r, cold.p_h - cold.p_r
    if not system.mode.positive:
        yield Condition("flue.draught", "1", True, draught, needed(warm, outcome.p_w), wind=-1)
        air = ("59", warm.p_shaft) if balanced and warm.air else ("59" if balanced else "2", warm.p_b)
        yield Condition("flue.air_supply", air[0], True, draught, air[1], wind=-1)
        if given.draught_max_pa is not None:
            limit = allowed(outcome) if outcome.wall_is_known or not system.device else None
            yield Condition("flue.draught_max", "58a" if cold.dilution else "2a", False, greatest, limit)
        if (device := system.device) and device.setting is not None:
            end = sum(pipe.length for pipe in device.before)
            p_fv1 = sum(
                (p.p_r - p.p_h) * min(1, max(0, end - p.pipe.start) / p.pipe.length) for p in warm.passages
            )
            yield Condition("flue.regulator_setting", "57", True, device.setting, _sum(outcome.p_w, p_fv1))
        return
    yield Condition("flue.fan_pressure", "3", False, -draught, available(warm, outcome.p_w), wind=1)
    limit = _sum(system.rated, -warm.p_shaft)
    yield Condition("flue.rated_pressure", "60" if balanced else "4", False, -draught, limit, wind=1)
    if not system.pipes[0].in_chimney:
        limit = _sum(system.connector_rated, _minus(warm.p_b) if balanced else 0.0)
        yield Condition(
            "flue.connector_pressure", "61" if balanced else "5", False, warm.p_fv - draught, limit, wind=1
        )
    if given.fan_pressure_min_pa is not None:
        yield Condition(
            "flue.pressure_min", "5a", True, -greatest, available(cold, given.fan_pressure_min_pa)
        )


def temperature_conditions(system: System, outcome: Outcome) -> Iterator[Condition]:
    temperatures = outcome.temperatures
    t_g = outcome.t_g if outcome.wall_is_known else None
    yield Condition("flue.wall_temperature", "6", True, temperatures.outlet.t, t_g, "°C")
    if bare := below_insulation(system, temperatures):
        yield Condition("flue.wall_below_insulation", "7", True, bare.t_wall, t_g, "°C")


def below_insulation(system: System, temperatures: Pass) -> Passage | None:
    """The coldest place just before more insulation begins, where (7) asks for it."""
    steps = [
        below
        for below, above in pairwise(temperatures.passages)
        if below.pipe.in_chimney
        and below.pipe.path != above.pipe.path
        and above.pipe.lining.nominal - below.pipe.lining.nominal > _SLIGHT_INSULATION + 1e-9
        and not (system.mode.wet and system.cold.ambient(below.pipe) >= 0 and not system.segmented)
    ]
    return min(steps, key=lambda passage: passage.t_wall, default=None)


def needed(through: Pass, p_w: float | None) -> float | None:
    """P_Ze, (36) and (36a)."""
    return _sum(p_w, through.p_fv, through.p_b)


def available(through: Pass, p_wo: float | None) -> float | None:
    """P_ZOe, (37) and (37a)."""
    return _sum(p_wo, -through.p_fv, _minus(through.p_b))


def allowed(outcome: Outcome) -> float | None:
    """P_Zemax, by (58a) while secondary air flows."""
    cold = outcome.cold
    return needed(cold, cold.dilution.p_nl if cold.dilution else outcome.duty.given.draught_max_pa)


def load_values(system: System, outcome: Outcome, p_l: float) -> dict[str, Any]:
    """One load's entry in the result's `values`."""
    warm, cold, temperatures, duty = outcome.warm, outcome.cold, outcome.temperatures, outcome.duty
    chimney = [passage for passage in warm.passages if passage.pipe.in_chimney]
    draught = warm.p_h - warm.p_r - p_l
    values: dict[str, Any] = {
        "m_dot": outcome.gas.flow * 1000,
        "m_dot_air": duty.air_flow * 1000,
        "t_W": duty.t,
        "co2_percent": duty.co2,
        "p_L": warm.weather.pressure,
        "rho_L": warm.weather.density,
        "R": warm.passages[0].gas.constant,
        "P_H": warm.p_h,
        "P_R": warm.p_r,
        "P_L": p_l,
        "P_FV": warm.p_fv,
        "P_B": warm.p_b,
        "w_m": sum(p.velocity * p.pipe.length for p in chimney) / chimney[0].pipe.whole_length,
    }
    if system.mode.positive:
        values |= {"P_WO": outcome.p_w, "P_ZO": -draught, "P_ZOe": available(warm, outcome.p_w)}
        values |= {
            "P_ZOmin": cold.p_r - cold.p_h,
            "P_ZOemin": available(cold, duty.given.fan_pressure_min_pa),
        }
    else:
        values |= {"P_W": outcome.p_w, "P_Z": draught, "P_Ze": needed(warm, outcome.p_w)}
    values |= {
        "P_Zmax": cold.p_h - cold.p_r,
        "P_Zemax": allowed(outcome),
        "t_ob": temperatures.passages[-1].t_out,
        "t_iob": temperatures.outlet.t,
        "t_p": outcome.t_p,
        "t_g": outcome.t_g,
    }
    if bare := below_insulation(system, temperatures):
        values["t_irb"] = bare.t_wall
    if system.mode.balanced:
        values["t_air_at_appliance"] = (
            temperatures.air[-1].t_out if temperatures.air else cold.weather.t_outdoor
        )
        values["P_HB"] = sum(air.p_h for air in warm.air if air.pipe.in_chimney)
        values["P_RB"] = warm.p_shaft - values["P_HB"]
    values |= flow_values(system, outcome)
    values["sections"] = {"warm": section_values(warm), "cold": section_values(temperatures)}
    return values


def flow_values(system: System, outcome: Outcome) -> dict[str, float | None]:
    """What clauses 6 and 8 add to a load."""
    cold, temperatures, duty = outcome.cold, outcome.temperatures, outcome.duty
    values: dict[str, float | None] = {}
    if system.device:
        values["m_dot_secondary"] = 1000 * temperatures.dilution.air_flow if temperatures.dilution else 0.0
        at_limit = 1000 * cold.dilution.air_flow if cold.dilution else 0.0
        values["m_dot_secondary_max"] = None if duty.given.draught_max_pa is None else at_limit
        values["P_W_held"] = outcome.held_draught
    if condensing := outcome.condensing:
        values["condensation_begins_m"] = condensing.onset
        values["m_dot_condensate"] = 1000 * condensing.condensate
    if outcome.annex_e_constant:
        values["R_condensing"] = outcome.annex_e_constant
    return values


def section_values(through: Pass) -> list[dict[str, Any]]:
    """Each section, with its segments summed or averaged."""
    return [
        _section(list(parts))
        for _, parts in groupby(through.passages, key=lambda p: (p.pipe.path, p.gas.co2))
    ]


def _section(parts: Sequence[Passage]) -> dict[str, Any]:
    first, last, count = parts[0], parts[-1], len(parts)
    if count > 1:
        means = ("t_u", "t_m", "c_p", "alpha_i", "resistance", "k", "density", "velocity", "reynolds", "psi")
        sums = ("cooling", "p_h", "p_e", "p_g", "p_r")
        totals = {name: sum(getattr(part, name) for part in parts) for name in (*means, *sums)}
        totals |= {name: totals[name] / count for name in means}
        first = Passage(
            first.pipe, first.gas, t_in=first.t_in, t_out=last.t_out, t_wall=last.t_wall, **totals
        )
    return {
        "path": first.pipe.path,
        "length_m": first.pipe.length * count,
        "D_h_m": first.pipe.bore.diameter,
        "zeta": first.pipe.zeta * count,
        "m_dot": first.gas.flow * 1000,
        "co2_percent": first.gas.co2,
        "thermal_resistance_m2k_w": first.resistance,
        "t_u": first.t_u,
        "t_e": first.t_in,
        "t_m": first.t_m,
        "t_o": first.t_out,
        "t_io": first.t_wall,
        "c_p": first.c_p,
        "alpha_i": first.alpha_i,
        "k": first.k,
        "K": first.cooling,
        "rho_m": first.density,
        "w_m": first.velocity,
        "Re": first.reynolds,
        "psi": first.psi,
        "P_H": first.p_h,
        "P_E": first.p_e,
        "P_G": first.p_g,
        "P_R": first.p_r,
    }


def _sum(*terms: float | None) -> float | None:
    return None if None in terms else sum(term or 0.0 for term in terms)


def _minus(term: float | None) -> float | None:
    return None if term is None else -term
