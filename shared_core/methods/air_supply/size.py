"""The size of a tiled appliance's air duct: Merkblatt 5, 4."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import Any

from shared_core.case.tables.air_supply import AirSupply
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import Section
from shared_core.methods.air_supply import tables
from shared_core.methods.air_supply.equations import circle_area_cm2, circle_diameter_mm, equivalent_diameter
from shared_core.methods.tiled import Design, read_design, temperature_factor
from shared_core.results.exhibits import Column, Exhibit, Label, Step, TableExhibit
from shared_core.results.sheet import Details, Sheet
from shared_core.text import Message

ROUNDING_MM = 1.5
"""How far the equivalent diameter of the tables' rectangles falls short through their rounding."""
_WIDEST_MM = 600
"""The tables suggest no flat duct wider than this."""


def check(case: Case, air: AirSupply, sheet: Sheet) -> None:
    design = read_design(case, sheet)
    clause = "Merkblatt 5, 4.2" if design and design.is_cooker else "Merkblatt 5, 4.1"
    intake_c = sheet.standard("air_supply.intake_c", air.intake_c, 0.0, "Merkblatt 5, 4")
    area = design.air_area_cm2(intake_c) if design else None
    if design is None or area is None:
        if air.has_duct:
            sheet.incomplete("air_supply.area", "cm²", clause)
        return
    sheet.cite("air_supply.edition")
    values = sheet.values.setdefault("air_supply", {})
    values |= _sizes(design, area, design.air_flow(intake_c))
    if not air.has_duct:
        return
    sheet.show(partial(_exhibits, values))
    if design.is_cooker:
        sheet.depart("air_supply.departure.cooker")
    if not air.sections:
        sheet.need("air_supply.sections", None)
        sheet.incomplete("air_supply.area", "cm²", clause)
    for position, section in enumerate(air.sections or ()):
        path = f"air_supply.sections.{position}"
        details = Details(subject=path, subject_label=label(air, position))
        diameter = _diameter(section, path, sheet)
        if diameter is None:
            sheet.incomplete("air_supply.area", "cm²", clause, **details)
            continue
        if not section.diameter_mm:
            sheet.depart("air_supply.departure.rectangle")
        limit = area if section.diameter_mm else circle_area_cm2(circle_diameter_mm(area) - ROUNDING_MM)
        details["working"] = partial(_working, design, intake_c, area, limit, section, diameter, clause)
        sheet.at_least("air_supply.area", circle_area_cm2(diameter), limit, "cm²", clause, **details)


def label(air: AirSupply, position: int) -> Label | None:
    """Tells the sections of a duct apart, if it has several."""
    assert air.sections
    several = len(air.sections) > 1
    return air.sections[position].name or (
        Message("air_supply.section", number=position + 1) if several else None
    )


def least_width_mm(height_mm: float, area_cm2: float) -> int:
    """In steps of 10 mm, as in the tables.

    >>> least_width_mm(80, 169)
    230
    """
    least = circle_diameter_mm(area_cm2) - ROUNDING_MM
    return next(width for width in count(20, 10) if equivalent_diameter(height_mm, width) >= least)


def _diameter(section: Section, path: str, sheet: Sheet) -> float | None:
    if section.width_mm is None and section.depth_mm is None:
        return sheet.need(f"{path}.diameter_mm", section.diameter_mm)
    width, depth = (
        sheet.need(f"{path}.width_mm", section.width_mm),
        sheet.need(f"{path}.depth_mm", section.depth_mm),
    )
    return width and depth and equivalent_diameter(width, depth)


def _sizes(design: Design, area: float, flow_m3_s: float | None) -> dict[str, Any]:
    heights = tables.COOKER_HEIGHTS_MM if design.is_cooker else tables.STOVE_HEIGHTS_MM
    rectangles = [[height, least_width_mm(height, area)] for height in heights]
    row = tables.suggestion(design.fuel_kg, cooker=design.is_cooker)
    return {
        "air_flow_m3_h": flow_m3_s and 3600 * flow_m3_s,
        "required_area_cm2": area,
        "velocity_m_s": flow_m3_s and 1e4 * flow_m3_s / area,
        "required_diameter_mm": circle_diameter_mm(area),
        "pipe_diameter_mm": next((size for size in tables.PIPES_MM if circle_area_cm2(size) >= area), None),
        "rectangles_mm": [size for size in rectangles if size[1] <= _WIDEST_MM],
        "table_diameter_mm": row.diameter_mm if row else None,
        "table_rectangles_mm": [list(size) for size in row.widths_mm.items()] if row else [],
    }


def _working(
    design: Design,
    intake_c: float,
    area: float,
    limit: float,
    section: Section,
    diameter: float,
    clause: str,
) -> list[Step]:
    known = {"m_B": design.fuel_kg, "A_erf": area, "d": diameter}
    steps = [Step("A_erf", "39 · {m_B}", known, area, "cm²", clause)]
    if not design.is_cooker and design.f_s:
        flow = area * 2 * 0.36
        known |= {"t_L": intake_c, "f_t": temperature_factor(intake_c), "f_s": design.f_s, "V_L": flow}
        steps = [
            Step("f_s", "", {}, design.f_s, "", "Merkblatt 5, 6.1"),
            Step("f_t", "(273 + {t_L}) / 273", known, known["f_t"], "", "Merkblatt 5, 6.2"),
            Step("V_L", "2.95 · 4.0 · {f_s} · {f_t} · 0.78 · {m_B}", known, flow, "m³/h", clause),
            Step("A_erf", "{V_L} / (2 · 0.36)", known, area, "cm²", clause),
        ]
    if section.width_mm and section.depth_mm:
        known |= {"a": section.width_mm, "b": section.depth_mm}
        steps += [
            Step("A_min", "π · (√(400 · {A_erf} / π) − 1.5)² / 400", known, limit, "cm²"),
            Step("d", "1.265 · ({a}³ · {b}³ / ({a} + {b}))^0.2", known, diameter, "mm"),
        ]
    return [*steps, Step("A", "π · {d}² / 400", known, circle_area_cm2(diameter), "cm²")]


def _exhibits(values: dict[str, Any]) -> Iterator[Exhibit]:
    calculated, suggested = dict(values["rectangles_mm"]), dict(values["table_rectangles_mm"])
    rows: list[list[Label | float | None]] = [
        [Message("air_supply.round"), values["pipe_diameter_mm"], values["table_diameter_mm"]]
    ]
    for height in sorted({*calculated, *suggested}):
        rows.append(
            [Message("air_supply.flat", height=height), calculated.get(height), suggested.get(height)]
        )
    columns = [Column(Message("air_supply.shape"))]
    columns += [Column(Message("air_supply.here"), "mm", 0), Column(Message("air_supply.table"), "mm", 0)]
    note = None
    if flow := values["air_flow_m3_h"]:
        note = Message(
            "air_supply.flow", flow=flow, area=values["required_area_cm2"], velocity=values["velocity_m_s"]
        )
    yield TableExhibit(Message("air_supply.sizes"), columns, rows, note)
