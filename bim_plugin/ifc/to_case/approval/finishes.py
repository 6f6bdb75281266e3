"""Whether the top of a floor burns, by its layers and its name. None where they leave a doubt."""

from collections.abc import Sequence

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model import words
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.finding import label
from bim_plugin.ifc.to_case.layers import Layer, Materials
from shared_core.materials.burning import burning

LARGEST_PLATE_M2 = 8.0
_THICKEST_FINISH_M = 0.06


def surface_of(materials: Materials, element: Entity, box: Box) -> tuple[bool | None, str]:
    """With the name that tells. A bare slab tells nothing, since it may yet get any covering."""
    layers, whole = materials.build_up(element).layers, materials.burning(element)
    if found := _top_layer(layers):
        return found
    if whole == "non_combustible" and box.plan.area < LARGEST_PLATE_M2:
        return False, name_of(element)
    if layers and all(layer.burning == "combustible" for layer in layers):
        return True, layers[0].material or name_of(element)
    is_finish = not element.is_a("IfcSlab") or box.size[2] < _THICKEST_FINISH_M
    if (is_finish and whole == "combustible") or words.SOFT_FLOOR.search(label(element)):
        return True, name_of(element)
    is_hard = False in map(finish_burns, label(element).split(" | "))
    return False if is_hard and (not layers or whole == "non_combustible") else None, name_of(element)


def finish_burns(name: str) -> bool | None:
    """Anything comes as tiles or in a stone's colour, so such a word counts only among words that are known.

    >>> [finish_burns(name) for name in ("Oak", "Rubber tiles", "Floor tiles", "Amtico tiles", "Screed")]
    [True, True, False, None, None]
    """
    text = words.plain(name)
    if words.SOFT_FLOOR.search(text) or burning(name) == "combustible":
        return True
    as_stone, count = words.HARD_FLOOR.subn(" stone ", text)
    return False if count and "non_combustible" in (burning(name), burning(as_stone)) else None


def _top_layer(layers: Sequence[Layer]) -> tuple[bool, str] | None:
    """Exporters disagree on which layer of a floor is its top, so both outer ones are looked at."""
    outer = [layer for layer in (*layers[:1], *layers[1:][-1:]) if len(layers) == 1 or _may_be_top(layer)]
    found = [(finish_burns(layer.material or ""), layer.material or "", layer.burning) for layer in outer]
    soft, hard = ([name for burns, name, _ in found if burns is kind] for kind in (True, False))
    if soft and (not hard or words.SOFT_FLOOR.search(words.plain(soft[0]))):
        return True, soft[0]
    is_known = all(burns is False or kind == "non_combustible" for burns, _, kind in found)
    return (False, hard[0]) if hard and is_known and not soft else None


def _may_be_top(layer: Layer) -> bool:
    name = words.plain(layer.material)
    is_bearing = (layer.thickness_m or 0) > _THICKEST_FINISH_M and finish_burns(name) is not False
    return not words.NO_FINISH.search(name) and (not is_bearing or bool(words.SOFT_FLOOR.search(name)))
