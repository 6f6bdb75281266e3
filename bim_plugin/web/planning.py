"""The design pane of one tab. Nothing of it is kept until the proposal is saved."""

from collections.abc import Mapping, Sequence
from math import dist, isfinite
from typing import TYPE_CHECKING, Any, cast

from bim_plugin.exports import Made
from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Building
from bim_plugin.stores.model_files import State
from bim_plugin.web.workspace import Workspace
from shared_core import InputError, Installation, Result
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.figures import read_figure
from shared_core.case.paths import is_within, overlay_of
from shared_core.case.question import Question
from shared_core.forms.fields import Field, Form
from shared_core.forms.wording import design_choices
from shared_core.report.figures.roof_map import colour_of
from shared_core.results.exhibits import RoofMap
from shared_core.text import Language, Message, say

if TYPE_CHECKING:
    from bim_plugin.design import Place, Proposal
    from bim_plugin.design.designer import Wanted

ROUTE = "route"
CHOSEN = ("appliance.typical", "site.rules", "flue.section_defaults.construction")
"""What decides the most about a design, and so is offered before anything is asked."""
_KEEPS = "appliance.keeps_data_sheet"
Point = tuple[float, float, float]
_ON_A_STOREY_M = 0.3
_AS_SHOWN_M = 0.0075
"""The fields show centimetres."""


