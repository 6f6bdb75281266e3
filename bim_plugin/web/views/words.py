"""The page's fixed texts."""

import re
from functools import cache
from typing import get_args

from shared_core.results.result import Status
from shared_core.text import Language, say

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
    "best_places",
    "find_places",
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
    "start",
    "recent",
    "no_recent",
    "forget",
    "sample",
    "open_model",
    "open_hint",
    "folder",
    "up",
    "open",
    "no_models_here",
    "unmark",
    "offline",
    "discard",
    "download_all",
    "no_storey",
]
_SHARED_LABELS = (
    *(
        f"forms.{name}"
        for name in ("start", "more_steps", "take_back", "no_answers", "variant.adopt", "variant.add")
    ),
    *(f"firm.{name}" for name in ("title", "about", "keep", "search", "logo", "pick_logo", "import")),
    "firm.export_csv",
    "firm.export_toml",
    "firm.name",
)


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


def prose(text: str) -> str:
    """No line ends between a figure and its unit."""
    return re.sub(r"(?<=\d) (?=(mm?|Pa|kW|g/s|°C)\b)", "\u00a0", text)
