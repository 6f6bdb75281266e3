"""A building while it is read: its elements by GlobalId, each located and meshed only when asked for."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np

from bim_plugin.ifc.geometry.boxes import Array, Box, Locator, Unplaceable, bodies, moved
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.model.building import Building, Entity, by_type
from shared_core.text import Message

_FAULTS = (RuntimeError, TypeError, ValueError, IndexError, AttributeError)
"""What ifcopenshell raises, or makes our code raise, on an entity that breaks its schema."""
_DEEPEST = 8
_ROUNDING_M = 1e-6


@cache
def _settings(openings: bool, world: bool) -> Any:
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", world)
    settings.set("disable-opening-subtractions", not openings)
    return settings


def name_of(element: Entity) -> str:
    return " ".join((element.Name or "").split())[:200] or element.is_a()


def parts_of(element: Entity) -> list[Entity]:
    links = getattr(element, "IsDecomposedBy", None) or ()
    return [part for link in links for part in link.RelatedObjects or () if part.is_a("IfcElement")]


class Scene:
    def __init__(self, building: Building) -> None:
        self.building = building
        self.warnings: dict[str, Message] = {}
        """About elements that cannot be meshed, by GlobalId."""
        self._locators = [Locator(file) for file in building.files]
        self._meshes: dict[tuple[str, bool], list[Mesh]] = {}
        self._balls: dict[str, tuple[list[Entity], Array]] = {}
        self._boxes: dict[tuple[str, int], Box | None] = {}

    def locator(self, entity: Entity) -> Locator:
        if len(self._locators) == 1:
            return self._locators[0]
        # Not `is`: ifcopenshell 0.9 wraps the file anew each time.
        file = entity.file
        return next(locator for locator in self._locators if locator.file == file)

    def twins(self, element: Entity) -> list[Entity]:
        """The element in each file that has it."""
        return self.building.elements(element.GlobalId) if len(self._locators) > 1 else [element]

    def all(self, *classes: str) -> list[Entity]:
        """Each once, although several files hold it."""
        return list({element[0]: element for element in reversed(self.building.by_type(*classes))}.values())[
            ::-1
        ]

    def origin(self, product: Entity) -> Array | None:
        try:
            placement = product[5]
            if placement is None:
                return None
            is_local = placement.is_a() == "IfcLocalPlacement"
            return np.array(self.locator(product).origin(placement)) if is_local else np.zeros(3)
        except _FAULTS:
            return None

    def solids(self, element: Entity, openings: bool = False, depth: int = 0) -> list[Mesh]:
        """The element's own body from whichever file has one, else those of its parts."""
        key = element.GlobalId, openings
        if key not in self._meshes:
            self._meshes[key] = []
            twins = self.twins(element)
            found = next(filter(None, (self._mesh(twin, openings) for twin in twins if bodies(twin))), [])
            if not found and depth < _DEEPEST:
                parts = {part.GlobalId: part for twin in twins for part in parts_of(twin)}
                found = [mesh for part in parts.values() for mesh in self.solids(part, openings, depth + 1)]
            self._meshes[key] = found
        return self._meshes[key]

    def mesh(self, element: Entity, openings: bool = False) -> Mesh | None:
        solids = self.solids(element, openings)
        return None if not solids else solids[0] if len(solids) == 1 else Mesh.of(solids)

    def box(self, element: Entity) -> Box | None:
        """It holds the element, and may be larger."""
        points = self.points(element)
        return None if points is None else Box.around(points)

    def points(self, element: Entity) -> Array | None:
        """Points whose hull holds the element, found without meshing where its shape allows."""
        try:
            points = self.locator(element).points(element)
        except _FAULTS:
            points = None
        if points is None and (mesh := self.mesh(element)):
            return mesh.points
        return points

    def near(self, region: Box, *classes: str) -> Iterator[tuple[Entity, Box]]:
        """The elements of these classes whose boxes reach into the region."""
        seen = set()
        for name in classes:
            elements, balls = self._located(name)
            centres = balls[:, :3]
            gaps = np.linalg.norm(centres - centres.clip(region.low, region.high), axis=1)
            for position in np.flatnonzero(gaps <= balls[:, 3] + _ROUNDING_M).tolist():
                element = elements[position]
                if (name, position) not in self._boxes:
                    self._boxes[name, position] = self.box(element)
                box = self._boxes[name, position]
                if box and element[0] not in seen and box.gap(region) == 0:
                    seen.add(element[0])
                    yield element, box

    def properties(self, element: Entity) -> dict[str, dict[str, Any]]:
        """Its own and its type's, from all files, without the sets that fluecheck wrote."""
        found: dict[str, dict[str, Any]] = {}
        for twin in self.twins(element):
            try:
                sets = ifcopenshell.util.element.get_psets(twin)
            except _FAULTS:
                continue
            for name, values in sets.items():
                if not (name or "").startswith("FlueCheck_"):
                    found[name or ""] = values | found.get(name or "", {})
        return found

    def value(self, element: Entity, names: Iterable[str]) -> Any:
        """The first of these properties that any set has."""
        sets = self.properties(element).values()
        return next((s[name] for name in names for s in sets if s.get(name) is not None), None)

    def _located(self, name: str) -> tuple[list[Entity], Array]:
        if name not in self._balls:
            elements: list[Entity] = []
            balls = []
            for locator in self._locators:
                for element in by_type(locator.file, name):
                    try:
                        ball = locator.ball(element)
                    except _FAULTS:
                        ball = None
                    if ball is None and (box := self.box(element)):
                        self._boxes[name, len(elements)] = box
                        ball = box.ball
                    if ball:
                        elements.append(element)
                        balls.append(ball)
            self._balls[name] = elements, np.array(balls).reshape(-1, 4)
        return self._balls[name]

    def _mesh(self, element: Entity, openings: bool) -> list[Mesh]:
        locator = self.locator(element)
        try:
            # The geometry kernel does not survive a loop, so look for one first.
            matrix = locator.matrix(element)
            for link in (getattr(element, "HasOpenings", None) or ()) if openings else ():
                locator.matrix(link.RelatedOpeningElement)
            _require_no_loop(locator, element)
            try:
                shape = ifcopenshell.geom.create_shape(_settings(openings, True), element)
                meshes = _solids(shape.geometry, np.eye(4))
            except RuntimeError:
                body = ifcopenshell.geom.create_shape(_settings(False, False), bodies(element)[0])
                meshes = _solids(body, matrix)
        except _FAULTS:
            meshes = []
        if not meshes:
            self.warnings[element.GlobalId] = Message(
                "model.unmeshable", name=name_of(element), guid=element.GlobalId
            )
        return meshes


def _require_no_loop(locator: Locator, element: Entity) -> None:
    try:
        locator.box(element)
    except Unplaceable:
        raise
    except _FAULTS:
        pass


def _solids(geometry: Any, matrix: Array) -> list[Mesh]:
    """One mesh for each item of the shape, since items may touch or overlap."""
    points = moved(matrix, np.array(geometry.verts, float).reshape(-1, 3))
    triangles = points[np.array(geometry.faces, int).reshape(-1, 3)]
    if not len(triangles) or not np.isfinite(triangles).all():
        return []
    items = np.array(getattr(geometry, "item_ids", ()))
    if len(items) != len(triangles):
        return [Mesh(triangles)]
    return [Mesh(triangles[items == item]) for item in np.unique(items)]
