"""What a proposed flue's own file says about the architect's model, which it leaves untouched."""

from typing import NamedTuple

from bim_plugin.ifc.model.building import Building, Entity

SYSTEM = "Proposed flue"
"""The object type of its system, which holds the property set."""
PSET = "FlueCheck_Proposal"
CHIMNEY = "IfcChimney"
REPLACES, OPENINGS, THROUGH = "Replaces", "Openings", "Through"


class Proposals(NamedTuple):
    """By GlobalId."""

    replaced: dict[str, list[str]]
    """For each element of a proposed flue, those of the model that it takes the place of."""
    openings: dict[str, list[str]]
    """For each provision for a void, the elements that it is to be cut into."""

    @property
    def hidden(self) -> set[str]:
        """Neither is a part of the building as it is proposed."""
        return {guid for guids in self.replaced.values() for guid in guids} | set(self.openings)


def is_chimney(element: Entity) -> bool:
    """Where another class has to stand in for IfcChimney, as in IFC2X3, the object type names it."""
    return bool(element.is_a(CHIMNEY) or element.ObjectType == CHIMNEY)


def proposals_in(building: Building) -> Proposals:
    found = Proposals({}, {})
    for system in building.by_type("IfcSystem"):
        if system.ObjectType == SYSTEM:
            links = system.IsGroupedBy
            groupings = links if isinstance(links, tuple) else [links] if links else []
            members = (member for link in groupings for member in link.RelatedObjects or ())
            found.replaced.update({member.GlobalId: _listed(system, REPLACES) for member in members})
            for guid in _listed(system, OPENINGS):
                for void in building.elements(guid)[:1]:
                    found.openings[guid] = _listed(void, THROUGH)
    return found


def _listed(holder: Entity, name: str) -> list[str]:
    sets: list[Entity] = [
        getattr(link, "RelatingPropertyDefinition", None) for link in holder.IsDefinedBy or ()
    ]
    return [
        str(value.wrappedValue)
        for pset in sets
        if getattr(pset, "Name", None) == PSET
        for entry in pset.HasProperties or ()
        if entry.Name == name
        for value in getattr(entry, "ListValues", None) or ()
    ]
