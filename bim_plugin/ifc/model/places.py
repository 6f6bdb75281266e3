"""The sites and buildings from which a model's altitude and country are read."""

from collections.abc import Iterable

from bim_plugin.ifc.model.building import Entity, File, by_type

_MOST = 100


def places(files: Iterable[File], *classes: str) -> list[Entity]:
    """Of each file and class the first hundred: a town's thousands say no more about where it is."""
    return [entity for file in files for name in classes for entity in by_type(file, name)[:_MOST]]
