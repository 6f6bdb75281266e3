"""The pane in which a flue is designed."""

from collections.abc import Iterator
from typing import Any

from bim_plugin.stores.model_files import State
from bim_plugin.web.planning import CHOSEN
from bim_plugin.web.tab import Tab
from bim_plugin.web.views.fields import field_data
from bim_plugin.web.views.words import prose
from shared_core.case.paths import Data, key_at, value_at
from shared_core.forms.wording import design_choices
from shared_core.report.figures.roof_map import legend
from shared_core.text import Language, number, say


def design_data(tab: Tab, state: State) -> Data:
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
        "map_note": prose(shown.note.text(language)) if shown else None if asked else faults.get("map"),
        "legend": shown and legend(language),
        "fault": faults.get("proposal"),
        "questions": [field_data(tab, field) for field in asked],
        "answered": [field_data(tab, field) for field in planning.answered(language)],
        "verdict": proposal and proposal.verdict,
        "title": proposal and say("design.proposal" if proposal.file else "design.no_proposal", language),
        "sentences": [prose(line.text(language)) for line in proposal.sentences] if proposal else [],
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
