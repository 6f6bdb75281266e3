"""EN 13384-1:2002+A2:2008: pressure and temperature conditions of a flue with one appliance.

Quantities are in SI units and temperatures in °C, unless a name says otherwise.
"""

from collections.abc import Iterable

from shared_core.case.root import Case
from shared_core.en13384.advice import cures
from shared_core.en13384.checks import run
from shared_core.method import Dimension
from shared_core.result import Result

__all__ = ["cures", "dimensions", "run"]


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    if "secondary_air" in result.values:
        yield Dimension("flue.smallest_group", result.values["secondary_air"]["smallest_group"], "")
