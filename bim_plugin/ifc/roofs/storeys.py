"""Whether a level slab is the floor of a storey whose roof the model lacks."""

from collections.abc import Iterator

import shapely

from bim_plugin.ifc.geometry.mesh import polygons
from bim_plugin.ifc.roofs import names
from bim_plugin.ifc.roofs.faces import is_wider, upper_faces
from bim_plugin.ifc.roofs.finding import column
from bim_plugin.ifc.roofs.slopes import STEP_M
from bim_plugin.ifc.roofs.spot import Spot
from bim_plugin.ifc.roofs.surroundings import Surroundings
from bim_plugin.ifc.routing.finding import label

_UPRIGHT = ("IfcWall", "IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcPlate")
_STOREY_M = 2.0
_THICKEST_WALL_M = 1.0
_SHORTEST_WALL_M = 1.0
_ROOM_M = 2.0
_BESIDE_M = 1.0


def is_between_bare_walls(spot: Spot) -> bool:
    """Whether walls that are a storey high and carry no roof stand around this place on a guessed roof."""
    if not (spot.roof.is_guess and spot.crest.is_guess) or spot.roof.is_block:
        return False
    bare = shapely.union_all(list(_wall_tops(spot.around))).difference(_roofed(spot.around))
    walls = [part for part in polygons(bare) if _is_long(part)]
    enclosed = shapely.multipolygons(walls).convex_hull if walls else shapely.Polygon()
    return is_wider(enclosed, _ROOM_M) and bool(enclosed.distance(shapely.Point(spot.x, spot.y)) < _BESIDE_M)


def _wall_tops(around: Surroundings) -> Iterator[shapely.Geometry]:
    """By their faces, since one body may hold all the outer walls of a house."""
    roof, scene, covers = around.roof, around.scene, around.finder.covers
    least = roof.top + _STOREY_M
    for element, box in scene.near(column(roof.outline.bounds, STEP_M, least), *_UPRIGHT):
        is_other = element[0] in covers.flues or names.NATURE.search(label(element))
        if is_other or box.low[2] > least or covers.is_of_a_chimney(box) or not scene.mesh(element):
            continue
        faces = (face for solid in scene.solids(element) for face in upper_faces(solid, element))
        yield from (f.plan for f in faces if f.high > least and f.plan.distance(roof.outline) < STEP_M)


def _roofed(around: Surroundings) -> shapely.Geometry:
    """Stair heads, plant rooms and the houses next door, with the walls along their edges."""
    plans = [*(part.plan for part in around.structures), *(other.roof.outline for other in around.neighbours)]
    wide = shapely.buffer(plans, -_THICKEST_WALL_M / 2, join_style="mitre")
    return shapely.union_all(shapely.buffer(wide, _THICKEST_WALL_M, join_style="mitre"))


def _is_long(plan: shapely.Geometry) -> bool:
    """Masts and posts are no walls."""
    return bool(2 * shapely.minimum_bounding_radius(plan) > _SHORTEST_WALL_M)
