"""The design against what was found and read on site, in words."""

from typing import Any, NamedTuple

from shared_core.case.paths import describe, key_at, keys_along
from shared_core.report.parts.values import value_text
from shared_core.results.result import Result
from shared_core.text import Language, number

_NO_READINGS = ("assumed", "printed", "draught_sign", "device", "device_serial", "time", "device_fuel")
_DESIGN_OF = {"flue_gas_c": "t_W", "co2_percent": "co2_percent"}
_MASS_FLOW = "appliance.nominal.mass_flow_g_s"
_FOR_PROGRAMS = ("elements", "element", "printed", "assumed")


class Compared(NamedTuple):
    """A side that has no value is empty."""

    name: str
    planned: str
    found: str


def differences(result: Result, language: Language) -> list[Compared]:
    record = result.case.inspection
    rows = []
    for entry in (record.differences if record else None) or ():
        path = entry.key or ""
        if not any(key.name in _FOR_PROGRAMS for key, _ in keys_along(path)):
            sides = (_side(path, value, language) for value in (entry.planned, entry.found))
            rows.append(Compared(describe(path, language), *sides))
    return rows


def readings(result: Result, language: Language) -> list[Compared]:
    measured, appliance = result.case.measured, result.complete.appliance
    if measured is None:
        return []
    found, planned = result.values.get("measured", {}), result.values.get("nominal", {})
    design = {name: planned.get(symbol) for name, symbol in _DESIGN_OF.items()}
    design |= appliance.nominal.as_data() if appliance and appliance.nominal else {}
    design["flue_gas_c"] = design["flue_gas_c"] or result.values.get("stove", {}).get("t_exit")
    design["draught_pa"] = found.get("draught_predicted_pa")
    read = {name: value for name, value in measured.as_data().items() if name not in _NO_READINGS}
    if measured.suction_pa is not None:
        read["draught_pa"] = measured.suction_pa
    pairs = {f"measured.{name}": (design.get(name), value) for name, value in read.items()}
    if "m_dot" in found:
        pairs[_MASS_FLOW] = planned.get("m_dot"), found["m_dot"]
    return [
        Compared(key.label.text(language), *(_reading(value, key.unit, language) for value in pair))
        for path, pair in pairs.items()
        if (key := key_at(path))
    ]


def _reading(value: float | None, unit: str, language: Language) -> str:
    return "" if value is None else f"{number(round(value, 1), language)} {unit}".strip()


def _side(path: str, value: Any, language: Language) -> str:
    """A record holds a list as one text."""
    key = key_at(path)
    if key and key.shape == "list" and isinstance(value, str):
        value = value.split("; ")
    return "" if value is None else value_text(path, value, language)
