"""The files that a command is given: models, cases and overlays."""

from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING

from shared_core import (
    InputError,
    Installation,
    Result,
    apply_overlays,
    check,
    read_cases,
    read_overlays,
    validate,
)
from shared_core.text import Message

if TYPE_CHECKING:
    from bim_plugin.ifc.model.building import Building, Progress

held: "list[Building]" = []
"""The building opened last. Taking a large one apart takes seconds, which the process's end saves."""


def is_model(path: Path) -> bool:
    if path.suffix.lower() in (".ifc", ".ifczip", ".ifcxml"):
        return True
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return b"ISO-10303-21" in stream.read(64)
    return False


def overlays_from(paths: Sequence[Path]) -> list[Installation]:
    for path in filter(is_model, paths):
        raise InputError(Message("cli.model_as_overlay"), file=str(path))
    return [overlay for path in paths for overlay in read_overlays(path)]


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


def check_inputs(
    paths: Sequence[Path],
    overlays: Sequence[Installation],
    progress: "Progress | None",
    among_others: bool = False,
) -> list[Result]:
    """In the order of the files; the models are one building, at the place of the first."""
    models = [path for path in paths if is_model(path)]
    cases = {path: read_cases(path) for path in paths if path not in models}
    every = [case for path in paths for case in cases.get(path, ())]
    held = {guid for case in every for guid in case.elements}
    for_cases = [
        o for o in overlays if not (models or among_others) or not o.elements or held.intersection(o.elements)
    ]
    overlaid = iter(apply_overlays(every, for_cases))
    results: list[Result] = []
    for position, path in enumerate(paths):
        if path in cases:
            results += [check(next(overlaid)) for _ in cases[path]]
        elif position == paths.index(models[0]):
            building = open_models(models, progress)
            from bim_plugin.project import check_building  # loaded while the models were parsed

            own = meant_for(building, overlays) if cases or among_others else overlays
            results += [entry.result for entry in check_building(building, own, progress)]
    return results
