"""The design against what was found and read on site, in words."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from shared_core.case.paths import Data, describe, key_at
from shared_core.case.tables.measured import Measured
from shared_core.case.tables.table import keys
from shared_core.case.visits import DRAUGHT, Giver
from shared_core.report.parts.values import is_for_programs, value_text
from shared_core.results.result import Result
from shared_core.text import Language, number, say

_DESIGN_OF = {"flue_gas_c": "t_W", "co2_percent": "co2_percent"}
_MASS_FLOW = "appliance.nominal.mass_flow_g_s"


class Compared(NamedTuple):
    """A side that has no value is empty."""

    name: str
    planned: str
    found: str
    is_overruled: bool = False


def differences(visits: Iterable[Data], language: Language) -> Iterator[Compared]:
    """Between what was there before the first of these visits and after the last."""
    sides: dict[str, tuple[Any, Any]] = {}
    for entry in (entry for visit in visits for entry in visit.get("differences") or ()):
        path = entry.get("key", "")
        sides[path] = sides[path][0] if path in sides else entry.get("planned"), entry.get("found")
    for path, (planned, found) in sides.items():
        if planned != found and not is_for_programs(path):
            yield Compared(
                describe(path, language), _side(path, planned, language), _side(path, found, language)
            )


def readings(result: Result, given: Giver, language: Language) -> Iterator[Compared]:
    """The design's figures are for the conditions of the readings in use, so an overruled one has none."""
    appliance, planned = result.filled.appliance, result.values.get("nominal", {})
    design = {name: planned.get(symbol) for name, symbol in _DESIGN_OF.items()}
    design |= appliance.nominal.as_data() if appliance and appliance.nominal else {}
    design["flue_gas_c"] = design["flue_gas_c"] or result.values.get("stove", {}).get("t_exit")
    design[DRAUGHT] = result.values.get("measured", {}).get("draught_predicted_pa")
    gauge = Measured.model_validate(given.readings) if DRAUGHT in given.overruled else result.case.measured
    read = given.readings | ({DRAUGHT: gauge.suction_pa} if gauge and gauge.suction_pa is not None else {})
    for name in given.figures:
        key, is_overruled = keys(Measured)[name], name in given.overruled
        expected = "" if is_overruled else _reading(design.get(name), key.unit, language)
        yield Compared(
            key.label.text(language), expected, _reading(read[name], key.unit, language), is_overruled
        )


def mass_flow(result: Result, language: Language) -> Iterator[Compared]:
    """If the readings give one."""
    planned, found = (result.values.get(load, {}).get("m_dot") for load in ("nominal", "measured"))
    if found is not None and (key := key_at(_MASS_FLOW)):
        name = say("report.calculated", language, name=key.label)
        yield Compared(name, _reading(planned, key.unit, language), _reading(found, key.unit, language))


def _reading(value: float | None, unit: str, language: Language) -> str:
    return "" if value is None else f"{number(round(value, 1), language)} {unit}".strip()


def _side(path: str, value: Any, language: Language) -> str:
    """A record holds a list as one text."""
    key = key_at(path)
    if key and key.shape == "list" and isinstance(value, str):
        value = value.split("; ")
    return "" if value is None else value_text(path, value, language)
