"""The names of a flue's parts in a view."""

from collections.abc import Iterator, Sequence

import shapely

from bim_plugin.ifc.geometry.mesh import polygons
from bim_plugin.plans.canvas import inside, rounded
from bim_plugin.plans.flue import Outlined
from shared_core.results.schedules import Opening
from shared_core.results.views import Kind, Point, Tag


def part_tags(
    outlines: Sequence[Outlined], openings: Sequence[Opening], paper: shapely.Geometry
) -> Iterator[Tag]:
    """Each opening by its number in the schedule, and of each other kind the largest."""
    numbered = {opening.element: opening for opening in openings}
    shown = [(piece, part) for piece, area in outlines for part in polygons(area.intersection(paper))]
    shown.sort(key=lambda entry: -round(entry[1].area, 4))
    named: set[Kind] = {"bend"}
    for piece, area in shown:
        if opening := numbered.pop(piece.element.GlobalId, None):
            yield Tag(_corner(area, opening.number), "opening", f"{opening.number}: {opening.size}")
        elif piece.kind not in named and piece.kind != "opening":
            named.add(piece.kind)
            smaller = [other for _, other in shown if other.area < area.area]
            free = max(polygons(area.difference(shapely.union_all(smaller))), key=shapely.area, default=area)
            yield Tag(inside(free), piece.kind)


def _corner(area: shapely.Polygon, number: int) -> Point:
    """Another for each, since openings in a plan lie over each other."""
    corners = sorted(map(rounded, shapely.get_coordinates(area.exterior)[:-1].tolist()), reverse=True)
    return corners[(number - 1) % len(corners)]
