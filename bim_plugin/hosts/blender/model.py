"""The model as Blender has it: Bonsai's open IFC if there is one, else a chosen file."""

from pathlib import Path
from typing import Any

import bpy

from bim_plugin.hosts import guards
from bim_plugin.hosts.blender import bonsai
from bim_plugin.stores.open_model import ChosenFile, Model, OpenFile
from shared_core.base.errors import refuse

_chosen: dict[Path, ChosenFile] = {}


def whole_path(path: str) -> Path:
    """Blender would take a relative path in an unsaved file from wherever it was started."""
    if path.startswith("//") and not bpy.data.filepath:
        raise refuse("hosts.unsaved_blend")
    return Path(bpy.path.abspath(path))


def chosen_file(context: Any) -> ChosenFile | None:
    path = context.scene.fluecheck_file
    return _chosen.get(Path(bpy.path.abspath(path))) if path and not bonsai.project() else None


def current_model(context: Any) -> Model:
    if ifc := bonsai.project():
        return OpenFile(ifc.get(), bonsai.path(ifc), guards.python())
    if not context.scene.fluecheck_file:
        raise refuse("hosts.no_model")
    path = whole_path(context.scene.fluecheck_file)
    if path not in _chosen or not _chosen[path].is_current:
        _chosen.clear()
        _chosen[path] = ChosenFile(path, guards.python())
    return _chosen[path]


def folder(context: Any) -> Path:
    """Where an export is offered: beside the model, if that is saved."""
    ifc = bonsai.project()
    path = bonsai.path(ifc) if ifc else Path(bpy.path.abspath(context.scene.fluecheck_file))
    return path.parent if path.is_file() else Path.home()


def guid_of(obj: Any) -> str | None:
    ifc = bonsai.project()
    guid: str | None = obj.get(bonsai.GUID) or getattr(ifc and ifc.get_entity(obj), "GlobalId", None)
    return guid