class Planning:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.values: dict[str, Any] = {}
        self.route: Wanted = None
        self.floor: float | None = None
        self.kept: dict[str, Any] = {}
        """What was chosen for the saved flue, and so holds for the next."""
        self.shows_map = True
        self.is_placed = self.is_saved = False
        """`is_saved` until there is another proposal."""
        self.at: Point | None = None
        """None with `is_placed` means the model's own appliance or chimney."""
        self.proposal: Proposal | None = None
        self.places: Sequence[Place] | None = None
        """The best, once they have been searched for."""
        self.map: RoofMap | None = None
        self.faults: dict[str, InputError] = {}
        """Why there is no `map`, no `proposal`, or no `places`."""
        self.published: dict[str, str] = {}
        """The names of the `map` and of the proposal's `solids`."""
        self._basis: State | None = None
        self._mapped: object = None
        self._searched: object = None

    @property
    def result(self) -> Result | None:
        """None also where the checks hold and the proposal is refused all the same."""
        result = self.proposal.result if self.proposal else None
        return result if self.proposal and result and result.verdict == self.proposal.verdict else None

    def is_for(self, state: State) -> bool:
        return self._basis is state

    def level(self) -> float:
        """The chosen storey's, at first that nearest to the ground floor's usual zero."""
        if self.floor is not None:
            return self.floor
        return min(self.levels(), key=abs, default=0.0)

    def storey_at(self, z: float) -> float:
        """The level of the one that a floor belongs to."""
        return min(self.levels(), key=lambda level: (level > z + _ON_A_STOREY_M, abs(level - z)), default=z)

    def levels(self) -> dict[float, str]:
        storeys = self.workspace.scenery.storeys if self.workspace.scenery else ()
        return {s["elevation_m"]: s["name"] or "" for s in storeys if s["elevation_m"] is not None}

    def update(self, state: State, language: Language) -> None:
        """The proposal first, since map and places take longer. A house with no flue is searched unasked."""
        if not (self.workspace.scenery and self.workspace.scenery.origin):
            return  # The page asks again once the house is drawn.
        if self._basis is None or self._basis.building is not state.building:
            self._remember(state)
        self._basis = state
        if self.is_placed:
            self._propose(state, language)
        if self._mapped != (key := (state, self.values, self.level())):
            self._mapped = key
            self._draw_map(state)
        if self._searched != (state, self.values, self.route):
            self.places = None
            self.faults.pop("places", None)
            if not (self.is_placed or state.checked or "map" in self.faults):
                self.search(state, language)

    def draw(self, state: State, level: float | None, language: Language) -> None:
        if level is not None:
            self.floor = level
            self.at = self.at and (self.at[0], self.at[1], level)
        if level is not None or not self.is_for(state):
            self.update(state, language)

    def search(self, state: State, language: Language) -> None:
        from bim_plugin.design import propose

        self._searched, self.places = (state, self.values, self.route), ()
        try:
            with as_input_error(), self.workspace.working(Message("design.stage.search")) as tell:
                found = propose(
                    *self._inputs(state), search=True, language=language, progress=tell, **self._wishes()
                )
            self.places = found.places
            if not found.places:
                self.faults["places"] = InputError(*found.sentences, *(q.text for q in found.questions))
        except InputError as error:
            self.faults["places"] = error

    def place(self, state: State, at: list[float | str] | None, language: Language) -> None:
        point = [_metres(value) for value in at or ()]
        self.floor = self.storey_at(point[2]) if point[2:] else self.floor
        before, self.is_placed = self.at, True
        self.at = (point[0], point[1], self.level()) if point else None
        if self.at != before:
            self.values = {path: value for path, value in self.values.items() if _holds_anywhere(path)}
        self.update(state, language)

    def questions(self, language: Language) -> list[Field]:
        """The proposal's, or before there is one the map's."""
        if result := self.result:
            return Form.of(result, language).questions()
        fault = self.faults.get("map")
        texts = cast(Sequence[Message], fault.problems[0].args.get("questions", ())) if fault else ()
        return [_form(language).asked(Question(text.path, text)) for text in texts if text.path]

    def answered(self, language: Language) -> list[Field]:
        """So that they can be corrected."""
        form = _form(language)
        return [form.holding(path, value) for path, value in self.values.items() if path not in CHOSEN]

    def answer(self, state: State, path: str, text: str, language: Language) -> None:
        fields = (*self.questions(language), *self.answered(language))
        field = next((field for field in fields if field.path == path), None)
        self.is_placed = self.is_placed or self.at is not None
        if path == ROUTE:
            self.route = routes(language).get(text)
            self.update(state, language)
            return
        if not (field or path in CHOSEN):
            raise refuse("project.overtaken")
        value = field.value_of(text) if field else design_choices(path, language).get(text)
        before = self.values
        changes = {path: value, **({_KEEPS: None} if path == CHOSEN[0] else {})}
        self.values = {key: item for key, item in (before | changes).items() if item is not None}
        self.update(state, language)
        for fault in list(self.faults.values()):
            if is_within(fault.problems[0].path or "", path):
                self.values = before
                self.update(state, language)
                raise fault

    def adopt(self, state: State, at: list[str] | None, language: Language) -> tuple[list[str], Made]:
        """The elements of the saved flue, and its file. `at` stands in the fields, proposed or not."""
        if at and any(at) and (self.at is None or dist(list(map(_metres, at)), self.at[:2]) > _AS_SHOWN_M):
            self.place(state, list(at), language)
        if not (self.proposal and self.result and self.is_for(state)):
            raise refuse(
                "design.no_proposal" if self.is_placed and self.is_for(state) else "project.overtaken"
            )
        saved = self.result.installation.elements, self.workspace.files.save_proposal(self.proposal)
        self.proposal, self.is_placed, self.is_saved, self.values = None, False, True, {}
        self._publish("solids", None)
        return saved

    def _remember(self, state: State) -> None:
        """Where the saved flue's appliance stands, unless the user is placing another."""
        from bim_plugin.design.lasting import typed_in

        saved = set(self.workspace.files.saved_flue())
        own = [result for _, result in state.checked if saved & set(result.installation.elements)]
        self.kept = {p: v for one in own for p, v in typed_in(one.installation).items() if p in CHOSEN}
        guid = next((one.case.appliance.element for one in own if one.case.appliance), None)
        if not (
            guid
            and not self.is_placed
            and (mesh := Scene(state.building).mesh(state.building.elements(guid)[0]))
        ):
            return
        self.floor = self.storey_at(float(mesh.box.low[2]))
        self.at = (mesh.hull.centroid.x, mesh.hull.centroid.y, self.floor) if guid in saved else None

    def _inputs(self, state: State) -> tuple[Building, list[Installation]]:
        return state.building, [*state.overlays, Installation(overlay_of(self.values))]

    def _wishes(self, at: Point | None = None) -> dict[str, Any]:
        """One of the best places keeps the route that it was found with."""
        is_outside = at and any(p.route == "outside" and p.at[:2] == at[:2] for p in self.places or ())
        return {
            "route": "outside" if is_outside else self.route,
            "leaving": self.workspace.files.saved_flue(),
        }

    def _propose(self, state: State, language: Language) -> None:
        from bim_plugin.design import Refused, propose

        scenery, proposal, wishes = self.workspace.scenery, None, self._wishes(self.at)
        self.faults.pop("proposal", None)
        try:
            with as_input_error(), self.workspace.working(Message("web.stage.designing")) as tell:
                proposal = propose(
                    *self._inputs(state),
                    at=self.at,
                    language=language,
                    progress=tell,
                    on_storey=True,
                    **wishes,
                )
        except InputError as error:
            self.faults["proposal"] = error
            proposal = error.proposal if isinstance(error, Refused) else None
        if proposal and proposal.at and self.at is None:
            self.floor = self.storey_at(proposal.at[2])
        assert scenery
        solids = proposal.solids if proposal else ()
        self._publish(
            "solids", [{"kind": solid.kind, "points": scenery.packed(solid.triangles)} for solid in solids]
        )
        self.proposal, self.is_saved = proposal, False

    def _draw_map(self, state: State) -> None:
        from bim_plugin.design import roof_map

        scenery, self.map = self.workspace.scenery, None
        self.faults.pop("map", None)
        self._publish("map", None)
        try:
            with as_input_error(), self.workspace.working(Message("web.stage.mapping")) as tell:
                leaving = self.workspace.files.saved_flue()
                self.map = roof_map(
                    *self._inputs(state), floor_m=self.level(), at=self.at, leaving=leaving, progress=tell
                )
        except InputError as error:
            self.faults["map"] = error
            return
        assert scenery and scenery.origin
        x, y, z = scenery.origin
        cells = [
            [cell.x - x, cell.y - y, cell.roof_m - z, colour_of(cell.needed_m)] for cell in self.map.cells
        ]
        level = self.map.floor_m - z
        rooms = [
            {"name": room.name, "at": [room.centre[0] - x, room.centre[1] - y, level]}
            for room in self.map.rooms
        ]
        self._publish("map", {"step": self.map.step_m, "cells": cells, "rooms": rooms})

    def _publish(self, what: str, data: Mapping[str, Any] | list[Any] | None) -> None:
        self.workspace.published.pop(self.published.pop(what, ""), None)
        if data:
            self.published[what] = self.workspace.publish(data)


def routes(language: Language) -> dict[str, "Wanted"]:
    return {say("web.route.inside", language): "inside", say("web.route.outside", language): "outside"}


def _holds_anywhere(path: str) -> bool:
    """An answer about one room, wall or way ends when the appliance is put elsewhere."""
    from bim_plugin.design import lasting

    is_hazard = any(is_within(path, table) for table in lasting.HAZARDS)
    return is_hazard or not (lasting.of_one_way(path) or lasting.is_by_position(path))


def _metres(value: float | str) -> float:
    figure = read_figure(value, "m") if isinstance(value, str) else None
    number = figure.low if figure else value
    if isinstance(number, str) or not isfinite(number) or abs(number) > 1e9:
        raise refuse("web.no_point")
    return float(number)


def _form(language: Language) -> Form:
    """Of no installation."""
    return Form(Installation({}), language)
