"""Filling sections, walls and the appliance from the defaults and catalogues that they name."""

import difflib
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

from shared_core.base.errors import refuse
from shared_core.case.merge import displaced
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Section
from shared_core.case.tables.table import Table, identifier

T = TypeVar("T", bound=Table)


def filled(case: Case) -> Case:
    """The case with its defaults and catalogue entries put in where it lacks keys or only assumes them."""
    changes: dict[str, Any] = {}
    if (appliance := case.appliance) and appliance.product:
        changes["appliance"] = fill(
            appliance, _look_up(appliance.product, case.products or {}, "appliance.product")
        )
    if flue := case.flue:
        parts = {
            "connector": _sections(case, flue.connector, flue.connector_defaults, "flue.connector"),
            "chimney": _sections(case, flue.chimney, flue.section_defaults, "flue.chimney"),
        }
        changes["flue"] = flue.model_copy(update=parts)
    if (air := case.air_supply) and air.sections:
        changes["air_supply"] = air.model_copy(
            update={"sections": _sections(case, air.sections, None, "air_supply.sections")}
        )
    if case.walls and case.wall_defaults:
        changes["walls"] = [fill(wall, case.wall_defaults) for wall in case.walls]
    return case.model_copy(update=changes)


def fill(table: T, defaults: T | None) -> T:
    """`table` with what it lacks taken from `defaults`. A stated default beats an assumed value."""
    if defaults is None:
        return table
    offered = {
        name: value for name, value in vars(defaults).items() if value is not None and name != "assumed"
    }
    estimates = set(table.assumed or ())
    stated = {name for name, value in vars(table).items() if value is not None} - estimates
    for name in displaced(type(table), stated):
        offered.pop(name, None)
    changes: dict[str, Any] = dict.fromkeys(displaced(type(table), offered) & estimates)
    for name, value in offered.items():
        if name not in stated:
            changes[name] = value
        elif isinstance(value, Table):
            changes[name] = fill(getattr(table, name), value)
    still_assumed = (estimates - set(changes)) | (set(defaults.assumed or ()) & set(changes))
    return table.model_copy(update={**changes, "assumed": sorted(still_assumed) or None})


@cache
def generic_constructions() -> dict[str, Section]:
    """The catalogue that comes with the program."""
    text = files(__package__).joinpath("constructions.toml").read_text(encoding="utf-8")
    return Case.model_validate(tomllib.loads(text)).constructions or {}


def _sections(
    case: Case, sections: list[Section] | None, defaults: Section | None, path: str
) -> list[Section] | None:
    def built(section: Section, place: str) -> Section:
        if not section.construction:
            return section
        known = generic_constructions() | (case.constructions or {})
        return fill(section, _look_up(section.construction, known, f"{place}.construction"))

    if sections is None:
        return None
    if defaults:
        defaults = built(defaults, "flue.section_defaults" if path == "flue.chimney" else f"{path}_defaults")
    done = [fill(built(section, f"{path}.{n}"), defaults) for n, section in enumerate(sections)]
    for position, section in enumerate(done):
        if section.length_m and abs(section.rise_m or 0) > section.length_m + 1e-6:
            raise refuse(
                "input.rise", f"{path}.{position}.rise_m", rise=section.rise_m, length=section.length_m
            )
    return done


def _look_up(name: str, known: Mapping[str, T], path: str) -> T:
    for other, entry in known.items():
        if identifier(other) == identifier(name):
            return entry
    if not known:
        raise refuse("input.no_products", path, value=name)
    nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
    raise refuse("input.no_choice", path, value=name, nearest=nearest, choices=tuple(known))
