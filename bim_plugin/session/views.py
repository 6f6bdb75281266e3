"""What a host shows of checked installations: lines of text, a form, and colours."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bim_plugin.ifc.geometry.boxes import Array
from bim_plugin.ifc.geometry.scene import Scene, name_of
from bim_plugin.ifc.model.building import Building
from bim_plugin.project import Checked
from bim_plugin.records import subjects
from shared_core import Result, advise
from shared_core.case.paths import describe, join, key_at, leaves, value_at
from shared_core.case.tables.table import keys, shown_value
from shared_core.results.result import Status, worst
from shared_core.text import Language, say

Colour = tuple[float, float, float]
COLOURS: dict[Status, Colour] = {
    "pass": (0.13, 0.62, 0.33),
    "fail": (0.85, 0.16, 0.13),
    "incomplete": (0.95, 0.68, 0.1),
}
ROUTE_COLOUR: Colour = (0.1, 0.4, 0.95)

_FIRST_ENTRY = ("length_m", "rise_m", "diameter_mm")
_MOST_SHAPES = 3000
_NOT_SHOWN = ("IfcFeatureElement", "IfcVirtualElement", "IfcGeographicElement")


class Line(NamedTuple):
    """An installation (depth 0), a check (1), or a cure or a warning (2). A click selects its elements."""

    depth: int
    text: str
    status: Status | None = None
    margin: str = ""
    elements: tuple[str, ...] = ()


class Field(NamedTuple):
    installation: int
    path: str
    label: str
    text: str
    choices: dict[str, object]
    """The values by their wording; empty for a field that is typed."""


class Shape(NamedTuple):
    guid: str
    name: str
    triangles: Array


def lines(checked: Sequence[Checked], language: Language) -> Iterator[Line]:
    if not checked:
        yield Line(0, say("hosts.nothing_found", language), "incomplete")
    for _, result in checked:
        status = say(f"result.status.{result.verdict}", language)
        yield Line(0, f"{status}: {result.name}", result.verdict, "", tuple(result.installation.elements))
        cures = {entry.check.identity: entry.lines(language) for entry in advise(result)}
        for check in result.checks:
            elements = tuple(subjects.elements_of(result, check))
            margin = check.figures(language)[2] or say(f"result.status.{check.status}", language)
            yield Line(1, check.title(language), check.status, margin, elements)
            yield from (Line(2, cure, elements=elements) for cure in cures.get(check.identity, ()))
        yield from (Line(2, warning.text(language), "incomplete") for warning in result.warnings)


def fields(checked: Sequence[Checked], language: Language) -> Iterator[Field]:
    """What is missing, what is only assumed, and what was entered before, so that it can be corrected."""
    for position, (_, result) in enumerate(checked):
        data = result.case.as_data()
        for path in dict.fromkeys(_asked(result)):
            key = key_at(path)
            if key is None or key.table or key.level == "hidden":
                continue
            value, is_entered = (
                value_at(data, path),
                result.sources.get(path) and result.sources[path].origin != "assumed",
            )
            choices = key.choices or ((True, False) if key.kind == "flag" else ())
            label = describe(path, language) + (f" [{key.unit}]" if key.unit else "")
            text = shown_value(key, value, language) if value is not None and is_entered else ""
            name = f"{result.name}: " if len(checked) > 1 else ""
            yield Field(
                position,
                path,
                name + label,
                text,
                {shown_value(key, choice, language): choice for choice in choices},
            )


def _asked(result: Result) -> Iterator[str]:
    for path in result.missing:
        key = key_at(path)
        if key and key.table and key.shape == "list":
            yield from (
                f"{path}.0.{name}"
                for name in (*_FIRST_ENTRY, "thermal_resistance_m2k_w")
                if name in keys(key.table)
            )
        yield path
    if result.case.appliance and not result.case.appliance.is_tiled:
        # The standard's defaults would do, but the data sheet's figures are better.
        yield from (join("appliance.nominal", name) for name in ("mass_flow_g_s", "co2_percent"))
        yield from ("appliance.modulating", "flue.designation")
    yield from (
        path for path, source in result.defaults.items() if source.origin == "assumed" and path.count(".") < 3
    )
    yield from (warning.path for warning in result.installation.warnings if warning.path)
    yield from (
        path
        for path, _ in leaves(result.case.as_data())
        if result.installation.source_of(path).origin == "overlay"
    )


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
