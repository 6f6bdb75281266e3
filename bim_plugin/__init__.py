"""The building model side: IFC in and out, the command line and the host add-ons.

The names in `__all__` are its public interface.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shared_core import Installation

__all__ = ["read_models"]


def read_models(paths: Iterable[str | Path], overlays: "Sequence[Installation]" = ()) -> "list[Installation]":
    """The installations in the IFC files of one building, with their stored inputs and these overlays."""
    from bim_plugin.ifc.model.building import open_building
    from bim_plugin.installations import load

    return [entry.installation for entry in load(open_building(paths), overlays)]
