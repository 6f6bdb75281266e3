"""Houses with roofs of any form, given as the corners of their slopes."""

from itertools import pairwise
from math import cos, pi, sin

import numpy as np

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.roofs.roofscape import Roofscape
from sample_models.draft import frame, rectangle
from tests.bim_plugin.ifc.models import building_of, new, stove

DEPTH = 0.25


def slope(draft, corners, kind="IfcSlab", name="Part", predefined=None, holes=()):
    """A plate whose top has these corners, with upright edges."""
    corners = np.array(corners, float)
    normal = np.cross(corners[1] - corners[0], corners[2] - corners[0])
    place = frame(corners[0], normal * np.sign(normal[2]), corners[1] - corners[0])

    def flat(points):
        return [tuple(point) for point in (np.array(points) - corners[0]) @ place[:3, :2]]

    down = draft.direction(*-place[2, :3])
    profile = draft.profile(flat(corners), *map(flat, holes))
    solid = draft.file.createIfcExtrudedAreaSolid(profile, draft.axes(), down, DEPTH / draft.scale)
    return draft.element(kind, name, [solid], place, predefined)


def strip(y0, z0, y1, z1, x0=0, x1=12):
    return [(x0, y0, z0), (x1, y0, z0), (x1, y1, z1), (x0, y1, z1)]


def profile(*points, x0=0, x1=12):
    """The slopes between these (y, z), running along x."""
    return [strip(*a, *b, x0, x1) for a, b in pairwise(points) if a[0] != b[0]]


GABLE = profile((0, 3), (4, 6), (8, 3))
"""12 m by 8 m, rising 3 in 4: 36.9°."""


def hipped(length):
    west, east = (4, 4, 6), (length - 4, 4, 6)
    ridge = [east, west] if length > 8 else [west]
    return [
        [(0, 0, 3), (length, 0, 3), *ridge],
        [(length, 8, 3), (0, 8, 3), *ridge[::-1]],
        [(0, 8, 3), (0, 0, 3), west],
        [(length, 0, 3), (length, 8, 3), east],
    ]


def wing(top):
    """A cross gable, 6 m wide, whose slopes run on into the main roof's north side."""
    return [[(x, 4, 3), (x, 14, 3), (9, 14, top), (9, 4, top)] for x in (6, 12)]


def barrel(rise=3, facets=12):
    """Half an ellipse over the 8 m."""
    turns = (pi * n / facets for n in range(facets + 1))
    return profile(*[(4 - 4 * cos(turn), 3 + rise * sin(turn)) for turn in turns])


ROOFS = {
    "gable": GABLE,
    "hipped": hipped(12),
    "winged": GABLE + wing(5),
    "L-shaped": GABLE + wing(6),
    "flat": profile((0, 3), (8, 3)),
    "mono-pitch": profile((0, 3), (8, 5)),
    "barrel": barrel(),
}
"""Each covers x 0 to 12 and y 0 to 8. A wing reaches on to y 14, between x 6 and 12."""


def house(slopes, kind="IfcSlab", predefined="ROOF", draft=None, name="Part"):
    draft = draft or new()
    draft.prism("IfcSlab", "Floor", rectangle(0.4, 0.4, 7.6, 7.6), -0.2, 0)
    draft.prism("IfcSlab", "Ceiling", rectangle(0.4, 0.4, 7.6, 7.6), 2.5, 2.7, predefined="FLOOR")
    for corners in slopes:
        slope(draft, corners, kind, name, predefined)
    return draft


def with_flue(draft, x, y, top):
    """A stove with a steel flue straight up from it. All that it passes is made of concrete."""
    for element in draft.file.by_type("IfcElement"):
        draft.made_of(element, "Concrete")
    stove(draft, x, y)
    connector = draft.pipe("Connector", (x, y, 1), (x, y, 2), ports=True)
    chimney = draft.pipe("Chimney", (x, y, 2), (x, y, top), wall=0.026, kind="IfcChimney", ports=True)
    draft.system("Flue", [draft.made_of(connector, [("Steel", 0.002, 50.0)]), chimney])
    return draft


def roofscape(draft):
    return Roofscape(Scene(building_of(draft)))


def outlet(draft, x, y, z):
    return roofscape(draft).at(x, y).outlet(z)


def picked(data, expected):
    return {name: data.get(name) for name in expected}
