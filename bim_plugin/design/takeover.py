"""Which of a model's installations a design takes the place of, and which of its elements."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from math import dist, inf

import numpy as np
import shapely

from bim_plugin.ifc.geometry.mesh import centre_of
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.rooms.finding import STOREY_M, Rooms
from bim_plugin.ifc.routing.finding import is_any
from bim_plugin.ifc.to_case.appliance import is_boiler
from bim_plugin.ifc.to_case.extraction import Point
from bim_plugin.ifc.to_case.layers import Materials
from bim_plugin.installations import Loaded
from bim_plugin.records import subjects
from shared_core.case.paths import value_at

NEAR_M = 1.5
"""A point this near the model's own chimney is meant for it."""
_LONGEST_CONNECTOR_M = 4.0
_CUT_OUT_M = 0.6


@dataclass
class Takeover:
    entry: Loaded
    flue: Loaded
    """The same, unless the appliance has no flue and one without an appliance is near."""
    stood: Point | None
    """On the floor under its appliance."""
    appliance: Entity | None = None
    """The model's own, if it stays."""
    chimney: list[Entity] = field(default_factory=list)
    """The model's own, if the new one is to stand in its place."""
    axis: Point | None = None
    """Where that ends."""
    replaces: list[str] = field(default_factory=list)


