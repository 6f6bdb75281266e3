"""The route and the verdict's colours in the 3D view."""

from typing import Any

import bpy
import numpy as np

from bim_plugin.hosts import views
from bim_plugin.hosts.blender.bonsai import GUID, project, to_model
from bim_plugin.hosts.blender.model import guid_of
from bim_plugin.hosts.session import Session
from bim_plugin.ifc.geometry.boxes import Array, moved
from bim_plugin.ifc.model.building import Building

COLLECTION = "fluecheck"
_OWN_COLOUR, _OWN_SHADING = "fluecheck_colour", "fluecheck_shading"


def is_shown() -> bool:
    return COLLECTION in bpy.data.collections


def show(context: Any, session: Session, building: Building) -> None:
    hide(context)
    collection = bpy.data.collections.new(COLLECTION)
    context.scene.collection.children.link(collection)
    colours = views.colours(session.checked)
    offset = np.linalg.inv(to_model(context)).astype(np.float64)
    # Bonsai shows the model itself, but not a proposed flue.
    drawn = Building(building.files[1:], building.paths[1:]) if project() else building
    for shape in views.shapes(drawn, list(colours)) if drawn.files else ():
        mesh = bpy.data.meshes.new(shape.name)
        points = moved(offset, shape.triangles.reshape(-1, 3))
        mesh.from_pydata(points.tolist(), [], np.arange(len(points)).reshape(-1, 3).tolist())
        obj = bpy.data.objects.new(shape.name, mesh)
        obj[GUID], obj.color = shape.guid, (0.8, 0.8, 0.8, 0.15)
        collection.objects.link(obj)
    coloured = [(obj, guid) for obj in context.scene.objects if (guid := guid_of(obj)) in colours and guid]
    for obj, guid in coloured:
        obj[_OWN_COLOUR], obj.color = tuple(obj.color), (*colours[guid], 1)
    for route in views.routes(session.checked):
        collection.objects.link(_line(moved(offset, np.array(route))))
    for shading in _shadings():
        context.scene[_OWN_SHADING] = context.scene.get(_OWN_SHADING, shading.color_type)
        shading.color_type = "OBJECT"


def hide(context: Any) -> None:
    """What was there before is kept in the blend file, so this also works after saving and opening."""
    for obj in bpy.data.objects:
        if _OWN_COLOUR in obj:
            obj.color = tuple(obj.pop(_OWN_COLOUR))
    if collection := bpy.data.collections.get(COLLECTION):
        objects = list(collection.objects)
        bpy.data.batch_remove([*objects, *(obj.data for obj in objects if obj.data), collection])
    if before := context.scene.pop(_OWN_SHADING, None):
        for shading in _shadings():
            shading.color_type = before


def select(context: Any, guids: tuple[str, ...]) -> None:
    for obj in context.view_layer.objects:
        obj.select_set(guid_of(obj) in guids)
        if obj.select_get():
            context.view_layer.objects.active = obj


def _line(points: Array) -> Any:
    curve = bpy.data.curves.new("fluecheck route", "CURVE")
    curve.dimensions, curve.bevel_depth = "3D", 0.035
    spline = curve.splines.new("POLY")
    spline.points.add(len(points) - 1)
    for point, place in zip(spline.points, points.tolist(), strict=True):
        point.co = (*place, 1)
    obj = bpy.data.objects.new(curve.name, curve)
    obj.color, obj.show_in_front, obj.hide_select = (*views.ROUTE_COLOUR, 1), True, True
    return obj


def _shadings() -> list[Any]:
    areas = (area for screen in bpy.data.screens for area in screen.areas if area.type == "VIEW_3D")
    return [area.spaces.active.shading for area in areas]
