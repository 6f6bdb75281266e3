"""Readings on site against a country's limits."""

from shared_core.case.tables.measured import Measured
from shared_core.methods.rules.plant import Plant, Rules
from shared_core.physics.readings import measured_co2
from shared_core.results.exhibits import step
from shared_core.results.sheet import Sheet


def check(measured: Measured, plant: Plant, rules: Rules, sheet: Sheet) -> None:
    if plant.fuel and not plant.fuel.is_solid and not plant.condensing and measured.flue_gas_c is not None:
        _check_flue_loss(measured, plant, rules, sheet)
    if measured.co_ppm is not None or measured.co_undiluted_ppm is not None:
        _check_co(measured, plant, rules, sheet)
    if (o2 := measured.annular_gap_o2_percent) is not None:
        rule = rules["annular_gap"]
        least = rule["least_shielded_percent" if plant.shielded_terminal else "least_percent"]
        sheet.at_least("rules.annular_gap", o2, least, "%", rule["clause"], load="measured")
    if (underpressure := measured.room_underpressure_pa) is not None:
        rule = rules["underpressure"]
        limit = rule["limit_room_sealed_pa" if plant.room_sealed else "limit_pa"]
        sheet.at_most("rules.underpressure", abs(underpressure), limit, "Pa", rule["clause"], load="measured")


def _check_flue_loss(measured: Measured, plant: Plant, rules: Rules, sheet: Sheet) -> None:
    rule, loss = rules["flue_loss"], sheet.values.get("measured", {}).get("flue_loss_percent")
    output = plant.output_kw
    if output is not None and output < rule["from_kw"]:
        return
    limits = [limit for greatest, limit in rule["limits"] if output is None or output <= greatest]
    if output is None and loss is not None and not min(limits) < loss <= max(limits):
        limits = [min(limits) if loss <= min(limits) else max(limits)]  # The output cannot change the answer.
    elif output is None or loss is None:
        sheet.need("appliance.nominal.output_kw", output)
        sheet.need("measured.air_c", measured.air_c)
        sheet.need("measured.o2_percent", measured.co2_percent or measured.o2_percent)
        sheet.incomplete("rules.flue_loss", "%", rule["clause"], load="measured")
        return
    sheet.at_most("rules.flue_loss", loss, limits[0], "%", rule["clause"], load="measured")


def _check_co(measured: Measured, plant: Plant, rules: Rules, sheet: Sheet) -> None:
    rule, fuel = rules["co"], plant.fuel
    if fuel and fuel.is_solid:
        sheet.warn("rules.co_solid", "measured.co_ppm")
        return
    co, steps = measured.co_undiluted_ppm, []
    if co is None:
        co, co2 = measured.co_ppm or 0.0, fuel and measured_co2(fuel, measured)
        if fuel and co2:
            terms = {"CO": co, "CO₂max": fuel.co2_max, "CO₂": co2}
            co *= fuel.co2_max / co2
            steps.append(step("CO_u", "{CO} · {CO₂max} / {CO₂}", terms, co, "ppm", ""))
        elif co <= rule["limit_ppm"]:
            sheet.missing.append("measured.o2_percent" if fuel else "appliance.fuel")
            sheet.incomplete("rules.co", "ppm", rule["clause"], load="measured")
            return
    sheet.values.setdefault("measured", {})["co_undiluted_ppm"] = co
    sheet.at_most(
        "rules.co", co, rule["limit_ppm"], "ppm", rule["clause"], load="measured", working=lambda: steps
    )