class Candidates:
    """`every` installation of the model, of which an overlay may have `named` some."""

    def __init__(self, scene: Scene, every: Sequence[Loaded], named: Sequence[Loaded]) -> None:
        self.scene, self.every, self.named = scene, every, named

    def is_proposal(self, entry: Loaded) -> bool:
        return not self.scene.proposals.parts.keys().isdisjoint(entry.modelled.elements)

    def is_outside(self, entry: Loaded) -> bool:
        """Only a proposal that goes up a facade has a base among its parts."""
        found = self.scene.proposals
        return any(found.parts[guid].kind == "base" for guid in found.with_mates(entry.modelled.elements))

    def taken_over(
        self, at: Point | None, for_boiler: bool | None, leaving: Collection[str], is_anew: bool
    ) -> Takeover | None:
        """A boiler does not give way to a stove elsewhere, nor the model's own to one in another room.

        The proposal that has an element of `leaving` always does. For a design that `is_anew`, only a
        proposal does.
        """

        def is_other_kind(entry: Loaded) -> bool:
            appliance = self._appliance(entry)
            return bool(appliance and for_boiler is not None and is_boiler(appliance) != for_boiler)

        def rank(entry: Loaded) -> tuple[bool, bool]:
            return is_other_kind(entry), self._appliance(entry) is None

        entries = [entry for entry in self.named if self.is_proposal(entry) or not is_anew]
        gone = next((e for e in self.every if not set(leaving).isdisjoint(e.modelled.elements)), None)
        if gone and at is None and not is_anew and self._is_all_new(gone):
            own = (entry for entry in entries if not self.is_proposal(entry))
            if other := min(own, key=rank, default=None):
                found = self._of(other, at, is_anew)
                return replace(found, replaces=[*found.replaces, *self._of(gone, at, True).replaces])
        if gone:
            return self._of(gone, at, is_anew)
        if at is None:
            entry = min(entries, key=rank, default=None)
            return (
                None if entry is None or (is_anew and is_other_kind(entry)) else self._of(entry, at, is_anew)
            )
        for entry in sorted(entries, key=lambda entry: self.away(entry, at)):
            is_moved = (self.is_proposal(entry) and sum(map(self.is_proposal, entries)) == 1) or len(
                entries
            ) < len(self.every)
            if self.away(entry, at) <= NEAR_M or (
                not is_other_kind(entry) and (is_moved or self._is_in_its_room(entry, at))
            ):
                return self._of(entry, at, is_anew)
        return None

    def _of(self, entry: Loaded, at: Point | None, is_anew: bool) -> Takeover:
        scene, appliance, proposed = self.scene, self._appliance(entry), self.scene.proposals
        mesh = appliance and scene.mesh(appliance)
        stood = (mesh.hull.centroid.x, mesh.hull.centroid.y, float(mesh.box.low[2])) if mesh else None
        found = Takeover(entry, flue := self._flue(entry, stood), stood)
        fired = (other for other in self.every if other is not entry and self._appliance(other))
        in_use = {guid for other in fired for guid in other.modelled.elements}
        guids = [guid for guid in subjects.flue(flue.modelled) if guid not in in_use]
        elements = [e for e in self._elements(guids) if not _is_timber_beside(scene, e, flue)]
        earlier = self._elements([old for guid in guids for old in proposed.replaced.get(guid, ())])
        built = [e for e in (*elements, *earlier) if e.GlobalId not in proposed.parts]
        if flue.route and guids == subjects.flue(flue.modelled) and not is_anew:
            on_axis = shapely.Point(flue.route[-1][:2]).buffer(0.3)
            has_own = not self.is_proposal(flue) or any(
                (box := scene.box(e)) and box.plan.intersects(on_axis) for e in built
            )
            if has_own and (
                at is None or dist(flue.route[-1][:2], at[:2]) <= NEAR_M or self._is_under(appliance, at)
            ):
                found.chimney = [e for e in built if e in elements or _is_tall(scene, e)]
                found.axis = flue.route[-1]
        is_own = appliance is not None and appliance.GlobalId not in proposed.parts
        if is_own and mesh and not is_anew and (at is None or self._is_under(appliance, at)):
            found.appliance = appliance
        elif appliance:
            elements.append(appliance)
        parts = (part.GlobalId for e in (*elements, *earlier) for part in (e, *scene.parts(e)))
        found.replaces = list(dict.fromkeys([*parts, *proposed.with_mates(guids)]))
        return found

    def _is_all_new(self, entry: Loaded) -> bool:
        return self.scene.proposals.parts.keys() >= set(subjects.appliance(entry.modelled))

    def _flue(self, entry: Loaded, stood: Point | None) -> Loaded:
        if stood is None or subjects.flue(entry.modelled):
            return entry
        unfired = [other for other in self.every if other.route and self._appliance(other) is None]
        near = [other for other in unfired if self.away(other, stood) < _LONGEST_CONNECTOR_M]
        return min(near, key=lambda other: self.away(other, stood), default=entry)

    def _elements(self, guids: Sequence[str]) -> list[Entity]:
        return [
            element for guid in dict.fromkeys(guids) for element in self.scene.building.elements(guid)[:1]
        ]

    def _appliance(self, entry: Loaded) -> Entity | None:
        return next(iter(self._elements(subjects.appliance(entry.modelled))), None)

    def away(self, entry: Loaded, point: Point) -> float:
        box = self.scene.box(appliance) if (appliance := self._appliance(entry)) else None
        places: list[Sequence[float]] = [*entry.route[-1:], *([box.centre.tolist()] if box else [])]
        return min((dist(place[:2], point[:2]) for place in places), default=inf)

    def _is_under(self, appliance: Entity | None, at: Point) -> bool:
        mesh = appliance and self.scene.mesh(appliance)
        return bool(
            mesh and mesh.hull.intersects(shapely.Point(at[:2])) and abs(mesh.box.low[2] - at[2]) < NEAR_M
        )

    def _is_in_its_room(self, entry: Loaded, at: Point) -> bool:
        box = self.scene.box(appliance) if (appliance := self._appliance(entry)) else None
        places = (
            [(*centre_of(box.plan), box.low[2])] if box else [(*end[:2], at[2]) for end in entry.route[-1:]]
        )
        return any(is_one_room(Rooms(self.scene), place, at) for place in places)


def is_one_room(rooms: Rooms, a: Sequence[float], b: Sequence[float]) -> bool:
    """Of two points on floors. Where no room is found, their distance tells."""
    one, other = (rooms.at(np.array((x, y, z + 0.6)), _CUT_OUT_M) for x, y, z in (a, b))
    if one and other:
        return one is other
    return dist(a[:2], b[:2]) < _LONGEST_CONNECTOR_M and abs(a[2] - b[2]) < STOREY_M


def _is_tall(scene: Scene, element: Entity) -> bool:
    box = scene.box(element)
    return box is not None and bool(box.size[2] > STOREY_M)


def _is_timber_beside(scene: Scene, element: Entity, flue: Loaded) -> bool:
    """A trimmer may be named after the chimney, but it stays when that goes."""
    sections = value_at(flue.modelled.data, "flue.chimney") or ()
    return (
        is_any(element, ("IfcBuildingElementProxy", "IfcElementAssembly", "IfcColumn"))
        and all(section.get("element") != element.GlobalId for section in sections)
        and Materials(scene).burning(element) == "combustible"
    )
