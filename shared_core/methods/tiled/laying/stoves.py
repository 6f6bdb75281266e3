"""Fireboxes with runs for a case that lacks them, the most compact first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise, product
from math import ceil, dist, inf
from typing import Any

from shared_core.case.tables.appliance import Appliance, Firebox, Run
from shared_core.case.tables.root import Case
from shared_core.case.tables.section import SIDES
from shared_core.methods.tiled import design as designs
from shared_core.methods.tiled import equations, figures
from shared_core.methods.tiled.conditions import check_flow
from shared_core.methods.tiled.laying.balance import Balance, Balanced
from shared_core.methods.tiled.laying.fireboxes import fireboxes
from shared_core.methods.tiled.laying.fit import body_of, spigot_of, walls_of
from shared_core.methods.tiled.laying.folds import Fold, Frame, folds
from shared_core.methods.tiled.way import firing_of
from shared_core.physics.ducts.bore import Bore
from shared_core.results.exhibits import Vector
from shared_core.results.sheet import Sheet

RUNS, FIREBOX = "appliance.runs", "appliance.firebox"
_MATERIAL = "fireclay_blocks"
_SIDES = ("width_mm", "depth_mm", "height_mm")
USUAL_HEIGHT_MM, _TALLEST_MM = {"stove": 1800.0, "cooker": 850.0}, {"stove": 2400.0, "cooker": 950.0}
_VELOCITIES_M_S = (1.25, 1.5, 1.9, 2.4, 3.0, 3.8, 4.7, 5.6)
_IN_THE_FLUE_C, _USUAL_FLUE_M_S = 200.0, 2.8
_TURN_M2 = 0.09
"""One turn less is worth this much floor."""
_LANES_BESIDE, _LANES_BEHIND, _BENCHES = range(4), range(3), (5, 8, 12, 18, 28)
_HEADINGS = {(0, True): "right", (0, False): "left", (1, True): "back", (1, False): "front"}
_OF_THE_FLUE = ("tiled.dew_point", "tiled.flue_velocity", "tiled.flue_velocity_max")
_WELL_WITHIN, _MOST_AT_THE_EDGE = 0.5, 12
_MOST_FRAMES, _MOST_FOLDS = 150, 18


Stove = dict[str, Any]
"""By path, all that the case lacks of firebox and runs."""


def stoves(case: Case) -> Iterator[Stove]:
    """Those that work, then the nearest miss.

    Nothing while the design, the air supply or the flue is not whole, or if no runs go into the body.
    """
    if balance := _balance_of(case):
        yield from _Search(case.appliance or Appliance(), balance).stoves()


def rebalanced(case: Case, widest_mm: float = inf) -> list[Run]:
    """The case's runs with the cross-sections that suit its flue best; none if too little is known."""
    appliance, balance = case.appliance or Appliance(), _balance_of(case)
    if not (balance and appliance.runs and appliance.firebox and appliance.firebox.height_mm):
        return []
    unsized = dict.fromkeys(SIDES)
    bare = [run.model_copy(update=unsized) for run in appliance.runs]
    found = balance.balanced(bare, appliance.firebox.height_mm, widest_mm)
    return found.runs if found else []


def _balance_of(case: Case) -> Balance | None:
    design = designs.read(case, Sheet())
    firing = firing_of(design) if design else None
    balance = Balance(case, firing) if firing else None
    return balance if balance and balance.pipes and balance.intake else None


def bores_mm(case: Case, sizes: Sequence[int]) -> list[int]:
    """Those in which the gas keeps its velocities, the most usual first. If there is none, the nearest."""
    design = designs.read(case, Sheet())
    if (firing := firing_of(replace(design, air_gap=False)) if design else None) is None:
        return []
    speeds = {size: firing.flow_at(_IN_THE_FLUE_C) / Bore.round(size / 1000).area for size in sizes}
    ordered = sorted(speeds, key=lambda size: abs(speeds[size] - _USUAL_FLUE_M_S))
    least, most = figures.LEAST_VELOCITY_M_S, figures.GREATEST_VELOCITY_M_S
    return [size for size in ordered if least < speeds[size] < most] or ordered[:1]


