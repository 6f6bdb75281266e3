"""Thermal properties of materials: those of EN 13384-1 by their keys, others estimated from their names."""

from shared_core.case.tables.section import Layer
from shared_core.case.tables.table import identifier
from shared_core.materials.estimates import estimate, sounds_like_masonry
from shared_core.materials.table_b5 import MATERIALS, Material
from shared_core.results.sheet import Sheet
from shared_core.text import Message

AIR_GAP = "air_gap"


def material_label(name: str) -> Message:
    """Of a key of Table B.5, or of the air gap.

    >>> material_label("brick_1800").text()
    'Brick, 1800 kg/m³'
    """
    family, _, density = name.rpartition("_")
    if density.isdecimal():
        return Message(
            "keys.shared.material.dense", name=Message(f"keys.shared.material.{family}"), density=density
        )
    return Message(f"keys.shared.material.{name}")


def named(material: str) -> Message | str:
    """A key of Table B.5 in words; any other name as it is."""
    key = identifier(material)
    return material_label(key) if key in MATERIALS or key == AIR_GAP else material


def listed(layer: Layer) -> Material | None:
    """The layer's row of Table B.5, if its material is one of that table's keys."""
    return MATERIALS.get(identifier(layer.material or ""))


def is_masonry(layer: Layer) -> bool:
    material = listed(layer)
    return material.is_masonry if material else sounds_like_masonry(layer.material or "")


def conductivity(layer: Layer, path: str, sheet: Sheet, *, t_c: float = 10.0, highest: bool) -> float | None:
    """The layer's conductivity in W/(m·K): as given, from Table B.5 at `t_c`, or estimated from its name.

    An estimate takes the `highest` or else the lowest value of its range: whichever is unfavourable.
    """
    key = f"{path}.conductivity_w_mk"
    if layer.conductivity_w_mk is not None:
        return layer.conductivity_w_mk
    if material := listed(layer):
        return sheet.standard(key, None, material.conductivity(t_c), "EN 13384-1, B.5")
    if span := estimate(layer.material or ""):
        value = span[1] if highest else span[0]
        return sheet.assume(key, value, "result.conductivity_estimated", material=layer.material, span=span)
    return sheet.need(key, layer.conductivity_w_mk)
