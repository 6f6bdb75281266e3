"""The designations that a model gives its chimney and its connector."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from bim_plugin.ifc.geometry.scene import Scene
from bim_plugin.ifc.model.building import Entity
from bim_plugin.ifc.routing.routes import Route
from bim_plugin.ifc.to_case.notes import Notes
from shared_core import InputError
from shared_core.physics.designation import Designation, parse, weaker


def note_designations(scene: Scene, route: Route, notes: Notes) -> None:
    """Of several, the worst in each class holds. A connector has one only if all its straight pieces do."""
    first = route.first_chimney_leg
    for path, legs in (
        ("flue.designation", route.legs[first:]),
        ("flue.connector_designation", route.legs[:first]),
    ):
        marked = [(leg, list(_stated(scene, leg.element))) for leg in legs if leg.element]
        found = [(leg.element, designation) for leg, stated in marked for designation in stated]
        if found and (path == "flue.designation" or all(s or leg.kind != "straight" for leg, s in marked)):
            notes.put(
                path, str(reduce(weaker, (designation for _, designation in found))), found[0][0], "property"
            )


def _stated(scene: Scene, element: Entity) -> Iterator[Designation]:
    """Any property that reads like one; IFC has no name for it."""
    for values in scene.properties(element).values():
        for value in values.values():
            with suppress(InputError):
                if isinstance(value, str):
                    yield parse(value)
