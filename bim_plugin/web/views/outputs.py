"""The pane of outputs: all that lies in their folder, and whether it still matches."""

from collections.abc import Iterator

from bim_plugin import exports
from bim_plugin.stores.model_files import State
from bim_plugin.stores.output_folder import Basis, Output
from bim_plugin.web.tab import Tab
from shared_core.case.paths import Data
from shared_core.text import say


def outputs_data(tab: Tab, state: State) -> Iterator[Data]:
    files, language, offered = tab.files, tab.language, exports.offered(state.checked)
    listed: dict[str, list[Data]] = {kind: [] for kind in offered}
    is_unsure = tab.has_refusals(state) or tab.workspace.trouble
    for output in files.outputs.listed(None if is_unsure else Basis.of(state.checked, state.building.paths)):
        listed.setdefault(output.kind, []).append(_file(tab, output))
    if files.designed in state.building.paths:
        listed["design"] = [_file(tab, Output("model", files.designed, "current"))]
    for kind, found in listed.items():
        made = tab.made.get(kind)
        is_outdated = any(file["standing"] == "outdated" for file in found)
        is_whole = kind == "handover" and found and not is_outdated
        yield {
            "kind": kind,
            "title": say(f"web.output.{kind}", language),
            "about": say(f"web.about.{kind}", language),
            "can_make": kind in offered,
            "files": found,
            "whole": f"/handover?project={tab.workspace.id}" if is_whole else None,
            "fresh": tab.fresh[0] if made and tab.fresh[1] == kind else 0,
            "written": [path.name for path in made.files] if made else [],
            "notes": [note.text(language) for note in made.notes] if made and not is_outdated else [],
        }


def _file(tab: Tab, output: Output) -> Data:
    """What no longer matches is not offered, unless it was issued."""
    workspace, standing = tab.workspace, output.standing
    is_offered = standing != "outdated" or output.kind == "handover"
    return {
        "name": output.path.name,
        "link": f"/file/{workspace.offer(output.path)}?project={workspace.id}" if is_offered else None,
        "standing": standing,
        "remark": "" if standing == "current" else say(f"web.standing.{standing}", tab.language),
    }
