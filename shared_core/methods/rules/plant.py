"""What national rules ask about an installation to choose their limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.root import Case
from shared_core.physics.equations.fuels import FUELS, Fuel

Rules = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Plant:
    """A flag that the case does not give is false, which is always the stricter choice."""

    fuel: Fuel | None
    burns_solid: bool
    output_kw: float | None
    existing: bool
    condensing: bool
    room_sealed: bool
    fanned: bool
    shielded_terminal: bool


def read_plant(case: Case, values: Mapping[str, Any]) -> Plant:
    appliance, air = case.appliance or Appliance(), case.air_supply
    name = appliance.fuel or ("wood" if appliance.is_tiled else None)
    fuels = [FUELS[fuel] for fuel in (name, *(other.fuel for other in appliance.other_fuels or ())) if fuel]
    outputs = (
        appliance.nominal.output_kw if appliance.nominal else None,
        values.get("stove", {}).get("output_kw"),
        case.measured.output_kw if case.measured else None,
    )
    return Plant(
        FUELS[name] if name else None,
        any(fuel.is_solid for fuel in fuels),
        next(filter(None, outputs), None),
        bool(case.site and case.site.existing_plant),
        bool(appliance.condensing),
        bool(appliance.room_sealed or (air and air.kind == "balanced")),
        appliance.burner == "forced_draught" or bool(case.flue and case.flue.pressure == "positive"),
        bool(air and air.wind_shielded_terminal),
    )
