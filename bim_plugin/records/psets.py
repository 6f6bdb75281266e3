"""Reading and replacing fluecheck's property sets, in any schema.

An element holds one record for each installation that it belongs to. The second record's property
names begin with `2/`, the third's with `3/`.
"""

import re
import time
import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import ifcopenshell.guid

from bim_plugin.ifc.model.building import Entity, File
from bim_plugin.records.measures import Units, measure_type
from shared_core.base.version import __version__

INPUT, RESULT = "FlueCheck_Input", "FlueCheck_Result"
FORMAT = 1
"""The version of both property sets."""
NAMESPACE = uuid.UUID("8d0c0b5e-53f1-4c0a-9a53-6f1c3e0f7a21")
"""Of every id that must stay the same from run to run."""

_LABEL_CHARACTERS = 255
_NUMBERED = re.compile(r"(?:(\d{1,3})/)?(.*)", re.DOTALL)
_PSET_PARTS = (
    "IfcProperty", "IfcNamedUnit", "IfcDerivedUnit", "IfcDerivedUnitElement", "IfcMeasureWithUnit",
    "IfcDimensionalExponents",
)  # fmt: skip


class Property(NamedTuple):
    """A value to write; a tuple becomes a list of values."""

    name: str
    value: Any
    unit: str = ""
    description: str | None = None


Record = tuple[Property, ...]


class Found(NamedTuple):
    """A record as it stands in a file: its property entities by name, and the elements that hold it."""

    file: File
    holders: list[str]
    properties: dict[str, Entity]
    alone: bool
    """Whether it is the only record of its property set."""

    def plain(self, name: str) -> Any:
        values = measures_of(self.properties[name]) if name in self.properties else ()
        return values[0].wrappedValue if values else None


def measures_of(entity: Entity) -> Sequence[Entity]:
    for attribute in ("ListValues", "EnumerationValues"):
        if values := getattr(entity, attribute, None):
            return list(values)
    value = getattr(entity, "NominalValue", None)
    return () if value is None else (value,)


def read(files: Iterable[File]) -> dict[str, list[Found]]:
    """The records in these files, by the name of their property set."""
    found: dict[str, list[Found]] = {INPUT: [], RESULT: []}
    for file in files:
        for pset in _fluecheck_sets(file):
            holders = [holder.GlobalId for link in _links(file, pset) for holder in link.RelatedObjects or ()]
            records: dict[str | None, dict[str, Entity]] = defaultdict(dict)
            for entity in pset.HasProperties or ():
                match = _NUMBERED.fullmatch((entity.Name or "").strip())
                assert match
                records[match[1]][match[2]] = entity
            if holders:
                found[pset.Name] += (Found(file, holders, one, len(records) == 1) for one in records.values())
    return found


def replace(file: File, name: str, records: Mapping[str, Sequence[Record]], keep_others: bool) -> None:
    """Give the elements these records, by GlobalId. Those with equal records share one property set."""
    for pset in [pset for pset in _fluecheck_sets(file) if pset.Name == name]:
        _detach(file, pset, set(records) if keep_others else None)
    holders: dict[tuple[Record, ...], list[Entity]] = defaultdict(list)
    for guid, held in records.items():
        if (element := element_in(file, guid)) and held:
            holders[tuple(held)].append(element)
    units = Units(file)
    for held, elements in holders.items():
        properties = [
            _create(file, units, entry._replace(name=f"{n}/{entry.name}") if n > 1 else entry)
            for n, record in enumerate(held, start=1)
            for entry in record
        ]
        seed, history = f"{name}/{elements[0].GlobalId}", owner_history(file)
        pset = file.createIfcPropertySet(new_guid(file, seed), history, name, None, properties)
        file.createIfcRelDefinesByProperties(
            new_guid(file, f"{seed}/link"), history, None, None, elements, pset
        )


def owner_history(file: File) -> Entity | None:
    """What IFC2X3 demands of every rooted entity; later schemas need none."""
    if file.schema != "IFC2X3":
        return None
    if histories := file.by_type("IfcOwnerHistory"):
        return histories[0]
    maker = file.createIfcOrganization(None, "fluecheck")
    user = file.createIfcPersonAndOrganization(file.createIfcPerson(None, "fluecheck"), maker)
    program = file.createIfcApplication(maker, __version__, "fluecheck", "fluecheck")
    return file.createIfcOwnerHistory(user, program, None, "NOCHANGE", None, None, None, int(time.time()))


def _fluecheck_sets(file: File) -> Iterator[Entity]:
    # By index, which is several times quicker than by name in a model with many property sets.
    return (pset for pset in file.by_type("IfcPropertySet") if pset[2] in (INPUT, RESULT))


def _links(file: File, pset: Entity) -> list[Entity]:
    return [link for link in file.get_inverse(pset) if link.is_a("IfcRelDefinesByProperties")]


def element_in(file: File, guid: str) -> Entity | None:
    try:
        element = file.by_guid(guid)
    except RuntimeError:
        return None
    return element if element.is_a("IfcObject") or element.is_a("IfcProject") else None


def new_guid(file: File, seed: str) -> str:
    guid = str(ifcopenshell.guid.compress(uuid.uuid5(NAMESPACE, seed).hex))
    try:
        file.by_guid(guid)
    except RuntimeError:
        return guid
    return new_guid(file, seed + "+")


def _detach(file: File, pset: Entity, guids: set[str] | None) -> None:
    """Take the property set from these elements or from all, and remove what is then unused."""
    for link in _links(file, pset):
        holders = link.RelatedObjects or ()
        others = [holder for holder in holders if guids is not None and holder.GlobalId not in guids]
        if not others:
            file.remove(link)
        elif len(others) < len(holders):
            link.RelatedObjects = others
    remove_if_unused(file, pset, _PSET_PARTS)


def remove_if_unused(file: File, entity: Entity, classes: Sequence[str]) -> None:
    """And likewise its parts of these classes."""
    waiting = {entity.id(): None}
    while waiting:
        entity = file.by_id(waiting.popitem()[0])
        if not file.get_total_inverses(entity):
            parts = [part for part in file.traverse(entity, max_levels=1)[1:] if part.id()]
            waiting |= {part.id(): None for part in parts if any(map(part.is_a, classes))}
            file.remove(entity)


def _create(file: File, units: Units, entry: Property) -> Entity:
    many = isinstance(entry.value, tuple)
    values = [_measure(file, value, entry.unit) for value in (entry.value if many else (entry.value,))]
    kind = "IfcPropertyListValue" if many else "IfcPropertySingleValue"
    description = entry.description and _storable(entry.description)
    return file.create_entity(kind, entry.name, description, values if many else values[0], units[entry.unit])


def _measure(file: File, value: Any, unit: str) -> Entity:
    if isinstance(value, str):
        is_label = len(value) <= _LABEL_CHARACTERS and "\n" not in value
        return file.create_entity("IfcLabel" if is_label else "IfcText", _storable(value))
    if isinstance(value, bool):
        return file.create_entity("IfcBoolean", value)
    if isinstance(value, int) and not unit:
        return file.create_entity("IfcInteger", value)
    return file.create_entity(measure_type(unit), float(value))


def _storable(text: str) -> str:
    return text.replace("\0", "").encode(errors="replace").decode()
