"""What the rules of the roof leave: a terminal in a wall, and outlets for which we hold no rule."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import hypot, inf
from typing import NamedTuple

from shared_core.case.tables.outlet import Outlet
from shared_core.methods.approval.facts import OUTPUT, Facts
from shared_core.methods.approval.point import Point, hazard
from shared_core.methods.rules import provisions
from shared_core.results.exhibits import Label
from shared_core.results.sheet import Details
from shared_core.text import Message

PATH = "flue.outlet"
_CONFIRMED = "confirmed.outlet"


class Near(NamedTuple):
    """An opening or a structure. Where its size or kind is unknown, distance or limit has two ends."""

    path: str
    label: Label
    least_m: float
    most_m: float
    limits: tuple[float, float]
    unknown: str = ""
    """The key that would settle it."""

    @property
    def margin(self) -> float:
        return self.least_m - self.limits[1]


def judge(facts: Facts) -> None:
    point, sheet = Point(facts, "outlet"), facts.sheet
    if facts.rules and facts.plant.has_gas_terminal:
        _judge_terminal(point, facts.provisions.terminal)
        return
    left = [entry for entry in sheet.not_checked if entry.item == "outlet"]
    if left and point.confirmed():
        sheet.not_checked = [entry for entry in sheet.not_checked if entry.item != "outlet"]
    elif facts.rules:
        sheet.not_checked = [replace(e, further=(_CONFIRMED,)) if e in left else e for e in sheet.not_checked]


def _judge_terminal(point: Point, rule: provisions.Terminal | None) -> None:
    facts = point.facts
    outlet = facts.said.flue.outlet or Outlet()
    if rule and rule.sealed and not point.holds("sealed", facts.is_sealed, rule.sealed):
        return
    if rule is None or not facts.is_sealed or (rule.fanned_only and not facts.plant.fanned):
        _unruled(point)
        return
    if rule.outputs_kw:
        _judge_output(point, rule.source, *rule.outputs_kw)
    _judge_ground(point, rule, outlet)
    if not rule.distances:
        _unruled(point)
    elif outlet.openings is None:
        point.leave("openings", f"{PATH}.openings")
    if rule.distances:
        _judge_nearest(point, rule, "opening", list(_openings(outlet, rule.distances)), outlet.openings)
    if "corner" in rule.distances:
        _judge_nearest(point, rule, "structure", list(_structures(outlet, rule)), None)
        if outlet.structures is None:
            point.skip("structure", "none_listed", f"{PATH}.structures")


def _unruled(point: Point) -> None:
    """What stands within a metre of it is a hazard by any rule that we know."""
    near = [x.label for x in _openings(point.facts.flue.outlet or Outlet(), None) if x.least_m < 1]
    if not point.confirmed():
        point.sheet.leave("outlet", "rules.outlet", "approval.why.wall_terminal", _CONFIRMED)
        if near:
            point.sheet.warn("approval.unjudged", hazard=hazard("terminal_near", names=tuple(near[:3])))


def _judge_output(point: Point, source: provisions.Source, heating: float, water: float) -> None:
    facts, appliance = point.facts, point.facts.said.appliance
    output, for_heating = facts.plant.output_kw, appliance.heating_output_kw
    if output is None:
        point.leave("output", OUTPUT)
        return
    if not appliance.heats_water_only:
        point.at_most("heating", output if for_heating is None else for_heating, heating, "kW", source)
    if appliance.heats_water_only or for_heating is not None:
        point.at_most("water", output, water, "kW", source)


def _judge_ground(point: Point, rule: provisions.Terminal, outlet: Outlet) -> None:
    height = outlet.above_ground_m
    if height is None:
        point.skip("ground", "ground", f"{PATH}.above_ground_m")
        return
    is_high_enough = not rule.above_ground or point.at_least(
        "ground", height, rule.above_ground, "m", rule.source
    )
    if rule.guard_below and height < rule.guard_below and is_high_enough:
        if outlet.guarded is None:
            point.leave(Message("approval.why.guard", limit=rule.guard_below), f"{PATH}.guarded")
        else:
            point.holds("guard", outlet.guarded, rule.source)


def _openings(outlet: Outlet, distances: Mapping[str, float] | None) -> Iterator[Near]:
    """The case gives the top of each, so one whose top is higher may reach down to the terminal."""
    for position, opening in enumerate(outlet.openings or ()):
        path, beside, below = f"{PATH}.openings.{position}", opening.distance_m, opening.below_outlet_m
        label = opening.name or Message("rules.numbered.openings", number=position + 1)
        kinds = [opening.kind] if opening.kind else ["window", "air_inlet"]
        limits = sorted(distances[kind] if distances else 0.0 for kind in kinds)
        up = None if below is None else max(below, 0.0)
        if below is not None and below < 0:
            up = None if opening.height_m is None else max(-below - opening.height_m, 0.0)
        least = hypot(beside or 0, up or 0)
        most = inf if beside is None or below is None else hypot(beside, abs(below) if up is None else up)
        unknown = {"distance_m": beside, "below_outlet_m": below, "height_m": up, "kind": opening.kind}
        name = next((name for name, value in unknown.items() if value is None), "")
        is_by_kind = name == "height_m" and least >= limits[0] and opening.kind is None
        yield Near(path, label, least, most, (limits[0], limits[-1]), "kind" if is_by_kind else name)


def _structures(outlet: Outlet, rule: provisions.Terminal) -> Iterator[Near]:
    """Each is given by its nearest point. A building that is as high as the terminal faces it."""
    distances = rule.distances
    for position, building in enumerate(outlet.neighbours or ()):
        if (gap := building.distance_m) is not None and (building.above_outlet_m or 0) >= 0:
            name = building.name or Message("rules.numbered.neighbours", number=position + 1)
            yield Near(f"{PATH}.neighbours.{position}", name, gap, gap, (distances["facing_surface"],) * 2)
    for position, part in enumerate(outlet.structures or ()):
        label = part.name or Message("rules.numbered.structures", number=position + 1)
        beside, below, kind = part.distance_m, part.below_outlet_m or 0, str(part.kind or "")
        if kind == "terminal" and abs(below) > (beside or 0) and (beside or 0) < distances[kind]:
            kind = "terminal_above"
        limits = (min(distances.values()), distances["facing_terminal"])
        if kind in distances:
            limits = rule.disputed.get(kind, distances[kind]), distances[kind]
        elif kind:  # Whatever else it is, it is no more than a wall that the terminal faces.
            limits = limits[0], distances["facing_surface"]
        away = hypot(beside or 0, below)
        unknown = "distance_m" if beside is None else "" if kind else "kind"
        most = inf if beside is None else away
        yield Near(f"{PATH}.structures.{position}", label, away, most, limits, unknown)


def _judge_nearest(
    point: Point, rule: provisions.Terminal, name: str, near: list[Near], listed: object
) -> None:
    """One check shows the one that decides."""
    failing = [one for one in near if round(one.most_m, 6) < one.limits[0]]
    worst = min(failing or near, key=lambda one: one.margin, default=None)
    if worst is None:
        if listed is not None:
            point.holds(name, True, rule.source)
    elif failing or round(worst.margin, 6) >= 0:
        distance, limit = (worst.most_m, worst.limits[0]) if failing else (worst.least_m, worst.limits[1])
        details = Details(subject=worst.path, subject_label=worst.label)
        point.at_least(name, 1000 * distance, 1000 * limit, "mm", rule.source, **details)
    else:
        shown = hazard("terminal_close", name=worst.label, least=1000 * worst.limits[1])
        examples = {"kind": "air_inlet" if name == "opening" else "facing_terminal", "height_m": 2}
        if worst.unknown:
            point.ask(
                name, rule.source, f"{worst.path}.{worst.unknown}", shown, examples.get(worst.unknown, 0)
            )
        else:
            point.disputed(name, rule.source, shown)
