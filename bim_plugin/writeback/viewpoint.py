"""What a topic's viewpoint and snapshot show, and from where."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from bim_plugin.ifc.geometry.boxes import Array, Box
from bim_plugin.ifc.geometry.mesh import Mesh, unit
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.installations import Checked
from bim_plugin.writeback.snapshot import Camera, Colour, Solid, picture

_GREY = (150, 158, 168)
_FABRIC = (
    "IfcWall", "IfcSlab", "IfcRoof", "IfcBeam", "IfcColumn", "IfcChimney", "IfcWindow", "IfcDoor",
    "IfcCovering", "IfcBuildingElementProxy",
)  # fmt: skip
_SURROUNDINGS_M = 7.0
_MOST_GHOSTS = 200
_MOST_GHOST_TRIANGLES = 4000
_LEAST_FRAME_M = 3.0
_ABOVE_M = 5.0
_BEARINGS = np.radians([-60, -30, -120, -150, 30, 60, 120, 150])
"""Where the eye may stand, from east. None looks along a wall of a house that stands square."""
_LOOKING_DOWN = 0.3


class View(NamedTuple):
    camera: Camera
    image: Image.Image


def view_of(scene: Scene, checked: Checked, guids: Sequence[str], colour: Colour) -> View:
    """These elements in this colour, the rest of their installation in grey, and the building around.

    Where some are parts of the building, such as a wall or a joist that is too near, only those are coloured.
    """
    elements = checked.result.installation.elements
    beside = _meshes(scene, [guid for guid in guids if guid not in elements])
    marked = beside or _meshes(scene, guids)
    rest = _meshes(scene, [guid for guid in elements if beside or guid not in guids])
    route = np.array(checked.extracted.route).reshape(-1, 3)
    flue_points = np.concatenate([route, *(mesh.points for mesh in (rest if beside else marked + rest))])
    flue = Box.around(flue_points if len(flue_points) else np.zeros((1, 3)))
    focus = Mesh.of(marked).box if marked else flue
    ghosts = _ghosts(scene, focus, {*guids, *elements})
    building = Mesh.of(ghosts).box if ghosts else focus
    # A flue is seen from its own side of the building, with the roof that it must clear.
    top = focus.high[2] if beside else max(focus.high[2], min(building.high[2], flue.high[2] + _ABOVE_M))
    frame = Box(focus.low, np.append(focus.high[:2], top))
    half = np.maximum(frame.size, _LEAST_FRAME_M) / 2
    side = flue.centre - (focus if beside else building).centre
    camera = Camera.framing(Box(frame.centre - half, frame.centre + half), _direction(side))
    solids = [Solid(mesh, colour) for mesh in marked] + [Solid(mesh, _GREY) for mesh in rest]
    return View(camera, picture(camera, solids, ghosts))


def _meshes(scene: Scene, guids: Sequence[str]) -> list[Mesh]:
    elements = (element for guid in guids for element in scene.building.elements(guid)[:1])
    return [mesh for element in elements if (mesh := scene.mesh(element))]


def _ghosts(scene: Scene, frame: Box, shown: set[str]) -> list[Mesh]:
    """The largest elements first, since those make a building recognisable."""
    near = [
        pair for pair in scene.near(frame.grown(_SURROUNDINGS_M), *_FABRIC) if pair[0].GlobalId not in shown
    ]
    near.sort(key=lambda pair: -float(np.sort(pair[1].size)[1:].prod()) / (1 + pair[1].gap(frame)))
    meshes = (scene.mesh(element) for element, _ in near[:_MOST_GHOSTS])
    return [mesh for mesh in meshes if mesh and len(mesh.triangles) <= _MOST_GHOST_TRIANGLES]


def _direction(side: Array) -> Array:
    """From a little above, and from this side as nearly as the bearings allow."""
    eyes = np.column_stack((np.cos(_BEARINGS), np.sin(_BEARINGS)))
    x, y = eyes[(eyes @ side[:2]).round(2).argmax()]
    return unit(np.array((-x, -y, -_LOOKING_DOWN)))
