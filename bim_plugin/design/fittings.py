"""All that an approval asks for besides the pipes: hearth, cleaning doors, supports, flashing and alarm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import atan2, ceil, radians, tan
from typing import Any, NamedTuple

import numpy as np
import shapely

from bim_plugin.design.appliance_position import Stand, Standing
from bim_plugin.design.house import SKIRTING_M, heading_of
from bim_plugin.design.layout import FREE_M, Layout, rectangle
from bim_plugin.design.obstacles import Opening
from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.mesh import mitred, polygons
from bim_plugin.ifc.geometry.scene import name_of
from bim_plugin.ifc.model.proposals import HEARTH_MM
from bim_plugin.ifc.to_case.approval.floor import note_floor
from bim_plugin.ifc.to_case.notes import Notes
from shared_core.case.paths import Data, value_at
from shared_core.engine.design.search import REGULATOR, Design
from shared_core.methods.approval import Demands
from shared_core.text import Message

_PLATE_M = 0.012
_DOOR_M, _SILL_M, _UPPER_SILL_M = (0.15, 0.25), 0.4, 0.8
"""A cleaning door's width and height, and the heights of the lower and upper one's sill."""
_BELOW_THE_INLET_M = 0.25
_SWEPT_FROM_M = 5.0
"""Where no rule says how far a sweep reaches."""
_PLAIN_BLOCKS = 4.5
"""Without reinforcement they stand free for so many times their width (Approved Document A, 2D1)."""
_BETWEEN_BRACKETS_M = 3.0
_LADDER_M = 5.0
_NO_SOOT = ("living", "bedroom", "kitchen", "bathroom")
"""The uses of rooms that get no upper cleaning door."""


class Supply(NamedTuple):
    """A line of the parts list."""

    article: str
    """A key under `design.article`."""
    size: str = ""
    product: str = ""
    quantity: float = 1
    unit: str = "piece"


class Fitting(NamedTuple):
    """An upright prism."""

    kind: str
    plan: shapely.Polygon
    low: float
    high: float
    supplies: Sequence[Supply]
    stated: Sequence[tuple[str, int]] = ()


@dataclass
class Kit:
    burns_solid: bool
    fittings: list[Fitting] = field(default_factory=list)
    further: list[Supply] = field(default_factory=list)
    """What belongs to the chimney, and is not drawn."""
    values: dict[str, Any] = field(default_factory=dict)
    """By path, the inputs that its shapes do not show."""
    sentences: list[Message] = field(default_factory=list)


def bore_text(mm: float) -> str:
    return f"Ø {mm:g} mm"


def sides_text(*metres: float) -> str:
    return " × ".join(f"{1000 * side:.0f}" for side in metres) + " mm"


class Fitter:
    """`said` is the case with all that the user has said, which is never overruled."""

    def __init__(
        self, said: Data, demands: Demands, standing: Standing, stand: Stand, found: Design, layout: Layout
    ) -> None:
        self.said, self.demands, self.standing, self.stand = said, demands, standing, stand
        self.found, self.layout, self.build = found, layout, found.build
        self.bore, self.kit = bore_text(found.build.chimney.bore_mm), Kit(demands.hearth_mm is not None)

    def fitted(self, openings: Sequence[Opening]) -> Kit:
        self._hearth()
        self._lower_door()
        self._upper_door()
        self._regulator()
        self._foot(openings)
        if self.layout.route != "liner":
            self._free_height()
            self._flashing(openings)
        self._alarm()
        return self.kit

    def _set(self, path: str, value: Any) -> None:
        if value_at(self.said, path) is None:
            self.kit.values[path] = value

    def _say(self, key: str, **args: object) -> None:
        self.kit.sentences.append(Message(f"design.{key}", None, **args))

    def _add(self, kind: str, plan: shapely.Polygon, low: float, height: float, *supplies: Supply) -> None:
        self.kit.fittings.append(
            Fitting(kind, plan, low, low + height, supplies or [Supply(kind, self.bore)])
        )

    def _collar(self, by: float) -> shapely.Polygon:
        return mitred(self.layout.plan, by).difference(self.layout.plan)

    def _hearth(self) -> None:
        stand, plate, reach = self.stand, self.standing.hearth(self.stand), self.standing.hearth_mm
        burns = value_at(self.said, "room.floor_combustible")
        if burns is None and plate:
            note_floor(
                stand.room.house.materials,
                stand.mesh,
                stand.room.room,
                lambda e: e == stand.element,
                notes := Notes(),
            )
            burns = value_at(notes.data, "room.floor_combustible")
        if plate is None or reach is None or burns is False:
            return
        width, depth = np.ptp(shapely.get_coordinates(plate) @ stand.axes.T, axis=0)
        if self.layout.door is not None and self.layout.route != "outside":
            outline = (self.layout.shaft and self.layout.shaft.outline) or self.layout.plan
            plate = max(polygons(plate.difference(outline)), key=lambda part: part.area)
        plate, supply = plate.simplify(0.001), Supply("hearth", sides_text(width, depth))
        offset = 1000 * plate.convex_hull.centroid.distance(stand.mesh.hull.centroid)
        stated = list(zip(HEARTH_MM, map(round, (*reach, offset)), strict=True))
        self.kit.fittings.append(
            Fitting("hearth", plate, stand.floor, stand.floor + _PLATE_M, [supply], stated)
        )
        self._say(
            "hearth" if burns else "hearth_in_case",
            width=round(1000 * width),
            depth=round(1000 * depth),
            front=reach[0],
            side=reach[1],
        )

    def _door(
        self,
        heading: Array,
        sill: float,
    ) -> None:
        """On the outside of the chimney or its shaft."""
        shaft, point = self.layout.shaft, self.layout.at(0)
        outline = (shaft and shaft.outline) or self.layout.plan
        ray = shapely.LineString((point[:2], point[:2] + 3 * heading[:2]))
        x, y = point[:2] + (ray.intersection(outline).length + 0.01) * heading[:2]
        plan = rectangle(x, y, 0.02, _DOOR_M[0], atan2(heading[1], heading[0]))
        self._add("cleaning_door", plan, sill, _DOOR_M[1], Supply("cleaning_door", sides_text(*_DOOR_M)))

    def _lower_door(self) -> None:
        layout, stand = self.layout, self.stand
        if layout.door is None:
            self.kit.further.append(Supply("inspection_length", bore_text(self.build.connector.bore_mm)))
            self._set("cleaning.lower", True)
            self._say("inspection_length")
            return
        highest = float(layout.entry[2]) - _BELOW_THE_INLET_M - _DOOR_M[1] / 2
        sill = (
            highest if layout.route == "outside" else min(highest, max(stand.floor + _SILL_M, layout.foot_m))
        )
        self._door(layout.door, sill)
        if layout.route != "outside" and self.demands.openings and self.demands.openings.sill_m:
            self._set("cleaning.sill_m", round(sill - stand.floor, 2))
        self._say("lower_door", below=round(1000 * (layout.entry[2] - sill - _DOOR_M[1] / 2)))

    def _upper_door(self) -> None:
        """Where the sweep cannot reach the outlet from the lower one."""
        rule, layout, top = self.demands.openings, self.layout, self.found.top_m
        reach = rule.reach_m if rule else _SWEPT_FROM_M
        doors = [fitting.low for fitting in self.kit.fittings if fitting.kind == "cleaning_door"]
        if top - min(doors, default=layout.foot_m) <= ((rule and rule.lower_reach_m) or reach):
            return
        sill, heading, place = next(
            (p for p in self._upper_places() if 0.5 < top - p[0] <= reach), (0.0, None, None)
        )
        if heading is not None and value_at(self.said, "cleaning.swept_from_above") is not True:
            self._door(heading, sill)
            self._say("upper_door", place=place, below=top - sill - _DOOR_M[1] / 2)
        else:
            self.kit.further.append(Supply("roof_access"))
            self._set("cleaning.swept_from_above", True)
            self._say("from_above")

    def _upper_places(self) -> Iterator[tuple[float, Array, Message]]:
        """The highest first: a sill, where the door faces, and the place in words."""
        layout, house = self.layout, self.stand.room.house
        if layout.route == "outside":
            assert layout.door is not None
            yield (
                min(layout.held_m - 0.5, layout.spot.roof.ground + _LADDER_M),
                layout.door,
                Message("design.by_ladder"),
            )
            return
        for plan in reversed(house.above(layout.entry, self.stand.floor)):
            is_plain = plan.room is None or plan.room.use not in _NO_SOOT
            band = plan.band(plan.level + SKIRTING_M, plan.level + 1.5)
            for heading in (
                heading_of(layout.angle + quarter * np.pi / 2) for quarter in range(4) if is_plain
            ):
                x, y = layout.at(0)[:2] + (self.build.width_m / 2 + 0.45) * heading[:2]
                spot = shapely.Point(x, y).buffer(0.25)
                headroom = min((z for z, _ in plan.undersides(round(x, 2), round(y, 2))), default=plan.top)
                if plan.floor.covers(spot) and not band.near(spot) and headroom > plan.level + 1.5:
                    name = plan.room and plan.room.name
                    place = (
                        Message("design.in_room", name=name)
                        if name
                        else Message("design.on_level", level=plan.level)
                    )
                    yield plan.level + _UPPER_SILL_M, heading, place
                    break

    def _regulator(self) -> None:
        if (group := self.build.extras.get(REGULATOR)) is None:
            return
        piece, width = self.layout.pieces[0], self.build.connector.width_m
        across = np.append(self.stand.axes[0], 0) if self.stand.body.is_rear else self.stand.front
        x, y, z = (piece.a + piece.b) / 2 + (width / 2 + 0.03) * across
        plan = rectangle(x, y, 0.06, 0.13, atan2(across[1], across[0]))
        self._add("regulator", plan, z - 0.065, 0.13, Supply("regulator", f"Gr. {group}"))
        self._say(
            "regulator" if value_at(self.said, "appliance.nominal.draught_max_pa") else "regulator_for_class",
            group=group,
        )

    def _foot(self, openings: Sequence[Opening]) -> None:
        """What carries it, and what holds it on its way."""
        layout, further = self.layout, self.kit.further
        further += [Supply("tee", self.bore)] * layout.is_entered_from_the_side
        further += [Supply("drain", self.bore)] * (self.build.wet or layout.door is not None)
        further.append(Supply("top", self.bore))
        floors = [
            opening for opening in openings if opening.is_upright and opening.end[2] < layout.held_m - 0.3
        ]
        if layout.route == "liner":
            further.append(
                Supply("spacer", self.bore, "", ceil((layout.held_m - layout.foot_m) / _BETWEEN_BRACKETS_M))
            )
        elif layout.route == "outside":
            self._brackets()
        elif layout.door is not None:
            further.append(Supply("base", self.bore))
            self._say("stands")
        elif carrying := next((opening for opening in openings if opening.is_upright), None):
            self._add(
                "bracket",
                self._collar(0.12),
                float(carrying.start[2]) - 0.01,
                0.02,
                Supply("ceiling_support", self.bore),
            )
            self._say("hangs", name=name_of(carrying.hosts[0]))
        further += [Supply("fire_stop", sides_text(o.side_m, o.side_m)) for o in floors]
        further += [Supply("sleeve", bore_text(self.build.connector.bore_mm)) for _ in layout.passages]

    def _brackets(self) -> None:
        layout, heading = self.layout, self.layout.door
        assert heading is not None
        width, size = self.build.width_m + 0.04, f"{self.bore}, {sides_text(layout.wall_m)}"
        x, y = layout.at(0)[:2] + (width / 2 - layout.wall_m) / 2 * heading[:2]
        arm = rectangle(x, y, layout.wall_m + width / 2, width, atan2(heading[1], heading[0]))
        self._add("base", arm, layout.foot_m - 0.04, 0.04, Supply("wall_base", size))
        count = ceil((layout.held_m - layout.foot_m) / _BETWEEN_BRACKETS_M - 1e-6)
        for z in np.linspace(layout.foot_m, layout.held_m, count + 1)[1:].tolist():
            self._add("bracket", arm.difference(layout.plan), z - 0.04, 0.04, Supply("bracket", size))
        self._say("brackets", count=count, gap=round(1000 * (layout.wall_m - self.build.width_m / 2)))

    def _free_height(self) -> None:
        pipe, layout, top = self.build.chimney, self.layout, self.found.top_m
        free, stated = top - layout.held_m, value_at(self.said, "flue.free_height_max_m")
        plain = round(_PLAIN_BLOCKS * pipe.width_m, 2)
        limit = stated or (plain if pipe.is_block and free <= plain else FREE_M)
        if (whole := free) > limit + 1e-6:
            free = min(limit, free / 2)
            self._add("stays", self._collar(0.02), top - free - 0.05, 0.05)
            self._say("stays", whole=whole, height=whole - free)
        if pipe.is_generic and not stated:
            self._set("flue.free_height_max_m", limit)
            is_reinforced = pipe.is_block and limit > plain
            self._say("reinforced" if is_reinforced else "free_height", height=free, limit=limit)
            self.kit.further += [Supply("reinforcement", "", "", ceil(2 * whole), "m")] * is_reinforced
        if abs(free - (top - layout.roof_m)) > 1e-3:
            self._set("flue.free_height_m", round(free, 2))

    def _flashing(self, openings: Sequence[Opening]) -> None:
        layout, pitch = self.layout, self.layout.spot.slope.pitch_deg
        if layout.route == "outside" and not any(opening.is_upright for opening in openings):
            return
        fall = layout.build.width_m / 2 * tan(radians(min(pitch, 70))) * layout.spot.is_on_roof
        supply = Supply("flashing", f"{sides_text(self.build.width_m)}, {pitch:.0f}°")
        self._add("flashing", self._collar(0.01), layout.held_m - fall, 2 * fall + 0.15, supply)
        if self.build.chimney.is_block:
            self.kit.further.append(
                Supply(
                    "cladding",
                    "",
                    "",
                    round(4 * self.build.width_m * (self.found.top_m - layout.held_m), 1),
                    "m2",
                )
            )

    def _alarm(self) -> None:
        """On the ceiling before the appliance."""
        stand, reach = self.stand, self.demands.alarm_m
        if reach is None or value_at(self.said, "room.co_alarm") is not None:
            return
        for heading in (heading_of(stand.facing + quarter * np.pi / 2) for quarter in (0, 1, 3)):
            for away in (sum(reach) / 2 - 0.3, reach[0] + 0.45):
                x, y = (stand.centre + away * heading[:2]).round(2).tolist()
                plan = rectangle(x, y, 0.1, 0.1, stand.angle)
                if stand.room.outline.covers(plan.buffer(0.3)) and plan.distance(stand.plan) >= reach[0]:
                    ceiling = min((z for z, _ in stand.room.undersides(x, y)), default=stand.floor + 2.4)
                    ceiling = min(ceiling, stand.room.room.top) if stand.room.room else ceiling
                    self._add("alarm", plan, ceiling - 0.04, 0.04, Supply("alarm"))
                    self._say("alarm", distance=plan.distance(stand.plan))
                    return
