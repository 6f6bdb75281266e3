"""A duct's wall: its roughness (Table B.4) and thermal resistance (5.6.3, Annex A, Tables B.5 and B.6)."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from math import log

from shared_core import materials
from shared_core.base.interpolate import interpolate
from shared_core.case.tables.section import Duct, Layer
from shared_core.case.tables.table import identifier
from shared_core.physics.ducts.bore import Bore
from shared_core.physics.equations.gas import KELVIN
from shared_core.results.sheet import Sheet

ROUGHNESS_MM = {
    "welded_steel": 1.0, "glass": 1.0, "plastic": 1.0, "aluminium": 1.0, "ceramic": 1.5,
    "fireclay_blocks": 5.0, "folded_sheet": 2.0, "concrete": 3.0, "masonry": 5.0, "corrugated_metal": 5.0,
}  # fmt: skip
_SURFACES = {
    "steel": "welded_steel", "stainless_steel": "welded_steel", "polypropylene": "plastic", "pvdf": "plastic",
    "clinker": "masonry", "brick": "masonry", "sand_lime_brick": "masonry", "concrete_block": "concrete",
}  # fmt: skip
"""The row of Table B.4 for a material of Table B.5, where their names differ."""

_GAP_WIDTHS = (0.01, 0.02, 0.03, 0.04, 0.05)
_GAP_RESISTANCES = {
    40: (0.123, 0.147, 0.153, 0.152, 0.150),
    100: (0.087, 0.101, 0.101, 0.100, 0.099),
    150: (0.065, 0.075, 0.075, 0.074, 0.074),
    200: (0.050, 0.055, 0.055, 0.055, 0.054),
}
_RECTANGLE_FACTOR = 1.1
_GREATEST_SIDE_RATIO = 1.5
_TYPICAL_C = 100.0
_AIR = re.compile(rf"{materials.AIR_GAP}|air(_(space|layer|cavity))?|cavity|luft(schicht|spalt|raum)?")

Shell = Callable[[float, float], float]
"""A layer's resistance from the temperatures of its two faces, referred to the duct's inner surface."""


def shell_resistance(bore: Bore, inside: Bore, outside: Bore, conductivity: float) -> float:
    """One term of (A.1).

    >>> round(shell_resistance(Bore.round(0.1), Bore.round(0.1), Bore.round(0.2), 0.05), 3)
    0.693
    """
    shape = 1.0 if bore.is_round else _RECTANGLE_FACTOR
    return shape * bore.diameter / (2 * conductivity) * log(outside.diameter / inside.diameter)


def gap_resistance(width: float) -> Callable[[float], float]:
    """A closed air gap by Table B.6, at the temperature of its warm face; beyond the table as radiation goes.

    >>> gap_resistance(0.02)(100)
    0.101
    """
    temperatures = tuple(_GAP_RESISTANCES)
    column = [interpolate(width, _GAP_WIDTHS, row) for row in _GAP_RESISTANCES.values()]
    last = temperatures[-1] + KELVIN
    return lambda t: interpolate(t, temperatures, column) * min(1, last / (t + KELVIN)) ** 3


@dataclass(slots=True)
class Lining:
    outside: Bore
    nominal: float
    """The resistance, with layers that depend on temperature taken at 100 °C."""
    shells: tuple[tuple[float, Shell | None], ...] = ()
    """Inside first, each with its nominal resistance; empty if none depends on temperature."""

    def resistance(self, t: float, t_u: float, alpha_i: float, surface: float) -> float:
        """1/Λ between gas at `t` and surroundings at `t_u`, beyond an outer `surface` resistance."""
        total = self.nominal
        values = [value for value, _ in self.shells]
        for _ in range(2 if values else 0):
            flux = (t - t_u) / (1 / alpha_i + total + surface)
            face = t - flux / alpha_i
            for position, (_, shell) in enumerate(self.shells):
                behind = face - flux * values[position]
                if shell:
                    values[position] = shell(face, behind)
                face = behind
            total = sum(values)
        return total


def read_roughness(duct: Duct, path: str, sheet: Sheet) -> float | None:
    """In m: as given, else by the inner surface, else by the first layer's material."""
    if duct.roughness_mm is not None:
        return duct.roughness_mm / 1000
    surface: str | None = duct.material
    if surface is None and duct.layers:
        name = identifier(duct.layers[0].material or "").rstrip("_0123456789")
        surface = _SURFACES.get(name, name)
    if surface not in ROUGHNESS_MM:
        return sheet.need(f"{path}.roughness_mm", duct.roughness_mm)
    return sheet.standard(f"{path}.roughness_mm", None, ROUGHNESS_MM[surface], "EN 13384-1, B.4") / 1000


def read_lining(duct: Duct, bore: Bore | None, path: str, sheet: Sheet, extra: float = 0.0) -> Lining | None:
    """The wall, with `extra` resistance around it. Gaps are noted even if the bore is not known."""
    if not duct.layers:
        resistance, thickness = duct.thermal_resistance_m2k_w, duct.wall_thickness_mm
        if resistance is None or thickness is None:
            sheet.need(f"{path}.thermal_resistance_m2k_w", resistance)
            sheet.need(f"{path}.wall_thickness_mm", thickness)
            return None
        return Lining(bore.grown(thickness / 1000), resistance + extra) if bore else None
    gaps = len(sheet.missing)
    inside = start = bore or Bore.round(1)
    shells = []
    for position, layer in enumerate(duct.layers):
        place = f"{path}.layers.{position}"
        outside = inside.grown((sheet.need(f"{place}.thickness_mm", layer.thickness_mm) or 0) / 1000)
        shells.append(_shell(layer, start, inside, outside, place, sheet))
        inside = outside
    if bore is None or len(sheet.missing) > gaps:
        return None
    if max(bore.width / bore.depth, bore.depth / bore.width) > _GREATEST_SIDE_RATIO:
        sheet.warn("flue.side_ratio", path, limit=_GREATEST_SIDE_RATIO)
    shells.append((extra, None))
    varies = any(shell for _, shell in shells)
    return Lining(inside, sum(value for value, _ in shells), tuple(shells) if varies else ())


def _shell(
    layer: Layer, bore: Bore, inside: Bore, outside: Bore, path: str, sheet: Sheet
) -> tuple[float, Shell | None]:
    per_conductivity = shell_resistance(bore, inside, outside, 1)
    if layer.conductivity_w_mk is not None:
        return per_conductivity / layer.conductivity_w_mk, None
    if _AIR.fullmatch(identifier(layer.material or "")):
        width = (layer.thickness_mm or 0) / 1000
        if not _GAP_WIDTHS[0] <= width <= _GAP_WIDTHS[-1]:
            sheet.warn("flue.air_gap_range", path)
            return 0.0, None
        gap, share = gap_resistance(width), bore.diameter / inside.diameter  # (10)
        return share * gap(_TYPICAL_C), lambda warm, _: share * gap(warm)
    value = materials.conductivity(layer, path, sheet, t_c=_TYPICAL_C, highest=True) or 1.0
    material = materials.listed(layer)
    if material is None or len(material.temperatures_c) == 1:
        return per_conductivity / value, None
    return per_conductivity / value, lambda a, b: per_conductivity / material.conductivity((a + b) / 2)
