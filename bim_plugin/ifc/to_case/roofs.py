"""The outlet's place among the roofs, as `flue.outlet`."""

from collections.abc import Collection, Iterator

import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.roofs.finding import column
from bim_plugin.ifc.roofs.names import NATURE
from bim_plugin.ifc.roofs.nearby import named
from bim_plugin.ifc.roofs.slopes import STEP_M
from bim_plugin.ifc.roofs.spot import Spot
from bim_plugin.ifc.roofs.storeys import is_between_bare_walls
from bim_plugin.ifc.routing.finding import is_any, label
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.ifc.to_case.notes import Notes, place
from shared_core.case.installation import Source
from shared_core.case.paths import Data
from shared_core.text import Message

_MEASURED = Message("model.how.geometry")
_PATH = "flue.outlet"
_LISTS = {"neighbours": "roof_neighbours", "structures": "roof_structures", "openings": "geometry"}
_FLAGS = {"soft_roof": "material", "walked_on": "roof_terrace"}
_OF_THE_RIDGE = ("above_ridge_m", "ridge_distance_m", "ridge_height_m")
_SHALLOW_DEG, _HIGHEST_PARAPET_M = 15.0, 1.6
LEVEL_RISE = 0.3
"""A pipe that rises less than this per metre ends in a wall."""
_COVER_GAP_M = (0.02, 0.6)
_COVER_WIDTH_M = 3.0
_BURNING_M, _BURNING_BELOW_M = 1.5, 2.0
"""How far beside and below an outlet combustible parts are listed."""


def cover_over(scene: Scene, last: Leg) -> Entity | None:
    """A plate close above the outlet, whatever it is called: an element of its own, or the chimney's part."""
    least, most = _COVER_GAP_M
    x, y, z = last.b.tolist()
    above = Box(last.b, last.b).grown(0, -least, most)
    for element, box in scene.near(above, "IfcElement") if last.is_upright else ():
        is_small = box.sides[0] < _COVER_WIDTH_M and not element.is_a("IfcFeatureElement")
        mesh = scene.mesh(element, openings=True) if is_small else None
        if mesh and any(z + least < height < z + most for height in mesh.crossings(x, y)[0]):
            return element
    return None


def _is_built_to_burn(materials: Materials, element: Entity) -> bool:
    """By its materials: a tree may be called "Oak". Windows and doors are openings."""
    return (
        any(layer.burning == "combustible" for layer in materials.build_up(element).layers)
        and not is_any(element, ("IfcWindow", "IfcDoor", "IfcGeographicElement"))
        and not NATURE.search(label(element))
    )


def _burning_near(materials: Materials, spot: Spot, last: Leg, listed: Collection[str]) -> Iterator[Data]:
    """What burns and stands out of the roof near the outlet, such as a screen, a pergola or a gable."""
    scene, outlet, roofs = materials.scene, shapely.Point(last.b[:2]), (spot.roof, *spot.roof.attached)
    known = {*listed, *(face.element[0] for roof in roofs for face in roof.faces)}
    region = Box(last.b, last.b).grown(_BURNING_M, _BURNING_BELOW_M, 100)
    for element in scene.roughly_near(region, "IfcElement"):
        if element[0] in known or not _is_built_to_burn(materials, element):
            continue
        box = scene.box(element) if scene.has_body(element) else None
        is_near = box and box.gap(region) == 0 and box.high[2] > spot.height - _BURNING_M
        mesh = scene.mesh(element) if is_near else None
        if mesh is None or (gap := float(mesh.footprint.distance(outlet))) > _BURNING_M:
            continue
        x, y, top = mesh.points[mesh.points[:, 2].argmax()].tolist()
        over = [roof for roof in roofs if roof.outline.distance(shapely.Point(x, y)) < STEP_M] or [spot.roof]
        if top > max(roof.height_at(x, y) for roof in over) + STEP_M:
            figures = {"distance_m": round(gap, 4), "below_outlet_m": round(float(last.b[2]) - top, 4)}
            yield {**named(element), "kind": "combustible", **figures}


def _parapet_m(scene: Scene, spot: Spot, flue_guids: Collection[str]) -> float | None:
    """The height over the outlet's foot of the highest low wall that stands along the roof's edge."""
    roof, heights = spot.roof, []
    for wall, box in scene.near(column(roof.outline.bounds, STEP_M, spot.height), "IfcWall"):
        is_low = spot.height < box.high[2] < roof.top + _HIGHEST_PARAPET_M and wall.GlobalId not in flue_guids
        if is_low and (mesh := scene.mesh(wall)) and mesh.hull.distance(roof.outline.boundary) < STEP_M:
            x, y, top = mesh.points[mesh.points[:, 2].argmax()].tolist()
            heights += [top - spot.height] if top > roof.height_at(x, y) else []
    return max(heights, default=None)


def note_outlet(
    materials: Materials, spot: Spot | None, last: Leg, flue_guids: Collection[str], notes: Notes
) -> None:
    """After the sections are written. `last` is the leg that ends at the outlet."""
    if spot is None:
        return
    z, chimney = float(last.b[2]), notes.data["flue"].get("chimney", [])
    outlet = spot.outlet(z)
    estimates = outlet.pop("assumed", ())
    if outlet["roof_pitch_deg"] < _SHALLOW_DEG and spot.is_on_roof:
        notes.put(f"{_PATH}.parapet_m", _parapet_m(materials.scene, spot, flue_guids), None, "geometry")
    listed = {*flue_guids, *(entry["element"] for entry in outlet["structures"])}
    outlet["structures"] += _burning_near(materials, spot, last, listed) if last.is_upright else ()
    for name, value in outlet.items():
        path = f"{_PATH}.{name}"
        if name in _LISTS:
            notes.put(path, value, None, _LISTS[name])
            for position, entry in enumerate(value):
                notes.sources[f"{path}.{position}"] = Source("model", entry["element"], _MEASURED)
        elif name in _OF_THE_RIDGE:
            how = "roof_highest" if spot.is_on_lower_part else "roof"
            is_guess = spot.crest.is_guess and name == "above_ridge_m"
            notes.put(path, value, spot.crest.element, how, assumed=is_guess)
        else:
            notes.put(path, value, spot.slope.faces[0].element, _FLAGS.get(name, "roof"), name in estimates)
    if is_between_bare_walls(spot):
        notes.put(f"{_PATH}.slab_is_roof", False, spot.roof.element, "roof_bare_walls", assumed=True)
    notes.put(f"{_PATH}.chimney_rise_m", sum(s.get("rise_m", 0) for s in chimney), last.element, "axis")
    if not chimney or z > spot.height - 0.01:
        return
    is_outdoors = chimney[-1].get("zone") == "outdoor"
    if is_outdoors and abs(last.direction[2]) < LEVEL_RISE:
        notes.put(f"{_PATH}.wall_terminal", True, last.element, "roof_wall_terminal")
    elif spot.is_on_roof:
        chimney[-1].pop("length_m", None)
        notes.warn("model.under_roof", f"flue.chimney.{len(chimney) - 1}.length_m", place=place(last.b))
