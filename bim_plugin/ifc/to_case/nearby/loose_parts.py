"""A proposal's hearth plate and openings, which a host can move or delete apart from the flue."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.model.proposals import HEARTH_MM, stated
from bim_plugin.ifc.to_case.notes import Notes

_IN_PLACE_M, _ON_ITS_FLOOR_M = 0.02, 0.35


def note_proposed_hearth(scene: Scene, body: Mesh, notes: Notes) -> bool:
    """Whether a plate lies under this appliance as it was designed. Walls may cut it short of its reach."""
    found, middle = scene.proposals, body.hull.centroid
    for guid, part in found.parts.items():
        plate = scene.mesh(part.element) if part.kind == "hearth" and guid not in found.copies else None
        if (
            not (plate and plate.hull.covers(middle))
            or abs(plate.box.low[2] - body.box.low[2]) > _ON_ITS_FLOOR_M
        ):
            continue
        front, side, offset = map(stated(part.element).get, HEARTH_MM)
        if not (isinstance(front, float) and isinstance(side, float) and isinstance(offset, float)):
            continue
        if abs(plate.hull.centroid.distance(middle) - offset / 1000) < _IN_PLACE_M:
            notes.put("hearth.front_mm", front, part.element, "proposed_hearth")
            notes.put("hearth.side_mm", side, part.element, "proposed_hearth")
            return True
    return False


def stray_openings(scene: Scene, flue_guids: Sequence[str], route: Sequence[ArrayLike]) -> list[Entity]:
    """Those of this flue through whose middle neither it nor its air duct goes."""
    found, legs = scene.proposals, list(pairwise(np.array(route)))
    parts = [found.parts[guid] for guid in found.with_mates(flue_guids) if guid not in found.copies]
    ducts = [box for part in parts if part.kind == "air_duct" and (box := scene.box(part.element))]
    voids = ((p.element, scene.box(p.element)) for p in parts if p.element.GlobalId in found.openings)
    return [
        void
        for void, box in voids
        if box
        and all(_off(box.centre, *leg) > _IN_PLACE_M for leg in legs)
        and all(duct.distance_to(box.centre) > _IN_PLACE_M for duct in ducts)
    ]


def note_stray_openings(
    scene: Scene, flue_guids: Sequence[str], route: Sequence[ArrayLike], notes: Notes
) -> None:
    guids = (
        g
        for void in stray_openings(scene, flue_guids, route)
        for g in scene.proposals.openings[void.GlobalId]
    )
    if names := dict.fromkeys(name_of(host) for guid in guids for host in scene.building.elements(guid)[:1]):
        notes.warn("model.stray_openings", names=", ".join(names)[:500])


def _off(point: Array, start: Array, end: Array) -> float:
    along = end - start
    share = np.clip((point - start) @ along / max(float(along @ along), 1e-12), 0, 1)
    return float(np.linalg.norm(start + share * along - point))
