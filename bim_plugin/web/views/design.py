"""The pane in which a flue is designed."""

from typing import TYPE_CHECKING, Any

from bim_plugin.stores.model_files import State
from bim_plugin.web.planning import CHOSEN, ROUTE, Planning, routes
from bim_plugin.web.tab import Tab
from bim_plugin.web.views.fields import field_data
from bim_plugin.web.views.words import prose
from shared_core.case.paths import Data, key_at, value_at
from shared_core.forms.wording import design_choices
from shared_core.report.figures.roof_map import legend, note
from shared_core.text import Language, number, say

if TYPE_CHECKING:
    from bim_plugin.design import Place


def design_data(tab: Tab, state: State) -> Data:
    planning, language, scenery = tab.planning, tab.language, tab.workspace.scenery
    proposal, shown, entry = planning.proposal, planning.map, tab.current(state)
    stated = entry.result.case.as_data() if entry else {}
    typed = {path: value_at(stated, path) for path in CHOSEN if not path.startswith("flue.")}
    typed |= planning.kept
    is_saved = tab.files.designed in state.building.paths
    faults = {name: error.in_words(language) for name, error in dict(planning.faults).items()}
    asked = planning.questions(language)
    is_ready = bool(scenery and scenery.building is state.building and scenery.frames)
    return {
        **dict(planning.published),
        "needs_update": is_ready and not planning.is_for(state),
        "chosen": [
            *(_chosen(path, planning.values.get(path), typed.get(path), language) for path in CHOSEN),
            _route(planning.route, language),
        ],
        "places": [_place(n, place, planning, language) for n, place in enumerate(planning.places or (), 1)],
        "can_search": planning.places is None and bool(planning.is_placed or state.checked),
        "no_places": faults.get("places"),
        "overwrites": say("web.overwrites", language, file=tab.files.designed.name) if is_saved else None,
        "floor": planning.level(),
        "floors": [
            {"level": level, "text": f"{name} ({number(level, language, 2)} m)"}
            for level, name in planning.levels().items()
        ],
        "at": [number(value, language, 2) for value in (planning.at or ())[:2]],
        "has_modelled": any(not (one.case.flue and one.case.flue.proposed) for _, one in state.checked),
        "shows_map": planning.shows_map,
        "map_title": shown and shown.title.text(language),
        "map_note": prose(note(shown, language)) if shown else None if asked else faults.get("map"),
        "legend": shown and legend(language),
        "fault": faults.get("proposal"),
        "questions": [field_data(tab, field, state) for field in asked],
        "answered": [field_data(tab, field, state) for field in planning.answered(language)],
        "verdict": proposal and proposal.verdict,
        "title": proposal and say("design.proposal" if proposal.file else "design.no_proposal", language),
        "sentences": [prose(line.text(language)) for line in proposal.sentences] if proposal else [],
        "can_save": bool(proposal and proposal.file and planning.is_for(state)),
        "move_to": proposal and proposal.move_to,
        "replaces": list(proposal.replaces) if proposal and proposal.solids else [],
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


def _route(chosen: str | None, language: Language) -> Data:
    choices = routes(language)
    return {
        "path": ROUTE,
        "label": say("web.route.label", language),
        "choices": list(choices),
        "text": next((text for text, name in choices.items() if name == chosen), ""),
        "unset": say("web.unset.route", language),
    }


def _place(position: int, place: "Place", planning: Planning, language: Language) -> Data:
    storey = planning.storey_at(place.at[2])
    return {
        "number": position,
        "at": list(place.at),
        "title": ", ".join(filter(None, (place.room, planning.levels().get(storey)))),
        "reasons": prose("; ".join(reason.text(language) for reason in place.reasons)),
        "is_on_this_floor": storey == planning.level(),
        "is_taken": planning.is_placed and planning.at == (*place.at[:2], storey),
    }
