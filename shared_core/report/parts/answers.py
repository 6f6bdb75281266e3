"""The lists of page two: what is open, not checked, assumed, and different on site."""

from dataclasses import dataclass, field

from shared_core.case.question import SET_ASIDE
from shared_core.case.visits import given_readings, visits_of
from shared_core.engine.buying import what_to_buy
from shared_core.report.canvas.drawing import AMBER, INK
from shared_core.report.parts.checklist import remark_on
from shared_core.report.parts.comparison import differences, mass_flow, readings
from shared_core.report.parts.letters import letter_warnings
from shared_core.results.result import Result
from shared_core.text import Language, say


@dataclass(frozen=True)
class Answer:
    title: str
    lines: list[str]
    if_none: str = ""
    """What stands in place of an empty list. Without it, an empty list is left out."""
    names: list[str] = field(default_factory=list)
    """The entries in a few words each, where they have such."""
    colour: str = INK


def answers(result: Result, language: Language) -> list[Answer]:
    visited = result.case.inspection or result.case.measured
    items = [item for item in result.checklist if item.status == "not_checked"]
    names = [item.name.text(language) for item in items]
    left = [f"{name} – {remark_on(item, language)}" for name, item in zip(names, items, strict=True)]
    found = [
        Answer(say("result.what_to_buy", language), [line.text(language) for line in what_to_buy(result)]),
        Answer(say("result.questions", language), open_points(result, language), colour=AMBER),
        Answer(
            say("result.not_checked", language),
            left + [entry.statement(language) for entry in result.details_left],
            say("report.nothing_skipped", language) if result.complete else "",
            names + [say(entry.id, language) for entry in result.details_left],
        ),
        Answer(
            say("report.warnings", language), [warning.statement(language) for warning in result.warnings]
        ),
        Answer(
            say("report.differences", language),
            _on_site(result, language),
            say("report.no_differences" if visited else "report.no_visit", language),
        ),
        Answer(
            say("report.letters", language),
            [w.text(language) for w in letter_warnings([result])],
            colour=AMBER,
        ),
    ]
    return [answer for answer in found if answer.lines or answer.if_none]


def open_points(result: Result, language: Language) -> list[str]:
    """What is in doubt or not known, as facts. A gap that a question stands for is not named again."""
    lines = []
    for question in result.questions:
        doubt = question.text.statement(language)
        is_input = question.key and question.key.level != "hidden" and question.path != SET_ASIDE
        key = "report.unsettled" if doubt else "report.unknown"
        name = say(key, language, path=question.path) if is_input or not doubt else ""
        lines.append(f"{doubt} {name}".strip())
    asked = {question.path.rpartition(".")[2] for question in result.questions}
    gaps = [path for path in result.missing if path.rpartition(".")[2] not in asked]
    return list(dict.fromkeys(lines + [say("report.unknown", language, path=path) for path in gaps]))


def why_preliminary(result: Result, language: Language) -> list[str]:
    if not result.preliminary:
        return []
    flue, appliance = result.filled.flue, result.filled.appliance
    reasons = [say("report.proposed", language)] if flue and flue.proposed else []
    if appliance and result.rests_on_class:
        reasons.append(say("report.typical", language, path="appliance.typical", value=appliance.typical))
    elif not reasons or any(warning.key == "typical.guessed" for warning in result.warnings):
        reasons.append(say("report.guessed", language))
    return reasons


def _on_site(result: Result, language: Language) -> list[str]:
    """What was built otherwise, then the readings that are not the design's figures."""
    case = result.installation.plain
    givers = list(given_readings(case))
    read = [
        row._replace(name=say("visit.given", language, reading=row.name, giver=given.label))
        if givers[1:]
        else row
        for given in givers
        for row in readings(result, given, language)
    ]
    rows = list(differences(visits_of(case), language))
    rows += [row for row in (*read, *mass_flow(result, language)) if row.planned and row.planned != row.found]
    none = say("report.not_given", language)
    return [
        say(
            "report.difference", language, name=row.name, planned=row.planned or none, found=row.found or none
        )
        for row in rows
    ]
