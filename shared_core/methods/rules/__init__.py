"""National rules for readings on site and for the outlet's place, kept as data."""

import tomllib
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files

from shared_core.case.tables.root import Case
from shared_core.methods.rules import outlet, readings
from shared_core.methods.rules.plant import Rules, read_plant
from shared_core.physics import reshape
from shared_core.results.protocol import Dimension, Ladder
from shared_core.results.result import Check, Result
from shared_core.results.sheet import Sheet


@cache
def _rules(country: str) -> Rules:
    return tomllib.loads(files(__name__).joinpath(f"{country}.toml").read_text(encoding="utf-8"))


def run(case: Case, sheet: Sheet) -> None:
    assert case.site and case.site.rules
    sheet.cite(f"rules.edition.{case.site.rules}")
    rules, plant = _rules(case.site.rules), read_plant(case, sheet.values)
    if case.measured:
        readings.check(case.measured, plant, rules, sheet)
    if case.flue and case.flue.chimney:
        outlet.check(case.flue, plant, rules, sheet)


def cures(case: Case, result: Result, failed: Check) -> Iterator[Ladder]:
    if failed.id.startswith("rules.outlet") and case.flue:
        yield reshape.taller(case.flue)


def dimensions(case: Case, result: Result) -> Iterable[Dimension]:
    return ()
