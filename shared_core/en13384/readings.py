"""The draught that a flue should show on the day of a measurement, beside the one that it did show."""

from shared_core.case.measured import Measured
from shared_core.en13384.outcome import Outcome
from shared_core.en13384.passes import diluted_pass, plain_pass
from shared_core.en13384.secondary import LEAST_SETTING_PA
from shared_core.en13384.system import System
from shared_core.en13384.weather import on_the_day
from shared_core.sheet import Sheet

_GAP_PA = 5.0
_GAP_SHARE = 0.3
"""A gap is large beyond both of these, which are this project's own choice."""


def predict_draught(system: System, outcome: Outcome, measured: Measured, sheet: Sheet) -> None:
    """At the appliance's outlet against its room, in calm weather and with no safety factor."""
    if measured.outdoor_c is None:
        compare_draught(None, measured, sheet)
        return
    duty, weather = outcome.duty, on_the_day(system.altitude_m, measured.outdoor_c)
    shut = plain_pass(system, duty, outcome.gas, duty.t, weather)
    predicted = shut.p_h - shut.p_r - shut.p_fv - (measured.room_underpressure_pa or 0)
    if (device := system.device) and outcome.wall_is_known and outcome.p_w is not None:
        as_set = (outcome.p_w, device.setting, LEAST_SETTING_PA)
        opened = diluted_pass(system, device, duty, outcome.gas, duty.t, weather, 0.0, *as_set)
        if opened and opened.dilution:
            predicted = opened.dilution.p_nl - opened.dilution.p_fv1
    compare_draught(predicted, measured, sheet)


def compare_draught(predicted: float | None, measured: Measured, sheet: Sheet) -> None:
    """`predicted` is None without the day's outdoor temperature."""
    if predicted is None:
        if measured.draught_pa is not None:
            sheet.warn("flue.no_prediction", "measured.outdoor_c")
        return
    sheet.values.setdefault("measured", {}).update(
        draught_predicted_pa=predicted, draught_pa=measured.draught_pa
    )
    if measured.draught_pa is None:
        return
    gap = measured.draught_pa - predicted
    if abs(gap) > max(_GAP_PA, _GAP_SHARE * abs(predicted)):
        key = "flue.draught_low" if gap < 0 else "flue.draught_high"
        sheet.warn(key, "measured.draught_pa", value=measured.draught_pa, predicted=predicted)
