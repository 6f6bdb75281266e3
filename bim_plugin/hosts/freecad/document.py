"""A FreeCAD document as a model: its native IFC projects, and its other building elements.

Those are exported to IFC for each check, and keep our records as properties.
"""

import json
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

import FreeCAD
import ifcopenshell

from bim_plugin.hosts import guards
from bim_plugin.hosts.freecad import native
from bim_plugin.ifc.model.building import Building, File
from bim_plugin.ifc.model.opening import open_model
from bim_plugin.records import psets
from bim_plugin.writeback.annotate import Written, restore
from shared_core.base.errors import refuse

GUID = "FlueCheck_GlobalId"
"""The property by which our own objects name their element."""
_SETS = (psets.INPUT, psets.RESULT)


def guid_of(obj: Any) -> str | None:
    return (
        getattr(obj, GUID, None)
        or getattr(obj, "GlobalId", None)
        or getattr(obj, "IfcData", {}).get("IfcUID")
    )


class Document:
    def __init__(self, document: Any) -> None:
        self.document = document

    def building(self) -> Building:
        projects = native.projects(self.document)
        if projects:
            native.require_as_shown(self.document)
        files, paths = [project.file for project in projects], [project.path for project in projects]
        if parts := [obj for obj in self._plain() if hasattr(obj, "IfcType")]:
            files.append(self._exported(parts))
            paths.append(guards.unsaved(self.document.Name))
        if not files:
            raise refuse("hosts.no_bim_objects")
        return Building(files, paths, guards.python())

    def keep(self, building: Building, written: Written) -> None:
        """One step of FreeCAD's own undo."""
        self.document.openTransaction("fluecheck")
        try:
            for name, records in written.items():
                for obj in self._plain():
                    if (guid := guid_of(obj)) in records:
                        _store(obj, name, json.dumps(records[guid]))
                    elif name == psets.RESULT and hasattr(obj, name):
                        setattr(obj, name, "")
            if projects := native.projects(self.document):
                native.record(self.document, projects)
        except Exception:
            self.document.abortTransaction()
            raise
        self.document.commitTransaction()

    def left_out(self) -> list[str]:
        """The solids on screen that are no building element, and no part of one."""
        return [
            obj.Label
            for obj in self._plain()
            if obj.isDerivedFrom("Part::Feature") and obj.Visibility and obj.Shape.Solids
            if not any(hasattr(user, "IfcType") for user in (obj, *obj.InListRecursive))
        ]

    def _plain(self) -> list[Any]:
        return [obj for obj in self.document.Objects if not native.is_native(obj)]

    def _exported(self, parts: list[Any]) -> File:
        self.document.recompute()
        with tempfile.TemporaryDirectory(prefix="fluecheck-") as folder:
            path = Path(folder, f"{self.document.Name}.ifc")
            _export(parts, path)
            file = open_model(path)
        restore(Building([file], [path]), {name: self._records(name) for name in _SETS})
        return file

    def _records(self, name: str) -> dict[str, list[psets.Record]]:
        return {
            guid: [tuple(_property(*entry) for entry in record) for record in json.loads(text)]
            for obj in self._plain()
            if (guid := guid_of(obj)) and (text := getattr(obj, name, ""))
        }


def _property(name: str, value: Any, unit: str, description: str | None) -> psets.Property:
    return psets.Property(name, tuple(value) if isinstance(value, list) else value, unit, description)


def _store(obj: Any, name: str, text: str) -> None:
    if not hasattr(obj, name):
        obj.addProperty("App::PropertyString", name, "FlueCheck")
    setattr(obj, name, text)


def _export(objects: list[Any], path: Path) -> None:
    version = tuple(map(int, FreeCAD.Version()[:2]))
    exporter = import_module("importers.exportIFC" if version >= (1, 0) else "exportIFC")
    vars(exporter).setdefault("ifcopenshell", ifcopenshell)  # 0.20 imports it only once an export has begun.
    # An object must keep its GlobalId from one export to the next, or its stored inputs would be lost.
    preferences = exporter.getPreferences() | {"STORE_UID": True, "DEBUG": False}
    exporter.export(objects, str(path), preferences=preferences)
