"""What several methods take from readings on site: the gas's CO₂, and the draught beside the expected one."""

from shared_core.base.errors import refuse
from shared_core.case.tables.measured import Measured
from shared_core.physics.equations import gas
from shared_core.physics.equations.fuels import Fuel
from shared_core.results.sheet import Sheet

_GAP_PA = 5.0
_GAP_SHARE = 0.3
"""A gap is large beyond both of these, which are this project's own choice."""


def measured_co2(fuel: Fuel, measured: Measured) -> float | None:
    """As read, else from the O₂."""
    if measured.co2_percent is not None:
        return possible_co2(fuel, measured.co2_percent, "measured.co2_percent")
    return None if measured.o2_percent is None else gas.co2_from_o2(fuel, measured.o2_percent)


def possible_co2(fuel: Fuel, co2: float, path: str) -> float:
    if co2 > fuel.co2_max:
        raise refuse("flue.co2_above_maximum", path, value=co2, limit=fuel.co2_max)
    return co2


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
