"""Noticing a model whose declared length unit cannot be the one that it is drawn in."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from statistics import median

from bim_plugin.ifc.geometry.boxes import FAULTS, Box, Locator
from bim_plugin.ifc.model.building import Entity, by_type
from shared_core import InputError
from shared_core.base import limits
from shared_core.text import Message

_TELLING = ("IfcChimney", "IfcFlowSegment", "IfcColumn", "IfcSlab", "IfcWall")
_SAMPLE = 8
_LONGEST_M, _THICKEST_M = 100.0, 5.0
_SHORTEST_M = 0.05


def sample(locator: Locator) -> list[Box]:
    """Of a few of the file's ducts, walls and the like. None is meshed."""
    boxes: list[Box] = []
    for name in _TELLING:
        if len(boxes) < _SAMPLE:
            elements = by_type(locator.file, name)
            boxes += boxes_of(locator, elements[:: len(elements) // _SAMPLE + 1])
    return boxes


def require_building_size(boxes: Sequence[Box], file: str) -> None:
    """Refuse a file whose usual part is larger than any building's."""
    if boxes:
        longest, thickest = (median(float(of(box.size)) for box in boxes) for of in (max, min))
        if longest > (_LONGEST_M if len(boxes) >= 3 else limits.FLUE_LENGTH_M) and thickest > _THICKEST_M:
            raise InputError(Message("model.file.too_large", size=longest), file=file)


def is_tiny(boxes: Sequence[Box]) -> bool:
    return bool(boxes) and max(float(box.size.max()) for box in boxes) < _SHORTEST_M


def boxes_of(locator: Locator, elements: Iterable[Entity]) -> Iterator[Box]:
    for element in elements:
        with suppress(*FAULTS):
            if box := locator.box(element):
                yield box
