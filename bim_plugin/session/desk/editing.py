"""What a user's change means for the files of answers. Each function gives the state that follows."""

from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any, Literal

from bim_plugin.records.entered import model_data
from bim_plugin.session.desk.answers import Answers, address_of, flat
from bim_plugin.session.desk.state import State
from shared_core import Installation
from shared_core.base.errors import refuse
from shared_core.base.files import answers_path, file_stems
from shared_core.case.outlet import OUTLET, moves_with_outlet
from shared_core.case.paths import is_within, join, keys_along, leaves, overlay_of, value_at

Role = Literal["flue", "part", "appliance"]
"""A flue of its own, a part of the chosen installation's flue, or an appliance."""


def answered(state: State, position: int, values: Mapping[str, Any]) -> State:
    """None takes an answer back, so that the model's value holds again."""
    before = state.checked[position].result.installation
    values = dict(flat(values))
    for path in values:
        source = before.source_of(path)
        if source.file and source.origin != "model" and source.file in [visit.file for visit in state.late]:
            raise refuse("desk.from_visit", file=Path(source.file).name)
    if None in values.values():
        return _edited(state, position, values)
    # A figure of the outlet that was answered earlier moves with the chimney, as the model's figures do.
    wanted = before.overlaid(Installation(overlay_of(values))).case.as_data()
    stale = {
        path: value_at(wanted, path)
        for path in _own(state, position).values
        if is_within(path, OUTLET)
        and path not in values
        and value_at(before.case.as_data(), path) != value_at(wanted, path)
    }
    return _edited(state, position, values if state.late else values | stale)


def cured(state: State, position: int, values: Mapping[str, Any]) -> State:
    """Here None drops a key. TOML cannot say that of the model's values, so their list is given whole."""
    before = state.checked[position].result.installation
    wanted = before.overlaid(Installation(overlay_of(values))).case.as_data()
    gone = [path for path, value in values.items() if value is None]
    after = answered(state, position, {path: value for path, value in values.items() if value is not None})
    after = _edited(after, position, dict.fromkeys(gone)) if gone else after
    got = after.checked[position].result.case.as_data()
    lists = {own for path in gone if value_at(got, path) is not None and (own := _list_around(path))}
    mended = {path: value_at(wanted, path) for path in lists}
    # Within one overlay, a chimney's only section says where the connector enters, and lifts no outlet.
    for path, value in leaves(value_at(wanted, OUTLET), OUTLET):
        if moves_with_outlet(path) and abs(value - (value_at(got, path) or 0)) > 1e-4:
            mended[path] = value
    return _edited(after, position, mended) if mended else after


def with_entry(state: State, position: int, path: str) -> State:
    entries = value_at(state.checked[position].result.case.as_data(), path) or ()
    return _edited(state, position, {join(path, len(entries)): {}})


def without_entry(state: State, position: int, path: str) -> State:
    """The model's entries go on following the model, unless it is one of them that goes."""
    parent, _, step = path.rpartition(".")
    own = value_at(_own(state, position).overlay.data, parent)
    gone = int(step)
    if isinstance(own, Mapping) and gone >= len(
        value_at(state.loaded[position].installation.data, parent) or ()
    ):
        rest = {
            str(int(name) - 1) if name.isdecimal() and int(name) > gone else name: entry
            for name, entry in own.items()
            if name != step
        }
        return _edited(state, position, {parent: rest or None})
    entries = list(value_at(state.checked[position].result.case.as_data(), parent) or ())
    return _edited(state, position, {parent: entries[:gone] + entries[gone + 1 :]})


def marked(state: State, position: int | None, guid: str, role: Role) -> State:
    """An appliance joins the chosen installation if that has none, and a flue one that has no flue."""
    if not any(element.is_a("IfcElement") for element in state.building.elements(guid)):
        raise refuse("hosts.select_flue")
    data = state.loaded[position].modelled.data if position is not None else {}
    flue, appliance = list(data.get("elements") or ()), value_at(data, "appliance.element")
    joins = position is not None and (not appliance if role == "appliance" else role == "part" or not flue)
    if not joins:
        flue, appliance = [], None
    flue = [other for other in flue if other != guid] + ([] if role == "appliance" else [guid])
    address = {"elements": flue or None, "appliance.element": guid if role == "appliance" else appliance}
    name = str(state.building.elements(guid)[0].Name or "")
    own = (
        _own(state, position)
        if joins and position is not None
        else _new(state, name if state.loaded else None)
    )
    return state.read(_with(state.answers, own.edited(address)))


def with_dropped(state: State, position: int, name: str, paths: Sequence[str]) -> State:
    """`paths` are those that the file gives. It is the later word, so answers to them are taken back."""
    own = _own(state, position)
    own = own.edited({path: None for path in paths if path in own.values and path.startswith("measured.")})
    dropped = [other for other in own.memory.dropped if other != name]
    return state.read(_with(state.answers, own.recalling(dropped=[*dropped, name])))


def without_dropped(state: State, name: str) -> State:
    return state.read(
        [
            own.recalling(dropped=[other for other in own.memory.dropped if other != name])
            for own in state.answers
        ]
    )


def _edited(state: State, position: int, values: Mapping[str, Any]) -> State:
    modelled = state.loaded[position].modelled
    own = _own(state, position).edited(values).against(modelled, model_data(modelled))
    return state.with_answers(_with(state.answers, own))


def _with(answers: Sequence[Answers], own: Answers) -> list[Answers]:
    changed = [own if other.path == own.path else other for other in answers]
    return changed if any(other is own for other in changed) else [*changed, own]


def _own(state: State, position: int) -> Answers:
    """The file that holds for this installation alone, be it a new one."""
    for own in reversed(state.answers_for(position)):
        if sum(own.is_for(entry.modelled) for entry in state.loaded) == 1:
            return own
    if len(state.loaded) == 1:
        return _new(state, None)
    stem = file_stems([entry.result.name for entry in state.checked])[position]
    return _new(state, stem).edited(address_of(state.loaded[position].modelled))


def _new(state: State, name: str | None) -> Answers:
    model, stem = state.building.paths[0], "" if name is None else file_stems([name])[0]
    paths = (answers_path(model, stem if n == 1 else f"{stem or 'flue'}-{n}") for n in count(1))
    taken = {own.path for own in state.answers}
    return Answers(next(path for path in paths if path not in taken and not path.exists()))


def _list_around(path: str) -> str | None:
    """The innermost list of tables that the path leads through."""
    found, place = None, ""
    for key, entry in keys_along(path):
        place = join(place, key.name)
        if entry is not None:
            found, place = place, join(place, entry)
    return found
