"""A liner in the model's own chimney, where that is an upright, empty shaft."""

from dataclasses import dataclass, replace
from math import ceil

import numpy as np
import shapely

from bim_plugin.design.appliance_position import Stand, Standing
from bim_plugin.design.brief import Brief
from bim_plugin.design.layout import Layout, Shaft
from bim_plugin.design.routes.base import Blocked, Routing
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.legs import Leg
from bim_plugin.ifc.routing.stacks import stack_legs
from shared_core.case.tables.section import Shaft as Around
from shared_core.engine.design.builds import Build, Market
from shared_core.physics.buildable import NEARLY
from shared_core.physics.ducts.fit import fit_of
from shared_core.physics.ducts.shaft import housing_of

_UPRIGHT_M = 0.02
_OUT_OF_IT_M, _FOOT_M, _BELOW_THE_TEE_M = 0.1, 0.35, 0.3


@dataclass(frozen=True)
class Hollow:
    """The bore that would take a liner."""

    elements: list[Entity]
    legs: list[Leg]

    @classmethod
    def among(cls, scene: Scene, chimney: list[Entity], axis: tuple[float, ...]) -> "Hollow | None":
        stacks = [
            e
            for e in chimney
            if not e.is_a("IfcDistributionElement") and e.GlobalId not in scene.proposals.parts
        ]
        lines = (line for line in stack_legs(scene, stacks) if all(leg.bore for leg in line))
        line = min(lines, key=lambda legs: float(np.hypot(*(legs[-1].b[:2] - axis[:2]))), default=None)
        if not line or any(
            np.hypot(*(end - line[-1].b)[:2]) > _UPRIGHT_M for leg in line for end in (leg.a, leg.b)
        ):
            return None
        return cls(stacks, line)


class ShaftRouting(Routing):
    manner = "liner"

    def __init__(
        self, brief: Brief, standing: Standing, stand: Stand, market: Market, hollow: Hollow
    ) -> None:
        super().__init__(brief, standing, stand, market)
        self.hollow, self.kept = hollow, hollow.elements

    def _way(self, build: Build) -> Layout | Blocked:
        stand, legs, pipe = self.stand, self.hollow.legs, build.chimney
        axis, low, top = legs[-1].b[:2], float(legs[0].a[2]), float(legs[-1].b[2])
        if pipe.bore_mm < NEARLY * build.connector.bore_mm:
            return Blocked(
                replace(build, chimney=replace(pipe, bore_mm=build.connector.bore_mm)),
                "narrow_shaft",
                self.hollow.elements,
            )
        if pipe.is_block or not self._goes_in(build):
            return Blocked(build, "narrow_shaft", self.hollow.elements)
        spot, outline = self.house.roofscape.at(*axis), legs[0].outline
        if spot is None or outline is None:
            return Blocked(build, "no_roof")
        stands = not (stand.plan.contains(shapely.Point(axis)) and low >= stand.top - _UPRIGHT_M)
        if spot.is_on_roof and top < spot.height:
            return Blocked(build, "shaft_too_low", self.hollow.elements)
        if stands and not stand.element and outline.distance(stand.plan) < self.standing.masonry - _UPRIGHT_M:
            return Blocked(build, "at_the_shaft", self.hollow.elements)
        found = self._connect(
            build, axis, stands, [*self._walls_towards(axis), *self.hollow.elements] * stands
        )
        if isinstance(found, Blocked):
            return found
        entry = float(found.pieces[-1].b[2])
        if stands and entry - _BELOW_THE_TEE_M < low:
            return Blocked(build, "shaft_too_high", self.hollow.elements)
        foot = max(low, min(entry - _BELOW_THE_TEE_M, stand.floor + _FOOT_M)) if stands else entry
        if stands:  # So that whole lengths end just above the shaft.
            foot = (
                top
                + _OUT_OF_IT_M
                - (ceil((top + _OUT_OF_IT_M - foot) / pipe.length_m - 1e-6) - 1) * pipe.length_m
            )
        door = next(self._doors(outline), stand.front) if stands else None
        shaft = Shaft(self.brief.shaft, low, top, self.hollow.elements[0], outline)
        return Layout(
            "liner", self.house.scene, spot, found.build, found.pieces, foot, top, stand.angle, door,
            found.passages, shaft, hazards=self.brief.hazards,
        )  # fmt: skip

    def _goes_in(self, build: Build) -> bool:
        """With its usual sockets, and the room that its gap needs."""
        bore = min((leg.bore for leg in self.hollow.legs if leg.bore), key=lambda shape: shape.depth)
        sides = (
            {"diameter_mm": bore.width} if bore.is_round else {"width_mm": bore.width, "depth_mm": bore.depth}
        )
        shaft = Around.model_validate(
            {name: 1000 * side for name, side in sides.items()} | {"gap": build.gap}
        )
        pipe = build.chimney.section.model_copy(update={"diameter_mm": build.chimney.bore_mm, "shaft": shaft})
        housing = housing_of(pipe)
        fit = fit_of(pipe, housing) if housing else None
        return fit is not None and fit.socket_mm <= fit.widest_socket_mm
