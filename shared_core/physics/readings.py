"""What several methods take from readings on site: the gas's CO₂ and CO, and the expected draught."""

from dataclasses import dataclass

from shared_core.base.errors import refuse
from shared_core.case.tables.measured import Measured
from shared_core.physics.equations import gas
from shared_core.physics.equations.fuels import Fuel
from shared_core.results.exhibits import Step, step
from shared_core.results.sheet import Sheet

_GAP_PA = 5.0
_GAP_SHARE = 0.3
"""A gap is large beyond both of these, which are this project's own choice."""
_CO_G_M3_PER_PPM = 1.25e-3
_SOLID_FUEL_O2_PERCENT = 13


@dataclass(frozen=True)
class CarbonMonoxide:
    """Dry and undiluted. While the excess air is unknown, `ppm` is only the least that it can be."""

    ppm: float
    is_exact: bool
    steps: tuple[Step, ...] = ()

    @property
    def g_m3_at_13_percent_o2(self) -> float:
        """As limits for solid fuel are stated.

        >>> round(CarbonMonoxide(2625, True).g_m3_at_13_percent_o2, 2)
        1.25
        """
        return _CO_G_M3_PER_PPM * self.ppm * (21 - _SOLID_FUEL_O2_PERCENT) / 21

    def steps_to_g_m3(self) -> list[Step]:
        formula = f"{_CO_G_M3_PER_PPM} · {{CO_u}} · (21 − {_SOLID_FUEL_O2_PERCENT}) / 21"
        return [
            *self.steps,
            step("CO_13", formula, {"CO_u": self.ppm}, self.g_m3_at_13_percent_o2, "g/m³", ""),
        ]


def measured_co2(fuel: Fuel, measured: Measured) -> float | None:
    """As read, else from the O₂; None if the probe drew air."""
    if measured.shows_air:
        return None
    if measured.co2_percent is not None:
        return possible_co2(fuel, measured.co2_percent, "measured.co2_percent")
    return None if measured.o2_percent is None else gas.co2_from_o2(fuel, measured.o2_percent)


def measured_co(fuel: Fuel | None, measured: Measured) -> CarbonMonoxide | None:
    """The greater of the undiluted reading and the one that follows from the diluted."""
    diluted, undiluted = measured.co_ppm, measured.co_undiluted_ppm
    if diluted is None:
        return None if undiluted is None else CarbonMonoxide(undiluted, True)
    co2 = measured_co2(fuel, measured) if fuel else None
    if not (fuel and co2):
        return CarbonMonoxide(max(diluted, undiluted or 0), undiluted is not None)
    ppm = diluted * fuel.co2_max / co2
    if undiluted is not None and undiluted >= ppm:
        return CarbonMonoxide(undiluted, True)
    terms = {"CO": diluted, "CO₂max": fuel.co2_max, "CO₂": co2}
    steps = [step("CO_u", "{CO} · {CO₂max} / {CO₂}", terms, ppm, "ppm", "")]
    if measured.co2_percent is None and measured.o2_percent is not None:
        steps.insert(
            0, step("CO₂", "{CO₂max} · (1 − {O₂} / 21)", terms | {"O₂": measured.o2_percent}, co2, "%", "")
        )
    return CarbonMonoxide(ppm, True, tuple(steps))


def possible_co2(fuel: Fuel, co2: float, path: str) -> float:
    if co2 > fuel.co2_max:
        raise refuse("flue.co2_above_maximum", path, value=co2, limit=fuel.co2_max)
    return co2


def compare_draught(predicted: float | None, measured: Measured, sheet: Sheet) -> None:
    """`predicted` is None without the day's outdoor temperature."""
    suction = measured.suction_pa
    if predicted is None:
        if suction is not None:
            sheet.warn("flue.no_prediction", "measured.outdoor_c")
        return
    sheet.values.setdefault("measured", {}).update(draught_predicted_pa=predicted, draught_pa=suction)
    if suction is None:
        return
    gap = suction - predicted
    if abs(gap) > max(_GAP_PA, _GAP_SHARE * abs(predicted)):
        key = "flue.draught_low" if gap < 0 else "flue.draught_high"
        sheet.warn(key, "measured.draught_pa", value=suction, predicted=predicted)
