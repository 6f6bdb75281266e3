"""Sections of a flue, an air duct or a stove's runs, with their walls and fittings."""

import re
from typing import Any, ClassVar, Literal, Self

from pydantic import model_validator

from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.case.tables.table import Alternatives, Table, hidden, identifier, key, rare
from shared_core.case.tables.traits import BALANCED

Zone = Literal["heated", "plant_room", "unheated", "outdoor"]
Surface = Literal[
    "welded_steel", "glass", "plastic", "aluminium", "ceramic", "fireclay_blocks", "folded_sheet", "concrete",
    "masonry", "corrugated_metal",
]  # fmt: skip
FittingKind = Literal[
    "elbow", "bend", "segment_bend", "tee", "tee_straight", "narrowing", "rounded_narrowing", "widening",
    "cone", "wye", "wye_sharp", "open_end", "rain_cap", "wind_cap", "terminal_inlet", "terminal_outlet",
]  # fmt: skip


class Layer(Table):
    material: str | None = key()
    thickness_mm: float | None = key(0.01, 3000)
    conductivity_w_mk: float | None = key(0.003, 500)
    density_kg_m3: float | None = rare(1, 20_000)
    heat_capacity_j_kgk: float | None = rare(100, 5000)


class Fitting(Table):
    """A fitting at the start of its section; a cap or an open end is at the section's end."""

    kind: FittingKind | None = key()
    angle_deg: float | None = key(0, 180)
    radius_mm: float | None = rare(1, 10_000)
    segments: int | None = rare(2, 4)
    gap_mm: float | None = rare(5, 5000)
    count: int | None = rare(1, 50)

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        """`"bend_45"` is `{kind = "bend", angle_deg = 45}`."""
        if not isinstance(data, str):
            return data
        match = re.fullmatch(r"(.+)_(\d+)", identifier(data))
        return {"kind": match[1], "angle_deg": match[2]} if match else {"kind": data}


class Duct(Table):
    """A cross-section with its wall and fittings."""

    ALTERNATIVES: ClassVar[Alternatives] = (
        (("diameter_mm",), ("width_mm", "depth_mm")),
        (("thermal_resistance_m2k_w", "wall_thickness_mm"), ("layers",)),
    )

    diameter_mm: float | None = key(20, 5000)
    width_mm: float | None = key(20, 5000)
    depth_mm: float | None = key(20, 5000)
    material: Surface | None = key()
    roughness_mm: float | None = key(0, 20)
    thermal_resistance_m2k_w: float | None = key(0, 50)
    wall_thickness_mm: float | None = key(0, 3000)
    layers: list[Layer] | None = rare()
    lagging: Layer | None = rare()
    fittings: list[Fitting] | None = key(scope="part")
    zeta: float | None = rare(0, 100, scope="part")
    emissivity: float | None = rare(0.01, 1)

    @model_validator(mode="after")
    def _one_way_each(self) -> Self:
        self.refuse_both("diameter_mm", "width_mm")
        self.refuse_both("diameter_mm", "depth_mm")
        self.refuse_both("thermal_resistance_m2k_w", "layers")
        return self


class _Stretch(Table):
    name: str | None = rare(role="note")
    element: str | None = hidden(role="note")
    length_m: float | None = key(0.001, limits.FLUE_LENGTH_M, scope="part")
    rise_m: float | None = key(-limits.FLUE_LENGTH_M, limits.FLUE_LENGTH_M, scope="part")
    zone: Zone | None = key(scope="part")
    construction: str | None = key()

    @model_validator(mode="after")
    def _rise_fits(self) -> Self:
        if self.rise_m is not None and self.length_m is not None and abs(self.rise_m) > self.length_m + 1e-6:
            raise refuse("input.rise", "rise_m", rise=self.rise_m, length=self.length_m)
        return self


class Section(Duct, _Stretch):
    ventilated_shaft: bool | None = rare()
    cladding: bool | None = rare()
    extra_insulation_m2k_w: float | None = rare(0, 20)
    air_duct: Duct | None = rare(applies=BALANCED)
