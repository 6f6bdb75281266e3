"""The house around a flue as meshes for the page, a few at a time, so that no answer waits for them."""

import base64
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import ifcopenshell.util.element
import numpy as np

from bim_plugin.ifc.geometry.boxes import FAULTS, Array, Box
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Building, Entity
from bim_plugin.ifc.to_case.site import storeys

_REACH_M = 14.0
_MOST_ELEMENTS, _MOST_TRIANGLES = 2500, 300_000
_SLICE_S, _BATCH_S = 0.02, 1.5
_SHELL = ("IfcRoof", "IfcSlab", "IfcWall", "IfcChimney", "IfcColumn", "IfcBeam", "IfcMember", "IfcCovering")
"""What makes a house look like one, and is quick to mesh."""
_NOT_SHOWN = ("IfcFeatureElement", "IfcVirtualElement", "IfcGeographicElement", "IfcRailing")
_SAMPLE = 400


class Scenery:
    """Points reach the page relative to `origin`, since map coordinates are too large for its floats."""

    def __init__(
        self, building: Building, publish: Callable[[Any], str], later: Callable[[Callable[[], None]], object]
    ) -> None:
        self.building, self._publish, self._later = building, publish, later
        self.batches: list[str] = []
        self.origin: list[float] | None = None
        self.storeys: list[dict[str, Any]] = []
        self.frames: dict[tuple[str, ...], list[list[float]]] = {}
        """For the elements of each installation, the box of their house, once its shell is there."""
        self.pending: set[Iterator[None]] = set()
        self._details: dict[tuple[str, ...], list[Entity]] = {}
        self._scene = Scene(building)
        self._wanted: set[tuple[str, ...]] = set()
        self._sent: set[str] = set()
        self._is_open = True

    def want(self, guids: Sequence[str]) -> None:
        """These elements and the building around them; without any, the model's main building."""
        if (key := tuple(guids)) not in self._wanted:
            self._wanted.add(key)
            self._start(self._shell(key))

    def want_details(self) -> None:
        """Windows, stairs and furniture take ten times as long, so they wait until the shell is on screen."""
        for key in list(self._details):
            self._start(self._meshing(self._details.pop(key), []))

    @property
    def holds_back(self) -> bool:
        return bool(self._details)

    def close(self) -> list[str]:
        """Mesh no more. Returns what was published."""
        self._is_open = False
        return self.batches

    def packed(self, triangles: Array) -> str:
        return base64.b64encode((triangles - np.array(self.origin)).astype("<f4").tobytes()).decode()

    def _start(self, steps: Iterator[None]) -> None:
        self.pending.add(steps)
        self._go_on(steps)

    def _go_on(self, steps: Iterator[None]) -> None:
        def for_a_moment() -> None:
            end, is_done = time.monotonic() + _SLICE_S, True
            try:
                is_done = not (self._is_open and any(time.monotonic() > end for _ in steps))
            finally:
                if is_done:
                    self.pending.discard(steps)
            if not is_done:
                self._go_on(steps)

        self._later(for_a_moment)

    def _shell(self, key: tuple[str, ...]) -> Iterator[None]:
        flue_elements = [element for guid in key for element in self.building.elements(guid)[:1]]
        centre, around = self._around(flue_elements)
        if self.origin is None:
            self.origin, self.storeys = np.round(centre).tolist(), storeys(self._scene)
        shell = [element for element in around if any(map(element.is_a, _SHELL))] or around
        corners: list[Array] = []
        yield from self._meshing([*flue_elements, *shell], corners)
        self._details[key] = around
        box = Box.around(np.array(corners or [centre]))
        self.frames[key] = [box.low.tolist(), box.high.tolist()]

    def _meshing(self, elements: Sequence[Entity], corners: list[Array]) -> Iterator[None]:
        batch, due, budget = [], time.monotonic() + _BATCH_S, _MOST_TRIANGLES
        for element in elements:
            if budget > 0 and (mesh := self._scene.mesh(element)):
                corners += [mesh.box.low, mesh.box.high]
                if element.GlobalId not in self._sent:
                    self._sent.add(element.GlobalId)
                    budget -= len(mesh.triangles)
                    batch.append(self._entry(element, mesh.triangles))
            if batch and time.monotonic() > due:
                self.batches.append(self._publish(batch))
                batch, due = [], time.monotonic() + _BATCH_S
            yield
        self.batches += [self._publish(batch)] if batch else []

    def _entry(self, element: Entity, triangles: Array) -> dict[str, Any]:
        wholes = (link.RelatingObject for link in element.Decomposes or ())
        storey = _home(element, "IfcBuildingStorey")
        return {
            "guid": element.GlobalId,
            "whole": next((whole.GlobalId for whole in wholes if whole.is_a("IfcElement")), None),
            "name": name_of(element),
            "kind": element.is_a(),
            "storey": storey and name_of(storey),
            "centre": Box.around(triangles.reshape(-1, 3)).centre.round(2).tolist(),
            "points": self.packed(triangles),
        }

    def _around(self, flue_elements: Sequence[Entity]) -> tuple[Array, list[Entity]]:
        """The nearest first. Where a file holds several buildings, only those of the flue's."""
        scene = self._scene
        boxes = [box for element in flue_elements if (box := scene.box(element))]
        if boxes:
            core = Box.around(np.array([corner for box in boxes for corner in (box.low, box.high)]))
            near, homes = list(scene.roughly_near(core.grown(_REACH_M, 30, 30), "IfcElement")), flue_elements
        else:
            near = scene.all("IfcElement")
            homes = near[:: len(near) // _SAMPLE + 1]
        counts = Counter(filter(None, map(_home, homes)))
        if counts and any(len(file.by_type("IfcBuilding")) > 1 for file in self.building.files):
            home = counts.most_common(1)[0][0]
            near = [e for e in near[: 20 * _MOST_ELEMENTS] if e.file != home.file or _home(e) in (home, None)]
        shown = (e for e in near if not any(map(e.is_a, _NOT_SHOWN)) and scene.has_body(e))
        places = [(element, place) for element in shown if (place := scene.origin(element)) is not None]
        centre = core.centre if boxes else np.median([place for _, place in places] or [np.zeros(3)], axis=0)
        places.sort(key=lambda pair: float(np.abs(pair[1] - centre).sum()))
        return centre, [element for element, _ in places[:_MOST_ELEMENTS]]


def _home(element: Entity, kind: str = "IfcBuilding") -> Entity | None:
    try:
        return ifcopenshell.util.element.get_container(element, ifc_class=kind)
    except (*FAULTS, RecursionError):
        return None
