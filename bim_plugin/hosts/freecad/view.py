"""The route and the verdict's colours in FreeCAD's 3D view."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from bim_plugin.hosts import views
from bim_plugin.hosts.freecad.document import GUID, guid_of
from bim_plugin.hosts.freecad.native import is_native
from bim_plugin.hosts.session import Session
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.model.building import Building
from shared_core.base.errors import refuse

Point = Sequence[float]
Solid = tuple[Array, views.Colour]
"""Triangles in metres."""
_MM = 1000


def preview(building: Building, session: Session) -> Any:
    """A new document that shows an IFC file, since FreeCAD's own import may not be able to."""
    import Mesh

    document = FreeCAD.newDocument(building.paths[0].stem)
    colours = views.colours(session.checked)
    for shape in views.shapes(building, list(colours)):
        obj = document.addObject("Mesh::Feature", "Element")
        obj.Label, obj.Mesh = shape.name, Mesh.Mesh((shape.triangles.reshape(-1, 3) * _MM).tolist())
        obj.addProperty("App::PropertyString", GUID, "FlueCheck")
        setattr(obj, GUID, shape.guid)
        obj.ViewObject.Transparency, obj.ViewObject.Lighting = 80, "Two side"
    view = FreeCADGui.getDocument(document.Name).ActiveView
    view.viewIsometric()
    view.fitAll()
    return document


def select(document: Any, guids: tuple[str, ...]) -> set[str]:
    """Returns those that have no object, as in a native project whose children are not loaded."""
    FreeCADGui.Selection.clearSelection()
    for obj in document.Objects:
        if guid_of(obj) in guids:
            FreeCADGui.Selection.addSelection(obj)
    return set(guids) - {guid_of(obj) for obj in document.Objects}


def selected_place() -> tuple[float, float, float]:
    """The point that was clicked, else the middle of the selection's foot; in metres."""
    box = FreeCAD.BoundBox()
    for entry in FreeCADGui.Selection.getSelectionEx():
        for point in entry.PickedPoints:
            if entry.SubElementNames and point.Length:
                return point.x / _MM, point.y / _MM, point.z / _MM
        box.add(entry.Object.ViewObject.getBoundingBox())
    if not box.isValid():
        raise refuse("hosts.select_place")
    return box.Center.x / _MM, box.Center.y / _MM, box.ZMin / _MM


def solids(building: Building, colours: Mapping[str, views.Colour]) -> list[Solid]:
    coloured = takewhile(lambda shape: shape.guid in colours, views.shapes(building, list(colours)))
    return [(shape.triangles, colours[shape.guid]) for shape in coloured] if colours else []


class Overlay:
    """Routes and solids that are drawn into the view only, so they never become part of the document."""

    def __init__(self, document: Any, routes: Sequence[Sequence[Point]], drawn: Sequence[Solid]) -> None:
        self._name, self._looks = document.Name, dict[str, tuple[Any, ...]]()
        self.node = coin.SoAnnotation()
        style, light = coin.SoDrawStyle(), coin.SoLightModel()
        style.lineWidth, light.model = 4, coin.SoLightModel.BASE_COLOR
        self.node.addChild(style)
        self.node.addChild(light)
        for triangles, colour in drawn:
            faces = coin.SoFaceSet()
            faces.numVertices.setValues(0, len(triangles), [3] * len(triangles))
            self._add(faces, triangles.reshape(-1, 3).tolist(), colour, 0.6)
        for route in routes:
            self._add(coin.SoLineSet(), route, views.ROUTE_COLOUR, 0)
        self._scene = FreeCADGui.getDocument(self._name).mdiViewsOfType("Gui::View3DInventor")[:1]
        for viewer in self._scene:
            viewer.getSceneGraph().addChild(self.node)

    def tint(self, document: Any, colours: Mapping[str, views.Colour]) -> None:
        for obj in document.Objects:
            look = obj.ViewObject
            if (guid := guid_of(obj)) in colours and guid and hasattr(look, "ShapeColor"):
                faces = getattr(look, "DiffuseColor", None)
                self._looks[obj.Name] = (look.ShapeColor, look.Transparency, faces)
                look.ShapeColor, look.Transparency = colours[guid], 0

    def remove(self) -> None:
        document = FreeCAD.listDocuments().get(self._name)
        if document is None:
            return
        for viewer in self._scene:
            with suppress(RuntimeError):  # The view was closed.
                viewer.getSceneGraph().removeChild(self.node)
        for name, (colour, transparency, faces) in self._looks.items():
            if obj := document.getObject(name):
                obj.ViewObject.ShapeColor, obj.ViewObject.Transparency = colour, transparency
                if faces:
                    obj.ViewObject.DiffuseColor = faces

    def _add(self, shape: Any, places: Sequence[Point], colour: views.Colour, transparency: float) -> None:
        material, points = coin.SoMaterial(), coin.SoCoordinate3()
        material.diffuseColor, material.transparency = colour, transparency
        points.point.setValues(0, len(places), [[_MM * value for value in place] for place in places])
        for node in (material, points, shape):
            self.node.addChild(node)


def verdict(document: Any, session: Session, building: Callable[[], Building]) -> Overlay:
    """Native elements are drawn over: they may have no object, and their colours are the project's."""
    colours = views.colours(session.checked)
    plain = {guid_of(obj) for obj in document.Objects if not is_native(obj)}
    others = {guid: colour for guid, colour in colours.items() if guid not in plain}
    overlay = Overlay(document, views.routes(session.checked), solids(building(), others) if others else [])
    overlay.tint(document, {guid: colour for guid, colour in colours.items() if guid in plain})
    return overlay
