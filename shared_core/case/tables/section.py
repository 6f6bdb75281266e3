"""Sections of a flue, an air duct or a stove's runs, with their walls and fittings."""

import re
from collections.abc import Mapping
from typing import Any, ClassVar, Literal, Self

from pydantic import model_validator

from shared_core.base import limits
from shared_core.base.errors import refuse
from shared_core.case.tables.nearby import NearbyPart
from shared_core.case.tables.table import Alternatives, Table, hidden, identifier, key, rare
from shared_core.case.tables.traits import BALANCED

Zone = Literal["heated", "plant_room", "unheated", "outdoor"]
Gap = Literal["closed", "insulated", "ventilated", "air_supply"]
Surface = Literal[
    "welded_steel", "glass", "plastic", "aluminium", "ceramic", "fireclay_blocks", "folded_sheet", "concrete",
    "masonry", "corrugated_metal",
]  # fmt: skip
FittingKind = Literal[
    "elbow", "bend", "segment_bend", "tee", "tee_straight", "narrowing", "rounded_narrowing", "widening",
    "cone", "wye", "wye_sharp", "open_end", "rain_cap", "wind_cap", "terminal_inlet", "terminal_outlet",
]  # fmt: skip
SIDES = ("diameter_mm", "width_mm", "depth_mm")
"""The keys that give a duct its size."""
_BOTH_SIDES = re.compile(r"\s*([\d.,]{1,9}) ?([cm]?m|) ?[xX×*] ?([\d.,]{1,9}) ?([cm]?m|)\s*")


class Layer(Table):
    material: str | None = key(unread="list", is_catalogued=True)
    thickness_mm: float | None = key(0.01, 3000, unread="list")
    conductivity_w_mk: float | None = key(0.003, 500, unread="list")
    density_kg_m3: float | None = rare(1, 20_000, unread="list")
    heat_capacity_j_kgk: float | None = rare(100, 5000, unread="list")


class Fitting(Table):
    """A fitting at the start of its section; a cap or an open end is at the section's end."""

    kind: FittingKind | None = key(unread="list", asks_in="flue.connector_defaults")
    angle_deg: float | None = key(0, 180, unread="list")
    radius_mm: float | None = rare(1, 10_000, unread="list")
    segments: int | None = rare(2, 4, unread="list")
    gap_mm: float | None = rare(5, 5000, unread="list")
    count: int | None = rare(1, 50, unread="list")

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

    diameter_mm: float | None = key(20, 5000, unread="list")
    width_mm: float | None = key(20, 5000, unread="list")
    depth_mm: float | None = key(20, 5000, unread="list")
    material: Surface | None = key(unread="list")
    roughness_mm: float | None = key(0, 20, unread="list")
    thermal_resistance_m2k_w: float | None = key(0, 50, unread="list")
    wall_thickness_mm: float | None = key(0, 3000, unread="list")
    layers: list[Layer] | None = rare(unread="list")
    lagging: Layer | None = rare()
    fittings: list[Fitting] | None = key(scope="part", unread="list")
    zeta: float | None = rare(0, 100, scope="part", unread="list", asks_in="flue")
    emissivity: float | None = rare(0.01, 1, unread="list")

    @property
    def has_size(self) -> bool:
        """Whether a diameter or at least one side is given."""
        return bool(self.diameter_mm or self.width_mm or self.depth_mm)

    @classmethod
    def from_shorthand(cls, data: Any) -> Any:
        """Both sides may be typed in place of a diameter or a width.

        >>> Duct.from_shorthand({"diameter_mm": "14 x 20 cm"})
        {'width_mm': '14 cm', 'depth_mm': '20 cm'}
        """
        for name in ("diameter_mm", "width_mm") if isinstance(data, Mapping) else ():
            if isinstance(text := data.get(name), str) and (sides := _BOTH_SIDES.fullmatch(text)):
                width, own_unit, depth, unit = sides.groups()
                rest = {other: value for other, value in data.items() if other != name}
                return rest | {
                    "width_mm": f"{width} {own_unit or unit}".strip(),
                    "depth_mm": f"{depth} {unit}".strip(),
                }
        return data

    @model_validator(mode="after")
    def _one_way_each(self) -> Self:
        self.refuse_both("diameter_mm", "width_mm")
        self.refuse_both("diameter_mm", "depth_mm")
        self.refuse_both("thermal_resistance_m2k_w", "layers")
        return self


