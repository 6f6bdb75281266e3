"""A tiled appliance for a flue that is still to be designed.

Its shape comes first, against a rough flue. The runs' cross-sections then follow each flue that is tried.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from shared_core.case.installation import Installation
from shared_core.case.merge import merge
from shared_core.case.paths import Data, leaves, overlay_of, value_at
from shared_core.engine import proposing
from shared_core.engine.advice import check_changed
from shared_core.engine.checking import check
from shared_core.engine.design.builds import BARE, IN_THE_OPEN, STEEL, without_rules
from shared_core.methods import tiled
from shared_core.results.exhibits import StovePlan
from shared_core.results.result import Result
from shared_core.text import Message

_CONNECTOR_M, _OUTDOORS_M, _LEAST_M = 0.25, 1.5, 3.0
_SIDES = ("width_mm", "depth_mm")
_MOST_SHAPES = 3


@dataclass(frozen=True)
class Stove:
    brief: Data
    """With `values`."""
    values: Mapping[str, Any]
    """By the path of each figure, what the brief lacked."""
    plan: StovePlan
    """With room for any cross-sections that it may get."""

    def suited_to(self, result: Result) -> dict[str, Any]:
        """The cross-sections for this flue, if they are ours to choose. The first run keeps its own."""
        widest = _widest(self.brief, self.values)
        runs = tiled.rebalanced(result.filled, max(widest.values())) if widest else []
        return dict(zip(widest, (getattr(run, side) for run in runs[1:] for side in _SIDES), strict=False))


def _widest(brief: Data, values: Mapping[str, Any]) -> dict[str, float]:
    """The sides of all runs after the first, as wide as that. Nothing if any of them was stated."""
    runs = value_at(brief, "appliance.runs")
    paths = [f"appliance.runs.{n}.{side}" for n in range(len(runs)) for side in _SIDES]
    return dict.fromkeys(paths[2:], runs[0]["width_mm"]) if all(path in values for path in paths) else {}


def usual_height_m(brief: Data) -> float:
    return tiled.USUAL_HEIGHT_MM[value_at(brief, "appliance.kind").removeprefix("tiled_")] / 1000


def stoves(brief: Data, height_m: float, rise_m: float) -> tuple[list[Stove], list[Message], Result]:
    """Those to try, for a room that allows this height and a ridge this far above the floor.

    If there are none, the messages say why. The result is that of the brief on the rough flue.
    """
    rough = check(Installation(_on_a_rough_flue(brief, height_m, rise_m)))
    tried = proposing.trials(rough, may_add_duct=False) if proposing.lacks_stove(rough) else [({}, rough, [])]
    found = sorted(islice(_laid(brief, iter(tried)), 4 * _MOST_SHAPES), key=lambda entry: not entry[0])
    shapes = {stove.plan.size: stove for _, stove in found[::-1]}
    chosen = sorted(shapes.values(), key=[stove for _, stove in found].index)[:_MOST_SHAPES]
    asking = _with_the_users_gaps(rough)
    refused = None if chosen else proposing.propose(rough)
    return chosen, list(refused.sentences) if refused else [], asking


def _with_the_users_gaps(rough: Result) -> Result:
    """It asks for nothing that would be proposed. `rough` has not been asked for its questions yet."""
    return rough.model_copy(
        update={
            "missing": [path for path in rough.missing if not proposing.is_proposed(path)],
            "ask": lambda: [
                question for question in rough.questions if not proposing.is_proposed(question.path)
            ],
        }
    )


def _laid(
    brief: Data, tried: Iterator[tuple[Mapping[str, Any], Result, list[Message]]]
) -> Iterator[tuple[bool, Stove]]:
    """Each with whether it works on the rough flue."""
    for values, trial, _ in tried:
        plan = proposing.plan_of(trial)
        fits = all(c.status == "pass" for c in trial.checks if c.id in ("tiled.body", "tiled.spigot"))
        if plan and fits and plan.spigot[2] >= plan.runs[-1].start[2]:
            own = dict(leaves(overlay_of({p: v for p, v in values.items() if not p.startswith("flue.")})))
            whole = merge(brief, overlay_of(own))[0]
            widened = check_changed(trial, _widest(whole, own))
            yield proposing.works(trial), Stove(whole, own, (widened and proposing.plan_of(widened)) or plan)


def _on_a_rough_flue(brief: Data, height_m: float, rise_m: float) -> Data:
    """Straight up from its top. Runs that are stated decide for themselves how high that is."""
    appliance, flue = brief["appliance"], brief.get("flue") or {}
    if not appliance.get("runs") and appliance.get("outlet_height_m") is None:
        allowed_m = (value_at(appliance, "body.height_mm") or 1000 * height_m) / 1000
        appliance = appliance | {"outlet_height_m": int(100 * min(height_m, allowed_m)) / 100}
    indoors = round(max(_LEAST_M, rise_m - height_m - _CONNECTOR_M - 1), 2)
    sections = ((_CONNECTOR_M, "heated"), (indoors, "heated"), (_OUTDOORS_M, "outdoor"))
    connector, *chimney = ({"length_m": rise, "rise_m": rise, "zone": zone} for rise, zone in sections)
    ways = {"connector": [connector], "chimney": chimney, "outlet": IN_THE_OPEN}
    walls = {"connector_defaults": {"construction": BARE}, "section_defaults": {"construction": STEEL}}
    stated = {name: walls[name] | flue[name] for name in walls if name in flue}
    return without_rules(brief) | {"appliance": appliance, "flue": walls | flue | stated | ways}
