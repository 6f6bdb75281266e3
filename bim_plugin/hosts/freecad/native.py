"""IFC projects that FreeCAD 1.x has opened with its own importer, and our changes in its undo.

FreeCAD holds such a project as an open IFC file and edits that directly, whichever children are loaded. Its
undo knows only the properties of objects, so each change of ours also sets one, which the file follows.
"""

import uuid
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import FreeCAD

from bim_plugin.hosts import guards
from bim_plugin.hosts.wording import names
from bim_plugin.ifc.model.building import File
from bim_plugin.ifc.model.transactions import Changes
from shared_core.base.errors import refuse

_COUNTER, _STEP = "FlueCheckSteps", "Step"


class Project(NamedTuple):
    holder: Any
    """The project's object, or the document itself if that is locked to one IFC file."""
    file: File
    path: Path


def projects(document: Any) -> list[Project]:
    holders = [entry for entry in (document, *document.Objects) if hasattr(entry, "IfcFilePath")]
    if not holders:
        return []
    tools = import_module("nativeifc.ifc_tools")
    files = ((holder, tools.get_ifcfile(holder)) for holder in holders)
    return [
        Project(holder, file, Path(holder.IfcFilePath or guards.unsaved(holder.Label)))
        for holder, file in files
        if file is not None
    ]


def is_native(obj: Any) -> bool:
    return hasattr(obj, "StepId")


def require_as_shown(document: Any) -> None:
    """A recompute draws every changed object from the file again. One without an element would stay."""
    document.recompute()
    tools = import_module("nativeifc.ifc_tools")
    shown = (obj for obj in document.Objects if is_native(obj) and obj.isDerivedFrom("Part::Feature"))
    if orphans := [obj.Label for obj in shown if obj.StepId and tools.get_ifc_element(obj) is None]:
        raise refuse("hosts.orphans", names=names(orphans))


class _Step(NamedTuple):
    token: str
    changes: list[tuple[Project, Changes]]


class _History:
    """Of one document. As an observer, it is told of every undo and redo."""

    def __init__(self, document: Any) -> None:
        self._name, self.steps, self.done = document.Name, list[_Step](), 0
        FreeCAD.addDocumentObserver(self)

    def slotUndoDocument(self, document: Any) -> None:
        if document.Name != self._name:
            return
        token, tokens = getattr(document.getObject(_COUNTER), _STEP, ""), [step.token for step in self.steps]
        wanted = tokens.index(token) + 1 if token in tokens else 0
        while self.done > wanted:
            self.done -= 1
            _replay(self.steps[self.done], backwards=True)
        while self.done < wanted:
            _replay(self.steps[self.done], backwards=False)
            self.done += 1

    slotRedoDocument = slotUndoDocument

    def slotDeletedDocument(self, document: Any) -> None:
        if document.Name == self._name:
            self.steps, self.done = [], 0


_histories: dict[str, _History] = {}


def record(document: Any, changed: list[Project]) -> None:
    """Tie the files' open transactions to the document's."""
    if document.Name not in _histories:
        _histories[document.Name] = _History(document)
    history = _histories[document.Name]
    step = _Step(uuid.uuid4().hex, [(project, Changes(project.file)) for project in changed])
    counter = document.getObject(_COUNTER)
    if counter is None:
        counter = document.addObject("App::FeaturePython", _COUNTER)
        counter.addProperty("App::PropertyString", _STEP, "Base")
        if counter.ViewObject:
            counter.ViewObject.ShowInTree = False
    setattr(counter, _STEP, step.token)
    counter.purgeTouched()
    for project in changed:
        project.holder.Modified = True
    history.steps[history.done :] = [step]
    history.done += 1


def _replay(step: _Step, backwards: bool) -> None:
    for project, changes in step.changes:
        changes.replay(backwards)
        with suppress(ReferenceError):  # The project was removed from the document.
            project.holder.Modified = True
