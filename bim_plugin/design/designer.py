"""A flue for one place: each way round that the appliance can stand, each route, and the core's search."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property
from itertools import takewhile
from math import hypot
from typing import Literal, NamedTuple, cast

import numpy as np
import shapely

from bim_plugin.design import sentences
from bim_plugin.design.air_duct import AirDuct, air_duct
from bim_plugin.design.appliance_position import Body, Hindrance, Stand, Standing
from bim_plugin.design.brief import Brief
from bim_plugin.design.house import ON_THE_FLOOR_M, FloorPlan, House
from bim_plugin.design.layout import LEAST_OFFSET_M, Layout
from bim_plugin.design.proposal import Proposal
from bim_plugin.design.proving import proved
from bim_plugin.design.routes.base import Blocked, Routing
from bim_plugin.design.routes.facade import FacadeRouting
from bim_plugin.design.routes.roof import RoofRouting
from bim_plugin.design.routes.shaft import Hollow, ShaftRouting
from bim_plugin.design.solids import Solid, upright
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import centre_of
from bim_plugin.ifc.model.building import Entity, Progress
from shared_core import Result
from shared_core.base.errors import refuse
from shared_core.case.merge import merge
from shared_core.case.paths import overlay_of, value_at
from shared_core.engine.design.builds import Market
from shared_core.engine.design.search import Design, design
from shared_core.engine.design.stoves import Stove, stoves, usual_height_m
from shared_core.text import Language, Message

Wanted = Literal["inside", "outside"] | None
_OVER_A_STOVE_M, _A_LENGTH_M = 0.41, 0.5
"""A tiled stove keeps the first from a ceiling that burns, and leaves the second for its pipe."""
_USUAL_RIDGE_M = 7.0
_MARK_M = 0.02


class Sketch(NamedTuple):
    """A place that has a way, with nothing calculated."""

    stand: Stand
    layout: Layout


class Designer:
    def __init__(self, house: House, brief: Brief, route: Wanted, language: Language, tell: Progress) -> None:
        self.house, self.brief, self.route, self.language, self.tell = house, brief, route, language, tell
        self.market = Market(brief.data)
        self.standing = Standing(brief.data, brief.is_for_boiler, self.market.demands.hearth_mm)
        self._stoves = cache(lambda height, ridge: stoves(self.brief.data, height, ridge))

    @cached_property
    def hollow(self) -> Hollow | None:
        return self.brief.axis and Hollow.among(self.house.scene, self.brief.chimney, self.brief.axis)

    def body(self, room: FloorPlan) -> Body:
        """For a search. A tiled stove may come out otherwise under a low ceiling."""
        if self.brief.is_tiled:
            ridge = round(room.top - room.level - 2) if room.top - room.level < 20 else _USUAL_RIDGE_M
            if found := self._stoves(usual_height_m(self.brief.data), ridge)[0]:
                return Body.tiled(found[0].plan)
        return Body.standing_in(
            self.brief.is_for_boiler, value_at(self.brief.data, "appliance.spigot") == "rear"
        )

    def stands(self, room: FloorPlan, centre: Array) -> list[Stand]:
        """Those that `at` would try, up to the first that is too near a wall."""
        stands = self.standing.stands(room, centre, self.body(room), self.brief.axis)
        return list(
            takewhile(self.standing.is_roomy, (s for s in stands if not any(self.standing.hindrances(s))))
        )

    def sketch(
        self, stands: Sequence[Stand], route: Wanted = None, keeps_axis: bool = False
    ) -> Sketch | None:
        """The first of them that has a way. With `keeps_axis`, that is near the model's own chimney."""
        for stand in stands:
            routings = self._routings(self.brief, stand, self.market, route or self.route, keeps_axis)
            if layout := next(filter(None, (routing.first_way() for routing in routings)), None):
                return Sketch(stand, layout)
        return None

    def at(self, room: FloorPlan, centre: Array, route: Wanted = None) -> Proposal:
        """For a new appliance with its middle here."""
        proposals: list[Proposal] = []
        bodies, why_not = self._bodies(room, centre)
        for body, stove in bodies:
            stands = self.standing.stands(room, centre, body, self.brief.axis)
            for stand in (stand for stand in stands if not any(self.standing.hindrances(stand))):
                proposals.append(self._with_flue(stand, stove, route))
                if proposals[-1].result:
                    break
            if proposals and proposals[-1].file:
                break
            if not proposals:
                hindered = [(list(self.standing.hindrances(stand)), stand) for stand in stands]
                proposals.append(_refusal(*min(hindered, key=lambda pair: len(pair[0]))))
        best = min(proposals, key=lambda one: (not one.file, not one.result), default=why_not)
        assert best
        return replace(best, at=(float(centre[0]), float(centre[1]), room.level))

    def for_the_models(self, appliance: Entity) -> Proposal | None:
        """None if it is too small for a tiled stove's runs."""
        mesh, axis = self.house.scene.mesh(appliance), self.brief.axis
        if mesh is None:
            raise refuse("design.no_place")
        x, y = spigot = centre_of(mesh.hull)
        if axis and (
            mesh.hull.intersects(shapely.Point(axis[:2])) or hypot(axis[0] - x, axis[1] - y) < LEAST_OFFSET_M
        ):
            spigot = np.array(axis[:2])
        low = float(mesh.box.low[2])
        level = max((z for z in self.house.floors(x, y) if z <= low + ON_THE_FLOOR_M), default=low)
        room = self.house.plan_at(x, y, level, 2 * ON_THE_FLOOR_M) or FloorPlan(
            self.house, None, level, mesh.hull.buffer(3)
        )
        stand = Stand.of(appliance, mesh, room, spigot)
        found: Sequence[Stove | None] = [None]
        if self.brief.is_tiled:
            own = overlay_of({"appliance.outlet_height_m": round(stand.body.height, 3)})
            found = stoves(merge(self.brief.data, own)[0], stand.body.height, self._ridge(room, spigot))[0]
        proposals = (self._with_flue(stand, stove) for stove in found)
        first = next(proposals, None)
        best = first and (first if first.file else next((one for one in proposals if one.file), first))
        return best and replace(best, at=(float(x), float(y), level))

    def _ridge(self, room: FloorPlan, point: Array) -> float:
        spot = self.house.roofscape.at(*point)
        return round(spot.crest.top - room.level, 1) if spot else _USUAL_RIDGE_M

    def _bodies(
        self, room: FloorPlan, centre: Array
    ) -> tuple[list[tuple[Body, Stove | None]], Proposal | None]:
        """If there are none, the proposal says why."""
        if not self.brief.is_tiled:
            return [(self.body(room), None)], None
        over = room.undersides(*centre.round(2).tolist())
        rooms = (z - max(_OVER_A_STOVE_M * may_burn, 0.1 + _A_LENGTH_M) - room.level for z, may_burn in over)
        height = round(min([usual_height_m(self.brief.data), *rooms]), 2)
        found, why_not, rough = self._stoves(height, self._ridge(room, centre))
        is_open, said = bool(rough.questions), why_not or [Message("design.runs_not_laid")]
        refusal = Proposal("incomplete" if is_open else "fail", said, rough if is_open else None)
        return [(Body.tiled(stove.plan), stove) for stove in found], refusal

    def _routings(
        self, brief: Brief, stand: Stand, market: Market, route: Wanted, keeps_axis: bool = False
    ) -> Iterator[Routing]:
        given = brief, self.standing, stand, market
        is_first = route is None and brief.was_outside
        if is_first:
            yield FacadeRouting(*given)
        if route != "outside":
            if self.hollow:
                yield ShaftRouting(*given, self.hollow)
            yield RoofRouting(*given)
            if brief.axis or (stand.element and market.needs_soot_door):
                yield RoofRouting(*given, is_bound=False)
            if brief.axis and not keeps_axis:
                yield RoofRouting(replace(brief, axis=None), *given[1:])
        if route != "inside" and not is_first:
            yield FacadeRouting(*given)

    def _with_flue(self, stand: Stand, stove: Stove | None, route: Wanted = None) -> Proposal:
        """By the first route that works. Else what the first that has a way came to, or what blocks them."""
        brief = replace(self.brief, data=stove.brief) if stove else self.brief
        tried: list[tuple[Routing, Proposal | None]] = []
        for routing in self._routings(
            brief, stand, Market(brief.data) if stove else self.market, route or self.route
        ):
            proposal = self._by(routing, stove)
            if proposal and (proposal.file or proposal.verdict == "incomplete"):
                notes = [sentences.no_liner(*pair) for pair in tried if isinstance(pair[0], ShaftRouting)]
                return replace(proposal, sentences=[*brief.notes, *notes, *proposal.sentences])
            tried.append((routing, proposal))
        if failed := next((proposal for routing, proposal in tried if proposal and not routing.kept), None):
            return replace(failed, sentences=[*brief.notes, *failed.sentences])
        blocks = [blocked for routing, _ in tried if not routing.kept for blocked in routing.blocked]
        too_tall = Blocked(next(self.market.rows())[0], "too_tall")
        blocked = next((one for one in blocks if one.elements), blocks[0] if blocks else too_tall)
        said = Message(
            f"design.blocked.{blocked.why}",
            names=sentences.names(blocked.elements),
            distance=1000 * blocked.build.distance_m,
        )
        return Proposal(
            "fail", [said], solids=_marks(stand), in_the_way=[e.GlobalId for e in blocked.elements]
        )

    def _by(self, routing: Routing, stove: Stove | None) -> Proposal | None:
        """With an air duct where a rule always asks for an inlet, or where the room turns out too tight."""
        self.tell(Message("design.stage.size"), 0.3)
        found, market = _searched(routing, stove), routing.market
        if found is None:
            return None
        values, may_add = (
            stove.values if stove else {},
            found.works and "air_supply" not in routing.brief.data,
        )
        is_demanded = (
            market.demands.needs_inlet and value_at(routing.brief.data, "room.air_opening_cm2") is None
        )
        self.tell(Message("design.stage.prove"), 0.6)
        plain = None if may_add and is_demanded else proved(routing, found, None, values, self.language)
        if plain and not (may_add and plain.result and _lacks_air(plain.result)):
            return plain
        area = max(
            market.demands.inlet_cm2, found.result.values.get("air_supply", {}).get("required_area_cm2", 0)
        )
        duct: AirDuct | None = air_duct(routing.stand, cast(Layout, found.way), area)
        if duct:
            routing.market = Market(market.brief | {"air_supply": duct.as_data()})
            again, routing.market = _searched(routing, stove), market
            if again and again.works and (ducted := proved(routing, again, duct, values, self.language)).file:
                return ducted
        return plain or proved(routing, found, None, values, self.language)


