"""From a rule set's ruling to checks, questions and notes on the sheet."""

from functools import partial
from typing import get_args

from shared_core.case.tables.flue import Flue
from shared_core.case.tables.outlet import HAZARDS, Outlet, RoofForm
from shared_core.case.tables.root import Case
from shared_core.methods.rules.countries import rule_set, ruling_for
from shared_core.methods.rules.place import PATH
from shared_core.methods.rules.plant import Plant, read_plant
from shared_core.methods.rules.requirements import Demand
from shared_core.methods.rules.section import roof_section
from shared_core.physics.outlet import outlet_now
from shared_core.results.sheet import Details, Sheet

_DIGITS = 6


def judge(case: Case, rules: str, sheet: Sheet) -> None:
    sheet.cite(f"rules.{rules}.edition")
    sheet.cite("rules.last_word")
    plant = read_plant(case, sheet.values)
    if case.measured and (judge_readings := getattr(rule_set(rules), "judge_readings", None)):
        judge_readings(case, plant, sheet)
    if case.flue:
        _judge_outlet(case.flue, rules, plant, sheet)
    else:
        sheet.leave("outlet", "rules.outlet", "checklist.no_flue", "flue.chimney")


def _judge_outlet(flue: Flue, rules: str, plant: Plant, sheet: Sheet) -> None:
    outlet = outlet_now(flue) or Outlet()
    if plant.family is None:
        sheet.missing.append("appliance.fuel")
        sheet.incomplete("rules.outlet_height", "m", "")
        # Foresee what the likeliest fuel will ask about the roof.
        likely = ruling_for(rules, Plant("wood", True, plant.output_kw or 8, existing=plant.existing), outlet)
        _ask([path for path in likely.unknown if path.startswith(PATH)], outlet, sheet)
        return
    ruling = ruling_for(rules, plant, outlet)
    if ruling.demands and outlet.wall_terminal:
        # No figure of the roof can make up for that.
        source = ruling.demands[0].source
        sheet.holds("rules.outlet_through_roof", False, source.clause, basis=source.basis)
        return
    for demand in ruling.demands:
        _write(demand, sheet)
    _ask(ruling.unknown, outlet, sheet)
    for doubt, example in ruling.doubts:
        sheet.ask(doubt.path or PATH, doubt.key, example, **doubt.args)  # type: ignore[arg-type]
    for id, reason in ruling.not_checked:
        sheet.skip(id, reason.key, reason.path, **reason.args)
    for id, reason in ruling.unruled:
        sheet.leave("outlet", id, reason.key, **reason.args)
    for warning in ruling.warnings:
        sheet.warn(warning.key, warning.path, **warning.args)
    if ruling.demands:
        if ruling.shortfall_m is not None:
            ruling.values["shortfall_m"] = ruling.shortfall_m
        sheet.values.setdefault("outlet", {}).update(ruling.values)
        sheet.show(partial(roof_section, flue, rules, plant))


def _write(demand: Demand, sheet: Sheet) -> None:
    status, clause = demand.status, demand.source.clause
    details = Details(subject_label=demand.subject or demand.note, basis=demand.source.basis)
    if status == "incomplete" or demand.value is None:
        sheet.incomplete(demand.id, "" if demand.is_yes_or_no else "m", clause, **details)
    elif demand.is_yes_or_no:
        sheet.holds(demand.id, status == "pass", clause, **details)
    else:
        limit = demand.sure_limit if status == "pass" else demand.limit
        details["working"] = demand.working
        sheet.at_least(demand.id, round(demand.value, _DIGITS), round(limit, _DIGITS), "m", clause, **details)


def _ask(paths: list[str], outlet: Outlet, sheet: Sheet) -> None:
    for path in dict.fromkeys(paths):
        name = path.removeprefix(f"{PATH}.")
        if name in ("openings", "neighbours"):
            sheet.ask(path, f"rules.ask.{name}", HAZARDS[name])
        elif name == "roof_form" and outlet.irregular_roof:
            sheet.ask(path, "rules.ask.irregular_form", "other", get_args(RoofForm))
        elif name == "roof_form":
            sheet.ask(path, "rules.ask.roof_form", "gable", get_args(RoofForm))
        elif name.endswith("up_the_slope"):
            sheet.ask(path, "rules.ask.up_the_slope", False, (True, False))
        elif name.endswith("faces_outlet"):
            sheet.ask(path, "rules.ask.faces_outlet", True, (True, False), entry=path.rpartition(".")[0])
        else:
            sheet.missing.append(path)
