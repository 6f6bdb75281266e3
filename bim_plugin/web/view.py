"""A tab as plain data for the page, with every text in the tab's language. It reads nothing of the model."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import PurePath
from typing import Any, get_args

from bim_plugin import exports
from bim_plugin.installations import Checked
from bim_plugin.records import subjects
from bim_plugin.stores.model_files import State
from bim_plugin.web import drawing, inputs
from bim_plugin.web.firm import firm_data
from bim_plugin.web.planning import CHOSEN
from bim_plugin.web.tab import Tab, place_of
from bim_plugin.web.workspace import Notice
from shared_core import InputError, Result
from shared_core.base import limits
from shared_core.base.errors import in_words
from shared_core.case.paths import key_at, value_at
from shared_core.case.tables.variant import VARIANTS
from shared_core.engine.checklist import item_of
from shared_core.engine.variants import can_vary
from shared_core.forms import findings
from shared_core.forms.fields import Field, Form
from shared_core.forms.rows import Row
from shared_core.forms.variants import Comparison, compare, letter_of
from shared_core.forms.wording import design_choices
from shared_core.project.picking import name_in, shelf_of
from shared_core.report.figures.roof_map import legend
from shared_core.results.result import Status
from shared_core.text import Language, number, say

Data = dict[str, Any]
LABELS = [
    "questions",
    "inputs",
    "design",
    "outputs",
    "undo",
    "redo",
    "language",
    "installation",
    "checks",
    "house",
    "drawings",
    "temperature",
    "no_temperature",
    "whole_house",
    "elements",
    "pick_hint",
    "scene_help",
    "mark_flue",
    "mark_part",
    "mark_appliance",
    "mark_wall",
    "is_known",
    "close",
    "apply",
    "searching",
    "verdict_answered",
    "all_answered",
    "all_answered_more",
    "saved_in",
    "use_example",
    "choose",
    "not_given",
    "more",
    "fewer",
    "add",
    "remove",
    "take_back",
    "open_question",
    "go_to",
    "nothing_found",
    "nothing_more",
    "or_pick",
    "design_one",
    "meshing",
    "no_webgl",
    "make",
    "download",
    "written_to",
    "site_files",
    "missing",
    "drop_here",
    "choose_file",
    "drop_now",
    "value",
    "limit",
    "margin",
    "outlet_moved",
    "no_drawings",
    "floor",
    "roof_map",
    "on_floor",
    "place_hint",
    "model_place",
    "propose",
    "save_flue",
    "move_there",
    "proposal",
    "design_intro",
    "stove",
    "take_stove",
]
_SHARED_LABELS = (
    *(
        f"forms.{name}"
        for name in ("start", "more_steps", "take_back", "no_answers", "variant.adopt", "variant.add")
    ),
    *(f"firm.{name}" for name in ("title", "about", "pick", "keep", "search", "logo", "pick_logo", "import")),
    "firm.export_csv",
    "firm.export_toml",
    "firm.name",
)
_SIGNS = {"at_least": "≥ ", "at_most": "≤ "}


@cache
def labels(language: Language) -> dict[str, str]:
    statuses = {
        name: say(f"result.status.{name}", language)
        for name in (*get_args(Status), "not_checked", "not_applicable")
    }
    texts = {name: say(f"web.label.{name}", language) for name in LABELS}
    listed = {name: say(f"checklist.{name}", language) for name in ("further", "may_be_left")}
    headings = {
        "what_to_buy": say("result.what_to_buy", language),
        "checklist": say("checklist.title", language),
    }
    headings |= {key.replace(".", "_"): say(key, language) for key in _SHARED_LABELS}
    return statuses | listed | headings | texts


def view(tab: Tab) -> Data:
    workspace, files, language = tab.workspace, tab.files, tab.language
    state, progress = files.state, workspace.progress
    notices = {"trouble": workspace.trouble, "news": workspace.news, "reply": tab.notice}
    data: Data = {
        "tab": tab.id,
        "language": language,
        "t": labels(language),
        "model": ", ".join(path.name for path in (state.building.paths if state else files.models)),
        "progress": progress and {"text": progress[0].text(language), "done": progress[1]},
        "notices": [_notice(name, notice, language) for name, notice in notices.items() if notice],
        "handled": tab.handled,
        "most_bytes": limits.BUNDLE_BYTES,
        "is_open": state is not None,
    }
    return data | _opened(tab, state) if state else data


def _opened(tab: Tab, state: State) -> Data:
    language, entry = tab.language, tab.current(state)
    steps = {"undo": list(tab.files.project.done)[-1:], "redo": tab.files.project.undone[-1:]}
    position, proposed = tab.position(state), tab.planning.result if tab.pane == "design" else None
    result = proposed or (entry.result if entry else None)
    form = Form.of(entry.result, language, position or 0) if entry else None
    answers = state.view.answers_of(state.view.entries[position]) if position is not None else ()
    return {
        "export": tab.workspace.export,
        "revision": state.view.revision,
        "pane": tab.pane,
        **{name: last[0].what.text(language) if last else None for name, last in steps.items()},
        "position": position,
        "installations": [f"{one.name}: {findings.headline(one, language)}" for _, one in state.checked],
        "result": result and _result(tab, result, is_proposal=bool(proposed)),
        "questions": [field_data(tab, field, state) for field in form.questions()] if form else [],
        "further": [
            {"title": title, "questions": [field_data(tab, field, state) for field in fields]}
            for title, fields in (form.further_questions() if form else {}).items()
        ],
        "answers_file": ", ".join(sorted({PurePath(answer.file).name for answer in answers if answer.file})),
        **(_inputs(tab, form, state) if form and tab.pane == "inputs" else {"rows": []}),
        "firm": firm_data(tab.search, language) if tab.pane in ("inputs", "outputs") else None,
        "sought": tab.sought,
        "outputs": list(_outputs(tab, state)),
        "folder": str(tab.files.folder),
        "dropped": [
            {"name": name, "title": PurePath(name).name, "is_missing": name not in state.view.job.files}
            for name in dict.fromkeys(state.view.site_files)
        ],
        "stage": _stage(tab, state, entry, result),
        "design": _design(tab, state) if tab.pane == "design" else None,
    }


def _notice(name: str, notice: Notice, language: Language) -> Data:
    if isinstance(notice.lines, InputError):
        lines = notice.lines.in_words(language).split("\n")
    else:
        lines = [line.text(language) for line in notice.lines]
    return {"name": name, "tone": notice.tone, "title": notice.title.text(language), "lines": lines}


def _result(tab: Tab, result: Result, is_proposal: bool) -> Data:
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
        "to_buy": [_prose(line.text(language)) for line in advice.to_buy],
        "notes": notes,
    }


def _stove(advice: findings.Advice, language: Language) -> Data | None:
    """What is proposed for a tiled appliance, or why nothing is."""
    lines = [_prose(line.text(language)) for line in advice.about_the_proposal]
    return {"lines": lines, "id": advice.proposal and id(advice.proposal)} if lines else None


def _summary(result: Result, language: Language) -> str:
    count, failed = len(result.checks), sum(check.status == "fail" for check in result.checks)
    if result.verdict == "incomplete":
        return say("web.summary.incomplete", language, count=len(result.questions))
    return say(f"web.summary.{result.verdict}", language, count=count, failed=failed)


def _prose(text: str) -> str:
    """No line ends between a figure and its unit."""
    return re.sub(r"(?<=\d) (?=(mm?|Pa|kW|g/s|°C)\b)", "\u00a0", text)


def field_data(tab: Tab, field: Field, state: State | None = None) -> Data:
    data = {**field._asdict(), "choices": list(field.choices), "suggested": None, "value": None, "fault": ""}
    key = key_at(field.path)
    data["place"] = " ".join(place_of(state.view, field.installation, field.path)) if state else ""
    data["is_date"] = field.is_date and bool(re.fullmatch(r"(\d{4}-\d\d-\d\d)?", field.text))
    data["is_table"] = bool(key and key.table)
    data["is_list"] = bool(key and key.shape == "list" and key.level != "hidden")
    data["is_long"] = bool(key and (key.kind == "text" or key.shape == "list"))
    if fault := tab.faults.get(field.path):
        data |= {"text": fault.text, "fault": " ".join(_faults(fault.error, field.path, tab.language))}
    return data


def _faults(error: InputError, path: str, language: Language) -> Iterator[str]:
    """Beside its own field, the short label is enough."""
    for problem in error.problems:
        if problem.path == path and (key := key_at(path)):
            yield f"{key.label.text(language)} {in_words(problem, language, named=False)}"
        else:
            yield InputError(problem, file=None if problem.path else error.file).in_words(language)


def _inputs(tab: Tab, form: Form, state: State) -> Data:
    result, language, shelf = form.result, tab.language, shelf_of(tab.step)
    assert result
    given = [overlay.file for overlay in state.view.job.given if overlay.file]
    return {
        "step": tab.step,
        "steps": inputs.step_list(result, tab.step, language),
        "kinds": inputs.kind_list(result, language),
        "shelf": shelf and {"name": shelf, "kept_as": name_in(shelf, form.stated)},
        "rows": [_row(tab, row, state) for row in inputs.rows(tab.step, form, tab.opened, given)],
        "variants": _variants(tab, result) if tab.step == VARIANTS else None,
    }


def _row(tab: Tab, row: Row, state: State) -> Data:
    options = [{"text": option.text, "is_chosen": option.is_chosen} for option in row.options]
    return {**row._asdict(), "field": row.field and field_data(tab, row.field, state), "options": options}


def _variants(tab: Tab, result: Result) -> Data:
    language, tab.variants = tab.language, []
    if not can_vary(result):
        return {"note": say("forms.variant.no_chimney", language)}
    wish, kind = (tab.id, VARIANTS), (VARIANTS, language)
    found = tab.workspace.drawings.get(wish, result, kind, lambda: compare(result, language))
    if not isinstance(found, Comparison):
        return {"note": found.in_words(language) if found else say("web.label.searching", language)}
    tab.variants = found.further
    columns = zip(found.names, found.verdicts, found.can_adopt, strict=True)
    return {
        "columns": [
            {"letter": letter_of(n), "name": name, **verdict._asdict(), "can_adopt": can_adopt}
            for n, (name, verdict, can_adopt) in enumerate(columns)
        ],
        "margins": [
            {"title": title, "figures": [f._asdict() for f in figures]} for title, figures in found.margins
        ],
        "further": [option.text for option in found.further],
        "note": say("forms.variant.about", language),
    }


def _outputs(tab: Tab, state: State) -> Iterator[Data]:
    has_leaflet = any(result.leaflet_makers for _, result in state.checked)
    kinds = [kind for kind in exports.KINDS if kind != "client" or has_leaflet]
    for kind in (*kinds, *(kind for kind in ("design", "shelves") if kind in tab.made)):
        turn, made = tab.made.get(kind, (0, exports.Made([], [])))
        yield {
            "kind": kind,
            "title": say(f"web.output.{kind}", tab.language),
            "about": say(f"web.about.{kind}", tab.language),
            "number": turn,
            "files": [{"name": path.name, "number": tab.workspace.offer(path)} for path in made.files],
            "notes": [note.text(tab.language) for note in made.notes],
        }


def _stage(tab: Tab, state: State, entry: Checked | None, result: Result | None) -> Data:
    scenery, later, language = tab.workspace.scenery, tab.workspace.drawings, tab.language
    elements = entry.extracted.modelled.elements if entry else []
    data: Data = {"shows_drawings": tab.shows_drawings, "shows_temperature": tab.shows_temperature}
    if tab.shows_drawings:
        wish, kind = (tab.id, "figures"), ("figures", language)
        found = later.get(wish, result, kind, lambda: drawing.figures(result, language)) if result else []
        data["drawings"] = [] if isinstance(found, InputError) else found
    if tab.shows_temperature and entry:
        wish, kind = (tab.id, "wall"), ("wall", language)
        curve = later.get(wish, entry.result, kind, lambda: drawing.wall_temperature(entry.result, language))
        data["temperature"] = {} if isinstance(curve, InputError) else curve
    if scenery is None or scenery.building is not state.building:
        return data
    scenery.want(elements)
    statuses = {guid: other.verdict for _, other in state.checked for guid in other.installation.elements}
    if entry:
        failed = {
            guid: status for guid, status in subjects.verdicts(entry.result).items() if status == "fail"
        }
        statuses |= failed | dict.fromkeys(elements, entry.result.verdict)
    return data | {
        "batches": list(scenery.batches),
        "origin": scenery.origin,
        "frame": scenery.frames.get(tuple(elements)),
        "is_meshing": bool(scenery.pending) or scenery.holds_back,
        "holds_back": scenery.holds_back,
        "statuses": statuses,
        "solid": [guid for _, other in state.checked for guid in other.installation.elements],
        "axis": entry and drawing.axis(entry),
        "is_wall": bool(entry and entry.extracted.subject.wall),
        "can_join": bool(entry and entry.result.elements and not entry.extracted.subject.wall),
    }


def _design(tab: Tab, state: State) -> Data:
    planning, language, scenery = tab.planning, tab.language, tab.workspace.scenery
    proposal, shown, entry = planning.proposal, planning.map, tab.current(state)
    stated = entry.result.case.as_data() if entry else {}
    faults = {name: error.in_words(language) for name, error in dict(planning.faults).items()}
    asked = planning.questions(language)
    is_ready = bool(scenery and scenery.building is state.building and scenery.frames)
    return {
        **dict(planning.published),
        "needs_update": is_ready and not planning.is_for(state),
        "chosen": [
            _chosen(path, planning.values.get(path), value_at(stated, path), language) for path in CHOSEN
        ],
        "floor": planning.level(),
        "floors": [
            {"level": level, "text": f"{name} ({number(level, language, 2)} m)"}
            for level, name in planning.levels().items()
        ],
        "at": [number(value, language, 2) for value in (planning.at or ())[:2]],
        "has_modelled": any(not (one.case.flue and one.case.flue.proposed) for _, one in state.checked),
        "shows_map": planning.shows_map,
        "map_title": shown and shown.title.text(language),
        "map_note": _prose(shown.note.text(language)) if shown else None if asked else faults.get("map"),
        "legend": shown and legend(language),
        "fault": faults.get("proposal"),
        "questions": [field_data(tab, field) for field in asked],
        "answered": [field_data(tab, field) for field in planning.answered(language)],
        "verdict": proposal and proposal.verdict,
        "title": proposal and say("design.proposal" if proposal.file else "design.no_proposal", language),
        "sentences": [_prose(line.text(language)) for line in proposal.sentences] if proposal else [],
        "can_save": bool(proposal and proposal.file and planning.is_for(state)),
        "move_to": proposal and proposal.move_to,
        "replaces": [*proposal.replaces, *_proposed_before(state)] if proposal and proposal.solids else [],
        "in_the_way": list(proposal.in_the_way) if proposal else [],
    }


def _chosen(path: str, value: Any, stated: Any, language: Language) -> Data:
    key, choices = key_at(path), design_choices(path, language)
    assert key
    words = {name: text for text, name in choices.items()}
    unset = words.get(stated) or say(f"web.unset.{key.name}", language)
    label = key.label.text(language)
    return {
        "path": path,
        "label": label,
        "choices": list(choices),
        "text": words.get(value, ""),
        "unset": unset,
    }


def _proposed_before(state: State) -> Iterator[str]:
    for _, result in state.checked:
        if result.case.flue and result.case.flue.proposed:
            yield from result.installation.elements
