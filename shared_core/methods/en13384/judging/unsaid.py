"""What is taken to be absent because the case does not speak of it, though it could fail a flue."""

from shared_core.methods.en13384.reading.system import System
from shared_core.physics.ducts.fittings import OUTLETS
from shared_core.physics.equations.fuels import FUELS
from shared_core.results.sheet import Sheet

_CONDENSING_C = 120
"""The limiter of a condensing boiler stops it at this."""


def list_the_unsaid(system: System, sheet: Sheet) -> None:
    flue, appliance, device, top = system.flue, system.appliance, system.device, system.pipes[-1]
    if flue.connector is None:
        sheet.skip("flue.unsaid.connector", "flue.unsaid.taken_as_none", "flue.connector")
    elif len(flue.connector) == 1:
        said = vars(flue.connector[0])
        is_unsaid = all(said[name] is None for name in ("fittings", "zeta", "element"))
        if is_unsaid and said["rise_m"] != said["length_m"]:
            sheet.skip("flue.unsaid.bends", "flue.unsaid.taken_as_none", "flue.connector.0.fittings")
    is_capped = any(fitting.kind in OUTLETS for fitting in top.section.fittings or ())
    if not (is_capped or top.section.element or top.section.zeta is not None):
        sheet.skip("flue.unsaid.cap", "flue.unsaid.taken_as_none", f"{top.path}.fittings")
    if device and not device.is_diverter:
        if appliance.room_sealed is None:
            sheet.skip("flue.stays_sealed", "flue.unsaid.not_sealed", "appliance.room_sealed")
        if flue.secondary_air and flue.secondary_air.setting_pa is None:
            sheet.skip("flue.unsaid.setting", "flue.unsaid.as_needed", "flue.secondary_air.setting_pa")
    t = appliance.nominal.flue_gas_c if appliance.nominal else None
    is_fluid = appliance.fuel is not None and not FUELS[appliance.fuel].is_solid
    if appliance.condensing is None and is_fluid and t is not None and t <= _CONDENSING_C:
        sheet.skip("flue.unsaid.condensing", "flue.unsaid.not_condensing", "appliance.condensing")
