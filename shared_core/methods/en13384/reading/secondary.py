"""Secondary air from a draught regulator or a draught diverter: EN 13384-1, clause 6."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_core.base.errors import refuse
from shared_core.case.tables.flue import SecondaryAir
from shared_core.physics.ducts.pipes import Pipe
from shared_core.physics.equations import table_b8
from shared_core.physics.equations.gas import AIR_CONSTANT, AIR_VAPOUR, Gas, air_heat_capacity, heat_capacity
from shared_core.results.sheet import Sheet

GROUPS = {
    1: (400.0, 120_000.0), 2: (200.0, 30_000.0), 3: (140.0, 11_400.0),
    4: (97.0, 5000.0), 5: (74.0, 2800.0), 6: (48.0, 1260.0),
}  # fmt: skip
"""a₁ and a₂ of Table B.7."""
LEAST_SETTING_PA = 10.0
_PATH = "flue.secondary_air"


@dataclass(slots=True)
class Device:
    """Where secondary air joins the gas."""

    before: Sequence[Pipe]
    after: Sequence[Pipe]
    is_diverter: bool
    coefficients: tuple[float, float] | None
    """a₁ and a₂ of a regulator, if they are known."""
    setting: float | None
    room_c: float | None


def mix(gas: Gas, t: float, air_flow: float, t_air: float) -> tuple[Gas, float]:
    """The gas after secondary air has joined it, and its temperature: (47) to (50)."""
    own, air = gas.flow * heat_capacity(gas.fuel, gas.co2, t), air_flow * air_heat_capacity(t_air)
    t_mixed = (own * t + air * t_air) / (own + air)
    own, air = gas.flow * gas.constant, air_flow * AIR_CONSTANT
    co2 = gas.co2 * own * (100 - gas.vapour) / (own * (100 - gas.vapour) + air * (100 - AIR_VAPOUR))
    vapour = (own * gas.vapour + air * AIR_VAPOUR) / (own + air)
    flow = gas.flow + air_flow
    return Gas(gas.fuel, flow, co2, vapour, (own + air) / flow), t_mixed


def regulator_pressure(
    setting: float, coefficients: tuple[float, float], air_flow: float, share: float, dynamic: float
) -> float:
    """P_NL, (54); `share` is the air's in the mixture, `dynamic` its velocity pressure times S_E.

    >>> regulator_pressure(10, GROUPS[2], 0.01, 0.5, 0)
    15.0
    """
    first, second = coefficients
    entry = 1 + table_b8.junction_branch(share, 1, 90)
    return setting + first * air_flow + second * air_flow**2 + entry * dynamic


def diverter_pressure(p_w: float, flow: float, air_flow: float) -> float:
    """P_NL, (55).

    >>> diverter_pressure(3, 0.01, 0.01)
    12.0
    """
    return p_w * ((air_flow + flow) / flow) ** 2


def read_device(given: SecondaryAir, pipes: Sequence[Pipe], sheet: Sheet) -> Device:
    if given.kind == "diverter":
        return Device((), pipes, True, None, None, given.room_c)
    coefficients = GROUPS.get(given.group or 0)
    if given.a1_pa_s_kg is None and given.a2_pa_s2_kg2 is None:
        sheet.need(f"{_PATH}.group", given.group)
    else:
        first, second = (
            sheet.need(f"{_PATH}.a1_pa_s_kg", given.a1_pa_s_kg),
            sheet.need(f"{_PATH}.a2_pa_s2_kg2", given.a2_pa_s2_kg2),
        )
        coefficients = None if first is None or second is None else (first, second)
    before, after = _split(pipes, _distance(given, pipes, sheet))
    return Device(before, after, False, coefficients, given.setting_pa, given.room_c)


def _distance(given: SecondaryAir, pipes: Sequence[Pipe], sheet: Sheet) -> float:
    """From the appliance."""
    entry = next(pipe for pipe in pipes if pipe.in_chimney)
    in_chimney = given.position == "chimney" or not entry.start
    if given.distance_m is None:
        sheet.assume(
            f"{_PATH}.distance_m", 0.0 if in_chimney else entry.start, "flue.assumed.regulator_place"
        )
        return entry.start
    if given.distance_m > (entry.whole_length - 0.01 if in_chimney else entry.start + 1e-9):
        length = entry.whole_length if in_chimney else entry.start
        raise refuse("flue.regulator_outside", f"{_PATH}.distance_m", value=given.distance_m, length=length)
    return given.distance_m + (entry.start if in_chimney else 0.0)


def _split(pipes: Sequence[Pipe], distance: float) -> tuple[list[Pipe], list[Pipe]]:
    before: list[Pipe] = []
    after: list[Pipe] = []
    for pipe in pipes:
        share = (distance - pipe.start) / pipe.length
        if 1e-6 < share < 1 - 1e-6:
            before.append(pipe.piece(0, share))
            after.append(pipe.piece(share, 1))
        else:
            (before if share > 0.5 else after).append(pipe)
    return before, after
