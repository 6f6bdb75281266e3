"""The parts of one proposed flue, as its own file states them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, get_args

import numpy as np
import shapely

from bim_plugin.ifc.geometry.boxes import Box
from bim_plugin.ifc.geometry.mesh import Mesh
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.model.proposals import Part, Proposals, is_chimney, stated
from bim_plugin.ifc.rooms.finding import Rooms
from bim_plugin.ifc.to_case.nearby.loose_parts import stray_openings
from bim_plugin.installations import Checked
from bim_plugin.plans.frame import Frame, around
from shared_core.results.views import Kind, Window

if TYPE_CHECKING:
    from bim_plugin.design import Proposal

FINISH_M = 0.35
"""A floor's structure may lie this far under what stands on it."""
_HUNG_M = 2.2
_KINDS: dict[str, Kind] = {kind: kind for kind in get_args(Kind)}


class Piece(NamedTuple):
    kind: Kind
    element: Entity
    stated: dict[str, Any]


Shaped = tuple[Piece, Mesh]
Outlined = tuple[Piece, shapely.Geometry]


@dataclass(frozen=True)
class Flue:
    scene: Scene
    checked: Checked
    pieces: list[Piece]
    """With the appliance, even if that is the model's own."""

    @property
    def axis(self) -> tuple[float, float]:
        return self.checked.extracted.route[-1][:2]

    @property
    def outlet_m(self) -> float:
        return self.checked.extracted.route[-1][2]

    def of(self, *kinds: Kind) -> list[Piece]:
        return [piece for piece in self.pieces if piece.kind in kinds]

    def shapes(self, frame: Frame) -> list[Shaped]:
        return [
            (piece, frame.mesh(mesh)) for piece in self.pieces if (mesh := self.scene.mesh(piece.element))
        ]

    @cached_property
    def floor_m(self) -> float:
        """Under the appliance, which may hang on a wall."""
        x, y, spigot = self.checked.extracted.route[0]
        boxes = (self.scene.box(piece.element) for piece in self.of("appliance", "hearth"))
        foot = np.array((x, y, min((box.low[2] for box in boxes if box), default=spigot)))
        slabs = Rooms(self.scene).floors(Box(foot, foot).grown(0, _HUNG_M, 0.01))
        top = max(
            (box.high[2] for _, box in slabs if box.plan.intersects(shapely.Point(x, y))), default=foot[2]
        )
        return float(top if top < foot[2] - FINISH_M else foot[2])


def core_of(parts: Sequence[Shaped]) -> Window:
    """Around all but those that may lie far off."""
    return around(mesh.box for piece, mesh in parts if piece.kind not in ("air_duct", "alarm", "stays"))


def is_proposed(checked: Checked) -> bool:
    flue = checked.result.case.flue
    return bool(flue and flue.proposed and flue.chimney and checked.extracted.route)


def flue_of(scene: Scene, checked: Checked) -> Flue | None:
    if not is_proposed(checked):
        return None
    appliance, found = checked.result.case.appliance, scene.proposals
    own, guids = (
        appliance.element if appliance else None,
        found.with_mates(checked.extracted.modelled.elements),
    )
    gone = {*found.copies, *(void.GlobalId for void in stray_openings(scene, guids, checked.extracted.route))}
    parts = [found.parts[guid] for guid in guids if guid not in gone]
    if not parts:
        return None
    pieces = [Piece(_kind_of(found, part, own), part.element, stated(part.element)) for part in parts]
    if own and own not in guids:
        pieces += [Piece("appliance", element, {}) for element in scene.building.elements(own)[:1]]
    pieces.sort(key=lambda piece: (list(_KINDS).index(piece.kind), piece.element.id()))
    return Flue(scene, checked, pieces)


def flue_proposed(proposal: "Proposal") -> Flue | None:
    """None unless it works."""
    if proposal.file and proposal.building and proposal.proof:
        return flue_of(Scene(proposal.building), proposal.proof)
    return None


def _kind_of(proposals: Proposals, part: Part, appliance: str | None) -> Kind:
    """Release 1.1 did not say what each part is."""
    if part.kind in _KINDS:
        return _KINDS[part.kind]
    if part.element.GlobalId in proposals.openings:
        return "opening"
    if part.element.GlobalId == appliance:
        return "appliance"
    return "chimney" if is_chimney(part.element) else "connector"
