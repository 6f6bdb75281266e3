"""Noticing that the document is no longer the one that was checked."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD

_OF_THE_LOOK = ("Visibility", "Modified", "IfcFilePath", "ShapeMode", "Group", "Class", "IfcClass", "Shape")
"""Or set by every recompute. A change of shape comes with one of its own properties."""


class Watch:
    """An observer of FreeCAD's documents. It calls `on_change` once after each `reset`."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change, self._is_paused = on_change, False
        self._name: str | None = None
        self.has_changed = False
        FreeCAD.addDocumentObserver(self)

    def reset(self, document: Any) -> None:
        self._name, self.has_changed = document and document.Name, False

    def end(self) -> None:
        FreeCAD.removeDocumentObserver(self)

    @contextmanager
    def paused(self) -> Iterator[None]:
        self._is_paused = True
        try:
            yield
        finally:
            self._is_paused = False

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if obj.Document and not obj.Document.Recomputing and name not in _OF_THE_LOOK:
            self._notice(obj.Document)

    def slotDeletedObject(self, obj: Any) -> None:
        self._notice(obj.Document)

    def slotActivateDocument(self, document: Any) -> None:
        if self._name and document.Name != self._name:
            self._tell()

    def _notice(self, document: Any) -> None:
        if document and document.Name == self._name:
            self._tell()

    slotUndoDocument = slotRedoDocument = slotDeletedDocument = _notice

    def _tell(self) -> None:
        if not (self._is_paused or self.has_changed):
            self.has_changed = True
            self._on_change()
