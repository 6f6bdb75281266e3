"""The verdict with its checklist, checks and cures."""

from bim_plugin.records import subjects
from bim_plugin.web.tab import Tab
from bim_plugin.web.views.words import prose
from shared_core import Result
from shared_core.case.paths import Data
from shared_core.engine.checklist import item_of
from shared_core.forms import findings
from shared_core.text import Language, say

_SIGNS = {"at_least": "≥ ", "at_most": "≤ "}


def result_data(tab: Tab, result: Result, is_proposal: bool) -> Data:
    language, advice, is_searching = tab.language, findings.Advice([], []), False
    if findings.has_advice(result):
        found = tab.workspace.advice.get(tab.id, result, "advice", lambda: findings.advice(result))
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
    return {
        "name": result.name,
        "verdict": result.verdict,
        "preliminary": say("result.preliminary", language) if result.preliminary else "",
        "extent": result.extent().text(language),
        "items": [
            {"id": i.id, "title": i.name.text(language), "status": i.status, "remark": i.remark(language)}
            for i in sorted(result.checklist, key=lambda item: item.status != "fail")
        ],
        "summary": _summary(result, language),
        "is_proposal": is_proposal,
        "checks": sorted(checks, key=lambda check: check["status"] != "fail"),
        "is_searching": is_searching,
        "stove": None if is_proposal else _stove(advice, language),
        "to_buy": [prose(line.text(language)) for line in advice.to_buy],
        "notes": notes,
    }


def _stove(advice: findings.Advice, language: Language) -> Data | None:
    """What is proposed for a tiled appliance, or why nothing is."""
    lines = [prose(line.text(language)) for line in advice.about_the_proposal]
    return {"lines": lines, "id": advice.proposal and id(advice.proposal)} if lines else None


def _summary(result: Result, language: Language) -> str:
    count, failed = len(result.checks), sum(check.status == "fail" for check in result.checks)
    if result.verdict == "incomplete":
        return say("web.summary.incomplete", language, count=len(result.questions))
    return say(f"web.summary.{result.verdict}", language, count=count, failed=failed)
