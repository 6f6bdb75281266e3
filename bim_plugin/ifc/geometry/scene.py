"""A building while it is read: its elements by GlobalId, each located and meshed only when asked for."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from ifcopenshell.ifcopenshell_wrapper import schema_by_name

from bim_plugin.ifc.geometry.balls import Balls
from bim_plugin.ifc.geometry.boxes import FAULTS, Array, Box, Locator, at, bodies, parts_of
from bim_plugin.ifc.geometry.index import Entry, Index
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.meshing import Mesher
from bim_plugin.ifc.geometry.sketches import sketch
from bim_plugin.ifc.model.building import Building, Entity, File
from bim_plugin.ifc.model.demolition import demolished_in
from bim_plugin.ifc.model.properties import Properties
from bim_plugin.ifc.model.proposals import Marked, marked_in, proposals_in
from shared_core.text import Message

__all__ = ["Extended", "Scene", "name_of", "parts_of"]

_DEEPEST = 8
_PHYSICAL, _HOLES = ("IfcElement", "IfcSpace"), "IfcFeatureElement"


def name_of(element: Entity) -> str:
    return " ".join((at(element, 2) or "").split())[:200] or element.is_a()


@cache
def _is_physical(name: str, schemas: tuple[str, ...]) -> bool:
    for schema in schemas:
        with suppress(RuntimeError):
            kind, line = schema_by_name(schema).declaration_by_name(name), set()
            while kind:
                line.add(kind.name())
                kind = kind.supertype()
            return _HOLES not in line and not line.isdisjoint(_PHYSICAL)
    return False


class _Readers(NamedTuple):
    """What has been read of one file."""

    mesher: Mesher
    properties: Properties
    demolished: set[str]
    proposed: list[Marked]


class Unchanged(Building):
    """Files that stay as they are, so that what one scene has read of them is not read again by the next."""

    def __init__(
        self, files: Iterable[File], paths: Iterable[Path | str], readers: dict[int, _Readers] | None = None
    ) -> None:
        super().__init__(files, paths)
        self.readers = {} if readers is None else readers
        """By the `id` of their file, which they keep alive."""

    def only(self, positions: Sequence[int]) -> "Unchanged":
        """These of its files, in this order."""
        return Unchanged((self.files[n] for n in positions), (self.paths[n] for n in positions), self.readers)


class Extended(Unchanged):
    """A scene's building, unchanged since, and one more file."""

    def __init__(self, scene: "Scene", file: File, path: str) -> None:
        super().__init__([*scene.building.files, file], [*scene.building.paths, path], dict(scene.readers))


