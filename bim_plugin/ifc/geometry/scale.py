"""Noticing a model whose declared length unit cannot be the one that it is drawn in."""

from collections.abc import Iterable
from contextlib import suppress
from statistics import median

from bim_plugin.ifc.geometry.boxes import FAULTS, Box, Locator
from bim_plugin.ifc.model.building import Entity, by_type
from shared_core import InputError
from shared_core.base import limits
from shared_core.text import Message

_TELLING = ("IfcWall", "IfcChimney", "IfcColumn", "IfcFlowSegment", "IfcSlab")
_SAMPLE = 5
_LONGEST_M, _THICKEST_M = 100.0, 5.0
_SHORTEST_M = 0.05


def require_building_size(locator: Locator, file: str, elements: Iterable[Entity] | None = None) -> None:
    """Refuse a file whose usual part is larger than any building's, or smaller.

    It judges these elements, else a few of the file's walls, ducts and the like, and meshes none.
    """
    boxes = list(_boxes(locator, _sample(locator) if elements is None else elements))
    if not boxes:
        return
    longest, thickest = (median(float(of(box.size)) for box in boxes) for of in (max, min))
    is_several = len(boxes) >= 3
    if longest > (_LONGEST_M if is_several else limits.FLUE_LENGTH_M) and thickest > _THICKEST_M:
        raise InputError(Message("model.file.too_large", size=longest), file=file)


def is_tiny(locator: Locator) -> bool:
    sizes = [float(box.size.max()) for box in _boxes(locator, _sample(locator))]
    return bool(sizes) and max(sizes) < _SHORTEST_M * 4 and median(sizes) < _SHORTEST_M


def _sample(locator: Locator) -> Iterable[Entity]:
    for name in _TELLING:
        elements = by_type(locator.file, name)
        yield from elements[:: len(elements) // _SAMPLE + 1]


def _boxes(locator: Locator, elements: Iterable[Entity]) -> Iterable[Box]:
    for element in elements:
        with suppress(*FAULTS):
            if box := locator.box(element):
                yield box
