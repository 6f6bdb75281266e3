"""What a proposed flue's own file says about the architect's model, which it leaves untouched.

Each of its elements says which flue it is a part of, so that the flue survives a merge with new GlobalIds.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from bim_plugin.ifc.model.building import Building, Entity, File, by_type

SYSTEM = "Proposed flue"
"""The object type of its system."""
PSET = "FlueCheck_Proposal"
CHIMNEY = "IfcChimney"
FLUE, PART, REPLACES, THROUGH = "Flue", "Part", "Replaces", "Through"
SUPPLIES, WEIGHT, RESTS_ON = "Supplies", "Weight", "RestsOn"
HEARTH_MM = ("FrontMm", "SideMm", "OffsetMm")
"""A plate's reach, which holds while its middle is this far from the appliance's."""


class Part(NamedTuple):
    flue: str
    """The same for all parts of one proposal."""
    kind: str
    """Empty in a file of release 1.1.0."""
    element: Entity


class Proposals(NamedTuple):
    """By GlobalId."""

    parts: dict[str, Part]
    replaced: dict[str, list[str]]
    """For each part, the elements of the model that its flue takes the place of."""
    openings: dict[str, list[str]]
    """For each provision for a void, the elements that it is to be cut into."""
    copies: set[str]
    """The parts of a flue that a larger file holds too, under other GlobalIds."""

    @property
    def hidden(self) -> set[str]:
        """None of these is a part of the building as it is proposed."""
        return {guid for guids in self.replaced.values() for guid in guids} | {*self.openings, *self.copies}

    def is_a(self, element: Entity, kind: str) -> bool:
        return element.GlobalId in self.parts and self.parts[element.GlobalId].kind == kind

    def with_mates(self, guids: Sequence[str]) -> list[str]:
        """All parts of the proposals that these elements belong to."""
        flues = {self.parts[guid].flue for guid in guids if guid in self.parts}
        return [guid for guid, part in self.parts.items() if part.flue in flues]


class Marked(NamedTuple):
    """One element of a proposal, as its file describes it."""

    part: Part
    replaces: list[str]
    through: list[str] | None


def is_chimney(element: Entity) -> bool:
    """Where another class has to stand in for IfcChimney, as in IFC2X3, the object type names it."""
    return bool(element.is_a(CHIMNEY) or element.ObjectType == CHIMNEY)


def stated(holder: Entity) -> dict[str, Any]:
    """The values of its property set."""
    sets = (getattr(link, "RelatingPropertyDefinition", None) for link in holder.IsDefinedBy or ())
    return {k: v for pset in sets if getattr(pset, "Name", None) == PSET for k, v in _values(pset).items()}


def marked_in(file: File) -> list[Marked]:
    """A file of release 1.1.0 has its set only on the voids and the system, which stands for its members."""
    found, loose = [], []
    for holder, values in _holders(file):
        through = _texts(values.get(THROUGH)) if THROUGH in values else None
        if FLUE in values and holder.is_a("IfcElement"):
            part = Part(str(values[FLUE]), str(values.get(PART) or ""), holder)
            found.append(Marked(part, _texts(values.get(REPLACES)), through))
        elif through is not None:
            loose.append((holder, through))
    known = {entry.part.element.GlobalId for entry in found}
    for system in (system for system in by_type(file, "IfcSystem") if system.ObjectType == SYSTEM):
        links, values = system.IsGroupedBy, stated(system)
        groupings = links if isinstance(links, tuple) else [links] if links else []
        members = [member for link in groupings for member in link.RelatedObjects or ()]
        if known.isdisjoint(member.GlobalId for member in members):
            replaces, voids = _texts(values.get(REPLACES)), _texts(values.get("Openings"))
            own = [entry for entry in loose if entry[0].GlobalId in voids] or loose
            found += (Marked(Part(system.GlobalId, "", member), replaces, None) for member in members)
            found += (Marked(Part(system.GlobalId, "", void), [], through) for void, through in own)
    return found


def proposals_in(building: Building, marked: Sequence[Sequence[Marked]] | None = None) -> Proposals:
    """`marked` is that of each of its files, where it is at hand."""
    marked = [marked_in(file) for file in building.files] if marked is None else marked
    found, homes = Proposals({}, {}, {}, set()), dict[str, int]()
    holding = [(file, entries) for file, entries in zip(building.files, marked, strict=True) if entries]
    if len(holding) > 1:
        holding.sort(key=lambda pair: -len(by_type(pair[0], "IfcElement")))
    for position, (_, entries) in enumerate(holding):
        replaces: dict[str, list[str]] = {}
        for part, guids, _ in entries:
            replaces[part.flue] = guids or replaces.get(part.flue, [])
        for part, _, through in entries:
            guid = part.element.GlobalId
            if guid in found.parts:
                continue
            found.parts[guid] = part
            if homes.setdefault(part.flue, position) != position:
                found.copies.add(guid)
                continue
            found.replaced[guid] = replaces[part.flue]
            found.openings.update({} if through is None else {guid: through})
    return found


def _holders(file: File) -> Iterator[tuple[Entity, dict[str, Any]]]:
    # By index, which is several times quicker than by name in a model with many property sets.
    for pset in (pset for pset in by_type(file, "IfcPropertySet") if pset[2] == PSET):
        links = (link for link in file.get_inverse(pset) if link.is_a("IfcRelDefinesByProperties"))
        for link in sorted(links, key=lambda link: link.id()):
            yield from ((holder, _values(pset)) for holder in link.RelatedObjects or ())


def _values(pset: Entity) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for entry in pset.HasProperties or ():
        if (single := getattr(entry, "NominalValue", None)) is not None:
            values[entry.Name] = single.wrappedValue
        else:
            values[entry.Name] = [one.wrappedValue for one in getattr(entry, "ListValues", None) or ()]
    return values


def _texts(value: Any) -> list[str]:
    """Hosts that have no lists write one as a single text."""
    items = value if isinstance(value, list) else str(value or "").replace(";", ",").split(",")
    return [text for item in items if (text := str(item).strip())]
