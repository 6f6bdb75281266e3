"""One module for each rule set, named as its choice of `site.rules`; `de_*` and the like are its parts.

A plant and an outlet enter; a `Ruling` leaves. A module has `judge_outlet(place, plant, ruling)`, and may
have `judge_readings(case, plant, sheet)` and a `PRACTICE`. Its texts are in `catalogue/rules/<name>.toml`.
All else that an approval asks is data: the `PROVISIONS` of `<name>_approval.py`.
"""

from functools import cache
from importlib import import_module
from types import ModuleType

from shared_core.case.tables.outlet import Outlet
from shared_core.methods.rules.place import Place
from shared_core.methods.rules.plant import Plant
from shared_core.methods.rules.requirements import Ruling


@cache
def rule_set(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def ruling_for(name: str, plant: Plant, outlet: Outlet) -> Ruling:
    ruling = Ruling()
    if not plant.has_gas_terminal:  # That has provisions of its own.
        rule_set(name).judge_outlet(Place(outlet), plant, ruling)
    return ruling
