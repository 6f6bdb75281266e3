"""The roofs in a region of the model, each building read once and from its top down."""

import heapq
from collections.abc import Collection, Iterable

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.covers import Cover, Covers
from bim_plugin.ifc.roofs.faces import Face, highest_at
from bim_plugin.ifc.roofs.roof import Roof
from bim_plugin.ifc.roofs.segmentation import roofs_of
from bim_plugin.ifc.roofs.slopes import GAP_M, STEP_M

ANY_HEIGHT_M = 1e5
_STOREY_M = 1.8


def column(bounds: Iterable[float], reach: float, above: float = -ANY_HEIGHT_M) -> Box:
    """All that is over a rectangle in plan and around it."""
    x0, y0, x1, y1 = bounds
    return Box(np.array((x0 - reach, y0 - reach, above)), np.array((x1 + reach, y1 + reach, ANY_HEIGHT_M)))


class Finder:
    def __init__(self, scene: Scene, flues: Collection[str]) -> None:
        self.scene, self.covers = scene, Covers(scene, flues)
        self._read: dict[tuple[str, bool], list[Roof]] = {}
        """By each element that was met, and whether unusual classes were searched too."""

    def within(self, region: Box) -> list[Roof]:
        """Of whatever class: where something wide stands above the usual ones, all classes are searched."""
        roofs = self.of(self.covers.candidates(region))
        top = max((roof.top for roof in roofs), default=-ANY_HEIGHT_M)
        sure = [roof for roof in roofs if roof.is_declared and not roof.form.is_level]
        # A bare ceiling, or a roof with one slope, may have the rest of the roof over it or beside it.
        levels = [roof.top for roof in roofs if roof.is_guess and not roof.is_block] if sure else []
        levels += [roof.eaves for roof in sure if roof.form.name == "mono_pitch"]
        above = Box(np.append(region.low[:2], min([top, *levels]) + STEP_M), region.high)
        # Boxing every wall under a whole roof can take seconds.
        but = ("IfcWall",) if sure and not levels else ()
        for element, box in self.covers.candidates(above, any_class=True, but=but):
            if (element[0], False) not in self._read and self.covers.cover(element, box):
                return self.of(self.covers.candidates(region, any_class=True), any_class=True)
        return roofs

    def of(self, seeds: Iterable[tuple[Entity, Box]], any_class: bool = False) -> list[Roof]:
        """The roofs of the buildings that these elements belong to."""
        found: dict[Roof, None] = {}
        for element, box in sorted(seeds, key=lambda seed: -seed[1].high[2]):
            if (element[0], any_class) not in self._read and (cover := self.covers.cover(element, box)):
                self._read_from(cover, any_class)
            found |= dict.fromkeys(self._read.get((element[0], any_class), ()))
        return list(found)

    def _read_from(self, seed: Cover, any_class: bool) -> None:
        members, hidden = ([seed], []) if seed.is_block else self._spread(seed, any_class)
        is_building = any(cover.is_declared or cover.is_body for cover in members)
        is_building = is_building or any(self.covers.shelters(cover) for cover in members)
        roofs = [roof for roof in roofs_of(members) if not self._is_floor(roof)] if is_building else []
        for roof in roofs:
            roof.attached = [other for other in roof.attached if other in roofs]
        for guid in (*(cover.element[0] for cover in members), *hidden):
            self._read.setdefault((guid, any_class), roofs)

    def _spread(self, seed: Cover, any_class: bool) -> tuple[list[Cover], list[str]]:
        """The covers that touch it in plan, and the elements under them, which are never meshed."""
        members: list[Cover] = []
        faces: list[Face] = []
        hidden = []
        waiting = [(0.0, seed.element[0], seed.element, seed.box)]
        met = {seed.element[0]}
        while waiting:
            _, guid, element, box = heapq.heappop(waiting)
            if _is_hidden(box, faces):
                hidden.append(guid)
                continue
            cover = self.covers.cover(element, box)
            if cover is None or cover.is_block or len({seed.building, cover.building} - {None}) > 1:
                continue
            if members and not any(cover.plan.distance(other.plan) < GAP_M for other in reversed(members)):
                met.discard(guid)  # A later member may touch it.
                continue
            members.append(cover)
            faces += cover.faces
            for other, near in self.covers.candidates(column(cover.plan.bounds, GAP_M), any_class):
                if other[0] not in met:
                    met.add(other[0])
                    heapq.heappush(waiting, (-float(near.high[2]), other[0], other, near))
        return members, hidden

    def _is_floor(self, roof: Roof) -> bool:
        """A level slab on which rooms or walls stand is a floor, though the roof above it be missing."""
        if not roof.is_guess or roof.is_block:
            return False
        above = column(roof.outline.bounds, 0, roof.top + _STOREY_M)
        heads = [structure.plan for structure in roof.structures]
        heads += [other.outline for other in roof.attached if other.top > roof.top + _STOREY_M]
        return any(
            element[0] not in self.covers.flues
            and shapely.contains_xy(roof.outline, *box.centre[:2])
            and not any(shapely.contains_xy(head, *box.centre[:2]) for head in heads)
            and not self.covers.is_of_a_chimney(box)
            for element, box in self.scene.near(above, "IfcWall", "IfcSpace")
        )


def _is_hidden(box: Box, faces: list[Face]) -> bool:
    (x0, y0, _), (x1, y1, top) = box.low.tolist(), box.high.tolist()
    spots = ((x0, y0), (x1, y1), (x0, y1), (x1, y0), ((x0 + x1) / 2, (y0 + y1) / 2))
    higher = [face for face in faces if face.high >= top]
    if not all((height := highest_at(higher, x, y)) is not None and height >= top for x, y in spots):
        return False
    return bool(shapely.box(x0, y0, x1, y1).difference(shapely.union_all([f.plan for f in higher])).area < 1)
