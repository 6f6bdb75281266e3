"""The files that a command is given: models, cases and overlays."""

import glob
import os
from collections.abc import Iterator, Sequence
from functools import cached_property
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
    validate,
)
from shared_core.answers.answer import Said
from shared_core.answers.case_codec import as_said
from shared_core.answers.rebase import is_for_any
from shared_core.base.files import is_model, on_disk
from shared_core.text import Message

if TYPE_CHECKING:
    from bim_plugin.ifc.model.building import Building, Progress

_NO_PATTERN_AFTER = {"-o", "--output", "--bcf", "--svg", "--map", "--dxf", "--parts", "--room"}

held: "list[Building]" = []
"""The building opened last. Taking a large one apart takes seconds, which the process's end saves."""


def expanded(arguments: Sequence[str]) -> list[str]:
    """Windows' shells leave `~`, variables and patterns to the program.

    An existing file is meant as it is spelt. The name of an output or a room is never a pattern.
    """
    found: list[str] = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        whole = os.path.expandvars(os.path.expanduser(argument))  # noqa: PTH111
        if spelt := [name for name in (argument, whole) if os.path.lexists(on_disk(Path(name)))]:
            found.append(spelt[0])
        else:
            found += ([] if before in _NO_PATTERN_AFTER else _matches(whole)) or [whole]
    return found


def _matches(pattern: str) -> list[str]:
    """In `Haus[1]/*.ifc` the folder is meant as it is spelt, if it is there."""
    path = Path(pattern)
    folder = next((parent for parent in path.parents if os.path.lexists(on_disk(parent))), None)
    if folder is None or not glob.has_magic(pattern):
        return []
    names = glob.glob(str(path.relative_to(folder)), root_dir=on_disk(folder), recursive=True)  # noqa: PTH207
    return sorted(str(folder / name) for name in names)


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
    for module in ("bim_plugin.installations", "shared_core.methods.en13384.judging.checks"):
        import_module(module)
    validate({})  # pydantic builds its validator on first use


def meant_for(building: "Building", overlays: Sequence[Installation]) -> list[Installation]:
    """Among several inputs, an overlay that names elements is for the one that has them."""
    from bim_plugin.installations import read_building

    named = [
        o
        for o in overlays
        if isinstance(o, Said) or not o.elements or any(map(building.elements, o.elements)) or o.modelled
    ]
    if not any(isinstance(overlay, Said) or overlay.modelled for overlay in named):
        return named
    models = read_building(building, named).models
    return [overlay for overlay in named if is_for_any(overlay, models)]


class Inputs:
    """Each file is read once, however often it is checked."""

    def __init__(
        self, paths: Sequence[Path], progress: "Progress | None", among_others: bool = False
    ) -> None:
        self.paths, self.progress, self.among_others = paths, progress, among_others
        self.laid: list[Installation] = []
        """The overlays that have been laid over any of them."""
        self.models = [path for path in paths if is_model(path)]
        self.cases = {path: read_cases(path) for path in paths if path not in self.models}

    @cached_property
    def building(self) -> "Building":
        return open_models(self.models, self.progress)

    def as_read(self, overlays: Sequence[Installation]) -> tuple[list[Installation], list[Installation]]:
        """All installations with nothing laid over them, and the inputs that the models have stored."""
        cases = [case for group in self.cases.values() for case in group]
        if not self.models:
            return cases, []
        from bim_plugin.installations import read_building

        read = read_building(self.building, overlays, self.progress)
        return [*read.models, *cases], [read.stored]

    def checked(self, overlays: Sequence[Installation], with_maps: bool = False) -> list[Result]:
        """In the order of the files; the models are one building, at the place of the first."""
        is_alone = not self.among_others and len(self.cases) + bool(self.models) == 1
        shares = {
            path: overlays if is_alone else [o for o in overlays if is_for_any(o, cases)]
            for path, cases in self.cases.items()
        }
        if self.models:
            shares[self.models[0]] = overlays if is_alone else meant_for(self.building, overlays)
        # What fits no input is told to each, unless it was meant for another run or is no record of anything.
        strays = [o for o in overlays if not any(o is one for share in shares.values() for one in share)]
        strays = (
            []
            if self.among_others
            else [o for o in strays if not self.models or isinstance(as_said(o), Said)]
        )
        results: list[Result] = []
        for path in (path for path in self.paths if path in shares):
            laid = [o for o in overlays if any(o is one for one in (*shares[path], *strays))]
            self.laid += laid
            if path in self.cases:
                results += map(check, apply_overlays(self.cases[path], laid))
            else:
                results += self._of_models(laid, with_maps)
                del shares[path]
        return results

    def _of_models(self, overlays: Sequence[Installation], with_maps: bool) -> Iterator[Result]:
        building = self.building
        from bim_plugin.installations import check_building  # loaded while the models were parsed

        for entry in check_building(building, overlays, self.progress):
            if with_maps and entry.result.preliminary:
                from bim_plugin.plans.drawings import with_drawings

                yield with_drawings(building, entry)
            else:
                yield entry.result
