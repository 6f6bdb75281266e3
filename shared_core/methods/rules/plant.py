"""What national rules ask about an installation to choose their limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Section
from shared_core.physics.equations.fuels import FUELS, Family
from shared_core.physics.outlet import ends_in_wall

OUTPUT = "appliance.nominal.output_kw"
_POOR_EFFICIENCY_PERCENT = 70
"""Our own figure, where a rule goes by the input and only the output is known."""


@dataclass(frozen=True)
class Plant:
    """A flag that the case does not give is false, which is always the stricter choice."""

    family: Family | None
    """Of the first fuel."""
    burns_solid: bool
    """Of any of its fuels."""
    output_kw: float | None = None
    efficiency_percent: float | None = None
    existing: bool = False
    room_sealed: bool = False
    fanned: bool = False
    pressurised: bool = False
    ends_in_wall: bool = False
    has_cowl: bool = False
    """Against downdraught."""
    is_sealed_pellet_stove: bool = False
    """Whose flue is concentric."""

    @property
    def has_gas_terminal(self) -> bool:
        return self.ends_in_wall and self.family == "gas" and not self.burns_solid

    @property
    def greatest_input_kw(self) -> float | None:
        return self.output_kw and 100 * self.output_kw / (self.efficiency_percent or _POOR_EFFICIENCY_PERCENT)


def read_plant(case: Case, values: Mapping[str, Any]) -> Plant:
    """`values` are a result's: they hold a tiled appliance's output."""
    appliance, air, flue = case.appliance or Appliance(), case.air_supply, case.flue
    name = appliance.fuel or ("wood" if appliance.is_tiled else None)
    others = appliance.other_fuels or ()
    loads = [load for load in (appliance.nominal, *(other.nominal for other in others)) if load]
    output = (
        max((load.output_kw or 0 for load in loads), default=0)
        or values.get("stove", {}).get("output_kw")
        or (case.measured.output_kw if case.measured else None)
    )
    pressurised = bool(flue and flue.pressure == "positive")
    is_balanced = bool(air and air.kind == "balanced")
    sealed = is_balanced if appliance.room_sealed is None else appliance.room_sealed
    top = flue.chimney[-1] if flue and flue.chimney else Section()
    return Plant(
        family=FUELS[name].family if name else None,
        burns_solid=any(FUELS[fuel].is_solid for fuel in (name, *(other.fuel for other in others)) if fuel),
        output_kw=output,
        efficiency_percent=appliance.nominal.efficiency_percent if appliance.nominal else None,
        existing=bool(case.site and case.site.existing_plant),
        room_sealed=sealed,
        fanned=pressurised or appliance.burner == "forced_draught",
        pressurised=pressurised,
        ends_in_wall=bool(flue and ends_in_wall(flue)),
        has_cowl=any(fitting.kind == "wind_cap" for fitting in top.fittings or ()),
        is_sealed_pellet_stove=name == "wood_pellets" and not others and sealed and is_balanced,
    )
