"""The appliance in words, with the figures of its data sheet."""

from collections.abc import Iterator

from shared_core.case.tables.appliance import Appliance
from shared_core.case.tables.load import Load
from shared_core.report.canvas.drawing import AMBER, INK, MUTED
from shared_core.report.canvas.pages import Cell
from shared_core.report.parts.facts import fact_of, label_of, listed, row
from shared_core.results.result import Result
from shared_core.text import Language, number, say

_FIGURES = (
    "output_kw", "mass_flow_g_s", "flue_gas_c", "co2_percent", "draught_min_pa", "draught_max_pa",
    "fan_pressure_pa", "efficiency_percent",
)  # fmt: skip
_ONLY_IF_STATED = ("draught_max_pa", "efficiency_percent")
_OF_A_TILED_STOVE = (
    ("output_kw", "output_kw", "kW", 1),
    ("mass_flow_g_s", "m_dot", "g/s", 1),
    ("flue_gas_c", "t_exit", "°C", 0),
    ("draught_min_pa", "draught_needed_pa", "Pa", 1),
    ("efficiency_percent", "efficiency", "%", 0),
)


def appliance_rows(result: Result, language: Language) -> list[list[Cell]]:
    appliance = result.filled.appliance or Appliance()

    def text(name: str) -> str:
        return fact_of(result, appliance, "appliance", name).text(language)

    def label(name: str) -> str:
        return say(f"report.appliance.{name}", language)

    kind = text("kind") if appliance.kind not in (None, "generic") else ""
    typical = text("typical") if appliance.typical != "other" else ""
    traits = [label(name) for name in ("condensing", "room_sealed") if getattr(appliance, name)]
    fuels = [text("fuel")] + [
        fact_of(result, other, f"appliance.other_fuels.{position}", "fuel").text(language)
        for position, other in enumerate(appliance.other_fuels or ())
    ]
    rows = [
        row(label("make"), listed([appliance.name, appliance.product, kind or typical, *traits]), language),
        row(label_of("appliance.fuel", language), listed(fuels), language),
    ]
    if spigot := text("outlet_diameter_mm"):
        rows.append(row(label("spigot"), f"Ø {spigot}", language))
    if appliance.is_tiled:
        fuel_kg = result.values.get("stove", {}).get("max_fuel_kg", appliance.max_fuel_kg)
        period = text("heating_period_h")
        load = fuel_kg and f"{number(fuel_kg, language, 1)} kg"
        rows.append(row(label("load"), listed([load, period and f"{label('period')} {period}"]), language))
    return rows


def figure_rows(result: Result, language: Language) -> list[list[Cell]]:
    """A head, and a row for each figure with a column for each load. Empty if no figure is known."""
    appliance = result.filled.appliance or Appliance()
    if appliance.is_tiled:
        head, rows = ["report.appliance.calculated", "result.load.nominal"], list(_tiled(result, language))
    else:
        loads = ["nominal"] + ["part_load"] * bool(appliance.part_load or "part_load" in result.values)
        head = ["report.appliance.sheet", *(f"result.load.{load}" for load in loads)]
        rows = [
            [Cell(label_of(f"appliance.nominal.{name}", language), colour=MUTED), *cells]
            for name in _FIGURES
            for cells in [[_figure(result, getattr(appliance, load), load, name, language) for load in loads]]
            if any(cell.text for cell in cells)
        ]
    return [[Cell(say(key, language), bold=True) for key in head], *rows] if rows else []


def _figure(result: Result, load: Load | None, place: str, name: str, language: Language) -> Cell:
    fact = fact_of(result, load, f"appliance.{place}", name)
    if fact.guess and name in _ONLY_IF_STATED:
        return Cell("")
    if fact.guess and isinstance(fact.value, float):
        fact = fact._replace(value=round(fact.value, 1))
    text, printed = fact.text(language), load and (load.printed or {}).get(name)
    if printed and not fact.guess and printed.replace(" ", "") != text.replace(" ", ""):
        text = say("report.appliance.as_printed", language, value=text, printed=printed)
    return Cell(text, colour=AMBER if fact.guess else INK)


def _tiled(result: Result, language: Language) -> Iterator[list[Cell]]:
    stove = result.values.get("stove", {})
    for name, symbol, unit, digits in _OF_A_TILED_STOVE:
        if stove.get(symbol) is not None:
            label = Cell(label_of(f"appliance.nominal.{name}", language), colour=MUTED)
            yield [label, Cell(f"{number(stove[symbol], language, digits)} {unit}")]
