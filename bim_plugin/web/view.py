"""A tab as plain data for the page, with every text in the tab's language. It reads nothing of the model."""

from collections.abc import Iterator
from pathlib import PurePath

from bim_plugin import exports
from bim_plugin.installations import Checked
from bim_plugin.records import subjects
from bim_plugin.stores.model_files import State
from bim_plugin.web import drawing
from bim_plugin.web.firm import firm_data
from bim_plugin.web.tab import Tab
from bim_plugin.web.views.design import design_data
from bim_plugin.web.views.fields import field_data
from bim_plugin.web.views.result import result_data
from bim_plugin.web.views.steps import inputs_data
from bim_plugin.web.views.words import labels
from bim_plugin.web.workspace import Notice
from shared_core import InputError, Result
from shared_core.base import limits
from shared_core.case.paths import Data
from shared_core.forms import findings
from shared_core.forms.fields import Form
from shared_core.project.picking import shelf_of
from shared_core.text import Language, say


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
    shows_firm = tab.pane == "outputs" or (tab.pane == "inputs" and shelf_of(tab.step))
    return {
        "export": tab.workspace.export,
        "revision": state.view.revision,
        "pane": tab.pane,
        **{name: last[0].what.text(language) if last else None for name, last in steps.items()},
        "position": position,
        "installations": [f"{one.name}: {findings.headline(one, language)}" for _, one in state.checked],
        "result": result and result_data(tab, result, is_proposal=bool(proposed)),
        "questions": [field_data(tab, field, state) for field in form.questions()] if form else [],
        "further": [
            {"title": title, "questions": [field_data(tab, field, state) for field in fields]}
            for title, fields in (form.further_questions() if form else {}).items()
        ],
        "answers_file": ", ".join(sorted({PurePath(answer.file).name for answer in answers if answer.file})),
        **(inputs_data(tab, form, state) if form and tab.pane == "inputs" else {"rows": []}),
        "firm": firm_data(tab.search, language) if shows_firm else None,
        "sought": tab.sought,
        "outputs": list(_outputs(tab, state)),
        "folder": str(tab.files.folder),
        "dropped": [
            {"name": name, "title": PurePath(name).name, "is_missing": name not in state.view.job.files}
            for name in dict.fromkeys(state.view.site_files)
        ],
        "stage": _stage(tab, state, entry, result),
        "design": design_data(tab, state) if tab.pane == "design" else None,
    }


def _notice(name: str, notice: Notice, language: Language) -> Data:
    if isinstance(notice.lines, InputError):
        lines = notice.lines.in_words(language).split("\n")
    else:
        lines = [line.text(language) for line in notice.lines]
    return {"name": name, "tone": notice.tone, "title": notice.title.text(language), "lines": lines}


def _outputs(tab: Tab, state: State) -> Iterator[Data]:
    kinds = exports.offered(state.checked)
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
