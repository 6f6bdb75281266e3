"""What a tiled appliance's air duct lacks."""

from math import ceil
from typing import Any

from shared_core.case.tables.air_supply import AirSupply
from shared_core.case.tables.section import Section
from shared_core.methods.air_supply import condensation, tables
from shared_core.methods.air_supply.equations import thickness_mm
from shared_core.results.protocol import Change
from shared_core.results.result import Result
from shared_core.results.sheet import Sheet
from shared_core.text import Message

_USUAL = {"length_m": 3.0, "zeta": 2.5}
"""Inlet and outlet, two bends and the open damper."""


def proposed_duct(result: Result, may_add_one: bool) -> Change | None:
    """With `may_add_one`, a case that says nothing of its air gets a duct of a usual length."""
    air, values = result.filled.air_supply or AirSupply(), result.values.get("air_supply", {})
    is_open = may_add_one and air.kind is None and air.pressure_pa is None
    if not (air.has_duct or is_open) or not (diameter := values.get("pipe_diameter_mm")):
        return None
    least = values.get("least_resistance_m2k_w", condensation.USUALLY_ENOUGH_M2K_W) or 0.0
    changes: dict[str, Any] = {"air_supply.damper": True} if air.damper is None else {}
    if any(section.as_data() for section in air.sections or ()):
        for position, section in enumerate(air.sections or ()):
            lacking = _lacking(section, diameter, least)
            changes |= {f"air_supply.sections.{position}.{name}": value for name, value in lacking.items()}
        return (
            Change(Message("air_supply.proposal.completed", diameter=diameter), changes) if changes else None
        )
    changes |= {"air_supply.kind": "duct"} if air.kind is None else {}
    changes["air_supply.sections"] = [
        _USUAL | _lacking(Section(), diameter, max(least, condensation.USUALLY_ENOUGH_M2K_W))
    ]
    lagging = changes["air_supply.sections"][0]["lagging"]["thickness_mm"]
    words = {"diameter": diameter, "length": _USUAL["length_m"], "lagging": lagging}
    return Change(Message("air_supply.proposal.new", None, **words), changes)


def _lacking(section: Section, diameter_mm: float, least_m2k_w: float) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if not section.has_size:
        values["diameter_mm"] = diameter_mm
    if section.material is None and section.roughness_mm is None:
        values["material"] = "folded_sheet"
    parts = condensation.resistances(section, "", Sheet())
    short = least_m2k_w - sum(parts or ())
    if section.zone != "outdoor" and section.lagging is None and (parts is None or short > 1e-9):
        thickness = 10 * max(1, ceil(thickness_mm(short, tables.INSULATION_W_MK) / 10 - 1e-9))
        values["lagging"] = {"thickness_mm": thickness, "conductivity_w_mk": tables.INSULATION_W_MK}
    return values
