"""The files that a command is given: models, cases and overlays."""

from collections.abc import Sequence
from functools import cached_property
from importlib import import_module
from itertools import groupby
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING

from bim_plugin.cli.recalling import read_recalling
from shared_core import (
    InputError,
    Installation,
    Result,
    apply_overlays,
    check,
    read_cases,
    validate,
)
from shared_core.base.files import is_model
from shared_core.text import Message

if TYPE_CHECKING:
    from bim_plugin.ifc.model.building import Building, Progress

held: "list[Building]" = []
"""The building opened last. Taking a large one apart takes seconds, which the process's end saves."""


def overlays_from(paths: Sequence[Path]) -> list[Installation]:
    """Annotated models that follow each other are one building, and give what was typed into them."""
    overlays: list[Installation] = []
    for are_models, group in groupby(paths, is_model):
        if are_models:
            from bim_plugin.project import read_typed

            overlays += read_typed(list(group))
        else:
            overlays += [overlay for path in group for overlay in read_recalling(path)]
    return overlays


def open_models(paths: Sequence[Path], progress: "Progress | None") -> "Building":
    from bim_plugin.ifc.model.building import open_building

    for path in paths:
        if path.suffix.lower() in (".toml", ".json", ".pdf"):
            raise InputError(Message("cli.needs_model"), file=str(path))
    held.clear()
    # The parser leaves the interpreter free, so the rest of the program loads meanwhile.
    loading = Thread(target=_load_the_rest)
    loading.start()
    try:
        held.append(open_building(paths, progress))
    finally:
        loading.join()
    return held[0]


def _load_the_rest() -> None:
    for module in ("bim_plugin.project", "shared_core.methods.en13384.judging.checks"):
        import_module(module)
    validate({})  # pydantic builds its validator on first use


def meant_for(building: "Building", overlays: Sequence[Installation]) -> list[Installation]:
    """Among several inputs, an overlay that names elements is for the one that has them."""
    return [
        overlay
        for overlay in overlays
        if not overlay.elements or any(map(building.elements, overlay.elements))
    ]


class Inputs:
    """Each file is read once, however often it is checked."""

    def __init__(
        self, paths: Sequence[Path], progress: "Progress | None", among_others: bool = False
    ) -> None:
        self.paths, self.progress, self.among_others = paths, progress, among_others
        self.models = [path for path in paths if is_model(path)]
        self.cases = {path: read_cases(path) for path in paths if path not in self.models}

    @cached_property
    def building(self) -> "Building":
        return open_models(self.models, self.progress)

    def checked(self, overlays: Sequence[Installation], with_maps: bool = False) -> list[Result]:
        """In the order of the files; the models are one building, at the place of the first."""
        every = [case for path in self.paths for case in self.cases.get(path, ())]
        guids = {guid for case in every for guid in case.elements}
        is_alone = not (self.models or self.among_others)
        for_cases = [o for o in overlays if is_alone or not o.elements or guids.intersection(o.elements)]
        overlaid = iter(apply_overlays(every, for_cases))
        results: list[Result] = []
        for position, path in enumerate(self.paths):
            if path in self.cases:
                results += [check(next(overlaid)) for _ in self.cases[path]]
            elif position == self.paths.index(self.models[0]):
                building = self.building
                from bim_plugin.project import check_building  # loaded while the models were parsed

                own = meant_for(building, overlays) if self.cases or self.among_others else overlays
                for entry in check_building(building, own, self.progress):
                    if with_maps and entry.result.preliminary:
                        from bim_plugin.design import with_roof_map

                        results.append(with_roof_map(building, entry))
                    else:
                        results.append(entry.result)
        return results
