"""Protection of the walls behind a fireplace, by IBP report GB 148/1999 (T 2919).

Walls with their protection enter, and whatever else is near the appliance; their temperatures and distances
leave as checks. Start with `checks`.
"""

from collections.abc import Iterable

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.root import Case
from shared_core.methods.wall.catalogue import WALLS
from shared_core.methods.wall.steady import resistance_from_u_value
from shared_core.results.protocol import Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet

__all__ = ["WALLS", "cures", "dimensions", "resistance_from_u_value", "room_to_combustibles_mm", "run"]


def run(case: Case, sheet: Sheet) -> None:
    """Most cases name no wall, and load none of the calculation."""
    if case.walls is not None or case.near_parts:
        from shared_core.methods.wall import checks

        checks.run(case, sheet)
    if case.walls is not None:
        return
    if (case.appliance or Appliance()).built_in or case.wall_defaults:
        sheet.need("walls", None)
        sheet.incomplete("wall.temperature", "°C", "T 2919, 7.4 (b)")
    elif not case.near_parts:
        sheet.leave("clearances", "wall.clearance", "wall.none_given", "walls")


def room_to_combustibles_mm(case: Case) -> float | None:
    """From the appliance to the nearest wall or part beside it that may burn."""
    from shared_core.methods.wall.surroundings import around

    near = (one for one in around(case) if one.burning != "non_combustible" and one.sides != {"above"})
    return min((one.distance_mm for one in near if one.distance_mm is not None), default=None)


def cures(case: Case, result: Result, failed: Check) -> Iterable[Ladder]:
    from shared_core.methods.wall import advice

    return advice.cures(case, result, failed)


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    from shared_core.methods.wall import advice

    return advice.dimensions(case, result)
