"""The draught that a flue should show on the day of a measurement, beside the one that it did show."""

from shared_core.case.tables.measured import Measured
from shared_core.methods.en13384.equations.secondary_air import LEAST_SETTING_PA
from shared_core.methods.en13384.reading.system import System
from shared_core.methods.en13384.solving.outcome import Outcome
from shared_core.methods.en13384.solving.passes import diluted_pass, plain_pass
from shared_core.physics.flow.weather import on_the_day
from shared_core.physics.readings import compare_draught
from shared_core.results.sheet import Sheet


def predict_draught(system: System, outcome: Outcome, measured: Measured, sheet: Sheet) -> None:
    """At the appliance's outlet against its room, in calm weather and with no safety factor."""
    if measured.outdoor_c is None:
        compare_draught(None, measured, sheet)
        return
    duty, weather = outcome.duty, on_the_day(system.altitude_m, measured.outdoor_c)
    shut = plain_pass(system, duty, outcome.gas, duty.t, weather)
    predicted = shut.p_h - shut.p_r - shut.p_fv - (measured.room_underpressure_pa or 0)
    if (device := system.device) and outcome.wall_is_known and outcome.p_w is not None:
        opened = diluted_pass(
            system,
            device,
            duty,
            outcome.gas,
            duty.t,
            weather,
            0.0,
            outcome.p_w,
            setting=device.setting,
            least_setting=LEAST_SETTING_PA,
        )
        if opened and opened.dilution:
            predicted = opened.dilution.p_nl - opened.dilution.p_fv1
    compare_draught(predicted, measured, sheet)