class Shaft(Duct):
    """What a pipe stands in: its clear size and its wall, and the use of the gap between the two."""

    construction: str | None = key(unread="list", is_catalogued=True)
    gap: Gap | None = key(unread="list")
    insulation: Layer | None = rare()
    inlet_cm2: float | None = rare(0, 100_000, unread="list")
    fire_resistance_min: int | None = rare(0, 240, unread="list")
    element: str | None = hidden(role="note")


class _Stretch(Table):
    name: str | None = rare(role="note")
    element: str | None = hidden(role="note")
    length_m: float | None = key(0.001, limits.FLUE_LENGTH_M, scope="part", unread="list", asks_in="flue")
    rise_m: float | None = key(-limits.FLUE_LENGTH_M, limits.FLUE_LENGTH_M, scope="part", unread="list")
    zone: Zone | None = key(scope="part", unread="list")
    construction: str | None = key(unread="list", is_catalogued=True)

    @model_validator(mode="after")
    def _rise_fits(self) -> Self:
        if self.rise_m is not None and self.length_m is not None and abs(self.rise_m) > self.length_m + 1e-6:
            raise refuse("input.rise", "rise_m", rise=self.rise_m, length=self.length_m)
        return self


class Section(Duct, _Stretch):
    unheated_m: float | None = rare(0, limits.FLUE_LENGTH_M, scope="part")
    outdoor_m: float | None = rare(0, limits.FLUE_LENGTH_M, scope="part")
    heated_m: float | None = hidden(0, limits.FLUE_LENGTH_M, scope="part", role="note")
    """As it was typed on the chimney's page. While it fits, the whole is the sum of the three."""
    oval: bool | None = rare(unread="list")
    socket_mm: float | None = rare(20, 5000, unread="list")
    shaft: Shaft | None = rare()
    ventilated_shaft: bool | None = rare(unread="list")
    cladding: bool | None = rare(unread="list")
    extra_insulation_m2k_w: float | None = rare(0, 20, unread="list")
    air_duct: Duct | None = rare(applies=BALANCED, asks_in="flue")
    designation: str | None = rare(unread="list")
    combustible_distance_mm: float | None = rare(0, 100_000, scope="part", unread="list")
    label: str | None = hidden(unread="list")
    """The designation that a model gives it, where the sections differ in theirs."""
    nearby: list[NearbyPart] | None = hidden(scope="part", unread="list")
    """What a model shows near this section, where the sections differ in what they need."""

    def stretches(self) -> list[tuple[Zone | None, float]]:
        """Its zones from the foot upwards, each with its share of the length.

        >>> Section(length_m=8, unheated_m=2, outdoor_m=1).stretches()
        [('heated', 0.625), ('unheated', 0.25), ('outdoor', 0.125)]
        """
        unheated, outdoor, zone = self.unheated_m, self.outdoor_m, self.zone
        if unheated is not None and outdoor is not None:
            zone = zone or "heated"
        if not ((unheated or outdoor) and self.length_m):
            return [(zone, 1.0)]
        top = min(1.0, (outdoor or 0) / self.length_m)
        loft = min(1.0 - top, (unheated or 0) / self.length_m)
        shares: list[tuple[Zone | None, float]] = [
            (zone, 1 - loft - top),
            ("unheated", loft),
            ("outdoor", top),
        ]
        return [(name, share) for name, share in shares if share > 1e-9]