class _Search:
    def __init__(self, appliance: Appliance, balance: Balance) -> None:
        self.appliance, self.balance, self.design = appliance, balance, balance.firing.design
        self.walls, self.body, self.spigot = walls_of(appliance), body_of(appliance), spigot_of(appliance)
        self.stated = [run for run in appliance.runs or () if run.as_data()]
        width, depth, height = (size - 2 * self.walls.shell for size in self.body)
        self.boxes = fireboxes(self.design, appliance.firebox or Firebox(), (width, depth, height))
        self.nearest: tuple[float, Stove] | None = None
        self.frames = 0

    def stoves(self) -> Iterator[Stove]:
        """One at the edge of the window waits until a few more have been tried."""
        at_the_edge: list[Stove] = []
        for box, found in self._with_stated_runs() if self.stated else self._with_new_runs():
            way, sheet = self.balance.way(found.runs, box[2]), Sheet()
            if found.miss < 1 and way:
                check_flow(self.balance.firing, way, "nominal", sheet)
            failures = sum(check.status != "pass" for check in sheet.checks)
            if sheet.checks and not failures:
                at_the_edge.append(self._stove(box, found))
                if found.miss < _WELL_WITHIN:
                    yield at_the_edge.pop()
                elif len(at_the_edge) > _MOST_AT_THE_EDGE:
                    yield at_the_edge.pop(0)
            elif self.nearest is None or found.miss + failures < self.nearest[0]:
                self.nearest = found.miss + failures, self._stove(box, found)
        yield from at_the_edge
        if self.nearest:
            yield self.nearest[1]

    def _stove(self, box: Vector, found: Balanced) -> Stove:
        firebox = self.appliance.firebox or Firebox()
        sides = zip(_SIDES, box, strict=True)
        values: dict[str, Any] = {f"{FIREBOX}.{n}": size for n, size in sides if not getattr(firebox, n)}
        if not self.stated:
            return values | {RUNS: [run.as_data() for run in found.runs]}
        for position, (run, stated) in enumerate(zip(found.runs, self.stated, strict=True)):
            added = run.as_data().items()
            values |= {f"{RUNS}.{position}.{n}": value for n, value in added if n not in stated.as_data()}
        return values

    def _with_stated_runs(self) -> Iterator[tuple[Vector, Balanced]]:
        runs = [
            run if run.material or run.roughness_mm else run.model_copy(update={"material": _MATERIAL})
            for run in self.appliance.runs or ()
        ]
        if len(runs) == len(self.stated):
            yield from ((box, found) for box in self.boxes if (found := self.balance.balanced(runs, box[2])))

    def _with_new_runs(self) -> Iterator[tuple[Vector, Balanced]]:
        """Those of a compact body first. Only then come a bench, or longer runs against too much draught."""
        lengths = [length for length in self._lengths() if self._suits_the_flue(length)]
        for is_compact, length in product((True, False), lengths or self._lengths()[:1]):
            for box, upwards in product(
                self.boxes[: None if self.body[0] * self.body[1] < inf else 1], self._exits()
            ):
                for side in self._sides(box, length):
                    for fold in self._folds(box, side, upwards, length, is_compact):
                        if found := self.balance.balanced(_runs(fold.points), box[2], side):
                            yield box, _through_the_shell(found, fold, side)
                            if not lengths:
                                return

    def _lengths(self) -> list[float]:
        """In mm. A cooker gives the output that its load is made for only at its best efficiency."""
        design, least = self.design, 1000 * (self.design.least_run_m or 0)
        best = design.run_factor(figures.COOKER_BEST_PERCENT) if design.is_cooker else None
        first = [1000 * equations.run_length_m(best, design.fuel_kg)] if best else []
        return [length + 1 for length in dict.fromkeys((*first, least, 1.4 * least))]

    def _exits(self) -> tuple[bool, ...]:
        """Upwards or level, first as the flue's first section goes on."""
        assert self.balance.pipes
        first = self.balance.pipes[0]
        is_upright = first.rise > first.length / 2 and not first.section.fittings
        return (True, False) if is_upright else (False,)

    def _plain(self, length: float) -> list[Run]:
        """Out, down, along and up, as most stoves go."""
        out, down = 0.1 * length, 0.2 * length
        up = min(0.35 * length, down + 900)
        along, y = length - out - down - up, 0.0
        points = [(0.0, y, 0.0), (out, y, 0.0), (out, y, -down), (out + along, y, -down)]
        return _runs([*points, (out + along, y, up - down)])

    def _suits_the_flue(self, length: float) -> bool:
        """Whether the gas is still warm and quick enough after runs this long."""
        found = self.balance.balanced(self._plain(length), 500) if self.boxes else None
        way, sheet = self.balance.way(found.runs, 500) if found else None, Sheet()
        if way:
            check_flow(self.balance.firing, way, "nominal", sheet)
        return bool(way) and all(c.status == "pass" for c in sheet.checks if c.id in _OF_THE_FLUE)

    def _sides(self, box: Vector, length: float) -> list[float]:
        """Of the widest run: first a little more than plain runs would have, then narrower, then wider."""
        plain = self.balance.balanced(self._plain(length), box[2])
        wanted = 1.1 * (plain.runs[0].width_mm or 0) if plain else 0.0
        sides = sorted({side for v in _VELOCITIES_M_S if (side := self.balance.side_at(v)) <= min(box)})
        first = next((side for side in sides if side >= wanted), max(sides, default=0.0))
        return sorted(sides, key=lambda side: (abs(side - first), -side))[:5]

    def _folds(self, box: Vector, side: float, upwards: bool, length: float, is_compact: bool) -> list[Fold]:
        found: list[Fold] = []
        for body in self._bodies(box, side, upwards, is_compact):
            if self.frames >= _MOST_FRAMES or len(found) >= _MOST_FOLDS:
                break
            frame = Frame(box, body, side, self.walls, upwards, self.spigot, ends_high=is_compact)
            self.frames += bool(some := list(islice(folds(frame, length), 3)))
            found += some
        return sorted(
            set(found), key=lambda f: (f.floor_m2 + _TURN_M2 * len(f.points) + f.length / length, f)
        )

    def _bodies(self, box: Vector, side: float, upwards: bool, is_compact: bool) -> list[Vector]:
        """From the least floor on, and none larger than the stated one."""
        name, shells, pitch = self.design.figures.name, 2 * self.walls.shell, side + self.walls.partition
        height = max((USUAL_HEIGHT_MM if is_compact else _TALLEST_MM)[name], box[2] + shells)
        if self.spigot is not None:
            height = self.spigot if upwards else max(height, self.spigot + (side + shells) / 2)
        elif self.body[2] < inf and not is_compact:
            height = self.body[2]
        is_too_high = self.spigot is not None and self.spigot > self.body[2]
        if is_too_high or min(height, self.body[2]) < box[2] + shells:
            return []
        lanes = list(product(_LANES_BESIDE, _LANES_BEHIND))
        lanes += () if is_compact else product(_BENCHES, (0, 1))
        plans = {
            (
                min(box[0] + shells + beside * pitch, self.body[0]),
                min(box[1] + shells + behind * pitch, self.body[1]),
            )
            for beside, behind in lanes
        }
        plans |= {(self.body[0], self.body[1])} if self.body[0] * self.body[1] < inf else set()
        ordered = sorted(plans, key=lambda plan: (plan[0] * plan[1], plan), reverse=not is_compact)
        return [(width, depth, min(height, self.body[2])) for width, depth in ordered]


def _through_the_shell(found: Balanced, fold: Fold, side: float) -> Balanced:
    """A first run that is narrower than its lane moves all the rest away from the firebox's left wall."""
    first, *between, last = found.runs
    if not (first.heading == "back" and last.heading == "left" and fold.points[0][0] > side / 2):
        return found
    longer = round((last.length_m or 0) + ceil((side - (first.width_mm or 0)) / 20) / 100, 3)
    return found._replace(runs=[first, *between, last.model_copy(update={"length_m": longer})])


def _runs(points: Sequence[Vector]) -> list[Run]:
    runs = []
    for position, (start, end) in enumerate(pairwise(points)):
        axis = max(range(3), key=lambda n: abs(end[n] - start[n]))
        values = {
            "length_m": round(dist(start, end) / 1000, 3),
            "rise_m": round((end[2] - start[2]) / 1000, 3),
            "heading": _HEADINGS.get((axis, end[axis] > start[axis])),
            "turn_deg": 90.0 if position else None,
        }
        runs.append(
            Run.model_validate({n: v for n, v in values.items() if v is not None} | {"material": _MATERIAL})
        )
    return runs
