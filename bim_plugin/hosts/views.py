"""What a host shows of checked installations: lines of text, colours and shapes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Building
from bim_plugin.installations import Checked
from bim_plugin.records import subjects
from shared_core.forms.findings import Advice, Cure, headline, notes
from shared_core.results.result import Item, ItemStatus, Result, Status, worst
from shared_core.text import Language, say

Colour = tuple[float, float, float]
COLOURS: dict[Status, Colour] = {
    "pass": (0.13, 0.62, 0.33),
    "fail": (0.85, 0.16, 0.13),
    "incomplete": (0.95, 0.68, 0.1),
}
ROUTE_COLOUR: Colour = (0.1, 0.4, 0.95)

_MOST_SHAPES = 3000
_NOT_SHOWN = ("IfcFeatureElement", "IfcVirtualElement", "IfcGeographicElement")


class Line(NamedTuple):
    """An installation (depth 0), an item or heading (1), a check (2), or a cure or note (3)."""

    depth: int
    text: str
    status: ItemStatus | None = None
    margin: str = ""
    elements: tuple[str, ...] = ()
    """What a click selects."""
    cure: Cure | None = None
    """What `Session.apply` takes."""


class Shape(NamedTuple):
    guid: str
    name: str
    triangles: Array


def lines(checked: Sequence[Checked], language: Language, advice: Sequence[Advice] = ()) -> Iterator[Line]:
    """`advice` is each installation's, or empty while it has not been searched for."""
    if not checked:
        yield Line(0, say("hosts.nothing_found", language), "incomplete")
    for position, (_, result) in enumerate(checked):
        found = advice[position] if advice else Advice([], [])
        whole = tuple(result.installation.elements)
        yield Line(0, f"{headline(result, language)}: {result.name}", result.verdict, "", whole)
        for item in result.checklist:
            yield from _item_lines(result, item, found, language)
        if found.to_buy:
            yield Line(1, say("result.what_to_buy", language), elements=whole)
            yield from (Line(3, line.text(language)) for line in found.to_buy)
        for group in notes(result, language):
            yield Line(1, group.heading, elements=whole)
            status: Status | None = "incomplete" if group.kind == "warnings" else None
            yield from (Line(3, note.text, status) for note in group.entries)


def _item_lines(result: Result, item: Item, advice: Advice, language: Language) -> Iterator[Line]:
    word, whole = say(f"result.status.{item.status}", language), tuple(result.installation.elements)
    yield Line(1, item.name.text(language), item.status, word, whole)
    if remark := item.remark(language):
        yield Line(3, remark)
    for check in item.checks:
        elements = tuple(subjects.elements_of(result, check))
        yield Line(2, check.title(language), check.status, check.outcome(language), elements)
        for cure in advice.on(check):
            yield Line(3, cure.text.text(language), elements=elements, cure=cure if cure.values else None)


def colours(checked: Sequence[Checked]) -> dict[str, Colour]:
    statuses: dict[str, list[Status]] = {}
    for _, result in checked:
        for guid, status in subjects.verdicts(result).items():
            statuses.setdefault(guid, []).append(status)
    return {guid: COLOURS[worst(found)] for guid, found in statuses.items()}


def routes(checked: Sequence[Checked]) -> list[Sequence[tuple[float, float, float]]]:
    return [line for entry, _ in checked for line in (entry.route, entry.air_route) if len(line) > 1]


def shapes(building: Building, first: Sequence[str]) -> Iterator[Shape]:
    """For a host that does not show the model itself.

    Of a large one, these `first` and as many more as is quick.
    """
    scene = Scene(building)
    elements = [e for e in scene.all("IfcElement") if e.Representation and not any(map(e.is_a, _NOT_SHOWN))]
    for element in sorted(elements, key=lambda element: element.GlobalId not in first)[:_MOST_SHAPES]:
        if mesh := scene.mesh(element):
            yield Shape(element.GlobalId, name_of(element), mesh.triangles)
