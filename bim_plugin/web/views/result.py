"""The verdict with its checklist, checks and cures."""

from collections.abc import Sized

from bim_plugin.records import subjects
from bim_plugin.stores.model_files import State
from bim_plugin.web.tab import Tab
from bim_plugin.web.views.words import prose
from shared_core import Result
from shared_core.case.paths import Data
from shared_core.engine.checklist import item_of
from shared_core.forms import findings
from shared_core.project.actions import Set
from shared_core.results.result import Status
from shared_core.text import Language, say

_SIGNS = {"at_least": "≥ ", "at_most": "≤ "}


def result_data(tab: Tab, state: State, result: Result, is_proposal: bool) -> Data:
    language, advice, is_searching = tab.language, findings.Advice([], []), False
    if findings.has_advice(result):
        position = None if is_proposal else tab.position(state)
        found = tab.workspace.advice.get(
            tab.id, result, "advice", lambda: _advice(tab, state, result, position)
        )
        advice, is_searching = found if isinstance(found, findings.Advice) else advice, found is None
    tab.cures = [] if is_proposal else [*advice.cures, *filter(None, [advice.proposal])]
    checks, said = [], set[str]()
    for check in result.checks:
        value, limit, margin = check.figures(language)
        cures = [
            {"text": cure.text.text(language), "id": id(cure) if cure.values and not is_proposal else None}
            for cure in advice.on(check)
            if not cure.values or repr(cure.values) not in said
        ]
        said.update(repr(cure.values) for cure in advice.on(check))
        checks.append(
            {
                "key": repr(check.identity),
                "item": item_of(check.id),
                "title": check.title(language),
                "status": check.status,
                "value": value,
                "limit": limit and _SIGNS.get(check.relation or "", "") + limit,
                "margin": check.outcome(language) if check.compared else margin,
                "source": check.source(language),
                "elements": subjects.elements_of(result, check),
                "cures": cures,
            }
        )
    notes = [
        {
            "kind": group.kind,
            "heading": group.heading,
            "entries": [
                {"text": note.text, "path": None if is_proposal else note.path} for note in group.entries
            ],
        }
        for group in findings.notes(result, language)
    ]
    refused = tab.refusals.of(state.view, None if is_proposal else tab.position(state))
    return {
        "name": result.name,
        "verdict": standing(result, refused),
        "refused": [
            {"path": path, "text": say("web.refused", language, path=path, text=one.text)}
            for path, one in refused.items()
        ],
        "preliminary": say("result.preliminary", language) if result.preliminary else "",
        "extent": result.extent().text(language),
        "items": [
            {"id": i.id, "title": i.name.text(language), "status": i.status, "remark": i.remark(language)}
            for i in sorted(result.checklist, key=lambda item: item.status != "fail")
        ],
        "summary": say("web.summary.refused", language) if refused else _summary(result, language),
        "is_proposal": is_proposal,
        "checks": sorted(checks, key=lambda check: check["status"] != "fail"),
        "is_searching": is_searching,
        "stove": None if is_proposal else _stove(advice, language),
        "to_buy": [prose(line.text(language)) for line in advice.to_buy],
        "notes": notes,
    }


def standing(result: Result, refused: Sized) -> Status:
    """No pass stands beside an entry that it leaves out."""
    return "incomplete" if refused and result.verdict == "pass" else result.verdict


def _advice(tab: Tab, state: State, result: Result, position: int | None) -> findings.Advice:
    """What the job would not take is told, but cannot be applied."""

    def tried(cure: findings.Cure) -> findings.Cure:
        action = Set(installation=position, values=dict(cure.values))
        is_taken = position is None or not cure.values or not tab.files.project.fault_with(state.view, action)
        return cure if is_taken else cure._replace(values={})

    advice = findings.advice(result)
    proposal = tried(advice.proposal) if advice.proposal else None
    cures = list(map(tried, advice.cures))
    return advice._replace(cures=cures, proposal=proposal if proposal and proposal.values else None)


def _stove(advice: findings.Advice, language: Language) -> Data | None:
    """What is proposed for a tiled appliance, or why nothing is."""
    lines = [prose(line.text(language)) for line in advice.about_the_proposal]
    return {"lines": lines, "id": advice.proposal and id(advice.proposal)} if lines else None


def _summary(result: Result, language: Language) -> str:
    count, failed = len(result.checks), sum(check.status == "fail" for check in result.checks)
    if result.verdict == "incomplete":
        return say("web.summary.incomplete", language, count=len(result.questions))
    return say(f"web.summary.{result.verdict}", language, count=count, failed=failed)
