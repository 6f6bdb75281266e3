"""The files that `--with` names. Only an annotated model among them loads the IFC reader."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from shared_core import Installation, read_overlays
from shared_core.base.files import is_model


def overlays_from(paths: Sequence[Path]) -> list[Installation]:
    """Annotated models that follow each other are one building, and give what was typed into them."""
    overlays: list[Installation] = []
    for are_models, group in groupby(paths, is_model):
        if are_models:
            from bim_plugin.installations import read_typed

            overlays += read_typed(list(group))
        else:
            overlays += [overlay for path in group for overlay in read_overlays(path)]
    return overlays
