"""A proposed flue for a desk's model: what it starts from, and how it becomes part of the building."""

from itertools import count
from typing import Any

from bim_plugin.design import Proposal
from bim_plugin.ifc.model.building import Building
from bim_plugin.session.desk.answers import ADDRESS
from bim_plugin.session.desk.desk import Desk
from bim_plugin.session.desk.exports import Made
from bim_plugin.session.desk.state import State
from shared_core import Installation, Result
from shared_core.base.errors import refuse
from shared_core.base.files import locked
from shared_core.base.outputs import Outputs
from shared_core.case.paths import leaves, overlay_of, value_at
from shared_core.text import Message


def ground(desk: Desk, state: State) -> tuple[Building, list[Installation]]:
    """The building and its overlays, without the proposal that was saved before but with its inputs."""
    pairs = zip(state.building.files, state.building.paths, strict=True)
    own = [(file, path) for file, path in pairs if path != desk.designed]
    building = Building([file for file, _ in own], [path for _, path in own])
    overlays = [o for o in state.overlays() if not o.elements or any(map(building.elements, o.elements))]
    earlier = (own for _, own in state.checked if not all(map(building.elements, own.installation.elements)))
    return building, [*(Installation(overlay_of(_typed(own))) for own in earlier), *overlays]


def _typed(result: Result) -> dict[str, Any]:
    """Of site and appliance, which hold for a flue at any place."""
    data = result.case.as_data()
    return {
        path: value_at(data, ".printed.".join(path.rsplit(".", 1))) or value
        for path, value in leaves({name: data.get(name) for name in ("project", "site", "appliance")})
        if path in result.sources and result.sources[path].origin == "overlay" and path not in ADDRESS
    }


def save(desk: Desk, state: State, proposal: Proposal) -> Made:
    """The file holds what was answered for the flue that it replaces, so those answers become a backup."""
    if not (proposal.result and (content := proposal.ifc)):
        raise refuse("design.no_proposal")
    building, taken = ground(desk, state)[0], {*proposal.replaces, *proposal.result.installation.elements}
    staying = [
        entry.modelled
        for entry in state.loaded
        if taken.isdisjoint(entry.modelled.elements) and all(map(building.elements, entry.modelled.elements))
    ]
    outputs = Outputs(building.paths)
    outputs.add(desk.designed, content, "model")
    with locked(desk.designed.parent):
        made = Made(outputs.write(), outputs.notes)
        for path in (own.path for own in state.answers if not any(map(own.is_for, staying))):
            names = (path.with_name(f"{path.name}{f'.{n}' if n > 1 else ''}.bak") for n in count(1))
            backup = path.rename(next(name for name in names if not name.exists()))
            made.notes.append(Message("desk.retired", backup=backup.name))
    return made