def _searched(routing: Routing, stove: Stove | None) -> Design | None:
    """Typed windows of no earlier outlet are measured from the one that would do without them."""
    brief, suit = routing.brief, stove.suited_to if stove else None
    if brief.hazards.lacks_outlet:
        routing.brief = replace(
            brief, hazards=replace(brief.hazards, lists=dict.fromkeys(brief.hazards.lists, ()))
        )
        if (plain := design(routing.market, routing.way, routing.manner, suit)) is None:
            return None
        routing.brief = replace(
            brief, hazards=brief.hazards.measured_from(cast(Layout, plain.way).at(plain.top_m))
        )
    return design(routing.market, routing.way, routing.manner, suit)


def _lacks_air(result: Result) -> bool:
    return any(item.id == "room_air" and item.status in ("fail", "incomplete") for item in result.checklist)


def _marks(stand: Stand, zones: Sequence[shapely.Geometry] = ()) -> list[Solid]:
    marks = [
        Solid("zone", "", upright(zone.convex_hull, stand.floor, stand.floor + _MARK_M)) for zone in zones
    ]
    return [Solid("appliance", "", stand.mesh.triangles), *marks]


def _refusal(hindrances: Sequence[Hindrance], stand: Stand) -> Proposal:
    zones = [hindrance.zone for hindrance in hindrances if hindrance.zone is not None]
    guids = dict.fromkeys(element.GlobalId for hindrance in hindrances for element in hindrance.elements)
    return Proposal(
        "fail", sentences.hindered(hindrances, stand), solids=_marks(stand, zones), in_the_way=list(guids)
    )
