"""A tab as plain data for the page, with every text in the tab's language. It reads nothing of the model."""

from pathlib import PurePath

import numpy as np

from bim_plugin.ifc.to_case.notes import place
from bim_plugin.installations import Checked
from bim_plugin.records import subjects
from bim_plugin.stores.model_files import State
from bim_plugin.web import drawing
from bim_plugin.web.firm import firm_data
from bim_plugin.web.tab import Tab
from bim_plugin.web.views.design import design_data
from bim_plugin.web.views.fields import field_data
from bim_plugin.web.views.outputs import outputs_data
from bim_plugin.web.views.result import result_data, standing
from bim_plugin.web.views.steps import inputs_data
from bim_plugin.web.views.words import labels
from shared_core import InputError, Result
from shared_core.base import limits
from shared_core.case.paths import Data
from shared_core.forms import findings
from shared_core.forms.fields import Form
from shared_core.project.marks import marked
from shared_core.project.picking import shelf_of
from shared_core.text import Language, Message, say


def view(tab: Tab) -> Data:
    workspace, files, language = tab.workspace, tab.files, tab.language
    state, progress = files.state, workspace.progress
    trouble = workspace.trouble
    replies = (notice for notice in tab.notices if trouble or not notice.is_about("web.not_current"))
    data: Data = {
        "tab": tab.id,
        "project": workspace.id,
        "language": language,
        "t": labels(language),
        "model": ", ".join(path.name for path in (state.building.paths if state else files.models)),
        "progress": progress and {"text": progress[0].text(language), "done": progress[1]},
        "notices": [
            *([trouble.data(language, can_close=False)] if trouble else []),
            *(notice.data(language) for notice in (*replies, *workspace.news)),
        ],
        "handled": tab.editing.handled,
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
    names, refused = _names(state, language), list(tab.refused(state))
    shows_firm = tab.pane == "outputs" or (tab.pane == "inputs" and shelf_of(tab.step))
    return {
        "export": tab.workspace.export,
        "revision": state.view.revision,
        "pane": tab.pane,
        **{name: last[0].what.text(language) if last else None for name, last in steps.items()},
        **({"undo": Message("questions.place", refused[-1]).text(language)} if refused else {}),
        "position": position,
        "installations": [f"{name}: {_headline(tab, state, n)}" for n, name in enumerate(names)],
        "name": None if position is None else names[position],
        "result": result and result_data(tab, state, result, is_proposal=bool(proposed)),
        "questions": [field_data(tab, field, state) for field in form.questions()] if form else [],
        "further": [
            {"title": title, "questions": [field_data(tab, field, state) for field in fields]}
            for title, fields in (form.further_questions() if form else {}).items()
        ],
        "answers_file": ", ".join(sorted({PurePath(answer.file).name for answer in answers if answer.file})),
        **(inputs_data(tab, form, state) if form and tab.pane == "inputs" else {"rows": []}),
        "firm": firm_data(tab.search, language) if shows_firm else None,
        "sought": tab.sought,
        "outputs": list(outputs_data(tab, state)) if tab.pane == "outputs" else [],
        "folder": str(tab.files.outputs.path),
        "dropped": [
            {"name": name, "title": PurePath(name).name, "is_missing": name not in state.view.job.files}
            for name in dict.fromkeys(state.view.site_files)
        ],
        "stage": _stage(tab, state, entry, result),
        "design": design_data(tab, state) if tab.pane == "design" else None,
    }


def _names(state: State, language: Language) -> list[str]:
    """Those of one name are told apart by their rooms, and if need be by their places."""
    plain = [result.name for _, result in state.checked]
    rooms = [result.case.room.name if result.case.room else None for _, result in state.checked]
    names = []
    for (extracted, result), name, room in zip(state.checked, plain, rooms, strict=True):
        spot = extracted.route[0] if extracted.route else extracted.subject.place
        is_unsure = len(spot) == 3 and (
            not room or list(zip(plain, rooms, strict=True)).count((name, room)) > 1
        )
        marks = [*filter(None, [room]), *([place(np.array(spot)).text(language)] if is_unsure else [])]
        names.append(f"{name} ({', '.join(marks)})" if plain.count(result.name) > 1 and marks else name)
    return names


def _headline(tab: Tab, state: State, position: int) -> str:
    result = state.checked[position].result
    if standing(result, tab.refusals.of(state.view, position)) == result.verdict:
        return findings.headline(result, tab.language)
    return say("result.status.incomplete", tab.language)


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
        refused = tab.refusals.of(state.view, tab.position(state))
        statuses |= failed | dict.fromkeys(elements, standing(entry.result, refused))
    return data | {
        "batches": list(scenery.batches),
        "origin": scenery.origin,
        "frame": scenery.frames.get(tuple(elements)),
        "is_meshing": bool(scenery.pending) or scenery.holds_back,
        "holds_back": scenery.holds_back,
        "statuses": statuses,
        "solid": [guid for _, other in state.checked for guid in other.installation.elements],
        "marked": marked(state.view.job),
        "axis": entry and drawing.axis(entry),
        "is_wall": bool(entry and entry.extracted.subject.wall),
        "can_join": bool(entry and entry.result.elements and not entry.extracted.subject.wall),
    }
