"""The route and the verdict's colours in FreeCAD's 3D view."""

from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from bim_plugin.hosts.freecad.document import GUID, guid_of
from bim_plugin.ifc.model.building import Building
from bim_plugin.session import views
from bim_plugin.session.session import Session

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


def select(document: Any, guids: tuple[str, ...]) -> None:
    FreeCADGui.Selection.clearSelection()
    for obj in document.Objects:
        if guid_of(obj) in guids:
            FreeCADGui.Selection.addSelection(obj)


class Overlay:
    """The route is drawn into the view only, so it never becomes part of the document."""

    def __init__(self, document: Any, session: Session) -> None:
        self._name, colours = document.Name, views.colours(session.checked)
        self._looks = {}
        for obj in document.Objects:
            look = obj.ViewObject
            if (guid := guid_of(obj)) in colours and guid and hasattr(look, "ShapeColor"):
                self._looks[obj.Name] = (
                    look.ShapeColor,
                    look.Transparency,
                    getattr(look, "DiffuseColor", None),
                )
                look.ShapeColor, look.Transparency = colours[guid], 0
        self.routes = coin.SoAnnotation()
        colour, style, light = coin.SoBaseColor(), coin.SoDrawStyle(), coin.SoLightModel()
        colour.rgb, style.lineWidth, light.model = views.ROUTE_COLOUR, 4, coin.SoLightModel.BASE_COLOR
        for node in (colour, style, light):
            self.routes.addChild(node)
        for route in views.routes(session.checked):
            points = coin.SoCoordinate3()
            points.point.setValues(0, len(route), [[_MM * value for value in point] for point in route])
            self.routes.addChild(points)
            self.routes.addChild(coin.SoLineSet())
        self._scene = FreeCADGui.getDocument(self._name).ActiveView.getSceneGraph()
        self._scene.addChild(self.routes)

    def remove(self) -> None:
        document = FreeCAD.listDocuments().get(self._name)
        if document is None:
            return
        self._scene.removeChild(self.routes)
        for name, (colour, transparency, faces) in self._looks.items():
            if obj := document.getObject(name):
                obj.ViewObject.ShapeColor, obj.ViewObject.Transparency = colour, transparency
                if faces:
                    obj.ViewObject.DiffuseColor = faces
