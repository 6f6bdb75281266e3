"""The design pane of one tab. Nothing of it is kept until the proposal is saved."""

from collections.abc import Mapping, Sequence
from math import isfinite
from typing import TYPE_CHECKING, Any, cast

from bim_plugin.exports import Made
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
from shared_core.text import Language, Message

if TYPE_CHECKING:
    from bim_plugin.design import Proposal

CHOSEN = ("appliance.typical", "site.rules")
"""What decides the most about a design, and so is offered before anything is asked."""
Point = tuple[float, float, float]
_ABOVE_M = 1.0


class Planning:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.values: dict[str, Any] = {}
        self.floor: float | None = None
        self.shows_map = True
        self.is_placed = False
        self.at: Point | None = None
        """None with `is_placed` means the model's own appliance or chimney."""
        self.proposal: Proposal | None = None
        self.map: RoofMap | None = None
        self.faults: dict[str, InputError] = {}
        """Why there is no `map`, or no `proposal`."""
        self.published: dict[str, str] = {}
        """The names of the `map` and of the proposal's `solids`."""
        self._basis: State | None = None
        self._mapped: object = None

    @property
    def result(self) -> Result | None:
        """None also where the checks hold and the proposal is refused all the same."""
        result = self.proposal.result if self.proposal else None
        return result if self.proposal and result and result.verdict == self.proposal.verdict else None

    def is_for(self, state: State) -> bool:
        return self._basis is state

    def level(self) -> float:
        """The chosen storey's, at first that nearest to the ground floor's usual zero."""
        return min(self.levels(), key=lambda level: abs(level - (self.floor or 0)), default=0.0)

    def levels(self) -> dict[float, str]:
        storeys = self.workspace.scenery.storeys if self.workspace.scenery else ()
        return {s["elevation_m"]: s["name"] or "" for s in storeys if s["elevation_m"] is not None}

    def update(self, state: State, language: Language) -> None:
        """The proposal first, since the map takes longer."""
        self._basis = state
        if self.is_placed:
            self._propose(language)
        if self._mapped != (key := (self._basis, self.values, self.level())):
            self._mapped = key
            self._draw_map()

    def draw(self, state: State, level: float | None, language: Language) -> None:
        if level is not None:
            self.floor = level
            self.at = self.at and (self.at[0], self.at[1], self.level())
        if level is not None or not self.is_for(state):
            self.update(state, language)

    def place(self, state: State, at: list[float | str] | None, language: Language) -> None:
        point = [_metres(value) for value in (at or ())[:2]]
        self.at, self.is_placed = (point[0], point[1], self.level()) if point else None, True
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
        if not (field or path in CHOSEN):
            raise refuse("project.overtaken")
        value = field.value_of(text) if field else design_choices(path, language).get(text)
        before = self.values
        self.values = {key: item for key, item in {**before, path: value}.items() if item is not None}
        self.update(state, language)
        for fault in list(self.faults.values()):
            if is_within(fault.problems[0].path or "", path):
                self.values = before
                self.update(state, language)
                raise fault

    def adopt(self, state: State) -> tuple[list[str], Made]:
        """The elements of the saved flue, and its file."""
        if not (self.proposal and self.result and self.is_for(state)):
            raise refuse("project.overtaken")
        saved = self.result.installation.elements, self.workspace.files.save_proposal(self.proposal)
        self.proposal, self.at, self.is_placed, self.values = None, None, False, {}
        self._publish("solids", None)
        return saved

    def _inputs(self) -> tuple[Building, list[Installation]]:
        building, overlays = self.workspace.files.without_proposal()
        return building, [*overlays, Installation(overlay_of(self.values))]

    def _propose(self, language: Language) -> None:
        from bim_plugin.design import propose

        scenery, proposal = self.workspace.scenery, None
        self.faults.pop("proposal", None)
        # A finished floor may lie above its storey's level, so the floor is sought from a little higher.
        at = self.at and (self.at[0], self.at[1], self.at[2] + _ABOVE_M)
        try:
            with as_input_error(), self.workspace.working(Message("web.stage.designing")) as tell:
                proposal = propose(*self._inputs(), at=at, language=language, progress=tell, drop=True)
        except InputError as error:
            self.faults["proposal"] = error
        assert scenery
        solids = proposal.solids if proposal else ()
        self._publish(
            "solids", [{"kind": solid.kind, "points": scenery.packed(solid.triangles)} for solid in solids]
        )
        self.proposal = proposal

    def _draw_map(self) -> None:
        from bim_plugin.design import roof_map

        scenery, self.map = self.workspace.scenery, None
        self.faults.pop("map", None)
        self._publish("map", None)
        try:
            with as_input_error(), self.workspace.working(Message("web.stage.mapping")) as tell:
                self.map = roof_map(*self._inputs(), floor_m=self.level(), at=self.at, progress=tell)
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


def _metres(value: float | str) -> float:
    figure = read_figure(value, "m") if isinstance(value, str) else None
    number = figure.low if figure else value
    if isinstance(number, str) or not isfinite(number) or abs(number) > 1e9:
        raise refuse("web.no_point")
    return float(number)


def _form(language: Language) -> Form:
    """Of no installation."""
    return Form(Installation({}), language)
