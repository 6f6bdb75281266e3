"""Knowing elements again by their names, where an export has given them new GlobalIds."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from bim_plugin.records.entered import Entered
from shared_core.case.paths import Data, leaves, value_at


def names_in(data: Data | None) -> dict[str, str]:
    """Of a case's appliance, sections and walls, by GlobalId."""
    places = (
        (path.removesuffix(".element"), guid) for path, guid in leaves(data) if path.endswith(".element")
    )
    return {
        guid: name
        for place, guid in places
        if not place.startswith("flue.outlet.")
        and "_parts." not in place
        and isinstance(guid, str)
        and isinstance(name := value_at(data, f"{place}.name"), str)
    }


def successors(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """For each element that is gone, the new one that has its name, if only these two have it.

    >>> successors({"a": "Stack", "b": "Pipe", "c": "Pipe"}, {"x": "Stack", "y": "Pipe"})
    {'a': 'x'}
    """
    gone = {guid: name for guid, name in old.items() if guid not in new}
    come = {guid: name for guid, name in new.items() if guid not in old}
    before, after = Counter(gone.values()), Counter(come.values())
    by_name = {name: guid for guid, name in come.items()}
    return {guid: by_name[name] for guid, name in gone.items() if before[name] == after[name] == 1}


def moved(entered: Entered, guids: Mapping[str, str]) -> Entered:
    """Tied to the successors of their elements."""
    anchors = {
        place: anchor._replace(name=guids.get(anchor.name or "", anchor.name))
        for place, anchor in entered.anchors.items()
    }
    return replace(entered, anchors=anchors)