class Scene:
    def __init__(self, building: Building) -> None:
        self.building = building
        self.warnings: dict[str, Message] = {}
        """About elements that cannot be meshed, by GlobalId."""
        self.readers = building.readers if isinstance(building, Unchanged) else {}
        for file in building.files:
            if id(file) not in self.readers:
                self.readers[id(file)] = _Readers(
                    Mesher(Balls(Locator(file))), Properties(file), demolished_in(file), marked_in(file)
                )
        self.proposals = proposals_in(building, [self.readers[id(file)].proposed for file in building.files])
        self.demolished = {guid for file in building.files for guid in self.readers[id(file)].demolished}
        self.hidden = self.proposals.hidden | self.demolished
        """The GlobalIds of elements that no search finds."""
        self._meshers = [self.readers[id(file)].mesher for file in building.files]
        self._sets = [self.readers[id(file)].properties for file in building.files]
        self._schemas = tuple(file.schema_identifier for file in building.files)
        self._indexes: dict[str | None, Index] = {}
        self._solids: dict[Hashable, list[Mesh]] = {}
        self._meshes: dict[Hashable, Mesh | None] = {}
        self._boxes: dict[Hashable, Box | None] = {}

    @property
    def locators(self) -> list[Locator]:
        """One for each file."""
        return [mesher.locator for mesher in self._meshers]

    def locator(self, entity: Entity) -> Locator:
        return self._meshers[self._file_of(entity)].locator

    def twins(self, element: Entity) -> list[Entity]:
        """The element in each file that has it."""
        return self.building.elements(at(element, 0)) if len(self._meshers) > 1 else [element]

    def all(self, *classes: str, most: int | None = None) -> list[Entity]:
        """Each once, although several files hold it."""
        found = (e for e in reversed(self.building.by_type(*classes)[:most]) if not self.is_hidden(e))
        return list({at(element, 0): element for element in found}.values())[::-1]

    def is_hidden(self, element: Entity) -> bool:
        return bool(self.hidden) and at(element, 0) in self.hidden

    def origin(self, product: Entity) -> Array | None:
        try:
            placement = at(product, 5)
            if placement is None:
                return None
            is_local = placement.is_a() == "IfcLocalPlacement"
            return np.array(self.locator(product).origin(placement)) if is_local else np.zeros(3)
        except FAULTS:
            return None

    def solids(self, element: Entity, openings: bool = False, depth: int = 0) -> list[Mesh]:
        """The element's own body from whichever file has one, else those of its parts."""
        key = self.key(element), openings
        if key not in self._solids:
            self._solids[key] = []
            twins = self.twins(element)
            found = next(filter(None, (self._meshed(twin, openings) for twin in twins if bodies(twin))), [])
            if not found and depth < _DEEPEST:
                found = [
                    mesh for part in self.parts(element) for mesh in self.solids(part, openings, depth + 1)
                ]
            self._solids[key] = found
        return self._solids[key]

    def mesh(self, element: Entity, openings: bool = False) -> Mesh | None:
        key = self.key(element), openings
        if key not in self._meshes:
            solids = self.solids(element, openings)
            self._meshes[key] = None if not solids else solids[0] if len(solids) == 1 else self._whole(solids)
        return self._meshes[key]

    def parts(self, element: Entity) -> list[Entity]:
        """From all files."""
        return list({at(part, 0): part for twin in self.twins(element) for part in parts_of(twin)}.values())

    def has_body(self, element: Entity) -> bool:
        """Of its own, in any file."""
        return any(bodies(twin) for twin in self.twins(element))

    def sketch(self, element: Entity) -> Mesh | None:
        """Roughly where an element is that has no body, nor any part."""
        if self.has_body(element) or self.parts(element):
            return None
        return next(filter(None, (sketch(self.locator(twin), twin) for twin in self.twins(element))), None)

    def demolished_near(self, region: Box) -> Iterator[Entity]:
        """Those that `near` leaves out because they are to be taken down."""
        for entry in self._index("IfcElement").near(region) if self.demolished else ():
            is_gone = at(entry.element, 0) in self.demolished and self.is_hidden(entry.element)
            if is_gone and (box := self.box(entry.element)) and box.gap(region) == 0:
                yield entry.element

    def box(self, element: Entity) -> Box | None:
        """It holds the element, and may be larger."""
        key = self.key(element)
        if key not in self._boxes:
            points = self.points(element)
            self._boxes[key] = None if points is None else Box.around(points)
        return self._boxes[key]

    def points(self, element: Entity, depth: int = 0) -> Array | None:
        """Points whose hull holds the element, found without meshing where its shape allows."""
        shaped = next((twin for twin in self.twins(element) if bodies(twin)), None)
        if shaped is None:
            parts = [self.points(part, depth + 1) for part in self.parts(element) if depth < _DEEPEST]
            known = [points for points in parts if points is not None]
            return np.vstack(known) if known else None
        try:
            points = self.locator(shaped).points(shaped)
        except FAULTS:
            points = None
        if points is None and (mesh := self.mesh(element)):
            return mesh.points
        return points

    def near(self, region: Box, *classes: str) -> Iterator[tuple[Entity, Box]]:
        """The elements of these classes whose boxes reach into the region. "IfcElement" omits openings."""
        for element in self.roughly_near(region, *classes):
            if (box := self.box(element)) and box.gap(region) == 0:
                yield element, box

    def roughly_near(self, region: Box, *classes: str) -> Iterator[Entity]:
        """Those of `near` and some more, for callers who rule many out before boxing or meshing."""
        seen = set()
        found: dict[Index, list[Entry]] = {}
        for name in classes:
            index = self._index(name)
            if index not in found:
                found[index] = index.near(region)
            for entry in found[index]:
                if entry.element.is_a(name) and (key := self.key(entry.element)) not in seen:
                    seen.add(key)
                    if not self.is_hidden(entry.element):
                        yield entry.element

    def properties(self, element: Entity) -> dict[str, dict[str, Any]]:
        """Its own and its type's, from all files, in the units that `model.properties` names."""
        found: dict[str, dict[str, Any]] = {}
        for twin in self.twins(element):
            for name, values in self._sets[self._file_of(twin)].of(twin).items():
                found[name] = values | found.get(name, {})
        return found

    def value(self, element: Entity, names: Iterable[str]) -> Any:
        """The first of these properties that any set has."""
        sets = self.properties(element).values()
        return next((s[name] for name in names for s in sets if s.get(name) is not None), None)

    def key(self, element: Entity) -> Hashable:
        """What tells elements apart. Within one file, exporters sometimes give two elements one GlobalId."""
        key: Hashable = at(element, 0) if len(self._meshers) > 1 else element.id()
        return key

    def _file_of(self, entity: Entity) -> int:
        if len(self._meshers) == 1:
            return 0
        # Not `is`: ifcopenshell 0.9 wraps the file anew each time.
        file = entity.file
        return next(n for n, mesher in enumerate(self._meshers) if mesher.locator.file == file)

    def _index(self, name: str) -> Index:
        """Elements and spaces share one; any other class gets its own."""
        is_usual = _is_physical(name, self._schemas)
        key = None if is_usual else name
        if key not in self._indexes:
            files = [mesher.balls for mesher in self._meshers]
            self._indexes[key] = Index(files, _PHYSICAL, _HOLES) if is_usual else Index(files, (name,))
        return self._indexes[key]

    def _whole(self, solids: list[Mesh]) -> Mesh:
        """Of several solids. Where all are copies moved alike, the whole is a copy too."""
        copies = [solid.copy for solid in solids if solid.copy]
        is_copy = len(copies) == len(solids) and all(copy.matrix is copies[0].matrix for copy in copies)
        originals = tuple(copy.of for copy in copies) if is_copy else tuple(solids)
        whole = self._meshes[originals] = self._meshes.get(originals) or Mesh.of(originals)
        return whole.moved(copies[0].matrix) if is_copy else whole

    def _meshed(self, element: Entity, openings: bool) -> list[Mesh]:
        solids = self._meshers[self._file_of(element)].solids(element, openings)
        if not solids:
            guid = element.GlobalId
            self.warnings[guid] = Message("model.unmeshable", name=name_of(element), guid=guid)
        return solids
