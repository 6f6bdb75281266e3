"""The list of methods, and when each applies. A method is imported only when a case needs it."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import cast

from shared_core.case.tables.root import Case
from shared_core.physics.ducts.liners import liner_of
from shared_core.physics.equations.fuels import FUELS
from shared_core.results.protocol import Method


def _has_flue_checks(case: Case) -> bool:
    return not case.appliance.is_tiled if case.appliance else case.flue is not None


def _burns_oil_or_gas(case: Case) -> bool:
    fuel = case.appliance.fuel if case.appliance else None
    return fuel is not None and not FUELS[fuel].is_solid


def _has_walls(case: Case) -> object:
    needs_clearance = case.appliance and (case.appliance.is_built_in or not _burns_oil_or_gas(case))
    return case.walls is not None or case.near_parts or case.wall_defaults or needs_clearance


def _is_tiled(case: Case) -> bool:
    return case.appliance is not None and case.appliance.is_tiled


def _has_shaft(case: Case) -> bool:
    sections = (*(case.flue.connector or ()), *(case.flue.chimney or ())) if case.flue else ()
    return any(section.shaft or (section.construction and liner_of(section)) for section in sections)


# A method may read the values of those before it.
_METHODS: dict[str, Callable[[Case], object]] = {
    "en13384": _has_flue_checks,
    "tiled": _is_tiled,
    "shaft": _has_shaft,
    "designation": lambda case: case.flue,
    "air_supply": lambda case: _is_tiled(case) or (case.air_supply and case.air_supply.has_duct),
    "wall": _has_walls,
    "boiler": lambda case: case.boiler or case.measured or _burns_oil_or_gas(case),
    "rules": lambda case: case.flue or (case.site and case.site.rules),
    "approval": lambda case: case.appliance or case.flue or case.room,
    "readings": lambda case: case.measured,
}


_OF_A_FLUE = ("en13384", "tiled", "air_supply")


def methods_for(case: Case) -> list[Method]:
    left_out = _OF_A_FLUE if case.is_only_inspected else ()
    return [_method(name) for name, applies in _METHODS.items() if name not in left_out and applies(case)]


@cache
def _method(name: str) -> Method:
    return cast(Method, import_module(f"shared_core.methods.{name}"))
