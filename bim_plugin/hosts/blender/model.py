"""The model as Blender has it: Bonsai's open IFC if there is one, else a chosen file."""

import sys
from pathlib import Path
from typing import Any

import bpy

from bim_plugin.session.models import ChosenFile, Model, OpenFile
from shared_core.base.errors import refuse

GUID = "fluecheck_guid"
"""The custom property by which our own objects name their element."""
_chosen: dict[Path, ChosenFile] = {}


def bonsai() -> Any:
    """Its `tool.Ifc`, while it is running and has a model open."""
    tools = sys.modules.get("bonsai.tool")
    return tools.Ifc if tools and tools.Ifc.get() is not None else None


def chosen_path(context: Any) -> Path | None:
    path = context.scene.fluecheck_file
    return Path(bpy.path.abspath(path)) if path else None


def chosen_file(context: Any) -> ChosenFile | None:
    path = chosen_path(context)
    return _chosen.get(path) if path and not bonsai() else None


def current_model(context: Any) -> Model:
    if ifc := bonsai():
        return OpenFile(ifc.get(), Path(Path(bpy.data.filepath or "model").stem + ".ifc"))
    path = chosen_path(context)
    if path is None:
        raise refuse("hosts.no_model")
    if path not in _chosen or not _chosen[path].is_current:
        _chosen.clear()
        _chosen[path] = ChosenFile(path)
    return _chosen[path]


def guid_of(obj: Any) -> str | None:
    ifc = bonsai()
    guid: str | None = obj.get(GUID) or (getattr(ifc.get_entity(obj), "GlobalId", None) if ifc else None)
    return guid
