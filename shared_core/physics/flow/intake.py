"""The pressure that the combustion air needs: EN 13384-1, 5.11.4 and 6.4.1."""

from collections.abc import Sequence
from dataclasses import dataclass

from shared_core.case.tables.air_supply import AirSupply
from shared_core.case.tables.section import Section
from shared_core.physics.ducts.bore import Bore, read_bore
from shared_core.physics.ducts.fittings import change_of_section, read_zeta, straight_after
from shared_core.physics.ducts.lining import read_roughness
from shared_core.physics.ducts.pipes import require_smooth_enough
from shared_core.physics.equations import table_b8
from shared_core.physics.equations.friction import (
    flow_resistance,
    friction_factor,
    reynolds_number,
    velocity_pressure,
)
from shared_core.physics.equations.gas import viscosity
from shared_core.physics.flow.weather import Weather
from shared_core.results.sheet import Sheet

ROOM_PA = 4.0
SAFETY = 1.2
AIR_SHARE = 0.9
"""β of (43): combustion air for each kg of flue gas."""


@dataclass(slots=True)
class AirPipe:
    path: str
    length: float
    bore: Bore
    roughness: float
    zeta: float

    def friction(self, flow: float, density: float, t: float) -> float:
        """ψ_B."""
        diameter = self.bore.diameter
        reynolds = reynolds_number(flow / (self.bore.area * density), diameter, density, viscosity(t))
        return friction_factor(reynolds, self.roughness / diameter)

    def loss(self, flow: float, density: float, t: float) -> float:
        """(42) and (43), without the safety factor."""
        dynamic = velocity_pressure(flow, self.bore.area, density)
        return flow_resistance(
            self.friction(flow, density, t), self.length, self.bore.diameter, self.zeta, dynamic
        )


@dataclass(slots=True)
class Intake:
    """A fixed pressure, or ducts."""

    fixed: float = 0.0
    pipes: Sequence[AirPipe] = ()
    least: float = 0.0
    """A fixed pressure that was stated in place of the ducts' loss; the larger of the two counts."""

    def pressure(self, flow: float, weather: Weather, secondary: float = 0.0) -> float:
        """P_B for this flow of combustion air; with secondary air, P_BNL by (51) to (53)."""
        loss = sum(pipe.loss(flow + secondary, weather.density, weather.t_outdoor) for pipe in self.pipes)
        growth: float = (1 + secondary / flow) ** 1.5
        return max(self.least * growth, self.fixed * growth + weather.s_eb * loss)


def read_intake(air: AirSupply | None, sheet: Sheet, balanced: bool = False) -> Intake | None:
    """What the air passes before it reaches the appliance, or the air duct of a balanced flue."""
    kind, given, sections = (air.kind, air.pressure_pa, air.sections) if air else (None, None, None)
    if kind is None:
        kind = "balanced" if balanced else "duct" if sections else "fixed" if given is not None else None
    match kind or sheet.standard("air_supply.kind", None, "room", "EN 13384-1, 5.11.4"):
        case "room":
            fixed = sheet.standard("air_supply.pressure_pa", given, ROOM_PA, "EN 13384-1, 5.11.4")
            if not sections:
                return Intake(fixed)
            sheet.warn("flue.room_and_duct", "air_supply.kind")
            pipes = _with_ends(sections, sheet)
            return Intake(0.0, pipes, fixed) if pipes else None
        case "fixed":
            if given is None:
                return sheet.need("air_supply.pressure_pa", None)
            # The figure stands for the duct, which therefore need not be known in full.
            pipes = _with_ends(sections, Sheet()) if sections else None
            return Intake(0.0, pipes, given) if pipes else Intake(given)
        case "balanced" if not sections:
            return Intake(given or 0.0)
    pipes = _with_ends(sections, sheet)
    return Intake(given or 0.0, pipes) if pipes else None


def _with_ends(sections: Sequence[Section] | None, sheet: Sheet) -> list[AirPipe] | None:
    """5.11.4 sums inlet and outlet too. The stated ζ are taken to hold them, and so count for no less."""
    pipes = read_air_pipes(sections, sheet)
    if not (pipes and sections):
        return None
    ends = table_b8.narrowing(0) + table_b8.widening(0)
    narrowest = min(pipes, key=lambda pipe: pipe.bore.area)
    stated = [section.zeta or 0.0 for section in sections]
    held = 0.0
    for section, pipe, before in zip(sections, pipes, (pipes[0], *pipes), strict=False):
        spare = (section.zeta or 0.0) - change_of_section(section, pipe.bore.area / before.bore.area)
        held += max(0.0, spare) * (narrowest.bore.area / pipe.bore.area) ** 2
    if held < ends:
        narrowest.zeta += ends - held
        path, used = f"{narrowest.path}.zeta", stated[pipes.index(narrowest)] + ends - held
        if sum(stated) < ends:
            sheet.defaults.pop(path, None)
            sheet.assume(path, used, "flue.assumed.duct_ends")
        else:
            sheet.standard(path, None, used, "EN 13384-1, 5.11.4")
    return pipes


def read_air_pipes(sections: Sequence[Section] | None, sheet: Sheet) -> list[AirPipe] | None:
    """The sections of an air duct, or None with what is missing on the sheet."""
    if not sections:
        sheet.missing.append("air_supply.sections")
        return None
    gaps = len(sheet.missing)
    pipes: list[AirPipe] = []
    for position, section in enumerate(sections):
        path = f"air_supply.sections.{position}"
        length = sheet.need(f"{path}.length_m", section.length_m)
        bore, roughness = read_bore(section, path, sheet), read_roughness(section, path, sheet)
        if length is not None and bore and roughness is not None:
            require_smooth_enough(roughness, bore.diameter, path)
            before = pipes[-1].bore.area if pipes else None
            zeta = read_zeta(section, bore, before, straight_after(sections, position), path, sheet)
            pipes.append(AirPipe(path, length, bore, roughness, zeta))
    return pipes if len(sheet.missing) == gaps else None
