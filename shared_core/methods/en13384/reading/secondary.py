"""Secondary air from a draught regulator or a draught diverter: EN 13384-1, clause 6."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_core.base.errors import refuse
from shared_core.case.tables.flue import SecondaryAir
from shared_core.methods.en13384.equations.secondary_air import GROUPS, Characteristic
from shared_core.physics.ducts.pipes import Pipe
from shared_core.results.sheet import Sheet

_PATH = "flue.secondary_air"


@dataclass(slots=True)
class Device:
    """Where secondary air joins the gas."""

    before: Sequence[Pipe]
    after: Sequence[Pipe]
    is_diverter: bool
    coefficients: Characteristic | None
    """Of a regulator, if it is known."""
    setting: float | None
    room_c: float | None


def read_device(given: SecondaryAir, pipes: Sequence[Pipe], sheet: Sheet) -> Device:
    if given.kind == "diverter":
        return Device((), pipes, True, None, None, given.room_c)
    coefficients = GROUPS.get(given.group or 0)
    if given.a1_pa_s_kg is None and given.a2_pa_s2_kg2 is None:
        sheet.need(f"{_PATH}.group", given.group)
    else:
        linear = sheet.need(f"{_PATH}.a1_pa_s_kg", given.a1_pa_s_kg)
        quadratic = sheet.need(f"{_PATH}.a2_pa_s2_kg2", given.a2_pa_s2_kg2)
        coefficients = None if linear is None or quadratic is None else Characteristic(linear, quadratic)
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
