"""Whether a verdict survives what this edition leaves open or a later one changed."""

from collections.abc import Sequence
from dataclasses import replace

from shared_core.methods.en13384.judging.conditions import pressure_conditions, temperature_conditions
from shared_core.methods.en13384.reading.system import LONGEST_SEGMENT_M, System
from shared_core.methods.en13384.solving.outcome import Outcome, calculate, with_secondary_air
from shared_core.methods.en13384.solving.passes import Pass, condensing_pass
from shared_core.physics.ducts.lining import MASONRY_DOUBT
from shared_core.physics.ducts.pipes import Pipe, with_poorer_masonry
from shared_core.results.sheet import NoConvergence, Sheet

_FINE_SEGMENT_M = 0.125
_TOP_M = 1.0
_NEAR_K = 2.0
_STEP_K = 20.0


def doubt_masonry(
    system: System, outcomes: Sequence[Outcome], p_l: float, temperatures: bool, sheet: Sheet
) -> None:
    """For a flue that passes. `temperatures` says whether the wall is judged."""
    if (pipes := with_poorer_masonry(system.pipes)) is None:
        return
    poorer = replace(system, pipes=pipes)
    if device := system.device:
        before, after = (with_poorer_masonry(part) or part for part in (device.before, device.after))
        poorer.device = replace(device, before=before, after=after)
    try:
        if all(_holds(poorer, outcome, p_l, temperatures) for outcome in outcomes):
            return
    except NoConvergence:
        pass
    sheet.warn("flue.masonry_decides", factor=MASONRY_DOUBT)


def _holds(system: System, outcome: Outcome, p_l: float, temperatures: bool) -> bool:
    again = calculate(system, outcome.duty, Sheet())
    if system.device:
        again = with_secondary_air(system, system.device, again)
    walls = temperature_conditions(system, again) if temperatures else ()
    return all(condition.holds(p_l) for condition in (*pressure_conditions(system, again), *walls))


def doubt_segments(system: System, outcome: Outcome, sheet: Sheet) -> None:
    """Clause 8 credits the outlet with its last segment's condensate, so the segments' length matters."""
    wall = outcome.temperatures.outlet
    if not (outcome.vapour and outcome.condensing and outcome.condensing.temperatures):
        return
    if abs(wall.t - outcome.t_g) > _sway(system, outcome.temperatures):
        return
    for length in (n for n in (LONGEST_SEGMENT_M, _FINE_SEGMENT_M) if n != system.segment_length):
        other = replace(system, pipes=_with_top_cut(system.pipes, length), segment_length=LONGEST_SEGMENT_M)
        try:
            through = condensing_pass(
                other, outcome.duty, outcome.gas, outcome.vapour, system.cold
            ).temperatures
        except NoConvergence:
            continue
        if through and (through.outlet.t >= outcome.t_g) != (wall.t >= outcome.t_g):
            sheet.warn("flue.segments_decide", used=system.segment_length, other=length, t=through.outlet.t)
            return


def _with_top_cut(pipes: Sequence[Pipe], length: float) -> list[Pipe]:
    """The segments further down hardly move the outlet, so only the top is cut to this length."""
    *lower, top = pipes
    share = 1 - _TOP_M / top.length
    if share < 0.5:
        return [*lower, *top.segments(length)]
    return [*lower, top.piece(0, share), *top.piece(share, 1).segments(length)]


def _sway(system: System, through: Pass) -> float:
    """How far other segments may move the outlet's wall, in K. Beyond that they are not tried.

    Where the wall turns colder, much water condenses at once. That matters only while it reaches the top.
    """
    if system.pipes[-1].length <= LONGEST_SEGMENT_M:
        return _STEP_K
    *_, before, last = through.passages
    unsteady = abs(1 - before.condensate / last.condensate) if last.condensate else 0.0
    return _NEAR_K + min(_STEP_K, 2 * unsteady * through.outlet.latent)
