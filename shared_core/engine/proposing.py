"""Proposing all that a tiled stove or cooker lacks, and proving it by a check."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from shared_core.case.paths import is_within, value_at
from shared_core.case.tables.appliance import Appliance, Firebox
from shared_core.case.tables.flue import Flue
from shared_core.case.tables.section import Section
from shared_core.engine.advice import advise, check_changed
from shared_core.results.exhibits import Exhibit, StovePlan
from shared_core.results.result import Result
from shared_core.text import Message

Values = Mapping[str, Any]
PROPOSED = ("appliance.firebox", "appliance.runs")
_OF_THE_STOVE = ("tiled.", "air_supply.", "flue.least_diameter")
_WAY_OF_A_RUN = re.compile(r"appliance\.runs\.\d+\.(length_m|rise_m)")
_LEAST_BORE_MM = 120
_NEARLY = 0.97
_MOST_PROOFS, _MOST_BORES = 5, 2


@dataclass(frozen=True)
class Proposal:
    values: Values | None
    """By path. None if there is no proposal."""
    sentences: Sequence[Message]
    """What it is, or what to change."""
    result: Result | None = None
    """Of the case with it."""

    def exhibits(self) -> list[Exhibit]:
        """Its drawing, and the table of its runs."""
        shown = self.result.exhibits() if self.result and self.values else []
        return [exhibit for exhibit in shown if exhibit.title.key.startswith("tiled.plan.")]


def lacks_stove(result: Result) -> bool:
    """Whether it is a tiled appliance whose firebox, runs, air duct or bore are not all given."""
    appliance = result.filled.appliance
    return bool(appliance and appliance.is_tiled) and any(map(_is_ours, result.missing))


def propose(result: Result) -> Proposal | None:
    """None unless the appliance is tiled. A proposal changes nothing that was stated, and passes."""
    if not (result.filled.appliance and result.filled.appliance.is_tiled):
        return None
    if result.verdict == "pass":
        return Proposal({}, (), result)
    nearest, weaker = None, None
    for values, trial, said in trials(result, may_add_duct=True) if lacks_stove(result) else ():
        if trial.verdict == "pass" and (wanted := _missed_output_kw(trial)):
            told = [*sentences(trial), *said]
            told.insert(1, Message("tiled.proposal.less_output", wanted=wanted))
            weaker = weaker or Proposal(values, told, trial)
            continue
        if trial.verdict == "pass":
            return Proposal(values, [*sentences(trial), *said], trial)
        nearest = min(filter(None, (nearest, trial)), key=_distance)
        if works(trial):
            break
    return weaker or Proposal(None, list(_why_not(result, nearest if lacks_stove(result) else result)))


def _missed_output_kw(trial: Result) -> float | None:
    """The output that is wanted of a cooker whose runs are too short to give it."""
    appliance = trial.filled.appliance or Appliance()
    wanted = appliance.nominal.output_kw if appliance.nominal and appliance.kind == "tiled_cooker" else None
    return wanted if wanted and trial.values["stove"]["output_kw"] < _NEARLY * wanted else None


def trials(result: Result, may_add_duct: bool) -> Iterator[tuple[Values, Result, list[Message]]]:
    """For each bore the stoves that should work, then its nearest miss; with words on what else they hold."""
    from shared_core.methods import air_supply, tiled

    base: dict[str, Any] = {}
    said, appliance = [], result.filled.appliance or Appliance()
    if appliance.kind == "tiled_stove" and appliance.air_gap is None:
        base["appliance.air_gap"] = False
        said.append(Message("tiled.proposal.no_air_gap"))
    if duct := air_supply.proposed_duct(result, may_add_duct):
        base |= duct.values
        said.append(duct.message)
    for bore, bored in _bores(result):
        frame = check_changed(result, base | bored)
        words = [*said, Message("tiled.proposal.bore", bore=bore)] if bore else said
        for stove in islice(tiled.stoves(frame.filled), _MOST_PROOFS) if frame else ():
            if trial := check_changed(result, values := base | bored | stove):
                yield values, trial, words


def works(trial: Result) -> bool:
    """Whether the appliance, its air and its draught hold, whatever else is open or fails."""
    return all(check.status == "pass" for check in trial.checks if check.id.startswith(_OF_THE_STOVE))


def plan_of(result: Result) -> StovePlan | None:
    return next((exhibit for exhibit in result.exhibits() if isinstance(exhibit, StovePlan)), None)


def sentences(trial: Result) -> Iterator[Message]:
    """Of a tiled appliance that works."""
    appliance, stove = trial.filled.appliance or Appliance(), trial.values["stove"]
    box, runs = appliance.firebox or Firebox(), appliance.runs or []
    figures = {"fuel": stove["max_fuel_kg"], "output": stove["output_kw"], "efficiency": stove["efficiency"]}
    yield Message("tiled.proposal.load", None, **figures)
    yield Message("tiled.proposal.firebox", width=box.width_mm, depth=box.depth_mm, height=box.height_mm)
    first, last = (
        Message("tiled.sides", width=run.width_mm or run.diameter_mm, depth=run.depth_mm or run.diameter_mm)
        for run in (runs[0], runs[-1])
    )
    yield Message(
        "tiled.proposal.runs", count=len(runs), length=stove["run_length_m"], first=first, last=last
    )
    if plan := plan_of(trial):
        yield Message("tiled.proposal.body", None, **_sizes(plan))
    yield Message(
        "tiled.proposal.window", share=100 * stove["sum_p_h"] / (stove["sum_p_r"] + stove["sum_p_u"])
    )


def _is_ours(path: str) -> bool:
    is_bore = path.startswith(("flue.chimney.", "flue.connector.")) and path.endswith(".diameter_mm")
    return is_bore or any(
        is_within(path, table) for table in (*PROPOSED, "air_supply.sections", "air_supply.damper")
    )


def _bores(result: Result) -> Iterator[tuple[int | None, dict[str, Any]]]:
    """For the sections that have none."""
    if free := [path for path, section in _bore_paths(result) if not section.has_size]:
        yield from ((bore, dict.fromkeys(free, bore)) for bore in _usual_bores(result))
    else:
        yield None, {}


def _bore_paths(result: Result) -> Iterator[tuple[str, Section]]:
    flue = result.filled.flue or Flue()
    for part in ("connector", "chimney"):
        for position, section in enumerate(getattr(flue, part) or ()):
            yield f"flue.{part}.{position}.diameter_mm", section


def _usual_bores(result: Result) -> list[int]:
    from shared_core.methods import tiled
    from shared_core.physics.reshape import TRADE_SIZES_MM

    return tiled.bores_mm(result.filled, [size for size in TRADE_SIZES_MM if size >= _LEAST_BORE_MM])


def _distance(trial: Result) -> tuple[int, float]:
    unmet = [check for check in trial.checks if check.status != "pass"]
    return len(unmet), sum(abs(check.margin or 0) / (abs(check.limit or 0) + 1) for check in unmet)


def _why_not(result: Result, nearest: Result | None) -> Iterator[Message]:
    asked = [question for question in (nearest or result).questions if not is_proposed(question.path)]
    if (result.filled.appliance or Appliance()).runs:  # The way of a stated run is not proposed.
        asked += [
            q for q in result.questions if _WAY_OF_A_RUN.fullmatch(q.path) and _is_begun(result, q.path)
        ]
    failed = [check.name for check in nearest.checks if check.status == "fail"] if nearest else []
    if asked:
        yield Message("tiled.proposal.needs", keys=tuple(question.path for question in asked))
        known = {question.path for question in result.questions}
        yield from (question.text for question in asked if question.path not in known)
    is_unsolved = lacks_stove(result) and not (nearest and works(nearest))
    if is_unsolved and (cramped := _with_more_room(result)):
        yield cramped
    elif nearest and failed:
        yield Message("tiled.proposal.fails", checks=failed)
        yield from islice(_with_another_bore(result), 1) if is_unsolved else ()
        changes = (cure.change for advice in advise(nearest) for cure in advice.cures)
        outside = (c.message for c in changes if not any(is_within(p, "appliance.runs") for p in c.values))
        yield from (
            Message("tiled.proposal.try", change=text) for text in {repr(m): m for m in outside}.values()
        )
    elif not asked:
        box = (result.filled.appliance or Appliance()).firebox
        yield Message("tiled.proposal.no_firebox" if box and box.as_data() else "tiled.proposal.none")


def _is_begun(result: Result, path: str) -> bool:
    return bool(value_at(result.installation.plain, path.rpartition(".")[0]))


def is_proposed(path: str) -> bool:
    """Whether a question about it need not be answered first."""
    is_size = path.endswith(("diameter_mm", "damper", "air_gap"))
    return is_size or any(is_within(path, table) for table in PROPOSED)


def _with_more_room(result: Result) -> Message | None:
    """What would do, if it is the body or the spigot that leaves no room."""
    appliance = result.filled.appliance or Appliance()
    causes = [("body", "too_small"), ("outlet_height_m", "spigot")]
    body_mm = appliance.body.height_mm if appliance.body else None
    is_above_body = body_mm and 1000 * (appliance.outlet_height_m or 0) > body_mm
    for name, key in causes[::-1] if is_above_body else causes:
        freer = check_changed(result, {f"appliance.{name}": None}) if getattr(appliance, name) else None
        found = (
            (trial for _, trial, _ in trials(freer, may_add_duct=True) if works(trial)) if freer else iter(())
        )
        if (trial := next(found, None)) and (plan := plan_of(trial)):
            return Message(f"tiled.proposal.{key}", None, **_sizes(plan))
    return None


def _with_another_bore(result: Result) -> Iterator[Message]:
    """Where one is stated."""
    paths = [path for path, section in _bore_paths(result) if section.has_size]
    for bore in _usual_bores(result)[:_MOST_BORES] if paths else ():
        bored = check_changed(result, dict.fromkeys(paths, bore))
        if bored and any(works(trial) for _, trial, _ in trials(bored, may_add_duct=True)):
            yield Message("tiled.proposal.other_bore", bore=bore)


def _sizes(plan: StovePlan) -> dict[str, float]:
    return dict(zip(("width", "depth", "height"), plan.size, strict=True), spigot=plan.spigot[2] / 1000)
