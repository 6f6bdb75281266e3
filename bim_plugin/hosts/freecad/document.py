"""A FreeCAD document as a model: exported to IFC for each check, with our records kept on its objects."""

import json
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Any

import FreeCAD
import ifcopenshell

from bim_plugin.ifc.model.building import Building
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
        parts = [obj for obj in self.document.Objects if hasattr(obj, "IfcType")]
        if not parts:
            raise refuse("hosts.no_bim_objects")
        with tempfile.TemporaryDirectory(prefix="fluecheck-") as folder:
            path = Path(folder, f"{self.document.Name}.ifc")
            _export(parts, path)
            building = Building([open_model(path)], [path])
        restore(building, {name: self._records(name) for name in _SETS})
        return building

    def keep(self, building: Building, written: Written) -> None:
        """One step of FreeCAD's own undo."""
        self.document.openTransaction("fluecheck")
        try:
            for name, records in written.items():
                for obj in self.document.Objects:
                    if (guid := guid_of(obj)) in records:
                        _store(obj, name, json.dumps(records[guid]))
                    elif name == psets.RESULT and hasattr(obj, name):
                        setattr(obj, name, "")
        except Exception:
            self.document.abortTransaction()
            raise
        self.document.commitTransaction()

    def _records(self, name: str) -> dict[str, list[psets.Record]]:
        return {
            guid: [tuple(_property(*entry) for entry in record) for record in json.loads(text)]
            for obj in self.document.Objects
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
