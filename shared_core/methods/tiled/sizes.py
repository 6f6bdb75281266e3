"""The sizes of a tiled appliance against those that the method asks for: equations 1 to 12 and Table 2."""

from functools import partial

from shared_core.case.tables.appliance import Appliance, Firebox
from shared_core.methods.tiled import exhibits, figures
from shared_core.methods.tiled.design import Design
from shared_core.methods.tiled.flow import OUTDOOR_C
from shared_core.results.exhibits import Step, step
from shared_core.results.sheet import Sheet


def check_firebox(appliance: Appliance, design: Design, sheet: Sheet) -> float | None:
    """Write what the method asks for, and judge what was built. Returns the firebox's height in m."""
    kind, fuel_kg, box = design.figures, design.fuel_kg, appliance.firebox or Firebox()
    low, high = kind.fuel_range_kg
    if not low <= round(fuel_kg, 2) <= high:
        sheet.warn("tiled.fuel_range", "appliance.max_fuel_kg", value=fuel_kg, low=low, high=high)
    if not design.is_cooker:
        sheet.need("appliance.heating_period_h", design.period_h)
        sheet.need("appliance.air_gap", design.air_gap)
    elif appliance.heating_period_h is not None:
        sheet.warn("tiled.period_fixed", "appliance.heating_period_h")
    sheet.depart("tiled.departure.altitude")
    values = sheet.values["stove"] = {
        "max_fuel_kg": fuel_kg,
        "min_fuel_kg": figures.LEAST_LOAD * fuel_kg,
        "burn_rate_kg_h": design.burn_rate_kg_h,
        "output_kw": design.output_kw,
        "firebox_surface_cm2": design.surface_cm2,
        "firebox_base_cm2": design.base_cm2,
        "firebox_height_cm": design.height_cm(box.width_mm, box.depth_mm),
        "air_inlet_cm2": design.air_area_cm2(OUTDOOR_C),
        "air_inlet_least_load_cm2": figures.COOKER_LEAST_INLET_CM2 * fuel_kg if design.is_cooker else None,
        "gas_slot_cm2": None if design.is_cooker else figures.STOVE_GAS_SLOT_CM2 * fuel_kg,
        "run_length_min_m": design.least_run_m,
    }
    sheet.show(partial(exhibits.of_design, dict(values)))
    if design.is_cooker and appliance.air_inlet_cm2:
        asked = figures.COOKER_INLET_CM2 * fuel_kg
        sheet.at_least("tiled.air_inlet", appliance.air_inlet_cm2, asked, "cm²", kind.clause("10"))
    width, depth, height = (
        sheet.need(f"appliance.firebox.{name}", getattr(box, name))
        for name in ("width_mm", "depth_mm", "height_mm")
    )
    working = partial(_firebox_working, design, box)
    if width and depth:
        sheet.at_least(
            "tiled.firebox_base",
            width * depth / 100,
            design.base_cm2,
            "cm²",
            kind.clause("8"),
            working=working,
        )
    else:
        sheet.incomplete("tiled.firebox_base", "cm²", kind.clause("8"))
    if not (width and depth and height):
        sheet.incomplete("tiled.firebox_surface", "cm²", kind.clause("7"))
        return None
    surface = _surface_cm2(width, depth, height)
    judge, sign = (sheet.at_least, -1) if surface < design.surface_cm2 else (sheet.at_most, 1)
    limit = design.surface_cm2 * (1 + sign * figures.SURFACE_TOLERANCE)
    judge("tiled.firebox_surface", surface, limit, "cm²", kind.clause("7"), working=working)
    if not design.is_cooker:
        sheet.at_least(
            "tiled.firebox_height",
            height / 10,
            figures.STOVE_HEIGHT_ALLOWANCE_CM + fuel_kg,
            "cm",
            kind.source,
        )
    return float(height) / 1000


def check_runs(design: Design, length_m: float | None, sheet: Sheet) -> None:
    least, clause = design.least_run_m, design.figures.clause("12")
    if length_m is None or least is None:
        sheet.incomplete("tiled.run_length", "m", clause)
        return
    terms = {"a": design.run_factor(design.efficiency_percent) or 0, "m_B": design.fuel_kg}
    steps = [step("L_min", "{a} · √{m_B}", terms, least, "m", "(12)")]
    sheet.values["stove"]["run_length_m"] = length_m
    sheet.at_least("tiled.run_length", length_m, least, "m", clause, working=lambda: steps)


def check_emissions(appliance: Appliance, sheet: Sheet) -> None:
    """Of the type test, never of readings on site."""
    for load, test in (("nominal", appliance.type_test), ("part_load", appliance.type_test_part_load)):
        for name, limit in figures.EMISSION_LIMITS_MG_MJ.items():
            if (value := getattr(test, f"{name}_mg_mj", None)) is not None:
                sheet.at_most(
                    f"tiled.{name}", value, limit, "mg/MJ", f"{figures.COOKER.source}, Table 2", load=load
                )


def _surface_cm2(width_mm: float, depth_mm: float, height_mm: float) -> float:
    return 2 * (width_mm * depth_mm + (width_mm + depth_mm) * height_mm) / 100


def _firebox_working(design: Design, box: Firebox) -> list[Step]:
    kind = design.figures
    width, depth, height = box.width_mm or 0, box.depth_mm or 0, box.height_mm or 0
    terms = {"m_B": design.fuel_kg, "b": width / 10, "t": depth / 10, "h": height / 10}
    steps = [
        step("A_BR", f"{kind.base_cm2:g} · {{m_B}}", terms, design.base_cm2, "cm²", "(8)"),
        step("O_BR", f"{kind.surface_cm2:g} · {{m_B}}", terms, design.surface_cm2, "cm²", "(7)"),
        step("A", "{b} · {t}", terms, width * depth / 100, "cm²", ""),
    ]
    built = step(
        "O", "2 · ({b} · {t} + ({b} + {t}) · {h})", terms, _surface_cm2(width, depth, height), "cm²", ""
    )
    return [*steps, built] if height else steps
